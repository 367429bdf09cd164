package decide_test

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/decide/regular"
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/model/modeltest"
	"github.com/reduct-lang/reduct/internal/term"
)

var grammars = flag.Int("grammars", 30, "how many random grammars each property is tried on")

// enumerated is the size up to which every term is tried.
const enumerated = 3

// smallTerms returns every term of that size, over atoms of each kind that a random pattern tells apart.
func smallTerms() []term.Value {
	lists := [][]term.Value{{term.Null}}
	terms := [][]term.Value{{term.Intern("f"), term.Intern("g"), term.Intern("x"), 0, 1, 2, -1, true, term.Null, term.OpenHole}}
	for size := 1; size <= enumerated; size++ {
		var made []term.Value
		for first := range size {
			for _, car := range terms[first] {
				for _, cdr := range lists[size-1-first] {
					made = append(made, term.Cons(car, cdr))
				}
			}
		}
		lists, terms = append(lists, made), append(terms, made)
	}
	return slices.Concat(terms...)
}

// A trial is one random grammar.
type trial struct {
	*decide.Solver
	random *modeltest.Generator
	lang   *model.Language
	sets   []decide.Set // the patterns of the question at hand
}

func (c *trial) set(p model.Pattern) decide.Set {
	c.sets = append(c.sets, decide.Set{Language: c.lang, Pattern: p})
	return c.sets[len(c.sets)-1]
}

// count is the number of distinct matches, as the ordinary matcher has it.
func (c *trial) count(set decide.Set, t term.Value) int {
	var ways []string
	for _, values := range c.Pattern(c.lang, set.Pattern).All(t) {
		ways = append(ways, modeltest.Show(values))
	}
	slices.Sort(ways)
	return len(slices.Compact(ways))
}

// reference is count by the papers' rules, which share no code with the solver or the engine.
func (c *trial) reference(set decide.Set, t term.Value) int {
	return len(modeltest.Matches(c.lang, set.Pattern, t))
}

func (c *trial) relation() (*model.Relation, []decide.Set) {
	r := &model.Relation{Language: c.lang}
	for range 2 {
		r.Rules = append(r.Rules, &model.Rule{Language: c.lang, Left: c.set(c.random.Pattern()).Pattern, Right: &model.Const{Value: 0}})
	}
	return r, decide.RuleSets(r)
}

type counter = func(decide.Set, term.Value) int

// A question returns a verdict, and what it is to be a counterexample.
type question func(c *trial) (decide.Verdict, func(counter, term.Value) bool)

var questions = map[string]question{
	"subset": func(c *trial) (decide.Verdict, func(counter, term.Value) bool) {
		a, b := c.set(c.random.Pattern()), c.set(c.random.Pattern())
		return c.Subset(a, b), func(n counter, t term.Value) bool { return n(a, t) > 0 && n(b, t) == 0 }
	},
	"disjoint": func(c *trial) (decide.Verdict, func(counter, term.Value) bool) {
		a, b := c.set(c.random.Pattern()), c.set(c.random.Pattern())
		return c.Disjoint(a, b), func(n counter, t term.Value) bool { return n(a, t) > 0 && n(b, t) > 0 }
	},
	"decomposition": func(c *trial) (decide.Verdict, func(counter, term.Value) bool) {
		terms, redex := c.set(&model.Builtin{Class: model.Any}), model.Skeleton(c.random.Pattern())
		context := &model.Nonterm{Name: c.lang.Nonterminals[len(c.lang.Nonterminals)-1].Names[0]}
		split := c.set(&model.InHole{Context: &model.Name{Var: &model.Var{Name: context.Name}, Pattern: context}, Inner: redex})
		return c.UniqueDecomposition(terms, context, redex),
			func(n counter, t term.Value) bool { return n(terms, t) > 0 && n(split, t) > 1 }
	},
	"determinism": func(c *trial) (decide.Verdict, func(counter, term.Value) bool) {
		r, rules := c.relation()
		return c.Deterministic(r, c.set(&model.Builtin{Class: model.Any})),
			func(n counter, t term.Value) bool { return n(rules[0], t)+n(rules[1], t) > 1 }
	},
	"progress": func(c *trial) (decide.Verdict, func(counter, term.Value) bool) {
		r, rules := c.relation()
		terms, final := c.set(c.random.Pattern()), c.set(c.random.Pattern())
		return c.Progress(r, terms, []decide.Set{final}),
			func(n counter, t term.Value) bool {
				return n(terms, t) > 0 && n(final, t)+n(rules[0], t)+n(rules[1], t) == 0
			}
	},
}

// A proof must survive every small term and many larger ones that are made to match; a witness
// must be one by the reference matcher; and where nothing is approximated, none may be smaller.
func TestAgainstEnumeration(t *testing.T) {
	terms := smallTerms()
	for name, ask := range questions {
		for _, features := range []modeltest.Features{{Cross: true, Unordered: true}, modeltest.AllFeatures} {
			exact := features != modeltest.AllFeatures
			t.Run(fmt.Sprintf("%s/regular=%t", name, exact), func(t *testing.T) {
				tally := map[decide.Status]int{}
				for seed := range uint64(*grammars) {
					guard, random := new(limit.Guard), modeltest.NewGenerator(seed, features)
					c := &trial{Solver: decide.NewSolver(decide.NewRunner(engine.New(nil, guard), guard)), random: random, lang: random.Language()}
					c.Work /= 30
					for range 3 {
						c.sets = nil
						v, refutes := ask(c)
						tally[v.Status]++
						if fault := c.fault(v, refutes, terms, exact); fault != "" {
							t.Fatalf("seed %d: %s\n%s", seed, fault, c.describe())
						}
					}
				}
				t.Logf("%d proved, %d refuted, %d undecided", tally[decide.Proved], tally[decide.Refuted], tally[decide.Undecided])
				if tally[decide.Proved] == 0 || tally[decide.Refuted] == 0 || tally[decide.Undecided] > tally[decide.Proved]+tally[decide.Refuted] {
					t.Errorf("too few of the questions were decided each way: %v", tally)
				}
			})
		}
	}
}

func (c *trial) fault(v decide.Verdict, refutes func(counter, term.Value) bool, terms []term.Value, exact bool) string {
	switch v.Status {
	case decide.Undecided:
		if len(v.Obstacles) == 0 {
			return "undecided for no reason"
		}
	case decide.Proved:
		terms = slices.Clip(terms)
		for range 20 {
			for _, set := range c.sets {
				terms = append(terms, c.random.Term(c.lang, set.Pattern))
			}
		}
		for _, t := range terms {
			if refutes(c.count, t) {
				return "proved, but refuted by " + decide.Write(t)
			}
		}
	case decide.Refuted:
		if !refutes(c.reference, v.Witness) {
			return "the witness " + decide.Write(v.Witness) + " is none"
		}
		for _, t := range terms {
			if !exact || regular.Size(t) >= regular.Size(v.Witness) {
				break
			}
			if refutes(c.count, t) {
				return decide.Write(t) + " is smaller than the witness " + decide.Write(v.Witness)
			}
		}
	}
	return ""
}

func (c *trial) describe() string {
	text := modeltest.Describe(c.lang)
	for _, set := range c.sets {
		text += "\n" + decide.Write(model.PatternDatum(set.Pattern))
	}
	return text
}
