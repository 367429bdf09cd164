// Package pictures is redex/gui, redex/pict and the core of pict for the host language. It opens
// no window. A call that would open one writes a page into a Folder, and a picture becomes SVG.
package pictures

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the libraries' names.
func Install(t expand.Table) {
	installWindows(t.Table)
	installTermNodes(t.Table)
	installRewriters(t)
	installRendering(t)
	installPict(t.Table)
	installConversions(t.Table)
	structure.Builtin(t, lwType)
	t.Source(sources, "lw.rkt", "build-lw just-before just-after fill-between to-lw to-lw/stx")
	t.Source(sources, "settings.rkt", `default-white-square-bracket homemade-white-square-bracket default-relation-clause-combine
		arrow-space label-space horizontal-bar-spacing non-terminal-gap-space label-font-size
		metafunction-font-size default-style grammar-style paren-style label-style literal-style metafunction-style
		non-terminal-style non-terminal-subscript-style non-terminal-superscript-style curly-quotes-for-strings
		delimit-ellipsis-arguments? extend-language-show-extended-order linebreaks sc-linebreaks metafunction-pict-style
		metafunction-fill-acceptable-width metafunction-up/down-indent metafunction-gap-space
		metafunction-line-gap-space metafunction-rule-gap-space reduction-relation-rule-separation
		reduction-relation-rule-extra-separation reduction-relation-rule-line-separation current-text
		current-render-pict-adjust language-make-::=-pict metafunction-arrow-pict metafunction-combine-contract-and-rules
		relation-clause-combine relation-clauses-combine where-combine where-make-prefix-pict white-square-bracket
		white-bracket-sizing initial-font-size dark-brush-color dark-pen-color dark-text-color light-brush-color
		light-pen-color light-text-color pretty-print-parameters reduction-rule-style/c`)
}

// given reports whether an optional argument is there and is not #f.
func given(v vm.Value) bool { return v != nil && v != false }
