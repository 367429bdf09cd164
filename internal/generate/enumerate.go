package generate

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Enumeration numbers the terms of a pattern, fairly: the productions of a non-terminal take
// turns, and the parts of a list grow at the same rate. A term comes once for each way to parse it.
//
// A repeated name copies the term of its first mention. If that leaves a condition to check, as
// with x_!_1, the first indices are those of the terms that pass, and a later index gives the
// first such term from there on.
type Enumeration struct {
	*Pattern
	tables map[*node]*table

	sieved  bool
	passed  []term.Value
	known   map[uint32][]int // the indices in passed, by hash
	scanned int
	dry     bool // the sieve has given up
	work    int  // the nodes decoded so far
	depth   limit.Depth
}

// A table is how one node is enumerated.
type table struct {
	count  *big.Int
	parts  []*node    // of a non-terminal, in the order of their turns
	counts []*big.Int // of the parts
	class  class
}

const (
	// sievedTerms is how many terms a sieve remembers.
	sievedTerms = 100_000
	// longestGap is how many nodes may be decoded in vain before the search for a term that passes ends.
	longestGap = 200_000
)

// Enumerate returns the enumeration of p, or nil if it has a side condition, which may leave any gaps.
func (p *Pattern) Enumerate() *Enumeration {
	if p.enumeration != nil {
		return p.enumeration
	}
	e := &Enumeration{Pattern: p, tables: map[*node]*table{}, known: map[uint32][]int{}}
	for _, rule := range p.rules() {
		for sub := range model.Subpatterns(rule.pattern) {
			if model.EscapeOf(sub) != nil {
				return nil
			}
			_, unordered := sub.(*model.Unordered)
			e.sieved = e.sieved || unordered
		}
		e.sieved = e.sieved || rule.irregular
	}
	p.enumeration = e
	return e
}

// RedexEnumerates reports whether Redex has an enumeration for p too. It has none if a _!_ name
// repeats, and a plain check then takes random terms.
func (p *Pattern) RedexEnumerates() bool {
	for _, rule := range p.rules() {
		for sub := range model.Subpatterns(rule.pattern) {
			if slices.ContainsFunc(model.Items(sub), repeatsMismatch) {
				return false
			}
		}
	}
	return true
}

func repeatsMismatch(item model.Item) bool {
	return item.Repeats() && model.Has(item.Pattern, func(sub model.Pattern) bool {
		_, ok := sub.(*model.Mismatch)
		return ok
	})
}

// Count returns the number of terms, or nil if there is no end to them.
func (e *Enumeration) Count() *big.Int {
	count := e.table(e.root).count
	if e.sieved && below(cmp.Or(count, whole(sievedTerms)), whole(sievedTerms)) {
		e.sieve(sievedTerms)
		return whole(len(e.passed))
	}
	return count
}

// At returns the term at an index, which wraps around if there are fewer, or nil if it finds none.
func (e *Enumeration) At(index *big.Int) term.Value {
	if count := e.Count(); count != nil {
		if count.Sign() == 0 {
			return nil
		}
		_, index = divide(index, count)
	}
	if !e.sieved {
		return e.decode(e.root, index, nil)
	}
	if below(index, whole(sievedTerms)) {
		if e.sieve(int(index.Int64()) + 1); len(e.passed) == 0 {
			return nil
		}
		return e.passed[int(index.Int64())%len(e.passed)]
	}
	for gap, start := 0, e.work; e.work-start < longestGap; gap++ {
		if t := e.candidate(add(index, whole(gap))); t != nil {
			return t
		}
	}
	return nil
}

func (e *Enumeration) candidate(index *big.Int) term.Value {
	if count := e.table(e.root).count; count != nil {
		_, index = divide(index, count)
	}
	if t := e.decode(e.root, index, newEnvironment(e.root)); e.Matches(t) {
		return t
	}
	return nil
}

// sieve goes on until n distinct terms have passed, or no more are to be found.
func (e *Enumeration) sieve(n int) {
	for last := e.work; len(e.passed) < n && !e.dry && below(whole(e.scanned), e.table(e.root).count); e.dry = e.work-last > longestGap {
		t := e.candidate(whole(e.scanned))
		if e.scanned++; t != nil && e.position(t) < 0 {
			e.known[term.Hash(t)] = append(e.known[term.Hash(t)], len(e.passed))
			e.passed, last = append(e.passed, t), e.work
		}
	}
}

