package regular

import (
	"encoding/binary"
	"slices"

	"github.com/reduct-lang/reduct/internal/source"
)

// A Guard is a condition that the grammar cannot express.
type Guard struct {
	What string // a noun phrase, such as "the side condition"
	At   source.Span

	// Closed says that the condition depends on the guarded term alone. A search then knows it of
	// every term that passed it on the way into Within, which is how (x_!_1 ...) can be shown to
	// be a subset of a set with the same production.
	Closed bool
}

// tags are the labels on one alternative. They are about the term at that very place.
type tags struct{ guards, marks labelSet }

// A labelSet indexes labelTable.sets. Zero is the empty set.
type labelSet int32

type labelTable struct {
	guards  []*Guard // by label; nil for a mark
	ofGuard map[*Guard]labelSet
	sets    [][]int // each sorted
	index   map[string]labelSet
}

// Guarded returns the terms of n that meet g.
func (s *Space) Guarded(g *Guard, n *Node) *Node {
	set, ok := s.labels.ofGuard[g]
	if !ok {
		set = s.labels.fresh(g)
		s.labels.ofGuard[g] = set
	}
	return s.tagged(tags{guards: set}, n)
}

// Marked returns n with a new mark on its terms. See Ambiguous.
func (s *Space) Marked(n *Node) *Node { return s.tagged(tags{marks: s.labels.fresh(nil)}, n) }

func (s *Space) tagged(t tags, n *Node) *Node {
	if n == s.None {
		return n
	}
	key := binary.AppendUvarint([]byte{byte(opTagged)}, uint64(t.guards+t.marks)) // one is zero
	key = appendIDs(key, []*Node{n})
	result := s.nodes[string(key)]
	if result == nil {
		result = s.add(opTagged, n)
		result.tags = t
		s.nodes[string(key)] = result
	}
	return result
}

func newLabelTable() labelTable {
	return labelTable{ofGuard: map[*Guard]labelSet{}, sets: [][]int{nil}, index: map[string]labelSet{}}
}

func (t *labelTable) fresh(g *Guard) labelSet {
	t.guards = append(t.guards, g)
	return t.intern([]int{len(t.guards) - 1})
}

func (t *labelTable) intern(labels []int) labelSet {
	var key []byte
	for _, label := range labels {
		key = binary.AppendUvarint(key, uint64(label))
	}
	set, ok := t.index[string(key)]
	if !ok {
		set = labelSet(len(t.sets))
		t.sets = append(t.sets, labels)
		t.index[string(key)] = set
	}
	return set
}

func (t *labelTable) union(a, b labelSet) labelSet {
	if a == 0 || a == b {
		return b
	}
	if b == 0 {
		return a
	}
	labels := slices.Concat(t.sets[a], t.sets[b])
	slices.Sort(labels)
	return t.intern(slices.Compact(labels))
}

// implied reports whether a term that passed the known guards is sure to pass the needed ones.
func (t *labelTable) implied(needed, known labelSet) bool {
	for _, label := range t.sets[needed] {
		if !t.guards[label].Closed || !slices.Contains(t.sets[known], label) {
			return false
		}
	}
	return true
}

type tristate uint8

const (
	unknown tristate = iota
	no
	yes
)

// A feature is something that a node may have somewhere below it.
type feature uint8

const (
	aMark feature = iota
	anOpenGuard
)

func (s *Space) reaches(n *Node, f feature) bool {
	if n.reaches[f] != unknown {
		return n.reaches[f] == yes
	}
	seen := map[*Node]bool{n: true}
	for stack := []*Node{n}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if top.reaches[f] == yes || f == aMark && top.tags.marks != 0 ||
			f == anOpenGuard && !s.labels.implied(top.tags.guards, top.tags.guards) {
			n.reaches[f] = yes
			return true
		}
		for _, part := range top.parts {
			if !seen[part] && part.reaches[f] != no {
				seen[part] = true
				stack = append(stack, part)
			}
		}
	}
	for visited := range seen {
		visited.reaches[f] = no
	}
	return false
}
