package control

// The proxies of prompt tags and mark keys. Their handlers are asked to pass values in, when those
// are aborted with or set as a mark, and out, when they are handled or read.

import (
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func through(m *vm.Machine, p *term.Proxy, direction string, values []value) []value {
	return vm.Results(m.Call(p.Handler, append([]value{term.Intern(direction), p}, values...)...))
}

// inward passes values through any proxies of v, outermost first.
func inward(m *vm.Machine, v value, values []value) []value {
	if p, ok := v.(*term.Proxy); ok && isInterposed(p) {
		return inward(m, p.Target, through(m, p, "in", values))
	}
	return values
}

// outward passes values through any proxies of v, innermost first.
func outward(m *vm.Machine, v value, values []value) []value {
	if p, ok := v.(*term.Proxy); ok && isInterposed(p) {
		return through(m, p, "out", outward(m, p.Target, values))
	}
	return values
}

// isInterposed tells these proxies from those of other values, which may be keys too.
func isInterposed(v value) bool { return vm.Wraps[*vm.PromptTag](v) || vm.Wraps[*markKey](v) }

func unproxied(v value) value {
	if isInterposed(v) {
		return term.Unwrapped(v)
	}
	return v
}

// handling returns the handler of a prompt that is installed with a proxy of a tag.
func handling(tag *term.Proxy, handler value) value {
	if handler == nil {
		handler = term.Unwrapped(tag).(*vm.PromptTag).DefaultHandler()
	}
	return vm.Fn("", 0, vm.Many, func(m *vm.Machine, args []value) value {
		for p, ok := tag, true; ok; p, ok = p.Target.(*term.Proxy) { // outermost first, unlike a mark
			args = through(m, p, "out", args)
		}
		return m.TailCall(handler, args...)
	})
}
