package redex_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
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
	return load(t, sessiontest.Write(t, "#lang racket (require redex/reduction-semantics)\n"+text))
}

func (p *program) redex() *bridge.Session { return bridge.Of(p.Machine.Runtime) }

// Each .out file is what Racket prints, unless the model's first comment says otherwise.
func TestOutput(t *testing.T) {
	for _, path := range sessiontest.Files(t, "testdata/*/*.rkt") {
		t.Run(filepath.Base(path), func(t *testing.T) { sessiontest.CheckOutput(t, path) })
	}
}
