package search

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

func (s *state) implies(sorts []*sort, wanted *sort) bool {
	return slices.ContainsFunc(sorts, func(known *sort) bool { return s.within(known, wanted) })
}

// fits tests whether a term is in a sort, and binds nothing.
func (s *state) fits(t term.Value, wanted *sort) truth {
	if wanted.isAny() {
		return yes
	}
	switch t := deref(t).(type) {
	case *Var:
		if s.implies(t.sorts, wanted) {
			return yes
		}
		if slices.ContainsFunc(t.sorts, func(known *sort) bool { return !s.overlap(known, wanted) }) {
			return no
		}
		s.blockers = append(s.blockers, t)
		return maybe
	case *cell:
		if s.implies(t.sorts, wanted) {
			return yes
		}
		best := truthOf(wanted.anything)
		for _, alternative := range wanted.pairs {
			if best == yes {
				break
			}
			best = max(best, s.fitsPair(t, alternative))
		}
		if best == no || !wanted.inexact {
			return best
		}
		if v := unknownIn(t); v != nil {
			s.blockers = append(s.blockers, v)
			return maybe
		}
		return truthOf(s.has(wanted, resolve(t)))
	default:
		return truthOf(s.has(wanted, t))
	}
}

func (s *state) fitsPair(c *cell, alternative sortPair) truth {
	if first := s.fits(c.car, alternative.car); first != no {
		return min(first, s.fits(c.cdr, alternative.cdr))
	}
	return no
}

// constrain requires a term to be in a sort.
func (s *state) constrain(t term.Value, wanted *sort) bool {
	if wanted.isAny() {
		return true
	}
	switch t := deref(t).(type) {
	case *Var:
		if wanted.literal != nil {
			return s.bind(t, wanted.literal)
		}
		if verdict := s.fits(t, wanted); verdict != maybe {
			return verdict == yes
		}
		sorts := wanted.alone
		for _, known := range t.sorts {
			if !s.within(wanted, known) {
				sorts = append(slices.Clip(sorts), known)
			}
		}
		s.save(t)
		t.sorts = sorts
		return true
	case *cell:
		if s.implies(t.sorts, wanted) {
			return true
		}
		s.trail = append(s.trail, change{cell: t, old: knowledge{sorts: t.sorts}})
		if t.sorts == nil {
			t.sorts = wanted.alone
		} else {
			t.sorts = append(slices.Clip(t.sorts), wanted)
		}
		if wanted.inexact {
			s.woken = append(s.woken, &exactness{t, wanted})
		}
		return wanted.anything || s.narrow(t, wanted)
	default:
		return s.has(wanted, t)
	}
}

// narrow passes a sort on to the parts of a pair if only one alternative is left, or else waits.
func (s *state) narrow(c *cell, wanted *sort) bool {
	var last sortPair
	viable := 0
	s.blockers = s.blockers[:0]
	if len(wanted.pairs) == 1 {
		last, viable = wanted.pairs[0], 1
	} else {
		for _, alternative := range wanted.pairs {
			switch s.fitsPair(c, alternative) {
			case yes:
				return true
			case maybe:
				last, viable = alternative, viable+1
			}
		}
	}
	if viable > 1 {
		s.wait(&membership{c, wanted}, s.blockers...)
	}
	return viable > 1 || viable == 1 && s.constrain(c.car, last.car) && s.constrain(c.cdr, last.cdr)
}

// A membership is a pair that several alternatives of its sort may yet fit.
type membership struct {
	cell *cell
	sort *sort
}

func (m *membership) run(s *state) (*branch, bool) { return nil, s.narrow(m.cell, m.sort) }

func (m *membership) condition() Condition {
	return Condition{Term: resolve(m.cell), Pattern: m.sort.Pattern}
}

func (m *membership) force(s *state) *branch {
	b := &branch{Choice: Choice{Kind: Production}, take: func(i int) bool {
		return s.constrain(m.cell.car, m.sort.pairs[i].car) && s.constrain(m.cell.cdr, m.sort.pairs[i].cdr)
	}}
	for i, alternative := range m.sort.pairs {
		if s.fitsPair(m.cell, alternative) != no {
			b.offer(i, 0, nil)
		}
	}
	return b
}

// An exactness checks what the structure of a sort does not say, once the term is known.
type exactness membership

func (e *exactness) run(s *state) (*branch, bool) {
	if v := unknownIn(e.cell); v != nil {
		return s.wait(e, v)
	}
	return nil, s.has(e.sort, resolve(e.cell))
}

func (e *exactness) condition() Condition { return (*membership)(e).condition() }

// refute settles a goal that needs a test to come out as no.
func (s *state) refute(g goal, test func() truth) (*branch, bool) {
	s.blockers = s.blockers[:0]
	if verdict := test(); verdict != maybe {
		return nil, verdict == no
	}
	return s.wait(g, s.blockers...)
}

// A difference says that two terms differ.
type difference struct {
	a, b term.Value
	lang *model.Language
}

func (d *difference) run(s *state) (*branch, bool) {
	return s.refute(d, func() truth { return s.same(d.a, d.b, d.lang) })
}

func (d *difference) condition() Condition {
	return Condition{Term: resolve(d.a), Other: resolve(d.b), Negated: true}
}

// A group holds the terms that one x_!_1 has matched.
type group struct{ members []term.Value }

func (s *state) join(g *group, t term.Value, lang *model.Language) {
	for _, member := range g.members {
		s.woken = append(s.woken, &difference{member, t, lang})
	}
	g.members, s.trail = append(g.members, t), append(s.trail, change{group: g})
}

// An exclusion says that arguments do not match the pattern of a plain clause.
type exclusion struct {
	args   term.Value
	clause *rule
}

func (e *exclusion) run(s *state) (*branch, bool) {
	return s.refute(e, func() truth { return s.matches(e.clause.inputs, e.args, e.clause.newFrame(nil)) })
}

func (e *exclusion) condition() Condition {
	return Condition{Term: resolve(e.args), Pattern: e.clause.written.(*model.Clause).Args, Negated: true}
}

// A confirmation has the engine check a call once its arguments are known. It stands in for the
// exclusion of clauses that are not plain, and for a contract's conditions.
type confirmation struct {
	function     *model.Metafunction
	args, result term.Value
}

func (c *confirmation) run(s *state) (*branch, bool) {
	if v := unknownIn(c.args); v != nil {
		return s.wait(c, v)
	}
	var result term.Value
	err := s.runner.Try(func() { result = s.runner.Engine.Call(c.function, resolve(c.args)) })
	return nil, err == nil && s.unify(c.result, result, c.function.Language)
}

func (c *confirmation) condition() Condition {
	return Condition{Term: term.Cons(term.Intern(c.function.Name), resolve(c.args)), Other: resolve(c.result)}
}
