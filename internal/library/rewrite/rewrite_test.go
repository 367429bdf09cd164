package rewrite_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/sessiontest"
)

func TestFeatures(t *testing.T) { sessiontest.CheckTests(t, "testdata/features.rkt") }

// run runs a model whose own text starts on line 3.
func run(ctx context.Context, t *testing.T, text string) error {
	text = `#lang racket (require redex/reduction-semantics reduct/rewrite)
(define-language L (e ::= x (f e) (e e) (λ (x) e)) (x ::= variable-not-otherwise-mentioned) #:binding-forms (λ (x) e #:refers-to x))
` + text
	_, _, err := sessiontest.Run(ctx, sessiontest.Write(t, text))
	return err
}

func TestFaultyRules(t *testing.T) {
	for rule, want := range map[string]string{
		"(--> (λ (x) e) e)":                          "e may mention x, which is not bound here",
		"(--> (λ (x) (f x)) x)":                      "x is used outside the scope of its binder",
		"(--> ((λ (x) e) x) (λ (x) e))":              "x is used outside the scope of its binder",
		"(--> (x e) (substitute e x x))":             "substitute needs a binder of the left side",
		"(--> (x e) e (not-free x e))":               "not-free needs a binder of the left side",
		"(--> ((λ (x) e_1) e_2) f (not-free x e_2))": "needs a variable that is in the scope of x",
		"(--> (λ any e) f)":                          "must spell out its binders",
		"(--> (f e ...) f)":                          "the pattern (f e ...) is not supported",
		"(--> (in-hole hole e) f)":                   "is not supported",
		"(--> e (f e))":                              "cannot be just a variable",
		"(--> (f e) e (where x e))":                  "expected the rule's name",
		"(f e)":                                      "bad syntax",
		"#:ac +":                                     "+ is not a literal of the language L",
		"#:commutative f":                            "expected #:ac",
	} {
		err := run(t.Context(), t, "(define-rewrite-system s L\n"+rule+")")
		if line, _, message := sessiontest.Fault(err); line != 4 || !strings.Contains(message, want) {
			t.Errorf("%s: got %v, want %s", rule, err, want)
		}
	}
}

func TestALimitNamesTheSystem(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	err := run(ctx, t, "(define-rewrite-system forever L (--> (f e) (f e))) (normalize forever '(f a))")
	if !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Error(), "while running forever") {
		t.Errorf("got %v", err)
	}
}
