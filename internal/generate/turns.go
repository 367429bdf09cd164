package generate

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// The productions of a non-terminal take turns as they are written, except that one which ends the
// recursion must open, or the term at index 0 would be endless. Which one is visible in every
// index, so the choice follows Redex's.

// inTurn returns the productions of n in the order of their turns.
func (g *grammar) inTurn(n *node) []*node {
	parts := slices.Clone(n.parts)
	nt, plain := n.pattern.(*model.Nonterm)
	if plain {
		if opener, ok := g.openers()[g.lang.Lookup(nt.Name)]; ok {
			return slices.Insert(slices.Delete(parts, opener, opener+1), 0, n.parts[opener])
		}
	}
	if n.endless {
		slices.SortStableFunc(parts, func(a, b *node) int { return cmp.Compare(startsLater(n, a), startsLater(n, b)) })
	}
	return parts
}

// openers returns the opening production of each recursive non-terminal that has terms. It goes
// round them, and settles each at its first production that needs no unsettled one.
func (g *grammar) openers() map[*model.Nonterminal]int {
	if g.opening != nil {
		return g.opening
	}
	g.opening = map[*model.Nonterminal]int{}
	var names []*term.Symbol
	unsettled := map[*node]bool{}
	for _, nt := range g.lang.Nonterminals {
		if n := g.compile(&model.Nonterm{Name: nt.Names[0]}); n.endless {
			names, unsettled[n] = append(names, nt.Names[0]), true
		}
	}
	if g.HashOrder != nil {
		names = g.HashOrder(names)
	}
	for before := 0; before != len(names); {
		before = len(names)
		names = slices.DeleteFunc(names, func(name *term.Symbol) bool {
			nt := g.lang.Lookup(name)
			i := slices.IndexFunc(g.symbols[nt].parts, func(production *node) bool { return !production.needs(unsettled) })
			if i >= 0 {
				g.opening[nt] = i
				delete(unsettled, g.symbols[nt])
			}
			return i >= 0
		})
	}
	return g.opening
}

// needs reports whether every term of n has a part from one of the non-terminals, or from a cross,
// which may lead back to them.
func (n *node) needs(symbols map[*node]bool) bool {
	if n.symbol {
		_, cross := n.pattern.(*model.Cross)
		return symbols[n] || cross
	}
	items := model.Items(n.pattern)
	for i, part := range n.parts {
		if (items == nil || items[i].Ellipsis == nil) && part.needs(symbols) {
			return true
		}
	}
	return false
}

// startsLater ranks the productions that openers leaves out: the lowest come first, and of those
// the ones that cannot lead straight back.
func startsLater(n, production *node) int {
	switch {
	case production.asProduction() > n.asProduction():
		return never
	case leadsBack(n, production):
		return 1
	}
	return 0
}
