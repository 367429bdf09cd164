package rewrite

// Each side of a rule is first written as a term, with a private symbol for every variable and
// escape, and then encoded like any other. A variable under binders becomes a Miller pattern:
//
//	((λ x e_1) e_2) --> (substitute e_1 x e_2)
//	list2 (bind (x => shell3 λ x (E1 x))) E2 --> (x => E1 x) E2

import (
	"cmp"
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

type ruleCompiler struct {
	*encoder
	at        source.Span
	variables []*variable
	byVar     map[*model.Var]*variable
	stands    map[*term.Symbol]func() *lambda.Term // what each private symbol is encoded as
	onLeft    bool
}

type variable struct {
	symbol  *term.Symbol
	index   int
	class   model.Pattern
	implied bool           // the grammar vouches for its class
	binder  bool           // it names a binder of the left side
	seen    bool           // depends has been set
	depends []*term.Symbol // the binders that may occur in it
}

func (c *ruleCompiler) fail(format string, args ...any) {
	panic(c.source.errorf(c.machine, c.at, format, args...))
}

func (in *instance) addRule(r rule) {
	c := &ruleCompiler{at: r.at, byVar: map[*model.Var]*variable{}, stands: map[*term.Symbol]func() *lambda.Term{}}
	c.encoder = in.newEncoder(func(s *term.Symbol) *lambda.Term {
		if encode := c.stands[s]; encode != nil {
			return encode()
		}
		return nil
	})
	left := c.pattern(r.left, nil, 0)
	c.findBinders(left)
	for _, condition := range r.conditions {
		if condition.kind == notFree {
			c.exclude(condition)
		}
	}
	compiled := rewrite.Rule{Left: c.term(left, 0), At: r.at}
	if compiled.Left.Kind == lambda.Var {
		c.fail("the left side of a rule cannot be just a variable")
	}
	compiled.Right = c.term(c.template(r.right), 0)
	for _, v := range c.variables {
		if v.binder || isAny(v.class) {
			continue
		}
		if !c.grammar.mayBeList(v.class, func(head *term.Symbol) bool { return c.sums[head] != nil }) {
			compiled.Simple = append(compiled.Simple, v.index)
		}
		if !v.implied {
			compiled.Conditions = append(compiled.Conditions, c.membership(v))
		}
	}
	for _, condition := range r.conditions {
		if c.at = condition.at; condition.kind != notFree {
			compiled.Conditions = append(compiled.Conditions, c.condition(condition))
		}
	}
	in.Add(in.Prepare(compiled))
}

// pattern returns p as a term. It is item i of parent, if that is not nil.
func (c *ruleCompiler) pattern(p model.Pattern, parent *model.List, i int) term.Value {
	class, name := p, (*model.Var)(nil)
	if named, ok := p.(*model.Name); ok {
		class, name = named.Pattern, named.Var
	}
	switch class := class.(type) {
	case *model.Nonterm, *model.Builtin, *model.VariableExcept, *model.VariablePrefix:
		v := c.variable(name, class)
		v.implied = v.implied || parent != nil && c.grammar.implies(parent, i, class)
		return v.symbol
	case *model.Literal:
		if name == nil {
			return class.Value
		}
	case *model.List:
		if name == nil && !repeats(class) {
			var list term.Builder
			for i, item := range class.Items {
				list.Add(c.pattern(item.Pattern, class, i))
			}
			return c.requireShape(list.List())
		}
	}
	c.fail("the pattern %s is not supported in a rewrite rule, which takes literals, variables and lists without ellipses",
		term.Write(model.PatternDatum(p)))
	return nil
}

// requireShape refuses a list that looks like a binding form but hides its binders in a variable.
func (c *ruleCompiler) requireShape(v term.Value) term.Value {
	list, ok := v.(*term.Pair)
	if !ok || c.outliner.Outline(list) != nil {
		return v
	}
	length, _ := term.Length(list)
	for _, form := range c.source.lang.BindingForms {
		shape, _ := form.Shape.Pattern().(*model.List)
		if shape != nil && len(shape.Items) == length && headOf(shape) != nil && list.Car == term.Value(headOf(shape)) {
			c.fail("%s must spell out its binders, as in %s", term.Write(v), term.Write(model.PatternDatum(shape)))
		}
	}
	return v
}

func (c *ruleCompiler) variable(name *model.Var, class model.Pattern) *variable {
	if v := c.byVar[name]; v != nil {
		return v
	}
	v := &variable{symbol: term.Uninterned("_"), index: len(c.variables), class: class}
	if name != nil {
		v.symbol, c.byVar[name] = term.Uninterned(name.Name.Name()), v
	}
	c.variables, c.stands[v.symbol] = append(c.variables, v), func() *lambda.Term { return c.occurrence(v) }
	return v
}

// findBinders encodes the left side once, to learn which binders surround each variable.
func (c *ruleCompiler) findBinders(left term.Value) {
	c.onLeft, c.binding = true, func(name *term.Symbol) {
		if i := slices.IndexFunc(c.variables, func(v *variable) bool { return v.symbol == name }); i >= 0 {
			c.variables[i].binder = true
		}
	}
	c.term(left, 0)
	c.onLeft, c.binding = false, nil
}

// occurrence encodes a variable that no binder in scope binds.
func (c *ruleCompiler) occurrence(v *variable) *lambda.Term {
	outOfScope := func(name *term.Symbol) bool { return c.levels[name] == 0 }
	if c.onLeft {
		if !v.seen {
			v.seen, v.depends = true, slices.Collect(maps.Keys(c.levels))
			slices.SortFunc(v.depends, func(a, b *term.Symbol) int { return cmp.Compare(c.levels[a], c.levels[b]) })
		}
		v.depends = slices.DeleteFunc(v.depends, outOfScope)
	} else if v.binder {
		c.fail("%s is used outside the scope of its binder", v.symbol.Name())
	} else if i := slices.IndexFunc(v.depends, outOfScope); i >= 0 {
		c.fail("%s may mention %s, which is not bound here\n  bind it, substitute for it, or add (not-free %[2]s %[1]s)",
			v.symbol.Name(), v.depends[i].Name())
	}
	args := make([]*lambda.Term, len(v.depends))
	for i, name := range v.depends {
		args[i] = lambda.NewVar(c.binders - c.levels[name])
	}
	return lambda.Apply(lambda.NewVar(c.binders+v.index), args...)
}

// binder returns the name that t stands for, which must be that of a binder.
func (c *ruleCompiler) binder(t model.Template, form string) *term.Symbol {
	switch t := t.(type) {
	case *model.Ref:
		if v := c.byVar[t.Var]; v != nil && v.binder {
			return v.symbol
		}
	case *model.Const:
		name, _ := t.Value.(*term.Symbol)
		if slices.ContainsFunc(c.variables, func(v *variable) bool { return slices.Contains(v.depends, name) }) {
			return name
		}
	}
	c.fail("%s needs a binder of the left side, and %s is not one", form, term.Write(model.TemplateDatum(t)))
	return nil
}

func (c *ruleCompiler) exclude(condition condition) {
	name := c.binder(condition.operands[0], notFree)
	ref, _ := condition.operands[1].(*model.Ref)
	if ref == nil || c.byVar[ref.Var] == nil || !slices.Contains(c.byVar[ref.Var].depends, name) {
		c.fail("%s needs a variable that is in the scope of %s", notFree, name.Name())
	}
	v := c.byVar[ref.Var]
	v.depends = slices.DeleteFunc(v.depends, func(s *term.Symbol) bool { return s == name })
}

// standIn returns a private symbol that encode gives a meaning to, in whatever scope it is met.
func (c *ruleCompiler) standIn(encode func() *lambda.Term) term.Value {
	s := term.Uninterned("…")
	c.stands[s] = encode
	return s
}

// plain returns the elements of a sequence that has no ellipsis, splice or dot.
func plain(t *model.Sequence) (elements []model.Template, ok bool) {
	for _, element := range t.Elements {
		if elements = append(elements, element.Template); element.Ellipses > 0 || element.Splice {
			return nil, false
		}
	}
	return elements, t.Tail == nil
}

func (c *ruleCompiler) template(t model.Template) term.Value {
	switch t := t.(type) {
	case *model.Const:
		return t.Value
	case *model.Ref:
		return c.symbolFor(t.Var)
	case *model.Sequence:
		if elements, ok := plain(t); ok {
			var list term.Builder
			for _, element := range elements {
				list.Add(c.template(element))
			}
			return c.requireShape(list.List())
		}
	case *model.Substitute:
		args, _ := plain(t.Args)
		if len(args) != 3 {
			c.fail("only (substitute term binder term) is supported in a rewrite rule")
		}
		body, name, value := c.template(args[0]), c.binder(args[1], "substitute"), c.template(args[2])
		return c.standIn(func() *lambda.Term {
			return lambda.Apply(c.under([]*term.Symbol{name}, func() *lambda.Term { return c.term(body, 0) }), c.term(value, 0))
		})
	}
	inputs, run := c.escape(t)
	function := c.note(c.DeclareFunction(c.source.name, func(arg *rewrite.Value) *rewrite.Value {
		d := c.newDecoder()
		return c.Delay(c.newEncoder(d.local).term(run(d, c.Force(arg).Args()), 0), nil)
	}, c.at), nil)
	return c.standIn(func() *lambda.Term { return lambda.Apply(function, c.tuple(inputs)) })
}

func (c *ruleCompiler) symbolFor(v *model.Var) *term.Symbol {
	if c.byVar[v] == nil {
		c.fail("ellipses are not supported in a rewrite rule")
	}
	return c.byVar[v].symbol
}

func (c *ruleCompiler) tuple(items []term.Value) *lambda.Term {
	terms := make([]*lambda.Term, len(items))
	for i, item := range items {
		terms[i] = c.term(item, 0)
	}
	return c.list(true, terms...)
}

// escape prepares a template that Redex must build, from the normal forms of its variables.
func (c *ruleCompiler) escape(t model.Template) (inputs []term.Value, run func(*decoder, []*rewrite.Value) term.Value) {
	var vars []*model.Var
	use := func(used ...*model.Var) {
		for _, v := range used {
			if !slices.Contains(vars, v) {
				vars, inputs = append(vars, v), append(inputs, c.symbolFor(v))
			}
		}
	}
	for sub := range model.Subtemplates(t) {
		switch sub := sub.(type) {
		case *model.Ref:
			use(sub.Var)
		case *model.Unquote:
			use(sub.Escape.Uses...)
		}
	}
	var compiled *engine.Template
	return inputs, func(d *decoder, args []*rewrite.Value) term.Value {
		values := make([]term.Value, len(args))
		for i, arg := range args {
			values[i] = d.value(arg)
		}
		redex := bridge.Of(c.machine.Runtime)
		return redex.InLanguage(c.machine, c.source.lang, func() term.Value {
			if e := redex.Enter(c.machine); compiled == nil {
				compiled = e.Template(t, vars)
			}
			return compiled.Build(values)
		})
	}
}

// test returns a condition on some terms, in which all the left side's binders are in scope.
func (c *ruleCompiler) test(terms []term.Value, holds func([]*rewrite.Value) bool) rewrite.Condition {
	var binders []*term.Symbol
	for _, v := range c.variables {
		if binders = append(binders, v.depends...); v.binder {
			binders = append(binders, v.symbol)
		}
	}
	function := c.under(binders, func() *lambda.Term { return c.tuple(terms) })
	return rewrite.Condition{Terms: []*lambda.Term{function}, At: c.at, Holds: func(instances []*rewrite.Value) bool {
		v := c.Force(instances[0])
		for _, name := range binders {
			v = c.Force(c.Body(v, rewrite.Fresh(name.Name())))
		}
		return holds(v.Args())
	}}
}

func (c *ruleCompiler) membership(v *variable) rewrite.Condition {
	atomic := !c.grammar.mayBeList(v.class, func(*term.Symbol) bool { return true })
	return c.test([]term.Value{v.symbol}, func(args []*rewrite.Value) bool {
		if atomic && len(c.Force(args[0]).Args()) > 0 {
			return false
		}
		candidate, redex := c.newDecoder().value(args[0]), bridge.Of(c.machine.Runtime)
		redex.Enter(c.machine)
		return redex.Domain(c.machine, c.source.lang, v.class).Matches(candidate)
	})
}

func (c *ruleCompiler) condition(condition condition) rewrite.Condition {
	if condition.kind == sideCondition {
		inputs, run := c.escape(condition.operands[0])
		return c.test(inputs, func(args []*rewrite.Value) bool { return term.IsTrue(run(c.newDecoder(), args)) })
	}
	sides := []term.Value{c.template(condition.operands[0]), c.template(condition.operands[1])}
	return c.test(sides, func(args []*rewrite.Value) bool {
		return c.Convertible(args[0], args[1]) == (condition.kind == convertible)
	})
}
