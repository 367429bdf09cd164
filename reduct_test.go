package reduct_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/reduct-lang/reduct"
	"github.com/reduct-lang/reduct/internal/sessiontest"
)

func loadText(t *testing.T, text string, options reduct.Options) *reduct.Module {
	t.Helper()
	module, err := reduct.Load(t.Context(), sessiontest.Write(t, "#lang racket\n"+text), options)
	if err != nil {
		t.Fatal(err)
	}
	return module
}

func TestErrorsHavePositionsAndLeaveTheModuleUsable(t *testing.T) {
	module := loadText(t, "(define (f x)\n  (car x))", reduct.Options{})
	_, err := module.Eval(t.Context(), "(f 1)")
	e, ok := errors.AsType[*reduct.Error](err)
	if !ok || filepath.Base(e.File) != "model.rkt" || e.Line != 3 || e.Column != 2 ||
		!strings.HasPrefix(e.Message, "car: ") || !strings.Contains(e.Detail(), "(car x))") {
		t.Fatalf("got %#v", err)
	}
	if got, err := module.Eval(t.Context(), "(define y '(a)) (f y)"); got != "'a" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := reduct.Load(t.Context(), "absent.rkt", reduct.Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestContextStopsWork(t *testing.T) {
	blocked, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer blocked.Close()
	defer writer.Close()
	for _, expression := range []string{"(let spin () (spin))", "(read-line)"} {
		module := loadText(t, "", reduct.Options{Stdin: blocked})
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		if _, err := module.Eval(ctx, expression); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", expression, err)
		}
		cancel()
	}
}

func TestModulesAreIndependent(t *testing.T) {
	var group sync.WaitGroup
	for i := range 4 {
		var out strings.Builder
		module := loadText(t, `(require rackunit redex)
			(define n (string->number (vector-ref (current-command-line-arguments) 0)))
			(module+ main (display (~a n)))
			(module+ test (for ([i n]) (check-true #t)) (test-equal (term a) 'b))`,
			reduct.Options{Stdout: &out, Args: []string{fmt.Sprint(i)}})
		group.Go(func() {
			err := module.Run(t.Context())
			results, testErr := module.Test(t.Context())
			if err = errors.Join(err, testErr); err != nil || out.String() != fmt.Sprint(i) || results != (reduct.Results{Passed: i, Failed: 1}) {
				t.Errorf("module %d: printed %q, counted %v, %v", i, out.String(), results, err)
			}
		})
	}
	group.Wait()
}

func TestExportCoq(t *testing.T) {
	module := loadText(t, `(require redex/reduction-semantics)
(define-language L (n ::= natural))
(define-metafunction L [(same n) n])
(define-metafunction L [(new) ,(gensym)])
(test-equal (term (same 1)) 1)`, reduct.Options{})
	dir := t.TempDir()
	export, err := module.ExportCoq(t.Context(), dir)
	if err != nil || export.Definitions != 3 || export.Tests != 1 || len(export.Assumptions) != 1 || export.Assumptions[0].Line != 5 {
		t.Fatalf("got %+v, %v", export, err)
	}
	if text, err := os.ReadFile(filepath.Join(dir, "Model.v")); !strings.Contains(string(text), "same") {
		t.Errorf("Model.v holds %q (%v)", text, err)
	}
}
