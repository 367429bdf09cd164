package structure

// Making structure types and properties at run time.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// maxFields is Racket's own bound.
const maxFields = 32768

// PropAuthentic marks a type whose instances have no impersonators.
var PropAuthentic = &vm.Property{Name: "prop:authentic"}

var propSealed = &vm.Property{Name: "prop:sealed"}

// A typeSpec is the unchecked arguments from which a type is made.
type typeSpec struct {
	who                            string
	draft                          *vm.StructType // with its fields described
	name, parent, inspector, guard value
	properties                     []value // properties and their values in turn
}

func (s typeSpec) define(m *vm.Machine) *vm.StructType {
	typ := s.draft
	typ.Name = vm.Arg[*term.Symbol](m, s.who, "symbol?", s.name).Name()
	if s.parent != false {
		typ.Parent = vm.Arg[*vm.StructType](m, s.who, "(or/c struct-type? #f)", term.Unwrapped(s.parent))
	}
	if typ.Parent != nil && vm.PropertyOf(typ.Parent, propSealed) != nil {
		panic(m.Errorf(vm.ExnContract, "make-struct-type: cannot make a subtype of a sealed type\n  type name: '%s\n  sealed type: %s",
			typ.Name, typ.Parent))
	}
	switch inspector := s.inspector; inspector {
	case prefabInspector:
		if s.guard != false || len(s.properties) > 0 || typ.Parent != nil && !typ.Parent.Prefab {
			panic(m.Errorf(vm.ExnContract, "%s: a prefab type cannot have a guard, a property or a non-prefab parent", s.who))
		}
		return m.PrefabLike(typ)
	case false:
		typ.Transparent = true
	case true:
		inspector = currentInspector.Get(m)
		fallthrough
	default:
		typ.Inspector = inspector
		typ.Transparent = initialInspector.controls(inspectorArg(m, s.who, inspector))
	}
	typ.Machine = m
	if s.guard != false {
		typ.Guard = s.guard
	}
	for proxy, ok := s.parent.(*term.Proxy); ok; proxy, ok = proxy.Target.(*term.Proxy) {
		typ.Guard = m.Call(proxy.Handler, term.Intern("guard"), prim.OrFalse(typ.Guard), typ.Own-typ.Auto)
	}
	typ.Define()
	for i := 0; i < len(s.properties); i += 2 {
		attach(m, typ, vm.Arg[*vm.Property](m, s.who, "struct-type-property?", s.properties[i]), s.properties[i+1])
	}
	if authentic := typ.Properties[PropAuthentic] != nil; typ.Parent != nil && authentic != (vm.PropertyOf(typ.Parent, PropAuthentic) != nil) {
		kinds := map[bool]string{true: "an authentic", false: "a non-authentic"}
		panic(m.Errorf(vm.ExnContract, "make-struct-type: cannot make %s subtype of %s type\n  type name: '%s\n  %s type: %s",
			kinds[authentic], kinds[!authentic], typ.Name, strings.Fields(kinds[!authentic])[1], typ.Parent))
	}
	return typ
}

// attach gives typ a property, and those that come along with it.
func attach(m *vm.Machine, typ *vm.StructType, p *vm.Property, v value) {
	if p.Guard != nil {
		v = m.Call2(p.Guard, v, term.List(append(describeType(typ), false)...))
	}
	checkProperty(m, typ, p, v)
	if typ.Properties == nil {
		typ.Properties = map[*vm.Property]value{}
	}
	if earlier := typ.Properties[p]; earlier != nil && earlier != v {
		panic(m.Errorf(vm.ExnContract, "make-struct-type: duplicate property binding\n  property: %s", p.Name))
	}
	typ.Properties[p] = v
	for _, super := range p.Supers {
		attach(m, typ, super.Property, m.Call1(super.Convert, v))
	}
}

// checkProperty guards the properties whose values the machine and the printer trust.
func checkProperty(m *vm.Machine, typ *vm.StructType, p *vm.Property, v value) {
	switch p {
	case vm.PropProcedure:
		if field, ok := v.(int); !(ok && 0 <= field && field < typ.Own) && !vm.IsProcedure(v) {
			panic(m.ArgError(p.Name, "a procedure or the index of a field", v))
		}
	case vm.PropEqualHash:
		if methods, _ := term.Slice(v); len(methods) != 3 || !vm.Accepts(methods[0], 3) || !vm.Accepts(methods[1], 2) {
			panic(m.ArgError(p.Name, "a list of an equality procedure and two hash procedures", v))
		}
	case vm.PropCustomWrite:
		if !vm.Accepts(v, 3) {
			panic(m.ArgError(p.Name, "(procedure-arity-includes/c 3)", v))
		}
	}
}

