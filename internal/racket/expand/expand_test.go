package expand_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/loader"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

func runText(ctx context.Context, t testing.TB, text string) error {
	_, _, err := sessiontest.Run(ctx, sessiontest.Write(t, text))
	return err
}

func programs(t testing.TB) []string { return sessiontest.Files(t, "testdata/programs/*.rkt") }

// Each program's .out is what Racket 8.7 prints for it.
func TestPrograms(t *testing.T) {
	for _, path := range programs(t) {
		t.Run(filepath.Base(path), func(t *testing.T) { sessiontest.CheckOutput(t, path) })
	}
}

// In each program, ^ marks where the error must point.
func TestErrors(t *testing.T) {
	for _, test := range []struct{ program, message string }{
		{"(define total 1) ^totl", "totl: unbound identifier; did you mean total?"},
		{"(define (f) (^lenght '()))", "did you mean length?"},
		{"(define x 1) (define ^x 2)", "x: duplicate binding"},
		{"(lambda (x ^x) x)", "x: duplicate binding"},
		{"(lambda ([x 1] ^y) x)", "default-value expression missing"},
		{"^(if 1 2)", `missing an "else" expression`},
		{"(let (^[x]) x)", "let: bad syntax"},
		{"^(let () (define x 1))", "no expression after"},
		{"(list ^(define x 1))", "not allowed in an expression context"},
		{"(let () ^(provide car) 1)", "allowed only at module level"},
		{"^()", "missing procedure expression"},
		{"(list ^#:key)", "missing argument expression after keyword"},
		{"(set! ^car 1)", "cannot mutate module-required identifier"},
		{"(provide ^nothing)", "provide: nothing: unbound identifier"},
		{"(require ^no/such-library)", "cannot find the library no/such-library"},
		{`(require ^"absent.rkt")`, "cannot open module file"},
		{`(require ^"model.rkt")`, "cycle in loading"},
		{`(require (for-syntax ^"model.rkt"))`, "cycle in loading"},
		{"(require ^(everything racket/list))", "not a require sub-form"},
		{"(module m ^racket/unit) (require (submod \".\" m))", "the language racket/unit is not supported"},
		{"(require (only-in racket/list ^frist))", "did you mean first?"},
		{"(define-syntax-rule (m x) x) ^(m)", "m: use does not match pattern: (m x)"},
		{"(define-syntax-rule (m x ...) ^x)", "missing ellipsis"},
		{"(define-syntax-rule (m x) (^x ...))", "too many ellipses"},
		{"(define-syntax (m s) 5) ^(m)", "was not syntax"},
		{"(define-syntax m 5) ^(m)", "m: illegal use of syntax"},
		{"(define-syntax (m s) (syntax-case s () [(_ x) ^x]))", "cannot be used outside of a template"},
		{"(require syntax/parse/define) (define-simple-macro (m x:id) 1) (m ^5)", "m: expected identifier"},
		{"(define-syntax-rule (m) (^list (m))) (m)", "nested deeper than the limit"},
		{"(define (f) ^(car 5)) (f)", "car: contract violation"},
		{"(define (f x) x) (list ^(f))", "f: arity mismatch"},
		{"^later (define later 1)", "later: undefined"},
		{"(require syntax/stx) (list ^(stx-car 5))", "car: contract violation"},
		{"(define (f) (tcp-listen 1)) (list ^(subprocess 1))", "subprocess: not supported by reduct"},
		{"(define-for-syntax n (tcp-listen 1)) (define-syntax (m s) n) (define (f) (m)) ^(m)", "tcp-listen: not supported"},
		{"(define (f) (impersonate-struct f)) (provide (for-space s f)) ^(car 1)", "car: contract violation"},
		{"(define-for-syntax (f) (^lenght 1))", "did you mean length?"},
		{"(define-syntax (m s) (^lenght 1)) (m)", "did you mean length?"},
		{"(define-unit/s u (import) (export)) (list ^u)", "u (defined with define-unit/s): not supported"},
		{"(require db) (define (f) (query 1)) (^disconnect 1)", "disconnect (perhaps from db): not supported"},
	} {
		column := strings.Index(test.program, "^")
		err := runText(t.Context(), t, "#lang racket\n"+strings.Replace(test.program, "^", "", 1))
		d, ok := errors.AsType[*source.Diagnostic](err)
		if !ok || !strings.Contains(d.Message, test.message) {
			t.Errorf("%s: got %v, want %s", test.program, err, test.message)
		} else if _, got := d.At.Position(); got != column {
			t.Errorf("%s: the error is at column %d: %v", test.program, got, err)
		}
	}
}

