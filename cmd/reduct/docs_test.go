package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

const repository = "../.."

// A docCommand is a shell command in a code block, and any output that is shown for it.
type docCommand struct {
	line  string
	shown []string
}

var commandLine = regexp.MustCompile(`^(\$ )?((reduct|make|go|cp|parallel|seq) .*)`)

func docCommands(text string) (commands []*docCommand) {
	var last *docCommand // whose output may follow
	fenced := false
	for line := range strings.SplitSeq(strings.ReplaceAll(text, "\\\n", " "), "\n") {
		code, indented := strings.CutPrefix(line, "    ")
		if fenced {
			code = line
		}
		found := commandLine.FindStringSubmatch(code)
		switch {
		case strings.HasPrefix(line, "```"):
			fenced, last = !fenced, nil
		case !fenced && !indented:
			last = nil
		case found != nil && (found[1] != "" || last == nil):
			commands, last = append(commands, &docCommand{line: found[2]}), nil
			if found[1] != "" {
				last = commands[len(commands)-1]
			}
		case last != nil && !strings.Contains(code, "…"):
			last.shown = append(last.shown, code)
		}
	}
	return commands
}

func TestCommandsInTheDocs(t *testing.T) {
	pages, _ := filepath.Glob(repository + "/docs/*.md")
	for _, page := range append(pages, repository+"/README.md") {
		if filepath.Base(page) == "coq-tutorial.md" {
			continue // it makes files of its own, and TestCoqTutorial runs it in full
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			folder := t.TempDir()
			for _, name := range []string{"examples", "bench"} {
				if err := os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join(repository, name))); err != nil {
					t.Fatal(err)
				}
			}
			for _, command := range docCommands(string(text)) {
				command.check(t, folder)
			}
		})
	}
}

// Times, seeds and the numbers in generated names differ from run to run.
var varying = regexp.MustCompile(`\d+\.\d+|«\d+»|\d{7,}`)

func settled(text string) string {
	return strings.Join(strings.Fields(varying.ReplaceAllString(text, "N")), " ")
}

func (c *docCommand) check(t *testing.T, folder string) {
	line, patience := c.line, 2*time.Minute
	program, rest, _ := strings.Cut(line, " ")
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	endless := strings.Contains(line, " --watch") || strings.Contains(line, " --for ")
	switch {
	case endless:
		patience = 2 * time.Second
	case program == "make": // the exporter's tests run Coq; here the folder and the target must exist
		line = "make -n " + rest
	case strings.HasPrefix(line, "go run ./cmd/reduct "):
		line = strings.TrimPrefix(line, "go run ./cmd/")
	case program == "go": // these run the tests, the benchmarks or a release; here the package must exist
		line, folder = "go list "+regexp.MustCompile(`\s\.\S*`).FindString(line), repository
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", "exec "+line)
	if strings.Contains(line, "|") {
		cmd.Args[2] = line
	}
	cmd.Dir, cmd.WaitDelay = folder, time.Second
	output, err := cmd.CombinedOutput()
	if err != nil && len(c.shown) == 0 && !(endless && ctx.Err() != nil) {
		t.Errorf("%s: %v\n%s", c.line, err, output)
	}
	for _, shown := range c.shown {
		if !endless && !strings.Contains(settled(string(output)), settled(shown)) {
			t.Errorf("%s: the page shows\n%s\nbut the output is\n%s", c.line, shown, output)
			return
		}
	}
}
