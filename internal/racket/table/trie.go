package table

import (
	"math/bits"
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// A node is one level of a hash array mapped trie (Bagwell), which branches on four bits of a
// key's code, the lowest first. Each branch is absent, a leaf, or a child with two or more keys
// below it. Keys whose codes agree entirely share the leaves of a node at depth codeBits.
// The nil node is empty, and nodes never change.
type node struct {
	leafMap, childMap uint16
	leaves            []*leaf
	children          []*node
}

type leaf struct {
	Entry
	code   uint64
	serial uint32 // when the key was added
}

const branchBits = 4

func branch(code uint64, shift uint) uint16 { return 1 << (code >> shift & (1<<branchBits - 1)) }

// rankIn returns the index of a branch among those present.
func rankIn(present, bit uint16) int { return bits.OnesCount16(present & (bit - 1)) }

// find returns the index of key's leaf in n itself, or -1.
func (n *node) find(kind Kind, key term.Value, code uint64, shift uint) int {
	if shift >= codeBits {
		return slices.IndexFunc(n.leaves, func(l *leaf) bool { return kind.same(l.Key, key) })
	}
	if bit := branch(code, shift); n.leafMap&bit != 0 {
		if i := rankIn(n.leafMap, bit); n.leaves[i].code == code && kind.same(n.leaves[i].Key, key) {
			return i
		}
	}
	return -1
}

func (n *node) get(kind Kind, key term.Value, code uint64) term.Value {
	shift := uint(0)
	for ; n.childMap&branch(code, shift) != 0; shift += branchBits {
		n = n.children[rankIn(n.childMap, branch(code, shift))]
	}
	if i := n.find(kind, key, code, shift); i >= 0 {
		return n.leaves[i].Value
	}
	return nil
}

func (n *node) with(kind Kind, l *leaf, shift uint) (changed *node, added bool) {
	changed = new(node)
	if n != nil {
		*changed = *n
	}
	n = changed
	bit := branch(l.code, shift)
	childAt, leafAt := rankIn(n.childMap, bit), rankIn(n.leafMap, bit)
	if n.childMap&bit != 0 {
		child, added := n.children[childAt].with(kind, l, shift+branchBits)
		n.children = replaced(n.children, childAt, child)
		return n, added
	}
	switch i := n.find(kind, l.Key, l.code, shift); {
	case i >= 0:
		l.serial = n.leaves[i].serial
		n.leaves = replaced(n.leaves, i, l)
		return n, false
	case shift >= codeBits:
		n.leaves = inserted(n.leaves, len(n.leaves), l)
	case n.leafMap&bit == 0:
		n.leafMap, n.leaves = n.leafMap|bit, inserted(n.leaves, leafAt, l)
	default:
		n.childMap, n.children = n.childMap|bit, inserted(n.children, childAt, fork(n.leaves[leafAt], l, shift+branchBits))
		n.leafMap, n.leaves = n.leafMap&^bit, removed(n.leaves, leafAt)
	}
	return n, true
}

// fork returns the node that holds just two leaves.
func fork(a, b *leaf, shift uint) *node {
	bitA, bitB := branch(a.code, shift), branch(b.code, shift)
	switch {
	case shift >= codeBits:
		return &node{leaves: []*leaf{a, b}}
	case bitA == bitB:
		return &node{childMap: bitA, children: []*node{fork(a, b, shift+branchBits)}}
	case bitA > bitB:
		a, b = b, a
	}
	return &node{leafMap: bitA | bitB, leaves: []*leaf{a, b}}
}

// without returns n itself if key is not in it.
func (n *node) without(kind Kind, key term.Value, code uint64, shift uint) *node {
	if n == nil {
		return nil
	}
	bit := branch(code, shift)
	if n.childMap&bit == 0 {
		i := n.find(kind, key, code, shift)
		if i < 0 {
			return n
		}
		return &node{n.leafMap &^ bit, n.childMap, removed(n.leaves, i), n.children}
	}
	at := rankIn(n.childMap, bit)
	switch child := n.children[at].without(kind, key, code, shift+branchBits); {
	case child == n.children[at]:
		return n
	case len(child.leaves) == 1 && len(child.children) == 0:
		leaves := inserted(n.leaves, rankIn(n.leafMap, bit), child.leaves[0])
		return &node{n.leafMap | bit, n.childMap &^ bit, leaves, removed(n.children, at)}
	default:
		return &node{n.leafMap, n.childMap, n.leaves, replaced(n.children, at, child)}
	}
}

// walk visits the leaves until visit returns false, and reports whether it never did.
func (n *node) walk(childrenFirst bool, visit func(*leaf) bool) bool {
	switch {
	case n == nil:
		return true
	case childrenFirst:
		return n.walkChildren(childrenFirst, visit) && n.walkLeaves(visit)
	}
	return n.walkLeaves(visit) && n.walkChildren(childrenFirst, visit)
}

func (n *node) walkLeaves(visit func(*leaf) bool) bool {
	for _, l := range n.leaves {
		if !visit(l) {
			return false
		}
	}
	return true
}

func (n *node) walkChildren(childrenFirst bool, visit func(*leaf) bool) bool {
	for _, child := range n.children {
		if !child.walk(childrenFirst, visit) {
			return false
		}
	}
	return true
}

func replaced[T any](items []T, i int, item T) []T {
	items = slices.Clone(items)
	items[i] = item
	return items
}

func inserted[T any](items []T, i int, item T) []T {
	return append(append(append(make([]T, 0, len(items)+1), items[:i]...), item), items[i:]...)
}

func removed[T any](items []T, i int) []T {
	return append(append(make([]T, 0, len(items)-1), items[:i]...), items[i+1:]...)
}
