package typeclass

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
)

type term = lambda.Term

func constant(n int) *term { return lambda.NewAtom(lambda.Const, n, fmt.Sprint("c", n)) }
func unknown(n int) *term  { return lambda.NewAtom(lambda.Unknown, n, fmt.Sprint("?", n)) }

// A horn is a first-order instance, with unknowns for its parameters.
type horn struct {
	name, head *term
	premises   []*term
}

const parameters = 2

func (h horn) typ() *term {
	t := h.head
	for _, p := range slices.Backward(h.premises) {
		t = lambda.NewBinder(lambda.Pi, "", p, t)
	}
	t = lambda.Replace(t, func(sub *term, binders int) *term {
		if sub.Kind == lambda.Unknown {
			return lambda.NewVar(binders + parameters - 1 - int(sub.Index))
		}
		return nil
	})
	for range parameters {
		t = lambda.NewBinder(lambda.Pi, "x", constant(2), t)
	}
	return t
}

// prolog is the reference: no index, no trail, and a copy of the clause at each use.
type prolog struct {
	clauses []horn // in the order in which they are tried
	next    int
	cut     bool
}

type substitution map[int32]*term

func (s substitution) apply(t *term) *term {
	return lambda.Replace(t, func(sub *term, _ int) *term {
		if sub.Kind == lambda.Unknown && s[sub.Index] != nil {
			return s.apply(s[sub.Index])
		}
		return nil
	})
}

func (s substitution) unify(a, b *term) bool {
	switch a, b = s.apply(a), s.apply(b); {
	case lambda.Equal(a, b):
		return true
	case a.Kind == lambda.Unknown:
		for sub := range lambda.Subterms(b) {
			if lambda.SameAtom(sub, a) {
				return false
			}
		}
		s[a.Index] = b
		return true
	case b.Kind == lambda.Unknown:
		return s.unify(b, a)
	}
	return a.Kind == lambda.App && b.Kind == lambda.App && lambda.SameAtom(a.Head, b.Head) && slices.EqualFunc(a.Args, b.Args, s.unify)
}

type task struct {
	claim, proof *term
	depth        int
}

func (p *prolog) solve(tasks []task, s substitution) substitution {
	if len(tasks) == 0 {
		return s
	}
	if tasks[0].depth == 0 {
		p.cut = true
		return nil
	}
	for _, c := range p.clauses {
		fresh, args := substitution{}, make([]*term, parameters+len(c.premises))
		for i := range args {
			p.next++
			args[i] = unknown(p.next)
			fresh[int32(i)] = args[i]
		}
		var more []task
		for i, premise := range c.premises {
			more = append(more, task{fresh.apply(premise), args[parameters+i], tasks[0].depth - 1})
		}
		if s := maps.Clone(s); s.unify(fresh.apply(c.head), tasks[0].claim) && s.unify(tasks[0].proof, lambda.Apply(c.name, args...)) {
			if s = p.solve(append(more, tasks[1:]...), s); s != nil {
				return s
			}
		}
	}
	return nil
}

// canonical numbers the unknowns of t in the order of their occurrence.
func canonical(t *term) string {
	var seen []int32
	return lambda.Replace(t, func(sub *term, _ int) *term {
		if sub.Kind != lambda.Unknown {
			return nil
		}
		if !slices.Contains(seen, sub.Index) {
			seen = append(seen, sub.Index)
		}
		return unknown(slices.Index(seen, sub.Index))
	}).String()
}

func TestFirstOrderSearchAgreesWithProlog(t *testing.T) {
	const depth = 4
	guard, verdicts := new(limit.Guard), map[Verdict]int{}
	for seed := range uint64(1500) {
		r := rand.New(rand.NewPCG(seed, 0))
		var random func(depth int) *term
		random = func(depth int) *term {
			switch n := r.IntN(4 + 2*depth); {
			case n < parameters:
				return unknown(n)
			case n < 4:
				return constant(n)
			case n%2 == 0:
				return lambda.Apply(constant(4), random(depth-1))
			}
			return lambda.Apply(constant(5), random(depth-1), random(depth-1))
		}
		claim := func() *term { return lambda.Apply(constant(r.IntN(2)), random(r.IntN(3)), random(r.IntN(2))) }
		table, reference := new(Table), &prolog{next: 10}
		table.AddClass(constant(0))
		table.AddClass(constant(1))
		for i := range 12 {
			h := horn{name: constant(10 + i), head: claim()}
			for range r.IntN(3) {
				h.premises = append(h.premises, claim())
			}
			if err := table.AddInstance(guard, h.name, h.typ(), DefaultPriority); err != nil {
				t.Fatal(err)
			}
			reference.clauses = slices.Insert(reference.clauses, 0, h)
		}
		slices.SortStableFunc(reference.clauses, func(a, b horn) int { return cmp.Compare(len(a.premises), len(b.premises)) })

		goal, proof := claim(), unknown(parameters)
		s := reference.solve([]task{{goal, proof, depth}}, substitution{})
		got, err := table.Solve(guard, Query{Type: goal, Unknowns: parameters, MaxDepth: depth})
		switch verdicts[got.Verdict]++; {
		case err != nil || (got.Verdict == Solved) != (s != nil) || s == nil && reference.cut != (got.Verdict == TooDeep):
			t.Fatalf("seed %d: %v gave %+v and %v", seed, goal, got, err)
		case got.Verdict == Failed && len(got.Blame) == 0:
			t.Fatalf("seed %d: nothing is blamed", seed)
		case s != nil:
			all := constant(0)
			want := canonical(s.apply(lambda.Apply(all, unknown(0), unknown(1), proof)))
			if got := canonical(lambda.Apply(all, append(got.Values, got.Proof)...)); got != want {
				t.Fatalf("seed %d: got %s, want %s", seed, got, want)
			}
		}
	}
	if verdicts[Solved] < 100 || verdicts[Failed] < 100 || verdicts[TooDeep] < 100 {
		t.Errorf("the verdicts are lopsided: %v", verdicts)
	}
}
