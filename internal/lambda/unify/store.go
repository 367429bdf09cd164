// Package unify solves equations between untyped lambda terms up to beta and eta, after Fissore
// and Tassi, "Higher-Order unification for free!".
//
// It has two levels. An object term is any lambda term with unknowns. A meta term is one in which
// each unknown A has a fixed number of arguments, all distinct variables, written A[x y], and no
// abstraction can vanish by eta. Meta terms need only Miller's pattern unification, which compares
// their shapes, and so they can be indexed. Compile turns an object term into a meta term: it puts
// a fresh unknown for each part whose shape may yet change, and keeps that part in a link.
//
//	g (x => f (?A x)) (?F a)    becomes    g B C    with    B =eta x => f A1[x]
//	                                                        C =beta F0 a
//
// Progress moves the links as their unknowns become known.
//
// Variables are de Bruijn indices throughout. The two sides of an equation or a link share their
// loose indices, and are equal for all values of them. A Pi is a rigid binder, to which neither
// beta nor eta applies. The domain of a Lam must be nil or a constant, and is never compared.
package unify

import (
	"errors"
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// A Policy says what becomes of an unknown applied to arguments that are not distinct variables.
type Policy uint8

// The policies.
const (
	Delay       Policy = iota // wait for a later equation
	Strict                    // fail once it must equal something
	Approximate               // match the last arguments, as if terms were first-order
)

// ErrDiverges reports that beta reduction was given up. The methods of a Store panic with it.
var ErrDiverges = errors.New("beta reduction did not end within its bound; a term may have no normal form")

// Catch, when deferred, turns a panic with ErrDiverges into an error.
func Catch(err *error) {
	if p := recover(); p == ErrDiverges {
		*err = ErrDiverges
	} else if p != nil {
		panic(p)
	}
}

// A Store holds unknowns, their values and the links between them. After a failure its state
// means nothing until Undo.
type Store struct {
	guard  *limit.Guard
	policy Policy

	cells       []cell
	trail       []change
	etas, betas []link // a Mark shares these, so they are appended to or replaced, never edited

	version uint64 // counts changes, so that a read-back knows when it is stale
	walks   uint64 // counts the walks that visit each unknown once
	fuel    int    // what is left of tank for the present normal form
	tank    int
	vars    []*lambda.Term // by index
	arena   lambda.Arena
}

// A cell is a meta unknown. An object unknown used with several numbers of arguments is a chain
// of cells, each tied to the next by A[xs] =eta y => A'[xs y], and any of them stands for it.
//
// In value and eta, the parameters are loose indices: A[x y] := f y x is (f #0 #1).
type cell struct {
	arity         int32
	lower, higher int32        // neighbours in the chain, or none
	value         *lambda.Term // nil until it is assigned
	eta           *lambda.Term // the right side of its settled eta link; stale once it has a value

	normal   *lambda.Term // the read-back of value or eta, as of normalAt
	normalAt uint64
	walk     uint64 // the last walk that came here
}

const none = -1

// A change records that a field of a cell was set. Each is set once, so undoing clears it.
type change struct {
	cell  int32
	field field
}

type field uint8

const (
	valueField field = iota
	etaField
	lowerField
	higherField
)

// NewStore returns a store without unknowns.
func NewStore(guard *limit.Guard, policy Policy) *Store {
	return &Store{guard: guard, policy: policy, version: 1, tank: maxFuel}
}

// Fresh returns a new unknown that may depend on the innermost n variables. Unknowns are
// numbered from zero.
func (s *Store) Fresh(n int) *lambda.Term { return s.freshOver(s.Variables(n)) }

func (s *Store) freshOver(scope []*lambda.Term) *lambda.Term {
	if len(s.cells) == cap(s.cells) { // append would grow a large table in small steps
		s.cells = slices.Grow(s.cells, len(s.cells))
	}
	s.cells = append(s.cells, cell{arity: int32(len(scope)), lower: none, higher: none})
	return s.occurrence(int32(len(s.cells)-1), scope)
}

func (s *Store) occurrence(unknown int32, scope []*lambda.Term) *lambda.Term {
	return s.arena.Apply(s.arena.NewAtom(lambda.Unknown, int(unknown), "?"), scope...)
}

// Variables returns the innermost n variables, from the outside in.
func (s *Store) Variables(n int) []*lambda.Term {
	vars := make([]*lambda.Term, n)
	for i := range vars {
		vars[i] = s.variable(n - 1 - i)
	}
	return vars
}

func (s *Store) variable(index int) *lambda.Term {
	for len(s.vars) <= index {
		s.vars = append(s.vars, lambda.NewVar(len(s.vars)))
	}
	return s.vars[index]
}

// edit returns a cell, one of whose fields is about to be set.
func (s *Store) edit(unknown int32, f field) *cell {
	s.version++
	s.trail = append(s.trail, change{unknown, f})
	return &s.cells[unknown]
}

func (s *Store) assign(unknown int32, body *lambda.Term) { s.edit(unknown, valueField).value = body }

// A Mark is a state of a Store.
type Mark struct {
	cells, trail int
	etas, betas  []link
}

// Mark returns the present state.
func (s *Store) Mark() Mark { return Mark{len(s.cells), len(s.trail), s.etas, s.betas} }

// Undo takes back the unknowns, values, links and arities added since m. Later marks are then void.
func (s *Store) Undo(m Mark) {
	for _, change := range s.trail[m.trail:] {
		switch c := &s.cells[change.cell]; change.field {
		case valueField:
			c.value = nil
		case etaField:
			c.eta = nil
		case lowerField:
			c.lower = none
		case higherField:
			c.higher = none
		}
	}
	s.cells, s.trail, s.etas, s.betas = s.cells[:m.cells], s.trail[:m.trail], m.etas, m.betas
	s.version++
}

// Look replaces an assigned unknown at the root of a meta term by its value.
func (s *Store) Look(t *lambda.Term) *lambda.Term {
	if t.Has(lambda.Unknown) { // inlined, which matters
		return s.follow(t)
	}
	return t
}

func (s *Store) follow(t *lambda.Term) *lambda.Term {
	for {
		head, scope := t.Spine()
		if head.Kind != lambda.Unknown || s.cells[head.Index].value == nil {
			return t
		}
		t = s.instance(s.cells[head.Index].value, scope)
	}
}

// Flexible reports whether t is an unknown, or is headed by one.
func Flexible(t *lambda.Term) bool {
	head, _ := t.Spine()
	return head.Kind == lambda.Unknown
}

// Ground reports whether every unknown in a meta term has a ground value.
func (s *Store) Ground(t *lambda.Term) bool {
	s.walks++
	return !s.anyUnknown(t, func(int32) bool { return true }, 0)
}

// anyUnknown reports whether an unassigned unknown of t passes a test. It skips those that the
// present walk has met, which keeps it linear on terms that share through unknowns.
func (s *Store) anyUnknown(t *lambda.Term, test func(unknown int32) bool, depth limit.Depth) bool {
	if t == nil || !t.Has(lambda.Unknown) {
		return false
	}
	if s.poll(); depth.Full() {
		return limit.OnNewStack(func() bool { return s.anyUnknown(t, test, 0) })
	}
	if t.Kind != lambda.Unknown {
		return s.anyUnknown(t.Head, test, depth+1) ||
			slices.ContainsFunc(t.Args, func(arg *lambda.Term) bool { return s.anyUnknown(arg, test, depth+1) })
	}
	c := &s.cells[t.Index]
	if c.walk == s.walks {
		return false
	}
	if c.walk = s.walks; c.value != nil {
		return s.anyUnknown(c.value, test, depth+1)
	}
	return test(t.Index)
}

func (s *Store) poll() {
	if s.guard.Stopped() {
		s.guard.Abort("unification", source.Span{})
	}
}
