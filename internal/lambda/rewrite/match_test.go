package rewrite

// The engine is held to direct transcriptions of the matching relations. Rule i of f rewrites to
// a record of i and its bindings, so a result shows which rule fired and how.

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

type world struct {
	*System
	*rand.Rand
	f, first *lambda.Term // first x y rewrites to x
	atoms    []*lambda.Term
}

func newWorld(seed uint64) *world {
	w := &world{System: NewSystem(new(limit.Guard)), Rand: rand.New(rand.NewPCG(seed, 0))}
	w.f, w.first = w.constant("f"), w.constant("first")
	w.atoms = []*lambda.Term{w.constant("a"), w.constant("b")}
	w.Add(w.Prepare(Rule{Left: lambda.Apply(w.first, lambda.NewVar(0), lambda.NewVar(1)), Right: lambda.NewVar(0)}))
	w.KeepTerms = seed%2 == 0
	return w
}

func (w *world) constant(name string) *lambda.Term { return w.Declare(name, source.Span{}) }

// arities gives the number of arguments of each pattern variable.
var arities = []int{0, 0, 0, 1, 1, 2}

// random returns a normal term under some binders, or a pattern.
func (w *world) random(size, binders int, pattern bool) *lambda.Term {
	if variable := w.IntN(len(arities)); pattern && w.IntN(size+1) == 0 && arities[variable] <= binders {
		var args []*lambda.Term
		for _, index := range w.Perm(binders)[:arities[variable]] {
			args = append(args, lambda.NewVar(index))
		}
		return lambda.Apply(lambda.NewVar(binders+variable), args...)
	}
	if size > 0 && w.IntN(3) == 0 {
		return lambda.NewBinder(lambda.Lam, "x", nil, w.random(size-1, binders+1, pattern))
	}
	head := w.atoms[w.IntN(len(w.atoms))]
	if binders > 0 && w.IntN(2) == 0 {
		head = lambda.NewVar(w.IntN(binders))
	}
	args := make([]*lambda.Term, w.IntN(min(size, 2)+1))
	for i := range args {
		args[i] = w.random(size-1, binders, pattern)
	}
	return lambda.Apply(head, args...)
}

// nearInstance fills a pattern's variables at random, so that only its tests can fail.
func (w *world) nearInstance(p *lambda.Term) *lambda.Term {
	return lambda.Replace(p, func(t *lambda.Term, binders int) *lambda.Term {
		if head, _ := t.Spine(); head.Kind == lambda.Var && int(head.Index) >= binders {
			return w.random(w.IntN(4)/3, binders, false)
		}
		return nil
	})
}

// disguise wraps subterms in redexes, whose discarded arguments mention bound variables.
func (w *world) disguise(t *lambda.Term, binders int) *lambda.Term {
	if t.Kind == lambda.Lam {
		t = lambda.NewBinder(lambda.Lam, t.Name, nil, w.disguise(t.Body(), binders+1))
	} else if t.Kind == lambda.App {
		args := slices.Clone(t.Args)
		for i := range args {
			args[i] = w.disguise(args[i], binders)
		}
		t = lambda.Apply(t.Head, args...)
	}
	switch w.IntN(6) {
	case 0:
		return lambda.Apply(w.first, t, w.random(0, binders, false))
	case 1:
		return lambda.Apply(lambda.NewBinder(lambda.Lam, "y", nil, lambda.NewVar(0)), t)
	}
	return t
}

// naiveMatch is Hondet's instance relation on normal terms. scope holds the binders' variables.
func naiveMatch(p, t *lambda.Term, scope []*lambda.Term, bound map[int]*lambda.Term) bool {
	head, args := p.Spine()
	if variable := int(head.Index) - len(scope); head.Kind == lambda.Var && variable >= 0 {
		for _, arg := range slices.Backward(args) {
			t = lambda.NewBinder(lambda.Lam, "x", nil, lambda.Abstract(t, scope[len(scope)-1-int(arg.Index)]))
		}
		for sub := range lambda.Subterms(t) {
			if slices.Contains(scope, sub) {
				return false
			}
		}
		if bound[variable] == nil {
			bound[variable] = t
		}
		return lambda.Equal(bound[variable], t)
	}
	if p.Kind == lambda.Lam {
		x := lambda.NewAtom(lambda.Local, 0, "x")
		return t.Kind == lambda.Lam && naiveMatch(p.Body(), lambda.Instantiate(t.Body(), x), append(scope, x), bound)
	}
	if head.Kind == lambda.Var {
		head = scope[len(scope)-1-int(head.Index)]
	}
	function, values := t.Spine()
	return function == head && slices.EqualFunc(args, values, func(p, t *lambda.Term) bool { return naiveMatch(p, t, scope, bound) })
}

// addRandomRule may give the rule the condition that one of its variables is not a.
func (w *world) addRandomRule(number int) Rule {
	args := make([]*lambda.Term, 1+w.IntN(3))
	for i := range args {
		args[i] = w.random(w.IntN(4), 0, true)
	}
	r := Rule{Left: lambda.Apply(w.f, args...), Right: w.constant("rule" + strconv.Itoa(number))}
	for variable := range lambda.LooseIndices(r.Left) {
		if r.Right = lambda.Apply(r.Right, lambda.NewVar(variable)); w.IntN(6) == 0 {
			differs := func(sides []*Value) bool { return !w.Convertible(sides[0], sides[1]) }
			r.Conditions = append(r.Conditions, Condition{Terms: []*lambda.Term{lambda.NewVar(variable), w.atoms[0]}, Holds: differs})
		}
	}
	w.Add(w.Prepare(r))
	return r
}

