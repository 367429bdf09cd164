package expand

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// bindLocal binds id, with scope added, to a new variable.
func (x *Expander) bindLocal(id *syntax.Syntax, scope *syntax.Scope) *core.Var {
	v := &core.Var{Name: id.Symbol(), At: id.At}
	x.bind(id.Add(scope), v, parameter)
	return v
}

func (x *Expander) bindLocals(ids []*syntax.Syntax, scope *syntax.Scope) []*core.Var {
	vars := make([]*core.Var, len(ids))
	for i, id := range ids {
		vars[i] = x.bindLocal(id, scope)
	}
	return vars
}

func lambdaForm(c *Context) core.Expr {
	items, ok := c.Form.List()
	if !ok || len(items) < 3 {
		panic(c.Errorf(c.Form, "bad syntax; expected parameters and then a body"))
	}
	return c.lambda(items[1], items[2:])
}

func caseLambdaForm(c *Context) core.Expr {
	var formals []*syntax.Syntax
	var bodies [][]*syntax.Syntax
	c.Parse(c.Form, "(_ [formals body ...+] ...)", &formals, &bodies)
	e := &core.CaseLambda{Node: c.x.node(c.Form)}
	for i := range formals {
		clause := c.lambda(formals[i], bodies[i])
		for _, p := range clause.Params {
			if p.Keyword != nil || p.Default != nil {
				panic(c.Errorf(formals[i], "optional and keyword parameters are not allowed"))
			}
		}
		e.Cases = append(e.Cases, clause)
	}
	return e
}

func (c *Context) lambda(formals *syntax.Syntax, body []*syntax.Syntax) *core.Lambda {
	x := c.x
	defer x.restore(x.place)
	scope := x.enter()
	items, rest := formals.Split()
	e := &core.Lambda{Node: c.x.node(c.Form), Params: make([]core.Param, 0, len(items))}
	optional := false
	for i := 0; i < len(items); i++ {
		p := core.Param{Keyword: items[i].Keyword()}
		if p.Keyword != nil {
			if i++; i == len(items) {
				panic(c.Errorf(items[i-1], "missing argument identifier after keyword"))
			}
		}
		id := items[i]
		var initial *syntax.Syntax
		switch {
		case id.IsID():
			if optional && p.Keyword == nil {
				panic(c.Errorf(id, "default-value expression missing"))
			}
		case c.Match(id, "[name:id default]", &id, &initial):
			// Only the parameters before this one are bound yet, so only they are in scope.
			p.Default = x.namedExpr(initial.Add(scope), id.Name())
			optional = optional || p.Keyword == nil
		default:
			panic(c.Errorf(id, "not an identifier, identifier with default, or keyword"))
		}
		p.Var = x.bindLocal(id, scope)
		e.Params = append(e.Params, p)
	}
	if rest != nil {
		if !rest.IsID() {
			panic(c.Errorf(rest, "not an identifier"))
		}
		e.Rest = x.bindLocal(rest, scope)
	}
	e.Body = x.body(c.Form, addScope(body, scope))
	return e
}

// A clause is [id value] or [(id ...) value].
type clause struct {
	ids   []*syntax.Syntax
	value *syntax.Syntax
}

func (c *Context) clauses(s *syntax.Syntax, multiple bool) []clause {
	items := c.List(s)
	clauses := make([]clause, len(items))
	for i, item := range items {
		if multiple {
			c.Parse(item, "[(name:id ...) value]", &clauses[i].ids, &clauses[i].value)
			continue
		}
		parts, ok := item.List()
		if !ok || len(parts) != 2 || !parts[0].IsID() {
			panic(c.Errorf(item, "bad syntax (not an identifier and expression for a binding)"))
		}
		clauses[i] = clause{parts[:1], parts[1]}
	}
	return clauses
}

func (c *Context) letParts(multiple bool) (clauses []clause, body []*syntax.Syntax) {
	items, ok := c.Form.List()
	if !ok || len(items) < 3 {
		panic(c.Errorf(c.Form, "bad syntax; expected bindings and then a body"))
	}
	return c.clauses(items[1], multiple), items[2:]
}

func (c *Context) finishLet(bindings []core.Binding, recursive bool, body []*syntax.Syntax) core.Expr {
	e := c.x.body(c.Form, body)
	if len(bindings) == 0 {
		return e
	}
	return &core.Let{Node: c.x.node(c.Form), Rec: recursive, Bindings: bindings, Body: e}
}

