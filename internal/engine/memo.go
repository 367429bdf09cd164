package engine

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A memo remembers a definition's recent answers. Like Redex's, it forgets them all when it is full.
//
// Most metafunctions are cheaper to run than to look up. So the memo of a pure definition rests
// for a while after a trial in which it seldom hit and no call did much work. One costly call wakes
// it, which keeps the models that count on it from going exponential. If a pure definition has costly
// calls, it remembers many more of them than Redex does, and leaves out the cheap ones.
type memo[T any] struct {
	entries []memoEntry[T] // open addressing, at most half full
	hashes  []uint32       // of the entries, zero where free; apart, so that a miss reads little memory
	count   int

	lookups, hits int // in this trial
	costly        bool
	resting       int // calls
	selective     bool
}

type memoEntry[T any] struct {
	args   term.Value
	answer T
}

const (
	trialLookups  = 256
	restCalls     = 8192
	costlyCalls   = 16 // nested calls that make a call worth remembering
	cheapCalls    = 4  // and those below which a selective memo does not bother
	selectiveSize = 1 << 12
)

// awake reports whether to consult the memo for this call.
func (m *memo[T]) awake(e *Engine) bool {
	if m.resting > 0 {
		m.resting--
		return false
	}
	return e.caching
}

func memoHash(args term.Value) uint32 { return term.Hash(args) | 1<<31 }

// find returns the index of the entry for args, or of the free one where it belongs.
func (m *memo[T]) find(args term.Value, hash uint32) int {
	for i := int(hash); ; i++ {
		i &= len(m.hashes) - 1
		if h := m.hashes[i]; h == 0 || h == hash && term.Equal(m.entries[i].args, args) {
			return i
		}
	}
}

// get returns the remembered answer, or nil.
func (m *memo[T]) get(e *Engine, d model.Definition, args term.Value) *T {
	if m.lookups++; m.lookups == trialLookups {
		free := e.Observer == nil && e.Pure(d)
		if m.selective = free && (m.selective || m.costly); free && !m.costly && m.hits < trialLookups/2 {
			m.resting = restCalls
		}
		m.lookups, m.hits, m.costly = 0, 0, false
	}
	if m.count > 0 {
		if i := m.find(args, memoHash(args)); m.hashes[i] != 0 {
			m.hits++
			return &m.entries[i].answer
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
	if m.resting > 0 || !e.caching || e.machine.Opened || m.selective && calls < cheapCalls {
		return
	}
	if m.count >= e.CacheSize && (!m.selective || m.count >= selectiveSize) {
		clear(m.entries)
		clear(m.hashes)
		m.count = 0
	}
	if 2*m.count >= len(m.entries) {
		m.grow()
	}
	m.store(memoEntry[T]{args, answer}, memoHash(args))
}

func (m *memo[T]) store(entry memoEntry[T], hash uint32) {
	i := m.find(entry.args, hash)
	if m.hashes[i] == 0 {
		m.count++
	}
	m.entries[i], m.hashes[i] = entry, hash
}

// grow makes room as it is needed, since a model may ask for a cache far larger than it fills.
func (m *memo[T]) grow() {
	entries, hashes, size := m.entries, m.hashes, max(8, 2*len(m.entries))
	m.entries, m.hashes, m.count = make([]memoEntry[T], size), make([]uint32, size), 0
	for i, hash := range hashes {
		if hash != 0 {
			m.store(entries[i], hash)
		}
	}
}
