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

// TestTheoremsAreClosed asks Coq what each Theorem of the theory assumes.
func TestTheoremsAreClosed(t *testing.T) {
	files, err := coqtest.Sources()
	if err != nil {
		t.Fatal(err)
	}
	theorem := regexp.MustCompile(`(?m)^\s*(?:Theorem|Corollary) ([\w']+)`)
	var source, uses strings.Builder
	var names []string
	for _, file := range slices.Sorted(maps.Keys(files)) {
		module := "Reduct." + strings.ReplaceAll(strings.TrimSuffix(file, ".v"), "/", ".")
		for _, m := range theorem.FindAllStringSubmatch(files[file], -1) {
			names = append(names, m[1])
			fmt.Fprintf(&source, "Require %s.\n", module)
			fmt.Fprintf(&uses, "let _ := @%s.%s in\n", module, m[1])
		}
	}
	for _, name := range []string{
		"match_all_spec", "decompose_all_spec", "decomposition_plugs_back", "removal_agrees",
		"term_eq_dec", "pattern_eq_dec", "matches_dec", "view_agrees", "takes_to_exact", "progress_certified",
	} {
		if !slices.Contains(names, name) {
			t.Errorf("the theory has no Theorem %s", name)
		}
	}
	// One question about all of them is much quicker than one for each. The axiom shows that it sees.
	out, err := coqtest.Run(t, source.String()+"Axiom bait : False.\nDefinition theorems := let _ := bait in\n"+
		uses.String()+"tt.\nPrint Assumptions theorems.\n")
	if err != nil {
		t.Fatal(err)
	}
	if out != "Axioms:\nbait : False\n" {
		t.Errorf("the %d theorems are not all closed:\n%s", len(names), out)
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
