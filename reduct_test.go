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
)

func loadText(t *testing.T, text string, options reduct.Options) *reduct.Module {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.rkt")
	if err := os.WriteFile(path, []byte("#lang racket\n"+text), 0o600); err != nil {
		t.Fatal(err)
	}
	module, err := reduct.Load(t.Context(), path, options)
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