func naiveRewrite(rules []Rule, t *lambda.Term) *lambda.Term {
	for _, r := range rules {
		arity, bound := len(r.Left.Args), map[int]*lambda.Term{}
		if arity <= len(t.Args) && naiveMatch(r.Left, lambda.Apply(t.Head, t.Args[:arity]...), nil, bound) &&
			!slices.ContainsFunc(r.Conditions, func(c Condition) bool { return lambda.Equal(bound[int(c.Terms[0].Index)], c.Terms[1]) }) {
			return lambda.Apply(lambda.Substitute(r.Right, func(index, _ int) *lambda.Term { return bound[index] }), t.Args[arity:]...)
		}
	}
	return t
}

func TestTreesAgreeWithNaiveMatching(t *testing.T) {
	matched, stuck := 0, 0
	for seed := range uint64(600) {
		w := newWorld(seed)
		var rules []Rule
		for i := range 1 + w.IntN(12) {
			rules = append(rules, w.addRandomRule(i))
		}
		for range 30 {
			subject := w.nearInstance(rules[w.IntN(len(rules))].Left)
			for range w.IntN(2) {
				subject = lambda.Apply(subject, w.random(1, 0, false))
			}
			want, disguised := naiveRewrite(rules, subject), w.disguise(subject, 0)
			for _, how := range []Strategy{{}, {Bounded: true, Steps: 1000}, {Order: ByStrongValue}} {
				if got := w.Reduce(disguised, how); !lambda.Equal(got, want) {
					t.Fatalf("seed %d, %+v: %s gave %s, want %s", seed, how, disguised, got, want)
				}
			}
			if want == subject {
				stuck++
			} else {
				matched++
			}
		}
	}
	if matched < 1000 || stuck < 1000 {
		t.Errorf("the sample is lopsided: %d matched and %d did not", matched, stuck)
	}
}

// A flat sum is a string with a letter for each operand. In a pattern, x, y and z are variables.
func naiveACMatch(pattern, subject string, unit bool) bool {
	i := strings.IndexAny(pattern, "xyz")
	if i < 0 {
		return slices.Equal(slices.Sorted(slices.Values([]byte(pattern))), slices.Sorted(slices.Values([]byte(subject))))
	}
	for subset := range 1 << len(subject) {
		var value []byte
		for j := range subject {
			if subset>>j&1 == 1 {
				value = append(value, subject[j])
			}
		}
		if (unit || subset > 0) && naiveACMatch(strings.ReplaceAll(pattern, pattern[i:i+1], string(value)), subject, unit) {
			return true
		}
	}
	return false
}

func TestACMatchingAgreesWithEnumeration(t *testing.T) {
	matched := 0
	for seed := range uint64(1500) {
		w := newWorld(seed)
		var unit *lambda.Term
		if w.IntN(2) == 0 {
			unit = w.constant("0")
		}
		plus, found := w.DeclareAC("+", unit, source.Span{}), w.constant("found")
		var sum func(letters string, size int) (string, *lambda.Term)
		sum = func(letters string, size int) (string, *lambda.Term) {
			if size > 1 {
				left := 1 + w.IntN(size-1)
				p, a := sum(letters, left)
				q, b := sum(letters, size-left)
				return p + q, lambda.Apply(plus, a, b)
			}
			i := w.IntN(len(letters))
			if i < len(w.atoms) {
				return letters[i : i+1], w.atoms[i]
			}
			return letters[i : i+1], lambda.NewVar(i - len(w.atoms))
		}
		pattern, left := sum("abxyz", 2+w.IntN(3))
		subject, term := sum("ab", 1+w.IntN(5))
		w.Add(w.Prepare(Rule{Left: lambda.Apply(w.f, left), Right: lambda.Apply(found, left)}))
		got := w.Force(w.Delay(lambda.Apply(w.f, term), nil))
		if want := naiveACMatch(pattern, subject, unit != nil); (got.Head() == found) != want {
			t.Fatalf("seed %d: %s against %s, with unit %v: want %v", seed, pattern, subject, unit, want)
		} else if want {
			matched++
		}
		if !w.Convertible(got.Args()[0], w.Delay(term, nil)) {
			t.Fatalf("seed %d: the match turns %s into %s, not %s", seed, pattern, w.Quote(got.Args()[0]), subject)
		}
	}
	if matched < 300 || matched > 1200 {
		t.Errorf("the sample is lopsided: %d matched", matched)
	}
}

func TestALoopThroughAnArgumentNeedsNoStack(t *testing.T) {
	w := newWorld(1)
	x, a, b := lambda.NewVar(0), w.atoms[0], w.atoms[1]
	deepest := limit.Depth(0)
	note := Condition{Holds: func([]*Value) bool { deepest = max(deepest, w.depth); return true }}
	w.Add(w.Prepare(Rule{Left: lambda.Apply(w.f, lambda.Apply(a, x)), Right: lambda.Apply(w.first, lambda.Apply(w.f, x), b), Conditions: []Condition{note}}))
	chain := b
	for range 1000 {
		chain = lambda.Apply(a, chain)
	}
	if got := w.Reduce(lambda.Apply(w.f, chain), Strategy{}).String(); got != "f b" || deepest > 5 {
		t.Errorf("got %s at depth %d", got, deepest)
	}
}
