package structure

// Looking inside structures. A type shows its fields to the inspectors above its own.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type inspector struct{ superior *inspector }

func (*inspector) String() string { return "#<inspector>" }

// controls reports whether i is strictly above other.
func (i *inspector) controls(other *inspector) bool {
	for other != nil && other.superior != i {
		other = other.superior
	}
	return other != nil
}

var (
	initialInspector = &inspector{new(inspector)}
	currentInspector = &vm.Parameter{Name: "current-inspector", Default: initialInspector, Guard: func(m *vm.Machine, v value) value {
		return inspectorArg(m, "current-inspector", v)
	}}
)

func inspectorArg(m *vm.Machine, who string, v value) *inspector {
	return vm.Arg[*inspector](m, who, "inspector?", v)
}

// open reports whether the current inspector sees the own fields of a type.
func open(m *vm.Machine, typ *vm.StructType) bool {
	if own, ok := typ.Inspector.(*inspector); ok {
		return currentInspector.Get(m).(*inspector).controls(own)
	}
	return typ.Transparent || typ.Prefab
}

// nearestOpen returns the most specific visible type of v, or nil.
func nearestOpen(m *vm.Machine, v value) *vm.StructType {
	s, ok := term.Unwrapped(v).(*vm.Struct)
	if !ok {
		return nil
	}
	typ := s.Type
	for typ != nil && !open(m, typ) {
		typ = typ.Parent
	}
	return typ
}

// visibleFields returns the fields of s, with each run of hidden types shown as one gap.
func visibleFields(m *vm.Machine, s *vm.Struct, gap ...value) (fields []value) {
	hidden := false
	for typ := s.Type; typ != nil; typ = typ.Parent {
		if open(m, typ) {
			fields = slices.Concat(s.Fields[typ.Offset():typ.Size()], fields)
		} else if !hidden {
			fields = slices.Concat(gap, fields)
		}
		hidden = !open(m, typ)
	}
	return fields
}

