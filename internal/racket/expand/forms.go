package expand

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

// Install defines the core forms, and the forms that are only another spelling of one.
func Install(t Table) {
	for name, expr := range map[string]func(*Context) core.Expr{
		"quote":                  quoteForm,
		"quote-syntax":           quoteSyntaxForm,
		"if":                     ifForm,
		"begin0":                 begin0Form,
		"set!":                   setForm,
		"#%app":                  appForm,
		"#%datum":                datumForm,
		"#%top":                  topForm,
		"#%expression":           expressionWrapper,
		"lambda":                 lambdaForm,
		"case-lambda":            caseLambdaForm,
		"let":                    letForm,
		"let-values":             letValuesForm,
		"let*":                   letStarForm,
		"let*-values":            letStarValuesForm,
		"letrec":                 letrecForm,
		"letrec-values":          letrecValuesForm,
		"letrec-syntaxes+values": letrecSyntaxesForm,
		"syntax-parameterize":    syntaxParameterizeForm,
	} {
		t.Syntax(name, &coreForm{expr: expr})
	}
	t.Syntax("begin", &coreForm{beginExpression, beginForm})
	for name, kind := range map[string]formKind{
		"define-values":        defineValuesForm,
		"define-syntaxes":      defineSyntaxesForm,
		"require":              requireForm,
		"provide":              provideForm,
		"module":               moduleForm,
		"module*":              moduleStarForm,
		"module+":              modulePlusForm,
		"begin-for-syntax":     beginForSyntaxForm,
		"#%module-begin":       moduleBeginForm,
		"#%plain-module-begin": plainModuleBeginForm,
		"#%declare":            declareForm,
	} {
		t.Syntax(name, &coreForm{kind: kind})
	}
	t.In("racket/kernel").Add("#%module-begin", t.Lookup("#%plain-module-begin"))
	t.Syntax("#%kernel-app", &coreForm{expr: kernelAppForm})
	t.In("racket/kernel").Add("#%app", t.Lookup("#%kernel-app"))
	t.Alias("λ", "lambda")
	t.Alias("#%plain-lambda", "lambda")
	t.Alias("#%plain-app", "#%app")
	t.Alias("#%require", "require")
	t.Alias("local-require", "require")
	t.Alias("#%provide", "provide")
	t.Alias("#%printing-module-begin", "#%module-begin")
	t.Literals("only-in except-in prefix-in rename-in combine-in only-meta-in subtract-in multi-in " +
		"filtered-in matching-identifiers-in filtered-out matching-identifiers-out " +
		"relative-in path-up for-syntax for-template for-label for-meta submod lib file planet " +
		"all-defined-out all-from-out rename-out except-out prefix-out combine-out protect-out")
	installDefinitions(t)
}

// operands returns the parts of the form after its name, of which there must be n.
func (c *Context) operands(n int, shape string) []*syntax.Syntax {
	items, ok := c.Form.List()
	if !ok || len(items) != n+1 {
		panic(c.Errorf(c.Form, "bad syntax\n  expected: (%s %s)", syntax.FormName(c.Form), shape))
	}
	return items[1:]
}

func (c *Context) rest() (rest *syntax.Syntax) {
	c.Parse(c.Form, "(_ . rest)", &rest)
	return rest
}

func quoteForm(c *Context) core.Expr {
	return &core.Const{Node: c.x.node(c.Form), Value: c.operands(1, "datum")[0].Datum()}
}

func quoteSyntaxForm(c *Context) core.Expr {
	var s *syntax.Syntax
	if !c.Match(c.Form, "(_ datum #:local)", &s) {
		s = c.Prune(c.operands(1, "datum")[0])
	}
	return &core.Const{Node: c.x.node(c.Form), Value: s}
}

func ifForm(c *Context) core.Expr {
	if items, _ := c.Form.List(); len(items) == 3 {
		panic(c.Errorf(c.Form, `missing an "else" expression`))
	}
	parts := c.x.exprs(c.operands(3, "test then else"))
	return &core.If{Node: c.x.node(c.Form), Test: parts[0], Then: parts[1], Else: parts[2]}
}

