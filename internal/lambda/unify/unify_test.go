package unify

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/lambda"
)

// A reader reads the notation of testdata/cases.tsv, which it trusts.
type reader struct {
	tokens              []string
	constants, unknowns []string
}

func (r *reader) start(text string) {
	r.tokens = strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(text))
}

func (r *reader) next() (token string) {
	token, r.tokens = r.tokens[0], r.tokens[1:]
	return token
}

func number(names *[]string, name string) int {
	if !slices.Contains(*names, name) {
		*names = append(*names, name)
	}
	return slices.Index(*names, name)
}

func (r *reader) term(scope ...string) *term {
	switch token := r.next(); {
	case slices.Contains(scope, token):
		return lambda.NewVar(slices.Index(scope, token))
	case token[0] == '?':
		return lambda.NewAtom(lambda.Unknown, number(&r.unknowns, token), token)
	case token != "(":
		return lambda.NewAtom(lambda.Const, number(&r.constants, token), token)
	case r.tokens[0] == "lambda":
		name := r.tokens[2]
		r.tokens = r.tokens[4:]
		defer r.next()
		return lambda.NewBinder(lambda.Lam, name, nil, r.term(append([]string{name}, scope...)...))
	}
	t := r.term(scope...)
	for r.tokens[0] != ")" {
		t = lambda.Apply(t, r.term(scope...))
	}
	r.next()
	return t
}

func (r *reader) pairs(text string) (pairs []Equation) {
	r.start(text)
	for r.next(); r.next() == "("; r.next() {
		pairs = append(pairs, Equation{r.term(), r.term()})
	}
	return pairs
}

func verdict(r Result) string {
	return [...]string{Solved: "ok", Failed: fmt.Sprint("fail ", r.Step), Suspended: "suspended"}[r.Verdict]
}

func TestCases(t *testing.T) {
	text, err := os.ReadFile("testdata/cases.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		row, r, policy := strings.Split(line, "\t"), &reader{}, Delay
		if strings.HasPrefix(row[0], "approx-") {
			policy = Approximate
		}
		equations := r.pairs(row[1])
		got, err := newStore(policy).Solve(len(r.unknowns), equations)
		if err != nil || verdict(got) != row[2] {
			t.Errorf("%s: got %s and %v, want %s", row[0], verdict(got), err, row[2])
		} else if got.Verdict == Solved {
			want := make([]*term, len(r.unknowns))
			for _, pair := range r.pairs(row[3]) {
				want[pair.Left.Index] = pair.Right
			}
			if !equivalent(got.Values, want) {
				t.Errorf("%s: got %v, want %v", row[0], got.Values, want)
			}
		}
	}
}

func TestPolicies(t *testing.T) {
	for problem, want := range map[string][3]string{ // under Delay, Strict and Approximate
		"(((?F a) (f a)))": {"suspended", "fail 1", "ok"},
		"(((?F a) a))":     {"suspended", "fail 1", "fail 1"},
		"(((?F a) (f a)) (?F (lambda (x) (f a))))": {"ok", "fail 1", "fail 2"},
		"((?X (?F a)))":                              {"ok", "ok", "ok"},
		"((?X (?F a)) (?X (?F a)))":                  {"ok", "ok", "ok"},
		"((?X (?F a)) (?X (?G b a)))":                {"suspended", "fail 2", "ok"},
		"((?X (?F a)) (?X (lambda (x) (g (?G x)))))": {"suspended", "fail 2", "suspended"},
		"(((?F a) (lambda (x) b)))":                  {"suspended", "fail 1", "suspended"},
		"((?X (f (?F ?X))))":                         {"suspended", "suspended", "suspended"},
		"((?Y (lambda (x) (a (?Y (?Z x))))))":        {"suspended", "suspended", "suspended"},
		"(((lambda (x) ?X) (lambda (x) (?F x x))))":  {"suspended", "suspended", "suspended"},
	} {
		for policy := range Approximate + 1 {
			r := &reader{}
			equations := r.pairs(problem)
			if got, err := newStore(policy).Solve(len(r.unknowns), equations); err != nil || verdict(got) != want[policy] {
				t.Errorf("%s under policy %d: got %s and %v, want %s", problem, policy, verdict(got), err, want[policy])
			}
		}
	}
}

func TestMaybeEta(t *testing.T) {
	for text, want := range map[string]bool{
		"(lambda (x) (f (?A x)))":                       true,
		"(lambda (x) (f (?A x) x))":                     true,
		"(lambda (x) (lambda (y) (?F y x)))":            true,
		"(lambda (x) (lambda (y) (f (?A x) (?B y x))))": true,
		"(lambda (x) (?F (lambda (z) (z x))))":          true,
		"(lambda (x) (f (lambda (y) (x (?A y)))))":      true,
		"(lambda (x) (f (lambda (y) (x ?A))))":          false,
		"(lambda (x) (f x (?A x)))":                     false,
		"(lambda (x) (f (g x) x))":                      false,
		"(lambda (x) (x (?A x)))":                       false,
		"(lambda (x) ?A)":                               false,
	} {
		r := &reader{}
		if r.start(text); newStore(Delay).written().maybeEta(r.term()) != want {
			t.Errorf("maybeEta(%s) is %v", text, !want)
		}
	}
}

func TestDivergenceIsAnError(t *testing.T) {
	const twice, thrice = "(lambda (x) (x x))", "(lambda (x) (x x x))"
	for problem, want := range map[string]error{
		"((a a) (?X (" + thrice + thrice + ")))":                ErrDiverges,
		"((?X (?F " + twice + ")) (?F " + twice + "))":          ErrDiverges,
		"((a a) (?X ((lambda (x) a) (" + twice + twice + "))))": nil,
	} {
		r := &reader{}
		equations := r.pairs(problem)
		if got, err := newStore(Delay).Solve(len(r.unknowns), equations); !errors.Is(err, want) || got.Step != 2 {
			t.Errorf("%s: got %+v and %v", problem, got, err)
		}
	}
}

func TestDeepTerms(t *testing.T) {
	f, x := lambda.NewAtom(lambda.Const, 0, "f"), lambda.NewVar(0)
	left, right := lambda.Apply(unknown(0), x), lambda.Apply(f, x, x)
	for range 120_000 {
		left, right = lambda.Apply(f, left), lambda.Apply(f, right)
	}
	r := solve(t, 2, []Equation{{unknown(1), abstract(1, left)}, {abstract(2, lambda.Apply(unknown(1), x)), abstract(2, right)}})
	if r.Verdict != Solved || !lambda.Equal(r.Values[1], abstract(1, right)) {
		t.Errorf("got the verdict %s", verdict(r))
	}
}

// As a tree, the solution of ?X1 = f ?X0 ?X0, ?X2 = f ?X1 ?X1 and so on would not fit in memory.
func TestSharingIsKept(t *testing.T) {
	const n = 100
	var equations []Equation
	for i := range n {
		equations = append(equations, Equation{unknown(i + 1), lambda.Apply(lambda.NewAtom(lambda.Const, 0, "f"), unknown(i), unknown(i))})
	}
	if r := solve(t, n+1, equations); r.Verdict != Solved || r.Values[n].Args[1] != r.Values[n-1] {
		t.Errorf("got the verdict %s", verdict(r))
	}
	if r := solve(t, n+1, append(equations, Equation{unknown(0), unknown(n)})); r.Verdict != Failed {
		t.Errorf("a cycle gave the verdict %s", verdict(r))
	}
}
