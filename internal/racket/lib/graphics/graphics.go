// Package graphics stands in for the libraries of pictures, windows and documents, so that a model
// which draws itself still runs its tests. Their calls do nothing but return a placeholder.
package graphics

import (
	"fmt"
	"strings"
	"sync"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
)

// A Placeholder stands for any picture, window, class or procedure of a graphics library. A call
// of it returns Picture.
type Placeholder struct{ name string }

// Picture is the placeholder that calls return.
var Picture = &Placeholder{"pict"}

func (p *Placeholder) String() string { return "#<" + p.name + ">" }

// Procedure implements vm.Applicable.
func (p *Placeholder) Procedure() vm.Value { return Returning(p.name, Picture) }

// Returning returns a procedure that takes any arguments, gives the Note, and returns result.
func Returning(name string, result vm.Value) *vm.Primitive {
	return &vm.Primitive{Name: name, Arity: vm.Between(0, vm.Many), AnyKwFn: func(m *vm.Machine, _ []vm.Value, _ []vm.KeywordArg) vm.Value {
		Note(m, name)
		return result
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

const (
	drawing = `pict pict/convert pict/snip pict/color pict/tree-layout pict/shadow pict/balloon pict/flash pict/face
		racket/draw racket/snip racket/gui/base racket/gui scheme/gui/base scheme/gui mred framework mrlib/graph 2htdp/image
		slideshow slideshow/pict slideshow/base texpict/mrpict texpict/utils plot plot/utils plot/pict plot/no-gui
		scribble/base scribble/core scribble/decode scribble/latex-properties scribble/html-properties
		file/convertible scriblib/figure scriblib/footnote`
	// The operands of these libraries' forms need not be expressions.
	typesetting = "pict/code slideshow/code slideshow/text scribble/manual scribble/examples scribble/eval"
)

// Install gives the libraries their placeholders.
func Install(t *vm.Table) {
	t.Predicate("graphics-placeholder?", vm.Is[*Placeholder])
	for library := range strings.FieldsSeq(drawing) {
		t.In(library).Otherwise = Definition
	}
	for library := range strings.FieldsSeq(typesetting) {
		t.In(library).Otherwise = unevaluated
	}
}

// Definition guesses from a name what kind of placeholder its users expect. It returns nil for
// the forms that bind names, which are simply unsupported.
func Definition(name string) *vm.Definition {
	d := &vm.Definition{Name: name, Value: &Placeholder{name}}
	switch has := strings.HasSuffix; {
	case strings.HasPrefix(name, "define"), name == "pict", name == "child":
		return nil
	case name == "pict?", name == "pict-convertible?", name == "image?":
		d.Value = vm.Fn1(name, func(_ *vm.Machine, v vm.Value) vm.Value { return v == vm.Value(Picture) })
	case strings.HasPrefix(name, "prop:"):
		d.Value = &vm.Property{Name: name}
	case has(name, "?"):
		d.Value = Returning(name, false)
	case strings.HasPrefix(name, "current-") && has(name, "-size"):
		d.Value = &vm.Parameter{Name: name, Default: 12}
	case strings.HasPrefix(name, "current-"), has(name, "-enabled"), name == "dc-for-text-size":
		d.Value = &vm.Parameter{Name: name, Default: Picture}
	case has(name, "-width"), has(name, "-height"), has(name, "-ascent"), has(name, "-descent"):
		d.Value = Returning(name, 1)
	case has(name, "-find"):
		d.Value = Returning(name, vm.Values(0, 0))
	case name == "client-w", name == "client-h", name == "gap-size", name == "margin":
		d.Value = 1
	case name == "show-pict", name == "draw-pict", name == "slide":
		d.Value = Returning(name, vm.Void)
	}
	return d
}

func unevaluated(name string) *vm.Definition {
	d := Definition(name)
	if d == nil || !vm.Is[*Placeholder](d.Value) {
		return d
	}
	return &vm.Definition{Name: name, Syntax: true, Value: expand.ExprMacro(func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		if form.IsID() {
			return syntax.Quoted(d.Value)
		}
		return c.Quasi("($1)", d.Value)
	})}
}