func beginExpression(c *Context) core.Expr {
	var body []*syntax.Syntax
	c.Parse(c.Form, "(_ expr ...+)", &body)
	return c.x.sequence(c.Form, c.x.exprs(body))
}

func begin0Form(c *Context) core.Expr {
	var forms []*syntax.Syntax
	c.Parse(c.Form, "(_ expr ...+)", &forms)
	steps, at := c.x.exprs(forms), c.x.node(c.Form)
	results := &core.Var{Name: term.Intern("results"), At: at.At, Def: steps[0]}
	return &core.Let{
		Node:     at,
		Bindings: []core.Binding{{Vars: []*core.Var{results}, Value: steps[0], All: true}},
		Body:     c.x.sequence(c.Form, append(steps[1:], &core.Ref{Node: at, Var: results})),
	}
}

func setForm(c *Context) core.Expr {
	var id, value *syntax.Syntax
	c.Parse(c.Form, "(_ name:id value)", &id, &value)
	x := c.x
	b := x.resolve(id)
	switch static := x.valueOf(b).(type) {
	case nil:
	case *unsupported:
		return x.expr(id)
	default:
		if SetProcedure(static) == nil {
			panic(c.Errorf(id, "cannot mutate syntax identifier"))
		}
		return x.expr(x.step(b, static, c.Form, Expression, ""))
	}
	target := x.reference(id, b)
	if _, ok := target.(*core.Unsupported); ok {
		return target
	}
	ref, ok := target.(*core.Ref)
	// The code of a finished module may have been compiled with its variables' values.
	if !ok || ref.Var.Global && !ref.Var.Mutated && !x.module.defines(ref.Var) {
		panic(c.Errorf(id, "cannot mutate module-required identifier"))
	}
	ref.Var.Mutated = true
	return &core.Set{Node: c.x.node(c.Form), Var: ref.Var, Value: x.namedExpr(value, id.Name())}
}

func appForm(c *Context) core.Expr { return c.x.application(c.Form, c.rest()) }

// kernelAppForm is the #%app of the languages in which () is a constant, and a keyword a plain argument.
func kernelAppForm(c *Context) core.Expr {
	parts := c.List(c.Form)[1:]
	if len(parts) == 0 {
		return &core.Const{Node: c.x.node(c.Form), Value: term.Null}
	}
	for i, part := range parts {
		if part.Keyword() != nil {
			parts[i] = syntax.Quoted(part.Keyword())
		}
	}
	return c.x.application(c.Form, c.Form.Rebuild(parts, nil))
}

func datumForm(c *Context) core.Expr {
	return &core.Const{Node: c.x.node(c.Form), Value: c.rest().Datum()}
}

func topForm(c *Context) core.Expr {
	var id *syntax.Syntax
	c.Parse(c.Form, "(_ . name:id)", &id)
	return c.x.reference(id, c.x.resolve(id))
}

func expressionWrapper(c *Context) core.Expr { return c.Expand(c.operands(1, "expr")[0]) }

func syntaxParameterizeForm(c *Context) core.Expr {
	x := c.x
	defer x.restore(x.place)
	body := c.parameterize()
	return x.body(c.Form, addScope(body, x.enter()))
}

// splicingParameterize leaves the parameters set while the first pass goes through its body.
func splicingParameterize(c *Context, form *syntax.Syntax) *syntax.Syntax {
	if c.Kind == Expression {
		return c.Quasi("(syntax-parameterize . $1)", c.rest())
	}
	outer := c.x.parameters
	return c.Quasi("(begin $1 ($2))", c.parameterize(), Macro(func(c *Context, _ *syntax.Syntax) *syntax.Syntax {
		c.x.parameters = outer
		return c.Quasi("(begin)")
	}))
}

