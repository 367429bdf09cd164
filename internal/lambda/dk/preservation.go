package dk

// A rule must preserve typing: wherever an instance of its left side is well typed, the same
// instance of its right side has the same type. The left side need not be well typed as it
// stands. In
//
//	[n, m, x, v] tail n (cons m x v) --> v
//
// v has the type Vec m where Vec n is wanted. But an instance is well typed only if Vec (s n) and
// Vec (s m) are convertible, and both symbols are injective, so m is n. The checker collects such
// equations from the left side, draws from them only what follows for every instance, and checks
// the right side under that.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
)

// A ruleChecker treats each pattern variable as an Unknown with the same number. It keeps terms
// and not values, because solving an unknown outdates what has been evaluated.
type ruleChecker struct {
	*checker
	text      *ruleText
	unknowns  []*lambda.Term
	types     []*lambda.Term // of the unknowns; nil until one is met
	scope     []local        // the abstractions around the pattern being checked
	equations []equation
}

type local struct{ variable, typ *rewrite.Value }

// An equation is a part of the demand that the type of a subpattern be the expected one.
type equation struct {
	left, right *lambda.Term
	origin      *fault
}

func (c *checker) rule(text *ruleText) {
	r := &ruleChecker{checker: c, text: text, types: make([]*lambda.Term, len(text.variables))}
	c.system.Solutions = make([]*lambda.Term, len(text.variables))
	for i, v := range text.variables {
		r.unknowns = append(r.unknowns, lambda.NewAtom(lambda.Unknown, i, v.name))
	}
	typ := c.system.Quote(r.inferPattern(text.left, newContext(r.valuesAndTypes())))
	r.solve()
	for _, e := range r.equations {
		c.system.Assumed = append(c.system.Assumed, [2]*rewrite.Value{r.value(e.left), r.value(e.right)})
	}
	values, types := r.valuesAndTypes()
	for i := text.declared - 1; i >= 0; i-- {
		r.checkAnnotation(i, values, types)
	}
	c.check(text.right, newContext(values, types), r.value(typ))
}

func (r *ruleChecker) value(t *lambda.Term) *rewrite.Value { return r.system.Delay(t, nil) }

// valuesAndTypes describes the variables as far as they are known now.
func (r *ruleChecker) valuesAndTypes() (values, types []*rewrite.Value) {
	types = make([]*rewrite.Value, len(r.unknowns))
	for i, unknown := range r.unknowns {
		if values = append(values, r.value(unknown)); r.types[i] != nil {
			types[i] = r.value(r.types[i])
		}
	}
	return values, types
}

func newContext(values, types []*rewrite.Value) context {
	return context{rewrite.NewEnv(values), rewrite.NewEnv(types)}
}

// checkAnnotation also gives its type to a variable that the left side does not use.
func (r *ruleChecker) checkAnnotation(i int, values, types []*rewrite.Value) {
	v := r.text.variables[i]
	if v.annotation == nil {
		return
	}
	for index := range lambda.LooseIndices(v.annotation) {
		if other := i + 1 + index; types[other] == nil {
			panic(newFault(v.annotation, "the variable %s has no type: it is not in the left-hand side", r.text.variables[other].name))
		}
	}
	in := newContext(values[i+1:], types[i+1:])
	r.sort(v.annotation, in)
	written := r.system.Delay(v.annotation, in.values)
	if types[i] == nil {
		types[i] = written
	} else if needed := types[i]; !r.system.Convertible(written, needed) {
		panic(newFault(v.annotation, "%s is given another type than the left-hand side needs", v.name).
			with("it has", written).with("expected", needed))
	}
}

// inferPattern returns the type of a pattern whose head has a known type.
func (r *ruleChecker) inferPattern(p *lambda.Term, in context) *rewrite.Value {
	head, args := p.Spine()
	var typ *rewrite.Value
	if i := int(head.Index) - len(r.scope); head.Kind == lambda.Var && i >= 0 {
		typ = r.value(r.types[i])
	} else {
		typ = r.infer(head, in)
	}
	if len(args) == 0 {
		return typ
	}
	return r.descend(func() *rewrite.Value { return r.applied(p, typ, in, r.checkPattern) })
}

func (r *ruleChecker) checkPattern(p *lambda.Term, in context, expected *rewrite.Value) {
	outer := len(r.scope)
	for p.Kind == lambda.Lam {
		product := r.product(p, expected)
		l := local{rewrite.Fresh(p.Name), r.system.Domain(product)}
		r.scope = append(r.scope, l)
		p, in, expected = p.Body(), in.bind(l.variable, l.typ), r.system.Body(product, l.variable)
	}
	head, args := p.Spine()
	if i := int(head.Index) - len(r.scope); head.Kind != lambda.Var || i < 0 || r.types[i] != nil {
		r.demand(p, r.inferPattern(p, in), expected)
	} else if bracket := r.text.variables[i].bracket; bracket != nil {
		in := newContext(r.valuesAndTypes())
		r.demand(p, r.infer(bracket, in), expected)
		r.system.Solutions[i] = r.system.Quote(r.system.Delay(bracket, in.values))
	} else {
		r.types[i] = r.variableType(p, args, expected)
	}
	r.scope = r.scope[:outer]
}

