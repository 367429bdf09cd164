package search

import (
	"strconv"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// During a search a term is a *Var, a *cell, or an ordinary value. An ordinary pair has no unknown
// below it, so the engine can take it as it is, with the facts that it has cached.

// A Var is an unknown.
type Var struct {
	id int
	knowledge
}

type knowledge struct {
	value   term.Value // nil while it is unknown
	sorts   []*sort
	waiters []*waiter
}

func (v *Var) String() string { return "_" + strconv.Itoa(v.id) }

// A Sort is the set of terms that match a pattern, which binds no name.
type Sort struct {
	Language *model.Language
	Pattern  model.Pattern
}

// Sorts returns the sets that v must be in.
func (v *Var) Sorts() []Sort {
	sorts := make([]Sort, len(v.sorts))
	for i, s := range v.sorts {
		sorts[i] = s.Sort
	}
	return sorts
}

// A cell is a pair that may have unknowns below it.
type cell struct {
	car, cdr term.Value
	sorts    []*sort // that it has been constrained to
}

// A change is an entry of the trail: how to restore one of a variable, a cell, a waiter and a group.
type change struct {
	v      *Var
	cell   *cell
	waiter *waiter
	group  *group
	old    knowledge
}

type mark struct{ trail, waiters, proofs int }

func (s *state) mark() mark { return mark{len(s.trail), len(s.waiters), len(s.proofs)} }

func (s *state) undo(m mark) {
	for i := len(s.trail) - 1; i >= m.trail; i-- {
		switch c := &s.trail[i]; {
		case c.v != nil:
			c.v.knowledge = c.old
		case c.cell != nil:
			c.cell.sorts = c.old.sorts
		case c.waiter != nil:
			c.waiter.woken = false
		default:
			c.group.members = c.group.members[:len(c.group.members)-1]
		}
	}
	s.trail, s.waiters, s.proofs = s.trail[:m.trail], s.waiters[:m.waiters], s.proofs[:m.proofs]
	s.woken, s.emitted, s.lazy = s.woken[:0], s.emitted[:0], false
}

func (s *state) save(v *Var) { s.trail = append(s.trail, change{v: v, old: v.knowledge}) }

func (s *state) dismiss(w *waiter) {
	w.woken, s.trail = true, append(s.trail, change{waiter: w})
}

func (s *state) newVar() *Var {
	s.vars++
	return &Var{id: s.vars}
}

func deref(t term.Value) term.Value {
	for {
		v, ok := t.(*Var)
		if !ok || v.value == nil {
			return t
		}
		t = v.value
	}
}

func isOpen(t term.Value) bool {
	switch t.(type) {
	case *Var, *cell:
		return true
	}
	return false
}

func cons(car, cdr term.Value) term.Value {
	if car, cdr = deref(car), deref(cdr); isOpen(car) || isOpen(cdr) {
		return &cell{car: car, cdr: cdr}
	}
	return term.Cons(car, cdr)
}

// parts takes a pair of either kind apart.
func parts(t term.Value) (car, cdr term.Value, ok bool) {
	switch t := t.(type) {
	case *cell:
		return t.car, t.cdr, true
	case *term.Pair:
		return t.Car, t.Cdr, true
	}
	return nil, nil, false
}

// open returns t with a new unknown for each Unknown.
func (s *state) open(t term.Value) term.Value {
	switch t := t.(type) {
	case Unknown:
		return s.newVar()
	case *term.Pair:
		if car, cdr := s.open(t.Car), s.open(t.Cdr); isOpen(car) || isOpen(cdr) {
			return &cell{car: car, cdr: cdr}
		}
	}
	return t
}

// resolve returns t as an ordinary value, with what is still unknown as *Var.
func resolve(t term.Value) term.Value {
	var list term.Builder
	for t = deref(t); ; {
		c, ok := t.(*cell)
		if !ok {
			return list.Onto(t)
		}
		list.Add(resolve(c.car))
		t = deref(c.cdr)
	}
}

// unknownIn returns the first unknown in t, or nil.
func unknownIn(t term.Value) *Var {
	for {
		switch u := deref(t).(type) {
		case *Var:
			return u
		case *cell:
			if v := unknownIn(u.car); v != nil {
				return v
			}
			t = u.cdr
		default:
			return nil
		}
	}
}

const visitsPerStep = 32

// occurs counts towards the bound on steps, since terms that share parts can double in one.
func (s *state) occurs(v *Var, t term.Value) bool {
	for {
		if s.visits++; s.visits%visitsPerStep == 0 {
			s.outcome.Steps++
			s.guard.Poll("the search for a derivation", source.Span{})
		}
		c, ok := deref(t).(*cell)
		if !ok {
			return deref(t) == term.Value(v)
		}
		if s.occurs(v, c.car) {
			return true
		}
		t = c.cdr
	}
}

func (s *state) bind(v *Var, t term.Value) bool {
	if s.occurs(v, t) {
		return false
	}
	s.save(v)
	v.value = t
	for _, sort := range v.sorts {
		if !s.constrain(t, sort) {
			return false
		}
	}
	for _, w := range v.waiters {
		if !w.woken {
			s.dismiss(w)
			s.woken = append(s.woken, w.goal)
		}
	}
	return true
}

func (s *state) unify(a, b term.Value, lang *model.Language) bool {
	for {
		if a, b = deref(a), deref(b); a == b {
			return true
		}
		u, _ := a.(*Var)
		v, _ := b.(*Var)
		switch {
		case u != nil && (v == nil || u.id > v.id):
			return s.bind(u, b)
		case v != nil:
			return s.bind(v, a)
		case !isOpen(a) && !isOpen(b):
			return s.equal(a, b, lang)
		}
		car1, cdr1, ok1 := parts(a)
		car2, cdr2, ok2 := parts(b)
		if !ok1 || !ok2 || !s.unify(car1, car2, lang) {
			return false
		}
		a, b = cdr1, cdr2
	}
}

func (s *state) equal(a, b term.Value, lang *model.Language) bool {
	return term.Equal(a, b) || len(lang.BindingForms) > 0 && s.runner.Engine.AlphaEqual(lang, a, b)
}

// A truth is the result of a test that unknowns may leave undecided. A conjunction is the minimum.
type truth uint8

const (
	no truth = iota
	maybe
	yes
)

func truthOf(b bool) truth {
	if b {
		return yes
	}
	return no
}

// same tests whether two terms are equal, and binds nothing.
func (s *state) same(a, b term.Value, lang *model.Language) truth {
	if a, b = deref(a), deref(b); a == b {
		return yes
	}
	if _, ok := b.(*Var); ok {
		a, b = b, a
	}
	if v, ok := a.(*Var); ok {
		for _, sort := range v.sorts {
			if s.fits(b, sort) == no {
				return no
			}
		}
		if other, ok := b.(*Var); ok {
			s.blockers = append(s.blockers, other)
		}
		s.blockers = append(s.blockers, v)
		return maybe
	}
	if unknownIn(a) == nil && unknownIn(b) == nil {
		return truthOf(s.equal(resolve(a), resolve(b), lang))
	}
	car1, cdr1, ok1 := parts(a)
	car2, cdr2, ok2 := parts(b)
	if !ok1 || !ok2 {
		return no
	}
	if first := s.same(car1, car2, lang); first != no {
		return min(first, s.same(cdr1, cdr2, lang))
	}
	return no
}
