// Package pretty lays values out on several lines, as Racket's pretty-print does.
//
// A list that does not fit in the rest of its line is broken with one element on each line.
// If its head is one of Racket's forms, such as let or if, it is indented as code is.
package pretty

import (
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/term"
)

// DefaultWidth is Racket's default for pretty-print-columns.
const DefaultWidth = 79

// maxDepth is where breaking stops and the rest goes on one line, since indentation makes the
// output quadratic in the depth.
const maxDepth = 2000

// Format returns v in lines of at most width characters where it can, without a final newline.
func Format(v term.Value, mode term.Mode, width int) string {
	b := builder{term.NewSurvey(v)}
	l := layout{width: width}
	l.place(b.build(v, mode, 0), 0, true)
	return l.out.String()
}

// A block is an atom, in open alone, or items between brackets.
type block struct {
	open, close string
	items       []*block
	head        string // the name of the symbol that starts a list
	isSymbol    bool
	width       int // on one line
}

func enclose(open, close string, items ...*block) *block {
	b := &block{open: open, close: close, items: items, width: utf8.RuneCountInString(open) + len(close) + max(0, len(items)-1)}
	for _, item := range items {
		b.width += item.width
	}
	return b
}

func atom(text string) *block { return enclose(text, "") }

type builder struct{ survey term.Survey }

func (b *builder) build(v term.Value, mode term.Mode, depth int) *block {
	prefix := ""
	if mode == term.PrintMode && b.survey.Quotes(v) {
		prefix, mode = "'", term.QuotedMode
	}
	label, isReference := b.survey.Label(v)
	if prefix += label; isReference {
		return atom(prefix)
	}
	pair, isPair := v.(*term.Pair)
	shape, _ := term.ShapeOf(v)
	switch {
	case depth > maxDepth || !isPair && (len(shape.Parts) == 0 || shape.Linked && mode != term.PrintMode):
		leaf := atom(prefix + term.Show(v, mode))
		_, leaf.isSymbol = v.(*term.Symbol)
		return leaf
	case mode == term.PrintMode:
		if isPair {
			shape.Constructor, shape.Parts = b.survey.ListExpression(pair)
		}
		return enclose(prefix+"(", ")", append([]*block{atom(shape.Constructor)}, b.buildAll(shape.Parts, mode, depth)...)...)
	case isPair:
		return b.list(prefix, pair, mode, depth)
	}
	items := b.buildAll(shape.Parts, mode, depth)
	if shape.Entries {
		for i := range len(items) / 2 {
			items[i] = enclose("(", ")", items[2*i], atom("."), items[2*i+1])
		}
		items = items[:len(items)/2]
	}
	if shape.Spaced { // the name after the bracket is laid out as the first item
		cut := max(1, strings.IndexByte(shape.Open, '(')+1)
		shape.Open, items = shape.Open[:cut], append([]*block{atom(shape.Open[cut:])}, items...)
	}
	return enclose(prefix+shape.Open, shape.Close, items...)
}

func (b *builder) buildAll(parts []term.Value, mode term.Mode, depth int) []*block {
	items := make([]*block, len(parts))
	for i, part := range parts {
		items[i] = b.build(part, mode, depth+1)
	}
	return items
}

func (b *builder) list(prefix string, pair *term.Pair, mode term.Mode, depth int) *block {
	if mark, operand := b.survey.Abbreviation(pair); mark != "" {
		return enclose(prefix+mark, "", b.build(operand, mode, depth+1))
	}
	var items []*block
	rest := term.Value(pair)
	for p, ok := pair, true; ok; {
		items, rest = append(items, b.build(p.Car, mode, depth+1)), p.Cdr
		if p, ok = rest.(*term.Pair); ok {
			mark, _ := b.survey.Abbreviation(p)
			ok = !b.survey.Labelled(p) && mark != "," && mark != ",@"
		}
	}
	if !term.IsNull(rest) {
		items = append(items, atom("."), b.build(rest, mode, depth+1))
	}
	list := enclose(prefix+"(", ")", items...)
	if head, ok := pair.Car.(*term.Symbol); ok {
		list.head = head.Name()
	}
	return list
}
