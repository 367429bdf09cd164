package pictures

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/typeset"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An lw is how Redex shows source text to a rewriter: a symbol, a string, a picture, or a list of
// lws that includes the parentheses.
var lwType = (&vm.StructType{
	Name: "lw", Own: 7, Transparent: true, Mutable: []bool{true, true, true, true, true, true, true},
	FieldNames: []string{"e", "line", "line-span", "column", "column-span", "unq?", "metafunction?"},
}).Define()

const (
	lwContent    = 0
	lwColumn     = 3
	lwColumnSpan = 4
	lwUnquoted   = 5
)

var spring = term.Intern("spring")

// An lwCodec converts between forms and lws. Forms have no positions, so it puts them all on one
// line, with one space between neighbours.
type lwCodec struct {
	prim.Call
	column int
	texts  map[*term.String]typeset.Formula // what the strings that it made stand for
}

func newCodec(c prim.Call) *lwCodec {
	return &lwCodec{Call: c, texts: map[*term.String]typeset.Formula{}}
}

func (c *lwCodec) leaf(content vm.Value, text string, host bool) *vm.Struct {
	width := len([]rune(text))
	c.column += width
	return lwType.New(content, 1, 0, c.column-width, width, host, false)
}

func (c *lwCodec) mark(text string, host bool) vm.Value {
	return c.leaf(term.NewString(text), text, host)
}

func (c *lwCodec) encode(f *typeset.Form) *vm.Struct {
	start := c.column
	var items []vm.Value
	switch f.Kind {
	case typeset.Symbol:
		return c.leaf(term.Intern(f.Symbol), f.Symbol, f.Host)
	case typeset.Text:
		text := term.NewString(strings.ReplaceAll(f.Text.String(), "−", "-"))
		c.texts[text] = f.Text
		return c.leaf(text, text.String(), f.Host)
	case typeset.Escape:
		items = []vm.Value{c.mark("", f.Host), spring, c.encode(f.Items[0])}
	case typeset.Sequence:
		for _, item := range f.Items {
			items = append(items, c.encode(item))
		}
	case typeset.List:
		items = append(items, c.mark("(", f.Host))
		for i, item := range f.Items {
			c.column += min(i, 1)
			items = append(items, c.encode(item))
		}
		items = append(items, c.mark(")", f.Host))
	}
	return lwType.New(term.List(items...), 1, 0, start, c.column-start, f.Host, false)
}

// decode takes an lw or its content.
func (c *lwCodec) decode(v vm.Value, host bool, depth int) *typeset.Form {
	const maxDepth = 10_000 // an lw is mutable, and so may contain itself
	if c.Poll(); depth > maxDepth {
		panic(c.Fail("the lw is nested too deeply"))
	}
	if lw := lwType.Instance(v); lw != nil {
		return c.decode(lw.Fields[lwContent], term.IsTrue(lw.Fields[lwUnquoted]), depth+1)
	}
	if symbol, ok := v.(*term.Symbol); ok {
		return &typeset.Form{Kind: typeset.Symbol, Symbol: symbol.Name(), Host: host}
	}
	items, isList := term.Slice(v)
	if !isList {
		return &typeset.Form{Kind: typeset.Text, Text: c.text(v, typeset.Roman), Host: host}
	}
	f := &typeset.Form{Kind: typeset.Sequence, Host: host}
	switch last := len(items) - 1; {
	case last == 2 && items[1] == vm.Value(spring) && isMark(items[0], ""):
		f.Kind, items = typeset.Escape, items[2:]
	case last > 0 && isMark(items[0], "(") && isMark(items[last], ")") && !slices.ContainsFunc(items[1:last], isInserted):
		f.Kind, items = typeset.List, items[1:last]
	}
	for i, item := range items {
		if item == vm.Value(spring) {
			continue
		}
		if f.Kind == typeset.Sequence && i > 0 && spaced(items[i-1], item) {
			f.Items = append(f.Items, &typeset.Form{Kind: typeset.Text, Text: typeset.Words(typeset.Roman, " ")})
		}
		f.Items = append(f.Items, c.decode(item, host, depth+1))
	}
	return f
}

// text returns what a string or a picture says.
func (c *lwCodec) text(v vm.Value, face typeset.Face) typeset.Formula {
	switch v := v.(type) {
	case *term.String:
		if known, ok := c.texts[v]; ok {
			return known
		}
		return append(typeset.Formula{}, typeset.Words(face, v.String())...)
	case *picture:
		if v.Text != nil {
			return v.Text
		}
	}
	panic(c.Fail("its result is not text", "result", term.NewString(term.Abridge(opaque(v), term.DisplayMode, 60))))
}

// opaque keeps a message from printing a picture, which would show it.
func opaque(v vm.Value) vm.Value {
	if vm.Is[*picture](v) {
		return term.Intern("#<pict>")
	}
	return v
}

func isMark(v vm.Value, texts ...string) bool {
	if lw := lwType.Instance(v); lw != nil {
		text, ok := lw.Fields[lwContent].(*term.String)
		return ok && slices.Contains(texts, text.String())
	}
	return false
}

// isInserted reports whether a rewriter added v, which then takes the place of the space around it.
func isInserted(v vm.Value) bool {
	lw := lwType.Instance(v)
	return lw == nil || lw.Fields[lwColumnSpan] == 0
}

// spaced reports whether two neighbours in a rewriter's result have a space between them.
func spaced(left, right vm.Value) bool {
	if isInserted(left) || isInserted(right) || isMark(left, "(", "[", "{") || isMark(right, ")", "]", "}") {
		return false
	}
	a, b := lwType.Instance(left).Fields, lwType.Instance(right).Fields
	column, _ := a[lwColumn].(int)
	span, _ := a[lwColumnSpan].(int)
	return b[lwColumn] != column+span
}
