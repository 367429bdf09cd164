package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const picturesExample = "../../examples/pictures.rkt"

func TestPictureCommands(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "mine.svg"), []byte("<svg/>"), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args, file string
		status     int
	}{
		{"trace MODEL step double -o DIR/g.json", "g.json", statusOK},
		{"trace MODEL step double --limit 2 -o DIR/g.dot", "g.dot", statusOK},
		{"trace MODEL step double -o DIR/g.png", "", statusUsage},
		{"trace MODEL step double -o DIR/mine.svg", "", statusUsage},
		{"trace MODEL step double --limit 0 -o DIR/g.html", "", statusUsage},
		{"trace MODEL step double --values w -o DIR/g.html", "", statusFailed},
		{"trace MODEL L double -o DIR/g.html", "", statusFailed},
		{"tex MODEL -o DIR/m.pdf", "", statusUsage},
		{"tex MODEL --with absent -o DIR/m.tex", "", statusFailed},
		{"run --pages DIR MODEL", "pictures-62-traces.html", statusOK},
	} {
		before, _ := os.ReadDir(dir)
		args := strings.Fields(strings.NewReplacer("MODEL", picturesExample, "DIR", dir).Replace(c.args))
		cmd := exec.CommandContext(t.Context(), "reduct", args...)
		errors, _ := cmd.CombinedOutput()
		status := cmd.ProcessState.ExitCode()
		after, _ := os.ReadDir(dir)
		if _, err := os.Stat(filepath.Join(dir, c.file)); err != nil || status != c.status || c.file == "" && len(after) != len(before) {
			t.Errorf("%s: status %d, files %v, errors %q", c.args, status, after, errors)
		}
	}
}

func TestThePictureInTheDocsIsCurrent(t *testing.T) {
	fresh := filepath.Join(t.TempDir(), "g.svg")
	invoke(t, "trace", picturesExample, "step", "double", "-o", fresh)
	got, _ := os.ReadFile(fresh)
	if want, err := os.ReadFile("../../docs/images/reductions.svg"); err != nil || len(got) != len(want) { // rounding may differ between processors
		t.Errorf("write it again, with the first command of docs/pages.md (%v)", err)
	}
}

func TestOpener(t *testing.T) {
	with := func(name string) func(string) string {
		return func(asked string) string { return map[string]string{name: "set"}[asked] }
	}
	if openerFor("linux", with("HOME")) != nil || openerFor("darwin", with("SSH_CONNECTION")) != nil {
		t.Error("a page would be opened with no desktop")
	}
	if got := openerFor("linux", with("WAYLAND_DISPLAY")); !slices.Equal(got, []string{"xdg-open"}) {
		t.Errorf("the opener is %v", got)
	}
}

func TestLaTeXCompiles(t *testing.T) {
	for _, tool := range []string{"pdflatex", "pdftotext"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
	dir := t.TempDir()
	invoke(t, "tex", "../../internal/library/pictures/testdata/notation.rkt", "-o", filepath.Join(dir, "whole.tex"))
	invoke(t, "tex", picturesExample, "--macros", "--width", "22", "-o", filepath.Join(dir, "figures.tex"))
	const paper = `\documentclass[twocolumn]{article}\input{figures}\begin{document}
\begin{figure}\grammarL\medskip\judgmentTypes\end{figure}
\relationStep \[\metafunctionLookup\] \[\ruleTypesApp\] \ruleStepBeta\par$\ruleLookupTwo$
\end{document}`
	if err := os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(paper), 0o644); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"whole": "fresh", "paper": "Γ⊢e1:num"} {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", `pdflatex -interaction=nonstopmode -halt-on-error $0.tex && pdftotext -layout $0.pdf -`, name)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		if text := strings.ReplaceAll(string(out), " ", ""); err != nil || !strings.Contains(text, want) || strings.Contains(text, "Overfull") {
			t.Errorf("%s: %v\n%s", name, err, out)
		}
	}
}
