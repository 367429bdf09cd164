package session

import (
	"testing"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

// Built-ins written in Racket are expanded only on demand, so nothing else would notice a slip in a rare one.
func TestEverySourceDefinitionExpands(t *testing.T) {
	table, _ := builtins()
	s := New(Options{})
	for name := range table.Names() {
		if table.Lookup(name).Source == nil {
			continue
		}
		err := s.Do(t.Context(), func() {
			c := s.Expander.Context(syntax.FromDatum(nil, term.Intern(name), s.Machine.Site()))
			if id := c.ID(name); c.Value(id) == nil {
				s.Machine.Eval(c.Expand(id))
			}
		})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
