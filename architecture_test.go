package reduct_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// layers reads the table in docs/architecture.md, and numbers its rows from the top.
func layers(t *testing.T) map[string]int {
	text, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	layerOf := map[string]int{}
	for i, row := range regexp.MustCompile("(?m)^\\| \\w+ \\| (`.*?`) \\|").FindAllStringSubmatch(string(text), -1) {
		for name := range strings.SplitSeq(row[1], ", ") {
			layerOf[strings.Trim(name, "`")] = i
		}
	}
	return layerOf
}

func TestImportsFollowTheArchitecture(t *testing.T) {
	const module = "github.com/reduct-lang/reduct"
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	top := func(path string) string {
		name, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(path, module+"/"), "internal/"), "/")
		if path == module {
			return "."
		}
		return name
	}
	layerOf, present := layers(t), map[string]bool{}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		from := top(paths[0])
		present[from] = true
		if _, listed := layerOf[from]; !listed {
			t.Errorf("the table lacks %s", from)
		}
		for _, path := range paths[1:] {
			if !strings.HasPrefix(path, module) {
				continue
			}
			to := top(path)
			knowsRedex := from == "racket" && to != from && (to == "model" || layerOf[to] < layerOf["term"])
			if layerOf[to] < layerOf[from] || knowsRedex {
				t.Errorf("%s imports %s", paths[0], path)
			}
		}
	}
	for name := range layerOf {
		if !present[name] {
			t.Errorf("the table has %s, which does not exist", name)
		}
	}
}
