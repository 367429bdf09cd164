package vm

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// code is a compiled expression. In tail position it may return nil; see Machine.next.
type code func(m *Machine) Value

// Call applies a procedure. It allocates nothing and does not keep args. The result may be a *Multiple.
func (m *Machine) Call(f Value, args ...Value) Value {
	m.place(args)
	return m.callFromGo(f, len(args))
}

// Call1 is Call with one argument.
func (m *Machine) Call1(f, a Value) Value {
	m.stack[m.sp] = a
	return m.callFromGo(f, 1)
}

// Call2 is Call with two arguments.
func (m *Machine) Call2(f, a, b Value) Value {
	m.stack[m.sp], m.stack[m.sp+1] = a, b
	return m.callFromGo(f, 2)
}

// callFromGo keeps the site, so that the calling primitive's later errors point at its own call.
func (m *Machine) callFromGo(f Value, argc int) Value {
	site := m.site
	var result Value
	if m.resumable && needsDriver(f) {
		result = m.drive(f, argc)
	} else {
		result = m.call(f, argc)
	}
	m.site = site
	return result
}

// CallKw is Call with keyword arguments, in any order.
func (m *Machine) CallKw(f Value, args []Value, keywords []KeywordArg) Value {
	m.passKeywords(f, args, keywords)
	return m.Call(f, args...)
}

// TailCall makes a call in place of the running primitive, which must return TailCall's result at once.
func (m *Machine) TailCall(f Value, args ...Value) Value {
	m.place(args)
	m.next, m.nextBase, m.nextArgc = f, m.sp, len(args)
	return nil
}

// TailCallKw is TailCall with keyword arguments.
func (m *Machine) TailCallKw(f Value, args []Value, keywords []KeywordArg) Value {
	m.passKeywords(f, args, keywords)
	return m.TailCall(f, args...)
}

// place copies arguments to the top of the stack.
func (m *Machine) place(args []Value) {
	m.reserve(m.sp + len(args))
	copy(m.stack[m.sp:], args)
}

// call applies f to the argc values at the top of the stack, which become the start of its
// frame, and then makes any tail calls in that same frame.
func (m *Machine) call(f Value, argc int) Value {
	if m.depth.Full() {
		return m.callOnNewStack(f, argc)
	}
	m.depth++
	fp, base, self := m.fp, m.sp, m.self
	for {
		var result Value
		if c, ok := f.(*Closure); ok {
			code := c.code
			if code.argc != argc {
				code = m.adapt(code, base, argc)
			}
			m.fp, m.sp, m.self = base, base+code.frame, c
			m.reserve(m.sp)
			if m.guard.Stopped() {
				m.abort()
			}
			result = code.body(m)
		} else {
			m.sp = base + argc
			result = m.callOther(f, base, argc)
		}
		if result != nil {
			m.fp, m.sp, m.self = fp, base, self
			m.depth--
			return result
		}
		f, argc = m.next, m.nextArgc
		if m.nextBase != base {
			copy(m.stack[base:], m.stack[m.nextBase:][:argc])
		}
	}
}

func (m *Machine) callOnNewStack(f Value, argc int) Value {
	depth := m.depth
	m.depth = 0
	result := limit.OnNewStack(func() Value { return m.call(f, argc) })
	m.depth = depth
	return result
}

// finish makes the tail call that a primitive asked for, where it was not in tail position itself.
func (m *Machine) finish() Value { return m.call(m.next, m.nextArgc) }

func (m *Machine) callOther(f Value, base, argc int) Value {
	m.reserve(m.sp)
	m.Poll()
	args := m.stack[base : base+argc : base+argc]
	switch f := f.(type) {
	case *Primitive:
		return m.callPrimitive(f, args)
	case *Parameter:
		return f.call(m, args)
	case *Struct:
		target, withSelf := f.procedure()
		if target != nil && !Accepts(f, argc) {
			m.checkStructCall(f, withSelf, args)
		}
		if withSelf {
			return m.TailCall(target, append([]Value{f}, args...)...)
		} else if target != nil {
			return m.TailCall(target, args...)
		}
	case Applicable:
		return m.TailCall(f.Procedure(), args...)
	}
	panic(m.notProcedure(f, nil, nil))
}

