package pictures

// The primitives on which combiners.rkt builds the rest of pict, and conversions to and from pictures.

import (
	"math"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/pict"
	"github.com/reduct-lang/reduct/internal/racket/lib/graphics"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var (
	propPictConvertible = &vm.Property{Name: "prop:pict-convertible"}
	propIsConvertible   = &vm.Property{Name: "prop:pict-convertible?"}
	propConvertible     = &vm.Property{Name: "prop:convertible"}
)

// length returns a measure as Racket mostly has it: exact if it is whole.
func length(x float64) vm.Value {
	if whole := math.Round(x); math.Abs(x-whole) < 1e-9 && math.Abs(x) < 1e15 {
		return int(whole)
	}
	return x
}

func (t pictTable) installGeometry(shared pictTable) {
	for x, across := range map[string]float64{"l": 0, "c": .5, "r": 1} {
		for y, down := range map[string]func(*pict.Pict) float64{
			"t": func(*pict.Pict) float64 { return 0 }, "c": func(p *pict.Pict) float64 { return p.Height / 2 },
			"b": func(p *pict.Pict) float64 { return p.Height }, "tl": func(p *pict.Pict) float64 { return p.Ascent },
			"bl": func(p *pict.Pict) float64 { return p.Height - p.Descent },
		} {
			t.Def2(x+y+"-find", func(c prim.Call, whole, path vm.Value) vm.Value { return find(c, whole, path, across, down) })
		}
	}
	t.adjust("rotate", 1, 1, func(p *pict.Pict, by []float64) *pict.Pict { return p.Rotated(by[0]) })
	t.adjust("cellophane", 1, 1, func(p *pict.Pict, by []float64) *pict.Pict { return p.Faded(by[0]) })
	t.adjust("ghost", 0, 0, func(p *pict.Pict, _ []float64) *pict.Pict { return p.Faded(0) })
	t.adjust("launder", 0, 0, func(p *pict.Pict, _ []float64) *pict.Pict { return p.Laundered() })
	t.adjust("panorama", 0, 0, func(p *pict.Pict, _ []float64) *pict.Pict {
		box := p.Extent()
		return p.Inset(-box[0], -box[1], box[2]-p.Width, box[3]-p.Height)
	})
	t.def("linewidth", 2, 2, func(c prim.Call, args []vm.Value) *pict.Pict { return pictArg(c, args[1]).Stroked(measure(args[0])) })

	// (pict-box width height ascent descent part x y ...) puts parts in a box.
	shared.def("pict-box", 4, vm.Many, func(c prim.Call, args []vm.Value) *pict.Pict {
		box := &pict.Pict{Width: measure(args[0]), Height: measure(args[1]), Ascent: measure(args[2]), Descent: measure(args[3])}
		for parts := args[4:]; len(parts) >= 3; parts = parts[3:] {
			part := pictArg(c, parts[0])
			if box.Place(part, measure(parts[1]), measure(parts[2])); len(args) == 7 {
				box.Text = part.Text
			}
		}
		return box
	})
	shared.def("pict-path", 3, vm.Many, func(_ prim.Call, args []vm.Value) *pict.Pict {
		var points [][2]float64
		for rest := args[3:]; len(rest) >= 2; rest = rest[2:] {
			points = append(points, [2]float64{measure(rest[0]), measure(rest[1])})
		}
		return pict.Path(measure(args[0]), measure(args[1]), points, term.IsTrue(args[2]))
	})
	shared.def("pict-rounded", 5, 5, func(_ prim.Call, args []vm.Value) *pict.Pict {
		return pict.Rounded(measure(args[0]), measure(args[1]), measure(args[2]), measure(args[3]), term.IsTrue(args[4]))
	})
	shared.Def1("pict-parts", func(c prim.Call, v vm.Value) vm.Value {
		var parts term.Builder
		for part, at := range pictArg(c, v).Parts() {
			parts.Add(term.List(deliver(c, c.Site(), part, false), length(at[0]), length(at[1])))
		}
		return parts.List()
	})
}

func find(c prim.Call, whole, path vm.Value, across float64, down func(*pict.Pict) float64) vm.Value {
	steps := []*pict.Pict{pictArg(c, whole)}
	if term.IsList(path) {
		steps = append(steps, pictArgs(c, c.Items(path))...)
	} else {
		steps = append(steps, pictArg(c, path))
	}
	last := steps[len(steps)-1]
	x, y, found := across*last.Width, down(last), true
	for i := len(steps) - 1; i > 0 && found; i-- {
		x, y, found = steps[i-1].Locate(steps[i], x, y)
	}
	// A placeholder may have swallowed the part.
	if _, _, vague := steps[0].Locate(gap, 0, 0); !found && !vague {
		panic(c.Errorf(vm.ExnFail, "find-XX: sub-pict: %s not found in: %s", "#<pict>", "#<pict>"))
	}
	return vm.Values(length(x), length(y))
}

// gap is what a placeholder takes up. It is not text.
var gap = &pict.Pict{Width: 1, Height: 1, Ascent: 1}

func isPictConvertible(m *vm.Machine, v vm.Value) bool {
	if vm.PropertyOf(term.Unwrapped(v), propPictConvertible) == nil {
		return isPicture(v) || vm.Is[*graphics.Placeholder](v)
	}
	test := vm.PropertyOf(term.Unwrapped(v), propIsConvertible)
	return test == nil || term.IsTrue(m.Call1(test, v))
}

func installConversions(shared *vm.Table) {
	picts := prim.Table{Table: shared.In("pict/convert")}
	picts.Value(propPictConvertible.Name, propPictConvertible)
	picts.Value(propIsConvertible.Name, propIsConvertible)
	picts.Def1("pict-convertible?", func(c prim.Call, v vm.Value) vm.Value { return isPictConvertible(c.Machine, v) })
	picts.Def1("pict-convert", func(c prim.Call, v vm.Value) vm.Value { return deliver(c, c.Site(), pictArg(c, v), false) })

	t := prim.Table{Table: shared}
	t.Value(propConvertible.Name, propConvertible)
	t.Predicate("convertible?", func(v vm.Value) bool { return isPicture(v) || vm.PropertyOf(term.Unwrapped(v), propConvertible) != nil })
	t.Def("convert", 2, 3, func(c prim.Call, args []vm.Value) vm.Value {
		format, otherwise := c.Symbol(args[1]).Name(), prim.Optional(args, 2, false)
		switch own := vm.PropertyOf(term.Unwrapped(args[0]), propConvertible); {
		case own != nil:
			return c.TailCall(own, args[0], args[1], otherwise)
		case !isPicture(args[0]) || !strings.HasSuffix(format, "-bytes"):
			return otherwise
		case format == "svg-bytes":
			return &term.Bytes{Data: pictArg(c, args[0]).SVG()}
		}
		Of(c.Runtime).noteOnce("convert", c.Site(), "reduct converts pictures to SVG only, so %s gives no bytes", format)
		return &term.Bytes{}
	})
}
