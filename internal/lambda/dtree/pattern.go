package dtree

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
)

// A Pattern is the left-hand side of a rule, taken apart into what a tree must ask: first the
// shapes, which are cheap, then the tests, which are not.
//
// For f (s X) (y => X) the shapes are "argument 0 is s with one argument" and "argument 1 is an
// abstraction". The tests are "its body is free of y" and "the two X are convertible".
type Pattern struct {
	Arity int

	shapes []shape      // breadth first
	tests  []test       // cheapest first
	first  []occurrence // by variable; the zero value for one that does not occur

	height                 int
	higherOrder, nonLinear bool
	conditions             int
	search                 bool
}

// A place is a child of a shape, or an argument of the rule if parent is root.
type place struct{ parent, child int32 }

const root = -1

type shape struct {
	place
	head  Head // for a bound variable, boundBy(the index of its abstraction's shape)
	arity int32
}

// An occurrence is a pattern variable applied to the variables of some abstraction shapes.
type occurrence struct {
	place
	bound  []int32
	occurs bool
}

type test struct {
	kind      Kind
	a, b      occurrence // Closed has the forbidden variables in a.bound
	condition int
}

// NewPattern analyses the arguments of a left-hand side, whose loose indices are the pattern
// variables. These must be applied to distinct bound variables only, and there must be no Pi.
//
// A subterm headed by a symbol for which isAC holds has no one shape. The tree then only sifts
// by the other shapes, and leaves the rest of the match, conditions included, to a Search node.
func NewPattern(lhs *lambda.Term, conditions int, isAC func(symbol *lambda.Term) bool) *Pattern {
	head, args := lhs.Spine()
	p := &Pattern{Arity: len(args), first: make([]occurrence, lhs.Loose()), conditions: conditions}
	opaque := func(head *lambda.Term, args []*lambda.Term) bool {
		return isAC != nil && head.Kind == lambda.Const && len(args) == 2 && isAC(head)
	}
	type entry struct {
		term *lambda.Term
		place
		scope []int32 // the enclosing abstraction shapes, innermost last
	}
	var level, next []entry
	if p.search = opaque(head, args); !p.search {
		for i, arg := range args {
			level = append(level, entry{arg, place{root, int32(i)}, nil})
		}
	}
	for ; len(level) > 0; level, next = next, level[:0] {
		p.height++
		for _, e := range level {
			head, args := e.term.Spine()
			self := int32(len(p.shapes))
			s := shape{e.place, Head(head.Index), int32(len(args))}
			switch {
			case opaque(head, args):
				p.search = true
				continue
			case head.Kind == lambda.Var && int(head.Index) >= len(e.scope):
				p.addVariable(int(head.Index)-len(e.scope), args, e.place, e.scope)
				continue
			case head.Kind == lambda.Var:
				s.head = boundBy(e.scope[len(e.scope)-1-int(head.Index)])
			case head.Kind == lambda.Lam:
				s.head, p.higherOrder = Abstraction, true
				next = append(next, entry{head.Body(), place{self, 0}, append(slices.Clip(e.scope), self)})
			}
			p.shapes = append(p.shapes, s)
			for i, arg := range args {
				next = append(next, entry{arg, place{self, int32(i)}, e.scope})
			}
		}
	}
	for i := range conditions {
		p.tests = append(p.tests, test{kind: Condition, condition: i})
	}
	slices.SortStableFunc(p.tests, func(a, b test) int { return int(a.kind) - int(b.kind) })
	if p.search {
		p.tests = []test{{kind: Search}}
	}
	return p
}

func (p *Pattern) addVariable(variable int, args []*lambda.Term, at place, scope []int32) {
	o := occurrence{place: at, occurs: true}
	for _, arg := range args {
		o.bound = append(o.bound, scope[len(scope)-1-int(arg.Index)])
	}
	if len(args) < len(scope) {
		forbidden := slices.DeleteFunc(slices.Clone(scope), func(s int32) bool { return slices.Contains(o.bound, s) })
		p.tests = append(p.tests, test{kind: Closed, a: occurrence{at, forbidden, true}})
	}
	if first := p.first[variable]; first.occurs {
		p.tests, p.nonLinear = append(p.tests, test{kind: Convertible, a: first, b: o}), true
	} else {
		p.first[variable] = o
	}
}

// Searches reports whether matching p ends in a Search node.
func (p *Pattern) Searches() bool { return p.search }
