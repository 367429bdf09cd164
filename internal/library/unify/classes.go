package unify

import (
	"fmt"
	"strings"

	"github.com/reduct-lang/reduct/internal/lambda/typeclass"
	"github.com/reduct-lang/reduct/internal/lambda/unify"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type classes struct {
	table     typeclass.Table
	constants *signature
}

func (*classes) String() string { return "#<type-classes>" }

func installClasses(t expand.Table) {
	t.Fn1("make-type-classes", makeClasses)
	t.Predicate("type-classes?", vm.Is[*classes])
	t.KwFn("solve-instance", 2, 2, "depth policy trace?", solveInstance)
}

func makeClasses(m *vm.Machine, v vm.Value) vm.Value {
	c := newCodec(m, "make-type-classes", plainNotation{types: true}, nil)
	declarations, proper := term.Slice(v)
	if !proper {
		panic(m.ArgError(c.who, "a list of declarations", v))
	}
	k := &classes{constants: c.signature}
	var instances []term.Value
	for _, d := range declarations {
		if p, ok := d.(*term.Pair); !ok || nameOf(p.Car) != "class" {
			instances = append(instances, d)
			continue
		}
		items, proper := term.Slice(d)
		if !proper {
			panic(c.errorf(d, "expected (class name ...)"))
		}
		for _, name := range items[1:] {
			k.table.AddClass(c.constant(declaredName(c, name, d)))
		}
	}
	for _, d := range instances {
		k.addInstance(c, d)
	}
	return k
}

func declaredName(c *codec, v, declaration term.Value) *term.Symbol {
	name, ok := v.(*term.Symbol)
	if !ok || isUnknown(name) || c.reserves(name) {
		panic(c.errorf(declaration, "%s cannot be declared", term.Abridge(v, term.WriteMode, shownWidth)))
	}
	return name
}

func (k *classes) addInstance(c *codec, d term.Value) {
	items, proper := term.Slice(d)
	priority := typeclass.DefaultPriority
	if len(items) == 5 && items[3] == term.Value(term.InternKeyword("priority")) {
		priority, items = naturalArg(c.m, c.who, items[4], 0), items[:3]
	}
	if !proper || len(items) != 3 || nameOf(items[0]) != "instance" {
		panic(c.errorf(d, "expected (class name ...), (instance name type) or (instance name type #:priority natural)"))
	}
	name, typ := c.constant(declaredName(c, items[1], d)), c.read(items[2], 0)
	if len(c.unknowns) > 0 {
		panic(c.errorf(d, "an instance cannot have the unknown %s; bind a variable with forall", sortedNames(c.unknowns)[0].Name()))
	}
	if err := k.table.AddInstance(c.m.Runtime.Guard, name, typ, priority); err != nil {
		panic(c.errorf(d, "%v", err))
	}
}

func solveInstance(m *vm.Machine, args, kw []vm.Value) vm.Value {
	const who = "solve-instance"
	k := vm.Arg[*classes](m, who, "type-classes?", args[0])
	c := newCodec(m, who, plainNotation{types: true}, k.constants)
	q := typeclass.Query{
		Type:     c.read(args[1], 0),
		MaxDepth: naturalArg(m, who, kw[0], defaultDepth),
		Policy:   policyArg(m, who, kw[1], unify.Approximate),
	}
	if q.Unknowns = len(c.unknowns); kw[2] != nil && term.IsTrue(kw[2]) {
		q.Trace = func(e typeclass.Event) { fmt.Fprintln(ports.Stdout(m), traceLine(c, e)) }
	}
	answer, err := k.table.Solve(m.Runtime.Guard, q)
	if err != nil {
		panic(c.errorf(args[1], "%v", err))
	}
	c.forgetLeftovers()
	switch answer.Verdict {
	case typeclass.Solved:
		return tagged("ok", c.write(answer.Proof, 0), c.solution(answer.Values))
	case typeclass.Suspended:
		return tagged("suspended")
	case typeclass.TooDeep:
		return tagged("limit-reached")
	}
	var goals []term.Value
	for _, e := range answer.Blame {
		goal, _ := writeEvent(c, e)
		goals = append(goals, goal)
	}
	return tagged("fail", goals...)
}

// writeEvent returns the goal of an event, and its clause or nil.
func writeEvent(c *codec, e typeclass.Event) (goal, clause term.Value) {
	for _, name := range e.Context {
		if name == "" {
			name = "h"
		}
		defer c.enter(c.unusedName(name))()
	}
	if e.Clause != nil {
		clause = c.write(e.Clause, 0)
	}
	return c.write(e.Goal, 0), clause
}

func traceLine(c *codec, e typeclass.Event) string {
	goal, clause := writeEvent(c, e)
	indent := strings.Repeat("  ", e.Depth)
	switch e.Kind {
	case typeclass.Seek:
		return indent + term.Write(goal)
	case typeclass.Retry:
		return indent + "back to " + term.Write(goal)
	case typeclass.Apply:
		return indent + "- by " + term.Write(clause)
	case typeclass.Mismatch:
		return indent + "- " + term.Write(clause) + " does not unify"
	case typeclass.DeadEnd:
		return indent + "- no instance applies"
	case typeclass.Cut:
		return indent + "- the depth limit is reached"
	}
	return indent + "- the proof rests on equations that unification cannot decide"
}
