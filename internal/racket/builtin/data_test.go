package builtin_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/session"
)

// TestLibraries runs each NAME.rkt, and expects the NAME.out that `racket NAME.rkt` printed
// under Racket 8.7.
func TestLibraries(t *testing.T) {
	answers, _ := filepath.Glob("testdata/*/*.out")
	if len(answers) == 0 {
		t.Fatal("no recorded answers")
	}
	for _, answer := range answers {
		t.Run(strings.TrimPrefix(answer, "testdata/"), func(t *testing.T) {
			recorded, err := os.ReadFile(answer)
			if err != nil {
				t.Fatal(err)
			}
			var out strings.Builder
			s := session.New(session.Options{Stdout: &out})
			module, err := s.Load(t.Context(), strings.TrimSuffix(answer, ".out")+".rkt")
			if err == nil {
				err = s.Run(t.Context(), module)
			}
			if err != nil {
				t.Fatal(session.Describe(err))
			}
			got, want := strings.Split(out.String(), "\n"), strings.Split(string(recorded), "\n")
			for i := range min(len(got), len(want)) {
				if got[i] != want[i] {
					t.Errorf("line %d\n got: %s\nwant: %s", i+1, got[i], want[i])
				}
			}
			if len(got) != len(want) {
				t.Errorf("got %d lines, want %d", len(got), len(want))
			}
		})
	}
}
