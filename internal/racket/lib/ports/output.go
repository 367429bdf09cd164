package ports

import (
	"bytes"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Output is an output port.
type Output struct {
	port
	writer   io.Writer
	handlers [len(printers)]value  // by mode; nil for the default
	special  func(c call, v value) // writes a special value, or is nil
	unatomic bool                  // a custom port has no events for writing
	sink     term.Sink             // while a value's own printer writes to the port
}

// NewOutput returns a port that writes to w.
func NewOutput(name value, w io.Writer) *Output { return &Output{port: port{Name: name}, writer: w} }

func (o *Output) String() string { return o.label("output") }

// Write implements io.Writer.
func (o *Output) Write(data []byte) (int, error) {
	if o.closed {
		return 0, io.ErrClosedPipe
	}
	o.advance(data)
	return o.writer.Write(data)
}

// Stdout returns the current output port.
func Stdout(m *vm.Machine) *Output { return CurrentOutput.Get(m).(*Output) }

// Stderr returns the current error port.
func Stderr(m *vm.Machine) *Output { return CurrentError.Get(m).(*Output) }

// OutputArg returns the port args[i], or the current one if the call gave none.
func OutputArg(c prim.Call, args []value, i int) *Output {
	if i < len(args) {
		return prim.As[*Output](c, "output-port?", asOutput(args[i]))
	}
	return Stdout(c.Machine)
}

// Put writes data, or raises an exception. It returns void.
func (o *Output) Put(c prim.Call, data []byte) value {
	for o.checkOpen(c); len(data) > 0; c.Poll() {
		data = data[o.putSome(c, data, true):]
	}
	return vm.Void
}

func (o *Output) checkOpen(c call) {
	if o.closed {
		panic(c.FailAs(vm.ExnFail, "output port is closed", "output port", o))
	}
}

// putSome returns how much of data it wrote, perhaps after waiting for room. No data means to flush.
func (o *Output) putSome(c call, data []byte, patient bool) int {
	switch o.checkOpen(c); w := o.writer.(type) {
	case customSink:
		n := w.put(c, data, patient)
		o.advance(data[:n])
		return n
	case *pipe:
		if patient && len(data) > 0 && w.room() == 0 {
			wait(c, o)
			o.checkOpen(c)
		}
		data = data[:min(len(data), w.room())]
	case interface{ Flush() error }:
		if len(data) == 0 {
			check(c, "error writing to stream port", w.Flush())
		}
	}
	_, err := o.Write(data)
	check(c, "error writing to stream port", err)
	return len(data)
}

func (o *Output) putSpecial(c call, v value) value {
	if o.checkOpen(c); o.special == nil {
		panic(c.Fail("port does not support special values", "port", o))
	}
	o.special(c, v)
	o.advance([]byte{' '})
	return true
}

func (o *Output) seek(c call, position int) bool {
	switch w := o.writer.(type) {
	case *stringSink:
		if position == toEnd {
			position = len(w.data)
		}
		w.data, w.at = append(w.data, make([]byte, max(0, position-len(w.data)))...), position
	case *openFile:
		position = w.seek(c, position)
	default:
		return false
	}
	o.bytes = position
	return true
}

// A stringSink is the writer of a string port.
type stringSink struct {
	data []byte
	at   int
}

// Write implements io.Writer.
func (s *stringSink) Write(data []byte) (int, error) {
	s.data = append(s.data, data[copy(s.data[s.at:], data):]...)
	s.at += len(data)
	return len(data), nil
}

// capture returns what write sends to a new string port.
func capture(write func(*Output)) []byte {
	var text stringSink
	write(NewOutput(term.Intern("string"), &text))
	return text.data
}

func installOutput(t prim.Table) {
	t.Def("newline", 0, 1, func(c call, args []value) value { return OutputArg(c, args, 0).Put(c, []byte{'\n'}) })
	t.Def("write-char", 1, 2, func(c call, args []value) value {
		return OutputArg(c, args, 1).Put(c, utf8.AppendRune(nil, c.Char(args[0])))
	})
	t.Def("write-byte", 1, 2, func(c call, args []value) value { return OutputArg(c, args, 1).Put(c, []byte{c.Byte(args[0])}) })
	t.Def("write-string", 1, 4, func(c call, args []value) value {
		start, end := c.Range(args, 2, len(c.Runes(args[0])), "string", args[0])
		OutputArg(c, args, 1).Put(c, []byte(string(c.Runes(args[0])[start:end])))
		return end - start
	})
	t.Def("write-bytes", 1, 4, func(c call, args []value) value {
		start, end := c.Range(args, 2, len(c.Bytes(args[0])), "byte string", args[0])
		OutputArg(c, args, 1).Put(c, c.Bytes(args[0])[start:end])
		return end - start
	})
	for _, suffix := range [...]string{"", "*", "/enable-break"} {
		t.Def("write-bytes-avail"+suffix, 1, 4, func(c call, args []value) value {
			start, end := c.Range(args, 2, len(c.Bytes(args[0])), "byte string", args[0])
			return OutputArg(c, args, 1).putSome(c, c.Bytes(args[0])[start:end], suffix != "*")
		})
	}
	for _, name := range [...]string{"write-special", "write-special-avail*"} {
		t.Def(name, 1, 2, func(c call, args []value) value { return OutputArg(c, args, 1).putSpecial(c, args[0]) })
	}
	t.Def1("port-writes-special?", func(c call, p value) value { return OutputArg(c, []value{p}, 0).special != nil })
	t.Def1("port-writes-atomic?", func(c call, p value) value { return !OutputArg(c, []value{p}, 0).unatomic })
	t.Def("flush-output", 0, 1, func(c call, args []value) value {
		OutputArg(c, args, 0).putSome(c, nil, true)
		return vm.Void
	})
	t.Def("open-output-nowhere", 0, 2, func(c call, args []value) value {
		out := NewOutput(prim.Optional(args, 0, term.Intern("nowhere")), io.Discard)
		if prim.Flag(args, 1, true) {
			out.special = func(call, value) {}
		}
		return opened(c, out)
	})
	t.Def("open-output-string", 0, 1, func(c call, args []value) value {
		return opened(c, NewOutput(prim.Optional(args, 0, term.Intern("string")), new(stringSink)))
	})
	t.Alias("open-output-bytes", "open-output-string")
	t.Def1("get-output-string", func(c call, port value) value { return asString(sinkOf(c, port).data) })
	t.Def("get-output-bytes", 1, 4, func(c call, args []value) value {
		sink := sinkOf(c, args[0])
		start, end := c.Range(args, 2, len(sink.data), "port", args[0])
		data := asBytes(sink.data[start:end])
		if prim.Flag(args, 1, false) {
			*sink, portOf(c, args[0]).bytes = stringSink{}, 0
		}
		return data
	})
	capturing := func(noun string, wrap func([]byte) value) {
		t.Def1("call-with-output-"+noun, func(c call, f value) value {
			return wrap(capture(func(out *Output) { c.Call1(f, out) }))
		})
		t.Def1("with-output-to-"+noun, func(c call, thunk value) value {
			return wrap(capture(func(out *Output) { CurrentOutput.With(c.Machine, out, func() value { return c.Call(thunk) }) }))
		})
	}
	capturing("string", asString)
	capturing("bytes", asBytes)
}

func asString(data []byte) value { return &term.String{Runes: bytes.Runes(data)} }
func asBytes(data []byte) value  { return &term.Bytes{Data: slices.Clone(data)} }

func sinkOf(c call, v value) *stringSink {
	if out, ok := asOutput(v).(*Output); ok {
		if sink, ok := out.writer.(*stringSink); ok {
			return sink
		}
	}
	panic(c.Expected("(and/c output-port? string-port?)", v))
}
