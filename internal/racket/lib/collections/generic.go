package collections

// gen:set and gen:dict. The value of each one's property is a vector of methods.

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var (
	propFlavour = &vm.Property{Name: "prop:set-flavour"} // the index of the field that holds it
	propSet     = &vm.Property{Name: "prop:set"}
	propDict    = &vm.Property{Name: "prop:dict"}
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

// overload makes a primitive call a method instead, where its first argument implements gen:set, and
// the handler where that is a proxy. Other sets that are proxies are read whole.
func overload(p *vm.Primitive, method int) {
	plain := *p
	special := func(v value) bool { return vm.Is[*vm.Struct](v) || isProxy(v) }
	dispatch := func(m *vm.Machine, args ...value) value {
		if methods := methodsOf(args[0], propSet); methods != nil {
			return m.Call(methods[method], args...)
		} else if isProxy(args[0]) && vm.Wraps[*table.Set](args[0]) {
			return m.Call(args[0].(*term.Proxy).Handler, append([]value{p}, args...)...)
		}
		args = slices.Clone(args)
		for i, arg := range args {
			if vm.Wraps[*table.Set](arg) && !slices.Contains([]string{"set-add", "set-remove", "set-member?"}, strings.TrimSuffix(p.Name, "!")) {
				args[i] = term.Through(arg)
			}
		}
		return m.Call(&plain, args...)
	}
	if plain.Fn1 != nil {
		p.Fn1 = func(m *vm.Machine, set value) value {
			if special(set) {
				return dispatch(m, set)
			}
			return plain.Fn1(m, set)
		}
	}
	if plain.Fn2 != nil {
		p.Fn2 = func(m *vm.Machine, set, v value) value {
			if special(set) || isProxy(v) {
				return dispatch(m, set, v)
			}
			return plain.Fn2(m, set, v)
		}
	}
	if plain.Fn != nil {
		p.Fn = func(m *vm.Machine, args []value) value {
			if special(args[0]) || slices.ContainsFunc(args, isProxy) {
				return dispatch(m, args...)
			}
			return plain.Fn(m, args)
		}
	}
}

// flavourOf returns immutable, mutable or weak for a set that is a table, even a custom one, and otherwise "".
func flavourOf(v value) string {
	switch s := term.Unwrapped(v).(type) {
	case *table.Set:
		if s.Weak {
			return "weak"
		} else if s.Mutable() {
			return "mutable"
		}
		return "immutable"
	case *vm.Struct:
		if field, ok := vm.PropertyOf(s, propFlavour).(int); ok {
			return term.Display(s.Fields[field])
		}
	}
	return ""
}

func installGenerics(t prim.Table) {
	forms := expand.Table{Table: t.Table}
	structure.PackedInterface(forms, "gen:set", propSet, setMethods, "complete-set-methods")
	structure.Interface(forms, "gen:dict", propDict, dictMethods)
	t.Value("prop:dict", propDict)
	for i, name := range strings.Fields(setMethods) {
		if name != "in-set" { // which goes through set->stream
			overload(t.Lookup(name).Value.(*vm.Primitive), i)
		}
	}

	// The rest serves set.rkt and dict.rkt.
	t.Value(propFlavour.Name, propFlavour)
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
