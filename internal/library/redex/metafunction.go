package redex

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installMetafunctions(t expand.Table) {
	t.Macro("define-metafunction", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		c.Parse(form, "(_ language:id _ ...)", new(*syntax.Syntax))
		return defineMetafunction(c, 1)
	})
	t.Macro("define-metafunction/extension", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		c.Parse(form, "(_ metafunction:id language:id _ ...)", new(*syntax.Syntax), new(*syntax.Syntax))
		return defineMetafunction(c, 2)
	})
	t.ExprMacro("in-domain?", inDomain)
	t.Parameter(bridge.Traced)

	t.ExprMacro("make-coverage", makeCoverage)
	t.Predicate("coverage?", vm.Is[*bridge.Coverage])
	t.Parameter(bridge.Covering)
	t.Fn1("covered-cases", func(m *vm.Machine, v vm.Value) vm.Value {
		cases := slices.Clone(vm.Arg[*bridge.Coverage](m, "covered-cases", "coverage?", v).Cases)
		slices.SortStableFunc(cases, func(a, b bridge.Case) int { return strings.Compare(a.Label, b.Label) })
		return listOf(cases, func(c bridge.Case) vm.Value { return term.Cons(term.NewString(c.Label), c.Count) })
	})
}

// defineMetafunction expands a definition whose language is at the given index. If that is 2,
// the function that it extends comes first.
func defineMetafunction(c *expand.Context, language int) *syntax.Syntax {
	parts := c.List(c.Form)
	id := parse.Skim(c).MetafunctionID(parts[language+1:])
	if language == 2 && id.Symbol() == parts[1].Symbol() {
		panic(c.Errorf(id, "the extended and extending metafunctions cannot share a name"))
	}
	name := &parse.MetafunctionName{Model: &model.Metafunction{Name: id.Name(), At: c.Form.At}}
	return define(c, id, name, &name.Place, func(u *parse.Unit, parts []*syntax.Syntax) *syntax.Syntax {
		var parent *model.Metafunction
		if language == 2 {
			parent = u.Metafunction(parts[1])
		}
		draft := u.MetafunctionBody(name, u.Language(parts[language]), parts[language+1:])
		draft.Extends = parent
		return instantiate(u, &name.Place, func(m *vm.Machine, s *bridge.Session, d bridge.Definition) vm.Value {
			return s.DefineMetafunction(m, d, name.Model, draft)
		})
	})
}

func inDomain(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var id *syntax.Syntax
	var args []*syntax.Syntax
	c.Parse(form, "(_ (metafunction term ...))", &id, &args)
	u, inner := parse.NewUnit(c), parse.NewUnit(c)
	s, data := sessionOf(u), &model.Site{Kind: model.DomainSite, Function: u.Metafunction(id)}
	return site(u, data, func(_ *vm.Machine, l *bridge.Linker) procedure {
		f := l.Metafunction(data.Function)
		return func(m *vm.Machine, args []vm.Value) vm.Value { return s.Enter(m).InDomain(f, args[0]) }
	}, build(inner, inner.Terms(nil, args, form)))
}

func makeCoverage(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var subject *syntax.Syntax
	c.Parse(form, "(_ metafunction-or-relation)", &subject)
	u := parse.NewUnit(c)
	s := sessionOf(u)
	if vm.Is[*parse.MetafunctionName](c.Value(subject)) {
		f := u.Metafunction(subject)
		return Form(u, func(_ *vm.Machine, l *bridge.Linker, _ []vm.Value) vm.Value { return s.NewCoverage(l.Metafunction(f)) })
	}
	return Form(u, func(m *vm.Machine, _ *bridge.Linker, args []vm.Value) vm.Value {
		return s.NewCoverage(bridge.RelationArg(m, "make-coverage", args[0]).Model)
	}, subject)
}
