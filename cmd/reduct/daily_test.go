package main

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range newRoot(&app{}).Commands() {
		if !strings.Contains(cmd.Example, "reduct "+cmd.Name()) {
			t.Errorf("%s has no example in its help", cmd.Name())
		}
	}
}

func TestCompletion(t *testing.T) {
	before, names, after := complete("(λ (red x)", 7, []string{"term", "reduce", "red", "reduce"})
	if before != "(λ (" || after != " x)" || !slices.Equal(names, []string{"red", "reduce"}) {
		t.Errorf("got %q, %q, %q", before, names, after)
	}
}

func TestHistoryLines(t *testing.T) {
	for entry, want := range map[string][]string{
		"(f\n  x)\n":       {"(f x)"},
		"(f ; why\n  x)\n": {"(f ; why", "  x)"},
		"\n":               nil,
	} {
		if got := historyLines(entry); !slices.Equal(got, want) {
			t.Errorf("%q: got %q", entry, got)
		}
	}
}

func TestWatchFollowsRequiredFiles(t *testing.T) {
	folder := t.TempDir()
	write := func(name, body string) {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte("#lang racket\n"+body), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	write("model/model.rkt", `(require rackunit "../elsewhere/answer.rkt") (check-equal? (answer) 42)`)
	answer := func(body string) { write("elsewhere/answer.rkt", "(provide answer) (define (answer) "+body+")") }
	answer("0")

	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "reduct", "test", "--watch", filepath.Join(folder, "model"))
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	defer cmd.Wait()
	defer cancel()
	lines := bufio.NewScanner(stdout)
	await := func(want string) {
		t.Helper()
		for lines.Scan() {
			if lines.Text() == want {
				return
			}
		}
		t.Fatalf("never printed %q", want)
	}
	await("0 passed, 1 failed")
	answer(`(displayln "spinning") (let loop () (loop))`)
	await("spinning")
	answer("42")
	await("1 passed, 0 failed")
}
