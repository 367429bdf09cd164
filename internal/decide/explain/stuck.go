package explain

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A term splits in many ways, and most of them put the hole at a value. Evaluation stands at the
// deepest split that does not. Nothing marks a non-terminal as the values, so they are taken to be
// those that the rules or their contexts mention and that provably contain no redex.

// A split rule is one whose left side is a context around a redex.
type splitRule struct {
	decide.Set
	title          string
	context, redex model.Pattern // context is plain, and nil if the rule has none
}

// Stuck explains why no rule of r applies to t.
func (e *Explainer) Stuck(r *model.Relation, t term.Value) *Explanation {
	var rules []splitRule
	for i, set := range decide.RuleSets(r) {
		context, redex := splitPattern(set.Pattern)
		rules = append(rules, splitRule{set, title("rule", r.Rules[i].Name, i), context, redex})
	}
	x := &Explanation{Headline: "no rule applies to " + show(t)}
	reached := e.reached(rules, t)
	stand, value := e.standing(rules, reached)
	switch {
	case value != nil:
		x.Finished = true
		x.Cause = Step{Text: fmt.Sprintf("%s matches %s, which no rule reduces", show(stand.focus), value.Name)}
	case stand != nil && depthOfHole(stand.context) > 0:
		x.Cause = Step{Text: "evaluation stands at " + show(stand.focus), Details: []string{"in " + show(stand.context)}}
	default:
		x.Cause = Step{Text: "evaluation stands at the whole term"}
	}
	x.Steps = []Step{x.Cause}
	where := x.Cause
	attempts := make([]*attempt, len(rules))
	for i, rule := range rules {
		switch {
		case e.Has(rule.Before(0), t):
			attempts[i] = e.attempt(rule.Set, rule.title, t)
		case value != nil:
		case stand == nil:
			attempts[i] = e.attempt(rule.Set, rule.title, t)
		case rule.context == nil:
			if attempts[i] = e.attempt(rule.Set, rule.title, t); depthOfHole(stand.context) > 0 {
				attempts[i].score = 0 // what matches of the whole term says little about the hole
			}
		case !e.matches(rule.Language, e.plain(rule.redex), stand.focus) ||
			slices.ContainsFunc(reached[i], func(p place) bool { return term.Equal(p.focus, stand.focus) }):
			attempts[i] = missedPattern(rule.Set, rule.title, e.missRedex(rule, stand.focus, t))
		default:
			text := fmt.Sprintf("%s takes %s, but its context %s does not reach it", rule.title, show(stand.focus), showPattern(rule.context))
			attempts[i] = &attempt{steps: []Step{{At: rule.At, Text: text}}, score: weight(rule.redex)}
		}
	}
	if withNearest(x, attempts); len(x.Steps) > 1 {
		nearest := x.Cause
		x.Cause = Step{At: nearest.At, Text: where.Text + ", and " + nearest.Text, Details: nearest.Details}
	} else if value == nil {
		x.Cause.Text += ", and no rule is about terms like it"
		x.Steps[0] = x.Cause
	}
	return x
}

// missRedex says why a rule does not take the focus; if it has the right shape, the fault is in
// a name or a condition, which may reach into the context.
func (e *Explainer) missRedex(rule splitRule, focus, whole term.Value) *miss {
	if e.matches(rule.Language, e.plain(rule.redex), focus) {
		return e.missWhole(rule.Language, rule.Pattern, whole)
	}
	return e.miss(rule.Language, e.plain(rule.redex), focus)
}

// splitPattern reads p as a context around the inside of its first in-hole.
func splitPattern(p model.Pattern) (context, redex model.Pattern) {
	switch p := p.(type) {
	case *model.InHole:
		return model.Skeleton(p.Context), p.Inner
	case *model.Name, *model.SideCondition:
		return splitPattern(model.Children(p)[0])
	case *model.List:
		for i, item := range p.Items {
			if inner, redex := splitPattern(item.Pattern); inner != nil && item.Ellipsis == nil {
				around := model.Skeleton(p).(*model.List)
				for j, other := range around.Items {
					around.Items[j].Pattern = &model.HideHole{Pattern: other.Pattern}
				}
				around.Items[i].Pattern = inner
				return around, redex
			}
		}
	}
	return nil, p
}

