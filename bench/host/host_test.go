package host

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const example = "../../examples/system-f.rkt"

func build(b *testing.B) string {
	binary := filepath.Join(b.TempDir(), "reduct")
	if out, err := exec.Command("go", "build", "-o", binary, "../../cmd/reduct").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	return binary
}

// timeProcess reports the wall time of a command as usual, and its CPU time too.
func timeProcess(b *testing.B, args ...string) {
	binary, cpu := build(b), time.Duration(0)
	for b.Loop() {
		command := exec.Command(binary, args...)
		if out, err := command.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, out)
		}
		cpu += command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	}
	b.ReportMetric(cpu.Seconds()*1000/float64(b.N), "cpu-ms/op")
}

func BenchmarkSmallModel(b *testing.B) { timeProcess(b, "test", example) }

// BenchmarkLargeModel loads 10,000 lines: the definitions of an example, over and over.
func BenchmarkLargeModel(b *testing.B) {
	text, err := os.ReadFile(example)
	if err != nil {
		b.Fatal(err)
	}
	_, body, _ := strings.Cut(string(text), "\n(define")
	body, _, _ = strings.Cut("(define"+body, "(module+ test")
	model := "#lang racket\n(require redex/reduction-semantics)\n"
	for strings.Count(model, "\n") < 10_000 {
		model += "(let ()\n" + body + "(void))\n"
	}
	path := filepath.Join(b.TempDir(), "large.rkt")
	if err := os.WriteFile(path, []byte(model), 0o600); err != nil {
		b.Fatal(err)
	}
	timeProcess(b, "run", path)
}

// loop runs a program that prints its answer and then the milliseconds that computing it took.
func loop(b *testing.B, command ...string) (answer string, milliseconds float64) {
	out, err := exec.Command(command[0], command[1:]...).Output()
	if err == nil {
		_, err = fmt.Sscan(string(out), &answer, &milliseconds)
	}
	if err != nil {
		b.Fatalf("%v: %v", command, err)
	}
	return answer, milliseconds
}

func BenchmarkLoopsBesideRacket(b *testing.B) {
	if _, err := exec.LookPath("racket"); err != nil {
		b.Skip("racket is not installed")
	}
	binary := build(b)
	paths, _ := filepath.Glob("testdata/*.rkt")
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) {
			var ours, theirs float64
			for b.Loop() {
				got, took := loop(b, binary, "run", path)
				want, racketTook := loop(b, "racket", path)
				if got != want {
					b.Fatalf("got %s; Racket gives %s", got, want)
				}
				ours, theirs = ours+took, theirs+racketTook
			}
			b.ReportMetric(ours/theirs, "times-Racket's")
		})
	}
}
