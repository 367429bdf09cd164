package unify

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
)

// Resolving a beta link can make new ones without end. One call of Progress resolves at most
// maxUnfoldings, and unfoldingsPerLink more for each link that it starts with.
const (
	maxUnfoldings     = 500
	unfoldingsPerLink = 16
)

// Progress moves the links until none can move, and reports whether they may still hold.
func (s *Store) Progress() bool {
	if len(s.etas)+len(s.betas) == 0 {
		return true
	}
	for budget := maxUnfoldings + unfoldingsPerLink*len(s.betas); budget > 0; budget-- {
		if !s.settleEtas() {
			return false
		}
		equations, moved := s.moveBeta()
		if !moved {
			return s.policy != Strict || s.betasAreDefinitions()
		}
		for _, e := range equations {
			if !s.Unify(e.Left, e.Right) {
				return false
			}
		}
	}
	panic(ErrDiverges)
}

// moveBeta removes one beta link, if a rule allows, and returns the meta equations that replace it.
func (s *Store) moveBeta() (equations []Equation, moved bool) {
	rights := make([]*lambda.Term, len(s.betas))
	for i, l := range s.betas {
		if rights[i] = s.ReadBack(l.right); !maybeBeta(rights[i]) && !s.unfoldsItself(l, rights[i]) {
			s.dropBeta(i)
			return []Equation{{l.left, s.compile(rights[i], 0)}}, true
		}
	}
	rivals := map[int32][]*lambda.Term{} // for each unknown, the right sides of its links so far
	var guess func() []Equation
	for i, l := range s.betas {
		left, right := s.Look(l.left), rights[i]
		head, scope := left.Spine()
		mayGuess := guess == nil && s.policy == Approximate && maybeBeta(right)
		if head.Kind != lambda.Unknown {
			if mayGuess && left.Kind != lambda.Lam {
				guess = func() []Equation { s.dropBeta(i); return s.align(right, s.ReadBack(left), surplus(right)) }
			}
			continue
		}
		right = s.overParameters(right, scope)
		for _, rival := range rivals[head.Index] {
			if lambda.Equal(rival, right) {
				s.dropBeta(i)
				return nil, true
			}
			if mayGuess && maybeBeta(rival) {
				guess = func() []Equation { s.dropBeta(i); return s.align(right, rival, min(surplus(right), surplus(rival))) }
			}
		}
		rivals[head.Index] = append(rivals[head.Index], right)
	}
	if guess == nil {
		return nil, false
	}
	return guess(), true
}

func (s *Store) dropBeta(i int) { s.betas = slices.Concat(s.betas[:i], s.betas[i+1:]) }

// unfoldsItself reports whether resolving a link, whose right side reads back as r, could go on
// for ever, as it would in ?Y = x => a (?Y (?Z x)).
func (s *Store) unfoldsItself(l link, r *lambda.Term) bool {
	left, _ := s.Look(l.left).Spine()
	return left.Kind == lambda.Unknown && !s.isPattern(r) &&
		s.graph(slices.Concat(s.etas, s.betas)).reaches(s.unknowns(l.right.Head), left.Index)
}

// overParameters renames a scope to the parameters, and the other variables of t to the indices
// beyond those, in the order of their occurrence. Links on one unknown can then be compared.
func (s *Store) overParameters(t *lambda.Term, scope []*lambda.Term) *lambda.Term {
	var others []int
	return s.rename(t, func(index int) int {
		if p := parameter(scope, index); p >= 0 {
			return p
		}
		if !slices.Contains(others, index) {
			others = append(others, index)
		}
		return len(scope) + slices.Index(others, index)
	})
}

// surplus counts the arguments of a maybe-beta term after its distinct variables.
func surplus(t *lambda.Term) int { return len(t.Args) - distinctVariables(t.Args) }

// align equates the last n arguments of two applications, and what comes before them.
func (s *Store) align(a, b *lambda.Term, n int) []Equation {
	_, as := a.Spine()
	_, bs := b.Spine()
	if len(bs) < n {
		return []Equation{{s.variable(0), s.variable(1)}} // which is false
	}
	equations := []Equation{{s.compile(withoutLast(a, n), 0), s.compile(withoutLast(b, n), 0)}}
	for i := n; i > 0; i-- {
		equations = append(equations, Equation{s.compile(as[len(as)-i], 0), s.compile(bs[len(bs)-i], 0)})
	}
	return equations
}

// betasAreDefinitions reports whether the left side of each beta link is an unknown with no
// other link.
func (s *Store) betasAreDefinitions() bool {
	defined := map[int32]bool{}
	for _, l := range s.betas {
		head, _ := s.Look(l.left).Spine()
		if head.Kind != lambda.Unknown || defined[head.Index] || s.cells[head.Index].eta != nil {
			return false
		}
		defined[head.Index] = true
	}
	return true
}

// Commit reads terms back with each remaining link taken as the definition of its left side. It
// reports false if the links cannot be read so, and they then may or may not have a solution.
// The store is left as it was.
func (s *Store) Commit(terms []*lambda.Term) (values []*lambda.Term, ok bool) {
	if !s.betasAreDefinitions() || s.graph(slices.Concat(s.etas, s.betas)).cyclic() {
		return nil, false
	}
	defer s.Undo(s.Mark())
	definitions := make(map[int32]*lambda.Term, len(s.betas))
	for _, l := range s.betas {
		head, scope := s.Look(l.left).Spine()
		right := s.ReadBack(l.right)
		if s.written().anyVariable(right, anywhere, 0, func(index int) bool { return parameter(scope, index) < 0 }, 0) {
			return nil, false
		}
		definitions[head.Index] = s.overParameters(right, scope)
	}
	for unknown, body := range definitions {
		s.assign(unknown, body)
	}
	for _, t := range terms {
		values = append(values, s.ReadBack(t))
	}
	return values, true
}
