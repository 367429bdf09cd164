package engine_test

import (
	"flag"
	"slices"
	"testing"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/model/modeltest"
	"github.com/reduct-lang/reduct/internal/term"
)

var grammars = flag.Uint64("grammars", 80, "random grammars for each set of features")

var featureSets = map[string]modeltest.Features{
	"regular":        {},
	"guards":         {RepeatedNames: true, Mismatches: true, SideConditions: true},
	"left recursion": {LeftRecursion: true, RepeatedNames: true},
	"cross":          {Cross: true, RepeatedNames: true, SideConditions: true},
	"unordered":      {Unordered: true, RepeatedNames: true},
	"stray holes":    {StrayHoles: true},
	"all":            modeltest.AllFeatures,
}

// forEachCase gives check one engine for each grammar, so that later cases meet a warm automaton.
func forEachCase(t *testing.T, check func(t *testing.T, c testCase) (matched bool)) {
	for name, features := range featureSets {
		t.Run(name, func(t *testing.T) {
			cases, matches := 0, 0
			for seed := range *grammars {
				g := modeltest.NewGenerator(seed, features)
				c := testCase{seed: seed, engine: engine.New(nil, new(limit.Guard)), lang: g.Language(), generator: g}
				for range 4 {
					c.pattern = g.Pattern()
					for range 4 {
						c.term = g.Term(c.lang, c.pattern)
						if cases++; check(t, c) {
							matches++
						}
					}
				}
			}
			if matches < cases/10 {
				t.Errorf("only %d of %d cases match, so the test says little", matches, cases)
			}
		})
	}
}

type testCase struct {
	seed      uint64
	generator *modeltest.Generator
	engine    *engine.Engine
	lang      *model.Language
	pattern   model.Pattern
	term      term.Value
}

func (c testCase) fail(t *testing.T, got, want any) {
	t.Helper()
	t.Fatalf("seed %d\n%s\npattern: %s\nterm: %s\n got: %v\nwant: %v", c.seed, modeltest.Describe(c.lang),
		term.Write(model.PatternDatum(c.pattern)), term.Write(c.term), got, want)
}

func distinctSorted(shown []string) []string {
	slices.Sort(shown)
	return slices.Compact(shown)
}

func TestMatcherAgreesWithReference(t *testing.T) {
	forEachCase(t, func(t *testing.T, c testCase) bool {
		want := modeltest.Matches(c.lang, c.pattern, c.term)
		compiled := c.engine.Pattern(c.lang, c.pattern)
		if got := compiled.Matches(c.term); got != (len(want) > 0) {
			c.fail(t, got, want)
		}
		var got []string
		for _, values := range compiled.All(c.term) {
			got = append(got, modeltest.Show(values))
		}
		if got = distinctSorted(got); !slices.Equal(got, want) {
			c.fail(t, got, want)
		}
		return len(want) > 0
	})
}

// Rules that share a context share a search, which must find for each rule what it finds alone.
func TestRelationAgreesWithReference(t *testing.T) {
	forEachCase(t, func(t *testing.T, c testCase) bool {
		context := &model.Name{Var: &model.Var{Name: term.Intern("C")}, Pattern: &model.Nonterm{Name: term.Intern("C")}}
		relation := &model.Relation{Language: c.lang}
		for _, redex := range []model.Pattern{c.pattern, c.generator.Pattern(), c.generator.Pattern()} {
			left := &model.InHole{Context: context, Inner: redex}
			relation.Rules = append(relation.Rules, &model.Rule{Language: c.lang, Left: left, Right: listOfVars(left)})
		}
		c.term = c.generator.Term(c.lang, relation.Rules[0].Left)
		steps := c.engine.Steps(relation, c.term)
		for _, rule := range relation.Rules {
			var got []string
			for _, step := range steps {
				if step.Rule == rule {
					got = append(got, term.Write(step.Term))
				}
			}
			c.pattern = rule.Left
			if got, want := distinctSorted(got), modeltest.Matches(c.lang, rule.Left, c.term); !slices.Equal(got, want) {
				c.fail(t, got, want)
			}
		}
		return len(steps) > 0
	})
}

// Such a rule binds little and copies nothing, yet must match just what the pattern does.
func TestARuleThatRebuildsItsPatternGivesItsSubject(t *testing.T) {
	forEachCase(t, func(t *testing.T, c testCase) bool {
		right := rebuilt(c.pattern)
		if right == nil {
			return false
		}
		rule := &model.Rule{Language: c.lang, Left: c.pattern, Right: right}
		got := c.engine.Reduce(&model.Relation{Language: c.lang, Rules: []*model.Rule{rule}}, c.term)
		matches := len(modeltest.Matches(c.lang, c.pattern, c.term)) > 0
		if matches != (len(got) > 0) || slices.ContainsFunc(got, func(result term.Value) bool { return !term.Equal(result, c.term) }) {
			c.fail(t, term.Write(term.List(got...)), matches)
		}
		return matches
	})
}

// rebuilt returns the template that puts p back together, or nil if p leaves a part unnamed.
func rebuilt(p model.Pattern) model.Template {
	switch p := p.(type) {
	case *model.Name:
		return &model.Ref{Var: p.Var}
	case *model.Literal:
		return &model.Const{Value: p.Value}
	case *model.List:
		list := &model.Sequence{}
		for _, item := range p.Items {
			element := model.Element{Template: rebuilt(item.Pattern)}
			if item.Repeats() {
				element.Ellipses = 1
			}
			if element.Template == nil || item.Repeats() && len(model.TemplateVars(element.Template)) == 0 {
				return nil
			}
			list.Elements = append(list.Elements, element)
		}
		return list
	}
	return nil
}

func TestAnErrorLeavesTheDefinition(t *testing.T) {
	e := engine.New(nil, new(limit.Guard))
	defer func() {
		if _, ok := recover().(*engine.Error); !ok || e.DefaultLanguage != nil {
			t.Errorf("raised an error: %v; default language: %v", ok, e.DefaultLanguage)
		}
	}()
	e.Call(&model.Metafunction{Name: "nowhere", Language: &model.Language{}}, term.Null)
}

// listOfVars returns the template that lists the values of p's variables.
func listOfVars(p model.Pattern) model.Template {
	all := &model.Sequence{}
	for _, v := range model.Vars(p) {
		var value model.Template = &model.Ref{Var: v}
		for range v.Depth {
			value = &model.Sequence{Elements: []model.Element{{Template: value, Ellipses: 1}}}
		}
		all.Elements = append(all.Elements, model.Element{Template: value})
	}
	return all
}
