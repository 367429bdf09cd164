package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/library/pictures"
	"github.com/reduct-lang/reduct/internal/session"
)

func testCommand(a *app) *cobra.Command {
	var pages string
	cmd := &cobra.Command{
		Use:   "test PATH...",
		Short: "Run the tests of files or folders, as raco test does",
		Long: "Run each file's test submodule or, if it has none, the file itself, and count the tests.\n" +
			"Files run in parallel, each with its own time limit, and their output is kept in order.",
		Example: "  reduct test model.rkt\n  reduct test --timeout 1m models/",
		Args:    expect(1, many, "at least one file or folder"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			files, err := session.Files(paths)
			if err != nil {
				return err
			}
			suite := session.Suite{Options: a.options(cmd), Timed: a.timed}
			if pages != "" {
				suite.Options.Pictures = &pictures.Folder{Dir: pages}
			}
			total, errs := suite.Run(cmd.Context(), files)
			if _, err := fmt.Fprintf(cmd.OutOrStdout(), "%d passed, %d failed\n", total.Passed, total.Failed); err != nil {
				return err
			}
			status := min(total.Failed, statusFailed)
			for _, err := range errs {
				status = max(status, statusOf(err))
			}
			return exitWith(status)
		},
	}
	cmd.Flags().StringVar(&pages, "pages", "", "write the pages of traces and the like to this `folder` (default: make none)")
	return cmd
}
