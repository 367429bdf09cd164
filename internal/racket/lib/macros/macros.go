// Package macros is what a program writes its own macros with: syntax-rules, syntax-case and
// their templates, and the operations on syntax objects and on the running expansion.
package macros

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// Install defines the macro system.
func Install(t expand.Table) {
	t.Literals("_ ... ~? ~@ unsyntax unsyntax-splicing undatum undatum-splicing")
	t.ExprMacro("syntax-rules", syntaxRules)
	t.Macro("define-syntax-rule", defineSyntaxRule)
	t.ExprMacro("syntax-case", syntaxCase(false))
	t.ExprMacro("syntax-case*", syntaxCase(true))
	t.ExprMacro("with-syntax", withSyntax)
	t.Macro("define/with-syntax", defineWithSyntax)
	t.ExprMacro("syntax", templateForm("", false))
	t.ExprMacro("syntax/loc", templateForm("", true))
	t.ExprMacro("quasisyntax", templateForm("syntax", false))
	t.ExprMacro("quasisyntax/loc", templateForm("syntax", true))
	t.ExprMacro("quasidatum", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		return c.Quasi("(syntax->datum $1)", templateForm("datum", false)(c, form))
	})
	installObjects(t.Table)
	installLocations(t.Table)
	installIdentifiers(t.Table)
	installLocal(t.Table)
	installTransformers(t.Table)
	installSplicing(t)
	installInclude(t)
	installLibraries(t)
}

// A Variable is the compile-time value of a pattern variable.
type Variable struct {
	Value *syntax.Syntax // an expression for what it matched
	Depth int
}

// Transform implements expand.Transformer.
func (*Variable) Transform(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	panic(c.Errorf(form, "pattern variable cannot be used outside of a template"))
}

type rule struct {
	pattern  *pattern
	template *template
	slots    []int // the pattern variable for each of the template's holes
}

func compileRule(c *expand.Context, literals []*syntax.Syntax, lhs, rhs *syntax.Syntax) rule {
	var operands *syntax.Syntax
	c.Parse(lhs, "(_ . operands)", &operands)
	r := rule{pattern: compilePattern(c, c.Quasi("(_ . $1)", operands), literals)}
	indexOf := func(id *syntax.Syntax) int {
		return slices.IndexFunc(r.pattern.variables, func(v patternBinder) bool { return syntax.SameBinder(v.id, id) })
	}
	r.template = compileTemplate(c, rhs, "", func(id *syntax.Syntax) (int, bool) {
		if i := indexOf(id); i >= 0 {
			return r.pattern.variables[i].depth, true
		}
		return 0, false
	})
	for _, hole := range r.template.holes {
		r.slots = append(r.slots, indexOf(hole))
	}
	return r
}

// rulesTransformer returns an expression for the procedure that applies the first rule that matches.
func rulesTransformer(c *expand.Context, literals, patterns, templates []*syntax.Syntax, complaint string) *syntax.Syntax {
	rules := make([]rule, len(patterns))
	for i := range rules {
		rules[i] = compileRule(c, literals, patterns[i], templates[i])
	}
	same := expand.Of(c.Machine).SameBinding
	return syntax.Quoted(vm.Fn1("syntax-rules", func(m *vm.Machine, v vm.Value) vm.Value {
		form := syntax.FromDatum(nil, v, m.Site())
		for i, r := range rules {
			if values, ok := r.pattern.match(form, same); ok {
				slots := make([]vm.Value, len(r.slots))
				for slot, variable := range r.slots {
					slots[slot] = values[variable]
				}
				return relocated(r.template.fill(m, slots), templates[i], form.At)
			}
		}
		panic(syntax.Errorf(form, "%s: %s", syntax.FormName(form), complaint))
	}))
}

func syntaxRules(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var literals, patterns, templates []*syntax.Syntax
	c.Parse(form, "(_ (literal:id ...) [pattern template] ...)", &literals, &patterns, &templates)
	return rulesTransformer(c, literals, patterns, templates, "bad syntax")
}

func defineSyntaxRule(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var header, template, name *syntax.Syntax
	c.Parse(form, "(_ header template)", &header, &template)
	c.Parse(header, "(name:id . _)", &name)
	transformer := c.Later(c.Quasi("($1 $2)", header, template), func(c *expand.Context, both *syntax.Syntax) *syntax.Syntax {
		parts := c.List(both)
		return rulesTransformer(c, nil, parts[:1], parts[1:], "use does not match pattern: "+term.Write(header.Datum()))
	})
	return c.Quasi("(define-syntaxes ($1) $2)", name, transformer)
}

// matcherOf returns a procedure of some syntax, and perhaps a comparison for literals, that
// returns a vector of the pattern's values or #f.
func matcherOf(c *expand.Context, p *pattern) vm.Value {
	x := expand.Of(c.Machine)
	return vm.Fn("syntax-case", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		same := x.SameBinding
		if len(args) == 2 {
			same = func(a, b *syntax.Syntax) bool { return term.IsTrue(m.Call2(args[1], a, b)) }
		}
		if values, ok := p.match(args[0].(*syntax.Syntax), same); ok {
			return &term.Vector{Items: values}
		}
		return false
	})
}

