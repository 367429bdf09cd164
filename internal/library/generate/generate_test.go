package generate_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
)

// output.out is what Racket 8.7 prints, without the folder.
func TestOutputIsRedexs(t *testing.T) {
	want, err := os.ReadFile("testdata/output.out")
	if err != nil {
		t.Fatal(err)
	}
	folder, _ := filepath.Abs("testdata")
	var stdout strings.Builder
	s, module := sessiontest.Load(t, session.Options{Stdout: &stdout}, "testdata/output.rkt")
	sessiontest.Must(t, s.Test(t.Context(), module))
	if got := strings.ReplaceAll(stdout.String(), folder+string(filepath.Separator), ""); got != string(want) {
		t.Errorf("got:\n%s", got)
	}
	if tests := s.Tests(); tests != (vm.TestLog{}) {
		t.Errorf("checks counted as tests: %+v", tests)
	}
}

func TestModels(t *testing.T) {
	for _, name := range []string{"terms", "satisfying", "checks"} {
		t.Run(name, func(t *testing.T) { sessiontest.CheckTests(t, "testdata/"+name+".rkt") })
	}
}

func TestErrors(t *testing.T) {
	for form, want := range map[string]string{
		"(generate-term L)":                                "expected a language and a pattern",
		"(generate-term L e #:retries 1)":                  "expected a size expression",
		"(generate-term L e -1)":                           "exact-nonnegative-integer?",
		"(generate-term L e 1 #:retry 1)":                  "#:retry is not allowed here",
		"(generate-term L loop 5)":                         "unable to generate pattern loop in 100 attempts",
		"(generate-term L loop #:i-th 0)":                  "unable to find a term at index 0",
		"(generate-term L odd #:i-th 0)":                   "cannot enumerate the pattern odd",
		"(generate-term L #:satisfying (j e e) 1)":         "j has 1 positions, and is given 2",
		"(generate-term L #:satisfying e 1)":               "expected (judgment pattern ...)",
		"(generate-term #:source 5 1)":                     "reduction-relation?",
		"(redex-check L e #:attempts 5)":                   "expected a property",
		"(redex-check L e #t #:attempts)":                  "expected something after #:attempts",
		"(redex-check L e #t #:attempts 1 #:attempts 1)":   "given twice",
		"(redex-check L e #t #:prepare 1)":                 "procedure-arity-includes/c",
		"(redex-check L e #:in-order #t #:source f)":       "#:source is not allowed here",
		"(redex-check L #:satisfying (j e) #t #:source f)": "#:source is not allowed here",
		"(redex-check L e #:enum 0 #t)":                    "exact-positive-integer?",
		"(redex-check L e #:uniform-at-random 2 #t)":       "a probability",
		"(redex-check L loop #t)":                          "unable to generate pattern loop",
		"(redex-check K any #t #:source f)":                "the language of the source is L, and not K",
		"(redex-generator L (j e))":                        "expected a size expression",
	} {
		text := `#lang racket/base
(require redex/reduction-semantics) (define-language K)
(define-language L (e ::= 0 (e e)) (loop ::= (loop)) (odd ::= (side-condition natural_1 (odd? (term natural_1)))))
(define-judgment-form L #:mode (j I) [(j 0)]) (define-metafunction L [(f e) e])
` + form
		_, _, err := sessiontest.Run(t.Context(), sessiontest.Write(t, text))
		if line, _, message := sessiontest.Fault(err); line != 5 || !strings.Contains(message, want) {
			t.Errorf("%s: got %v, want %q", form, err, want)
		}
	}
}

func TestOrderIsRedexs(t *testing.T) { sessiontest.CheckOutput(t, "testdata/order.rkt") }

func TestOnlyAnErrorThatRedexWouldMeetEndsTheProgram(t *testing.T) {
	for depth, ends := range map[string]bool{"(a (a any))": true, "(a (a (a (a (a (a (a (a any))))))))": false} {
		stdout, stderr, err := sessiontest.Run(t.Context(), sessiontest.Write(t, `#lang racket
(require redex/reduction-semantics) (random-seed 1)
(define-language L (e ::= 0 (a e) (b e) (c e)))
(define-metafunction L [(walk `+depth+`) ,(error 'walk "too deep")] [(walk (a e)) (walk e)] [(walk e) #t])
(redex-check L e (term (walk e)) #:attempts 3000)
(display "went on")`))
		if (err != nil) != ends || (stdout == "went on") == ends || !strings.Contains(stderr, "raises an exception") {
			t.Errorf("%s: got %q, %q and %v", depth, stdout, stderr, err)
		}
	}
}
