package ports

import (
	"math"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A pipe is the supplier of an input port and the writer of an output port, which appends to the data of the first.
type pipe struct {
	in      *Input
	out     *Output
	limit   int
	starved bool // a reader waits, so it is let look beyond the limit
}

func (p *pipe) supply(_ call, in *Input, _ demand) value {
	if in.ended = p.out.closed; in.ended {
		return nil
	}
	size := len(in.data)
	p.starved = true
	return when(func() bool { return len(in.data) > size || p.out.closed || in.closed })
}

// room returns how much may be written without waiting.
func (p *pipe) room() int {
	if room := p.limit - len(p.in.unread()); room > 0 {
		return room
	} else if p.starved || p.in.closed {
		return 1
	}
	return 0
}

// Write implements io.Writer, and pays no heed to the limit.
func (p *pipe) Write(data []byte) (int, error) {
	p.in.data, p.starved = append(p.in.data, data...), false
	return len(data), nil
}

func newPipe(c call, args []value) *pipe {
	p, name := &pipe{limit: math.MaxInt}, term.Intern("pipe")
	if prim.Flag(args, 0, false) {
		p.limit = c.Natural(c.Check("(or/c #f exact-positive-integer?)", func(v value) bool { return v != 0 }, args[0]))
	}
	p.in = opened(c, &Input{port: port{Name: prim.Optional(args, 1, name)}, source: p})
	p.out = opened(c, NewOutput(prim.Optional(args, 2, name), p))
	return p
}

func installPipes(t prim.Table) {
	t.Def("make-pipe", 0, 3, func(c call, args []value) value {
		p := newPipe(c, args)
		return vm.Values(p.in, p.out)
	})
	t.Def("make-pipe-with-specials", 0, 3, func(c call, args []value) value {
		p := newPipe(c, args)
		p.out.special = func(_ call, v value) { p.in.addSpecial(constantly(v)) }
		return vm.Values(p.in, p.out)
	})
	t.Def1("pipe-content-length", func(c call, v value) value {
		var end any
		if in, ok := AsInput(v).(*Input); ok {
			end = in.source
		} else if out, ok := asOutput(v).(*Output); ok {
			end = out.writer
		}
		if p, ok := end.(*pipe); ok {
			return len(p.in.unread())
		}
		panic(c.Expected("(or/c pipe-input-port? pipe-output-port?)", v))
	})
}
