package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"github.com/peterh/liner"
	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
)

func replCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "repl [FILE]",
		Short: "Evaluate expressions interactively, inside a model",
		Long: "Evaluate expressions interactively, inside a model or else with racket and redex.\n" +
			"An entry goes on until its brackets close. Tab completes a name, the arrow keys recall earlier\n" +
			"entries, Ctrl-C stops an evaluation and Ctrl-D leaves. ,reload reads the file again.",
		Example: "  reduct repl model.rkt",
		Args:    expect(0, 1, "at most one file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			r := &repl{app: a, cmd: cmd, path: strings.Join(args, "")}
			if err := r.load(); err != nil {
				return err
			}
			if !isTerminal(os.Stdin) || !isTerminal(os.Stdout) {
				return r.loop(pipedLines(cmd.InOrStdin()), func(string) {})
			}
			return r.interact()
		},
	}
}

type repl struct {
	app       *app
	cmd       *cobra.Command
	path      string // "" for none
	session   *session.Session
	namespace *expand.Namespace
}

// interruptible returns the context of one evaluation. Ctrl-C ends that, and not the command.
func (r *repl) interruptible() (context.Context, func()) {
	ctx, stop := signal.NotifyContext(context.WithoutCancel(r.cmd.Context()), os.Interrupt)
	ctx, cancel := r.app.timed(ctx)
	return ctx, func() { cancel(); stop() }
}

// load keeps the present session if the file has an error.
func (r *repl) load() error {
	ctx, done := r.interruptible()
	defer done()
	options := r.app.options(r.cmd)
	options.Pictures = desktopFolder(r.path)
	s := session.New(options)
	namespace, err := s.Open(ctx, r.path)
	if err == nil {
		r.session, r.namespace = s, namespace
	}
	return err
}

func (r *repl) evaluate(text string) error {
	switch command := strings.TrimSpace(text); {
	case command == ",reload":
		return r.load()
	case strings.HasPrefix(command, ","):
		return errors.New("the only command is ,reload; Ctrl-D or (exit) leaves")
	}
	if !r.session.Resume() {
		if err := r.load(); err != nil {
			return err
		}
		fmt.Fprintln(r.cmd.ErrOrStderr(), "the last evaluation would not stop, so this is a new session")
	}
	ctx, done := r.interruptible()
	defer done()
	return r.session.Do(ctx, func() { r.session.Interact(r.namespace, "<repl>", text) })
}

// loop reads entries until the input ends. An error in one is shown, and does not end it.
func (r *repl) loop(prompt func(string) (string, error), remember func(entry string)) error {
	for entry := ""; ; {
		invitation := "> "
		if entry != "" {
			invitation = "  "
		}
		line, err := prompt(invitation)
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			entry = ""
			continue
		case errors.Is(err, io.EOF) && entry != "":
			return r.evaluate(entry) // which says what is unfinished
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		if entry += line + "\n"; r.session.Unfinished(entry) {
			continue
		}
		remember(entry)
		err, entry = r.evaluate(entry), ""
		if _, exit := errors.AsType[*vm.Exit](err); exit {
			return err
		} else if err != nil {
			fmt.Fprint(r.cmd.ErrOrStderr(), session.Describe(err))
		}
	}
}

func pipedLines(in io.Reader) func(string) (string, error) {
	lines := bufio.NewReader(in)
	return func(string) (string, error) {
		line, err := lines.ReadString('\n')
		if line != "" {
			err = nil
		}
		return strings.TrimRight(line, "\r\n"), err
	}
}

func (r *repl) interact() error {
	editor := liner.NewLiner()
	defer editor.Close()
	editor.SetCtrlCAborts(true)
	editor.SetMultiLineMode(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	editor.SetWordCompleter(func(line string, cursor int) (string, []string, string) {
		return complete(line, cursor, r.namespace.Names())
	})
	history := openHistory()
	if history != nil {
		defer history.Close()
		_, _ = editor.ReadHistory(history) // a damaged history is no reason to stop
	}
	defer fmt.Fprintln(r.cmd.OutOrStdout())
	prompt := func(invitation string) (string, error) {
		if p := r.app.progress; p != nil {
			p.hold(true)
			defer p.hold(false)
		}
		return editor.Prompt(invitation)
	}
	return r.loop(prompt, func(entry string) {
		for _, line := range historyLines(entry) {
			editor.AppendHistory(line)
			if history != nil {
				fmt.Fprintln(history, line)
			}
		}
	})
}

// openHistory returns nil if there is nowhere to keep one.
func openHistory() *os.File {
	folder, err := os.UserCacheDir()
	if folder = filepath.Join(folder, "reduct"); err != nil || os.MkdirAll(folder, 0o700) != nil {
		return nil
	}
	history, err := os.OpenFile(filepath.Join(folder, "history"), os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil
	}
	return history
}

// historyLines joins an entry into one line, unless a comment or a string might then change.
func historyLines(entry string) []string {
	lines := strings.FieldsFunc(entry, func(r rune) bool { return r == '\n' })
	if len(lines) < 2 || strings.ContainsAny(entry, `;"|`) {
		return lines
	}
	return []string{strings.Join(strings.Fields(entry), " ")}
}

// complete returns the names that the word before the cursor starts, and the text around it.
func complete(line string, cursor int, names []string) (before string, completions []string, after string) {
	runes := []rune(line)
	head := string(runes[:cursor])
	start := strings.LastIndexAny(head, " \t()[]{}'`,\"") + 1
	for _, name := range names {
		if start < len(head) && strings.HasPrefix(name, head[start:]) {
			completions = append(completions, name)
		}
	}
	slices.Sort(completions)
	return head[:start], slices.Compact(completions), string(runes[cursor:])
}
