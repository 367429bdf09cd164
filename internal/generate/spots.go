package generate

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A spot is a position in a term.
type spot struct {
	term   term.Value
	parent int // -1 for the whole term
	index  int // among the parent's elements
	end    int // the spots up to here are inside this one

	// What parse finds out:
	sorts    []*node        // the non-terminals or the class that it is a term of, the widest first
	repeated bool           // it stands under an ellipsis
	gaps     []gap          // of a list
	scope    []*term.Symbol // the names that look bound here
	use      bool           // as in place
}

// A gap says that terms of a pattern may be put in a list, at the indices from first to last.
type gap struct {
	first, last int
	element     *node
}

// spots are the positions of a term, with each before those inside it.
type spots []spot

func spotsOf(t term.Value) spots {
	s := make(spots, 0, size(t))
	var visit func(t term.Value, parent, index int)
	visit = func(t term.Value, parent, index int) {
		self := len(s)
		s = append(s, spot{term: t, parent: parent, index: index})
		if _, proper := term.Length(t); proper {
			i := 0
			for element := range term.Elements(t) {
				visit(element, self, i)
				i++
			}
		}
		s[self].end = len(s)
	}
	visit(t, -1, 0)
	return s
}

// children returns the spots of the elements of a list.
func (s spots) children(i int) (children []int) {
	for child := i + 1; child < s[i].end; child = s[child].end {
		children = append(children, child)
	}
	return children
}

// replace returns the whole term with t at a spot.
func (s spots) replace(i int, t term.Value) term.Value {
	for ; s[i].parent >= 0; i = s[i].parent {
		t = splice(s[s[i].parent].term, s[i].index, 1, t)
	}
	return t
}

// splice returns a list with some elements in place of the n from an index on.
func splice(list term.Value, index, n int, elements ...term.Value) term.Value {
	var front term.Builder
	for i := range index + n {
		pair := list.(*term.Pair)
		if list = pair.Cdr; i < index {
			front.Add(pair.Car)
		}
	}
	return front.Onto(term.ListWithTail(elements, list))
}

// rewrite returns t with new in place of every subterm that equals old.
func rewrite(t, old, new term.Value) term.Value {
	if term.Equal(t, old) {
		return new
	}
	elements, proper := term.Slice(t)
	if !proper || len(elements) == 0 {
		return t
	}
	for i, element := range elements {
		elements[i] = rewrite(element, old, new)
	}
	return term.List(elements...)
}

// size counts the atoms and lists of a term.
func size(t term.Value) int {
	n := 1
	for element := range term.Elements(t) {
		n += size(element)
	}
	return n
}

// parse returns the spots of a term of p, with what the grammar says of each.
func (p *Pattern) parse(t term.Value) spots {
	parser := &parser{grammar: p.grammar, spots: spotsOf(t), symbols: p.nonterminals()}
	parser.visit(p.root, 0, false)
	return parser.spots
}

// A parser follows the same guesses about binders as a draw.
type parser struct {
	*grammar
	spots   spots
	symbols []*node
	scope   []*term.Symbol
}

func (p *parser) visit(n *node, i int, use bool) {
	n, spot := n.bare(), &p.spots[i]
	if spot.sorts == nil {
		spot.scope, spot.use = slices.Clip(p.scope), use
	}
	switch n.pattern.(type) {
	case *model.Literal, *model.Hole:
	case *model.Nonterm, *model.Cross:
		scope := p.scope
		spot.sorts = append(spot.sorts, n)
		if production := p.production(n, spot.term, spot.sorts); production != nil {
			p.visit(production, i, n.endless && !production.endless || !n.endless && use)
		}
		if n.endless && n.variable {
			p.scope = slices.Clip(scope)
		}
	case *model.List:
		elements, _ := term.Slice(spot.term)
		lengths, children, at := p.align(n, elements), p.spots.children(i), 0
		for j, length := range lengths {
			repeated := model.Items(n.pattern)[j].Ellipsis != nil
			if repeated {
				spot.gaps = append(spot.gaps, gap{at, at + length, n.parts[j]})
			}
			for _, child := range children[at : at+length] {
				p.spots[child].repeated = repeated
				p.visit(n.parts[j], child, use)
			}
			at += length
		}
	case *model.InHole, *model.Unordered, *model.View:
		p.guess(i)
	default:
		spot.sorts = append(spot.sorts, n)
		if name, ok := spot.term.(*term.Symbol); ok && !use && n.variable {
			p.scope = append(p.scope, name)
		}
		if isAny(n) && spot.end > i+1 {
			p.guess(i)
		}
	}
}

// guess parses a term, or else its elements, as the first non-terminal that it belongs to.
func (p *parser) guess(i int) {
	for _, symbol := range p.symbols {
		if !slices.Contains(p.spots[i].sorts, symbol) && p.roughly(symbol, p.spots[i].term) {
			p.visit(symbol, i, false)
			return
		}
	}
	for _, child := range p.spots.children(i) {
		p.guess(child)
	}
}

// production returns a production of a non-terminal that t matches, or nil. It does not lead back
// to one of the non-terminals that t is being parsed as already.
func (g *grammar) production(n *node, t term.Value, outer []*node) *node {
	for _, production := range n.parts {
		inner := production.bare()
		if !g.roughly(production, t) || inner == n || slices.Contains(outer, inner) {
			continue
		}
		if !inner.symbol || !inner.reaches[n] || g.production(inner, t, append(slices.Clip(outer), n)) != nil {
			return production
		}
	}
	return nil
}

// align returns how many of the elements each item of a list pattern takes, or nil.
func (g *grammar) align(n *node, elements []term.Value) []int {
	items, lengths := model.Items(n.pattern), make([]int, len(n.parts))
	var fit func(i int, rest []term.Value) bool
	fit = func(i int, rest []term.Value) bool {
		if i == len(items) {
			return len(rest) == 0
		}
		least, most := 1, min(1, len(rest))
		if items[i].Ellipsis != nil {
			least, most = 0, len(rest)
		}
		run := 0
		for run < most && g.roughly(n.parts[i], rest[run]) {
			run++
		}
		for lengths[i] = run; lengths[i] >= least; lengths[i]-- {
			if fit(i+1, rest[lengths[i]:]) {
				return true
			}
		}
		return false
	}
	if !fit(0, elements) {
		return nil
	}
	return lengths
}
