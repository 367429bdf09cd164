package dk

// Bidirectional type checking, in which terms are syntax and types are lazy values. Going under
// a binder or instantiating a product is then one step, however large the type is.

import (
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
	"github.com/reduct-lang/reduct/internal/limit"
)

// A checker panics with a *fault.
type checker struct {
	*Session
	depth limit.Depth
}

func (s *Session) checker() *checker { return &checker{Session: s} }

// A context gives each loose index a value and a type.
type context struct{ values, types *rewrite.Env }

func (c context) bind(value, typ *rewrite.Value) context {
	return context{c.values.Bind(value), c.types.Bind(typ)}
}

// descend runs f one level deeper in the term.
func (c *checker) descend(f func() *rewrite.Value) (result *rewrite.Value) {
	c.system.Poll()
	depth := c.depth
	if c.depth++; depth.Full() {
		c.depth = 0
		result = limit.OnNewStack(f)
	} else {
		result = f()
	}
	c.depth = depth
	return result
}

func (c *checker) infer(t *lambda.Term, in context) *rewrite.Value {
	switch t.Kind {
	case lambda.Var:
		return in.types.At(int(t.Index))
	case lambda.Const:
		return c.system.Delay(c.constants[t.Index].typ, nil)
	case lambda.TypeSort:
		return c.kindSort
	}
	return c.descend(func() *rewrite.Value {
		if t.Kind == lambda.App {
			return c.applied(t, c.infer(t.Head, in), in, c.check)
		}
		if t.Kind == lambda.Pi {
			return c.sort(t.Body(), in.bind(rewrite.Fresh(t.Name), c.domain(t, in)))
		}
		return c.inferAbstraction(t, in)
	})
}

func (c *checker) inferAbstraction(t *lambda.Term, in context) *rewrite.Value {
	var variables, domains []*rewrite.Value
	for ; t.Kind == lambda.Lam; t = t.Body() {
		if t.Domain() == nil {
			panic(newFault(t, "the type of %s cannot be inferred here: write %[1]s : TYPE => ...", t.Name))
		}
		variable, domain := rewrite.Fresh(t.Name), c.domain(t, in)
		variables, domains, in = append(variables, variable), append(domains, domain), in.bind(variable, domain)
	}
	return c.system.Abstract(lambda.Pi, variables, domains, c.inferProper(t, in))
}

// applied returns the type of an application, given that of its head and a way to check arguments.
func (c *checker) applied(t *lambda.Term, typ *rewrite.Value, in context, check func(*lambda.Term, context, *rewrite.Value)) *rewrite.Value {
	for _, arg := range t.Args {
		product := c.system.Force(typ)
		if product.Head().Kind != lambda.Pi {
			panic(newFault(arg, "this argument is given to a term that is not a function").with("its type", typ))
		}
		check(arg, in, c.system.Domain(product))
		var value *rewrite.Value
		if !product.IsConstant() {
			value = c.system.Delay(arg, in.values)
		}
		typ = c.system.Body(product, value)
	}
	return typ
}

// inferProper infers the type of a term that may be defined or abstracted over: not a kind.
func (c *checker) inferProper(t *lambda.Term, in context) *rewrite.Value {
	typ := c.infer(t, in)
	if typ == c.kindSort {
		panic(newFault(t, "a kind cannot stand here: only objects and type families can").with("it has", typ))
	}
	return typ
}

// sort checks that t is a type or a kind, and returns Type or Kind.
func (c *checker) sort(t *lambda.Term, in context) *rewrite.Value {
	typ := c.infer(t, in)
	switch c.system.Force(typ).Head().Kind {
	case lambda.TypeSort:
		return c.typeSort
	case lambda.KindSort:
		return c.kindSort
	}
	panic(newFault(t, "this term is not a type").with("it has", typ).with("expected", c.typeSort))
}

func (c *checker) domain(binder *lambda.Term, in context) *rewrite.Value {
	c.check(binder.Domain(), in, c.typeSort)
	return c.system.Delay(binder.Domain(), in.values)
}

func (c *checker) check(t *lambda.Term, in context, expected *rewrite.Value) {
	for t.Kind == lambda.Lam {
		product := c.product(t, expected)
		variable, domain := rewrite.Fresh(t.Name), c.system.Domain(product)
		if t.Domain() != nil {
			wanted := domain
			if domain = c.domain(t, in); !c.system.Convertible(domain, wanted) {
				panic(newFault(t.Domain(), "%s is given the wrong type", t.Name).with("it has", domain).with("expected", wanted))
			}
		}
		t, in, expected = t.Body(), in.bind(variable, domain), c.system.Body(product, variable)
	}
	if actual := c.infer(t, in); !c.system.Convertible(actual, expected) {
		panic(mismatch(t, actual, expected))
	}
}

// product returns the forced type that is expected of an abstraction.
func (c *checker) product(abstraction *lambda.Term, expected *rewrite.Value) *rewrite.Value {
	product := c.system.Force(expected)
	if product.Head().Kind != lambda.Pi {
		panic(newFault(abstraction, "this is a function, but no function is expected here").with("expected", expected))
	}
	return product
}
