package unify_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/sessiontest"
)

func TestModels(t *testing.T) {
	for _, path := range sessiontest.Files(t, "testdata/*.rkt") {
		sessiontest.CheckTests(t, path)
	}
}

// output runs a model whose own text starts on line 3, and returns what it prints.
func output(ctx context.Context, t *testing.T, text string) (string, error) {
	const prelude = `#lang racket (require redex/reduction-semantics reduct/unify)
(define-language L (e ::= x (f e) (e e) (λ (x any) e) (if e e e) (μ (x ...) (any ...) e)) (x ::= variable-not-otherwise-mentioned))
`
	out, _, err := sessiontest.Run(ctx, sessiontest.Write(t, prelude+text))
	return out, err
}

func TestErrors(t *testing.T) {
	const notation = "(define-lambda-notation n L #:abstraction (λ (x any) e) #:application (e e))"
	const judgment = "(define-judgment-form L #:mode (j I) [(j x)])"
	for _, c := range [][2]string{
		{"(ho-unify 1)", "a list of equations"},
		{"(ho-unify '((a b c)))", "equation 1 is not a list of two terms"},
		{"(ho-unify '((a (f . b))))", "improper list"},
		{"(ho-unify '((a (f))))", "needs an argument"},
		{"(ho-unify '((a (lambda x x))))", "expected (lambda (variable ...+) body)"},
		{"(ho-unify '((a (lambda (?X) a))))", "?X cannot be a bound variable"},
		{"(ho-unify '() #:policy 'eager)", "(or/c 'delay 'strict 'approximate)"},
		{"(ho-unify '() #:notation L)", "lambda-notation?"},
		{"(ho-unify '((a a) (?X ((λ (x) (x x x)) (λ (x) (x x x))))))", "at equation 2, beta reduction did not end"},
		{"(define-lambda-notation n L #:abstraction (λ (x) e) #:application (e e))", "(λ (x) e) is not among the list productions of L"},
		{"(define-lambda-notation n L #:abstraction (f e) #:application (e e))", "needs a variable"},
		{"(define-lambda-notation n L #:abstraction (μ (x ...) (any ...) e) #:application (e e))", "may have one ellipsis"},
		{"(define-lambda-notation n L #:abstraction (λ (x any) e) #:application (if e e e))", "needs a function and then an argument"},
		{"(define-lambda-notation n L #:abstraction (λ (x any) e))", "bad syntax"},
		{notation + "(ho-unify '((a (λ (x ?T) x))) #:notation n)", "an annotation with an unknown or a bound variable is not supported"},
		{notation + "(ho-unify '((a (λ (if t) a))) #:notation n)", "if cannot be a bound variable"},
		{"(make-type-classes '((instance i (C a))))", "does not end in a declared class"},
		{"(make-type-classes '((class C) (instance i (C ?X))))", "cannot have the unknown ?X"},
		{"(make-type-classes '((class C) (instance i (C a) #:priority -1)))", "natural?"},
		{"(make-type-classes '((class 1)))", "1 cannot be declared"},
		{"(make-type-classes '(instance))", "expected (class name ...)"},
		{"(solve-instance (make-type-classes '((class C))) '(D a))", "does not end in a declared class"},
		{judgment + "(search-judgment (j ?X ?Y))", "j has 1 positions"},
		{judgment + "(search-judgment (k ?X))", "expected the name of a judgment"},
		{judgment + "(search-judgment (j ?X) #:depth 1 #:depth 2)", "each at most once"},
		{judgment + "(search-judgment (j ?X) #:depth 'far)", "natural?"},
		{judgment + "(search-judgment (j ?X) #:strategy 'best)", "(or/c 'depth-first 'iterative-deepening)"},
		{"(search-judgment (j ?X))" + judgment, "before its definition"},
		{"(solve-instance '() '(D a))", "type-classes?"},
	} {
		_, err := output(t.Context(), t, c[0])
		if line, _, message := sessiontest.Fault(err); line != 3 || !strings.Contains(message, c[1]) {
			t.Errorf("%s: got %v, want %s", c[0], err, c[1])
		}
	}
}

func TestATimeLimitStopsASearch(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	_, err := output(ctx, t, "(solve-instance (make-type-classes '((class C) (instance i (-> C C)) (instance j (-> C C)))) 'C)")
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
