// Package syntaxparse is syntax/parse. A pattern is compiled to Go closures that match by
// backtracking, and the expressions in it to procedures that those call.
package syntaxparse

import (
	"embed"
	"math/big"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/macros"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

//go:embed define.rkt
var sources embed.FS

// Install defines syntax/parse and syntax/parse/define.
func Install(t expand.Table) {
	t.Literals(patternForms + " ~! ~rest ...+ pattern")
	t.ExprMacro("syntax-parse", syntaxParse)
	t.Macro("define/syntax-parse", defineSyntaxParse)
	t.Macro("define-syntax-class", defineClass(false))
	t.Macro("define-splicing-syntax-class", defineClass(true))
	t.Macro("define-literal-set", defineLiteralSet)
	t.Macro("define-conventions", defineConventions)
	t.ExprMacro("attribute", attributeForm)
	t.Syntax("this-syntax", &expand.SyntaxParameter{Default: expand.ExprMacro(func(c *expand.Context, form stx) stx {
		panic(c.Errorf(form, "used out of context: not within a syntax class or syntax-parse"))
	})})
	t.Fn1("pattern-expander", func(_ *vm.Machine, procedure vm.Value) vm.Value { return &patternExpander{procedure} })
	for _, name := range []string{"id", "identifier", "expr", "keyword", "boolean", "char", "character", "str",
		"number", "integer", "exact-integer", "nat", "exact-nonnegative-integer", "exact-positive-integer"} {
		t.In("syntax/parse").Syntax(name, basicClass(name))
	}
	t.Source(sources, "define.rkt", "syntax-parser define-syntax-parser define-syntax-parse-rule define-simple-macro static expr/c kernel-literals")
}

type patternExpander struct{ procedure vm.Value }

// A class is the compile-time value of a syntax class.
type class struct {
	// A basic class is only a test.
	description string
	holds       func(datum vm.Value) bool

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
		c.holds = vm.Is[*term.Bytes]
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
	if defined, ok := c.Value(id).(*class); ok {
		return defined
	}
	return basicClass(id.Name())
}

func attributeForm(c *expand.Context, form stx) stx {
	var id stx
	c.Parse(form, "(_ name:id)", &id)
	v, ok := c.Value(id).(*macros.Variable)
	if !ok {
		panic(c.Errorf(id, "not bound as a pattern variable"))
	}
	return v.Value
}

func syntaxParse(c *expand.Context, form stx) stx {
	var input stx
	var rest []stx
	c.Parse(form, "(_ input clause ...)", &input, &rest)
	o, clauses := parseOptions(c, rest)
	var variants []*variant
	var bodies []int
	var vectors []stx
	for _, clause := range clauses {
		var lhs stx
		c.Parse(clause, "[pattern body ...+]", &lhs, &rest)
		pc := &compiler{c: c, options: o}
		v, body := pc.variant(lhs, rest, false)
		if len(body) == 0 {
			panic(c.Errorf(clause, "expected a non-empty clause body"))
		}
		variants, bodies = append(variants, v), append(bodies, pc.hook(body...))
		vectors = append(vectors, hookVector(c, pc.hooks))
	}
	run := vm.Fn("syntax-parse", 2, vm.Many, func(m *vm.Machine, args []vm.Value) vm.Value {
		clause, st := firstMatch(m, args[0].(stx), args[1], variants, hooksOf(args[2:]))
		return m.TailCall(st.hooks[bodies[clause]], &term.Vector{Items: st.attributes})
	})
	return c.Quasi("($1 $2 $3 $4)", run, macros.Coerced(c, input), o.contextOrFalse(c), vectors)
}

func (o *options) contextOrFalse(c *expand.Context) stx {
	if o.context == nil {
		return c.Quasi("#f")
	}
	return o.context
}

// firstMatch returns the first variant that matches s, or raises the failure that got furthest.
func firstMatch(m *vm.Machine, s stx, context vm.Value, variants []*variant, hooks [][]vm.Value) (index int, matched state) {
	p := &parse{m: m}
	for i, v := range variants {
		if v.match(p, cursor{list: s, items: []stx{s}}, v.start(s, hooks[i], 0), func(_ cursor, st state) bool {
			matched = st
			return true
		}) {
			return i, matched
		} else if p.cut {
			break
		}
	}
	args := []vm.Value{false, term.NewString("bad syntax"), s, false}
	if whole, ok := context.(stx); ok {
		args[2] = whole
	} else if name, ok := context.(*term.Symbol); ok {
		args[0] = name
	}
	if p.message != "" {
		args[1] = term.NewString(p.message)
		if p.culprit != args[2] {
			args[3] = p.culprit
		}
	}
	m.Call(m.Builtin("raise-syntax-error"), args...)
	panic("syntaxparse: raise-syntax-error returned")
}

func defineSyntaxParse(c *expand.Context, form stx) stx {
	var lhs, value stx
	var directives []stx
	c.Parse(form, "(_ pattern directive ... value)", &lhs, &directives, &value)
	pc := &compiler{c: c, options: &options{}}
	v, _ := pc.variant(lhs, directives, false)
	run := vm.Fn("define/syntax-parse", 2, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		_, st := firstMatch(m, args[0].(stx), term.Intern("define/syntax-parse"), []*variant{v}, hooksOf(args[1:]))
		return &term.Vector{Items: st.attributes}
	})
	var definitions []stx
	for i, a := range pc.attributes[1:] {
		definitions = append(definitions, c.DefineValue(a.id, &macros.Variable{Value: c.Quasi("(vector-ref matched $1)", i+1), Depth: a.depth}))
	}
	return c.Quasi("(begin (define matched ($1 $2 $3)) $4)", run, macros.Coerced(c, value), hookVector(c, pc.hooks), definitions)
}

func defineLiteralSet(c *expand.Context, form stx) stx {
	var name, literals stx
	var rest []stx
	c.Parse(form, "(_ name:id option ... literals)", &name, &rest, &literals)
	set := &literalSet{parseLiterals(c, literals, false)}
	if byName := keywordValue(rest, "datum-literals"); byName != nil {
		set.literals = append(set.literals, parseLiterals(c, byName, true)...)
	}
	return c.DefineValue(name, set)
}

func defineConventions(c *expand.Context, form stx) stx {
	var name stx
	var rules []stx
	c.Parse(form, "(_ name:id rule ...)", &name, &rules)
	return c.DefineValue(name, &conventions{rules})
}

func defineClass(splicing bool) expand.MacroFunc {
	return func(c *expand.Context, form stx) stx {
		var name stx
		var rest []stx
		formals := c.Quasi("()")
		if !c.Match(form, "(_ (name:id . formals) variant ...+)", &name, &formals, &rest) {
			c.Parse(form, "(_ name:id variant ...+)", &name, &rest)
		}
		defined := &class{parser: c.Temp(name.Name()), splicing: splicing}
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
		attributes = slices.DeleteFunc(slices.Clone(attributes), func(a attribute) bool { return a.nested || pc.slotNamed(a.id.Symbol()) < 0 })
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
		return &parser{term.Display(args[0]), variants, hooksOf(args[1:])}
	}), description, vectors)
}
