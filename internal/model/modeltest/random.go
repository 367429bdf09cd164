// Package modeltest is test support: seeded random grammars, patterns and terms, and a plain
// reference matcher that the fast one is held to.
package modeltest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// Features says which pattern forms a Generator may use beyond those of regular tree grammars.
type Features struct {
	RepeatedNames  bool // and named ellipses
	Mismatches     bool
	SideConditions bool // each has the Expr "atom": its one variable is not a pair
	LeftRecursion  bool
	Cross          bool
	Unordered      bool
	StrayHoles     bool // in terms, and hide-hole in patterns
}

// AllFeatures uses every form.
var AllFeatures = Features{true, true, true, true, true, true, true}

// A Generator makes small cases over a small alphabet, so that many of them match.
type Generator struct {
	Features
	rand   *rand.Rand
	vars   map[string]*model.Var // of the pattern being made
	serial int
	// Without left recursion, a pattern that has consumed nothing yet may use only the
	// non-terminals from this index on.
	firstFree int
}

// NewGenerator returns a generator whose output depends only on its arguments.
func NewGenerator(seed uint64, features Features) *Generator {
	return &Generator{Features: features, rand: rand.New(rand.NewPCG(seed, 1))}
}

var (
	plainNames   = []string{"a", "b", "c"}
	contextNames = []string{"C", "D", "E"}
	literals     = []term.Value{term.Intern("f"), term.Intern("g"), 0, 1}
	atoms        = append([]term.Value{term.Intern("x"), term.Intern("y"), -1, true}, literals...)
)

func pick[T any](g *Generator, items ...T) T { return items[g.rand.IntN(len(items))] }

func (g *Generator) oneIn(n int) bool { return g.rand.IntN(n) == 0 }

// Language returns a grammar with three non-terminals for terms and three for contexts.
func (g *Generator) Language() *model.Language {
	lang := &model.Language{Name: "L"}
	define := func(names []string, first, other func(depth, ellipses int) model.Pattern) {
		for i, name := range names {
			nt := &model.Nonterminal{Names: []*term.Symbol{term.Intern(name)}}
			for j := range 1 + g.rand.IntN(3) {
				g.vars, g.firstFree = map[string]*model.Var{}, i+1
				p := other(2, 0)
				if j == 0 {
					p = first(0, 0)
				}
				nt.Productions = append(nt.Productions, model.Production{Pattern: p})
			}
			g.rand.Shuffle(len(nt.Productions), func(i, j int) {
				nt.Productions[i], nt.Productions[j] = nt.Productions[j], nt.Productions[i]
			})
			lang.Nonterminals = append(lang.Nonterminals, nt)
		}
	}
	define(plainNames, g.plain, g.plain)
	define(contextNames, g.context, g.context)
	return lang
}

// Pattern returns a pattern for any of the generator's languages.
func (g *Generator) Pattern() model.Pattern {
	g.vars, g.firstFree = map[string]*model.Var{}, 0
	if g.oneIn(3) {
		return &model.InHole{Context: g.named(g.context(1, 0), 0), Inner: g.plain(2, 0)}
	}
	return g.plain(3, 0)
}

func (g *Generator) nonterminal(names []string) model.Pattern {
	if !g.LeftRecursion {
		names = names[g.firstFree:]
	}
	if len(names) == 0 {
		return nil
	}
	return &model.Nonterm{Name: term.Intern(pick(g, names...))}
}

func (g *Generator) variable(stem string, ellipses int) *model.Var {
	g.serial++
	number := g.serial
	if g.RepeatedNames {
		number = g.rand.IntN(3)
	}
	name := fmt.Sprintf("%s%dd%d", stem, number, ellipses)
	if g.vars[name] == nil {
		g.vars[name] = &model.Var{Name: term.Intern(name), Depth: ellipses}
	}
	return g.vars[name]
}

func (g *Generator) named(p model.Pattern, ellipses int) model.Pattern {
	if g.oneIn(2) {
		return p
	}
	name := &model.Name{Var: g.variable("v", ellipses), Pattern: p}
	if g.SideConditions && g.oneIn(8) {
		return &model.SideCondition{Pattern: name, Test: &model.Escape{
			Uses: []*model.Var{name.Var}, Expr: "atom",
			Call: func(_ model.Thread, args []term.Value) term.Value {
				_, isPair := args[0].(*term.Pair)
				return !isPair
			},
		}}
	}
	return name
}

