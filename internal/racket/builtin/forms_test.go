package builtin_test

// What the derived forms do where Racket's own answer is no guide: diagnostics, the reports of
// failed checks, and what is not supported. testdata/forms has the programs that both can run.

import (
	"context"
	"errors"
	"flag"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/builtin"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/exports"
	"github.com/reduct-lang/reduct/internal/racket/lib/control"
	"github.com/reduct-lang/reduct/internal/racket/lib/loops"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/lib/rackunit"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/lib/threads"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// runForms runs the body of a module, and returns all that it printed, then any error.
func runForms(ctx context.Context, t *testing.T, body string) (output string, err error) {
	folder := t.TempDir()
	path := filepath.Join(folder, "m.rkt")
	if err := os.WriteFile(path, []byte("#lang racket\n"+body), 0o600); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	s := session.New(session.Options{Stdout: &out, Stderr: &out})
	module, err := s.Load(ctx, path)
	if err == nil {
		err = s.Run(ctx, module)
	}
	if err != nil {
		out.WriteString(err.Error())
	}
	return strings.ReplaceAll(out.String(), folder+string(filepath.Separator), ""), err
}

func TestFormErrors(t *testing.T) {
	for _, c := range []struct{ body, want string }{
		{"(cond [else 1] [#t 2])", "m.rkt:2:6: cond: bad syntax (`else' clause must be last)"},
		{"(case 1 [1 2])", "m.rkt:2:8: case: bad syntax"},
		{"`,@1", "m.rkt:2:1: quasiquote: unquote-splicing: invalid context"},
		{"(struct p (x x))", "m.rkt:2:13: struct: duplicate field identifier"},
		{"(struct p (x) #:transparnet)", "m.rkt:2:14: struct: unrecognized option #:transparnet"},
		{"(struct p (x)) (struct-copy p (p 1) [y 1])", "m.rkt:2:37: struct-copy: p has no field y"},
		{"(struct p (x)) (match 1 [(p a b) a])", "m.rkt:2:25: match: wrong number of fields for structure p: expected 1 but got 2"},
		{"(match 1 [(or a b) a])", "m.rkt:2:14: match: variable b is not bound in all or patterns"},
		{"(match 1 [(list ...) 1])", "m.rkt:2:16: match: incorrect use of ... in pattern"},
		{"(match 1 [(lst a) a])", "m.rkt:2:11: lst: unbound identifier"},
		{"(match 1 [2 2])", "m.rkt:2:0: match: no matching clause for 1"},
		{"(define-match-expander e (λ (s) #'(e))) (match 1 [(e) 1])", "the match expander e does not stop expanding"},
		{"(for ([x 1 2]) x)", "m.rkt:2:6: for: bad sequence binding clause"},
		{"(for ([x (in-list 1)]) x)", "m.rkt:2:9: in-list: contract violation"},
		{"(define/contract (f x) (-> odd? any) x)\n(f 2)", "m.rkt:3:0: f: contract violation\n  expected: odd?\n  given: 2"},
		{"(channel-get (make-channel))", "m.rkt:2:0: deadlock"},

		{"(define k (call/cc values)) (k 1)", "cannot re-define a constant"},
		{"(define k #f) (sort '(1 2) (λ (a b) (let/cc c (set! k c) #t))) (k #f)", "re-entering a call from a built-in procedure or a rule: not supported"},
		{"(require racket/control) (reset (sort '(1 2) (λ (a b) (shift k (k #t)))))", "re-entering a call from a built-in procedure"},
		{"(shared ([a (cons 1 a)]) a)", "a cycle of immutable pairs is not supported"},
		{"(require math)(define (f e) (match e [1 'one] [(skewness _ name _ _)  name])) (f 1) (f 2)", "'one\nm.rkt:2:48: skewness"},
	} {
		if got, err := runForms(t.Context(), t, c.body); err == nil || !strings.Contains(got, c.want) {
			t.Errorf("%s\n got: %s\nwant: %s", c.body, got, c.want)
		}
	}
}

func TestFailedChecksShowPositionAndValues(t *testing.T) {
	got, err := runForms(t.Context(), t, `(require rackunit)
(test-case "sum" (with-check-info (['n 2]) (check-equal? (list 1) "1" "why")))
(define (f) (car 0))
(check-true (f))`)
	want := `m.rkt:3:43: check-equal? failed in "sum"
  n:        2
  message:  "why"
  actual:   '(1)
  expected: "1"
    3 | (test-case "sum" (with-check-info (['n 2]) (check-equal? (list 1) "1" "why")))
      |                                            ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
m.rkt:4:12: error: car: contract violation
  expected: pair?
  given: 0
    4 | (define (f) (car 0))
      |             ^^^^^^^
m.rkt:5:0: note: while running this check
    5 | (check-true (f))
      | ^^^^^^^^^^^^^^^^
`
	if err != nil || got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestLimitsReachThreadsAndSequences(t *testing.T) {
	for _, body := range []string{
		"(thread-wait (thread (λ () (let loop () (loop)))))",
		"(sleep 1000)",
		"(require racket/sandbox) (with-limits 1000 #f (let loop () (loop)))",
		"(require racket/generator) ((generator () (let loop () (loop))))",
		"(sequence->list (in-cycle '()))",
		"(define s (stream-lazy s)) (stream-first s)",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		_, err := runForms(ctx, t, body)
		cancel()
		if _, ok := errors.AsType[*limit.Exceeded](err); !ok {
			t.Errorf("%s ended with %v", body, err)
		}
	}
}

// A timeout must be able to abandon a reduction, and leave Redex fit for the next one.
func TestTimeoutInsideReduction(t *testing.T) {
	got, err := runForms(t.Context(), t, `(require redex/reduction-semantics racket/sandbox)
(define-language L (n natural))
(define up (reduction-relation L (--> n ,(add1 (term n)))))
(with-handlers ([exn:fail:resource? exn:fail:resource-resource]) (with-limits 0.02 #f (apply-reduction-relation* up 0)))
(apply-reduction-relation up 1)`)
	if want := "'time\n'(2)\n"; err != nil || got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The timeout arrives while a worker of the parallel search is in an escape.
func TestTimeoutInsideWideSearch(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	got, err := runForms(ctx, t, `(require redex/reduction-semantics racket/sandbox)
(define-language L (n natural))
(define (slow-add1 n) (let wait ([i (if (> n 10) 1000 0)]) (if (zero? i) (+ n 1) (wait (- i 1)))))
(define up (reduction-relation L (--> (n_1 ... n n_2 ...) (n_1 ... ,(slow-add1 (term n)) n_2 ...))))
(with-handlers ([exn:fail:resource? exn:fail:resource-resource]) (with-limits 0.3 #f (apply-reduction-relation* up '(0 0 0))))
(apply-reduction-relation up '(1))`)
	if want := "'time\n'((2))\n"; err != nil || got != want {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

var damagedForms = flag.Int("damaged-forms", 10, "how often TestDamagedForms damages each program")

// TestDamagedForms removes, repeats or replaces one part of a recorded program at a time.
// Whatever happens, it must not be a fault in reduct.
func TestDamagedForms(t *testing.T) {
	paths, _ := filepath.Glob("testdata/forms/*.rkt")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		_, forms, err := read.Module(new(vm.Runtime), source.NewFile(path, string(text)))
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(1, 2))
		for range *damagedForms {
			body := damagedProgram(random, forms)
			ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
			if got, _ := runForms(ctx, t, body); strings.Contains(got, "internal error") {
				t.Errorf("%s\n%s", body, got)
			}
			cancel()
		}
	}
}

// damagedProgram returns one of the forms, damaged, after the declarations that precede it.
func damagedProgram(random *rand.Rand, forms []*syntax.Syntax) string {
	var body strings.Builder
	target := random.IntN(len(forms))
	for _, form := range forms[:target] {
		if name := syntax.FormName(form); strings.Contains(name, "define") || name == "struct" || name == "require" {
			body.WriteString(form.At.Text() + "\n")
		}
	}
	return body.String() + term.Write(damage(random, forms[target].Datum()))
}

func damage(random *rand.Rand, v term.Value) term.Value {
	items, proper := term.Slice(v)
	if !proper || len(items) == 0 {
		odd := []term.Value{term.Null, false, -1, term.Intern("..."), term.Intern("x"), term.InternKeyword("when"), term.Cons(1, 2)}
		return odd[random.IntN(len(odd))]
	}
	switch i := random.IntN(len(items)); random.IntN(10) {
	case 0:
		items = slices.Delete(items, i, i+1)
	case 1:
		items = slices.Insert(items, i, items[i])
	case 2:
		items = items[:i]
	default:
		i = max(i, min(1, len(items)-1)) // the head of a form is rarely worth damaging
		items[i] = damage(random, items[i])
	}
	return term.List(items...)
}

// TestControlPrimitivesSurviveMisuse is TestPrimitivesSurviveMisuse for what programs can call of
// the libraries of forms.
func TestControlPrimitivesSurviveMisuse(t *testing.T) {
	all, own := vm.NewTable(), vm.NewTable()
	builtin.Install(expand.Table{Table: all})
	own.Value("exit", false)
	for _, install := range []func(expand.Table){control.Install, structure.Install, loops.Install, threads.Install, rackunit.Install} {
		install(expand.Table{Table: own})
	}
	// These may rightly end the program, or take for ever.
	skipped := []string{"exit", "test-log", "sleep", "sync/timeout", "sync/timeout/enable-break", "sequence->list"}
	catalogue, random := exports.NewCatalogue(all), rand.New(rand.NewPCG(1, 2))
	for _, name := range slices.Sorted(own.Names()) {
		p, ok := all.Lookup(name).Value.(*vm.Primitive)
		exported := func(library string) bool { return catalogue.Library(library).Lookup(name) != nil }
		if !ok || slices.Contains(skipped, name) || !slices.ContainsFunc([]string{"racket", "racket/struct", "rackunit"}, exported) {
			continue
		}
		m := vm.NewMachine(&vm.Runtime{Guard: new(limit.Guard), Builtins: all, Show: ports.Show,
			Stdin: strings.NewReader(""), Stdout: io.Discard, Stderr: io.Discard})
		for range 100 {
			if args, keywords := randomArguments(random, p); !survives(t, m, p, args, keywords) {
				break
			}
		}
	}
}
