//go:build !unix

package coqtest

// lock does nothing here: run the tests that need Coq with -p 1.
func lock(string) (unlock func(), err error) { return func() {}, nil }
