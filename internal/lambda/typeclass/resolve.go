package typeclass

// One step of resolution. A clause is not copied to be used: its head is matched against the goal
// where it stands, and the first occurrence of a variable just names the part of the goal that it
// meets. Only what is left over is instantiated, compiled and unified. So a first-order step costs
// the size of the clause, whatever the size of the goal.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/unify"
	"github.com/reduct-lang/reduct/internal/limit"
)

// resolve reports whether the head of a clause unifies with a goal, which then uses that clause.
func (s *search) resolve(g *goal, c *clause) bool {
	g.clause, g.values, s.equations = c, s.proofs.Args(c.variables), s.equations[:0]
	if !s.match(g, c.head, g.claim, 0) {
		return false
	}
	premises := c.premises
	for i, value := range g.values {
		if len(premises) > 0 && premises[0].variable == i {
			p := premises[0]
			if premises = premises[1:]; g.isPrivate(p) {
				continue
			}
		}
		if value == nil {
			g.values[i] = s.store.Fresh(g.context.size)
		}
	}
	for i, e := range s.equations {
		s.equations[i].Left = s.compile(g, e.Left)
	}
	for _, e := range s.equations {
		if !s.store.Unify(e.Left, e.Right) {
			return false
		}
	}
	return (g.proof == nil || s.store.Unify(g.proof, s.apply(g, g.values))) && s.store.Progress()
}

// isPrivate reports whether no type can mention the proof of a premise. Such a proof needs no
// unknown: it is put together when the premise is solved.
func (g *goal) isPrivate(p premise) bool { return g.proof == nil && !p.shared }

// apply returns the instance or hypothesis that a goal uses, applied to values.
func (s *search) apply(g *goal, values []*lambda.Term) *lambda.Term {
	return s.proofs.Apply(lambda.Shift(g.clause.proof, g.context.size-g.clause.context), values...)
}

// match compares a part of a clause's head with a meta term, and notes what it cannot decide.
func (s *search) match(g *goal, part, t *lambda.Term, depth limit.Depth) bool {
	if part.Kind == lambda.Var && int(part.Index) < len(g.values) {
		if value := &g.values[len(g.values)-1-int(part.Index)]; *value == nil {
			*value = s.store.Look(t)
			return true
		}
	}
	if head, parts := part.Spine(); head.Kind == lambda.Const && !depth.Full() {
		if t = s.store.Look(t); !unify.Flexible(t) {
			other, args := t.Spine()
			return lambda.SameAtom(head, other) &&
				slices.EqualFunc(parts, args, func(part, arg *lambda.Term) bool { return s.match(g, part, arg, depth+1) })
		}
	}
	s.equations = append(s.equations, unify.Equation{Left: part, Right: t})
	return true
}

// compile returns the meta term for a part of the head of a goal's clause.
func (s *search) compile(g *goal, part *lambda.Term) *lambda.Term {
	if t := s.firstOrder(g, part, len(g.values), 0); t != nil {
		return t
	}
	return s.store.Compile(g.instantiate(part, len(g.values)))
}

// instantiate returns the object term for a part of the clause that is under its first n variables.
func (g *goal) instantiate(part *lambda.Term, n int) *lambda.Term {
	return lambda.Substitute(part, func(index, binders int) *lambda.Term { return lambda.Shift(g.variable(index, n), binders) })
}

func (g *goal) variable(index, n int) *lambda.Term {
	if index < n {
		return g.values[n-1-index]
	}
	return lambda.NewVar(index - n + g.context.size - g.clause.context)
}

// firstOrder instantiates a part made of constants and unapplied variables, which gives a meta
// term at once. For any other part it returns nil.
func (s *search) firstOrder(g *goal, part *lambda.Term, n int, depth limit.Depth) *lambda.Term {
	switch {
	case part.Kind == lambda.Var:
		return g.variable(int(part.Index), n)
	case part.Loose() == 0 && !part.Has(lambda.Unknown):
		return part
	case part.Kind != lambda.App || part.Head.Kind != lambda.Const || depth.Full():
		return nil
	}
	args := s.claims.Args(len(part.Args))
	for i, arg := range part.Args {
		if args[i] = s.firstOrder(g, arg, n, depth+1); args[i] == nil {
			return nil
		}
	}
	return s.claims.Apply(part.Head, args...)
}
