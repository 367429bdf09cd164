package generate

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/reduct-lang/reduct/internal/search"
	"github.com/reduct-lang/reduct/internal/term"
)

// A mutation makes one small change to a term, along the lines of its grammar.
type mutation struct {
	*draw
	pattern *Pattern
	corpus  *corpus
	spots   spots
}

func (p *Pattern) spotsOf(in *input) spots {
	if in.spots == nil {
		in.spots = p.parse(in.term)
	}
	return in.spots
}

// mutate returns a term near an input, which need not match p, or nil.
func (p *Pattern) mutate(r *rand.Rand, bounds Bounds, in *input, c *corpus) term.Value {
	m := &mutation{draw: p.newDraw(r, bounds), pattern: p, corpus: c, spots: p.spotsOf(in)}
	for _, spot := range m.spots {
		if name, ok := spot.term.(*term.Symbol); ok && len(spot.sorts) > 0 && spot.sorts[len(spot.sorts)-1].variable &&
			!spot.sorts[len(spot.sorts)-1].symbol && !slices.Contains(m.names, name) {
			m.names = append(m.names, name)
		}
	}
	for range 20 {
		i := r.IntN(len(m.spots))
		m.scope = m.spots[i].scope
		if t := m.change(i); t != nil {
			return t
		}
	}
	return nil
}

// sketch returns an input with one part unknown, or with unknowns in a new part around an old one, or nil.
func (p *Pattern) sketch(r *rand.Rand, bounds Bounds, in *input, c *corpus) term.Value {
	m := &mutation{draw: p.newDraw(r, bounds), pattern: p, corpus: c, spots: p.spotsOf(in)}
	i := m.spots.growing(r)
	if i < 0 {
		return nil
	}
	var part term.Value = search.Unknown{}
	if sort := m.spots[i].sorts[0]; oneIn(r, 2) {
		if stock, compound := m.fresh(sort, &m.spots[i], 1.5).(*term.Pair); compound {
			scion := m.spots[i].term
			if oneIn(r, 3) {
				scion = cmp.Or(m.borrow(p.spotsOf(c.choose(r)), sort), scion)
			}
			part = m.around(stock, sort, scion)
		}
	}
	return m.spots.replace(i, part)
}

// blank returns the term with up to n parts unknown.
func (s spots) blank(r *rand.Rand, n int) term.Value {
	chosen := map[int]bool{}
	for range n {
		if i := s.growing(r); i > 0 {
			chosen[i] = true
		}
	}
	var build func(i int) term.Value
	build = func(i int) term.Value {
		if chosen[i] {
			return search.Unknown{}
		}
		if s[i].end == i+1 {
			return s[i].term
		}
		var list term.Builder
		for _, child := range s.children(i) {
			list.Add(build(child))
		}
		return list.List()
	}
	return build(0)
}

// growing returns a spot of an endless non-terminal, or -1.
func (s spots) growing(r *rand.Rand) int {
	for range 20 {
		if i := r.IntN(len(s)); len(s[i].sorts) > 0 && s[i].sorts[0].endless {
			return i
		}
	}
	return -1
}

// around returns the production of a stock, with the scion as one part and the others unknown.
func (m *mutation) around(stock term.Value, sort *node, scion term.Value) term.Value {
	elements, _ := term.Slice(stock)
	first, placed := m.r.IntN(len(elements)), false
	for k := range elements {
		i := (first + k) % len(elements)
		if name, ok := elements[i].(*term.Symbol); !placed && m.roughly(sort, splice(stock, i, 1, scion)) {
			elements[i], placed = scion, true
		} else if !ok || !m.lang.Mentions(name) || m.roughly(sort, name) {
			elements[i] = search.Unknown{}
		}
	}
	return term.List(elements...)
}

func (m *mutation) change(i int) term.Value {
	spot := &m.spots[i]
	switch {
	case len(spot.gaps) > 0 && oneIn(m.r, 3):
		gap := pick(m.r, spot.gaps)
		if element := m.fresh(gap.element, spot, 2); element != nil {
			return m.spots.replace(i, splice(spot.term, gap.first+m.r.IntN(gap.last-gap.first+1), 0, element))
		}
		return nil
	case spot.repeated && oneIn(m.r, 5):
		copies := slices.Repeat([]term.Value{spot.term}, 2*m.r.IntN(2))
		return m.spots.replace(spot.parent, splice(m.spots[spot.parent].term, spot.index, 1, copies...))
	case len(spot.sorts) == 0:
		return nil
	}
	t := m.replacement(i)
	switch {
	case t == nil || term.Equal(t, spot.term):
		return nil
	case oneIn(m.r, 8):
		return rewrite(m.spots[0].term, spot.term, t)
	}
	return m.spots.replace(i, t)
}

func (m *mutation) replacement(i int) term.Value {
	spot := &m.spots[i]
	sort := spot.sorts[0]
	if !sort.endless {
		if n, ok := spot.term.(int); ok && oneIn(m.r, 2) {
			return n + 2*m.r.IntN(2) - 1
		}
		return m.fresh(sort, spot, 1)
	}
	switch m.r.IntN(10) {
	case 0:
		return m.fresh(pick(m.r, spot.sorts), spot, 0)
	case 1:
		return m.fresh(sort, spot, 3)
	case 2:
		return m.borrow(m.spots, sort)
	case 3, 4:
		return m.borrow(m.pattern.spotsOf(m.corpus.choose(m.r)), sort)
	case 5:
		return m.recast(i)
	case 6, 7:
		return m.graft(m.fresh(sort, spot, 1+3*m.r.Float64()), sort, spot.term)
	}
	return m.graft(m.borrow(m.pattern.spotsOf(m.corpus.choose(m.r)), sort), sort, spot.term)
}

func (m *mutation) fresh(n *node, at *spot, budget float64) term.Value {
	if n.least == never {
		return nil
	}
	return m.term(n, place{height: Unbounded, budget: budget, use: at.use})
}

// borrow returns a subterm of a non-terminal, or nil.
func (m *mutation) borrow(from spots, sort *node) term.Value {
	for range 12 {
		if spot := pick(m.r, from); len(spot.sorts) > 0 && m.roughly(sort, spot.term) {
			return spot.term
		}
	}
	return nil
}

// graft returns a term of a non-terminal with the scion in place of one of its parts, or nil.
func (m *mutation) graft(stock term.Value, sort *node, scion term.Value) term.Value {
	if _, compound := stock.(*term.Pair); !compound {
		return nil
	}
	spots := spotsOf(stock)
	for range 6 {
		if t := spots.replace(1+m.r.IntN(len(spots)-1), scion); m.roughly(sort, t) {
			return t
		}
	}
	return nil
}

// recast returns a term of another production with the same parts, as far as they fit.
func (m *mutation) recast(i int) term.Value {
	sort := m.spots[i].sorts[0]
	stock, _ := term.Slice(m.fresh(sort, &m.spots[i], 1.5))
	next := 0
	if len(stock) == 0 {
		return nil
	}
	for _, child := range m.spots.children(i) {
		for j := next; j < len(stock) && len(m.spots[child].sorts) > 0; j++ {
			old := stock[j]
			if stock[j] = m.spots[child].term; m.roughly(sort, term.List(stock...)) {
				next = j + 1
				break
			}
			stock[j] = old
		}
	}
	return term.List(stock...)
}
