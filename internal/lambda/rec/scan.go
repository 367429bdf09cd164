package rec

import (
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/source"
)

// A scanner holds one token of a file. Its methods panic with a *source.Diagnostic.
type scanner struct {
	file       *source.File
	start, end int
	previous   int // where the token before ended
}

func (s *scanner) token() string     { return s.file.Text[s.start:s.end] }
func (s *scanner) span() source.Span { return s.file.Span(s.start, s.end) }

func isNameByte(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '_' || c == '\'' || c == '"'
}

func (s *scanner) advance() {
	text, i := s.file.Text, s.end
	s.previous = i
	for i < len(text) {
		if c := text[i]; c == '#' || c == '%' {
			for i < len(text) && text[i] != '\n' {
				i++
			}
		} else if c == ' ' || '\t' <= c && c <= '\r' {
			i++
		} else if strings.HasPrefix(text[i:], "\u00a0") {
			i += len("\u00a0")
		} else {
			break
		}
	}
	s.start = i
	for i < len(text) && isNameByte(text[i]) {
		i++
	}
	if i == s.start {
		_, size := utf8.DecodeRuneInString(text[i:])
		i += size
	}
	if s.end = i; i < len(text) && (text[i] == '-' || text[i] == '>') {
		for _, long := range [...]string{"->", "<>", "and-if", "REC-SPEC", "END-SPEC"} {
			if strings.HasPrefix(text[s.start:], long) {
				s.end = s.start + len(long)
			}
		}
	}
}

// atName reports whether the token is a name. So it is false at the end of a section.
func (s *scanner) atName() bool {
	switch s.token() {
	case "", "SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "REC-SPEC", "END-SPEC", "if", "and-if":
		return false
	case "META":
		panic(source.Errorf(s.span(),
			"META blocks are not supported: run the block's program, and put the text that it prints in its place"))
	}
	return isNameByte(s.file.Text[s.start])
}

func (s *scanner) accept(token string) bool {
	found := s.token() == token
	if found {
		s.advance()
	}
	return found
}

func (s *scanner) expect(token string) {
	if !s.accept(token) {
		s.unexpected(token)
	}
}

func (s *scanner) name(what string) source.Span {
	if !s.atName() {
		s.unexpected(what)
	}
	at := s.span()
	s.advance()
	return at
}

func (s *scanner) names() (names []source.Span) {
	for s.atName() {
		names = append(names, s.name(""))
	}
	return names
}

func (s *scanner) unexpected(wanted string) {
	if s.token() == "" {
		panic(source.Errorf(s.span(), "expected %s, but the file ends", wanted))
	}
	panic(source.Errorf(s.span(), "expected %s, found %q", wanted, s.token()))
}
