package vm

// The resumable form of a procedure, which the driver of steps.go runs. In it, every call that may
// capture a continuation is a tail call. (+ (f x) y) is compiled as (let ([t (f x)]) (+ t y)), and
// that let pushes a frame, with a copy of the slots, for what follows the call. Parts without
// such calls are compiled as usual, and so are the procedures inside, until a driver calls them.

import (
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/core"
)

// A stepper is the part of a compiler that only the resumable form needs.
type stepper struct {
	lambda     *lambda
	loops      map[int]code // the bodies of labels, by their ids
	suspending map[core.Expr]bool
	plain      map[core.Expr]bool // of procedures
}

func newStepper(l *lambda) *stepper {
	return &stepper{l, map[int]code{}, map[core.Expr]bool{}, map[core.Expr]bool{}}
}

// resumable returns the form of l that has frames. It runs with the same closures.
func (l *lambda) resumable() *lambda {
	twin := l.twin.Load()
	if twin == nil {
		twin = l
		if tree := l.tree.(*core.Lambda); !isPlainProcedure(tree) {
			c := &compiler{analysis: analyse(tree), owner: l.owner}
			maps.Copy(c.early, l.early)
			twin = c.lambda(tree, l.name, l.captures, true)
		}
		l.twin.Store(twin)
	}
	return twin
}

// callee returns the procedure that f is known to be: a primitive that needs no driver, or a tree.
func callee(f core.Expr) (isPrimitive bool, tree core.Expr) {
	if ref, ok := f.(*core.Ref); ok && !ref.Var.Mutated && ref.Var.Def != nil {
		if def := ref.Var.Def; Is[*core.Lambda](def) || Is[*core.CaseLambda](def) {
			return false, def
		}
	}
	value, _ := constantOf(f)
	if needsDriver(value) {
		return false, nil
	}
	// One that a program made may pass its calls on, unless it is as simple as a structure's.
	p := value.(*Primitive)
	return Is[*core.Builtin](f) || Is[Role](p.Data) || p.Fn1 != nil || p.Fn2 != nil || p.Fn3 != nil, nil
}

func needsDriver(f Value) bool {
	p, ok := f.(*Primitive)
	return !ok || p.Steps != nil
}

// isPlainProcedure reports whether all calls in tree, and in what it calls, are known not to need a
// driver. Such a procedure, as most first-order ones are, has no second form.
func isPlainProcedure(tree core.Expr) bool {
	plain, seen := true, map[core.Expr]bool{tree: true}
	for work := []core.Expr{tree}; plain && len(work) > 0; {
		e := work[len(work)-1]
		work = work[:len(work)-1]
		if call, ok := e.(*core.App); ok {
			isPrimitive, called := callee(call.Fn)
			if plain = isPrimitive || called != nil; called != nil && !seen[called] {
				seen[called], work = true, append(work, called)
			}
		}
		core.Children(e, func(child core.Expr) {
			if !seen[child] {
				work = append(work, child)
			}
		})
	}
	return plain
}

// suspends reports whether e may make a call that needs a frame.
func (s *stepper) suspends(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Lambda, *core.CaseLambda, *core.Const, *core.Ref, *core.Builtin:
		return false
	case *core.App:
		if isPrimitive, tree := callee(e.Fn); !isPrimitive && (tree == nil || !s.isPlain(tree)) {
			return true
		}
	}
	found, ok := s.suspending[e]
	if !ok {
		core.Children(e, func(child core.Expr) { found = found || s.suspends(child) })
		s.suspending[e] = found
	}
	return found
}

func (s *stepper) isPlain(tree core.Expr) bool {
	plain, ok := s.plain[tree]
	if !ok {
		plain = isPlainProcedure(tree)
		s.plain[tree] = plain
	}
	return plain
}

