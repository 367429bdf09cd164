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

// Options are the settings of Racket's reader parameters. The zero value has their defaults.
type Options struct {
	FoldCase      bool // symbols are read in lower case, as after #ci
	ExactDecimals bool // 1.5 is read as 3/2
	Cdot          bool // a.b is read as (#%dot a b)
	SyntaxGraph   bool // #0= is accepted in syntax

	SquareTag, CurlyTag bool // [a] is read as (#%brackets a), and {a} as (#%braces a)

	NoSquare, NoCurly, NoBox, NoBars, NoGraph, NoDot, NoInfixDot, NoQuasiquote, NoReader bool
}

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

	Options
	Table *Readtable // nil for Racket's own
	Host  Host       // needed for a Table, and for text with special values in it

	text    string
	inBars  bool // directly inside @|...|, or in the command of an @-form: a bar ends a symbol
	nesting int
	depth   limit.Depth
	labels  *labels
	inner   *Readtable // the Table of nested data
	outer   *Readtable // the Table under which the outermost list was opened

	// ahead is what a Host has read from the offset up to aheadEnd. It is called while white space is
	// skipped, since only its answer tells a datum from a comment.
	ahead    term.Value
	aheadEnd int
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
	r.inner, r.outer, r.ahead = r.Table, r.Table, nil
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

// peek returns the character at the offset, or the one that the readtable makes it stand for.
// Its size is zero at the end.
func (r *Reader) peek() (c rune, size int) { return r.peekAt(r.Offset) }

func (r *Reader) peekAt(offset int) (c rune, size int) {
	if offset < len(r.text) && r.text[offset] < utf8.RuneSelf && r.Table == nil {
		return rune(r.text[offset]), 1
	}
	if c, size = utf8.DecodeRuneInString(r.text[offset:]); r.Table != nil {
		c = r.Table.Like(c)
	}
	return c, size
}

// skip moves past white space and comments.
func (r *Reader) skip() {
	for r.skipSpace(); r.skipComment() != nil; r.skipSpace() {
	}
}

func (r *Reader) skipSpace() {
	for c, size := r.peek(); size > 0 && r.ahead == nil && term.IsSpace(c); c, size = r.peek() {
		r.Offset += size
	}
}

// plainComment stands for each comment of Racket's own.
var plainComment = &Comment{Value: false}

// skipComment moves past one comment, or returns nil.
func (r *Reader) skipComment() *Comment {
	if r.atEnd() || r.ahead != nil {
		return nil
	}
	start := r.Offset
	if r.Host != nil {
		if v := r.hosted(start); v != nil {
			if comment, ok := v.(*Comment); ok {
				return comment
			}
			r.ahead, r.aheadEnd, r.Offset = v, r.Offset, start
			return nil
		}
	}
	switch c, _ := r.peek(); {
	case c == ';':
		r.takeLine()
	case c == '@' && r.AtExp && r.take("@;"):
		r.skipAtComment(start)
	case c != '#':
		return nil
	case r.take("#|"):
		r.skipBlockComment(start)
	case r.take("#;"):
		r.operand(start)
	case r.take("#! "), r.take("#!/"):
		for strings.HasSuffix(r.takeLine(), `\`) {
		}
	default:
		return nil
	}
	return plainComment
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
	depth, table := r.depth, r.Table
	r.Table = r.inner
	if r.depth++; depth.Full() {
		r.depth = 0
		v = limit.OnNewStack(func() term.Value { return read(r, start) })
	} else {
		v = read(r, start)
	}
	r.nesting, r.depth, r.Table = r.nesting-1, depth, table
	return v
}

// operand reads the datum that must follow the prefix which began at start.
func (r *Reader) operand(start int) term.Value {
	return r.nested(func(r *Reader, start int) term.Value {
		prefix := r.text[start:r.Offset]
		if r.skip(); r.atEnd() {
			panic(r.unfinished(start, prefix, "expected %s found end-of-file", operandOf(prefix)))
		}
		return r.datum()
	}, start)
}

// operandOf describes what must follow a prefix.
func operandOf(prefix string) string {
	switch prefix {
	case "'":
		return `an element for quoting "'",`
	case "`":
		return "an element for quasiquoting \"`\","
	case ",", ",@":
		return "an element for unquoting `" + prefix + "`,"
	case "#'":
		return "an element for quoting #',"
	case "#&":
		return "an element for `#&` box,"
	case "#;":
		return "a commented-out element for `#;`, but"
	}
	return "an element after `" + prefix + "`,"
}

// datum reads what starts at the offset, which is not white space, a comment or the end.
func (r *Reader) datum() term.Value {
	start := r.Offset
	v := r.primary(start)
	for r.Cdot {
		end := r.Offset
		if r.skipSpace(); !r.take(".") {
			r.Offset = end
			break
		}
		head := r.wrap(term.Intern("#%dot"), r.Offset-1)
		if r.skip(); r.atEnd() {
			panic(r.unfinished(end, ".", "expected a datum after cdot, found end-of-file"))
		}
		v = r.wrap(term.List(head, v, r.primary(r.Offset)), start)
	}
	return v
}

func (r *Reader) primary(start int) term.Value {
	if v := r.ahead; v != nil {
		r.ahead, r.Offset = nil, r.aheadEnd
		return v
	}
	switch c, size := r.peek(); c {
	case '(', '[', '{':
		return r.list(start)
	case ')', ']', '}':
		r.Offset += size
		panic(r.errorf(start, "unexpected `%s`", r.text[start:r.Offset]))
	case '"':
		return r.wrap(r.stringLiteral(r.quoted(start, false)), start)
	case '\'', '`', ',', '#':
		if r.NoQuasiquote && (c == '`' || c == ',') {
			panic(r.illegal(start))
		}
		if name := r.takeQuote(); name != nil {
			head := r.wrap(name, start)
			return r.wrap(term.List(head, r.operand(start)), start)
		}
		if !r.at("#") {
			r.Offset += size
			panic(r.errorf(start, "a character that a readtable maps to `#` is not supported by reduct"))
		}
		return r.dispatch(start)
	case '@':
		if r.AtExp {
			r.Offset += size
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
	c, size := r.peek()
	for _, q := range quotes {
		if rune(q.prefix[0]) == c && strings.HasPrefix(r.rest()[size:], q.prefix[1:]) {
			r.Offset += size + len(q.prefix) - 1
			return term.Intern(q.name)
		}
	}
	return nil
}

// endsAt reports whether a symbol or a number cannot go on at an offset.
func (r *Reader) endsAt(offset int) bool {
	c, size := r.peekAt(offset)
	return size == 0 || term.IsDelimiter(c) || c == terminating || c == '|' && r.inBars || c == '.' && r.Cdot ||
		r.Host != nil && r.text[offset] == SpecialByte && r.Host.IsSpecial(offset)
}

// illegal returns the error for a character that may not stand where it does.
func (r *Reader) illegal(at int) *Error {
	c, size := utf8.DecodeRuneInString(r.text[at:])
	r.Offset = max(r.Offset, at+size)
	return &Error{Diagnostic: source.Errorf(r.File.Span(at, at+size), "read: illegal use of `%c`", c)}
}
