package pictures

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/export/pages"
	"github.com/reduct-lang/reduct/internal/export/pict"
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/racket/lib/graphics"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A preference is a parameter that reads as Redex's default, but counts only once a model sets it.
type preference struct{ *vm.Parameter }

// choices holds the preferences that a model has last set to their very defaults.
type choices map[*vm.Parameter]bool

func choicesOf(m *vm.Machine) choices {
	return *vm.Extension(m.Runtime, func(*vm.Runtime) *choices { return &choices{} })
}

func newPreference(name string, usual int) preference {
	p := &vm.Parameter{Name: name, Default: usual}
	p.Guard = func(m *vm.Machine, v vm.Value) vm.Value {
		choicesOf(m)[p] = v == p.Default
		return v
	}
	return preference{p}
}

// chosen returns the number that the model has given, or zero.
func (p preference) chosen(m *vm.Machine) int {
	v := p.Get(m)
	if !term.IsNumber(v) || v == p.Default && !choicesOf(m)[p.Parameter] {
		return 0
	}
	return int(min(max(term.Float(v), 1), 1e9))
}

var (
	stepsCutoff = newPreference("reduction-steps-cutoff", 20)
	charWidth   = newPreference("initial-char-width", 30)

	defaultPrinter = vm.Fn("default-pretty-printer", 4, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
		c := prim.Call{Machine: m, Who: "default-pretty-printer"}
		return ports.OutputArg(c, args, 1).Put(c, []byte(formatted(args[0], c.Natural(args[2]))+"\n"))
	})
)

// The keywords of traces that reduct obeys come first, in the order of these constants.
const (
	kwMultiple = iota
	kwReduce
	kwPred
	kwPrinter
	kwColors
	kwFilter
	kwEdgeLabels
	kwLayout
	kwNoFrame

	traceKeywords = "multiple? reduce pred pp colors filter edge-labels? layout no-show-frame? " +
		"racket-colors? scheme-colors? x-spacing y-spacing edge-label-font graph-pasteboard-mixin post-process"
)

func installWindows(table *vm.Table) {
	t := prim.Table{Table: table}
	t.Parameter(stepsCutoff.Parameter)
	t.Parameter(charWidth.Parameter)
	t.Primitive(defaultPrinter)
	t.DefKw("traces", 2, 2, traceKeywords, func(c prim.Call, args, kw []vm.Value) vm.Value {
		s, at := Of(c.Runtime), c.Site()
		// A layout procedure sees the graph, and may be how a model gets at it.
		if shown := !given(kw[kwNoFrame]) && s.writes(at, c.Who); shown || given(kw[kwLayout]) {
			if g := traces(c, at, args, kw); shown {
				s.showPage(at, c.Who, g.HTML())
			}
		}
		if given(kw[kwNoFrame]) {
			return vm.Values(graphics.Picture, graphics.Picture)
		}
		return vm.Void
	})
	t.DefKw("traces/ps", 3, 3, traceKeywords, func(c prim.Call, args, kw []vm.Value) vm.Value {
		if s, at := Of(c.Runtime), c.Site(); s.writes(at, c.Who) {
			s.write(at, c.Who, svgPath(c, args[2]), traces(c, at, args, kw).SVG())
		} else if given(kw[kwLayout]) {
			traces(c, at, args, kw)
		}
		return vm.Void
	})
	t.DefKw("stepper", 2, 3, "show-font-size-control?", func(c prim.Call, args, _ []vm.Value) vm.Value {
		return stepper(c, args[0], []vm.Value{args[1]}, prim.Optional(args, 2, nil))
	})
	t.DefKw("stepper/seed", 2, 3, "show-font-size-control?", func(c prim.Call, args, _ []vm.Value) vm.Value {
		return stepper(c, args[0], c.Items(c.Pair(args[1])), prim.Optional(args, 2, nil))
	})
	t.DefKw("show-derivations", 1, 1, "pp init-derivation racket-colors?", showDerivations)
	t.DefKw("derivation/ps", 2, 2, "pp racket-colors? post-process", func(c prim.Call, args, kw []vm.Value) vm.Value {
		at, pp := c.Site(), kw[0]
		tree := derivationPict(c, redex.DerivationArg(c.Machine, c.Who, args[0]), func(t term.Value) *pict.Pict {
			text, _ := label(c.Machine, pp, t, defaultWidth)
			return codePict(text)
		})
		return deliver(c, at, tree, args[1])
	})
}

// label returns the text for a term, and whether it comes from the model's own printer.
func label(m *vm.Machine, pp vm.Value, t term.Value, width int) (text string, custom bool) {
	if widthOf := charWidth.Get(m); vm.IsProcedure(widthOf) {
		width = prim.Call{Machine: m, Who: charWidth.Name}.Natural(m.Call1(widthOf, t))
	} else if chosen := charWidth.chosen(m); chosen > 0 {
		width = chosen
	}
	if !given(pp) || pp == vm.Value(defaultPrinter) {
		return formatted(t, width), false
	}
	at := m.Site()
	var out strings.Builder
	_, raised := m.Try(func() vm.Value {
		if vm.Accepts(pp, 4) {
			m.Call(pp, t, ports.NewOutput(term.Intern("string"), &out), width, graphics.Picture)
		}
		if out.Len() == 0 {
			out.WriteString(term.Display(m.Call1(pp, t)))
		}
		return vm.Void
	})
	if raised != nil {
		Of(m.Runtime).noteOnce("printer", at, "terms are shown as they are, since #:pp failed: %s", m.Diagnose(raised).Message)
		return formatted(t, width), false
	}
	return strings.TrimRight(out.String(), "\n"), true
}

