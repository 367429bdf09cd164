// Package derived defines the small forms that are plain rewrites into core syntax:
// conditionals, do, quasiquote and their like.
package derived

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

type stx = *syntax.Syntax

// Install defines the forms.
func Install(t expand.Table) {
	t.Literals("else => unquote unquote-splicing")
	t.ExprMacro("cond", cond)
	t.ExprMacro("case", caseForm)
	t.ExprMacro("and", and)
	t.ExprMacro("or", or)
	t.ExprMacro("do", do)
	t.ExprMacro("set!-values", setValues)
	t.ExprMacro("quasiquote", quasiquote)
	t.ExprMacro("when", HeadAndBody("(_ test:expr body ...+)", "(if $1 (let () $2) (void))"))
	t.ExprMacro("unless", HeadAndBody("(_ test:expr body ...+)", "(if $1 (void) (let () $2))"))
	t.ExprMacro("implies", func(c *expand.Context, form stx) stx {
		var premise, conclusion stx
		c.Parse(form, "(_ premise:expr conclusion:expr)", &premise, &conclusion)
		return c.Quasi("(if $1 $2 #t)", premise, conclusion)
	})
	t.ExprMacro("nand", Body("(_ test:expr ...)", "(not (and $1))"))
	t.ExprMacro("nor", Body("(_ test:expr ...)", "(not (or $1))"))
	t.ExprMacro("thunk", Body("(_ body ...+)", "(lambda () $1)"))
	t.ExprMacro("thunk*", Body("(_ body ...+)", "(make-keyword-procedure (lambda arguments $1))"))
}

// Body returns a macro whose shape captures one sequence, which is $1 in the template.
func Body(shape, template string) expand.MacroFunc {
	return func(c *expand.Context, form stx) stx {
		var body []stx
		c.Parse(form, shape, &body)
		return c.Quasi(template, body)
	}
}

// HeadAndBody returns a macro whose shape captures one form, $1, and then a sequence, $2.
func HeadAndBody(shape, template string) expand.MacroFunc {
	return func(c *expand.Context, form stx) stx {
		var head stx
		var body []stx
		c.Parse(form, shape, &head, &body)
		return c.Quasi(template, head, body)
	}
}

// Rehead returns the use of a macro with another expression in place of the macro's name.
func Rehead(form, head stx) stx {
	if form.IsID() {
		return head.WithSpan(form.At)
	}
	items, tail := form.Split()
	items[0] = head.WithSpan(items[0].At)
	return form.Rebuild(items, tail)
}

// Temps returns n distinct identifiers.
func Temps(c *expand.Context, name string, n int) []stx {
	ids := make([]stx, n)
	for i := range ids {
		ids[i] = c.Temp(name)
	}
	return ids
}

// Bindings pairs identifiers with expressions, as the clauses of a let.
func Bindings(c *expand.Context, ids, values []stx) []stx {
	clauses := make([]stx, len(ids))
	for i, id := range ids {
		clauses[i] = c.Quasi("[$1 $2]", id, values[i])
	}
	return clauses
}

// Conjoin returns an expression that means (and test ...).
func Conjoin(c *expand.Context, tests []stx) stx {
	if len(tests) == 0 {
		return c.Quasi("#t")
	}
	result := tests[len(tests)-1]
	for _, test := range slices.Backward(tests[:len(tests)-1]) {
		result = c.Quasi("(if $1 $2 #f)", test, result)
	}
	return result
}

// EqualTo returns the cheapest expression that tests whether value is equal? to a datum.
func EqualTo(c *expand.Context, value, datum stx) stx {
	switch datum.E().(type) {
	case term.Empty:
		return c.Quasi("(null? $1)", value)
	case *term.Symbol, *term.Keyword, bool, int, term.Char:
		return c.Quasi("(eq? $1 '$2)", value, datum)
	}
	return c.Quasi("(equal? $1 '$2)", value, datum)
}

func and(c *expand.Context, form stx) stx {
	var tests []stx
	c.Parse(form, "(_ test:expr ...)", &tests)
	return Conjoin(c, tests)
}

