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
	handlers [len(printers)]value // by mode; nil for the default
}

// NewOutput returns a port that writes to w.
func NewOutput(name value, w io.Writer) *Output { return &Output{port: port{Name: name}, writer: w} }

func (o *Output) String() string { return "#<output-port:" + term.Display(o.Name) + ">" }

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
	if o.closed {
		panic(c.FailAs(vm.ExnFail, "output port is closed"))
	}
	_, err := o.Write(data)
	check(c, "error writing to stream port", err)
	return vm.Void
}

// capture returns what write sends to a new string port.
func capture(write func(*Output)) []byte {
	var text bytes.Buffer
	write(NewOutput(term.Intern("string"), &text))
	return text.Bytes()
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
	t.Def("flush-output", 0, 1, func(c call, args []value) value {
		if buffered, ok := OutputArg(c, args, 0).writer.(interface{ Flush() error }); ok {
			check(c, "error writing to stream port", buffered.Flush())
		}
		return vm.Void
	})
	t.Def("file-stream-buffer-mode", 1, 2, func(c call, args []value) value {
		if portOf(c, args[0]); len(args) == 1 {
			return term.Intern("block")
		}
		return vm.Void
	})
	t.Def("open-output-nowhere", 0, 2, func(_ call, args []value) value {
		return NewOutput(prim.Optional(args, 0, term.Intern("nowhere")), io.Discard)
	})
	t.Def("open-output-string", 0, 1, func(_ call, args []value) value {
		return NewOutput(prim.Optional(args, 0, term.Intern("string")), new(bytes.Buffer))
	})
	t.Alias("open-output-bytes", "open-output-string")
	t.Def1("get-output-string", func(c call, port value) value { return term.NewString(bufferOf(c, port).String()) })
	t.Def("get-output-bytes", 1, 4, func(c call, args []value) value {
		buffer := bufferOf(c, args[0])
		start, end := c.Range(args, 2, buffer.Len(), "port", args[0])
		data := slices.Clone(buffer.Bytes()[start:end])
		if prim.Flag(args, 1, false) {
			buffer.Reset()
		}
		return &term.Bytes{Data: data}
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

func bufferOf(c call, v value) *bytes.Buffer {
	if out, ok := v.(*Output); ok {
		if buffer, ok := out.writer.(*bytes.Buffer); ok {
			return buffer
		}
	}
	panic(c.Expected("(and/c output-port? string-port?)", v))
}
