package model

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// Apply returns the rule that a shortcut makes of a rule written with its arrow. The result has
// the arrow of s.Rule, which may be another shortcut's. The two keep their variables apart.
func (s *Shortcut) Apply(r *Rule) *Rule {
	lifted := *r
	lifted.Written, lifted.Arrow = r.Origin(), s.Rule.Arrow
	lifted.Left = replacePattern(s.Rule.Left, func(p Pattern) Pattern {
		if name, ok := p.(*Name); !ok || name.Var != s.From {
			return nil
		}
		if s.Rule.mentions(s.From) {
			return &Name{s.From, r.Left}
		}
		return r.Left
	})
	if right, ok := inline(s.Rule.Right, s.To, r.Right); ok && len(s.Rule.Premises) == 0 {
		lifted.Right = right
		return &lifted
	}
	result := &Where{Pattern: &Name{s.To, &Builtin{Any}}, Template: r.Right, Hidden: true, At: r.At}
	lifted.Premises = slices.Concat(r.Premises, []Premise{result}, s.Rule.Premises)
	lifted.Right = s.Rule.Right
	return &lifted
}

// mentions reports whether anything in r but the binding occurrence may read v.
func (r *Rule) mentions(v *Var) bool {
	for sub := range Subpatterns(r.Left) {
		if side, ok := sub.(*SideCondition); ok && slices.Contains(side.Test.Uses, v) {
			return true
		}
	}
	return len(r.Premises) > 0 || CountUses(r.Right, v) > 0
}

// CountUses counts the references to v in t, and the escapes that read it.
func CountUses(t Template, v *Var) (n int) {
	for sub := range Subtemplates(t) {
		switch sub := sub.(type) {
		case *Ref:
			if sub.Var == v {
				n++
			}
		case *Unquote:
			if slices.Contains(sub.Escape.Uses, v) {
				n++
			}
		}
	}
	return n
}

// inline puts value in place of v, if t uses v just once and outside ellipses, calls and escapes.
func inline(t Template, v *Var, value Template) (Template, bool) {
	if CountUses(t, v) != 1 {
		return t, false
	}
	switch t := t.(type) {
	case *Ref:
		return value, true
	case *Plug:
		inner, ok := inline(t.Inner, v, value)
		return &Plug{t.Context, inner}, ok
	case *Sequence:
		for i, element := range t.Elements {
			if inlined, ok := inline(element.Template, v, value); ok && element.Ellipses == 0 {
				result := *t
				result.Elements = slices.Clone(t.Elements)
				result.Elements[i].Template = inlined
				return &result, true
			}
		}
	}
	return t, false
}

// replacePattern rebuilds p with the outermost parts for which f is not nil replaced.
func replacePattern(p Pattern, f func(Pattern) Pattern) Pattern {
	if replaced := f(p); replaced != nil {
		return replaced
	}
	return MapChildren(p, func(child Pattern) Pattern { return replacePattern(child, f) })
}

var closureContext = term.Uninterned("context")

// IsClosureContext reports whether v is the variable that InContext gives to the context.
func IsClosureContext(v *Var) bool { return v.Name == closureContext }

// InContext returns the relation that applies r's rules in the hole of any context, a pattern of
// lang. It is context-closure, and with a *Cross compatible-closure.
func (r *Relation) InContext(lang *Language, context Pattern) *Relation {
	hole := &Var{Name: closureContext, At: r.At}
	closure := &Relation{Language: lang, Shortcuts: r.Shortcuts, At: r.At}
	for _, rule := range r.Rules {
		lifted := *rule
		lifted.Written, lifted.Language = rule.Origin(), lang
		lifted.Left = &InHole{&Name{hole, context}, rule.Left}
		lifted.Right = &Plug{&Ref{Var: hole, At: rule.At}, rule.Right}
		closure.Rules = append(closure.Rules, &lifted)
	}
	return closure
}
