package certify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/term"
)

// This file follows theories/Certify/Regular.v case by case: a certificate refers to the forms
// of a node by their order there.

const (
	stepLimit = 500  // the library's step_limit
	mostNodes = 5000 // Coq checks a table of this size in some seconds
)

// A node is a set of terms. Equal nodes are the same pointer.
type node struct {
	pattern ir.Pattern // nil for a union
	inner   *node      // if not nil, what is in the hole of pattern
	members []*node    // two, or none

	id     int
	number int // in the certificate, from 1; 0 if it has none
	forms  []form
	parts  map[*node]bool // see includes
}

// A form is a literal, an atom of a class, or a pair.
type form struct {
	exact      bool
	literal    term.Value
	class      *ir.PClass
	head, tail *node
}

// A step is a form, or else another node.
type step struct {
	form
	like *node
}

type grammar struct {
	language *ir.Language
	contexts ir.Contexts
	nodes    map[string]*node
	numbered []*node
	symbols  []string // beside the language's literals
}

func newGrammar(l *ir.Language) *grammar {
	return &grammar{language: l, contexts: l.Contexts(), nodes: map[string]*node{}}
}

func (g *grammar) intern(key string, n *node) *node {
	if g.nodes[key] == nil {
		g.nodes[key], n.id = n, len(g.nodes)+1
	}
	return g.nodes[key]
}

// at returns the terms that match p, or with inner the contexts of p around its terms.
func (g *grammar) at(p ir.Pattern, inner *node) *node {
	id := 0
	if inner != nil {
		id = inner.id
	}
	return g.intern(fmt.Sprint(id, " ", ir.PatternText(p)), &node{pattern: p, inner: inner})
}

func (g *grammar) either(a, b *node) *node {
	return g.intern(fmt.Sprint("either ", a.id, b.id), &node{members: []*node{a, b}})
}

// linear reports whether no name in p is repeated or has _!_.
func linear(p ir.Pattern) bool {
	seen := map[string]bool{}
	var visit func(ir.Pattern) bool
	visit = func(p ir.Pattern) bool {
		var x *ir.Binder
		switch p := p.(type) {
		case ir.PBind:
			x = &p.Binder
		case ir.PRepeat:
			x = p.Count
		case ir.PUnordered:
			x = p.Count
		}
		if x != nil {
			if x.Mismatch || seen[x.Name] {
				return false
			}
			seen[x.Name] = true
		}
		return !slices.ContainsFunc(ir.Children(p), func(child ir.Pattern) bool { return !visit(child) })
	}
	return visit(p)
}

func like(exact bool, n *node) step { return step{form{exact: exact}, n} }
func pair(head, tail *node) step    { return step{form: form{exact: true, head: head, tail: tail}} }
func exactly(v term.Value) step     { return step{form: form{exact: true, literal: v}} }

func (g *grammar) pairs(p, q ir.Pattern, inner *node) (steps []step) {
	if inner == nil || g.contexts.Holed(p) {
		steps = append(steps, pair(g.at(p, inner), g.at(q, nil)))
	}
	if inner != nil && g.contexts.Holed(q) {
		steps = append(steps, pair(g.at(p, nil), g.at(q, inner)))
	}
	return steps
}

func (g *grammar) steps(n *node) (steps []step) {
	anything, inner := ir.PClass{Class: "Any"}, n.inner
	switch p := n.pattern.(type) {
	case nil:
		for _, member := range n.members {
			steps = append(steps, like(true, member))
		}
	case ir.PLit:
		if inner == nil {
			steps = append(steps, exactly(p.Value))
		}
	case ir.PClass:
		if inner == nil {
			steps = append(steps, step{form: form{exact: true, class: &p}})
			if p.Class == anything.Class {
				steps = append(steps, pair(n, n))
			}
		}
	case ir.PHole:
		if inner != nil {
			return []step{like(true, inner)}
		}
		return []step{exactly(term.OpenHole), exactly(term.HiddenHole)}
	case ir.PNt:
		if inner == nil || g.contexts[p.Nonterminal] {
			for _, production := range p.Nonterminal.Productions {
				steps = append(steps, like(linear(production), g.at(production, inner)))
			}
		}
	case ir.PBind:
		return []step{like(true, g.at(p.Pattern, inner))}
	case ir.PHide:
		if inner == nil {
			return []step{like(true, g.at(p.Pattern, nil))}
		}
	case ir.PCons:
		return g.pairs(p.Head, p.Tail, inner)
	case ir.PRepeat:
		return append([]step{like(true, g.at(p.Tail, inner))}, g.pairs(p.Item, p, inner)...)
	case ir.PInHole:
		return []step{like(true, g.at(p.Outer, g.at(p.Inner, inner)))}
	case ir.PSide:
		return []step{like(false, g.at(p.Pattern, inner))}
	case ir.PUnordered:
		return []step{like(false, g.at(anything, nil))}
	}
	return steps
}

