// Package search finds derivations of a judgment, or equations of a metafunction, with unknowns
// in any position. It reads the rules as a logic program.
//
// A rule's patterns and templates both become shapes, which unify with terms. An unknown carries
// the non-terminals that it must belong to. A metafunction's clause holds if no earlier one
// matches, which is a disequation. An ellipsis, a context and an unordered list are goals that
// take one element or one level at a time. An escape cannot run backwards, so it waits until its
// arguments are known, and if nothing else makes them known the strategy may guess them.
//
// The search is depth-first, and a Strategy orders and bounds its choices. Terms unify as they are
// written: only two that are wholly known are compared up to the names of bound variables.
package search

import (
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Strategy makes the choices of a search.
type Strategy interface {
	// Order returns the options to try, in turn. It may reorder and shorten the slice.
	Order(c Choice, options []Option) []Option
	// Guess proposes a term for an unknown, or declines. It may be asked again if the term fails.
	Guess(v *Var) (term.Value, bool)
}

// A Choice is a point at which the search may go several ways.
type Choice struct {
	Kind       Kind
	Definition model.Definition // whose rule is wanted, or else in whose rule the choice arises
	Depth      int              // of the derivation above
	// Count is how many choices like this one led here: rules of the same recursion that were
	// not the only option, elements of the same list, or levels of the same context.
	Count int
}

// A Kind says what is chosen.
type Kind uint8

// The kinds of choice.
const (
	Rule       Kind = iota // an inference rule or a clause
	Length                 // whether a list goes on, or whether an element is further along
	Context                // where the hole is
	Production             // which production of a non-terminal a partly known term belongs to
)

// An Option is one way to go on.
type Option struct {
	Rule     any // the *model.Inference or *model.Clause, in a choice of a Rule
	Subgoals int // how many choices like this one it opens

	index int
}

// Options configure a search.
type Options struct {
	Strategy Strategy
	// Steps bounds the goals that are tried. Zero is no bound.
	Steps int
	// Patience, unless zero, is how many answers of one use of a rule are tried, before the
	// search goes back to the choice of that rule.
	Patience int
	// Ground asks for answers without unknowns, for which the strategy must guess.
	Ground bool
	// Derivations asks for Answer.Derivation. Without it, goals whose inputs are known go to the engine.
	Derivations bool
	// Given, unless nil, is what each answer's Term must look like, with Unknown for any part.
	Given term.Value
}

// Unknown stands for any term in Options.Given.
type Unknown struct{}

// An Outcome says why a search ended. If Cut and Obstacle are unset and the caller did not stop it,
// there are no more answers.
type Outcome struct {
	Cut      bool               // a bound or the strategy left something untried
	Obstacle *source.Diagnostic // the first rule that could not run backwards
	Steps    int
}

// A Query is a goal with unknowns, compiled.
type Query struct {
	program *Program
	rule    *rule
	vars    map[*model.Var]slot
}

// Judgment returns the query for the uses of j whose positions match a pattern of lang.
// An answer's Term is the list of positions.
func (p *Program) Judgment(lang *model.Language, j *model.Judgment, positions *model.List) *Query {
	c := p.newCompiler(lang, nil, nil)
	all := c.hold(c.pattern(positions))
	c.rule.inputs, c.rule.premises = all, []premise{&use{p.definition(j), all.slot}}
	return c.query()
}

// Witness is Judgment, but an answer's Term matches subject, which shares variables with positions.
func (p *Program) Witness(lang *model.Language, subject model.Pattern, j *model.Judgment, positions *model.List) *Query {
	c := p.newCompiler(lang, nil, nil)
	c.rule.inputs = c.pattern(subject)
	c.rule.premises = []premise{&use{p.definition(j), c.pattern(positions)}}
	return c.query()
}

// Call returns the query for the arguments and results of f that match patterns of lang. An
// answer's Term is the list of two: the arguments and the result.
func (p *Program) Call(lang *model.Language, f *model.Metafunction, args *model.List, result model.Pattern) *Query {
	c := p.newCompiler(lang, nil, nil)
	from, to := c.hold(c.pattern(args)), c.hold(c.pattern(result))
	c.rule.inputs = &pair{from, &pair{to, null}}
	c.rule.premises = []premise{&equation{to.slot, &application{p.definition(f), from.slot}}}
	return c.query()
}

// Solve hands each answer to visit, for as long as that returns true.
func (q *Query) Solve(options Options, visit func(*Answer) bool) Outcome {
	s := &state{Program: q.program, Options: options}
	s.answer = Answer{s, q, q.rule.newFrame(nil)}
	s.visit, s.root = visit, term.Value(s.newVar())
	if options.Given != nil {
		s.root = s.open(options.Given)
	}
	if s.match(q.rule.inputs, s.root, s.answer.frame) && s.assume(q.rule.premises, s.answer.frame) {
		s.solve(nil)
	}
	return s.outcome
}

// An Answer is valid until the search goes on. Its terms show what is still unknown as *Var.
type Answer struct {
	state *state
	query *Query
	frame *frame
}

// Term returns the query's term.
func (a *Answer) Term() term.Value { return resolve(a.state.root) }

// Value returns what a variable of the query stands for.
func (a *Answer) Value(v *model.Var) term.Value {
	return resolve(a.state.slot(a.frame, a.query.vars[v]))
}

// A Condition is something that an answer leaves undecided, since it depends on unknowns.
type Condition struct {
	Term term.Value
	// Pattern, if set, is one that Term must match, or with Negated must not.
	Pattern model.Pattern
	// Otherwise Term is a call whose result the answer assumes, or with Negated it must differ from Other.
	Other   term.Value
	Negated bool
}

// Pending returns the conditions under which the answer holds, beside the sorts of its unknowns.
func (a *Answer) Pending() (conditions []Condition) {
	for _, w := range a.state.waiters {
		if c, ok := w.goal.(constraint); ok && !w.woken {
			conditions = append(conditions, c.condition())
		}
	}
	return conditions
}

// A proof is one use of a rule. The state lists them with each before its premises'.
type proof struct {
	judgment  *model.Judgment
	name      string
	positions term.Value
	parent    *proof
}

// Derivation returns the derivation of a judgment's answer, if the options asked for it.
func (a *Answer) Derivation() (root *engine.Derivation) {
	made := map[*proof]*engine.Derivation{}
	for _, p := range a.state.proofs {
		positions, _ := term.Slice(resolve(p.positions))
		_, outputs := model.Separate(p.judgment.Modes, positions)
		d := &engine.Derivation{
			Term: term.Cons(term.Intern(p.judgment.Name), term.List(positions...)), Outputs: term.List(outputs...), Name: p.name,
		}
		if parent := made[p.parent]; parent != nil {
			parent.Subs = append(parent.Subs, d)
		} else if root == nil {
			root = d
		}
		made[p] = d
	}
	return root
}
