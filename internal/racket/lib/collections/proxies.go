package collections

// Chaperones and impersonators are written in Racket, on top of term.Proxy. A primitive that
// changes a container, or reads one part, calls a proxy's handler. The others read a copy.

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installProxies(t prim.Table) {
	interpose[*term.Box](t, "unbox set-box!")
	interpose[*term.Vector](t, "vector-ref vector-set! vector-set*! vector-fill! vector-copy!")
	interpose[*table.Hash](t, `hash-ref hash-ref! hash-has-key? hash-set hash-set! hash-set* hash-set*! hash-remove
		hash-remove! hash-update hash-update! hash-clear hash-clear!`)
}

// interpose makes primitives call the handler if their first argument is a proxy of a T.
func interpose[T any](t prim.Table, names string) {
	for name := range strings.FieldsSeq(names) {
		p := t.Lookup(name).Value.(*vm.Primitive)
		plain := *p
		handle := func(m *vm.Machine, args ...value) value {
			if !vm.Wraps[T](args[0]) {
				return m.Call(&plain, slices.Concat([]value{term.Unwrapped(args[0])}, args[1:])...) // to raise its error
			}
			return m.Call(args[0].(*term.Proxy).Handler, slices.Concat([]value{term.Intern(name)}, args)...)
		}
		switch {
		case p.Fn1 != nil:
			p.Fn1 = func(m *vm.Machine, a value) value {
				if isProxy(a) {
					return handle(m, a)
				}
				return plain.Fn1(m, a)
			}
		case p.Fn2 != nil:
			p.Fn2 = func(m *vm.Machine, a, b value) value {
				if isProxy(a) {
					return handle(m, a, b)
				}
				return plain.Fn2(m, a, b)
			}
		case p.Fn3 != nil:
			p.Fn3 = func(m *vm.Machine, a, b, c value) value {
				if isProxy(a) {
					return handle(m, a, b, c)
				}
				return plain.Fn3(m, a, b, c)
			}
		default:
			p.Fn = func(m *vm.Machine, args []value) value {
				if isProxy(args[0]) {
					return handle(m, args...)
				}
				return plain.Fn(m, args)
			}
		}
	}
}

func isProxy(v value) bool {
	_, ok := v.(*term.Proxy)
	return ok
}

// notChangeable returns the error for what a primitive cannot update.
func notChangeable(c call, contract string, v value) *vm.Raised {
	if isProxy(v) {
		return c.Unsupported(c.Who + " on a chaperone or an impersonator")
	}
	return c.Expected(contract, v)
}
