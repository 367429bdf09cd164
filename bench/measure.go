package main

import (
	"context"
	"fmt"
	"log"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Racket's runs are long and steady; reduct's are short enough for noise to matter.
const racketRuns, reductRuns = 2, 7

// A run is one execution of a command.
type run struct {
	stdout, stderr string
	wall           time.Duration
}

func execute(command ...string) run {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	defer cancel()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		log.Fatalf("%s: %v\n%s", strings.Join(command, " "), err, stderr.String())
	}
	return run{stdout.String(), stderr.String(), time.Since(start)}
}

// A measurement is the best of several runs.
type measurement struct {
	milliseconds float64
	answer       string
}

// A clock reads a run's time, and what it computed.
type clock func(run) measurement

func measure(runs int, read clock, command ...string) measurement {
	best := read(execute(command...))
	for range runs - 1 {
		if m := read(execute(command...)); m.milliseconds < best.milliseconds {
			best = m
		}
	}
	return best
}

func wallClock(r run) measurement { return measurement{milliseconds: r.wall.Seconds() * 1000} }

// timeLine is what Racket's time form prints, which is no part of an answer.
var timeLine = regexp.MustCompile(`cpu time: \d+ real time: \d+ gc time: \d+\n`)

// ownClock reads the last word on standard error, where timed.rkt puts the time.
func ownClock(r run) measurement {
	return measurement{number(lastWord(r.stderr)), timeLine.ReplaceAllString(r.stdout, "")}
}

func lastWord(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexAny(text, " \n")+1:]
}

func number(text string) float64 {
	n, err := strconv.ParseFloat(text, 64)
	check(err)
	return n
}

// peakMegabytes asks GNU time, since a child of this process would start from its resident size.
func peakMegabytes(command ...string) float64 {
	return number(lastWord(execute(append([]string{"time", "-f", " %M"}, command...)...).stderr)) / 1024
}

// compare runs a compiled model under both, which must print the same.
func (b *bench) compare(model string, read clock, aroundRacket ...string) (racket, reduct float64) {
	execute("raco", "make", model)
	theirs := measure(racketRuns, read, append(aroundRacket, "racket", model)...)
	ours := measure(reductRuns, read, b.reduct, "run", model)
	if theirs.answer != ours.answer {
		log.Fatalf("%s: Racket printed\n%s\nand reduct\n%s", model, theirs.answer, ours.answer)
	}
	return theirs.milliseconds, ours.milliseconds
}

func header(columns ...string) {
	fmt.Printf("| %s |\n|---%s|\n", strings.Join(columns, " | "), strings.Repeat("|--:", len(columns)-1))
}
