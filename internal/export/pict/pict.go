// Package pict composes boxes of text and lines, as Racket's library of that name does, and writes them as SVG.
package pict

import (
	"bytes"
	"fmt"
	"html"
	"slices"
	"strings"
	"unicode"

	"github.com/reduct-lang/reduct/internal/export/typeset"
)

// A Pict is an immutable picture in a box. Measures are in pixels, and y grows downwards.
type Pict struct {
	Width, Height float64
	Ascent        float64 // from the top to the first baseline
	Descent       float64 // from the last baseline to the bottom
	// Text is what the picture says, if it is no more than a line of text. It is nil otherwise.
	Text typeset.Formula

	drawing    string  // SVG elements, under the children
	attributes string  // of a group around it all
	matrix     *Matrix // what the attributes do to the children's places, or nil
	sealed     bool    // Locate does not look inside
	children   []child
	parts      float64 // counts it and those inside it, as often as they are drawn
}

type child struct {
	*Pict
	x, y float64
}

// maxParts bounds what a few lines can ask for by doubling a picture again and again.
const maxParts = 1e6

func (p *Pict) place(c *Pict, x, y float64) {
	p.children, p.parts = append(p.children, child{c, x, y}), p.parts+c.parts+1
}

// Blank returns an empty box.
func Blank(width, height float64) *Pict {
	p := &Pict{Width: width, Height: height, Ascent: height, Text: typeset.Formula{}}
	if width >= 2 {
		p.Text = typeset.Words(typeset.Roman, " ")
	}
	return p
}

// Rectangle returns an outline, or a filled box. With no width or no height it is a line.
func Rectangle(width, height float64, filled bool) *Pict {
	fill := "none"
	if filled {
		fill = "currentColor"
	}
	return &Pict{Width: width, Height: height, Ascent: height, drawing: fmt.Sprintf(
		`<path d="M0 0h%.1fv%.1fH0z" fill="%s" stroke="currentColor" stroke-width=".7"/>`, width, height, fill)}
}

// Inset returns p with margins, which may be negative.
func (p *Pict) Inset(left, top, right, bottom float64) *Pict {
	q := &Pict{Width: p.Width + left + right, Height: p.Height + top + bottom, Ascent: p.Ascent + top, Descent: p.Descent + bottom, Text: p.Text}
	q.place(p, left, top)
	return q
}

// Framed returns p with a line around it.
func (p *Pict) Framed() *Pict {
	return Superimpose(Start, Start, p, Rectangle(p.Width, p.Height, false))
}

// Ghost returns the box of p with nothing in it.
func (p *Pict) Ghost() *Pict {
	q := Blank(p.Width, p.Height)
	q.Ascent, q.Descent = p.Ascent, p.Descent
	return q
}

// Colored returns p drawn in a colour of CSS, except where it has its own.
func (p *Pict) Colored(color string) *Pict {
	q := p.Inset(0, 0, 0, 0)
	q.attributes = ` color="` + escape(color) + `"`
	return q
}

// Scaled returns p stretched by two factors.
func (p *Pict) Scaled(x, y float64) *Pict {
	q := &Pict{Width: p.Width * x, Height: p.Height * y, Ascent: p.Ascent * y, Descent: p.Descent * y, Text: p.Text,
		attributes: fmt.Sprintf(` transform="scale(%.4g %.4g)"`, x, y), matrix: &Matrix{0: x, 3: y}}
	q.place(p, 0, 0)
	return q
}

// An Align says how boxes line up along one axis.
type Align uint8

// The alignments. The baselines are for the vertical axis alone.
const (
	Start Align = iota
	Centre
	End
	FirstBaseline
	LastBaseline
)

// align returns the offsets that line up boxes along an axis, and the extent of the whole.
func align(a Align, picts []*Pict, extent func(*Pict) float64) (offsets []float64, whole float64) {
	anchor := func(p *Pict) float64 {
		return [...]float64{0, extent(p) / 2, extent(p), p.Ascent, p.Height - p.Descent}[a]
	}
	line := 0.0
	for _, p := range picts {
		line = max(line, anchor(p))
	}
	for _, p := range picts {
		offsets, whole = append(offsets, line-anchor(p)), max(whole, line-anchor(p)+extent(p))
	}
	return offsets, whole
}

func width(p *Pict) float64  { return p.Width }
func height(p *Pict) float64 { return p.Height }

// takeBaselines gives p the lowest baselines of its children.
func (p *Pict) takeBaselines() *Pict {
	p.Descent = p.Height
	for _, c := range p.children {
		p.Ascent, p.Descent = max(p.Ascent, c.y+c.Ascent), min(p.Descent, p.Height-c.y-c.Height+c.Descent)
	}
	return p
}

// Row puts pictures side by side.
func Row(a Align, gap float64, picts ...*Pict) *Pict {
	ys, h := align(a, picts, height)
	row := &Pict{Height: h}
	for i, p := range picts {
		if i > 0 {
			row.Width += gap
		}
		row.place(p, row.Width, ys[i])
		row.Width += p.Width
	}
	if row.parts < maxParts && !slices.ContainsFunc(picts, func(p *Pict) bool { return p.Text == nil }) {
		row.Text = typeset.Formula{}
		for i, p := range picts {
			if i > 0 {
				row.Text = append(row.Text, Blank(gap, 0).Text...)
			}
			row.Text = append(row.Text, p.Text...)
		}
	}
	return row.takeBaselines()
}

// Column puts pictures one under another.
func Column(a Align, gap float64, picts ...*Pict) *Pict {
	if len(picts) == 1 {
		return picts[0]
	}
	xs, w := align(a, picts, width)
	column := &Pict{Width: w}
	for i, p := range picts {
		if i == 0 {
			column.Ascent = p.Ascent
		} else {
			column.Height += gap
		}
		column.place(p, xs[i], column.Height)
		column.Height, column.Descent = column.Height+p.Height, p.Descent
	}
	return column
}

// Superimpose puts pictures on top of each other.
func Superimpose(horizontal, vertical Align, picts ...*Pict) *Pict {
	xs, w := align(horizontal, picts, width)
	ys, h := align(vertical, picts, height)
	whole := &Pict{Width: w, Height: h}
	for i, p := range picts {
		whole.place(p, xs[i], ys[i])
	}
	return whole.takeBaselines()
}

// SVG returns p as a file, with a small margin. It returns nil if p has too many parts.
func (p *Pict) SVG() []byte {
	if p.parts > maxParts {
		return nil
	}
	const margin = 4
	var out bytes.Buffer
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%.1f" height="%.1f" viewBox="0 0 %.1[1]f %.1[2]f" font-family="%s">`+"\n",
		max(p.Width, 0)+2*margin, max(p.Height, 0)+2*margin, serif)
	p.write(&out, margin, margin)
	out.WriteString("</svg>\n")
	return out.Bytes()
}

func (p *Pict) write(out *bytes.Buffer, x, y float64) {
	if p.drawing != "" {
		fmt.Fprintf(out, `<g transform="translate(%.1f %.1f)">%s</g>`+"\n", x, y, p.drawing)
	}
	if p.attributes != "" {
		fmt.Fprintf(out, `<g transform="translate(%.1f %.1f)"><g%s>`+"\n", x, y, p.attributes)
		defer out.WriteString("</g></g>\n")
		x, y = 0, 0
	}
	for _, c := range p.children {
		c.write(out, x+c.x, y+c.y)
	}
}

// escape also drops the characters that XML forbids.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return -1
		}
		return r
	}, text))
}
