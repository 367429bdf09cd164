package automaton

// transitions maps a pair of state indices to a state. It is the hottest table in the program,
// and open addressing on the packed pair is several times faster than a Go map.
type transitions struct {
	slots []transition // a power of two of them, at most half in use
	count int
}

type transition struct {
	key uint64
	to  *State // nil in a free slot
}

const initialTransitions = 256

func (t *transitions) reset() { *t = transitions{slots: make([]transition, initialTransitions)} }

func (t *transitions) slot(key uint64) *transition {
	for i := key * 0x9E3779B97F4A7C15 >> 40; ; i++ {
		if slot := &t.slots[i&uint64(len(t.slots)-1)]; slot.key == key || slot.to == nil {
			return slot
		}
	}
}

func (t *transitions) get(key uint64) *State { return t.slot(key).to }

func (t *transitions) put(key uint64, to *State) {
	if t.count++; 2*t.count > len(t.slots) {
		old := t.slots
		t.slots = make([]transition, 2*len(old))
		for _, entry := range old {
			if entry.to != nil {
				*t.slot(entry.key) = entry
			}
		}
	}
	*t.slot(key) = transition{key, to}
}
