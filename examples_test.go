package reduct_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
)

// The Coq and Dedukti files are checked by the tests of their commands.
func TestEveryExampleIsListedAndPasses(t *testing.T) {
	index, err := os.ReadFile("examples/README.md")
	sessiontest.Must(t, err)
	sessiontest.Must(t, fs.WalkDir(os.DirFS("examples"), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == "README.md" {
			return err
		}
		if !strings.Contains(string(index), "]("+name+")") {
			t.Errorf("examples/README.md does not list %s", name)
		}
		if filepath.Ext(name) == ".rkt" {
			t.Run(name, func(t *testing.T) { checkExample(t, name) })
		}
		return nil
	}))
}

func checkExample(t *testing.T, name string) {
	switch path := filepath.Join("examples", name); name {
	case "egison/programs.rkt", "progress/control.rkt": // other examples require and test these
	case "progress/random.rkt": // most of its five seeds miss the slip
		out, _, err := sessiontest.Run(t.Context(), path)
		if err != nil || strings.Count(out, ": 0 of 10000") < 3 {
			t.Errorf("got %v after\n%s", err, out)
		}
	case "planted.rkt":
		var log strings.Builder
		s, module := sessiontest.Load(t, session.Options{Stderr: &log}, path)
		sessiontest.Must(t, s.Test(t.Context(), module))
		if !strings.Contains(log.String(), "counterexample found") {
			t.Errorf("the planted slip was not found\n%s", &log)
		}
	default:
		sessiontest.CheckTests(t, path)
	}
}
