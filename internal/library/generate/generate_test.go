package generate_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
)

func run(t *testing.T, path string) (stdout, stderr string, tests vm.TestLog, err error) {
	var out, complaints strings.Builder
	s := session.New(session.Options{Stdout: &out, Stderr: &complaints})
	module, err := s.Load(t.Context(), path)
	if err == nil {
		err = s.Test(t.Context(), module)
	}
	return out.String(), complaints.String(), s.Tests(), err
}

// output.out is what Racket 8.7 prints, without the folder.
func TestOutputIsRedexs(t *testing.T) {
	want, err := os.ReadFile("testdata/output.out")
	if err != nil {
		t.Fatal(err)
	}
	folder, _ := filepath.Abs("testdata")
	got, _, tests, err := run(t, "testdata/output.rkt")
	if got = strings.ReplaceAll(got, folder+string(filepath.Separator), ""); err != nil || got != string(want) {
		t.Errorf("%v; got:\n%s", err, got)
	}
	if tests != (vm.TestLog{}) {
		t.Errorf("checks counted as tests: %+v", tests)
	}
}

func TestModels(t *testing.T) {
	for _, name := range []string{"terms", "satisfying", "checks"} {
		t.Run(name, func(t *testing.T) {
			if _, stderr, tests, err := run(t, "testdata/"+name+".rkt"); err != nil || tests.Failed > 0 || tests.Passed == 0 {
				t.Errorf("%+v, %v\n%s", tests, err, stderr)
			}
		})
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
		path := filepath.Join(t.TempDir(), "m.rkt")
		text := `#lang racket/base
(require redex/reduction-semantics) (define-language K)
(define-language L (e ::= 0 (e e)) (loop ::= (loop)) (odd ::= (side-condition natural_1 (odd? (term natural_1)))))
(define-judgment-form L #:mode (j I) [(j 0)]) (define-metafunction L [(f e) e])
` + form
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, _, _, err := run(t, path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "m.rkt:5:") {
			t.Errorf("%s: got %v, want %q", form, err, want)
		}
	}
}
