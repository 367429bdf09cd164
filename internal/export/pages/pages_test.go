package pages

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const hostile = `</script><img src=x onerror="document.title='broken'">]]> & \l "` + "\x01"

func graphOf(terms []string, edges ...Edge) *Graph {
	g := &Graph{Title: "step", Edges: edges}
	for i, text := range terms {
		g.Nodes = append(g.Nodes, Node{ID: i, Term: text, Label: text, Kind: Reducible, Start: i == 0})
	}
	return g
}

func hostileGraph() *Graph {
	g := graphOf([]string{hostile, "b"}, Edge{From: 0, To: 1, Rule: hostile, Color: hostile}, Edge{From: 1, To: 1})
	g.Title, g.Nodes[0].Color = hostile, hostile
	return g
}

func TestUsersTextStaysText(t *testing.T) {
	g := hostileGraph()
	var text []byte
	for decoder := xml.NewDecoder(bytes.NewReader(g.SVG())); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text = append(text, data...)
		}
	}
	if n := strings.Count(string(text), printable(hostile)); n != 3 {
		t.Errorf("the title, the term and the rule should be in the SVG, but %d of them are", n)
	}
	if dot := string(g.DOT()); !strings.Contains(dot, `n0 -> n1 [label="</script><img src=x onerror=\"document.title='broken'\">]]> &amp; \\l \"�"];`) {
		t.Error(dot)
	}
	var decoded struct {
		Nodes []Node
		Edges []Edge
	}
	if err := json.Unmarshal(g.JSON(), &decoded); err != nil || !slices.Equal(decoded.Nodes, g.Nodes) || decoded.Edges[0].Rule != hostile {
		t.Errorf("%v in %s", err, g.JSON())
	}
}

func TestNothingOverlaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		nodes := make([]size, 1+random.IntN(12))
		for i := range nodes {
			nodes[i] = size{30 + 200*random.Float64(), 30 + 60*random.Float64()}
		}
		links := make([]link, random.IntN(25))
		for i := range links {
			links[i] = link{random.IntN(len(nodes)), random.IntN(len(nodes)), size{80 * random.Float64(), 18}}
		}
		l := layOut(nodes, links)
		cells := slices.Concat(l.layers...)
		for i, a := range cells {
			if a.x < a.w/2 || a.y < a.h/2 || a.x+a.w/2+a.extra > l.w || a.y+a.h/2 > l.h {
				t.Fatalf("a cell is outside the picture of %v", links)
			}
			for _, b := range cells[:i] {
				if max(a.x-b.x, b.x-a.x) < (a.w+b.w)/2 && max(a.y-b.y, b.y-a.y) < (a.h+b.h)/2 {
					t.Fatalf("two cells overlap in %v", links)
				}
			}
		}
		for i, e := range links {
			if e.from == e.to {
				continue
			}
			corners := l.corners(l.routes[i])
			for c, p := range map[*cell]corner{l.nodes[e.from]: corners[0], l.nodes[e.to]: corners[len(corners)-1]} {
				if max(c.x-p.x, p.x-c.x) > c.w/2 || max(c.y-p.y, p.y-c.y) > c.h/2+0.01 {
					t.Fatalf("edge %d misses its node in %v", i, links)
				}
			}
		}
	}
}

// lattice is three independent countdowns, interleaved.
func lattice(n int) *Graph {
	var terms []string
	var edges []Edge
	for id := range n * n * n {
		terms = append(terms, fmt.Sprintf("(%d %d %d)", id/n/n, id/n%n, id%n))
		for _, stride := range []int{1, n, n * n} {
			if id/stride%n < n-1 {
				edges = append(edges, Edge{From: id, To: id + stride, Rule: "tick"})
			}
		}
	}
	return graphOf(terms, edges...)
}

func BenchmarkPageOf3375Nodes(b *testing.B) {
	g := lattice(15)
	for b.Loop() {
		g.HTML()
	}
}
