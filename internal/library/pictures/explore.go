package pictures

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/export/pages"
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// DefaultLimit is the most terms in a graph, unless the user or the model says otherwise. Redex
// stops at 20, but has a button to go on, which a page cannot have.
const DefaultLimit = 5000

const (
	maxTermText  = 50_000  // a longer term is abridged, and is not stepped unless there is a limit
	maxGraphText = 8 << 20 // where a graph without a limit stops, if its terms keep growing
	defaultWidth = 44
)

// A Trace says how to make a reduction graph.
type Trace struct {
	Limit  int      // the most terms; zero leaves it to reduction-steps-cutoff
	Values []string // the non-terminals of values; nil for the usual names

	reduce     func(term.Value) vm.Value // in place of apply-reduction-relation/tag-with-names
	filter, pp vm.Value                  // as for traces
}

// An explorer builds a graph breadth first. Terms that are alpha-equivalent are one node.
type explorer struct {
	Trace
	m        *vm.Machine
	relation redex.Stepper
	graph    *pages.Graph
	terms    []term.Value
	byHash   map[uint32][]int
	text     int // the size of the terms so far
	redexes  redexFinder
	faults   []*source.Diagnostic
}

// Graph returns the graph of a relation from a term, and the errors that stepping its terms raised.
func (t Trace) Graph(m *vm.Machine, relation vm.Value, start term.Value) (*pages.Graph, []*source.Diagnostic) {
	x := t.explorer(m, "trace", relation)
	x.start(start)
	x.explore(0)
	return x.graph, x.faults
}

func (t Trace) explorer(m *vm.Machine, who string, relation vm.Value) *explorer {
	x := &explorer{Trace: t, m: m, relation: redex.StepperArg(m, who, relation), graph: &pages.Graph{Title: "Reductions"},
		byHash: map[uint32][]int{}, redexes: redexFinder{}}
	if cutoff := stepsCutoff.chosen(m); x.Limit == 0 {
		x.Limit = cutoff
	}
	if r := x.relation.Relation; r == nil {
		x.graph.Title = x.relation.Judgment.Name
	} else if r.Name != "" {
		x.graph.Title = r.Name
	}
	for _, literal := range x.relation.Language().Literals() {
		x.graph.Keywords = append(x.graph.Keywords, term.Write(literal))
	}
	return x
}

func (x *explorer) engine() *engine.Engine { return bridge.Of(x.m.Runtime).Enter(x.m) }

func (x *explorer) start(t term.Value) int {
	id := x.node(t, true)
	x.graph.Nodes[id].Start = true
	return id
}

// node returns the ID of a term. If the term is new and may not be added, that is -1.
func (x *explorer) node(t term.Value, add bool) int {
	e, lang := x.engine(), x.relation.Language()
	hash := e.AlphaHash(lang, t)
	for _, id := range x.byHash[hash] {
		if e.AlphaEqual(lang, x.terms[id], t) {
			return id
		}
	}
	if !add {
		return -1
	}
	n := pages.Node{ID: len(x.terms), Term: written(t), Kind: pages.Reducible}
	n.Label, n.Custom = label(x.m, x.pp, t, defaultWidth)
	x.byHash[hash], x.terms, x.graph.Nodes = append(x.byHash[hash], n.ID), append(x.terms, t), append(x.graph.Nodes, n)
	x.text += len(n.Term) + len(n.Label)
	return n.ID
}

func (x *explorer) hasRoomAfter(id int) bool {
	if x.Limit > 0 {
		return len(x.terms) < x.Limit
	}
	return len(x.terms) < DefaultLimit && x.text < maxGraphText && len(x.graph.Nodes[id].Term) < maxTermText
}

// explore steps each node, and those that it finds. The first few may go past the limit.
func (x *explorer) explore(unlimited int) {
	inDomain, classify := x.relation.Domain(x.m), newClassifier(x.engine(), x.relation.Language(), x.Values).kind
	for id := 0; id < len(x.terms); id++ {
		x.m.Poll()
		kind := pages.Reducible
		_, raised := x.m.Try(func() vm.Value {
			var steps []engine.Step
			if inDomain == nil || x.graph.Nodes[id].Start || inDomain(x.terms[id]) {
				steps = x.steps(x.terms[id])
			}
			if len(steps) == 0 {
				kind = classify(x.terms[id])
			} else if !x.link(id, steps, id < unlimited) {
				kind = pages.CutOff
			}
			return vm.Void
		})
		if raised != nil {
			fault := x.m.Diagnose(raised)
			kind, x.graph.Nodes[id].Error, x.faults = pages.Faulty, fault.Message, append(x.faults, fault)
		}
		x.graph.Nodes[id].Kind = kind
	}
}

func (x *explorer) steps(t term.Value) (steps []engine.Step) {
	if x.reduce == nil {
		return x.relation.Steps(x.m, t)
	}
	for tagged := range term.Elements(x.reduce(t)) {
		parts, _ := term.Slice(tagged)
		if len(parts) != 2 {
			panic(x.m.ArgError("traces", "(list/c (or/c #f string?) any/c)", tagged))
		}
		step := engine.Step{Term: parts[1]}
		if given(parts[0]) {
			step.Name = term.Display(parts[0])
		}
		steps = append(steps, step)
	}
	return steps
}

// link adds the edges that leave a node, and reports whether there was room for all.
func (x *explorer) link(from int, steps []engine.Step, unlimited bool) (complete bool) {
	complete = true
	first := len(x.graph.Edges)
	for _, step := range steps {
		if given(x.filter) && x.m.Call2(x.filter, step.Term, nameValue(step.Name)) == false {
			continue
		}
		to := x.node(step.Term, unlimited || x.hasRoomAfter(from))
		if to < 0 {
			complete = false
		} else if !slices.ContainsFunc(x.graph.Edges[first:], func(e pages.Edge) bool { return e.To == to && e.Rule == step.Name }) {
			edge := pages.Edge{From: from, To: to, Rule: step.Name}
			if len(x.graph.Nodes[from].Term) < maxTermText {
				edge.Redex = x.redexes.find(x.engine(), x.terms[from], step)
			}
			x.graph.Edges = append(x.graph.Edges, edge)
		}
	}
	return complete
}

func nameValue(name string) vm.Value {
	if name == "" {
		return false
	}
	return term.NewString(name)
}
