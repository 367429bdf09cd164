package pages

import (
	"fmt"
	"strings"
)

// The palette is the one source of colours. Style sheets name them as var(--name).
var palette = [...]struct{ name, light, dark string }{
	{"paper", "#ffffff", "#11151c"},
	{"panel", "#f6f7f9", "#181d27"},
	{"line", "#dfe3ea", "#2b3342"},
	{"ink", "#1c2330", "#e4e8f0"},
	{"faint", "#6b7587", "#8d98ab"},
	{"keyword", "#6d3fc0", "#c3a6ff"},
	{"accent", "#2563d9", "#7fb0ff"},
	{"accent-fill", "#eef4ff", "#16253f"},
	{"plain", "#a9b2c1", "#4b566b"},
	{"plain-fill", "#fbfcfd", "#1a202b"},
	{"value", "#1a7f4b", "#5fd396"},
	{"value-fill", "#e9f8ef", "#12291f"},
	{"stuck", "#c62f3e", "#ff8792"},
	{"stuck-fill", "#fdeef0", "#33191e"},
	{"cutoff", "#9a6408", "#f0bc5e"},
	{"cutoff-fill", "#fff7e4", "#2d2413"},
	{"normal", "#0e7490", "#5ccfe6"},
	{"normal-fill", "#e8f7fb", "#10282f"},
	{"redex", "#ffe7a3", "#5a4410"},
	{"changed", "#c9f0d8", "#1b4a33"},
}

func light(name string) string {
	for _, color := range palette {
		if color.name == name {
			return color.light
		}
	}
	panic("pages: no colour is called " + name)
}

// tone names the colour of a node's outline.
func (n *Node) tone() string {
	switch {
	case n.Failed, n.Kind == Faulty:
		return "stuck"
	case n.Kind != Reducible:
		return string(n.Kind)
	case n.Start:
		return "accent"
	}
	return "plain"
}

// themes defines the colours for a browser.
func themes() string {
	var css strings.Builder
	css.WriteString(":root {")
	for _, color := range palette {
		fmt.Fprintf(&css, " --%s: light-dark(%s, %s);", color.name, color.light, color.dark)
	}
	return css.String() + " }\n"
}

// inLight spells out the colours of a style sheet, for the SVG readers that know no variables.
func inLight(css string) string {
	for _, color := range palette {
		css = strings.ReplaceAll(css, "var(--"+color.name+")", color.light)
	}
	return css
}

// cssColor returns the letters and digits of a colour's name, which cannot end an attribute.
func cssColor(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r == '#' {
			return r
		}
		return -1
	}, strings.ToLower(name))
}
