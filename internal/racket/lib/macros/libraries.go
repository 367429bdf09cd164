package macros

import (
	"embed"
	"maps"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// SyntaxContext is current-syntax-context: the form that wrong-syntax complains of.
var SyntaxContext = &vm.Parameter{Name: "current-syntax-context", Default: false}

// installLibraries defines the parts that are written in Racket.
func installLibraries(t expand.Table) {
	t.Source(sources, "forms.rkt", `with-syntax* syntax-id-rules quote-syntax/prune
		define-syntax-parameter define-rename-transformer-parameter splicing-parameterize
		block begin-encourage-inline define-inline convert-compile-time-error convert-syntax-error phase1-eval`)
	t.Source(sources, "stx.rkt", `stx-null? stx-pair? stx-list? stx->list stx-car stx-cdr stx-map module-or-top-identifier=?
		with-disappeared-uses record-disappeared-uses current-recorded-disappeared-uses syntax-local-value/record
		format-id format-symbol generate-temporary wrong-syntax syntax-local-certifier
		internal-definition-context-apply syntax-local-eval`)
	t.Parameter(SyntaxContext)
	t.Source(sources, "srcloc.rkt", `syntax-srcloc source-location? source-location-list? source-location-vector?
		check-source-location! source-location-source source-location-line source-location-column source-location-position
		source-location-span source-location-known? source-location-end build-source-location build-source-location-list
		build-source-location-vector build-source-location-syntax update-source-location source-location->string
		source-location->prefix quote-line-number quote-column-number quote-character-position quote-character-span
		quote-source-file quote-srcloc quote-srcloc-string quote-srcloc-prefix syntax-source-directory syntax-source-file-name
		this-expression-source-directory this-expression-file-name`)
	t.Source(sources, "specs.rkt", "define-require-syntax define-provide-syntax")
	t.In("racket/require-transform").Source(sources, "specs.rkt", `import make-import import? struct:import import-local-id
		import-src-sym import-src-mod-path import-mode import-req-mode import-orig-mode import-orig-stx
		import-source make-import-source import-source? struct:import-source import-source-mod-path-stx import-source-mode
		expand-import make-require-transformer prop:require-transformer require-transformer?`)
	t.In("racket/provide-transform").Source(sources, "specs.rkt", `export make-export export? struct:export export-local-id
		export-out-sym export-mode export-protect? export-orig-stx expand-export pre-expand-export
		make-provide-transformer prop:provide-transformer provide-transformer?
		make-provide-pre-transformer prop:provide-pre-transformer provide-pre-transformer?`)
	t.Source(sources, "keyword.rkt", `parse-keyword-options parse-keyword-options/eol options-select options-select-row
		options-select-value check-identifier check-expression check-stx-string check-stx-boolean check-stx-listof`)
	installHelpers(t)
	installTables(t)

	for old, today := range map[string]string{
		"template": "syntax", "template/loc": "syntax/loc", "quasitemplate": "quasisyntax", "quasitemplate/loc": "quasisyntax/loc",
		"??": "~?", "?@": "~@",
	} {
		t.Alias(old, today)
	}
	t.Macro("define-template-metafunction", defineMetafunction)
}

func installHelpers(t expand.Table) {
	libraries := map[string]string{
		"syntax/kerncase":          "kernel-form-identifier-list kernel-syntax-case kernel-syntax-case*",
		"syntax/define":            "normalize-definition normalize-definition/mk-rhs",
		"syntax/name":              "syntax-local-infer-name",
		"syntax/struct":            "build-struct-names struct-declaration-info?",
		"syntax/context":           "build-expand-context generate-expand-context",
		"syntax/intdef":            "internal-definition-context-track",
		"syntax/flatten-begin":     "flatten-begin flatten-all-begins",
		"syntax/apply-transformer": "local-apply-transformer",
		"syntax/transformer":       "make-variable-like-transformer make-expression-transformer",
		"syntax/to-string":         "syntax->string",
		"syntax/datum":             "datum datum-case with-datum define/with-datum",
	}
	t.Source(sources, "helpers.rkt", strings.Join(slices.Collect(maps.Values(libraries)), " "))
	for library, names := range libraries {
		t.Export(library, names)
	}
	t.Alias("kernel-syntax-case/phase", "kernel-syntax-case")
	t.Alias("kernel-syntax-case*/phase", "kernel-syntax-case*")
}

// installTables defines the names of id-table.rkt, in each of which * stands for free and for bound.
func installTables(t expand.Table) {
	const mappings = "make-*-identifier-mapping *-identifier-mapping? *-identifier-mapping-get *-identifier-mapping-put! " +
		"*-identifier-mapping-map *-identifier-mapping-for-each"
	names := mappings + ` make-*-id-table make-immutable-*-id-table *-id-table? mutable-*-id-table? immutable-*-id-table?
		in-*-id-table mutable-*-id-set immutable-*-id-set *-id-set? mutable-*-id-set? immutable-*-id-set? in-*-id-set
		*-id-set->list *-id-set->stream *-id-set=? *-id-subset? *-id-proper-subset? `
	const (
		ofTables = `ref ref! set set! remove remove! update update! map for-each keys values count
			iterate-first iterate-next iterate-key iterate-value`
		ofSets = `member? empty? count add add! remove remove! first rest copy copy-clear clear clear! union union!
			intersect intersect! subtract subtract! symmetric-difference symmetric-difference! map for-each`
	)
	names += "*-id-table-" + strings.Join(strings.Fields(ofTables), " *-id-table-") + " *-id-set-" + strings.Join(strings.Fields(ofSets), " *-id-set-")
	t.Source(sources, "id-table.rkt", strings.ReplaceAll(names, "*", "free")+" "+strings.ReplaceAll(names, "*", "bound")+
		" id-table-iter? free-id-table-set* free-id-table-set*! bound-id-table-set* bound-id-table-set*!")
	for name := range strings.FieldsSeq(mappings) {
		t.Alias(strings.Replace(name, "*", "module", 1), strings.Replace(name, "*", "free", 1))
	}
}