// describeType returns the first seven results of struct-type-info.
func describeType(typ *vm.StructType) []value {
	var immutable term.Builder
	for i := range typ.Own - typ.Auto {
		if typ.Mutable == nil || !typ.Mutable[i] {
			immutable.Add(i)
		}
	}
	var parent value = false
	if typ.Parent != nil {
		parent = typ.Parent
	}
	return []value{
		term.Intern(typ.Name), typ.Own - typ.Auto, typ.Auto, indexedAccessor(typ), indexedMutator(typ), immutable.List(), parent,
	}
}

func count(m *vm.Machine, who string, v value, bound int) int {
	n, ok := v.(int)
	if !ok || n < 0 || n >= bound {
		panic(m.ArgError(who, fmt.Sprintf("(integer-in 0 %d)", bound-1), v))
	}
	return n
}

func instance(m *vm.Machine, who string, typ *vm.StructType, v value) *vm.Struct {
	s := typ.Instance(term.Unwrapped(v))
	if s == nil {
		panic(m.ArgError(who, typ.Name+"?", v))
	}
	return s
}

func indexedAccessor(typ *vm.StructType) *vm.Primitive {
	name := typ.Name + "-ref"
	p := vm.Fn2(name, func(m *vm.Machine, v, i value) value {
		return instance(m, name, typ, v).Fields[typ.Offset()+count(m, name, i, typ.Own)]
	})
	p.Data = typ
	return p
}

func indexedMutator(typ *vm.StructType) *vm.Primitive {
	name := typ.Name + "-set!"
	p := vm.Fn3(name, func(m *vm.Machine, v, i, content value) value {
		field := count(m, name, i, typ.Own)
		if typ.Mutable != nil && !typ.Mutable[field] {
			panic(m.Errorf(vm.ExnContract, "%s: cannot modify value of immutable field in structure", name))
		}
		instance(m, name, typ, v).Fields[typ.Offset()+field] = content
		return vm.Void
	})
	p.Data = typ
	return p
}

// padded returns args, extended by the defaults of the last parameters to total values.
func padded(args []value, total int, defaults ...value) []value {
	return slices.Concat(args, defaults[len(defaults)-(total-len(args)):])
}

// pairs returns the cars and cdrs of an association list in turn.
func pairs(m *vm.Machine, who string, list value) (flat []value) {
	for entry := range term.Elements(list) {
		p := vm.Arg[*term.Pair](m, who, "(listof (cons/c struct-type-property? any/c))", entry)
		flat = append(flat, p.Car, p.Cdr)
	}
	return flat
}

func makeStructType(m *vm.Machine, args []value) value {
	const who = "make-struct-type"
	args = padded(args, 11, false, term.Null, true, false, term.Null, false, false)
	given, auto := count(m, who, args[2], maxFields), count(m, who, args[3], maxFields)
	draft := &vm.StructType{Own: given + auto, Auto: auto, AutoValue: args[4], Mutable: slices.Repeat([]bool{true}, given+auto)}
	for i := range term.Elements(args[8]) {
		draft.Mutable[count(m, who, i, given)] = false
	}
	properties := pairs(m, who, args[5])
	if args[7] != false {
		properties = append(properties, vm.PropProcedure, args[7])
	}
	typ := typeSpec{who, draft, args[0], args[1], args[6], args[9], properties}.define(m)
	constructor := "make-" + typ.Name
	if args[10] != false {
		constructor = term.Display(args[10])
	}
	return vm.Values(typ, typ.Constructor(constructor), typ.Predicate(typ.Name+"?"), indexedAccessor(typ), indexedMutator(typ))
}

// fieldProcedure reads the arguments of make-struct-field-accessor or -mutator.
func fieldProcedure(m *vm.Machine, who string, args []value) (typ *vm.StructType, field int, name string) {
	const expected = "a procedure from make-struct-type"
	typ, ok := vm.Arg[*vm.Primitive](m, who, expected, args[0]).Data.(*vm.StructType)
	if !ok {
		panic(m.ArgError(who, expected, args[0]))
	}
	field = count(m, who, args[1], typ.Own)
	if len(args) > 2 && args[2] != false {
		return typ, field, typ.Name + "-" + term.Display(args[2])
	}
	return typ, field, fmt.Sprint(typ.Name, "-field", field)
}

