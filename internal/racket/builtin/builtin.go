// Package builtin assembles the host language from its libraries.
package builtin

import "github.com/reduct-lang/reduct/internal/racket/expand"

// Install defines the host language's built-in names.
func Install(t expand.Table) {
}
