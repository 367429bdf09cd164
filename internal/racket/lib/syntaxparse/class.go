package syntaxparse

import (
	"math/big"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A class is the compile-time value of a syntax class.
type class struct {
	description string                    // if it is constant
	holds       func(datum vm.Value) bool // a basic class is only this test

	parser     stx // names a procedure from the class's arguments to a *parser
	attributes []attribute
	splicing   bool
}

func integerFrom(least int) func(vm.Value) bool {
	return func(v vm.Value) bool {
		if large, ok := v.(*big.Int); ok {
			return least < 0 || large.Sign() > 0
		}
		n, ok := v.(int)
		return ok && (least < 0 || n >= least)
	}
}

func basicClass(name string) *class {
	c := &class{description: name}
	switch name {
	case "id", "identifier":
		c.description, c.holds = "identifier", vm.Is[*term.Symbol]
	case "expr":
		c.description, c.holds = "expression", func(v vm.Value) bool { return !vm.Is[*term.Keyword](v) }
	case "keyword":
		c.holds = vm.Is[*term.Keyword]
	case "boolean":
		c.holds = vm.Is[bool]
	case "char", "character":
		c.description, c.holds = "character", vm.Is[term.Char]
	case "str", "string":
		c.description, c.holds = "string", vm.Is[*term.String]
	case "bytes":
		c.description, c.holds = "byte string", vm.Is[*term.Bytes]
	case "regexp", "byte-regexp":
		c.holds = func(v vm.Value) bool {
			text := term.Write(v)
			return !vm.Is[*term.Symbol](v) && (strings.HasPrefix(text, "#rx") || strings.HasPrefix(text, "#px")) && (text[3] == '#') == (name != "regexp")
		}
	case "number":
		c.holds = term.IsNumber
	case "integer", "exact-integer":
		c.holds = integerFrom(-1)
	case "nat", "exact-nonnegative-integer":
		c.description, c.holds = "exact-nonnegative-integer", integerFrom(0)
	case "exact-positive-integer":
		c.holds = integerFrom(1)
	default:
		return nil
	}
	return c
}

// classOf returns the class that id names, or nil. Some, such as string, are named by a procedure.
func classOf(c *expand.Context, id stx) *class {
	value := c.Value(id)
	if defined, ok := value.(*class); ok {
		return defined
	}
	if other := vm.PropertyOf(value, propClass); other != nil {
		if vm.IsProcedure(other) {
			other = c.Machine.Call1(other, value)
		}
		if other, ok := other.(stx); ok && other.IsID() && c.Value(other) != value {
			return classOf(c, other)
		}
	}
	return basicClass(id.Name())
}

func defineClass(splicing bool) expand.MacroFunc {
	return func(c *expand.Context, form stx) stx {
		var name stx
		var rest []stx
		formals := c.Quasi("()")
		if !c.Match(form, "(_ (name:id . formals) variant ...+)", &name, &formals, &rest) {
			c.Parse(form, "(_ name:id variant ...+)", &name, &rest)
		}
		defined := &class{parser: c.Temp(name.Name()), splicing: splicing, description: name.Name()}
		if o, _ := parseOptions(c, rest); o.description != nil {
			defined.description = constantText(o.description)
		}
		defined.attributes = classAttributes(c, rest, splicing)
		// The patterns are compiled later, as they may use this class and the ones after it.
		body := c.Later(c.Quasi("($1)", rest), func(c *expand.Context, rest stx) stx { return defined.compile(c, name, c.List(rest)) })
		return c.Quasi("(begin $1 (define $2 (lambda $3 $4)))", c.DefineValue(name, defined), defined.parser, formals, body)
	}
}

func compileVariant(pc *compiler, s stx, splicing bool) *variant {
	var lhs stx
	var directives []stx
	pc.c.Parse(s, "(_ pattern directive ...)", &lhs, &directives)
	v, extra := pc.variant(lhs, directives, splicing)
	if len(extra) > 0 {
		panic(pc.c.Errorf(extra[0], "expected a pattern directive"))
	}
	return v
}

func (pc *compiler) slotNamed(name *term.Symbol) int {
	return slices.IndexFunc(pc.attributes, func(a attribute) bool { return a.id != nil && a.id.Symbol() == name })
}

// classAttributes returns the declared attributes, or else those that all the variants have.
func classAttributes(c *expand.Context, rest []stx, splicing bool) (attributes []attribute) {
	o, variants := parseOptions(c, rest)
	if o.attributes != nil {
		for _, declaration := range c.List(o.attributes) {
			attributes = append(attributes, parseAttribute(c, declaration))
		}
		return attributes
	}
	for i, s := range variants {
		pc := &compiler{c: c, options: o, sketch: true}
		if compileVariant(pc, s, splicing); i == 0 {
			attributes = pc.attributes[1:]
		}
		attributes = slices.DeleteFunc(slices.Clone(attributes), func(a attribute) bool { return a.nested && !o.keepsNested || pc.slotNamed(a.id.Symbol()) < 0 })
	}
	return attributes
}

// compile returns an expression for the class's *parser.
func (cl *class) compile(c *expand.Context, name stx, rest []stx) stx {
	o, forms := parseOptions(c, rest)
	var variants []*variant
	var vectors []stx
	for _, s := range forms {
		pc := &compiler{c: c, options: o}
		v := compileVariant(pc, s, cl.splicing)
		for _, a := range cl.attributes {
			slot := pc.slotNamed(a.id.Symbol())
			if slot < 0 {
				panic(c.Errorf(s, "the pattern does not define the attribute %s", a.id.Name()))
			}
			v.exported = append(v.exported, slot)
		}
		variants, vectors = append(variants, v), append(vectors, hookVector(c, pc.hooks))
	}
	description := o.description
	if description == nil {
		description = syntax.Quoted(name.Symbol())
	}
	return c.Quasi("($1 $2 $3)", vm.Fn(name.Name(), 1, vm.Many, func(_ *vm.Machine, args []vm.Value) vm.Value {
		instance := &parser{options: o, variants: variants, hooks: hooksOf(args[1:])}
		if args[0] != false {
			instance.description = term.Display(args[0])
		}
		return instance
	}), description, vectors)
}
