// Package theories holds the Coq library that exported models build on.
package theories
