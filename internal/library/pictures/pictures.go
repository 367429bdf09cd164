// Package pictures is redex/gui and redex/pict for the host language.
package pictures

import (
	"embed"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/graphics"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

var lwType = (&vm.StructType{
	Name: "lw", Own: 7, Transparent: true, Mutable: []bool{true, true, true, true, true, true, true},
	FieldNames: []string{"e", "line", "line-span", "column", "column-span", "unq?", "metafunction?"},
}).Define()

// Install defines the libraries' names.
func Install(t expand.Table) {
	structure.Builtin(t, lwType)
	t.Source(sources, "lw.rkt", "build-lw just-before just-after fill-between to-lw to-lw/stx")
	t.Source(sources, "settings.rkt", `default-white-square-bracket homemade-white-square-bracket default-relation-clause-combine
		arrow-space label-space horizontal-bar-spacing non-terminal-gap-space default-font-size label-font-size
		metafunction-font-size default-style grammar-style paren-style label-style literal-style metafunction-style
		non-terminal-style non-terminal-subscript-style non-terminal-superscript-style curly-quotes-for-strings
		delimit-ellipsis-arguments? extend-language-show-extended-order linebreaks sc-linebreaks metafunction-pict-style
		rule-pict-style metafunction-fill-acceptable-width metafunction-up/down-indent metafunction-gap-space
		metafunction-line-gap-space metafunction-rule-gap-space reduction-relation-rule-separation
		reduction-relation-rule-extra-separation reduction-relation-rule-line-separation current-text
		current-render-pict-adjust language-make-::=-pict metafunction-arrow-pict metafunction-combine-contract-and-rules
		relation-clause-combine relation-clauses-combine where-combine where-make-prefix-pict white-square-bracket
		white-bracket-sizing initial-font-size dark-brush-color dark-pen-color dark-text-color light-brush-color
		light-pen-color light-text-color pretty-print-parameters reduction-rule-style/c rule-pict-info? rule-pict-info-arrow
		rule-pict-info-lhs rule-pict-info-rhs rule-pict-info-label rule-pict-info-computed-label
		rule-pict-info->side-condition-pict`)
	for name, value := range map[string]vm.Value{
		"reduction-steps-cutoff": 20, "initial-char-width": 30, "judgment-form-show-rule-names": true,
		"judgment-form-cases": false, "metafunction-cases": false, "render-language-nts": false,
		"render-reduction-relation-rules": false, "extend-language-show-union": false,
	} {
		t.Parameter(&vm.Parameter{Name: name, Default: value})
	}
	for name := range strings.FieldsSeq(`traces traces/ps stepper stepper/seed show-derivations derivation/ps set-arrow-pict!
		default-pretty-printer`) {
		t.Primitive(graphics.Returning(name, vm.Void))
	}
	for name := range strings.FieldsSeq(`typeset-text typeset-inference typeset-row typeset-column arrow->pict derivation->pict
		language->pict lw->pict render-lw render-language reduction-relation->pict render-reduction-relation
		render-term/pretty-write term->pict/pretty-write`) {
		t.Primitive(graphics.Returning(name, graphics.Picture))
	}
	for name := range strings.FieldsSeq(`render-term term->pict render-judgment-form judgment-form->pict render-relation
		relation->pict render-metafunction render-metafunctions metafunction->pict metafunctions->pict`) {
		t.ExprMacro(name, func(c *expand.Context, _ *syntax.Syntax) *syntax.Syntax {
			return c.Quasi("($1)", graphics.Returning(name, graphics.Picture))
		})
	}
	for name := range strings.FieldsSeq(`with-atomic-rewriter with-atomic-rewriters with-compound-rewriter
		with-compound-rewriters with-unquote-rewriter`) {
		t.ExprMacro(name, func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
			parts := c.List(form)
			return c.Quasi("(let () $1)", parts[len(parts)-1])
		})
	}
}
