// Package automaton says which patterns a term belongs to, and where it splits into a context
// and a subterm.
//
// Read as pairs, the patterns of all languages form one tree grammar, whose symbols are Nodes.
// A term's State is the set of nodes it belongs to. A pair's state depends only on the states of
// its two parts, so it is one look-up in a table that is filled on demand, and it is cached in
// the pair: a term costs only its new pairs, however many questions are asked of it.
//
// A context adds nothing new. (in-hole E p) is E with p in place of the hole, so the root's state
// says whether there is a redex, and the states below lead straight to it.
//
// Productions with side conditions or repeated names are not regular. They sit behind guards: a
// state tells the nodes a term may belong to from those it surely does, and Is settles the rest
// on demand and records the verdict in the term's state.
package automaton

import (
	"sync/atomic"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Checker makes the exact test for an irregular pattern. The test is given only terms that
// belong to the pattern's Approximate node.
type Checker func(lang *model.Language, p model.Pattern) func(term.Value) bool

// An Automaton serves all the languages of one runtime. It is not safe for concurrent use.
type Automaton struct {
	checker Checker
	grammar
	dfa
	exactness
}

// New returns an automaton that knows no patterns yet.
func New(checker Checker) *Automaton {
	a := &Automaton{checker: checker}
	a.initGrammar()
	a.restart()
	return a
}

// The numbers cached in pairs come from a window that no other automaton in the process uses,
// so a pair that two of them see is labelled again and never misread. The windows come round
// again after 4096, so an automaton should be kept and not made anew for each small task.
const windowSize = 1 << 20

var windowsTaken atomic.Uint32

func takeWindow() uint32 {
	for {
		if start := windowsTaken.Add(windowSize); start != 0 { // zero means "no state yet"
			return start
		}
	}
}

// A Table caches one value for each state, such as the rules that can apply. The zero Table is
// empty. It forgets its entries when the automaton forgets its states.
type Table[T any] struct {
	epoch   uint32
	entries []*T
}

// Get returns the entry for s, or nil.
func (t *Table[T]) Get(s *State) *T {
	if s.epoch == t.epoch && int(s.index) < len(t.entries) {
		return t.entries[s.index]
	}
	return nil
}

// Put makes entry the entry for s, and returns it.
func (t *Table[T]) Put(s *State, entry *T) *T {
	if s.epoch != t.epoch {
		clear(t.entries)
		t.epoch = s.epoch
	}
	t.entries = grown(t.entries, int(s.index))
	t.entries[s.index] = entry
	return entry
}

// grown returns items with room for index i. New elements are zero.
func grown[T any](items []T, i int) []T {
	if i < len(items) {
		return items
	}
	return append(items, make([]T, i+1-len(items))...)
}
