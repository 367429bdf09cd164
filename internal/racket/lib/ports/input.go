package ports

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Input is an input port. It keeps all that it has fetched, so it can look ahead any distance.
type Input struct {
	port
	data   []byte       // of which port.bytes have been consumed
	source io.Reader    // of more data, or nil
	file   *source.File // data as the reader last saw it
}

// NewInput returns a port on data, which it keeps.
func NewInput(name value, data []byte) *Input { return &Input{port: port{Name: name}, data: data} }

func (in *Input) String() string { return "#<input-port:" + term.Display(in.Name) + ">" }

// InputArg returns the open port args[i], or the current one if the call gave none.
func InputArg(c prim.Call, args []value, i int) *Input {
	var in *Input
	if i < len(args) {
		in = prim.As[*Input](c, "input-port?", AsInput(args[i]))
	} else {
		in = CurrentInput.Get(c.Machine).(*Input)
	}
	if in.closed {
		panic(c.FailAs(vm.ExnFail, "input port is closed"))
	}
	return in
}

// fetch gets more data, and reports whether there was any.
func (in *Input) fetch(c call) bool {
	if in.source == nil {
		return false
	}
	c.Poll()
	check(c, "error writing to stream port", c.Flush()) // a prompt must show before its answer is awaited
	in.data = slices.Grow(in.data, bytes.MinRead)
	n, err := io.ReadAtLeast(in.source, in.data[len(in.data):cap(in.data)], 1)
	if in.data = in.data[:len(in.data)+n]; err != io.EOF {
		check(c, "error reading from stream port", err)
	}
	return n > 0
}

func (in *Input) unread() []byte { return in.data[in.bytes:] }

// Rest returns all that is left, without consuming it.
func (in *Input) Rest(c prim.Call) []byte {
	for in.fetch(c) {
	}
	return in.unread()
}

// Skip consumes n bytes that have been looked at.
func (in *Input) Skip(n int) { in.advance(in.unread()[:n]) }

// PeekRune returns the character at an offset in bytes from here. Its size is zero at the end.
func (in *Input) PeekRune(c prim.Call, offset int) (r rune, size int) {
	for (offset > len(in.unread()) || !utf8.FullRune(in.unread()[offset:])) && in.fetch(c) {
	}
	return utf8.DecodeRune(in.unread()[min(offset, len(in.unread())):])
}

// A unit is what is read: bytes or characters.
type unit struct {
	one, many string
	peek      func(in *Input, c call, offset, count int) []byte
	single    func(data []byte) value
	wrap      func(data []byte) value
}

func (in *Input) peekBytes(c call, offset, count int) []byte {
	for len(in.unread())-offset < count && in.fetch(c) {
	}
	rest := in.unread()[min(offset, len(in.unread())):]
	return rest[:min(count, len(rest))]
}

func (in *Input) peekChars(c call, offset, count int) []byte {
	length := 0
	for size := 1; size > 0 && count > 0; count-- {
		_, size = in.PeekRune(c, offset+length)
		length += size
	}
	return in.peekBytes(c, offset, length)
}

func (u unit) install(t prim.Table) {
	// get takes a port and, to peek, an offset.
	get := func(c call, args []value, count int, consume bool, wrap func([]byte) value) value {
		in := InputArg(c, args, 0)
		data := u.peek(in, c, c.Natural(prim.Optional(args, 1, 0)), count)
		if consume {
			in.Skip(len(data))
		}
		if len(data) == 0 && count > 0 {
			return term.EOF{}
		}
		return wrap(data)
	}
	t.Def("read-"+u.one, 0, 1, func(c call, args []value) value { return get(c, args, 1, true, u.single) })
	t.Def("peek-"+u.one, 0, 2, func(c call, args []value) value { return get(c, args, 1, false, u.single) })
	t.Def("read-"+u.many, 1, 2, func(c call, args []value) value { return get(c, args[1:], c.Natural(args[0]), true, u.wrap) })
	t.Def("peek-"+u.many, 2, 3, func(c call, args []value) value {
		return get(c, []value{InputArg(c, args, 2), args[1]}, c.Natural(args[0]), false, u.wrap)
	})
	t.Def(u.one+"-ready?", 0, 1, func(c call, args []value) value {
		in := InputArg(c, args, 0)
		return in.source == nil || len(in.unread()) > 0
	})
	t.DefKw("port->"+u.many, 0, 1, "close?", func(c call, args, kw []value) value {
		in := InputArg(c, args, 0)
		rest := in.Rest(c)
		if in.Skip(len(rest)); prim.Flag(kw, 0, false) {
			in.close(c)
		}
		return u.wrap(rest)
	})
}

