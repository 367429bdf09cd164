package generate

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/model/modeltest"
	"github.com/reduct-lang/reduct/internal/term"
)

// eachPattern tests the patterns of seeded random grammars, which use every form. Matching takes
// exponential time where conditions meet left recursion, so no grammar has both.
func eachPattern(t *testing.T, test func(p *Pattern, r *rand.Rand, fail func(string, term.Value))) {
	for seed := range uint64(60) {
		features := modeltest.Features{RepeatedNames: true, Mismatches: true, SideConditions: seed%4 == 0, Cross: true, Unordered: true}
		if seed%2 == 1 {
			features = modeltest.Features{LeftRecursion: true, Cross: true, StrayHoles: true}
		}
		cases, guard := modeltest.NewGenerator(seed, features), new(limit.Guard)
		lang, g := cases.Language(), New(decide.NewRunner(engine.New(nil, guard), guard), guard)
		for range 4 {
			p := cases.Pattern()
			space, inhabited := g.Pattern(lang, p), false
			for range 10 {
				inhabited = inhabited || space.Matches(cases.Term(lang, p))
			}
			if !inhabited {
				continue
			}
			test(space, rand.New(rand.NewPCG(seed, 0)), func(what string, at term.Value) {
				t.Fatalf("seed %d: %s: %s\npattern %s\n%s", seed, what, term.Write(at), term.Write(model.PatternDatum(p)), modeltest.Describe(lang))
			})
		}
	}
}

// largestReferred keeps the reference matcher, which is exponential, to small terms.
const largestReferred = 14

func (p *Pattern) refused(t term.Value) bool {
	return !p.Matches(t) || size(t) <= largestReferred && len(modeltest.Matches(p.lang, p.root.pattern, t)) == 0
}

func TestRandomTermsMatch(t *testing.T) {
	made, failed := 0, 0
	eachPattern(t, func(p *Pattern, r *rand.Rand, fail func(string, term.Value)) {
		for height := range 4 {
			if found := p.Random(r, Bounds{Height: height, Attempt: 1, Retries: 10}); found == nil {
				failed++
			} else if made++; p.refused(found) {
				fail("does not match", found)
			}
		}
	})
	if failed*50 > made {
		t.Errorf("made %d terms, and failed %d times", made, failed)
	}
}

func TestEnumeratedTermsMatchAndHaveAnIndex(t *testing.T) {
	indexed := 0
	eachPattern(t, func(p *Pattern, _ *rand.Rand, fail func(string, term.Value)) {
		e := p.Enumerate()
		for i := 0; i < 12 && e != nil; i++ {
			found := e.At(whole(i))
			if found == nil || size(found) > 40 {
				return
			}
			if p.refused(found) {
				fail("does not match", found)
			}
			if index := e.Index(found); index != nil {
				if indexed++; !term.Equal(e.At(index), found) {
					fail("is not at its index", found)
				}
			}
		}
	})
	if indexed < 1000 {
		t.Errorf("only %d terms had an index", indexed)
	}
}

func TestShrinkingEndsAtALocalMinimum(t *testing.T) {
	shrunk := 0
	eachPattern(t, func(p *Pattern, r *rand.Rand, fail func(string, term.Value)) {
		start := p.Random(r, Bounds{Height: 3, Attempt: 1, Retries: 20})
		fails := func(t term.Value) bool { return size(t) >= 5 }
		if start == nil || !fails(start) || size(start) > 60 {
			return
		}
		least := Shrink(p, start, fails)
		if p.refused(least) || !fails(least) || size(least) > size(start) {
			fail("is no smaller counterexample", least)
		}
		if size(least) < size(start) {
			shrunk++
		}
		spots := spotsOf(least)
		for i, spot := range spots {
			for _, child := range spots.children(i) {
				for _, smaller := range []term.Value{spots[child].term, splice(spot.term, spots[child].index, 1)} {
					if smaller = spots.replace(i, smaller); p.Matches(smaller) && fails(smaller) {
						fail("is not minimal", least)
					}
				}
			}
		}
	})
	if shrunk < 25 {
		t.Errorf("only %d terms shrank", shrunk)
	}
}

func TestMutantsMostlyMatch(t *testing.T) {
	matching, all := 0, 0
	eachPattern(t, func(p *Pattern, r *rand.Rand, _ func(string, term.Value)) {
		bounds := Bounds{Height: 3, Attempt: 1, Retries: 20}
		in := &input{term: p.Random(r, bounds), size: 1}
		for range 10 {
			if in.term == nil {
				return
			}
			if mutant := p.mutate(r, bounds, in, &corpus{features: []*feature{{input: in}}}); mutant != nil {
				if all++; p.Matches(mutant) {
					matching++
				}
			}
		}
	})
	if all < 500 || matching*2 < all {
		t.Errorf("%d of %d mutants match", matching, all)
	}
}

func TestPairingIsOneToOne(t *testing.T) {
	equal := func(a, b *big.Int) bool { return a.Cmp(b) == 0 }
	indices := []*big.Int{power(whole(7), 90), power(whole(2), 64)}
	for i := range 500 {
		indices = append(indices, whole(i))
	}
	for _, counts := range [][]*big.Int{{nil}, {nil, nil}, {whole(3), nil, whole(1), nil, nil}, {whole(2), nil, whole(5)}} {
		for _, index := range indices {
			which, inner := alternate(counts, index)
			if !below(inner, counts[which]) || !equal(unalternate(counts, which, inner), index) {
				t.Errorf("alternate(%v, %v) = %v, %v", counts, index, which, inner)
			}
			if parts := split(counts, index); !equal(unsplit(counts, parts), index) {
				t.Errorf("split(%v, %v) = %v", counts, index, parts)
			}
			if elements := sequence(new(limit.Guard), counts[0], index); !equal(unsequence(counts[0], elements), index) {
				t.Errorf("sequence(%v, %v) = %v", counts[0], index, elements)
			}
		}
	}
}

func TestTuplesAreFair(t *testing.T) {
	for i := range 5 * 5 * 5 {
		if parts := split(make([]*big.Int, 3), whole(i)); slices.MaxFunc(parts, (*big.Int).Cmp).Int64() >= 5 {
			t.Fatalf("tuple %d is %v", i, parts)
		}
	}
}

func TestClassesAreOneToOne(t *testing.T) {
	g := New(nil, new(limit.Guard)).grammar(&model.Language{})
	patterns := []model.Pattern{&model.VariablePrefix{Prefix: "a:"}, &model.VariableExcept{Names: []*term.Symbol{term.Intern("b")}}}
	for _, c := range []model.Class{model.Any, model.Number, model.Real, model.Integer, model.Natural, model.String, model.Variable} {
		patterns = append(patterns, &model.Builtin{Class: c})
	}
	for _, p := range patterns {
		for _, first := range []*big.Int{zero, whole(characterCount - 50), power(whole(3), 60)} {
			for i := range 100 {
				c, index := g.class(p), add(first, whole(i))
				back := c.index(c.at(index))
				twice := back != nil && strings.Contains(term.Write(c.at(index)), "0.0") && term.Equal(c.at(back), c.at(index)) // as 0.0+inf.0i is
				if back == nil || back.Cmp(index) != 0 && !twice {
					t.Fatalf("%s at %v is %s, at %v", term.Write(model.PatternDatum(p)), index, term.Write(c.at(index)), back)
				}
			}
		}
	}
}
