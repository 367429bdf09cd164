package pictures

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/pict"
	"github.com/reduct-lang/reduct/internal/export/typeset"
	"github.com/reduct-lang/reduct/internal/racket/lib/graphics"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A picture is a pict as a host value.
type picture struct {
	*pict.Pict
	studio *Studio
	who    string
	at     source.Span
	shown  bool
}

// Show implements term.Printable. Printing a picture shows it, as in DrRacket.
func (p *picture) Show(term.Mode) string {
	if !p.shown && p.studio.Folder != nil {
		p.shown = true
		p.save(p.studio.Folder.path(p.at, p.who, ".svg"))
	}
	return "#<pict>"
}

func (p *picture) save(path string) {
	if svg := p.SVG(); svg != nil {
		p.studio.write(p.at, p.who, path, svg)
	} else {
		p.studio.say(p.at, "note: %s wrote nothing: the picture has too many parts", p.who)
	}
}

// deliver returns a picture, or writes it if a file is named.
func deliver(c prim.Call, at source.Span, drawing *pict.Pict, file vm.Value) vm.Value {
	p := &picture{Pict: drawing, studio: Of(c.Runtime), who: c.Who, at: at}
	if !given(file) {
		return p
	}
	if path := svgPath(c, file); p.studio.writes(at, c.Who) {
		p.save(path)
	}
	return vm.Void
}

// pictArg takes a placeholder, and an object that Racket might convert, for a small gap.
func pictArg(c prim.Call, v vm.Value) *pict.Pict {
	switch v := v.(type) {
	case *picture:
		return v.Pict
	case *graphics.Placeholder:
		return gap
	case *vm.Struct, *term.Proxy:
		if convert := vm.PropertyOf(term.Unwrapped(v), propPictConvertible); convert != nil {
			return pictArg(c, c.Call1(convert, v))
		}
		return gap
	}
	panic(c.Expected("pict?", v))
}

func pictArgs(c prim.Call, values []vm.Value) []*pict.Pict {
	picts := make([]*pict.Pict, len(values))
	for i, v := range values {
		picts[i] = pictArg(c, v)
	}
	return picts
}

// measure takes anything but a real number, such as a placeholder, for zero.
func measure(v vm.Value) float64 {
	if !term.IsNumber(v) || vm.Is[*term.Complex](v) {
		return 0
	}
	return term.Float(v)
}

// A pictTable defines procedures that make pictures. They accept any keyword, and obey none.
type pictTable struct{ prim.Table }

func (t pictTable) def(name string, least, most int, draw func(c prim.Call, args []vm.Value) *pict.Pict) {
	t.Primitive(&vm.Primitive{Name: name, Arity: vm.Between(least, most), AnyKwFn: func(m *vm.Machine, args []vm.Value, _ []vm.KeywordArg) vm.Value {
		c := prim.Call{Machine: m, Who: name}
		return deliver(c, m.Site(), draw(c, args), false)
	}})
}

// adjust defines a procedure of a picture and then up to most measures.
func (t pictTable) adjust(name string, least, most int, f func(p *pict.Pict, by []float64) *pict.Pict) {
	t.def(name, 1+least, 1+most, func(c prim.Call, args []vm.Value) *pict.Pict {
		var by []float64
		for _, v := range args[1:] {
			by = append(by, measure(v))
		}
		return f(pictArg(c, args[0]), by)
	})
}

// installPict defines pict, but for its bitmaps and clip art, which stay placeholders.
func installPict(shared *vm.Table) {
	t := pictTable{prim.Table{Table: shared.In("pict")}}
	t.installShapes()
	t.installCombiners()
	t.installGeometry(pictTable{prim.Table{Table: shared}})
	t.Source(sources, "combiners.rkt", `pict make-pict pict-draw pict-children pict-panbox pict-last child make-child child? child-pict
		child-dx child-dy child-sx child-sy child-sxy child-syx dc unsafe-dc drop-below-ascent lift-above-baseline
		lift-bottom-relative-to-baseline baseless clip-ascent clip-descent clip inset/clip freeze linestyle use-last use-last*
		translate refocus scale-to-fit pin-over pin-under arrow arrowhead pip-line pip-arrow-line pip-arrows-line
		pin-line pin-arrow-line pin-arrows-line ellipse circle filled-ellipse disk rounded-rectangle filled-rounded-rectangle table`)
	t.Predicate("pict?", isPicture)
	for name, get := range map[string]func(*pict.Pict) float64{
		"pict-width":   func(p *pict.Pict) float64 { return p.Width },
		"pict-height":  func(p *pict.Pict) float64 { return p.Height },
		"pict-ascent":  func(p *pict.Pict) float64 { return p.Ascent },
		"pict-descent": func(p *pict.Pict) float64 { return p.Descent },
	} {
		t.Def1(name, func(c prim.Call, v vm.Value) vm.Value { return length(get(pictArg(c, v))) })
	}
	t.DefKw("show-pict", 1, 3, "frame-style frame-x frame-y", func(c prim.Call, args, _ []vm.Value) vm.Value {
		if s, at := Of(c.Runtime), c.Site(); s.writes(at, c.Who) {
			deliver(c, at, pictArg(c, args[0]), false).(*picture).Show(term.PrintMode)
		}
		return vm.Void
	})
	for _, older := range []string{"texpict/mrpict", "texpict/utils"} {
		shared.In(older).Otherwise = func(name string) *vm.Definition {
			if d := t.Lookup(name); d != nil {
				return d
			}
			return graphics.Definition(shared, older, name)
		}
	}

	// These are for settings.rkt.
	for private, name := range map[string]string{"typeset-text": "text", "typeset-row": "hbl-append", "typeset-column": "vl-append"} {
		shared.Add(private, t.Lookup(name))
	}
	pictTable{prim.Table{Table: shared}}.def("typeset-inference", 3, 3, func(c prim.Call, args []vm.Value) *pict.Pict {
		var name typeset.Formula
		if given(args[2]) {
			name = typeset.Words(typeset.Name, term.Display(args[2]))
		}
		size := sizeOf(c)
		return pict.Inference(pict.Row(pict.End, size, pictArgs(c, c.Items(args[0]))...), pictArg(c, args[1]), pict.Line(name, size))
	})
}

