package bridge

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// The parameters that the engine follows.
var (
	Caching = tuning("caching-enabled?", true, "any/c", func(vm.Value) bool { return true })
	Traced  = tuning("current-traced-metafunctions", term.Null, "(or/c 'all (listof symbol?))", func(v vm.Value) bool {
		return v == term.Intern("all") || isListOf[*term.Symbol](v)
	})
	Covering = tuning("relation-coverage", term.Null, "(listof coverage?)", isListOf[*Coverage])
)

// insideRule holds the running calls, a *call that may be nil, while an escape runs.
var insideRule = &vm.Parameter{Name: "inside-rule", Default: false}

func tuning(name string, initial vm.Value, expected string, valid func(vm.Value) bool) *vm.Parameter {
	return &vm.Parameter{Name: name, Default: initial, Guard: func(m *vm.Machine, v vm.Value) vm.Value {
		if !valid(v) {
			panic(m.ArgError(name, expected, v))
		}
		Of(m.Runtime).tuned = true
		return v
	}}
}

func isListOf[T any](v vm.Value) bool {
	items, proper := term.Slice(v)
	return proper && !slices.ContainsFunc(items, func(item vm.Value) bool { return !vm.Is[T](item) })
}

// A watch is what tracing, coverage and recording need to know while the engine runs.
type watch struct {
	calls    *call
	direct   bool // the engine is building a term for host code that is outside any rule
	traced   vm.Value
	covering vm.Value
}

// A call is a running metafunction or judgment.
type call struct {
	args   term.Value
	traced bool
	level  int // how many traced calls enclose those that this one makes
	outer  *call
}

func (s *Session) tune(m *vm.Machine) {
	s.tuned = true
	calls, _ := insideRule.Get(m).(*call)
	s.watch = watch{calls: calls, traced: Traced.Get(m), covering: Covering.Get(m)}
	s.engine.SetCaching(term.IsTrue(Caching.Get(m)))
	s.engine.Observer = s.probe.of(m)
	if s.Record != nil || s.Observer != nil || !term.IsNull(s.watch.traced) || !term.IsNull(s.watch.covering) {
		s.engine.Observer = observer{s}
	}
}

// A probe is an observer of one machine. Unlike Session.Observer it costs only its own calls.
type probe struct {
	machine  *vm.Machine
	observer engine.Observer
}

func (p probe) of(m *vm.Machine) engine.Observer {
	if m != p.machine {
		return nil
	}
	return p.observer
}

// Probe runs body, and tells an observer which definitions m enters and which rules apply. The
// observer may end body by a panic.
func (s *Session) Probe(m *vm.Machine, observer engine.Observer, body func() vm.Value) vm.Value {
	outer := s.probe
	s.probe = probe{m, observer}
	defer func() {
		s.probe = outer
		s.Enter(m)
	}()
	s.Enter(m)
	return body()
}

// Recording reports whether a question that m asks now should be passed to Record.
func (s *Session) Recording(m *vm.Machine) bool {
	return s.Record != nil && insideRule.Get(m) == false && !ForMacros(m)
}

// Build builds a term for host code, and records the calls that the template makes.
func (s *Session) Build(m *vm.Machine, t *engine.Template, values []term.Value) term.Value {
	s.Enter(m)
	s.watch.direct = s.Recording(m)
	return t.Build(values)
}

type observer struct{ *Session }

func (o observer) Enter(d model.Definition, args term.Value, cached bool) {
	name, _ := d.Describe()
	c := &call{args: args, outer: o.watch.calls, traced: o.watch.traced == term.Intern("all")}
	for traced := range term.Elements(o.watch.traced) {
		c.traced = c.traced || traced.(*term.Symbol).Name() == name
	}
	c.traced = c.traced && !vm.Is[*model.Relation](d)
	if c.outer != nil {
		c.level = c.outer.level
	}
	if c.traced {
		mark := " "
		if cached {
			mark = "c"
		}
		o.trace(mark, ">", c.level, use(d, args, nil))
		c.level++
	}
	o.watch.calls = c
	if o.Observer != nil {
		o.Observer.Enter(d, args, cached)
	}
	if probe := o.probe.of(o.machine); probe != nil {
		probe.Enter(d, args, cached)
	}
}

