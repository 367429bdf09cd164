// Package syntaxparse is syntax/parse. A pattern is compiled to Go closures that match by
// backtracking, and the expressions in it to procedures that those call.
package syntaxparse

import (
	"embed"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/macros"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

//go:embed *.rkt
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
	t.Macro("define-eh-alternative-set", func(c *expand.Context, form stx) stx {
		var name stx
		set := &alternativeSet{}
		c.Parse(form, "(_ name:id (_ alternative) ...)", &name, &set.patterns)
		return c.DefineValue(name, set)
	})
	t.Export("syntax/parse/experimental/eh", "~eh-var define-eh-alternative-set")
	t.ExprMacro("literal-set->predicate", literalPredicate)
	t.Value(propExpander.Name, propExpander)
	t.Predicate("pattern-expander?", func(v vm.Value) bool { return vm.PropertyOf(v, propExpander) != nil })
	t.Value(propClass.Name, propClass)
	for name := range strings.FieldsSeq(`id identifier expr keyword boolean char character str
		number integer exact-integer nat exact-nonnegative-integer exact-positive-integer`) {
		t.In("syntax/parse").Syntax(name, basicClass(name))
		for _, library := range []string{"syntax/parse/pre", "syntax/parse/define"} {
			t.In(library).Add(name, t.In("syntax/parse").Lookup(name))
		}
	}
	installState(t.Table)
	t.Source(sources, "define.rkt", `syntax-parser define-syntax-parser define-syntax-parse-rule define-simple-macro static expr/c
		kernel-literals pattern-expander syntax-parse-state-update! syntax-parse-state-cons! syntax-parse-track-literals`)
	t.Export("syntax/parse/experimental/contract", "expr/c")
	t.In("syntax/parse/lib/function-header").Source(sources, "function-header.rkt", "function-header formal formals formals-no-rest")
}

var (
	propExpander = &vm.Property{Name: "prop:pattern-expander"}
	propClass    = &vm.Property{Name: "prop:syntax-class"}

	// running holds the innermost *parse.
	running = &vm.Parameter{Name: "syntax-parse", Default: false}
)

func installState(t *vm.Table) {
	current := func(m *vm.Machine, who string) *parse {
		p, ok := running.Get(m).(*parse)
		if !ok {
			panic(m.Errorf(vm.ExnFail, "%s: not within syntax-parse", who))
		}
		return p
	}
	t.Fn("syntax-parse-state-ref", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		switch v := current(m, "syntax-parse-state-ref").note(args[0]); {
		case v != nil:
			return v
		case len(args) == 1:
			panic(m.Errorf(vm.ExnFail, "syntax-parse-state-ref: no value found for key\n  key: %s", m.Show(m, args[0])))
		case vm.IsProcedure(args[1]):
			return m.TailCall(args[1])
		}
		return args[1]
	})
	t.Fn2("syntax-parse-state-set!", func(m *vm.Machine, key, v vm.Value) vm.Value {
		p := current(m, "syntax-parse-state-set!")
		p.notes = &note{key, v, p.notes}
		return vm.Void
	})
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
		return firstMatch(m, args[0].(stx), args[1], variants, hooksOf(args[2:]), func(p *parse, clause int, st state) vm.Value {
			return p.call(st, bodies[clause])
		})
	})
	return c.Quasi("($1 $2 $3 $4)", run, macros.Coerced(c, input), o.contextOrFalse(c), vectors)
}

func (o *options) contextOrFalse(c *expand.Context) stx {
	if o.context == nil {
		return c.Quasi("#f")
	}
	return o.context
}

// firstMatch finishes with the first variant that matches s, or raises the failure that got furthest.
func firstMatch(m *vm.Machine, s stx, context vm.Value, variants []*variant, hooks [][]vm.Value, finish func(*parse, int, state) vm.Value) vm.Value {
	p := &parse{m: m}
	whole := s
	for _, part := range append(slices.Collect(term.Elements(context)), context) {
		if given, ok := part.(stx); ok {
			whole = given
		}
	}
	return m.WithParameterization(m.Parameterization().Extend(m, running, p).Extend(m, macros.SyntaxContext, whole), func() vm.Value {
		for i, v := range variants {
			var matched state
			if v.single(p, site{term: s}, v.start(s, hooks[i]), func(st state) bool { matched = st; return true }) {
				return finish(p, i, matched)
			} else if p.cut {
				break
			}
		}
		panic(p.raise(whole, context))
	})
}

func defineSyntaxParse(c *expand.Context, form stx) stx {
	var lhs, value stx
	var directives []stx
	c.Parse(form, "(_ pattern directive ... value)", &lhs, &directives, &value)
	pc := &compiler{c: c, options: &options{}}
	v, _ := pc.variant(lhs, directives, false)
	run := vm.Fn("define/syntax-parse", 2, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		return firstMatch(m, args[0].(stx), term.Intern("define/syntax-parse"), []*variant{v}, hooksOf(args[1:]),
			func(_ *parse, _ int, st state) vm.Value { return &term.Vector{Items: st.attributes} })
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
	if included := keywordValue(rest, "literal-sets"); included != nil {
		o := &options{}
		o.set(c, c.Quasi("#:literal-sets"), included)
		set.literals = append(set.literals, o.literals...)
	}
	return c.DefineValue(name, set)
}

func literalPredicate(c *expand.Context, form stx) stx {
	var name stx
	c.Parse(form, "(_ set:id)", &name)
	o := &options{}
	o.set(c, c.Quasi("#:literal-sets"), c.Quasi("($1)", name))
	return syntax.Quoted(vm.Fn(name.Name(), 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		id, ok := args[0].(stx)
		return ok && slices.ContainsFunc(o.literals, func(l literal) bool {
			return l.byName && l.meaning.Symbol() == id.Symbol() || !l.byName && expand.Of(m).SameBinding(id, l.meaning)
		})
	}))
}

func defineConventions(c *expand.Context, form stx) stx {
	var name stx
	var rules []stx
	c.Parse(form, "(_ name:id rule ...)", &name, &rules)
	return c.DefineValue(name, &conventions{rules})
}
