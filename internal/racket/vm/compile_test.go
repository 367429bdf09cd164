package vm

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/term"
)

// The reference is a plain interpreter: every variable is a location in a chain of environments.
type environment struct {
	variable *core.Var
	value    Value
	outer    *environment
}

func (env *environment) find(v *core.Var) *environment {
	for env.variable != v {
		env = env.outer
	}
	return env
}

func interpret(e core.Expr, env *environment) Value {
	switch e := e.(type) {
	case *core.Const:
		return e.Value
	case *core.Ref:
		return env.find(e.Var).value
	case *core.Set:
		env.find(e.Var).value = interpret(e.Value, env)
		return Void
	case *core.If:
		if term.IsTrue(interpret(e.Test, env)) {
			return interpret(e.Then, env)
		}
		return interpret(e.Else, env)
	case *core.Begin:
		interpret(e.Body[0], env)
		return interpret(e.Body[1], env)
	case *core.Let:
		inner := env
		for _, b := range e.Bindings {
			inner = &environment{b.Vars[0], nil, inner}
		}
		if e.Rec {
			env = inner
		}
		for _, b := range e.Bindings {
			inner.find(b.Vars[0]).value = interpret(b.Value, env)
		}
		return interpret(e.Body, inner)
	case *core.Lambda:
		return func(args []Value) Value {
			inner := env
			for i, p := range e.Params {
				inner = &environment{p.Var, args[i], inner}
			}
			return interpret(e.Body, inner)
		}
	case *core.Builtin:
		return func(args []Value) Value { return e.Value.(*Primitive).Fn(nil, args) }
	}
	call := e.(*core.App)
	f, args := interpret(call.Fn, env), make([]Value, len(call.Args))
	for i, arg := range call.Args {
		args[i] = interpret(arg, env)
	}
	return f.(func([]Value) Value)(args)
}

// A generator makes well-typed programs over small integers. A call first spends fuel, so they end.
type generator struct {
	*rand.Rand
	fuel *core.Var
}

type scope struct {
	numbers    []*core.Var
	procedures []procedure
}

type procedure struct {
	variable *core.Var
	arity    int
}

func builtinCall(name string, args ...core.Expr) core.Expr {
	p := Fn(name, 2, 2, func(_ *Machine, args []Value) Value {
		a, b := args[0].(int), args[1].(int)
		switch name {
		case "+":
			return a + b
		case "-":
			return a - b
		}
		return a < b
	})
	return &core.App{Fn: &core.Builtin{Name: name, Value: p}, Args: args}
}

func pick[T any](g generator, items []T) T { return items[g.IntN(len(items))] }

func (g generator) expr(s scope, depth int) core.Expr {
	sub := func() core.Expr { return g.expr(s, depth-1) }
	switch choice := g.IntN(12); {
	case depth <= 0 && len(s.numbers) > 0 && choice > 2:
		return &core.Ref{Var: pick(g, s.numbers)}
	case depth <= 0:
		return &core.Const{Value: g.IntN(9)}
	case choice == 0:
		return builtinCall(pick(g, []string{"+", "-"}), sub(), sub())
	case choice == 1:
		return &core.If{Test: builtinCall("<", sub(), sub()), Then: sub(), Else: sub()}
	case choice == 2 && len(s.numbers) > 0:
		v := pick(g, s.numbers)
		v.Mutated = true
		return &core.Begin{Body: []core.Expr{&core.Set{Var: v, Value: sub()}, sub()}}
	case choice <= 4:
		v, inner := new(core.Var), s
		inner.numbers = append(slices.Clip(s.numbers), v)
		return &core.Let{Bindings: []core.Binding{{Vars: []*core.Var{v}, Value: g.expr(s, g.IntN(depth))}}, Body: g.expr(inner, depth-1)}
	case choice <= 7 || len(s.procedures) == 0:
		return g.procedures(s, depth)
	}
	p := pick(g, s.procedures)
	call := &core.App{Fn: &core.Ref{Var: p.variable}}
	for range p.arity {
		call.Args = append(call.Args, g.expr(scope{numbers: s.numbers}, g.IntN(2)))
	}
	spend := &core.Set{Var: g.fuel, Value: builtinCall("-", &core.Ref{Var: g.fuel}, &core.Const{Value: 1})}
	return &core.If{Test: builtinCall("<", &core.Const{Value: 0}, &core.Ref{Var: g.fuel}),
		Then: &core.Begin{Body: []core.Expr{spend, call}}, Else: g.expr(s, 0)}
}

