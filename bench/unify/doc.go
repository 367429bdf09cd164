// Package unify holds the benchmark of the type-class solver beside Elpi. It has no code of its own.
//
//	go test ./bench/unify -bench . -benchtime 5x
package unify
