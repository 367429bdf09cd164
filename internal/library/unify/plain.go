package unify

import (
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// plainNotation is (lambda (x ...) body) and (function argument ...). With types, it also has
// (forall (x type) ... body) and (-> type ... body).
type plainNotation struct{ types bool }

// omitted is written for a type or an annotation that is not known.
const omitted = "_"

func (n plainNotation) reserves(name *term.Symbol) bool {
	s := name.Name()
	return s == "lambda" || s == "λ" || n.types && (s == "forall" || s == "∀" || s == "->")
}

func (n plainNotation) read(c *codec, list *term.Pair, items []term.Value, depth limit.Depth) *lambda.Term {
	switch keyword := nameOf(items[0]); {
	case keyword == "lambda" || keyword == "λ":
		if len(items) == 3 {
			if names, proper := term.Slice(items[1]); proper && len(names) > 0 {
				return readBinders(c, lambda.Lam, len(names), items[2], depth, func(i int) (*term.Symbol, *lambda.Term) {
					return c.binder(names[i], list), nil
				})
			}
		}
		panic(c.errorf(list, "expected (%s (variable ...+) body)", keyword))
	case len(items) == 1:
		panic(c.errorf(list, "an application needs an argument"))
	case n.types && keyword == "->":
		return readBinders(c, lambda.Pi, len(items)-2, items[len(items)-1], depth, func(i int) (*term.Symbol, *lambda.Term) {
			return nil, c.read(items[1+i], depth)
		})
	case n.types && (keyword == "forall" || keyword == "∀"):
		return readBinders(c, lambda.Pi, len(items)-2, items[len(items)-1], depth, func(i int) (*term.Symbol, *lambda.Term) {
			if typed, proper := term.Slice(items[1+i]); proper && len(typed) == 2 {
				return c.binder(typed[0], list), c.read(typed[1], depth)
			}
			return c.binder(items[1+i], list), c.constant(term.Intern(omitted))
		})
	}
	parts := make([]*lambda.Term, len(items))
	for i, item := range items {
		parts[i] = c.read(item, depth)
	}
	return lambda.Apply(parts[0], parts[1:]...)
}

// readBinders reads a body under n binders, each of which is read in the scope of those before it.
func readBinders(c *codec, kind lambda.Kind, n int, body term.Value, depth limit.Depth,
	binder func(i int) (name *term.Symbol, domain *lambda.Term)) *lambda.Term {
	names, domains := make([]string, n), make([]*lambda.Term, n)
	for i := range n {
		var name *term.Symbol
		if name, domains[i] = binder(i); name != nil {
			names[i] = name.Name()
		}
		defer c.enter(name)()
	}
	t := c.read(body, depth)
	for i := n - 1; i >= 0; i-- {
		t = lambda.NewBinder(kind, names[i], domains[i], t)
	}
	return t
}

func (plainNotation) write(c *codec, t *lambda.Term, depth limit.Depth) term.Value {
	if t.Kind == lambda.App {
		var list term.Builder
		list.Add(c.write(t.Head, depth))
		for _, arg := range t.Args {
			list.Add(c.write(arg, depth))
		}
		return list.List()
	}
	name := c.unusedName("x", "y", "z")
	if t.Kind == lambda.Lam {
		defer c.enter(name)()
		return tagged("lambda", term.List(name), c.write(t.Body(), depth))
	}
	domain := c.write(t.Domain(), depth)
	if !t.Dependent() {
		defer c.enter(nil)()
		return tagged("->", domain, c.write(t.Body(), depth))
	}
	defer c.enter(name)()
	return tagged("forall", term.List(name, domain), c.write(t.Body(), depth))
}
