package match

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Rule tells a Compiler what it must know of the whole rule in advance.
type Rule struct {
	Language *model.Language
	Name     string // what is running, for the message when a limit is reached
	At       source.Span

	Patterns []model.Pattern // all that will be matched
	Reads    []*model.Var    // the variables that anything else reads; no others are stored
	// Counting asks for a match for each way to match, even where all that is read is the same.
	Counting bool
	// Opens says when to freshen a binding form that the list takes apart. Nil means never.
	Opens func(*model.List) Opening
	// Core is the part of a pattern that was a rule of its own before a shortcut or a closure was
	// put around it. Redex matches it separately.
	Core model.Pattern
}

// An Opening says when a binding form gets fresh names.
type Opening uint8

// The openings, from least to most.
const (
	Never Opening = iota
	Once          // if it still has the names that were written; nothing depends on it but spellings
	Always
)

// A Compiler makes the code of one rule.
type Compiler struct {
	Code
	machine *Machine
	rule    Rule
	binders *binding.Binders
	pool    *Pool

	slots, searches int
	pieces          []piece
	postponed       map[*model.Var]func() // appends the code that binds the variable
	bound           map[*model.Var]Location
	live            map[*model.Var]bool
	// implicit has a variable for each *model.Mismatch and each *model.Ellipsis in a group.
	implicit map[any]*model.Var
	shared   *group // the search that other rules share
	widening automaton.Widening
}

// NewCompiler starts a rule whose frames will come from pool.
func (m *Machine) NewCompiler(pool *Pool, rule Rule) *Compiler {
	c := &Compiler{
		machine: m, rule: rule, binders: m.Binders(rule.Language), pool: pool, slots: 1,
		bound: map[*model.Var]Location{}, live: map[*model.Var]bool{}, postponed: map[*model.Var]func(){},
	}
	for _, v := range rule.Reads {
		c.live[v] = true
	}
	occur := func(v *model.Var) {
		_, again := c.live[v]
		c.live[v] = again
	}
	for _, p := range rule.Patterns {
		for sub := range model.Subpatterns(p) {
			if name, ok := sub.(*model.Name); ok {
				occur(name.Var)
			}
			if escape := model.EscapeOf(sub); escape != nil {
				for _, v := range escape.Uses {
					c.live[v] = true
				}
			}
			for _, item := range model.Items(sub) {
				if item.Ellipsis != nil && item.Ellipsis.Length != nil {
					occur(item.Ellipsis.Length)
				}
			}
		}
	}
	return c
}

// NewSlots reserves n slots in a row and returns the first.
func (c *Compiler) NewSlots(n int) Slot {
	first := Slot(c.slots)
	c.slots += n
	c.pool.slots = max(c.pool.slots, c.slots)
	return first
}

// NewSlot reserves a slot.
func (c *Compiler) NewSlot() Slot { return c.NewSlots(1) }

// Define says that v is now in a slot. If it is bound already, the two values must be equivalent.
func (c *Compiler) Define(v *model.Var, at Slot) { c.define(v, Location{slot: at}) }

// Locate returns where v is, and whether it is bound yet. It may append code that puts v there.
func (c *Compiler) Locate(v *model.Var) (Location, bool) {
	if collect := c.postponed[v]; collect != nil {
		collect()
	}
	at, ok := c.bound[v]
	return at, ok
}

// Match appends code that goes on for each way in which the term in a slot matches p.
func (c *Compiler) Match(p model.Pattern, at Slot) {
	c.require(c.node(p), at)
	c.Bind(p, at)
}

// Bind is Match for a term that is known to belong to the automaton's approximation of p.
func (c *Compiler) Bind(p model.Pattern, at Slot) {
	groups := c.declareMismatches(p)
	if inHole, ok := p.(*model.InHole); ok {
		c.inHole(inHole, at, false, true)
	} else {
		c.pattern(p, at, false)
	}
	for _, group := range groups {
		c.requireDistinct(group)
	}
}