// reached returns the places that each rule's context reaches.
func (e *Explainer) reached(rules []splitRule, t term.Value) [][]place {
	type key struct {
		lang    *model.Language
		context string
	}
	known := map[key][]place{}
	reached := make([][]place, len(rules))
	for i, rule := range rules {
		if rule.context == nil {
			continue
		}
		k := key{rule.Language, term.Write(model.PatternDatum(rule.context))}
		if _, ok := known[k]; !ok {
			known[k] = e.places(rule.Language, rule.context, t)
		}
		reached[i] = known[k]
	}
	return reached
}

// standing returns the place where evaluation stands, or nil if no context reaches any.
// If every place holds a value, it returns the outermost and its non-terminal.
func (e *Explainer) standing(rules []splitRule, reached [][]place) (*place, *model.Nonterm) {
	var places []place
	for i, some := range reached {
		if i == 0 || len(some) == 0 || len(reached[i-1]) == 0 || &some[0] != &reached[i-1][0] {
			places = append(places, some...)
		}
	}
	if len(places) == 0 {
		return nil, nil
	}
	depths := map[term.Value]int{}
	for _, p := range places {
		depths[p.context] = depthOfHole(p.context)
	}
	slices.SortStableFunc(places, func(a, b place) int { return depths[b.context] - depths[a.context] })
	lang := rules[0].Language
	values := e.values(lang, rules)
	var value *model.Nonterm
	for i, p := range places {
		found := slices.IndexFunc(values, func(v *model.Nonterm) bool { return e.matches(lang, v, p.focus) })
		if _, isList := p.focus.(*term.Pair); found < 0 && isList {
			return &places[i], nil
		}
		if value = nil; found >= 0 { // otherwise a constant that has no non-terminal, such as a number
			value = values[found]
		}
	}
	return &places[len(places)-1], value
}

// values returns the non-terminals that the rules and contexts mention, and that hold no redex.
func (e *Explainer) values(lang *model.Language, rules []splitRule) []*model.Nonterm {
	var mentioned []*model.Nonterm
	var mention func(p model.Pattern, enter bool)
	entered := map[*term.Symbol]bool{}
	mention = func(p model.Pattern, enter bool) {
		for sub := range model.Subpatterns(p) {
			nt, ok := sub.(*model.Nonterm)
			if !ok || lang.Lookup(nt.Name) == nil {
				continue
			}
			if !slices.ContainsFunc(mentioned, func(other *model.Nonterm) bool { return other.Name == nt.Name }) {
				mentioned = append(mentioned, nt)
			}
			if enter && !entered[nt.Name] && e.IsContext(lang, nt) {
				entered[nt.Name] = true
				for _, production := range lang.Productions(nt) {
					mention(production.Pattern, true)
				}
			}
		}
	}
	for _, rule := range rules {
		if rule.context != nil {
			mention(rule.context, true)
		}
	}
	for _, rule := range rules {
		mention(rule.redex, false)
	}
	return slices.DeleteFunc(mentioned, func(nt *model.Nonterm) bool {
		return e.IsContext(lang, nt) || slices.ContainsFunc(rules, func(rule splitRule) bool {
			both := []decide.Set{{Language: lang, Pattern: nt}, {Language: rule.Language, Pattern: e.plain(rule.redex)}}
			return e.Empty(both, nil).Status != decide.Proved
		})
	})
}

// depthOfHole counts the lists around the hole of a context. It is -1 if there is no hole.
func depthOfHole(context term.Value) int {
	type entry struct {
		term  term.Value
		depth int
	}
	for stack := []entry{{context, 0}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if _, ok := top.term.(term.Hole); ok {
			return top.depth
		}
		for element := range term.Elements(top.term) {
			stack = append(stack, entry{element, top.depth + 1})
		}
	}
	return -1
}
