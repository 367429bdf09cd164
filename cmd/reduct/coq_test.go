package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/coqtest"
)

// A proofFolder is a temporary folder in which a test acts as a user would.
type proofFolder struct {
	*testing.T
	dir string
}

func (f proofFolder) read(path string) string {
	f.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		f.Fatal(err)
	}
	return string(text)
}

func (f proofFolder) write(name, text string) {
	f.Helper()
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte(text), 0o666); err != nil {
		f.Fatal(err)
	}
}

// shell runs a command line, for which TestMain has put reduct on the path.
func (f proofFolder) shell(line string) (stdout, stderr string, err error) {
	var errors strings.Builder
	command := exec.CommandContext(f.Context(), "sh", "-c", line)
	command.Dir, command.Stderr = f.dir, &errors
	out, err := command.Output()
	return string(out), errors.String(), err
}

// export writes the project of a model to proofs/, with the library compiled already.
func (f proofFolder) export(name, model string) {
	f.Helper()
	coqtest.Theory(f)
	f.write(name, model)
	if out, errors, err := f.shell("reduct coq " + name + " -o proofs"); err != nil || !strings.HasSuffix(out, " 0 assumptions\n") {
		f.Fatalf("%v\n%s%s", err, out, errors)
	}
	coqtest.Precompile(f, filepath.Join(f.dir, "proofs"))
}

// prove checks a file of an example against a fresh export, and that its theorems rest on nothing.
func (f proofFolder) prove(model, proof string, theorems ...string) {
	f.Helper()
	f.export("model.rkt", f.read(model))
	f.write("proofs/"+filepath.Base(proof), f.read(proof))
	for _, theorem := range theorems {
		if text := f.read(proof); !strings.Contains(text, "Theorem "+theorem+" ") || !strings.Contains(text, "Print Assumptions "+theorem+".") {
			f.Errorf("%s does not state %s and print its assumptions", proof, theorem)
		}
	}
	out, errors, err := f.shell("make -s -C proofs")
	if err != nil || out != strings.Repeat("Closed under the global context\n", len(theorems)) {
		f.Fatalf("%v\n%s%s", err, out, errors)
	}
}

func TestSoundnessOfStlc(t *testing.T) {
	t.Parallel()
	const model = "../../examples/stlc/stlc.rkt"
	f := proofFolder{t, t.TempDir()}
	f.prove(model, "../../examples/stlc/Soundness.v", "progress", "preservation")

	const rule = `(--> (in-hole E (if #f e_1 e_2)) (in-hole E e_2) "else")`
	f.export("model.rkt", strings.Replace(f.read(model), rule, "", 1))
	if _, errors, err := f.shell("make -s -C proofs Soundness.vo"); err == nil || !strings.Contains(errors, `File "./Soundness.v"`) {
		t.Errorf("without a rule the proof should fail, but make gave %v\n%s", err, errors)
	}
}

func TestEgisonsUnorderedPair(t *testing.T) {
	t.Parallel()
	proofFolder{t, t.TempDir()}.prove("../../examples/egison/egison.rkt", "../../examples/egison/UnorderedPair.v", "unordered_pair_example")
}

// The tutorial's Racket block is the model, its Coq blocks are the proof, and its console blocks
// are commands with their output.
func TestCoqTutorial(t *testing.T) {
	t.Parallel()
	f := proofFolder{t, t.TempDir()}
	proof, commands := "", 0
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(f.read("../../docs/coq-tutorial.md"), -1) {
		switch kind, text := block[1], block[2]; kind {
		case "racket":
			f.export("toy.rkt", text)
		case "coq":
			proof += text
			f.write("proofs/Safety.v", proof)
		case "console":
			for _, step := range strings.Split("\n"+text, "\n$ ")[1:] {
				line, want, _ := strings.Cut(step, "\n")
				commands++
				if out, errors, err := f.shell(line); err != nil || strings.TrimSpace(out) != strings.TrimSpace(want) {
					t.Fatalf("$ %s\n%v\n%s%s", line, err, out, errors)
				}
			}
		}
	}
	if commands == 0 {
		t.Error("the tutorial has no commands")
	}
}
