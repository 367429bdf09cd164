package decide

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/decide/regular"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A grammar translates the patterns of one language into regular sets.
//
// A pattern has two readings. As a term it is a set. As a context it is a function from the set in
// its hole to a set, so (in-hole E p) is E applied to p, and a context's non-terminal is instantiated
// once for each set that it is applied to. That ends when contexts recur only at the hole, or
// directly on the left; any other recursion can count, and gets a guard.
type grammar struct {
	*regular.Space
	solver *Solver
	lang   *model.Language

	instances map[instance]*regular.Node
	holders   map[*model.Nonterminal]bool // those that can hold the hole
	guards    map[guardKey]*regular.Guard
}

// An instance is a non-terminal or a cross, applied to a set; or as a term, if that is nil.
type instance struct {
	of, at *model.Nonterminal
	inner  *regular.Node
}

// A reading is what the translation knows about the pattern's surroundings.
type reading struct {
	marks  bool        // mark the choices that tell matches apart
	at     source.Span // of the nearest thing that has a position
	active []instance  // the contexts being instantiated, outermost first
}

func (s *Solver) grammar(lang *model.Language) *grammar {
	g := s.grammars[lang]
	if g == nil {
		g = &grammar{
			Space: s.space, solver: s, lang: lang, instances: map[instance]*regular.Node{},
			holders: map[*model.Nonterminal]bool{}, guards: map[guardKey]*regular.Guard{},
		}
		for grew := true; grew; {
			grew = false
			for _, nt := range lang.Nonterminals {
				if !g.holders[nt] && slices.ContainsFunc(nt.Productions, func(p model.Production) bool { return g.holds(p.Pattern) }) {
					g.holders[nt], grew = true, true
				}
			}
		}
		s.grammars[lang] = g
	}
	return g
}

// IsContext reports whether a term can be split with p as the context.
func (s *Solver) IsContext(lang *model.Language, p model.Pattern) bool {
	return s.grammar(lang).holds(p)
}

// holds reports whether a decomposition can split inside p.
func (g *grammar) holds(p model.Pattern) bool {
	switch p := p.(type) {
	case *model.Hole, *model.Cross:
		return true
	case *model.HideHole:
		return false
	case *model.Nonterm:
		return g.holders[g.lang.Lookup(p.Name)]
	case *model.InHole:
		return g.holds(p.Context) && g.holds(p.Inner)
	}
	return slices.ContainsFunc(model.Children(p), g.holds)
}

// whole translates a pattern that is a scope of its own: a production, or one side of a rule.
// It is a context around inner, or a term if inner is nil.
func (g *grammar) whole(p model.Pattern, inner *regular.Node, r reading) *regular.Node {
	var n *regular.Node
	if inner == nil {
		n = g.term(p, r)
	} else {
		n = g.context(p, inner, r)
	}
	if what := ConstraintIn(p); what != "" {
		n = g.guarded(what, r.at, p, n, inner == nil)
	}
	return n
}

func (g *grammar) term(p model.Pattern, r reading) *regular.Node {
	switch p := p.(type) {
	case *model.Literal:
		return g.Literal(p.Value)
	case *model.Builtin:
		return g.builtin(p)
	case *model.VariableExcept:
		return g.SymbolsExcept(p.Names)
	case *model.VariablePrefix:
		return g.SymbolsWithPrefix(p.Prefix)
	case *model.Hole:
		return g.Literal(term.OpenHole)
	case *model.Nonterm, *model.Cross:
		return g.instantiate(p, nil, reading{})
	case *model.InHole:
		return g.context(p.Context, g.choice(g.term(p.Inner, r), r), r)
	case *model.SideCondition:
		return g.guarded("the side condition", p.Test.At, p, g.term(p.Pattern, r), true)
	case *model.List:
		return g.list(p.Items, nil, r)
	case *model.Unordered:
		return g.unordered(p, nil, r)
	case *model.View:
		return g.opaque("the matcher", p, g.Any, r, true)
	}
	return g.term(model.Children(p)[0], r) // a Name, a Mismatch or a HideHole
}

