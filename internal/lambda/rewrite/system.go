// Package rewrite normalises lambda terms modulo beta and a set of higher-order rules.
//
// Evaluation is by need. A term is paired with an environment in place of being substituted, an
// argument is evaluated only when a decision tree looks at it, and its value then replaces it
// for everyone who holds it. The first rule that matches the evaluated arguments wins.
package rewrite

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/dtree"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// A System is a signature, its rules, and the machine that runs them. It is not safe for
// concurrent use. When its guard is raised, its methods panic with a *limit.Exceeded; call
// Reset before using it again.
type System struct {
	// Solutions holds, by number, the terms that Unknowns stand for; nil is unsolved.
	// A Value that was evaluated before an unknown was solved does not see the solution.
	Solutions []*lambda.Term
	// Assumed are equations that Convertible takes for granted.
	Assumed [][2]*Value
	// KeepTerms makes values remember the terms they came from. That holds on to memory, but
	// Quote then gives what the user wrote, and Convertible can often answer without evaluating.
	KeepTerms bool

	guard     *limit.Guard
	symbols   []*symbol
	evaluated []*symbol // the defined constants whose values are remembered
	args      []*Value  // waiting for a function; the first is last
	slots     []*Value  // the frames of the running decision trees
	frames    int       // how many of those are in use
	scratch   Env
	depth     limit.Depth
	running   *symbol
	betaSteps int64
	wasted    int  // nodes that failed syntactic comparisons have visited, less what time has forgiven
	computes  bool // DeclareFunction has been called
}

type symbol struct {
	term      *lambda.Term
	at        source.Span
	value     *Value // of the symbol on its own; nil if each use must evaluate it afresh
	recursive bool   // its rules may lead back to it
	rules     []*Prepared
	patterns  []*dtree.Pattern // by rule
	arities   []int            // of the rules, increasing
	trees     []*dtree.Tree    // by index into arities; built when needed
	ac        bool
	sum       *lambda.Term // an AC symbol applied to the indices 0 and 1
	unit      *lambda.Term
	compute   func(*Value) *Value
	rewrites  int64
}

// A Rule rewrites instances of Left. The loose indices of its terms are the pattern variables.
// Left is a constant applied to patterns in which these take only distinct bound variables.
type Rule struct {
	Left, Right *lambda.Term
	Conditions  []Condition
	Simple      []int // the variables that stand for one operand of an AC symbol, never for a sum
	At          source.Span
}

// A Condition must hold for a rule to fire.
type Condition struct {
	Terms []*lambda.Term
	Holds func(instances []*Value) bool // is given Terms as the match instantiates them
	At    source.Span
}

// A Prepared rule is ready to be added to the system that prepared it.
type Prepared struct {
	Rule
	head    *symbol
	pattern *dtree.Pattern
	arity   int
	used    []int // the variables of the right side and the conditions, increasing
	newest  int32 // the greatest number of a constant in them
	flat    bool  // the right side delays nothing, so its environment need not outlive the step
}

// NewSystem returns an empty system that guard can stop.
func NewSystem(guard *limit.Guard) *System { return &System{guard: guard} }

// Declare adds a constant to the signature.
func (s *System) Declare(name string, at source.Span) *lambda.Term {
	term := lambda.NewAtom(lambda.Const, len(s.symbols), name)
	s.symbols = append(s.symbols, &symbol{term: term, at: at, value: &Value{state: rigid, term: term}, recursive: s.computes})
	return term
}

// DeclareAC adds an associative and commutative constant. Its unit may be nil.
// Its own rules must have two arguments.
func (s *System) DeclareAC(name string, unit *lambda.Term, at source.Span) *lambda.Term {
	term := s.Declare(name, at)
	sym := s.symbols[term.Index]
	sym.ac, sym.unit, sym.sum = true, unit, lambda.Apply(term, lambda.NewVar(0), lambda.NewVar(1))
	return term
}

// DeclareFunction adds a constant whose application to one argument is computed by f.
func (s *System) DeclareFunction(name string, f func(arg *Value) *Value, at source.Span) *lambda.Term {
	term := s.Declare(name, at)
	s.symbols[term.Index].compute = f
	if !s.computes {
		s.computes = true
		s.markRecursive(s.symbols)
	}
	return term
}

// IsAC reports whether a constant was declared by DeclareAC.
func (s *System) IsAC(constant *lambda.Term) bool { return s.symbols[constant.Index].ac }

