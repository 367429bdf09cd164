package engine

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

func (c *ruleCompiler) premises(premises []model.Premise) {
	for _, premise := range premises {
		switch p := premise.(type) {
		case *model.Where:
			c.where(p)
		case *model.Test:
			test := c.staged(p.Template)
			c.Do(func(f *match.Frame) bool { return term.IsTrue(test.get(f)) })
		case *model.Holds:
			c.holds(p)
		case *model.Each:
			c.each(p)
		case *model.Fresh:
			c.fresh(p)
		}
	}
}

// keep appends code that puts a value in a slot.
func (c *ruleCompiler) keep(value operand) match.Slot {
	if value.inSlot() {
		return value.slot
	}
	at := c.NewSlot()
	c.Do(func(f *match.Frame) bool {
		t := value.get(f)
		f.Values[at] = t
		return true
	})
	return at
}

func (c *ruleCompiler) match(p model.Pattern, at match.Slot) {
	c.Match(p, at)
	c.avoid = append(c.avoid, model.Vars(p)...)
}

// matchList is match for a list of outputs.
func (c *ruleCompiler) matchList(p *model.List, at match.Slot) {
	c.Require(p, at)
	c.BindArguments(p, at)
	c.avoid = append(c.avoid, model.Vars(p)...)
}

// strictMatches is what a where/error knows of its matches so far.
type strictMatches struct {
	any     bool
	results []term.Value // that the rest of the rule gave for the first
}

func (c *ruleCompiler) where(p *model.Where) {
	at := c.keep(c.staged(p.Template))
	if !p.Strict {
		c.match(p.Pattern, at)
		return
	}
	e, b, seen := c.engine, c.body, c.NewSlot()
	c.Choose(func(next match.Step) match.Step {
		return func(f *match.Frame) bool {
			matches := &strictMatches{}
			f.Values[seen] = matches
			stop := next(f)
			if !matches.any {
				err := errorf(p.At, "%s: where/error did not match\n  term: %s", b.owner, show(f.Values[at]))
				e.raise(err.about(nil, b.lang, f.Values[at], p.Pattern))
			}
			return stop
		}
	})
	c.match(p.Pattern, at)
	binders, deriving := e.machine.Binders(b.lang), c.deriving
	c.Choose(func(next match.Step) match.Step {
		return func(f *match.Frame) bool {
			matches, before := f.Values[seen].(*strictMatches), len(f.Results)
			again := matches.any
			matches.any = true
			stop := next(f)
			if !again {
				matches.results = f.Results[before:]
				return stop
			}
			if !deriving && !slices.EqualFunc(matches.results, f.Results[before:], binders.Equal) {
				e.failf(p.At, "%s: where/error matched multiple ways, with different results\n  term: %s",
					b.owner, show(f.Values[at]))
			}
			f.Results = f.Results[:before]
			return stop
		}
	})
}

func (c *ruleCompiler) holds(p *model.Holds) {
	inputs, j := c.staged(p.Inputs), c.engine.judgment(p.Judgment, c.deriving)
	answer, outputs := c.NewSlot(), c.NewSlot()
	c.Choose(func(next match.Step) match.Step {
		return func(f *match.Frame) bool {
			found := j.solve(inputs.get(f), p.At)
			for i := found.count() - 1; i >= 0; i-- { // Redex tries later rules first
				a := found.at(i)
				f.Values[answer], f.Values[outputs] = a, outputsOf(a)
				if next(f) {
					return true
				}
			}
			return false
		}
	})
	c.subs = append(c.subs, answer)
	c.matchList(p.Outputs, outputs)
}

// ask compiles a judgment that is used as a term. Splices may give it any number of arguments.
func (c *ruleCompiler) ask(t *model.Ask) operand {
	args, j := c.sequence(t.Args), c.engine.judgment(t.Judgment, false)
	return computed(func(f *match.Frame) term.Value {
		inputs := args.get(f)
		if n, _ := term.Length(inputs); j.model.Kind == model.Moded && n != len(j.model.Modes) {
			j.engine.failf(t.At, "%s has %d positions, but is given %d", j.model.Name, len(j.model.Modes), n)
		}
		return j.solve(inputs, t.At).count() > 0
	})
}

