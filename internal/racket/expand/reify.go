package expand

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

// Reify turns an expanded expression back into syntax in Racket's core forms, for local-expand.
func (c *Context) Reify(e core.Expr) *syntax.Syntax {
	r := &reifier{c, map[*core.Var]*syntax.Syntax{}}
	return r.expr(e)
}

type reifier struct {
	c   *Context
	ids map[*core.Var]*syntax.Syntax
}

// variable returns an identifier of its own for v. It is bound to v, which is right for a free
// variable, and which a binding form in the result shadows.
func (r *reifier) variable(v *core.Var) *syntax.Syntax {
	if r.ids[v] == nil {
		r.ids[v] = r.c.Temp(v.Name.Name())
		r.c.x.bind(r.ids[v], v, imported)
	}
	return r.ids[v]
}

func mapSyntax[T any](items []T, f func(T) *syntax.Syntax) []*syntax.Syntax {
	mapped := make([]*syntax.Syntax, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

func (r *reifier) expr(e core.Expr) *syntax.Syntax {
	quasi := func(template string, args ...any) *syntax.Syntax {
		return r.c.Quasi(template, args...).WithSpan(e.Span())
	}
	switch e := e.(type) {
	case *core.Const:
		if s, ok := e.Value.(*syntax.Syntax); ok {
			return quasi("(quote-syntax $1)", s)
		}
		return quasi("'$1", e.Value)
	case *core.Ref:
		return r.variable(e.Var).WithSpan(e.At)
	case *core.Builtin:
		if d := r.c.Machine.Builtins.Lookup(e.Name); d != nil && d.Value == e.Value {
			return quasi("$1", term.Intern(e.Name))
		}
	case *core.Set:
		return quasi("(set! $1 $2)", r.variable(e.Var), r.expr(e.Value))
	case *core.If:
		return quasi("(if $1 $2 $3)", r.expr(e.Test), r.expr(e.Then), r.expr(e.Else))
	case *core.Begin:
		return quasi("(begin $1)", mapSyntax(e.Body, r.expr))
	case *core.Let:
		if first := e.Bindings[0]; first.All {
			return quasi("(call-with-values (lambda () $1) (lambda $2 (apply values $3)))",
				r.expr(first.Value), r.variable(first.Vars[0]), r.expr(e.Body))
		} else if e.Rec {
			return quasi("(letrec-values ($1) $2)", mapSyntax(e.Bindings, r.binding), r.expr(e.Body))
		}
		return quasi("(let-values ($1) $2)", mapSyntax(e.Bindings, r.binding), r.expr(e.Body))
	case *core.Lambda:
		return quasi("(lambda . $1)", r.clause(e))
	case *core.CaseLambda:
		return quasi("(case-lambda $1)", mapSyntax(e.Cases, r.clause))
	case *core.App:
		var args []*syntax.Syntax
		for i, arg := range e.Args {
			if e.Keywords != nil && e.Keywords[i] != nil {
				args = append(args, quasi("$1", e.Keywords[i]))
			}
			args = append(args, r.expr(arg))
		}
		return quasi("(#%app $1 $2)", r.expr(e.Fn), args)
	}
	return Expanded(e)
}

func (r *reifier) binding(b core.Binding) *syntax.Syntax {
	if b.Effect {
		return r.c.Quasi("[() (begin $1 (#%app values))]", r.expr(b.Value))
	}
	return r.c.Quasi("[($1) $2]", mapSyntax(b.Vars, r.variable), r.expr(b.Value))
}

func (r *reifier) clause(e *core.Lambda) *syntax.Syntax {
	var params []*syntax.Syntax
	for _, p := range e.Params {
		if p.Keyword != nil {
			params = append(params, r.c.Quasi("$1", p.Keyword))
		}
		param := r.variable(p.Var)
		if p.Default != nil {
			param = r.c.Quasi("[$1 $2]", param, r.expr(p.Default))
		}
		params = append(params, param)
	}
	if e.Rest != nil {
		return r.c.Quasi("[($1 . $2) $3]", params, r.variable(e.Rest), r.expr(e.Body))
	}
	return r.c.Quasi("[($1) $2]", params, r.expr(e.Body))
}