func (g generator) procedures(s scope, depth int) core.Expr {
	let, inner := &core.Let{Rec: g.IntN(3) > 0}, s
	for range 1 + g.IntN(4)/3 {
		inner.procedures = append(slices.Clip(inner.procedures), procedure{new(core.Var), g.IntN(6)})
	}
	for _, p := range inner.procedures[len(s.procedures):] {
		lambda, body := &core.Lambda{}, s
		if let.Rec {
			body = inner
		}
		for range p.arity {
			v := new(core.Var)
			lambda.Params, body.numbers = append(lambda.Params, core.Param{Var: v}), append(slices.Clip(body.numbers), v)
		}
		lambda.Body = g.expr(body, depth-1)
		let.Bindings = append(let.Bindings, core.Binding{Vars: []*core.Var{p.variable}, Value: lambda})
		if let.Rec && g.IntN(4) == 0 { // keeps the procedures from being allocated together
			let.Bindings = append(let.Bindings, core.Binding{Vars: []*core.Var{new(core.Var)}, Value: &core.Const{Value: 0}})
		}
	}
	let.Body = g.expr(inner, depth-1)
	return let
}

func randomProgram(seed uint64) core.Expr {
	g := generator{rand.New(rand.NewPCG(seed, 0)), &core.Var{Mutated: true}}
	return &core.Let{Bindings: []core.Binding{{Vars: []*core.Var{g.fuel}, Value: &core.Const{Value: 30}}}, Body: g.expr(scope{}, 6)}
}

func newTestMachine() *Machine {
	return NewMachine(&Runtime{Guard: new(limit.Guard), Show: func(_ *Machine, v Value) string { return fmt.Sprint(v) }})
}

func TestCompilerAgreesWithReference(t *testing.T) {
	m := newTestMachine()
	for seed := range uint64(3000) {
		program := randomProgram(seed)
		if got, want := m.Eval(program), interpret(program, nil); got != want {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestForkedMachinesShareClosures(t *testing.T) {
	m := newTestMachine()
	var group sync.WaitGroup
	for seed := range uint64(50) {
		program := randomProgram(seed)
		thunk, want := m.Eval(&core.Lambda{Body: program}), interpret(program, nil)
		for _, child := range []*Machine{m.Fork(), m.Fork()} {
			group.Go(func() {
				if got := child.Call(thunk); got != want {
					t.Errorf("seed %d: got %v, want %v", seed, got, want)
				}
			})
		}
	}
	group.Wait()
}

func TestCallsDoNotAllocate(t *testing.T) {
	m, a, b := newTestMachine(), new(core.Var), new(core.Var)
	add := m.Eval(&core.Lambda{Params: []core.Param{{Var: a}, {Var: b}}, Body: builtinCall("+", &core.Ref{Var: a}, &core.Ref{Var: b})})
	if n := testing.AllocsPerRun(100, func() { m.Call(add, 1, 2) }); n != 0 {
		t.Errorf("a call allocates %v times", n)
	}
}

func TestArity(t *testing.T) {
	for arity, want := range map[Arity]string{
		Between(1, 1): "1", Between(0, 2): "0 to 2", Between(2, Many): "at least 2", Between(0, Many): "at least 0",
		Between(0, 0) | Between(2, 3) | Between(5, Many): "0 or 2 to 3 or at least 5",
	} {
		if arity.String() != want {
			t.Errorf("got %v, want %s", arity, want)
		}
	}
}
