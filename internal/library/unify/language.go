package unify

// A model's terms become lambda terms as follows.
//
//	the abstraction      x => body, with its annotations as a constant for the domain
//	the application      function argument
//	(+ a b)              (list + a b) -> unit
//	(let (x a) b)        x : unit -> ((list let (x a) b) -> unit), if it is a binding form
//
// Products are the one thing that beta, eta and approximation all leave whole. Without one around
// it, x => list + a x would shrink to a part of a list.

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A languageNotation is what define-lambda-notation says.
type languageNotation struct {
	name        string
	lang        *model.Language
	outliner    *binding.Outliner
	productions []*shape // those that are lists
	abstraction abstraction
	application application
}

type abstraction struct {
	*shape
	binder, body *shape
	annotations  []*shape
	stem         string // for the names of new variables
}

type application struct {
	*shape
	function, argument *shape
	variadic           bool
	operators          []*term.Symbol // the literals that may be a function
}

func (n *languageNotation) String() string { return "#<lambda-notation: " + n.name + ">" }

func (n *languageNotation) reserves(name *term.Symbol) bool { return n.lang.Mentions(name) }

// unit also serves for the head of a list, since it never stands alone.
func unit() *lambda.Term { return lambda.NewAtom(lambda.TypeSort, 0, "") }

func rigidList(items []*lambda.Term) *lambda.Term {
	return lambda.NewBinder(lambda.Pi, "", lambda.Apply(unit(), items...), lambda.NewAtom(lambda.KindSort, 0, ""))
}

func isRigidList(t *lambda.Term) bool { return t.Kind == lambda.Pi && t.Body().Kind == lambda.KindSort }

func (n *languageNotation) read(c *codec, list *term.Pair, _ []term.Value, depth limit.Depth) *lambda.Term {
	if f := n.abstraction.match(list); len(f[n.abstraction.binder]) > 0 {
		return n.abstraction.read(c, list, f, depth)
	}
	if outline := n.outliner.Outline(list); outline != nil {
		return readBindingForm(c, list, outline, depth)
	}
	if f := n.application.match(list); len(f[n.application.argument]) > 0 && n.mayApply(f[n.application.function][0]) {
		function, args := c.read(f[n.application.function][0], depth), []*lambda.Term{}
		for _, arg := range f[n.application.argument] {
			args = append(args, c.read(arg, depth))
		}
		return lambda.Apply(function, args...)
	}
	// A production tells which inner lists are mere brackets, however like an application they look.
	for _, s := range n.productions {
		if s.match(list) != nil && slices.ContainsFunc(s.items, func(item *shape) bool { return item.literal != nil }) {
			return readShape(c, s, list, depth)
		}
	}
	return readShape(c, &shape{items: []*shape{{slot: &model.Builtin{}, repeats: true}}}, list, depth)
}

func (n *languageNotation) mayApply(function term.Value) bool {
	name, ok := function.(*term.Symbol)
	return !ok || !n.lang.Mentions(name) || slices.Contains(n.application.operators, name)
}

func (a *abstraction) read(c *codec, form term.Value, f filling, depth limit.Depth) *lambda.Term {
	return readBinders(c, lambda.Lam, len(f[a.binder]), f[a.body][0], depth, func(i int) (*term.Symbol, *lambda.Term) {
		var annotations term.Builder
		for _, slot := range a.annotations {
			if t := c.read(f[slot][i], depth); t.Loose() > 0 || t.Has(lambda.Unknown) {
				panic(c.errorf(form, "an annotation with an unknown or a bound variable is not supported"))
			}
			annotations.Add(f[slot][i])
		}
		return c.binder(f[a.binder][i], form), c.constant(annotations.List())
	})
}

func readShape(c *codec, s *shape, v term.Value, depth limit.Depth) *lambda.Term {
	if !s.isList() || term.IsNull(v) {
		return c.read(v, depth)
	}
	elements, _ := term.Slice(v)
	shapes, _ := s.itemsFor(len(elements))
	items := make([]*lambda.Term, len(elements))
	for i, element := range elements {
		items[i] = readShape(c, shapes[i], element, depth+1)
	}
	return rigidList(items)
}

// readBindingForm binds all the names of a form at its top, and keeps each in its place as an
// occurrence. The way back then needs no knowledge of the form.
func readBindingForm(c *codec, form term.Value, outline *binding.Outline, depth limit.Depth) *lambda.Term {
	outer, names := len(c.scope), make([]*term.Symbol, len(outline.Binders))
	for i, binder := range outline.Binders {
		names[i] = c.binder(binder.Term, form)
		defer c.enter(nil)()
	}
	var skeleton func(v term.Value) *lambda.Term
	skeleton = func(v term.Value) *lambda.Term {
		switch v := v.(type) {
		case *term.Pair:
			var items []*lambda.Term
			for item := range term.Elements(v) {
				items = append(items, skeleton(item))
			}
			return rigidList(items)
		case *binding.Part:
			if v.Binder >= 0 {
				return lambda.NewVar(len(names) - 1 - v.Binder)
			}
			for _, i := range slices.Backward(v.Scope) {
				defer c.reveal(names[i], outer+1+i)()
			}
			return c.read(v.Term, depth+1)
		}
		return c.constant(v)
	}
	t := skeleton(outline.Skeleton)
	for _, name := range slices.Backward(names) {
		t = lambda.NewBinder(lambda.Pi, name.Name(), unit(), t)
	}
	return t
}

func (n *languageNotation) write(c *codec, t *lambda.Term, depth limit.Depth) term.Value {
	all := func(terms []*lambda.Term) []term.Value {
		values := make([]term.Value, len(terms))
		for i, t := range terms {
			values[i] = c.write(t, depth)
		}
		return values
	}
	switch {
	case isRigidList(t):
		return term.List(all(t.Domain().Args)...)
	case t.Kind == lambda.App:
		return n.application.write(c.write(t.Head, depth), all(t.Args))
	}
	a := &n.abstraction
	name := c.unusedName(cmp.Or(t.Name, a.stem))
	defer c.enter(name)()
	body := c.write(t.Body(), depth)
	if t.Kind == lambda.Pi {
		return body
	}
	f, annotations := filling{a.binder: {name}, a.body: {body}}, slices.Repeat([]term.Value{term.Intern(omitted)}, len(a.annotations))
	if t.Domain() != nil {
		annotations, _ = term.Slice(c.value(t.Domain()))
	}
	for i, slot := range a.annotations {
		f[slot] = annotations[i : i+1]
	}
	return a.fill(f)
}

func (a *application) write(function term.Value, args []term.Value) term.Value {
	if a.variadic {
		return a.fill(filling{a.function: {function}, a.argument: args})
	}
	for _, arg := range args {
		function = a.fill(filling{a.function: {function}, a.argument: {arg}})
	}
	return function
}
