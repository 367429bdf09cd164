package pictures

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/export/pages"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A classifier tells what a term is that takes no step. A model does not declare its values or its
// expressions, so they are known by the customary names of their non-terminals.
type classifier struct {
	values, expressions patterns
	declared            bool // the user has named the values
	// states are the productions that hold expressions without being part of any, as (σ e) does.
	// finished are the same with values in those places.
	states, finished patterns
}

type patterns []*engine.Pattern

func (ps patterns) match(t term.Value) bool {
	return slices.ContainsFunc(ps, func(p *engine.Pattern) bool { return p.Matches(t) })
}

func newClassifier(e *engine.Engine, lang *model.Language, declared []string) *classifier {
	among := func(names []string) (found []*model.Nonterminal, compiled patterns) {
		for _, name := range names {
			if nt := lang.Lookup(term.Intern(name)); nt != nil {
				found, compiled = append(found, nt), append(compiled, e.Pattern(lang, &model.Nonterm{Name: nt.Names[0]}))
			} else if slices.Contains(declared, name) {
				panic(source.Errorf(lang.At, "%s has no non-terminal %s", lang.Name, name))
			}
		}
		return found, compiled
	}
	c := &classifier{declared: declared != nil}
	if declared != nil {
		_, c.values = among(declared)
		return c
	}
	var values, expressions []*model.Nonterminal
	values, c.values = among(strings.Fields("v V val Val value Value ans Ans answer Answer"))
	expressions, c.expressions = among(strings.Fields("e t M expr exp term Expr Exp Term"))
	if values == nil || expressions == nil {
		return c
	}
	inside := reachable(lang, expressions[0])
	for _, nt := range lang.Nonterminals {
		for _, p := range nt.Productions {
			state, isList := model.Skeleton(p.Pattern).(*model.List)
			if !isList || inside[nt] {
				continue
			}
			if finished, changed := replaced(lang, state, expressions[0], values[0]); changed {
				c.states, c.finished = append(c.states, e.Pattern(lang, state)), append(c.finished, e.Pattern(lang, finished))
			}
		}
	}
	return c
}

func (c *classifier) kind(t term.Value) pages.Kind {
	parts, _ := term.Slice(t)
	switch {
	case c.values == nil:
		return pages.Normal
	case c.values.match(t):
		return pages.Value
	case c.finished.match(t): // and yet its continuation may be unable to take the value
		return pages.Normal
	case c.declared, c.expressions == nil, c.expressions.match(t), c.states.match(t):
		return pages.Stuck
	case slices.ContainsFunc(parts, c.expressions.match) && !slices.ContainsFunc(parts, c.values.match):
		return pages.Stuck // a state that the grammar does not describe
	}
	return pages.Normal
}

// reachable returns the non-terminals that terms of start are made of.
func reachable(lang *model.Language, start *model.Nonterminal) map[*model.Nonterminal]bool {
	found := map[*model.Nonterminal]bool{start: true}
	for queue := []*model.Nonterminal{start}; len(queue) > 0; queue = queue[1:] {
		for _, production := range queue[0].Productions {
			for p := range model.Subpatterns(production.Pattern) {
				if ref, ok := p.(*model.Nonterm); ok && !found[lang.Lookup(ref.Name)] {
					found[lang.Lookup(ref.Name)], queue = true, append(queue, lang.Lookup(ref.Name))
				}
			}
		}
	}
	return found
}

// replaced returns p with one non-terminal in place of another.
func replaced(lang *model.Language, p model.Pattern, from, to *model.Nonterminal) (result model.Pattern, changed bool) {
	if ref, ok := p.(*model.Nonterm); ok && lang.Lookup(ref.Name) == from {
		return &model.Nonterm{Name: to.Names[0]}, true
	}
	result = model.MapChildren(p, func(child model.Pattern) model.Pattern {
		child, here := replaced(lang, child, from, to)
		changed = changed || here
		return child
	})
	return result, changed
}
