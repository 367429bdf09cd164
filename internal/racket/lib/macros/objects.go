package macros

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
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

// farthest bounds the line, column and span of a made-up position.
const farthest = 1 << 20

// spanOf returns the position of syntax, or the one that a srcloc, list or vector describes. The
// latter lies in a blank file, in which only the line, the column and the span are right.
func spanOf(v vm.Value) source.Span {
	parts, _ := term.Slice(v)
	switch v := v.(type) {
	case *syntax.Syntax:
		return v.At
	case *term.Vector:
		parts = v.Items
	case *vm.Struct:
		parts = v.Fields
	}
	if len(parts) != 5 {
		return source.Span{}
	}
	line, _ := parts[1].(int)
	column, _ := parts[2].(int)
	span, _ := parts[4].(int)
	if line < 1 || min(column, span) < 0 || max(line, column, span) > farthest {
		return source.Span{}
	}
	text := strings.Repeat("\n", line-1) + strings.Repeat(" ", column+span)
	return source.NewFile(term.Display(parts[0]), text).Span(len(text)-span, len(text))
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
	unary("strip-context", func(_ *vm.Machine, s *syntax.Syntax) vm.Value { return replaceContext(nil, s) })
	t.Fn2("replace-context", func(m *vm.Machine, context, s vm.Value) vm.Value {
		return replaceContext(optional([]vm.Value{context}, 0), syntaxArg(m, "replace-context", s))
	})
	t.Fn("datum->syntax", 2, 5, datumToSyntax)
	t.Alias("syntax-object->datum", "syntax->datum")
	t.Alias("datum->syntax-object", "datum->syntax")
	for _, name := range []string{"syntax-track-origin", "syntax-protect", "syntax-arm", "syntax-disarm", "syntax-rearm",
		"syntax-local-identifier-as-binding", "syntax-shift-phase-level", "identifier-prune-lexical-context"} {
		t.Fn(name, 1, 3, func(m *vm.Machine, args []vm.Value) vm.Value { return syntaxArg(m, name, args[0]) })
	}

	position := func(name string, f func(m *vm.Machine, at source.Span) vm.Value) {
		unary(name, func(m *vm.Machine, s *syntax.Syntax) vm.Value {
			if !s.At.Known() {
				return false
			}
			return f(m, s.At)
		})
	}
	position("syntax-line", func(_ *vm.Machine, at source.Span) vm.Value { line, _ := at.Position(); return line })
	position("syntax-column", func(_ *vm.Machine, at source.Span) vm.Value { _, column := at.Position(); return column })
	position("syntax-position", func(_ *vm.Machine, at source.Span) vm.Value {
		return 1 + utf8.RuneCountInString(at.File.Text[:at.Start])
	})
	position("syntax-span", func(_ *vm.Machine, at source.Span) vm.Value { return utf8.RuneCountInString(at.Text()) })
	position("syntax-original?", func(*vm.Machine, source.Span) vm.Value { return true })
	position("syntax-source", func(_ *vm.Machine, at source.Span) vm.Value {
		return ports.Path(completePath(at.File.Name))
	})
	t.Alias("syntax-source-module", "syntax-source")
	t.Fn("syntax-property", 2, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
		s := syntaxArg(m, "syntax-property", args[0])
		if len(args) > 2 {
			return s.WithProperty(args[1], args[2])
		} else if v := s.Property(args[1]); v != nil {
			return v
		}
		return false
	})

	t.Fn("bound-identifier=?", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		return syntax.SameBinder(idArg(m, "bound-identifier=?", args[0]), idArg(m, "bound-identifier=?", args[1]))
	})
	for _, name := range []string{"free-identifier=?", "free-transformer-identifier=?", "free-template-identifier=?", "module-identifier=?"} {
		t.Fn(name, 2, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
			return expand.Of(m).SameBinding(idArg(m, name, args[0]), idArg(m, name, args[1]))
		})
	}
	t.Fn1("check-duplicate-identifier", checkDuplicateIdentifier)
	t.Fn1("generate-temporaries", generateTemporaries)
	t.Fn("make-syntax-introducer", 0, 1, makeIntroducer)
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

func replaceContext(context, s *syntax.Syntax) *syntax.Syntax {
	datum := s.Datum
	if s.IsPair() {
		datum = func() vm.Value {
			items, tail := s.Split()
			for i, item := range items {
				items[i] = replaceContext(context, item)
			}
			if tail != nil {
				tail = replaceContext(context, tail)
			}
			return syntax.Chain(items, tail)
		}
	}
	return syntax.FromDatum(context, datum(), s.At).WithPropertiesOf(s)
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

type temporaries struct{ count int }

func generateTemporaries(m *vm.Machine, v vm.Value) vm.Value {
	items, ok := syntax.FromDatum(nil, v, m.Site()).List()
	if !ok {
		panic(m.ArgError("generate-temporaries", "(or/c list? syntax->list)", v))
	}
	made := vm.Extension(m.Runtime, func(*vm.Runtime) *temporaries { return new(temporaries) })
	for i, item := range items {
		base := "temp"
		switch item.E().(type) {
		case *term.Symbol, *term.String:
			base = term.Display(item.E())
		}
		made.count++
		items[i] = syntax.New(term.Intern(base+strconv.Itoa(made.count)), item.At).Add(expand.Of(m).NewScope())
	}
	return syntax.Chain(items, nil)
}

func makeIntroducer(m *vm.Machine, _ []vm.Value) vm.Value {
	scope := expand.Of(m).NewScope()
	return vm.Fn("syntax-introducer", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		return changeScope(syntaxArg(m, "syntax-introducer", args[0]), scope, args[len(args)-1])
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

// shownWidth is Racket's error-print-width.
const shownWidth = 256

func raiseSyntaxError(m *vm.Machine, args, _ []vm.Value) vm.Value {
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
	if parts[1] != nil {
		message += "\n  at: " + term.Abridge(parts[1].Datum(), term.WriteMode, shownWidth)
	}
	if parts[0] != nil {
		message += "\n  in: " + term.Abridge(parts[0].Datum(), term.WriteMode, shownWidth)
	}
	m.SetSite(&at)
	panic(m.Raise(m.NewExn(vm.ExnSyntax, message, exprs)))
}