func installInput(t prim.Table) {
	unit{"byte", "bytes", (*Input).peekBytes, func(data []byte) value { return int(data[0]) }, asBytes}.install(t)
	unit{"char", "string", (*Input).peekChars, func(data []byte) value { return term.Char(bytes.Runes(data)[0]) }, asString}.install(t)
	t.Def("open-input-string", 1, 2, func(c call, args []value) value {
		return opened(c, NewInput(prim.Optional(args, 1, term.Intern("string")), []byte(c.Text(args[0]))))
	})
	t.Def("open-input-bytes", 1, 2, func(c call, args []value) value {
		return opened(c, NewInput(prim.Optional(args, 1, term.Intern("string")), slices.Clone(c.Bytes(args[0]))))
	})
	t.Def("read-line", 0, 2, func(c call, args []value) value { return readLine(c, args, asString) })
	t.Def("read-bytes-line", 0, 2, func(c call, args []value) value { return readLine(c, args, asBytes) })
	t.Def("read", 0, 1, func(c call, args []value) value {
		in := InputArg(c, args, 0)
		return in.readDatum(c, in.Name, true)
	})
	t.Def("read-syntax", 0, 2, func(c call, args []value) value {
		in := InputArg(c, args, 1)
		return in.readDatum(c, prim.Optional(args, 0, in.Name), false)
	})
	t.Parameter(acceptReader)
	t.Parameter(acceptLang)
	t.Parameter(caseSensitive)
	t.Parameter(inexactDecimals)
	t.Parameter(countLines)
	t.Def1("with-module-reading-parameterization", func(c call, thunk value) value {
		accepting := c.Parameterization().Extend(c.Machine, acceptReader, true).Extend(c.Machine, acceptLang, true)
		return c.WithParameterization(accepting, func() value { return c.Call(thunk) })
	})
}

var (
	acceptReader    = &vm.Parameter{Name: "read-accept-reader", Default: false}
	acceptLang      = &vm.Parameter{Name: "read-accept-lang", Default: true}
	caseSensitive   = &vm.Parameter{Name: "read-case-sensitive", Default: true}
	inexactDecimals = &vm.Parameter{Name: "read-decimal-as-inexact", Default: true}
	countLines      = &vm.Parameter{Name: "port-count-lines-enabled", Default: false}
)

// opened makes a new port count lines if port-count-lines-enabled asks for that.
func opened(c call, in *Input) *Input {
	in.counting = term.IsTrue(countLines.Get(c.Machine))
	return in
}

func lineEndings(c call, mode value) []string {
	switch c.Symbol(mode).Name() {
	case "linefeed":
		return []string{"\n"}
	case "return":
		return []string{"\r"}
	case "return-linefeed":
		return []string{"\r\n"}
	case "any":
		return []string{"\r\n", "\r", "\n"}
	case "any-one":
		return []string{"\r", "\n"}
	}
	panic(c.Expected("(or/c 'linefeed 'return 'return-linefeed 'any 'any-one)", mode))
}

func readLine(c call, args []value, wrap func([]byte) value) value {
	in, endings := InputArg(c, args, 0), lineEndings(c, prim.Optional(args, 1, term.Intern("linefeed")))
	length, ending := 0, ""
	for ending == "" && len(in.peekBytes(c, length, 1)) > 0 {
		at := slices.IndexFunc(endings, func(e string) bool {
			return in.unread()[length] == e[0] && string(in.peekBytes(c, length, len(e))) == e
		})
		if at >= 0 {
			ending = endings[at]
		} else {
			length++
		}
	}
	if length == 0 && ending == "" {
		return term.EOF{}
	}
	line := wrap(in.unread()[:length])
	in.Skip(length + len(ending))
	return line
}

// readDatum reads again with more data while the datum may go on beyond what has been fetched.
func (in *Input) readDatum(c call, name value, plain bool) value {
	if name == in.Name && in.file != nil && in.source == nil {
		name = term.NewString(in.file.Name)
	}
	for name := term.Display(name); ; {
		if in.file == nil || len(in.file.Text) != len(in.data) || in.file.Name != name {
			in.file = source.NewFile(name, string(in.data))
		}
		reader := read.Reader{Runtime: c.Runtime, File: in.file, Offset: in.bytes, Plain: plain}
		reader.Lang = term.IsTrue(acceptReader.Get(c.Machine)) && term.IsTrue(acceptLang.Get(c.Machine))
		reader.FoldCase, reader.ExactDecimals = caseSensitive.Get(c.Machine) == false, inexactDecimals.Get(c.Machine) == false
		datum, err := reader.Next()
		if reader.Offset == len(in.data) && in.fetch(c) {
			continue
		}
		in.Skip(reader.Offset - in.bytes)
		switch fault, _ := errors.AsType[*read.Error](err); {
		case fault != nil && fault.Incomplete:
			panic(c.Errorf(vm.ExnReadEOF, "%v", fault))
		case fault != nil:
			panic(c.Errorf(vm.ExnRead, "%v", fault))
		case datum == nil:
			return term.EOF{}
		}
		return datum
	}
}
