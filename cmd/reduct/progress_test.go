package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestProgressKeepsClearOfOutput(t *testing.T) {
	var screen strings.Builder
	p := &progress{terminal: &screen, start: time.Now()}
	out, later := p.around(&screen), p.start.Add(3*time.Second)

	p.draw(p.start) // no work yet
	p.meter.Add(1_500_000, "eval")
	p.draw(later)
	fmt.Fprint(out, "half a")
	p.meter.Add(1, "eval")
	p.draw(later) // it would overwrite the half line
	fmt.Fprint(out, " line\n")

	got := regexp.MustCompile(`\d+ MiB`).ReplaceAllString(screen.String(), "N MiB")
	if want := eraseLine + "3s  1.5 million steps and calls  N MiB  eval" + eraseLine + "half a line\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
