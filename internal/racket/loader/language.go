package loader

// Languages that have a reader of their own.

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/namespaces"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// foreignReader returns what lets a program's own module read a file after #lang or #reader.
// beside makes an empty namespace that resolves paths as the file would.
func foreignReader(m *vm.Machine, beside func() *expand.Namespace) func(*read.Reader, term.Value, bool, int) term.Value {
	return func(r *read.Reader, module term.Value, lang bool, start int) term.Value {
		path := module.(*syntax.Syntax)
		if lang && path.Name() == "reader" {
			operand, err := r.Next()
			if err != nil {
				panic(err)
			} else if operand == nil {
				return nil
			}
			path = operand.(*syntax.Syntax)
		} else if lang {
			if path = beside().ReaderOf(m, path); path == nil {
				return nil
			}
		}
		ns, at := beside(), r.File.Span(start, r.Offset)
		m.SetSite(&at)
		return namespaces.Current.With(m, ns.Sibling(), func() vm.Value {
			procedure := namespaces.DynamicRequire(m, ns, path, term.Intern("read-syntax"), false)
			return ports.ReadWith(m, r, procedure, path, start)
		})
	}
}
