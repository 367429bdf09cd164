// Package builtin assembles the host language from its libraries.
package builtin

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/chaperones"
	"github.com/reduct-lang/reduct/internal/racket/lib/classes"
	"github.com/reduct-lang/reduct/internal/racket/lib/cmdline"
	"github.com/reduct-lang/reduct/internal/racket/lib/collections"
	"github.com/reduct-lang/reduct/internal/racket/lib/contracts"
	"github.com/reduct-lang/reduct/internal/racket/lib/control"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/lib/graphics"
	"github.com/reduct-lang/reduct/internal/racket/lib/json"
	"github.com/reduct-lang/reduct/internal/racket/lib/legacy"
	"github.com/reduct-lang/reduct/internal/racket/lib/lists"
	"github.com/reduct-lang/reduct/internal/racket/lib/logging"
	"github.com/reduct-lang/reduct/internal/racket/lib/loops"
	"github.com/reduct-lang/reduct/internal/racket/lib/macros"
	"github.com/reduct-lang/reduct/internal/racket/lib/namespaces"
	"github.com/reduct-lang/reduct/internal/racket/lib/numbers"
	"github.com/reduct-lang/reduct/internal/racket/lib/parsertools"
	"github.com/reduct-lang/reduct/internal/racket/lib/patterns"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/lib/procedures"
	"github.com/reduct-lang/reduct/internal/racket/lib/rackunit"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/lib/syntaxparse"
	"github.com/reduct-lang/reduct/internal/racket/lib/system"
	"github.com/reduct-lang/reduct/internal/racket/lib/teaching"
	"github.com/reduct-lang/reduct/internal/racket/lib/text"
	"github.com/reduct-lang/reduct/internal/racket/lib/threads"
	"github.com/reduct-lang/reduct/internal/racket/lib/tracing"
	"github.com/reduct-lang/reduct/internal/racket/lib/units"
	"github.com/reduct-lang/reduct/internal/racket/lib/xml"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// Install defines the host language's built-in names.
func Install(t expand.Table) {
	expand.Install(t)
	procedures.Install(t.Table)
	structure.Builtin(t, procedures.AtLeast)
	macros.Install(t)
	syntaxparse.Install(t)
	namespaces.Install(t)
	graphics.Install(t.Table)
	numbers.Install(t.Table)
	lists.Install(t.Table)
	text.Install(t.Table)
	collections.Install(t.Table)
	ports.Install(t.Table)
	system.Install(t)
	json.Install(t.Table)
	xml.Install(t.Table)
	parsertools.Install(t)
	derived.Install(t)
	control.Install(t)
	structure.Install(t)
	patterns.Install(t)
	loops.Install(t)
	rackunit.Install(t)
	threads.Install(t)
	contracts.Install(t)
	cmdline.Install(t.Table)
	tracing.Install(t.Table)
	classes.Install(t.Table)
	units.Install(t)
	chaperones.Install(t.Table)
	logging.Install(t.Table)
	legacy.Install(t.Table)
	teaching.Install(t.Table)
	// An unsafe operation is its safe twin.
	t.In("racket/unsafe/ops").Otherwise = func(name string) *vm.Definition { return t.Lookup(strings.TrimPrefix(name, "unsafe-")) }
	control.MakeResumable(t)
	for _, language := range [...]string{"info", "setup/infotab"} { // whose files reduct test may be given with the rest
		t.In(language).Extends = "racket/base"
	}
	t.In("scheme/pretty").Add("pretty-print", t.Lookup("pretty-write"))
}
