package match

import (
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// repetition matches each element of a run against p, and binds each variable of p to the list of
// its values.
func (c *Compiler) repetition(p model.Pattern, run Location, reverse bool) {
	if !c.needs(p) {
		return
	}
	vars := c.collected(nil, p, 0)
	if name, ok := p.(*model.Name); ok && len(vars) == 1 && !c.needs(name.Pattern) {
		c.define(vars[0], c.settled(p, run)) // the run is the list
	} else if !c.postpone(p, run, vars) {
		c.collect(p, run, vars, reverse)
	}
}

// settled returns a run of elements that match p, with their holes as a variable of p holds them.
func (c *Compiler) settled(p model.Pattern, run Location) Location {
	if !c.mentionsHole(p) {
		return run
	}
	a, node, to := c.machine.Automaton, c.node(p), Location{form: run.form, slot: c.NewSlot()}
	c.Do(func(f *Frame) bool {
		var changed term.Builder
		unchanged, n := run.Elements(f)
		f.counts[to.slot] = int32(n)
		for p, ok := unchanged.(*term.Pair); ok && n != 0 && term.Summarize(p)&term.HasHole != 0; p, ok = p.Cdr.(*term.Pair) {
			if t := a.Settle(node, p.Car); !term.Eqv(t, p.Car) {
				changed.AddUpTo(unchanged, p)
				changed.Add(t)
				unchanged = p.Cdr
			}
			n--
		}
		f.Values[to.slot] = changed.Onto(unchanged)
		return true
	})
	return to
}

// collect appends the loop of a repetition.
func (c *Compiler) collect(p model.Pattern, run Location, vars []*model.Var, reverse bool) {
	c.catchUp(p)

	// The code for one element has a scope of its own, in which the variables are not yet bound.
	outerCode, outerScope, outerPieces := c.Code, c.bound, c.pieces
	c.Code, c.bound = Code{}, maps.Clone(outerScope)
	for _, v := range vars {
		delete(c.bound, v)
	}
	loop := loop{run: run, element: c.NewSlot(), lists: c.NewSlots(2 * len(vars))}
	c.pattern(p, loop.element, reverse)
	for _, v := range vars {
		at, _ := c.Locate(v)
		loop.getters = append(loop.getters, at.Getter())
	}
	body := c.Code
	c.Code, c.bound, c.pieces = outerCode, outerScope, outerPieces

	if body.Deterministic() {
		c.Do(loop.collect(body.Test()))
	} else {
		c.Choose(loop.combine(body, c.NewSlot(), c.poller()))
	}
	for i, v := range vars {
		c.Define(v, loop.lists+Slot(i))
	}
}

// collected appends the variables that an ellipsis gathers from p, which stands under depth more
// ellipses. One that is already under as many as its Depth is the same in every repetition.
func (c *Compiler) collected(vars []*model.Var, p model.Pattern, depth int) []*model.Var {
	add := func(v *model.Var) {
		if c.live[v] && depth < v.Depth && !slices.Contains(vars, v) {
			vars = append(vars, v)
		}
	}
	switch p := p.(type) {
	case *model.Name:
		add(p.Var)
	case *model.Mismatch:
		add(c.implicit[p])
	case *model.List, *model.Unordered:
		for _, item := range model.Items(p) {
			if item.Ellipsis == nil {
				vars = c.collected(vars, item.Pattern, depth)
				continue
			}
			add(item.Ellipsis.Length)
			add(c.implicit[item.Ellipsis])
			vars = c.collected(vars, item.Pattern, depth+1)
		}
		return vars
	}
	for _, child := range model.Children(p) {
		vars = c.collected(vars, child, depth)
	}
	return vars
}

type loop struct {
	run     Location
	element Slot
	getters []func(*Frame) term.Value // of the variables, in one element
	lists   Slot                      // their lists, and then the last pair of each
}

func (l loop) collect(matches func(*Frame) bool) func(*Frame) bool {
	n := len(l.getters)
	return func(f *Frame) bool {
		lists, ends := f.Values[l.lists:][:n], f.Values[l.lists:][n:2*n]
		for i := range lists {
			lists[i], ends[i] = term.Null, nil
		}
		list, left := l.run.Elements(f)
		for p, ok := list.(*term.Pair); ok && left != 0; p, ok = p.Cdr.(*term.Pair) {
			if f.Values[l.element] = p.Car; !matches(f) {
				return false
			}
			for i, get := range l.getters {
				last := term.Cons(get(f), term.Null)
				if end, ok := ends[i].(*term.Pair); ok {
					end.Cdr = last
				} else {
					lists[i] = last
				}
				ends[i] = last
			}
			left--
		}
		return true
	}
}

// ways holds the matches of one element, each as the values of the variables.
type ways struct {
	rows   [][]term.Value
	chosen int
}

// combine goes on once for each choice of one match for every element.
func (l loop) combine(body Code, current Slot, poll func()) func(next Step) Step {
	gather := body.Link(func(f *Frame) bool {
		row := make([]term.Value, len(l.getters))
		for i, get := range l.getters {
			row[i] = get(f)
		}
		w := f.Values[current].(*ways)
		w.rows = append(w.rows, row)
		return false
	})
	return func(next Step) Step {
		return func(f *Frame) bool {
			var elements []*ways
			list, left := l.run.Elements(f)
			for p, ok := list.(*term.Pair); ok && left != len(elements); p, ok = p.Cdr.(*term.Pair) {
				w := &ways{}
				f.Values[l.element], f.Values[current] = p.Car, w
				if gather(f); len(w.rows) == 0 {
					return false
				}
				elements = append(elements, w)
			}
			for more := true; more; more = advance(elements) {
				poll()
				for i := range l.getters {
					var values term.Builder
					for _, w := range elements {
						values.Add(w.rows[w.chosen][i])
					}
					f.Values[l.lists+Slot(i)] = values.List()
				}
				if next(f) {
					return true
				}
			}
			return false
		}
	}
}

// advance counts like an odometer, and reports false when it has gone round.
func advance(elements []*ways) bool {
	for _, w := range slices.Backward(elements) {
		if w.chosen++; w.chosen < len(w.rows) {
			return true
		}
		w.chosen = 0
	}
	return false
}
