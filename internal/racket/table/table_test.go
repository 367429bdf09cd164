package table

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/reduct-lang/reduct/internal/term"
)

// colliding keys all have one code.
type colliding int

func (c colliding) EqualTo(other term.Value, _ func(a, b term.Value) bool) bool { return other == c }
func (c colliding) HashWith(func(term.Value) uint32) uint32                     { return 7 }

func agrees(h *Hash, model map[int]int, key func(int) term.Value) bool {
	for k, v := range model {
		if h.Get(key(k)) != v {
			return false
		}
	}
	return h.Len() == len(model) && len(h.Entries()) == len(model) && len(h.Folded()) == len(model)
}

func TestTablesAgreeWithMaps(t *testing.T) {
	for name, key := range map[string]func(int) term.Value{
		"integers":  func(n int) term.Value { return n << (n % 50) },
		"lists":     func(n int) term.Value { return term.List(n, term.NewString("s")) },
		"colliding": func(n int) term.Value { return colliding(n) },
	} {
		r := rand.New(rand.NewPCG(1, 1))
		persistent, mutable, model := New(Equal), NewMutable(Equal), map[int]int{}
		for step := range 1500 {
			before, modelBefore := persistent, maps.Clone(model)
			if k := r.IntN(20); r.IntN(5) < 2 {
				persistent = persistent.Without(key(k))
				mutable.Delete(key(k))
				delete(model, k)
			} else {
				persistent, model[k] = persistent.With(key(k), step), step
				mutable.Put(key(k), step)
			}
			if !agrees(persistent, model, key) || !agrees(mutable, model, key) || !agrees(before, modelBefore, key) {
				t.Fatalf("%s: step %d", name, step)
			}
		}
	}
}

func TestKeysHashedByAddressKeepTheirOrder(t *testing.T) {
	h := New(Eq)
	for i := range 100 {
		h = h.With(&term.Box{Value: 0}, i)
	}
	for i, e := range h.Entries() {
		if e.Value != i {
			t.Fatalf("entry %d is %v", i, e.Value)
		}
	}
}
