package redex_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
)

// A program is a loaded file with what it has printed.
type program struct {
	*session.Session
	module         *expand.Module
	stdout, stderr strings.Builder
}

func load(t testing.TB, path string) (*program, error) {
	p := &program{}
	p.Session = session.New(session.Options{Stdout: &p.stdout, Stderr: &p.stderr})
	var err error
	p.module, err = p.Load(t.Context(), path)
	return p, err
}

// loadText loads a module that requires Redex on its first line and has text from its second.
func loadText(t testing.TB, text string) (*program, error) {
	path := filepath.Join(t.TempDir(), "model.rkt")
	if err := os.WriteFile(path, []byte("#lang racket (require redex/reduction-semantics)\n"+text), 0o666); err != nil {
		t.Fatal(err)
	}
	return load(t, path)
}

func (p *program) redex() *bridge.Session { return bridge.Of(p.Machine.Runtime) }

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(session.Describe(err))
	}
}

func eachFile(t *testing.T, pattern string, test func(t *testing.T, path string)) {
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path) })
	}
}

// Each .out file is what Racket prints, unless the model's first comment says otherwise.
func TestOutput(t *testing.T) {
	eachFile(t, "testdata/*/*.rkt", func(t *testing.T, path string) {
		want, err := os.ReadFile(strings.TrimSuffix(path, ".rkt") + ".out")
		check(t, err)
		p, err := load(t, path)
		check(t, err)
		check(t, p.Run(t.Context(), p.module))
		if got := p.stdout.String(); got != string(want) {
			t.Errorf("printed\n%s\nwant\n%s", got, want)
		}
	})
}

func TestExamples(t *testing.T) {
	eachFile(t, "../../../examples/*.rkt", func(t *testing.T, path string) {
		p, err := load(t, path)
		check(t, err)
		check(t, p.Test(t.Context(), p.module))
		if log := p.Tests(); log.Passed == 0 || log.Failed > 0 {
			t.Errorf("%d passed, %d failed\n%s", log.Passed, log.Failed, &p.stderr)
		}
	})
}