func (e *Enumeration) position(t term.Value) int {
	for _, i := range e.known[term.Hash(t)] {
		if term.Equal(e.passed[i], t) {
			return i
		}
	}
	return -1
}

func (e *Enumeration) table(n *node) *table {
	if e.tables[n] == nil {
		e.tabulate(n, map[*model.Var]bool{})
	}
	return e.tables[n]
}

// tabulate returns the count of n. A non-terminal that is met again on the way is infinite, as
// long as the way is through a list: with (a ::= b x) (b ::= a y), turns of a just repeat x and y.
func (e *Enumeration) tabulate(n *node, named map[*model.Var]bool) *big.Int {
	if t := e.tables[n]; t != nil {
		return t.count
	}
	t := &table{parts: n.parts}
	e.tables[n] = t
	switch p := n.pattern.(type) {
	case *model.Literal:
		t.class = listed(p.Value)
	case *model.Hole:
		t.class = listed(term.OpenHole)
	case *model.Builtin, *model.VariableExcept, *model.VariablePrefix:
		t.class = e.class(p)
	case *model.Name:
		if named[p.Var] && p.Var.Depth == 0 {
			t.count, t.parts = one, nil
			return one
		}
		named[p.Var] = true
	}
	switch {
	case n.least == never:
		t.count = zero
	case t.class.at != nil:
		t.count = t.class.count
	case n.symbol:
		t.parts = e.inTurn(n)
		for _, part := range t.parts {
			t.counts = append(t.counts, e.tabulate(part, map[*model.Var]bool{}))
		}
		t.count = sum(t.counts)
	default:
		items := model.Items(n.pattern)
		for i, part := range n.parts {
			name, isName := part.pattern.(*model.Name)
			copied := isName && named[name.Var] // so its first mention has chosen the length too
			count := e.tabulate(part, named)
			if items != nil && items[i].Ellipsis != nil {
				if count = nil; part.least == never || copied {
					count = one
				}
			}
			t.counts = append(t.counts, count)
		}
		if _, unordered := n.pattern.(*model.Unordered); unordered {
			t.counts = append(t.counts, places(items)...)
		}
		t.count = product(t.counts)
	}
	return t.count
}

// places counts, for each single item of an unordered list, where it may go among the repeated
// elements and the items before it.
func places(items []model.Item) (counts []*big.Int) {
	repeats := slices.ContainsFunc(items, model.Item.Repeats)
	for _, item := range items {
		if item.Ellipsis == nil && repeats {
			counts = append(counts, nil)
		} else if item.Ellipsis == nil {
			counts = append(counts, whole(len(counts)+1))
		}
	}
	return counts
}

func (e *Enumeration) decode(n *node, index *big.Int, env *environment) term.Value {
	if e.depth++; e.depth.Full() {
		outer := e.depth
		e.depth = 0
		defer func() { e.depth = outer - 1 }()
		return limit.OnNewStack(func() term.Value { return e.decodeNode(n, index, env) })
	}
	t := e.decodeNode(n, index, env)
	e.depth--
	return t
}

func (e *Enumeration) decodeNode(n *node, index *big.Int, env *environment) term.Value {
	e.guard.Poll("the enumeration of terms", source.Span{})
	e.work++
	t := e.table(n)
	if t.class.at != nil {
		return t.class.at(index)
	}
	switch p := n.pattern.(type) {
	case *model.Nonterm, *model.Cross:
		which, inner := alternate(t.counts, index)
		return e.decode(t.parts[which], inner, newEnvironment(t.parts[which]))
	case *model.List, *model.Unordered:
		return e.decodeList(n, split(t.counts, index), env)
	case *model.InHole:
		parts := split(t.counts, index)
		context := e.decode(n.parts[0], parts[0], env)
		return automaton.Plug(context, e.decode(n.parts[1], parts[1], env))
	case *model.HideHole:
		return automaton.HideHoles(e.decode(n.parts[0], index, env))
	case *model.Name:
		value := env.value(p.Var)
		if value == nil {
			value = e.decode(n.parts[0], index, env)
			env.bind(p.Var, value)
		}
		return value
	}
	return e.decode(n.parts[0], index, env)
}