func (m *Machine) callPrimitive(p *Primitive, args []Value) Value {
	switch n := len(args); {
	case !p.Arity.Accepts(n):
		panic(m.wrongCount(Signature{Name: p.Name, Arity: p.Arity, Keywords: p.Keywords}, args))
	case p.KwFn != nil:
		given := m.takeKeywords()
		kw := m.stack[m.sp:]
		if len(kw) < len(p.Keywords)+slack {
			m.grow(m.sp + len(p.Keywords))
			kw = m.stack[m.sp:]
		}
		kw = kw[:len(p.Keywords)]
		m.sp += len(kw)
		if missing := missingKeyword(p.Keywords, given); missing != nil {
			panic(m.missingKeyword(p.Name, *missing, args, given))
		}
		matchKeywords(p.Keywords, given, kw)
		return p.KwFn(m, args, kw)
	case p.AnyKwFn != nil:
		return p.AnyKwFn(m, args, m.takeKeywords())
	case n == 1 && p.Fn1 != nil:
		return p.Fn1(m, args[0])
	case n == 2 && p.Fn2 != nil:
		return p.Fn2(m, args[0], args[1])
	case n == 3 && p.Fn3 != nil:
		return p.Fn3(m, args[0], args[1], args[2])
	}
	return p.Fn(m, args)
}

// adapt lays out the frame of a procedure that has optional, rest or keyword parameters or
// several cases. It leaves nil in the slot of each absent argument.
func (m *Machine) adapt(code *lambda, base, argc int) *lambda {
	for _, c := range code.cases {
		if c.takes(argc) {
			code = c
			break
		}
	}
	if code.body == nil || !code.takes(argc) {
		panic(m.wrongCount(code.signature(), slices.Clone(m.stack[base:][:argc])))
	}
	var given []KeywordArg
	if code.keywords != nil {
		given = m.takeKeywords()
		if missing := missingKeyword(code.keywords, given); missing != nil {
			panic(m.missingKeyword(code.printedName(), *missing, m.stack[base:][:argc], given))
		}
	}
	m.reserve(base + code.frame)
	frame, next := m.stack[base:], code.positional
	if argc < next {
		clear(frame[argc:next])
	}
	if code.rest {
		frame[next] = term.List(frame[next:max(next, argc)]...)
		next++
	}
	matchKeywords(code.keywords, given, frame[next:])
	return code
}

func (l *lambda) takes(argc int) bool { return argc >= l.required && (l.rest || argc <= l.positional) }

// passKeywords checks that f accepts the keywords, so that only a procedure that will take
// them finds them pending.
func (m *Machine) passKeywords(f Value, args []Value, keywords []KeywordArg) {
	if len(keywords) == 0 {
		return
	}
	signature, ok := SignatureOf(f)
	if !ok {
		panic(m.notProcedure(f, args, keywords))
	}
	if !signature.AnyKeyword && signature.Keywords == nil {
		panic(m.callError(ExnContract, "procedure does not accept keyword arguments", signature.Name, "", args, keywords))
	}
	for _, arg := range keywords {
		accepted := func(p KeywordParam) bool { return p.Keyword == arg.Keyword }
		if !signature.AnyKeyword && !slices.ContainsFunc(signature.Keywords, accepted) {
			panic(m.callError(ExnContract, "procedure does not expect an argument with given keyword",
				signature.Name, "\n  given keyword: #:"+arg.Keyword.Name(), args, keywords))
		}
	}
	m.keywords = keywords
}

func (m *Machine) takeKeywords() []KeywordArg {
	keywords := m.keywords
	m.keywords = nil
	return keywords
}

// missingKeyword returns a required parameter that is not given, or nil.
func missingKeyword(params []KeywordParam, given []KeywordArg) *KeywordParam {
	for i, param := range params {
		if param.Required && !slices.ContainsFunc(given, func(arg KeywordArg) bool { return arg.Keyword == param.Keyword }) {
			return &params[i]
		}
	}
	return nil
}

func matchKeywords(params []KeywordParam, given []KeywordArg, slots []Value) {
	for i, param := range params {
		slots[i] = nil
		for _, arg := range given {
			if arg.Keyword == param.Keyword {
				slots[i] = arg.Value
			}
		}
	}
}