func (c *ruleCompiler) each(p *model.Each) {
	if test, ok := p.Premise.(*model.Test); ok {
		values := c.template(repeatedTemplate(test.Template, p.At))
		c.Do(func(f *match.Frame) bool {
			for value := range term.Elements(values.get(f)) {
				if !term.IsTrue(value) {
					return false
				}
			}
			return true
		})
		return
	}
	holds := p.Premise.(*model.Holds)
	inputs, j := c.staged(repeatedTemplate(holds.Inputs, p.At)), c.engine.judgment(holds.Judgment, c.deriving)
	chosen, outputs, b := c.NewSlot(), c.NewSlot(), c.body
	c.Choose(func(next match.Step) match.Step {
		return func(f *match.Frame) bool {
			var buffer [4]choice
			choices := buffer[:0]
			for input := range term.Elements(inputs.get(f)) {
				found := j.solve(input, holds.At)
				if found.count() == 0 {
					return false
				}
				choices = append(choices, choice{answers: found})
			}
			for more := true; more; more = nextCombination(choices) {
				j.engine.guard.Poll(b.running, b.at)
				f.Values[outputs] = listOfChosen(choices, outputsOf)
				if j.deriving {
					f.Values[chosen] = listOfChosen(choices, func(a term.Value) term.Value { return a })
				}
				if next(f) {
					return true
				}
			}
			return false
		}
	})
	c.subs = append(c.subs, chosen)
	c.matchList(repeatedPattern(holds.Outputs), outputs)
}

// A choice picks one of the answers to one repetition of a premise.
type choice struct {
	answers
	index int
}

func nextCombination(choices []choice) bool {
	for i := len(choices) - 1; i >= 0; i-- {
		if choices[i].index++; choices[i].index < choices[i].count() {
			return true
		}
		choices[i].index = 0
	}
	return false
}

func listOfChosen(choices []choice, part func(answer term.Value) term.Value) term.Value {
	list := term.Null
	for _, c := range slices.Backward(choices) {
		list = term.Cons(part(c.at(c.index)), list)
	}
	return list
}

func (c *ruleCompiler) fresh(p *model.Fresh) {
	var avoid []func(*match.Frame) term.Value
	for _, v := range c.avoid {
		if at, ok := c.Locate(v); ok {
			avoid = append(avoid, at.Getter())
		}
	}
	like, at := c.freshStems(p), c.NewSlot()
	c.Do(func(f *match.Frame) bool {
		used := term.List(f.Values[match.Subject])
		for _, get := range avoid {
			used = term.Cons(get(f), used)
		}
		names := binding.VariablesNotIn(used, like(f))
		if p.Length == nil {
			f.Values[at] = names[0]
			return true
		}
		var list term.Builder
		for _, name := range names {
			list.Add(name)
		}
		f.Values[at] = list.List()
		return true
	})
	c.Define(p.Var, at)
	c.avoid = append(c.avoid, p.Var)
}

// freshStems returns code for the symbols that the fresh ones are to be like.
func (c *ruleCompiler) freshStems(p *model.Fresh) func(*match.Frame) []*term.Symbol {
	e, owner := c.engine, c.body.owner
	length, like := constant(term.List(term.Null)), constant(p.Var.Name)
	if p.Length != nil {
		length = c.template(p.Length)
	}
	if p.Like != nil {
		like = c.template(p.Like)
	}
	return func(f *match.Frame) []*term.Symbol {
		n, _ := term.Length(length.get(f))
		given := like.get(f)
		if p.Like == nil || p.Length == nil {
			return slices.Repeat([]*term.Symbol{e.symbol(owner, given, p.At)}, n)
		}
		var stems []*term.Symbol
		for stem := range term.Elements(given) {
			stems = append(stems, e.symbol(owner, stem, p.At))
		}
		if len(stems) != n {
			e.failf(p.At, "%s: fresh needs %d names\n  given: %s", owner, n, show(given))
		}
		return stems
	}
}

func (e *Engine) symbol(who string, t term.Value, at source.Span) *term.Symbol {
	s, ok := t.(*term.Symbol)
	if !ok {
		e.failf(at, "%s: expected a variable\n  given: %s", who, show(t))
	}
	return s
}
