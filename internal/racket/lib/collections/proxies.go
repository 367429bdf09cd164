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
	t.Def3("make-proxy", func(c call, target, handler, contents value) value {
		proxy := &term.Proxy{Target: target, Handler: handler}
		proxy.Contents = func() value { return c.Call1(contents, proxy) }
		return proxy
	})
	t.Def1("proxy-contents", func(_ call, v value) value { return term.Through(v) })
	t.Def1("unwrapped", func(_ call, v value) value { return term.Unwrapped(v) })
	t.Predicate("structure?", vm.Wraps[*vm.Struct])
	t.Def3("with-field", withField)
}

// withField copies a transparent structure, with the field that an accessor reads passed through f.
// An opaque one shows no fields and is compared by identity, so it stays as it is.
func withField(c call, v, accessor, f value) value {
	s := prim.As[*vm.Struct](c, "struct?", v)
	if !s.Type.Visible() {
		return s
	}
	indices := s.Type.New(s.Fields...)
	for i := range indices.Fields {
		indices.Fields[i] = i
	}
	changed, i := s.Type.New(s.Fields...), c.Index(c.Call1(accessor, indices), len(s.Fields), "structure", s)
	changed.Fields[i] = c.Call1(f, s.Fields[i])
	return changed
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
