package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/export/latex"
	"github.com/reduct-lang/reduct/internal/export/typeset"
	"github.com/reduct-lang/reduct/internal/output"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/source"
)

func texCommand(a *app) *cobra.Command {
	var out, with string
	var macros bool
	var width int
	cmd := &cobra.Command{
		Use:   "tex FILE -o OUT",
		Short: "Typeset a model's grammars and rules as LaTeX",
		Long: "Write a document for pdflatex with every grammar, relation, metafunction and judgment of the model.\n" +
			"With --macros, write a file to \\input into a paper instead: a macro for each of those, and for each rule.",
		Example: "  reduct tex model.rkt -o model.tex && pdflatex model.tex\n" +
			"  reduct tex model.rkt --macros --width 24 --with with-rewriters -o figures.tex",
		Args: expect(1, 1, "one file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if filepath.Ext(out) != ".tex" {
				return usagef("tex expects a .tex file to write to\nUsage: %s", cmd.UseLine())
			}
			if width < 10 {
				return usagef("--width must be at least 10")
			}
			if err := output.Check(out); err != nil {
				return err
			}
			options := a.options(cmd)
			options.Stdout = io.Discard
			return a.withModule(cmd.Context(), options, args[0], func(ctx context.Context, s *session.Session, module *expand.Module) error {
				figures, err := s.Typeset(ctx, module, float64(width), with)
				if err != nil {
					return err
				}
				if len(figures) == 0 {
					return fmt.Errorf("%s defines no language, relation, metafunction or judgment", args[0])
				}
				var result latex.Result
				if macros {
					result = latex.Macros(figures)
				} else {
					result = latex.Document(filepath.Base(args[0]), figures)
				}
				if err := output.Write(out, result.Text); err != nil {
					return err
				}
				for _, r := range result.Unknown {
					fmt.Fprintf(cmd.ErrOrStderr(), "reduct: note: no LaTeX is known for %#U, which appears as its code point\n", r)
				}
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", out, source.Count(len(figures), "definition"))
				return err
			})
		},
	}
	cmd.Flags().StringVarP(&out, "output", "o", "", "write to this `file`")
	cmd.Flags().BoolVar(&macros, "macros", false, "write macros to \\input, and no document")
	cmd.Flags().IntVar(&width, "width", typeset.DefaultWidth, "break lines at about this many `ems`")
	cmd.Flags().StringVar(&with, "with", "", "the `name` of the model's macro, or procedure of a thunk, that installs its rewriters")
	return cmd
}
