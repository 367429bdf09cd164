package structure

// Looking inside structures. An inspector hides a type from all code, so a type is visible
// exactly when it is transparent or prefab.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type inspector struct{ superior *inspector }

func (*inspector) String() string { return "#<inspector>" }

func open(typ *vm.StructType) bool { return typ.Transparent || typ.Prefab }

// nearestOpen returns the most specific visible type of v, or nil.
func nearestOpen(v value) *vm.StructType {
	s, ok := term.Unwrapped(v).(*vm.Struct)
	if !ok {
		return nil
	}
	typ := s.Type
	for typ != nil && !open(typ) {
		typ = typ.Parent
	}
	return typ
}

// visibleFields returns the fields of s, with each run of hidden types shown as one gap.
func visibleFields(s *vm.Struct, gap ...value) (fields []value) {
	hidden := false
	for typ := s.Type; typ != nil; typ = typ.Parent {
		if open(typ) {
			fields = slices.Concat(s.Fields[typ.Offset():typ.Size()], fields)
		} else if !hidden {
			fields = slices.Concat(gap, fields)
		}
		hidden = !open(typ)
	}
	return fields
}

func installReflection(t expand.Table) {
	t.Predicate("inspector?", vm.Is[*inspector])
	current := &vm.Parameter{Name: "current-inspector", Default: new(inspector)}
	t.Parameter(current)
	given := func(m *vm.Machine, who string, args []value) *inspector {
		return vm.Arg[*inspector](m, who, "inspector?", padded(args, 1, current.Get(m))[0])
	}
	t.Fn("make-inspector", 0, 1, func(m *vm.Machine, args []value) value { return &inspector{given(m, "make-inspector", args)} })
	t.Fn("make-sibling-inspector", 0, 1, func(m *vm.Machine, args []value) value {
		return &inspector{given(m, "make-sibling-inspector", args).superior}
	})
	t.Fn("inspector-superior?", 2, 2, func(m *vm.Machine, args []value) value {
		upper, above := given(m, "inspector-superior?", args[:1]), given(m, "inspector-superior?", args[1:]).superior
		for above != nil && above != upper {
			above = above.superior
		}
		return above != nil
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
			return term.Cons(prefabKey(typ), typ.Size())
		}
		return false
	})
	t.Predicate("struct?", func(v value) bool { return nearestOpen(v) != nil })
	t.Fn1("struct-info", func(_ *vm.Machine, v value) value {
		if typ := nearestOpen(v); typ != nil {
			return vm.Values(typ, typ != term.Unwrapped(v).(*vm.Struct).Type)
		}
		return vm.Values(false, true)
	})
	openType := func(m *vm.Machine, who string, v value) *vm.StructType {
		typ := vm.Arg[*vm.StructType](m, who, "struct-type?", v)
		if !open(typ) {
			panic(m.Errorf(vm.ExnContract, "%s: current inspector cannot extract info for structure type", who))
		}
		return typ
	}
	t.Fn1("struct-type-info", func(m *vm.Machine, v value) value {
		return vm.Values(append(describeType(openType(m, "struct-type-info", v)), false)...)
	})
	t.Fn("struct-type-make-constructor", 1, 2, func(m *vm.Machine, args []value) value {
		typ := openType(m, "struct-type-make-constructor", args[0])
		return typ.Constructor(typ.Name)
	})
	t.Fn1("struct-type-make-predicate", func(m *vm.Machine, v value) value {
		typ := openType(m, "struct-type-make-predicate", v)
		return typ.Predicate(typ.Name + "?")
	})
	t.Fn("struct->vector", 1, 2, func(_ *vm.Machine, args []value) value {
		gap := padded(args, 2, term.Intern("..."))[1]
		name, fields := "value", []value{gap}
		if s, ok := term.Through(args[0]).(*vm.Struct); ok {
			name, fields = s.Type.Name, visibleFields(s, gap)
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
		return prefabKey(s.Type)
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
	case ok && (skip || s.Type.Visible()):
		return term.List(visibleFields(s)...)
	case skip:
		return term.Null
	case kw[0] == term.Intern("return-false"):
		return false
	}
	panic(m.ArgError("struct->list", "a transparent structure", args[0]))
}

func prefabType(m *vm.Machine, who string, key value, size int) *vm.StructType {
	typ := read.PrefabType(m.Runtime, key, size)
	if typ == nil {
		panic(m.ArgError(who, "a prefab key for that number of fields", key))
	}
	return typ
}

func prefabKey(prefab *vm.StructType) value {
	key := []value{term.Intern(prefab.Name)}
	for typ := prefab.Parent; typ != nil; typ = typ.Parent {
		key = append(key, term.Intern(typ.Name), typ.Own)
	}
	if len(key) == 1 {
		return key[0]
	}
	return term.List(key...)
}
