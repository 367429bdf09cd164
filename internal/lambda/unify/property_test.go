package unify

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
)

var seeds = flag.Int("seeds", 3000, "how many problems each property is tried on")

// A generator makes closed terms over three constants and a few unknowns.
type generator struct {
	*rand.Rand
	unknowns int
	patterns bool
}

// forSeeds runs a property, and fails if too few problems gave it something to check.
func forSeeds(t *testing.T, patterns bool, property func(g *generator) (checked bool)) {
	checked := 0
	for seed := range *seeds {
		if property(&generator{rand.New(rand.NewPCG(uint64(seed), 0)), 4, patterns}) {
			checked++
		}
	}
	if t.Logf("%d of %d problems checked", checked, *seeds); checked < *seeds/10 {
		t.Error("that is too few")
	}
}

func (g *generator) term(depth, binders int) *term {
	var head *term
	switch choice := g.IntN(10); {
	case choice < 3 && depth > 0:
		return lambda.NewBinder(lambda.Lam, "x", nil, g.term(depth-g.IntN(2), binders+1))
	case choice < 7 && g.unknowns > 0:
		if head = unknown(g.IntN(g.unknowns)); g.patterns || g.IntN(2) == 0 {
			return lambda.Apply(head, g.variables(binders)...)
		}
	case choice < 9 && binders > 0 && g.IntN(2) == 0:
		head = lambda.NewVar(g.IntN(binders))
	default:
		n := g.IntN(3) * g.IntN(2)
		head = lambda.NewAtom(lambda.Const, n, "fga"[n:n+1])
	}
	var args []*term
	for range g.IntN(3) * min(depth, 1) {
		args = append(args, g.term(depth-1, binders))
	}
	if binders > 0 && g.IntN(4) == 0 { // invites eta
		args = append(args, lambda.NewVar(0))
	}
	return lambda.Apply(head, args...)
}

func (g *generator) variables(binders int) (vars []*term) {
	for _, index := range g.Perm(binders)[:g.IntN(binders+1)] {
		vars = append(vars, lambda.NewVar(index))
	}
	return vars
}

// variant changes some parts of t, since unrelated terms seldom unify.
func (g *generator) variant(t *term) *term {
	return lambda.Replace(t, func(sub *term, binders int) *term {
		switch {
		case len(sub.Args) > 0 && g.IntN(4) == 0:
			return g.term(g.IntN(3), binders)
		case Flexible(sub) && g.IntN(2) == 0:
			return g.term(g.IntN(3), binders)
		case Flexible(sub):
			return sub
		}
		return nil
	})
}

func (g *generator) equation() Equation {
	binders := g.IntN(3)
	left := abstract(binders, g.term(2, binders))
	switch g.IntN(4) {
	case 0:
		return Equation{unknown(g.IntN(g.unknowns)), left}
	case 1:
		return Equation{left, abstract(binders, g.term(2, binders))}
	}
	return Equation{left, g.variant(left)}
}

func (g *generator) problem() (equations []Equation) {
	for range 1 + g.IntN(4) {
		equations = append(equations, g.equation())
	}
	return equations
}

// newStore returns a store that soon gives up on the random terms that have no normal form.
func newStore(policy Policy) *Store {
	s := NewStore(new(limit.Guard), policy)
	s.tank = 50_000
	return s
}

func solve(t *testing.T, count int, equations []Equation) Result {
	r, err := newStore(Delay).Solve(count, equations)
	if err != nil {
		t.Fatalf("%v: %v", equations, err)
	}
	return r
}

func TestSoundness(t *testing.T) {
	for _, policy := range []Policy{Delay, Strict, Approximate} {
		forSeeds(t, false, func(g *generator) bool {
			equations := g.problem()
			r, err := newStore(policy).Solve(g.unknowns, equations)
			if err != nil || r.Verdict != Solved {
				return false
			}
			ok, err := solves(r.Values, equations)
			if !ok && err == nil {
				t.Fatalf("policy %d: %v does not solve %v", policy, r.Values, equations)
			}
			return ok
		})
	}
}

// plant returns a problem with a solution. Each right side is the left one under the solution,
// with some parts given over to further unknowns.
func (g *generator) plant() (equations []Equation, planted []*term) {
	ground := &generator{Rand: g.Rand}
	for range g.unknowns {
		binders := g.IntN(3)
		planted = append(planted, abstract(binders, ground.term(2, binders)))
	}
	for range 1 + g.IntN(3) {
		binders := g.IntN(3)
		left := abstract(binders, g.term(2, binders))
		right := newDirect().normal(substitute(left, func(n int) *term { return planted[n] }))
		equations = append(equations, Equation{left, lambda.Replace(right, func(sub *term, binders int) *term {
			if len(sub.Args) == 0 || g.IntN(3) > 0 {
				return nil
			}
			planted = append(planted, abstract(binders, sub))
			return lambda.Apply(unknown(len(planted)-1), new(Store).Variables(binders)...)
		})})
	}
	return equations, planted
}

