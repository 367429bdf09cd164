package match

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Location says where in a frame a variable is, and in what form.
type Location struct {
	form   form
	slot   Slot
	search int // of a context
}

type form uint8

const (
	whole   form = iota // Values[slot]
	segment             // the first counts[slot] elements of the list Values[slot]
	context             // the path counts[slot] of searches[search]
)

// InSlot returns the location of a value that fills a slot.
func InSlot(at Slot) Location { return Location{slot: at} }

// Slot returns the slot that holds the value, if it is held whole.
func (l Location) Slot() (Slot, bool) { return l.slot, l.form == whole }

// Getter returns code for the value, which builds it if it is not held whole.
func (l Location) Getter() func(*Frame) term.Value {
	at := l.slot
	switch l.form {
	case segment:
		return func(f *Frame) term.Value {
			var list term.Builder
			l.AddElements(f, &list)
			return list.List()
		}
	case context:
		plug := l.Plugger(true)
		return func(f *Frame) term.Value { return plug(f, term.OpenHole) }
	}
	return func(f *Frame) term.Value { return f.Values[at] }
}

// IsSegment reports whether the value is part of a longer list. Elements then spares building it.
func (l Location) IsSegment() bool { return l.form == segment }

// Elements returns a list that starts with the value's elements, and their number, or -1 if they
// are the whole list. The value must not be a context.
func (l Location) Elements(f *Frame) (list term.Value, n int) {
	if l.form == segment {
		return f.Values[l.slot], int(f.counts[l.slot])
	}
	return f.Values[l.slot], -1
}

// AddElements adds the elements of the value, which must not be a context, to a list.
func (l Location) AddElements(f *Frame, to *term.Builder) {
	list, n := l.Elements(f)
	for p, ok := list.(*term.Pair); ok && n != 0; p, ok = p.Cdr.(*term.Pair) {
		to.Add(p.Car)
		n--
	}
}

// IsContext reports whether the value is a context that is held as a path.
func (l Location) IsContext() bool { return l.form == context }

// Plugger returns code that plugs such a context. Pass holed if what goes in has a hole, which is
// then the hole of the result.
func (l Location) Plugger(holed bool) func(f *Frame, inner term.Value) term.Value {
	at, search := l.slot, l.search
	if holed {
		return func(f *Frame, inner term.Value) term.Value { return f.searches[search].Enclose(pathIn(f, at), inner) }
	}
	return func(f *Frame, inner term.Value) term.Value { return f.searches[search].Plug(pathIn(f, at), inner) }
}

// define binds v, or compares with what it is bound to.
func (c *Compiler) define(v *model.Var, at Location) {
	earlier, ok := c.Locate(v)
	if !ok {
		c.bound[v] = at
		return
	}
	binders := c.binders
	if earlier.form != whole || at.form != whole {
		x, y := earlier.Getter(), at.Getter()
		c.Do(func(f *Frame) bool { return binders.Equal(x(f), y(f)) })
		return
	}
	x, y := earlier.slot, at.slot
	c.Do(func(f *Frame) bool {
		if s, ok := f.Values[x].(*term.Symbol); ok {
			t, _ := f.Values[y].(*term.Symbol)
			return s == t
		}
		return binders.Equal(f.Values[x], f.Values[y])
	})
}