// Coerced returns an expression for the value of e as syntax, with the context of e where it has none.
func Coerced(c *expand.Context, e *syntax.Syntax) *syntax.Syntax {
	context := c.Prune(e.Like(term.Null))
	return c.Quasi("($1 $2)", vm.Fn1("datum->syntax", func(_ *vm.Machine, v vm.Value) vm.Value {
		return syntax.FromDatum(context, v, context.At)
	}), e)
}

// withVariables binds the variables of p, whose values are in the vector that matched names, around body.
func withVariables(c *expand.Context, p *pattern, matched *syntax.Syntax, body *syntax.Syntax) *syntax.Syntax {
	ids := make([]*syntax.Syntax, len(p.variables))
	for i, v := range p.variables {
		ids[i] = v.id
	}
	return c.Later(c.Quasi("($1 ($2) $3)", matched, ids, body), func(c *expand.Context, scoped *syntax.Syntax) *syntax.Syntax {
		parts := c.List(scoped)
		vector := expand.Expanded(&core.Ref{Var: c.Var(parts[0])})
		values := make([]any, len(ids))
		for i, v := range p.variables {
			values[i] = &Variable{c.Quasi("(vector-ref $1 $2)", vector, i), v.depth}
		}
		return c.LetValues(c.List(parts[1]), values, parts[2])
	})
}

func syntaxCase(withComparison bool) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var input *syntax.Syntax
		var literals, clauses, comparison []*syntax.Syntax
		if withComparison {
			comparison = make([]*syntax.Syntax, 1)
			c.Parse(form, "(_ input (literal:id ...) comparison clause ...)", &input, &literals, &comparison[0], &clauses)
		} else {
			c.Parse(form, "(_ input (literal:id ...) clause ...)", &input, &literals, &clauses)
		}
		result := c.Quasi(`(raise-syntax-error #f "bad syntax" input)`)
		for _, clause := range slices.Backward(clauses) {
			var lhs, fender, body *syntax.Syntax
			if c.Match(clause, "[pattern fender body]", &lhs, &fender, &body) {
				body = c.Quasi("(if $1 $2 (next))", fender, body)
			} else {
				c.Parse(clause, "[pattern body]", &lhs, &body)
			}
			p := compilePattern(c, lhs, literals)
			result = c.Quasi("(let ([next (lambda () $1)]) (let ([matched ($2 input $3)]) (if matched $4 (next))))",
				result, matcherOf(c, p), comparison, withVariables(c, p, c.ID("matched"), body))
		}
		return c.Quasi("(let ([input $1]) $2)", Coerced(c, input), result)
	}
}

// mustMatch returns an expression for the vector of p's values.
func mustMatch(c *expand.Context, p *pattern, lhs, value *syntax.Syntax) *syntax.Syntax {
	return c.Quasi(`(or ($1 $2) (raise-syntax-error '$3 "binding match failed" $4))`,
		matcherOf(c, p), value, term.Intern(syntax.FormName(c.Form)), syntax.Quoted(lhs))
}

func withSyntax(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var patterns, values, body []*syntax.Syntax
	c.Parse(form, "(_ ([pattern value] ...) body ...+)", &patterns, &values, &body)
	for i, value := range values {
		values[i] = Coerced(c, value)
	}
	all := form.Rebuild(patterns, nil)
	p := compilePattern(c, all, nil)
	return c.Quasi("(let ([matched $1]) $2)", mustMatch(c, p, all, Coerced(c, c.Quasi("(list $1)", values))),
		withVariables(c, p, c.ID("matched"), c.Quasi("(let () $1)", body)))
}

func defineWithSyntax(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var lhs, value *syntax.Syntax
	c.Parse(form, "(_ pattern value)", &lhs, &value)
	p := compilePattern(c, lhs, nil)
	var definitions []*syntax.Syntax
	for i, v := range p.variables {
		definitions = append(definitions, c.DefineValue(v.id, &Variable{c.Quasi("(vector-ref matched $1)", i), v.depth}))
	}
	return c.Quasi("(begin (define matched $1) $2)", mustMatch(c, p, lhs, Coerced(c, value)), definitions)
}

func templateForm(quasi string, located bool) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var body *syntax.Syntax
		location := c.Quasi("#f")
		if located {
			c.Parse(form, "(_ location template)", &location, &body)
		} else {
			c.Parse(form, "(_ template)", &body)
		}
		t := compileTemplate(c, body, quasi, func(id *syntax.Syntax) (int, bool) {
			if v, ok := c.OwnValue(id).(*Variable); ok {
				return v.Depth, true
			}
			return 0, false
		})
		values := slices.Clone(t.holes)
		for i, hole := range values {
			if hole.IsID() {
				values[i] = c.Value(hole).(*Variable).Value
			}
		}
		return c.Quasi("($1 $2 $3)", vm.Fn("syntax", 1, vm.Many, func(m *vm.Machine, args []vm.Value) vm.Value {
			return relocated(t.fill(m, slices.Clone(args[1:])), body, spanOf(args[0]))
		}), location, values)
	}
}
