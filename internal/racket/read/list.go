package read

// Lists, and the other forms between brackets.

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

// A bracket is an opening one that has been read.
type bracket struct {
	at     int
	opener rune
}

func (b bracket) closer() rune { return rune(")]}"[strings.IndexRune("([{", b.opener)]) }

func isCloser(c rune) bool { return c == ')' || c == ']' || c == '}' }

func (r *Reader) atOpener() bool {
	c, _ := r.peek()
	return c == '(' || c == '[' || c == '{'
}

// open moves past an opening bracket.
func (r *Reader) open() bracket {
	c, size := r.peek()
	if c == '[' && r.NoSquare && !r.SquareTag || c == '{' && r.NoCurly && !r.CurlyTag {
		panic(r.illegal(r.Offset))
	}
	r.Offset += size
	return bracket{r.Offset - size, c}
}

// closes moves to the next element of a list, or past its end, and says which.
func (r *Reader) closes(b bracket) bool {
	if r.nesting == 1 && r.outer != r.Table {
		r.skipSpace()
		if start := r.Offset; r.ahead == nil && !r.atEnd() {
			if r.outer.Like(r.takeRune()) == b.closer() {
				return true
			}
			r.Offset = start
		}
	}
	if r.skip(); r.atEnd() {
		panic(r.unfinished(b.at, "(", "expected a `%c` to close `%c`", b.closer(), b.opener))
	}
	c, size := r.peek()
	if r.ahead != nil || !isCloser(c) {
		return false
	}
	if r.Offset += size; c != b.closer() {
		err := r.errorf(r.Offset-size, "expected `%c` to close preceding `%c`, found instead `%c`", b.closer(), b.opener, c)
		err.Notef(r.File.Span(b.at, b.at+1), "it was opened here")
		panic(err)
	}
	return true
}

// takeDot moves past a dot that stands alone.
func (r *Reader) takeDot() bool {
	c, size := r.peek()
	found := c == '.' && r.ahead == nil && r.endsAt(r.Offset+size)
	if found {
		r.Offset += size
	}
	return found
}

func (r *Reader) list(start int) term.Value {
	inBars, b := r.inBars, r.open()
	r.inBars = false
	list := r.nested(func(r *Reader, _ int) term.Value { return r.elements(b) }, start)
	r.inBars = inBars
	if b.opener == '[' && r.SquareTag {
		list = term.Cons(r.wrap(term.Intern("#%brackets"), start), list)
	} else if b.opener == '{' && r.CurlyTag {
		list = term.Cons(r.wrap(term.Intern("#%braces"), start), list)
	}
	if r.Plain {
		return list
	}
	return syntax.NewBracketed(list, r.File.Span(start, r.Offset), b.opener)
}

// elements reads up to the end of a list, which may be (a . b) or (a . operator . b).
func (r *Reader) elements(b bracket) term.Value {
	var items term.Builder
	var operator term.Value
	for count := 0; !r.closes(b); count++ {
		dot := r.Offset
		if !r.takeDot() {
			items.Add(r.datum())
			continue
		}
		if count == 0 || operator != nil || r.NoDot {
			panic(r.illegal(dot))
		}
		if r.closes(b) {
			panic(r.errorf(r.Offset-1, "unexpected `%c`", b.closer()))
		}
		operator = r.datum()
		if r.closes(b) {
			return items.Onto(operator)
		}
		if r.NoInfixDot || !r.takeDot() || r.closes(b) {
			panic(r.illegal(dot))
		}
	}
	if operator != nil {
		return term.Cons(operator, items.List())
	}
	return items.List()
}

// sequence reads a parenthesised sequence without dots.
func (r *Reader) sequence() (items []term.Value) {
	inBars, b := r.inBars, r.open()
	r.nested(func(r *Reader, _ int) term.Value {
		for r.inBars = false; !r.closes(b); {
			items = append(items, r.datum())
		}
		return nil
	}, b.at)
	r.inBars = inBars
	return items
}
