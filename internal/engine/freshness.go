package engine

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
)

// A pattern that takes a binding form apart gives its binders fresh names first, and rules rely on
// that. It costs a copy of the body, though, and the commonest rule of all does not need it:
//
//	(--> ((λ (x) e) v) (substitute e x v))
//
// Here the name of x cannot matter, since x and e are used only to substitute the one in the other.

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

// An exposure is how a pattern takes apart a binding form that has one binder.
type exposure struct {
	source *model.Var // the form's name for the binder
	binder *model.Var // the pattern's
	scopes []*model.Var
}

// opening is Always unless nothing in b can depend on the name of the binder that p exposes. If b
// puts the form back together, the name shows.
func (b *body) opening(p *model.List, form *model.BindingForm) match.Opening {
	var x exposure
	if form.Exports != nil || !x.findSource(form.Shape) || !x.align(p, form.Shape) || x.binder == nil {
		return match.Always
	}
	exposed := func(v *model.Var) bool { return v == x.binder || slices.Contains(x.scopes, v) }
	occurrences := 0
	for _, pattern := range b.patterns {
		for sub := range model.Subpatterns(pattern) {
			if name, ok := sub.(*model.Name); ok && exposed(name.Var) {
				occurrences++
			}
		}
	}
	readsOne := func(escape *model.Escape) bool { return slices.ContainsFunc(escape.Uses, exposed) }
	if b.usesFresh || b.showsAll || occurrences != 1+len(x.scopes) || slices.ContainsFunc(b.escapes(), readsOne) {
		return match.Always
	}
	unexplained, when := 0, match.Never
	for _, t := range b.templates {
		for sub := range model.Subtemplates(t) {
			switch sub := sub.(type) {
			case *model.Ref:
				if exposed(sub.Var) {
					unexplained++
				}
			case *model.Substitute:
				if args := sub.Args.Elements; len(args) == 3 && singles(args) == 3 &&
					slices.Contains(x.scopes, model.VarOf(args[0].Template)) && model.VarOf(args[1].Template) == x.binder {
					unexplained -= 2
				}
			case *model.Sequence:
				if model.Rebuilds(sub, p) {
					unexplained, when = unexplained-occurrences, match.Once
				}
			}
		}
	}
	if unexplained != 0 {
		return match.Always
	}
	return when
}

// findSource reports whether the shape has no repetition and refers to one variable only.
func (x *exposure) findSource(s *model.Shape) bool {
	if beta := s.RefersTo; beta != nil {
		if beta.Var == nil || x.source != nil && x.source != beta.Var {
			return false
		}
		x.source = beta.Var
	}
	return !s.Repeat && !slices.ContainsFunc(s.Items, func(item *model.Shape) bool { return !x.findSource(item) })
}

// align reports whether p has a plain variable for the binder and for each of its scopes.
func (x *exposure) align(p model.Pattern, s *model.Shape) bool {
	hasSource := slices.Contains(model.Vars(s.Pattern()), x.source)
	if s.RefersTo != nil || s.Leaf != nil && hasSource {
		name, ok := p.(*model.Name)
		if !ok || len(model.Children(name.Pattern)) > 0 || s.RefersTo != nil && hasSource {
			return false
		}
		if hasSource {
			x.binder = name.Var
		} else {
			x.scopes = append(x.scopes, name.Var)
		}
		return true
	}
	if s.Leaf != nil {
		return true
	}
	list, ok := p.(*model.List)
	return ok && slices.EqualFunc(list.Items, s.Items, func(item model.Item, s *model.Shape) bool {
		return item.Ellipsis == nil && x.align(item.Pattern, s)
	})
}
