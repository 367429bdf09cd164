package read

// Readtables, and the other ways in which a program takes part in reading.

import (
	"maps"
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Readtable changes what characters mean. nil is Racket's own.
type Readtable struct {
	Chars    map[rune]Mapping
	Dispatch map[rune]term.Value // procedures for what follows #
	Symbols  term.Value          // the procedure for symbols and numbers, or nil
}

// A Mapping makes a character call a procedure or, if that is nil, stand for another.
type Mapping struct {
	Like        rune
	Procedure   term.Value
	Terminating bool // the character ends a symbol
}

func (*Readtable) String() string { return "#<readtable>" }

// Copy returns a table that may be changed.
func (t *Readtable) Copy() *Readtable {
	if t == nil {
		return &Readtable{Chars: map[rune]Mapping{}, Dispatch: map[rune]term.Value{}}
	}
	return &Readtable{maps.Clone(t.Chars), maps.Clone(t.Dispatch), t.Symbols}
}

// Mapping returns what c means.
func (t *Readtable) Mapping(c rune) Mapping {
	if t != nil {
		if mapping, ok := t.Chars[c]; ok {
			return mapping
		}
	}
	return Mapping{Like: c}
}

// What Like returns for a character with a procedure.
const (
	terminating rune = -1 - iota
	nonTerminating
)

// Like returns the character of Racket's own table that c stands for, or a negative number.
func (t *Readtable) Like(c rune) rune {
	switch mapping := t.Mapping(c); {
	case mapping.Procedure == nil:
		return mapping.Like
	case mapping.Terminating:
		return terminating
	}
	return nonTerminating
}

// A Comment is a result of a program's reader that is passed over.
type Comment struct{ Value term.Value }

func (*Comment) String() string { return "#<special-comment>" }

// SpecialByte stands in a text for a value that is not a character. It is no part of UTF-8.
const SpecialByte = 0xFF

// A Host calls a program's procedures for a Reader.
type Host interface {
	// Macro calls a readtable's procedure for c. The text from start has been read, and Macro moves the offset on.
	Macro(procedure term.Value, c rune, start int) term.Value
	// IsSpecial reports whether a SpecialByte stands for a value, which Special returns.
	IsSpecial(offset int) bool
	Special(offset int) term.Value
}

// hosted has the Host read what starts at the offset. It returns nil if that is not the Host's to read.
func (r *Reader) hosted(start int) term.Value {
	if r.text[start] == SpecialByte && r.Host.IsSpecial(start) {
		r.Offset++
		return r.adopt(r.Host.Special(start), start)
	}
	if r.Table == nil {
		return nil
	}
	c := r.takeRune()
	mapping := r.Table.Mapping(c)
	procedure := mapping.Procedure
	switch like := mapping.Like; {
	case procedure != nil:
	case like == '#' && !r.atEnd():
		c = r.takeRune()
		procedure = r.Table.Dispatch[c]
	case !term.IsDelimiter(like) && like != '#' && !(like == '.' && r.endsAt(r.Offset)):
		procedure = r.Table.Symbols
	}
	if procedure == nil {
		r.Offset = start
		return nil
	}
	return r.adopt(r.Host.Macro(procedure, c, start), start)
}

// adopt makes a program's result data or syntax, whichever is being read.
func (r *Reader) adopt(v term.Value, start int) term.Value {
	if _, ok := v.(*Comment); ok {
		return v
	}
	if r.Plain {
		return bare(v)
	}
	return syntax.FromDatum(nil, v, r.File.Span(start, r.Offset))
}

// Recursive is Next for read/recursive: it returns a comment as a *Comment, and reads the outermost
// level under a table of its own. If within is not nil, the two readers share their #0= labels.
func (r *Reader) Recursive(outermost *Readtable, within *Reader) (v term.Value, err error) {
	defer func(table *Readtable) { r.Table = table }(r.Table)
	err = r.guarded(func() {
		if r.Table, r.outer = outermost, outermost; within != nil {
			r.labels = within.sharedLabels()
		}
		r.skipSpace()
		if comment := r.skipComment(); comment != nil {
			v = comment
		} else if !r.atEnd() {
			v = r.datum()
		}
	})
	return v, err
}

// MayGoOn reports whether more text could have changed the datum that was just read.
func (r *Reader) MayGoOn() bool {
	if !r.atEnd() { // the reader looks ahead by a character, and by the \u after half a surrogate pair
		return r.rest() == `\` || !utf8.FullRuneInString(r.rest())
	}
	last, size := utf8.DecodeLastRuneInString(r.text)
	escaped := strings.HasSuffix(r.text[:len(r.text)-size], `\`)
	return escaped || !isCloser(last) && last != '"'
}

// Language moves past comments and a #lang line, and returns the name in it, or nil.
func (r *Reader) Language() (name *term.Symbol, start int, err error) {
	err = r.guarded(func() {
		r.skip()
		if start = r.Offset; r.take("#lang ") || r.take("#!") {
			if text, _ := r.token(); text != "" {
				name = term.Intern(text)
			}
		}
	})
	return name, start, err
}
