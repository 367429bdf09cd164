package graphics

// Each line of facts.txt has a name, the library that first exports it, and a description:
//
//	(procedure result ...)   (parameter result)   (constant result)   (syntax)   (mixin)
//	(class supertype ...)    (interface supertype ...)                (struct parent field ...)
//
// A result is void, 'datum, (list result ...), (thunk result), (object type), or the kind of a
// placeholder. A name that is not listed is a procedure that returns a pict. The line of a method
// starts with a dot, and gives its results in each type that has it; one that is not listed returns void.

import (
	_ "embed"
	"strings"
	"sync"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

//go:generate sh -c "xvfb-run -a racket generate.rkt $(cat libraries.txt) > facts.txt"
//go:embed facts.txt
var listing string

type entry struct{ library, description string }

var entries = sync.OnceValue(func() map[string][]entry {
	all := make(map[string][]entry, strings.Count(listing, "\n"))
	for line := range strings.Lines(listing) {
		name, rest, _ := strings.Cut(line, "\t")
		library, description, _ := strings.Cut(rest, "\t")
		all[name] = append(all[name], entry{library, description})
	}
	return all
})

// fact describes what a name means in a library, or else in its collection, or else anywhere. It is "" if nothing is known.
func fact(library, name string) string {
	collection, _, _ := strings.Cut(library, "/")
	for _, prefix := range [...]string{library + "\t", collection, ""} {
		for _, e := range entries()[name] {
			if strings.HasPrefix(e.library+"\t", prefix) {
				return e.description
			}
		}
	}
	return ""
}

func parsed(rt *vm.Runtime, description string) vm.Value {
	if forms, _ := read.Forms(rt, source.NewFile("facts.txt", description)); len(forms) == 1 {
		return forms[0].Datum()
	}
	return false
}

// structures holds the names that the structure types define. They are real, since they only hold data.
var structures = sync.OnceValue(func() *vm.Table {
	table, types := vm.NewTable(), map[string]*vm.StructType{}
	var define func(name, description string) *vm.StructType
	define = func(name, description string) *vm.StructType {
		words, isStruct := strings.CutPrefix(description, "(struct ")
		if isStruct && types[name] == nil {
			fields := strings.Fields(strings.TrimSuffix(words, ")\n"))
			parent := define(fields[0], fact("scribble/core", fields[0]))
			types[name] = (&vm.StructType{Name: name, Parent: parent, Own: len(fields) - 1, FieldNames: fields[1:], Transparent: true}).Define()
			structure.Builtin(expand.Table{Table: table}, types[name])
		}
		return types[name]
	}
	for line := range strings.Lines(listing) {
		if strings.Contains(line, "\t(struct ") {
			parts := strings.Split(line, "\t")
			define(parts[0], parts[2])
		}
	}
	return table
})

// Definition returns the stand-in for a name of a library, or nil for a form that binds names and is unsupported.
func Definition(shared *vm.Table, library, name string) *vm.Definition {
	macro := func(f expand.MacroFunc) *vm.Definition {
		return &vm.Definition{Name: name, Syntax: true, Value: expand.ExprMacro(f)}
	}
	description := fact(library, name)
	ofDocuments, undescribed := strings.HasPrefix(library, "scri"), description == "" || strings.HasPrefix(description, "(struct")
	ofData := undescribed && !strings.HasPrefix(library, "pict") || ofDocuments && description == "(procedure pict)\n"
	switch own := shared.Lookup("stand-in-" + name); {
	case own != nil:
		return own
	case strings.HasPrefix(name, "define"):
		return nil
	case strings.HasPrefix(name, "prop:"):
		return &vm.Definition{Name: name, Value: &vm.Property{Name: name}}
	case ofData && structures().Lookup(name) != nil:
		return structures().Lookup(name)
	case undescribed:
		return &vm.Definition{Name: name, Value: &Placeholder{"pict"}}
	case description == "(syntax)\n": // whose operands need not be expressions
		kind := "pict"
		if ofDocuments {
			kind = "element"
		}
		return macro(func(c *expand.Context, _ *syntax.Syntax) *syntax.Syntax {
			return c.Quasi("((stand-in '$1 '(procedure $2)))", term.Intern(name), term.Intern(kind))
		})
	}
	return macro(func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		facts := syntax.Quoted(parsed(c.Machine.Runtime, description))
		return derived.Rehead(form, c.Quasi("(stand-in $1 $2)", syntax.Quoted(term.Intern(name)), facts))
	})
}
