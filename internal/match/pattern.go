package match

import (
	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// pattern appends the code for p, whose approximation the term in a slot belongs to.
func (c *Compiler) pattern(p model.Pattern, at Slot, reverse bool) {
	if !c.needs(p) {
		return
	}
	if p == c.rule.Core {
		reverse = false
	}
	switch p := p.(type) {
	case *model.Name:
		c.name(p.Var, p.Pattern, at, reverse)
	case *model.Mismatch:
		c.name(c.implicit[p], p.Pattern, at, reverse)
	case *model.HideHole:
		c.pattern(p.Pattern, at, reverse)
	case *model.SideCondition:
		c.pattern(p.Pattern, at, reverse)
		test := c.Escape(p.Test)
		c.Do(func(f *Frame) bool { return term.IsTrue(test(f)) })
	case *model.InHole:
		c.inHole(p, at, reverse, false)
	case *model.List:
		c.list(p, c.open(p, at), reverse)
	case *model.Unordered:
		c.unordered(p, at)
	case *model.View:
		c.view(p, at)
	}
}

func (c *Compiler) name(v *model.Var, p model.Pattern, at Slot, reverse bool) {
	if list, ok := p.(*model.List); ok && c.needs(list) {
		at = c.open(list, at) // the name stands for the term that its parts come from
		c.list(list, at, reverse && p != c.rule.Core)
	} else {
		c.pattern(p, at, reverse)
	}
	if !c.live[v] {
		return
	}
	if c.mentionsHole(p) {
		a, node, from := c.machine.Automaton, c.node(p), at
		settled := c.NewSlot()
		c.Do(func(f *Frame) bool { f.Values[settled] = a.Settle(node, f.Values[from]); return true })
		at = settled
	}
	c.Define(v, at)
}

func (c *Compiler) mentionsHole(p model.Pattern) bool {
	return c.machine.Automaton.MentionsHole(c.rule.Language, p)
}

// open freshens a binding form before p takes it apart, and returns the slot of the result.
func (c *Compiler) open(p *model.List, at Slot) Slot {
	return c.freshen(p, at, c.opening(p))
}

func (c *Compiler) opening(p *model.List) Opening {
	if c.binders.None() || c.rule.Opens == nil {
		return Never
	}
	return c.rule.Opens(p)
}

func (c *Compiler) freshen(p model.Pattern, from Slot, when Opening) Slot {
	if when == Never {
		return from
	}
	m, binders, node, to := c.machine, c.binders, c.node(p), c.NewSlot()
	c.Do(func(f *Frame) bool {
		t := f.Values[from]
		if when == Always || !binders.IsMarked(t) {
			if fresh := binders.Freshen(t); fresh != nil {
				m.Opened, f.Values[to] = true, fresh
				return m.Automaton.Is(node, fresh) // p may have asked for the old name
			}
		}
		f.Values[to] = t
		return true
	})
	return to
}

func pathIn(f *Frame, at Slot) automaton.Path { return automaton.Path(f.counts[at]) }

// inHole goes on for each split. With top, p is the whole pattern.
func (c *Compiler) inHole(p *model.InHole, at Slot, reverse, top bool) {
	if !c.needs(p) {
		return
	}
	if !c.binders.None() && c.rule.Opens != nil && c.takesApart(p) {
		// Renaming the same outermost binder at every step would cost the whole term each time.
		when := Always
		if top {
			when = Once
		}
		at = c.freshen(p, at, when)
	}
	var contextVar *model.Var
	contextPattern := p.Context
	if name, ok := contextPattern.(*model.Name); ok {
		contextVar, contextPattern = name.Var, name.Pattern
	}
	a, node, inner, hole := c.machine.Automaton, c.node(p), c.node(p.Inner), c.NewSlot()
	where := Location{form: context, slot: hole, search: c.searchFor(p)}
	opaque, backward := !c.needs(contextPattern), !reverse
	c.Choose(func(next Step) Step {
		return func(f *Frame) bool {
			s := &f.searches[where.search]
			s.run(a, node, f.Values[at])
			if !opaque {
				s.Distinct() // matching the context will find the different ways to each place
			}
			for i := range s.Found {
				if backward {
					i = len(s.Found) - 1 - i
				}
				split := s.Found[i]
				if a.Is(inner, split.Term) {
					f.Values[hole], f.counts[hole] = split.Term, int32(split.Path)
					if next(f) {
						return true
					}
				}
			}
			return false
		}
	})
	if !opaque {
		c.matchContext(contextPattern, where, backward)
	}
	if c.live[contextVar] {
		c.define(contextVar, where)
	}
	c.pattern(p.Inner, hole, backward)
}

// takesApart follows Redex, which freshens the term that an in-hole splits if a list pattern is
// in sight.
func (c *Compiler) takesApart(p model.Pattern) bool {
	switch p.(type) {
	case *model.List, *model.Cross:
		return true
	}
	for _, child := range model.Children(p) {
		if child == c.rule.Core {
			return false
		}
	}
	for _, child := range model.Children(p) {
		if c.takesApart(child) {
			return true
		}
	}
	return false
}

func (c *Compiler) searchFor(p *model.InHole) int {
	if p == c.widening.At {
		return c.shared.search
	}
	c.searches++
	c.pool.searches = max(c.pool.searches, c.searches)
	return c.searches - 1
}

// matchContext binds the names inside a context pattern, by building the context and matching that.
func (c *Compiler) matchContext(p model.Pattern, where Location, reverse bool) {
	build, at := where.Getter(), c.NewSlot()
	p = c.machine.Automaton.Pin(c.rule.Language, p)
	c.Do(func(f *Frame) bool { f.Values[at] = build(f); return true })
	c.Require(p, at)
	opens := c.rule.Opens
	c.rule.Opens = nil // renaming a binder of the context would cut it off from the hole
	c.pattern(p, at, reverse)
	c.rule.Opens = opens
}

func (c *Compiler) view(p *model.View, at Slot) {
	split, viewed := c.Escape(p.Split, at), c.NewSlot()
	c.Choose(func(next Step) Step {
		return func(f *Frame) bool {
			for t := range term.Elements(split(f)) {
				if f.Values[viewed] = t; next(f) {
					return true
				}
			}
			return false
		}
	})
	c.Require(p.Pattern, viewed)
	c.pattern(p.Pattern, viewed, false)
}