// Prepare analyses a rule.
func (s *System) Prepare(r Rule) *Prepared {
	head, _ := r.Left.Spine()
	pattern := dtree.NewPattern(r.Left, len(r.Conditions), s.IsAC)
	added := &Prepared{Rule: r, head: s.symbols[head.Index], pattern: pattern, arity: pattern.Arity}
	added.survey(r.Right)
	for _, c := range r.Conditions {
		for _, t := range c.Terms {
			added.survey(t)
		}
	}
	slices.Sort(added.used)
	added.used = slices.Clone(slices.Compact(added.used))
	function, args := r.Right.Spine()
	added.flat = !function.IsBinder() &&
		!slices.ContainsFunc(args, func(arg *lambda.Term) bool { return arg.Kind != lambda.Var && arg.Loose() > 0 })
	if !pattern.Searches() {
		added.Left = nil // the pattern says it all, in a fraction of the space
	}
	return added
}

func (r *Prepared) survey(t *lambda.Term) {
	for sub, binders := range lambda.Subterms(t) {
		if sub.Kind == lambda.Const {
			r.newest = max(r.newest, sub.Index)
		} else if sub.Kind == lambda.Var && int(sub.Index) >= binders {
			r.used = append(r.used, int(sub.Index)-binders)
		}
	}
}

// Add adds a rule after those that its head already has.
func (s *System) Add(r *Prepared) {
	sym, pattern := r.head, r.pattern
	sym.rules, sym.patterns = append(sym.rules, r), append(sym.patterns, pattern)
	if i, found := slices.BinarySearch(sym.arities, pattern.Arity); !found {
		sym.arities = slices.Insert(sym.arities, i, pattern.Arity)
	}
	sym.trees = make([]*dtree.Tree, len(sym.arities))
	s.Reset()
	sym.forget()
	// A cycle of rules through a constant has a step from one no newer to one no older.
	s.markRecursive(s.symbols[sym.term.Index:max(sym.term.Index, r.newest+1)])
}

// markRecursive stops the values of constants from being shared. If they were, a value could come
// to contain itself, or be needed while it is being computed.
func (s *System) markRecursive(symbols []*symbol) {
	for _, sym := range symbols {
		if !sym.recursive {
			sym.recursive = true
			sym.forget()
		}
	}
}

func (sym *symbol) forget() {
	if len(sym.arities) == 0 || sym.arities[0] > 0 {
		return
	}
	if sym.value = nil; !sym.recursive {
		sym.value = &Value{state: defined, term: sym.term}
	}
}

// Reset forgets the values of defined constants, and any evaluation that was cut short.
func (s *System) Reset() {
	for _, sym := range s.evaluated {
		sym.forget()
	}
	s.evaluated, s.args, s.frames, s.depth, s.running, s.wasted = s.evaluated[:0], s.args[:0], 0, 0, nil, 0
}

// Stats describes the rules and the work done so far. name gives the name of a constant.
func (s *System) Stats(name func(*lambda.Term) string) *dtree.Stats {
	stats := &dtree.Stats{BetaSteps: s.betaSteps}
	for _, sym := range s.symbols {
		stats.Add(name(sym.term), sym.patterns, sym.rewrites, sym.trees...)
	}
	return stats
}

// Draw returns the decision trees of a constant. Rules are shown by their source text.
func (s *System) Draw(constant *lambda.Term, name func(*lambda.Term) string) *dtree.Picture {
	sym := s.symbols[constant.Index]
	return dtree.Draw(name(constant), sym.patterns, dtree.Labels{
		Const:     func(h dtree.Head) string { return name(s.symbols[h].term) },
		Rule:      func(rule int) string { return sym.rules[rule].At.Text() },
		Condition: func(rule, i int) string { return sym.rules[rule].Conditions[i].At.Text() },
	})
}

// Poll panics with a *limit.Exceeded if the guard is raised.
func (s *System) Poll() {
	if s.guard.Stopped() {
		s.abort()
	}
}

func (s *System) abort() {
	if s.running == nil {
		s.guard.Abort("", source.Span{})
	}
	s.guard.Abort(s.running.term.Name, s.running.at)
}

// onNewStack continues a recursion whose depth is full.
func onNewStack[T any](s *System, f func() T) T {
	depth := s.depth
	s.depth = 0
	result := limit.OnNewStack(f)
	s.depth = depth
	return result
}

// descend runs f one level deeper in a recursion whose depth the input decides.
func descend[T any](s *System, f func() T) T {
	if s.Poll(); s.depth.Full() {
		return onNewStack(s, f)
	}
	s.depth++
	result := f()
	s.depth--
	return result
}
