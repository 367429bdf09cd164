package dtree

// A clause matrix is kept as a list of rows, each a rule with a record of which of its
// questions have been answered. A step costs time in the number of rows, whatever the size of
// the patterns, and the rows spell out a short key under which equal matrices meet.

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// A row is a rule that may still match. Its questions are its shapes and then its tests.
type row struct {
	rule  int32
	next  int32   // the first open question
	ahead []int32 // the answered questions after that, in order
}

func (r row) answered(question int32) bool {
	return question < r.next || slices.Contains(r.ahead, question)
}

func (r row) answer(question int32) row {
	if question != r.next {
		at, _ := slices.BinarySearch(r.ahead, question)
		r.ahead = slices.Insert(slices.Clip(r.ahead), at, question)
		return r
	}
	for r.next++; len(r.ahead) > 0 && r.ahead[0] == r.next; r.next++ {
		r.ahead = r.ahead[1:]
	}
	return r
}

// A subproblem is the matrix behind an edge. The rows that did not care about the question are
// kept apart, so that all the edges of a node can share them.
type subproblem struct {
	tree                  *Tree
	advanced, indifferent []row
}

func (t *Tree) edge(advanced, indifferent []row) Edge {
	return Edge{pending: &subproblem{t, advanced, indifferent}}
}

func (e *Edge) build() {
	t, rows := e.pending.tree, merge(e.pending.advanced, e.pending.indifferent)
	key := make([]byte, 0, 4*len(rows))
	for i, r := range rows {
		key = binary.AppendUvarint(key, uint64(r.rule))
		key = binary.AppendUvarint(key, uint64(r.next))
		for _, question := range r.ahead {
			key = binary.AppendUvarint(key, uint64(question))
		}
		key = append(key, 0)
		if p := t.patterns[r.rule]; int(r.next) == len(p.shapes)+len(p.tests) {
			rows = rows[:i+1] // this rule has matched, so no later one can win
			break
		}
	}
	if e.node = t.nodes[string(key)]; e.node == nil {
		e.node = t.compile(rows)
		t.nodes[string(key)] = e.node
	}
	e.pending = nil
}

func merge(a, b []row) []row {
	if len(a) == 0 {
		return b
	}
	if len(b) == 0 {
		return a
	}
	rows := make([]row, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if a[0].rule > b[0].rule {
			a, b = b, a
		}
		rows, a = append(rows, a[0]), a[1:]
	}
	return append(append(rows, a...), b...)
}

// compile asks a question of the first row, since no other rule can win until that one has
// failed. Its costly tests wait until all its shapes have matched.
func (t *Tree) compile(rows []row) *Node {
	if len(rows) == 0 {
		return &Node{Kind: Fail}
	}
	first := rows[0]
	rule, p := int(first.rule), t.patterns[first.rule]
	done := int(first.next) - len(p.shapes)
	if done < 0 {
		return t.compileSwitch(rows)
	}
	if done == len(p.tests) {
		return &Node{Kind: Leaf, Rule: rule}
	}
	test := p.tests[done]
	return &Node{
		Kind: test.kind, Rule: rule, Condition: test.condition,
		A: t.locate(rule, test.a), B: t.locate(rule, test.b),
		Then: t.edge([]row{first.answer(first.next)}, rows[1:]),
		Else: t.edge(nil, rows[1:]),
	}
}

// lookahead bounds the columns that are weighed, to keep a very wide rule linear.
const lookahead = 8

// chooseColumn prefers a column that every row inspects, because switching on it copies no row.
// Otherwise it takes the leftmost, so that arguments are evaluated in the order written.
func (t *Tree) chooseColumn(rows []row) (slot Slot, passed int) {
	first := rows[0]
	shapes, slots := t.patterns[first.rule].shapes, t.slots[first.rule]
	for i := first.next; i < min(first.next+lookahead, int32(len(shapes))); i++ {
		if first.answered(i) || !first.answered(shapes[i].parent) {
			continue
		}
		if !slices.ContainsFunc(rows, func(r row) bool { return t.shapeAt(r, slots[i]) < 0 }) {
			return slots[i], passed
		}
		passed++
	}
	return slots[first.next], 0
}

// shapeAt returns the shape that r wants in a slot, or -1 if it takes anything there.
func (t *Tree) shapeAt(r row, slot Slot) int32 {
	slots := t.slots[r.rule]
	if int(r.next) < len(slots) && slots[r.next] == slot {
		return r.next
	}
	if i, found := slices.BinarySearch(slots, slot); found {
		return int32(i)
	}
	return -1
}

func (t *Tree) compileSwitch(rows []row) *Node {
	n := &Node{Kind: Switch}
	n.Slot, n.Swap = t.chooseColumn(rows)
	n.Store = t.store[n.Slot]
	var indifferent []row
	groups := map[Case]*subproblem{}
	var last Case
	var group *subproblem
	for _, r := range rows {
		i := t.shapeAt(r, n.Slot)
		if i < 0 {
			indifferent = append(indifferent, r)
			continue
		}
		s := t.patterns[r.rule].shapes[i]
		c := Case{Head: s.head, Arity: s.arity}
		if abstraction, ok := s.head.Variable(); ok {
			c.Head = boundBy(int32(t.variableOf(int(r.rule), int32(abstraction))))
		}
		if group == nil || c != last {
			if last, group = c, groups[c]; group == nil {
				group = &subproblem{tree: t}
				groups[c] = group
			}
		}
		group.advanced = append(group.advanced, r.answer(i))
	}
	for c, group := range groups {
		group.indifferent, c.Edge = indifferent, &Edge{pending: group}
		n.Cases = append(n.Cases, c)
	}
	slices.SortFunc(n.Cases, func(a, b Case) int {
		return cmp.Or(cmp.Compare(a.Head, b.Head), cmp.Compare(a.Arity, b.Arity))
	})
	n.Else = t.edge(nil, indifferent)
	return n
}