func TestMostGeneralUnifier(t *testing.T) {
	forSeeds(t, true, func(g *generator) bool {
		equations, planted := g.plant()
		r := solve(t, len(planted), equations)
		if ok, _ := solves(planted, equations); !ok || r.Verdict != Solved || !instanceOf(planted, r.Values) {
			t.Fatalf("%v has the solution %v, but gave %+v", equations, planted, r)
		}
		g.Shuffle(len(equations), func(i, j int) {
			equations[i], equations[j] = equations[j], Equation{equations[i].Right, equations[i].Left}
		})
		if again := solve(t, len(planted), equations); !sameResult(r, again) {
			t.Fatalf("%v gave %+v, and in another order %+v", equations, again, r)
		}
		return true
	})
}

func TestAPlantedSolutionIsNeverDenied(t *testing.T) {
	forSeeds(t, false, func(g *generator) (checked bool) {
		defer Catch(new(error))
		equations, planted := g.plant()
		if r, err := newStore(Delay).Solve(len(planted), equations); err == nil && r.Verdict == Failed {
			t.Fatalf("%v has the solution %v, but failed at %d", equations, planted, r.Step)
		}
		return true
	})
}

func TestFidelity(t *testing.T) {
	forSeeds(t, true, func(g *generator) bool {
		equations := g.problem()
		got, want := solve(t, g.unknowns, equations), newDirect().solve(g.unknowns, equations)
		if !sameResult(got, want) {
			t.Fatalf("%v: got %+v, want %+v", equations, got, want)
		}
		return got.Step > 1
	})
}

func TestRecovery(t *testing.T) {
	forSeeds(t, false, func(g *generator) (recovered bool) {
		defer Catch(new(error))
		var equations []Equation
		for d, tries := newDirect(), 0; tries < 12; tries++ {
			e, next := g.equation(), d.clone()
			if !patternOnly(next.normal(e.Left)) || !patternOnly(next.normal(e.Right)) {
				continue
			}
			if ok := next.unify(e.Left, e.Right); ok || tries > 8 {
				d, equations = next, append(equations, e)
			}
		}
		want := newDirect().solve(g.unknowns, equations)
		if got := solve(t, g.unknowns, equations); !sameResult(got, want) {
			t.Fatalf("%v: got %+v, want %+v", equations, got, want)
		}
		return slices.ContainsFunc(equations, func(e Equation) bool { return !patternOnly(e.Left) || !patternOnly(e.Right) })
	})
}

func TestRoundTrip(t *testing.T) {
	forSeeds(t, false, func(g *generator) bool {
		s, x := g.term(4, 0), g.unknowns
		equations := []Equation{{unknown(x), s}}
		r := solve(t, x+1, equations)
		if r.Verdict != Solved {
			t.Fatalf("%v gave %+v", s, r)
		}
		for i, value := range r.Values[:x] {
			if value.Kind != lambda.Unknown || slices.ContainsFunc(r.Values[:i], func(v *term) bool { return v.Index == value.Index }) {
				t.Fatalf("%v constrains its unknowns to %v", s, r.Values[:x])
			}
		}
		if want := newDirect().normal(substitute(s, func(n int) *term { return r.Values[n] })); !lambda.Equal(r.Values[x], want) {
			t.Fatalf("%v came back as %v", s, r.Values[x])
		}
		return true
	})
}

func TestUndoLeavesNoTrace(t *testing.T) {
	forSeeds(t, false, func(g *generator) bool {
		defer Catch(new(error))
		plain, detoured := newStore(Delay), newStore(Delay)
		var unknowns []*term
		for range g.unknowns {
			unknowns = append(unknowns, plain.Fresh(0))
			detoured.Fresh(0)
		}
		equations := g.problem()
		for _, e := range equations {
			mark := detoured.Mark()
			if !slices.ContainsFunc(g.problem(), func(e Equation) bool { return !detoured.Step(e) }) {
				detoured.Commit(unknowns)
			}
			detoured.Undo(mark)
			if ok := plain.Step(e); detoured.Step(e) != ok {
				t.Fatalf("%v: a detour changed the outcome of %v", equations, e)
			} else if !ok {
				return false
			}
		}
		want, _ := plain.Commit(unknowns)
		if got, _ := detoured.Commit(unknowns); !slices.EqualFunc(got, want, lambda.Equal) {
			t.Fatalf("%v: got %v, want %v", equations, got, want)
		}
		return true
	})
}
