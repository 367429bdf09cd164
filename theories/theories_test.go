package theories_test

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/coqtest"
)

const closed = "Closed under the global context"

// TestTheoremsAreClosed asks Coq what each Theorem of the theory assumes.
func TestTheoremsAreClosed(t *testing.T) {
	files, err := coqtest.Sources()
	if err != nil {
		t.Fatal(err)
	}
	theorem := regexp.MustCompile(`(?m)^\s*(?:Theorem|Corollary) ([\w']+)`)
	var source strings.Builder
	var names []string
	for _, file := range slices.Sorted(maps.Keys(files)) {
		module := "Reduct." + strings.ReplaceAll(strings.TrimSuffix(file, ".v"), "/", ".")
		for _, m := range theorem.FindAllStringSubmatch(files[file], -1) {
			names = append(names, m[1])
			fmt.Fprintf(&source, "Require %s. Print Assumptions %[1]s.%s.\n", module, m[1])
		}
	}
	for _, name := range []string{
		"match_all_spec", "decompose_all_spec", "decomposition_plugs_back", "removal_agrees",
		"term_eq_dec", "pattern_eq_dec", "matches_dec",
	} {
		if !slices.Contains(names, name) {
			t.Errorf("the theory has no Theorem %s", name)
		}
	}
	out, err := coqtest.Run(t, source.String())
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Count(out, closed); got != len(names) {
		t.Errorf("%d of %d theorems are closed:\n%s", got, len(names), strings.ReplaceAll(out, closed+"\n", ""))
	}
}

// TestEveryFileIsBuilt keeps a file from escaping the test above.
func TestEveryFileIsBuilt(t *testing.T) {
	files, err := coqtest.Sources()
	if err != nil {
		t.Fatal(err)
	}
	unproved := regexp.MustCompile(`(?m)\bAdmitted\.|^\s*(Axiom|Parameter|Conjecture)s? `)
	err = fs.WalkDir(os.DirFS("."), ".", func(path string, _ fs.DirEntry, err error) error {
		if text, listed := files[path]; strings.HasSuffix(path, ".v") && !listed {
			t.Errorf("_CoqProject does not list %s", path)
		} else if found := unproved.FindString(text); found != "" {
			t.Errorf("%s has %q", path, found)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
