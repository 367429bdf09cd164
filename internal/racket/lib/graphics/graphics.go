// Package graphics stands in for the libraries of pictures, windows and documents, so that a model
// which draws itself still runs its tests. Their calls draw nothing, but return values of the
// kinds that Racket's do, and their classes can be instantiated and extended.
package graphics

import (
	"embed"
	"fmt"
	"strings"
	"sync"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Placeholder stands for a value that only a graphics library could make. A call of one returns Picture.
type Placeholder struct{ kind string }

// Picture is the placeholder for a pict, and for anything of an unknown kind.
var Picture = &Placeholder{"pict"}

func (p *Placeholder) String() string {
	if p.kind == "image" {
		return "(object:image% ... ...)"
	}
	return "#<" + p.kind + ">"
}

// IsPict reports whether p stands for a pict.
func (p *Placeholder) IsPict() bool { return strings.HasSuffix(p.kind, "pict") }

// Procedure implements vm.Applicable.
func (p *Placeholder) Procedure() vm.Value {
	return anyCall(p.kind, func(*vm.Machine, []vm.Value) vm.Value { return Picture })
}

// anyCall returns a procedure that takes any arguments, and gives the Note before its answer.
func anyCall(name string, answer func(m *vm.Machine, args []vm.Value) vm.Value) *vm.Primitive {
	return &vm.Primitive{Name: name, Arity: vm.Between(0, vm.Many), AnyKwFn: func(m *vm.Machine, args []vm.Value, _ []vm.KeywordArg) vm.Value {
		Note(m, name)
		return answer(m, args)
	}}
}

type noted struct{ sync.Once }

// Note says, once for a runtime, that graphics are left out.
func Note(m *vm.Machine, name string) {
	vm.Extension(m.Runtime, func(*vm.Runtime) *noted { return new(noted) }).Do(func() {
		note := source.Errorf(m.Site(), "note: reduct draws nothing for %s; this and other graphics calls return placeholders", name)
		fmt.Fprintln(m.Stderr, note.Error())
	})
}

//go:embed stand-ins.rkt documents.rkt
var sources embed.FS

// libraries lists those that facts.txt describes.
//
//go:embed libraries.txt
var libraries string

// variants lists the libraries that only export again what those have.
const variants = "racket/gui scheme/gui scheme/gui/base slideshow slideshow/widescreen slideshow/fullscreen scribble/examples"

// Install gives the libraries their stand-ins.
func Install(t *vm.Table) {
	for library := range strings.FieldsSeq(libraries + " " + variants) {
		t.In(library).Otherwise = func(name string) *vm.Definition { return Definition(t, library, name) }
	}
	t.Source(sources, "stand-ins.rkt", "stand-in stand-in-method stand-in-define-code stand-in-define-cite stand-in-define-footnote")
	t.Source(sources, "documents.rkt", `document-module-begin stand-in-include-section stand-in-plain stand-in-content? stand-in-block?
		stand-in-pre-content? stand-in-pre-flow? stand-in-pre-part? stand-in-element-style? stand-in-content->string
		stand-in-decode-content stand-in-decode-flow stand-in-decode-string stand-in-whitespace? stand-in-document`)
	document := t.In("scribble/doclang")
	document.Extends = "racket/base"
	document.Add("#%module-begin", t.Lookup("document-module-begin"))

	// The rest serves those files.
	t.Predicate("graphics-placeholder?", vm.Is[*Placeholder])
	t.Fn1("graphics-placeholder", func(_ *vm.Machine, kind vm.Value) vm.Value { return &Placeholder{term.Display(kind)} })
	t.Fn1("graphics-note", func(m *vm.Machine, name vm.Value) vm.Value { Note(m, term.Display(name)); return vm.Void })
	t.Fn1("graphics-fact", func(m *vm.Machine, name vm.Value) vm.Value { return parsed(m.Runtime, fact("", term.Display(name))) })
	t.Fn1("graphics-structure", func(_ *vm.Machine, name vm.Value) vm.Value {
		if s := structures().Lookup(term.Display(name)); s != nil && !s.Syntax {
			return s.Value
		}
		return false
	})
}
