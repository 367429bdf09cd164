package main

import (
	"context"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/session"
)

// The hunts are seeded, so each takes the same attempts on any machine.
func TestABugOfEachModelIsFound(t *testing.T) {
	root := installation("/usr/share/racket/pkgs")
	bugs, err := root.bugs("^(stlc-5|stlc-sub-4|poly-stlc-2|let-poly-7|rbtrees-3|delim-cont-2|list-machine-3|rvm-6)$")
	if err != nil {
		t.Skip("Redex's benchmark is not installed")
	}
	for _, bug := range bugs {
		t.Run(nameOf(bug), func(t *testing.T) {
			program, err := root.writeProgram(bug, t.TempDir(), 1)
			if err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
			defer cancel()
			var output strings.Builder
			s := session.New(session.Options{Stdout: &output, Collections: []string{filepath.Join(string(root), "redex-examples")}})
			module, err := s.Load(ctx, program)
			if err == nil {
				err = s.Run(ctx, module)
			}
			if err != nil || !strings.HasPrefix(output.String(), "(") {
				t.Errorf("%v\n%s", err, &output)
			}
		})
	}
}
