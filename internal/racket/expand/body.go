package expand

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// A frame is one definition context: a body, a module or a namespace.
//
// It is expanded in two passes. The first expands each form just far enough to see whether it
// is a definition, and binds what it defines; the second expands the expressions, which can so
// refer to any of the definitions.
type frame struct {
	kind      Kind
	namespace *Namespace // set for kind TopLevel
}

// An item is a definition or expression that waits for the second pass.
type item struct {
	form         *syntax.Syntax
	value        *syntax.Syntax
	vars         []*core.Var
	isDefinition bool
	parameters   *parameterValue
	expanded     core.Expr // set for a definition that was lifted in the first pass
}

// A worklist holds the forms that the first pass has yet to see, the next one last.
type worklist []*syntax.Syntax

func (w *worklist) push(forms []*syntax.Syntax) {
	for _, form := range slices.Backward(forms) {
		*w = append(*w, form)
	}
}

func (w *worklist) pop() *syntax.Syntax {
	last := len(*w) - 1
	form := (*w)[last]
	*w = (*w)[:last]
	return form
}

// binder removes the scopes that only say that id was given to a macro of this frame, so that a
// macro can define a name for the code around its use.
func (f *frame) binder(id *syntax.Syntax) *syntax.Syntax {
	for scope := range id.Scopes().All() {
		if t, ok := scope.Bindings.(*table); ok && t.useSiteIn == f && f != nil {
			id = id.Remove(scope)
		}
	}
	return id
}

func (f *frame) origin() origin {
	if f.kind == Internal {
		return internal
	}
	return defined
}

// enter starts a binding form, and returns its scope. The caller restores the place.
func (x *Expander) enter() *syntax.Scope {
	scope := x.scopes.New()
	x.local = x.local.With(scope)
	return scope
}

func addScope(forms []*syntax.Syntax, scope *syntax.Scope) []*syntax.Syntax {
	scoped := make([]*syntax.Syntax, len(forms))
	for i, form := range forms {
		scoped[i] = form.Add(scope)
	}
	return scoped
}

// body expands the definitions and expressions of a binding form. They have that form's scope
// already, and share it: a definition replaces a parameter of the same name.
func (x *Expander) body(form *syntax.Syntax, forms []*syntax.Syntax) core.Expr {
	x.frame = &frame{kind: Internal}
	var items []item
	var work worklist
	for work.push(forms); len(work) > 0; {
		s, kind := x.partial(work.pop(), Internal)
		if !x.firstPass(s, kind, &work, &items) {
			panic(x.context(s, Internal).Errorf(s, "allowed only at module level"))
		}
	}
	if len(items) == 0 || items[len(items)-1].isDefinition {
		panic(syntax.Errorf(form, "%s: no expression after a sequence of internal definitions", syntax.FormName(form)))
	}
	steps := len(items)
	for steps > 0 && !items[steps-1].isDefinition {
		steps--
	}
	let := &core.Let{Node: x.node(form), Rec: true, Bindings: make([]core.Binding, steps)}
	for i, it := range items[:steps] {
		let.Bindings[i] = core.Binding{Vars: it.vars, Value: x.secondPass(it), Effect: !it.isDefinition}
	}
	body := make([]core.Expr, len(items)-steps)
	for i, it := range items[steps:] {
		body[i] = x.secondPass(it)
	}
	if let.Body = x.sequence(form, body); steps == 0 {
		return let.Body
	}
	return let
}

func (x *Expander) sequence(form *syntax.Syntax, body []core.Expr) core.Expr {
	if len(body) == 1 {
		return body[0]
	}
	return &core.Begin{Node: x.node(form), Body: body}
}

// firstPass handles the forms that every frame allows, and reports whether s is one.
func (x *Expander) firstPass(s *syntax.Syntax, kind formKind, work *worklist, items *[]item) bool {
	if kind == expressionForm {
		*items = append(*items, item{form: s, value: s, parameters: x.parameters})
		return true
	}
	c := x.context(s, x.frame.kind)
	var ids []*syntax.Syntax
	var value *syntax.Syntax
	switch kind {
	case beginForm:
		work.push(c.List(s)[1:])
	case defineValuesForm:
		c.Parse(s, "(_ (name:id ...) value)", &ids, &value)
		if it := (item{s, value, x.defineVariables(ids), true, x.parameters, nil}); x.postponable(ids, value) {
			x.postponeProcedure(it)
		} else {
			*items = append(*items, it)
		}
	case defineSyntaxesForm:
		c.Parse(s, "(_ (name:id ...) value)", &ids, &value)
		if x.postponable(ids, value) {
			x.postponeMacro(ids[0], value)
			break
		}
		values := x.compileTimeValues(s, value, len(ids))
		if len(values) == 0 {
			x.defineVariables(ids) // at the top level, for later definitions
		}
		for i, v := range values {
			x.define(ids[i], &static{v, x.frame, ids[i].Symbol()})
		}
	case requireForm:
		for _, spec := range c.List(s)[1:] {
			x.require(c, x.frame.binder(spec))
		}
	default:
		return false
	}
	return true
}

func (x *Expander) secondPass(it item) core.Expr {
	outer := x.parameters
	x.parameters = it.parameters
	e := x.boundExpr(it.vars, it.value)
	x.parameters = outer
	return e
}

// boundExpr expands the right-hand side of a binding.
func (x *Expander) boundExpr(vars []*core.Var, value *syntax.Syntax) core.Expr {
	if len(vars) != 1 {
		return x.expr(value)
	}
	vars[0].Def = x.namedExpr(value, vars[0].Name.Name())
	return vars[0].Def
}

func (x *Expander) compileTimeValues(form, value *syntax.Syntax, n int) []vm.Value {
	result, lacking := x.attempt(func() vm.Value { return x.evalForSyntax(value) })
	if lacking != nil {
		return slices.Repeat([]vm.Value{lacking}, n)
	}
	x.machine.SetSite(&form.At)
	if x.frame != nil && x.frame.kind == TopLevel && len(vm.Results(result)) == 0 {
		return nil // the names are only declared
	}
	return x.machine.Receive(result, n)
}

func (x *Expander) define(id *syntax.Syntax, b binding) {
	id = x.frame.binder(id)
	x.bind(id, b, x.frame.origin())
	if x.frame.kind == ModuleLevel {
		x.module.definitions = append(x.module.definitions, definition{id, b, x.phase})
		if d := x.machine.Builtins.Lookup(id.Name()); d != nil && d.Source != nil && d.Source == x.module.source {
			x.origins[b] = d
		}
	}
}

func (x *Expander) defineVariables(ids []*syntax.Syntax) []*core.Var {
	vars := make([]*core.Var, len(ids))
	for i, id := range ids {
		switch global := x.frame.kind == ModuleLevel; {
		case x.frame.namespace != nil:
			vars[i] = x.topVariable(x.frame.binder(id))
		case global && x.module.reopened && vm.Is[*core.Var](x.definitionOf(x.frame.binder(id))):
			vars[i] = x.definitionOf(x.frame.binder(id)).(*core.Var)
		case global && x.phase > x.module.phase:
			vars[i] = x.module.forwardVariable(id)
			delete(x.module.forward, id.Symbol())
		default:
			vars[i] = &core.Var{Name: id.Symbol(), At: id.At, Global: global}
		}
		if x.define(id, vars[i]); x.frame.kind == ModuleLevel {
			x.module.variables[vars[i]] = true
			vars[i].Mutated = vars[i].Mutated || x.module.source != nil && assignedIn(x.module, vars[i])
		}
	}
	return vars
}
