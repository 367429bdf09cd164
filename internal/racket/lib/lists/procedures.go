package lists

// apply, and the combinators of racket/function.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type keywords = []vm.KeywordArg

// procedure returns a primitive that accepts every keyword.
func procedure(name string, arity vm.Arity, f func(m *vm.Machine, args []value, kw keywords) value) *vm.Primitive {
	return &vm.Primitive{Name: name, Arity: arity, AnyKwFn: f}
}

func signature(c call, f value) vm.Signature {
	s, _ := vm.SignatureOf(c.Procedure(f))
	return s
}

func installProcedures(t prim.Table) {
	t.Primitive(procedure("apply", vm.Between(2, vm.Many), func(m *vm.Machine, args []value, kw keywords) value {
		last := len(args) - 1
		all := append(make([]value, 0, 16), args[1:last]...)
		for item := range term.Elements(call{Machine: m, Who: "apply"}.List(args[last])) {
			all = append(all, item)
		}
		return m.TailCallKw(args[0], all, kw)
	}))
	t.Fn1("identity", func(_ *vm.Machine, v value) value { return v })
	t.Fn1("const", func(_ *vm.Machine, v value) value {
		return procedure("const", vm.Between(0, vm.Many), func(*vm.Machine, []value, keywords) value { return v })
	})
	t.Def1("negate", func(c call, f value) value {
		return procedure("negated", signature(c, f).Arity, func(m *vm.Machine, args []value, kw keywords) value {
			return !term.IsTrue(m.CallKw(f, args, kw))
		})
	})
	t.Def("compose", 0, vm.Many, compose)
	t.Def("compose1", 0, vm.Many, compose)
	t.Def("conjoin", 0, vm.Many, func(c call, fs []value) value { return junction(c, "conjoined", fs, true) })
	t.Def("disjoin", 0, vm.Many, func(c call, fs []value) value { return junction(c, "disjoined", fs, false) })
	for _, name := range [...]string{"curry", "curryr"} {
		t.Primitive(procedure(name, vm.Between(1, vm.Many), func(m *vm.Machine, args []value, kw keywords) value {
			s := signature(call{Machine: m, Who: name}, args[0])
			return curried{args[0], s, name == "curryr", nil, nil}.first(m, args[1:], kw)
		}))
	}
}

func compose(c call, fs []value) value {
	switch len(fs) {
	case 0:
		return c.Builtin("values")
	case 1:
		return c.Procedure(fs[0])
	}
	fs = slices.Clone(fs)
	var arity vm.Arity
	for _, f := range fs {
		arity = signature(c, f).Arity
	}
	return procedure("composed", arity, func(m *vm.Machine, args []value, kw keywords) value {
		result := m.CallKw(fs[len(fs)-1], args, kw)
		for _, f := range slices.Backward(fs[1 : len(fs)-1]) {
			result = m.Call(f, vm.Results(result)...)
		}
		return m.TailCall(fs[0], vm.Results(result)...)
	})
}

// junction tries each procedure while the results are as true as unit is.
func junction(c call, name string, fs []value, unit bool) value {
	fs = slices.Clone(fs)
	arity := vm.Between(0, vm.Many)
	for _, f := range fs {
		arity &= signature(c, f).Arity
	}
	return procedure(name, arity, func(m *vm.Machine, args []value, kw keywords) value {
		var result value = unit
		for i := 0; i < len(fs) && term.IsTrue(result) == unit; i++ {
			result = m.CallKw(fs[i], args, kw)
		}
		return result
	})
}

// A curried procedure has the arguments that it was given so far.
type curried struct {
	f         value
	signature vm.Signature
	fromRight bool
	args      []value
	keywords  keywords
}

func (c curried) with(args []value, kw keywords) curried {
	if c.keywords = slices.Concat(c.keywords, kw); c.fromRight {
		c.args = slices.Concat(args, c.args)
	} else {
		c.args = slices.Concat(c.args, args)
	}
	return c
}

// first takes the first arguments, which call the procedure only if it could take no more.
func (c curried) first(m *vm.Machine, args []value, kw keywords) value {
	if len(args) == 0 && len(kw) == 0 {
		return procedure(c.name(), vm.Between(0, vm.Many), func(m *vm.Machine, args []value, kw keywords) value {
			return c.with(args, kw).proceed(m, false)
		})
	}
	return c.with(args, kw).proceed(m, false)
}

func (c curried) name() string { return "curried:" + c.signature.Name }

// proceed calls the procedure if no more arguments fit or, when eager, as soon as enough are there.
func (c curried) proceed(m *vm.Machine, eager bool) value {
	arity, n := c.signature.Arity, len(c.args)
	lacks := func(p vm.KeywordParam) bool {
		return p.Required && !slices.ContainsFunc(c.keywords, func(a vm.KeywordArg) bool { return a.Keyword == p.Keyword })
	}
	if (arity>>(n+1) == 0 || eager && arity.Accepts(n)) && !slices.ContainsFunc(c.signature.Keywords, lacks) {
		return m.TailCallKw(c.f, c.args, c.keywords)
	}
	return procedure(c.name(), vm.Between(0, vm.Many), func(m *vm.Machine, args []value, kw keywords) value {
		return c.with(args, kw).proceed(m, true)
	})
}
