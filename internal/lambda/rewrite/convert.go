package rewrite

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
)

// Convertible reports whether a and b have the same normal form, modulo associativity and
// commutativity. It evaluates only until it knows, and not at all where they are written alike.
func (s *System) Convertible(a, b *Value) bool {
	if a == b {
		return true
	}
	if (s.mayReduce(a) || s.mayReduce(b)) && s.writtenAlike(a, b) {
		return true
	}
	a, b = s.Force(a), s.Force(b)
	if a.state == rigid && b.state == rigid && len(a.args)+len(b.args) == 0 && s.Assumed == nil {
		return a.SameHead(b)
	}
	return descend(s, func() bool { return s.sameForm(a, b) || s.isAssumed(a, b) })
}

// mayReduce is false if v is sure to be in weak head normal form, at no cost to find it.
func (s *System) mayReduce(v *Value) bool {
	if v = v.written(); v.state == rigid {
		return false
	}
	head, _ := v.term.Spine()
	return head.Kind != lambda.Const || len(s.symbols[head.Index].rules) > 0 || s.symbols[head.Index].compute != nil
}

func (s *System) sameForm(a, b *Value) bool {
	if a.state == closure && a.term.Kind == b.term.Kind {
		if a.term.Kind == lambda.Pi && !s.Convertible(s.Domain(a), s.Domain(b)) {
			return false
		}
		variable := Fresh(a.term.Name)
		return s.Convertible(s.Body(a, variable), s.Body(b, variable))
	}
	if !a.SameHead(b) {
		return false
	}
	compared := 0
	if a.term.Kind == lambda.Const && len(a.args) >= 2 {
		if sym := s.symbols[a.term.Index]; sym.ac {
			if compared = 2; !s.sameOperands(s.operands(sym, a.args[:2]...), s.operands(sym, b.args[:2]...)) {
				return false
			}
		}
	}
	return slices.EqualFunc(a.args[compared:], b.args[compared:], s.Convertible)
}

func (s *System) isAssumed(a, b *Value) bool {
	assumed := s.Assumed
	s.Assumed = nil
	found := slices.ContainsFunc(assumed, func(e [2]*Value) bool {
		return s.Convertible(a, e[0]) && s.Convertible(b, e[1]) || s.Convertible(a, e[1]) && s.Convertible(b, e[0])
	})
	s.Assumed = assumed
	return found
}

// Two deep terms that differ at the bottom would be compared again at each level. So a comparison
// visits at most alikeBudget nodes, which also bounds its stack; and once failures have visited
// maxWasted, each may visit only the allowance that it brings.
const (
	alikeBudget = 50_000
	maxWasted   = 1 << 22
	allowance   = 64
)

func (s *System) writtenAlike(a, b *Value) bool {
	s.wasted = max(s.wasted-allowance, 0)
	budget := min(alikeBudget, maxWasted-s.wasted)
	left := budget
	if alike(view{value: a}, view{value: b}, &left) {
		return true
	}
	s.wasted += budget - left
	return false
}

// A view is a value, or else a term in env that stands under some binders of its own.
type view struct {
	value   *Value
	term    *lambda.Term
	env     *Env
	binders int32
}

// open looks through variables and thunks. If it leaves a value, that is rigid, with arguments.
func (v view) open() view {
	if v.value == nil {
		if v.term.Kind != lambda.Var || v.term.Index < v.binders {
			return v
		}
		v.value = v.env.At(int(v.term.Index - v.binders))
	}
	w := v.value.written()
	if w.state == rigid && len(w.args) > 0 {
		return view{value: w}
	}
	return view{term: w.term, env: w.env}
}

func (v view) arity() int {
	switch {
	case v.value != nil:
		return len(v.value.args)
	case v.term.Kind == lambda.App:
		return len(v.term.Args)
	}
	return 0
}

func (v view) head() view {
	if v.value != nil {
		return view{term: v.value.term}
	}
	return view{nil, v.term.Head, v.env, v.binders}
}

func (v view) part(i int) view {
	if v.value != nil {
		return view{value: v.value.args[i]}
	}
	return view{nil, v.term.Args[i], v.env, v.binders}
}

// alike reports whether a and b are the same as they stand. It allocates and evaluates nothing.
func alike(a, b view, budget *int) bool {
	if a, b = a.open(), b.open(); a == b {
		return true
	}
	arity := a.arity()
	if *budget--; *budget < 0 || arity != b.arity() {
		return false
	}
	if arity > 0 {
		if !alike(a.head(), b.head(), budget) {
			return false
		}
		for i := range arity {
			if !alike(a.part(i), b.part(i), budget) {
				return false
			}
		}
		return true
	}
	switch {
	case a.term.Kind != b.term.Kind:
		return false
	case !a.term.IsBinder():
		return lambda.SameAtom(a.term, b.term)
	case a.term.Kind == lambda.Pi && !alike(a.part(0), b.part(0), budget):
		return false
	}
	a.binders++
	b.binders++
	return alike(a.part(1), b.part(1), budget)
}