func traces(c prim.Call, at source.Span, args, kw []vm.Value) *pages.Graph {
	relation, trace := args[0], Trace{filter: kw[kwFilter], pp: kw[kwPrinter]}
	if reduce := kw[kwReduce]; given(reduce) {
		trace.reduce = func(t term.Value) vm.Value { return c.Call2(reduce, relation, t) }
	}
	x, starts := trace.explorer(c.Machine, c.Who, relation), args[1:2]
	if given(kw[kwMultiple]) {
		starts = c.Items(c.Pair(args[1]))
	}
	for _, start := range starts {
		x.start(start)
	}
	x.explore(0)
	x.noteFaults(at, c.Who)
	x.graph.HideRules = kw[kwEdgeLabels] == false
	if given(kw[kwColors]) {
		for _, entry := range c.Items(kw[kwColors]) {
			colorEdges(x.graph, c.Items(entry))
		}
	}
	nodes := termNodes(x)
	if pred := kw[kwPred]; given(pred) {
		for _, n := range nodes {
			n.judge(c, at, pred)
		}
	}
	if given(kw[kwLayout]) {
		c.Call1(kw[kwLayout], listOf(nodes))
	}
	return x.graph
}

// noteFaults tells of errors in stepping, which the graph shows and which do not end the run.
func (x *explorer) noteFaults(at source.Span, who string) {
	if len(x.faults) > 0 {
		Of(x.m.Runtime).say(at, "note: %s could not step %d of the terms; the first error is\n%s", who, len(x.faults), x.faults[0].Error())
	}
}

// colorEdges obeys a list of a rule's name and its colours.
func colorEdges(g *pages.Graph, entry []vm.Value) {
	for i, e := range g.Edges {
		if len(entry) > 1 && term.Display(entry[0]) == e.Rule {
			g.Edges[i].Color = colorName(entry[1])
		}
	}
}

// colorName returns the name of a colour, or "" for one of racket/draw's objects.
func colorName(v vm.Value) string {
	if name, ok := v.(*term.String); ok {
		return strings.ReplaceAll(name.String(), " ", "")
	}
	return ""
}

func stepper(c prim.Call, relation vm.Value, seed []vm.Value, pp vm.Value) vm.Value {
	s, at := Of(c.Runtime), c.Site()
	if !s.writes(at, c.Who) {
		return vm.Void
	}
	x := Trace{pp: pp}.explorer(c.Machine, c.Who, relation)
	x.Limit = 0 // reduction-steps-cutoff is for traces
	walk := []int{x.start(seed[0])}
	for _, t := range seed[1:] {
		walk = append(walk, x.node(t, true))
	}
	x.explore(len(x.terms))
	x.noteFaults(at, c.Who)
	for i, to := range walk[1:] {
		if !slices.ContainsFunc(x.graph.Edges, func(e pages.Edge) bool { return e.From == walk[i] && e.To == to }) {
			panic(c.Fail("a term of the seed does not reduce to the next", "term", seed[i], "next", seed[i+1]))
		}
	}
	x.graph.Walk = walk
	s.showPage(at, c.Who, x.graph.HTML())
	return vm.Void
}

func showDerivations(c prim.Call, args, kw []vm.Value) vm.Value {
	s, at := Of(c.Runtime), c.Site()
	if !s.writes(at, c.Who) {
		return vm.Void
	}
	var forest pages.Derivations
	var queue []*engine.Derivation
	for i, v := range c.Items(args[0]) {
		forest.Roots, queue = append(forest.Roots, i), append(queue, redex.DerivationArg(c.Machine, c.Who, v))
	}
	if len(queue) == 0 {
		s.say(at, "note: %s has no derivation to show", c.Who)
		return vm.Void
	}
	if given(kw[1]) {
		forest.First = min(c.Natural(kw[1]), len(queue)-1)
	}
	for i := 0; i < len(queue); i++ {
		c.Poll()
		inference := pages.Inference{Rule: queue[i].Name}
		inference.Conclusion, inference.Custom = label(c.Machine, kw[0], queue[i].Term, defaultWidth)
		for _, sub := range queue[i].Subs {
			inference.Premises, queue = append(inference.Premises, len(queue)), append(queue, sub)
		}
		forest.Inferences = append(forest.Inferences, inference)
	}
	title := "Derivations"
	if conclusion, ok := queue[0].Term.(*term.Pair); ok {
		title = written(conclusion.Car)
	}
	s.showPage(at, c.Who, forest.HTML(title))
	return vm.Void
}
