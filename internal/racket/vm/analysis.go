package vm

import "github.com/reduct-lang/reduct/internal/racket/core"

// An analysis finds two things that the compiler must know when it meets a binding.
//
// Closures copy the variables they use, so a recursive binding that is mentioned before it has
// its value must live in a cell. Neighbouring procedures are exempt: they are allocated together.
//
// A local procedure that is only ever called in tail position of the form that binds it needs no
// closure: it is a label, and its calls are jumps. Loops and the failure branches of match are such.
type analysis struct {
	unset  map[*core.Var]bool
	early  map[*core.Var]bool
	labels map[*core.Var]*label

	capturing bool // a primitive that Captures is mentioned
}

type label struct {
	lambda   *core.Lambda
	rejected bool
	// jumpsTo lists the labels that lambda jumps to. They are labels only as long as this is one.
	jumpsTo []*label

	// The rest belongs to the compiler.
	id      int
	slots   []int // of the parameters
	entered bool  // some jump to it has been compiled
	body    code  // set once it is known not to be a loop
}

func (l *label) reject() {
	if !l.rejected {
		l.rejected = true
		for _, target := range l.jumpsTo {
			target.reject()
		}
	}
}

// A tailChain lists, innermost first, the labels for which an expression is in tail position.
type tailChain struct {
	label    *label
	inLambda bool
	outer    *tailChain
}

func analyse(e core.Expr) *analysis {
	a := &analysis{unset: map[*core.Var]bool{}, early: map[*core.Var]bool{}, labels: map[*core.Var]*label{}}
	a.walk(e, nil)
	return a
}

func (a *analysis) boxed(v *core.Var) bool { return v.Mutated || a.early[v] }

func (a *analysis) label(v *core.Var) *label {
	if l := a.labels[v]; l != nil && !l.rejected {
		return l
	}
	return nil
}

// labelOf returns the label that e binds, or nil.
func (a *analysis) labelOf(e *core.Let) *label {
	if len(e.Bindings) == 1 && len(e.Bindings[0].Vars) == 1 {
		return a.label(e.Bindings[0].Vars[0])
	}
	return nil
}

func (a *analysis) walk(e core.Expr, tail *tailChain) {
	switch e := e.(type) {
	case *core.Const:
	case *core.Builtin:
		a.capturing = a.capturing || isCapturing(e)
	case *core.Set:
		if a.unset[e.Var] {
			a.early[e.Var] = true
		}
		a.walk(e.Value, nil)
	case *core.Ref:
		if a.unset[e.Var] {
			a.early[e.Var] = true
		}
		if l := a.labels[e.Var]; l != nil {
			l.reject()
		}
	case *core.If:
		a.walk(e.Test, nil)
		a.walk(e.Then, tail)
		a.walk(e.Else, tail)
	case *core.Begin:
		last := len(e.Body) - 1
		for _, step := range e.Body[:last] {
			a.walk(step, nil)
		}
		a.walk(e.Body[last], tail)
	case *core.Let:
		a.let(e, tail)
	case *core.App:
		if !a.isJump(e, tail) {
			a.walk(e.Fn, nil)
		}
		for _, arg := range e.Args {
			a.walk(arg, nil)
		}
	default:
		core.Children(e, func(child core.Expr) { a.walk(child, nil) })
	}
}

func (a *analysis) isJump(call *core.App, tail *tailChain) bool {
	ref, ok := call.Fn.(*core.Ref)
	if !ok || tail == nil {
		return false
	}
	target := a.labels[ref.Var]
	if target == nil || call.Keywords != nil || len(call.Args) != len(target.lambda.Params) {
		return false
	}
	for ; tail != nil && tail.label != target; tail = tail.outer {
		if tail.inLambda {
			tail.label.jumpsTo = append(tail.label.jumpsTo, target)
			if tail.label.rejected {
				target.reject()
			}
		}
	}
	return tail != nil
}

func (a *analysis) let(e *core.Let, tail *tailChain) {
	if len(e.Bindings) == 1 && bindsProcedure(e.Bindings[0]) {
		if lambda, ok := e.Bindings[0].Value.(*core.Lambda); ok && isSimple(lambda) {
			l := &label{lambda: lambda}
			a.labels[e.Bindings[0].Vars[0]] = l
			a.walk(lambda.Body, &tailChain{l, true, tail})
			a.walk(e.Body, &tailChain{l, false, tail})
			return
		}
	}
	if e.Rec {
		for _, b := range e.Bindings {
			for _, v := range b.Vars {
				a.unset[v] = true
			}
		}
	}
	for rest := e.Bindings; len(rest) > 0; {
		group := procedureGroup(rest)
		if len(group) == 0 {
			a.walk(rest[0].Value, nil)
			a.initialise(rest[:1])
			rest = rest[1:]
			continue
		}
		a.initialise(group)
		for _, b := range group {
			a.walk(b.Value, nil)
		}
		rest = rest[len(group):]
	}
	a.walk(e.Body, tail)
}

func (a *analysis) initialise(bindings []core.Binding) {
	for _, b := range bindings {
		for _, v := range b.Vars {
			delete(a.unset, v)
		}
	}
}

// procedureGroup returns the leading bindings that bind procedures.
func procedureGroup(bindings []core.Binding) []core.Binding {
	n := 0
	for n < len(bindings) && bindsProcedure(bindings[n]) {
		n++
	}
	return bindings[:n]
}

func bindsProcedure(b core.Binding) bool {
	switch b.Value.(type) {
	case *core.Lambda, *core.CaseLambda:
		return len(b.Vars) == 1 && !b.Vars[0].Mutated
	}
	return false
}

func isSimple(l *core.Lambda) bool {
	for _, p := range l.Params {
		if p.Keyword != nil || p.Default != nil {
			return false
		}
	}
	return l.Rest == nil
}
