package macros

// What an identifier is bound to, and the scopes that decide it.

import (
	"strconv"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/namespaces"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// shiftTo returns how far the phase args[i] lies from the current one; 0 if it is not given.
func shiftTo(m *vm.Machine, args []vm.Value, i int) int {
	if i < len(args) {
		if phase, ok := args[i].(int); ok {
			return phase - expand.Of(m).Context(nil).Phase()
		}
	}
	return 0
}

func installIdentifiers(t *vm.Table) {
	t.Fn("bound-identifier=?", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		return syntax.SameBinder(idArg(m, "bound-identifier=?", args[0]), idArg(m, "bound-identifier=?", args[1]))
	})
	t.Fn("free-identifier=?", 2, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
		a, b := idArg(m, "free-identifier=?", args[0]), idArg(m, "free-identifier=?", args[1])
		return expand.Of(m).SameBindingAt(a, b, shiftTo(m, args, 2), shiftTo(m, args, max(2, len(args)-1)))
	})
	t.Fn("identifier-binding", 1, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
		return describeBinding(m, idArg(m, "identifier-binding", args[0]), shiftTo(m, args, 1))
	})
	for infix, shift := range map[string]int{"transformer": 1, "template": -1, "label": 0} {
		compare, describe := "free-"+infix+"-identifier=?", "identifier-"+infix+"-binding"
		t.Fn2(compare, func(m *vm.Machine, a, b vm.Value) vm.Value {
			return expand.Of(m).SameBindingAt(idArg(m, compare, a), idArg(m, compare, b), shift, shift)
		})
		if shift != 0 {
			t.Fn(describe, 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
				return describeBinding(m, idArg(m, describe, args[0]), shiftTo(m, args, 1)+shift)
			})
		}
	}
	t.Alias("module-identifier=?", "free-identifier=?")
	t.Alias("module-transformer-identifier=?", "free-transformer-identifier=?")
	t.Alias("module-template-identifier=?", "free-template-identifier=?")
	t.Fn("identifier-binding-symbol", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		return expand.Of(m).BindingName(idArg(m, "identifier-binding-symbol", args[0]))
	})
	t.Fn1("check-duplicate-identifier", checkDuplicateIdentifier)
	t.Fn1("generate-temporaries", generateTemporaries)

	t.Fn("make-syntax-introducer", 0, 1, func(m *vm.Machine, _ []vm.Value) vm.Value { return introducer(expand.Of(m).NewScope()) })
	t.Fn1("make-interned-syntax-introducer", func(m *vm.Machine, v vm.Value) vm.Value {
		key, interned := vm.Arg[*term.Symbol](m, "make-interned-syntax-introducer", "symbol?", v), namingOf(m).interned
		if interned[key] == nil {
			interned[key] = expand.Of(m).NewScope()
		}
		return introducer(interned[key])
	})
	t.Fn("make-syntax-delta-introducer", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		var extra []*syntax.Scope
		base := optional(args, 1)
		for scope := range syntaxArg(m, "make-syntax-delta-introducer", args[0]).Scopes().All() {
			if base == nil || !base.Scopes().Has(scope) {
				extra = append(extra, scope)
			}
		}
		return introducer(extra...)
	})
}

// describeBinding gives the defining module as the nominal one too, and racket/base for every built-in.
func describeBinding(m *vm.Machine, id *syntax.Syntax, shift int) vm.Value {
	home := expand.Of(m).HomeOf(id, shift)
	switch {
	case home.Lexical:
		return term.Intern("lexical")
	case home.Name == nil:
		return false
	}
	module := namespaces.IndexOf(m, home.Module)
	return term.List(module, home.Name, module, home.Name, home.Phase, 0, home.Phase)
}

func checkDuplicateIdentifier(m *vm.Machine, ids vm.Value) vm.Value {
	seen := map[*term.Symbol][]*syntax.Syntax{}
	for v := range term.Elements(ids) {
		id := idArg(m, "check-duplicate-identifier", v)
		for _, earlier := range seen[id.Symbol()] {
			if syntax.SameBinder(earlier, id) {
				return id
			}
		}
		seen[id.Symbol()] = append(seen[id.Symbol()], id)
	}
	return false
}

// naming is a runtime's state for making up identifiers.
type naming struct {
	temporaries int
	interned    map[*term.Symbol]*syntax.Scope
}

func namingOf(m *vm.Machine) *naming {
	return vm.Extension(m.Runtime, func(*vm.Runtime) *naming { return &naming{interned: map[*term.Symbol]*syntax.Scope{}} })
}

func generateTemporaries(m *vm.Machine, v vm.Value) vm.Value {
	items, ok := syntax.FromDatum(nil, v, m.Site()).List()
	if !ok {
		panic(m.ArgError("generate-temporaries", "(or/c list? syntax->list)", v))
	}
	made := namingOf(m)
	for i, item := range items {
		base := "temp"
		switch datum := item.E().(type) {
		case *term.Symbol, *term.String:
			base = term.Display(datum)
		case *term.Keyword:
			base = datum.Name()
		}
		made.temporaries++
		items[i] = syntax.New(term.Intern(base+strconv.Itoa(made.temporaries)), item.At).Add(expand.Of(m).NewScope())
	}
	return syntax.Chain(items, nil)
}

func introducer(scopes ...*syntax.Scope) vm.Value {
	return vm.Fn("syntax-introducer", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		s := syntaxArg(m, "syntax-introducer", args[0])
		for _, scope := range scopes {
			s = changeScope(s, scope, args[len(args)-1])
		}
		return s
	})
}

func changeScope(s *syntax.Syntax, scope *syntax.Scope, mode vm.Value) *syntax.Syntax {
	switch mode {
	case term.Intern("add"):
		return s.Add(scope)
	case term.Intern("remove"):
		return s.Remove(scope)
	}
	return s.Flip(scope)
}
