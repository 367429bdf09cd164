// Package json defines Racket's json library. Objects are hasheq tables with symbols as keys,
// arrays are lists, and null is the value of the parameter json-null.
package json

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	value = term.Value
	call  = prim.Call
)

var null = &vm.Parameter{Name: "json-null", Default: term.Intern("null")}

// maxDepth bounds the nesting of a document. It also ends the writing of a cyclic table.
const maxDepth = 10_000

// Install defines the package's names.
func Install(table *vm.Table) {
	t := prim.Table{Table: table}
	t.Parameter(null)
	t.DefKw("jsexpr?", 1, 1, "null", func(c call, args, kw []value) value {
		return newCodec(c, kw).encode(args[0], 0) == nil
	})
	t.DefKw("string->jsexpr", 1, 1, "null", func(c call, args, kw []value) value {
		return newCodec(c, kw).read(ports.NewInput(term.Intern("string"), []byte(c.Text(args[0]))))
	})
	t.DefKw("bytes->jsexpr", 1, 1, "null", func(c call, args, kw []value) value {
		return newCodec(c, kw).read(ports.NewInput(term.Intern("string"), c.Bytes(args[0])))
	})
	t.DefKw("read-json", 0, 1, "null", func(c call, args, kw []value) value { return newCodec(c, kw).read(ports.InputArg(c, args, 0)) })
	t.DefKw("jsexpr->string", 1, 1, "null encode", func(c call, args, kw []value) value {
		return term.NewString(string(newCodec(c, kw).write(args[0])))
	})
	t.DefKw("jsexpr->bytes", 1, 1, "null encode", func(c call, args, kw []value) value {
		return &term.Bytes{Data: newCodec(c, kw).write(args[0])}
	})
	t.DefKw("write-json", 1, 2, "null encode", func(c call, args, kw []value) value {
		return ports.OutputArg(c, args, 1).Put(c, newCodec(c, kw).write(args[0]))
	})
}

type codec struct {
	call
	null      value
	asciiOnly bool
	out       []byte
}

func newCodec(c call, kw []value) *codec {
	return &codec{call: c, null: prim.Optional(kw, 0, null.Get(c.Machine)), asciiOnly: prim.Optional(kw, 1, nil) == term.Intern("all")}
}

func (c *codec) write(v value) []byte {
	if illegal := c.encode(v, 0); illegal != nil {
		panic(c.Expected("jsexpr?", illegal))
	}
	return c.out
}

// encode returns the first part of v that JSON cannot express, or nil.
func (c *codec) encode(v value, depth int) (illegal value) {
	if c.Poll(); depth > maxDepth {
		panic(c.Fail("the value is nested too deeply", "limit", maxDepth))
	}
	v = term.Through(v)
	items, isList := term.Slice(v)
	switch {
	case term.Eqv(v, c.null):
		c.out = append(c.out, "null"...)
	case vm.Is[bool](v):
		c.out = fmt.Append(c.out, v)
	case number.IsExactInteger(v), vm.Is[float64](v) && number.IsRational(v):
		c.out = append(c.out, term.FormatNumber(v, 10)...)
	case vm.Is[*term.String](v):
		c.quote(term.Display(v))
	case isList:
		return c.enclose("[]", len(items), func(i int) value { return c.encode(items[i], depth+1) })
	case vm.Is[*table.Hash](v):
		entries := slices.Clone(v.(*table.Hash).Entries())
		table.SortByKey(entries)
		return c.enclose("{}", len(entries), func(i int) value {
			key, ok := entries[i].Key.(*term.Symbol)
			if !ok {
				return entries[i].Key
			}
			c.quote(key.Name())
			c.out = append(c.out, ':')
			return c.encode(entries[i].Value, depth+1)
		})
	default:
		return v
	}
	return nil
}

func (c *codec) enclose(brackets string, count int, encode func(i int) value) (illegal value) {
	c.out = append(c.out, brackets[0])
	for i := 0; i < count && illegal == nil; i++ {
		if i > 0 {
			c.out = append(c.out, ',')
		}
		illegal = encode(i)
	}
	c.out = append(c.out, brackets[1])
	return illegal
}

func (c *codec) quote(text string) {
	c.out = append(c.out, '"')
	for _, r := range text {
		if i := strings.IndexRune("\"\\\b\f\n\r\t", r); i >= 0 {
			c.out = append(c.out, '\\', `"\bfnrt`[i])
		} else if r < ' ' || r == unicode.MaxASCII || r > unicode.MaxASCII && c.asciiOnly {
			for _, unit := range utf16.AppendRune(nil, r) {
				c.out = fmt.Appendf(c.out, `\u%04x`, unit)
			}
		} else {
			c.out = utf8.AppendRune(c.out, r)
		}
	}
	c.out = append(c.out, '"')
}
