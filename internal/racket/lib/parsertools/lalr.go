package parsertools

// LALR(1) tables. The LR(0) automaton comes first. Then each item of each state gets the
// terminals that may follow it: those that its own state gives rise to, and those that flow to it
// from other items, until nothing changes.

import (
	"encoding/binary"
	"math/big"
	"slices"
)

// A symbol is a terminal if it is less than grammar.terminals.
type symbol int

type associativity uint8

const (
	nonAssociative associativity = iota
	leftAssociative
	rightAssociative
)

// A precedence with level zero was not declared.
type precedence struct {
	level int
	associativity
}

type production struct {
	head symbol
	body []symbol
	precedence
}

// A grammar's goal productions have no head. Each is a start symbol followed by an end token.
type grammar struct {
	terminals, symbols int
	precedences        []precedence // by terminal
	productions        []production
	goals              [][]int // by start symbol, which also numbers the initial states
}

const noSymbol symbol = -1

type moveKind uint8

const (
	fail  moveKind = iota
	shift          // also the goto after a reduction
	reduce
	accept
)

// A move goes to a state or reduces by a production.
type move struct {
	kind   moveKind
	target int32
}

type item struct{ production, dot int }

// A node is an item in one state.
type node struct {
	item
	follow big.Int // a set of terminals
	feeds  []*node
}

type itemSet struct {
	nodes []*node // the kernel, in order, and then its closure
	moves []move  // by symbol
}

type tableBuilder struct {
	*grammar
	poll     func()
	byHead   [][]int
	nullable []bool
	first    []big.Int
	states   []*itemSet
	byKernel map[string]int
}

// tables returns the move for each state and symbol.
func (g *grammar) tables(poll func()) (moves [][]move) {
	b := &tableBuilder{grammar: g, poll: poll, byHead: make([][]int, g.symbols), byKernel: map[string]int{}}
	for i, p := range g.productions {
		if p.head != noSymbol {
			b.byHead[p.head] = append(b.byHead[p.head], i)
		}
	}
	b.findFirst()
	for _, goals := range g.goals {
		var kernel []item
		for _, goal := range goals {
			kernel = append(kernel, item{goal, 0})
		}
		b.stateOf(kernel)
	}
	for i := 0; i < len(b.states); i++ {
		poll()
		b.close(b.states[i])
		b.advance(b.states[i])
	}
	b.propagate()
	for _, s := range b.states {
		b.addReductions(s)
		moves = append(moves, s.moves)
	}
	return moves
}

// include adds to a set and reports whether it grew.
func include(set, more *big.Int) bool {
	var added big.Int
	grew := added.AndNot(more, set).Sign() != 0
	set.Or(set, &added)
	return grew
}

// addFirst adds to a set the terminals that can start the symbols.
func (b *tableBuilder) addFirst(set *big.Int, symbols []symbol) (grew, nullable bool) {
	for _, s := range symbols {
		if grew = include(set, &b.first[s]) || grew; !b.nullable[s] {
			return grew, false
		}
	}
	return grew, true
}

func (b *tableBuilder) findFirst() {
	b.nullable, b.first = make([]bool, b.symbols), make([]big.Int, b.symbols)
	for t := range b.terminals {
		b.first[t].SetBit(&b.first[t], t, 1)
	}
	for changed := true; changed; b.poll() {
		changed = false
		for _, p := range b.productions {
			if p.head != noSymbol {
				grew, nullable := b.addFirst(&b.first[p.head], p.body)
				changed = changed || grew || nullable && !b.nullable[p.head]
				b.nullable[p.head] = b.nullable[p.head] || nullable
			}
		}
	}
}

func (b *tableBuilder) stateOf(kernel []item) int {
	var key []byte
	for _, it := range kernel {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(it.production)), uint64(it.dot))
	}
	index, known := b.byKernel[string(key)]
	if !known {
		s := &itemSet{moves: make([]move, b.symbols)}
		for _, it := range kernel {
			s.nodes = append(s.nodes, &node{item: it})
		}
		index, b.states = len(b.states), append(b.states, s)
		b.byKernel[string(key)] = index
	}
	return index
}

func (b *tableBuilder) rest(n *node) []symbol { return b.productions[n.production].body[n.dot:] }

func (b *tableBuilder) close(s *itemSet) {
	entries := map[symbol]*node{} // each stands for all the productions of a non-terminal
	for i := 0; i < len(s.nodes); i++ {
		n, rest := s.nodes[i], b.rest(s.nodes[i])
		if len(rest) == 0 || int(rest[0]) < b.terminals {
			continue
		}
		entry := entries[rest[0]]
		if entry == nil {
			entry = new(node)
			entries[rest[0]] = entry
			for _, p := range b.byHead[rest[0]] {
				entry.feeds = append(entry.feeds, &node{item: item{p, 0}})
			}
			s.nodes = append(s.nodes, entry.feeds...)
		}
		if _, nullable := b.addFirst(&entry.follow, rest[1:]); nullable {
			n.feeds = append(n.feeds, entry)
		}
	}
	for _, entry := range entries {
		for _, n := range entry.feeds {
			n.follow.Set(&entry.follow)
		}
	}
}

func (b *tableBuilder) advance(s *itemSet) {
	before := make([][]*node, b.symbols)
	for _, n := range s.nodes {
		if rest := b.rest(n); len(rest) > 0 {
			before[rest[0]] = append(before[rest[0]], n)
		}
	}
	for next, nodes := range before {
		if len(nodes) == 0 {
			continue
		}
		slices.SortFunc(nodes, func(x, y *node) int { return slices.Compare([]int{x.production, x.dot}, []int{y.production, y.dot}) })
		var kernel []item
		kind := shift
		for _, n := range nodes {
			if kernel = append(kernel, item{n.production, n.dot + 1}); b.productions[n.production].head == noSymbol && n.dot == 1 {
				kind = accept
			}
		}
		target := b.stateOf(kernel)
		s.moves[next] = move{kind, int32(target)}
		for i, n := range nodes {
			n.feeds = append(n.feeds, b.states[target].nodes[i])
		}
	}
}

func (b *tableBuilder) propagate() {
	var work []*node
	for _, s := range b.states {
		work = append(work, s.nodes...)
	}
	for ; len(work) > 0; work = work[1:] {
		b.poll()
		for _, fed := range work[0].feeds {
			if include(&fed.follow, &work[0].follow) {
				work = append(work, fed)
			}
		}
	}
}

// addReductions settles conflicts as yacc does: by precedence where both sides have one, and
// otherwise for the shift, or for the earlier production.
func (b *tableBuilder) addReductions(s *itemSet) {
	complete := slices.DeleteFunc(slices.Clone(s.nodes), func(n *node) bool { return len(b.rest(n)) > 0 })
	slices.SortFunc(complete, func(x, y *node) int { return x.production - y.production })
	for t, token := range b.precedences {
		i := slices.IndexFunc(complete, func(n *node) bool { return n.follow.Bit(t) == 1 })
		if i < 0 {
			continue
		}
		rule, reduction := b.productions[complete[i].production].precedence, move{reduce, int32(complete[i].production)}
		switch {
		case s.moves[t].kind == fail:
			s.moves[t] = reduction
		case s.moves[t].kind == accept || rule.level == 0 || token.level == 0:
		case rule.level > token.level || rule.level == token.level && token.associativity == leftAssociative:
			s.moves[t] = reduction
		case rule.level == token.level && token.associativity == nonAssociative:
			s.moves[t] = move{}
		}
	}
}
