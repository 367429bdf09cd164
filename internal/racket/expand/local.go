package expand

// Expansion on a program's request, by local-expand and expand, whose results are syntax again.

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// Partial expands s until it is a definition, a begin, an expression or a use of one of the
// stops, and no further.
func (c *Context) Partial(s *syntax.Syntax, stops []*syntax.Syntax) *syntax.Syntax {
	s, _ = c.x.partial(s, c.Kind, stops...)
	return s
}

// A LocalExpansion holds the options of local-expand and its relatives.
type LocalExpansion struct {
	Kind         Kind
	Stops        []*syntax.Syntax
	Whole        bool // the sub-forms are expanded too
	ForSyntax    bool // in the next phase
	CaptureLifts bool // the result is a begin that starts with the lifted definitions
}

// LocalExpand expands s where the macro is used.
func (c *Context) LocalExpand(s *syntax.Syntax, how LocalExpansion) *syntax.Syntax {
	x := c.x
	defer x.restore(x.place)
	r := c.newReifier()
	var lifted []core.Expr
	if how.CaptureLifts {
		x.lifted = &lifted
	}
	if how.ForSyntax {
		x.phase, x.local = x.phase+1, nil
	}
	if how.Whole {
		s = r.form(s, how.Kind)
	} else {
		s, _ = x.partial(s, how.Kind, how.Stops...)
	}
	if how.CaptureLifts {
		return c.Quasi("(begin $1 $2)", mapSyntax(lifted, r.expr), s)
	}
	return s
}

// ExpandBoth is syntax-local-expand-expression: it returns an expression's expansion as syntax,
// and in a form that needs no more work.
func (c *Context) ExpandBoth(s *syntax.Syntax) (visible, opaque *syntax.Syntax) {
	defer c.x.restore(c.x.place)
	r := c.newReifier()
	e := c.x.expr(s)
	return r.expr(e), Expanded(e).WithPropertiesOf(r.annotated(e, Expanded(e)))
}

// Expand fully expands a top-level form, without running it.
func (ns *Namespace) Expand(m *vm.Machine, form *syntax.Syntax) *syntax.Syntax {
	defer ns.enter(m)()
	var lifted []core.Expr
	ns.x.lifted = &lifted
	r := ns.x.context(form, TopLevel).newReifier()
	s := r.form(form, TopLevel)
	if len(lifted) > 0 {
		return r.c.Quasi("(begin $1 $2)", mapSyntax(lifted, r.expr), s)
	}
	return s
}

// ExpandHead expands a top-level form until it is no macro use, or by one step at most.
func (ns *Namespace) ExpandHead(m *vm.Machine, form *syntax.Syntax, once bool) *syntax.Syntax {
	defer ns.enter(m)()
	x := ns.x
	var lifted []core.Expr
	x.lifted = &lifted
	for {
		b, value := x.meaning(keyOf(form))
		next := x.step(b, value, form, TopLevel, "")
		if next == nil && once {
			return ns.Expand(m, form)
		} else if next == nil {
			break
		}
		if form = next; once {
			break
		}
	}
	for _, definition := range lifted {
		m.Eval(definition)
	}
	return form
}

// form fully expands any form that may stand in a context of the given kind.
func (r *reifier) form(s *syntax.Syntax, kind Kind) *syntax.Syntax {
	x := r.c.x
	if kind == Expression {
		return r.expr(x.expr(s))
	}
	s, head := x.partial(s, kind)
	c := x.context(s, kind)
	var ids []*syntax.Syntax
	var value *syntax.Syntax
	switch head {
	case expressionForm:
		return r.expr(x.expr(s))
	case beginForm:
		return c.QuasiAt(s, "(begin $1)", mapSyntax(c.List(s)[1:], func(s *syntax.Syntax) *syntax.Syntax { return r.form(s, kind) }))
	case defineValuesForm:
		c.Parse(s, "(_ (name:id ...) value)", &ids, &value)
		if x.frame.kind == TopLevel {
			x.defineVariables(ids)
		}
		return c.Quasi("(define-values ($1) $2)", ids, r.expr(x.expr(value)))
	case defineSyntaxesForm:
		c.Parse(s, "(_ (name:id ...) value)", &ids, &value)
		return c.Quasi("(define-syntaxes ($1) $2)", ids, c.LocalExpand(value, LocalExpansion{Whole: true, ForSyntax: true}))
	case requireForm:
		return c.Quasi("(#%require . $1)", c.rest())
	case moduleForm:
		return r.module(c)
	case moduleBeginForm, plainModuleBeginForm:
		if kind != ModuleBegin || x.module == nil || x.module.state != expanding {
			panic(c.Errorf(s, "illegal use (not a module body)"))
		}
		return r.moduleBody(s.Head(), c.List(s)[1:])
	}
	return s
}

// module expands a module form without declaring it.
func (r *reifier) module(c *Context) *syntax.Syntax {
	x := c.x
	m := x.topModule(c)
	defer x.restore(x.place)
	annotations := x.annotations
	x.enterModule(m)
	x.annotations = annotations
	forms := x.openModule(m)
	head := c.ID("#%plain-module-begin")
	if m.prints {
		head = c.ID("#%module-begin")
	}
	head = x.identifierFor(c.ID("#%module-begin").Symbol(), x.lookup(head))
	body := r.moduleBody(head, forms).Remove(m.scope)
	return c.Form.Rebuild(append(c.List(c.Form)[:3], body), nil)
}

// moduleBody expands the definitions and expressions of the current module, and keeps its other
// forms as they are. The bindings stay, so the module may afterwards define each name again.
func (r *reifier) moduleBody(head *syntax.Syntax, forms []*syntax.Syntax) *syntax.Syntax {
	x, m := r.c.x, r.c.x.module
	b := moduleBuilder{x: x, m: m, keeping: true}
	b.declarations(forms, &b.items)
	for _, d := range m.definitions {
		if v, ok := d.binding.(*core.Var); ok {
			r.ids[v] = d.id
		}
	}
	var body []*syntax.Syntax
	for _, it := range b.items {
		if it.value == nil && it.expanded == nil {
			body = append(body, it.form)
		} else {
			body = append(body, mapSyntax(b.expressions([]item{it}), r.expr)...)
		}
	}
	m.reopened = true
	return r.c.Quasi("($1 $2)", head, body)
}
