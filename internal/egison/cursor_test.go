package egison

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/reduct-lang/reduct/internal/term"
)

// lists is a host without streams, whose procedures are Go functions of an Env.
type lists struct{ Host }

func (lists) Call(f term.Value, args ...term.Value) term.Value {
	return f.(func(*Env) term.Value)(args[0].(*Env))
}
func (lists) IsStream(term.Value) bool { return false }
func (lists) Poll()                    {}

func evens(n int) []term.Value {
	items := make([]term.Value, n)
	for i := range items {
		items[i] = 2 * i
	}
	return items
}

func TestCursorsAgreeWithSlices(t *testing.T) {
	random, h := rand.New(rand.NewPCG(1, 2)), lists{}
	for range 2000 {
		want := evens(10)
		c := start(term.List(want...))
		for len(want) > 0 {
			i, ahead := random.IntN(len(want)), c
			for range i + 1 {
				ahead.next(h)
			}
			switch random.IntN(6) {
			case 0:
				c, want = ahead, want[i+1:]
			case 1:
				c, want = c.before(ahead), want[:i+1]
			default:
				c, want = c.without(ahead), slices.Delete(want, i, i+1)
			}
			if got := concrete(h, c.target()); !term.Equal(got, term.List(want...)) {
				t.Fatalf("got %s, want %v", term.Write(got), want)
			}
		}
	}
}

// If each choice copied the other elements, four times the elements would allocate 16 times as much.
func TestAFailingSearchForARunAllocatesLinearly(t *testing.T) {
	cons := func(first, rest Pattern) Pattern {
		return &Constructor{Name: term.Intern("cons"), Args: []Pattern{first, rest}}
	}
	plus := func(n int) term.Value { return func(e *Env) term.Value { return e.Lookup(lists{}, 0).(int) + n } }
	run := Query{
		Pattern: cons(&Variable{}, cons(&Value{Code: 0}, cons(&Value{Code: 1}, &Wildcard{}))),
		Code:    []term.Value{plus(1), plus(2)},
	}
	allocations := func(n int) float64 {
		target := term.List(evens(n)...)
		return testing.AllocsPerRun(1, func() {
			if run.Search(Multiset.Of(Eq), target).Next(lists{}) != nil {
				t.Error("found a run among even numbers")
			}
		})
	}
	if small, large := allocations(200), allocations(800); large > 5*small {
		t.Errorf("%v allocations for 200 elements, but %v for 800", small, large)
	}
}
