package pict

import (
	"fmt"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/typeset"
)

const (
	serif = "'Times New Roman', 'Liberation Serif', 'STIX Two Text', serif"
	sans  = "Helvetica, Arial, 'Liberation Sans', sans-serif"
	mono  = "Menlo, 'DejaVu Sans Mono', monospace"
)

// Line returns a formula in a font of size pixels. The reader's fonts are not known, so the line is
// stretched to its estimated width.
func Line(f typeset.Formula, size float64) *Pict {
	p := &Pict{Width: f.Width() * size, Height: 1.25 * size, Ascent: 0.92 * size, Descent: 0.33 * size, Text: append(typeset.Formula{}, f...)}
	indent := 0.0
	for ; len(f) > 0 && f[0].Face >= typeset.Space; f = f[1:] {
		indent += f[0].TextWidth() * size
	}
	for len(f) > 0 && f[len(f)-1].Face >= typeset.Space {
		f = f[:len(f)-1]
	}
	if f.Width() > 0 {
		var spans pen
		spans.formula(f, size, 0)
		p.drawing = fmt.Sprintf(`<text x="%.1f" y="%.1f" fill="currentColor" textLength="%.1f" lengthAdjust="spacingAndGlyphs">%s</text>`,
			indent, p.Ascent, f.Width()*size, spans.String())
	}
	return p
}

// A pen writes the spans of one text element.
type pen struct {
	strings.Builder
	y    float64 // below the baseline
	back float64 // how far the next span starts to the left
}

func (p *pen) formula(f typeset.Formula, size, y float64) {
	for _, a := range f {
		p.span(a, size, y)
		small := size * typeset.ScriptScale
		first, second, firstY, secondY := a.Sub, a.Sup, y+0.22*size, y-0.38*size
		if strings.Trim(a.Sup.String(), "′″") == "" { // whose glyphs are raised already
			secondY = y - 0.15*size
		}
		if first.Width() > second.Width() {
			first, second, firstY, secondY = second, first, secondY, firstY
		}
		p.formula(first, small, firstY)
		p.back += first.Width() * small
		p.formula(second, small, secondY)
	}
}

func (p *pen) span(a typeset.Atom, size, y float64) {
	text, style := escape(a.Text), ""
	switch a.Face {
	case typeset.Space:
		text = "\u00a0"
	case typeset.Quad:
		text = "\u2003"
	case typeset.Variable:
		if strings.Trim(a.Text, "0123456789,′″ΓΔΘΛΞΠΣΦΨΩ") != "" {
			style = ` font-style="italic"`
		}
	case typeset.Literal:
		size, style = 0.93*size, ` font-family="`+sans+`"`
	case typeset.Code:
		size, style = 0.88*size, ` font-family="`+mono+`"`
	case typeset.Name:
		if !strings.ContainsFunc(a.Text, func(r rune) bool { return r > 0x7f }) { // β is not B
			style = ` font-variant="small-caps"`
		}
	}
	if text == "" {
		return
	}
	if y != p.y || p.back != 0 {
		style += fmt.Sprintf(` dx="%.1f" dy="%.1f"`, -p.back, y-p.y)
	}
	p.y, p.back = y, 0
	fmt.Fprintf(p, `<tspan font-size="%.3g"%s>%s</tspan>`, size, style, text)
}

// Lines returns formulas one under another.
func Lines(a Align, formulas []typeset.Formula, size float64) *Pict {
	lines := make([]*Pict, len(formulas))
	for i, f := range formulas {
		lines[i] = Line(f, size)
	}
	return Column(a, 0, lines...)
}

// Inference puts a line between two pictures, and a label beside it.
func Inference(above, below, label *Pict) *Pict {
	bar := Rectangle(max(above.Width, below.Width)+6, 0, false)
	rule := Column(Centre, 2, above, bar, below)
	rule.Ascent = above.Height + 2 + label.Ascent - label.Height/2
	whole := Row(FirstBaseline, 4, rule, label)
	whole.Descent = below.Descent
	return whole
}

// Figure returns a typeset figure, in a font of size pixels.
func Figure(f *typeset.Figure, size float64) *Pict {
	var parts []*Pict
	if f.Signature != nil {
		parts = append(parts, Line(f.Signature, size))
	}
	if f.Inferences != nil {
		var lines, line []*Pict
		for _, rule := range f.Inferences {
			next := Inference(Lines(Centre, rule.Above, size), Lines(Centre, rule.Below, size), Line(rule.Label, size))
			if line != nil && Row(Start, 2*size, line...).Width+2*size+next.Width > typeset.DefaultWidth*size {
				lines, line = append(lines, Row(FirstBaseline, 2*size, line...)), nil
			}
			line = append(line, next)
		}
		parts = append(parts, Column(Centre, size, append(lines, Row(FirstBaseline, 2*size, line...))...))
	}
	if f.Rows != nil {
		parts = append(parts, table(f, size))
	}
	return Column(Start, size/3, parts...)
}

func table(f *typeset.Figure, size float64) *Pict {
	const gap = 0.6
	var left, sign, right, wide float64 // in ems
	for _, row := range f.Rows {
		if row.Wide {
			wide = max(wide, row.Left.Width())
		} else {
			left, sign, right = max(left, row.Left.Width()), max(sign, row.Sign.Width()+2*gap), max(right, row.Right.Width())
		}
	}
	rows := make([]*Pict, len(f.Rows))
	for i, row := range f.Rows {
		line := Line(nil, size)
		line.Text = nil
		put := func(formula typeset.Formula, x float64) {
			if formula != nil {
				line.place(Line(formula, size), x*size, 0)
				line.Width = (x + formula.Width()) * size
			}
		}
		if row.Wide || f.FlushLeft {
			put(row.Left, 0)
		} else {
			put(row.Left, left-row.Left.Width())
		}
		put(row.Sign, left+(sign-row.Sign.Width())/2)
		put(row.Right, left+sign)
		put(row.Label, max(wide, left+sign+right)+1.5)
		if rows[i] = line; row.Apart && i > 0 {
			rows[i] = line.Inset(0, size/4, 0, 0)
		}
	}
	return Column(Start, 0, rows...)
}
