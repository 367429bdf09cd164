package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
)

func (b *bench) workloads() {
	header("Workload", "Redex, ms", "reduct, ms", "Times faster", "Redex, MB", "reduct, MB")
	names, logs := []string{"fib", "deep", "typing", "soundness", "machine", "interleave"}, 0.0
	for _, name := range names {
		model := b.path("workloads", name+".rkt")
		racket, reduct := b.compare(model, ownClock)
		logs += math.Log(racket / reduct)
		fmt.Printf("| %s | %.0f | %.1f | %.0f | %.0f | %.0f |\n", name, racket, reduct, racket/reduct,
			peakMegabytes("racket", model), peakMegabytes(b.reduct, "run", model))
	}
	fmt.Printf("| geometric mean | | | %.0f | | |\n", math.Exp(logs/float64(len(names))))
}

// Modules run in the order in which they are required, once all are compiled and loaded. So a
// driver can time a suite that runs as a module's body.
const (
	stopwatch = `#lang racket/base
(require racket redex rackunit)
(provide start)
(define start (current-inexact-milliseconds))`
	driver = `#lang racket/base
(require "stopwatch.rkt" %s)
%s
(eprintf "~a\n" (- (current-inexact-milliseconds) start))`
)

// suites times test suites that are installed with Redex.
func (b *bench) suites() {
	examples := execute("racket", "-e", `(display (collection-path "redex" "examples"))`).stdout
	file := func(name string) string { return "(file " + strconv.Quote(filepath.Join(examples, name)) + ")" }
	b.write("stopwatch.rkt", stopwatch)
	header("Suite", "Redex, ms", "reduct, ms", "Times faster")
	for i, suite := range []struct{ name, requires, call string }{
		{"R6RS", file("r6rs/r6rs-tests.rkt"), "(main)"},
		{"delimited control", file("delim-cont/test.rkt"), ""},
		{"continuation marks", file("cont-mark-transform/SL-semantics-test.rkt") +
			file("cont-mark-transform/TL-semantics-test.rkt") + file("cont-mark-transform/CMT-test.rkt"), ""},
	} {
		model := b.write(fmt.Sprintf("suite%d.rkt", i), fmt.Sprintf(driver, suite.requires, suite.call))
		racket, reduct := b.compare(model, ownClock, "xvfb-run", "-a") // some require redex/gui
		fmt.Printf("| %s | %.0f | %.1f | %.0f |\n", suite.name, racket, reduct, racket/reduct)
	}
}

func (b *bench) startup() {
	header("Whole process", "raco test, ms", "reduct test, ms", "Times faster")
	for _, name := range []string{"arithmetic.rkt", "system-f.rkt"} {
		model := b.path("examples", name) // raco test leaves it uncompiled
		racket := measure(racketRuns, wallClock, "raco", "test", model).milliseconds
		reduct := measure(reductRuns, wallClock, b.reduct, "test", model).milliseconds
		fmt.Printf("| examples/%s | %.0f | %.1f | %.0f |\n", name, racket, reduct, racket/reduct)
	}
	large := measure(reductRuns, wallClock, b.reduct, "test", b.write("large.rkt", largeModel(10_000)))
	fmt.Printf("| 10,000 generated lines | | %.0f | |\n", large.milliseconds)
}

// largeModel repeats a section with one definition of each kind.
func largeModel(lines int) string {
	const section = `(define-extended-language L# L
  (e ::= .... (op# e e))
  (E ::= .... (op# E e) (op# v E)))

;; The size of a term.
(define-metafunction L#
  size# : e -> natural
  [(size# x) 1]
  [(size# (λ (x ...) e)) ,(+ 1 (term (size# e)))]
  [(size# (op# e_1 e_2)) ,(+ (term (size# e_1)) (term (size# e_2)))]
  [(size# e) 0])

(define-judgment-form L#
  #:mode (evaluates# I O)
  [--------------- "value"
   (evaluates# v v)]
  [(evaluates# e_1 natural_1) (evaluates# e_2 natural_2)
   --------------- "operator"
   (evaluates# (op# e_1 e_2) ,(combine# (term natural_1) (term natural_2)))])

(define (combine# a b)
  (cond [(< a b) (+ a b)] [else (for/sum ([i (in-range b)]) a)]))

(define step#
  (reduction-relation L#
    (--> (in-hole E (op# v_1 v_2)) (in-hole E v) (judgment-holds (evaluates# (op# v_1 v_2) v)) "op")
    (--> (in-hole E ((λ (x ..._n) e) v ..._n)) (in-hole E (substitute e (x v) ...)) "beta")))

`
	model := `#lang racket
(require redex/reduction-semantics)
(define-language L
  (e ::= x v (e e ...))
  (v ::= natural (λ (x ...) e))
  (E ::= hole (v ... E e ...))
  (x ::= variable-not-otherwise-mentioned))
`
	numbered := strings.ReplaceAll(section, "#:", "\x00")
	for i := range lines / strings.Count(section, "\n") {
		model += strings.NewReplacer("#", strconv.Itoa(i), "\x00", "#:").Replace(numbered)
	}
	return model + "(test--> step0 '(op0 1 2) 3)\n"
}

func (b *bench) host() {
	header("Host code", "Racket, ms", "reduct, ms", "Times slower")
	for _, name := range []string{"lists", "hashes", "match"} {
		racket, reduct := b.compare(b.path("host", name+".rkt"), ownClock)
		fmt.Printf("| %s | %.0f | %.0f | %.1f |\n", name, racket, reduct, reduct/racket)
	}
}

// growth runs reduct alone, at one size and at ten times that.
func (b *bench) growth() {
	header("Model", "Size", "ms", "MB", "ms at ten times", "MB at ten times")
	for _, m := range []struct {
		path string
		size int
	}{
		{"workloads/deep.rkt", 100}, {"growth/refocus.rkt", 10_000}, {"growth/binders.rkt", 2000},
		{"growth/ellipses.rkt", 100_000}, {"growth/long-run.rkt", 200_000},
	} {
		fmt.Printf("| %s | %d |", m.path, m.size)
		for _, size := range []int{m.size, 10 * m.size} {
			command := []string{b.reduct, "run", b.path(m.path), strconv.Itoa(size)}
			fmt.Printf(" %.1f | %.0f |", measure(3, ownClock, command...).milliseconds, peakMegabytes(command...))
		}
		fmt.Println()
	}
}
