package decide_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/library/decide"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
)

var update = flag.Bool("update", false, "rewrite the expected output")

// compare checks text against a file, apart from the numbers of fresh names.
func compare(t *testing.T, path, text string) {
	t.Helper()
	text = regexp.MustCompile(`«\d+»`).ReplaceAllString(text, "«n»")
	if *update {
		sessiontest.Must(t, os.WriteFile(path, []byte(text), 0o666))
	}
	want, err := os.ReadFile(path)
	sessiontest.Must(t, err)
	if text != string(want) {
		t.Errorf("%s differs; got:\n%s", path, text)
	}
}

func TestProve(t *testing.T) {
	for _, path := range sessiontest.Files(t, "testdata/prove/*.rkt") {
		var out bytes.Buffer
		s, module := sessiontest.Load(t, session.Options{Stdout: &out}, path)
		sessiontest.Must(t, s.Run(t.Context(), module))
		compare(t, strings.TrimSuffix(path, ".rkt")+".out", out.String())
	}
}

func TestExample(t *testing.T) {
	var out bytes.Buffer
	s, module := sessiontest.Load(t, session.Options{Stdout: &out}, "../../../examples/progress/prove.rkt")
	sessiontest.Must(t, s.Run(t.Context(), module))
	if want := "(counterexample '(same (pair (pair 0 0) 0) (pair (fun a 0) 0)))\nBoth tests passed.\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

// Each line that should have a finding ends in "; finds KIND".
func TestCheck(t *testing.T) {
	for _, path := range sessiontest.Files(t, "testdata/check/*.rkt") {
		s, module := sessiontest.Load(t, session.Options{}, path)
		var got, want []string
		for i, line := range strings.Split(module.File().Text, "\n") {
			if _, kind, marked := strings.Cut(line, "; finds "); marked {
				want = append(want, fmt.Sprintf("%d %s", i+1, kind))
			}
		}
		var report strings.Builder
		sessiontest.Must(t, s.Do(t.Context(), func() {
			s.Expander.Define(module)
			for _, f := range decide.Check(s.Machine, module.File()) {
				got = append(got, fmt.Sprintf("%d %s", f.Record().Line, f.Kind))
				report.WriteString(f.Diagnostic().Error() + "\n")
			}
		}))
		if !slices.Equal(got, want) {
			t.Errorf("%s: found %q, want %q", path, got, want)
		}
		compare(t, strings.TrimSuffix(path, ".rkt")+".out", report.String())
	}
}

// The file holds each question after "> ", and then its answer.
func TestWhy(t *testing.T) {
	const path = "testdata/why/questions.txt"
	text, err := os.ReadFile(path)
	sessiontest.Must(t, err)
	s, module := sessiontest.Load(t, session.Options{}, "testdata/why/model.rkt")
	var out strings.Builder
	for line := range strings.Lines(string(text)) {
		question, asked := strings.CutPrefix(line, "> ")
		if !asked {
			continue
		}
		out.WriteString(line)
		sessiontest.Must(t, s.Do(t.Context(), func() {
			_, explanations := decide.Why(s.Machine, func() vm.Value { return s.Eval(s.Inside(module), "<expression>", question) })
			for _, x := range explanations {
				out.WriteString(x.Long())
			}
		}))
		out.WriteString("\n")
	}
	compare(t, path, out.String())
}

func TestFailedTestsSayWhy(t *testing.T) {
	var out, errors bytes.Buffer
	s, module := sessiontest.Load(t, session.Options{Stdout: &out, Stderr: &errors}, "testdata/why/tests.rkt")
	sessiontest.Must(t, s.Run(t.Context(), module))
	compare(t, "testdata/why/tests.out", errors.String()+out.String())
}
