package patterns

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// An expander is the compile-time value of define-match-expander.
type expander struct {
	inPattern    value
	inExpression value // may be nil
}

var propExpander = &vm.Property{Name: "prop:match-expander"}

func (e *expander) Transform(c *expand.Context, form stx) stx {
	if e.inExpression == nil {
		panic(c.Errorf(form, "this match expander must be used inside match"))
	}
	if procedure := expand.SetProcedure(e.inExpression); procedure != nil {
		return c.Apply(procedure, form)
	} else if target := expand.RenameTarget(c.Machine, e.inExpression); target != nil {
		return derived.Rehead(form, target)
	} else if id, ok := e.inExpression.(stx); ok {
		return derived.Rehead(form, id)
	}
	return c.Apply(e.inExpression, form)
}

// patternTransformer returns the procedure of the match expander that id is bound to, or nil.
func patternTransformer(c *expand.Context, id stx) value {
	switch bound := c.Value(id).(type) {
	case *expander:
		return bound.inPattern
	case *vm.Struct:
		f, owner := bound.Type.Property(propExpander)
		if field, ok := f.(int); ok && 0 <= field && field < owner.Own {
			return bound.Fields[owner.Offset()+field]
		}
		if vm.Accepts(f, 2) {
			return vm.Fn1(id.Name(), func(m *vm.Machine, form value) value { return m.TailCall(f, bound, form) })
		}
		return f
	}
	return nil
}

func installExpanders(t expand.Table) {
	t.Value("prop:match-expander", propExpander)
	t.Predicate("match-expander?", func(v value) bool { return vm.Is[*expander](v) || vm.PropertyOf(v, propExpander) != nil })
	t.Fn("make-match-expander", 1, 2, func(_ *vm.Machine, args []value) value {
		e := &expander{inPattern: args[0]}
		if len(args) == 2 {
			e.inExpression = args[1]
		}
		return e
	})
	t.Macro("define-match-expander", func(c *expand.Context, form stx) stx {
		var name, inPattern, inExpression stx
		if c.Match(form, "(_ name:id pattern:expr expression:expr)", &name, &inPattern, &inExpression) {
			return c.Quasi("(define-syntaxes ($1) (make-match-expander $2 $3))", name, inPattern, inExpression)
		}
		c.Parse(form, "(_ name:id transformer:expr)", &name, &inPattern)
		return c.Quasi("(define-syntaxes ($1) (make-match-expander $2))", name, inPattern)
	})
}
