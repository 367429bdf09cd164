package syntax

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/term"
)

var (
	wildcard     = term.Intern("_")
	ellipsis     = term.Intern("...")
	ellipsisPlus = term.Intern("...+")
)

// Match reads t as a shape, such as (_ name:id ([x:id e] ...) body ...+), and tests s against it.
//
//	_             anything, not captured
//	name          anything; name:id an identifier, name:kw a keyword, name:expr not a keyword,
//	              name:str a string
//	'else         an identifier for which isLiteral(id, "else") holds
//	#:key, 1, #f  that datum
//	p ...  p ...+ repetition, at most one in a list; other shapes and a dotted tail may follow
//
// On success it stores one capture for each name, in order, through out: a **Syntax, or under
// one ellipsis a *[]*Syntax, or under two a *[][]*Syntax. On failure it stores nothing.
func (t *Template) Match(s *Syntax, isLiteral func(id *Syntax, name string) bool, out ...any) bool {
	m := shapeMatcher{isLiteral: isLiteral, captures: make([]capture, 0, len(out))}
	if !m.match(t, s) {
		return false
	}
	if len(m.captures) != len(out) {
		panic("syntax: a shape's names and its destinations differ in number")
	}
	for i, c := range m.captures {
		switch out := out[i].(type) {
		case **Syntax:
			*out = c.one
		case *[]*Syntax:
			*out = c.many
		case *[][]*Syntax:
			*out = c.nested
		default:
			panic("syntax: bad destination for a capture")
		}
	}
	return true
}

// A capture uses the field that fits its ellipsis depth.
type capture struct {
	one    *Syntax
	many   []*Syntax
	nested [][]*Syntax
}

type shapeMatcher struct {
	isLiteral func(*Syntax, string) bool
	captures  []capture
}

func (t *Template) isQuoted() bool { return len(t.items) == 2 && t.items[0].atom == quote }

func (t *Template) isEllipsis() bool { return t.atom == ellipsis || t.atom == ellipsisPlus }

func (m *shapeMatcher) match(t *Template, s *Syntax) bool {
	switch atom := t.atom.(type) {
	case nil:
		if t.isQuoted() {
			return s.IsID() && m.isLiteral(s, t.items[1].atom.(*term.Symbol).Name())
		}
		return m.list(t, s)
	case *term.Symbol:
		if atom != wildcard {
			m.captures = append(m.captures, capture{one: s})
		}
		return inClass(s, atom.Name())
	}
	return term.Equal(t.atom, s.datum)
}

func inClass(s *Syntax, name string) bool {
	_, class, _ := strings.Cut(name, ":")
	switch class {
	case "":
		return true
	case "id":
		return s.IsID()
	case "kw":
		return s.Keyword() != nil
	case "expr":
		return s.Keyword() == nil
	case "str":
		_, ok := s.datum.(*term.String)
		return ok
	}
	panic("syntax: unknown class in shape " + name)
}

func (m *shapeMatcher) list(t *Template, s *Syntax) bool {
	items, tail := s.Split()
	if tail != nil && t.tail == nil {
		return false
	}
	for i := 0; i < len(t.items); i++ {
		if i+1 < len(t.items) && t.items[i+1].isEllipsis() {
			n := len(items) - (len(t.items) - i - 2)
			if n < 0 || n == 0 && t.items[i+1].atom == ellipsisPlus || !m.repeat(t.items[i], items[:n]) {
				return false
			}
			items, i = items[n:], i+1
			continue
		}
		if len(items) == 0 || !m.match(t.items[i], items[0]) {
			return false
		}
		items = items[1:]
	}
	if t.tail != nil {
		return m.match(t.tail, s.Rebuild(items, tail))
	}
	return len(items) == 0
}

func (m *shapeMatcher) repeat(t *Template, items []*Syntax) bool {
	first := len(m.captures)
	m.captures = append(m.captures, make([]capture, t.names())...)
	end := len(m.captures)
	for _, item := range items {
		if !m.match(t, item) {
			return false
		}
		for i, c := range m.captures[end:] {
			if all := &m.captures[first+i]; c.one != nil {
				all.many = append(all.many, c.one)
			} else {
				all.nested = append(all.nested, c.many)
			}
		}
		m.captures = m.captures[:end]
	}
	return true
}

// names counts the captures of a shape.
func (t *Template) names() int {
	if _, ok := t.atom.(*term.Symbol); ok && t.atom != wildcard && !t.isEllipsis() {
		return 1
	}
	if t.isQuoted() {
		return 0
	}
	n := 0
	for _, item := range t.items {
		n += item.names()
	}
	if t.tail != nil {
		n += t.tail.names()
	}
	return n
}
