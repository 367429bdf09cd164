package typeclass

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/unify"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// A Query asks for a term of a type that ends in a class.
type Query struct {
	Type     *lambda.Term
	Unknowns int // how many Type has, numbered from zero
	Policy   unify.Policy
	MaxDepth int         // of a proof, in instances
	Trace    func(Event) // may be nil
}

// A Verdict is how a search ends.
type Verdict uint8

// The verdicts.
const (
	Solved    Verdict = iota
	Failed            // every branch failed
	Suspended         // no proof, but a branch ended with links that unification could not decide
	TooDeep           // no proof, but a branch was cut at MaxDepth
)

// An Answer is the outcome of a query.
type Answer struct {
	Verdict Verdict
	Proof   *lambda.Term
	Values  []*lambda.Term // of the query's unknowns
	Blame   []Event        // if Failed, the way from the query to its deepest dead end
}

// A goal is a class applied to meta terms, under the variables and hypotheses of a context.
type goal struct {
	claim    *lambda.Term
	proof    *lambda.Term // a meta term, or nil if the proof is private
	context  *context
	parent   *goal // nil for the query
	position int   // among the premises of the parent
	depth    int
	solved   bool // on some branch; backtracking leaves this set

	clause  *clause        // the one that it uses on this branch
	values  []*lambda.Term // of the clause's variables, in the goal's context
	choices int            // how many the search had once the clause was chosen
}

// A context is a list of variables, innermost first.
type context struct {
	size       int
	name       string
	hypothesis *clause // nil unless the variable's type ends in a class
	outer      *context
}

// A choice is a goal with clauses yet to try.
type choice struct {
	goal    *goal
	clauses []*clause
	mark    unify.Mark
}

// A search keeps its goals and choices on the heap, so a proof may be of any depth.
type search struct {
	Query
	table   *Table
	guard   *limit.Guard
	store   *unify.Store
	choices []choice
	proof   *lambda.Term // of the query, once it is solved
	verdict Verdict      // if no proof is found
	blame   blame

	claims, proofs lambda.Arena
	spare          []*goal          // that nothing refers to any more
	lookup         lookup           // reused by each goal
	equations      []unify.Equation // reused by each step
}

// Solve returns the first proof in depth-first order. Its errors are ErrNotAClass and
// unify.ErrDiverges.
func (t *Table) Solve(guard *limit.Guard, q Query) (_ Answer, err error) {
	defer unify.Catch(&err)
	s := &search{Query: q, table: t, guard: guard, store: unify.NewStore(guard, q.Policy), verdict: Failed}
	s.lookup.store = s.store
	wanted := make([]*lambda.Term, q.Unknowns)
	for i := range wanted {
		wanted[i] = s.store.Fresh(0)
	}
	typ := s.store.ReadBack(q.Type)
	if !t.endsInClass(typ) {
		return Answer{}, ErrNotAClass
	}
	root := &goal{context: &context{}}
	s.introduce(root, typ)
	for g, ok := root, s.attempt(root); ok || len(s.choices) > 0; {
		if !ok {
			g, ok = s.backtrack()
		} else if g = s.next(g); g != nil {
			ok = s.attempt(g)
		} else if values, committed := s.store.Commit(append(wanted, s.proof)); committed {
			return Answer{Verdict: Solved, Proof: values[q.Unknowns], Values: values[:q.Unknowns]}, nil
		} else {
			s.trace(Undecided, root, nil)
			ok, s.verdict = false, max(s.verdict, Suspended)
		}
	}
	if s.verdict == Failed {
		return Answer{Verdict: Failed, Blame: s.blame.events}, nil
	}
	return Answer{Verdict: s.verdict}, nil
}

// introduce sets the claim of a goal to the end of an object type, whose products join its context.
func (s *search) introduce(g *goal, typ *lambda.Term) {
	outer := g.context.size
	for ; typ.Kind == lambda.Pi; typ = typ.Body() {
		g.context = &context{size: g.context.size + 1, name: typ.Name, outer: g.context}
		if s.table.endsInClass(typ.Domain()) {
			c := s.table.clause(lambda.NewVar(0), s.store.ReadBack(lambda.Shift(typ.Domain(), 1)))
			c.context, c.order = g.context.size, s.table.instances+g.context.size
			g.context.hypothesis = c
		}
	}
	g.claim = s.store.Compile(typ)
	if n := g.context.size - outer; g.proof != nil {
		g.proof = s.store.Compile(lambda.Apply(lambda.Shift(g.proof, n), s.store.Variables(n)...))
	}
}

