package generate

import (
	"math"
	"math/rand/v2"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A random term gets a budget of productions, which each production shares out unevenly among its
// parts. A part that has no budget or no height left takes one of its lowest productions, and so
// generation ends on every grammar. Conditions are met by trying again, as near to them as can be.

// A draw is the making of one random term.
type draw struct {
	*grammar
	Bounds
	r *rand.Rand

	patience int            // how many more times anything may be tried again
	swarm    uint32         // unless zero, picks productions that this term nearly never uses
	names    []*term.Symbol // the few that this term uses, so that they meet
	scope    []*term.Symbol // those that look bound here
}

// A place says what may be generated at one position.
type place struct {
	height int
	budget float64
	within *node // the nearest endless non-terminal around
	chain  int   // how many bare non-terminals in a row led here
	use    bool  // a variable here refers to a binder, and is not one
	env    *environment
}

const (
	// patiencePerRetry bounds the retries of a whole term, which would otherwise multiply as they nest.
	patiencePerRetry = 20
	// largestBudget keeps a term of any height to a few thousand atoms.
	largestBudget = 600
	// minorShare is the part of a budget for what cannot lead back, such as the types in a term.
	minorShare = 0.15
)

func (g *grammar) newDraw(r *rand.Rand, bounds Bounds) *draw {
	bounds.Retries = min(max(bounds.Retries, 1), math.MaxInt32)
	d := &draw{grammar: g, Bounds: bounds, r: r, patience: bounds.Retries * patiencePerRetry}
	if oneIn(r, 2) && !bounds.plain {
		d.swarm = r.Uint32()
	}
	return d
}

// budget picks a size, with small ones likelier.
func (d *draw) budget() float64 {
	most := math.Exp2(float64(min(d.Height, 10)) + 1)
	if d.Height == Unbounded {
		most = 4 + 2.5*math.Log2(float64(d.Attempt+1))
	}
	return math.Pow(min(most, largestBudget), math.Sqrt(d.r.Float64())) - 0.5
}

// retry calls try until it returns a term, with less budget after each few failures.
func (d *draw) retry(at place, try func(at place) term.Value) term.Value {
	scope, entries, budget, height := len(d.scope), 0, at.budget, at.height
	if at.env != nil {
		entries = len(at.env.entries)
	}
	for i := 0; i < d.Retries && d.patience > 0; i++ {
		if t := try(at); t != nil {
			return t
		}
		d.patience--
		d.guard.Poll("the generator of terms", source.Span{})
		if d.scope = d.scope[:scope]; at.env != nil {
			at.env.entries = at.env.entries[:entries]
		}
		if i%3 == 2 {
			// The condition may want a larger term, a smaller one, or other atoms.
			d.names, d.swarm, at.budget = nil, 0, d.r.Float64()*max(budget, 1+float64(i)/8)
			d.Attempt += 10
			if i > d.Retries/2 {
				at.height = height + 1
			}
		}
	}
	return nil
}

// whole makes a term for a pattern that has its own variables.
func (d *draw) whole(n *node, at place) term.Value {
	if n.least == never {
		return nil
	}
	at.env = nil
	return d.retry(at, func(at place) term.Value { return d.rule(n, at) })
}

func (d *draw) rule(n *node, at place) term.Value {
	at.env = newEnvironment(n)
	if t := d.term(n, at); t != nil && (!n.irregular || d.exactly(n, t)) {
		return t
	}
	return nil
}

func (d *draw) term(n *node, at place) term.Value {
	switch p := n.pattern.(type) {
	case *model.Literal:
		return p.Value
	case *model.Hole:
		return term.OpenHole
	case *model.Nonterm, *model.Cross:
		return d.nonterminal(n, at)
	case *model.List, *model.Unordered:
		return d.list(n, at)
	case *model.Name:
		t := at.env.value(p.Var)
		if t == nil {
			if t = d.term(n.parts[0], at); t != nil {
				at.env.bind(p.Var, t)
			}
		}
		return t
	case *model.Mismatch:
		return d.satisfying(n.parts[0], at, func(t term.Value) bool { return at.env.join(p.Group, t) })
	case *model.SideCondition:
		return d.satisfying(n.parts[0], at, func(term.Value) bool { return d.mayPass(p.Test, at.env) })
	case *model.HideHole:
		if t := d.term(n.parts[0], at); t != nil {
			return automaton.HideHoles(t)
		}
		return nil
	case *model.InHole:
		at.budget /= 2
		if context := d.term(n.parts[0], at); context != nil {
			if inner := d.term(n.parts[1], at); inner != nil {
				return automaton.Plug(context, inner)
			}
		}
		return nil
	case *model.View:
		return d.anything(at)
	}
	return d.atom(n.pattern, at)
}

func (d *draw) satisfying(n *node, at place, test func(term.Value) bool) term.Value {
	return d.retry(at, func(at place) term.Value {
		if t := d.term(n, at); t != nil && test(t) {
			return t
		}
		return nil
	})
}

// mayPass runs a side condition early, if it needs only single terms that are made already.
func (d *draw) mayPass(test *model.Escape, env *environment) bool {
	args := make([]term.Value, len(test.Uses))
	for i, v := range test.Uses {
		if args[i] = env.value(v); args[i] == nil {
			return true
		}
	}
	return term.IsTrue(test.Call(d.runner.Engine.Thread(), args))
}

func (d *draw) nonterminal(n *node, at place) term.Value {
	at.env, at.height = nil, max(at.height, n.least)-n.level()
	scope := len(d.scope)
	t := d.production(n, at)
	if t == nil {
		t = d.retry(at, func(at place) term.Value { return d.production(n, at) })
	}
	if n.endless && n.variable {
		d.scope = d.scope[:scope]
	}
	return t
}

func (d *draw) production(n *node, at place) term.Value {
	var chosen *node
	total := 0.0
	for i, production := range n.parts {
		if weight := d.weight(n, i, at); weight > 0 {
			if total += weight; d.r.Float64()*total <= weight {
				chosen = production
			}
		}
	}
	if chosen == nil {
		return nil
	}
	if n.endless {
		at.within, at.use = n, !chosen.endless
	}
	if chosen.symbol {
		at.height, at.chain = at.height+chosen.level(), at.chain+1
	} else {
		at.budget, at.chain = at.budget-1, 0
	}
	return d.rule(chosen, at)
}

func (d *draw) weight(n *node, i int, at place) float64 {
	production, weight := n.parts[i], 1.0
	height, lowest := production.asProduction(), n.asProduction()
	switch {
	case height > at.height || height == never || at.chain > len(d.ordered) && leadsBack(n, production):
		return 0
	case at.budget < 1 && height > lowest:
		// A little room lets a search that has failed with the lowest terms find others.
		if d.patience == d.Retries*patiencePerRetry || at.budget < -2 {
			return 0
		}
		weight = 0.2
	case at.budget >= 1 && !production.endless && n.endless:
		weight = 0.5 / at.budget
	}
	if production.symbol && !production.endless {
		weight *= math.Sqrt(float64(len(production.parts)))
	}
	if production.variable && n.endless && !production.endless {
		if len(d.scope) == 0 {
			weight *= 0.25
		} else {
			weight *= 2.5
		}
	}
	if d.swarm != 0 && term.Mix(d.swarm, uint32(len(n.parts)<<16|i))>>8%3 == 0 {
		weight *= 0.02
	}
	return weight
}

func (d *draw) list(n *node, at place) term.Value {
	items := model.Items(n.pattern)
	var buffer [8]float64
	shares, total := buffer[:0], 0.0
	for i, part := range n.parts {
		share := 0.0
		if part.endless || items[i].Ellipsis != nil || isAny(part.bare()) {
			share = d.r.ExpFloat64()
			if inner := part.bare(); at.within != nil && (!part.endless || inner.symbol && !inner.reaches[at.within]) {
				share *= minorShare
			}
		}
		shares, total = append(shares, share), total+share
	}
	if at.within != nil {
		total = max(total, 2*minorShare)
	}
	var elements []term.Value
	for i, part := range n.parts {
		inner := at
		if total > 0 {
			inner.budget = min(at.budget, at.budget*shares[i]/total)
		}
		add := func(int) bool {
			t := d.term(part, inner)
			elements = append(elements, t)
			return t != nil
		}
		if items[i].Ellipsis == nil {
			if !add(0) {
				return nil
			}
			continue
		}
		count, settled := at.env.length(items[i])
		if !settled {
			count = d.length(part, inner)
		}
		if group := items[i].Ellipsis.Group; group != nil {
			for !at.env.join(group, count) {
				count++
			}
		}
		if count > 0 && inner.budget > 0 {
			inner.budget = inner.budget/float64(count) - 0.25
		}
		if !at.env.repeat(items[i], count, add) {
			return nil
		}
	}
	if _, unordered := n.pattern.(*model.Unordered); unordered {
		d.r.Shuffle(len(elements), func(i, j int) { elements[i], elements[j] = elements[j], elements[i] })
	}
	return term.List(elements...)
}

// length picks how often to repeat a part.
func (d *draw) length(part *node, at place) int {
	switch {
	case d.plain || part.least == never || part.least > at.height:
		return 0
	case !part.endless:
		return geometric(d.r, 0.7+max(at.budget, 0)/2)
	case at.budget < -0.75:
		return 0
	case at.budget < 0.5:
		return d.r.IntN(2)
	}
	return geometric(d.r, 0.5+math.Sqrt(at.budget)/2)
}

func isAny(n *node) bool {
	builtin, ok := n.pattern.(*model.Builtin)
	return ok && builtin.Class == model.Any
}

// anything makes an atom, a list, or a term of the language.
func (d *draw) anything(at place) term.Value {
	if len(d.lang.Nonterminals) > 0 && at.budget > -2 && oneIn(d.r, 3) {
		name := pick(d.r, d.lang.Nonterminals).Names[0]
		if n := d.compile(&model.Nonterm{Name: name}); n.least <= at.height {
			at.budget--
			if t := d.nonterminal(n, at); t != nil && term.Summarize(t)&term.HasHole == 0 {
				return t
			}
		}
	}
	if at.height <= 1 || at.budget < 1 || oneIn(d.r, 3) {
		classes := [...]model.Class{model.Number, model.Natural, model.Variable, model.Variable, model.String, model.Boolean}
		return d.atom(&model.Builtin{Class: pick(d.r, classes[:])}, at)
	}
	elements := make([]term.Value, geometric(d.r, 2))
	at.height, at.budget = at.height-1, (at.budget-1)/float64(max(len(elements), 1))
	for i := range elements {
		elements[i] = d.anything(at)
	}
	return term.List(elements...)
}
