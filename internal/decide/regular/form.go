package regular

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A form lists the ways in which a term can be in a node, one level deep.
type form struct {
	atoms []atomCase
	pairs []pairCase
}

// An atomCase accepts the atoms that are in all of its sets.
type atomCase struct {
	sets []*atomSet
	tags
}

type pairCase struct {
	car, cdr *Node
	tags
}

func (c atomCase) has(v term.Value) bool {
	return !slices.ContainsFunc(c.sets, func(set *atomSet) bool { return !set.has(v) })
}

// only returns the one atom that c can accept, or nil if it has no literal.
func (c atomCase) only() term.Value {
	for _, set := range c.sets {
		if set.only != nil {
			return set.only
		}
	}
	return nil
}

// mayOverlap is false only if no atom is in both.
func (c atomCase) mayOverlap(d atomCase) bool {
	if v := c.only(); v != nil {
		return d.has(v)
	}
	v := d.only()
	return v == nil || c.has(v)
}

// outOfFuel is the panic that ends a search at its work limit.
type outOfFuel struct{}

func (s *Space) spend(work int) {
	s.guard.Poll("a decision procedure", source.Span{})
	if s.fuel -= work; s.fuel < 0 {
		panic(outOfFuel{})
	}
}

func (s *Space) formOf(n *Node) *form {
	if n.form != nil {
		return n.form
	}
	switch n.op {
	case opBoth:
		f := s.formOf(n.parts[0])
		for _, part := range n.parts[1:] {
			f = s.product(f, s.formOf(part), false)
		}
		n.form = f
	case opAmbiguous:
		n.form = s.product(s.formOf(n.parts[0]), s.formOf(n.parts[1]), true)
	default:
		n.form = s.factor(s.gather(n))
	}
	return n.form
}

// gather collects the atoms and pairs that n reaches without entering a pair.
func (s *Space) gather(n *Node) *form {
	type visit struct {
		node *Node
		tags
	}
	f, seen := &form{}, map[visit]bool{}
	var walk func(*Node, tags)
	walk = func(n *Node, t tags) {
		if seen[visit{n, t}] {
			return
		}
		seen[visit{n, t}] = true
		switch n.op {
		case opAtoms:
			f.atoms = append(f.atoms, atomCase{[]*atomSet{n.atoms}, t})
		case opPair:
			f.pairs = append(f.pairs, pairCase{n.parts[0], n.parts[1], t})
		case opRepeat:
			walk(n.parts[1], t)
			f.pairs = append(f.pairs, pairCase{n.parts[0], n, t})
		case opBoth, opAmbiguous:
			panic("regular: a product inside a grammar")
		default:
			t = tags{s.labels.union(t.guards, n.tags.guards), s.labels.union(t.marks, n.tags.marks)}
			for _, part := range n.parts {
				walk(part, t)
			}
		}
	}
	walk(n, tags{})
	return f
}

// factor merges the cases that share a car, and then those that share a cdr. This is what keeps
// sixty rules in one evaluation context from being sixty contexts: the union moves down to the hole.
func (s *Space) factor(f *form) *form {
	mirror := func(cases []pairCase) []pairCase {
		for i, c := range cases {
			cases[i].car, cases[i].cdr = c.cdr, c.car
		}
		return cases
	}
	f.pairs = mirror(s.mergeByCar(mirror(s.mergeByCar(f.pairs))))
	return f
}

func (s *Space) mergeByCar(cases []pairCase) []pairCase {
	var merged []pairCase
	cdrs := map[pairCase][]*Node{}
	for _, c := range cases {
		key := pairCase{car: c.car, tags: c.tags}
		if cdrs[key] == nil {
			merged = append(merged, key)
		}
		cdrs[key] = append(cdrs[key], c.cdr)
	}
	for i, key := range merged {
		merged[i].cdr = s.Union(cdrs[key]...)
	}
	return merged
}

