package unify

// The reference: a unifier that works on object patterns directly, with named variables, and
// normalises by substitution at every turn. It shares no code with the Store.

import (
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
)

type term = lambda.Term

func unknown(n int) *term { return lambda.NewAtom(lambda.Unknown, n, "?"+string(rune('A'+n%26))) }
func local() *term        { return lambda.NewAtom(lambda.Local, 0, "v") }

func bind(body *term, names ...*term) *term {
	for _, name := range slices.Backward(names) {
		body = lambda.NewBinder(lambda.Lam, "x", nil, lambda.Abstract(body, name))
	}
	return body
}

func contains(t, atom *term) bool {
	for sub := range lambda.Subterms(t) {
		if lambda.SameAtom(sub, atom) {
			return true
		}
	}
	return false
}

// substitute replaces all unknowns at once.
func substitute(t *term, value func(n int) *term) *term {
	return lambda.Replace(t, func(sub *term, _ int) *term {
		if sub.Kind == lambda.Unknown {
			return value(int(sub.Index))
		}
		return nil
	})
}

type direct struct {
	values map[int32]*term
	next   int
	steps  int
}

func newDirect() *direct { return &direct{values: map[int32]*term{}, next: 1000} }

func (d *direct) normal(t *term) *term {
	if d.steps++; d.steps > 100_000 {
		panic(ErrDiverges)
	}
	head, args := t.Spine()
	switch {
	case head.Kind == lambda.Unknown && d.values[head.Index] != nil:
		return d.normal(lambda.Apply(d.values[head.Index], args...))
	case head.Kind == lambda.Lam && len(args) > 0:
		d.steps += 100
		return d.normal(lambda.Apply(lambda.Instantiate(head.Body(), args[0]), args[1:]...))
	case head.Kind == lambda.Lam:
		x := local()
		body := d.normal(lambda.Instantiate(t.Body(), x))
		if n := len(body.Args); body.Kind == lambda.App && body.Args[n-1] == x {
			if f := lambda.Apply(body.Head, body.Args[:n-1]...); !contains(f, x) {
				return f
			}
		}
		return bind(body, x)
	}
	normals := make([]*term, len(args))
	for i, arg := range args {
		normals[i] = d.normal(arg)
	}
	return lambda.Apply(head, normals...)
}

func (d *direct) unify(a, b *term) bool {
	d.steps = 0
	a, b = d.normal(a), d.normal(b)
	if a.Kind == lambda.Lam || b.Kind == lambda.Lam {
		x := local()
		return d.unify(lambda.Apply(a, x), lambda.Apply(b, x))
	}
	f, xs := a.Spine()
	g, ys := b.Spine()
	switch {
	case f.Kind != lambda.Unknown && g.Kind == lambda.Unknown:
		return d.unify(b, a)
	case f.Kind != lambda.Unknown:
		return lambda.SameAtom(f, g) && slices.EqualFunc(xs, ys, d.unify)
	case lambda.SameAtom(f, g):
		if len(xs) == len(ys) {
			d.prune(f, len(xs), func(i int) bool { return xs[i] == ys[i] })
		}
		return len(xs) == len(ys)
	case contains(b, f):
		return false
	}
	escapes := func(x *term) bool { return x.Kind == lambda.Local && !slices.Contains(xs, x) }
	for sub := range lambda.Subterms(b) {
		if sub.Kind == lambda.App && sub.Head.Kind == lambda.Unknown && slices.ContainsFunc(sub.Args, escapes) {
			d.prune(sub.Head, len(sub.Args), func(i int) bool { return !escapes(sub.Args[i]) })
			return d.unify(a, b)
		}
		if escapes(sub) {
			return false
		}
	}
	d.values[f.Index] = bind(b, xs...)
	return true
}

func (d *direct) prune(f *term, arity int, keep func(int) bool) {
	var all, kept []*term
	for i := range arity {
		if all = append(all, local()); keep(i) {
			kept = append(kept, all[i])
		}
	}
	d.next++
	d.values[f.Index] = bind(lambda.Apply(unknown(d.next), kept...), all...)
}

func (d *direct) solve(count int, equations []Equation) (r Result) {
	for _, e := range equations {
		if r.Step++; !d.unify(e.Left, e.Right) {
			return Result{Verdict: Failed, Step: r.Step}
		}
	}
	for n := range count {
		r.Values = append(r.Values, d.normal(unknown(n)))
	}
	return r
}

func (d *direct) clone() *direct { return &direct{values: maps.Clone(d.values), next: d.next} }

func patternOnly(t *term) bool {
	for sub := range lambda.Subterms(t) {
		for i, arg := range sub.Args {
			if sub.Kind == lambda.App && sub.Head.Kind == lambda.Unknown &&
				(arg.Kind != lambda.Var || slices.ContainsFunc(sub.Args[:i], func(x *term) bool { return x.Index == arg.Index })) {
				return false
			}
		}
	}
	return true
}

// instanceOf reports whether one substitution turns all the general terms into the special ones.
func instanceOf(special, general []*term) bool {
	d := newDirect()
	frozen := func(n int) *term { return lambda.NewAtom(lambda.Const, 1000+n, "frozen") }
	return slices.EqualFunc(special, general, func(s, g *term) bool {
		return d.unify(substitute(s, frozen), substitute(g, func(n int) *term { return unknown(100_000 + n) }))
	})
}

func equivalent(a, b []*term) bool { return instanceOf(a, b) && instanceOf(b, a) }

func sameResult(a, b Result) bool {
	return a.Verdict == b.Verdict && a.Step == b.Step && equivalent(a.Values, b.Values)
}

// solves reports whether the sides of each equation have one normal form under some values.
func solves(values []*term, equations []Equation) (all bool, err error) {
	defer Catch(&err)
	for _, e := range equations {
		d, value := newDirect(), func(n int) *term { return values[n] }
		if !lambda.Equal(d.normal(substitute(e.Left, value)), d.normal(substitute(e.Right, value))) {
			return false, nil
		}
	}
	return true, nil
}
