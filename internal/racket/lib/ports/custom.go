package ports

// Ports whose bytes come from, or go to, a program's own procedures.

import (
	"io"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A custom calls its procedures on the machine that made it.
type custom struct {
	call
	transfer, close value
}

// Read implements io.Reader.
func (p custom) Read(buffer []byte) (int, error) {
	space := &term.Bytes{Data: make([]byte, len(buffer))}
	switch result := p.Call1(p.transfer, space).(type) {
	case term.EOF:
		return 0, io.EOF
	case int:
		if 0 <= result && result <= len(buffer) {
			return copy(buffer, space.Data[:result]), nil
		}
		panic(p.Fail("result integer is larger than the supplied byte string", "result", result))
	}
	panic(p.Unsupported("a custom port that gives an event or a special value"))
}

// Write implements io.Writer.
func (p custom) Write(data []byte) (int, error) {
	for start := 0; start < len(data); {
		result := p.Call(p.transfer, asBytes(data), start, len(data), false, false)
		n, ok := result.(int)
		if !ok || n < 0 {
			panic(p.Expected("exact-nonnegative-integer?", result))
		}
		start += n
	}
	return len(data), nil
}

// Flush is a write of nothing.
func (p custom) Flush() error {
	p.Call(p.transfer, asBytes(nil), 0, 0, false, false)
	return nil
}

// Close implements io.Closer.
func (p custom) Close() error {
	p.Call(p.close)
	return nil
}

// The optional arguments concern special values, events and locations, and are ignored. An input
// port peeks by keeping what it has read, so it never calls the procedure for that.
func installCustom(t prim.Table) {
	t.Def("make-input-port", 4, 10, func(c call, args []value) value {
		p := custom{c, args[1], c.Procedure(args[3])}
		if in, ok := AsInput(p.transfer).(*Input); ok {
			p.transfer = vm.Fn1("read", func(_ *vm.Machine, space value) value { return readSome(c, in, c.Bytes(space)) })
		}
		c.Procedure(p.transfer)
		return &Input{port: port{Name: args[0], closer: p}, source: p}
	})
	t.Def("make-output-port", 4, 11, func(c call, args []value) value {
		p := custom{c, args[2], c.Procedure(args[3])}
		out := &Output{port: port{Name: args[0], closer: p}, writer: p}
		if target, ok := asOutput(p.transfer).(*Output); ok {
			out.writer = target
		} else {
			c.Procedure(p.transfer)
		}
		return out
	})
}

// readSome reads one byte, so as to take no more from a port than is wanted.
func readSome(c call, in *Input, space []byte) value {
	n := copy(space, in.peekBytes(c, 0, 1))
	if in.Skip(n); n == 0 {
		return term.EOF{}
	}
	return n
}