// nameCalls rewrites e so that, of its own parts, only bindings and those in tail position suspend.
func (c *compiler) nameCalls(e core.Expr) core.Expr {
	let := &core.Let{Node: core.Node{At: e.Span()}}
	name := func(part core.Expr, all bool) core.Expr {
		v := new(core.Var)
		let.Bindings = append(let.Bindings, core.Binding{Vars: []*core.Var{v}, Value: part, All: all})
		return &core.Ref{Var: v}
	}
	switch e := e.(type) {
	case *core.If:
		if c.steps.suspends(e.Test) {
			let.Body = &core.If{Node: e.Node, Test: name(e.Test, false), Then: e.Then, Else: e.Else}
		}
	case *core.Set:
		if c.steps.suspends(e.Value) {
			let.Body = &core.Set{Node: e.Node, Var: e.Var, Value: name(e.Value, false)}
		}
	case *core.Define:
		if c.steps.suspends(e.Value) {
			let.Body = &core.Define{Node: e.Node, Vars: e.Vars, Value: name(e.Value, true)}
		}
	case *core.Begin:
		last := len(e.Body) - 1
		for _, step := range e.Body[:last] {
			let.Bindings = append(let.Bindings, core.Binding{Value: step, Effect: true})
		}
		let.Body = e.Body[last]
	case *core.App:
		parts := append([]core.Expr{e.Fn}, e.Args...)
		for i, part := range parts {
			if !c.isFixed(part) && slices.ContainsFunc(parts[i:], c.steps.suspends) {
				parts[i] = name(part, false)
			}
		}
		let.Body = &core.App{Node: e.Node, Fn: parts[0], Args: parts[1:], Keywords: e.Keywords}
	}
	if let.Bindings == nil {
		return e
	}
	return let
}

// isFixed reports whether it makes no difference when e is evaluated.
func (c *compiler) isFixed(e core.Expr) bool {
	if ref, ok := e.(*core.Ref); ok && !ref.Var.Global {
		return !c.boxed(ref.Var)
	}
	_, ok := constantOf(e)
	return ok
}

// suspend compiles the first of a let's bindings, which suspends, and all that follows it.
func (c *compiler) suspend(e *core.Let, bindings []core.Binding) code {
	b, s, size := bindings[0], c.steps, c.used
	value, places, next := c.expr(b.Value, tail), c.places(b.Vars), c.bindAll(e, bindings[1:], tail)
	resume := func(m *Machine, result Value) Value {
		m.sp = m.fp + s.lambda.frame
		m.reserve(m.sp)
		if b.All {
			places[0].store(m, result)
		} else if !b.Effect {
			m.receiveInto(places, result, &e.At)
		}
		// The loops that were running at the call are no longer on Go's stack.
		for result = next(m); result == nil && m.jump != 0; {
			body := s.loops[m.jump]
			m.jump = 0
			m.Poll()
			result = body(m)
		}
		return result
	}
	return func(m *Machine) Value {
		m.pushFrame(resume, m.stack[m.fp:][:size])
		return value(m)
	}
}

// needsFrames reports whether e mentions a primitive that Captures. The commonest use of call/cc,
// for an early exit, does not count: there the continuation is only called, and by no closure.
func (a *analysis) needsFrames(e core.Expr) (found bool) {
	switch e := e.(type) {
	case *core.Builtin:
		return isCapturing(e)
	case *core.App:
		if builtinCalled(e) == "call-with-current-continuation" && len(e.Args) == 1 {
			receiver, ok := e.Args[0].(*core.Lambda)
			if ok && len(receiver.Params) == 1 && !a.outlives(receiver.Params[0].Var, receiver.Body, false) {
				return a.needsFrames(receiver)
			}
		}
	}
	core.Children(e, func(child core.Expr) { found = found || a.needsFrames(child) })
	return found
}

func isCapturing(e *core.Builtin) bool {
	p, ok := e.Value.(*Primitive)
	return ok && p.Captures
}

// outlives reports whether the procedure in v may be called after e has returned.
func (a *analysis) outlives(v *core.Var, e core.Expr, inClosure bool) (found bool) {
	var harmless core.Expr
	switch e := e.(type) {
	case *core.Ref:
		return e.Var == v
	case *core.Lambda:
		inClosure = true
	case *core.App:
		if Is[*core.Ref](e.Fn) && !inClosure {
			harmless = e.Fn
		}
	case *core.Let:
		if l := a.labelOf(e); l != nil {
			return a.outlives(v, l.lambda.Body, inClosure) || a.outlives(v, e.Body, inClosure)
		}
	}
	core.Children(e, func(child core.Expr) { found = found || child != harmless && a.outlives(v, child, inClosure) })
	return found
}