// next returns the goal that follows a successful step, or nil if none is left.
func (s *search) next(g *goal) *goal {
	for position := 0; g != nil; g, position = g.parent, g.position+1 {
		for ; position < len(g.clause.premises); position++ {
			p := g.clause.premises[position]
			var proof *lambda.Term
			if !g.isPrivate(p) {
				if proof = g.values[p.variable]; s.store.Ground(proof) {
					continue // unification has supplied it, as it often does a superclass
				}
			}
			sub := s.newGoal()
			*sub = goal{proof: proof, context: g.context, parent: g, position: position, depth: g.depth + 1}
			if sub.claim = s.firstOrder(g, p.typ, p.variable, 0); sub.claim == nil || sub.claim.Kind == lambda.Pi {
				s.introduce(sub, g.instantiate(p.typ, p.variable))
			}
			return sub
		}
		g.solved = true
		if s.blame.acquit(g); g.proof == nil {
			s.deliver(g)
		}
		if n := len(s.choices); n == 0 || n == g.choices && s.choices[n-1].goal != g {
			s.spare = append(s.spare, g)
		}
	}
	return nil
}

func (s *search) newGoal() (g *goal) {
	if last := len(s.spare) - 1; last >= 0 {
		g, s.spare = s.spare[last], s.spare[:last]
		return g
	}
	return new(goal)
}

// deliver hands the private proof of a solved goal to its parent.
func (s *search) deliver(g *goal) {
	values := g.values
	if len(s.choices) > g.choices { // the search may come back to a premise
		values = slices.Clone(values)
	}
	for i, value := range values {
		values[i] = s.store.Look(value) // which often leaves nothing to read back
	}
	proof, place, outer := s.apply(g, values), &s.proof, 0
	if p := g.parent; p != nil {
		place, outer = &p.values[p.clause.premises[g.position].variable], p.context.size
	}
	for c := g.context; c.size > outer; c = c.outer {
		proof = lambda.NewBinder(lambda.Lam, c.name, nil, proof)
	}
	*place = proof
}

// attempt takes a first step for a goal, if it can.
func (s *search) attempt(g *goal) bool {
	s.guard.Poll("the search for an instance", source.Span{})
	s.trace(Seek, g, nil)
	if g.depth >= s.MaxDepth {
		s.trace(Cut, g, nil)
		s.verdict = TooDeep
		return false
	}
	mark := s.store.Mark()
	if s.store.Progress() && s.try(g, s.candidates(g)) {
		return true
	}
	s.store.Undo(mark)
	s.trace(DeadEnd, g, nil)
	s.accuse(g)
	return false
}

// candidates returns, in order, the clauses that may fit a goal. The next call overwrites them.
func (s *search) candidates(g *goal) []*clause {
	l := &s.lookup
	l.found, l.outer = l.found[:0], l.outer[:0]
	l.branch(&s.table.index, g.claim, pending{})
	class, _ := g.claim.Spine()
	for c := g.context; c != nil; c = c.outer {
		if c.hypothesis != nil {
			if head, _ := c.hypothesis.head.Spine(); lambda.SameAtom(head, class) {
				l.found = append(l.found, c.hypothesis)
			}
		}
	}
	slices.SortFunc(l.found, byPrecedence)
	return l.found
}

// try uses the first clause whose head unifies with a goal, and leaves the rest as a choice.
func (s *search) try(g *goal, clauses []*clause) bool {
	mark := s.store.Mark()
	for i, c := range clauses {
		if s.resolve(g, c) {
			if rest := clauses[i+1:]; len(rest) > 0 {
				s.choices = append(s.choices, choice{g, slices.Clone(rest), mark})
			}
			g.choices = len(s.choices)
			s.trace(Apply, g, c)
			return true
		}
		s.store.Undo(mark)
		s.trace(Mismatch, g, c)
	}
	return false
}

// backtrack takes another step for the goal of the latest choice, if it can.
func (s *search) backtrack() (*goal, bool) {
	c := s.choices[len(s.choices)-1]
	s.choices = s.choices[:len(s.choices)-1]
	s.store.Undo(c.mark)
	s.trace(Retry, c.goal, nil)
	return c.goal, s.try(c.goal, c.clauses)
}
