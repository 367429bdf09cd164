package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRewrite(t *testing.T) {
	const vectors = "../../examples/rewrite/vectors.dk"
	dir := t.TempDir()
	for name, text := range map[string]string{
		"not.rec":  "REC-SPEC Not SORTS B CONS t f : -> B OPNS not : B -> B RULES not(t) -> f EVAL not(t) END-SPEC",
		"uses.dk":  "#EVAL vectors.one.",
		"wrong.dk": "A : Type. a : A. b : a.",
		"loop.dk":  "A : Type. def a : A. [] a --> a. #EVAL a.",
		"mine.svg": "<svg/>",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args, want string // want is part of the output and the error, with single spaces
		status     int
	}{
		{vectors, "Vec (s (s 0)) cons (s 0) 0 (cons 0 0 nil)", statusOK},
		{"--stats " + vectors, "rules 5 higher-order 0", statusOK},
		{"--stats DIR/not.rec", "rewrites 1 not 1", statusOK},
		{"-I ../../examples/rewrite DIR/uses.dk", "vectors.cons vectors.0", statusOK},
		{"--tree not DIR/not.rec", `[label="not(t) -> f"`, statusOK},
		{"--tree plus -o DIR/plus.svg " + vectors, "", statusOK},
		{"--tree plus -o DIR/mine.svg " + vectors, "did not write this file", statusUsage},
		{"DIR/uses.dk", "uses.dk:1:6: cannot find the module vectors", statusFailed},
		{"DIR/wrong.dk", "wrong.dk:1:21: this term is not a type", statusFailed},
		{"--timeout 50ms DIR/loop.dk", "was reached while running a", statusLimit},
		{"--tree pluss " + vectors, "did you mean plus?", statusUsage},
		{"--tree plus -o DIR/plus.png " + vectors, ".dot or .svg", statusUsage},
		{"-o DIR/plus.svg " + vectors, "--tree", statusUsage},
		{"DIR/mine.svg", ".dk or .rec", statusUsage},
		{"DIR/absent.dk", "absent.dk", statusUsage},
	} {
		var printed strings.Builder
		root, args := newRoot(&app{}), []string{"rewrite"}
		for arg := range strings.FieldsSeq(c.args) {
			args = append(args, strings.Replace(arg, "DIR", dir, 1))
		}
		root.SetArgs(args)
		root.SetOut(&printed)
		root.SetErr(&printed)
		err := root.Execute()
		status := statusOf(err)
		if _, usage := err.(usageError); usage {
			status = statusUsage
		}
		if err != nil {
			printed.WriteString(err.Error())
		}
		if got := strings.Join(strings.Fields(printed.String()), " "); status != c.status || !strings.Contains(got, c.want) {
			t.Errorf("%s: status %d with %q, want %d with %q", c.args, status, got, c.status, c.want)
		}
	}
	if svg, _ := os.ReadFile(filepath.Join(dir, "plus.svg")); !strings.Contains(string(svg), "plus 0 n --&gt; n") {
		t.Errorf("plus.svg holds %q", svg)
	}
}
