// Command reduct runs, tests and exports PLT Redex models.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/output"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/source"
)

// The exit statuses.
const (
	statusOK          = 0
	statusFailed      = 1 // failed tests, findings, or an error in the model
	statusUsage       = 2 // a wrong call, or a file that cannot be read or written
	statusLimit       = 3
	statusInterrupted = 130
)

func main() { os.Exit(execute(os.Args[1:])) }

func newRoot(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:               "reduct",
		Short:             "Run, test and export PLT Redex models",
		Example:           "  reduct test model.rkt\n  reduct coq model.rkt -o export",
		Version:           version(),
		SilenceUsage:      true,
		SilenceErrors:     true,
		PersistentPreRunE: func(_ *cobra.Command, args []string) error { return a.start(args) },
	}
	a.addFlags(root.PersistentFlags())
	root.AddCommand(
		runCommand(a),
		watchable(a, testCommand(a)),
		evalCommand(a),
		replCommand(a),
		rewriteCommand(a),
		checkCommand(a),
		whyCommand(a),
		coqCommand(a),
		traceCommand(a),
		texCommand(a),
	)
	checkBuiltinCommands(root)
	return root
}

func execute(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	a := &app{}
	root := newRoot(a)
	root.SetArgs(args)
	stopProgress := a.useTerminal(root)
	command, err := root.ExecuteContextC(ctx)
	stopProgress()
	if a.profile && a.started {
		defer a.profiles.print(os.Stderr)
	}
	if _, usage := errors.AsType[usageError](err); usage || err != nil && !a.started {
		fmt.Fprintf(os.Stderr, "reduct: %v\nRun '%s --help' for usage.\n", cmp.Or(missingCommand(args), err), command.CommandPath())
		return statusUsage
	}
	report(root, err)
	return statusOf(err)
}

// report shows an error, unless it is only an exit status.
func report(cmd *cobra.Command, err error) {
	if _, reported := errors.AsType[*vm.Exit](err); err != nil && !reported {
		fmt.Fprint(cmd.ErrOrStderr(), session.Describe(err))
	}
}

// exitWith returns the error that ends the command with a status and no further message.
func exitWith(status int) error { return &vm.Exit{Status: status} }

func statusOf(err error) int {
	if exit, ok := errors.AsType[*vm.Exit](err); ok {
		return exit.Status
	}
	_, exceeded := errors.AsType[*limit.Exceeded](err)
	_, unreadable := errors.AsType[*source.UnreadableError](err)
	_, unwritable := errors.AsType[*output.Error](err)
	switch {
	case err == nil:
		return statusOK
	case errors.Is(err, context.Canceled):
		return statusInterrupted
	case exceeded:
		return statusLimit
	case unreadable, unwritable:
		return statusUsage
	}
	return statusFailed
}

// release is set by the linker in the builds of a release.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
