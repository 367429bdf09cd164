package expand

// A model should run as far as it can without what reduct lacks. So a use of such a name fails
// only when it is evaluated, and a definition made with one only when what it defines is used.

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// unsupported is the compile-time value of a name that Racket has and reduct does not.
type unsupported struct{ name string }

// unsupportedDefinition returns a stand-in for a form such as (define-unit u ...), or nil if s
// does not look like a definition.
func (x *Expander) unsupportedDefinition(s *syntax.Syntax, form *unsupported) *syntax.Syntax {
	items, _ := s.Split()
	if len(items) < 2 || !strings.Contains(form.name, "define") && !strings.Contains(form.name, "struct") ||
		strings.Contains(form.name, " ") {
		return nil
	}
	if x.module != nil && x.module.excuse == "" {
		x.module.excuse = form.name // the form may bind other names too
	}
	c, id := x.context(s, Internal), items[1]
	for id.IsPair() {
		id = id.Head()
	}
	if !id.IsID() || x.definedHere(id) {
		return c.Quasi("(begin)")
	}
	return c.DefineValue(id, &unsupported{id.Name() + " (defined with " + form.name + ")"})
}

// definedHere reports whether defining id would be a duplicate.
func (x *Expander) definedHere(id *syntax.Syntax) bool {
	if id = x.frame.binder(id); id.Scopes() == nil {
		return false
	}
	for _, e := range tableOf(id.Scopes().Newest()).candidates(id.Symbol()) {
		if e.name == id.Symbol() && e.origin != imported && e.scopes.Equal(id.Scopes()) {
			return true
		}
	}
	return false
}

// excuseFor names something unsupported, in a module around id, that may have been meant to bind it.
func excuseFor(id *syntax.Syntax) string {
	for scope := range id.Scopes().All() {
		if t, ok := scope.Bindings.(*table); ok && t.module != nil && t.module.excuse != "" {
			return t.module.excuse
		}
	}
	return ""
}
