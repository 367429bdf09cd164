package collections

// gen:set and gen:dict. The value of each one's property is a vector of methods.

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var (
	propSet  = &vm.Property{Name: "prop:set"}
	propDict = &vm.Property{Name: "prop:dict"}
)

const setMethods = `set-empty? set-member? set-count set=? subset? proper-subset? set-map set-for-each set-copy
	set-copy-clear set->list set->stream set-first set-rest set-add set-remove set-clear set-union set-intersect
	set-subtract set-symmetric-difference set-add! set-remove! set-clear! set-union! set-intersect! set-subtract!
	set-symmetric-difference! in-set`

// The first ten are the vector that prop:dict takes.
const dictMethods = `dict-ref dict-set! dict-set dict-remove! dict-remove dict-count dict-iterate-first
	dict-iterate-next dict-iterate-key dict-iterate-value dict-has-key? dict-ref! dict-set*! dict-set* dict-update!
	dict-update dict-map dict-map/copy dict-for-each dict-keys dict-values dict->list dict-copy dict-empty?
	dict-clear dict-clear!`

func methodsOf(v value, p *vm.Property) []value {
	if s, ok := v.(*vm.Struct); ok {
		if methods, ok := vm.PropertyOf(s, p).(*term.Vector); ok {
			return methods.Items
		}
	}
	return nil
}

// overload makes a primitive call a method instead, where its first argument implements gen:set.
func overload(p *vm.Primitive, method int) {
	plain := *p
	if plain.Fn1 != nil {
		p.Fn1 = func(m *vm.Machine, set value) value {
			if methods := methodsOf(set, propSet); methods != nil {
				return m.Call1(methods[method], set)
			}
			return plain.Fn1(m, set)
		}
	}
	if plain.Fn2 != nil {
		p.Fn2 = func(m *vm.Machine, set, v value) value {
			if methods := methodsOf(set, propSet); methods != nil {
				return m.Call2(methods[method], set, v)
			}
			return plain.Fn2(m, set, v)
		}
	}
	if plain.Fn != nil {
		p.Fn = func(m *vm.Machine, args []value) value {
			if methods := methodsOf(args[0], propSet); methods != nil {
				return m.Call(methods[method], args...)
			}
			return plain.Fn(m, args)
		}
	}
}

func installGenerics(t prim.Table) {
	forms := expand.Table{Table: t.Table}
	structure.PackedInterface(forms, "gen:set", propSet, setMethods, "complete-set-methods")
	structure.Interface(forms, "gen:dict", propDict, dictMethods)
	t.Value("prop:dict", propDict)
	first := vm.Fn1("car", func(m *vm.Machine, v value) value { return vm.Arg[*term.Pair](m, "prop:dict/contract", "list?", v).Car })
	t.Value("prop:dict/contract", &vm.Property{Name: "prop:dict/contract", Supers: []vm.PropertySuper{{Property: propDict, Convert: first}}})
	for i, name := range strings.Fields(setMethods) {
		if name != "in-set" { // which goes through set->stream
			overload(t.Lookup(name).Value.(*vm.Primitive), i)
		}
	}

	// The rest serves set.rkt and dict.rkt.
	for kind, generic := range map[string]struct {
		property *vm.Property
		methods  string
	}{"set": {propSet, setMethods}, "dict": {propDict, dictMethods}} {
		t.Def1(kind+"-methods", func(_ call, v value) value {
			if methodsOf(v, generic.property) == nil {
				return false
			}
			return vm.PropertyOf(v, generic.property)
		})
		t.Fn0(kind+"-method-names", func(*vm.Machine) value {
			var names term.Builder
			for name := range strings.FieldsSeq(generic.methods) {
				names.Add(term.Intern(name))
			}
			return names.List()
		})
	}
}