// product returns the form of the terms in both f and g; if differ, only of those whose marks can
// differ, here or further down.
func (s *Space) product(f, g *form, differ bool) *form {
	s.spend(len(f.atoms)*len(g.atoms) + len(f.pairs)*len(g.pairs))
	result := &form{}
	for _, a := range f.atoms {
		for _, b := range g.atoms {
			if (!differ || a.marks != b.marks) && a.mayOverlap(b) {
				t := tags{guards: s.labels.union(a.guards, b.guards)}
				result.atoms = append(result.atoms, atomCase{slices.Concat(a.sets, b.sets), t})
			}
		}
	}
	seen := map[pairCase]bool{}
	for _, a := range f.pairs {
		for _, b := range g.pairs {
			if !s.mayOverlap(a.car, b.car) || !s.mayOverlap(a.cdr, b.cdr) {
				continue
			}
			s.spend(productCost)
			add := func(car, cdr *Node) {
				c := pairCase{car, cdr, tags{guards: s.labels.union(a.guards, b.guards)}}
				if car != s.None && cdr != s.None && !seen[c] {
					seen[c] = true
					result.pairs = append(result.pairs, c)
				}
			}
			car, cdr := s.Both(a.car, b.car), s.Both(a.cdr, b.cdr)
			if differ && a.marks == b.marks {
				add(s.differing(a.car, b.car), cdr)
				add(car, s.differing(a.cdr, b.cdr))
			} else {
				add(car, cdr)
			}
		}
	}
	return result
}

// productCost weighs making nodes against the cheapest step of a search.
const productCost = 8

// mayOverlap is a cheap test that is false only if a and b share no term. It looks one level deep,
// which tells most productions apart by their keywords.
func (s *Space) mayOverlap(a, b *Node) bool {
	if b.isProduct() {
		a, b = b, a
	}
	if a.isProduct() {
		return !slices.ContainsFunc(a.parts, func(part *Node) bool { return !s.mayOverlap(part, b) })
	}
	f, g := s.formOf(a), s.formOf(b)
	if len(f.pairs) > 0 && len(g.pairs) > 0 {
		return true
	}
	some := func() bool {
		return slices.ContainsFunc(f.atoms, func(c atomCase) bool { return slices.ContainsFunc(g.atoms, c.mayOverlap) })
	}
	if len(f.atoms)*len(g.atoms) <= 1 {
		return some()
	}
	overlap, known := s.overlaps[[2]*Node{a, b}]
	if !known {
		overlap = some()
		s.overlaps[[2]*Node{a, b}] = overlap
	}
	return overlap
}

// surelyWithin is a cheap test that is true only if every term of a is in b.
func (s *Space) surelyWithin(a, b *Node) bool {
	switch {
	case b == s.Any:
		return true
	case a.isProduct():
		return slices.ContainsFunc(a.parts, func(part *Node) bool { return s.surelyWithin(part, b) })
	case a != b && (b.op != opUnion || !slices.Contains(b.parts, a)):
		return false
	}
	return !s.reaches(a, anOpenGuard) // an open guard may mean something else each time
}

// Guards returns the guards that t would have to pass to be in n, on the ways that are open to it.
func (s *Space) Guards(n *Node, t term.Value) []*Guard {
	type visit struct {
		node *Node
		term term.Value
	}
	const refused labelSet = -1
	memo := map[visit]labelSet{}
	var run func(*Node, term.Value) labelSet
	run = func(n *Node, t term.Value) labelSet {
		result, known := memo[visit{n, t}]
		if known {
			return result
		}
		result = refused
		accept := func(sets ...labelSet) {
			for _, set := range sets {
				result = s.labels.union(max(result, 0), set)
			}
		}
		pair, isPair := t.(*term.Pair)
		switch {
		case n.isProduct():
			for _, part := range n.parts {
				accept(max(run(part, t), 0))
			}
		case isPair:
			for _, c := range s.formOf(n).pairs {
				if car := run(c.car, pair.Car); car != refused && run(c.cdr, pair.Cdr) != refused {
					accept(c.guards, car, run(c.cdr, pair.Cdr))
				}
			}
		default:
			for _, c := range s.formOf(n).atoms {
				if c.has(t) {
					accept(c.guards)
				}
			}
		}
		memo[visit{n, t}] = result
		return result
	}
	var guards []*Guard
	for _, label := range s.labels.sets[max(run(n, t), 0)] {
		guards = append(guards, s.labels.guards[label])
	}
	return guards
}
