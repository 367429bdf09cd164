package latex

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/export/typeset"
)

func TestMacroNamesAreDistinctWords(t *testing.T) {
	rule := &typeset.Figure{Kind: "rule", Name: "type-β2"}
	text := string(Macros([]*typeset.Figure{
		{Kind: "relation", Name: "-->v", Rules: []*typeset.Figure{rule, rule}},
		{Kind: "judgment", Name: "⊢"},
		{Kind: "relation", Rules: []*typeset.Figure{{Kind: "rule", Name: "+"}}},
	}).Text)
	for name := range strings.FieldsSeq("relationStepv ruleStepvTypeBetaTwo ruleStepvTypeBetaTwoTwo judgmentVdash ruleTwo") {
		if !strings.Contains(text, `\newcommand{\`+name+"}") {
			t.Errorf("no macro %s in\n%s", name, text)
		}
	}
}

func TestEveryCharacterCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	characters := []rune("漢𝐀𝒶𝔹𝕓𝚣")
	for r := range symbolTable() {
		characters = append(characters, r)
	}
	for r := '!'; r <= '~'; r++ {
		characters = append(characters, r)
	}
	slices.Sort(characters)
	figure := &typeset.Figure{Kind: "grammar", Name: `\end{document}`}
	for face := range typeset.Space {
		for some := range slices.Chunk(characters, 12) {
			f := typeset.Words(face, string(some))
			figure.Rows = append(figure.Rows, typeset.Row{Left: f, Right: f.Scripts(f, f)})
		}
	}
	accented := typeset.Words(typeset.Variable, "σ\u0302 e\u20d7₁ Env\u0303\u0305 ⊑\u0338")
	nameless := &typeset.Figure{Kind: "relation", Rows: []typeset.Row{{Left: accented}, {Wide: true}}}
	result := Document("50% of $x_1", []*typeset.Figure{figure, nameless})
	if string(result.Unknown) != "漢" {
		t.Errorf("the unknown characters are %q", string(result.Unknown))
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "all.tex"), result.Text, 0o644); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex")
	cmd.Dir = dir
	if log, err := cmd.CombinedOutput(); err != nil || strings.Contains(string(log), "Warning") {
		t.Errorf("%v\n%s", err, log)
	}
}
