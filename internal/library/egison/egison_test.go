package egison_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
)

const examples = "../../../examples/egison"

func TestModels(t *testing.T) {
	sessiontest.CheckTests(t, "testdata/standard.rkt")
	sessiontest.CheckTests(t, "testdata/redex.rkt")
}

func TestOutput(t *testing.T) {
	sessiontest.CheckOutput(t, "testdata/collections.rkt")
	sessiontest.CheckOutput(t, "testdata/unordered-rules.rkt")
}

// The random tests are worth something only if they notice a fault in the model.
func TestRandomTestsFindFaults(t *testing.T) {
	for _, fault := range []struct{ name, test, old, new string }{
		{"depth-first search", "agreement", "(search ((S ...) ... (S_next ...) (S_sibling ...))", "(search ((S_next ...) (S_sibling ...) (S ...) ...)"},
		{"siblings before successors", "agreement", "(S_next ...) (S_sibling ...))", "(S_sibling ...) (S_next ...))"},
		{"the environment hides bindings", "agreement", "(eval (extend ρ Δ) e_body v)", "(eval (extend Δ ρ) e_body v)"},
		{"a value after a hole", "soundness", "(where ((x τ_value) ... ($ μ_hole) ...) (leaves pp μ))",
			"(where (($ μ_hole) ... (x τ_value) ...) (leaves pp μ))"},
		{"value patterns unchecked", "soundness", "(where τ (target μ)) (checks Γ e τ)", ""},
	} {
		t.Run(fault.name, func(t *testing.T) {
			dir := t.TempDir()
			if err := os.CopyFS(dir, os.DirFS(examples)); err != nil {
				t.Fatal(err)
			}
			path := filepath.Join(dir, "egison.rkt")
			text, err := os.ReadFile(path)
			if err != nil || strings.Count(string(text), fault.old) != 1 {
				t.Fatalf("the model should have %s once (%v)", fault.old, err)
			}
			if err := os.WriteFile(path, []byte(strings.Replace(string(text), fault.old, fault.new, 1)), 0o666); err != nil {
				t.Fatal(err)
			}
			var log strings.Builder
			s, module := sessiontest.Load(t, session.Options{Stderr: &log}, filepath.Join(dir, fault.test+".rkt"))
			sessiontest.Must(t, s.Test(t.Context(), module))
			if !strings.Contains(log.String(), "counterexample") {
				t.Errorf("no counterexample\n%s", &log)
			}
		})
	}
}

// run runs a model whose own text starts on line 3, and returns its standard error.
func run(ctx context.Context, t *testing.T, text string) (string, error) {
	const prelude = "#lang racket (require redex/reduction-semantics reduct/egison)\n(define-language L (n ::= natural))\n"
	_, log, err := sessiontest.Run(ctx, sessiontest.Write(t, prelude+text))
	return log, err
}

