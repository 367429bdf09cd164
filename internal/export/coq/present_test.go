package coq_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/export/coq"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/model/modeltest"
	"github.com/reduct-lang/reduct/internal/source"
)

var randomModels = flag.Int("models", 6, "how many random models to present and certify")

func messages(diagnostics []*source.Diagnostic) (texts []string) {
	for _, d := range diagnostics {
		texts = append(texts, d.Message)
	}
	return texts
}

func TestThePresentationCanBeUsed(t *testing.T) {
	project := export(t, "testdata/readable.rkt")
	want := []string{
		"Guarded has no readable form: in small, a pattern has a side condition",
		"left out a proved claim, since only inclusion, disjointness and progress have a checker",
	}
	if got := messages(slices.Concat(project.Embedded, project.Uncertified)); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	proofs, err := os.ReadFile("testdata/readable.v")
	if err != nil {
		t.Fatal(err)
	}
	dir := prepare(t, project)
	write(t, filepath.Join(dir, "Proofs.v"), string(proofs))
	if out, ok := runMake(t, dir, "Proofs.vo"); !ok || !strings.Contains(out, "Closed under the global context") {
		t.Fatal(out)
	}

	// Each of these changes makes a statement false.
	for _, c := range []struct{ file, from, to string }{
		{"Certificates", `"v":L.v ]> <[ "e":L.e ]>`, `"e":L.e ]> <[ "v":L.v ]>`},
		{"Readable", `<{ ("if" true e_1 e_2) }>) (plug E e_1)`, `<{ ("if" true e_1 e_2) }>) (plug E e_2)`},
	} {
		source := text(project, c.file+".v")
		if !strings.Contains(source, c.from) {
			t.Fatalf("%s.v does not have %s", c.file, c.from)
		}
		write(t, filepath.Join(dir, c.file+".v"), strings.Replace(source, c.from, c.to, 1))
		target := strings.Replace(c.file, "Readable", "Agreement", 1)
		if out, ok := runMake(t, dir, target+".vo"); ok || !strings.Contains(out, target+".v\", line") {
			t.Errorf("Coq does not refuse %s.v with %s:\n%s", c.file, c.to, out)
		}
	}
}

func TestEveryExampleIsPresented(t *testing.T) {
	for _, name := range []string{
		"arithmetic", "call-by-need", "callcc", "shift-reset", "system-f", "stlc/stlc", "progress/prove",
		"egison/egison", "egison/processes", "unify/search", "pictures", "slips", "rewrite/groups", "rewrite/dependent-types",
	} {
		project := export(t, "../../../examples/"+name+".rkt")
		if len(project.Embedded) > 0 {
			t.Errorf("%s: %q", name, messages(project.Embedded))
		}
	}
}

func TestRedexsExamplesArePresented(t *testing.T) {
	const folder = "/usr/share/racket/pkgs/redex-examples/redex/examples/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("Debian's racket is not installed")
	}
	for _, name := range []string{
		"stlc", "subst", "contracts", "pi-calculus", "stlc+lists", "poly-stlc", "let-poly", "lazy", "lazy-with-binding",
		"define-judgment-form/multi-val", "define-judgment-form/sos", "define-judgment-form/typing-rules",
	} {
		if project := export(t, folder+name+".rkt"); len(project.Embedded) > 0 {
			t.Errorf("%s: %q", name, messages(project.Embedded))
		}
	}
}

func TestAwkwardDefinitionsArePresented(t *testing.T) {
	project := export(t, "testdata/awkward.rkt")
	if out, ok := runMake(t, prepare(t, project), "Agreement.vo"); !ok || len(project.Embedded) > 0 {
		t.Error(out, messages(project.Embedded))
	}
}

func TestProgressOfTheExampleIsCertified(t *testing.T) {
	project := export(t, "../../../examples/progress/prove.rkt")
	if !strings.Contains(text(project, "Certificates.v"), "Theorem mended_step_progress") {
		t.Fatal(messages(project.Uncertified))
	}
	if out, ok := runMake(t, prepare(t, project), "Certificates.vo"); !ok {
		t.Error(out)
	}
}

// allOf returns a template that lists the values of a pattern's variables.
func allOf(p model.Pattern) model.Template {
	var all model.Sequence
	for _, v := range model.Vars(p) {
		if !strings.HasPrefix(v.Name.Name(), "...") {
			all.Elements = append(all.Elements, model.Element{Template: &model.Ref{Var: v}, Ellipses: v.Depth})
		}
	}
	return &all
}

// TestRandomModelsArePresentedAndCertified has Coq check the exporter's output on odd grammars and
// rules. Most of the claims are false, and must get no theorem.
func TestRandomModelsArePresentedAndCertified(t *testing.T) {
	features := modeltest.AllFeatures
	features.SideConditions = false
	in := coq.Input{Name: "random", Recorded: &coq.Recorder{}}
	for seed := range uint64(*randomModels) {
		features.LeftRecursion, features.Unordered = seed%3 == 0, seed%3 == 1
		g := modeltest.NewGenerator(seed, features)
		lang := g.Language()
		relation, function := &model.Relation{Language: lang}, &model.Metafunction{Name: "f", Language: lang}
		for range 3 {
			left, inner, argument := g.Pattern(), g.Pattern(), g.Pattern()
			relation.Rules = append(relation.Rules, &model.Rule{
				Left: left, Premises: []model.Premise{&model.Where{Pattern: inner, Template: allOf(left)}}, Right: allOf(inner),
			})
			function.Clauses = append(function.Clauses, &model.Clause{Args: &model.List{Items: []model.Item{{Pattern: argument}}}, Result: allOf(argument)})
		}
		in.Definitions = append(in.Definitions, relation, function)
		for i := range 16 {
			in.Recorded.Proved(model.Claim{
				Kind: []model.ClaimKind{model.Subset, model.Disjoint}[i%2], Language: lang, Pattern: g.Pattern(), Others: []model.Pattern{g.Pattern()},
			})
		}
	}
	project := coq.Export(in)
	claims := len(in.Recorded.Claims)
	t.Logf("%d of %d definitions are embedded; %d of %d claims have no theorem", len(project.Embedded), project.Definitions, len(project.Uncertified), claims)
	if 2*len(project.Embedded) > project.Definitions || 8*len(project.Uncertified) > 7*claims {
		t.Error("so little is checked that the test says little")
	}
	if out, ok := runMake(t, prepare(t, project)); !ok {
		t.Error(out)
	}
}