// raco test counts the checks of a module once, however many phases instantiate it.
func TestOnlyRunTimeChecksCount(t *testing.T) {
	path := sessiontest.Write(t, `#lang racket
		(module checked racket (require rackunit) (check-equal? 1 1))
		(require 'checked (for-syntax 'checked))`)
	s, module := sessiontest.Load(t, session.Options{}, path)
	sessiontest.Must(t, s.Test(t.Context(), module))
	if got := s.Tests(); got != (vm.TestLog{Passed: 1}) {
		t.Errorf("got %+v", got)
	}
}

func TestLimitsNameWhatRuns(t *testing.T) {
	for program, running := range map[string]string{
		"(define (spin) (spin)) (spin)":                                       "spin",
		"(define (spin) (let loop () (loop))) (spin)":                         "spin",
		"(define (spin) (with-handlers ([void void]) (let l () (l)))) (spin)": "spin",
		"(define-syntax-rule (again) (again)) (again)":                        "again",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		err := runText(ctx, t, "#lang racket\n"+program)
		cancel()
		if exceeded, ok := errors.AsType[*limit.Exceeded](err); !ok || !strings.HasSuffix(exceeded.Running, running) {
			t.Errorf("%s: got %v", program, err)
		}
	}
}

// Whatever the text, expanding it ends in a module, a diagnostic or a limit.
func FuzzExpand(f *testing.F) {
	for _, path := range programs(f) {
		file, err := source.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for form := range strings.SplitSeq(file.Text, "\n(") {
			f.Add("(" + form)
		}
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, text string) {
		checkExpands(t, folder, "#lang racket\n(require syntax/parse syntax/parse/define racket/splicing racket/stxparam)\n"+text)
	})
}

func checkExpands(t *testing.T, folder, text string) {
	path := filepath.Join(folder, "model.rkt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	_, err := session.New(session.Options{MaxMemory: 1 << 30}).Load(ctx, path)
	_, diagnosed := errors.AsType[*source.Diagnostic](err)
	_, limited := errors.AsType[*limit.Exceeded](err)
	_, exited := errors.AsType[*vm.Exit](err)
	if err != nil && !diagnosed && !limited && !exited {
		t.Errorf("%v\nin:\n%s", err, text)
	}
}

// FuzzMutate changes the programs' trees, which gets past the reader far more often than changing their bytes.
func FuzzMutate(f *testing.F) {
	folder := f.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/programs")); err != nil {
		f.Fatal(err)
	}
	var modules [][]*syntax.Syntax
	for _, path := range programs(f) {
		if filepath.Base(path) == "readers.rkt" {
			continue // only its own readers can read it
		}
		_, forms, err := (&loader.Loader{Runtime: new(vm.Runtime)}).ReadModule(path)
		if err != nil {
			f.Fatal(err)
		}
		modules = append(modules, forms)
	}
	for seed := range uint64(60) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 0))
		forms := modules[random.IntN(len(modules))]
		victim, text := random.IntN(len(forms)), "#lang racket\n"
		for i, form := range forms {
			if i == victim {
				form = mutate(random, form, forms[random.IntN(len(forms))])
			}
			text += term.Write(form.Datum()) + "\n"
		}
		checkExpands(t, folder, text)
	})
}

// mutate drops, dots or replaces one element somewhere in s. A replacement is a part of donor.
func mutate(random *rand.Rand, s, donor *syntax.Syntax) *syntax.Syntax {
	items, tail := s.Split()
	if len(items) == 0 {
		for parts, _ := donor.Split(); len(parts) > 0 && random.IntN(5) > 0; parts, _ = donor.Split() {
			donor = parts[random.IntN(len(parts))]
		}
		return donor
	}
	switch i := random.IntN(len(items)); random.IntN(12) {
	case 0:
		items = slices.Delete(items, i, i+1)
	case 1:
		items, tail = items[:i], nil
	case 2:
		items, tail = items[:i], items[i]
	default:
		items[i] = mutate(random, items[i], donor)
	}
	return s.Rebuild(items, tail)
}