func installReflection(t expand.Table) {
	t.Predicate("inspector?", vm.Is[*inspector])
	t.Parameter(currentInspector)
	given := func(m *vm.Machine, who string, args []value) *inspector {
		return inspectorArg(m, who, padded(args, 1, currentInspector.Get(m))[0])
	}
	t.Fn("make-inspector", 0, 1, func(m *vm.Machine, args []value) value { return &inspector{given(m, "make-inspector", args)} })
	t.Fn("make-sibling-inspector", 0, 1, func(m *vm.Machine, args []value) value {
		return &inspector{given(m, "make-sibling-inspector", args).superior}
	})
	t.Fn("inspector-superior?", 2, 2, func(m *vm.Machine, args []value) value {
		return given(m, "inspector-superior?", args[:1]).controls(given(m, "inspector-superior?", args[1:]))
	})
	t.Fn1("procedure-extract-target", func(m *vm.Machine, v value) value {
		if s, ok := v.(*vm.Struct); ok {
			if index, owner := s.Type.Property(vm.PropProcedure); vm.Is[int](index) {
				return s.Fields[owner.Offset()+index.(int)]
			}
		}
		if !vm.IsProcedure(v) {
			panic(m.ArgError("procedure-extract-target", "procedure?", v))
		}
		return false
	})
	t.Fn1("prefab-struct-type-key+field-count", func(m *vm.Machine, v value) value {
		if typ := vm.Arg[*vm.StructType](m, "prefab-struct-type-key+field-count", "struct-type?", v); typ.Prefab {
			return term.Cons(typ.PrefabKey(), typ.Size())
		}
		return false
	})
	t.Fn1("struct?", func(m *vm.Machine, v value) value { return nearestOpen(m, v) != nil })
	t.Fn1("struct-info", func(m *vm.Machine, v value) value {
		if typ := nearestOpen(m, v); typ != nil {
			return vm.Values(typ, typ != term.Unwrapped(v).(*vm.Struct).Type)
		}
		return vm.Values(false, true)
	})
	openType := func(m *vm.Machine, who string, v value) *vm.StructType {
		typ := vm.Arg[*vm.StructType](m, who, "struct-type?", term.Unwrapped(v))
		if !open(m, typ) {
			panic(m.Errorf(vm.ExnContract, "%s: current inspector cannot extract info for structure type", who))
		}
		return typ
	}
	t.Fn1("struct-type-info", func(m *vm.Machine, v value) value {
		if proxy, ok := v.(*term.Proxy); ok {
			return m.TailCall(proxy.Handler, term.Intern("info"))
		}
		typ := openType(m, "struct-type-info", v)
		info, parent := describeType(typ), typ.Parent
		for parent != nil && !open(m, parent) {
			parent = parent.Parent
		}
		if info[6] = parent; parent == nil {
			info[6] = false
		}
		return vm.Values(append(info, parent != typ.Parent)...)
	})
	t.Fn("struct-type-make-constructor", 1, 2, func(m *vm.Machine, args []value) value {
		if proxy, ok := args[0].(*term.Proxy); ok {
			return m.TailCall(proxy.Handler, term.Intern("constructor"))
		}
		typ := openType(m, "struct-type-make-constructor", args[0])
		if len(args) == 2 && args[1] != false {
			return typ.Constructor(term.Display(args[1]))
		}
		return typ.Constructor("make-" + typ.Name)
	})
	t.Fn1("struct-type-make-predicate", func(m *vm.Machine, v value) value {
		typ := openType(m, "struct-type-make-predicate", v)
		return typ.Predicate(typ.Name + "?")
	})
	t.Fn("struct->vector", 1, 2, func(m *vm.Machine, args []value) value {
		gap := padded(args, 2, term.Intern("..."))[1]
		name, fields := "value", []value{gap}
		if s, ok := term.Through(args[0]).(*vm.Struct); ok {
			name, fields = s.Type.Name, visibleFields(m, s, gap)
		}
		return &term.Vector{Items: append([]value{term.Intern("struct:" + name)}, fields...)}
	})
	t.KwFn("struct->list", 1, 1, "on-opaque", structToList)
	t.Fn("make-prefab-struct", 1, vm.Many, func(m *vm.Machine, args []value) value {
		return prefabType(m, "make-prefab-struct", args[0], len(args)-1).New(args[1:]...)
	})
	t.Fn2("prefab-key->struct-type", func(m *vm.Machine, key, size value) value {
		const who = "prefab-key->struct-type"
		return prefabType(m, who, key, count(m, who, size, maxFields))
	})
	t.Fn1("prefab-struct-key", func(_ *vm.Machine, v value) value {
		s, ok := term.Unwrapped(v).(*vm.Struct)
		if !ok || !s.Type.Prefab {
			return false
		}
		return s.Type.PrefabKey()
	})
	t.Fn1("srcloc->string", func(m *vm.Machine, v value) value {
		at := instance(m, "srcloc->string", Srcloc, v).Fields
		switch file := term.Display(at[0]); {
		case at[0] == false:
			return false
		case at[1] != false:
			return term.NewString(file + ":" + term.Display(at[1]) + ":" + term.Display(at[2]))
		default:
			return term.NewString(file + "::" + term.Display(at[3]))
		}
	})
}

func structToList(m *vm.Machine, args, kw []value) value {
	s, ok := term.Through(args[0]).(*vm.Struct)
	switch skip := kw[0] == term.Intern("skip"); {
	case ok && (skip || len(visibleFields(m, s, false)) == len(visibleFields(m, s))):
		return term.List(visibleFields(m, s)...)
	case skip:
		return term.Null
	case kw[0] == term.Intern("return-false"):
		return false
	}
	panic(m.Errorf(vm.ExnContract, "struct->list: expected argument of type <non-opaque struct>; given: %s", m.Show(m, args[0])))
}

func prefabType(m *vm.Machine, who string, key value, size int) *vm.StructType {
	typ := m.PrefabType(key, size)
	if typ == nil {
		panic(m.ArgError(who, "a prefab key for that number of fields", key))
	}
	return typ
}
