// Package match compiles patterns to code that binds their variables.
//
// The automaton has already said that a term belongs to a pattern, so the code checks no literal
// and no non-terminal. It takes the term apart, chooses among the ways to do so, and tests what is
// not regular: repeated names, mismatches and side conditions.
//
// Matching allocates nothing. A variable is a slot of a Frame; an ellipsis binds a segment of the
// list that it stands in, and a context binds a path, until someone asks for the value. Choices
// backtrack by calling a continuation, so a caller that needs one match stops at one.
//
// Matches come in Redex's order, which models can observe. That order is lexicographic in the
// choices made, but Redex's accumulators reverse it here and there; the reverse arguments in this
// package keep track.
package match

import (
	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Machine is what compiled patterns share. It is not safe for concurrent use.
type Machine struct {
	Automaton *automaton.Automaton
	Thread    model.Thread
	Guard     *limit.Guard
	// Gate, if set, makes the calls of escapes.
	Gate func(*model.Escape, []term.Value) term.Value
	// Opened is set whenever a match gives a binder a fresh name.
	Opened bool

	binders map[*model.Language]*binding.Binders
}

// NewMachine returns a machine whose side conditions run on thread.
func NewMachine(thread model.Thread, guard *limit.Guard) *Machine {
	m := &Machine{Thread: thread, Guard: guard, binders: map[*model.Language]*binding.Binders{}}
	m.Automaton = automaton.New(m.checker)
	return m
}

// Binders returns the binding forms of lang.
func (m *Machine) Binders(lang *model.Language) *binding.Binders {
	b := m.binders[lang]
	if b == nil {
		b = binding.New(m.Automaton, lang)
		m.binders[lang] = b
	}
	return b
}

// checker is the automaton's exact test of an irregular production.
func (m *Machine) checker(lang *model.Language, p model.Pattern) func(term.Value) bool {
	pool := new(Pool)
	c := m.NewCompiler(pool, Rule{Language: lang, Name: "the grammar " + lang.Name, At: lang.At, Patterns: []model.Pattern{p}})
	c.Bind(p, Subject)
	run := c.Link(func(*Frame) bool { return true })
	return func(t term.Value) bool {
		f := pool.Get(t)
		found := run(f)
		pool.Put(f)
		return found
	}
}
