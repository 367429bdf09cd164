package macros

import (
	"fmt"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

func syntaxArg(m *vm.Machine, who string, v vm.Value) *syntax.Syntax {
	return vm.Arg[*syntax.Syntax](m, who, "syntax?", v)
}

func isIdentifier(v vm.Value) bool {
	s, ok := v.(*syntax.Syntax)
	return ok && s.IsID()
}

func idArg(m *vm.Machine, who string, v vm.Value) *syntax.Syntax {
	if !isIdentifier(v) {
		panic(m.ArgError(who, "identifier?", v))
	}
	return v.(*syntax.Syntax)
}

// optional returns args[i] if it is given and is syntax, and otherwise nil.
func optional(args []vm.Value, i int) *syntax.Syntax {
	if i >= len(args) {
		return nil
	}
	s, _ := args[i].(*syntax.Syntax)
	return s
}

func installObjects(t *vm.Table) {
	unary := func(name string, f func(m *vm.Machine, s *syntax.Syntax) vm.Value) {
		t.Fn1(name, func(m *vm.Machine, v vm.Value) vm.Value { return f(m, syntaxArg(m, name, v)) })
	}
	t.Predicate("syntax?", vm.Is[*syntax.Syntax])
	t.Predicate("identifier?", isIdentifier)
	unary("syntax-e", func(_ *vm.Machine, s *syntax.Syntax) vm.Value {
		if c, ok := s.E().(*syntax.Const); ok {
			return c.Value
		}
		return s.E()
	})
	unary("syntax->datum", func(_ *vm.Machine, s *syntax.Syntax) vm.Value { return s.Datum() })
	unary("syntax->list", func(_ *vm.Machine, s *syntax.Syntax) vm.Value {
		if items, ok := s.List(); ok {
			return syntax.Chain(items, nil)
		}
		return false
	})
	t.Fn1("strip-context", func(_ *vm.Machine, v vm.Value) vm.Value { return syntax.ReplaceScopes(nil, v) })
	t.Fn2("replace-context", func(_ *vm.Machine, context, v vm.Value) vm.Value {
		return syntax.ReplaceScopes(optional([]vm.Value{context}, 0), v)
	})
	t.Fn1("#%datum->exact-syntax", func(_ *vm.Machine, v vm.Value) vm.Value { return syntax.Exactly(v) })
	t.Fn("datum->syntax", 2, 5, datumToSyntax)
	t.Alias("syntax-object->datum", "syntax->datum")
	t.Alias("datum->syntax-object", "datum->syntax")
	// Racket's own forms of the first five do nothing either. The others can only hide bindings.
	for _, name := range []string{"syntax-protect", "syntax-arm", "syntax-disarm", "syntax-rearm", "syntax-recertify",
		"syntax-shift-phase-level", "identifier-prune-lexical-context", "identifier-prune-to-source-module"} {
		t.Fn(name, 1, 4, func(m *vm.Machine, args []vm.Value) vm.Value { return syntaxArg(m, name, args[0]) })
	}

	t.Fn("syntax-property", 2, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
		s := syntaxArg(m, "syntax-property", args[0])
		if len(args) > 3 {
			return s.WithPreservedProperty(args[1], args[2], args[3] != false)
		} else if len(args) > 2 {
			return s.WithProperty(args[1], args[2])
		} else if v := s.Property(args[1]); v != nil {
			return v
		}
		return false
	})
	t.Fn2("syntax-property-remove", func(m *vm.Machine, s, key vm.Value) vm.Value {
		return syntaxArg(m, "syntax-property-remove", s).WithoutProperty(key)
	})
	t.Fn2("syntax-property-preserved?", func(m *vm.Machine, s, wanted vm.Value) vm.Value {
		for key, preserved := range syntaxArg(m, "syntax-property-preserved?", s).PropertyKeys() {
			if key == wanted {
				return preserved
			}
		}
		return false
	})
	unary("syntax-property-symbol-keys", func(_ *vm.Machine, s *syntax.Syntax) vm.Value {
		var keys term.Builder
		for key := range s.PropertyKeys() {
			if vm.Is[*term.Symbol](key) {
				keys.Add(key)
			}
		}
		return keys.List()
	})
	t.Fn3("syntax-track-origin", func(m *vm.Machine, s, original, _ vm.Value) vm.Value {
		return syntaxArg(m, "syntax-track-origin", s).Tracking(syntaxArg(m, "syntax-track-origin", original))
	})
	unary("syntax-tainted?", func(*vm.Machine, *syntax.Syntax) vm.Value { return false })
	t.KwFn("raise-syntax-error", 2, 6, "exn", raiseSyntaxError)
}

func datumToSyntax(m *vm.Machine, args []vm.Value) vm.Value {
	if args[0] != false {
		vm.Arg[*syntax.Syntax](m, "datum->syntax", "(or/c syntax? #f)", args[0])
	}
	if s, ok := args[1].(*syntax.Syntax); ok {
		return s
	}
	var at source.Span
	if len(args) > 2 {
		at = spanOf(args[2])
	}
	s := syntax.FromDatum(optional(args, 0), args[1], at)
	if properties := optional(args, 3); properties != nil {
		s = s.WithPropertiesOf(properties)
	}
	return s
}

// shownWidth is Racket's error-print-width.
const shownWidth = 256

// ShowsSource is error-print-source-location, without which a syntax error does not show its form.
func ShowsSource(m *vm.Machine) bool {
	return m.Call(m.Builtin("error-print-source-location")) != false
}

func raiseSyntaxError(m *vm.Machine, args, kw []vm.Value) vm.Value {
	parts, at := make([]*syntax.Syntax, 2), m.Site() // the form, and the part at fault
	var exprs term.Value = term.Null
	for i := range parts {
		if i+2 < len(args) && args[i+2] != false {
			parts[i] = syntax.FromDatum(nil, args[i+2], source.Span{})
			if exprs = term.List(parts[i]); parts[i].At.Known() {
				at = parts[i].At
			}
		}
	}
	who := "?"
	if name, ok := args[0].(*term.Symbol); ok {
		who = name.Name()
	} else if parts[0] != nil && vm.Is[*syntax.Syntax](args[2]) {
		who = syntax.FormName(parts[0])
	}
	message := fmt.Sprintf("%s: %s", who, vm.Arg[*term.String](m, "raise-syntax-error", "string?", args[1]))
	if len(args) > 5 {
		message += term.Display(args[5])
	}
	if len(args) > 4 && exprs != term.Null {
		exprs = term.Cons(exprs.(*term.Pair).Car, args[4])
	}
	if parts[1] != nil && ShowsSource(m) {
		message += "\n  at: " + term.Abridge(parts[1].Datum(), term.WriteMode, shownWidth)
	}
	if parts[0] != nil && ShowsSource(m) {
		message += "\n  in: " + term.Abridge(parts[0].Datum(), term.WriteMode, shownWidth)
	}
	m.SetSite(&at)
	if kw[0] != nil {
		panic(m.Raise(m.Call(kw[0], term.NewString(message), m.Marks(), exprs)))
	}
	panic(m.Raise(m.NewExn(vm.ExnSyntax, message, exprs)))
}
