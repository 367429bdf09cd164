// Package chaperones makes chaperones and impersonators. Each is a term.Proxy, and most of their
// handlers are written in Racket.
package chaperones

import (
	"embed"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	value = term.Value
	call  = prim.Call
)

//go:embed *.rkt
var sources embed.FS

// A Property is an impersonator property.
type Property struct{ Name string }

func (p *Property) String() string { return "#<impersonator-property:" + p.Name + ">" }

// Of returns the value that the outermost proxy with the property gives it, or nil.
func (p *Property) Of(v value) value {
	for proxy, ok := v.(*term.Proxy); ok; proxy, ok = proxy.Target.(*term.Proxy) {
		for entry := range slices.Chunk(proxy.Properties, 2) {
			if entry[0] == value(p) {
				return entry[1]
			}
		}
	}
	return nil
}

// Procedure returns a proxy of f whose calls go to wrapper. If f is a structure, so is the proxy.
func Procedure(f, wrapper value, impersonates bool, properties ...value) *term.Proxy {
	return &term.Proxy{
		Target: f, Wrapper: wrapper, Handler: passOn, Contents: func() value { return term.Through(f) },
		Impersonates: impersonates, Properties: properties,
	}
}

// passOn is a handler that applies an accessor or a mutator to the target.
var passOn = vm.Fn("pass-on", 2, 3, func(m *vm.Machine, args []value) value {
	return m.TailCall(args[0], append([]value{args[1].(*term.Proxy).Target}, args[2:]...)...)
})

func propertiesArg(c call, list value) []value {
	properties := c.Items(list)
	for entry := range slices.Chunk(properties, 2) {
		if prim.As[*Property](c, "impersonator-property?", entry[0]); len(entry) < 2 {
			panic(c.Fail("missing value argument after an impersonator property", "impersonator property", entry[0]))
		}
	}
	return properties
}

// Install defines the names.
func Install(table *vm.Table) {
	t := prim.Table{Table: table}
	t.Predicate("impersonator?", vm.Is[*term.Proxy])
	t.Predicate("chaperone?", func(v value) bool { p, ok := v.(*term.Proxy); return ok && !p.Impersonates })
	t.Predicate("impersonator-property?", vm.Is[*Property])
	t.Def1("make-impersonator-property", makeProperty)
	t.Predicate("impersonator-property-accessor-procedure?", func(v value) bool {
		p, ok := v.(*vm.Primitive)
		return ok && vm.Is[*Property](p.Data)
	})
	t.Source(sources, "chaperones.rkt", `chaperone-of? impersonator-of? prop:impersonator-of chaperone-procedure
		impersonate-procedure chaperone-procedure* impersonate-procedure* procedure-impersonator*? chaperone-box impersonate-box
		chaperone-vector impersonate-vector chaperone-vector* impersonate-vector* chaperone-hash impersonate-hash
		chaperone-struct impersonate-struct chaperone-struct-type impersonator-ephemeron redirect-struct`)
	t.Source(sources, "control.rkt", `chaperone-prompt-tag impersonate-prompt-tag chaperone-continuation-mark-key
		impersonate-continuation-mark-key chaperone-evt chaperone-channel impersonate-channel`)

	// The rest serves chaperones.rkt.
	t.Def("make-proxy", 5, 5, func(c call, args []value) value {
		contents := args[2]
		proxy := &term.Proxy{Target: args[0], Handler: args[1], Impersonates: args[3] == false, Properties: propertiesArg(c, args[4])}
		proxy.Contents = func() value { return c.Call1(contents, proxy) }
		return proxy
	})
	t.Def("make-procedure-proxy", 4, 4, func(c call, args []value) value {
		return Procedure(args[0], args[1], args[2] == false, propertiesArg(c, args[3])...)
	})
	t.Def1("proxy-target", func(c call, v value) value { return prim.As[*term.Proxy](c, "impersonator?", v).Target })
	t.Def1("proxy-contents", func(_ call, v value) value { return term.Through(v) })
	t.Def1("unwrapped", func(_ call, v value) value { return term.Unwrapped(v) })
	t.Predicate("structure?", vm.Wraps[*vm.Struct])
	t.Predicate("authentic?", func(v value) bool { return vm.PropertyOf(term.Unwrapped(v), structure.PropAuthentic) != nil })
	t.Def3("with-field", withField)
	t.Def2("mutable-field?", func(c call, v, accessor value) value {
		s := prim.As[*vm.Struct](c, "struct?", term.Unwrapped(v))
		return s.Type.IsMutable(fieldIndex(c, s, accessor))
	})
}

func makeProperty(c call, name value) value {
	p := &Property{c.Symbol(name).Name()}
	accessor := vm.Fn(p.Name+"-accessor", 1, 2, func(m *vm.Machine, args []value) value {
		switch v := p.Of(args[0]); {
		case v != nil:
			return v
		case len(args) == 1:
			panic(m.ArgError(p.Name+"-accessor", p.Name+"?", args[0]))
		case vm.IsProcedure(args[1]):
			return m.TailCall(args[1])
		}
		return args[1]
	})
	accessor.Data = p
	return vm.Values(p, vm.Fn1(p.Name+"?", func(_ *vm.Machine, v value) value { return p.Of(v) != nil }), accessor)
}

// fieldIndex finds the field of s that an accessor reads.
func fieldIndex(c call, s *vm.Struct, accessor value) int {
	indices := s.Type.New(s.Fields...)
	for i := range indices.Fields {
		indices.Fields[i] = i
	}
	return c.Index(c.Call1(accessor, indices), len(s.Fields), "structure", s)
}

// withField copies a transparent structure, with the field that an accessor reads passed through f.
// An opaque one shows no fields and is compared by identity, so it stays as it is.
func withField(c call, v, accessor, f value) value {
	s := prim.As[*vm.Struct](c, "struct?", v)
	if !s.Type.Visible() {
		return s
	}
	changed, i := s.Type.New(s.Fields...), fieldIndex(c, s, accessor)
	changed.Fields[i] = c.Call1(f, s.Fields[i])
	return changed
}