func (g *Generator) leaf() model.Pattern {
	switch g.rand.IntN(10) {
	case 0, 1, 2:
		return &model.Literal{Value: pick(g, literals...)}
	case 3, 4, 5:
		if p := g.nonterminal(plainNames); p != nil {
			return p
		}
	case 6:
		if g.Mismatches {
			return &model.Mismatch{Group: term.Intern("any_!_1"), Pattern: &model.Builtin{}}
		}
	case 7:
		return pick[model.Pattern](g,
			&model.VariableExcept{Names: []*term.Symbol{term.Intern("x")}}, &model.VariablePrefix{Prefix: "x"})
	}
	return &model.Builtin{Class: pick(g, model.Any, model.Any, model.Natural, model.Integer, model.Boolean,
		model.Variable, model.VariableNotOtherwiseMentioned)}
}

// plain returns a pattern that is not a context.
func (g *Generator) plain(depth, ellipses int) model.Pattern {
	switch roll := g.rand.IntN(12); {
	case depth == 0 || roll < 3:
		return g.named(g.leaf(), ellipses)
	case roll == 3 && (g.LeftRecursion || g.firstFree == 0):
		return &model.InHole{Context: g.named(g.context(depth-1, ellipses), ellipses), Inner: g.plain(depth-1, ellipses)}
	case roll == 4 && g.StrayHoles && (g.LeftRecursion || g.firstFree == 0):
		return &model.HideHole{Pattern: g.context(depth-1, ellipses)}
	}
	return g.named(g.list(depth, ellipses, false), ellipses)
}

// context returns a pattern with exactly one hole.
func (g *Generator) context(depth, ellipses int) model.Pattern {
	switch roll := g.rand.IntN(10); {
	case roll == 0 && g.Cross && g.firstFree == 0 && depth > 0:
		return &model.Cross{Of: term.Intern(pick(g, plainNames...)), At: term.Intern(pick(g, plainNames...))}
	case depth == 0 || roll < 3:
		if p := g.nonterminal(contextNames); p != nil && !g.oneIn(4) {
			return p
		}
		return &model.Hole{}
	case roll == 3:
		return &model.InHole{Context: g.context(depth-1, ellipses), Inner: g.context(depth-1, ellipses)}
	}
	return g.list(depth, ellipses, true)
}

func (g *Generator) list(depth, ellipses int, withHole bool) model.Pattern {
	defer func(firstFree int) { g.firstFree = firstFree }(g.firstFree)
	g.firstFree = 0
	items, hole := make([]model.Item, g.rand.IntN(4)), -1
	if withHole {
		items = append(items, model.Item{})
		hole = g.rand.IntN(len(items))
	}
	unordered, repeats := g.Unordered && g.oneIn(10), 0
	for i := range items {
		switch {
		case i == hole:
			items[i].Pattern = g.context(depth-1, ellipses)
		case g.oneIn(3) && !(unordered && repeats > 0):
			items[i] = model.Item{Pattern: g.plain(depth-1, ellipses+1), Ellipsis: g.ellipsis(ellipses)}
			repeats++
		default:
			items[i].Pattern = g.plain(depth-1, ellipses)
		}
	}
	if unordered {
		return &model.Unordered{Items: items}
	}
	return &model.List{Items: items}
}

func (g *Generator) ellipsis(ellipses int) *model.Ellipsis {
	switch roll := g.rand.IntN(8); {
	case roll == 0 && g.RepeatedNames:
		return &model.Ellipsis{Length: g.variable("..._", ellipses)}
	case roll == 1 && g.Mismatches:
		return &model.Ellipsis{Group: term.Intern("..._!_1")}
	}
	return &model.Ellipsis{}
}

// Describe writes a grammar as a model does, for the report of a failure.
func Describe(lang *model.Language) string {
	var text strings.Builder
	fmt.Fprintf(&text, "(define-language %s", lang.Name)
	for _, nt := range lang.Nonterminals {
		fmt.Fprintf(&text, "\n  (%s ::=", nt.Names[0])
		for _, production := range nt.Productions {
			text.WriteString(" " + term.Write(model.PatternDatum(production.Pattern)))
		}
		text.WriteString(")")
	}
	return text.String() + ")"
}