func (g *grammar) simplest(n *node) *node {
	for range stepLimit {
		steps := g.steps(n)
		if len(steps) != 1 || steps[0].like == nil || !steps[0].exact {
			break
		}
		n = steps[0].like
	}
	return n
}

// expand adds to the forms of owner those of n.
func (g *grammar) expand(owner, n *node, fuel int, exact bool) error {
	if fuel == 0 {
		return errCircular
	}
	if len(owner.forms) > mostNodes {
		return errTooLarge
	}
	for _, s := range g.steps(n) {
		if s.exact = s.exact && exact; s.like != nil {
			if err := g.expand(owner, s.like, fuel-1, s.exact); err != nil {
				return err
			}
			continue
		}
		if s.head != nil {
			s.head, s.tail = g.number(g.simplest(s.head)), g.number(g.simplest(s.tail))
		}
		g.noteSymbols(s.form)
		owner.forms = append(owner.forms, s.form)
	}
	return nil
}

// includes returns the nodes that exact steps lead to from n, which has been expanded.
func (g *grammar) includes(n *node) map[*node]bool {
	if n.parts == nil {
		n.parts = map[*node]bool{n: true}
		for todo := []*node{n}; len(todo) > 0; todo = todo[1:] {
			for _, s := range g.steps(todo[0]) {
				if s.like != nil && s.exact && !n.parts[s.like] {
					n.parts[s.like], todo = true, append(todo, s.like)
				}
			}
		}
	}
	return n.parts
}

func (g *grammar) share(context ir.Pattern, inner, union *node) *node {
	if union.members == nil {
		return g.either(g.at(context, inner), union)
	}
	first, rest := union.members[0], union.members[1]
	if first.inner != nil && g.at(context, first.inner) == first {
		return g.either(g.at(context, g.either(inner, first.inner)), rest)
	}
	return g.either(first, g.share(context, inner, rest))
}

func (g *grammar) union(patterns []ir.Pattern) *node {
	union := g.intern("none", &node{})
	for _, p := range slices.Backward(patterns) {
		if !linear(p) {
			continue
		}
		if n := g.simplest(g.at(p, nil)); n.inner != nil {
			union = g.share(n.pattern, n.inner, union)
		} else {
			union = g.either(n, union)
		}
	}
	return union
}

func (g *grammar) number(n *node) *node {
	if n.number == 0 {
		g.numbered = append(g.numbered, n)
		n.number = len(g.numbered)
	}
	return n
}

// explore numbers all the nodes that the two sides of a claim reach, and returns Coq's Numbering.
func (g *grammar) explore(left, right *node) (string, error) {
	g.number(left)
	g.number(right)
	var children [][]*node
	for i := 0; i < len(g.numbered); i++ {
		n := g.numbered[i]
		if err := g.expand(n, n, stepLimit, true); err != nil {
			return "", err
		}
		if len(g.numbered) > mostNodes {
			return "", errTooLarge
		}
		var parts []*node
		for _, f := range n.forms {
			if f.head != nil {
				parts = append(parts, f.head, f.tail)
			}
		}
		children = append(children, parts)
	}
	return fmt.Sprintf("(Checker.Numbering %s %s %d\n      %s%%positive)", ir.Strings(g.symbols), ir.Quote(g.otherSymbol()),
		right.number, filled(children, numbers)), nil
}

func numbers(nodes []*node) string {
	return ir.List(nodes, func(n *node) string { return fmt.Sprint(n.number) })
}

// filled returns a Coq list with as many items on a line as fit.
func filled[T any](items []T, show func(T) string) string {
	const width = 100
	var out strings.Builder
	column := 0
	for i, item := range items {
		text := show(item)
		if i > 0 && column+len(text) > width {
			out.WriteString(";\n       ")
			column = 0
		} else if i > 0 {
			out.WriteString("; ")
		}
		out.WriteString(text)
		column += len(text) + 2
	}
	return "[" + out.String() + "]"
}
