package engine

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A memo remembers a definition's recent answers. Like Redex's, it forgets them all when it is full.
//
// Most metafunctions are cheaper to run than to look up. So the memo of a pure definition rests
// for a while after a trial in which it seldom hit and no call did much work. One costly call wakes
// it, which keeps the models that count on it from going exponential.
type memo[T any] struct {
	entries []memoEntry[T] // open addressing, at most half full
	count   int

	lookups, hits int // in this trial
	costly        bool
	resting       int // calls
}

type memoEntry[T any] struct {
	args   term.Value // nil in a free entry
	hash   uint32
	answer T
}

const (
	trialLookups = 256
	restCalls    = 8192
	costlyCalls  = 16 // nested calls that make a call worth remembering
)

// awake reports whether to consult the memo for this call.
func (m *memo[T]) awake(e *Engine) bool {
	if m.resting > 0 {
		m.resting--
		return false
	}
	return e.caching
}

func (m *memo[T]) entry(args term.Value, hash uint32) *memoEntry[T] {
	for i := hash; ; i++ {
		entry := &m.entries[int(i)&(len(m.entries)-1)]
		if entry.args == nil || entry.hash == hash && term.Equal(entry.args, args) {
			return entry
		}
	}
}

// get returns the remembered answer, or nil.
func (m *memo[T]) get(e *Engine, d model.Definition, args term.Value) *T {
	if m.lookups++; m.lookups == trialLookups {
		if !m.costly && m.hits < trialLookups/2 && e.Observer == nil && e.Pure(d) {
			m.resting = restCalls
		}
		m.lookups, m.hits, m.costly = 0, 0, false
	}
	if m.count > 0 {
		if entry := m.entry(args, term.Hash(args)); entry.args != nil {
			m.hits++
			return &entry.answer
		}
	}
	return nil
}

// put is told of every call that was not remembered, with the number of calls that it made.
func (m *memo[T]) put(e *Engine, args term.Value, answer T, calls int) {
	if calls > costlyCalls {
		m.costly, m.resting = true, 0
	}
	// An answer with fresh names in it must not be given twice.
	if m.resting > 0 || !e.caching || e.machine.Opened {
		return
	}
	if m.count >= e.CacheSize {
		clear(m.entries)
		m.count = 0
	}
	if 2*m.count >= len(m.entries) {
		m.grow()
	}
	hash := term.Hash(args)
	entry := m.entry(args, hash)
	if entry.args == nil {
		m.count++
	}
	*entry = memoEntry[T]{args, hash, answer}
}

// grow makes room as it is needed, since a model may ask for a cache far larger than it fills.
func (m *memo[T]) grow() {
	old := m.entries
	m.entries = make([]memoEntry[T], max(8, 2*len(old)))
	for _, entry := range old {
		if entry.args != nil {
			*m.entry(entry.args, entry.hash) = entry
		}
	}
}
