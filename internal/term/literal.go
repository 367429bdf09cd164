package term

// How symbols, strings and characters are spelt so that the reader gives them back.

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsDelimiter reports whether r ends a symbol or a number.
func IsDelimiter(r rune) bool {
	switch r {
	case '(', ')', '[', ']', '{', '}', '"', ',', '\'', '`', ';':
		return true
	}
	return IsSpace(r)
}

// IsSpace reports whether the reader skips r.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' }

// IsGraphic is Racket's char-graphic?.
func IsGraphic(r rune) bool { return r != ' ' && unicode.IsPrint(r) }

func needsEscape(r rune) bool { return r == '|' || r == '\\' || IsDelimiter(r) }

func (style *Style) appendSymbol(out []byte, name string, mode Mode) []byte {
	if mode == DisplayMode {
		return append(out, name...)
	}
	misread := name == "" || name == "." || name[0] == '#' && !strings.HasPrefix(name, "#%") || looksNumeric(name)
	special := needsEscape
	if style.FoldCase || style.NoBars {
		fold, bars := style.FoldCase, !style.NoBars
		special = func(r rune) bool { return needsEscape(r) && (bars || r != '|') || fold && unicode.ToLower(r) != r }
	}
	return appendName(out, name, misread, special, !style.NoBars)
}

func appendKeyword(out []byte, name string, mode Mode) []byte {
	if mode == DisplayMode {
		return append(append(out, "#:"...), name...)
	}
	return appendName(append(out, "#:"...), name, false, needsEscape, true)
}

// appendName escapes a name that has special characters or would be misread as a whole.
func appendName(out []byte, name string, misread bool, special func(rune) bool, bars bool) []byte {
	switch {
	case !misread && !strings.ContainsFunc(name, special):
		return append(out, name...)
	case bars && !strings.Contains(name, "|"):
		return append(append(append(out, '|'), name...), '|')
	}
	for i, r := range name {
		if special(r) || i == 0 && misread {
			out = append(out, '\\')
		}
		out = utf8.AppendRune(out, r)
	}
	return out
}

// escapeLetter returns the character that stands for r after a backslash, or zero.
func escapeLetter(r rune) byte {
	const escaped, letters = "\a\b\t\n\v\f\r\x1b\"\\", `abtnvfre"\`
	if i := strings.IndexRune(escaped, r); i >= 0 {
		return letters[i]
	}
	return 0
}

func appendString(out []byte, text []rune, mode Mode) []byte {
	if mode == DisplayMode {
		for _, r := range text {
			out = utf8.AppendRune(out, r)
		}
		return out
	}
	out = append(out, '"')
	for _, r := range text {
		if letter := escapeLetter(r); letter != 0 {
			out = append(out, '\\', letter)
		} else if unicode.IsGraphic(r) {
			out = utf8.AppendRune(out, r)
		} else {
			out = appendCodePoint(out, r)
		}
	}
	return append(out, '"')
}

func appendCodePoint(out []byte, r rune) []byte {
	if r > 0xFFFF {
		return fmt.Appendf(out, `\U%08X`, r)
	}
	return fmt.Appendf(out, `\u%04X`, r)
}

func appendBytes(out, data []byte, mode Mode) []byte {
	if mode == DisplayMode {
		return append(out, data...)
	}
	out = append(out, `#"`...)
	for i, b := range data {
		switch letter := escapeLetter(rune(b)); {
		case letter != 0:
			out = append(out, '\\', letter)
		case ' ' <= b && b <= '~':
			out = append(out, b)
		case i+1 < len(data) && '0' <= data[i+1] && data[i+1] <= '7':
			out = fmt.Appendf(out, `\%03o`, b)
		default:
			out = strconv.AppendUint(append(out, '\\'), uint64(b), 8)
		}
	}
	return append(out, '"')
}

// charNames lists the name that is written before any other that is only read.
var charNames = [...]struct {
	name string
	char rune
}{
	{"nul", 0}, {"backspace", '\b'}, {"tab", '\t'}, {"newline", '\n'}, {"vtab", '\v'}, {"page", '\f'},
	{"return", '\r'}, {"space", ' '}, {"rubout", 0x7F}, {"null", 0}, {"linefeed", '\n'}, {"delete", 0x7F},
}

// NamedChar returns the character that #\name stands for, as in #\space.
func NamedChar(name string) (Char, bool) {
	for _, entry := range charNames {
		if strings.EqualFold(entry.name, name) {
			return Char(entry.char), true
		}
	}
	return 0, false
}

func appendChar(out []byte, r rune, mode Mode) []byte {
	if mode == DisplayMode {
		return utf8.AppendRune(out, r)
	}
	if IsGraphic(r) {
		return utf8.AppendRune(append(out, `#\`...), r)
	}
	for _, entry := range charNames {
		if entry.char == r {
			return append(append(out, `#\`...), entry.name...)
		}
	}
	return appendCodePoint(append(out, '#'), r)
}
