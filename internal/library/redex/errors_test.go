package redex_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/sessiontest"
	"github.com/reduct-lang/reduct/internal/source"
)

func TestErrors(t *testing.T) {
	text, err := os.ReadFile("testdata/errors.txt")
	sessiontest.Must(t, err)
	paragraphs := strings.Split(string(text), "\n\n")
	for _, paragraph := range paragraphs[2:] {
		message, model, _ := strings.Cut(strings.TrimPrefix(paragraph, "! "), "\n")
		before, after, _ := strings.Cut(paragraphs[1]+"\n"+model, "‸")
		p, err := loadText(t, before+after)
		if err == nil {
			err = p.Run(t.Context(), p.module)
		}
		d, ok := errors.AsType[*source.Diagnostic](err)
		if !ok || !strings.Contains(d.Message, message) || !d.At.Known() || d.At.File.Text[d.At.Start:] != after {
			t.Errorf("%s\n got: %v\nwant: %s", model, err, message)
		}
	}
}

func TestFailureReport(t *testing.T) {
	p, err := loadText(t, "(test-equal (term (a b)) (term (a c)))\n(test-equal 1 1)")
	sessiontest.Must(t, err)
	sessiontest.Must(t, p.Test(t.Context(), p.module))
	_, report, _ := strings.Cut(p.stderr.String(), "model.rkt")
	const want = `:2:0: FAILED test-equal: the two values differ
    2 | (test-equal (term (a b)) (term (a c)))
      | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
    actual: '(a b)
  expected: '(a c)
`
	if log := p.Tests(); report != want || log.Passed != 1 || log.Failed != 1 {
		t.Errorf("counted %+v and reported\n%s", log, report)
	}
}
