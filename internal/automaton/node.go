package automaton

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Node is a set of terms. Equal patterns share one Node.
type Node struct {
	id   nodeID
	kind kind

	car, cdr *Node // of a pair
	side     side  // of a pair: where the way to the hole leads
	flip     bool  // of a pair: splits found in the car come in reverse order

	parts []*Node // the alternatives of a union; the one node that any other kind wraps
	then  *Node   // of a chain: splits what parts[0] leaves in its hole
	guard *guard

	leaves []*Node // see alternatives
}

type nodeID uint32

// uses says what a node is part of. Building a state reads nothing else, so it is kept compact.
type uses struct {
	parents      []parent // the nodes that have it among their parts
	asCar, asCdr []half
}

type parent struct {
	node nodeID
	most level // maybe, for a guard
}

type half struct{ pair, other nodeID }

type kind uint8

const (
	atomKind  kind = iota // any, a class of atoms, or a literal
	pairKind              // a car and a cdr
	unionKind             // any of the parts
	guardKind             // the terms of the part that pass a test
	hideKind              // the part, with its holes hidden
	focusKind             // the part, standing in the hole of a context
	chainKind             // an in-hole inside a context
)

type side uint8

const (
	neither side = iota
	inCar
	inCdr
)

// A guard is the exact test of an irregular pattern. On the way to a hole, it tests the context.
type guard struct {
	lang    *model.Language
	pattern model.Pattern
	test    func(term.Value) bool // made on first use

	focus *Node // what stands in the hole; nil outside a context
	plain *Node // of pattern, which a context must belong to

	// loose marks the guard of a context that is nested in itself: its node allows every
	// position, and the test is membership of the non-terminal in pattern.
	loose bool
	memo  map[uint32][]verdict // of a loose guard, by hash
}

// shape identifies a node by its parts, so that it is made once.
type shape struct {
	form form
	flip bool
	a, b nodeID
}

type form uint8

const (
	plainPair form = iota
	carPair
	cdrPair
	either
	repeated
	repeatedContext
	hidden
	focused
	chained
	anywhere
)

// grammar is the nondeterministic side of the automaton. It only grows.
type grammar struct {
	unfinished           []*guard // see finishGuards
	uses                 []uses   // one for each node
	byShape              map[shape]*Node
	nonterminals         map[instance]*Node
	guards               map[guardKey]*Node
	holes                map[*model.Language]holeFacts
	anything, none, null *Node
	hole, openHole       *Node
	atoms
}

func (a *Automaton) initGrammar() {
	a.byShape = map[shape]*Node{}
	a.nonterminals = map[instance]*Node{}
	a.guards = map[guardKey]*Node{}
	a.holes = map[*model.Language]holeFacts{}
	a.anything, a.none = a.newNode(atomKind), a.newNode(unionKind)
	a.initAtoms()
	a.null, a.hole, a.openHole = a.literal(term.Null), a.newNode(atomKind), a.newNode(atomKind)
	a.add(a.hole, a.openHole)
}

func (a *Automaton) newNode(k kind) *Node {
	n := &Node{id: nodeID(len(a.uses)), kind: k}
	a.uses = append(a.uses, uses{})
	return n
}

func (a *Automaton) add(n *Node, parts ...*Node) *Node {
	above := parent{n.id, surely}
	if n.kind == guardKind {
		above.most = maybe
	}
	for _, part := range parts {
		if part != a.none {
			n.parts = append(n.parts, part)
			a.uses[part.id].parents = append(a.uses[part.id].parents, above)
		}
	}
	return n
}

// shaped returns the node of a shape, and whether it is new and still to be filled in.
func (a *Automaton) shaped(s shape, k kind) (n *Node, isNew bool) {
	if n = a.byShape[s]; n != nil {
		return n, false
	}
	n = a.newNode(k)
	a.byShape[s] = n
	return n, true
}

func (a *Automaton) pair(car, cdr *Node, s side, flip bool) *Node {
	if car == a.none || cdr == a.none {
		return a.none
	}
	n, isNew := a.shaped(shape{plainPair + form(s), flip, car.id, cdr.id}, pairKind)
	if isNew {
		n.car, n.cdr, n.side, n.flip = car, cdr, s, flip
		a.uses[car.id].asCar = append(a.uses[car.id].asCar, half{n.id, cdr.id})
		a.uses[cdr.id].asCdr = append(a.uses[cdr.id].asCdr, half{n.id, car.id})
	}
	return n
}

func (a *Automaton) either(first, second *Node) *Node {
	switch {
	case first == a.none:
		return second
	case second == a.none:
		return first
	}
	n, isNew := a.shaped(shape{form: either, a: first.id, b: second.id}, unionKind)
	if isNew {
		a.add(n, first, second)
	}
	return n
}

// Union returns the node of the terms that belong to any of the nodes.
func (a *Automaton) Union(nodes []*Node) *Node {
	defer a.sync()
	nodes = slices.Clone(nodes)
	slices.SortFunc(nodes, func(x, y *Node) int { return int(x.id) - int(y.id) })
	union := a.none
	for _, n := range slices.Compact(nodes) {
		union = a.either(n, union)
	}
	return union
}

// repeat is the lists that start with any number of items and go on with rest.
func (a *Automaton) repeat(item, rest *Node) *Node {
	n, isNew := a.shaped(shape{form: repeated, a: item.id, b: rest.id}, unionKind)
	if isNew {
		a.add(n, rest, a.pair(item, n, neither, false))
	}
	return n
}

func (a *Automaton) wrap(f form, k kind, inner *Node) *Node {
	if inner == a.none {
		return a.none
	}
	n, isNew := a.shaped(shape{form: f, a: inner.id}, k)
	if isNew {
		a.add(n, inner)
	}
	return n
}

// alternatives flattens a union into the nodes under it that are not unions, in order. A node
// that is reached in two ways is listed twice, since Redex then finds its splits twice.
func (n *Node) alternatives() []*Node {
	if n.leaves == nil {
		n.leaves = n.flatten([]*Node{}, nil)
	}
	return n.leaves
}

func (n *Node) flatten(leaves, above []*Node) []*Node {
	if n.kind != unionKind {
		return append(leaves, n)
	}
	if slices.Contains(above, n) {
		return leaves
	}
	above = append(above, n)
	for _, part := range n.parts {
		leaves = part.flatten(leaves, above)
	}
	return leaves
}
