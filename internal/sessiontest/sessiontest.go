// Package sessiontest loads and runs models for the tests of other packages.
package sessiontest

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/source"
)

// Must ends the test if there is an error, which it shows with its source line.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(session.Describe(err))
	}
}

// Files returns the files that match a pattern. There must be some.
func Files(t testing.TB, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(pattern) // a bad pattern matches nothing
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	return paths
}

// Write saves text as model.rkt in a new folder, and returns its path.
func Write(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.rkt")
	Must(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

// Load loads a file, which must be free of syntax errors, in a new session.
func Load(t testing.TB, options session.Options, path string) (*session.Session, *expand.Module) {
	t.Helper()
	s := session.New(options)
	t.Cleanup(s.Close)
	module, err := s.Load(t.Context(), path)
	Must(t, err)
	return s, module
}

// maxMemory ends a runaway test before it exhausts the machine.
const maxMemory = 2 << 30

// Run runs a file as reduct run does, and returns what it printed, even if it ended in an error.
func Run(ctx context.Context, path string) (stdout, stderr string, err error) {
	var out, log strings.Builder
	s := session.New(session.Options{Stdout: &out, Stderr: &log, MaxMemory: maxMemory})
	defer s.Close()
	module, err := s.Load(ctx, path)
	if err == nil {
		err = s.Run(ctx, module)
	}
	return out.String(), log.String(), err
}

// Fault returns the position and the message of a diagnostic, and zero values for any other error.
func Fault(err error) (line, column int, message string) {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok && d.At.Known() {
		line, column = d.At.Position()
		message = d.Message
	}
	return line, column, message
}

// CheckOutput runs NAME.rkt, whose standard output must be the text of NAME.out.
func CheckOutput(t *testing.T, path string) {
	t.Helper()
	recorded, err := os.ReadFile(strings.TrimSuffix(path, ".rkt") + ".out")
	Must(t, err)
	printed, _, err := Run(t.Context(), path)
	if exit, ok := errors.AsType[*vm.Exit](err); !ok || exit.Status != 0 {
		Must(t, err)
	}
	got, want := strings.Split(printed, "\n"), strings.Split(string(recorded), "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Errorf("%s: line %d of the output\n got: %s\nwant: %s", path, i+1, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Errorf("%s: got %d lines, want %d", path, len(got), len(want))
	}
}

// CheckTests runs a file's tests. There must be some, and all must pass.
func CheckTests(t *testing.T, path string) {
	t.Helper()
	var log strings.Builder
	s, module := Load(t, session.Options{Stderr: &log}, path)
	Must(t, s.Test(t.Context(), module))
	if tests := s.Tests(); tests.Failed > 0 || tests.Passed == 0 {
		t.Errorf("%s: %d passed, %d failed\n%s", path, tests.Passed, tests.Failed, &log)
	}
}