func (e *Enumeration) decodeList(n *node, indices []*big.Int, env *environment) term.Value {
	var list, loose []term.Value
	_, unordered := n.pattern.(*model.Unordered)
	for i, item := range model.Items(n.pattern) {
		part := n.parts[i]
		if item.Ellipsis == nil && unordered {
			loose = append(loose, e.decode(part, indices[i], env))
			continue
		} else if item.Ellipsis == nil {
			list = append(list, e.decode(part, indices[i], env))
			continue
		}
		var elements []*big.Int
		count := e.table(part).count
		if length, settled := env.length(item); settled && part.least != never {
			elements = split(slices.Repeat([]*big.Int{count}, length), indices[i])
		} else {
			elements = sequence(e.guard, count, indices[i])
		}
		env.repeat(item, len(elements), func(j int) bool {
			list = append(list, e.decode(part, elements[j], env))
			return true
		})
	}
	for i, element := range loose {
		_, fromEnd := divide(indices[len(n.parts)+i], whole(len(list)+1))
		list = slices.Insert(list, len(list)-int(fromEnd.Int64()), element)
	}
	return term.List(list...)
}

// Index returns an index at which t is, or nil if it finds none.
func (e *Enumeration) Index(t term.Value) *big.Int {
	if !e.Matches(t) {
		return nil
	}
	index := e.encode(e.root, t)
	if !e.sieved || index != nil && !below(index, whole(sievedTerms)) && term.Equal(e.At(index), t) {
		return index
	}
	for before := -1; e.position(t) < 0 && before < len(e.passed) && len(e.passed) < sievedTerms; {
		before = len(e.passed)
		e.sieve(before + 1)
	}
	if i := e.position(t); i >= 0 {
		return whole(i)
	}
	return nil
}

// encode is given the non-terminals that t is being parsed as already.
func (e *Enumeration) encode(n *node, t term.Value, outer ...*node) *big.Int {
	table := e.table(n)
	switch {
	case table.class.index != nil:
		return table.class.index(t)
	case !e.roughly(n, t) || slices.Contains(outer, n):
		return nil
	case len(table.parts) == 0: // a repeated name, or the empty list
		return zero
	}
	switch n.pattern.(type) {
	case *model.Nonterm, *model.Cross:
		production := e.production(n, t, outer)
		if production == nil {
			return nil
		}
		if inner := e.encode(production, t, append(slices.Clip(outer), n)...); inner != nil {
			return unalternate(table.counts, slices.Index(table.parts, production), inner)
		}
		return nil
	case *model.List:
		return e.encodeList(n, t)
	case *model.Unordered:
		return nil
	case *model.InHole:
		spots := spotsOf(t)
		for i, spot := range spots {
			context := spots.replace(i, term.OpenHole)
			if !e.roughly(n.parts[0], context) || !e.roughly(n.parts[1], spot.term) {
				continue
			}
			// A grammar that is left-recursive through in-hole may be asked for the same term again.
			unless := func(part term.Value) []*node {
				if term.Equal(part, t) {
					return outer
				}
				return nil
			}
			index := joined(table.counts, e.encode(n.parts[0], context, unless(context)...), e.encode(n.parts[1], spot.term, unless(spot.term)...))
			if index != nil {
				return index
			}
		}
		return nil
	}
	return e.encode(n.parts[0], t, outer...)
}

func (e *Enumeration) encodeList(n *node, t term.Value) *big.Int {
	elements, _ := term.Slice(t)
	lengths := e.align(n, elements)
	if lengths == nil {
		return nil
	}
	indices := make([]*big.Int, len(n.parts))
	for i, item := range model.Items(n.pattern) {
		run := make([]*big.Int, lengths[i])
		for j := range run {
			if run[j] = e.encode(n.parts[i], elements[j]); run[j] == nil {
				return nil
			}
		}
		if elements = elements[len(run):]; item.Ellipsis == nil {
			indices[i] = run[0]
		} else if !isEndless(e.table(n).counts[i]) {
			indices[i] = zero
		} else {
			indices[i] = unsequence(e.table(n.parts[i]).count, run)
		}
	}
	return joined(e.table(n).counts, indices...)
}

func joined(counts []*big.Int, parts ...*big.Int) *big.Int {
	if slices.Contains(parts, nil) {
		return nil
	}
	return unsplit(counts, parts)
}
