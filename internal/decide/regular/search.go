package regular

import (
	"container/heap"
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// The search finds terms in one set and outside another, without building a complement.
//
// A goal is a node and a list of rivals. Its answers are terms of the node, each with the subset of
// the rivals that also accept it. To answer a goal with a pair, ask for a car, with the rivals'
// cars as rivals; then, for each answer, ask for a cdr, where only the rivals that accepted that
// car are still in play. Goals are tabled, so recursion in the grammar is a cycle of listeners.
//
// Two things keep this small. Fewer accepting rivals is always better, so a goal keeps only an
// antichain of answers. And answers leave one queue smallest first, as in Knuth's generalisation of
// Dijkstra's algorithm, so the first answer to the root that no rival accepts is a smallest one,
// and the search stops there. The worst case is exponential, as it must be for this problem.

// A Query asks for the terms of Within that are not in Outside. The guards in Within are taken to
// hold, so what a search finds may not truly be there; but if it finds nothing, there is nothing.
type Query struct {
	Within, Outside *Node

	// Lenient takes the guards in Outside to hold too. What is found is then surely outside, but
	// finding nothing proves nothing.
	Lenient bool

	// Variety is how many terms a goal keeps that the rivals cannot tell apart. One, the default,
	// is enough for a proof; more gives a caller who rejects candidates more to choose from.
	Variety int

	// Work bounds the steps taken. A step is some tens of nanoseconds.
	Work int
}

// An Outcome says how a search ended.
type Outcome uint8

// The outcomes.
const (
	Exhausted Outcome = iota // there are no more candidates
	Accepted                 // the caller took one
	OverLimit                // Work ran out
)

// Search offers candidates to accept in order of Size, until it returns true.
// The function may itself search.
func (s *Space) Search(q Query, accept func(term.Value) bool) (outcome Outcome) {
	defer func(outer int) {
		s.fuel = outer
		if p := recover(); p == (outOfFuel{}) {
			outcome = OverLimit
		} else if p != nil {
			panic(p)
		}
	}(s.fuel)
	s.fuel, q.Variety = q.Work, max(q.Variety, 1)
	if s.surelyWithin(q.Within, q.Outside) {
		return Exhausted
	}
	run := &search{
		Space: s, Query: q, samples: s.alphabet.samples(),
		goals: map[string]*goal{}, pairs: map[[2]term.Value]*term.Pair{},
	}
	run.root = run.goal(q.Within, []*Node{q.Outside})
	offered := map[term.Value]bool{}
	for a := run.next(); a != nil; a = run.next() {
		if a.goal == run.root && a.accepted.empty() && !offered[a.term] {
			if a.size > maxSize {
				return OverLimit
			}
			offered[a.term] = true
			if accept(a.term) {
				return Accepted
			}
		}
		run.settle(a)
	}
	return Exhausted
}

// Size is the measure by which candidates are ordered: the number of pairs in t.
func Size(t term.Value) (n int) {
	for pair, ok := t.(*term.Pair); ok; pair, ok = pair.Cdr.(*term.Pair) {
		n += 1 + Size(pair.Car)
	}
	return n
}

type search struct {
	*Space
	Query
	root     *goal
	samples  []term.Value
	goals    map[string]*goal
	unopened []*goal
	queue    answerQueue
	serial   int
	pairs    map[[2]term.Value]*term.Pair // so that equal candidates are the same pointer
}

type goal struct {
	node      *Node
	rivals    []*Node // sorted by id
	answers   []*answer
	listeners []func(*answer)
}

type answer struct {
	goal         *goal
	term         term.Value
	accepted     bitSet // indexes goal.rivals
	size, serial int
}

// A rivalCase is one way for a rival to accept a pair.
type rivalCase struct {
	rival    int
	car, cdr *Node // nil where it is sure to accept
}

func (r *search) goal(node *Node, rivals []*Node) *goal {
	r.spend(productCost + len(rivals))
	rivals = sortedSet(rivals)
	key := appendIDs(appendIDs(nil, []*Node{node}), rivals)
	g := r.goals[string(key)]
	if g == nil {
		g = &goal{node: node, rivals: rivals}
		r.goals[string(key)] = g
		r.unopened = append(r.unopened, g)
	}
	return g
}

func (g *goal) indexOf(rival *Node) int {
	i, _ := slices.BinarySearchFunc(g.rivals, rival, compareNodes)
	return i
}

func (g *goal) listen(listener func(*answer)) {
	g.listeners = append(g.listeners, listener)
	for _, a := range g.answers {
		listener(a)
	}
}

// next returns the smallest answer that is waiting, or nil.
func (r *search) next() *answer {
	for i := 0; i < len(r.unopened); i++ {
		g := r.unopened[i]
		f := r.formOf(g.node)
		for _, c := range f.atoms {
			r.openAtoms(g, c)
		}
		for _, c := range f.pairs {
			r.openPair(g, c)
		}
	}
	r.unopened = r.unopened[:0]
	if len(r.queue) == 0 {
		return nil
	}
	return heap.Pop(&r.queue).(*answer)
}

func (r *search) counts(rival, own tags) bool {
	return r.Lenient || r.labels.implied(rival.guards, own.guards)
}

func (r *search) openAtoms(g *goal, own atomCase) {
	candidates := []term.Value{own.only()}
	if candidates[0] == nil {
		candidates = slices.Clip(r.samples)
		for _, rival := range g.rivals {
			for _, c := range r.formOf(rival).atoms {
				for _, name := range c.sets[0].except {
					candidates = append(candidates, name)
				}
			}
		}
	}
	var kept []*answer
	for _, v := range candidates {
		r.spend(1)
		if !own.has(v) {
			continue
		}
		a := &answer{goal: g, term: v, accepted: newBitSet(len(g.rivals))}
		for i, rival := range g.rivals {
			cases := r.formOf(rival).atoms
			r.spend(1 + len(cases)/4)
			if slices.ContainsFunc(cases, func(c atomCase) bool { return c.has(v) && r.counts(c.tags, own.tags) }) {
				a.accepted.add(i)
			}
		}
		if !r.covered(a, kept) {
			kept = append(kept, a)
			r.push(a)
		}
	}
}

func (r *search) openPair(g *goal, own pairCase) {
	unlessSure := func(own, rival *Node) *Node {
		if r.surelyWithin(own, rival) {
			return nil
		}
		return rival
	}
	var cases []rivalCase
	var cars []*Node
	for i, rival := range g.rivals {
		pairs := r.formOf(rival).pairs
		r.spend(len(pairs))
		for _, c := range pairs {
			if r.counts(c.tags, own.tags) && r.mayOverlap(own.car, c.car) && r.mayOverlap(own.cdr, c.cdr) {
				live := rivalCase{i, unlessSure(own.car, c.car), unlessSure(own.cdr, c.cdr)}
				cases = append(cases, live)
				if live.car != nil {
					cars = append(cars, live.car)
				}
			}
		}
	}
	r.goal(own.car, cars).listen(func(car *answer) {
		r.spend(len(cases))
		r.completePair(g, car, own.cdr, slices.DeleteFunc(slices.Clone(cases), func(c rivalCase) bool {
			return c.car != nil && !car.accepted.has(car.goal.indexOf(c.car))
		}))
	})
}

// completePair answers g with car and each term of cdr. The cases are those that accepted car.
func (r *search) completePair(g *goal, car *answer, cdr *Node, cases []rivalCase) {
	sure := newBitSet(len(g.rivals))
	for _, c := range cases {
		if c.cdr == nil {
			sure.add(c.rival)
		}
	}
	cases = slices.DeleteFunc(cases, func(c rivalCase) bool { return sure.has(c.rival) })
	cdrs := make([]*Node, len(cases))
	for i, c := range cases {
		cdrs[i] = c.cdr
	}
	r.goal(cdr, cdrs).listen(func(cdr *answer) {
		r.spend(productCost + len(cases))
		a := &answer{goal: g, accepted: slices.Clone(sure), size: min(1+car.size+cdr.size, maxSize+1)}
		for _, c := range cases {
			if cdr.accepted.has(cdr.goal.indexOf(c.cdr)) {
				a.accepted.add(c.rival)
			}
		}
		if g == r.root && a.accepted.empty() || !r.covered(a, g.answers) {
			a.term = r.cons(car.term, cdr.term)
			r.push(a)
		}
	})
}

// maxSize bounds a candidate. A short grammar can have a smallest term of exponential size.
const maxSize = 100_000

func (r *search) cons(car, cdr term.Value) term.Value {
	key := [2]term.Value{car, cdr}
	if r.pairs[key] == nil {
		r.pairs[key] = term.Cons(car, cdr)
	}
	return r.pairs[key]
}

// covered reports whether a adds nothing to the earlier answers, which are no larger.
func (r *search) covered(a *answer, earlier []*answer) bool {
	r.spend(1 + len(earlier)/4)
	asGood := 0
	for _, b := range earlier {
		if b.accepted.subsetOf(a.accepted) {
			if asGood++; asGood == r.Variety || a.term == b.term {
				return true
			}
		}
	}
	return false
}

func (r *search) push(a *answer) {
	r.spend(productCost)
	r.serial++
	a.serial = r.serial
	heap.Push(&r.queue, a)
}

// settle makes a an answer to its goal, unless it has been overtaken in the queue.
func (r *search) settle(a *answer) {
	g := a.goal
	if r.covered(a, g.answers) {
		return
	}
	g.answers = append(g.answers, a)
	for _, listener := range g.listeners { // one that is added meanwhile hears of a from listen
		listener(a)
	}
}

type answerQueue []*answer

func (q answerQueue) Len() int      { return len(q) }
func (q answerQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q answerQueue) Less(i, j int) bool {
	return q[i].size < q[j].size || q[i].size == q[j].size && q[i].serial < q[j].serial
}
func (q *answerQueue) Push(a any) { *q = append(*q, a.(*answer)) }
func (q *answerQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

type bitSet []uint64

func newBitSet(n int) bitSet    { return make(bitSet, (n+63)/64) }
func (b bitSet) add(i int)      { b[i/64] |= 1 << (i % 64) }
func (b bitSet) has(i int) bool { return b[i/64]&(1<<(i%64)) != 0 }
func (b bitSet) empty() bool    { return !slices.ContainsFunc(b, func(w uint64) bool { return w != 0 }) }

func (b bitSet) subsetOf(c bitSet) bool {
	for i, w := range b {
		if w&^c[i] != 0 {
			return false
		}
	}
	return true
}
