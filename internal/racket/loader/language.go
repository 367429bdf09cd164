package loader

// Languages that have a reader of their own.

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/namespaces"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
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
			name := path
			if path = beside().ReaderOf(m, name); path == nil {
				beside().CheckLanguage(m, name) // or the complaint would be about its notation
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

// moduleLanguage returns the language of the modules that the reader of `#lang name` makes, which
// it learns by having that read an empty one.
func moduleLanguage(r *read.Reader, name *syntax.Syntax) *syntax.Syntax {
	empty := &read.Reader{Runtime: r.Runtime, File: source.NewFile(r.File.Name, "#lang "+name.Name()+"\n"), Foreign: r.Foreign}
	if _, forms, err := empty.Module(); err == nil && len(forms) == 1 {
		if parts, _ := forms[0].List(); len(parts) >= 3 {
			return parts[2].WithSpan(name.At)
		}
	}
	return name
}
