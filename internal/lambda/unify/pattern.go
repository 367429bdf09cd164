package unify

// Miller's pattern unification, on meta terms. An equation A[xs] = t has a most general solution:
// t itself, once each unknown in it has given up the variables that are not among xs.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
)

// Unify makes two meta terms equal up to alpha. Progress must follow before the next Compile or
// ReadBack.
func (s *Store) Unify(a, b *lambda.Term) bool { return s.unify(a, b, 0) }

func (s *Store) unify(a, b *lambda.Term, depth limit.Depth) bool {
	if s.poll(); depth.Full() {
		return limit.OnNewStack(func() bool { return s.unify(a, b, 0) })
	}
	switch a, b = s.Look(a), s.Look(b); {
	case a == b:
		return true
	case Flexible(a) && Flexible(b):
		return s.unifyUnknowns(a, b)
	case Flexible(a):
		return s.solve(a, b)
	case Flexible(b):
		return s.solve(b, a)
	case a.Kind != b.Kind || len(a.Args) != len(b.Args):
		return false
	case a.IsBinder():
		return (a.Kind == lambda.Lam || s.unify(a.Domain(), b.Domain(), depth+1)) && s.unify(a.Body(), b.Body(), depth+1)
	case a.Kind == lambda.App:
		return s.unify(a.Head, b.Head, depth+1) &&
			slices.EqualFunc(a.Args, b.Args, func(a, b *lambda.Term) bool { return s.unify(a, b, depth+1) })
	}
	return lambda.SameAtom(a, b)
}

func (s *Store) unifyUnknowns(a, b *lambda.Term) bool {
	f, xs := a.Spine()
	g, ys := b.Spine()
	if f.Index == g.Index {
		if !slices.EqualFunc(xs, ys, lambda.SameAtom) {
			s.prune(f.Index, func(i int) bool { return xs[i].Index == ys[i].Index })
		}
		return true
	}
	// Assigning the wider unknown often saves a pruning, and the younger keeps chains short.
	if len(xs) < len(ys) || len(xs) == len(ys) && f.Index < g.Index {
		a, b = b, a
	}
	return s.solve(a, b)
}

// solve assigns the unknown of A[xs] so that it equals t.
func (s *Store) solve(flexible, t *lambda.Term) bool {
	head, scope := flexible.Spine()
	if s.walks++; s.anyUnknown(t, func(unknown int32) bool { return unknown == head.Index }, 0) {
		return false
	}
	body := s.restrict(t, scope)
	if body != nil {
		s.assign(head.Index, body)
	}
	return body != nil
}

// prune makes an unknown depend only on the arguments whose positions are kept.
func (s *Store) prune(unknown int32, keep func(position int) bool) {
	var kept []*lambda.Term
	for i, x := range s.Variables(int(s.cells[unknown].arity)) {
		if keep(i) {
			kept = append(kept, x)
		}
	}
	s.assign(unknown, s.freshOver(kept))
}

// restrict returns t as a body whose parameters are a scope. It prunes other variables from the
// unknowns of t, and returns nil if one occurs rigidly.
func (s *Store) restrict(t *lambda.Term, scope []*lambda.Term) *lambda.Term {
	if t.Loose() == 0 || t.Loose() <= len(scope) && innermost(scope) {
		return t
	}
	return s.restrictUnder(t, scope, 0, 0)
}

func (s *Store) restrictUnder(t *lambda.Term, scope []*lambda.Term, binders int, depth limit.Depth) *lambda.Term {
	if s.poll(); depth.Full() {
		return limit.OnNewStack(func() *lambda.Term { return s.restrictUnder(t, scope, binders, 0) })
	}
	escapes := func(x *lambda.Term) bool {
		return int(x.Index) >= binders && parameter(scope, int(x.Index)-binders) < 0
	}
	switch {
	case t.Loose() <= binders:
		return t
	case t.Kind == lambda.Var && escapes(t):
		return nil
	case t.Kind == lambda.Var:
		return s.variable(parameter(scope, int(t.Index)-binders) + binders)
	case Flexible(t) && slices.ContainsFunc(t.Args, escapes):
		if s.cells[t.Head.Index].value == nil {
			s.prune(t.Head.Index, func(i int) bool { return !escapes(t.Args[i]) })
		}
		return s.restrictUnder(s.Look(t), scope, binders, depth+1)
	}
	return mapParts(t, func(part *lambda.Term, under int) *lambda.Term {
		return s.restrictUnder(part, scope, binders+under, depth+1)
	})
}
