package read

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// atom reads a symbol or a number.
func (r *Reader) atom(start int) term.Value {
	name, escaped := r.token()
	switch {
	case escaped:
		return term.Intern(name)
	case name == ".":
		panic(r.illegal(start))
	case name == "":
		panic(r.errorf(start, "unexpected `%c`", r.takeRune()))
	}
	n, err := term.ParseNumber(name, 10)
	if _, inexact := n.(float64); inexact && r.ExactDecimals {
		if exact, _ := term.ParseNumber("#e"+name, 10); exact != nil {
			n = exact
		}
	}
	switch {
	case err != nil:
		panic(r.errorf(start, "%v in `%s`", err, name))
	case n != nil:
		return n
	case name[0] == '#' && !strings.HasPrefix(name, "#%"):
		panic(r.errorf(start, "bad syntax `%s`", name))
	}
	return term.Intern(name)
}

// token reads up to a delimiter, and reports whether bars or backslashes were used.
func (r *Reader) token() (name string, escaped bool) {
	var text []byte // what comes before run, once there is an escape
	run := r.Offset
	for r.Table == nil && !r.atEnd() && 'a' <= r.text[r.Offset] && r.text[r.Offset] <= 'z' {
		r.Offset++ // letters, which most names are made of, need no look at the options
	}
	for !r.endsAt(r.Offset) {
		at := r.Offset
		c, size := r.peek()
		if r.Offset += size; (c != '|' || r.NoBars) && c != '\\' {
			continue
		}
		text, escaped = append(text, r.folded(r.text[run:at])...), true
		if c == '|' {
			inside, _, closed := strings.Cut(r.rest(), r.text[at:r.Offset])
			if !closed {
				panic(r.unfinished(at, "|", "end-of-file following `|` in symbol"))
			}
			text, r.Offset = append(text, inside...), r.Offset+len(inside)+size
		} else if r.atEnd() {
			panic(r.unfinished(at, `\`, "end-of-file following `\\` in symbol"))
		} else {
			text = utf8.AppendRune(text, r.takeRune())
		}
		run = r.Offset
	}
	if name = r.folded(r.text[run:r.Offset]); escaped {
		name = string(text) + name
	}
	return name, escaped
}

func (r *Reader) folded(text string) string {
	if r.FoldCase {
		return strings.ToLower(text)
	}
	return text
}

// literals holds the strings that a runtime has read as syntax.
type literals map[string]*term.String

// stringLiteral shares equal literals as Racket does, since programs come to rely on eq? for them.
func (r *Reader) stringLiteral(runes []rune) *term.String {
	if r.Plain || r.Runtime == nil {
		return &term.String{Runes: runes, Immutable: !r.Plain}
	}
	known, text := *vm.Extension(r.Runtime, func(*vm.Runtime) *literals { return &literals{} }), string(runes)
	if known[text] == nil {
		known[text] = &term.String{Runes: runes, Immutable: true}
	}
	return known[text]
}

// quoted reads a string from its opening quotation mark; start is where the literal began.
func (r *Reader) quoted(start int, bytes bool) []rune {
	r.takeRune()
	opener := r.text[start:r.Offset]
	text := make([]rune, 0, max(0, strings.IndexByte(r.rest(), '"')))
	for !r.take(`"`) {
		if r.atEnd() || r.rest() == `\` {
			panic(r.unfinished(start, opener, "expected a closing `\"`"))
		}
		if r.take("\\\n") || r.take("\\\r\n") {
			continue
		}
		at := r.Offset
		c := r.takeRune()
		if c == '\\' {
			c = r.escape(start, at, bytes)
		}
		if bytes && c > unicode.MaxLatin1 {
			panic(r.errorf(at, "character `%c` is out of range in byte string", c))
		}
		text = append(text, c)
	}
	return text
}

// escape reads what follows the backslash at start, in a literal.
func (r *Reader) escape(literal, start int, bytes bool) rune {
	if c, digits := r.digits(8, 3); digits > 0 {
		if c > unicode.MaxLatin1 {
			panic(r.errorf(start, "escape sequence `%s` is out of range", r.text[start:r.Offset]))
		}
		return c
	}
	letter := r.takeRune()
	if i := strings.IndexRune(`abtnvfre"'\`, letter); i >= 0 {
		return rune("\a\b\t\n\v\f\r\x1b\"'\\"[i])
	}
	if letter != 'x' && (bytes || letter != 'u' && letter != 'U') {
		panic(r.errorf(literal, "unknown escape sequence `\\%c` in string", letter))
	}
	c, digits := r.digits(16, hexWidth(letter))
	if digits == 0 {
		panic(r.errorf(start, "no hex digit following `\\%c`", letter))
	}
	if utf16.IsSurrogate(c) && r.take(`\u`) {
		low, _ := r.digits(16, 4)
		if pair := utf16.DecodeRune(c, low); pair != utf8.RuneError {
			return pair
		}
	}
	return r.validRune(c, start)
}

// hexWidth returns how many digits may follow \x, \u or \U.
func hexWidth(letter rune) int { return 2 << strings.IndexRune("xuU", letter) }

func (r *Reader) validRune(c rune, start int) rune {
	if !utf8.ValidRune(c) {
		panic(r.errorf(start, "`%s` is not a character", r.text[start:r.Offset]))
	}
	return c
}

// digits reads up to most digits.
func (r *Reader) digits(radix, most int) (value rune, count int) {
	for ; count < most && !r.atEnd(); count++ {
		digit, err := strconv.ParseUint(r.rest()[:1], radix, 8)
		if err != nil {
			break
		}
		value, r.Offset = value*rune(radix)+rune(digit), r.Offset+1
	}
	return value, count
}

// char reads what follows #\.
func (r *Reader) char(start int) term.Char {
	if r.atEnd() {
		panic(r.unfinished(start, `#\`, "expected a character after `#\\`"))
	}
	first := r.Offset
	if c, digits := r.digits(8, 3); digits == 3 && c <= unicode.MaxLatin1 {
		return term.Char(c)
	} else if digits > 1 {
		panic(r.errorf(start, "bad character constant `%s`", r.text[start:r.Offset]))
	}
	r.Offset = first
	c := r.takeRune()
	if c == 'u' || c == 'U' {
		if code, digits := r.digits(16, hexWidth(c)); digits > 0 {
			return term.Char(r.validRune(code, start))
		}
	}
	more := len(r.rest()) - len(strings.TrimLeftFunc(r.rest(), unicode.IsLetter))
	if !unicode.IsLetter(c) || more == 0 {
		return term.Char(c)
	}
	r.Offset += more
	named, ok := term.NamedChar(r.text[first:r.Offset])
	if !ok {
		panic(r.errorf(start, "bad character constant `%s`", r.text[start:r.Offset]))
	}
	return named
}

// hereString reads what follows #<<.
func (r *Reader) hereString(start int) *term.String {
	terminator := r.takeLine()
	for first := r.Offset; !r.atEnd(); {
		if end := r.Offset; r.takeLine() == terminator {
			return r.stringLiteral([]rune(r.text[first:max(first, end-1)]))
		}
	}
	panic(r.unfinished(start, "#<<", "found end-of-file before terminating `%s`", terminator))
}
