package match

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// list first divides the list among the items, and then matches the items that can choose or that
// must collect. The other items come at once, since they may rule a division out cheaply.
func (c *Compiler) list(p *model.List, rest Slot, reverse bool) {
	c.remember(model.Item{Pattern: p}, InSlot(rest))
	items, everyWay := p.Items, c.countsWays(p)
	needed := func(item model.Item) bool {
		return c.needs(item.Pattern) || c.needsLength(item) || everyWay && item.Repeats()
	}
	end := len(items)
	for end > 0 && !needed(items[end-1]) {
		end--
	}
	var later []func()
	for i := 0; i < end; {
		itemReverse := func(i int) bool { return reverse == (i%2 == 1) }
		if item := items[i]; item.Repeats() {
			var run Location
			run, rest = c.divide(item.Pattern, items[i+1:], rest, reverse)
			c.bindLength(item, run)
			backward := itemReverse(i)
			later = append(later, func() {
				c.remember(item, run)
				c.repetition(item.Pattern, run, backward)
			})
			i++
			continue
		}
		first := i
		for i < end && !items[i].Repeats() {
			i++
		}
		var elements Slot
		elements, rest = c.unpack(rest, i-first)
		for j := first; j < i; j++ {
			compile := func() { c.pattern(items[j].Pattern, elements+Slot(j-first), itemReverse(j)) }
			if c.chooses(items[j].Pattern) {
				later = append(later, compile)
			} else {
				compile()
			}
		}
	}
	for _, compile := range later {
		compile()
	}
}

// unpack puts the first n elements of a list in n slots, and what follows them in the next.
func (c *Compiler) unpack(list Slot, n int) (elements, rest Slot) {
	elements = c.NewSlots(n + 1)
	c.Do(func(f *Frame) bool {
		t, into := f.Values[list], f.Values[elements:int(elements)+n+1]
		for i := range len(into) - 1 {
			p := t.(*term.Pair)
			into[i], t = p.Car, p.Cdr
		}
		into[len(into)-1] = t
		return true
	})
	return elements, elements + Slot(n)
}

// divide takes a run of elements that match p off the front of a list, so that the items after
// it match what is left.
func (c *Compiler) divide(p model.Pattern, after []model.Item, list Slot, reverse bool) (run Location, rest Slot) {
	if len(after) == 0 {
		return InSlot(list), list
	}
	at := c.NewSlots(2)
	run, rest = Location{form: segment, slot: at}, at+1
	if !slices.ContainsFunc(after, model.Item.Repeats) { // the length settles it
		c.Do(func(f *Frame) bool {
			t := f.Values[list]
			n, _ := term.Length(t)
			f.Values[at], f.counts[at] = t, int32(n-len(after))
			for range n - len(after) {
				t = t.(*term.Pair).Cdr
			}
			f.Values[rest] = t
			return true
		})
		return run, rest
	}
	a, element, remainder, poll := c.machine.Automaton, c.node(p), c.node(&model.List{Items: after}), c.poller()
	anything := a.IsAny(element)
	// divisions calls try with each place where the run can end, nearest first.
	divisions := func(f *Frame, try func(f *Frame, n int32, rest term.Value) bool) bool {
		poll()
		t := f.Values[list]
		f.Values[at] = t
		for n := int32(0); ; n++ {
			if a.Is(remainder, t) && try(f, n, t) {
				return true
			}
			p, ok := t.(*term.Pair)
			if !ok || !anything && !a.Is(element, p.Car) {
				return false
			}
			t = p.Cdr
		}
	}
	c.Choose(func(next Step) Step {
		try := func(f *Frame, n int32, t term.Value) bool {
			f.counts[at], f.Values[rest] = n, t
			return next(f)
		}
		if !reverse {
			return func(f *Frame) bool { return divisions(f, try) }
		}
		// The places wait on a stack in the frame, above those of the divisions further out.
		push := func(f *Frame, n int32, t term.Value) bool {
			f.divisions = append(f.divisions, division{n, t})
			return false
		}
		return func(f *Frame) (stop bool) {
			base := len(f.divisions)
			divisions(f, push)
			for i := len(f.divisions) - 1; i >= base && !stop; i-- {
				stop = try(f, f.divisions[i].length, f.divisions[i].rest)
			}
			f.divisions = f.divisions[:base]
			return stop
		}
	})
	return run, rest
}

type division struct {
	length int32
	rest   term.Value
}

func (c *Compiler) bindLength(item model.Item, run Location) {
	if !c.needsLength(item) {
		return
	}
	at := c.NewSlot()
	c.Do(func(f *Frame) bool {
		list, n := run.Elements(f)
		if n < 0 {
			n, _ = term.Length(list)
		}
		f.Values[at] = n
		return true
	})
	if v := item.Ellipsis.Length; c.live[v] {
		c.Define(v, at)
	}
	if item.Ellipsis.Group != nil {
		c.Define(c.implicit[item.Ellipsis], at)
	}
}

// unordered gives each single item an element of its own, and the repeated item what is left.
func (c *Compiler) unordered(p *model.Unordered, rest Slot) {
	a, poll := c.machine.Automaton, c.poller()
	remainder := &model.List{}
	for _, item := range p.Items {
		if item.Repeats() {
			remainder.Items = append(remainder.Items, item)
			continue
		}
		list, node, element, others := rest, c.node(item.Pattern), c.NewSlot(), c.NewSlot()
		c.Choose(func(next Step) Step {
			return func(f *Frame) bool {
				poll()
				var index int32
				for t := range term.Elements(f.Values[list]) {
					if a.Is(node, t) {
						if f.Values[element], f.counts[element] = t, index; next(f) {
							return true
						}
					}
					index++
				}
				return false
			}
		})
		c.pattern(item.Pattern, element, false)
		c.Do(func(f *Frame) bool {
			f.Values[others] = without(f.Values[list].(*term.Pair), f.counts[element])
			return true
		})
		rest = others
	}
	c.Require(remainder, rest)
	c.list(remainder, rest, false)
}

func without(list *term.Pair, index int32) term.Value {
	var before term.Builder
	for range index {
		before.Add(list.Car)
		list = list.Cdr.(*term.Pair)
	}
	return before.Onto(list.Cdr)
}
