package vm

// The commonest primitives are compiled in line for their commonest arguments. Anything else,
// errors included, goes to the primitive itself, which so remains the one definition.

import (
	"math"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/term"
)

// builtinCalled returns the name of the built-in that e calls without keywords, or "".
func builtinCalled(e *core.App) string {
	if builtin, ok := e.Fn.(*core.Builtin); ok && e.Keywords == nil {
		return builtin.Name
	}
	return ""
}

// slow1 and slow2 make the call that the in-line code could not. They are kept out of line, since
// the frames of that code are much of the memory that a deep recursion takes.
//
//go:noinline
func (m *Machine) slow1(e *core.App, x Value) Value {
	m.site = &e.At
	return m.Call1(e.Fn.(*core.Builtin).Value, x)
}

//go:noinline
func (m *Machine) slow2(e *core.App, x, y Value) Value {
	m.site = &e.At
	f := e.Fn.(*core.Builtin).Value
	if p, ok := f.(*Primitive); ok && p.Fn2 != nil {
		return m.settle(p.Fn2(m, x, y), single, &e.At)
	}
	return m.Call2(f, x, y)
}

// inline returns nil if it has nothing to offer.
func (c *compiler) inline(e *core.App) code {
	switch name := builtinCalled(e); len(e.Args) {
	case 1:
		return c.inlineUnary(name, e)
	case 2:
		return c.inlineBinary(name, e)
	}
	return nil
}

func (c *compiler) inlineUnary(name string, e *core.App) code {
	switch name {
	case "car", "unsafe-car":
		a := c.operand(e.Args[0])
		return func(m *Machine) Value {
			x := a.get(m)
			if p, ok := x.(*term.Pair); ok {
				return p.Car
			}
			return m.slow1(e, x)
		}
	case "cdr", "unsafe-cdr":
		a := c.operand(e.Args[0])
		return func(m *Machine) Value {
			x := a.get(m)
			if p, ok := x.(*term.Pair); ok {
				return p.Cdr
			}
			return m.slow1(e, x)
		}
	case "add1":
		return addConstant(e, c.operand(e.Args[0]), 1)
	case "sub1":
		return addConstant(e, c.operand(e.Args[0]), -1)
	}
	return nil
}

// addConstant compiles a call that adds n to its first argument. Its second, if it has one, is a constant.
//
//go:noinline
func addConstant(e *core.App, a operand, n int) code {
	second, _ := constantOf(e.Args[len(e.Args)-1])
	return func(m *Machine) Value {
		x := a.get(m)
		if i, ok := x.(int); ok && (i+n > i) == (n > 0) {
			return i + n
		} else if len(e.Args) == 1 {
			return m.slow1(e, x)
		}
		return m.slow2(e, x, second)
	}
}

//go:noinline
func divideByConstant(e *core.App, a operand, n int, quotient bool) code {
	return func(m *Machine) Value {
		x := a.get(m)
		switch i, ok := x.(int); {
		case !ok || i < 0:
			return m.slow2(e, x, n)
		case quotient:
			return i / n
		default:
			return i % n
		}
	}
}

