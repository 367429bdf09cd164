package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/library/pictures"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
)

func runCommand(a *app) *cobra.Command {
	var pages string
	cmd := &cobra.Command{
		Use:     "run FILE [ARG...]",
		Short:   "Run a model and its main submodule, as racket does",
		Long:    "Run a model and its main submodule, as racket does. Everything after FILE goes to the program.",
		Example: "  reduct run --timeout 30s model.rkt",
		Args:    expect(1, many, "a file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			options := a.options(cmd)
			options.Args, options.Pictures = args[1:], desktopFolder(args[0])
			if pages != "" {
				options.Pictures = &pictures.Folder{Dir: pages}
			}
			return a.withModule(cmd.Context(), options, args[0], func(ctx context.Context, s *session.Session, module *expand.Module) error {
				return s.Run(ctx, module)
			})
		},
	}
	cmd.Flags().StringVar(&pages, "pages", "", "write the pages of traces and the like to this `folder`, and open none")
	cmd.Flags().SetInterspersed(false)
	return cmd
}
