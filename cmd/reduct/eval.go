package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
)

func evalCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "eval FILE EXPR",
		Short:   "Evaluate an expression inside a model and print its value",
		Example: "  reduct eval model.rkt '(apply-reduction-relation* red (term (+ 1 2)))'",
		Args:    expect(2, 2, "a file and an expression"),
		RunE: func(cmd *cobra.Command, args []string) error {
			options := a.options(cmd)
			options.Pictures = desktopFolder(args[0])
			return a.withModule(cmd.Context(), options, args[0], func(ctx context.Context, s *session.Session, module *expand.Module) error {
				return s.Do(ctx, func() { s.Expander.Print(s.Eval(s.Inside(module), "<expression>", args[1])) })
			})
		},
	}
	cmd.Flags().SetInterspersed(false) // the expression may be -1
	return cmd
}
