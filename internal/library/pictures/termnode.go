package pictures

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/pages"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A termNode is a node of a graph as #:pred and #:layout see it.
type termNode struct {
	*pages.Node
	term              term.Value
	parents, children []*termNode
	labels            []vm.Value // of the edges from the parents
	color, x, y       vm.Value   // the position is remembered, and not used
}

func (*termNode) String() string { return "#<term-node>" }

func termNodes(x *explorer) []*termNode {
	nodes := make([]*termNode, len(x.terms))
	for i, t := range x.terms {
		nodes[i] = &termNode{Node: &x.graph.Nodes[i], term: t, color: false, x: 0, y: 0}
	}
	for _, e := range x.graph.Edges {
		from, to := nodes[e.From], nodes[e.To]
		from.children, to.parents, to.labels = append(from.children, to), append(to.parents, from), append(to.labels, nameValue(e.Rule))
	}
	return nodes
}

func listOf[T any](items []T) vm.Value {
	var list term.Builder
	for _, item := range items {
		list.Add(item)
	}
	return list.List()
}

// judge colours a node as the predicate says.
func (n *termNode) judge(c prim.Call, at source.Span, pred vm.Value) {
	answer, raised := c.Try(func() vm.Value {
		if vm.Accepts(pred, 2) {
			return c.Call2(pred, n.term, n)
		}
		return c.Call1(pred, n.term)
	})
	if raised != nil {
		n.Error, answer = c.Diagnose(raised).Message, false
		Of(c.Runtime).noteOnce("predicate", at, "#:pred raised an error, which counts as #f: %s", n.Error)
	}
	n.Failed = n.Failed || answer == false
	if name := colorName(answer); name != "" {
		n.color, n.Color = answer, name
	}
}

func installTermNodes(table *vm.Table) {
	t := prim.Table{Table: table}
	t.Predicate("term-node?", vm.Is[*termNode])
	def := func(name string, operands int, f func(n *termNode, args []vm.Value) vm.Value) {
		t.Def("term-node-"+name, operands+1, operands+1, func(c prim.Call, args []vm.Value) vm.Value {
			return f(prim.As[*termNode](c, "term-node?", args[0]), args[1:])
		})
	}
	get := func(name string, f func(n *termNode) vm.Value) {
		def(name, 0, func(n *termNode, _ []vm.Value) vm.Value { return f(n) })
	}
	get("expr", func(n *termNode) vm.Value { return n.term })
	get("parents", func(n *termNode) vm.Value { return listOf(n.parents) })
	get("children", func(n *termNode) vm.Value { return listOf(n.children) })
	get("labels", func(n *termNode) vm.Value { return listOf(n.labels) })
	get("color", func(n *termNode) vm.Value { return n.color })
	get("x", func(n *termNode) vm.Value { return n.x })
	get("y", func(n *termNode) vm.Value { return n.y })
	get("height", func(n *termNode) vm.Value { return 17 * (strings.Count(n.Label, "\n") + 1) })
	get("width", func(n *termNode) vm.Value {
		return 8 * len(slices.MaxFunc(strings.Split(n.Label, "\n"), func(a, b string) int { return len(a) - len(b) }))
	})
	def("set-color!", 1, func(n *termNode, args []vm.Value) vm.Value {
		n.color, n.Color = args[0], colorName(args[0])
		return vm.Void
	})
	def("set-red!", 1, func(n *termNode, args []vm.Value) vm.Value {
		n.Failed = term.IsTrue(args[0])
		return vm.Void
	})
	def("set-position!", 2, func(n *termNode, args []vm.Value) vm.Value {
		n.x, n.y = args[0], args[1]
		return vm.Void
	})
}
