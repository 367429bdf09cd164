package decide

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/decide/regular"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// Subset decides whether every term of sub is in super.
func (s *Solver) Subset(sub, super Set) Verdict { return s.Find([]Set{sub}, []Set{super}, nil) }

// Disjoint decides whether no term is in both a and b.
func (s *Solver) Disjoint(a, b Set) Verdict { return s.Find([]Set{a, b}, nil, nil) }

// UniqueDecomposition decides whether each of the terms splits in at most one way into a context
// and a redex, which are patterns of the same language.
func (s *Solver) UniqueDecomposition(terms Set, context, redex model.Pattern) Verdict {
	hole := &model.Var{Name: term.Intern("context")}
	split := terms
	split.Pattern = &model.InHole{Context: &model.Name{Var: hole, Pattern: context}, Inner: redex}

	// Only the hole is marked: it does not matter in how many ways each side matches.
	g, r := s.grammar(terms.Language), reading{at: terms.At}
	places := g.context(context, g.Marked(g.term(redex, r)), r)
	if what := ConstraintIn(split.Pattern); what != "" {
		places = g.Guarded(&regular.Guard{What: what, At: terms.At}, places)
	}
	return s.unambiguous([]Set{terms}, places, func(t term.Value) bool {
		ways := s.Bindings(split, t)
		return slices.ContainsFunc(ways, func(way Bindings) bool {
			return !s.Engine.AlphaEqual(terms.Language, way[hole], ways[0][hole])
		})
	})
}

// Deterministic decides whether at most one rule applies to each of the terms, in at most one way.
func (s *Solver) Deterministic(r *model.Relation, terms Set) Verdict {
	rules := RuleSets(r)
	var ways []*regular.Node
	for _, rule := range rules {
		n := s.node(rule, true)
		if !marksAlways(rule.Pattern) {
			n = s.space.Marked(n)
		}
		ways = append(ways, n)
		if fork := s.forkingPremise(rule); fork != nil {
			what, at := DescribePremise(fork)
			ways = append(ways, s.space.Guarded(&regular.Guard{What: what, At: at}, s.space.Marked(n)))
		}
	}
	within := []Set{terms}
	if r.Domain != nil {
		within = append(within, Set{Language: r.Language, Pattern: r.Domain, At: r.At})
	}
	return s.unambiguous(within, s.space.Union(ways...), func(t term.Value) bool {
		count := 0
		for _, rule := range rules {
			count += len(s.Bindings(rule, t))
		}
		return count > 1
	})
}

// marksAlways reports whether every match of p chooses a hole. Its mark then tells the rule from
// the others, and a mark at the root would only keep their contexts from being merged.
func marksAlways(p model.Pattern) bool {
	switch p := p.(type) {
	case *model.InHole:
		return true
	case *model.Name:
		return marksAlways(p.Pattern)
	case *model.List:
		return slices.ContainsFunc(p.Items, func(item model.Item) bool { return item.Ellipsis == nil && marksAlways(item.Pattern) })
	}
	return false
}

// forkingPremise returns a premise of the rule that may hold in several ways, or nil.
func (s *Solver) forkingPremise(rule Set) model.Premise {
	for i, premise := range rule.Premises {
		switch p, _ := Unwrap(premise); p := p.(type) {
		case *model.Holds:
			if len(model.Vars(p.Outputs)) > 0 {
				return p
			}
		case *model.Where:
			matches := s.node(Set{Language: rule.Language, Pattern: p.Pattern}, true)
			if s.unambiguous([]Set{s.Shape(rule.Before(i), p.Template).Set}, matches, nil).Status != Proved {
				return p
			}
		}
	}
	return nil
}

// unambiguous decides whether no term of all the sets is in n with two different sets of marks.
func (s *Solver) unambiguous(within []Set, n *regular.Node, confirm func(term.Value) bool) Verdict {
	q := s.query(within, nil)
	q.Within = s.space.Both(q.Within, s.space.Ambiguous(n))
	if confirm == nil {
		return s.settle(q, nil)
	}
	return s.settle(q, func(t term.Value) bool {
		return !slices.ContainsFunc(within, func(set Set) bool { return !s.Has(set, t) }) && confirm(t)
	})
}

// Progress decides whether a rule applies to each of the terms, except for the final ones.
// None applies outside the relation's domain.
func (s *Solver) Progress(r *model.Relation, terms Set, final []Set) Verdict {
	stuck := s.Find([]Set{terms}, slices.Concat(final, RuleSets(r)), nil)
	if r.Domain == nil {
		return stuck
	}
	domain := Set{Language: r.Language, Pattern: r.Domain, At: r.At}
	refused := s.Find([]Set{terms}, append(slices.Clip(final), domain), nil)
	switch {
	case refused.Status == Proved,
		stuck.Status == Refuted && (refused.Status != Refuted || regular.Size(stuck.Witness) <= regular.Size(refused.Witness)):
		return stuck
	}
	return refused
}

// RuleSets returns the terms that each rule of r applies to.
func RuleSets(r *model.Relation) []Set {
	sets := make([]Set, len(r.Rules))
	for i, rule := range r.Rules {
		sets[i] = Set{rule.Language, rule.Left, rule.Premises, rule.At}
	}
	return sets
}
