package expand

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// An Expander expands the modules of one runtime.
type Expander struct {
	scopes        syntax.ScopeSource
	builtinScopes *syntax.Scopes
}

const pending = "expand: the expander is not written yet"

func (x *Expander) template(text string) *syntax.Template { return syntax.ParseTemplate(text) }
func (x *Expander) is(*syntax.Syntax, string) bool        { panic(pending) }
func (x *Expander) builtinName(*syntax.Syntax) string     { panic(pending) }
func (x *Expander) SameBinding(a, b *syntax.Syntax) bool  { panic(pending) }
func (x *Expander) resolve(*syntax.Syntax) any            { panic(pending) }
func (x *Expander) staticValue(*syntax.Syntax) any        { panic(pending) }
func (x *Expander) expr(*syntax.Syntax) core.Expr         { panic(pending) }
func (x *Expander) lift(id, e *syntax.Syntax)             { panic(pending) }
func (x *Expander) evalForSyntax(*syntax.Syntax) vm.Value { panic(pending) }
func (x *Expander) transform(vm.Value, *syntax.Syntax, Kind) *syntax.Syntax {
	panic(pending)
}
