package model

import "slices"

// A pattern that takes a binding form apart gives its binders fresh names first, and rules rely on
// that. It costs a copy of the body, though, and the commonest rule of all does not need it:
//
//	(--> ((λ (x) e) v) (substitute e x v))
//
// Here the name of x cannot matter, since x and e are used only to substitute the one in the other.

// A BinderUse says how much a rule can depend on the name of a binder.
type BinderUse uint8

// The uses, from least to most.
const (
	SubstitutedAway BinderUse = iota // the name is in no result
	OnlyCopied                       // it shows only where the form is put back together as it was
	Exposed                          // anything may depend on it
)

// An exposure is how a pattern takes apart a binding form that has one binder.
type exposure struct {
	source *Var // the form's name for the binder
	binder *Var // the pattern's
	scopes []*Var
}

// UseOfBinder says what a rule does with the binder of a form that p takes apart. The rule has
// just these patterns, of which p is a part, and templates, and is matched in lang.
func UseOfBinder(lang *Language, p *List, form *BindingForm, patterns []Pattern, templates []Template) BinderUse {
	var x exposure
	if form.Exports != nil || !x.findSource(form.Shape) || !x.align(p, form.Shape) || x.binder == nil {
		return Exposed
	}
	occurrences := 0
	for _, pattern := range patterns {
		for sub := range Subpatterns(pattern) {
			if name, ok := sub.(*Name); ok && x.exposes(name.Var) {
				occurrences++
			} else if escape := EscapeOf(sub); escape != nil && slices.ContainsFunc(escape.Uses, x.exposes) {
				return Exposed
			}
		}
	}
	if occurrences != 1+len(x.scopes) {
		return Exposed
	}
	unexplained, use := 0, SubstitutedAway
	for _, t := range templates {
		for sub := range Subtemplates(t) {
			switch sub := sub.(type) {
			case *Ref:
				if x.exposes(sub.Var) {
					unexplained++
				}
			case *Unquote:
				if slices.ContainsFunc(sub.Escape.Uses, x.exposes) {
					return Exposed
				}
			case *Substitute:
				if (sub.Language == nil || sub.Language == lang) && x.substitutedBy(sub.Args.Elements) {
					unexplained -= 2
				}
			case *Sequence:
				if Rebuilds(sub, p) {
					unexplained, use = unexplained-occurrences, OnlyCopied
				}
			}
		}
	}
	if unexplained != 0 {
		return Exposed
	}
	return use
}

func (x *exposure) exposes(v *Var) bool { return v == x.binder || slices.Contains(x.scopes, v) }

// substitutedBy reports whether the arguments of substitute are a scope, the binder and one more.
func (x *exposure) substitutedBy(args []Element) bool {
	several := func(e Element) bool { return e.Splice || e.Ellipses > 0 }
	return len(args) == 3 && !slices.ContainsFunc(args, several) &&
		slices.Contains(x.scopes, VarOf(args[0].Template)) && VarOf(args[1].Template) == x.binder
}

// findSource reports whether the shape has no repetition and refers to one variable only.
func (x *exposure) findSource(s *Shape) bool {
	if beta := s.RefersTo; beta != nil {
		if beta.Var == nil || x.source != nil && x.source != beta.Var {
			return false
		}
		x.source = beta.Var
	}
	return !s.Repeat && !slices.ContainsFunc(s.Items, func(item *Shape) bool { return !x.findSource(item) })
}

// align reports whether p has a plain variable for the binder and for each of its scopes.
func (x *exposure) align(p Pattern, s *Shape) bool {
	hasSource := slices.Contains(Vars(s.Pattern()), x.source)
	if s.RefersTo != nil || s.Leaf != nil && hasSource {
		name, ok := p.(*Name)
		if !ok || len(Children(name.Pattern)) > 0 || s.RefersTo != nil && hasSource {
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
	list, ok := p.(*List)
	return ok && slices.EqualFunc(list.Items, s.Items, func(item Item, s *Shape) bool {
		return item.Ellipsis == nil && x.align(item.Pattern, s)
	})
}
