package term

// How the values of other packages tell the printer about themselves.

import (
	"strconv"
	"strings"
)

// A Printable is a value of another package that prints as one piece of text, such as
// #<procedure:f>. One that is neither Printable nor Compound prints by its String method.
type Printable interface {
	Show(mode Mode) string
}

// A Compound is a value of another package whose parts the printer shows.
type Compound interface {
	Shape() Shape
}

// A Shape says how to show a Compound. For a transparent structure it is
//
//	Shape{Open: "#(struct:point", Spaced: true, Close: ")", Constructor: "point", Parts: fields}
type Shape struct {
	// Text, if it is set, shows the whole value, and the other fields but Constructor do not count.
	Text func(mode Mode) string
	// Custom does likewise for a value that hands its parts back. It may be called several times.
	// Its parts decide whether it can be quoted only if it has a Constructor.
	Custom func(mode Mode, sink Sink)

	Open, Close string // around the parts when they are displayed, written or quoted
	Spaced      bool   // a space follows Open if there are parts
	Entries     bool   // Parts alternates keys and values, written as (key . value)
	Linked      bool   // Parts is a first element and a rest, written as in a list
	Parts       []Value

	Constructor string // print shows (Constructor part ...) where it cannot quote
	Quotable    bool   // print may quote the value if it may quote all the parts
}

// ShapeOf returns the shape of a vector, a box or a Compound.
func ShapeOf(v Value) (shape Shape, ok bool) {
	switch v := v.(type) {
	case *Vector:
		return Shape{Open: "#(", Close: ")", Parts: v.Items, Constructor: "vector", Quotable: true}, true
	case *Box:
		return Shape{Open: "#&", Parts: []Value{v.Value}, Constructor: "box", Quotable: true}, true
	case Compound:
		return v.Shape(), true
	}
	return Shape{}, false
}

// Shape implements Compound.
func (p *Proxy) Shape() Shape {
	contents := p.Contents()
	shape, ok := ShapeOf(contents)
	if !ok {
		shape.Text = func(mode Mode) string { return Show(contents, mode) }
	}
	return shape
}

// A Sink receives a value that prints itself.
type Sink interface {
	Text(text []byte)
	Part(v Value, mode Mode)
	Space() // which may become a line break
}

// A Packed is a vector of flonums or of fixnums.
type Packed struct {
	Kind  string // "fl" or "fx"
	Items []Value
}

// Shape implements Compound.
func (p *Packed) Shape() Shape {
	return Shape{Open: "#" + p.Kind + "(", Close: ")", Parts: p.Items, Constructor: p.Kind + "vector"}
}

// EqualTo implements Structural.
func (p *Packed) EqualTo(other Value, equal func(a, b Value) bool) bool {
	q, ok := other.(*Packed)
	return ok && p.Kind == q.Kind && equal(&Vector{Items: p.Items}, &Vector{Items: q.Items})
}

// HashWith implements Structural.
func (p *Packed) HashWith(hash func(Value) uint32) uint32 { return hash(&Vector{Items: p.Items}) }

// ShapeOf is the function ShapeOf in a style.
func (style *Style) ShapeOf(v Value, mode Mode) (shape Shape, ok bool) {
	if shape, ok = ShapeOf(v); !ok {
		return shape, false
	}
	opens := func(prefix string) bool { return strings.HasPrefix(shape.Open, prefix) }
	hidden := func(name string) (Shape, bool) {
		return Shape{Text: func(Mode) string { return "#<" + name + ">" }, Quotable: shape.Quotable}, true
	}
	switch {
	case style.HideStructs && (opens("#(struct:") || opens("#s(")):
		return hidden(shape.Constructor)
	case style.HideBoxes && opens("#&"):
		return hidden("box")
	case style.HideTables && shape.Entries:
		return hidden("hash")
	case style.RoundMutablePairs && shape.Linked:
		shape.Open, shape.Close = "(", ")"
	case style.VectorLengths && (mode == WriteMode || mode == QuotedMode) && (opens("#(") || opens("#f")):
		n := len(shape.Parts)
		if shape.Spaced {
			n++
		}
		shape.Open = strings.Replace(shape.Open, "(", strconv.Itoa(n)+"(", 1)
		for parts := shape.Parts; len(parts) > 1 && Eqv(parts[len(parts)-1], parts[len(parts)-2]); parts = shape.Parts {
			shape.Parts = parts[:len(parts)-1]
		}
	}
	return shape, true
}
