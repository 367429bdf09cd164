package redex_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/sessiontest"
	"github.com/reduct-lang/reduct/internal/term"
)

const counting = `
(define-language L (n ::= natural))
(define-metafunction L [(pred n) ,(sub1 (term n))])
(define-metafunction L [(twice n) (pred (pred n))])
(define-judgment-form L #:mode (less I O) [(less n (pred n))])
(define down (reduction-relation L (--> n ,(term (pred n)) (side-condition (not (redex-match? L 0 (term n)))))))
(define both (union-reduction-relations down down))
(test-equal (term (twice 5)) 3)
(test-judgment-holds (less 2 1))
(test-match L n 4)
(test-equal (length (redex-match L (n_1 n_2) '(1 2))) 1)
(test--> down 2 1)
(test-->> down 2 0)
`

func TestDefinitionsWithoutTests(t *testing.T) {
	p, err := loadText(t, counting)
	sessiontest.Must(t, err)
	sessiontest.Must(t, p.Do(t.Context(), func() { p.Expander.Define(p.module) }))
	var names []string
	for _, d := range p.redex().Definitions() {
		name, at := d.Describe()
		line, _ := at.Position()
		names = append(names, fmt.Sprint(name, ":", line))
	}
	if got, want := strings.Join(names, " "), "L:3 pred:4 twice:5 less:6 down:7 both:8"; got != want {
		t.Errorf("defined %s, want %s", got, want)
	}
	if ran := p.Tests().Passed; ran != 0 {
		t.Errorf("%d tests ran", ran)
	}
}

func TestRecordsOutermostQuestions(t *testing.T) {
	p, err := loadText(t, counting)
	sessiontest.Must(t, err)
	var got []string
	p.redex().Record = func(r model.Record) {
		name, _ := r.Definition.Describe()
		line, _ := r.At.Position()
		kind := [...]string{"tested", "matched", "called", "judged", "reduced", "normalized"}[r.Kind]
		got = append(got, fmt.Sprintf("%d: %s %s %s %s", line, kind, name, term.Write(r.Input), term.Write(r.Output)))
	}
	sessiontest.Must(t, p.Run(t.Context(), p.module))
	want := []string{
		"9: called twice (5) 3", "10: judged less (2) ((1))", "11: tested L 4 #t", "12: matched L (1 2) ((1 2))",
		"13: reduced down 2 (1)", "14: normalized down 2 (0)",
	}
	if !slices.Equal(got, want) {
		t.Errorf("recorded %q\nwant %q", got, want)
	}
}

func TestPurity(t *testing.T) {
	const around = `
(define-language L (n ::= natural))
(define counter 0)
(define table (make-hash))
(define limit 10)
(define (count!) (set! counter (add1 counter)) counter)
(define (sum ns) (match ns ['() 0] [(cons n rest) (+ n (sum rest))]))
(define (cached n) (hash-ref table n #f))
(define natural? (redex-match? L n))
(define-metafunction L [(quiet n) n])
(define-metafunction L [(loud n) ,(print (term n))])
(define calm (reduction-relation L (--> n (quiet n))))
(define noisy (reduction-relation L (--> n (loud n))))
(define-metafunction L [(subject n) ,%s])`
	for escape, want := range map[string]bool{
		"(+ (term n) limit)":                        true,
		"(sum (map add1 (list (term n))))":          true,
		"(for/list ([i (in-range (term n))]) i)":    true,
		"(for/and ([i (term (n n))]) (natural? i))": true,
		"(term (subject (quiet n)))":                true,
		"(case (term n) [(0) 'none] [else 'some])":  true,
		"(apply-reduction-relation calm (term n))":  true,
		"(apply-reduction-relation noisy (term n))": false,
		"(term (loud n))":                           false,
		"(count!)":                                  false,
		"counter":                                   false,
		"(cached (term n))":                         false,
		"(for/list ([(k v) table]) k)":              false,
		"(map displayln '(1))":                      false,
		"(gensym)":                                  false,
	} {
		p, err := loadText(t, fmt.Sprintf(around, escape))
		sessiontest.Must(t, err)
		sessiontest.Must(t, p.Run(t.Context(), p.module))
		definitions := p.redex().Definitions()
		if got := p.redex().Enter(p.Machine).Pure(definitions[len(definitions)-1]); got != want {
			t.Errorf("%s: pure is %v, want %v", escape, got, want)
		}
	}
}

func TestAnInstanceForMacrosDefinesNothing(t *testing.T) {
	p, err := load(t, "testdata/forms/two-phases.rkt")
	sessiontest.Must(t, err)
	sessiontest.Must(t, p.Run(t.Context(), p.module))
	if definitions := p.redex().Definitions(); len(definitions) != 2 {
		t.Errorf("got %d definitions, want one language and one relation", len(definitions))
	}
}
