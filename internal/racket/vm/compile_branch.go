package vm

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/term"
)

// branch compiles an if. The tests that match and loops over lists are made of cost no call.
func (c *compiler) branch(e core.Expr, then, otherwise operand) code {
	call, _ := e.(*core.App)
	if call != nil && builtinCalled(call) == "not" && len(call.Args) == 1 {
		return c.branch(call.Args[0], otherwise, then)
	}
	if fused := c.branchOnPart(call, then, otherwise); fused != nil {
		return fused
	}
	if call != nil && len(call.Args) == 1 {
		switch builtinCalled(call) {
		case "pair?", "cons?":
			a := c.operand(call.Args[0])
			return func(m *Machine) Value {
				if _, ok := a.get(m).(*term.Pair); ok {
					return then.get(m)
				}
				return otherwise.get(m)
			}
		case "null?", "empty?":
			a := c.operand(call.Args[0])
			return func(m *Machine) Value {
				if term.IsNull(a.get(m)) {
					return then.get(m)
				}
				return otherwise.get(m)
			}
		}
		if fn, _ := constantOf(call.Fn); Is[*Primitive](fn) && fn.(*Primitive).test != nil && call.Keywords == nil {
			test, a := fn.(*Primitive).test, c.operand(call.Args[0])
			return func(m *Machine) Value {
				if test(a.get(m)) {
					return then.get(m)
				}
				return otherwise.get(m)
			}
		}
	}
	if test := c.condition(e); test != nil {
		return func(m *Machine) Value {
			if test(m) {
				return then.get(m)
			}
			return otherwise.get(m)
		}
	}
	a := c.operand(e)
	return func(m *Machine) Value {
		if term.IsTrue(a.get(m)) {
			return then.get(m)
		}
		return otherwise.get(m)
	}
}

// branchOnPart compiles the tests (eq? (car x) 'symbol) and (null? (cdr x)), and returns nil for others.
func (c *compiler) branchOnPart(call *core.App, then, otherwise operand) code {
	if call == nil || len(call.Args) == 0 {
		return nil
	}
	slot, isCar, ok := c.partOfSlot(call.Args[0])
	if !ok {
		return nil
	}
	constant, _ := constantOf(call.Args[len(call.Args)-1])
	symbol, _ := constant.(*term.Symbol)
	name, part := builtinCalled(call), c.expr(call.Args[0], single)
	switch {
	case isCar && name == "eq?" && len(call.Args) == 2 && symbol != nil:
		return func(m *Machine) Value {
			p, ok := m.stack[m.fp+slot].(*term.Pair)
			if !ok {
				return part(m) // which raises the error
			} else if s, _ := p.Car.(*term.Symbol); s == symbol {
				return then.get(m)
			}
			return otherwise.get(m)
		}
	case !isCar && name == "null?" && len(call.Args) == 1:
		return func(m *Machine) Value {
			p, ok := m.stack[m.fp+slot].(*term.Pair)
			if !ok {
				return part(m)
			} else if term.IsNull(p.Cdr) {
				return then.get(m)
			}
			return otherwise.get(m)
		}
	}
	return nil
}

// A condition is an expression compiled for its truth alone.
type condition func(m *Machine) bool

func (c *compiler) test(e core.Expr) condition {
	if test := c.condition(e); test != nil {
		return test
	}
	value := c.operand(e)
	return func(m *Machine) bool { return term.IsTrue(value.get(m)) }
}

// condition returns nil if there is no better way than to compute the value.
func (c *compiler) condition(e core.Expr) condition {
	switch e := e.(type) {
	case *core.If:
		if constant, _ := constantOf(e.Else); constant == false {
			first, second := c.test(e.Test), c.test(e.Then)
			return func(m *Machine) bool { return first(m) && second(m) }
		}
	case *core.App:
		return c.inlineTest(e)
	}
	return nil
}