// BindArguments is Bind for the list of a call's arguments, which is not itself a term of the language.
func (c *Compiler) BindArguments(p *model.List, at Slot) {
	opens := c.rule.Opens
	if opens != nil {
		c.rule.Opens = func(list *model.List) Opening {
			if list == p {
				return Never
			}
			return opens(list)
		}
	}
	c.Bind(p, at)
	c.rule.Opens = opens
}

// Require appends a test that the term in a slot belongs to the approximation of p.
func (c *Compiler) Require(p model.Pattern, at Slot) { c.require(c.node(p), at) }

func (c *Compiler) node(p model.Pattern) *automaton.Node {
	return c.machine.Automaton.Approximate(c.rule.Language, p, c.widening)
}

func (c *Compiler) require(n *automaton.Node, at Slot) {
	if a := c.machine.Automaton; !a.IsAny(n) {
		c.Do(func(f *Frame) bool { return a.Is(n, f.Values[at]) })
	}
}

// Escape returns code that calls a host expression, after any arguments that come before its variables.
func (c *Compiler) Escape(e *model.Escape, leading ...Slot) func(*Frame) term.Value {
	var args []func(*Frame) term.Value
	for _, at := range leading {
		args = append(args, Location{slot: at}.Getter())
	}
	for _, v := range e.Uses {
		at, ok := c.Locate(v)
		if !ok { // the expression is malformed, and says so if it reads the variable
			args = append(args, func(*Frame) term.Value { return term.Void{} })
			continue
		}
		args = append(args, at.Getter())
	}
	first, m := int(c.NewSlots(len(args))), c.machine
	return func(f *Frame) term.Value {
		values := f.Values[first : first+len(args) : first+len(args)]
		for i, get := range args {
			values[i] = get(f)
		}
		if m.Gate != nil {
			return m.Gate(e, values)
		}
		return e.Call(m.Thread, values)
	}
}

// poller returns the check for a loop that may run long without calling anything that checks.
func (c *Compiler) poller() func() {
	guard, name, at := c.machine.Guard, c.rule.Name, c.rule.At
	return func() { guard.Poll(name, at) }
}

// needs reports whether p says anything that its approximation has not settled.
func (c *Compiler) needs(p model.Pattern) bool {
	for sub := range model.Subpatterns(p) {
		switch sub := sub.(type) {
		case *model.Mismatch, *model.SideCondition, *model.Unordered, *model.View:
			return true
		case *model.Name:
			if c.live[sub.Var] {
				return true
			}
		}
		if slices.ContainsFunc(model.Items(sub), c.needsLength) || c.countsWays(sub) {
			return true
		}
	}
	return false
}

func (c *Compiler) needsLength(item model.Item) bool {
	e := item.Ellipsis
	return e != nil && (e.Group != nil || c.live[e.Length])
}

// countsWays follows Redex, for which a pattern without names matches once at most.
func (c *Compiler) countsWays(p model.Pattern) bool {
	return c.rule.Counting && ambiguous(p) && len(model.Vars(p)) > 0
}

// ambiguous reports whether p itself, apart from its parts, can match a term in several ways.
func ambiguous(p model.Pattern) bool {
	switch p := p.(type) {
	case *model.InHole, *model.Unordered, *model.View:
		return true
	case *model.List:
		first := slices.IndexFunc(p.Items, model.Item.Repeats)
		return first >= 0 && slices.ContainsFunc(p.Items[first+1:], model.Item.Repeats)
	}
	return false
}

// Ambiguous reports whether p may match a term in several ways.
func Ambiguous(p model.Pattern) bool { return model.Has(p, ambiguous) }

// chooses reports whether the code for p may go on more than once.
func (c *Compiler) chooses(p model.Pattern) bool {
	for sub := range model.Subpatterns(p) {
		if ambiguous(sub) && c.needs(sub) {
			return true
		}
	}
	return false
}
