package pict

// Pictures put together freely, and finding one inside another.

import (
	"fmt"
	"iter"
	"math"
	"strings"
)

// A Matrix takes (x, y) to (m[0]x + m[2]y + m[4], m[1]x + m[3]y + m[5]), as in SVG.
type Matrix [6]float64

func (m *Matrix) apply(x, y float64) (float64, float64) {
	if m == nil {
		return x, y
	}
	return m[0]*x + m[2]*y + m[4], m[1]*x + m[3]*y + m[5]
}

// Place adds a part, at an offset from the top left, to a picture that is still being made.
func (p *Pict) Place(part *Pict, x, y float64) { p.place(part, x, y) }

// Parts iterates over the pictures directly inside p, with their offsets.
func (p *Pict) Parts() iter.Seq2[*Pict, [2]float64] {
	return func(yield func(*Pict, [2]float64) bool) {
		for _, c := range p.children {
			if !yield(c.Pict, [2]float64{c.x, c.y}) {
				return
			}
		}
	}
}

// Rotated returns p turned anticlockwise, in the least box that holds it.
func (p *Pict) Rotated(radians float64) *Pict {
	sin, cos := math.Sincos(radians)
	m := &Matrix{cos, -sin, sin, cos, -min(0, cos*p.Width) - min(0, sin*p.Height), -min(0, -sin*p.Width) - min(0, cos*p.Height)}
	q := Blank(math.Abs(cos*p.Width)+math.Abs(sin*p.Height), math.Abs(sin*p.Width)+math.Abs(cos*p.Height))
	q.Text, q.matrix = nil, m
	q.attributes = fmt.Sprintf(` transform="matrix(%.4g %.4g %.4g %.4g %.1f %.1f)"`, m[0], m[1], m[2], m[3], m[4], m[5])
	q.place(p, 0, 0)
	return q
}

// Faded returns p drawn with an opacity from 0 to 1.
func (p *Pict) Faded(opacity float64) *Pict {
	q := p.Inset(0, 0, 0, 0)
	if q.attributes = fmt.Sprintf(` opacity="%.3g"`, opacity); opacity == 0 {
		q.Text = p.Ghost().Text
	}
	return q
}

// Stroked returns p with a width for the lines of its paths.
func (p *Pict) Stroked(width float64) *Pict {
	q := p.Inset(0, 0, 0, 0)
	q.attributes = fmt.Sprintf(` stroke-width="%.3g"`, width)
	return q
}

// Laundered returns a picture that looks like p, and in which nothing can be found.
func (p *Pict) Laundered() *Pict {
	q := p.Inset(0, 0, 0, 0)
	q.sealed = true
	return q
}

// Path returns a box with a line through points, which is closed and filled if filled is set.
func Path(width, height float64, points [][2]float64, filled bool) *Pict {
	var path strings.Builder
	for _, point := range points {
		fmt.Fprintf(&path, " %.1f %.1f", point[0], point[1])
	}
	return shape(width, height, `<path d="M`+path.String()+`"`, filled)
}

// Rounded returns a rectangle whose corners have two radii. With half its sides for radii it is an ellipse.
func Rounded(width, height, radiusX, radiusY float64, filled bool) *Pict {
	return shape(width, height, fmt.Sprintf(`<rect width="%.1f" height="%.1f" rx="%.1f" ry="%.1f"`, width, height, radiusX, radiusY), filled)
}

func shape(width, height float64, element string, filled bool) *Pict {
	fill := map[bool]string{true: "currentColor", false: "none"}[filled]
	return &Pict{Width: width, Height: height, Ascent: height, drawing: element + ` fill="` + fill + `" stroke="currentColor"/>`}
}

// Locate returns where in p a point of the first occurrence of part is.
func (p *Pict) Locate(part *Pict, x, y float64) (px, py float64, found bool) {
	searched := map[*Pict]bool{} // a picture may be drawn very many times
	var search func(p *Pict) bool
	search = func(p *Pict) bool {
		if p == part {
			return true
		} else if searched[p] || p.sealed {
			return false
		}
		searched[p] = true
		for _, c := range p.children {
			if search(c.Pict) {
				x, y = p.matrix.apply(x+c.x, y+c.y)
				return true
			}
		}
		return false
	}
	found = search(p)
	return x, y, found
}

// Extent returns the least box, as its left, top, right and bottom, that holds p and every picture inside it.
func (p *Pict) Extent() [4]float64 {
	known := map[*Pict][4]float64{}
	var extent func(p *Pict) [4]float64
	extent = func(p *Pict) [4]float64 {
		box, ok := known[p]
		if ok {
			return box
		}
		box = [4]float64{0, 0, p.Width, p.Height}
		for _, c := range p.children {
			inner := extent(c.Pict)
			for _, corner := range [...][2]int{{0, 1}, {2, 1}, {0, 3}, {2, 3}} {
				x, y := p.matrix.apply(inner[corner[0]]+c.x, inner[corner[1]]+c.y)
				box = [4]float64{min(box[0], x), min(box[1], y), max(box[2], x), max(box[3], y)}
			}
		}
		known[p] = box
		return box
	}
	return extent(p)
}
