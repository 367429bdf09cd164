package main

import (
	"io"
	"os"
	"regexp"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }

// useTerminal adds colour and the progress line to the command's output, where that is a terminal.
func (a *app) useTerminal(root *cobra.Command) (stop func()) {
	stdout, stderr := coloured(os.Stdout), coloured(os.Stderr)
	stop = func() {}
	if isTerminal(os.Stderr) {
		a.progress = &progress{terminal: os.Stderr, start: time.Now()}
		stderr, stop = a.progress.around(stderr), a.progress.show()
		if isTerminal(os.Stdout) {
			stdout = a.progress.around(stdout)
		}
	}
	root.SetOut(stdout)
	root.SetErr(stderr)
	return stop
}

// coloured follows the conventions of NO_COLOR and CLICOLOR_FORCE.
func coloured(f *os.File) io.Writer {
	force := os.Getenv("CLICOLOR_FORCE")
	if os.Getenv("NO_COLOR") != "" || !isTerminal(f) && (force == "" || force == "0") {
		return f
	}
	return highlighter{f}
}

// A highlighter colours diagnostics and test summaries as they pass. They come from many places,
// models among them, and are plain text until here.
type highlighter struct{ to io.Writer }

type highlight struct {
	line  *regexp.Regexp
	style string
}

var highlights = sync.OnceValue(func() []highlight {
	const bold, faint, red, green, plain = "\x1b[1m", "\x1b[2m", "\x1b[1;31m", "\x1b[1;32m", "\x1b[0m"
	line := func(pattern string) *regexp.Regexp { return regexp.MustCompile(`(?m)^` + pattern) }
	return []highlight{
		{line(`(\S[^\n:]*:\d+:\d+:) `), bold + "$1" + plain + " "},
		{line(`( +\|)( +\^+)$`), faint + "$1" + plain + red + "$2" + plain},
		{line(`( *\d+ \|) `), faint + "$1" + plain + " "},
		{line(`\d+ passed, 0 failed$`), green + "$0" + plain},
		{line(`\d+ passed, \d+ failed$`), red + "$0" + plain},
	}
})

func (h highlighter) Write(text []byte) (int, error) {
	styled := text
	for _, highlight := range highlights() {
		styled = highlight.line.ReplaceAll(styled, []byte(highlight.style))
	}
	if _, err := h.to.Write(styled); err != nil {
		return 0, err
	}
	return len(text), nil
}
