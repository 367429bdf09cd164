package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A usageError says that a command was called wrongly.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// many, as the most arguments that a command takes, means that there is no bound.
const many = -1

// expect checks the number of arguments, and says what is wanted if it is wrong.
func expect(least, most int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) >= least && (most == many || len(args) <= most) {
			return nil
		}
		if i := slices.IndexFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "--") }); i > 0 {
			return usagef("%s must go before the file", args[i])
		}
		return usagef("%s expects %s\nUsage: %s", cmd.Name(), what, cmd.UseLine())
	}
}

// checkBuiltinCommands makes a wrong call of help or completion an error. Left alone, cobra
// prints its help and succeeds, and a script would save that as its completions.
func checkBuiltinCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Example = "  reduct help test"
			cmd.Args = func(_ *cobra.Command, topic []string) error {
				_, _, err := root.Find(topic)
				return err
			}
		case "completion":
			cmd.Short = "Print a completion script for bash, zsh, fish or powershell"
			cmd.Example = "  source <(reduct completion bash)"
			cmd.Args = cobra.ArbitraryArgs
			cmd.RunE = func(*cobra.Command, []string) error {
				return usagef("completion expects bash, zsh, fish or powershell")
			}
		}
	}
}

// missingCommand returns the error for a file that stands where the command should, or nil.
func missingCommand(args []string) error {
	switch {
	case len(args) == 0:
	case hasExtension(args[0], ".rkt", ".ss"):
		return usagef("a command must come first, as in: reduct test %s", args[0])
	case hasExtension(args[0], ".dk", ".rec"):
		return usagef("a command must come first, as in: reduct rewrite %s", args[0])
	}
	return nil
}