// variableType returns the type that the head of p must have for p to have the expected one.
func (r *ruleChecker) variableType(p *lambda.Term, args []*lambda.Term, expected *rewrite.Value) *lambda.Term {
	var variables, domains, bound []*rewrite.Value
	for _, arg := range args {
		l := r.scope[len(r.scope)-1-int(arg.Index)]
		variables, domains = append(variables, l.variable), append(domains, l.typ)
	}
	for _, l := range r.scope {
		bound = append(bound, l.variable)
	}
	// A domain may mention only the arguments before it.
	typ := expected
	for i := len(args) - 1; i >= 0; i-- {
		typ = r.system.Abstract(lambda.Pi, variables[i:i+1], domains[i:i+1], typ)
	}
	if typ = r.system.Without(typ, bound); typ == nil {
		panic(newFault(p, "the type of this variable depends on a bound variable that it is not applied to").with("expected", expected))
	}
	return r.system.Quote(typ)
}

func (r *ruleChecker) demand(p *lambda.Term, actual, expected *rewrite.Value) {
	if !r.system.Convertible(actual, expected) {
		r.equations = append(r.equations, equation{r.system.Quote(actual), r.system.Quote(expected), mismatch(p, actual, expected)})
	}
}

// solve simplifies the equations until no more unknowns are solved. Those that are left are stuck.
func (r *ruleChecker) solve() {
	for progress := true; progress; {
		todo := r.equations
		r.equations, progress = nil, false
		for ; len(todo) > 0; todo = todo[1:] {
			r.system.Poll()
			e := todo[0]
			a, b := r.system.Force(r.value(e.left)), r.system.Force(r.value(e.right))
			// Of two variables, the one that the user did not name is the one to eliminate.
			if b.Head().Kind == lambda.Unknown && (a.Head().Kind != lambda.Unknown || b.Head().Index > a.Head().Index) {
				a, b = b, a
			}
			switch {
			case r.system.Convertible(a, b):
			case r.assign(a, b) || r.assign(b, a):
				progress = true
			default:
				todo = append(todo, r.decompose(a, b, e)...)
			}
		}
	}
}

// assign solves X x1 ... xn = t, if the xi are distinct bound variables and t has no others, nor X.
func (r *ruleChecker) assign(flexible, t *rewrite.Value) bool {
	unknown := flexible.Head()
	if unknown.Kind != lambda.Unknown {
		return false
	}
	var parameters []*lambda.Term
	for _, arg := range flexible.Args() {
		arg = r.system.Force(arg)
		if arg.Head().Kind != lambda.Local || len(arg.Args()) > 0 || slices.Contains(parameters, arg.Head()) {
			return false
		}
		parameters = append(parameters, arg.Head())
	}
	solution := r.system.Normal(t)
	for _, x := range slices.Backward(parameters) {
		solution = lambda.NewBinder(lambda.Lam, x.Name, nil, lambda.Abstract(solution, x))
	}
	for sub := range lambda.Subterms(solution) {
		if sub == unknown || sub.Kind == lambda.Local {
			return false
		}
	}
	r.system.Solutions[unknown.Index] = solution
	return true
}

// decompose returns the equations between the parts of a and b, if these follow from a = b.
// Otherwise it sets e aside, or rejects the rule if no instance can satisfy it.
func (r *ruleChecker) decompose(a, b *rewrite.Value, e equation) (parts []equation) {
	equate := func(a, b *rewrite.Value) {
		parts = append(parts, equation{r.system.Quote(a), r.system.Quote(b), e.origin})
	}
	f, g := a.Head(), b.Head()
	switch {
	case f.IsBinder() && f.Kind == g.Kind:
		if f.Kind == lambda.Pi {
			equate(r.system.Domain(a), r.system.Domain(b))
		}
		variable := rewrite.Fresh(f.Name)
		equate(r.system.Body(a, variable), r.system.Body(b, variable))
	case a.SameHead(b) && r.role(f) != definable:
		for i := range a.Args() {
			equate(a.Args()[i], b.Args()[i])
		}
	case r.role(f) == static && r.role(g) == static:
		panic(e.origin)
	default:
		r.equations = append(r.equations, e)
	}
	return parts
}

// role says how far a head can be relied on. An unknown, like a defined symbol, can become anything.
func (r *ruleChecker) role(head *lambda.Term) role {
	switch head.Kind {
	case lambda.Const:
		return r.constants[head.Index].role
	case lambda.Unknown:
		return definable
	}
	return static
}
