package unify

// The two analyses that find the parts of a normal term whose shape a substitution may change.
// A false yes costs a link. A false no would lose solutions.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
)

// maybeBeta reports whether t is an unknown applied to anything but distinct variables.
func maybeBeta(t *lambda.Term) bool { return Flexible(t) && distinctVariables(t.Args) < len(t.Args) }

// isPattern reports whether no part of t is maybe-beta.
func (s *Store) isPattern(t *lambda.Term) bool {
	for sub := range lambda.Subterms(t) {
		if s.poll(); maybeBeta(sub) {
			return false
		}
	}
	return true
}

// maybeEta reports whether a substitution might make the abstraction t an eta-redex, as it might
// x => f (?A x) and cannot x => f x (?A x).
func (v view) maybeEta(t *lambda.Term) bool {
	n, body := v.open(t)
	if Flexible(body) {
		return allFree(v.free(body), n)
	}
	_, args := body.Spine()
	return len(args) >= n && v.shrinkToBinders(args[len(args)-n:], 0) && !v.mentions(withoutLast(body, n), rigidly, n)
}

// open returns the number of abstractions at the root of t, and what is under them.
func (v view) open(t *lambda.Term) (n int, body *lambda.Term) {
	for t = v.look(t); t.Kind == lambda.Lam; t = v.look(t.Body()) {
		n++
	}
	return n, t
}

// allFree reports whether the innermost n variables are all in a set.
func allFree(free []bool, n int) bool { return len(free) >= n && !slices.Contains(free[:n], false) }

// shrinkToBinders reports whether args might become the innermost variables, in order.
func (v view) shrinkToBinders(args []*lambda.Term, depth limit.Depth) bool {
	if depth.Full() {
		return limit.OnNewStack(func() bool { return v.shrinkToBinders(args, 0) })
	}
	for i, arg := range args {
		if !v.shrinksTo(arg, len(args)-1-i, depth) {
			return false
		}
	}
	return true
}

// shrinksTo reports whether a substitution and eta might turn t into the variable x.
func (v view) shrinksTo(t *lambda.Term, x int, depth limit.Depth) bool {
	n, body := v.open(t)
	if Flexible(body) {
		free := v.free(body)
		return x+n < len(free) && free[x+n] && allFree(free, n)
	}
	head, args := body.Spine()
	return head.Kind == lambda.Var && int(head.Index) == x+n && len(args) == n && v.shrinkToBinders(args, depth+1)
}

// contract returns f if t is x => f x, where x is not free in f. Otherwise it returns nil.
func (v view) contract(t *lambda.Term) *lambda.Term {
	body := v.look(t.Body())
	if body.Kind != lambda.App || v.assigned && Flexible(body) { // the scope of A[xs] is no application
		return nil
	}
	if last := v.look(body.Args[len(body.Args)-1]); last.Kind != lambda.Var || last.Index != 0 {
		return nil
	}
	f := withoutLast(body, 1)
	switch {
	case v.mentions(f, anywhere, 1):
		return nil
	case v.assigned: // x may linger in the scope of an unknown whose value ignores it
		return v.restrict(f, v.Variables(max(f.Loose(), 1))[:max(f.Loose()-1, 0)])
	}
	return v.shift(f, -1)
}
