// Package pages shows reduction graphs and derivations: as one HTML file that needs nothing
// else, and a graph also as SVG, DOT or JSON.
package pages

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/reduct-lang/reduct/internal/source"
)

// A Graph is some terms and the steps between them.
type Graph struct {
	Title    string
	Nodes    []Node
	Edges    []Edge
	Keywords []string // the literals of the language, which stand out in terms

	HideRules bool  // draw edges without their names
	Walk      []int // if not nil, the page opens on the stepper, which has been through these nodes
}

// A Node is a term. Its ID is its index.
type Node struct {
	ID     int    `json:"id"`
	Term   string `json:"term"`  // written on one line
	Label  string `json:"label"` // as it is shown
	Kind   Kind   `json:"kind"`
	Start  bool   `json:"start,omitempty"`
	Failed bool   `json:"failed,omitempty"` // the user's predicate does not hold
	Color  string `json:"color,omitempty"`
	Error  string `json:"error,omitempty"`
	Custom bool   `json:"custom,omitempty"` // Label is the user's own text, and need not be a term
}

// A Kind says whether a term steps, and if not, why.
type Kind string

// The kinds of node.
const (
	Reducible Kind = "reducible"
	Value     Kind = "value"
	Stuck     Kind = "stuck"
	Normal    Kind = "normal" // takes no step, in a language that does not say what values are
	CutOff    Kind = "cutoff" // has steps that are not in the graph
	Faulty    Kind = "error"  // stepping it raised an error
)

// An Edge is a step.
type Edge struct {
	From  int    `json:"from"`
	To    int    `json:"to"`
	Rule  string `json:"rule"`
	Color string `json:"color,omitempty"`
	// Redex leads from the root of the term to the part that the rule rewrote; each number indexes
	// a list. In (+ 1 (* 2 3)) it is {2}. It is nil if the rule does not single out a part.
	Redex []int `json:"redex"`
}

// caption is what a node says about itself, under its term.
func (n *Node) caption() string {
	var words []string
	switch n.Kind {
	case Reducible:
	case Normal:
		words = append(words, "normal form")
	case CutOff:
		words = append(words, "cut off")
	default:
		words = append(words, string(n.Kind))
	}
	if n.Failed {
		words = append(words, "fails #:pred")
	}
	return strings.Join(words, ", ")
}

// Summary counts the terms and steps, as in "7 terms, 8 steps, 1 value".
func (g *Graph) Summary() string {
	counts := map[Kind]int{}
	for _, n := range g.Nodes {
		counts[n.Kind]++
	}
	parts := []string{source.Count(len(g.Nodes), "term"), source.Count(len(g.Edges), "step")}
	for _, kind := range []struct {
		Kind
		phrase string
	}{
		{Value, source.Count(counts[Value], "value")},
		{Normal, source.Count(counts[Normal], "normal form")},
		{Stuck, fmt.Sprint(counts[Stuck], " stuck")},
		{Faulty, source.Count(counts[Faulty], "error")},
		{CutOff, fmt.Sprint(counts[CutOff], " cut off")},
	} {
		if counts[kind.Kind] > 0 {
			parts = append(parts, kind.phrase)
		}
	}
	return strings.Join(parts, ", ")
}

// FormatOf returns the way to write a graph that a file's name asks for, or nil.
func FormatOf(path string) func(*Graph) []byte {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".html", ".htm":
		return (*Graph).HTML
	case ".svg":
		return (*Graph).SVG
	case ".dot", ".gv":
		return (*Graph).DOT
	case ".json":
		return (*Graph).JSON
	}
	return nil
}

// JSON returns an object with the members nodes and edges, one to a line.
func (g *Graph) JSON() []byte {
	return fmt.Appendf(nil, "{\"nodes\": %s,\n\"edges\": %s}\n", jsonLines(g.Nodes), jsonLines(g.Edges))
}

func jsonLines[T any](items []T) []byte {
	lines := make([][]byte, len(items))
	for i, item := range items {
		lines[i] = append([]byte("\n  "), marshal(item)...)
	}
	return fmt.Appendf(nil, "[%s\n]", bytes.Join(lines, []byte(",")))
}

// marshal's result has no <, so it can stand inside a script element.
func marshal(v any) []byte {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err) // only strings, numbers and their containers come here
	}
	return data
}

// DOT returns the graph for Graphviz.
func (g *Graph) DOT() []byte {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\l`)
	quote := func(text string) string { return `"` + escape.Replace(printable(text)) + `"` }
	var out bytes.Buffer
	fmt.Fprintf(&out, "digraph %s {\n", quote(g.Title))
	out.WriteString("  node [shape=box, style=\"rounded,filled\", fontname=\"monospace\", fontsize=11];\n")
	out.WriteString("  edge [fontname=\"sans-serif\", fontsize=10];\n")
	for _, n := range g.Nodes {
		tone := n.tone()
		fmt.Fprintf(&out, "  n%d [label=%s, color=%q, fillcolor=%q", n.ID, quote(n.Label+"\n"), light(tone), light(tone+"-fill"))
		if caption := n.caption(); caption != "" {
			fmt.Fprintf(&out, ", xlabel=%s", quote(caption))
		}
		if n.Kind == CutOff {
			out.WriteString(`, style="rounded,filled,dashed"`)
		}
		out.WriteString("];\n")
	}
	for _, e := range g.Edges {
		fmt.Fprintf(&out, "  n%d -> n%d", e.From, e.To)
		if e.Rule != "" && !g.HideRules {
			fmt.Fprintf(&out, " [label=%s]", quote(e.Rule))
		}
		out.WriteString(";\n")
	}
	out.WriteString("}\n")
	return out.Bytes()
}
