package match

import (
	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Slot is a position in a Frame.
type Slot int32

// Subject is the slot of the term that a rule is applied to.
const Subject Slot = 0

// A Frame holds the variables of one running rule.
type Frame struct {
	Values []term.Value // by Slot
	// Results is where a rule's last step leaves what it has built. It starts empty.
	Results []term.Value

	counts    []int32 // by Slot: the length of a segment, or the path of a context
	searches  []search
	divisions []division
	selected  []Candidate
	hits      []uint64
	next      *Frame // in the pool
}

// A search holds the splits of one term by one in-hole. Rules with the same context share it.
type search struct {
	automaton.Splits
	root *term.Pair
	node *automaton.Node
}

func (s *search) run(a *automaton.Automaton, node *automaton.Node, t term.Value) {
	p, _ := t.(*term.Pair)
	if a.Forgets() {
		p = nil
	}
	if p == nil || p != s.root || node != s.node {
		s.root = nil // in case a side condition raises an error half-way
		a.Split(&s.Splits, node, t)
		s.root, s.node = p, node
	}
}

// A Pool keeps the frames of one definition for reuse. An error may abandon a frame; it is then
// simply collected. All code must be compiled before the first Get.
type Pool struct {
	slots, searches int
	free            *Frame
	idle            int
}

// maxIdle keeps the frames of a very deep recursion from staying for ever.
const maxIdle = 1024

// Get returns a frame with the subject in place.
func (p *Pool) Get(subject term.Value) *Frame {
	f := p.free
	if f == nil {
		f = p.newFrame()
	} else {
		p.free, p.idle = f.next, p.idle-1
	}
	f.Values[Subject] = subject
	return f
}

func (p *Pool) newFrame() *Frame {
	slots := max(p.slots, 1)
	return &Frame{Values: make([]term.Value, slots), counts: make([]int32, slots), searches: make([]search, p.searches)}
}

// Put takes a frame back.
func (p *Pool) Put(f *Frame) {
	if p.idle < maxIdle {
		f.Results = f.Results[:0]
		f.next, p.free, p.idle = p.free, f, p.idle+1
	}
}