// parameterize sets the syntax parameters that the form lists, and returns its body.
func (c *Context) parameterize() (body []*syntax.Syntax) {
	var ids, values []*syntax.Syntax
	c.Parse(c.Form, "(_ ([name:id value] ...) body ...)", &ids, &values, &body)
	x := c.x
	parameters := x.parameters
	for i, id := range ids {
		parameter, ok := ownValue(x.loaded(x.lookup(id))).(*SyntaxParameter)
		if !ok {
			panic(c.Errorf(id, "not bound as a syntax parameter"))
		}
		parameters = &parameterValue{parameter, x.evalForSyntax(values[i]), parameters}
	}
	x.parameters = parameters
	return body
}

func installDefinitions(t Table) {
	t.Macro("define", definitionWith("(define-values ($1) $2)"))
	t.Macro("define-syntax", definitionWith("(define-syntaxes ($1) $2)"))
	t.Macro("define-for-syntax", definitionWith("(begin-for-syntax (define-values ($1) $2))"))
	t.Macro("define-values-for-syntax", func(c *Context, _ *syntax.Syntax) *syntax.Syntax {
		return c.Quasi("(begin-for-syntax (define-values . $1))", c.rest())
	})
	t.Macro("#%top-interaction", func(c *Context, _ *syntax.Syntax) *syntax.Syntax { return c.rest() })
	t.Macro("splicing-syntax-parameterize", splicingParameterize)
	t.ExprMacro("#%stratified-body", func(c *Context, _ *syntax.Syntax) *syntax.Syntax { return c.Quasi("(let () . $1)", c.rest()) })
	t.ExprMacro("local", func(c *Context, form *syntax.Syntax) *syntax.Syntax {
		var definitions, body []*syntax.Syntax
		c.Parse(form, "(_ (definition ...) body ...+)", &definitions, &body)
		return c.Quasi("(let () $1 (let () $2))", definitions, body)
	})
	t.ExprMacro("letrec-syntax", syntaxBinder(false, true))
	t.ExprMacro("letrec-syntaxes", syntaxBinder(true, true))
	t.ExprMacro("let-syntax", syntaxBinder(false, false))
	t.ExprMacro("let-syntaxes", syntaxBinder(true, false))
}

// definitionWith returns a macro like define, whose template is given the name and the value.
func definitionWith(template string) MacroFunc {
	return func(c *Context, form *syntax.Syntax) *syntax.Syntax {
		id, value := c.Definition(form)
		return c.Quasi(template, id, value)
	}
}

// Definition takes apart a form with the syntax of define, where a header stands for a lambda.
func (c *Context) Definition(form *syntax.Syntax) (id, value *syntax.Syntax) {
	items, ok := form.List()
	if !ok || len(items) < 3 {
		panic(c.Errorf(form, "bad syntax; expected a name or a header, and then an expression"))
	}
	id, body := items[1], items[2:]
	if id.IsID() && len(body) > 1 {
		panic(c.Errorf(form, "bad syntax (multiple expressions after identifier)"))
	}
	for id.IsPair() {
		header, tail := id.Split()
		body = []*syntax.Syntax{c.Quasi("(lambda $1 $2)", id.Rebuild(header[1:], tail), body)}
		id = header[0]
	}
	if !id.IsID() {
		panic(c.Errorf(id, "bad syntax; expected an identifier"))
	}
	return id, body[0]
}

// syntaxBinder returns a macro of the let-syntax family.
func syntaxBinder(multiple, recursive bool) MacroFunc {
	return func(c *Context, form *syntax.Syntax) *syntax.Syntax {
		clauses, body := c.letParts(multiple)
		var bindings []*syntax.Syntax
		for _, clause := range clauses {
			if recursive {
				bindings = append(bindings, c.Quasi("[($1) $2]", clause.ids, clause.value))
				continue
			}
			for i, value := range c.x.compileTimeValues(form, clause.value, len(clause.ids)) {
				bindings = append(bindings, c.Quasi("[($1) $2]", clause.ids[i], syntax.Quoted(value)))
			}
		}
		return c.Quasi("(letrec-syntaxes+values ($1) () $2)", bindings, body)
	}
}
