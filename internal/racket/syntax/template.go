package syntax

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Template is a fragment of Racket written in Go source, for building syntax (Fill) or taking
// it apart (Match). Its text has lists, dotted tails, 'quotes, symbols, keywords, integers,
// booleans and "strings". A mistake in it is a bug in the Go code, and panics.
type Template struct {
	atom  term.Value // nil for a list
	items []*Template
	tail  *Template
	arg   int // n for $n
}

// ParseTemplate parses the text of a template.
func ParseTemplate(text string) *Template {
	p := templateParser{text}
	t := p.datum()
	if p.skipSpace(); p.rest != "" {
		panic("syntax: text after the end of template " + text)
	}
	return t
}

type templateParser struct{ rest string }

func (p *templateParser) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \t\n") }

var quote = term.Intern("quote")

func (p *templateParser) datum() *Template {
	if p.skipSpace(); p.rest == "" {
		panic("syntax: a template ends too soon")
	}
	switch p.rest[0] {
	case '(', '[':
		p.rest = p.rest[1:]
		return p.list()
	case '\'':
		p.rest = p.rest[1:]
		return &Template{items: []*Template{{atom: quote}, p.datum()}}
	case '"':
		quoted, err := strconv.QuotedPrefix(p.rest)
		if err != nil {
			panic("syntax: bad string in template at " + p.rest)
		}
		p.rest = p.rest[len(quoted):]
		text, _ := strconv.Unquote(quoted)
		return &Template{atom: literalString(text)}
	}
	end := strings.IndexAny(p.rest, " \t\n()[]")
	if end < 0 {
		end = len(p.rest)
	}
	word := p.rest[:end]
	p.rest = p.rest[end:]
	return templateAtom(word)
}

func (p *templateParser) list() *Template {
	list := &Template{}
	for {
		p.skipSpace()
		switch {
		case strings.HasPrefix(p.rest, ")"), strings.HasPrefix(p.rest, "]"):
			p.rest = p.rest[1:]
			return list
		case strings.HasPrefix(p.rest, ". "):
			p.rest = p.rest[1:]
			list.tail = p.datum()
		default:
			list.items = append(list.items, p.datum())
		}
	}
}

func templateAtom(word string) *Template {
	switch {
	case word == "":
		panic("syntax: unbalanced parenthesis in template")
	case word == "#t", word == "#f":
		return &Template{atom: word == "#t"}
	case strings.HasPrefix(word, "#:"):
		return &Template{atom: term.InternKeyword(word[2:])}
	case strings.Trim(word[1:], "0123456789") == "":
		if n, err := strconv.Atoi(strings.TrimPrefix(word, "$")); err == nil && word[0] == '$' {
			return &Template{arg: n}
		} else if err == nil {
			return &Template{atom: n}
		}
	}
	return &Template{atom: term.Intern(word)}
}

func literalString(text string) *term.String {
	return &term.String{Runes: []rune(text), Immutable: true}
}

// Fill builds syntax whose own parts have the given scopes and position. $1, $2... stand for
// the arguments:
//
//	*Syntax                  itself
//	[]*Syntax                its elements, spliced into the enclosing list
//	string                   a string literal
//	*term.Symbol             an identifier, as if it were written in the template
//	bool, int, Char, Keyword that literal
//	any other value          a constant that evaluates to that very value, quoted or not
func (t *Template) Fill(scopes *Scopes, at source.Span, args []any) *Syntax {
	f := filler{scopes, at, args}
	return f.fill(t)
}

type filler struct {
	scopes *Scopes
	at     source.Span
	args   []any
}

func (f *filler) wrap(datum term.Value) *Syntax {
	return &Syntax{At: f.at, datum: datum, scopes: f.scopes}
}

func (f *filler) fill(t *Template) *Syntax {
	if t.arg > 0 {
		return f.argument(f.args[t.arg-1])
	}
	if t.atom != nil {
		return f.wrap(t.atom)
	}
	list := term.Null
	if t.tail != nil {
		list = f.fill(t.tail)
	}
	for i := len(t.items) - 1; i >= 0; i-- {
		item := t.items[i]
		if item.arg > 0 {
			if spliced, ok := f.args[item.arg-1].([]*Syntax); ok {
				for j := len(spliced) - 1; j >= 0; j-- {
					list = term.Cons(spliced[j], list)
				}
				continue
			}
		}
		list = term.Cons(f.fill(item), list)
	}
	if onlyTail, ok := list.(*Syntax); ok {
		return onlyTail
	}
	return f.wrap(list)
}

func (f *filler) argument(arg any) *Syntax {
	switch arg := arg.(type) {
	case *Syntax:
		if arg == nil {
			panic("syntax: nil syntax given to a template")
		}
		return arg
	case []*Syntax: // as a tail, or as the whole template
		return f.wrap(Chain(arg, nil))
	case string:
		return f.wrap(literalString(arg))
	case *term.Symbol, *term.Keyword, bool, int, term.Char:
		return f.wrap(arg)
	case nil:
		panic(fmt.Sprintf("syntax: nil among the template arguments %v", f.args))
	}
	return f.wrap(&Const{arg})
}
