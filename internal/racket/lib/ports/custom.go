package ports

// Ports whose bytes come from, or go to, a program's own procedures.

import (
	"bytes"
	"maps"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A customSource looks ahead by its procedure for peeking, or else by keeping what it has read.
// In the first case the port's data beyond taken has only been peeked, and is good for one operation.
type customSource struct {
	read, peek value // each is a procedure or a port; peek may be #f
	progresses bool
	taken      int
	endTaken   bool // the end of file that follows the data was read and not peeked
}

func (p *customSource) forgetPeeked(in *Input) {
	if len(in.data) > p.taken {
		in.data, in.file = in.data[:p.taken], nil
		maps.DeleteFunc(in.specials, func(at int, _ value) bool { return at >= p.taken })
	}
	in.ended = in.ended && p.endTaken
}

// beyond returns a port that peeks from an offset of in, without fetching what lies between.
func (p *customSource) beyond(in *Input, offset int) *Input {
	return &Input{port: port{Name: in.Name}, source: &customSource{peek: p.peek, taken: p.taken - in.bytes - offset}}
}

// ask reads into a buffer, or peeks if skip is not negative.
func (p *customSource) ask(c call, buffer *term.Bytes, skip int) value {
	switch {
	case skip < 0 && isInput(p.read):
		return orEvent(c, available(c, buffer, []value{p.read}, 0, true, false), p.read, 0)
	case skip < 0:
		return c.Call1(p.read, buffer)
	case isInput(p.peek):
		return orEvent(c, available(c, buffer, []value{p.peek}, skip, false, false), p.peek, skip)
	}
	return c.Call(p.peek, buffer, skip, false)
}

// orEvent turns a port's answer that it has nothing at an offset into an event that gives that answer later.
func orEvent(c call, result, port value, offset int) value {
	if result != 0 {
		return result
	}
	return &condition{func(m *vm.Machine) value {
		if available(call{Machine: m, Who: c.Who}, &term.Bytes{Data: []byte{0}}, []value{port}, offset, false, false) == 0 {
			return nil
		}
		return 0
	}}
}

func (p *customSource) supply(c call, in *Input, d demand) value {
	skip := len(in.data) - p.taken
	if p.peek == false || d.consuming && skip == 0 {
		skip = -1
	}
	buffer := &term.Bytes{Data: make([]byte, min(max(1, d.size), 8*bytes.MinRead))}
	return p.accept(c, in, buffer, p.ask(c, buffer, skip), skip < 0)
}

// accept takes in the result of reading or peeking, or returns an event that will.
func (p *customSource) accept(c call, in *Input, buffer *term.Bytes, result value, taken bool) value {
	switch n, counted := result.(int); {
	case result == 0 || result == false:
		return c.Call1(c.Builtin("alarm-evt"), 0)
	case counted && (n < 0 || n > len(buffer.Data)):
		panic(c.Fail("result integer is larger than the supplied byte string", "result", result, "byte string length", len(buffer.Data)))
	case counted:
		in.data = append(in.data, buffer.Data[:n]...)
	case result == term.EOF{}:
		in.ended, p.endTaken = true, taken
	case vm.Accepts(result, 4):
		in.addSpecial(result)
	case isInput(result): // a pipe whose contents come next
		n := available(c, buffer, []value{result}, max(0, len(in.data)-p.taken), taken, false)
		if !vm.Is[int](n) {
			n = 0
		}
		return p.accept(c, in, buffer, n, taken)
	case c.Holds(c.Builtin("evt?"), result):
		return c.Call2(c.Builtin("wrap-evt"), result, vm.Fn1("accept", func(_ *vm.Machine, result value) value {
			if event := p.accept(c, in, buffer, result, taken); event != nil && result != 0 {
				wait(c, event)
			}
			return vm.Void
		}))
	default:
		panic(c.Fail("bad result from the port's procedure", "result", result))
	}
	if taken {
		p.taken = len(in.data)
	}
	return nil
}

// catchUp reads what has been consumed after only being peeked.
func (p *customSource) catchUp(c call, in *Input) {
	for ; p.taken < in.bytes; c.Poll() {
		buffer := &term.Bytes{Data: make([]byte, in.bytes-p.taken)}
		switch result := p.ask(c, buffer, -1); {
		case vm.Is[int](result):
			p.taken += min(max(0, result.(int)), len(buffer.Data))
		case vm.IsProcedure(result):
			p.taken++
		default:
			p.taken = in.bytes
		}
	}
}

func (p *customSource) takeEnd(c call) {
	if !p.endTaken {
		p.ask(c, &term.Bytes{Data: []byte{0}}, -1)
	}
	p.endTaken = false
}

// A customSink is the writer of a custom port. It needs a machine, and as an io.Writer uses its maker's.
type customSink struct {
	maker call
	write value // a procedure or a port
}

// put writes some of data, and all of it if it is empty, which means to flush.
func (p customSink) put(c call, data []byte, patient bool) int {
	if out, ok := asOutput(p.write).(*Output); ok {
		return out.putSome(c, data, patient)
	}
	for result := c.Call(p.write, &term.Bytes{Data: bytes.Clone(data), Immutable: true}, 0, len(data), !patient, false); ; c.Poll() {
		switch n, counted := result.(int); {
		case counted && 0 <= n && n <= len(data):
			return n
		case isOutput(result): // a pipe that takes the data
			return asOutput(result).(*Output).putSome(c, data, patient)
		case result == false:
			return 0
		case !c.Holds(c.Builtin("evt?"), result):
			panic(c.Fail("bad result from the port's procedure", "result", result))
		case !patient:
			return 0
		}
		result = wait(c, result)
	}
}

// Write implements io.Writer.
func (p customSink) Write(data []byte) (int, error) {
	for rest := data; len(rest) > 0; p.maker.Poll() {
		rest = rest[p.put(p.maker, rest, true):]
	}
	return len(data), nil
}

// customPort takes a name, a procedure that closes, and then those for the location, for the start of
// counting, and the first position.
func customPort(c call, name, closing value, args []value) port {
	c.Procedure(closing)
	p := port{Name: name, release: func(c call) { c.Call(closing) }}
	if prim.Flag(args, 0, false) {
		p.origin = c.Procedure(args[0])
	}
	if prim.Flag(args, 1, false) {
		p.onCounting = c.Procedure(args[1])
	}
	switch position := prim.Optional(args, 2, 1); {
	case vm.Is[int](position):
		p.base = position.(int) - 1
	case isInput(position) || isOutput(position):
		p.base = portOf(c, position).Position()
	}
	return p
}

// A port follows progress and commits by itself, so it does not call the procedures for those.
func installCustom(t prim.Table) {
	procedureOr := func(c call, isPort func(value) bool, v value) value {
		if isPort(v) {
			return v
		}
		return c.Procedure(v)
	}
	t.Def("make-input-port", 4, 10, func(c call, args []value) value {
		p := &customSource{read: procedureOr(c, isInput, args[1]), peek: args[2], progresses: prim.Flag(args, 4, false)}
		if p.peek != false {
			procedureOr(c, isInput, p.peek)
		}
		return opened(c, &Input{port: customPort(c, args[0], args[3], args[min(6, len(args)):]), source: p})
	})
	t.Def("make-output-port", 4, 11, func(c call, args []value) value {
		sink := customSink{c, procedureOr(c, isOutput, args[2])}
		out := &Output{port: customPort(c, args[0], args[3], args[min(7, len(args)):]), writer: sink}
		out.unatomic = !prim.Flag(args, 5, false)
		if special := prim.Optional(args, 4, false); isOutput(special) {
			out.special = asOutput(special).(*Output).special
		} else if special != false {
			out.special = func(c call, v value) { c.Call(special, v, false, false) }
		}
		return opened(c, out)
	})
}
