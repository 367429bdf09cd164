// Package engine runs a model: its reduction relations, metafunctions and judgments.
//
// Each definition is compiled on first use into a match.Set and one chain of closures for each
// rule: bind the left side, run the premises, build the right side.
//
// A fault in the model panics with *Error, and a limit with *limit.Exceeded. The engine stays
// usable after either.
package engine

import (
	"fmt"

	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Engine holds compiled definitions and their caches. It is not safe for concurrent use.
type Engine struct {
	// Raise, if set, is given each error in place of a panic. It must not return.
	Raise func(*Error)
	// DefaultLanguage is Redex's parameter of that name. The engine sets it while a definition
	// runs.
	DefaultLanguage *model.Language
	// CacheSize is how many answers a metafunction or judgment remembers before it starts afresh.
	CacheSize int
	Observer  Observer
	// Profile, if set before anything runs, is charged for all that does.
	Profile *Profile

	machine      *match.Machine
	guard        *limit.Guard
	caching      bool
	helpers      *helpers // nil until a search has been shared
	functions    map[*model.Metafunction]*function
	judgments    map[judgmentKey]*judgment
	relations    map[*model.Relation]*relation
	uncompiled   []model.Definition // see compileCallees
	purity       map[model.Definition]bool
	worker       bool            // it runs only what another engine has found pure, and may not ask the host about it
	noLanguage   *model.Language // of templates in host code
	lastRelation *relation       // spares the look-up in a loop of steps
	depth        limit.Depth
	calls        int // of metafunctions and judgments so far, as a measure of work
}

// An Observer follows a run, for coverage, tracing or profiling.
type Observer interface {
	// Enter and Leave bracket each use of a definition, unless it ends in an error. The result is
	// a metafunction's value, the list of a judgment's lists of outputs, or the list of reducts.
	Enter(d model.Definition, args term.Value, cached bool)
	Leave(d model.Definition, result term.Value)
	// Fired reports the *model.Rule as written, *model.Clause or *model.Inference that applied.
	Fired(d model.Definition, rule any)
}

// redexCacheSize is Redex's. A model whose metafunctions have effects can tell.
const redexCacheSize = 63

// New returns an engine whose escapes run on thread.
func New(thread model.Thread, guard *limit.Guard) *Engine {
	return &Engine{
		caching: true, CacheSize: redexCacheSize,
		machine: match.NewMachine(thread, guard), guard: guard,
		functions:  map[*model.Metafunction]*function{},
		judgments:  map[judgmentKey]*judgment{},
		relations:  map[*model.Relation]*relation{},
		purity:     map[model.Definition]bool{},
		noLanguage: &model.Language{},
	}
}

// SetCaching says whether metafunctions, judgments and the side conditions of grammars remember
// their answers.
func (e *Engine) SetCaching(caching bool) {
	e.caching = caching
	e.machine.Automaton.SetCaching(caching)
}

// Caching returns what SetCaching was last given. It starts true.
func (e *Engine) Caching() bool { return e.caching }

// Thread returns the thread on which escapes run.
func (e *Engine) Thread() model.Thread { return e.machine.Thread }

// AlphaEqual reports whether a and b differ at most in the names of bound variables.
func (e *Engine) AlphaEqual(lang *model.Language, a, b term.Value) bool {
	return e.machine.Binders(lang).Equal(a, b)
}

// AlphaHash returns a code on which alpha-equivalent terms agree.
func (e *Engine) AlphaHash(lang *model.Language, t term.Value) uint32 {
	return e.machine.Binders(lang).Hash(t)
}

// Substitute replaces the free names in t by the values, all at once and without capture.
// If a name comes twice, its last value counts.
func (e *Engine) Substitute(lang *model.Language, t term.Value, names []*term.Symbol, values []term.Value) term.Value {
	mappings := make([]binding.Mapping, len(names))
	for i, name := range names {
		mappings[len(names)-1-i] = binding.Mapping{Name: name, Value: values[i]}
	}
	binders := e.machine.Binders(lang)
	return binders.Substitute(binders.Mark(t), mappings)
}

// An Error is a fault in a model that shows only when it runs. Its message starts with a name.
type Error struct {
	source.Diagnostic
	// For a term that a definition does not take or may not give, these say what was wrong.
	Definition model.Definition
	Term       term.Value
	Language   *model.Language
	Expected   model.Pattern // nil if no clause matched
}

func (e *Engine) raise(err *Error) {
	if e.Raise != nil {
		e.Raise(err)
	}
	panic(err)
}

func (e *Engine) failf(at source.Span, format string, args ...any) {
	e.raise(errorf(at, format, args...))
}

func errorf(at source.Span, format string, args ...any) *Error {
	return &Error{Diagnostic: source.Diagnostic{At: at, Message: fmt.Sprintf(format, args...)}}
}

// about adds what a definition expected of a term.
func (err *Error) about(d model.Definition, lang *model.Language, t term.Value, expected model.Pattern) *Error {
	err.Definition, err.Language, err.Term, err.Expected = d, lang, t, expected
	return err
}

// messageWidth is how much of a term an error shows.
const messageWidth = 2000

func show(t term.Value) string { return term.Abridge(t, term.WriteMode, messageWidth) }

func showCall(name string, args term.Value) string { return show(term.Cons(term.Intern(name), args)) }
