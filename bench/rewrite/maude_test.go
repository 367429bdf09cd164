package rewrite

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/lambda/rec"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// toMaude translates a specification that has one declaration or rule a line, and one goal.
func toMaude(spec string) string {
	program, section := "set include BOOL off .\nfmod REC is\nprotecting TRUTH .\n", ""
	words := strings.NewReplacer(" -> ", " = ", " and-if ", ` /\ `, " <> ", " =/= ")
	for line := range strings.Lines(strings.ReplaceAll(spec, "Bool", "Answer")) {
		text := strings.TrimSpace(line)
		switch {
		case !strings.HasPrefix(line, " "):
			section = text
		case section == "EVAL":
			program += "endfm\nreduce " + text + " .\n"
		case section == "RULES" && strings.Contains(text, " if "):
			program += "ceq " + words.Replace(text) + " .\n"
		case section == "RULES":
			program += "eq " + words.Replace(text) + " .\n"
		default:
			program += map[string]string{"SORTS": "sorts ", "CONS": "op ", "OPNS": "op ", "VARS": "vars "}[section] + text + " .\n"
		}
	}
	return program + "quit\n"
}

// BenchmarkBesideMaude reports how many times faster than Maude each specification runs, having
// checked that both give the same answer.
func BenchmarkBesideMaude(b *testing.B) {
	if _, err := exec.LookPath("maude"); err != nil {
		b.Skip("maude is not installed")
	}
	paths, _ := filepath.Glob("testdata/*.rec")
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) {
			file, err := source.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			maude := exec.Command("sh", "-c", "ulimit -s unlimited; exec maude -no-banner -no-wrap -batch")
			maude.Stdin = strings.NewReader(toMaude(file.Text))
			start := time.Now()
			printed, err := maude.CombinedOutput()
			peer := time.Since(start)
			result := regexp.MustCompile(`(?m)^result \w+: (.*\n)`).FindSubmatch(printed)
			if err != nil || result == nil {
				b.Fatalf("maude: %v\n%s", err, printed)
			}
			for b.Loop() {
				var out strings.Builder
				spec, err := rec.Read(file, nil)
				if err == nil {
					err = rec.NewMachine(spec, new(limit.Guard), false).Run(&out)
				}
				if want := strings.ReplaceAll(string(result[1]), " ", ""); err != nil || out.String() != want {
					b.Fatalf("got %.60s and %v, want %.60s", &out, err, want)
				}
			}
			b.ReportMetric(peer.Seconds()*float64(b.N)/b.Elapsed().Seconds(), "x-maude")
		})
	}
}
