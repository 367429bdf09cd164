// Package regular describes regular sets of terms, and searches them for their smallest members.
//
// A set is a Node of a nondeterministic grammar over atoms and pairs. Two kinds of label extend
// it. A guard stands for a condition that is not regular, such as a side condition, so one node
// bounds the true set from above (every guard holds) and from below (none does). A mark records a
// choice that a match makes, which turns "matches in two ways" into another regular set.
//
// The matcher's automaton answers "which patterns does this term match" for all patterns at once.
// Here there is no term, and determinising everything would not end, so each search looks only at
// the nodes that its own question reaches.
package regular

import (
	"encoding/binary"
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
)

// A Node is a set of terms. Nodes that are built alike in one Space are the same pointer.
type Node struct {
	id    int
	op    op
	parts []*Node
	atoms *atomSet // of opAtoms
	tags  tags     // of opTagged

	form    *form
	reaches [2]tristate // see Space.reaches
}

type op uint8

const (
	opAtoms  op = iota
	opPair      // car, cdr
	opUnion     // flat, and sorted by id
	opRepeat    // item, rest
	opTagged    // one part
	opNamed     // one part, which may lead back to the node

	// These two are products. They are expanded on demand, and only a search's Within may hold them.
	opBoth      // flat, and sorted by id
	opAmbiguous // two parts
)

// A Space owns nodes. It is not safe for concurrent use.
type Space struct {
	None, Any *Node

	guard    *limit.Guard
	nodes    map[string]*Node
	count    int
	labels   labelTable
	alphabet alphabet
	overlaps map[[2]*Node]bool
	fuel     int // what is left of the running search's Work
}

// NewSpace returns a space whose searches stop when guard is raised.
func NewSpace(guard *limit.Guard) *Space {
	s := &Space{
		guard: guard, nodes: map[string]*Node{}, overlaps: map[[2]*Node]bool{},
		labels: newLabelTable(), alphabet: newAlphabet(),
	}
	s.None = s.intern(opUnion)
	s.Any = s.Declare()
	s.Any.parts = []*Node{s.Pair(s.Any, s.Any), s.Class(model.Any)}
	return s
}

func (s *Space) add(op op, parts ...*Node) *Node {
	s.count++
	return &Node{id: s.count, op: op, parts: parts}
}

func (s *Space) intern(op op, parts ...*Node) *Node {
	key := appendIDs([]byte{byte(op)}, parts)
	n := s.nodes[string(key)]
	if n == nil {
		n = s.add(op, slices.Clone(parts)...)
		s.nodes[string(key)] = n
	}
	return n
}

func appendIDs(key []byte, nodes []*Node) []byte {
	for _, n := range nodes {
		key = binary.AppendUvarint(key, uint64(n.id))
	}
	return key
}

// Declare returns a node that can be mentioned before it is defined, for recursion.
// It must be defined before any product or search sees it.
func (s *Space) Declare() *Node { return s.add(opNamed) }

// Define makes a declared node the least set that equals definition.
func (s *Space) Define(declared, definition *Node) { declared.parts = []*Node{definition} }

// Pair returns the pairs of a term of car and a term of cdr.
func (s *Space) Pair(car, cdr *Node) *Node {
	if car == s.None || cdr == s.None {
		return s.None
	}
	return s.intern(opPair, car, cdr)
}

// Repeat returns any number of terms of item, consed onto a term of rest.
func (s *Space) Repeat(item, rest *Node) *Node {
	if item == s.None || rest == s.None {
		return rest
	}
	return s.intern(opRepeat, item, rest)
}

// Union returns the terms that are in any of the nodes.
func (s *Space) Union(nodes ...*Node) *Node {
	parts := flatten(opUnion, nodes)
	if len(parts) == 1 {
		return parts[0]
	}
	return s.intern(opUnion, parts...)
}

// Both returns the terms that are in a and in b. It forgets their marks.
func (s *Space) Both(a, b *Node) *Node {
	switch {
	case a == s.Any || a == b:
		return b
	case b == s.Any:
		return a
	case !s.mayOverlap(a, b):
		return s.None
	}
	return s.intern(opBoth, flatten(opBoth, []*Node{a, b})...)
}

// Ambiguous returns the terms that n accepts in two ways that put different marks on some subterm.
func (s *Space) Ambiguous(n *Node) *Node { return s.differing(n, n) }

// differing returns the terms that a and b both accept, with different marks.
func (s *Space) differing(a, b *Node) *Node {
	if !s.reaches(a, aMark) && !s.reaches(b, aMark) || !s.mayOverlap(a, b) {
		return s.None
	}
	if a.id > b.id {
		a, b = b, a
	}
	return s.intern(opAmbiguous, a, b)
}

func flatten(op op, nodes []*Node) []*Node {
	var parts []*Node
	for _, n := range nodes {
		if n.op == op {
			parts = append(parts, n.parts...)
		} else {
			parts = append(parts, n)
		}
	}
	return sortedSet(parts)
}

func sortedSet(nodes []*Node) []*Node {
	slices.SortFunc(nodes, compareNodes)
	return slices.Compact(nodes)
}

func compareNodes(a, b *Node) int { return a.id - b.id }

func (n *Node) isProduct() bool { return n.op >= opBoth }
