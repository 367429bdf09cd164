package pictures

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A redexFinder holds, for each rule, its left side with a name for what is in the hole. That is
// nil for a rule without in-hole.
type redexFinder map[*model.Rule]*engine.Pattern

var redexVar = &model.Var{Name: term.Uninterned("redex")}

// nameRedex names the innermost part that p puts in a hole, outside any ellipsis.
func nameRedex(p model.Pattern) (named model.Pattern, found bool) {
	switch p := p.(type) {
	case *model.InHole:
		inner, found := nameRedex(p.Inner)
		if !found {
			inner = &model.Name{Var: redexVar, Pattern: p.Inner}
		}
		return &model.InHole{Context: p.Context, Inner: inner}, true
	case *model.List:
		for i, item := range p.Items {
			if inner, found := nameRedex(item.Pattern); found && item.Ellipsis == nil {
				items := slices.Clone(p.Items)
				items[i].Pattern = inner
				return &model.List{Items: items}, true
			}
		}
	case *model.Name:
		inner, found := nameRedex(p.Pattern)
		return &model.Name{Var: p.Var, Pattern: inner}, found
	case *model.SideCondition:
		inner, found := nameRedex(p.Pattern)
		return &model.SideCondition{Pattern: inner, Test: p.Test}, found
	}
	return p, false
}

// find returns the path to the redex of a step. The rule may match in several places; the one that
// it rewrote is the deepest that holds all the change, or else the first that is gone.
func (f redexFinder) find(e *engine.Engine, from term.Value, step engine.Step) []int {
	if step.Rule == nil {
		return nil
	}
	pattern, known := f[step.Rule]
	if !known {
		if left, found := nameRedex(step.Rule.Left); found {
			pattern = e.Pattern(step.Rule.Language, left)
		}
		f[step.Rule] = pattern
	}
	if pattern == nil {
		return nil
	}
	var candidates []term.Value
	slot := slices.Index(pattern.Vars(), redexVar)
	for _, match := range pattern.All(from) {
		candidates = append(candidates, match[slot])
	}
	var search func(before, after term.Value, path []int) []int
	search = func(before, after term.Value, path []int) []int {
		olds, _ := term.Slice(before)
		news, _ := term.Slice(after)
		var changed []int
		for i := range olds {
			if len(news) != len(olds) || !term.Equal(olds[i], news[i]) {
				changed = append(changed, i)
			}
		}
		here := slices.ContainsFunc(candidates, func(c term.Value) bool { return term.Equal(c, before) })
		if !here || len(changed) == 1 {
			for _, i := range changed {
				var counterpart term.Value
				if len(news) == len(olds) {
					counterpart = news[i]
				}
				if found := search(olds[i], counterpart, append(path, i)); found != nil {
					return found
				}
			}
		}
		if here {
			return append([]int{}, path...)
		}
		return nil
	}
	return search(from, step.Term, nil)
}
