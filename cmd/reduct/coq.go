package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/output"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
)

func coqCommand(a *app) *cobra.Command {
	var dir string
	cmd := &cobra.Command{
		Use:   "coq FILE -o DIR",
		Short: "Translate a model and its tests to a Coq project",
		Long: "Run the model's tests, and write a Coq project that make -C DIR checks: the model in Model.v, what its\n" +
			"tests computed in Tests.v, the model again as inductive definitions in Readable.v, the proof that the two\n" +
			"agree in Agreement.v, and the library in Reduct/. Your own .v files in DIR are kept, and built too.",
		Example: "  reduct coq model.rkt -o proofs && make -j -C proofs",
		Args:    expect(1, 1, "one file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if dir == "" {
				return usagef("coq expects a folder to write to\nUsage: %s", cmd.UseLine())
			}
			if err := output.Check(filepath.Join(dir, "Model.v")); err != nil {
				return err
			}
			options := a.options(cmd)
			options.Stdout = io.Discard
			return a.withModule(cmd.Context(), options, args[0], func(ctx context.Context, s *session.Session, module *expand.Module) error {
				project, err := s.Coq(ctx, module, args[0])
				if err != nil {
					return err
				}
				if err := project.Write(dir); err != nil {
					return err
				}
				for _, assumption := range project.Assumptions {
					fmt.Fprint(cmd.ErrOrStderr(), assumption.Render())
				}
				for _, note := range slices.Concat(project.Embedded, project.Uncertified, project.Omissions()) {
					fmt.Fprintln(cmd.ErrOrStderr(), note.Error())
				}
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "%d definitions, %d tests, %d assumptions\n",
					project.Definitions, project.Tests, len(project.Assumptions))
				return err
			})
		},
	}
	cmd.Flags().StringVarP(&dir, "output", "o", "", "write the project to this `folder`")
	return cmd
}
