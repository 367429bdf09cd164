package expand

// A model should run as far as it can without what reduct lacks. So a use of such a name fails
// only when it is evaluated, and a definition made with one only when what it defines is used.

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// unsupported is the compile-time value of a name that Racket has and reduct does not.
type unsupported struct{ name string }

// unsupportedDefinition returns a stand-in for a form such as (define-unit u ...), or nil if s
// does not look like a definition.
func (x *Expander) unsupportedDefinition(s *syntax.Syntax, form *unsupported) *syntax.Syntax {
	items, _ := s.Split()
	if len(items) < 2 || !soundsLikeDefinition(form.name) {
		if slices.ContainsFunc(items, func(item *syntax.Syntax) bool { return soundsLikeDefinition(syntax.FormName(item)) }) {
			x.excuse(form.name) // it may splice those definitions
		}
		return nil
	}
	x.excuse(form.name) // the form may bind other names too
	c, id := x.context(s, Internal), items[1]
	for id.IsPair() {
		id = id.Head()
	}
	if !id.IsID() || x.definitionOf(x.frame.binder(id)) != nil {
		return c.Quasi("(begin)")
	}
	return c.DefineValue(id, &unsupported{id.Name() + " (defined with " + form.name + ")"})
}

func soundsLikeDefinition(name string) bool {
	return !strings.Contains(name, " ") && (strings.HasPrefix(name, "define") || strings.HasSuffix(name, "-define") ||
		strings.HasPrefix(name, "serializable-struct") || name == "struct/derived" || name == "struct/contract")
}

// excuse says that something unsupported may have been meant to bind any name in the current module.
func (x *Expander) excuse(what string) {
	if x.module != nil && x.module.excuse == "" {
		x.module.excuse = what
	}
}

// attempt runs compile-time code, and returns what is lacking if it fails for want of something unsupported.
func (x *Expander) attempt(body func() vm.Value) (vm.Value, *unsupported) {
	saved := x.place
	result, raised := x.machine.Try(body)
	if raised == nil {
		return result, nil
	}
	x.place = saved
	if exn := vm.ExnUnsupported.Instance(raised.Value); exn != nil {
		message, _ := vm.ExnMessage(exn)
		return nil, &unsupported{strings.TrimSuffix(message, ": not supported by reduct")}
	}
	if exn := vm.ExnSyntax.Instance(raised.Value); exn != nil {
		for culprit := range term.Elements(exn.Fields[2]) {
			if s, ok := culprit.(*syntax.Syntax); ok && s != nil {
				if lacking, ok := x.valueOf(x.resolve(keyOf(s))).(*unsupported); ok {
					return nil, lacking
				} else if key := keyOf(s); key.IsID() && x.resolve(key) == nil && x.excuseFor(key) != "" {
					return nil, &unsupported{x.perhapsFrom(key)}
				}
			}
		}
	}
	if exn := vm.ExnVariable.Instance(raised.Value); exn != nil && x.module != nil {
		name, _ := exn.Fields[2].(*term.Symbol)
		if lacking := x.undefined[name]; lacking != nil {
			return nil, lacking
		} else if forward, ok := x.module.forward[name]; ok {
			x.unresolved(forward.id)
			return nil, &unsupported{x.perhapsFrom(forward.id)}
		}
	}
	panic(raised)
}

// unresolved reports an unbound identifier, unless something unsupported may have been meant to bind it.
func (x *Expander) unresolved(id *syntax.Syntax) {
	if x.excuseFor(id) == "" {
		panic(unboundError(id))
	}
}

func (x *Expander) perhapsFrom(id *syntax.Syntax) string {
	return id.Name() + " (perhaps from " + x.excuseFor(id) + ")"
}

// excuseFor names something unsupported, in a module around id, that may have been meant to bind it.
func (x *Expander) excuseFor(id *syntax.Syntax) string {
	for scope := range id.Scopes().All() {
		if t, ok := scope.Bindings.(*table); ok && t.module != nil && t.module.excuse != "" {
			return t.module.excuse
		}
	}
	if x.module != nil && ModuleOf(id) == nil { // as for a temporary
		return x.module.excuse
	}
	return ""
}
