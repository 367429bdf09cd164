package unify

import (
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
)

// maxFuel bounds the nodes that beta reduction may build for one normal form. That is
// about a second and a few hundred megabytes.
const maxFuel = 4 << 20

// A reading says which unknowns a normal form replaces by what is known of them.
type reading uint8

const (
	hintsOnly   reading = iota // those in maybe-beta subterms, which may then need no link
	allUnknowns                // all, through values and eta links
)

// ReadBack returns the beta-eta-normal object term that t now stands for.
func (s *Store) ReadBack(t *lambda.Term) *lambda.Term {
	s.fuel = s.tank
	return s.normal(t, allUnknowns, 0)
}

// normal reduces in normal order, so it finds a normal form if there is one.
func (s *Store) normal(t *lambda.Term, r reading, depth limit.Depth) *lambda.Term {
	if depth.Full() {
		return limit.OnNewStack(func() *lambda.Term { return s.normal(t, r, 0) })
	}
	for t.Has(lambda.Lam) || t.Has(lambda.Unknown) {
		s.poll()
		head, args := t.Spine()
		if head.Kind == lambda.Lam && len(args) > 0 {
			s.spend(len(args))
			t = lambda.Apply(s.beta(head.Body(), args[0]), args[1:]...)
			continue
		}
		if head.Kind == lambda.Unknown && maybeBeta(t) {
			r = allUnknowns
		}
		if head.Kind == lambda.Unknown && r == allUnknowns {
			if body := s.known(head.Index, depth); body != nil {
				arity := int(s.cells[head.Index].arity)
				if len(args) == arity && distinctVariables(args) == arity {
					return s.instance(body, args)
				}
				t = lambda.Apply(abstract(arity, body), args...)
				continue
			}
		}
		t = mapParts(t, func(part *lambda.Term, _ int) *lambda.Term { return s.normal(part, r, depth+1) })
		if t.Kind == lambda.Lam {
			if f := s.written().contract(t); f != nil {
				return f
			}
		}
		break
	}
	return t
}

// known returns the normal body that an unknown has from its value or its eta link, or nil.
func (s *Store) known(unknown int32, depth limit.Depth) *lambda.Term {
	c := &s.cells[unknown]
	body := c.value
	if body == nil {
		body = c.eta
	}
	if body == nil {
		return nil
	}
	if c.normalAt != s.version {
		c.normal, c.normalAt = s.normal(body, allUnknowns, depth+1), s.version
	}
	return c.normal
}

func abstract(n int, body *lambda.Term) *lambda.Term {
	for range n {
		body = lambda.NewBinder(lambda.Lam, "", nil, body)
	}
	return body
}

// beta is lambda.Instantiate, at a price in fuel.
func (s *Store) beta(body, arg *lambda.Term) *lambda.Term {
	return lambda.Replace(body, func(sub *lambda.Term, binders int) *lambda.Term {
		switch s.spend(1); {
		case sub.Loose() <= binders:
			return sub
		case sub.Kind != lambda.Var:
			return nil
		case int(sub.Index) > binders:
			return s.variable(int(sub.Index) - 1)
		}
		if s.spend(len(arg.Args)); binders == 0 { // its arguments are copied if it is applied
			return arg
		}
		return s.rename(arg, func(index int) int { s.spend(1); return index + binders })
	})
}

func (s *Store) spend(fuel int) {
	if s.fuel -= fuel; s.fuel < 0 {
		panic(ErrDiverges)
	}
}
