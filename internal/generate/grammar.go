package generate

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A grammar is a language with the facts that make generation end: for each pattern, how low a
// term of it can be.
type grammar struct {
	*Generator
	lang    *model.Language
	symbols map[any]*node // by *model.Nonterminal or model.Cross
	ordered []*node       // the same, in the order in which they were met
	sorts   map[model.Pattern]*node
	clock   int
	opening map[*model.Nonterminal]int // see openers
}

// A node is a pattern with its non-terminals resolved. All mentions of one share a node.
type node struct {
	pattern model.Pattern
	parts   []*node // the productions of a non-terminal, and otherwise the children
	symbol  bool    // it is a non-terminal

	// least is the height of the lowest term, or never. A level is a mention of an endless
	// non-terminal inside a production: with (e ::= x v (e e)), x has 0, and e and v have 1.
	least int
	// settled orders the non-terminals by when their least height was found, and so says which
	// of two that have each other as productions owes its lowest term to the other.
	settled int
	// endless says that it leads to a recursive non-terminal.
	endless bool
	// reaches holds the non-terminals that a non-terminal leads to.
	reaches map[*node]bool
	// variable says that some of its terms are variables.
	variable bool

	irregular bool                // a whole pattern or a production that needs a check afterwards
	shared    map[*model.Var]bool // its variables that are mentioned again

	exact, rough *engine.Pattern
}

const never = 1 << 30

func (g *Generator) grammar(lang *model.Language) *grammar {
	if g.grammars[lang] == nil {
		g.grammars[lang] = &grammar{Generator: g, lang: lang, symbols: map[any]*node{}, sorts: map[model.Pattern]*node{}}
	}
	return g.grammars[lang]
}

// compile returns the node of a whole pattern.
func (g *grammar) compile(p model.Pattern) *node {
	known := len(g.ordered)
	root := g.rule(p)
	added := g.ordered[known:]
	for _, symbol := range added {
		symbol.reaches = map[*node]bool{}
		symbol.collect(symbol.reaches)
	}
	for _, symbol := range added {
		for other := range symbol.reaches {
			symbol.endless = symbol.endless || other.reaches[other]
		}
	}
	for changed := true; changed; {
		changed = false
		for _, symbol := range slices.Backward(added) {
			least := symbol.least
			if changed = symbol.improve() || changed; symbol.least < least {
				g.clock++
				symbol.settled = g.clock
			}
		}
	}
	root.measure()
	return root
}

// rule makes the node of a pattern that has its own variables.
func (g *grammar) rule(p model.Pattern) *node {
	n := g.node(p)
	if n.symbol || automaton.Regular(p) {
		return n
	}
	n.irregular, n.shared = true, map[*model.Var]bool{}
	mention := func(v *model.Var) { _, n.shared[v] = n.shared[v] }
	for sub := range model.Subpatterns(p) {
		if name, ok := sub.(*model.Name); ok {
			mention(name.Var)
		}
		for _, item := range model.Items(sub) {
			if item.Ellipsis != nil && item.Ellipsis.Length != nil {
				mention(item.Ellipsis.Length)
			}
		}
		if side, ok := sub.(*model.SideCondition); ok {
			for _, v := range side.Test.Uses {
				mention(v)
			}
		}
	}
	return n
}

func (g *grammar) node(p model.Pattern) *node {
	var key any
	switch p := p.(type) {
	case *model.Nonterm:
		key = g.lang.Lookup(p.Name)
	case *model.Cross:
		key = *p
	default:
		n := &node{pattern: p}
		for _, child := range model.Children(p) {
			n.parts = append(n.parts, g.node(child))
		}
		return n
	}
	if g.symbols[key] == nil {
		n := &node{pattern: p, symbol: true, least: never}
		g.symbols[key], g.ordered = n, append(g.ordered, n)
		for _, production := range g.lang.Productions(p) {
			n.parts = append(n.parts, g.rule(production.Pattern))
		}
	}
	return g.symbols[key]
}

// collect adds the non-terminals that n leads to.
func (n *node) collect(symbols map[*node]bool) {
	for _, part := range n.parts {
		if !symbols[part] {
			if part.symbol {
				symbols[part] = true
			}
			part.collect(symbols)
		}
	}
}

// improve takes a non-terminal one step towards the least fixed point.
func (n *node) improve() (changed bool) {
	least, variable := n.least, n.variable
	for _, production := range n.parts {
		production.measure()
		n.least = min(n.least, production.asProduction()+n.level())
		n.variable = n.variable || production.variable
	}
	return least != n.least || variable != n.variable
}

func (n *node) level() int {
	if n.symbol && n.endless {
		return 1
	}
	return 0
}

// asProduction returns the least height of n as a production. A bare non-terminal adds no level.
func (n *node) asProduction() int {
	if n.least == never {
		return never
	}
	return n.least - n.level()
}

func (n *node) measure() {
	if n.symbol {
		return
	}
	n.least, n.variable = 0, isVariableClass(n.pattern)
	items := model.Items(n.pattern)
	for i, part := range n.parts {
		part.measure()
		n.endless = n.endless || part.endless
		if items == nil || items[i].Ellipsis == nil {
			n.least = max(n.least, part.least)
		}
		n.variable = items == nil && part.variable
	}
}

// leadsBack reports whether a production of n may come back to n without making a list.
func leadsBack(n, production *node) bool {
	return production.symbol && production.reaches[n] && production.settled >= n.settled
}

func isVariableClass(p model.Pattern) bool {
	switch p := p.(type) {
	case *model.VariableExcept, *model.VariablePrefix:
		return true
	case *model.Builtin:
		return p.Class == model.Variable || p.Class == model.VariableNotOtherwiseMentioned
	}
	return false
}

// bare returns n without the names and conditions around it.
func (n *node) bare() *node {
	for {
		switch n.pattern.(type) {
		case *model.Name, *model.Mismatch, *model.SideCondition, *model.HideHole:
			n = n.parts[0]
		default:
			return n
		}
	}
}

// exactly reports whether t matches n, which must be a whole pattern or a production.
func (g *grammar) exactly(n *node, t term.Value) bool {
	if n.exact == nil {
		n.exact = g.runner.Engine.Pattern(g.lang, n.pattern)
	}
	return n.exact.Matches(t)
}

// roughly reports whether t matches n, its names and conditions aside.
func (g *grammar) roughly(n *node, t term.Value) bool {
	if literal, ok := n.pattern.(*model.Literal); ok {
		return term.Equal(literal.Value, t)
	}
	if n.rough == nil {
		n.rough = g.runner.Engine.Pattern(g.lang, model.Skeleton(n.pattern))
	}
	return n.rough.Matches(t)
}

// nonterminals returns those that p is or leads to, in a fixed order.
func (p *Pattern) nonterminals() []*node {
	if p.reached == nil {
		symbols := map[*node]bool{p.root: true}
		p.root.collect(symbols)
		p.reached = slices.DeleteFunc(slices.Clone(p.ordered), func(symbol *node) bool { return !symbols[symbol] })
	}
	return p.reached
}

// rules returns p and the productions that it leads to.
func (p *Pattern) rules() []*node {
	rules := []*node{p.root}
	for _, symbol := range p.nonterminals() {
		rules = append(rules, symbol.parts...)
	}
	return rules
}
