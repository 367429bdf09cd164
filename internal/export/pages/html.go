package pages

import (
	"embed"
	"fmt"
	"strings"

	"github.com/reduct-lang/reduct/internal/source"
)

//go:embed assets
var assets embed.FS

func asset(name string) string {
	data, err := assets.ReadFile("assets/" + name)
	if err != nil {
		panic(err)
	}
	return string(data)
}

// A page is what differs between the kinds of HTML file.
type page struct {
	title, summary string
	controls, body string
	style, script  string
	data           any // which the script knows as data
}

func (p page) html() []byte {
	return fmt.Appendf(nil, `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>%s</title>
<style>
%s</style>
<body>
<header><h1>%[1]s</h1><span id="summary">%[3]s</span>%s<button id="theme" title="Light or dark (t)" aria-label="Light or dark">◐</button></header>
%s
<script type="application/json" id="data">%s</script>
<script>
"use strict";
%s</script>
</body>
</html>
`, escape(p.title), themes()+asset("page.css")+p.style, escape(p.summary), p.controls, p.body, marshal(p.data),
		asset("page.js")+asset("term.js")+p.script)
}

// HTML returns a page with two views: the whole graph, and a stepper that walks it.
func (g *Graph) HTML() []byte {
	drawing, s := g.draw()
	type shown struct {
		Node
		Caption string `json:"caption"`
		Tone    string `json:"tone"`
	}
	nodes := make([]shown, len(g.Nodes))
	for i, n := range g.Nodes {
		nodes[i] = shown{n, n.caption(), n.tone()}
	}
	return page{
		title: g.Title, summary: g.Summary(),
		controls: asset("graph-controls.html"),
		body:     strings.Replace(asset("graph.html"), "<!--drawing-->", string(drawing), 1),
		style:    asset("graph.css"),
		script:   asset("graph.js") + asset("stepper.js"),
		data: map[string]any{
			"nodes": nodes, "edges": append([]Edge{}, g.Edges...), "keywords": g.Keywords, "walk": g.Walk, "width": s.w, "height": s.h,
		},
	}.html()
}

// Derivations is a forest of inference trees.
type Derivations struct {
	Inferences []Inference `json:"inferences"`
	Roots      []int       `json:"roots"` // indices of Inferences
	First      int         `json:"first"` // the index in Roots of the tree to show at first
}

// An Inference is one use of a rule.
type Inference struct {
	Conclusion string `json:"conclusion"`
	Custom     bool   `json:"custom"` // Conclusion is the user's own text, and need not be a term
	Rule       string `json:"rule"`
	Premises   []int  `json:"premises"` // indices of Inferences
}

// HTML returns a page that shows one tree at a time.
func (d *Derivations) HTML(title string) []byte {
	return page{
		title: title, summary: source.Count(len(d.Roots), "derivation"),
		controls: asset("derivation-controls.html"),
		body:     `<main id="proof"></main><footer>Click a conclusion to fold or unfold its premises.</footer>`,
		script:   asset("derivation.js"),
		data:     d,
	}.html()
}
