package ports

// Reading bytes, characters and lines.

import (
	"slices"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A unit is what is read: bytes or characters.
type unit struct {
	one, many string
	peek      func(in *Input, c call, offset, count int, consuming bool) []byte
	single    func(data []byte) value
	wrap      func(data []byte) value
}

func nonCharacter(c call, in *Input) *vm.Raised {
	return c.Fail("non-character in an unsupported context", "port", in)
}

// get reads or peeks up to count units, and stops at a special value. It returns nil if one comes first.
func (u unit) get(c call, in *Input, offset, count int, consume bool, wrap func([]byte) value) value {
	if p, ok := in.source.(*customSource); ok && offset > len(in.unread()) && vm.IsProcedure(p.peek) && !consume {
		if far := p.beyond(in, offset); len(u.peek(far, c, 0, count, false)) == 0 || len(far.specials) == 0 {
			in, offset = far, 0
		}
	}
	data := u.peek(in, c, offset, count, consume)
	switch n := in.beforeSpecial(offset, len(data)); {
	case count == 0:
		return wrap(nil)
	case len(data) == 0 && consume:
		return in.takeEnd(c)
	case len(data) == 0:
		return term.EOF{}
	case n == 0:
		return nil
	default:
		result := wrap(data[:n])
		if consume {
			in.Skip(c, n)
		}
		return result
	}
}

func (u unit) install(t prim.Table) {
	plain := func(c call, in *Input, offset, count int, consume bool, wrap func([]byte) value) value {
		if result := u.get(c, in, offset, count, consume, wrap); result != nil {
			return result
		}
		panic(nonCharacter(c, in))
	}
	// orSpecial takes an optional wrapper for a special value, and a source's name.
	orSpecial := func(c call, in *Input, offset int, consume bool, args []value) value {
		result, wrapper := u.get(c, in, offset, 1, consume, u.single), prim.Optional(args, 0, false)
		if result != nil {
			return result
		} else if wrapper == term.Intern("special") {
			return wrapper
		}
		if result = in.special(c, offset, prim.Optional(args, 1, false)); consume {
			in.Skip(c, 1)
		}
		if wrapper != false {
			return c.Call1(wrapper, result)
		}
		return result
	}
	offset := func(c call, args []value) int { return c.Natural(prim.Optional(args, 1, 0)) }
	t.Def("read-"+u.one, 0, 1, func(c call, args []value) value { return plain(c, InputArg(c, args, 0), 0, 1, true, u.single) })
	t.Def("peek-"+u.one, 0, 2, func(c call, args []value) value {
		return plain(c, InputArg(c, args, 0), offset(c, args), 1, false, u.single)
	})
	t.Def("read-"+u.one+"-or-special", 0, 3, func(c call, args []value) value {
		return orSpecial(c, InputArg(c, args, 0), 0, true, args[min(1, len(args)):])
	})
	options := 2
	if u.one == "byte" {
		options++ // after an event for progress
	}
	t.Def("peek-"+u.one+"-or-special", 0, options+2, func(c call, args []value) value {
		return orSpecial(c, InputArg(c, args, 0), offset(c, args), false, args[min(options, len(args)):])
	})
	t.Def("read-"+u.many, 1, 2, func(c call, args []value) value {
		return plain(c, InputArg(c, args, 1), 0, c.Natural(args[0]), true, u.wrap)
	})
	t.Def("peek-"+u.many, 2, 3, func(c call, args []value) value {
		return plain(c, InputArg(c, args, 2), c.Natural(args[1]), c.Natural(args[0]), false, u.wrap)
	})
	t.Def(u.one+"-ready?", 0, 1, func(c call, args []value) value {
		in := InputArg(c, args, 0)
		if vm.Is[stream](in.source) { // asking standard input could block
			return len(in.unread()) > 0 || in.ended
		}
		return Immediately(c, func() value { return u.peek(in, c, 0, 1, false) }) != nil
	})
	t.DefKw("port->"+u.many, 0, 1, "close?", func(c call, args, kw []value) value {
		in := InputArg(c, args, 0)
		rest := in.peekBytes(c, 0, prim.MaxSize<<2, true)
		result := u.wrap(rest)
		in.Skip(c, len(rest))
		if in.takeEnd(c); prim.Flag(kw, 0, false) {
			in.close(c)
		}
		return result
	})
}

func mutableBytes(c call, v value) []byte {
	if b, ok := v.(*term.Bytes); ok && !b.Immutable {
		return b.Data
	}
	panic(c.Expected("(and/c bytes? (not/c immutable?))", v))
}

// available is read-bytes-avail! and its kind. It takes a buffer, and then a port and a range.
func available(c call, target value, args []value, offset int, consume, patient bool) value {
	in, buffer := InputArg(c, args, 0), mutableBytes(c, target)
	start, end := c.Range(args, 1, len(buffer), "byte string", target)
	if start == end {
		return 0
	}
	if missing := (demand{size: offset + end - start - len(in.unread()), consuming: consume}); len(in.unread()) <= offset {
		for !in.ended && in.source != nil && len(in.unread()) <= offset {
			if patient {
				in.fetch(c, missing)
			} else if in.try(c, missing) != nil {
				return 0
			}
		}
	}
	count := max(1, min(end-start, len(in.unread())-offset))
	result := byteUnit.get(c, in, offset, count, consume, func(data []byte) value { return copy(buffer[start:], data) })
	if result == nil {
		if result = in.specials[in.bytes+offset]; consume {
			in.Skip(c, 1)
		}
	}
	return result
}

var byteUnit = unit{"byte", "bytes", (*Input).peekBytes, func(data []byte) value { return int(data[0]) }, asBytes}

func installInput(t prim.Table) {
	byteUnit.install(t)
	unit{"char", "string", (*Input).peekChars, func(data []byte) value { r, _ := utf8.DecodeRune(data); return term.Char(r) }, asString}.install(t)
	for _, suffix := range [...]string{"", "*", "/enable-break"} {
		t.Def("read-bytes-avail!"+suffix, 1, 4, func(c call, args []value) value {
			return available(c, args[0], args[1:], 0, true, suffix != "*")
		})
		t.Def("peek-bytes-avail!"+suffix, 2, 6, func(c call, args []value) value {
			if prim.Flag(args, 2, false) && prim.As[*progress](c, "(or/c progress-evt? #f)", args[2]).made() {
				return 0
			}
			return available(c, args[0], args[min(3, len(args)):], c.Natural(args[1]), false, suffix != "*")
		})
	}
	t.Def("open-input-string", 1, 2, func(c call, args []value) value {
		return opened(c, NewInput(prim.Optional(args, 1, term.Intern("string")), []byte(c.Text(args[0]))))
	})
	t.Def("open-input-bytes", 1, 2, func(c call, args []value) value {
		return opened(c, NewInput(prim.Optional(args, 1, term.Intern("string")), slices.Clone(c.Bytes(args[0]))))
	})
	t.Def("read-line", 0, 2, func(c call, args []value) value { return readLine(c, args, asString) })
	t.Def("read-bytes-line", 0, 2, func(c call, args []value) value { return readLine(c, args, asBytes) })
}

func lineEndings(c call, mode value) []string {
	switch mode {
	case term.Intern("linefeed"):
		return []string{"\n"}
	case term.Intern("return"):
		return []string{"\r"}
	case term.Intern("return-linefeed"):
		return []string{"\r\n"}
	case term.Intern("any"):
		return []string{"\r\n", "\r", "\n"}
	case term.Intern("any-one"):
		return []string{"\r", "\n"}
	}
	panic(c.Expected("(or/c 'linefeed 'return 'return-linefeed 'any 'any-one)", mode))
}

func readLine(c call, args []value, wrap func([]byte) value) value {
	in, endings := InputArg(c, args, 0), lineEndings(c, prim.Optional(args, 1, term.Intern("linefeed")))
	length, ending := 0, ""
	for start := in.bytes; ending == ""; {
		if more := len(in.peekBytes(c, length, 1, true)) > 0; in.bytes != start { // another thread read while this one waited
			start, length = in.bytes, 0
			continue
		} else if !more {
			break
		}
		if b := in.unread()[length]; b > '\r' && b != read.SpecialByte {
			length++
			continue
		}
		at := slices.IndexFunc(endings, func(e string) bool {
			return length < len(in.unread()) && in.unread()[length] == e[0] && string(in.peekBytes(c, length, len(e), false)) == e
		})
		if at >= 0 {
			ending = endings[at]
		} else if in.beforeSpecial(length, 1) == 0 {
			panic(nonCharacter(c, in))
		} else {
			length++
		}
	}
	if length == 0 && ending == "" {
		return in.takeEnd(c)
	}
	line := wrap(in.peekBytes(c, 0, length, true))
	in.Skip(c, length+len(ending))
	return line
}
