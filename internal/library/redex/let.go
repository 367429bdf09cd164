package redex

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// The forms of this file bind the variables of a pattern for host code. A variable becomes a
// host variable, and its name a compile-time value through which term finds that.

func installLets(t expand.Table) {
	t.ExprMacro("term-let", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var patterns, values, body []*syntax.Syntax
		c.Parse(form, "(_ ([pattern expression] ...) body ...+)", &patterns, &values, &body)
		return nestedLets(c, nil, patterns, values, body)
	})
	t.ExprMacro("redex-let*", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var id *syntax.Syntax
		var patterns, values, body []*syntax.Syntax
		c.Parse(form, "(_ language ([pattern expression] ...) body ...+)", &id, &patterns, &values, &body)
		return nestedLets(c, parse.NewUnit(c).Language(id), patterns, values, body)
	})
	t.ExprMacro("redex-let", redexLet)
	t.Macro("term-define", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var pattern, value *syntax.Syntax
		c.Parse(form, "(_ pattern expression)", &pattern, &value)
		return definePattern(c, nil, pattern, value)
	})
	t.Macro("redex-define", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var id, pattern, value *syntax.Syntax
		c.Parse(form, "(_ language pattern expression)", &id, &pattern, &value)
		return definePattern(c, parse.Skim(c).Language(id), pattern, value)
	})
}

// parseBinder parses the left side of a binding: a pattern of lang, or if that is nil a shape.
func parseBinder(u *parse.Unit, lang *parse.LanguageName, form *syntax.Syntax) (*parse.Scope, model.Pattern) {
	scope := u.Scope(lang)
	if lang == nil {
		return scope, scope.Shape(form)
	}
	u.UseLanguage(lang)
	return scope, scope.Pattern(form)
}

// destructure returns an expression for the values of the pattern's variables.
func destructure(u *parse.Unit, lang *parse.LanguageName, pattern model.Pattern, form, value *syntax.Syntax) *syntax.Syntax {
	data, who := &model.Site{Kind: model.BindSite, Patterns: []model.Pattern{pattern}}, syntax.FormName(u.Form)
	if lang != nil {
		data.Language = lang.Model
	} else if vm.Is[*model.Name](pattern) {
		return value
	} else if shape := form.Datum(); isDotted(shape) {
		value = u.Quasi("($1 $2)", vm.Fn1(who, func(_ *vm.Machine, v vm.Value) vm.Value { return undot(shape, v) }), value)
	}
	return site(u, data, func(m *vm.Machine, l *bridge.Linker) procedure {
		p := newMatcher(m, l, data.Language, pattern)
		return func(m *vm.Machine, args []vm.Value) vm.Value {
			values := p.only(m, who, args[0])
			if values == nil {
				panic(mismatch(m, who, args[0], brief(form.Datum())))
			}
			return vm.Values(values...)
		}
	}, value)
}

func isDotted(shape term.Value) bool {
	for pair, ok := shape.(*term.Pair); ok; pair, ok = pair.Cdr.(*term.Pair) {
		if isDotted(pair.Car) || !term.IsNull(pair.Cdr) && !vm.Is[*term.Pair](pair.Cdr) {
			return true
		}
	}
	return false
}

// undot makes each part of v that a dotted tail of shape binds into a last element, which is how
// parse.Scope.Shape reads such a tail.
func undot(shape, v term.Value) term.Value {
	if !vm.Is[*term.Pair](shape) {
		return v
	}
	var list term.Builder
	for part, ok := shape.(*term.Pair); ok; part, ok = shape.(*term.Pair) {
		count := 1
		shape = part.Cdr
		if next, ok := shape.(*term.Pair); ok && next.Car == term.Value(term.Intern("...")) {
			shape = next.Cdr
			count = countPairs(v) - countPairs(shape)
		}
		for range count {
			pair, ok := v.(*term.Pair)
			if !ok {
				return false // which is no list, and so does not match
			}
			list.Add(undot(part.Car, pair.Car))
			v = pair.Cdr
		}
	}
	if term.IsNull(shape) {
		return list.Onto(v)
	}
	return list.Onto(term.List(v))
}

