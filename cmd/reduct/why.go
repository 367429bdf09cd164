package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/library/decide"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
)

func whyCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "why FILE EXPR",
		Short: "Explain why a match, call, judgment or reduction fails",
		Long: "Run a model's definitions, evaluate the expression inside it, and explain the last match,\n" +
			"metafunction call, judgment or reduction that failed.",
		Example: "  reduct why model.rkt '(redex-match? L e (term (λ (x 1) x)))'\n" +
			"  reduct why model.rkt '(judgment-holds (types () (+ 1 #t) t))'\n" +
			"  reduct why model.rkt '(apply-reduction-relation* red (term (if 0 1 2)))'",
		Args: expect(2, 2, "a file and an expression"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.withModule(cmd.Context(), a.options(cmd), args[0], func(ctx context.Context, s *session.Session, module *expand.Module) error {
				var report string
				if err := s.Do(ctx, func() { report = why(s, module, args[1]) }); err != nil {
					return err
				}
				_, err := fmt.Fprint(cmd.OutOrStdout(), report)
				return err
			})
		},
	}
	cmd.Flags().SetInterspersed(false)
	return cmd
}

func why(s *session.Session, module *expand.Module, expression string) string {
	m := s.Machine
	s.Expander.Define(module) // the expression may be a copy of one that ends the module with an error
	value, explanations := decide.Why(m, func() vm.Value { return s.Eval(s.Inside(module), "<expression>", expression) })
	if explanations == nil {
		return fmt.Sprintf("no match, call, judgment or reduction fails: the value is %s\n", m.Show(m, value))
	}
	parts := make([]string, len(explanations))
	for i, x := range explanations {
		parts[i] = x.Long()
	}
	return strings.Join(parts, "\n")
}
