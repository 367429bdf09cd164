package check

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// These checks ask whether a rule can build a term where it is not allowed: as a result, or as the
// arguments of a call. The template's shape says what it might build, but forgets how its parts are
// related, so a term of the shape that is not allowed is only a lead. It is traced back to values
// of the rule's variables, and those to an input that reaches the rule. The finding stands if, on
// that input, the template is outside whatever its calls and escapes return.

// maxLeads bounds the leads followed for one template, since each costs a few searches.
const maxLeads = 24

// A leak is an input, and what a template builds from it, with _ for the parts that are not known.
type leak struct{ input, built term.Value }

// findLeak looks for an input on which t, built after r's first premises, is in no allowed set.
func (c *checker) findLeak(r *rule, premises int, t model.Template, allowed []decide.Set, question Kind) *leak {
	scope := r.Before(premises)
	if r.guarded || c.FirstRefutable(scope) < premises {
		return nil
	}
	shape := c.Shape(scope, t)
	var found *leak
	leads := 0
	follow := func(built term.Value) bool {
		for _, values := range c.sources(shape, built) {
			if found = c.leakFrom(r, shape, values, allowed); found != nil {
				return true
			}
		}
		leads++
		return leads >= maxLeads || len(shape.Copies) == 0
	}
	c.status(c.Find([]decide.Set{shape.Set}, allowed, follow), question, r.At)
	return found
}

// sources returns values of the rule's variables from which the template may have built a term.
// The uses of one variable can disagree in it, so either the first or the last has its way.
func (c *checker) sources(shape decide.Shape, built term.Value) []decide.Bindings {
	ways := c.Bindings(shape.Set, built)
	if len(ways) == 0 {
		return nil
	}
	first, last := decide.Bindings{}, decide.Bindings{}
	for _, use := range shape.Copies {
		last[use.Of] = ways[0][use.Name]
		if first[use.Of] == nil {
			first[use.Of] = last[use.Of]
		}
	}
	if len(first) == len(shape.Copies) {
		return []decide.Bindings{first}
	}
	return []decide.Bindings{first, last}
}

func (c *checker) leakFrom(r *rule, shape decide.Shape, values decide.Bindings, allowed []decide.Set) *leak {
	if c.forbidden(shape, values, allowed) == nil {
		return nil
	}
	pinned := decide.Set{Language: r.Language, Pattern: model.Skeleton(decide.Pin(r.Pattern, values))}
	var earlier []decide.Set
	for _, set := range r.earlier {
		earlier = append(earlier, set.Before(0))
	}
	var built term.Value
	v := c.Find(append(r.inputs(), pinned), earlier, func(input term.Value) bool {
		return slices.ContainsFunc(c.Bindings(r.Before(0), input), func(actual decide.Bindings) bool {
			built = c.forbidden(shape, actual, allowed)
			return built != nil
		})
	})
	if v.Status != decide.Refuted {
		return nil
	}
	return &leak{r.spell(v.Witness), built}
}

// forbidden returns what the template builds from values, if that is surely in no allowed set.
func (c *checker) forbidden(shape decide.Shape, values decide.Bindings, allowed []decide.Set) term.Value {
	copies := decide.Bindings{}
	for _, use := range shape.Copies {
		copies[use.Name] = values[use.Of]
	}
	built := shape.Set
	built.Pattern = model.Skeleton(decide.Pin(shape.Pattern, copies))
	if !c.disjoint(built, allowed) {
		return nil
	}
	return sketch(model.PatternDatum(built.Pattern))
}

func (c *checker) disjoint(set decide.Set, others []decide.Set) bool {
	return !slices.ContainsFunc(others, func(other decide.Set) bool {
		return c.Empty([]decide.Set{set, other}, nil).Status != decide.Proved
	})
}

// sketch makes a pinned shape look like a term: its contexts are plugged, and its unknowns blank.
func sketch(datum term.Value) term.Value {
	items, isList := term.Slice(datum)
	switch {
	case datum == term.Value(term.Intern("any")):
		return term.Intern("_")
	case !isList:
		return datum
	}
	for i, item := range items {
		items[i] = sketch(item)
	}
	if len(items) == 3 && items[0] == term.Value(term.Intern("in-hole")) {
		return fill(items[1], items[2])
	}
	return term.List(items...)
}

