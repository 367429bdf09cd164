package pictures_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/export/typeset"
	"github.com/reduct-lang/reduct/internal/library/pictures"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
)

const prelude = `#lang racket
(require redex pict slideshow/pict file/convertible)
(define-language L
  (e ::= v x (e e) (+ e e) (boom) (count natural)) (v ::= number (λ x e)) (x ::= variable-not-otherwise-mentioned)
  (E ::= hole (+ E e) (+ e E))
  #:binding-forms (λ x e #:refers-to x))
(define r (reduction-relation L
  (--> (in-hole E (+ number_1 number_2)) (in-hole E ,(+ (term number_1) (term number_2))) add)
  (--> (in-hole E ((λ x e) v)) (in-hole E (substitute e x v)) β)
  (--> (in-hole E (count natural)) (in-hole E (count ,(add1 (term natural)))) up)
  (--> (in-hole E (boom)) ,(error "boom"))))
(define-judgment-form L #:mode (half I O) [(half 0 0) "zero"] [(half (+ e_1 e_2) e_3) (half e_1 e_3) "left"])
(define-metafunction L [(twice e) (+ e e)])
`

type program struct {
	*session.Session
	module         *expand.Module
	dir            string
	stdout, stderr bytes.Buffer
}

func load(t *testing.T, text string, withFolder bool) *program {
	t.Helper()
	p := &program{dir: t.TempDir()}
	path := filepath.Join(p.dir, "m.rkt")
	sessiontest.Must(t, os.WriteFile(path, []byte(strings.ReplaceAll(text, "DIR", p.dir)), 0o644))
	options := session.Options{Stdout: &p.stdout, Stderr: &p.stderr}
	if withFolder {
		options.Pictures = &pictures.Folder{Dir: p.dir}
	}
	p.Session, p.module = sessiontest.Load(t, options, path)
	return p
}

func TestGraphs(t *testing.T) {
	const machine = "(define-extended-language S L (p ::= (natural (run e ...)))) (define m (reduction-relation S (--> 0 1)))"
	for _, c := range []struct {
		setup, relation, term string
		trace                 pictures.Trace
		want                  string // the summary, then each edge's rule and redex
	}{
		{"", "r", "(+ (+ 1 2) (+ 1 2))", pictures.Trace{}, "5 terms, 5 steps, 1 value; add[2] add[1] add[1] add[2] add[]"},
		{"", "r", "(+ y ((λ x x) 1))", pictures.Trace{}, "2 terms, 1 step, 1 stuck; β[2]"},
		{"", "r", "(+ y 1)", pictures.Trace{Values: []string{"e"}}, "1 term, 0 steps, 1 value;"},
		{"", "r", "((λ x (x x)) (λ y (y y)))", pictures.Trace{}, "1 term, 1 step; β[]"},
		{"", "r", "(+ 1 ((λ x (boom)) 1))", pictures.Trace{}, "2 terms, 1 step, 1 error; β[2]"},
		{"", "r", "(count 0)", pictures.Trace{Limit: 2}, "2 terms, 1 step, 1 cut off; up[]"},
		{"(reduction-steps-cutoff 3)", "r", "(count 0)", pictures.Trace{}, "3 terms, 2 steps, 1 cut off"},
		{"(reduction-steps-cutoff 20)", "r", "(count 0)", pictures.Trace{}, "20 terms, 19 steps, 1 cut off"},
		{"", "r", "(count 0)", pictures.Trace{}, "5000 terms, 4999 steps, 1 cut off"},
		{"", "(reduction-relation L (--> any (any any)))", "1", pictures.Trace{}, "15 terms, 14 steps, 1 cut off"},
		{machine, "m", "(0 (run 1 2))", pictures.Trace{}, "1 term, 0 steps, 1 normal form"},
		{machine, "m", "(0 (run 1 (+ y 2)))", pictures.Trace{}, "1 term, 0 steps, 1 stuck"},
		{"", "half", "(+ 0 1)", pictures.Trace{}, "2 terms, 2 steps; left[] zero[]"},
	} {
		p := load(t, prelude+c.setup, false)
		g, _, err := p.Trace(t.Context(), p.module, c.trace, c.relation, c.term)
		sessiontest.Must(t, err)
		got := g.Summary() + ";"
		for _, e := range g.Edges[:min(len(g.Edges), 10)] {
			got += fmt.Sprint(" ", e.Rule, e.Redex)
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%s %s: got %s, want %s", c.setup, c.term, got, c.want)
		}
	}
}

