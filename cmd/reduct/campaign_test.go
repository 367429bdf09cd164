package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func inFolderWith(t *testing.T, model string) (shell func(line string) string) {
	folder := t.TempDir()
	text := "#lang racket/base\n(require redex/reduction-semantics)\n(define-language L (e ::= natural (e e)))\n" + model
	if err := os.WriteFile(filepath.Join(folder, "m.rkt"), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return func(line string) string {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
		cmd.Dir = folder
		output, _ := cmd.CombinedOutput()
		return string(output)
	}
}

func TestTheSeedOfALateRoundRepeatsIt(t *testing.T) {
	shell := inFolderWith(t, `(define-metafunction L [(f ((7 e) 9)) #f] [(f (e_1 e_2)) (f e_1)] [(f e) #t])
		(redex-check L e (term (f e)) #:attempts 3)`)
	failure := regexp.MustCompile(`(counterexample found after \d+ attempts:\n.*\n)to reproduce: (.*)`)
	output := shell("reduct test --for 5m --seed 1 m.rkt")
	found := failure.FindStringSubmatch(output)
	if found == nil {
		t.Fatal(output)
	}
	if again := shell(found[2]); !strings.Contains(again, found[1]) || !strings.Contains(again, "0 passed, 1 failed") {
		t.Errorf("%s\nbut then\n%s", output, again)
	}
}

func TestShardsUnderGNUParallel(t *testing.T) {
	if _, err := exec.LookPath("parallel"); err != nil {
		t.Skip("GNU parallel is not installed")
	}
	// Each round leaves a file for each term, and fails if another has left it.
	shell := inFolderWith(t, `(redex-check L natural #:in-order
		(or (>= (term natural) 60) (close-output-port (open-output-file (format "~a.term" (term natural))))) #:attempts 10)`)
	output := shell("seq 3 | parallel --will-cite reduct test --for 1s --shard {}/3 m.rkt && ls *.term")
	if strings.Count(output, "0 passed, 0 failed") != 3 {
		t.Fatal(output)
	}
	for n := range 30 {
		if !strings.Contains(output, fmt.Sprintf("\n%d.term", n)) {
			t.Errorf("no shard tried %d:\n%s", n, output)
		}
	}
}
