// Package tools holds the small, rarely used libraries of forms. All are written in Racket and
// load on first use.
package tools

import (
	"embed"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

const mutableLists = `list->mlist mlist->list mlist mlist? mlistof mlength mlist-tail mlist-ref mmap mfor-each
	mreverse mreverse! mappend mappend! mmemq mmemv mmember massq massv massoc`

// Install defines the libraries.
func Install(t expand.Table) {
	t.Source(sources, "cmdline.rkt", "command-line parse-command-line")
	t.Source(sources, "trace.rkt", `trace untrace trace-call trace-define trace-lambda trace-let current-trace-notify
		current-trace-print-args current-trace-print-results current-prefix-in current-prefix-out`)
	t.Fn0("call-depth", func(m *vm.Machine) vm.Value { return m.Depth() })
	t.Source(sources, "shared.rkt", "shared")
	t.Source(sources, "class.rkt", `class class* mixin interface object% class? object? interface? new instantiate make-object
		this this% super super-new super-instantiate super-make-object send send* send+ send/apply dynamic-send
		get-field set-field! field-bound? is-a? is-a?/c subclass? implementation? exn:fail:object?
		init init-field init-rest field inherit inherit-field public override private abstract inspect
		define/public define/override define/private define/public-final define/override-final`)
	t.Source(sources, "legacy.rkt", `opt-lambda recur rec evcase loop-until begin-with-definitions let+ fluid-let let-struct
		quicksort mergesort copy-struct receive and-let* cut cute define-record-type`)
	t.Source(sources, "base.rkt", `memw assw remw remw* equal-always?/recur vector*-length vector*-ref vector*-set! vector-cas!
		make-shared-bytes shared-bytes datum-intern-literal prefab-key? banner string-locale-ci=? string-locale-ci<?
		string-locale-ci>? locale-string-encoding current-locale bytes-utf-8-ref bytes-utf-8-index regexp-match/end
		regexp-match-positions/end regexp-match-peek-immediate regexp-match-peek-positions-immediate
		regexp-match-peek-positions* make-ephemeron ephemeron? ephemeron-value
		path-convention-type build-path/convention-type string->some-system-path expand-user-path reroot-path
		file-or-directory-type path-list-string->path-list current-load-relative-directory load load-relative
		load/use-compiled load/cd regexp-match-peek-positions/end regexp-match-peek-positions-immediate/end
		phantom-bytes? make-phantom-bytes set-phantom-bytes! current-directory-for-user filesystem-root-list`)
	t.Source(sources, "procedures.rkt", `procedure-reduce-arity-mask procedure-reduce-keyword-arity-mask raise-arity-mask-error
		normalized-arity? procedure-specialize procedure->method procedure-result-arity procedure-realm
		procedure-closure-contents-eq? raise-argument-error* raise-arguments-error* raise-result-error* raise-range-error*
		raise-arity-error* raise-arity-mask-error* raise-result-arity-error raise-result-arity-error*
		error-message->adjusted-string error-contract->adjusted-string assert-unreachable in-equal-mode`)
	t.Source(sources, "chaperones.rkt", `impersonator? chaperone? chaperone-of? impersonator-of? impersonator-property?
		make-impersonator-property chaperone-procedure impersonate-procedure chaperone-box impersonate-box
		chaperone-vector impersonate-vector chaperone-vector* impersonate-vector* chaperone-hash impersonate-hash
		chaperone-struct impersonate-struct impersonator-ephemeron chaperone-procedure* impersonate-procedure*`)
	t.Source(sources, "stencil.rkt", `stencil-vector stencil-vector? stencil-vector-mask stencil-vector-mask-width
		stencil-vector-length stencil-vector-ref stencil-vector-set! stencil-vector-update`)
	t.Source(sources, "mpair.rkt", mutableLists)
	t.In("compatibility/mlist").Source(sources, "mpair.rkt", mutableLists)
	t.Source(sources, "serialize.rkt", "serializable-struct define-serializable-struct serializable? serialize deserialize")
	t.In("math/number-theory").Source(sources, "number-theory.rkt", `divides? coprime? prime? next-prime prev-prime nth-prime
		factorize prime-divisors divisors factorial binomial fibonacci`)
	// An unsafe operation is its safe twin.
	t.In("racket/unsafe/ops").Otherwise = func(name string) *vm.Definition { return t.Lookup(strings.TrimPrefix(name, "unsafe-")) }
	t.Source(sources, "unit.rkt", `unit unit? define-signature define-unit define-unit-binding unit-from-context
		define-unit-from-context invoke-unit invoke-unit/infer define-values/invoke-unit define-values/invoke-unit/infer
		compound-unit compound-unit/infer define-compound-unit define-compound-unit/infer provide-signature-elements`)
	t.Literals("import export link tag extends init-depend contracted")
	t.Source(sources, "modules.rkt", "lazy-require require/expose dynamic-require/expose")
	t.Source(sources, "logging.rkt", `make-logger logger? logger-name current-logger define-logger log-message log-level?
		log-fatal log-error log-warning log-info log-debug make-log-receiver log-receiver?
		with-intercepted-logging with-logging-to-port`)
	installMzscheme(t)
	installPlai(t)
	t.In("test-engine/racket-tests").Source(sources, "test-engine.rkt",
		"test check-expect check-within check-member-of check-range check-satisfied check-error")
}

// installMzscheme defines what the mzscheme language has instead of, or beside, today's names.
func installMzscheme(t expand.Table) {
	t.Source(sources, "mzscheme.rkt", `mz-if mz-define-struct require-for-syntax make-hash-table hash-table-get hash-table-put!
		hash-table-remove! hash-table-map hash-table-for-each hash-table-count hash-table?`)
	mz := t.In("mzscheme")
	mz.Add("#%module-begin", t.Lookup("#%plain-module-begin"))
	mz.Add("if", t.Lookup("mz-if"))
	mz.Add("define-struct", t.Lookup("mz-define-struct"))
	for name := range strings.FieldsSeq("else => make-hash-table") {
		mz.Add(name, t.Lookup(name))
	}
}

func installPlai(t expand.Table) {
	plai := t.In("plai")
	plai.Extends = "racket"
	plai.Source(sources, "plai.rkt", `plai-module-begin plai-error define-type type-case test test/pred test/exn test/regexp
		print-only-errors halt-on-errors test-inexact-epsilon`)
	plai.Add("#%module-begin", plai.Lookup("plai-module-begin"))
	plai.Add("error", plai.Lookup("plai-error"))
}
