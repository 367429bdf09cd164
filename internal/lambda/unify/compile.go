package unify

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
)

// Compile returns the meta term for an object term, and adds its links. A meta term may serve as
// an object term, or as a part of one.
func (s *Store) Compile(t *lambda.Term) *lambda.Term {
	s.fuel = s.tank
	return s.compile(s.normal(t, hintsOnly, 0), 0)
}

// compile takes a normal term.
func (s *Store) compile(t *lambda.Term, depth limit.Depth) *lambda.Term {
	if !t.Has(lambda.Unknown) {
		return t
	}
	if s.poll(); depth.Full() {
		return limit.OnNewStack(func() *lambda.Term { return s.compile(t, 0) })
	}
	if head, args := t.Spine(); head.Kind == lambda.Unknown {
		k := distinctVariables(args)
		unknown := s.at(head.Index, k)
		if k == len(args) {
			return s.occurrence(unknown, args)
		}
		args = slices.Clone(args)
		for i := k; i < len(args); i++ {
			args[i] = s.compile(args[i], depth+1)
		}
		return s.setAside(&s.betas, s.occurrence(unknown, args))
	}
	compiled := mapParts(t, func(part *lambda.Term, _ int) *lambda.Term { return s.compile(part, depth+1) })
	if t.Kind == lambda.Lam && s.written().maybeEta(t) {
		return s.setAside(&s.etas, compiled)
	}
	return compiled
}

// setAside returns a fresh unknown over the free variables of t, and links it to t.
func (s *Store) setAside(links *[]link, t *lambda.Term) *lambda.Term {
	var scope []*lambda.Term
	for index, free := range slices.Backward(s.written().free(t)) {
		if free {
			scope = append(scope, s.variable(index))
		}
	}
	left := s.freshOver(scope)
	*links = append(*links, link{left: left, right: t})
	return left
}

// at returns the cell of an unknown's chain that has an arity, and extends the chain if need be.
func (s *Store) at(unknown int32, arity int) int32 {
	for {
		c, next := s.cells[unknown], int32(len(s.cells))
		switch n := int(c.arity); {
		case n == arity:
			return unknown
		case n < arity && c.higher == none:
			s.Fresh(n + 1)
			s.chain(unknown, next)
		case n > arity && c.lower == none:
			s.Fresh(n - 1)
			s.chain(next, unknown)
		case n < arity:
			unknown = c.higher
		default:
			unknown = c.lower
		}
	}
}

func (s *Store) chain(lower, higher int32) {
	s.edit(lower, higherField).higher = higher
	s.edit(higher, lowerField).lower = lower
	n := int(s.cells[lower].arity)
	s.etas = append(s.etas, link{left: s.occurrence(lower, s.Variables(n)), right: abstract(1, s.occurrence(higher, s.Variables(n+1)))})
}
