package ports

// An input port is a buffer in front of a supplier. Every operation looks ahead until it has all
// that it needs and only then consumes, so one that has to wait or give up has changed nothing.

import (
	"bytes"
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
	data     []byte        // of which port.bytes have been consumed
	specials map[int]value // what each read.SpecialByte that is one stands for
	source   supplier      // of more data, or nil
	ended    bool          // an end of file follows data, and has not been consumed
	ends     int           // how many have been

	handler  value        // of port-read-handler, or nil
	reader   *read.Reader // that is at work on the port, or nil
	file     *source.File // data[fileBase:] as the reader last saw it
	fileBase int
}

// A supplier appends to the data of a port, or marks it as ended.
type supplier interface {
	// supply returns nil if it has done so or declines an optional demand, and otherwise an event after which to ask again.
	supply(c call, in *Input, d demand) (event value)
}

// A demand says how many more bytes an operation needs, and whether it is sure to consume them.
type demand struct {
	size      int
	consuming bool
	optional  bool // the operation can do without them
}

// A stream is a supplier that never has to wait for another thread of the program.
type stream struct{ io.Reader }

func (s stream) supply(c call, in *Input, d demand) value {
	if d.optional { // there is no asking a terminal or another process for more without waiting
		return nil
	}
	check(c, "error writing to stream port", c.Flush()) // a prompt must show before its answer is awaited
	in.data = slices.Grow(in.data, bytes.MinRead)
	n, err := io.ReadAtLeast(s, in.data[len(in.data):cap(in.data)], 1)
	if in.data, in.ended = in.data[:len(in.data)+n], n == 0; err != io.EOF {
		check(c, "error reading from stream port", err)
	}
	return nil
}

// NewInput returns a port on data, which it keeps.
func NewInput(name value, data []byte) *Input { return &Input{port: port{Name: name}, data: data} }

func (in *Input) String() string { return in.label("input") }

// InputArg returns the open port args[i], or the current one if the call gave none.
func InputArg(c prim.Call, args []value, i int) *Input {
	var in *Input
	if i < len(args) {
		in = prim.As[*Input](c, "input-port?", AsInput(args[i]))
	} else {
		in = CurrentInput.Get(c.Machine).(*Input)
	}
	if in.closed {
		panic(c.FailAs(vm.ExnFail, "input port is closed", "input port", in))
	}
	if p, ok := in.source.(*customSource); ok {
		p.forgetPeeked(in)
	}
	return in
}

// try gets more data without waiting. If it returns an event, there is none yet.
func (in *Input) try(c call, d demand) (event value) {
	if in.source == nil || in.ended {
		return nil
	}
	size := len(in.data)
	if c.Poll(); len(in.data) > size || in.ended { // another thread had a turn, and wrote
		return nil
	}
	return in.source.supply(c, in, d)
}

// fetch waits for more data, and reports whether there was any.
func (in *Input) fetch(c call, d demand) bool {
	for size := len(in.data); ; {
		event := in.try(c, d)
		if event == nil {
			return len(in.data) > size
		}
		if wait(c, event); in.closed {
			panic(c.FailAs(vm.ExnFail, "input port is closed", "input port", in))
		} else if len(in.data) > size {
			return true
		}
	}
}

func (in *Input) unread() []byte { return in.data[min(in.bytes, len(in.data)):] }

// Window returns what is left, without consuming it. It waits for more than seen bytes, and then takes
// what is at hand, up to a few times as much. It also reports whether the end of the input follows.
func (in *Input) Window(c prim.Call, seen int) (data []byte, final bool) {
	const least = 128
	size := max(least, 4*seen)
	in.peekBytes(c, seen, 1, false)
	for had := -1; had < len(in.data) && len(in.unread()) < size; {
		had = len(in.data)
		in.try(c, demand{size: size - len(in.unread()), optional: true})
	}
	if data = in.unread(); len(data) > size {
		return data[:size], false
	}
	return data, in.source == nil || in.ended
}

// Rest returns all that is left, without consuming it.
func (in *Input) Rest(c prim.Call) []byte {
	for in.fetch(c, demand{size: bytes.MinRead}) {
	}
	return in.unread()
}

// Skip consumes n bytes that have been looked at.
func (in *Input) Skip(c prim.Call, n int) {
	in.advance(in.peekBytes(c, 0, n, false))
	if p, ok := in.source.(*customSource); ok {
		p.catchUp(c, in)
	}
}

// takeEnd consumes an end of file, after which a terminal or a custom port may have more.
func (in *Input) takeEnd(c call) value {
	if p, ok := in.source.(*customSource); ok {
		p.takeEnd(c)
	}
	in.ended, in.ends = false, in.ends+1
	return term.EOF{}
}

func (in *Input) peekBytes(c call, offset, count int, consuming bool) []byte {
	if start := in.bytes + offset; count <= len(in.data)-start {
		return in.data[start : start+count]
	}
	for missing := offset + count - len(in.unread()); count > 0 && missing > 0 && in.fetch(c, demand{size: missing, consuming: consuming}); {
		missing = offset + count - len(in.unread())
	}
	rest := in.unread()[min(offset, len(in.unread())):]
	return rest[:min(count, len(rest))]
}

// PeekRune returns the character at an offset in bytes from here. Its size is zero at the end.
func (in *Input) PeekRune(c prim.Call, offset int) (r rune, size int) {
	return in.peekRune(c, offset, false)
}

func (in *Input) peekRune(c call, offset int, consuming bool) (r rune, size int) {
	if rest := in.unread(); offset < len(rest) && rest[offset] < utf8.RuneSelf {
		return rune(rest[offset]), 1
	}
	for n := 1; ; n++ {
		if data := in.peekBytes(c, offset, n, consuming); len(data) < n || utf8.FullRune(data) {
			return utf8.DecodeRune(data)
		}
	}
}

func (in *Input) peekChars(c call, offset, count int, consuming bool) []byte {
	length := 0
	if consuming && count > 1 { // no character is shorter than a byte
		in.peekBytes(c, offset, count, true)
	}
	for size := 1; size > 0 && count > 0; count-- {
		_, size = in.peekRune(c, offset+length, consuming)
		length += size
	}
	return in.peekBytes(c, offset, length, consuming)
}

// addSpecial appends a value, which is what a procedure of a source location returns.
func (in *Input) addSpecial(procedure value) {
	if in.specials == nil {
		in.specials = map[int]value{}
	}
	in.specials[len(in.data)], in.data = procedure, append(in.data, read.SpecialByte)
}

// beforeSpecial returns how many of the n bytes from an offset come before a special value.
func (in *Input) beforeSpecial(offset, n int) int {
	for i := 0; len(in.specials) > 0 && i < n; i++ {
		if in.specials[in.bytes+offset+i] != nil {
			return i
		}
	}
	return n
}

// special returns the special value at an offset.
func (in *Input) special(c call, offset int, name value) value {
	line, column, position := in.Location(c)
	return c.Call(in.specials[in.bytes+offset], name, line, column, position)
}

func (in *Input) seek(c call, position int) bool {
	if file, ok := in.source.(*fileSource); ok {
		file.reload(c, in, position)
	} else if in.source != nil {
		return false
	}
	if in.bytes = position; position == toEnd {
		in.bytes = len(in.data)
	}
	return true
}
