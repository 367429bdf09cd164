package egison

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// An Env is what an expression sees: the bindings made to its left, and the loops around it.
// It is immutable.
type Env struct {
	bindings *binding
	frame    *frame
}

// A binding list has the newest first, which wins. States share their tails.
type binding struct {
	slot  Slot
	key   int // zero for a variable that is not a table
	value term.Value
	next  *binding
}

// Lookup returns the value of a variable, or nil if it has none yet.
func (e *Env) Lookup(h Host, slot Slot) term.Value { return e.Entry(h, slot, 0) }

// Entry returns the value that a table has under a key, or nil.
func (e *Env) Entry(h Host, slot Slot, key int) term.Value {
	for b := e.bindings; b != nil; b = b.next {
		if b.slot == slot && b.key == key {
			return concrete(h, b.value)
		}
	}
	return nil
}

// An Entry is one key of a table with its value.
type Entry struct {
	Key   int
	Value term.Value
}

// Table returns the entries of a table in the order of their keys.
func (e *Env) Table(h Host, slot Slot) []Entry {
	var entries []Entry
	for b := e.bindings; b != nil; b = b.next {
		if b.slot == slot {
			entries = append(entries, Entry{b.key, concrete(h, b.value)})
		}
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Key, b.Key) })
	return slices.CompactFunc(entries, func(a, b Entry) bool { return a.Key == b.Key })
}

// Counter returns the counter of a loop around the expression: the innermost for 0, the next for 1.
func (e *Env) Counter(outward int) int {
	f := e.frame
	for range outward {
		f = f.outer
	}
	return f.counter
}
