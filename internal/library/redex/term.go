package redex

import (
	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installTerms(t expand.Table) {
	t.ExprMacro("term", expandTerm)
	t.Macro("define-term", defineTerm)
	t.Fn2("plug", func(_ *vm.Machine, context, inner vm.Value) vm.Value { return automaton.Plug(context, inner) })
	t.Fn2("variable-not-in", func(m *vm.Machine, in, like vm.Value) vm.Value {
		return binding.VariableNotIn(in, vm.Arg[*term.Symbol](m, "variable-not-in", "symbol?", like))
	})
	t.Fn2("variables-not-in", func(m *vm.Machine, in, like vm.Value) vm.Value {
		return listOf(binding.VariablesNotIn(in, listArg[*term.Symbol](m, "variables-not-in", "(listof symbol?)", like)),
			func(s *term.Symbol) vm.Value { return s })
	})
}

func listArg[T any](m *vm.Machine, who, expected string, v vm.Value) []T {
	items, ok := term.Slice(v)
	typed := make([]T, len(items))
	for i := 0; ok && i < len(items); i++ {
		typed[i], ok = items[i].(T)
	}
	if !ok {
		panic(m.ArgError(who, expected, v))
	}
	return typed
}

func listOf[T any](items []T, convert func(T) vm.Value) vm.Value {
	var list term.Builder
	for _, item := range items {
		list.Add(convert(item))
	}
	return list.List()
}

func expandTerm(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var template, id *syntax.Syntax
	if c.Match(form, "(_ template #:lang language)", &template, &id) {
		return TermIn(c, parse.NewUnit(c).Language(id), template)
	}
	c.Parse(form, "(_ template)", &template)
	u := parse.NewUnit(c)
	return build(u, u.Term(nil, template))
}

// TermIn returns the expansion of (term template #:lang lang).
func TermIn(c *expand.Context, lang *parse.LanguageName, template *syntax.Syntax) *syntax.Syntax {
	u := parse.NewUnit(c)
	return buildIn(u, lang, u.Term(lang, template))
}

// buildIn is build with a default language, if anything in the term could ask for that.
func buildIn(u *parse.Unit, lang *parse.LanguageName, t *parse.Term) *syntax.Syntax {
	asks := substitutes(t.Template)
	for _, value := range t.Values {
		asks = asks || !vm.Is[*core.Ref](value) && !vm.Is[*core.Const](value)
	}
	if !asks {
		return build(u, t)
	}
	return inLanguage(u.Context, lang, build(u, t))
}

func inLanguage(c *expand.Context, lang *parse.LanguageName, body *syntax.Syntax) *syntax.Syntax {
	u := parse.NewUnit(c)
	u.UseLanguage(lang)
	s := sessionOf(u)
	return site(u, &model.Site{Kind: model.LanguageSite, Language: lang.Model}, func(m *vm.Machine, l *bridge.Linker) procedure {
		linked := LanguageFor(m, l, lang.Model)
		return func(m *vm.Machine, args []vm.Value) vm.Value {
			return s.InLanguage(m, linked, func() vm.Value { return m.Call(args[0]) })
		}
	}, c.Quasi("(lambda () $1)", body))
}

func substitutes(t model.Template) bool {
	for sub := range model.Subtemplates(t) {
		if vm.Is[*model.Substitute](sub) {
			return true
		}
	}
	return false
}

// build returns the expression for a term.
func build(u *parse.Unit, t *parse.Term) *syntax.Syntax {
	if _, ok := t.Template.(*model.Ref); ok {
		return expand.Expanded(t.Values[0])
	}
	if value := constant(t.Template); value != nil {
		return expand.Expanded(&core.Const{Node: core.Node{At: u.Form.At}, Value: value})
	}
	args := make([]*syntax.Syntax, len(t.Values))
	for i, value := range t.Values {
		args[i] = expand.Expanded(value)
	}
	s, needsLanguage := sessionOf(u), substitutes(t.Template)
	return site(u, &model.Site{Kind: model.BuildSite, Template: t.Template, Vars: t.Vars}, func(m *vm.Machine, l *bridge.Linker) procedure {
		e := s.Enter(m)
		template := e.Template(l.Template(t.Template), t.Vars)
		return func(m *vm.Machine, values []vm.Value) vm.Value {
			if needsLanguage {
				e.DefaultLanguage = bridge.CurrentLanguage(m)
			}
			return s.Build(m, template, values)
		}
	}, args...)
}

// constant returns the term that a template always builds, or nil.
func constant(t model.Template) term.Value {
	switch t := t.(type) {
	case *model.Const:
		return t.Value
	case *model.Sequence:
		var list term.Builder
		for _, element := range t.Elements {
			value := constant(element.Template)
			if value == nil || element.Splice {
				return nil
			}
			list.Add(value)
		}
		if t.Tail == nil {
			return list.List()
		}
		if tail := constant(t.Tail); tail != nil {
			return list.Onto(tail)
		}
	}
	return nil
}

func defineTerm(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var id, template *syntax.Syntax
	c.Parse(form, "(_ name:id template)", &id, &template)
	if c.Kind == expand.Internal {
		variable := &parse.TermVariable{Place: &parse.Place{}}
		return define(c, id, variable, variable.Place, func(u *parse.Unit, parts []*syntax.Syntax) *syntax.Syntax {
			return build(u, u.Term(nil, parts[2]))
		})
	}
	definition := &model.TermDefinition{Name: id.Name(), At: form.At}
	keep := vm.Fn1("define-term", func(m *vm.Machine, v vm.Value) vm.Value {
		definition.Value = v
		if s := bridge.Of(m.Runtime); !bridge.ForMacros(m) {
			s.Terms = append(s.Terms, definition)
		}
		return v
	})
	return define(c, id, &parse.TermName{Model: definition}, &parse.Place{}, func(u *parse.Unit, parts []*syntax.Syntax) *syntax.Syntax {
		return u.Quasi("($1 $2)", keep, build(u, u.Term(nil, parts[2])))
	})
}