func (g *grammar) builtin(p *model.Builtin) *regular.Node {
	if n := g.solver.embedded[p]; n != nil {
		return n
	}
	switch p.Class {
	case model.Any:
		return g.Any
	case model.VariableNotOtherwiseMentioned:
		return g.SymbolsExcept(g.lang.Literals())
	}
	return g.Class(p.Class)
}

func (g *grammar) context(p model.Pattern, inner *regular.Node, r reading) *regular.Node {
	if inner == g.None || !g.holds(p) {
		return g.None
	}
	switch p := p.(type) {
	case *model.Hole:
		return inner
	case *model.Nonterm, *model.Cross:
		return g.instantiate(p, inner, r)
	case *model.InHole:
		return g.context(p.Context, g.choice(g.context(p.Inner, inner, r), r), r)
	case *model.SideCondition:
		return g.guarded("the side condition", p.Test.At, p, g.context(p.Pattern, inner, r), false)
	case *model.List:
		return g.list(p.Items, inner, r)
	case *model.Unordered:
		return g.unordered(p, inner, r)
	case *model.View:
		return g.opaque("the matcher", p, g.anywhere(inner), r, false)
	}
	return g.context(model.Children(p)[0], inner, r) // a Name or a Mismatch
}

// list translates items from right to left. In a context, exactly one element holds the hole.
func (g *grammar) list(items []model.Item, inner *regular.Node, r reading) *regular.Node {
	splits := 0
	for _, item := range items {
		if item.Ellipsis != nil {
			splits++
		}
	}
	// With one ellipsis the length fixes the split, and with no names nobody can tell.
	chooses := r.marks && splits > 1 && len(model.Vars(&model.List{Items: items})) > 0
	beside := reading{marks: r.marks, at: r.at}
	plain, holding := g.Literal(term.Null), g.None
	for _, item := range slices.Backward(items) {
		element, holder := g.term(item.Pattern, beside), g.None
		if inner != nil {
			holder = g.context(item.Pattern, inner, r)
		}
		if item.Ellipsis == nil {
			holding = g.Union(g.Pair(element, holding), g.Pair(holder, plain))
			plain = g.Pair(element, plain)
			continue
		}
		if chooses {
			element, holder = g.Marked(element), g.Marked(holder)
		}
		plain = g.Repeat(element, plain)
		holding = g.Repeat(element, g.Union(holding, g.Pair(holder, plain)))
	}
	if inner != nil {
		return holding
	}
	return plain
}

// maxUnordered bounds the items of an unordered pattern, since each subset of them is a node.
const maxUnordered = 8

// unordered is like list, with a node for each set of items that have yet to be seen.
func (g *grammar) unordered(p *model.Unordered, inner *regular.Node, r reading) *regular.Node {
	if len(p.Items) > maxUnordered {
		bound := g.Repeat(g.Any, g.Literal(term.Null))
		if inner != nil {
			bound = g.anywhere(inner)
		}
		return g.opaque("the long unordered pattern", p, bound, r, inner == nil)
	}
	var elements, holders []*regular.Node
	others, otherHolder := g.None, g.None
	for _, item := range p.Items {
		element, holder := g.choice(g.term(item.Pattern, reading{marks: r.marks, at: r.at}), r), g.None
		if inner != nil {
			holder = g.choice(g.context(item.Pattern, inner, r), r)
		}
		if item.Ellipsis != nil {
			others, otherHolder = element, holder
		} else {
			elements, holders = append(elements, element), append(holders, holder)
		}
	}
	plain, holding := make([]*regular.Node, 1<<len(elements)), make([]*regular.Node, 1<<len(elements))
	for unseen := range plain {
		next, nextHolding := g.None, g.None
		if unseen == 0 {
			next = g.Literal(term.Null)
		}
		for i, element := range elements {
			if rest := unseen &^ (1 << i); rest != unseen {
				next = g.Union(next, g.Pair(element, plain[rest]))
				nextHolding = g.Union(nextHolding, g.Pair(element, holding[rest]), g.Pair(holders[i], plain[rest]))
			}
		}
		plain[unseen] = g.Repeat(others, next)
		holding[unseen] = g.Repeat(others, g.Union(nextHolding, g.Pair(otherHolder, plain[unseen])))
	}
	if inner != nil {
		return holding[len(holding)-1]
	}
	return plain[len(plain)-1]
}

