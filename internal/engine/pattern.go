package engine

import (
	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Pattern is a compiled pattern on its own, as in redex-match or a contract.
type Pattern struct {
	engine  *Engine
	lang    *model.Language
	pattern model.Pattern
	node    *automaton.Node
	regular bool

	test, bind program // each made on first use
}

type program struct {
	pool match.Pool
	run  match.Step
}

// Pattern compiles p. Keep the result, since the engine does not.
func (e *Engine) Pattern(lang *model.Language, p model.Pattern) *Pattern {
	return &Pattern{
		engine: e, lang: lang, pattern: p, regular: automaton.Regular(p),
		node: e.machine.Automaton.Approximate(lang, p, automaton.Widening{}),
	}
}

// Vars returns the pattern's variables, in the order in which All gives their values.
func (p *Pattern) Vars() []*model.Var { return model.Vars(p.pattern) }

func (p *Pattern) body() *body {
	return newBody("redex-match", "a pattern of "+p.lang.Name, p.lang.At, p.lang, p.pattern, nil)
}

// Matches reports whether t matches with its binders as they are spelt, which is how a contract
// or a production sees it.
func (p *Pattern) Matches(t term.Value) bool {
	return p.engine.machine.Automaton.Is(p.node, t) && (p.regular || p.passes(t))
}

func (p *Pattern) passes(t term.Value) bool {
	if p.test.run == nil {
		c := p.engine.compileAlone(&p.test.pool, p.body(), func(r *match.Rule) { r.Opens = nil })
		c.Bind(p.pattern, match.Subject)
		p.test.run = c.Link(stop)
	}
	return p.test.stops(t)
}

// stops reports whether the program reached a step that stops it.
func (p *program) stops(t term.Value) bool {
	f := p.pool.Get(t)
	stopped := p.run(f)
	p.pool.Put(f)
	return stopped
}

// Any reports whether All would find a match. It differs from Matches where the pattern compares
// the name of a binder, which a match renames.
func (p *Pattern) Any(t term.Value) bool {
	if p.regular || len(p.lang.BindingForms) == 0 {
		return p.Matches(t)
	}
	found := false
	p.Each(t, func([]term.Value) bool { found = true; return false })
	return found
}

// All returns the values of the variables for each match, in Redex's order.
func (p *Pattern) All(t term.Value) [][]term.Value {
	var matches [][]term.Value
	p.Each(t, func(values []term.Value) bool {
		matches = append(matches, values)
		return true
	})
	return matches
}

// Each is All for a caller that may not need every match. It goes on while visit returns true.
func (p *Pattern) Each(t term.Value, visit func(values []term.Value) bool) {
	if !p.engine.machine.Automaton.Is(p.node, t) {
		return
	}
	if p.bind.run == nil {
		p.compileBind()
	}
	f := p.bind.pool.Get(t)
	f.Values[visitorSlot] = visit
	p.bind.run(f)
	p.bind.pool.Put(f)
}

const visitorSlot = match.Subject + 1

func (p *Pattern) compileBind() {
	vars, b := p.Vars(), p.body()
	b.showsAll = true
	c := p.engine.compileAlone(&p.bind.pool, b, func(r *match.Rule) {
		r.Reads, r.Counting = vars, true
	})
	c.NewSlot() // visitorSlot
	c.Bind(p.pattern, match.Subject)
	getters := make([]func(*match.Frame) term.Value, len(vars))
	for i, v := range vars {
		at, _ := c.Locate(v)
		getters[i] = at.Getter()
	}
	p.bind.run = c.Link(func(f *match.Frame) bool {
		values := make([]term.Value, len(getters))
		for i, get := range getters {
			values[i] = get(f)
		}
		return !f.Values[visitorSlot].(func([]term.Value) bool)(values)
	})
}

// condition returns a test of whether some match of p makes the template come out as wanted.
func (e *Engine) condition(d model.Definition, lang *model.Language, p model.Pattern, t model.Template, wanted bool) func(term.Value) bool {
	name, at := d.Describe()
	prog := &program{}
	c := e.compileAlone(&prog.pool, newBody(name, "the contract of "+name, at, lang, p, nil, t), func(r *match.Rule) { r.Opens = nil })
	c.Match(p, match.Subject)
	value := c.template(t)
	prog.run = c.Link(func(f *match.Frame) bool { return term.IsTrue(value.get(f)) == wanted })
	return prog.stops
}
