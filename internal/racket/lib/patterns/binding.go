package patterns

// The forms that match the arguments of a procedure or the values of a binding.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
)

func installLambdas(t expand.Table) {
	for name, template := range map[string]string{"match-lambda": "(lambda (value) $1)", "match-lambda*": "(lambda value $1)"} {
		t.ExprMacro(name, func(c *expand.Context, form stx) stx {
			var clauses []stx
			c.Parse(form, "(_ clause ...)", &clauses)
			return c.Quasi(template, matchOne(c, c.ID("value"), clauses))
		})
	}
	t.ExprMacro("match-lambda**", func(c *expand.Context, form stx) stx {
		var clauses []stx
		c.Parse(form, "(_ clause ...+)", &clauses)
		vs := columns(c, clauses)
		return c.Quasi("(lambda ($1) $2)", vs, matchMany(c, vs, clauses))
	})
	t.Macro("define/match", func(c *expand.Context, form stx) stx {
		var header stx
		var clauses []stx
		c.Parse(form, "(_ header clause ...)", &header, &clauses)
		if !header.IsPair() {
			panic(c.Errorf(header, "expected a function header"))
		}
		body := c.Later(c.Quasi("(($1) $2)", parameters(header), clauses), func(c *expand.Context, s stx) stx {
			parts := c.List(s)
			return matchMany(c, c.List(parts[0]), parts[1:])
		})
		return c.Quasi("(define $1 $2)", header, body)
	})
}

// parameters returns the variables of a function header, which may be curried.
func parameters(header stx) []stx {
	if !header.IsPair() {
		return nil
	}
	parts, rest := header.Split()
	names := parameters(parts[0])
	for _, part := range parts[1:] {
		if part.IsPair() {
			names = append(names, part.Head())
		} else if part.IsID() {
			names = append(names, part)
		}
	}
	if rest != nil {
		names = append(names, rest)
	}
	return names
}

// A binding is a row of patterns and an expression with as many values.
type binding struct {
	row   []stx
	value stx
}

// bindings reads clauses that have one pattern or, if several is set, a list of them.
func bindings(c *expand.Context, clauses []stx, several bool) []binding {
	result := make([]binding, len(clauses))
	for i, clause := range clauses {
		var left stx
		c.Parse(clause, "[pattern value]", &left, &result[i].value)
		result[i].row = rowOf(c, left, several)
	}
	return result
}

func rowOf(c *expand.Context, left stx, several bool) []stx {
	if several {
		return c.List(left)
	}
	return []stx{left}
}

// let evaluates all the values and then matches them, around body.
func let(c *expand.Context, bindings []binding, body []stx) stx {
	var clauses, subjects, forms []stx
	for _, b := range bindings {
		vs := derived.Temps(c, "subject", len(b.row))
		clauses = append(clauses, c.Quasi("[($1) $2]", vs, b.value))
		subjects, forms = append(subjects, vs...), append(forms, b.row...)
	}
	return c.Quasi("(let-values ($1) $2)", clauses, compiler{c}.clauses(subjects, []clause{{parse(c, forms...), body}}))
}

// define returns the definition of all the variables of a binding.
func define(c *expand.Context, b binding) stx {
	patterns, vs := parse(c, b.row...), derived.Temps(c, "subject", len(b.row))
	names, to := variables(nil, patterns...), compiler{c}
	return c.Quasi("(define-values ($1) (let-values ([($2) $3]) $4))", names, vs, b.value,
		to.matchEach(patterns, vs, state{fail: to.noMatch(vs)}, func(s state) stx {
			return c.Quasi("(values $1)", s.valuesOf(names))
		}))
}

func installLets(t expand.Table) {
	for suffix, several := range map[string]bool{"": false, "-values": true} {
		read := func(c *expand.Context, form stx) ([]binding, []stx) {
			var clauses, body []stx
			c.Parse(form, "(_ (clause ...) body ...+)", &clauses, &body)
			return bindings(c, clauses, several), body
		}
		t.ExprMacro("match-let"+suffix, func(c *expand.Context, form stx) stx {
			var name stx
			var forms, values, body []stx
			if !several && c.Match(form, "(_ name:id ([pattern value] ...) body ...+)", &name, &forms, &values, &body) {
				return c.Quasi("((letrec ([$1 (match-lambda** [($2) $3])]) $1) $4)", name, forms, body, values)
			}
			all, body := read(c, form)
			return let(c, all, body)
		})
		t.ExprMacro("match-let*"+suffix, func(c *expand.Context, form stx) stx {
			all, body := read(c, form)
			for _, b := range slices.Backward(all) {
				body = []stx{let(c, []binding{b}, body)}
			}
			return c.Quasi("(let () $1)", body)
		})
		t.ExprMacro("match-letrec"+suffix, func(c *expand.Context, form stx) stx {
			all, body := read(c, form)
			definitions := make([]stx, len(all))
			for i, b := range all {
				definitions[i] = define(c, b)
			}
			return c.Quasi("(let () $1 (let () $2))", definitions, body)
		})
		t.Macro("match-define"+suffix, func(c *expand.Context, form stx) stx {
			var left, value stx
			c.Parse(form, "(_ pattern value:expr)", &left, &value)
			return define(c, binding{rowOf(c, left, several), value})
		})
	}
}
