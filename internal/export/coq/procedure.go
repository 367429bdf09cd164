package coq

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// An escape becomes a Gallina procedure. A function that it calls by a recursive or a global
// name, or passes on as a value, becomes an entry of the program, like a metafunction, with the
// variables that it captures as extra arguments. So fuel bounds all recursion in one place.
// If any part of an escape or of its helpers has no translation, the escape becomes a parameter.

type procedure struct {
	node
	*ir.Procedure
}

// A procedureKey tells when a translation can be used again.
type procedureKey struct {
	code     any // a core.Expr, the name of a primitive, or a constant
	role     ir.Role
	vars     string
	self     *model.Metafunction
	language *language
}

// untranslatable is the panic that abandons an escape.
type untranslatable struct {
	at     source.Span
	reason string
}

func refuse(e core.Expr, format string, args ...any) untranslatable {
	return untranslatable{e.Span(), fmt.Sprintf(format, args...)}
}

// A setting is what the meaning of Racket code depends on, beside its text.
type setting struct {
	language    *language           // the default language
	wrote, self *model.Metafunction // in an inherited clause, calls of the first go to the second
}

func (c setting) key(code any, role ir.Role, vars []string) procedureKey {
	key := procedureKey{code: code, role: role, vars: ir.Strings(vars), self: c.self}
	if len(c.language.model.BindingForms) > 0 {
		key.language = c.language
	}
	return key
}

func (s *scope) escape(e *model.Escape, role ir.Role) *ir.Procedure {
	c := setting{language: s.language}
	if e.Self != nil && s.self != nil {
		c.wrote, c.self = e.Self, s.self
	}
	key := c.key(e.Expr, role, s.names(e.Uses))
	p := s.procedures[key]
	if p == nil {
		p = s.newProcedure(key, s.owner+"_code", e.At)
		p.Uses, p.inPattern = s.names(e.Uses), role == ir.Condition
		if !p.inPattern {
			p.escape = e.At
		}
		s.later(func() { s.translateEscape(p, e, c) })
	}
	s.user.use(&p.node)
	return p.Procedure
}

// view stands for a pattern that lets Racket code take a term apart.
func (s *scope) view(v *model.View) *ir.Procedure {
	p := s.newProcedure(procedureKey{code: v}, s.owner+"_view", v.Split.At)
	p.Role, p.assumed = ir.Condition, true
	p.Assumed = source.Errorf(p.At, "assumed, since a pattern with a user's matcher has no Coq form")
	s.user.use(&p.node)
	return p.Procedure
}

// maxConstantSize is what Coq reads in about half a minute.
const maxConstantSize = 100_000

// largeConstant returns a procedure that gives a value, so that the value is written only once.
func (x *exporter) largeConstant(user *node, v term.Value, at source.Span) string {
	key := procedureKey{code: v, role: ir.Helper}
	p := x.procedures[key]
	if p == nil {
		if p = x.newProcedure(key, "constant", at); x.classify(v).size <= maxConstantSize {
			p.racket, p.Code = false, "takes 0 (Return "+ir.Term(v)+")"
		} else {
			p.assumed, p.Assumed = true, source.Errorf(at, "assumed, since a constant is too large for Coq")
		}
	}
	user.use(&p.node)
	return "(call_function " + ir.Quote(p.Name) + " [])"
}

func (x *exporter) newProcedure(key procedureKey, name string, at source.Span) *procedure {
	p := &procedure{node{racket: true}, &ir.Procedure{Role: key.role, Ident: x.idents.Ident(name), Name: x.names.Unique(name), At: at}}
	x.procedures[key], x.program.Procedures = p, append(x.program.Procedures, p.Procedure)
	return p
}

func (x *exporter) translateEscape(p *procedure, e *model.Escape, c setting) {
	before := len(x.program.Procedures)
	defer func() {
		failure := recover()
		if why, ok := failure.(untranslatable); ok {
			x.forgetHelpers(before)
			p.assumed, p.Assumed = true, source.Errorf(e.At, "assumed, since %s", why.reason)
			if why.at.Known() && ir.Place(why.at) != ir.Place(e.At) {
				p.Assumed.Notef(why.at, "the cause is here")
			}
		} else if failure != nil {
			panic(failure)
		}
	}()
	code, ok := e.Expr.(core.Expr)
	if !ok {
		panic(untranslatable{e.At, "it is not written in Racket"})
	}
	p.Code = ir.Unwrap(x.function(p, c).procedure(code, nil))
}

// forgetHelpers drops the helpers after the first n procedures, which may be unfinished.
func (x *exporter) forgetHelpers(n int) {
	added := slices.Clone(x.program.Procedures[n:])
	dropped := func(p *ir.Procedure) bool { return p.Role == ir.Helper && slices.Contains(added, p) }
	x.program.Procedures = slices.DeleteFunc(x.program.Procedures, dropped)
	maps.DeleteFunc(x.procedures, func(_ procedureKey, p *procedure) bool { return dropped(p.Procedure) })
}

// lift makes a procedure an entry of the program. It returns the arguments of closure and
// call_function: the entry's name, and the values of the variables that it captures.
func (f *function) lift(e core.Expr, name string) string {
	captured := f.captured(e)
	outer := make([]string, len(captured))
	places := make([]string, len(captured))
	for i, v := range captured {
		outer[i], places[i] = f.values[v], fmt.Sprintf("%p", v)
	}
	key := f.key(e, ir.Helper, places)
	if builtin, ok := e.(*core.Builtin); ok {
		key = procedureKey{code: builtin.Name, role: ir.Helper}
	}
	p := f.procedures[key]
	if p == nil {
		p = f.newProcedure(key, cmp.Or(name, f.owner.Name+"_lambda"), e.Span())
		inner := f.function(p, f.setting)
		params := inner.parameters(captured)
		p.Code = ir.Unwrap(inner.procedure(e, nil))
		if len(params) > 0 {
			p.Code = fmt.Sprintf("capturing %d (fun %s => %s)", len(params), strings.Join(params, " "), p.Code)
		}
	}
	f.owner.use(&p.node)
	return ir.Quote(p.Name) + " " + termList(outer)
}

// captured lists the present variables that e reads, itself or through other local functions.
func (f *function) captured(e core.Expr) (vars []*core.Var) {
	seen := map[*core.Var]bool{}
	for todo := freeVariables(e); len(todo) > 0; todo = todo[1:] {
		if v := todo[0]; !seen[v] {
			if seen[v] = true; f.values[v] != "" {
				vars = append(vars, v)
			} else if v.Def != nil {
				todo = append(todo, freeVariables(v.Def)...)
			}
		}
	}
	return vars
}

// freeVariables lists the local variables that e reads and does not bind, some more than once.
func freeVariables(e core.Expr) (free []*core.Var) {
	bound := map[*core.Var]bool{}
	var visit func(core.Expr)
	visit = func(e core.Expr) {
		switch e := e.(type) {
		case *core.Let:
			for _, binding := range e.Bindings {
				for _, v := range binding.Vars {
					bound[v] = true
				}
			}
		case *core.Lambda:
			for _, param := range e.Params {
				bound[param.Var] = true
			}
			bound[e.Rest] = true
		case *core.Ref:
			if !e.Var.Global && !bound[e.Var] {
				free = append(free, e.Var)
			}
		}
		core.Children(e, visit)
	}
	visit(e)
	return free
}

func termList(items []string) string { return ir.List(items, ir.Unwrap) }
