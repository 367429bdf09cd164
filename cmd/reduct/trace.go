package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/export/pages"
	"github.com/reduct-lang/reduct/internal/library/pictures"
	"github.com/reduct-lang/reduct/internal/output"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
)

func traceCommand(a *app) *cobra.Command {
	var out string
	var trace pictures.Trace
	cmd := &cobra.Command{
		Use:   "trace FILE RELATION TERM [-o OUT]",
		Short: "Write the reduction graph of a term",
		Long: "Write the graph of the terms that TERM reduces to, as .html, .svg, .dot or .json. RELATION is an expression,\n" +
			"and TERM is written without term. With no OUT, the page opens in the browser.",
		Example: "  reduct trace model.rkt red '(+ (+ 1 2) (+ 3 4))' -o graph.html\n" +
			"  reduct trace model.rkt '(compatible-closure beta L e)' omega --limit 50 -o graph.svg",
		Args: expect(3, 3, "a file, a relation and a term"),
		RunE: func(cmd *cobra.Command, args []string) error {
			var open func(string)
			if out == "" {
				folder := desktopFolder(args[0])
				out, open = filepath.Join(folder.Dir, "trace.html"), folder.Open
			}
			format := pages.FormatOf(out)
			if format == nil {
				return usagef("%s: the name must end in .html, .svg, .dot or .json", out)
			}
			if cmd.Flags().Changed("limit") && trace.Limit < 1 {
				return usagef("--limit must be at least 1")
			}
			if err := output.Check(out); err != nil {
				return err
			}
			options := a.options(cmd)
			options.Stdout = io.Discard
			return a.withModule(cmd.Context(), options, args[0], func(ctx context.Context, s *session.Session, module *expand.Module) error {
				graph, faults, err := s.Trace(ctx, module, trace, args[1], args[2])
				if err != nil {
					return err
				}
				if len(graph.Edges) == 0 && (strings.HasPrefix(args[2], "(term ") || strings.HasPrefix(args[2], "'")) {
					fmt.Fprintln(cmd.ErrOrStderr(), "reduct: note: TERM is taken as it stands; write it without term or a quote")
				}
				if len(faults) > 0 && len(graph.Nodes) == 1 { // there is nothing to see
					return faults[0]
				}
				var content []byte
				if err := s.Do(ctx, func() { content = format(graph) }); err != nil {
					return err
				}
				if err := output.Write(out, content); err != nil {
					return err
				}
				if open != nil {
					open(out)
				}
				if _, err := fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", out, graph.Summary()); err != nil || len(faults) == 0 {
					return err
				}
				return faults[0]
			})
		},
	}
	cmd.Flags().StringVarP(&out, "output", "o", "", "write to this `file`, whose extension picks the format")
	cmd.Flags().IntVar(&trace.Limit, "limit", 0,
		fmt.Sprintf("stop at this many `terms` (default: reduction-steps-cutoff if the model sets it, or else %d)", pictures.DefaultLimit))
	cmd.Flags().StringSliceVar(&trace.Values, "values", nil, "the `non-terminals` of values; other terms that take no step are stuck (default: v, val, value, answer)")
	return cmd
}
