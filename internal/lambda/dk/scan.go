package dk

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/source"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	identifier
	qualified // module.identifier
	keyword
	punctuation
	command // #NAME
	quotation
)

// A scanner holds one token. It is small enough to copy, which is how the parser looks ahead.
// Its methods panic with a *source.Diagnostic.
type scanner struct {
	file       *source.File
	kind       tokenKind
	text       string
	start, end int
	previous   int // where the token before ended
}

func (s *scanner) span() source.Span { return s.file.Span(s.start, s.end) }

// since returns the span from an offset to the end of the previous token.
func (s *scanner) since(start int) source.Span { return s.file.Span(start, s.previous) }

func (s *scanner) advance() {
	s.previous = s.end
	s.start = s.skipSpace(s.end)
	s.kind, s.end = s.scan(s.start)
	s.text = s.file.Text[s.start:s.end]
}

func (s *scanner) skipSpace(i int) int {
	text := s.file.Text
	for i < len(text) {
		switch c := text[i]; {
		case c == ' ' || '\t' <= c && c <= '\r':
			i++
		case c == '(' && i+1 < len(text) && text[i+1] == ';':
			i = s.skipComment(i)
		case strings.HasPrefix(text[i:], "\u00a0"):
			i += len("\u00a0")
		default:
			return i
		}
	}
	return i
}

func (s *scanner) skipComment(start int) int {
	text, open := s.file.Text, 0
	for i := start; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "(;":
			open, i = open+1, i+1
		case ";)":
			if open, i = open-1, i+1; open == 0 {
				return i + 1
			}
		}
	}
	panic(source.Errorf(s.file.Span(start, start+2), "this comment is not closed"))
}

func (s *scanner) scan(start int) (tokenKind, int) {
	text := s.file.Text
	if start == len(text) {
		return endOfFile, start
	}
	switch text[start] {
	case '(', ')', '[', ']', ',', '.', '}':
		return punctuation, start + 1
	case '#':
		return command, s.word(start + 1)
	case '"':
		for i := start + 1; i < len(text); i++ {
			if text[i] == '"' {
				return quotation, i + 1
			} else if text[i] == '\\' {
				i++
			}
		}
		panic(source.Errorf(s.file.Span(start, start+1), "this string is not closed"))
	}
	if end := s.identifier(start); end > start {
		if end < len(text) && text[end] == '.' {
			if longer := s.identifier(end + 1); longer > end+1 {
				return qualified, longer
			}
		}
		switch text[start:end] {
		case "_", "Type", "def", "defac", "defacu", "thm", "injective", "private":
			return keyword, end
		}
		return identifier, end
	}
	for _, mark := range [...]string{"->", "=>", ":=", ":", "-->", "==", "=", "{"} {
		if strings.HasPrefix(text[start:], mark) {
			return punctuation, start + len(mark)
		}
	}
	r, size := utf8.DecodeRuneInString(text[start:])
	panic(source.Errorf(s.file.Span(start, start+size), "unexpected character %q", r))
}

// identifier returns the end of the plain or {|quoted|} name at i, or i if there is none.
func (s *scanner) identifier(i int) int {
	if !strings.HasPrefix(s.file.Text[i:], "{|") {
		return s.word(i)
	}
	length := strings.Index(s.file.Text[i+2:], "|}")
	if length < 0 {
		panic(source.Errorf(s.file.Span(i, i+2), "this quoted name is not closed"))
	}
	return i + length + 4
}

func (s *scanner) word(i int) int {
	text := s.file.Text
	for i < len(text) {
		c := text[i]
		if 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || '0' <= c && c <= '9' || c == '\'' || c == '!' || c == '?' {
			i++
			continue
		}
		if c < utf8.RuneSelf {
			break
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) {
			break
		}
		i += size
	}
	return i
}

func (s *scanner) peek() scanner {
	next := *s
	next.advance()
	return next
}

func (s *scanner) accept(text string) bool {
	found := s.text == text
	if found {
		s.advance()
	}
	return found
}

func (s *scanner) expect(text string) {
	if !s.accept(text) {
		s.unexpected(`"` + text + `"`)
	}
}

// take returns the span of a token that must be of a kind.
func (s *scanner) take(kind tokenKind, what string) source.Span {
	if s.kind != kind {
		s.unexpected(what)
	}
	at := s.span()
	s.advance()
	return at
}

func (s *scanner) unexpected(wanted string) {
	if s.kind == endOfFile {
		panic(source.Errorf(s.file.Span(s.previous, s.previous), "expected %s, but the file ends", wanted))
	}
	panic(source.Errorf(s.span(), "expected %s, found %q", wanted, s.text))
}
