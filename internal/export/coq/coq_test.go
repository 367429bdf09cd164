package coq_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/coqtest"
	"github.com/reduct-lang/reduct/internal/export/coq"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/theories"
)

func export(t *testing.T, path string) *coq.Project {
	t.Helper()
	s := session.New(session.Options{})
	module, err := s.Load(t.Context(), path)
	if err != nil {
		t.Fatal(session.Describe(err))
	}
	project, err := s.Coq(t.Context(), module, path)
	if err != nil {
		t.Fatal(session.Describe(err))
	}
	return project
}

func text(project *coq.Project, name string) string {
	for _, file := range project.Files {
		if file.Name == name {
			return string(file.Content)
		}
	}
	return ""
}

// prepare writes a project, with the library compiled already.
func prepare(t *testing.T, project *coq.Project) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if err := project.Write(dir); err != nil {
		t.Fatal(err)
	}
	coqtest.Precompile(t, dir)
	return dir
}

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func runMake(t *testing.T, dir string, targets ...string) (output string, ok bool) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "make", append([]string{"-C", dir}, targets...)...).CombinedOutput()
	return string(out), err == nil
}

func TestCoqAgreesWithTheEngine(t *testing.T) {
	for name, tests := range map[string]int{"rules": 32, "primitives": 16, "names": 6} {
		t.Run(name, func(t *testing.T) {
			project := export(t, "testdata/"+name+".rkt")
			if project.Tests != tests || len(project.Assumptions)+len(project.LeftOut) > 0 {
				t.Errorf("%d tests, want %d; assumed %v; left out %v", project.Tests, tests, project.Assumptions, project.LeftOut)
			}
			if out, ok := runMake(t, prepare(t, project)); !ok {
				t.Error(out)
			}
		})
	}
}

func TestEveryPrimitiveIsTested(t *testing.T) {
	model := text(export(t, "testdata/primitives.rkt"), "Model.v")
	definitions := regexp.MustCompile(`(?m)^Definition (\w+) : (procedure|higher_order)`).FindAllStringSubmatch(theories.Source("Racket.v"), -1)
	if len(definitions) < 100 {
		t.Fatalf("found only %d primitives", len(definitions))
	}
	for _, definition := range definitions {
		if !regexp.MustCompile(`Racket\.` + definition[1] + `\b`).MatchString(model) {
			t.Errorf("primitives.rkt does not use Racket.%s", definition[1])
		}
	}
	prelude, err := os.ReadFile("prelude.rkt")
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range strings.Split(string(prelude), "\n") {
		if strings.HasPrefix(line, "  (define") && !strings.Contains(model, fmt.Sprintf("(* prelude.rkt:%d *)", i+1)) {
			t.Errorf("primitives.rkt does not use %s", line)
		}
	}
}

func TestAssumptionsAndTestsLeftOutAreReported(t *testing.T) {
	project := export(t, "testdata/assumptions.rkt")
	var got []string
	for _, d := range project.Assumptions {
		got = append(got, d.Error())
	}
	for _, tests := range project.LeftOut {
		got = append(got, tests.Diagnostic().Error())
	}
	want := []string{
		"testdata/assumptions.rkt:10:34: assumed, since it assigns to count",
		"testdata/assumptions.rkt:11:34: assumed, since it uses sin, which has no Coq form",
		"testdata/assumptions.rkt:12:36: assumed, since it uses make-parameter, which has no Coq form",
		"testdata/assumptions.rkt:16:0: left out a test depending on an assumption",
		"testdata/assumptions.rkt:17:0: left out a test depending on an assumption",
		"testdata/assumptions.rkt:19:26: left out a test depending on an assumption",
		"testdata/assumptions.rkt:20:0: left out a test with a value that has no Coq form",
		"testdata/assumptions.rkt:21:0: left out a test too large to compute in Coq",
	}
	if !slices.Equal(got, want) || project.Tests != 1 {
		t.Errorf("%d tests, and\n%s", project.Tests, strings.Join(got, "\n"))
	}
	if n := strings.Count(text(project, "Model.v"), "\nParameter "); n != 3 {
		t.Errorf("%d parameters, want 3", n)
	}
	if out, ok := runMake(t, prepare(t, project), "Tests.vo"); !ok {
		t.Error(out)
	}
}

func TestOnlyWhatCoqCanRepeatIsExported(t *testing.T) {
	project := export(t, "testdata/doubts.rkt")
	var got []string
	for _, tests := range project.LeftOut {
		got = append(got, slices.Repeat([]string{tests.Reason}, tests.Count)...)
	}
	want := []string{"order", "order", "order", "eq?", "eq?", "arithmetic", "arithmetic", "text", "text", "text", "text", "bound name", "curry", "too large", "bound name", "too large"}
	if !slices.EqualFunc(got, want, strings.Contains) || project.Tests != len(want) || len(project.Assumptions) > 0 {
		t.Errorf("%d tests; assumed %v; left out\n%s", project.Tests, project.Assumptions, strings.Join(got, "\n"))
	}
	if out, ok := runMake(t, prepare(t, project), "Tests.vo"); !ok {
		t.Error(out)
	}
}

