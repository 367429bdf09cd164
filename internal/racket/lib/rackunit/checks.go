package rackunit

// The built-in checks.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func mismatch(m *vm.Machine, actual, expected value) *vm.Raised {
	return failure(m, "", info("actual", actual), info("expected", expected))
}

func installChecks(t expand.Table) {
	define := func(name string, operands int, test func(m *vm.Machine, args []value)) {
		(&check{name, operands, test}).define(t)
	}
	simple := func(name string, operands int, holds func(m *vm.Machine, args []value) value) {
		define(name, operands, func(m *vm.Machine, args []value) {
			if !term.IsTrue(holds(m, args)) {
				panic(failure(m, ""))
			}
		})
	}
	for _, name := range [...]string{"eq?", "eqv?", "equal?"} {
		same := func(m *vm.Machine, args []value) bool { return term.IsTrue(m.Call(m.Builtin(name), args...)) }
		define("check-"+name, 2, func(m *vm.Machine, args []value) {
			if !same(m, args) {
				panic(mismatch(m, args[0], args[1]))
			}
		})
		simple("check-not-"+name, 2, func(m *vm.Machine, args []value) value { return !same(m, args) })
	}
	simple("check", 3, func(m *vm.Machine, args []value) value { return m.Call(args[0], args[1:]...) })
	simple("check-pred", 2, func(m *vm.Machine, args []value) value { return m.Call1(args[0], args[1]) })
	simple("check-true", 1, func(_ *vm.Machine, args []value) value { return args[0] == true })
	simple("check-false", 1, func(_ *vm.Machine, args []value) value { return args[0] == false })
	simple("check-not-false", 1, func(_ *vm.Machine, args []value) value { return args[0] })
	simple("fail", 0, func(*vm.Machine, []value) value { return false })
	simple("check-regexp-match", 2, func(m *vm.Machine, args []value) value { return m.Call(m.Builtin("regexp-match?"), args...) })
	simple("check-=", 3, func(m *vm.Machine, args []value) value { return near(m, args[0], args[1], args[2]) })
	define("check-within", 3, func(m *vm.Machine, args []value) {
		if !within(m, args[0], args[1], args[2]) {
			panic(mismatch(m, args[0], args[1]))
		}
	})
	define("check-exn", 2, checkExn)
	define("check-not-exn", 1, func(m *vm.Machine, args []value) {
		if raised := raisedBy(m, "check-not-exn", args[0]); raised != nil {
			panic(failure(m, "an exception was raised", exceptionInfo(m, raised)))
		}
	})
	installMatch(t)
}

func near(m *vm.Machine, a, b, tolerance value) bool {
	distance := m.Call1(m.Builtin("magnitude"), m.Call2(m.Builtin("-"), a, b))
	return term.IsTrue(m.Call2(m.Builtin("<="), distance, tolerance))
}

// within is equal?, except that numbers anywhere inside need only be near.
func within(m *vm.Machine, a, b, tolerance value) bool {
	if !number.IsReal(tolerance) {
		panic(m.ArgError("check-within", "real?", tolerance))
	}
	// Going through the machine keeps deep and cyclic values within the limits.
	step := vm.Fn2("check-within", func(m *vm.Machine, a, b value) value { return within(m, a, b, tolerance) })
	recur := func(a, b value) bool { return m.Call2(step, a, b) == true }
	switch x := a.(type) {
	case *term.Pair:
		y, ok := b.(*term.Pair)
		return ok && recur(x.Car, y.Car) && recur(x.Cdr, y.Cdr)
	case *term.Vector:
		y, ok := b.(*term.Vector)
		return ok && slices.EqualFunc(x.Items, y.Items, recur)
	case *term.Box:
		y, ok := b.(*term.Box)
		return ok && recur(x.Value, y.Value)
	case term.Structural:
		return x.EqualTo(b, recur)
	}
	return term.Equal(a, b) || term.IsNumber(a) && term.IsNumber(b) && near(m, a, b, tolerance)
}

// raisedBy returns what a thunk raises, or nil. The failure of a check inside it is passed on.
func raisedBy(m *vm.Machine, who string, thunk value) *vm.Raised {
	if !vm.Accepts(thunk, 0) {
		panic(m.ArgError(who, "(-> any)", thunk))
	}
	_, raised := m.Try(func() value { return m.Call(thunk) })
	if raised != nil && who == "check-not-exn" && exnCheck.Instance(raised.Value) != nil {
		panic(m.Reraise(raised))
	}
	return raised
}

func exceptionInfo(m *vm.Machine, raised *vm.Raised) value {
	return info("exception", stringInfo.New(term.NewString(m.Diagnose(raised).Error())))
}

func checkExn(m *vm.Machine, args []value) {
	expected := args[0]
	isRegexp := term.IsTrue(m.Call1(m.Builtin("regexp?"), expected))
	if !isRegexp && !vm.Accepts(expected, 1) {
		panic(m.ArgError("check-exn", "(or/c (-> any/c any/c) regexp?)", expected))
	}
	raised := raisedBy(m, "check-exn", args[1])
	if raised == nil {
		panic(failure(m, "no exception was raised"))
	}
	var right value = false
	if !isRegexp {
		right = m.Call1(expected, raised.Value)
	} else if exn := vm.ExnFail.Instance(raised.Value); exn != nil {
		right = m.Call2(m.Builtin("regexp-match?"), expected, exn.Fields[0])
	}
	if right == false {
		panic(failure(m, "the wrong exception was raised", exceptionInfo(m, raised)))
	}
}

func installMatch(t expand.Table) {
	matches := &check{"check-match", 3, func(m *vm.Machine, args []value) {
		if m.Call1(args[2], args[0]) == false {
			panic(mismatch(m, args[0], args[1]))
		}
	}}
	t.ExprMacro("check-match", func(c *expand.Context, form stx) stx {
		var subject, pattern stx
		condition := c.Quasi("#t")
		if !c.Match(form, "(_ value pattern condition)", &subject, &pattern, &condition) {
			c.Parse(form, "(_ value pattern)", &subject, &pattern)
		}
		return c.Quasi("(run-check $1 $2 (lambda () (list $3 '$4 (match-lambda [$4 $5] [_ #f]))))",
			matches, &site{form}, subject, pattern, condition)
	})
}
