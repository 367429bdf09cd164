package unify_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const stdppPrelude = `From stdpp Require Import finite.
Definition nfact (n k : nat) : Prop := Nat.divide k (fact n).
Global Instance nfact_dec n k : Decision (nfact n k) := Nat.divide_dec k (fact n).
`

func coq(t *testing.T, script string) string {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "Test.v"), []byte(stdppPrelude+script), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "coqc", "-q", "-noglob", "Test.v")
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out[max(len(out)-3000, 0):])
	}
	return string(out)
}

// A stdppGoal is a line of testdata/stdpp-goals.txt.
type stdppGoal struct{ group, text string }

func stdppGoals(t *testing.T) (goals []stdppGoal) {
	text, err := os.ReadFile("testdata/stdpp-goals.txt")
	if err != nil {
		t.Fatal(err)
	}
	group := ""
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if name, ok := strings.CutPrefix(line, "# "); ok {
			group = name
		} else if line != "" {
			goals = append(goals, stdppGoal{group, line})
		}
	}
	return goals
}

// declarations returns the instances that Coq has printed, with the priorities and the order of
// its hint database.
func declarations(printed string, classes []string) (all []string) {
	for _, class := range classes {
		hints := regexp.MustCompile(`(?m)^For ` + class + ` .*`).FindString(printed)
		for _, hint := range slices.Backward(regexp.MustCompile(`(?:simple e?apply|exact) @?([\w.']+)\(level (\d+)`).FindAllStringSubmatch(hints, -1)) {
			_, typ, _ := strings.Cut(printed, "\n"+hint[1]+" : ")
			typ, _, _ = strings.Cut(typ, "\n")
			all = append(all, fmt.Sprintf("(instance %s %s #:priority %s)", hint[1], tokenize(typ).fromCoq(), hint[2]))
		}
	}
	return all
}

// TestStdpp asks Coq for the instances of std++, solves goals over them, and has Coq check each proof.
func TestStdpp(t *testing.T) {
	where, err := exec.Command("coqc", "-where").Output()
	if _, missing := os.Stat(filepath.Join(strings.TrimSpace(string(where)), "user-contrib", "stdpp")); err != nil || missing != nil {
		t.Skip("Coq with std++ is not installed")
	}
	classes, goals := []string{"Decision", "RelDecision", "Finite", "ProofIrrel"}, stdppGoals(t)
	questions := "Set Printing All. Set Printing Width 1000000. Set Printing Depth 1000.\nPrint HintDb typeclass_instances.\n"
	for _, class := range classes {
		questions += "Print Instances " + class + ".\n"
	}
	for _, g := range goals {
		questions += "Goal " + g.text + `. match goal with |- ?G => tryif assert_succeeds (solve [typeclasses eauto]) then idtac "goal yes" G else idtac "goal no" G end. Abort.` + "\n"
	}
	printed := coq(t, questions)
	instances := declarations(printed, classes)
	asked := regexp.MustCompile(`(?m)^goal (yes|no) (.*)`).FindAllStringSubmatch(printed, -1)

	model := fmt.Sprintf("(define stdpp (make-type-classes '((class %s)\n%s)))\n", strings.Join(classes, " "), strings.Join(instances, "\n"))
	for _, g := range asked {
		model += "(writeln (solve-instance stdpp '" + tokenize(g[2]).fromCoq() + "))\n"
	}
	out, err := output(t.Context(), t, model)
	answers := strings.Split(strings.TrimSpace(out), "\n")
	if err != nil || len(answers) != len(goals) {
		t.Fatalf("%d answers to %d goals: %v", len(answers), len(goals), err)
	}

	// The first line shows that a wrong proof would not pass.
	checks := "Fail Definition wrong : Decision False := " + tokenize("(not_dec True True_dec)").toCoq() + ".\n"
	ours, theirs := map[string]int{}, map[string]int{}
	for i, g := range goals {
		proof, solved := strings.CutPrefix(answers[i], "(ok ")
		if solved {
			ours[g.group]++
			checks += fmt.Sprintf("Definition proof%d : %s := %s.\n", i, g.text, tokenize(proof).toCoq())
		}
		if asked[i][1] == "yes" {
			theirs[g.group]++
		}
		if solved != (g.group == "plain" || g.group == "under binders") || asked[i][1] == "yes" == (g.group == "undecidable") {
			t.Errorf("%s (%s): Coq says %s, and reduct %s", g.text, g.group, asked[i][1], answers[i])
		}
	}
	coq(t, checks)
	t.Logf("%d instances, %d goals; reduct solves %v, Coq %v", len(instances), len(goals), ours, theirs)
}
