package engine

import (
	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
)

// opening says when p, a pattern in b, must freshen what it matches.
func (e *Engine) opening(b *body, p *model.List) (when match.Opening) {
	for _, form := range b.lang.BindingForms {
		if e.mayBe(b.lang, p, form.Shape) {
			when = max(when, b.opening(p, form))
		}
	}
	return when
}

// mayBe reports whether a term may match both p and the shape, going by its first few elements.
func (e *Engine) mayBe(lang *model.Language, p *model.List, shape *model.Shape) bool {
	a := e.machine.Automaton
	excludes := func(p, other model.Pattern) bool {
		literal, ok := other.(*model.Literal)
		if !ok {
			return false
		}
		node := a.Approximate(lang, p, automaton.Widening{})
		return !a.State(literal.Value).May(node)
	}
	for i := 0; ; i++ {
		patternEnds, shapeEnds := i == len(p.Items), i == len(shape.Items)
		switch {
		case !shapeEnds && shape.Items[i].Repeat:
			return true
		case !patternEnds && p.Items[i].Repeats():
			// Element i is of this item or a later one, up to the next that must be there.
			for _, item := range p.Items[i:] {
				if shapeEnds || !excludes(item.Pattern, shape.Items[i].Pattern()) {
					return true
				}
				if !item.Repeats() {
					break
				}
			}
			return false
		case patternEnds || shapeEnds:
			return patternEnds && shapeEnds
		}
		if mine, its := p.Items[i].Pattern, shape.Items[i].Pattern(); excludes(mine, its) || excludes(its, mine) {
			return false
		}
	}
}

// opening is Always unless nothing in b can depend on the name of the binder that p exposes.
func (b *body) opening(p *model.List, form *model.BindingForm) match.Opening {
	if !b.usesFresh && !b.showsAll {
		switch model.UseOfBinder(b.lang, p, form, b.patterns, b.templates) {
		case model.SubstitutedAway:
			return match.Never
		case model.OnlyCopied:
			return match.Once
		}
	}
	return match.Always
}
