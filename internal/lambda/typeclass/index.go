package typeclass

// The index is a discrimination tree. A head is spelt as its rigid symbols in preorder, with a
// wildcard for each part whose shape is not fixed:
//
//	Decision (and P (not Q))    Decision/1 and/2 * not/1 *
//
// A goal is a meta term, so its rigid parts will stay as they are, and it need only follow the
// paths that agree with them.

import (
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/unify"
)

// indexDepth is how many levels of a head are spelt out. Deeper ones seldom tell instances apart.
const indexDepth = 6

type node struct {
	edges    []edge
	bySymbol map[symbol]*node // the edges again, once they are too many to scan
	wildcard *node
	clauses  []*clause
}

type edge struct {
	symbol symbol
	to     *node
}

const maxScanned = 8

// A symbol is a constant with its number of arguments, or a product.
type symbol struct{ constant, arity int32 }

// symbolOf reports false if t is neither headed by a constant nor a product.
func symbolOf(t *lambda.Term) (sym symbol, args []*lambda.Term, ok bool) {
	if t.Kind == lambda.Pi {
		return symbol{constant: -1}, nil, true
	}
	head, args := t.Spine()
	return symbol{head.Index, int32(len(args))}, args, head.Kind == lambda.Const
}

func (n *node) follow(sym symbol) *node {
	if n.bySymbol != nil {
		return n.bySymbol[sym]
	}
	for _, e := range n.edges {
		if e.symbol == sym {
			return e.to
		}
	}
	return nil
}

func (n *node) insert(c *clause) {
	leaf := n.spell(c.head, indexDepth)
	leaf.clauses = append(leaf.clauses, c)
}

// spell returns the node at the end of the path for t, which it makes if need be.
func (n *node) spell(t *lambda.Term, levels int) *node {
	sym, args, ok := symbolOf(t)
	if !ok || levels == 0 {
		if n.wildcard == nil {
			n.wildcard = &node{}
		}
		return n.wildcard
	}
	next := n.follow(sym)
	if next == nil {
		next = &node{}
		if n.edges = append(n.edges, edge{sym, next}); len(n.edges) > maxScanned {
			if n.bySymbol == nil {
				n.bySymbol = map[symbol]*node{}
			}
			for _, e := range n.edges[len(n.bySymbol):] {
				n.bySymbol[e.symbol] = e.to
			}
		}
	}
	for _, arg := range args {
		next = next.spell(arg, levels-1)
	}
	return next
}

// A lookup collects the clauses whose heads may unify with a goal.
type lookup struct {
	store *unify.Store
	found []*clause
	outer []pending
}

// pending is the parts of a goal that are yet to be read.
type pending struct {
	parts []*lambda.Term
	outer int // what follows them is lookup.outer[outer-1], or nothing if this is 0
}

// visit follows every path from n that agrees with the rest of a goal.
func (l *lookup) visit(n *node, rest pending) {
	for n != nil {
		for len(rest.parts) == 0 {
			if rest.outer == 0 {
				l.found = append(l.found, n.clauses...)
				return
			}
			rest = l.outer[rest.outer-1]
		}
		part := rest.parts[0]
		if rest.parts = rest.parts[1:]; len(n.edges) > 0 {
			l.branch(n, l.store.Look(part), rest)
		}
		n = n.wildcard
	}
}

// branch follows the edges of n that agree with a part.
func (l *lookup) branch(n *node, part *lambda.Term, rest pending) {
	if unify.Flexible(part) {
		for _, e := range n.edges {
			l.skip(e.to, e.symbol.arity, rest)
		}
	} else if sym, args, ok := symbolOf(part); ok && len(args) == 0 {
		l.visit(n.follow(sym), rest)
	} else if ok {
		l.outer = append(l.outer, rest)
		l.visit(n.follow(sym), pending{args, len(l.outer)})
	}
}

// skip passes over a number of whole terms in the tree, for which the goal has an unknown.
func (l *lookup) skip(n *node, terms int32, rest pending) {
	for ; n != nil && terms > 0; n, terms = n.wildcard, terms-1 {
		for _, e := range n.edges {
			l.skip(e.to, terms-1+e.symbol.arity, rest)
		}
	}
	l.visit(n, rest)
}
