// Package rewrite holds the benchmarks of the rewriting engines. It has no code of its own.
//
//	go test ./bench/rewrite -bench . -benchtime 1x
package rewrite
