package dtree

import (
	"bytes"
	"fmt"
	"html"
	"strings"
	"unicode"
	"unicode/utf8"
)

func (s style) fill() string { return [...]string{"#dbe9f9", "#f0f0f0", "#dff2d8"}[s] }

// printable replaces the characters that neither DOT nor XML can hold.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

// DOT returns the picture as input for Graphviz.
func (p *Picture) DOT() []byte {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	var out bytes.Buffer
	out.WriteString("digraph tree {\n  node [shape=box, style=\"rounded,filled\"];\n")
	for i, b := range p.boxes {
		fmt.Fprintf(&out, "  n%d [label=\"%s\", fillcolor=\"%s\"];\n", i, escape.Replace(printable(b.text)), b.style.fill())
	}
	for _, a := range p.arrows {
		fmt.Fprintf(&out, "  n%d -> n%d [label=\"%s\"];\n", a.from, a.to, escape.Replace(printable(a.text)))
	}
	out.WriteString("}\n")
	return out.Bytes()
}

// Sizes in pixels, for a monospaced font of 13.
const (
	charWidth = 8
	boxHeight = 26
	rowHeight = 84
	margin    = 16
)

func textWidth(text string) int { return utf8.RuneCountInString(text)*charWidth + margin }

// SVG returns the picture laid out from the top down.
func (p *Picture) SVG() []byte {
	x, y, width, height := p.layout()
	var out bytes.Buffer
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d"`+
		` font-family="monospace" font-size="13" text-anchor="middle">`+"\n", width, height)
	out.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	for _, a := range p.arrows {
		fmt.Fprintf(&out, `<line x1="%d" y1="%d" x2="%d" y2="%d" stroke="#777"/>`+"\n",
			x[a.from], y[a.from]+boxHeight, x[a.to], y[a.to])
	}
	for i, b := range p.boxes {
		w := textWidth(b.text)
		fmt.Fprintf(&out, `<rect x="%d" y="%d" width="%d" height="%d" rx="6" fill="%s" stroke="#444"/>`+
			`<text x="%d" y="%d">%s</text>`+"\n",
			x[i]-w/2, y[i], w, boxHeight, b.style.fill(), x[i], y[i]+17, html.EscapeString(printable(b.text)))
	}
	for _, a := range p.arrows {
		if a.text == "" {
			continue
		}
		// A label stands on its line, just above the next row, where the lines have fanned out.
		const drop = rowHeight - boxHeight - margin
		top := y[a.from] + boxHeight
		fmt.Fprintf(&out, `<text x="%d" y="%d" stroke="white" stroke-width="4" paint-order="stroke">%s</text>`+"\n",
			x[a.from]+(x[a.to]-x[a.from])*drop/(y[a.to]-top), top+drop, html.EscapeString(printable(a.text)))
	}
	out.WriteString("</svg>\n")
	return out.Bytes()
}

// layout returns the middle of each box's top edge. A shared box hangs below its lowest parent,
// which leaves a tree, and each subtree gets a strip of its own.
func (p *Picture) layout() (x, y []int, width, height int) {
	n := len(p.boxes)
	x, y = make([]int, n), make([]int, n)
	outgoing, waiting, parent, strip := make([][]int, n), make([]int, n), make([]int, n), make([]int, n)
	for _, a := range p.arrows {
		outgoing[a.from] = append(outgoing[a.from], a.to)
		waiting[a.to]++
		strip[a.to] = max(strip[a.to], 2*textWidth(a.text))
	}
	y[0] = margin
	order := []int{0} // parents before children
	for i := 0; i < len(order); i++ {
		from := order[i]
		height = max(height, y[from]+boxHeight+margin)
		for _, to := range outgoing[from] {
			if waiting[to]--; waiting[to] == 0 {
				parent[to], y[to], order = from, y[from]+rowHeight, append(order, to)
			}
		}
	}
	below := make([]int, n) // the width of a box's children together
	for i := n - 1; i >= 0; i-- {
		b := order[i]
		if strip[b] = max(strip[b], below[b], textWidth(p.boxes[b].text)+margin); i > 0 {
			below[parent[b]] += strip[b]
		}
	}
	free := make([]int, n) // where a box's next child starts
	for i, b := range order {
		if x[b] = strip[b] / 2; i > 0 {
			x[b] += free[parent[b]]
			free[parent[b]] += strip[b]
		}
		free[b] = x[b] - below[b]/2
	}
	return x, y, strip[0], height
}