// In each program a line break comes just before the place that the error should point to.
func TestErrors(t *testing.T) {
	for program, want := range map[string]string{
		"(match-all 1 (matcher [(a) () [_ '()]]) [\n(b) 0])":                                     "no clause of the matcher fits",
		"(match-all 1 (matcher \n[(a) () [2 '()]]) [(a) 0])":                                     "no data pattern of the clause fits",
		"(match-all 1 Something [\n(cons _ _) 0])":                                               "no pattern cons with 2 arguments",
		"(match-all '(1) (List Eq) [\n(cons _) 0])":                                              "no pattern cons with 1 argument,",
		"(match-all 1 (matcher \n[(a $ $) (Eq Eq) [_ '((1 2 3))]]) [(a _ _) 0])":                 "must be a list of 2 elements",
		"(match-all 1 (matcher \n[(a) () [_ '(1)]]) [(a) 0])":                                    "must be a list of 0 elements",
		"(match-all '(1 2 3) Something [\n(list _ _) 0])":                                        "needs a list of 2 elements",
		"(match-all '(1 2) (list Eq) [\n(list _ _) 0])":                                          "has 2 parts, but its matcher has 1",
		"(match-all '(1) (list Eq) [\n(cons _ _) 0])":                                            "needs a tuple pattern",
		"(match-all '(1 . 2) (List Eq) [\n(cons _ _) 0])":                                        "needs a list or a stream",
		"(match-all 1 (matcher \n[$ (Eq) [t t]]) [_ 0])":                                         "must give a list or stream",
		"(match-all 1 (matcher \n[$ (5) [t (list t)]]) [_ 0])":                                   "expected a next matcher",
		"(match-all 1 (matcher [(a $ ,$y) (Eq) [t (list t)]]) [(a $x ,\nx) 0])":                  "has not bound this variable",
		"(match-all 1 Eq [(or $x _) \nx])":                                                       "has not bound this variable",
		"(match-all '(1) (List Eq) [(loop $i [1 1] (cons $x_i ...) _) \nx_2])":                   "nothing under the index 2",
		"(match-all '(1) (List Eq) [(loop $i [1 \n1.5] (cons _ ...) _) 0])":                      "small exact integers",
		"\n(match-first 1 Eq [2 0])":                                                             "no clause matches",
		"\n(match-all 1 2 [_ 0])":                                                                "expected: matcher?",
		"\n(Multiset List)":                                                                      "expected: matcher?",
		"(match-all 1 Eq [(not $x) \nx])":                                                        "unbound",
		"(match-all 1 Eq [\nx 0])":                                                               "write $x to bind it",
		"(match-all 1 Eq [\n() 0])":                                                              "write (nil)",
		"(match-all 1 Eq [(cons _ \n...) 0])":                                                    "repeated pattern of a loop",
		"(match-all 1 Eq [\n(not _ _) 0])":                                                       "expected: (not pattern)",
		"(match-all 1 Eq [\n(loop i [1] _ _) 0])":                                                "expected: (loop $counter",
		"(match-all 1 Eq [(loop $i [1] $x_i \n$x) 0])":                                           "needs an index",
		"(matcher \n[(a $ $) (Eq) [_ '()]])":                                                     "one next matcher for each $",
		"(matcher [(a \n_) () [_ '()]])":                                                         "expected $, ,$name",
		"(matcher [(\nor $) (Eq) [_ '()]])":                                                      "cannot be a constructor",
		"(matcher \n[$ Eq [t (list t)]])":                                                        "bad clause",
		"\n(unordered 1)":                                                                        "only in a Redex pattern",
		"(redex-match L (unordered n ... any \n...) '())":                                        "only one ellipsis",
		"(redex-match L (\nn (matching Eq ,(term n))) 1)":                                        "move the match to a where clause",
		"(redex-match L \n(matching Eq) 1)":                                                      "malformed matching pattern",
		"(redex-match L (matching Eq \n$size) 1)":                                                "must come a pattern variable",
		"(redex-match L (matching (List Eq) (cons $n \n$n)) 1)":                                  "bound twice",
		"(define s \n(match-all/stream 1 Eq [(? (λ (_) (stream-first s))) 0])) (stream-first s)": "needed to compute itself",
	} {
		_, err := run(t.Context(), t, program)
		if line, column, message := sessiontest.Fault(err); line != 4 || column != 0 || !strings.Contains(message, want) {
			t.Errorf("%s\ngot %v\nwant %s", program, err, want)
		}
	}
}

func TestEndlessSearchesStopAtTheLimit(t *testing.T) {
	for _, program := range []string{
		"(match-all/dfs (in-naturals 1) (Set Eq) [(cons $x (cons ,(- x 1) _)) x])",
		"(match-first 1 Eq [(loop $i [1] ... (or)) 0])",
		"(match-all (in-naturals) (Multiset Eq) [(join '(-1) _) 0])",
		"(match-all (in-naturals) (Set Eq) ['(1) 0])",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		if _, err := run(ctx, t, program); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", program, err)
		}
		cancel()
	}
}

func TestExplanations(t *testing.T) {
	const record = "(unordered (size n) (owner variable) boolean ...)"
	for _, c := range []struct{ pattern, term, want string }{
		{record, "(#t (owner a))", "has no element left that matches (size n)"},
		{record, "((owner 2) (size 1))", "in (owner 2), 2 does not match variable"},
		{record, "((owner a) 7 (size 1))", "7 does not match boolean"},
		{"(unordered any n)", "(1 a b)", "b is left over"},
	} {
		log, err := run(t.Context(), t, "(test-match L "+c.pattern+" '"+c.term+")")
		if !strings.Contains(log, c.want) {
			t.Errorf("%s: want %s, got %v\n%s", c.term, c.want, err, log)
		}
	}
}
