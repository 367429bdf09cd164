package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/decide/check"
	"github.com/reduct-lang/reduct/internal/library/decide"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
)

func checkCommand(a *app) *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Find faults in models without running their tests",
		Long: "Run the definitions of each file, and look for missing cases, rules that can never apply,\n" +
			"results outside a contract, and names that silently became data.\n" +
			"The comment \"; reduct: ignore KIND\" on or above a line or a definition silences a finding.",
		Example: "  reduct check model.rkt\n  reduct check --json models/",
		Args:    expect(1, many, "at least one file or folder"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			files, err := session.Files(paths)
			if err != nil {
				return err
			}
			status, seen := statusOK, map[string]bool{}
			for _, file := range files {
				findings, err := a.check(cmd, file)
				for _, f := range findings {
					if text := f.Diagnostic().Error(); !seen[text] { // an inherited rule may be in another file
						seen[text] = true
						if err := printFinding(cmd, f, asJSON); err != nil {
							return err
						}
					}
					if f.Kind != check.Undecided {
						status = max(status, statusFailed)
					}
				}
				if cmd.Context().Err() != nil {
					return err
				}
				if err != nil {
					fmt.Fprint(cmd.ErrOrStderr(), session.Describe(err))
					status = max(status, statusOf(err), statusFailed)
				}
			}
			return exitWith(status)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "write one JSON object for each finding to standard output")
	return cmd
}

// check checks a file. If one of its definitions fails, it checks those before and returns the error too.
func (a *app) check(cmd *cobra.Command, path string) (findings []check.Finding, err error) {
	options := a.options(cmd)
	options.Stdin, options.Stdout, options.Stderr = nil, io.Discard, io.Discard
	err = a.withModule(cmd.Context(), options, path, func(ctx context.Context, s *session.Session, module *expand.Module) error {
		defined := s.Do(ctx, func() { s.Expander.Define(module) })
		var found []check.Finding
		if err := s.Do(ctx, func() { found = decide.Check(s.Machine, module.File()) }); err != nil {
			return err
		}
		findings = found
		return defined
	})
	return findings, err
}

func printFinding(cmd *cobra.Command, f check.Finding, asJSON bool) error {
	if !asJSON {
		_, err := fmt.Fprint(cmd.ErrOrStderr(), f.Diagnostic().Render())
		return err
	}
	out := json.NewEncoder(cmd.OutOrStdout())
	out.SetEscapeHTML(false)
	return out.Encode(f.Record())
}
