package automaton

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// Splits holds the ways to read one term as a context around a subterm. A context is a Path, and
// becomes a term only on request. The zero Splits is empty, and its memory is reused.
type Splits struct {
	Found []Split
	links []link
}

// A Split is a subterm and the way to it.
type Split struct {
	Path Path
	Term term.Value
}

// A Path leads from the root to a hole. It is the number of its last link; zero is the bare hole.
type Path int32

type link struct {
	pair  *term.Pair
	from  Path
	inCar bool
}

// Split finds the splits of t by n, the node of an in-hole, in the order of Redex's matches of the
// context. What stands in a hole may belong to the inner pattern; the caller checks that it does.
func (a *Automaton) Split(s *Splits, n *Node, t term.Value) {
	s.Found, s.links = s.Found[:0], s.links[:0]
	a.walk(s, n, t, 0, false, 0)
}

// walk follows each alternative of n that t belongs to. The last one, often the only one, takes
// no stack.
func (a *Automaton) walk(s *Splits, n *Node, t term.Value, at Path, reverse bool, depth limit.Depth) {
	if depth.Full() {
		a.walkOnNewStack(s, n, t, at, reverse)
		return
	}
	for {
		state, leaves := a.State(t), n.alternatives()
		var last *Node
		for i := range leaves {
			leaf := leaves[i]
			if reverse {
				leaf = leaves[len(leaves)-1-i]
			}
			if !state.May(leaf) {
				continue
			}
			if last != nil {
				a.walk(s, last, t, at, reverse, depth+1)
			}
			last = leaf
		}
		if last == nil {
			return
		}
		if last.kind != pairKind {
			a.arrive(s, last, t, at, reverse, depth)
			return
		}
		p, sure := t.(*term.Pair), state.Sure(last)
		if last.side == inCar {
			if !sure && !a.Is(last.cdr, p.Cdr) {
				return
			}
			n, t, reverse = last.car, p.Car, reverse != last.flip
		} else {
			if !sure && !a.Is(last.car, p.Car) {
				return
			}
			n, t = last.cdr, p.Cdr
		}
		s.links = append(s.links, link{p, at, last.side == inCar})
		at = Path(len(s.links))
	}
}

func (a *Automaton) walkOnNewStack(s *Splits, n *Node, t term.Value, at Path, reverse bool) {
	limit.OnNewStack(func() bool { a.walk(s, n, t, at, reverse, 0); return true })
}

// arrive handles the nodes on the way to a hole that are not pairs.
func (a *Automaton) arrive(s *Splits, n *Node, t term.Value, at Path, reverse bool, depth limit.Depth) {
	if n.kind == focusKind {
		s.Found = append(s.Found, Split{at, t})
		return
	}
	// Without this a context such as (E ::= (in-hole hole E)) would be entered for ever.
	visit := visit{s, n, at}
	if len(a.visiting) > 0 && a.revisits(visit) {
		return
	}
	visiting, first := len(a.visiting), len(s.Found)
	a.visiting = append(a.visiting, visit)
	defer func() { a.visiting = a.visiting[:visiting] }()

	if n.kind == chainKind {
		a.walk(s, n.parts[0], t, at, !reverse, depth+1)
		outer := len(s.Found)
		for i := first; i < outer; i++ {
			a.walk(s, n.then, s.Found[i].Term, s.Found[i].Path, !reverse, depth+1)
		}
		s.Found = slices.Delete(s.Found, first, outer)
		return
	}
	a.walk(s, n.parts[0], t, at, reverse, depth+1)
	kept := slices.DeleteFunc(s.Found[first:], func(split Split) bool {
		return !a.allows(n.guard, s.rebuild(split.Path, at, term.OpenHole))
	})
	s.Found = s.Found[:first+len(kept)]
}

// A visit is a guard or a chain that a search has entered and not yet left.
type visit struct {
	splits *Splits
	node   *Node
	at     Path
}

func (a *Automaton) revisits(v visit) bool {
	for _, earlier := range slices.Backward(a.visiting) {
		if earlier.splits != v.splits || earlier.at != v.at {
			break
		}
		if earlier.node == v.node {
			return true
		}
	}
	return false
}

// Plug returns the term with inner at the end of the path. It copies only the pairs on the path.
func (s *Splits) Plug(path Path, inner term.Value) term.Value {
	for path != 0 {
		// A path enters each list by some cdrs and then one car. Those pairs take one allocation.
		n := 1
		for up := s.links[path-1].from; up != 0 && !s.links[up-1].inCar; up = s.links[up-1].from {
			n++
		}
		pairs := make([]term.Pair, n)
		for i := range pairs {
			l, p := &s.links[path-1], &pairs[n-1-i]
			if l.inCar {
				p.Car, p.Cdr = inner, l.pair.Cdr
			} else {
				p.Car, p.Cdr = l.pair.Car, inner
			}
			inner, path = p, l.from
		}
	}
	return inner
}

// Enclose is Plug for an inner term that has a hole, so that the result is a context. It hides
// every other hole, and the context thereby remembers which one is its own.
func (s *Splits) Enclose(path Path, inner term.Value) term.Value { return s.rebuild(path, 0, inner) }

// rebuild is Enclose for the part of the term below top.
func (s *Splits) rebuild(path, top Path, inner term.Value) term.Value {
	for path != top {
		l := &s.links[path-1]
		if l.inCar {
			inner = term.Cons(inner, HideHoles(l.pair.Cdr))
		} else {
			inner = term.Cons(HideHoles(l.pair.Car), inner)
		}
		path = l.from
	}
	return inner
}

// Distinct drops each split that leads to the same place as an earlier one.
func (s *Splits) Distinct() {
	if len(s.Found) < 2 {
		return
	}
	type step struct {
		from  Path
		inCar bool
	}
	canonical, places := make([]Path, len(s.links)+1), map[step]Path{}
	for i, l := range s.links {
		key := step{canonical[l.from], l.inCar}
		if places[key] == 0 {
			places[key] = Path(i + 1)
		}
		canonical[i+1] = places[key]
	}
	seen := make([]bool, len(canonical))
	s.Found = slices.DeleteFunc(s.Found, func(split Split) bool {
		place := canonical[split.Path]
		again := seen[place]
		seen[place] = true
		return again
	})
}

// Plug returns context with inner in place of its leftmost open hole, if it has one.
func Plug(context, inner term.Value) term.Value {
	if term.Summarize(context)&term.HasOpenHole == 0 {
		return context
	}
	var s Splits
	for p, ok := context.(*term.Pair); ok; p, ok = context.(*term.Pair) {
		inCar := term.Summarize(p.Car)&term.HasOpenHole != 0
		s.links = append(s.links, link{p, Path(len(s.links)), inCar})
		if context = p.Cdr; inCar {
			context = p.Car
		}
	}
	return s.Plug(Path(len(s.links)), inner)
}
