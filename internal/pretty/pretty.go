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
	return Options{Width: width}.Format(v, mode)
}

// Options are the settings of Racket's pretty printer. Apart from Width, zero is the default.
type Options struct {
	term.Style
	Width         int
	Levels        int  // if positive, a container at this level, counting from one, holds only dots
	Unabbreviated bool // (quote a) is not shown as 'a

	// Custom may return the text of a value, and the width that it counts as.
	Custom func(v term.Value, mode term.Mode) (text string, width int, ok bool)
	// Around returns text, which counts as having no width, to put before and after a value.
	Around func(v term.Value) (before, after string)
	// FormOf returns the name of the form as which a list with this head is indented, or "".
	FormOf func(head term.Value) string
}

// Format returns v without a final newline.
func (o Options) Format(v term.Value, mode term.Mode) string {
	b := builder{o, o.Survey(v, mode)}
	l := layout{width: o.Width}
	l.place(b.build(v, mode, 0), 0, true)
	return l.out.String()
}

// A block is an atom, in open alone, or items between brackets.
type block struct {
	open, close   string
	items         []*block
	head          string // the name of the symbol that starts a list
	isSymbol      bool
	apart         bool   // as in a set, the last item is fitted without the closing brackets
	joined        bool   // the items follow one another without spaces, as a value's own printer gave them
	before, after string // see Options.Around
	width         int    // on one line
}

func enclose(open, close string, items ...*block) *block {
	b := &block{open: open, close: close, items: items, width: utf8.RuneCountInString(open) + len(close) + max(0, len(items)-1)}
	for _, item := range items {
		b.width += item.width
	}
	return b
}

func atom(text string) *block { return enclose(text, "") }

type builder struct {
	Options
	survey term.Survey
}

func (b *builder) build(v term.Value, mode term.Mode, depth int) (built *block) {
	if b.Custom != nil {
		if text, width, ok := b.Custom(v, mode); ok {
			built = &block{open: text, width: width}
		}
	}
	if built == nil {
		built = b.standard(v, mode, depth)
	}
	if b.Around != nil {
		built.before, built.after = b.Around(v)
	}
	return built
}

func (b *builder) standard(v term.Value, mode term.Mode, depth int) *block {
	prefix, isReference := b.survey.Label(v)
	if isReference {
		return atom(prefix)
	} else if mode == term.PrintMode && b.survey.Quotes(v) {
		prefix, mode = prefix+"'", term.QuotedMode
	}
	pair, isPair := v.(*term.Pair)
	shape, _ := b.ShapeOf(v, mode)
	switch {
	case shape.Custom != nil && depth <= maxDepth:
		sink := &custom{b, &block{open: prefix, width: len(prefix), joined: true}, depth}
		shape.Custom(mode, sink)
		return sink.block
	case b.Levels > 0 && depth+1 >= b.Levels && isPair:
		return atom(prefix + "(...)")
	case b.Levels > 0 && depth+1 >= b.Levels && len(shape.Parts) > 0:
		return atom(prefix + shape.Open + "..." + shape.Close)
	case depth > maxDepth || !isPair && len(shape.Parts) == 0:
		leaf := atom(prefix + string(b.Append(nil, v, mode)))
		_, leaf.isSymbol = v.(*term.Symbol)
		return leaf
	case mode == term.PrintMode:
		if isPair {
			shape.Constructor, shape.Parts = b.survey.ListExpression(pair)
		}
		call := enclose(prefix+"(", ")", append([]*block{atom(shape.Constructor)}, b.buildAll(shape.Parts, mode, depth)...)...)
		call.apart = strings.HasPrefix(shape.Open, "#<")
		return call
	case isPair:
		return b.list(prefix, pair, mode, depth)
	case shape.Linked:
		return enclose(prefix+shape.Open, shape.Close, b.linked(shape, mode, depth)...)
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
	whole := enclose(prefix+shape.Open, shape.Close, items...)
	whole.apart = shape.Open == "#" && shape.Close == ">"
	return whole
}

// linked returns the items of a chain of mutable pairs.
func (b *builder) linked(shape term.Shape, mode term.Mode, depth int) (items []*block) {
	for {
		rest := shape.Parts[1]
		items = append(items, b.build(shape.Parts[0], mode, depth+1))
		if term.IsNull(rest) {
			return items
		} else if shape, _ = term.ShapeOf(rest); !shape.Linked || b.survey.Labelled(rest) {
			return append(items, atom("."), b.build(rest, mode, depth+1))
		}
	}
}

// A custom is the term.Sink that builds a joined block.
type custom struct {
	*builder
	block *block
	depth int
}

// softSpace stands in a joined block where a line may break.
var softSpace = &block{open: " ", width: 1}

func (c *custom) add(item *block) {
	c.block.items, c.block.width = append(c.block.items, item), c.block.width+item.width
}

func (c *custom) Text(text []byte) { c.add(atom(string(text))) }
func (c *custom) Space()           { c.add(softSpace) }

func (c *custom) Part(v term.Value, mode term.Mode) {
	c.survey.Include(v)
	c.add(c.build(v, mode, c.depth+1))
}

func (b *builder) buildAll(parts []term.Value, mode term.Mode, depth int) []*block {
	items := make([]*block, len(parts))
	for i, part := range parts {
		items[i] = b.build(part, mode, depth+1)
	}
	return items
}

func (b *builder) list(prefix string, pair *term.Pair, mode term.Mode, depth int) *block {
	if mark, operand := b.survey.Abbreviation(pair); mark != "" && !b.Unabbreviated {
		return enclose(prefix+mark, "", b.build(operand, mode, depth+1))
	}
	var items []*block
	rest := term.Value(pair)
	for p, ok := pair, true; ok; {
		items, rest = append(items, b.build(p.Car, mode, depth+1)), p.Cdr
		if p, ok = rest.(*term.Pair); ok {
			mark, _ := b.survey.Abbreviation(p)
			ok = !b.survey.Labelled(p) && (b.Unabbreviated || mark != "," && mark != ",@")
		}
	}
	if !term.IsNull(rest) {
		items = append(items, atom("."), b.build(rest, mode, depth+1))
	}
	list := enclose(prefix+b.Brackets()[:1], b.Brackets()[1:], items...)
	if b.FormOf != nil {
		list.head = b.FormOf(pair.Car)
	} else if head, ok := pair.Car.(*term.Symbol); ok {
		list.head = head.Name()
	}
	return list
}
