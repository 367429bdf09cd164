// Command bugs hunts the 50 planted bugs of Redex's benchmark, with reduct and with Redex, and
// prints a table. It reads the models that are installed with Racket.
//
//	go run ./bench/bugs [-reduct BINARY] [-seconds 9] [-seed 1] [-redex FILE] [PATTERN]
package main

import (
	"bytes"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

//go:embed redex.rkt
var redexHunter []byte

// A finding is a counterexample.
type finding struct {
	time  time.Duration // of the CPU
	atoms int
	text  string
}

func (f *finding) cells() string {
	if f == nil {
		return " – | –"
	}
	return fmt.Sprintf(" %.2f | %d", f.time.Seconds(), f.atoms)
}

type harness struct {
	installation
	binary        string
	seconds, seed int
	scratch       string
}

func main() {
	h := harness{}
	flag.StringVar(&h.binary, "reduct", "reduct", "the `binary` to measure")
	flag.IntVar(&h.seconds, "seconds", 9, "CPU seconds for each bug, which Redex shares among three generators")
	flag.IntVar(&h.seed, "seed", 1, "for reduct's random choices")
	packages := flag.String("packages", "/usr/share/racket/pkgs", "the `folder` of Racket's packages")
	record := flag.String("redex", "", "run Redex too, unless this `file` has its results already, and keep them there")
	show := flag.Bool("show", false, "print the counterexamples")
	flag.Parse()
	h.installation = installation(*packages)
	if err := h.compare(flag.Arg(0), *record, *show); err != nil {
		log.Fatal(err)
	}
}

// bugs returns the files of the bugs whose names match a regular expression.
func (root installation) bugs(pattern string) (bugs []string, err error) {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return nil, err
	}
	files, _ := filepath.Glob(filepath.Join(root.models(), "*", "*-[0-9]*.rkt"))
	for _, file := range files {
		if name := nameOf(file); wanted.MatchString(name) && !strings.Contains(name, "with-binding") {
			bugs = append(bugs, file)
		}
	}
	if len(bugs) == 0 {
		return nil, fmt.Errorf("no bug in %s matches %q", root.models(), pattern)
	}
	return bugs, nil
}

func nameOf(bug string) string { return strings.TrimSuffix(filepath.Base(bug), ".rkt") }

func (h harness) compare(pattern, record string, show bool) error {
	bugs, err := h.bugs(pattern)
	if err != nil {
		return err
	}
	if h.scratch, err = os.MkdirTemp("", "bugs"); err != nil {
		return err
	}
	defer os.RemoveAll(h.scratch)
	theirs, err := h.redex(bugs, record)
	if err != nil {
		return err
	}
	fmt.Println("| Bug | reduct: seconds | atoms | Redex: seconds | atoms |\n|---|---|---|---|---|")
	found, foundByRedex := 0, 0
	for _, bug := range bugs {
		ours, err := h.reduct(bug)
		if err != nil {
			return fmt.Errorf("%s: %w", nameOf(bug), err)
		}
		fmt.Printf("| %s |%s |%s |\n", nameOf(bug), ours.cells(), theirs[nameOf(bug)].cells())
		if theirs[nameOf(bug)] != nil {
			foundByRedex++
		}
		if ours != nil {
			if found++; show {
				fmt.Print(ours.text)
			}
		}
	}
	fmt.Printf("| found, of %d | %d | | %d | |\n", len(bugs), found, foundByRedex)
	return nil
}

// reduct hunts one bug in a process of its own, whose time includes loading and shrinking.
func (h harness) reduct(bug string) (*finding, error) {
	program, err := h.writeProgram(bug, h.scratch, h.seed)
	if err != nil {
		return nil, err
	}
	var complaint bytes.Buffer
	command := exec.Command("sh", "-c", `ulimit -t "$0" && exec "$@"`, strconv.Itoa(h.seconds),
		h.binary, "run", "--max-memory", "2G", "-S", filepath.Join(string(h.installation), "redex-examples"), program)
	command.Stderr = &complaint
	output, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && !exit.Exited() {
		return nil, nil // it was stopped at the limit
	} else if err != nil {
		return nil, fmt.Errorf("%w\n%s", err, &complaint)
	}
	atoms := strings.FieldsFunc(string(output), func(r rune) bool { return strings.ContainsRune("() \n", r) })
	return &finding{command.ProcessState.UserTime() + command.ProcessState.SystemTime(), len(atoms), string(output)}, nil
}

// redex returns what Redex finds, by name.
func (h harness) redex(bugs []string, record string) (map[string]*finding, error) {
	if record == "" {
		return nil, nil
	}
	results, err := os.ReadFile(record)
	if errors.Is(err, os.ErrNotExist) {
		hunter := filepath.Join(h.scratch, "redex.rkt")
		if err = os.WriteFile(hunter, redexHunter, 0o666); err != nil {
			return nil, err
		}
		if results, err = exec.Command("racket", append([]string{hunter, fmt.Sprint(float64(h.seconds) / 3)}, bugs...)...).Output(); err == nil {
			err = os.WriteFile(record, results, 0o666)
		}
	}
	findings := map[string]*finding{}
	for line := range strings.Lines(string(results)) {
		var name, generator string
		var milliseconds, atoms int
		if _, err := fmt.Sscan(line, &name, &generator, &milliseconds, &atoms); err == nil {
			findings[name] = &finding{time: time.Duration(milliseconds) * time.Millisecond, atoms: atoms}
		}
	}
	return findings, err
}
