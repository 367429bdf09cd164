package match

import (
	"slices"
	"testing"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/model/modeltest"
	"github.com/reduct-lang/reduct/internal/term"
)

type S = modeltest.S

var lang = modeltest.Grammar(
	S{"E", "hole", S{"in", "E"}},
	S{"s", S{"natural_1", "natural_1"}}, // behind a guard
	S{"p", S{"natural", "natural"}},
)

// compile returns the code of a rule that reads all the variables of p.
func compile(p model.Pattern, pool *Pool) *Compiler {
	rule := Rule{Language: lang, Patterns: []model.Pattern{p}, Reads: model.Vars(p)}
	c := NewMachine(nil, new(limit.Guard)).NewCompiler(pool, rule)
	c.Match(p, Subject)
	return c
}

func TestBindings(t *testing.T) {
	for _, c := range []struct {
		pattern, subject S
		want             []string // sorted
	}{
		{S{"any_1", "any_1"}, S{S{1}, S{1}}, []string{"((1))"}},
		{S{"any_1", "any_1"}, S{1, 2}, nil},
		{S{"any_1", "...", "any_2"}, S{1, 2, 3}, []string{"((1 2) 3)"}},
		{S{"any_1", "...", "any_2", "..."}, S{1, 2}, []string{"(() (1 2))", "((1 2) ())", "((1) (2))"}},
		{S{"any_1", "...", "any_1", "..."}, S{1, 2, 1, 2}, []string{"((1 2))"}},
		{S{S{"any_1", "any_2", "..."}, "..."}, S{S{1, 2}, S{3}}, []string{"((1 3) ((2) ()))"}},
		{S{S{"any", "...", "natural_1", "any", "..."}, "..."}, S{S{1, 2}, S{3}}, []string{"((1 3))", "((2 3))"}},
		{S{"in-hole", "E_1", S{"in", "any_1"}}, S{"in", S{"in", 1}}, []string{"(#<hole> (in 1))", "((in #<hole>) 1)"}},
	} {
		p, pool := modeltest.Scope{}.Pattern(c.pattern), new(Pool)
		compiler := compile(p, pool)
		var got []string
		var locations []Location
		for _, v := range model.Vars(p) {
			at, _ := compiler.Locate(v)
			locations = append(locations, at)
		}
		run := compiler.Link(func(f *Frame) bool {
			var values []term.Value
			for _, at := range locations {
				values = append(values, at.Getter()(f))
			}
			got = append(got, modeltest.Show(values))
			return false
		})
		for range 2 { // the second time in a used frame
			f := pool.Get(modeltest.Term(c.subject))
			got = nil
			run(f)
			pool.Put(f)
			if slices.Sort(got); !slices.Equal(got, c.want) {
				t.Errorf("%v on %v: got %q, want %q", c.pattern, c.subject, got, c.want)
			}
		}
	}
}

func TestSegmentsAndPathsAllocateNothing(t *testing.T) {
	p := modeltest.Scope{}.Pattern(S{"any_1", "...", S{"in-hole", "E_1", "natural_1"}, "any_2", "..."})
	pool, matches, subject := new(Pool), 0, modeltest.Term(S{"x", S{"in", 1}, "y", 2})
	run := compile(p, pool).Link(func(*Frame) bool { matches++; return false })
	allocations := testing.AllocsPerRun(10, func() {
		f := pool.Get(subject)
		matches = 0
		run(f)
		pool.Put(f)
	})
	if allocations != 0 || matches != 2 {
		t.Errorf("%v allocations for %d matches", allocations, matches)
	}
}

// The first two rules share a search, and read nothing that it finds.
func TestASetFindsTheRulesThatApply(t *testing.T) {
	var rules []Rule
	for _, p := range []any{S{"in-hole", "E", "s"}, S{"in-hole", "E", "p"}, S{"in", "natural"}} {
		rules = append(rules, Rule{Language: lang, Patterns: []model.Pattern{modeltest.Scope{}.Pattern(p)}})
	}
	set := NewMachine(nil, new(limit.Guard)).NewSet(rules)
	var steps []Step
	for i, rule := range rules {
		c := set.Compiler(i)
		c.Bind(rule.Patterns[0], Subject)
		steps = append(steps, c.Link(func(*Frame) bool { return true }))
	}
	for _, c := range []struct {
		subject S
		want    []int32
	}{
		{S{"in", S{1, 1}}, []int32{0, 1}},
		{S{"in", S{1, 2}}, []int32{1}},
		{S{"in", 1}, []int32{2}},
		{S{"out", S{1, 1}}, nil},
	} {
		f := set.Get(modeltest.Term(c.subject))
		var got []int32
		for _, candidate := range set.Select(f) {
			if set.Admits(candidate, f) && steps[candidate.Index](f) {
				got = append(got, candidate.Index)
			}
		}
		if set.Put(f); !slices.Equal(got, c.want) {
			t.Errorf("%v: rules %v apply, want %v", c.subject, got, c.want)
		}
	}
}
