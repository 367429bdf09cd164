// Package dtree compiles the left-hand sides of a symbol's rules to a decision tree, after
// Hondet's extension of Maranget's scheme to binders and non-linear patterns. It says what to
// ask and in which order; an engine does the asking on its own kind of terms.
//
// Hondet's trees work on a stack: a swap brings a column to the top, and a store saves it for
// later. Both depend only on the path from the root, so they are carried out here, at compile
// time. Each position in the patterns has a fixed Slot; a Switch names the slot that the swap
// would have fetched, and the slots in which the subterms are stored.
//
// A node is built when an engine first follows an edge to it, and equal subproblems get one node.
// So a rule set whose whole tree is exponential costs only the paths that are taken.
package dtree

import "slices"

// A Slot numbers a position in the patterns. The arguments come first.
type Slot int32

// A Head is what a Switch looks at: the number of a constant, Abstraction, or a variable that an
// abstraction of the pattern binds.
type Head int32

// Abstraction is the Head of a lambda. Its two subterms are its body and its variable.
const Abstraction Head = -1

func boundBy(n int32) Head { return Head(-2 - n) }

// Variable returns the slot that holds the bound variable h, if it is one.
func (h Head) Variable() (Slot, bool) { return Slot(-2 - h), h < Abstraction }

// A Kind says what a Node does. The binary tests are in order of cost.
type Kind uint8

// The kinds of nodes.
const (
	Fail        Kind = iota // no rule matches
	Leaf                    // Rule matches
	Switch                  // choose among Cases by the head of the term in Slot, or take Else
	Closed                  // is the term at A free of the variables A.Bound?
	Convertible             // are the terms at A and B convertible?
	Condition               // does Rule's condition with this number hold?
	Search                  // does Rule match modulo associativity and commutativity?
)

// An Occurrence is the term in a slot, as a function of the variables in some other slots.
type Occurrence struct {
	Slot  Slot
	Bound []Slot
}

// A Node is one question. A binary test goes on to Then or Else.
type Node struct {
	Kind  Kind
	Slot  Slot
	Store Slot // a Switch stores the subterms from this slot on
	Swap  int  // how many columns of the first rule a Switch passed over
	Cases []Case

	Rule      int // an index into the patterns that New was given
	Condition int
	A, B      Occurrence

	Then, Else Edge
}

// A Case is a branch of a Switch. They are sorted by head and arity.
type Case struct {
	Head  Head
	Arity int32
	*Edge
}

// Find returns the branch of a Switch for a head with so many arguments, or nil.
func (n *Node) Find(head Head, arity int) *Edge {
	cases := n.Cases
	for len(cases) > 4 {
		if half := len(cases) / 2; cases[half-1].Head < head {
			cases = cases[half:]
		} else if cases[half].Head > head {
			cases = cases[:half]
		} else {
			break
		}
	}
	for _, c := range cases {
		if c.Head == head && int(c.Arity) == arity {
			return c.Edge
		}
	}
	return nil
}

// An Edge leads to a node that may not have been built yet.
type Edge struct {
	node    *Node
	pending *subproblem
}

// Node follows the edge.
func (e *Edge) Node() *Node {
	if e.node == nil {
		e.build()
	}
	return e.node
}

// A Tree finds the first of some patterns that matches. It is not safe for concurrent use.
type Tree struct {
	Root  Edge
	Arity int // the number of arguments that it looks at
	Width int // the number of slots that it needs

	// Bindings says where a rule's variables are once its shapes have matched.
	// A variable that does not occur has a negative Slot.
	Bindings [][]Occurrence

	patterns []*Pattern
	slots    [][]Slot // by rule and shape
	store    []Slot   // by slot: where its subterms start
	nodes    map[string]*Node
}

// New returns the tree for an application to arity arguments. Longer patterns take no part.
func New(patterns []*Pattern, arity int) *Tree {
	t := &Tree{Arity: arity, patterns: patterns, nodes: map[string]*Node{}}
	t.assignSlots()
	t.Bindings = make([][]Occurrence, len(patterns))
	var rows []row
	for rule, p := range patterns {
		if p.Arity > arity {
			continue
		}
		rows = append(rows, row{rule: int32(rule)})
		for _, o := range p.first {
			t.Bindings[rule] = append(t.Bindings[rule], t.locate(rule, o))
		}
	}
	t.Root = t.edge(nil, rows)
	return t
}

// Arities returns the different arities of the patterns, in increasing order.
func Arities(patterns []*Pattern) []int {
	arities := make([]int, len(patterns))
	for i, p := range patterns {
		arities[i] = p.Arity
	}
	slices.Sort(arities)
	return slices.Compact(arities)
}

// assignSlots lays all patterns over each other and numbers the positions breadth first. The
// subterms of a position are then adjacent, and each rule's shapes have increasing slots.
func (t *Tree) assignSlots() {
	children := [][]Slot{nil} // by provisional number; 0 is the application itself
	widen := func(position Slot, arity int) {
		for len(children[position]) < arity {
			children[position] = append(children[position], Slot(len(children)))
			children = append(children, nil)
		}
	}
	widen(0, t.Arity)
	t.slots = make([][]Slot, len(t.patterns))
	for rule, p := range t.patterns {
		if p.Arity > t.Arity {
			continue
		}
		positions := make([]Slot, len(p.shapes))
		for i, s := range p.shapes {
			var parent Slot
			if s.parent != root {
				parent = positions[s.parent]
			}
			positions[i] = children[parent][s.child]
			if widen(positions[i], int(s.arity)); s.head == Abstraction {
				widen(positions[i], 2)
			}
		}
		t.slots[rule] = positions
	}
	final, order := make([]Slot, len(children)), slices.Clone(children[0])
	for i := 0; i < len(order); i++ {
		final[order[i]] = Slot(i)
		t.store = append(t.store, Slot(len(order)))
		order = append(order, children[order[i]]...)
	}
	t.Width = len(order)
	for _, positions := range t.slots {
		for i, position := range positions {
			positions[i] = final[position]
		}
	}
}

func (t *Tree) slotAt(rule int, at place) Slot {
	if at.parent == root {
		return Slot(at.child)
	}
	return t.store[t.slots[rule][at.parent]] + Slot(at.child)
}

func (t *Tree) variableOf(rule int, abstraction int32) Slot {
	return t.slotAt(rule, place{abstraction, 1})
}

func (t *Tree) locate(rule int, o occurrence) Occurrence {
	if !o.occurs {
		return Occurrence{Slot: -1}
	}
	located := Occurrence{Slot: t.slotAt(rule, o.place)}
	for _, abstraction := range o.bound {
		located.Bound = append(located.Bound, t.variableOf(rule, abstraction))
	}
	return located
}
