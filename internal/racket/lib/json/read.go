package json

// Reading takes what Racket's does, which is a little more than JSON: control characters in strings.
// It looks no further into a port than the end of the value.

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type reader struct {
	*codec
	in *ports.Input
	at int // how many bytes have been read, and are still to be consumed
}

const end = -1

// read returns the next value, or eof.
func (c *codec) read(in *ports.Input) value {
	r, v := &reader{codec: c, in: in}, value(term.EOF{})
	if r.next() != end {
		v = r.value(0)
	}
	in.Skip(c.call, r.at)
	return v
}

func (r *reader) peek() rune {
	if c, size := r.in.PeekRune(r.call, r.at); size > 0 {
		return c
	}
	return end
}

func (r *reader) take() rune {
	c, size := r.in.PeekRune(r.call, r.at)
	if r.at += size; size == 0 {
		return end
	}
	return c
}

// takeWhile takes up to most characters that pass a test.
func (r *reader) takeWhile(most int, test func(rune) bool) string {
	var text strings.Builder
	for ; most > 0 && r.peek() != end && test(r.peek()); most-- {
		text.WriteRune(r.take())
	}
	return text.String()
}

// next passes over white space, and peeks.
func (r *reader) next() rune {
	for unicode.IsSpace(r.peek()) {
		r.take()
	}
	return r.peek()
}

func (r *reader) fault(message string) *vm.Raised {
	r.in.Skip(r.call, r.at)
	line, column, position := r.in.Location(r.call)
	where := ":" + term.Display(position)
	if line != false {
		where = term.Display(line) + ":" + term.Display(column)
	}
	return r.Errorf(vm.ExnRead, "%s:%s: %s: %s", term.Display(r.in.Name), where, r.Who, message)
}

// badInput quotes what has been taken of a token, and what follows.
func (r *reader) badInput(taken string) *vm.Raised {
	at := r.at
	text := taken + r.takeWhile(256, func(rune) bool { return true })
	if r.at = at; text == "" {
		return r.fault("unexpected end-of-file")
	}
	return r.fault("bad input starting " + term.Write(&term.Bytes{Data: []byte(text)}))
}

func (r *reader) value(depth int) value {
	if r.Poll(); depth > maxDepth {
		panic(r.fault(fmt.Sprintf("nesting is deeper than the limit of %d levels", maxDepth)))
	}
	switch c := r.next(); {
	case c == '"':
		return &term.String{Runes: r.text()}
	case c == '[':
		var list term.Builder
		r.items(']', "array", func() { list.Add(r.value(depth + 1)) })
		return list.List()
	case c == '{':
		object := table.New(table.Eq)
		r.items('}', "object", func() {
			if r.next() != '"' {
				r.value(depth + 1)
				panic(r.fault("non-string value used for json object key"))
			}
			key := term.Intern(string(r.text()))
			if r.next() != ':' {
				panic(r.fault("error while parsing a json object pair"))
			}
			r.take()
			object = object.With(key, r.value(depth+1))
		})
		return object
	case c == '-' || isDigit(c):
		return r.number()
	}
	return r.literal()
}

func (r *reader) items(closer rune, kind string, item func()) {
	r.take()
	for first := true; r.next() != closer; first = false {
		if !first && r.take() != ',' {
			panic(r.fault("error while parsing a json " + kind))
		}
		item()
	}
	r.take()
}

func (r *reader) literal() value {
	start := r.at
	word := r.takeWhile(5, func(c rune) bool { return 'a' <= c && c <= 'z' })
	v := map[string]value{"true": true, "false": false, "null": r.null}[word]
	if v == nil {
		r.at = start
		panic(r.badInput(""))
	} else if c := r.peek(); unicode.IsLetter(c) || isDigit(c) || c == '_' {
		panic(r.badInput(word))
	}
	return v
}

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func (r *reader) number() value {
	var text string
	one := func(of string) bool {
		taken := r.takeWhile(1, func(c rune) bool { return strings.ContainsRune(of, c) })
		text += taken
		return taken != ""
	}
	digits := func() {
		taken := r.takeWhile(1<<20, isDigit)
		if text += taken; taken == "" {
			panic(r.badInput(text))
		}
	}
	one("-")
	if !one("0") {
		digits()
	}
	if one(".") {
		digits()
	}
	if one("eE") {
		one("+-")
		digits()
	}
	n, err := term.ParseNumber(text, 10)
	if err != nil {
		panic(r.fault(err.Error()))
	}
	return n
}

func (r *reader) text() (text []rune) {
	for r.take(); ; {
		switch c := r.take(); c {
		case end:
			panic(r.fault("unterminated string"))
		case '"':
			return text
		case '\\':
			text = append(text, r.escape())
		default:
			text = append(text, c)
		}
	}
}

func (r *reader) escape() rune {
	letter := r.take()
	if i := strings.IndexRune(`bfnrt"\/`, letter); i >= 0 {
		return rune("\b\f\n\r\t\"\\/"[i])
	} else if letter != 'u' {
		panic(r.fault(fmt.Sprintf("bad string escape: %q", string(letter))))
	}
	unit := func() rune {
		digits := r.takeWhile(4, func(c rune) bool { return unicode.Is(unicode.ASCII_Hex_Digit, c) })
		if len(digits) < 4 {
			panic(r.fault(`bad string \u escape`))
		}
		code, _ := strconv.ParseUint(digits, 16, 16)
		return rune(code)
	}
	c := unit()
	if !utf16.IsSurrogate(c) {
		return c
	} else if r.take() != '\\' || r.take() != 'u' {
		panic(r.fault(`bad string \u escape, missing second half of a UTF-16 pair`))
	}
	return utf16.DecodeRune(c, unit())
}