func countPairs(v term.Value) (n int) {
	for pair, ok := v.(*term.Pair); ok; pair, ok = pair.Cdr.(*term.Pair) {
		n++
	}
	return n
}

// nestedLets binds each pattern in the scope of those before it.
func nestedLets(c *expand.Context, lang *parse.LanguageName, patterns, values, body []*syntax.Syntax) *syntax.Syntax {
	if len(patterns) == 0 {
		return c.Quasi("(let-values () $1)", body)
	}
	u := parse.NewUnit(c)
	scope, pattern := parseBinder(u, lang, patterns[0])
	value := c.Expand(destructure(u, lang, pattern, patterns[0], values[0]))
	rest := c.Later(c.Quasi("(($1) ($2) ($3))", patterns[1:], values[1:], body), func(c *expand.Context, rest *syntax.Syntax) *syntax.Syntax {
		parts := c.List(rest)
		return nestedLets(c, lang, c.List(parts[0]), c.List(parts[1]), c.List(parts[2]))
	})
	inner, vars := scope.Expose(model.Vars(pattern), rest)
	return expand.Expanded(&core.Let{
		Node: core.Node{At: c.Form.At}, Bindings: []core.Binding{{Vars: vars, Value: value}}, Body: c.Expand(inner)})
}

func redexLet(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var id *syntax.Syntax
	var patterns, values, body []*syntax.Syntax
	c.Parse(form, "(_ language ([pattern expression] ...) body ...+)", &id, &patterns, &values, &body)
	lang := parse.NewUnit(c).Language(id)
	let, inner := &core.Let{Node: core.Node{At: form.At}}, c.Quasi("(let-values () $1)", body)
	var binders []*syntax.Syntax
	for i, form := range patterns {
		u := parse.NewUnit(c)
		scope, pattern := parseBinder(u, lang, form)
		for _, v := range model.Vars(pattern) {
			id := scope.Binders(v)[0]
			if slices.ContainsFunc(binders, func(other *syntax.Syntax) bool { return syntax.SameBinder(id, other) }) && id.Name()[0] != '.' {
				panic(c.Errorf(id, "the pattern variable %s is bound by two clauses", id.Name()))
			}
			binders = append(binders, id)
		}
		binding := core.Binding{Value: c.Expand(destructure(u, lang, pattern, form, values[i]))}
		inner, binding.Vars = scope.Expose(model.Vars(pattern), inner)
		let.Bindings = append(let.Bindings, binding)
	}
	let.Body = c.Expand(inner)
	return expand.Expanded(let)
}

func definePattern(c *expand.Context, lang *parse.LanguageName, form, value *syntax.Syntax) *syntax.Syntax {
	requireDefinitionContext(c)
	scope, pattern := parseBinder(parse.Skim(c), lang, form)
	var hidden, meanings []*syntax.Syntax
	for _, v := range model.Vars(pattern) {
		id, variable := c.Temp(v.Name.Name()), &parse.TermVariable{Place: &parse.Place{}, Depth: v.Depth}
		hidden, meanings = append(hidden, id), append(meanings, locate(c, id, variable.Place))
		for _, binder := range scope.Binders(v) {
			meanings = append(meanings, c.DefineValue(binder, variable))
		}
	}
	values := c.Later(c.Quasi("($1 $2)", form, value), func(c *expand.Context, both *syntax.Syntax) *syntax.Syntax {
		u, parts := parse.NewUnit(c), c.List(both)
		_, pattern := parseBinder(u, lang, parts[0])
		return destructure(u, lang, pattern, parts[0], parts[1])
	})
	return c.Quasi("(begin (define-values ($1) $2) $3)", hidden, values, meanings)
}
