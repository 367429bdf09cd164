package vm

// The compiler turns each core expression into a Go closure. A local variable is a slot of the
// machine's stack, so a call allocates nothing. A closure copies the variables that it uses from
// outside, and a variable that can change after such a copy is held in a cell.

import (
	"fmt"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/source"
)

// Eval compiles and runs an expression or definition that has no free local variables.
func (m *Machine) Eval(e core.Expr) Value {
	if constant, ok := constantOf(e); ok {
		return constant
	}
	thunk := m.compile(e)
	if m.resumable && m.extent.prompt(DefaultTag) == nil { // as in a conversation, where each form stands alone
		return m.CallUnderPrompt(thunk)
	}
	return m.Call(thunk)
}

// EvalForm is Eval for a module-level form, which runs under a prompt. Unless use is nil, it is
// the part of the form's continuation that takes the result.
func (m *Machine) EvalForm(e core.Expr, use func(result Value)) {
	thunk := m.compile(e)
	m.Run(func(m *Machine) Value {
		m.push(&prompt{DefaultTag, formHandler, true})
		if use != nil {
			m.Then(func(_ *Machine, result Value) Value {
				use(result)
				return Void
			})
		}
		return m.TailCall(thunk)
	})
}

// compile returns a thunk that evaluates e.
func (m *Machine) compile(e core.Expr) *Closure {
	c := &compiler{analysis: analyse(e), captures: &captures{}}
	if c.capturing && !m.resumable && c.needsFrames(e) {
		m.resumable = true
	}
	l := &lambda{at: e.Span(), arity: 1}
	if m.resumable { // so only a driver will call it
		c.steps = newStepper(l)
		l.twin.Store(l)
	}
	l.body = c.expr(e, tail)
	l.frame = c.frame
	return &Closure{code: l}
}

// A compiler compiles one procedure body.
type compiler struct {
	*analysis
	*captures
	outer *compiler
	owner string
	steps *stepper // nil unless it compiles the resumable form

	slots       map[*core.Var]int
	used, frame int // slots in use now, and at most
	labelCount  int
}

// captures lists the outer variables that a procedure uses, in the order of Closure.free.
type captures struct {
	free  []*core.Var
	index map[*core.Var]int
}

// A cell holds a variable that closures share. Its value is nil until it is defined.
type cell struct{ value Value }

func (c *compiler) allocate(v *core.Var) int {
	if c.slots == nil {
		c.slots = map[*core.Var]int{}
	}
	c.slots[v] = c.used
	c.used++
	c.frame = max(c.frame, c.used)
	return c.used - 1
}

// locate returns a local variable's slot, or else its index among the captured ones.
func (c *compiler) locate(v *core.Var) (index int, inFrame bool) {
	if slot, ok := c.slots[v]; ok {
		return slot, true
	}
	if c.outer == nil {
		panic(source.Errorf(v.At, "%s: identifier used out of context", v.Name))
	}
	index, ok := c.index[v]
	if !ok {
		if c.index == nil {
			c.index = map[*core.Var]int{}
		}
		index = len(c.free)
		c.index[v], c.free = index, append(c.free, v)
	}
	return index, false
}

// constantOf returns the value of e if it is known and can never change.
func constantOf(e core.Expr) (Value, bool) {
	switch e := e.(type) {
	case *core.Const:
		return e.Value, true
	case *core.Builtin:
		return e.Value, true
	case *core.Ref:
		if v := e.Var; v.Value != nil && !v.Mutated {
			return v.Value, true
		}
	}
	return nil, false
}

// A position says what an expression's code may return.
type position uint8

const (
	single   position = iota // one value
	multiple                 // a *Multiple too
	tail                     // nil too, leaving a tail call pending
)

// settle completes the result of a primitive, or of a call that is not in tail position.
//
//go:noinline
func (m *Machine) settle(result Value, where position, site *source.Span) Value {
	if result == nil && where != tail {
		result = m.finish()
	}
	if where == single && isMultiple(result) {
		m.site = site
		m.Receive(result, 1)
	}
	return result
}

// isPlain reports whether a result needs no settling.
func isPlain(result Value) bool { return result != nil && !isMultiple(result) }

func (c *compiler) expr(e core.Expr, where position) code {
	if constant, ok := constantOf(e); ok {
		return func(*Machine) Value { return constant }
	}
	if c.steps != nil && where == tail {
		e = c.nameCalls(e)
	}
	switch e := e.(type) {
	case *core.Ref:
		return c.ref(e)
	case *core.Set:
		return c.set(e)
	case *core.Define:
		return c.define(e)
	case *core.If:
		return c.branch(e.Test, c.result(e.Then, where), c.result(e.Else, where))
	case *core.Begin:
		last := len(e.Body) - 1
		steps := make([]code, last)
		for i := range steps {
			steps[i] = c.expr(e.Body[i], multiple)
		}
		return sequence(steps, c.expr(e.Body[last], where))
	case *core.Let:
		return c.let(e, where)
	case *core.Lambda, *core.CaseLambda:
		return c.closure(e).code()
	case *core.App:
		return c.app(e, where)
	case *core.Unsupported:
		return func(m *Machine) Value {
			m.site = &e.At
			panic(m.Unsupported(e.Name))
		}
	}
	panic(fmt.Sprintf("vm: cannot compile %T", e))
}

