package vm

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

func (c *compiler) let(e *core.Let, where position) code {
	defer func(used int) { c.used = used }(c.used)
	if l := c.labelOf(e); l != nil {
		return c.loop(l, e.Body, where)
	}
	var cells []int
	var bindings []core.Binding
	for _, b := range splitValues(e) {
		if slot, ok := c.slotOf(b.Value); ok && !e.Rec && len(b.Vars) == 1 && !c.boxed(b.Vars[0]) {
			c.slots[b.Vars[0]] = slot // a second name for a variable that never changes
			continue
		}
		for _, v := range b.Vars {
			if slot := c.allocate(v); c.early[v] {
				cells = append(cells, slot)
			}
		}
		bindings = append(bindings, b)
	}
	body := c.bindAll(e, bindings, where)
	if cells == nil {
		return body
	}
	return func(m *Machine) Value {
		for _, slot := range cells {
			m.stack[m.fp+slot] = new(cell)
		}
		return body(m)
	}
}

// splitValues turns a binding such as [(a b) (values x y)] into [(a) x] [(b) y].
func splitValues(e *core.Let) (bindings []core.Binding) {
	for _, b := range e.Bindings {
		call, ok := b.Value.(*core.App)
		if !ok || e.Rec || builtinCalled(call) != "values" || len(call.Args) != len(b.Vars) {
			bindings = append(bindings, b)
			continue
		}
		for i, arg := range call.Args {
			bindings = append(bindings, core.Binding{Vars: b.Vars[i : i+1], Value: arg})
		}
	}
	return bindings
}

// bindAll compiles bindings whose slots are allocated, and then the body of e.
func (c *compiler) bindAll(e *core.Let, bindings []core.Binding, where position) code {
	if len(bindings) == 0 {
		return c.expr(e.Body, where)
	}
	if group := procedureGroup(bindings); len(group) > 0 {
		return sequence([]code{c.bindProcedures(group)}, c.bindAll(e, bindings[len(group):], where))
	}
	b := bindings[0]
	if c.steps != nil && where == tail && c.steps.suspends(b.Value) {
		return c.suspend(e, bindings)
	}
	if len(b.Vars) != 1 || c.boxed(b.Vars[0]) {
		return sequence([]code{c.bind(e, b)}, c.bindAll(e, bindings[1:], where))
	}
	results := single
	if b.All {
		results = multiple
	}
	slot, value, next := c.slots[b.Vars[0]], c.expr(b.Value, results), c.bindAll(e, bindings[1:], where)
	if from, isCar, ok := c.partOfSlot(b.Value); ok {
		return func(m *Machine) Value {
			p, ok := m.stack[m.fp+from].(*term.Pair)
			switch {
			case !ok:
				return value(m) // which raises the error
			case isCar:
				m.stack[m.fp+slot] = p.Car
			default:
				m.stack[m.fp+slot] = p.Cdr
			}
			return next(m)
		}
	}
	return func(m *Machine) Value {
		v := value(m)
		m.stack[m.fp+slot] = v
		return next(m)
	}
}

// partOfSlot recognises the car or cdr of a variable in the frame.
func (c *compiler) partOfSlot(e core.Expr) (slot int, isCar, ok bool) {
	if call, isCall := e.(*core.App); isCall && len(call.Args) == 1 {
		if name := builtinCalled(call); name == "car" || name == "cdr" {
			slot, ok = c.slotOf(call.Args[0])
			return slot, name == "car", ok
		}
	}
	return 0, false, false
}

func isMultiple(v Value) bool {
	_, ok := v.(*Multiple)
	return ok
}

// A place is where a local variable's first value goes.
type place struct {
	slot    int
	early   bool // into the cell that the slot holds already
	mutated bool // or else into a new one
}

func (c *compiler) place(v *core.Var) place { return place{c.slots[v], c.early[v], v.Mutated} }

func (c *compiler) places(vars []*core.Var) []place {
	places := make([]place, len(vars))
	for i, v := range vars {
		places[i] = c.place(v)
	}
	return places
}

func (p place) store(m *Machine, v Value) {
	switch slot := &m.stack[m.fp+p.slot]; {
	case p.early:
		(*slot).(*cell).value = v
	case p.mutated:
		*slot = &cell{v}
	default:
		*slot = v
	}
}

