package automaton

import (
	"slices"
	"testing"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/model/modeltest"
	"github.com/reduct-lang/reduct/internal/term"
)

type S = modeltest.S

var sums = modeltest.Grammar(
	S{"e", "natural", S{"add", "e", "e"}, S{"twice", "e_1", "e_1"}},
	S{"E", "hole", S{"add", "E", "e"}, S{"add", "natural", "E"}},
	S{"C", "hole", S{"add", "C", "e"}, S{"add", "e", "C"}},
)

// A fixture has the reference matcher for its guards, and counts their runs.
type fixture struct {
	*Automaton
	checks int
}

func newFixture() *fixture {
	f := &fixture{}
	f.Automaton = New(func(lang *model.Language, p model.Pattern) func(term.Value) bool {
		return func(t term.Value) bool {
			f.checks++
			return len(modeltest.Matches(lang, p, t)) > 0
		}
	})
	return f
}

func (f *fixture) node(p any) *Node { return f.Exact(sums, modeltest.Scope{}.Pattern(p)) }

// Two automata take turns on each term, and one of them keeps dropping its states.
func TestMembershipAgreesWithReference(t *testing.T) {
	members := 0
	for seed := range uint64(100) {
		g := modeltest.NewGenerator(seed, modeltest.Features{RepeatedNames: true, Mismatches: true, SideConditions: true})
		lang, steady, restless := g.Language(), newFixture(), newFixture()
		for range 6 {
			p := g.Pattern()
			subject := g.Term(lang, p)
			want := len(modeltest.Matches(lang, p, subject)) > 0
			for _, a := range []*fixture{steady, restless, steady, restless} {
				if got := a.Is(a.Exact(lang, p), subject); got != want {
					t.Fatalf("seed %d: %s in %s is %v", seed, term.Write(subject), term.Write(model.PatternDatum(p)), got)
				}
				restless.restart()
			}
			if want {
				members++
			}
		}
	}
	if members < 100 {
		t.Errorf("only %d terms belong, so the test says little", members)
	}
}

func TestAVerdictIsInherited(t *testing.T) {
	a, subject := newFixture(), modeltest.Term(S{"twice", 1, 1})
	e := a.node("e")
	for i := range 10 {
		if subject = modeltest.Term(S{"add", subject, i}); !a.Is(e, subject) {
			t.Fatalf("%s is no e", term.Write(subject))
		}
	}
	if a.checks != 1 {
		t.Errorf("the guard ran %d times", a.checks)
	}
	if a.Is(e, modeltest.Term(S{"twice", 1, 2})) {
		t.Error("the verdict passed to another term in the same state")
	}
}

func TestAnErrorInAGuardLeavesNothingBehind(t *testing.T) {
	a := New(func(*model.Language, model.Pattern) func(term.Value) bool {
		return func(term.Value) bool { panic("error") }
	})
	defer func() {
		if recover() == nil || a.depth != 0 || len(a.pending) != 0 {
			t.Errorf("depth %d, %d questions pending", a.depth, len(a.pending))
		}
	}()
	a.Is(a.Exact(sums, modeltest.Scope{}.Pattern("e")), modeltest.Term(S{"add", 1, S{"twice", 1, 1}}))
}

func TestAFreshLiteralDiffersFromItsKin(t *testing.T) {
	a, x := newFixture(), term.Intern("x")
	named, other := term.Fresh(x), term.Fresh(x)
	if n := a.node(named); !a.Is(n, named) || a.Is(n, other) {
		t.Errorf("%v and %v have one state", named, other)
	}
}

func TestSplitAndPlug(t *testing.T) {
	a, subject := newFixture(), modeltest.Term(S{"add", S{"add", 1, 2}, S{"add", 3, 4}})
	for context, want := range map[string][]string{
		"E": {"(add 0 (add 3 4))"},
		"C": {"(add (add 1 2) 0)", "(add 0 (add 3 4))"},
	} {
		var splits Splits
		a.Split(&splits, a.node(S{"in-hole", context, S{"add", "natural", "natural"}}), subject)
		var got []string
		for _, split := range splits.Found {
			got = append(got, term.Write(splits.Plug(split.Path, 0)))
			if whole := Plug(splits.Enclose(split.Path, term.OpenHole), split.Term); !term.Equal(whole, subject) {
				t.Errorf("%s: put together again as %s", context, term.Write(whole))
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", context, got, want)
		}
	}
}

func TestACursorOutlivesARestart(t *testing.T) {
	a := newFixture()
	cursor := a.NewCursor(a.node(S{"in-hole", "E", S{"add", "natural", "natural"}}), nil)
	var added []int
	subject := modeltest.Term(S{"add", S{"add", S{"add", 1, 2}, 3}, S{"add", 4, S{"add", 5, 6}}})
	for status := cursor.Open(subject); status == AtRedex; {
		redex, _ := term.Slice(cursor.Redex())
		sum := redex[1].(int) + redex[2].(int)
		if added = append(added, sum); len(added)%2 == 1 {
			a.restart()
		}
		status = cursor.Replace(sum)
	}
	if want := []int{3, 6, 11, 15, 21}; !slices.Equal(added, want) || cursor.Close() != 21 {
		t.Errorf("got %v, want %v", added, want)
	}
}
