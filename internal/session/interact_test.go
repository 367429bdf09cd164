package session_test

import (
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
)

func TestEachInteractionHasAPrompt(t *testing.T) {
	var out strings.Builder
	s := session.New(session.Options{Stdout: &out})
	defer s.Close()
	ns, err := s.Open(t.Context(), "")
	sessiontest.Must(t, err)
	for _, text := range []string{"(define saved #f)", "(+ 1 (let/cc k (set! saved k) 1))", "(* 10 (saved 5))"} {
		sessiontest.Must(t, s.Do(t.Context(), func() { s.Interact(ns, "<repl>", text) }))
	}
	if out.String() != "2\n6\n" {
		t.Errorf("got %q", out.String())
	}
}