// textOf returns a page as it is, and the text in an SVG file.
func textOf(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	sessiontest.Must(t, err)
	if filepath.Ext(path) != ".svg" {
		return string(data)
	}
	sessiontest.Must(t, xml.Unmarshal(data, new(struct{})))
	var text strings.Builder
	decoder := xml.NewDecoder(bytes.NewReader(data))
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

func TestCalls(t *testing.T) {
	for _, c := range []struct{ call, stdout, file, want string }{
		{`(traces r '(+ 1 2) #:pred number?)`, "", "m-14-traces.html", `"kind":"reducible","start":true,"failed":true`},
		{`(traces r 1 #:pred (λ (t node) "light green"))`, "", "m-14-traces.html", `stroke:lightgreen`},
		{`(traces r 1 #:pp (λ (t) (format "n=~a" t)))`, "", "m-14-traces.html", `"label":"n=1"`},
		{`(traces r 1 #:pp (λ (t port width text) (write (list t) port)))`, "", "m-14-traces.html", `"label":"(1)"`},
		{`(traces r 1 #:pp car)`, "", "m-14-traces.html", `"label":"1"`},
		{`(initial-char-width 16) (traces r '(λ x ((f 1 2 3 4 5 6 7 8) (g x))))`, "", "m-14-traces.html", `"(λ x\n  ((f 1 2 3 4 5\n     6 7 8)\n   (g x)))"`},
		{`(traces r '(1 2 3) #:multiple? #t)`, "", "m-14-traces.html", "3 terms, 0 steps, 3 values"},
		{`(traces r '(count 0) #:filter (λ (t rule) (< (cadr t) 4)) #:colors '(("up" "red")))`, "", "m-14-traces.html", `"to":3,"rule":"up","color":"red","redex":[]}]`},
		{`(traces r 1 #:reduce (λ (r t) '(("own" 2))))`, "", "m-14-traces.html", `"rule":"own"`},
		{`(traces r '(+ 1 2) #:layout (λ (nodes) (print (term-node-labels (car (term-node-children (car nodes)))))))`, `'("add")`, "m-14-traces.html", "1 step"},
		{`(for ([n 2]) (traces r n))`, "", "m-14-traces-2.html", `"term":"1"`},
		{`(traces/ps r '(+ 1 2) "DIR/g.ps")`, "", "g.svg", "add (+ 1 2) 3value"},
		{`(stepper/seed r '((+ 1 2) 3))`, "", "m-14-stepper-seed.html", `"walk":[0,1]`},
		{`(show-derivations (build-derivations (half (+ 0 1) e)))`, "", "m-14-show-derivations.html", `"rule":"left","premises":[1]`},
		{`(derivation/ps (car (build-derivations (half (+ 0 1) e))) "DIR/d.ps")`, "", "d.svg", "(half 0 0) zero (half (+ 0 1) 0) left"},
		{`(derivation->pict L (car (build-derivations (half 0 e))))`, "#<pict>\n", "m-14-derivation-pict.svg", "half(0, 0) zero"},
		{`(render-language L "DIR/l.pdf" #:nts '(v))`, "", "l.svg", "v ::= number | (λ x e)"},
		{`(parameterize ([render-reduction-relation-rules '(β)] [rule-pict-style 'horizontal]) (render-reduction-relation r))`,
			"#<pict>\n", "m-14-render-reduction-relation.svg", "E[((λ x e) v)] ⟶ E[e[x := v]] [β]"},
		{`(with-unquote-rewriter (λ (code) (just-before "sum" code)) (render-reduction-relation r "DIR/r.svg"))`, "", "r.svg", "E[sum] [add]"},
		{`(set-arrow-pict! '--> (λ () (text "↦"))) (render-reduction-relation r "DIR/r.svg")`, "", "r.svg", "↦ E[number1 + number2]"},
		{`(render-term/pretty-write L (for/fold ([t 1]) ([_ 20000]) (list t)) "DIR/t.svg")`, "", "t.svg", "(((..."},
		{`(render-metafunctions twice #:file "DIR/f.svg")`, "", "f.svg", "twice⟦e⟧ = (+ e e)"},
		{`(show-pict (vc-append 4 (text "<&>") (frame (judgment-form->pict half))))`, "", "m-14-show-pict.svg", "<&> half(0, 0) zero"},
		{`(with-compound-rewriter '+ (λ (lws) (list (to-lw (+ 1 1)) (to-lw (+ 1 1)))) (render-term L (+ 1 2) "DIR/t.svg"))`, "", "t.svg", "(+ 1 1)"},
		{`(with-compound-rewriter '+ rest (render-lw L (to-lw [f (+ e_1 ,(g 1))])))`, "#<pict>\n", "m-14-render-lw.svg", "[f + e1 g(1))]"},
	} {
		p := load(t, prelude+c.call, true)
		sessiontest.Must(t, p.Run(t.Context(), p.module))
		if got := textOf(t, filepath.Join(p.dir, c.file)); !strings.Contains(got, c.want) {
			t.Errorf("%s: no %q in %.400q\n%s", c.call, c.want, got, &p.stderr)
		}
		if p.stdout.String() != c.stdout || !strings.Contains(p.stderr.String(), c.file) {
			t.Errorf("%s printed %q and %q", c.call, &p.stdout, &p.stderr)
		}
	}
}

func TestWithoutAFolderNothingIsWritten(t *testing.T) {
	p := load(t, prelude+`(traces r '(count 0)) (stepper r 1) (render-language L "DIR/l.ps") (default-font-size 9)
		(pict? (hbl-append (term->pict L e) ((current-text) "x" (literal-style) (default-font-size)) ((white-square-bracket) #t)))
		(regexp-match? "^<svg" (convert (scale (blank 2) 3) 'svg-bytes)) (pict-width (inset (blank 2) 1 5))`, false)
	sessiontest.Must(t, p.Run(t.Context(), p.module))
	files, _ := os.ReadDir(p.dir)
	if p.stdout.String() != "#t\n#t\n4\n" || strings.Count(p.stderr.String(), "\n") != 1 || len(files) != 1 {
		t.Errorf("printed %q and %q, and left %v", &p.stdout, &p.stderr, files)
	}
}

// Each NAME.out is what Racket 8.7 printed, with a display.
func TestPapers(t *testing.T) {
	for _, answer := range sessiontest.Files(t, "testdata/papers/*.out") {
		sessiontest.CheckOutput(t, strings.TrimSuffix(answer, ".out")+".rkt")
	}
}

func TestEveryExportIsDefined(t *testing.T) {
	listing, err := os.ReadFile("../../racket/exports/exports.txt")
	sessiontest.Must(t, err)
	p := load(t, prelude, false)
	for line := range strings.Lines(string(listing)) {
		if names := strings.Fields(line); slices.Contains([]string{"redex/gui", "redex/pict"}, names[0]) {
			for _, name := range names[1:] {
				err := p.Do(t.Context(), func() { p.Eval(p.Inside(p.module), "name", strings.TrimPrefix(name, "'")) })
				if err != nil && !strings.Contains(err.Error(), "bad syntax") && name != "to-lw" { // macros are no expressions
					t.Error(err)
				}
			}
		}
	}
}

func plain(f *typeset.Figure) string {
	lines := []string{f.Kind + " " + f.Name, f.Signature.String()}
	for _, rule := range f.Inferences {
		lines = append(lines, fmt.Sprint(rule.Above, " / ", rule.Below, " ", rule.Label))
	}
	for _, row := range f.Rows {
		lines = append(lines, fmt.Sprint(row.Left, " ", row.Sign, " ", row.Right, " ", row.Label))
	}
	text := ""
	for _, line := range lines {
		if words := strings.Fields(line); len(words) > 0 {
			text += strings.Join(words, " ") + "\n"
		}
	}
	return text + "\n"
}

func TestNotation(t *testing.T) {
	p := load(t, textOf(t, "testdata/notation.rkt"), false)
	figures, err := p.Typeset(t.Context(), p.module, typeset.DefaultWidth, "with-integers")
	sessiontest.Must(t, err)
	got := ""
	for _, f := range figures {
		got += plain(f)
	}
	if want := textOf(t, "testdata/notation.out"); got != want {
		t.Errorf("got\n%s", got)
	}
	if !strings.Contains(p.stderr.String(), "the compound rewriter for pair is passed over") {
		t.Errorf("the notes are %q", &p.stderr)
	}
}
