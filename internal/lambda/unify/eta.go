package unify

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
)

// A link says that a meta term equals one that is not. The right side of an eta link is an
// abstraction that may vanish. That of a beta link is an unknown applied to its scope and to
// further meta terms.
type link struct {
	left, right *lambda.Term

	// watched is nil until an eta link is settled: recorded in the cell of its left side. It then
	// holds that unknown and those of the right side. The link cannot move until one is assigned.
	watched []int32
}

// settleEtas moves the eta links as far as they go. Those that remain then have different
// unknowns on their left and form no cycle, so terms can be read back through them.
func (s *Store) settleEtas() bool {
	var touched []int32 // a new cycle must pass through one of these
	for first := slices.IndexFunc(s.etas, s.mayMove); first >= 0; first = slices.IndexFunc(s.etas, s.mayMove) {
		kept := append(make([]link, 0, len(s.etas)+spareLinks), s.etas[:first]...)
		for _, l := range s.etas[first:] {
			if s.mayMove(l) {
				remains, ok := s.moveEta(&l)
				if !ok {
					return false
				}
				if !remains {
					continue
				}
				touched = append(touched, l.watched[0])
			}
			kept = append(kept, l)
		}
		s.etas = kept
	}
	return len(touched) == 0 || !s.etasFrom(touched).cyclic()
}

// spareLinks saves the next step from copying the list to add its own.
const spareLinks = 4

func (s *Store) mayMove(l link) bool {
	return l.watched == nil || slices.ContainsFunc(l.watched, func(unknown int32) bool { return s.cells[unknown].value != nil })
}

func (s *Store) moveEta(l *link) (remains, ok bool) {
	left := s.Look(l.left)
	switch {
	case left.Kind == lambda.Lam:
		return false, s.Unify(left, l.right)
	case !Flexible(left):
		return false, s.Unify(lambda.Apply(s.shift(left, 1), s.variable(0)), l.right.Body())
	}
	if f := s.current().contract(l.right); f != nil {
		return false, s.Unify(left, f)
	}
	if !s.current().maybeEta(l.right) {
		return false, s.Unify(left, l.right)
	}
	head, scope := left.Spine()
	if l.watched != nil && left == l.left {
		l.watched = append([]int32{head.Index}, s.unknowns(l.right)...)
		return true, true
	}
	// The link is new, or its unknown has become another, which may have a narrower scope or a
	// link of its own.
	body := s.restrict(l.right, scope)
	if body == nil {
		return false, false
	}
	if other := s.cells[head.Index].eta; other != nil {
		return false, s.Unify(other, body)
	}
	s.edit(head.Index, etaField).eta = body
	*l = link{s.occurrence(head.Index, s.Variables(len(scope))), body, append([]int32{head.Index}, s.unknowns(body)...)}
	return true, true
}

// A graph leads from the unknown on the left of each link to the unknowns on its right.
type graph map[int32][]int32

func (s *Store) graph(links []link) graph {
	g := make(graph, len(links))
	for _, l := range links {
		if head, _ := s.Look(l.left).Spine(); head.Kind == lambda.Unknown {
			g[head.Index] = append(g[head.Index], s.unknowns(l.right)...)
		}
	}
	return g
}

// etasFrom returns the part of the graph of settled eta links that some unknowns reach.
func (s *Store) etasFrom(todo []int32) graph {
	g := graph{}
	for ; len(todo) > 0; todo = todo[1:] {
		if c := s.cells[todo[0]]; c.value == nil && c.eta != nil && g[todo[0]] == nil {
			g[todo[0]] = s.unknowns(c.eta)
			todo = append(todo, g[todo[0]]...)
		}
	}
	return g
}

func (s *Store) unknowns(t *lambda.Term) (all []int32) {
	s.walks++
	s.anyUnknown(t, func(unknown int32) bool { all = append(all, unknown); return false }, 0)
	return all
}

func (g graph) cyclic() bool {
	onPath := make(map[int32]bool, len(g)) // false once an unknown is known to lead to no cycle
	var visit func(unknown int32, depth limit.Depth) bool
	visit = func(unknown int32, depth limit.Depth) bool {
		if found, seen := onPath[unknown]; seen {
			return found
		}
		if depth.Full() {
			return limit.OnNewStack(func() bool { return visit(unknown, 0) })
		}
		onPath[unknown] = true
		found := slices.ContainsFunc(g[unknown], func(next int32) bool { return visit(next, depth+1) })
		onPath[unknown] = found
		return found
	}
	for unknown := range g {
		if visit(unknown, 0) {
			return true
		}
	}
	return false
}

func (g graph) reaches(from []int32, target int32) bool {
	seen := map[int32]bool{}
	for i := 0; i < len(from); i++ {
		if !seen[from[i]] {
			seen[from[i]] = true
			from = append(from, g[from[i]]...)
		}
	}
	return seen[target]
}