// choice marks n as a place that a match chose.
func (g *grammar) choice(n *regular.Node, r reading) *regular.Node {
	if r.marks {
		return g.Marked(n)
	}
	return n
}

// opaque stands for a pattern that matches some terms of bound, perhaps in several ways.
func (g *grammar) opaque(what string, p model.Pattern, bound *regular.Node, r reading, isTerm bool) *regular.Node {
	return g.guarded(what, r.at, p, g.Union(g.choice(bound, r), g.choice(bound, r)), isTerm)
}

// anywhere returns the terms that have a subterm in inner.
func (g *grammar) anywhere(inner *regular.Node) *regular.Node {
	key := instance{inner: inner}
	if g.instances[key] == nil {
		n := g.Declare()
		g.Define(n, g.Union(inner, g.Pair(n, g.Any), g.Pair(g.Any, n)))
		g.instances[key] = n
	}
	return g.instances[key]
}

const (
	// maxUnrolling is how often a context that counts may nest before the rest is guessed.
	maxUnrolling = 2
	// maxInstances stops the unrolling of many such contexts from multiplying.
	maxInstances = 50_000
)

// instantiate translates a non-terminal or a cross.
func (g *grammar) instantiate(p model.Pattern, inner *regular.Node, r reading) *regular.Node {
	key := g.instanceOf(p, inner)
	if key.of == nil {
		return g.None
	}
	if n := g.instances[key]; n != nil {
		return n
	}
	nesting := 0
	for _, outer := range r.active {
		if outer.of == key.of && outer.at == key.at {
			nesting++
		}
	}
	if nesting >= maxUnrolling || nesting > 0 && len(g.instances) > maxInstances {
		return g.guarded("the recursion of "+key.of.Names[0].Name()+" inside in-hole", key.of.At, p, g.anywhere(inner), false)
	}
	n := g.Declare()
	g.instances[key] = n
	active := append(slices.Clip(r.active), key)
	productions := g.lang.Productions(p)
	if inner != nil {
		productions, inner = g.unwindLeftRecursion(key, productions, active)
	}
	alternatives := make([]*regular.Node, len(productions))
	for i, production := range productions {
		alternatives[i] = g.whole(production.Pattern, inner, reading{at: production.At, active: active})
	}
	g.Define(n, g.Union(alternatives...))
	return n
}

func (g *grammar) instanceOf(p model.Pattern, inner *regular.Node) instance {
	switch p := p.(type) {
	case *model.Nonterm:
		return instance{of: g.lang.Lookup(p.Name), inner: inner}
	case *model.Cross:
		return instance{g.lang.Lookup(p.Of), g.lang.Lookup(p.At), inner}
	}
	return instance{}
}

// unwindLeftRecursion reads (E ::= B (in-hole E X)) as B around any number of X.
// It returns the productions B, and the set for their hole.
func (g *grammar) unwindLeftRecursion(key instance, productions []model.Production, active []instance) ([]model.Production, *regular.Node) {
	var bases, steps []model.Production
	for _, production := range productions {
		if step := g.afterSelf(production.Pattern, key); step != nil && ConstraintIn(production.Pattern) == "" {
			steps = append(steps, model.Production{Pattern: step, At: production.At})
		} else {
			bases = append(bases, production)
		}
	}
	if steps == nil {
		return bases, key.inner
	}
	loop := g.Declare()
	g.instances[instance{key.of, key.at, loop}] = g.instances[key] // E around X* is E
	alternatives := []*regular.Node{key.inner}
	for _, step := range steps {
		alternatives = append(alternatives, g.context(step.Pattern, loop, reading{at: step.At, active: active}))
	}
	g.Define(loop, g.Union(alternatives...))
	return bases, loop
}

// afterSelf returns X if p is (in-hole E X), where E is the non-terminal of key, and otherwise nil.
func (g *grammar) afterSelf(p model.Pattern, key instance) model.Pattern {
	switch p := p.(type) {
	case *model.Name:
		return g.afterSelf(p.Pattern, key)
	case *model.InHole:
		if step := g.afterSelf(p.Context, key); step != nil {
			return &model.InHole{Context: step, Inner: p.Inner}
		}
	case *model.Nonterm:
		if g.instanceOf(p, key.inner) == key {
			return &model.Hole{}
		}
	}
	return nil
}
