package expand

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A reifier turns expanded expressions back into syntax in Racket's core forms.
type reifier struct {
	c           *Context
	ids         map[*core.Var]*syntax.Syntax
	annotations map[core.Expr]*syntax.Syntax
}

// newReifier makes the expander remember syntax properties from now on. The caller restores the place.
func (c *Context) newReifier() *reifier {
	if c.x.annotations == nil {
		c.x.annotations = map[core.Expr]*syntax.Syntax{}
	}
	return &reifier{c, map[*core.Var]*syntax.Syntax{}, c.x.annotations}
}

// variable returns an identifier of its own for v. It is bound to v, which is right for a free
// variable, and which a binding form in the result shadows. A variable that a macro bound keeps
// its name, as the macro will put its own binding form around the result.
func (r *reifier) variable(v *core.Var) *syntax.Syntax {
	if id := r.c.x.binders[v]; id != nil {
		return id
	}
	if r.ids[v] == nil {
		r.ids[v] = r.c.x.identifierFor(v.Name, v).WithSpan(v.At)
	}
	return r.ids[v]
}

func (r *reifier) annotated(e core.Expr, s *syntax.Syntax) *syntax.Syntax {
	if original := r.annotations[e]; original != nil {
		return s.WithPropertiesOf(original)
	}
	return s
}

func mapSyntax[T any](items []T, f func(T) *syntax.Syntax) []*syntax.Syntax {
	mapped := make([]*syntax.Syntax, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

func (r *reifier) expr(e core.Expr) *syntax.Syntax { return r.annotated(e, r.plain(e)) }

func (r *reifier) plain(e core.Expr) *syntax.Syntax {
	quasi := func(template string, args ...any) *syntax.Syntax {
		return r.c.Quasi(template, args...).WithSpan(e.Span())
	}
	switch e := e.(type) {
	case *core.Const:
		if s, ok := e.Value.(*syntax.Syntax); ok {
			return quasi("(quote-syntax $1)", s)
		}
		switch e.Value.(type) {
		case *term.Symbol, *term.Pair, term.Empty, *term.Vector:
			if isPlain(e.Value) {
				return quasi("'$1", syntax.FromDatum(nil, e.Value, e.At))
			}
		}
		return quasi("'$1", e.Value)
	case *core.Define:
		return quasi("(define-values ($1) $2)", mapSyntax(e.Vars, r.variable), r.expr(e.Value))
	case *core.Ref:
		if v := e.Var; r.c.x.top != nil && v.Global && v.Value == nil && v.Def == nil {
			return quasi("(#%top . $1)", r.variable(v))
		}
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
		if len(e.Bindings) > 0 && e.Bindings[0].All {
			first := e.Bindings[0]
			var after []core.Expr
			if steps, ok := e.Body.(*core.Begin); ok {
				after = steps.Body[:len(steps.Body)-1]
			}
			return quasi("(begin0 $1 $2)", r.expr(first.Value), mapSyntax(after, r.expr))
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

// isPlain reports whether v is the same after it has been turned into syntax and back.
func isPlain(v term.Value) bool {
	for {
		switch datum := v.(type) {
		case *term.Pair:
			if !isPlain(datum.Car) {
				return false
			}
			v = datum.Cdr
		case *term.Vector:
			return datum.Immutable && isPlain(term.List(datum.Items...))
		default:
			return !vm.Is[*syntax.Syntax](v) && !vm.Is[*term.Box](v)
		}
	}
}