func makeProperty(m *vm.Machine, args []value) value {
	const who = "make-struct-type-property"
	args = padded(args, 7, false, term.Null, false, false, false, false)
	p := &vm.Property{Name: vm.Arg[*term.Symbol](m, who, "symbol?", args[0]).Name()}
	if vm.IsProcedure(args[1]) {
		p.Guard = args[1]
	}
	for super := range slices.Chunk(pairs(m, who, args[2]), 2) {
		p.Supers = append(p.Supers, vm.PropertySuper{
			Property: vm.Arg[*vm.Property](m, who, "struct-type-property?", super[0]), Convert: super[1],
		})
	}
	return vm.Values(p, propertyPredicate(p.Name+"?", p), propertyAccessor(p.Name+"-accessor", p.Name+"?", p))
}

func propertyPredicate(name string, p *vm.Property) *vm.Primitive {
	return vm.RolePropertyPredicate.Of(vm.Fn1(name, func(_ *vm.Machine, v value) value {
		return vm.PropertyOf(term.Unwrapped(v), p) != nil
	}))
}

func propertyAccessor(name, expected string, p *vm.Property) (accessor *vm.Primitive) {
	accessor = vm.RolePropertyAccessor.Of(vm.Fn(name, 1, 2, func(m *vm.Machine, args []value) value {
		proxy, isProxy := args[0].(*term.Proxy)
		switch v := vm.PropertyOf(term.Unwrapped(args[0]), p); {
		case v != nil && isProxy:
			return m.TailCall(proxy.Handler, accessor, proxy)
		case v != nil:
			return v
		case len(args) == 1:
			panic(m.ArgError(name, expected, args[0]))
		case vm.IsProcedure(args[1]):
			return m.TailCall(args[1])
		}
		return args[1]
	}))
	return accessor
}

func installTypes(t expand.Table) {
	t.Fn("declare-struct-type", 6, vm.Many, declareType)
	t.Fn("make-struct-type", 4, 11, makeStructType)
	t.Fn("make-struct-type-property", 1, 7, makeProperty)
	t.Fn("make-struct-field-accessor", 2, 5, func(m *vm.Machine, args []value) value {
		typ, field, name := fieldProcedure(m, "make-struct-field-accessor", args)
		return typ.Accessor(name, field)
	})
	t.Fn("make-struct-field-mutator", 2, 5, func(m *vm.Machine, args []value) value {
		typ, field, name := fieldProcedure(m, "make-struct-field-mutator", args)
		return typ.Mutator("set-"+name+"!", field)
	})
	t.Predicate("struct-type?", vm.Wraps[*vm.StructType])
	t.Predicate("struct-type-property?", vm.Is[*vm.Property])
	// (guarded-property p guard) is a property that stands for p, with a guard before p's own.
	t.Fn2("guarded-property", func(m *vm.Machine, v, guard value) value {
		p := vm.Arg[*vm.Property](m, "struct-type-property/c", "struct-type-property?", v)
		return &vm.Property{Name: p.Name, Supers: []vm.PropertySuper{{Property: p, Convert: guard}}}
	})
	t.Value(vm.PropProcedure.Name, vm.PropProcedure)
	t.Value(vm.PropEqualHash.Name, vm.PropEqualHash)
	for _, p := range []*vm.Property{vm.PropCustomWrite, vm.PropPrintQuotable, {Name: "prop:exn:srclocs"}} {
		name := strings.TrimPrefix(p.Name, "prop:")
		t.Value(p.Name, p)
		t.Primitive(propertyPredicate(name+"?", p))
		t.Primitive(propertyAccessor(name+"-accessor", name+"?", p))
	}
	for quality, p := range map[string]*vm.Property{"authentic": PropAuthentic, "sealed": propSealed} {
		t.Value(p.Name, p)
		hasProperty(t, "struct-type-"+quality+"?", p)
	}
	hasProperty(t, "procedure-struct-type?", vm.PropProcedure)
	for _, role := range [...]vm.Role{
		vm.RoleConstructor, vm.RolePredicate, vm.RoleAccessor, vm.RoleMutator, vm.RolePropertyPredicate, vm.RolePropertyAccessor,
	} {
		t.Predicate("struct-"+string(role)+"-procedure?", func(v value) bool { return roleOf(v) == role })
	}
}

func hasProperty(t expand.Table, name string, p *vm.Property) {
	t.Fn1(name, func(m *vm.Machine, v value) value {
		return vm.PropertyOf(vm.Arg[*vm.StructType](m, name, "struct-type?", v), p) != nil
	})
}

func roleOf(v value) vm.Role {
	p, ok := term.Unwrapped(v).(*vm.Primitive)
	if !ok {
		return ""
	}
	switch indexed := vm.Is[*vm.StructType](p.Data); {
	case indexed && p.Fn2 != nil:
		return vm.RoleAccessor
	case indexed:
		return vm.RoleMutator
	}
	role, _ := p.Data.(vm.Role)
	return role
}
