package macros

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// installSplicing defines the forms whose bodies become part of the enclosing definition context.
func installSplicing(t expand.Table) {
	for name, definer := range map[string]string{
		"let": "define", "let-values": "define-values", "let-syntax": "define-syntax", "let-syntaxes": "define-syntaxes",
	} {
		t.Macro("splicing-"+name, splicingLet(name, definer, false))
		recursive := "letrec" + name[len("let"):]
		t.Macro("splicing-"+recursive, splicingLet(recursive, definer, true))
	}
	t.Macro("splicing-local", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var definitions, body []*syntax.Syntax
		c.Parse(form, "(_ (definition ...) body ...)", &definitions, &body)
		if c.Kind == expand.Expression {
			return c.Quasi("(local ($1) $2)", definitions, body)
		}
		scope := expand.Of(c.Machine).NewScope()
		return c.Quasi("(begin $1 $2)", c.Quasi("(begin $1)", definitions).Add(scope), spliced(c, body, scope))
	})
	t.Macro("splicing-letrec-syntaxes+values", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var macroNames, macros, names, values, body []*syntax.Syntax
		c.Parse(form, "(_ ([ids macro] ...) ([ids value] ...) body ...)", &macroNames, &macros, &names, &values, &body)
		for i := range macros {
			macros[i] = c.Quasi("(define-syntaxes $1 $2)", macroNames[i], macros[i])
		}
		for i := range values {
			values[i] = c.Quasi("(define-values $1 $2)", names[i], values[i])
		}
		return c.Quasi("(splicing-local ($1 $2) $3)", macros, values, body)
	})
}

func splicingLet(plain, definer string, recursive bool) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var binders, values, body []*syntax.Syntax
		c.Parse(form, "(_ ([binder value] ...) body ...)", &binders, &values, &body)
		if c.Kind == expand.Expression {
			return c.Quasi("($1 $2)", c.ID(plain), c.List(form)[1:])
		}
		scope := expand.Of(c.Machine).NewScope()
		for i, value := range values {
			if recursive {
				value = value.Add(scope)
			}
			values[i] = c.Quasi("($1 $2 $3)", c.ID(definer), binders[i].Add(scope), value)
		}
		return c.Quasi("(begin $1 $2)", values, spliced(c, body, scope))
	}
}

// spliced gives forms a scope that the names they define do not keep.
func spliced(c *expand.Context, forms []*syntax.Syntax, scope *syntax.Scope) *syntax.Syntax {
	return c.Quasi("(begin $1 $2)", c.Transparent(scope), forms).Add(scope)
}
