package vm

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/source"
)

func (c *compiler) app(e *core.App, where position) code {
	if ref, ok := e.Fn.(*core.Ref); ok {
		if l := c.label(ref.Var); l != nil {
			return c.jump(l, c.operands(e.Args))
		}
	}
	if e.Keywords != nil {
		return c.keywordCall(e, where)
	}
	if inlined := c.inline(e); inlined != nil {
		return inlined
	}
	if test := c.inlineTest(e); test != nil {
		return func(m *Machine) Value { return test(m) }
	}
	fn, _ := constantOf(e.Fn)
	if p, ok := fn.(*Primitive); ok && p.Arity.Accepts(len(e.Args)) && p.KwFn == nil && p.AnyKwFn == nil && (p.Steps == nil || c.steps == nil) {
		return primitiveCall(p, c.operands(e.Args), &e.At, where)
	}
	if where == tail {
		return tailCall(c.operand(e.Fn), c.operands(e.Args), &e.At)
	}
	return ordinaryCall(c.operand(e.Fn), c.operands(e.Args), &e.At, where)
}

// evaluate leaves the values of args just above the top of the stack, and returns them.
func (m *Machine) evaluate(args []operand) []Value {
	base := m.sp
	m.reserve(base + len(args))
	for _, arg := range args {
		v := arg.get(m)
		m.stack[m.sp] = v
		m.sp++
	}
	m.sp = base
	return m.stack[base:][:len(args):len(args)]
}

// Go does not inline the calls within a closure whose maker was itself inlined, hence the directives.
//
//go:noinline
func ordinaryCall(fn operand, args []operand, site *source.Span, where position) code {
	switch len(args) {
	case 1:
		a := args[0]
		return func(m *Machine) Value {
			f, x := fn.get(m), a.get(m)
			m.stack[m.sp], m.site = x, site
			result := m.call(f, 1)
			if isPlain(result) {
				return result
			}
			return m.settle(result, where, site)
		}
	case 2:
		a, b := args[0], args[1]
		return func(m *Machine) Value {
			f, x, y := fn.get(m), a.get(m), b.get(m)
			m.stack[m.sp], m.stack[m.sp+1], m.site = x, y, site
			result := m.call(f, 2)
			if isPlain(result) {
				return result
			}
			return m.settle(result, where, site)
		}
	case 3:
		a, b, c := args[0], args[1], args[2]
		return func(m *Machine) Value {
			f, x, y, z := fn.get(m), a.get(m), b.get(m), c.get(m)
			top := m.stack[m.sp:][:3]
			top[0], top[1], top[2], m.site = x, y, z, site
			result := m.call(f, 3)
			if isPlain(result) {
				return result
			}
			return m.settle(result, where, site)
		}
	}
	return func(m *Machine) Value {
		f := fn.get(m)
		m.evaluate(args)
		m.site = site
		result := m.call(f, len(args))
		if isPlain(result) {
			return result
		}
		return m.settle(result, where, site)
	}
}

//go:noinline
func tailCall(fn operand, args []operand, site *source.Span) code {
	switch len(args) {
	case 1:
		a := args[0]
		return func(m *Machine) Value {
			f, x := fn.get(m), a.get(m)
			m.stack[m.fp] = x
			m.next, m.nextBase, m.nextArgc, m.site = f, m.fp, 1, site
			return nil
		}
	case 2:
		a, b := args[0], args[1]
		return func(m *Machine) Value {
			f, x, y := fn.get(m), a.get(m), b.get(m)
			m.stack[m.fp], m.stack[m.fp+1] = x, y
			m.next, m.nextBase, m.nextArgc, m.site = f, m.fp, 2, site
			return nil
		}
	}
	return func(m *Machine) Value {
		f := fn.get(m)
		m.evaluate(args)
		m.next, m.nextBase, m.nextArgc, m.site = f, m.sp, len(args), site
		return nil
	}
}

// primitiveCall calls a known primitive without going through the trampoline.
func primitiveCall(p *Primitive, args []operand, site *source.Span, where position) code {
	switch n := len(args); {
	case n == 1 && p.Fn1 != nil:
		fn, a := p.Fn1, args[0]
		return func(m *Machine) Value {
			x := a.get(m)
			m.site = site
			result := fn(m, x)
			if isPlain(result) {
				return result
			}
			return m.settle(result, where, site)
		}
	case n == 2 && p.Fn2 != nil:
		fn, a, b := p.Fn2, args[0], args[1]
		return func(m *Machine) Value {
			x, y := a.get(m), b.get(m)
			m.site = site
			result := fn(m, x, y)
			if isPlain(result) {
				return result
			}
			return m.settle(result, where, site)
		}
	case n == 3 && p.Fn3 != nil:
		fn, a, b, c := p.Fn3, args[0], args[1], args[2]
		return func(m *Machine) Value {
			x, y, z := a.get(m), b.get(m), c.get(m)
			m.site = site
			result := fn(m, x, y, z)
			if isPlain(result) {
				return result
			}
			return m.settle(result, where, site)
		}
	}
	return func(m *Machine) Value {
		values := m.evaluate(args)
		m.sp += len(values)
		m.site = site
		result := m.settle(p.Fn(m, values), where, site)
		m.sp -= len(values)
		return result
	}
}

func (c *compiler) keywordCall(e *core.App, where position) code {
	fn, args := c.operand(e.Fn), c.operands(e.Args)
	return func(m *Machine) Value {
		f := fn.get(m)
		values := m.evaluate(args)
		keywords, positional := make([]KeywordArg, 0, len(values)), values[:0]
		for i, v := range values {
			if keyword := e.Keywords[i]; keyword != nil {
				keywords = append(keywords, KeywordArg{keyword, v})
			} else {
				positional = append(positional, v)
			}
		}
		m.site = &e.At
		if where == tail {
			return m.TailCallKw(f, positional, keywords)
		}
		return m.settle(m.CallKw(f, positional, keywords), where, &e.At)
	}
}