func (o observer) Leave(d model.Definition, result term.Value) {
	c := o.watch.calls
	if c == nil { // the call began before anything watched
		return
	}
	o.watch.calls = c.outer
	kind, shown := model.Called, result
	if _, ok := d.(*model.Judgment); ok {
		kind = model.Judged
	}
	if c.traced {
		if kind == model.Judged {
			answers, _ := term.Slice(result)
			shown = term.List(each(answers, func(outputs term.Value) term.Value { return use(d, c.args, outputs) })...)
		}
		o.trace(" ", "<", c.level-1, shown)
	}
	if c.outer == nil && o.watch.direct {
		o.Record(model.Record{Kind: kind, Definition: d, Input: c.args, Output: result, At: o.machine.Site()})
	}
	if o.Observer != nil {
		o.Observer.Leave(d, result)
	}
}

// use writes a call as (name position ...). Outputs that are nil are shown as _.
func use(d model.Definition, args, outputs term.Value) term.Value {
	name, _ := d.Describe()
	if j, ok := d.(*model.Judgment); ok {
		inputs, _ := term.Slice(args)
		rest, _ := term.Slice(outputs)
		if outputs == nil && j.Kind == model.Moded {
			rest = slices.Repeat([]term.Value{term.Intern("_")}, len(j.Modes)-len(inputs))
		}
		args = term.List(model.Interleave(j.Modes, inputs, rest)...)
	}
	return term.Cons(term.Intern(name), args)
}

// trace prints a line in the layout of racket/trace, which indents ten levels and then counts.
func (o observer) trace(mark, arrow string, level int, v term.Value) {
	prefix := strings.Repeat(arrow+" ", 5)[:min(level, 9)+1]
	if level >= 10 {
		prefix = fmt.Sprintf("%s[%d] ", prefix[:7], level)
	}
	write(o.machine, ports.Stdout(o.machine), mark+prefix+layOut(v, term.WriteMode, len(prefix))+"\n")
}

func (o observer) Fired(d model.Definition, rule any) {
	for v := range term.Elements(o.watch.covering) {
		if i, ok := v.(*Coverage).index[o.origin(rule)]; ok {
			v.(*Coverage).Cases[i].Count++
		}
	}
	if o.Observer != nil {
		o.Observer.Fired(d, rule)
	}
	if probe := o.probe.of(o.machine); probe != nil {
		probe.Fired(d, rule)
	}
}

func (s *Session) origin(rule any) any {
	if clause, ok := rule.(*model.Clause); ok && clause.Inherited {
		return s.origins[clause]
	}
	return rule
}

// A Coverage counts how often each rule of a relation, or clause of a metafunction, applies.
type Coverage struct {
	Cases []Case
	index map[any]int
}

// A Case is a rule's name, or else its position, and its count.
type Case struct {
	Label string
	Count int
}

func (*Coverage) String() string { return "#<coverage>" }

// FullPath returns the file of a position as Redex prints it, or "" if it is in none.
func FullPath(at source.Span) string {
	if !at.Known() || filepath.Ext(at.File.Name) == "" { // as for <expression>
		return ""
	}
	return source.Absolute(at.File.Name)
}

// NewCoverage returns a coverage of a *model.Relation or a *model.Metafunction.
func (s *Session) NewCoverage(d model.Definition) *Coverage {
	c := &Coverage{index: map[any]int{}}
	add := func(rule any, name string, at source.Span) {
		if _, known := c.index[rule]; known {
			return
		}
		if name == "" {
			line, column := at.Position()
			name = fmt.Sprintf("%s:%d:%d", cmp.Or(FullPath(at), "#f"), line, column)
		}
		c.index[rule], c.Cases = len(c.Cases), append(c.Cases, Case{Label: name})
	}
	switch d := d.(type) {
	case *model.Relation:
		for _, rule := range d.Rules {
			add(rule.Origin(), rule.Name, rule.LeftAt)
		}
	case *model.Metafunction:
		for _, clause := range d.Clauses {
			add(s.origin(clause), "", clause.NameAt)
		}
	}
	return c
}
