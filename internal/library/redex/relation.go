package redex

import (
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installRelations(t expand.Table) {
	t.ExprMacro("reduction-relation", reductionRelation)
	t.ExprMacro("extend-reduction-relation", extendReductionRelation)
	t.ExprMacro("compatible-closure", closure((*parse.Scope).Cross))
	t.ExprMacro("context-closure", closure((*parse.Scope).Surroundings))
	t.ExprMacro("union-reduction-relations", union)
	t.Predicate("reduction-relation?", vm.Is[*bridge.Relation])
	t.Fn1("reduction-relation->rule-names", func(m *vm.Machine, v vm.Value) vm.Value {
		names := bridge.RelationArg(m, "reduction-relation->rule-names", v).Names
		return listOf(names, func(name string) vm.Value { return term.Intern(name) })
	})
	installReduction(t)
}

func reductionRelation(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var id *syntax.Syntax
	var body []*syntax.Syntax
	c.Parse(form, "(_ language rule ...)", &id, &body)
	u := parse.NewUnit(c)
	draft, names := u.Relation(u.Language(id), body)
	if len(draft.Rules) == 0 {
		panic(c.Errorf(form, "expected at least one rule"))
	}
	return Form(u, func(m *vm.Machine, l *bridge.Linker, _ []vm.Value) vm.Value {
		LanguageFor(m, l, draft.Language)
		return bridge.Of(m.Runtime).NewRelation(m, l.Relation(draft), names)
	})
}

func extendReductionRelation(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var base, id *syntax.Syntax
	var body []*syntax.Syntax
	c.Parse(form, "(_ relation language rule ...)", &base, &id, &body)
	u := parse.NewUnit(c)
	draft, names := u.Relation(u.Language(id), body)
	return Form(u, func(m *vm.Machine, l *bridge.Linker, args []vm.Value) vm.Value {
		LanguageFor(m, l, draft.Language)
		return bridge.Of(m.Runtime).Extend(m, bridge.RelationArg(m, "extend-reduction-relation", args[0]), l.Relation(draft), names)
	}, base)
}

func closure(parseContext func(*parse.Scope, *syntax.Syntax) model.Pattern) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var base, id, pattern *syntax.Syntax
		c.Parse(form, "(_ relation language context)", &base, &id, &pattern)
		u, who, name := parse.NewUnit(c), syntax.FormName(form), c.Name
		lang := u.Language(id)
		context := parseContext(u.Scope(lang), pattern)
		return Form(u, func(m *vm.Machine, l *bridge.Linker, args []vm.Value) vm.Value {
			r := bridge.RelationArg(m, who, args[0])
			return bridge.Of(m.Runtime).Closure(m, who, name, r, LanguageFor(m, l, lang.Model), l.Pattern(context))
		}, base)
	}
}

// union expands union-reduction-relations. It is a procedure, written as a macro so that the
// union learns the name that it is defined with.
func union(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	const who = "union-reduction-relations"
	var name string
	unite := vm.Fn(who, 2, vm.Many, func(m *vm.Machine, args []vm.Value) vm.Value {
		parts := make([]*bridge.Relation, len(args))
		for i, arg := range args {
			parts[i] = bridge.RelationArg(m, who, arg)
		}
		return bridge.Of(m.Runtime).Union(m, name, parts)
	})
	if form.IsID() {
		return c.Quasi("$1", unite)
	}
	name = c.Name
	return c.Quasi("(#%app $1 $2)", unite, c.List(form)[1:])
}
