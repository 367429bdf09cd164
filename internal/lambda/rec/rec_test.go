package rec

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

const header = `REC-SPEC Test  # a comment
SORTS Nat Bool
CONS z : -> Nat  s : Nat -> Nat  p : Nat Nat -> Nat  q : Nat Nat Nat -> Nat  yes : -> Bool
OPNS f : Nat -> Nat  g : Nat Nat -> Nat  h : Nat Nat Nat -> Nat  k : Nat Nat Nat Nat -> Nat
VARS X Y Z' W" : Nat
`

func read(body string) (*Spec, error) {
	return Read(source.NewFile("t.rec", header+body+"\nEND-SPEC\n"), nil)
}

func run(t *testing.T, spec *Spec, err error) (string, *Machine) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	m := NewMachine(spec, new(limit.Guard), true)
	if err := m.Run(&out); err != nil {
		t.Fatal(err)
	}
	return out.String(), m
}

func numeral(n int) string { return strings.Repeat("s(", n) + "z" + strings.Repeat(")", n) }

func TestEvaluation(t *testing.T) {
	for _, c := range []struct {
		body, want string
		rewrites   int64
	}{
		{"RULES g(X, X) -> z  g(X; Y) -> X EVAL g(s(z), s(z)) g(s(z), z) f(z)", "z\ns(z)\nf(z)", 2},
		{`RULES k(X, Y, Z', W") -> k(W", X, Y, Z') if X <> z and-if Y = Y EVAL k(s(z), z, f(z), z)`, "k(z,s(z),z,f(z))", 1},
		// A repeated subterm, and a condition that the next rule repeats, are evaluated once.
		{"RULES f(z) -> z  f(s(X)) -> g(f(X), f(X))  g(z, z) -> z EVAL f(" + numeral(50) + ")", "z", 101},
		{"RULES f(z) -> z  f(s(X)) -> z if f(X) = s(z)  f(s(X)) -> s(f(X)) if f(X) <> s(z) EVAL f(" + numeral(50) + ")", "z", 51},
	} {
		spec, err := read(c.body)
		if got, m := run(t, spec, err); got != c.want+"\n" || m.Stats().Rewrites != c.rewrites {
			t.Errorf("%s: got %q in %d rewrites", c.body, got, m.Stats().Rewrites)
		}
	}
}

func TestTermsAMillionDeep(t *testing.T) {
	spec, err := read(`RULES g(z, Y) -> Y  g(s(X), Y) -> s(g(X, Y))  f(z) -> s(z)  f(s(X)) -> g(f(X), f(X))
		h(X, X, Y) -> p(Y, X) EVAL h(f(` + numeral(20) + `), g(f(` + numeral(20) + `), z), ` + numeral(120_000) + ")")
	if got, _ := run(t, spec, err); got != "p("+numeral(120_000)+","+numeral(1<<20)+")\n" {
		t.Errorf("got %d bytes, starting %.40s", len(got), got)
	}
}

func TestDistantConstructors(t *testing.T) {
	var names []string
	for i := range 200 {
		names = append(names, fmt.Sprint("c", i))
	}
	spec, err := Read(source.NewFile("t.rec", "REC-SPEC T SORTS S CONS "+strings.Join(names, " ")+` : -> S
		OPNS f : S -> S VARS X : S RULES f(c1) -> c2  f(c3) -> c4  f(c150) -> c5  f(X) -> c0
		EVAL f(c1) f(c2) f(c3) f(c99) f(c150) END-SPEC`), nil)
	if got, _ := run(t, spec, err); got != "c2\nc0\nc4\nc0\nc5\n" {
		t.Errorf("got %q", got)
	}
}

func TestIncludes(t *testing.T) {
	dir := t.TempDir()
	base := "\ufeff" + strings.ReplaceAll(strings.Replace(header, "Test", "Base : Base", 1)+"RULES\u00a0f(X) -> s(X)\nEND-SPEC", "\n", "\r\n")
	if err := os.WriteFile(filepath.Join(dir, "base.rec"), []byte(base), 0o666); err != nil {
		t.Fatal(err)
	}
	file := source.NewFile("t.rec", "REC-SPEC T : Base Base\nRULES g(X, Y) -> f(Y) EVAL g(z, z) END-SPEC")
	spec, err := Read(file, []string{dir})
	if got, _ := run(t, spec, err); got != "s(z)\n" {
		t.Errorf("got %q", got)
	}
	if _, err := Read(file, nil); err == nil || !strings.Contains(err.Error(), "t.rec:1:13: cannot include Base") {
		t.Errorf("got %v", err)
	}
}

func TestRejections(t *testing.T) {
	for body, want := range map[string]string{
		"RULES f(X) -> Y":           "6:14: the variable Y does not occur in the left-hand side",
		"RULES f(X) -> X if Y = z":  "6:19: the variable Y does not occur",
		"RULES f(X) -> X if X":      `7:0: expected = or <>, found "END-SPEC"`,
		"RULES X -> z":              "6:6: the left-hand side of a rule cannot be a variable",
		"RULES f(X(z)) -> z":        "6:8: the variable X cannot take arguments",
		"RULES f(X) -> yes":         "6:14: this term has the sort Bool, but Nat is expected",
		"EVAL g(z)":                 "6:5: g has arity 2, but is applied to 1",
		"EVAL f(X)":                 "6:7: a term to evaluate cannot hold the variable X",
		"EVAL yess":                 "6:5: the name yess is not declared; did you mean yes?",
		"V : Natural":               "6:4: the sort Natural is not declared",
		"EVAL z\nMETA\nprint $1 {}": "7:0: META blocks are not supported",
		"EVAL z END-SPEC z":         "6:16: expected nothing after END-SPEC",
	} {
		if _, err := read(body); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", body, err, want)
		}
	}
}

