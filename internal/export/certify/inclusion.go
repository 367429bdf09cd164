package certify

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/term"
)

// A term's profile is the set of those rivals that have it. A goal collects the least profiles of
// a node's terms, from those of their heads and tails, until nothing changes. The left side is
// within the right if that is in all its profiles.

const (
	mostWork    = 20_000_000 // forms looked at
	mostNumbers = 60_000     // in one certificate; Coq reads some thousands a second
)

// A set of nodes, in the order of their numbers.
type set []*node

func newSet(nodes []*node) set {
	slices.SortFunc(nodes, func(a, b *node) int { return a.number - b.number })
	return slices.Compact(nodes)
}

func (s set) within(other set) bool {
	return !slices.ContainsFunc(s, func(n *node) bool { return !slices.Contains(other, n) })
}

type goal struct {
	node     *node
	around   set   // the nodes that plainly include it
	rivals   set   // the others that matter
	profiles []set // none is within another
	uses     []use // for each pair among the node's forms
	users    []*goal
	queued   bool
	number   int // in the certificate
}

// A use has the goal for a head, and for each of its profiles the goal for the tail.
type use struct {
	head  *goal
	tails []*goal
}

type inclusion struct {
	*grammar
	samples []term.Value
	goals   map[string]*goal
	queue   []*goal
	work    int
}

func (s *inclusion) enqueue(g *goal) {
	if !g.queued {
		g.queued, s.queue = true, append(s.queue, g)
	}
}

func (s *inclusion) goal(n *node, rivals []*node, user *goal) *goal {
	others := newSet(slices.DeleteFunc(rivals, func(r *node) bool { return r == n }))
	key := fmt.Sprint(n.number, numbers(others))
	g := s.goals[key]
	if g == nil {
		g = &goal{node: n}
		for _, r := range others {
			if s.includes(r)[n] {
				g.around = append(g.around, r)
			} else {
				g.rivals = append(g.rivals, r)
			}
		}
		if s.goals[key] = g; len(g.rivals) == 0 {
			g.profiles = []set{nil}
		} else {
			s.enqueue(g)
		}
	}
	if user != nil && !slices.Contains(g.users, user) {
		g.users = append(g.users, user)
	}
	return g
}

// has reports whether a term of the goal's node with that profile is in n.
func (g *goal) has(profile set, n *node) bool {
	return n == g.node || slices.Contains(g.around, n) || slices.Contains(profile, n)
}

// exactForms calls visit on each exact form of each rival.
func (s *inclusion) exactForms(g *goal, visit func(rival *node, f form)) {
	for _, r := range g.rivals {
		s.work += len(r.forms)
		for _, f := range r.forms {
			if f.exact {
				visit(r, f)
			}
		}
	}
}

// add records the profile of the terms that have just the forms that pass a test.
func (s *inclusion) add(g *goal, test func(form) bool) {
	var profile set
	s.exactForms(g, func(r *node, f form) {
		if !slices.Contains(profile, r) && test(f) {
			profile = append(profile, r)
		}
	})
	if slices.ContainsFunc(g.profiles, func(known set) bool { return known.within(profile) }) {
		return
	}
	g.profiles = append(slices.DeleteFunc(slices.Clone(g.profiles), profile.within), profile)
	for _, user := range g.users {
		s.enqueue(user)
	}
}

func (s *inclusion) addPairs(g *goal, own form) use {
	var heads []*node
	s.exactForms(g, func(_ *node, f form) {
		if f.head != nil {
			heads = append(heads, f.head)
		}
	})
	u := use{head: s.goal(own.head, heads, g)}
	for _, headProfile := range u.head.profiles {
		headFits := func(f form) bool { return f.head != nil && u.head.has(headProfile, f.head) }
		var tails []*node
		s.exactForms(g, func(_ *node, f form) {
			if headFits(f) {
				tails = append(tails, f.tail)
			}
		})
		tail := s.goal(own.tail, tails, g)
		u.tails = append(u.tails, tail)
		for _, tailProfile := range tail.profiles {
			s.add(g, func(f form) bool { return headFits(f) && tail.has(tailProfile, f.tail) })
		}
	}
	return u
}

func (s *inclusion) visit(g *goal) {
	g.queued, g.uses = false, nil
	for _, own := range g.node.forms {
		switch {
		case own.literal != nil:
			s.add(g, func(f form) bool { return s.hasLiteral(f, own.literal) })
		case own.class != nil:
			for _, sample := range s.samples {
				if s.mayBe(own.class, sample) {
					s.add(g, func(f form) bool { return s.hasSample(f, own.class, sample) })
				}
			}
		default:
			g.uses = append(g.uses, s.addPairs(g, own))
		}
	}
}

// covers returns the certificate that each term of p matches one of the others.
func (g *grammar) covers(p ir.Pattern, others []ir.Pattern) (string, error) {
	left, right := g.simplest(g.at(p, nil)), g.union(others)
	numbering, err := g.explore(left, right)
	if err != nil {
		return "", err
	}
	s := &inclusion{grammar: g, samples: g.samples(), goals: map[string]*goal{}}
	root := s.goal(left, []*node{right}, nil)
	for len(s.queue) > 0 {
		next := s.queue[len(s.queue)-1]
		s.queue = s.queue[:len(s.queue)-1]
		if s.visit(next); s.work > mostWork {
			return "", errTooLarge
		}
		if slices.ContainsFunc(root.profiles, func(profile set) bool { return !root.has(profile, right) }) {
			return "", errBeyond
		}
	}
	facts, err := factsOf(root)
	return numbering + "\n    " + facts, err
}

// factsOf spells the goals that root rests on. One with no other node says nothing, and is given as
// the number of a fact that does not exist.
func factsOf(root *goal) (string, error) {
	needed, size := []*goal{root}, 0
	root.number = 1
	for i := 0; i < len(needed); i++ {
		for _, u := range needed[i].uses {
			for _, g := range append([]*goal{u.head}, u.tails...) {
				if size++; g.number == 0 && len(g.rivals)+len(g.around) > 0 {
					needed = append(needed, g)
					g.number = len(needed)
				}
			}
		}
		size += len(slices.Concat(needed[i].profiles...))
	}
	if size > mostNumbers {
		return "", errTooLarge
	}
	number := func(g *goal) string {
		if g.number == 0 {
			return fmt.Sprint(len(needed) + 1)
		}
		return fmt.Sprint(g.number)
	}
	return filled(needed, func(g *goal) string {
		return fmt.Sprintf("Checker.Fact %d %s %s %s", g.node.number, numbers(g.around), ir.List(g.profiles, func(s set) string { return numbers(s) }),
			ir.List(g.uses, func(u use) string { return fmt.Sprintf("(%s, %s)", number(u.head), ir.List(u.tails, number)) }))
	}) + "%positive", nil
}
