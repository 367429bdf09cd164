package engine

import (
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A driver is a list that an ellipsis steps through.
type driver struct {
	name            *term.Symbol
	list            match.Location
	cursor, element match.Slot
}

// under calls compile in the scope of an ellipsis around t, which stands under depth more. It
// returns the lists that the ellipsis steps through, and code to run before it starts.
func (c *ruleCompiler) under(t model.Template, depth int, compile func()) (drivers []driver, hoist func(*match.Frame)) {
	outerLevels, outerHoisted := c.levels, c.hoisted
	hoist = c.hoist(t)
	levels := map[level]match.Location{}
	maps.Copy(levels, c.levels)
	for _, l := range drivenLevels(nil, t, depth) {
		if list, ok := c.locate(l.v, l.depth+1); ok {
			d := driver{l.v.Name, list, c.NewSlot(), c.NewSlot()}
			drivers, levels[l] = append(drivers, d), match.InSlot(d.element)
		}
	}
	c.levels = levels
	compile()
	c.levels, c.hoisted = outerLevels, outerHoisted
	return drivers, hoist
}

// mapped compiles an element such as (f x) ... that steps through one whole list. The result shares
// the end of that list from where nothing changed. A metafunction that walks a term then copies
// only what it rewrites, and the rest keeps its state and its hash.
func (c *ruleCompiler) mapped(element model.Element) (operand, bool) {
	driven := drivenLevels(nil, element.Template, 0)
	if element.Ellipses != 1 || element.Splice || len(driven) != 1 {
		return operand{}, false
	}
	if list, ok := c.locate(driven[0].v, driven[0].depth+1); !ok || list.IsSegment() {
		return operand{}, false
	}
	var value operand
	drivers, hoist := c.under(element.Template, 0, func() { value = c.template(element.Template) })
	d := drivers[0]
	return computed(func(f *match.Frame) term.Value {
		hoist(f)
		var result term.Builder
		unchanged, _ := d.list.Elements(f)
		for p, ok := unchanged.(*term.Pair); ok; p, ok = p.Cdr.(*term.Pair) {
			f.Values[d.element] = p.Car
			if t := value.get(f); !term.Eqv(t, p.Car) {
				result.AddUpTo(unchanged, p)
				result.Add(t)
				unchanged = p.Cdr
			}
		}
		return result.Onto(unchanged)
	}), true
}

// ellipsis compiles the outermost of the ellipses after an element.
func (c *ruleCompiler) ellipsis(element model.Element, at source.Span) emitter {
	element.Ellipses--
	var body emitter
	drivers, hoist := c.under(element.Template, element.Ellipses, func() { body = c.emitter(element, at) })
	e := c.engine
	return func(f *match.Frame, list term.Builder) term.Builder {
		hoist(f)
		for range e.startDrivers(f, drivers, at) {
			for _, d := range drivers {
				p := f.Values[d.cursor].(*term.Pair)
				f.Values[d.element], f.Values[d.cursor] = p.Car, p.Cdr
			}
			list = body(f, list)
		}
		return list
	}
}

// drivenLevels appends the levels that an ellipsis provides to t, which stands under depth more.
func drivenLevels(levels []level, t model.Template, depth int) []level {
	switch t := t.(type) {
	case *model.Ref:
		if l := (level{t.Var, depth}); depth < t.Var.Depth && !slices.Contains(levels, l) {
			levels = append(levels, l)
		}
	case *model.Sequence:
		for _, element := range t.Elements {
			levels = drivenLevels(levels, element.Template, depth+element.Ellipses)
		}
		return drivenLevels(levels, t.Tail, depth)
	case *model.Plug:
		return drivenLevels(drivenLevels(levels, t.Context, depth), t.Inner, depth)
	case *model.Call:
		return drivenLevels(levels, t.Args, depth)
	case *model.Ask:
		return drivenLevels(levels, t.Args, depth)
	case *model.Substitute:
		return drivenLevels(levels, t.Args, depth)
	}
	return levels
}

// startDrivers returns the number of repetitions.
func (e *Engine) startDrivers(f *match.Frame, drivers []driver, at source.Span) (repetitions int) {
	if len(drivers) == 0 {
		e.failf(at, "term: an ellipsis follows a template that has no variable to repeat")
	}
	for i, d := range drivers {
		list, n := d.list.Elements(f)
		if n < 0 {
			n, _ = term.Length(list)
		}
		if i > 0 && n != repetitions {
			e.failf(at, "term: incompatible ellipsis match counts for template: %s has %d elements and %s has %d",
				drivers[0].name, repetitions, d.name, n)
		}
		f.Values[d.cursor], repetitions = list, n
	}
	return repetitions
}

// hoist returns code that runs the escapes in t, once for all repetitions.
func (c *ruleCompiler) hoist(t model.Template) func(*match.Frame) {
	type hoistedEscape struct {
		run func(*match.Frame) term.Value
		to  match.Slot
	}
	var escapes []hoistedEscape
	hoisted := map[*model.Unquote]match.Slot{}
	maps.Copy(hoisted, c.hoisted)
	for sub := range model.Subtemplates(t) {
		if unquote, ok := sub.(*model.Unquote); ok && hoisted[unquote] == 0 {
			hoisted[unquote] = c.NewSlot()
			escapes = append(escapes, hoistedEscape{c.unquote(unquote), hoisted[unquote]})
		}
	}
	c.hoisted = hoisted
	return func(f *match.Frame) {
		for _, escape := range escapes {
			t := escape.run(f)
			f.Values[escape.to] = t
		}
	}
}
