// Package read is Racket's reader: it turns text into syntax objects or plain data.
//
// Inside the package an error travels as a panic with *Error, which guarded recovers.
package read

import (
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// The deepest nesting that is read. Ordinary programs stay below a hundred levels, and
// terms that are computed rather than written have no such limit.
const (
	MaxSyntaxDepth = 100_000
	MaxDataDepth   = 2_000_000
)

// An Error is a fault in the text.
type Error struct {
	*source.Diagnostic
	Incomplete bool // the text ended too soon, so more of it might mend the fault
}

// Unwrap returns the diagnostic.
func (e *Error) Unwrap() error { return e.Diagnostic }

// A Reader reads one datum after another.
type Reader struct {
	Runtime *vm.Runtime // owns the prefab structure types and the shared literals
	File    *source.File
	Offset  int  // where the next datum is looked for
	Plain   bool // make data, as read does, and not syntax objects
	MfApply bool // read #{f x} as (mf-apply f x)
	AtExp   bool // accept Scribble's @-forms
	Lang    bool // read #lang and all after it as one module form

	// Foreign, unless nil, is offered what follows `#reader module`, or `#lang module` and its kind
	// if lang is set. It moves the offset past what it reads, or returns nil to decline.
	Foreign func(r *Reader, module term.Value, lang bool, start int) term.Value

	FoldCase      bool // symbols are read in lower case, as after #ci
	ExactDecimals bool // 1.5 is read as 3/2

	text    string
	inBars  bool // directly inside @|...|, or in the command of an @-form: a bar ends a symbol
	nesting int
	depth   limit.Depth
	labels  map[int]term.Value
}

// Next returns the next datum, or nil at the end of the text. Its error is an *Error.
func (r *Reader) Next() (v term.Value, err error) {
	err = r.guarded(func() {
		if r.skip(); !r.atEnd() {
			v = r.datum()
		}
	})
	return v, err
}

// guarded starts afresh at the offset, and returns the fault that stops read, if any.
func (r *Reader) guarded(read func()) (err error) {
	defer func() {
		if p := recover(); p != nil {
			fault, ok := p.(*Error)
			if !ok {
				panic(p)
			}
			err = fault
		}
	}()
	r.text, r.inBars, r.nesting, r.depth, r.labels = r.File.Text, false, 0, 0, nil
	read()
	return nil
}

// All returns the rest of the text as syntax objects.
func (r *Reader) All() (forms []*syntax.Syntax, err error) {
	for {
		v, err := r.Next()
		if v == nil {
			return forms, err
		}
		forms = append(forms, v.(*syntax.Syntax))
	}
}

// errorf returns an error about the text from start to the offset.
func (r *Reader) errorf(start int, format string, args ...any) *Error {
	return &Error{Diagnostic: source.Errorf(r.File.Span(start, max(start, r.Offset)), "read: "+format, args...)}
}

// unfinished returns the error for text that ends inside what opened at start.
func (r *Reader) unfinished(start int, opener, format string, args ...any) *Error {
	r.Offset = len(r.text)
	return &Error{source.Errorf(r.File.Span(start, start+len(opener)), "read: "+format, args...), true}
}

func (r *Reader) rest() string          { return r.text[r.Offset:] }
func (r *Reader) atEnd() bool           { return r.Offset >= len(r.text) }
func (r *Reader) at(prefix string) bool { return strings.HasPrefix(r.rest(), prefix) }

func (r *Reader) take(prefix string) bool {
	found := r.at(prefix)
	if found {
		r.Offset += len(prefix)
	}
	return found
}

func (r *Reader) takeRune() rune {
	c, size := utf8.DecodeRuneInString(r.rest())
	r.Offset += size
	return c
}

// takeLine returns the rest of the line and moves past its end.
func (r *Reader) takeLine() string {
	line, _, _ := strings.Cut(r.rest(), "\n")
	r.Offset = min(r.Offset+len(line)+1, len(r.text))
	return line
}

// wrap finishes a datum that was read from start up to the offset.
func (r *Reader) wrap(v term.Value, start int) term.Value {
	if r.Plain {
		return v
	}
	return syntax.New(v, r.File.Span(start, r.Offset))
}

// bare removes the syntax objects from something just read.
func bare(v term.Value) term.Value {
	if s, ok := v.(*syntax.Syntax); ok {
		return s.Datum()
	}
	return v
}

// skip moves past white space and comments.
func (r *Reader) skip() {
	for !r.atEnd() {
		switch start, c := r.Offset, r.text[r.Offset]; {
		case c == ' ' || '\t' <= c && c <= '\r':
			r.Offset++
		case c == ';':
			r.takeLine()
		case c >= utf8.RuneSelf:
			if !term.IsSpace(r.takeRune()) {
				r.Offset = start
				return
			}
		case c == '@' && r.AtExp && r.take("@;"):
			r.skipAtComment(start)
		case c != '#':
			return
		case r.take("#|"):
			r.skipBlockComment(start)
		case r.take("#;"):
			r.operand(start)
		case r.take("#! "), r.take("#!/"):
			for strings.HasSuffix(r.takeLine(), `\`) {
			}
		default:
			return
		}
	}
}

func (r *Reader) skipBlockComment(start int) {
	for open := 1; open > 0; {
		switch {
		case r.atEnd():
			panic(r.unfinished(start, "#|", "end of file in `#|` comment"))
		case r.take("|#"):
			open--
		case r.take("#|"):
			open++
		default:
			r.Offset++
		}
	}
}

// nested runs read one level further down.
func (r *Reader) nested(read func(*Reader, int) term.Value, start int) (v term.Value) {
	bound := MaxSyntaxDepth
	if r.Plain {
		bound = MaxDataDepth
	}
	if r.nesting++; r.nesting > bound {
		panic(r.errorf(start, "nesting is deeper than the limit of %d levels", bound))
	}
	depth := r.depth
	if r.depth++; depth.Full() {
		r.depth = 0
		v = limit.OnNewStack(func() term.Value { return read(r, start) })
	} else {
		v = read(r, start)
	}
	r.nesting, r.depth = r.nesting-1, depth
	return v
}

// operand reads the datum that must follow the prefix which began at start.
func (r *Reader) operand(start int) term.Value {
	return r.nested(func(r *Reader, start int) term.Value {
		prefix := r.text[start:r.Offset]
		if r.skip(); r.atEnd() {
			panic(r.unfinished(start, prefix, "expected an element after `%s`, found end-of-file", prefix))
		}
		return r.datum()
	}, start)
}

// datum reads what starts at the offset, which is not white space, a comment or the end.
func (r *Reader) datum() term.Value {
	start := r.Offset
	switch c := r.text[start]; c {
	case '(', '[', '{':
		return r.nested((*Reader).list, start)
	case ')', ']', '}':
		r.Offset++
		panic(r.errorf(start, "unexpected `%c`", c))
	case '"':
		return r.wrap(r.stringLiteral(r.quoted(start, false)), start)
	case '\'', '`', ',', '#':
		if name := r.takeQuote(); name != nil {
			head := r.wrap(name, start)
			return r.wrap(term.List(head, r.operand(start)), start)
		}
		return r.dispatch(start)
	case '@':
		if r.AtExp {
			r.Offset++
			return r.nested((*Reader).atForm, start)
		}
	}
	return r.wrap(r.atom(start), start)
}

var quotes = [...]struct{ prefix, name string }{
	{"'", "quote"}, {"`", "quasiquote"}, {",@", "unquote-splicing"}, {",", "unquote"},
	{"#'", "syntax"}, {"#`", "quasisyntax"}, {"#,@", "unsyntax-splicing"}, {"#,", "unsyntax"},
}

// takeQuote returns the form that a prefix such as ' abbreviates, or nil.
func (r *Reader) takeQuote() *term.Symbol {
	for _, q := range quotes {
		if r.take(q.prefix) {
			return term.Intern(q.name)
		}
	}
	return nil
}

func closerOf(opener byte) byte { return ")]}"[strings.IndexByte("([{", opener)] }

func (r *Reader) atOpener() bool { return r.at("(") || r.at("[") || r.at("{") }

// closes moves to the next element of the list opened at start, or past its end, and says which.
func (r *Reader) closes(start int) bool {
	r.skip()
	opener := r.text[start]
	if r.atEnd() {
		panic(r.unfinished(start, "(", "expected a `%c` to close `%c`", closerOf(opener), opener))
	}
	c := r.text[r.Offset]
	if c != ')' && c != ']' && c != '}' {
		return false
	}
	if r.Offset++; c != closerOf(opener) {
		err := r.errorf(r.Offset-1, "expected `%c` to close preceding `%c`, found instead `%c`", closerOf(opener), opener, c)
		err.Notef(r.File.Span(start, start+1), "it was opened here")
		panic(err)
	}
	return true
}

// takeDot moves past a dot that stands alone.
func (r *Reader) takeDot() bool { return r.at(".") && r.endsAt(r.Offset+1) && r.take(".") }

// endsAt reports whether a symbol or a number cannot go on at an offset.
func (r *Reader) endsAt(offset int) bool {
	c, size := utf8.DecodeRuneInString(r.text[offset:])
	return size == 0 || term.IsDelimiter(c) || c == '|' && r.inBars
}

func (r *Reader) list(start int) term.Value {
	inBars := r.inBars
	r.Offset, r.inBars = start+1, false
	list := r.elements(start)
	r.inBars = inBars
	if r.Plain {
		return list
	}
	return syntax.NewBracketed(list, r.File.Span(start, r.Offset), rune(r.text[start]))
}

// elements reads up to the end of a list, which may be (a . b) or (a . operator . b).
func (r *Reader) elements(start int) term.Value {
	var items term.Builder
	var operator term.Value
	for count := 0; !r.closes(start); count++ {
		dot := r.Offset
		if !r.takeDot() {
			items.Add(r.datum())
			continue
		}
		if count == 0 || operator != nil || r.closes(start) {
			panic(r.misplacedDot(dot))
		}
		operator = r.datum()
		if r.closes(start) {
			return items.Onto(operator)
		}
		if !r.takeDot() || r.closes(start) {
			panic(r.misplacedDot(dot))
		}
	}
	if operator != nil {
		return term.Cons(operator, items.List())
	}
	return items.List()
}

func (r *Reader) misplacedDot(at int) *Error {
	return &Error{Diagnostic: source.Errorf(r.File.Span(at, at+1), "read: illegal use of `.`")}
}

// sequence reads a parenthesised sequence without dots.
func (r *Reader) sequence() (items []term.Value) {
	r.nested(func(r *Reader, start int) term.Value {
		inBars := r.inBars
		for r.Offset, r.inBars = start+1, false; !r.closes(start); {
			items = append(items, r.datum())
		}
		r.inBars = inBars
		return nil
	}, r.Offset)
	return items
}