func (m *Machine) receiveInto(places []place, result Value, site *source.Span) {
	if len(places) == 1 && !isMultiple(result) {
		places[0].store(m, result)
		return
	}
	values := Results(result)
	if len(values) != len(places) {
		m.site = site
		panic(m.ResultError("", len(places), "\n  in: local-binding form", values))
	}
	for i, v := range values {
		places[i].store(m, v)
	}
}

func (c *compiler) bind(e *core.Let, b core.Binding) code {
	value := c.expr(b.Value, multiple)
	if b.Effect {
		return value
	}
	places := c.places(b.Vars)
	return func(m *Machine) Value {
		m.receiveInto(places, value(m), &e.At)
		return Void
	}
}

// bindProcedures allocates closures that may refer to each other, and then fills them.
func (c *compiler) bindProcedures(group []core.Binding) code {
	makers, places := make([]*closureMaker, len(group)), make([]place, len(group))
	for i, b := range group {
		makers[i], places[i] = c.closure(b.Value), c.place(b.Vars[0])
	}
	return func(m *Machine) Value {
		var few [4]*Closure
		made := few[:0]
		for i, maker := range makers {
			made = append(made, maker.allocate())
			places[i].store(m, made[i])
		}
		for i, maker := range makers {
			maker.fill(m, made[i])
		}
		return Void
	}
}

// loop compiles a label and the expression that enters it.
func (c *compiler) loop(l *label, entry core.Expr, where position) code {
	c.labelCount++
	l.id, l.slots = c.labelCount, nil
	var boxes []code
	for _, p := range l.lambda.Params {
		l.slots = append(l.slots, c.allocate(p.Var))
		boxes = c.appendBoxing(boxes, p.Var)
	}
	id, body := l.id, sequence(boxes, c.expr(l.lambda.Body, where))
	if c.steps != nil {
		c.steps.loops[id] = body
	}
	if !l.entered {
		// It does not call itself, so the calls of it that are still to come can simply run its body.
		l.body = body
		return c.expr(entry, where)
	}
	enter := c.expr(entry, where)
	return func(m *Machine) Value {
		result := enter(m)
		for result == nil && m.jump == id {
			m.jump = 0
			if m.guard.Stopped() {
				m.site = &l.lambda.At
				m.abort()
			}
			result = body(m)
		}
		return result
	}
}

// appendBoxing adds the step that moves a parameter into a cell, if it needs one.
func (c *compiler) appendBoxing(steps []code, v *core.Var) []code {
	if !c.boxed(v) {
		return steps
	}
	slot := c.slots[v]
	return append(steps, func(m *Machine) Value {
		m.stack[m.fp+slot] = &cell{m.stack[m.fp+slot]}
		return Void
	})
}

func (c *compiler) jump(l *label, args []operand) code {
	if l.body != nil {
		return enterDirectly(l, args)
	}
	l.entered = true
	id := l.id
	switch len(args) {
	case 0:
		return func(m *Machine) Value {
			m.jump = id
			return nil
		}
	case 1:
		a, slot := args[0], l.slots[0]
		return func(m *Machine) Value {
			x := a.get(m)
			m.stack[m.fp+slot], m.jump = x, id
			return nil
		}
	case 2:
		a, b, slot := args[0], args[1], l.slots[0]
		return func(m *Machine) Value {
			x, y := a.get(m), b.get(m)
			m.stack[m.fp+slot], m.stack[m.fp+slot+1], m.jump = x, y, id
			return nil
		}
	case 3:
		a, b, d, slot := args[0], args[1], args[2], l.slots[0]
		return func(m *Machine) Value {
			x, y, z := a.get(m), b.get(m), d.get(m)
			slots := m.stack[m.fp+slot:][:3]
			slots[0], slots[1], slots[2], m.jump = x, y, z, id
			return nil
		}
	}
	slot := l.slots[0]
	return func(m *Machine) Value {
		values := m.evaluate(args)
		copy(m.stack[m.fp+slot:], values)
		m.jump = id
		return nil
	}
}

// enterDirectly may store the arguments one by one, as none of them can see the parameters.
//
//go:noinline
func enterDirectly(l *label, args []operand) code {
	body, slots := l.body, l.slots
	if len(args) == 0 {
		return body
	}
	return func(m *Machine) Value {
		for i, arg := range args {
			v := arg.get(m)
			m.stack[m.fp+slots[i]] = v
		}
		return body(m)
	}
}

