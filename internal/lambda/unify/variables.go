package unify

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
)

// mapParts rebuilds t from what f makes of its parts, and shares what does not change. f is told
// how many binders of t surround the part. If f returns nil, so does mapParts.
func mapParts(t *lambda.Term, f func(part *lambda.Term, under int) *lambda.Term) *lambda.Term {
	switch t.Kind {
	case lambda.App:
		head, args := f(t.Head, 0), t.Args
		if head == nil {
			return nil
		}
		shared := true
		for i, arg := range t.Args {
			mapped := f(arg, 0)
			if mapped == nil {
				return nil
			}
			if mapped != arg {
				if shared {
					args, shared = slices.Clone(args), false
				}
				args[i] = mapped
			}
		}
		if head != t.Head || !shared {
			return lambda.Apply(head, args...)
		}
	case lambda.Lam, lambda.Pi:
		domain := t.Domain()
		if t.Kind == lambda.Pi {
			if domain = f(domain, 0); domain == nil {
				return nil
			}
		}
		body := f(t.Body(), 1)
		if body == nil {
			return nil
		}
		if domain != t.Domain() || body != t.Body() {
			return lambda.NewBinder(t.Kind, t.Name, domain, body)
		}
	}
	return t
}

// rename changes the loose indices of t, as seen from outside t.
func (s *Store) rename(t *lambda.Term, to func(index int) int) *lambda.Term {
	return lambda.Replace(t, func(sub *lambda.Term, binders int) *lambda.Term {
		switch s.poll(); {
		case sub.Loose() <= binders:
			return sub
		case sub.Kind == lambda.Var:
			return s.variable(to(int(sub.Index)-binders) + binders)
		}
		return nil
	})
}

func (s *Store) shift(t *lambda.Term, by int) *lambda.Term {
	if by == 0 {
		return t
	}
	return s.rename(t, func(index int) int { return index + by })
}

// instance puts the variables of a scope for the parameters of a body.
func (s *Store) instance(body *lambda.Term, scope []*lambda.Term) *lambda.Term {
	if body.Loose() == 0 || innermost(scope) {
		return body
	}
	return s.rename(body, func(index int) int { return int(scope[len(scope)-1-index].Index) })
}

// innermost reports whether a scope is the innermost variables in order, as parameters are.
func innermost(scope []*lambda.Term) bool {
	for i, x := range scope {
		if int(x.Index) != len(scope)-1-i {
			return false
		}
	}
	return true
}

// parameter returns the index that a variable has in a body with the given scope, or -1.
func parameter(scope []*lambda.Term, index int) int {
	for i, x := range slices.Backward(scope) {
		if int(x.Index) == index {
			return len(scope) - 1 - i
		}
	}
	return -1
}

// distinctVariables returns the length of the longest prefix of args that is distinct variables.
func distinctVariables(args []*lambda.Term) int {
	for i, arg := range args {
		if arg.Kind != lambda.Var || parameter(args[:i], int(arg.Index)) >= 0 {
			return i
		}
	}
	return len(args)
}

// A view says how an analysis sees a term: as it is written, or through the assignments.
type view struct {
	*Store
	assigned bool
}

func (s *Store) written() view { return view{s, false} }
func (s *Store) current() view { return view{s, true} }

func (v view) look(t *lambda.Term) *lambda.Term {
	if v.assigned {
		return v.Look(t)
	}
	return t
}

// A reach says which occurrences count. One is rigid if no unknown is applied to it or to a term
// around it.
type reach bool

const (
	anywhere reach = false
	rigidly  reach = true
)

// anyVariable reports whether a loose index of t, as seen from outside a number of binders
// around t, passes a test.
func (v view) anyVariable(t *lambda.Term, where reach, binders int, test func(index int) bool, depth limit.Depth) bool {
	if t == nil || t.Loose() <= binders {
		return false
	}
	if v.poll(); depth.Full() {
		return limit.OnNewStack(func() bool { return v.anyVariable(t, where, binders, test, 0) })
	}
	switch t = v.look(t); {
	case t.Kind == lambda.Var:
		return int(t.Index) >= binders && test(int(t.Index)-binders)
	case t.IsBinder():
		return v.anyVariable(t.Domain(), where, binders, test, depth+1) || v.anyVariable(t.Body(), where, binders+1, test, depth+1)
	case where == rigidly && Flexible(t):
		return false
	}
	return v.anyVariable(t.Head, where, binders, test, depth+1) ||
		slices.ContainsFunc(t.Args, func(arg *lambda.Term) bool { return v.anyVariable(arg, where, binders, test, depth+1) })
}

// mentions reports whether one of the innermost n variables occurs in t.
func (v view) mentions(t *lambda.Term, where reach, n int) bool {
	return v.anyVariable(t, where, 0, func(index int) bool { return index < n }, 0)
}

// free returns, by index, whether each variable is free in t.
func (v view) free(t *lambda.Term) []bool {
	free := make([]bool, t.Loose())
	v.anyVariable(t, anywhere, 0, func(index int) bool { free[index] = true; return false }, 0)
	return free
}

// withoutLast returns an application without its last n arguments.
func withoutLast(t *lambda.Term, n int) *lambda.Term {
	head, args := t.Spine()
	return lambda.Apply(head, slices.Clip(args[:len(args)-n])...)
}