func letForm(c *Context) core.Expr {
	if items, ok := c.Form.List(); ok && len(items) > 3 && items[1].IsID() {
		return c.namedLet(items[1], c.clauses(items[2], false), items[3:])
	}
	return c.let(c.letParts(false))
}

func letValuesForm(c *Context) core.Expr { return c.let(c.letParts(true)) }

func (c *Context) let(clauses []clause, body []*syntax.Syntax) core.Expr {
	x := c.x
	defer x.restore(x.place)
	scope := x.enter()
	bindings := make([]core.Binding, len(clauses))
	for i, clause := range clauses {
		vars := x.bindLocals(clause.ids, scope)
		bindings[i] = core.Binding{Vars: vars, Value: x.boundExpr(vars, clause.value)}
	}
	return c.finishLet(bindings, false, addScope(body, scope))
}

// namedLet makes (letrec ([name (lambda (id ...) body ...)]) (name value ...)). The values do not
// get the scope of name.
func (c *Context) namedLet(name *syntax.Syntax, clauses []clause, body []*syntax.Syntax) core.Expr {
	x := c.x
	defer x.restore(x.place)
	call := &core.App{Node: c.x.node(c.Form), Args: make([]core.Expr, len(clauses))}
	ids := make([]*syntax.Syntax, len(clauses))
	for i, clause := range clauses {
		ids[i], call.Args[i] = clause.ids[0], x.expr(clause.value)
	}
	scope := x.enter()
	loop := x.bindLocal(name, scope)
	procedure := c.lambda(c.Form.Rebuild(ids, nil).Add(scope), addScope(body, scope))
	procedure.Name, loop.Def = name.Name(), procedure
	call.Fn = &core.Ref{Node: x.node(name), Var: loop}
	return &core.Let{Node: c.x.node(c.Form), Rec: true, Bindings: []core.Binding{{Vars: []*core.Var{loop}, Value: procedure}}, Body: call}
}

func letStarForm(c *Context) core.Expr       { return c.letStar(c.letParts(false)) }
func letStarValuesForm(c *Context) core.Expr { return c.letStar(c.letParts(true)) }

// letStar needs only one scope. Each value is fully expanded before its names are bound, and they
// then replace earlier ones.
func (c *Context) letStar(clauses []clause, body []*syntax.Syntax) core.Expr {
	x := c.x
	defer x.restore(x.place)
	scope := x.enter()
	var result core.Expr
	hole := &result
	for _, clause := range clauses {
		vars := make([]*core.Var, len(clause.ids))
		for i, id := range clause.ids {
			vars[i] = &core.Var{Name: id.Symbol(), At: id.At}
		}
		let := &core.Let{Node: c.x.node(c.Form), Bindings: []core.Binding{{Vars: vars, Value: x.boundExpr(vars, clause.value.Add(scope))}}}
		for i, id := range clause.ids {
			x.bind(id.Add(scope), vars[i], sequential)
		}
		*hole, hole = let, &let.Body
	}
	*hole = x.body(c.Form, addScope(body, scope))
	return result
}

func letrecForm(c *Context) core.Expr {
	clauses, body := c.letParts(false)
	return c.letrec(nil, clauses, body)
}

func letrecValuesForm(c *Context) core.Expr {
	clauses, body := c.letParts(true)
	return c.letrec(nil, clauses, body)
}

func letrecSyntaxesForm(c *Context) core.Expr {
	var macros, variables *syntax.Syntax
	var body []*syntax.Syntax
	c.Parse(c.Form, "(_ macros variables body ...+)", &macros, &variables, &body)
	return c.letrec(c.clauses(macros, true), c.clauses(variables, true), body)
}

func (c *Context) letrec(macros, variables []clause, body []*syntax.Syntax) core.Expr {
	x := c.x
	defer x.restore(x.place)
	scope := x.enter()
	x.frame = &frame{kind: Internal}
	bindings := make([]core.Binding, len(variables))
	for i, clause := range variables {
		bindings[i].Vars = x.bindLocals(clause.ids, scope)
	}
	for _, clause := range macros {
		for i, value := range x.compileTimeValues(c.Form, clause.value.Add(scope), len(clause.ids)) {
			x.bind(clause.ids[i].Add(scope), &static{value: value, frame: x.frame}, parameter)
		}
	}
	for i, clause := range variables {
		bindings[i].Value = x.boundExpr(bindings[i].Vars, clause.value.Add(scope))
	}
	// The macros just bound must not see the body's definitions, so the body has its own scope.
	return c.finishLet(bindings, true, addScope(addScope(body, scope), x.enter()))
}