func TestAnUnsupportedNameStopsOnlyTheTests(t *testing.T) {
	path := filepath.Join(t.TempDir(), "stops.rkt")
	write(t, path, `#lang racket
(require redex/reduction-semantics)
(define-language L (n ::= natural))
(redex-match? L n 1)
(real->single-flonum 1)
(define-metafunction L [(later n) n])
(term (later 2))`)
	project := export(t, path)
	if project.Definitions != 2 || project.Tests != 1 || project.Stopped == nil || !strings.Contains(project.Stopped.Error(), "stops.rkt:5") {
		t.Errorf("%d definitions, %d tests; stopped by %v", project.Definitions, project.Tests, project.Stopped)
	}
}

func TestManyTestsAtOnePlaceDoNotCrowdOutOthers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "many.rkt")
	write(t, path, `#lang racket
(require redex/reduction-semantics)
(define-language L (n ::= natural))
(for ([i 2000]) (redex-match? L n i))
(redex-match? L n 'last)`)
	project := export(t, path)
	if tests := text(project, "Tests.v"); project.Tests != 500 || !strings.Contains(tests, `"last"`) ||
		!strings.Contains(tests, "many.rkt:4: left out 1501 tests") {
		t.Errorf("%d tests; left out %v", project.Tests, project.LeftOut)
	}
}

func TestARuleWithoutModesCanUseAJudgmentWithThem(t *testing.T) {
	path := filepath.Join(t.TempDir(), "modeless.rkt")
	write(t, path, `#lang racket
(require redex/reduction-semantics)
(define-language L)
(define-judgment-form L #:mode (next I O) [(next 0 1) "zero"])
(define-judgment-form L [(after any_2 any_1) (next any_1 any_2) "by"])`)
	dir := prepare(t, export(t, path))
	write(t, filepath.Join(dir, "Use.v"), `Require Import Agreement.
Goal after (Int 1) (Int 0). Proof. econstructor; try reflexivity; constructor. Qed.`)
	if out, ok := runMake(t, dir, "Use.vo"); !ok {
		t.Error(out)
	}
}

func TestAWrongAnswerFailsMake(t *testing.T) {
	project := export(t, "testdata/rules.rkt")
	dir := prepare(t, project)
	header, _, _ := strings.Cut(text(project, "Tests.v"), "Example")
	for _, claim := range []struct{ form, right, wrong string }{
		{`returns program Base.language replace <{ (("λ" ("y") ("x" "y")) "x" "y") }> %s`, `<{ ("λ" ("z") ("y" "z")) }>`, `<{ ("λ" ("y") ("y" "y")) }>`},
		{`has_results program Base.language leaf <{ ((1 2)) }> %s`, `[<{ (1) }>; <{ (2) }>]`, `[<{ (1) }>]`},
		{`has_normal_forms program Base.language run (Int 1) %s`, `[Int 1]`, `[Int 1; Int 2]`},
	} {
		example := func(answer string) string {
			return "Goal " + fmt.Sprintf(claim.form, answer) + ".\nProof. by_computation. Qed.\n"
		}
		write(t, filepath.Join(dir, "Tests.v"), header+example(claim.right)+`Goal True. idtac "right passed". Abort.`+"\n"+example(claim.wrong))
		if out, ok := runMake(t, dir, "Tests.vo"); ok || !strings.Contains(out, "right passed") || !strings.Contains(out, "true = true") {
			t.Errorf("%s: make gave\n%s", claim.form, out)
		}
	}
}

func TestExportIsRepeatableAndKeepsTheUsersFiles(t *testing.T) {
	if first, second := export(t, "testdata/rules.rkt"), export(t, "testdata/rules.rkt"); !reflect.DeepEqual(first.Files, second.Files) {
		t.Error("two exports of one model differ")
	}
	project := export(t, "testdata/assumptions.rkt")
	dir := prepare(t, project)
	write(t, filepath.Join(dir, "Mine.v"), "Require Import Model.\nGoal True. idtac \"mine is built\". exact I. Qed.\n")
	if err := project.Write(dir); err != nil {
		t.Fatal(err)
	}
	if out, ok := runMake(t, dir); !ok || !strings.Contains(out, "mine is built") {
		t.Error(out)
	}
	write(t, filepath.Join(dir, "Model.v"), "(* edited *)")
	if project.Write(dir) == nil {
		t.Error("an edited file was replaced")
	}
}
