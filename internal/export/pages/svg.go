package pages

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
	"unicode"
)

// Measures in pixels, which agree with the fonts of graph.css.
const (
	charWidth     = 7.83
	lineHeight    = 17.0
	ruleCharWidth = 7.0
	captionWidth  = 6.6
	captionHeight = 14.0
	padding       = 9.0
	arrowLength   = 7.0

	// A node shows this much of a term. The page has the rest in its side panel.
	maxLines, maxColumns = 24, 100
	// maxColored nodes have their terms coloured. That triples the work of a browser.
	maxColored = 400
)

// SVG returns the graph as a picture.
func (g *Graph) SVG() []byte {
	drawing, s := g.draw()
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f">
<title>%s</title>
<style>
%s</style>
<rect width="100%%" height="100%%" rx="8" fill="%s"/>
%s</svg>
`, s.w, s.h, escape(g.Title), inLight(asset("graph.css")), light("paper"), drawing)
}

// draw returns the elements of the picture: one group for each edge, then one for each node.
func (g *Graph) draw() ([]byte, size) {
	texts, sizes := make([][]string, len(g.Nodes)), make([]size, len(g.Nodes))
	for i, n := range g.Nodes {
		texts[i] = clip(n.Label)
		s := size{max(charWidth*widest(texts[i]), captionWidth*columns(n.caption()), 14), lineHeight * float64(len(texts[i]))}
		if n.caption() != "" {
			s.h += captionHeight
		}
		sizes[i] = size{s.w + 2*padding, s.h + 1.5*padding}
	}
	links := make([]link, len(g.Edges))
	for i, e := range g.Edges {
		links[i] = link{from: e.From, to: e.To}
		if e.Rule != "" && !g.HideRules {
			links[i].label = size{ruleCharWidth*columns(e.Rule) + 12, 18}
		}
	}
	l := layOut(sizes, links)

	var out bytes.Buffer
	loops := make([]float64, len(g.Nodes)) // the room that a node's loops have taken
	for i, e := range g.Edges {
		label, r := cell{size: links[i].label}, l.routes[i]
		var path, head string
		if r.cells == nil {
			c := l.nodes[e.From]
			x, reach := c.x+c.w/2, loops[e.From]+loopWidth
			path = fmt.Sprintf("M%.1f %.1fc%.1f -16 %.1[3]f 32 %v 16", x, c.y-8, reach*1.25, arrowLength)
			head = fmt.Sprintf("M%.1f %.1fl9 -3.5l-1.5 8z", x, c.y+6.5)
			label.point = point{x + reach + label.w/2, c.y}
			loops[e.From] = reach + label.w
		} else {
			path, head = curve(l.corners(r))
			label.point = r.cells[1].point
		}
		drawEdge(&out, e, path, head, label)
	}
	for i := range g.Nodes {
		g.drawNode(&out, &g.Nodes[i], l.nodes[i], texts[i])
	}
	return out.Bytes(), l.size
}

// curve returns a smooth path through the corners, and the arrowhead at its end.
func curve(points []corner) (path, head string) {
	tip := points[len(points)-1]
	back := math.Copysign(arrowLength, points[0].y-tip.y)
	for len(points) > 1 && math.Abs(points[len(points)-1].y-tip.y) <= arrowLength {
		points = points[:len(points)-1]
	}
	points = append(points, corner{point: point{tip.x, tip.y + back}})
	d := fmt.Appendf(nil, "M%.1f %.1f", points[0].x, points[0].y)
	for i, p := range points[1:] {
		if previous := points[i]; math.Abs(previous.x-p.x) < 0.05 {
			d = fmt.Appendf(d, "V%.1f", p.y)
		} else {
			reach := (p.y - previous.y) * 0.4
			d = fmt.Appendf(d, "C%.1f %.1f %.1f %.1f %.1f %.1f",
				previous.x+previous.slope*reach, previous.y+reach, p.x-p.slope*reach, p.y-reach, p.x, p.y)
		}
	}
	return string(d), fmt.Sprintf("M%.1f %.1fl-4 %vh8z", tip.x, tip.y, back*1.15)
}

func drawEdge(out *bytes.Buffer, e Edge, path, head string, label cell) {
	stroke, fill := "", ""
	if color := cssColor(e.Color); color != "" {
		stroke, fill = ` style="stroke:`+color+`"`, ` style="fill:`+color+`"`
	}
	fmt.Fprintf(out, `<g class="edge"><path class="shaft" d="%s"%s/><path class="head" d="%s"%s/>`, path, stroke, head, fill)
	if label.w > 0 {
		fmt.Fprintf(out, `<rect x="%.1f" y="%.1f" width="%.1f" height="%v" rx="9"/><text x="%.1f" y="%.1f">%s</text>`,
			label.x-label.w/2, label.y-label.h/2, label.w, label.h, label.x, label.y+4, escape(e.Rule))
	}
	out.WriteString("</g>\n")
}

func (g *Graph) drawNode(out *bytes.Buffer, n *Node, c *cell, lines []string) {
	tint := ""
	if color := cssColor(n.Color); color != "" {
		tint = fmt.Sprintf(` style="stroke:%s;fill:%[1]s;fill-opacity:.25"`, color)
	}
	fmt.Fprintf(out, `<g class="node %s" transform="translate(%.1f %.1f)"><rect width="%.1f" height="%.1f" rx="7"%s/>`,
		n.tone(), c.x-c.w/2, c.y-c.h/2, c.w, c.h, tint)
	left := (c.w - charWidth*widest(lines)) / 2
	for i, line := range lines {
		text := strings.TrimLeft(line, " ")
		x := left + charWidth*float64(len(line)-len(text))
		if len(g.Nodes) <= maxColored && !n.Custom {
			text = g.colored(text)
		} else {
			text = escape(text)
		}
		fmt.Fprintf(out, `<text x="%.1f" y="%.1f">%s</text>`, x, lineHeight*float64(i+1)+2.5, text)
	}
	if caption := n.caption(); caption != "" {
		fmt.Fprintf(out, `<text class="caption" x="%.1f" y="%.1f">%s</text>`, c.w/2, c.h-7, caption)
	}
	out.WriteString("</g>\n")
}

// colored marks up the parentheses and keywords in a line of a term.
func (g *Graph) colored(line string) string {
	var out strings.Builder
	for line != "" {
		class, end := "paren", len(line)-len(strings.TrimLeft(line, "() "))
		if end == 0 {
			class, end = "", strings.IndexAny(line+" ", "() ")
			if slices.Contains(g.Keywords, line[:end]) {
				class = "keyword"
			}
		}
		if token := escape(line[:end]); class == "" || token == " " {
			out.WriteString(token)
		} else {
			fmt.Fprintf(&out, `<tspan class="%s">%s</tspan>`, class, token)
		}
		line = line[end:]
	}
	return out.String()
}

func clip(label string) []string {
	lines := strings.Split(label, "\n")
	if len(lines) > maxLines {
		lines = append(lines[:maxLines-1], "…")
	}
	for i, line := range lines {
		if runes := []rune(line); len(runes) > maxColumns {
			lines[i] = string(runes[:maxColumns-1]) + "…"
		}
	}
	return lines
}

func columns(text string) (n float64) {
	for _, r := range text {
		switch {
		case r < 0x300:
			n++
		case unicode.Is(unicode.Mn, r):
		case r >= 0x1F300 || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
			n += 2
		default:
			n++
		}
	}
	return n
}

func widest(lines []string) (n float64) {
	for _, line := range lines {
		n = max(n, columns(line))
	}
	return n
}

// printable replaces the characters that XML forbids.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' || r == 0xFFFE || r == 0xFFFF {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func escape(text string) string { return html.EscapeString(printable(text)) }