func sequence(steps []code, last code) code {
	switch len(steps) {
	case 0:
		return last
	case 1:
		first := steps[0]
		return func(m *Machine) Value {
			first(m)
			return last(m)
		}
	}
	return func(m *Machine) Value {
		for _, step := range steps {
			step(m)
		}
		return last(m)
	}
}

// An operand is an expression whose commonest case, a local variable, costs no call.
type operand struct {
	code code // nil for a variable in the frame
	slot int
}

func (o operand) get(m *Machine) Value {
	if o.code == nil {
		return m.stack[m.fp+o.slot]
	}
	return o.code(m)
}

func (c *compiler) operand(e core.Expr) operand { return c.result(e, single) }

// result is operand for an expression that may be in tail position.
func (c *compiler) result(e core.Expr, where position) operand {
	if slot, ok := c.slotOf(e); ok {
		return operand{slot: slot}
	}
	return operand{code: c.expr(e, where)}
}

// slotOf returns the slot that holds the value of e, if e is such a variable.
func (c *compiler) slotOf(e core.Expr) (slot int, ok bool) {
	if ref, isRef := e.(*core.Ref); isRef && !c.boxed(ref.Var) {
		slot, ok = c.slots[ref.Var]
	}
	return slot, ok
}

func (c *compiler) operands(es []core.Expr) []operand {
	operands := make([]operand, len(es))
	for i, e := range es {
		operands[i] = c.operand(e)
	}
	return operands
}

// storage returns what a local variable's place holds: its value or its cell.
func (c *compiler) storage(v *core.Var) code {
	index, inFrame := c.locate(v)
	if inFrame {
		return func(m *Machine) Value { return m.stack[m.fp+index] }
	}
	return func(m *Machine) Value { return m.self.free[index] }
}

func (c *compiler) ref(e *core.Ref) code {
	v := e.Var
	if v.Global {
		return func(m *Machine) Value {
			if v.Value == nil {
				return m.undefined(e)
			}
			return v.Value
		}
	}
	storage := c.storage(v)
	if !c.boxed(v) {
		return storage
	}
	return func(m *Machine) Value {
		if value := storage(m).(*cell).value; value != nil {
			return value
		}
		return m.undefined(e)
	}
}

func (m *Machine) undefined(e *core.Ref) Value {
	if e.OrFalse {
		return false
	}
	reason := "cannot use before initialization"
	if e.Var.Global {
		reason = "cannot reference an identifier before its definition"
	}
	m.site = &e.At
	panic(m.Raise(m.NewExn(ExnVariable, fmt.Sprintf("%s: undefined;\n %s", e.Var.Name, reason), e.Var.Name)))
}

func (c *compiler) set(e *core.Set) code {
	v, value := e.Var, c.operand(e.Value)
	assign := func(m *Machine, place *Value, value Value) Value {
		if *place == nil {
			m.site = &e.At
			message := fmt.Sprintf("%s: assignment disallowed;\n cannot set variable before its definition", v.Name)
			panic(m.Raise(m.NewExn(ExnVariable, message, v.Name)))
		}
		*place = value
		return Void
	}
	if v.Global {
		return func(m *Machine) Value { return assign(m, &v.Value, value.get(m)) }
	}
	storage := c.storage(v)
	return func(m *Machine) Value { return assign(m, &storage(m).(*cell).value, value.get(m)) }
}

func (c *compiler) define(e *core.Define) code {
	value, reenterable := c.expr(e.Value, multiple), c.steps != nil
	return func(m *Machine) Value {
		result := value(m)
		m.site = &e.At
		values := Results(result)
		if len(values) != len(e.Vars) {
			panic(m.definitionError(e, values))
		}
		for i, v := range values {
			if variable := e.Vars[i]; reenterable && variable.Value != nil && !variable.Mutated {
				message := "define-values: assignment disallowed;\n cannot re-define a constant\n  constant: " + variable.Name.Name()
				panic(m.Raise(m.NewExn(ExnVariable, message, variable.Name)))
			}
			e.Vars[i].Value = v
		}
		return Void
	}
}

func (m *Machine) definitionError(e *core.Define, values []Value) *Raised {
	if len(e.Vars) == 1 {
		return m.Errorf(ExnArity, "%s", resultMismatch(1, len(values)))
	}
	detail := ""
	if len(e.Vars) > 0 {
		detail = "\n  in: definition of " + e.Vars[0].Name.Name() + " ..."
	}
	return m.ResultError("define-values", len(e.Vars), detail, values)
}
