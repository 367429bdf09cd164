// Package host measures the host language as whole processes: start-up, loading, and loops beside Racket's.
//
//	go test -bench . ./bench/host
package host