// naive evaluates innermost first, trying the rules in order. A rule is its left side, its right
// side, and pairs of terms that must differ.
func naive(rules [][]*lambda.Term, t *lambda.Term, bound map[int32]*lambda.Term) *lambda.Term {
	if t.Kind == lambda.Var {
		return bound[t.Index]
	}
	head, args := t.Spine()
	values := make([]*lambda.Term, len(args))
	for i, arg := range args {
		values[i] = naive(rules, arg, bound)
	}
	t = lambda.Apply(head, values...)
	for _, r := range rules {
		bound := map[int32]*lambda.Term{}
		holds := instance(r[0], t, bound)
		for i := 2; holds && i < len(r); i += 2 {
			holds = !lambda.Equal(naive(rules, r[i], bound), naive(rules, r[i+1], bound))
		}
		if holds {
			return naive(rules, r[1], bound)
		}
	}
	return t
}

func instance(p, t *lambda.Term, bound map[int32]*lambda.Term) bool {
	if p.Kind == lambda.Var {
		if bound[p.Index] == nil {
			bound[p.Index] = t
		}
		return lambda.Equal(bound[p.Index], t)
	}
	f, patterns := p.Spine()
	g, values := t.Spine()
	matches := f == g
	for i := 0; matches && i < len(patterns); i++ {
		matches = instance(patterns[i], values[i], bound)
	}
	return matches
}

func show(t *lambda.Term) string {
	if t.Kind == lambda.Var {
		return []string{"X", "Y", "Z'"}[t.Index]
	}
	if t.Kind == lambda.Const {
		return t.Name
	}
	var args []string
	for _, arg := range t.Args {
		args = append(args, show(arg))
	}
	return t.Head.Name + "(" + strings.Join(args, ",") + ")"
}

// A random rule calls only earlier operations, so every system terminates.
func TestTheMachineAgreesWithNaiveEvaluation(t *testing.T) {
	const constructors = 4
	arities := []int{0, 1, 2, 3, 1, 2, 3, 4}
	var symbols []*lambda.Term
	for i, name := range strings.Fields("z s p q f g h k") {
		symbols = append(symbols, lambda.NewAtom(lambda.Const, i, name))
	}
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		var random func(symbol, below, depth int, variables []int) *lambda.Term
		random = func(symbol, below, depth int, variables []int) *lambda.Term {
			args := make([]*lambda.Term, arities[symbol])
			for i := range args {
				if args[i] = symbols[0]; len(variables) > 0 && r.IntN(3) > 0 {
					args[i] = lambda.NewVar(variables[r.IntN(len(variables))])
				} else if depth > 0 {
					args[i] = random(r.IntN(below)*r.IntN(2), below, depth-1, variables)
				}
			}
			return lambda.Apply(symbols[symbol], args...)
		}
		var rules [][]*lambda.Term
		body, want := "RULES", ""
		for range 16 {
			operation := constructors + r.IntN(len(symbols)-constructors)
			rule := []*lambda.Term{random(operation, constructors, 1, []int{0, 1, 2})}
			var variables []int
			for variable := range lambda.LooseIndices(rule[0]) {
				variables = append(variables, variable)
			}
			separators := []string{" -> ", " if ", " <> ", " and-if ", " <> "}
			body += "\n" + show(rule[0])
			for _, separator := range separators[:1+2*r.IntN(3)] {
				rule = append(rule, random(r.IntN(operation), operation, 1, variables))
				body += separator + show(rule[len(rule)-1])
			}
			rules = append(rules, rule)
		}
		body += "\nEVAL"
		for range 20 {
			goal := random(constructors+r.IntN(len(symbols)-constructors), len(symbols), 2, nil)
			body, want = body+"\n"+show(goal), want+show(naive(rules, goal, nil))+"\n"
		}
		spec, err := read(body)
		if got, _ := run(t, spec, err); got != want {
			t.Fatalf("seed %d:\n%s\ngot\n%swant\n%s", seed, body, got, want)
		}
	}
}

func runWithin(d time.Duration, spec *Spec) (stopped *limit.Exceeded) {
	guard := new(limit.Guard)
	defer time.AfterFunc(d, func() { guard.Stop(os.ErrDeadlineExceeded) }).Stop()
	defer func() {
		if p := recover(); p != nil {
			stopped = p.(*limit.Exceeded)
		}
	}()
	NewMachine(spec, guard, false).Run(io.Discard)
	return nil
}

func TestTheGuardStopsALoop(t *testing.T) {
	for _, right := range []string{"f(X)", "f(s(X))", "s(f(X))"} {
		spec, err := read("RULES f(X) -> " + right + " EVAL f(z)")
		if err != nil {
			t.Fatal(err)
		}
		if stopped := runWithin(20*time.Millisecond, spec); stopped == nil || stopped.Running != "f" {
			t.Errorf("%s: got %v", right, stopped)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(header + "RULES g(X, X) -> z  g(s(X), Y) -> p(g(X, Y), Y) if X <> z and-if f(Y) = f(Y) EVAL g(s(s(z)), z) END-SPEC"))
	f.Fuzz(func(t *testing.T, data []byte) {
		spec, err := Read(source.NewFile("t.rec", source.Decode(data)), nil)
		if err == nil {
			runWithin(50*time.Millisecond, spec)
		} else if d, ok := errors.AsType[*source.Diagnostic](err); !ok || !strings.HasPrefix(d.Render(), "t.rec:") {
			t.Errorf("an error without a position: %v", err)
		}
	})
}