func isPicture(v vm.Value) bool {
	placeholder, ok := v.(*graphics.Placeholder)
	return ok && placeholder.IsPict() || vm.Is[*picture](v)
}

func (t pictTable) installShapes() {
	t.def("text", 1, 4, func(c prim.Call, args []vm.Value) *pict.Pict {
		return pict.Line(styled(c.Text(args[0]), prim.Optional(args, 1, term.Null)), measure(prim.Optional(args, 2, 12)))
	})
	t.def("blank", 0, 4, func(_ prim.Call, args []vm.Value) *pict.Pict {
		w := prim.Optional(args, 0, 0)
		p := pict.Blank(measure(w), measure(prim.Optional(args, 1, w)))
		if len(args) == 3 { // the height is the ascent
			p.Descent = measure(args[2])
			p.Height += p.Descent
		} else if len(args) == 4 {
			p.Ascent, p.Descent = measure(args[2]), measure(args[3])
		}
		return p
	})
	for _, name := range []string{"rectangle", "filled-rectangle"} {
		t.def(name, 2, 2, func(_ prim.Call, args []vm.Value) *pict.Pict {
			return pict.Rectangle(measure(args[0]), measure(args[1]), name != "rectangle")
		})
	}
	t.def("hline", 2, 2, func(_ prim.Call, args []vm.Value) *pict.Pict {
		return pict.Rectangle(measure(args[0]), 0, false).Inset(0, measure(args[1])/2, 0, measure(args[1])/2)
	})
	t.def("vline", 2, 2, func(_ prim.Call, args []vm.Value) *pict.Pict {
		return pict.Rectangle(0, measure(args[1]), false).Inset(measure(args[0])/2, 0, measure(args[0])/2, 0)
	})
}

// styled returns text in the face nearest to a style such as (subscript italic . roman).
func styled(text string, style vm.Value) typeset.Formula {
	words := strings.Fields(strings.Trim(term.Abridge(style, term.DisplayMode, 200), "()"))
	has := func(word string) bool { return slices.Contains(words, word) }
	face := typeset.Roman
	switch {
	case has("italic"):
		face = typeset.Variable
	case has("caps"):
		face = typeset.Name
	case has("swiss"):
		face = typeset.Literal
	case has("modern"):
		face = typeset.Code
	}
	switch f := typeset.Words(face, text); {
	case has("subscript"):
		return typeset.Formula{}.Scripts(f, nil)
	case has("superscript"):
		return typeset.Formula{}.Scripts(nil, f)
	default:
		return f
	}
}

func (t pictTable) installCombiners() {
	horizontal := map[string]pict.Align{"l": pict.Start, "c": pict.Centre, "r": pict.End}
	vertical := map[string]pict.Align{"t": pict.Start, "c": pict.Centre, "b": pict.End, "tl": pict.FirstBaseline, "bl": pict.LastBaseline}
	appender := func(name string, a pict.Align, combine func(pict.Align, float64, ...*pict.Pict) *pict.Pict) {
		t.def(name+"-append", 0, vm.Many, func(c prim.Call, args []vm.Value) *pict.Pict {
			if len(args) > 0 && term.IsNumber(args[0]) {
				return combine(a, measure(args[0]), pictArgs(c, args[1:])...)
			}
			return combine(a, 0, pictArgs(c, args)...)
		})
	}
	for y, down := range vertical {
		appender("h"+y, down, pict.Row)
	}
	for x, across := range horizontal {
		appender("v"+x, across, pict.Column)
		for y, down := range vertical {
			t.def(x+y+"-superimpose", 0, vm.Many, func(c prim.Call, args []vm.Value) *pict.Pict {
				return pict.Superimpose(across, down, pictArgs(c, args)...)
			})
		}
	}
	t.adjust("inset", 1, 4, func(p *pict.Pict, by []float64) *pict.Pict {
		by = slices.Repeat(by, 4)
		return p.Inset(by[0], by[1], by[2], by[3])
	})
	t.adjust("scale", 1, 2, func(p *pict.Pict, by []float64) *pict.Pict { return p.Scaled(by[0], by[len(by)-1]) })
	t.adjust("frame", 0, 0, func(p *pict.Pict, _ []float64) *pict.Pict { return p.Framed() })
	t.def("colorize", 2, 2, func(c prim.Call, args []vm.Value) *pict.Pict {
		if rgb, _ := term.Slice(args[1]); len(rgb) == 3 {
			return pictArg(c, args[0]).Colored(fmt.Sprintf("rgb(%v,%v,%v)", measure(rgb[0]), measure(rgb[1]), measure(rgb[2])))
		}
		return pictArg(c, args[0]).Colored(colorName(args[1]))
	})
}
