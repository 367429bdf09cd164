package control

import (
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A proxy is a chaperone or impersonator of a prompt tag or a mark key. Values that are aborted
// with or set as a mark pass through in, and those that are handled or read pass through out.
type proxy struct{ target, in, out value }

func (p *proxy) String() string { return term.Write(p.target) }

func unproxied(v value) value {
	for p, ok := v.(*proxy); ok; p, ok = v.(*proxy) {
		v = p.target
	}
	return v
}

// inward passes values through any proxies of v, outermost first.
func inward(m *vm.Machine, v value, values []value) []value {
	for p, ok := v.(*proxy); ok; p, ok = p.target.(*proxy) {
		values = m.Receive(m.Call(p.in, values...), len(values))
	}
	return values
}

func (p *proxy) outward(m *vm.Machine, values []value) []value {
	if inner, ok := p.target.(*proxy); ok {
		values = inner.outward(m, values)
	}
	return m.Receive(m.Call(p.out, values...), len(values))
}

// handling returns the handler of a prompt that is installed with p.
func (p *proxy) handling(handler value) value {
	if handler == nil {
		handler = unproxied(p).(*vm.PromptTag).DefaultHandler()
	}
	return vm.Fn("", 0, vm.Many, func(m *vm.Machine, args []value) value { return m.TailCall(handler, p.outward(m, args)...) })
}
