package reduct

import (
	"sync"

	"github.com/reduct-lang/reduct/internal/racket/builtin"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// builtins is the host language together with the libraries that give it the engines.
var builtins = sync.OnceValue(func() *vm.Table {
	t := expand.Table{Table: vm.NewTable()}
	builtin.Install(t)
	return t.Table
})