func fill(context, inner term.Value) term.Value {
	if pair, ok := context.(*term.Pair); ok {
		return term.Cons(fill(pair.Car, inner), fill(pair.Cdr, inner))
	}
	if context == term.Value(term.Intern("hole")) {
		return inner
	}
	return context
}

func (c *checker) outsideRange(r *rule) {
	if len(r.results) == 0 {
		return
	}
	allowed := decide.Alternatives(r.contractLanguage, r.results)
	expected := decide.Show(model.PatternDatum(r.results[0]))
	for _, p := range r.results[1:] {
		expected += " or " + decide.Show(model.PatternDatum(p))
	}
	if found := c.findLeak(r, len(r.Premises), r.result, allowed, OutsideRange); found != nil {
		c.report(OutsideRange, r.At, found.input, "%s takes %s to %s, which does not match %s",
			r.title, decide.Show(found.input), decide.Show(found.built), expected)
	} else if c.disjoint(c.Shape(r.Set, r.result).Set, allowed) {
		c.report(OutsideRange, r.At, nil, "no result of %s matches %s", r.title, expected)
	}
}

// unextendedCalls looks for calls of a function that was written for a smaller language than r's.
func (c *checker) unextendedCalls(r *rule) {
	for premises, t := range r.templates() {
		if premises < len(r.Premises) {
			if _, each := r.Premises[premises].(*model.Each); each {
				continue
			}
		}
		visitCalls(t, 0, func(call *model.Call, depth int) {
			f := call.Function
			if !extends(r.Language, f.Language) {
				return
			}
			args := decide.Repeated(call.Args, depth)
			found := c.findLeak(r, premises, args, c.known(f, depth, r.Before(premises), args), UnextendedFunction)
			if found != nil {
				c.report(UnextendedFunction, call.At, found.input,
					"%s is defined on %s and does not know the terms of %s that it gets here, as on %s in %s",
					f.Name, f.Language.Name, r.Language.Name, decide.Show(found.input), c.name())
			}
		})
	}
}

// known returns the arguments that f was written for, under depth ellipses.
func (c *checker) known(f *model.Metafunction, depth int, scope decide.Set, args model.Template) []decide.Set {
	repeated := func(p model.Pattern) decide.Set {
		p = model.Skeleton(p)
		for range depth {
			p = &model.List{Items: []model.Item{{Pattern: p, Ellipsis: &model.Ellipsis{}}}}
		}
		return decide.Set{Language: f.Language, Pattern: p}
	}
	if f.Contract != nil {
		return []decide.Set{repeated(f.Contract.Domain)}
	}
	if depth > 0 { // each repetition may go to a clause of its own, which no one pattern says
		return []decide.Set{repeated(&model.Builtin{Class: model.Any})}
	}
	// Without a contract, failing on a term of its own language may be what f is meant to do.
	sets := clausePatterns(f)
	old := model.Skeleton(c.Shape(scope, args).Pattern)
	for sub := range model.Subpatterns(old) {
		if nt, ok := sub.(*model.Nonterm); ok && f.Language.Lookup(nt.Name) == nil {
			return sets
		}
	}
	return append(sets, decide.Set{Language: f.Language, Pattern: old})
}

// extends reports whether base is a proper ancestor of lang.
func extends(lang, base *model.Language) bool {
	return slices.ContainsFunc(lang.Parents, func(parent *model.Language) bool { return parent == base || extends(parent, base) })
}

// visitCalls visits the calls in t, each with the number of ellipses around it.
func visitCalls(t model.Template, depth int, visit func(*model.Call, int)) {
	switch t := t.(type) {
	case *model.Call:
		visit(t, depth)
		visitCalls(t.Args, depth, visit)
	case *model.Ask:
		visitCalls(t.Args, depth, visit)
	case *model.Substitute:
		visitCalls(t.Args, depth, visit)
	case *model.Plug:
		visitCalls(t.Context, depth, visit)
		visitCalls(t.Inner, depth, visit)
	case *model.Sequence:
		for _, element := range t.Elements {
			visitCalls(element.Template, depth+element.Ellipses, visit)
		}
		visitCalls(t.Tail, depth, visit)
	}
}
