package ports

// Byte converters. Each decodes one character at a time and encodes it again, so it can stop
// exactly where the input is bad or the room runs out.

import (
	"encoding/binary"
	"math"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An encoding decodes the first character of some bytes, and appends one or returns nil if it cannot.
type encoding struct {
	decode func(data []byte) (r rune, size int)
	encode func(out []byte, r rune) []byte
	mark   []byte // that the output starts with
}

// The sizes by which decode says that it found no character.
const (
	cutShort = 0
	invalid  = -1
)

func decodeUTF8(data []byte) (rune, int) {
	if !utf8.FullRune(data) {
		return 0, cutShort
	}
	r, size := utf8.DecodeRune(data)
	if r == utf8.RuneError && size == 1 {
		return r, invalid
	}
	return r, size
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

func utf16Encoding(order byteOrder) encoding {
	decode := func(data []byte) (rune, int) {
		if len(data) >= 2 && !utf16.IsSurrogate(rune(order.Uint16(data))) {
			return rune(order.Uint16(data)), 2
		} else if len(data) < 4 {
			return 0, cutShort
		} else if r := utf16.DecodeRune(rune(order.Uint16(data)), rune(order.Uint16(data[2:]))); r != utf8.RuneError {
			return r, 4
		}
		return 0, invalid
	}
	return encoding{decode: decode, encode: func(out []byte, r rune) []byte {
		for _, unit := range utf16.AppendRune(nil, r) {
			out = order.AppendUint16(out, unit)
		}
		return out
	}}
}

// singleByte returns the encoding of the bytes up to most by a table.
func singleByte(table *charmap.Charmap, most byte) encoding {
	decode := func(data []byte) (rune, int) {
		if r := table.DecodeByte(data[0]); r != utf8.RuneError && data[0] <= most {
			return r, 1
		}
		return 0, invalid
	}
	return encoding{decode: decode, encode: func(out []byte, r rune) []byte {
		if b, ok := table.EncodeRune(r); ok && b <= most {
			return append(out, b)
		}
		return nil
	}}
}

// encodingNamed takes iconv's names. UTF-16 with no order is little-endian, and starts with a mark.
func encodingNamed(name string) (e encoding, known bool) {
	switch strings.ToLower(strings.NewReplacer("-", "", "_", "", "platform", "").Replace(name)) {
	case "", "utf8":
		return encoding{decode: decodeUTF8, encode: utf8.AppendRune}, true
	case "utf8permissive":
		return encoding{decode: func(data []byte) (rune, int) {
			r, size := decodeUTF8(data)
			return r, max(size, -size)
		}, encode: utf8.AppendRune}, true
	case "utf16":
		if e = utf16Encoding(binary.LittleEndian); !strings.HasPrefix(name, "platform") {
			e.mark = []byte{0xFF, 0xFE}
		}
		return e, true
	case "utf16le":
		return utf16Encoding(binary.LittleEndian), true
	case "utf16be":
		return utf16Encoding(binary.BigEndian), true
	case "ascii", "usascii":
		return singleByte(charmap.ISO8859_1, 0x7F), true
	case "latin1", "iso88591":
		return singleByte(charmap.ISO8859_1, 0xFF), true
	case "cp1252", "windows1252":
		return singleByte(charmap.Windows1252, 0xFF), true
	}
	return e, false
}

type converter struct {
	from, to      encoding
	begun, closed bool
}

func (*converter) String() string { return "#<bytes-converter>" }

func converterOf(c call, v value) *converter {
	k := prim.As[*converter](c, "bytes-converter?", v)
	if k.closed {
		panic(c.Fail("converter is closed", "converter", v))
	}
	return k
}

func (k *converter) convert(data []byte, room int) (out []byte, used int, status string) {
	for out = []byte{}; used < len(data); {
		r, size := k.from.decode(data[used:])
		if size == cutShort {
			return out, used, "aborts"
		}
		next := out
		if !k.begun {
			next = append(next, k.to.mark...)
		}
		if size != invalid && (k.begun || k.from.mark == nil || r != '\uFEFF') {
			next = k.to.encode(next, r)
		}
		if size == invalid || next == nil {
			return out, used, "error"
		} else if len(next) > room {
			return out, used, "continues"
		}
		out, used, k.begun = next, used+size, true
	}
	return out, used, "complete"
}

func bytesConvert(c call, args []value) value {
	k, data := converterOf(c, args[0]), c.Bytes(args[1])
	start, end := c.Range(args, 2, len(data), "byte string", args[1])
	if !prim.Flag(args, 4, false) {
		room := math.MaxInt
		if prim.Flag(args, 6, false) {
			room = c.Natural(args[6]) - c.Natural(args[5])
		}
		out, used, status := k.convert(data[start:end], room)
		return vm.Values(&term.Bytes{Data: out}, used, term.Intern(status))
	}
	target := mutableBytes(c, args[4])
	from, to := c.Range(args, 5, len(target), "byte string", args[4])
	out, used, status := k.convert(data[start:end], to-from)
	return vm.Values(copy(target[from:], out), used, term.Intern(status))
}

func installConverters(t prim.Table) {
	t.Predicate("bytes-converter?", vm.Is[*converter])
	t.Def2("bytes-open-converter", func(c call, source, target value) value {
		from, known := encodingNamed(c.Text(source))
		if to, too := encodingNamed(c.Text(target)); known && too {
			return &converter{from: from, to: to}
		}
		return false
	})
	t.Def1("bytes-close-converter", func(c call, v value) value {
		prim.As[*converter](c, "bytes-converter?", v).closed = true
		return vm.Void
	})
	t.Def("bytes-convert", 2, 7, bytesConvert)
	t.Def("bytes-convert-end", 1, 4, func(c call, args []value) value {
		if converterOf(c, args[0]); prim.Flag(args, 1, false) {
			return vm.Values(0, term.Intern("complete"))
		}
		return vm.Values(&term.Bytes{}, term.Intern("complete"))
	})
}
