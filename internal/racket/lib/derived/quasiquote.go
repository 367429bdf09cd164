package derived

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func quasiquote(c *expand.Context, form stx) stx {
	var template stx
	c.Parse(form, "(_ template)", &template)
	q := quoter{c}
	return q.expression(template, 0)
}

// A quoter translates templates. A level counts the quasiquotes that enclose the outermost one's parts.
type quoter struct{ *expand.Context }

func (q quoter) expression(s stx, level int) stx { return q.orQuoted(q.build(s, level), s) }

func (q quoter) orQuoted(built, s stx) stx {
	if built == nil {
		return q.Quasi("'$1", s)
	}
	return built
}

// build returns an expression for s, or nil if s has no escapes and can be quoted whole.
func (q quoter) build(s stx, level int) stx {
	switch datum := s.E().(type) {
	case *term.Pair:
		items, tail := s.Split()
		return q.list(s, items, tail, level)
	case *term.Vector:
		if items := q.sequence(s, datum.Items, level); items != nil {
			return q.Quasi("(list->vector $1)", items)
		}
	case *term.Box:
		if content := q.build(datum.Value.(stx), level); content != nil {
			return q.Quasi("(box $1)", content)
		}
	case *vm.Struct:
		if fields := q.sequence(s, datum.Fields, level); fields != nil {
			return q.Quasi("(apply make-prefab-struct (prefab-struct-key '$1) $2)", s, fields)
		}
	case *table.Hash:
		var result stx
		for key, value := range datum.All() {
			if value, ok := value.(stx); ok {
				if built := q.build(value, level); built != nil {
					result = q.Quasi("(hash-set $1 '$2 $3)", q.orQuoted(result, s), key, built)
				}
			}
		}
		return result
	}
	return nil
}

// sequence builds the list of a vector's or a structure's parts.
func (q quoter) sequence(s stx, parts []term.Value, level int) stx {
	items := make([]stx, len(parts))
	for i, part := range parts {
		var ok bool
		if items[i], ok = part.(stx); !ok {
			return nil
		}
	}
	return q.prepend(s, items, s.Like(term.Null), nil, level)
}

// list notes that (a . ,b) reads as (a unquote b), so an escape may be the last two items.
func (q quoter) list(s stx, items []stx, tail stx, level int) stx {
	if n := len(items) - 2; n >= 0 && tail == nil {
		if built, ok := q.escape(items[n], items[n+1], level); ok {
			return q.prepend(s, items[:n], s.Rebuild(items[n:], nil), built, level)
		}
	}
	if name := q.BuiltinName(items[0]); level == 0 && (name == "unquote" || name == "unquote-splicing") {
		panic(q.Errorf(s, "%s expects exactly one expression", name))
	}
	if tail == nil {
		return q.prepend(s, items, s.Like(term.Null), nil, level)
	}
	return q.prepend(s, items, tail, q.build(tail, level), level)
}

// escape builds (head operand) if head is one of the three quoting forms.
func (q quoter) escape(head, operand stx, level int) (built stx, ok bool) {
	switch name := q.BuiltinName(head); {
	case name == "quasiquote":
		level++
	case name != "unquote" && name != "unquote-splicing":
		return nil, false
	case level > 0:
		level--
	case name == "unquote":
		return operand, true
	default:
		panic(q.Errorf(head, "unquote-splicing: invalid context within quasiquote"))
	}
	if rest := q.prepend(head, []stx{operand}, head.Like(term.Null), nil, level); rest != nil {
		return q.Quasi("(cons '$1 $2)", head, rest), true
	}
	return nil, true
}

// prepend builds the items in front of tail, whose own translation is result.
func (q quoter) prepend(s stx, items []stx, tail, result stx, level int) stx {
	for i, item := range slices.Backward(items) {
		var first stx
		spliced := level == 0 && item.IsPair() && q.Match(item, "('unquote-splicing list)", &first)
		if !spliced {
			first = q.build(item, level)
		}
		switch {
		case first == nil && result == nil:
		case spliced && result == nil && i == len(items)-1 && tail.IsNull():
			result = first
		default:
			if result == nil {
				result = q.Quasi("'$1", s.Rebuild(items[i+1:], tail))
			}
			if spliced {
				result = q.QuasiAt(item, "(append $1 $2)", first, result)
			} else {
				result = q.Quasi("(cons $1 $2)", q.orQuoted(first, item), result)
			}
		}
	}
	return result
}
