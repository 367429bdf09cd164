package engine

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A level is a variable with some of its ellipses still to come: inside the outer ellipsis of
// ((v ...) ...), level{v, 1} is one row.
type level struct {
	v     *model.Var
	depth int
}

// locate returns where the value of v is that has depth ellipses still to come.
func (c *ruleCompiler) locate(v *model.Var, depth int) (match.Location, bool) {
	if at, ok := c.levels[level{v, depth}]; ok {
		return at, true
	}
	at, ok := c.Locate(v)
	return at, ok && depth == v.Depth
}

// singles counts the elements at the front that each contribute exactly one term.
func singles(elements []model.Element) int {
	n := slices.IndexFunc(elements, func(e model.Element) bool { return e.Ellipses > 0 || e.Splice })
	if n < 0 {
		return len(elements)
	}
	return n
}

func (c *ruleCompiler) sequence(t *model.Sequence) operand {
	if at, ok := c.Intact(model.Element{Template: t}); ok {
		return located(at)
	}
	elements, tail := t.Elements, constant(term.Null)
	if t.Tail != nil {
		tail = c.template(t.Tail)
	} else if n := len(elements); n > 0 {
		// A list that ends in x ... shares the list that x is bound to.
		if at, ok := c.wholeList(elements[n-1]); ok && !at.IsSegment() {
			elements, tail = elements[:n-1], located(at)
		} else if last := elements[n-1]; last.Splice && last.Ellipses == 0 { // and so does ,@e, list or not
			elements, tail = elements[:n-1], c.template(last.Template)
		} else if mapped, ok := c.mapped(last); ok {
			elements, tail = elements[:n-1], mapped
		}
	}
	n := singles(elements)
	if n < len(elements) {
		tail = c.emitted(elements[n:], tail, t.At)
	}
	heads := make([]operand, n)
	for i := range heads {
		heads[i] = c.template(elements[i].Template)
	}
	return prepend(heads, tail)
}

// wholeList returns where the elements of e are, if it repeats a variable or what a pattern repeated.
func (c *ruleCompiler) wholeList(e model.Element) (match.Location, bool) {
	if e.Ellipses != 1 || e.Splice {
		return match.Location{}, false
	}
	if v := model.VarOf(e.Template); v != nil {
		return c.locate(v, 1)
	}
	return c.Intact(e)
}

// prepend builds the pairs of one list in one allocation, and a constant end only once.
func prepend(heads []operand, tail operand) operand {
	for n := len(heads); n > 0 && heads[n-1].constant != nil && tail.constant != nil; n-- {
		heads, tail = heads[:n-1], constant(term.Cons(heads[n-1].constant, tail.constant))
	}
	switch len(heads) {
	case 0:
		return tail
	case 1:
		head := heads[0]
		return computed(func(f *match.Frame) term.Value { return term.Cons(head.get(f), tail.get(f)) })
	}
	return computed(func(f *match.Frame) term.Value {
		pairs := make([]term.Pair, len(heads))
		for i := range pairs {
			pairs[i].Car = heads[i].get(f)
			if i > 0 {
				pairs[i-1].Cdr = &pairs[i]
			}
		}
		pairs[len(pairs)-1].Cdr = tail.get(f)
		return &pairs[0]
	})
}

// An emitter adds elements to a list.
type emitter func(*match.Frame, term.Builder) term.Builder

func (c *ruleCompiler) emitted(elements []model.Element, tail operand, at source.Span) operand {
	emitters := make([]emitter, len(elements))
	for i, element := range elements {
		emitters[i] = c.emitter(element, at)
	}
	return computed(func(f *match.Frame) term.Value {
		var list term.Builder
		for _, emit := range emitters {
			list = emit(f, list)
		}
		return list.Onto(tail.get(f))
	})
}

func (c *ruleCompiler) emitter(element model.Element, at source.Span) emitter {
	if whole, ok := c.wholeList(element); ok {
		return func(f *match.Frame, list term.Builder) term.Builder {
			whole.AddElements(f, &list)
			return list
		}
	}
	if element.Ellipses > 0 {
		return c.ellipsis(element, at)
	}
	e, value := c.engine, c.template(element.Template)
	if !element.Splice {
		return func(f *match.Frame, list term.Builder) term.Builder {
			list.Add(value.get(f))
			return list
		}
	}
	return func(f *match.Frame, list term.Builder) term.Builder {
		spliced := value.get(f)
		if _, proper := term.Length(spliced); !proper {
			e.failf(at, "term: only a list can be spliced\n  given: %s", show(spliced))
		}
		for t := range term.Elements(spliced) {
			list.Add(t)
		}
		return list
	}
}