// A closureMaker is a compiled procedure with the places of the variables it captures.
type closureMaker struct {
	lambda *lambda
	from   []int // a slot, or ^i for the enclosing closure's free[i]
}

func (c *compiler) closure(e core.Expr) *closureMaker {
	var l *lambda
	captured := &captures{}
	switch e := e.(type) {
	case *core.Lambda:
		l = c.lambda(e, e.Name, captured, false)
	case *core.CaseLambda:
		l = &lambda{argc: -1, name: e.Name, owner: c.ownerFor(e.Name), at: e.At, tree: e}
		for _, clause := range e.Cases {
			compiled := c.lambda(clause, e.Name, captured, false)
			l.cases, l.arity = append(l.cases, compiled), l.arity|compiled.arity
		}
	}
	maker := &closureMaker{l, make([]int, len(captured.free))}
	for i, v := range captured.free {
		index, inFrame := c.locate(v)
		if !inFrame {
			index = ^index
		}
		maker.from[i] = index
	}
	return maker
}

func (k *closureMaker) allocate() *Closure {
	switch n := len(k.from); { // one allocation for the common sizes
	case n <= 2:
		block := new(struct {
			Closure
			values [2]Value
		})
		block.code, block.free = k.lambda, block.values[:n]
		return &block.Closure
	case n <= 4:
		block := new(struct {
			Closure
			values [4]Value
		})
		block.code, block.free = k.lambda, block.values[:n]
		return &block.Closure
	}
	return &Closure{k.lambda, make([]Value, len(k.from))}
}

func (k *closureMaker) fill(m *Machine, c *Closure) {
	for i, from := range k.from {
		if from >= 0 {
			c.free[i] = m.stack[m.fp+from]
		} else {
			c.free[i] = m.self.free[^from]
		}
	}
}

func (k *closureMaker) code() code {
	if len(k.from) == 0 {
		only := &Closure{code: k.lambda}
		return func(*Machine) Value { return only }
	}
	return func(m *Machine) Value {
		c := k.allocate()
		k.fill(m, c)
		return c
	}
}

func (c *compiler) ownerFor(name string) string {
	if name == "" {
		return c.owner
	}
	return name
}

func (c *compiler) lambda(e *core.Lambda, name string, captured *captures, resumable bool) *lambda {
	inner := &compiler{analysis: c.analysis, captures: captured, outer: c, owner: c.ownerFor(name)}
	l := &lambda{argc: -1, name: name, owner: inner.owner, at: e.At, tree: e, rest: e.Rest != nil, captures: captured, early: c.early}
	if resumable {
		inner.steps = newStepper(l)
	}
	for _, p := range e.Params {
		if p.Keyword == nil {
			inner.allocate(p.Var)
			l.positional++
			if p.Default == nil {
				l.required++
			}
		}
	}
	var prologue []code
	if !e.At.Known() {
		prologue = append(prologue, keepSite)
	}
	l.arity = Between(l.required, l.positional)
	if l.rest {
		inner.allocate(e.Rest)
		prologue = inner.appendBoxing(prologue, e.Rest)
		l.arity = Between(l.required, Many)
	}
	for _, p := range e.Params {
		if p.Keyword != nil {
			inner.allocate(p.Var)
			l.keywords = append(l.keywords, KeywordParam{p.Keyword, p.Default == nil})
		}
	}
	for _, p := range e.Params {
		if p.Default != nil {
			prologue = append(prologue, inner.defaulting(p))
		}
		prologue = inner.appendBoxing(prologue, p.Var)
	}
	if isSimple(e) {
		l.argc = l.positional
	}
	l.body = sequence(prologue, inner.expr(e.Body, tail))
	l.frame = inner.frame
	return l
}

func (c *compiler) defaulting(p core.Param) code {
	slot, value := c.slots[p.Var], c.expr(p.Default, single)
	return func(m *Machine) Value {
		if m.stack[m.fp+slot] == nil {
			v := value(m)
			m.stack[m.fp+slot] = v
		}
		return Void
	}
}

func keepSite(m *Machine) Value {
	if m.site.Known() {
		m.lastSite = m.site
	}
	return Void
}