func (c *compiler) inlineBinary(name string, e *core.App) code {
	constant, _ := constantOf(e.Args[1])
	n, isInt := constant.(int)
	switch {
	case name == "+" && isInt:
		return addConstant(e, c.operand(e.Args[0]), n)
	case name == "-" && isInt && n != math.MinInt:
		return addConstant(e, c.operand(e.Args[0]), -n)
	case (name == "quotient" || name == "remainder" || name == "modulo") && isInt && n > 0:
		return divideByConstant(e, c.operand(e.Args[0]), n, name == "quotient")
	case name != "cons" && name != "*" && name != "+" && name != "-" && name != "vector-ref":
		return nil
	}
	a, b := c.operand(e.Args[0]), c.operand(e.Args[1])
	switch name {
	case "cons":
		return func(m *Machine) Value { return term.Cons(a.get(m), b.get(m)) }
	case "+":
		return func(m *Machine) Value {
			x, y := a.get(m), b.get(m)
			if i, j, ok := ints(x, y); ok && (i+j > i) == (j > 0) {
				return i + j
			}
			return m.slow2(e, x, y)
		}
	case "*":
		return func(m *Machine) Value {
			x, y := a.get(m), b.get(m)
			if i, j, ok := ints(x, y); ok && i == int(int32(i)) && j == int(int32(j)) && math.MaxInt > math.MaxInt32 {
				return i * j
			}
			return m.slow2(e, x, y)
		}
	case "-":
		return func(m *Machine) Value {
			x, y := a.get(m), b.get(m)
			if i, j, ok := ints(x, y); ok && (i-j < i) == (j > 0) {
				return i - j
			}
			return m.slow2(e, x, y)
		}
	}
	return func(m *Machine) Value {
		x, y := a.get(m), b.get(m)
		if v, ok := x.(*term.Vector); ok {
			if i, ok := y.(int); ok && uint(i) < uint(len(v.Items)) {
				return v.Items[i]
			}
		}
		return m.slow2(e, x, y)
	}
}

func ints(x, y Value) (i, j int, ok bool) {
	i, first := x.(int)
	j, second := y.(int)
	return i, j, first && second
}

// inlineTest is inline for calls that return a boolean.
func (c *compiler) inlineTest(e *core.App) condition {
	switch name := builtinCalled(e); len(e.Args) {
	case 1:
		return c.inlinePredicate(name, e)
	case 2:
		return c.inlineComparison(name, e)
	}
	return nil
}

func (c *compiler) inlinePredicate(name string, e *core.App) condition {
	switch name {
	case "not":
		test := c.test(e.Args[0])
		return func(m *Machine) bool { return !test(m) }
	case "pair?", "cons?":
		a := c.operand(e.Args[0])
		return func(m *Machine) bool {
			_, ok := a.get(m).(*term.Pair)
			return ok
		}
	case "null?", "empty?":
		a := c.operand(e.Args[0])
		return func(m *Machine) bool { return term.IsNull(a.get(m)) }
	case "symbol?":
		a := c.operand(e.Args[0])
		return func(m *Machine) bool {
			_, ok := a.get(m).(*term.Symbol)
			return ok
		}
	case "zero?":
		a := c.operand(e.Args[0])
		return func(m *Machine) bool {
			x := a.get(m)
			if i, ok := x.(int); ok {
				return i == 0
			}
			return term.IsTrue(m.slow1(e, x))
		}
	}
	return nil
}

func (c *compiler) inlineComparison(name string, e *core.App) condition {
	var less, same, greater bool
	switch name {
	case "eq?", "eqv?", "equal?":
		return c.inlineEquality(e)
	case "<", "<=":
		less, same = true, name == "<="
	case ">", ">=":
		greater, same = true, name == ">="
	case "=":
		same = true
	default:
		return nil
	}
	a := c.operand(e.Args[0])
	if y, _ := constantOf(e.Args[1]); Is[int](y) {
		j := y.(int)
		return func(m *Machine) bool {
			x := a.get(m)
			if i, ok := x.(int); ok {
				return less && i < j || same && i == j || greater && i > j
			}
			return term.IsTrue(m.slow2(e, x, y))
		}
	}
	b := c.operand(e.Args[1])
	return func(m *Machine) bool {
		x, y := a.get(m), b.get(m)
		if i, j, ok := ints(x, y); ok {
			return less && i < j || same && i == j || greater && i > j
		}
		return term.IsTrue(m.slow2(e, x, y))
	}
}

// inlineEquality compiles a comparison with a constant symbol, on which all equalities agree.
func (c *compiler) inlineEquality(e *core.App) condition {
	for i, arg := range e.Args {
		constant, _ := constantOf(arg)
		if symbol, ok := constant.(*term.Symbol); ok {
			other := c.operand(e.Args[1-i])
			return func(m *Machine) bool {
				s, _ := other.get(m).(*term.Symbol)
				return s == symbol
			}
		}
	}
	return nil
}
