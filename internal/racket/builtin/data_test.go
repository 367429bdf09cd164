package builtin_test

import (
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/sessiontest"
)

// Each NAME.out is what `racket NAME.rkt` printed under Racket 8.7.
func TestLibraries(t *testing.T) {
	for _, answer := range sessiontest.Files(t, "testdata/*/*.out") {
		t.Run(strings.TrimPrefix(answer, "testdata/"), func(t *testing.T) {
			sessiontest.CheckOutput(t, strings.TrimSuffix(answer, ".out")+".rkt")
		})
	}
}
