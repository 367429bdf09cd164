// Package generate looks for counterexamples. It draws terms from a Space at random, in order, or
// by changing terms that reached new rules, and shrinks those that refute a property.
//
// Everything here is a function of the random source that the caller gives, and nothing of the
// clock, so a seed reproduces a run.
package generate

import (
	"math"
	"math/rand/v2"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/search"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Generator holds the compiled grammars of one runtime. It is not safe for concurrent use.
type Generator struct {
	// HashOrder, if set, orders names as a table of Racket's would, which Redex's enumerations depend on.
	HashOrder func([]*term.Symbol) []*term.Symbol

	runner   *decide.Runner
	guard    *limit.Guard
	grammars map[*model.Language]*grammar
	program  *search.Program
	wasted   int // the steps of all the derivations that have failed
	words    dictionary
}

// New returns a generator that matches terms and runs rules with runner.
func New(runner *decide.Runner, guard *limit.Guard) *Generator {
	return &Generator{runner: runner, guard: guard, program: search.NewProgram(runner, guard), grammars: map[*model.Language]*grammar{}}
}

// A Space is a set of terms to draw from.
type Space interface {
	// Random returns a term of the space, or nil if it finds none.
	Random(r *rand.Rand, bounds Bounds) term.Value

	// admit returns t if it is in the space, or else a term like it that is, or nil.
	admit(t term.Value) term.Value
	// outline returns a pattern that all the terms match.
	outline() *Pattern
}

// Bounds limit a random term.
type Bounds struct {
	Height  int // of its parse tree, unless the grammar has no term so low
	Attempt int // numbers and lists grow with it
	Retries int // for a part that must pass a condition

	Even bool // in a derivation, rules are as likely at any depth within the Height

	plain bool // take the simplest atoms and no repetitions
}

// Unbounded is a Height that leaves the size of terms to the Attempt.
const Unbounded = math.MaxInt32

// A Pattern is the space of the terms that match a pattern.
type Pattern struct {
	*grammar
	root *node

	reached     []*node
	enumeration *Enumeration
	smallest    []term.Value
}

// Pattern returns the terms that match p. Keep the result, since the generator does not.
func (g *Generator) Pattern(lang *model.Language, p model.Pattern) *Pattern {
	grammar := g.grammar(lang)
	return &Pattern{grammar: grammar, root: grammar.compile(p)}
}

// Random implements Space.
func (p *Pattern) Random(r *rand.Rand, bounds Bounds) term.Value {
	d := p.newDraw(r, bounds)
	return d.whole(p.root, place{height: min(bounds.Height, Unbounded-1) + 1, budget: d.budget()})
}

// Matches reports whether t is in the space.
func (p *Pattern) Matches(t term.Value) bool { return p.exactly(p.root, t) }

func (p *Pattern) admit(t term.Value) term.Value {
	if p.Matches(t) {
		return t
	}
	return nil
}

func (p *Pattern) outline() *Pattern { return p }

// Within returns the terms of a space that a test accepts.
func Within(space Space, accepts func(term.Value) bool) Space { return within{space, accepts} }

type within struct {
	Space
	accepts func(term.Value) bool
}

func (w within) Random(r *rand.Rand, bounds Bounds) (t term.Value) {
	for range max(bounds.Retries, 1) {
		if t = w.Space.Random(r, bounds); t == nil || w.accepts(t) {
			break
		}
	}
	return t // the caller discards it if it is not accepted, which is not a failure to generate
}

func (w within) admit(t term.Value) term.Value {
	if t = w.Space.admit(t); t != nil && w.accepts(t) {
		return t
	}
	return nil
}

func pick[T any](r *rand.Rand, items []T) T { return items[r.IntN(len(items))] }

// oneIn is true once in n times.
func oneIn(r *rand.Rand, n int) bool { return r.IntN(n) == 0 }

// geometric returns a natural number with about the given mean.
func geometric(r *rand.Rand, mean float64) int { return int(r.ExpFloat64() * (mean + 0.5)) }