func or(c *expand.Context, form stx) stx {
	var tests []stx
	c.Parse(form, "(_ test:expr ...)", &tests)
	if len(tests) == 0 {
		return c.Quasi("#f")
	}
	result := tests[len(tests)-1]
	for _, test := range slices.Backward(tests[:len(tests)-1]) {
		result = c.Quasi("(let-values ([(or-part) $1]) (if or-part or-part $2))", test, result)
	}
	return result
}

func cond(c *expand.Context, form stx) stx {
	var clauses []stx
	c.Parse(form, "(_ clause ...)", &clauses)
	result := c.Quasi("(void)")
	for i, clause := range slices.Backward(clauses) {
		parts, ok := clause.List()
		if !ok || len(parts) == 0 {
			panic(c.Errorf(clause, "bad syntax (clause is not a test-value pair)"))
		}
		switch test, body := parts[0], parts[1:]; {
		case c.Is(test, "else"):
			result = elseClause(c, clause, body, i == len(clauses)-1)
		case len(body) == 0:
			result = c.QuasiAt(clause, "(let-values ([(value) $1]) (if value value $2))", test, result)
		case c.Is(body[0], "=>"):
			if len(body) != 2 {
				panic(c.Errorf(clause, "bad syntax (bad clause form with =>)"))
			}
			result = c.QuasiAt(clause, "(let-values ([(value) $1]) (if value ($2 value) $3))", test, body[1], result)
		default:
			result = c.QuasiAt(clause, "(if $1 (let () $2) $3)", test, body, result)
		}
	}
	return result
}

func elseClause(c *expand.Context, clause stx, body []stx, last bool) stx {
	if !last {
		panic(c.Errorf(clause, "bad syntax (`else' clause must be last)"))
	}
	if len(body) == 0 {
		panic(c.Errorf(clause, "missing expressions in `else' clause"))
	}
	return c.QuasiAt(clause, "(let () $1)", body)
}

func caseForm(c *expand.Context, form stx) stx {
	var key stx
	var clauses []stx
	c.Parse(form, "(_ key:expr clause ...)", &key, &clauses)
	result := c.Quasi("(void)")
	for i, clause := range slices.Backward(clauses) {
		var data, body []stx
		switch {
		case c.Match(clause, "['else body ...]", &body):
			result = elseClause(c, clause, body, i == len(clauses)-1)
		case c.Match(clause, "[(datum ...) body ...+]", &data, &body):
			test := c.Quasi("#f")
			for j, datum := range slices.Backward(data) {
				if same := EqualTo(c, c.ID("key"), datum); j == len(data)-1 {
					test = same
				} else {
					test = c.Quasi("(if $1 #t $2)", same, test)
				}
			}
			result = c.QuasiAt(clause, "(if $1 (let () $2) $3)", test, body, result)
		default:
			panic(c.Errorf(clause, "bad syntax\n  expected: [(datum ...) body ...+]"))
		}
	}
	return c.Quasi("(let-values ([(key) $1]) $2)", key, result)
}

func do(c *expand.Context, form stx) stx {
	var stop stx
	var ids, inits, results, body []stx
	var steps [][]stx
	c.Parse(form, "(_ ([name:id init step ...] ...) (stop result ...) body ...)",
		&ids, &inits, &steps, &stop, &results, &body)
	next := slices.Clone(ids)
	for i, step := range steps {
		if len(step) > 1 {
			panic(c.Errorf(step[1], "a variable has only one step expression"))
		}
		if len(step) == 1 {
			next[i] = step[0]
		}
	}
	return c.Quasi("(let loop ($1) (if $2 (begin (void) $3) (begin $4 (loop $5))))",
		Bindings(c, ids, inits), stop, results, body, next)
}

func setValues(c *expand.Context, form stx) stx {
	var ids []stx
	var value stx
	c.Parse(form, "(_ (name:id ...) value:expr)", &ids, &value)
	temps := Temps(c, "value", len(ids))
	sets := make([]stx, len(ids))
	for i, id := range ids {
		sets[i] = c.Quasi("(set! $1 $2)", id, temps[i])
	}
	return c.Quasi("(let-values ([($1) $2]) $3 (void))", temps, value, sets)
}
