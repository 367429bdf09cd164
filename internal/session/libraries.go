package session

import (
	"sync"

	"github.com/reduct-lang/reduct/internal/library/decide"
	"github.com/reduct-lang/reduct/internal/library/egison"
	"github.com/reduct-lang/reduct/internal/library/generate"
	"github.com/reduct-lang/reduct/internal/library/pictures"
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/library/rewrite"
	"github.com/reduct-lang/reduct/internal/library/unify"
	"github.com/reduct-lang/reduct/internal/racket/builtin"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/exports"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// builtins is the host language together with the libraries that give it the engines.
var builtins = sync.OnceValues(func() (*vm.Table, *exports.Catalogue) {
	t := expand.Table{Table: vm.NewTable()}
	builtin.Install(t)
	redex.Install(t)
	pictures.Install(t)
	generate.Install(t)
	rewrite.Install(t)
	unify.Install(t)
	decide.Install(t)
	egison.Install(t)
	return t.Table, exports.NewCatalogue(t.Table)
})
