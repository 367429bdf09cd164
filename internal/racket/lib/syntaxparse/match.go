package syntaxparse

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type stx = *syntax.Syntax

// A state is one way of matching so far. It is copied on change, so backtracking undoes nothing.
type state struct {
	attributes []vm.Value // slot 0 is this-syntax; #f is absent
	hooks      []vm.Value
	progress   int // terms looked at, by which failures are ranked
}

func (st state) with(slot int, v vm.Value) state {
	st.attributes = slices.Clone(st.attributes)
	st.attributes[slot] = v
	return st
}

// A cursor is what is left of a list.
type cursor struct {
	list  stx
	items []stx
	tail  stx
}

func cursorOf(s stx) cursor {
	items, tail := s.Split()
	return cursor{s, items, tail}
}

func (at cursor) rest() stx { return at.list.Rebuild(at.items, at.tail) }

// upTo returns the terms between two cursors.
func (at cursor) upTo(later cursor) stx {
	return at.list.Rebuild(at.items[:len(at.items)-len(later.items)], nil)
}

// Each kind of pattern calls its continuation for one way to match after another, until that accepts.
type (
	single func(p *parse, s stx, st state, k func(state) bool) bool
	head   func(p *parse, at cursor, st state, k func(cursor, state) bool) bool
	action func(p *parse, st state, k func(state) bool) bool
)

// A parse is one run of syntax-parse.
type parse struct {
	m   *vm.Machine
	cut bool // a ~! was passed and what followed failed, so no alternative may be tried

	progress int // of the failure that got furthest
	culprit  stx
	message  string
}

// afterPattern ranks the failure of a side condition above any inside the pattern.
const afterPattern = 1 << 20

func (p *parse) fail(st state, at stx, message string) bool {
	if st.progress > p.progress || p.message == "" {
		p.progress, p.culprit, p.message = st.progress, at, message
	}
	return false
}

func (p *parse) call(st state, hook int) vm.Value {
	if hook >= len(st.hooks) {
		panic(p.m.Unsupported("syntax-parse: ~do inside an alternative"))
	}
	return p.m.Call1(st.hooks[hook], &term.Vector{Items: st.attributes})
}

// described runs a match, and blames the whole term if it fails before looking inside.
func (p *parse) described(description string, s stx, st state, match func() bool) bool {
	before, unset := p.progress, p.message == ""
	if match() {
		return true
	}
	if (unset || p.progress > before) && p.progress <= st.progress+1 {
		p.progress, p.culprit, p.message = st.progress+1, s, "expected "+description
	}
	return false
}

func accept(_ *parse, st state, k func(state) bool) bool { return k(st) }

func (a action) then(b action) action {
	return func(p *parse, st state, k func(state) bool) bool {
		return a(p, st, func(st state) bool { return b(p, st, k) })
	}
}

func (a action) asHead() head {
	return func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
		return a(p, st, func(st state) bool { return k(at, st) })
	}
}

func (a action) asSingle() single {
	return func(p *parse, _ stx, st state, k func(state) bool) bool { return a(p, st, k) }
}

func (one single) asHead() head {
	return func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
		if len(at.items) == 0 {
			return p.fail(st, at.list, "expected more terms")
		}
		first := at.items[0]
		at.items = at.items[1:]
		st.progress++
		return one(p, first, st, func(st state) bool { return k(at, st) })
	}
}

func (one single) and(other single) single {
	return func(p *parse, s stx, st state, k func(state) bool) bool {
		return one(p, s, st, func(st state) bool { return other(p, s, st, k) })
	}
}

func (h head) then(next head) head {
	return func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
		return h(p, at, st, func(at cursor, st state) bool { return next(p, at, st, k) })
	}
}

// endingIn matches a whole list. A nil tail stands for ().
func (h head) endingIn(tail single) single {
	return func(p *parse, s stx, st state, k func(state) bool) bool {
		return h(p, cursorOf(s), st, func(at cursor, st state) bool {
			switch {
			case tail != nil:
				return tail(p, at.rest(), st, k)
			case len(at.items) > 0:
				return p.fail(st, at.items[0], "unexpected term")
			case at.tail != nil:
				return p.fail(st, at.tail, "bad syntax")
			}
			return k(st)
		})
	}
}

func test(expected string, holds func(p *parse, s stx) bool) single {
	return func(p *parse, s stx, st state, k func(state) bool) bool {
		if !holds(p, s) {
			return p.fail(st, s, "expected "+expected)
		}
		return k(st)
	}
}

// An alternative is one of the patterns under an ellipsis.
type alternative struct {
	match       head
	slots       []int
	least, most int    // how often it must and may match; most may be vm.Many
	once        bool   // its attributes are not collected in lists
	absent      action // sets the defaults of an ~optional; may be nil
	name        string
}

// A round records that an alternative matched.
type round struct {
	alternative *alternative
	attributes  []vm.Value
	earlier     *round
}

func (r *round) count(a *alternative) (n int) {
	for ; r != nil; r = r.earlier {
		if r.alternative == a {
			n++
		}
	}
	return n
}

// repetition is greedy. least is 1 for ...+.
func repetition(alternatives []*alternative, least int) head {
	return func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
		var from func(at cursor, progress int, last *round) bool
		from = func(at cursor, progress int, last *round) bool {
			p.m.Poll()
			fresh := state{st.attributes, st.hooks, progress}
			for _, a := range alternatives {
				matched := a.match(p, at, fresh, func(next cursor, st state) bool {
					if a.most != vm.Many && last.count(a) >= a.most {
						return p.fail(st, at.rest(), "too many occurrences of "+a.name)
					}
					return len(next.items) < len(at.items) && from(next, st.progress, &round{a, st.attributes, last})
				})
				if matched || p.cut {
					return matched
				}
			}
			if last == nil && least > 0 {
				return false
			}
			return collect(p, at, fresh, alternatives, last, func(st state) bool { return k(at, st) })
		}
		return from(at, st.progress, nil)
	}
}

func collect(p *parse, at cursor, st state, alternatives []*alternative, last *round, k func(state) bool) bool {
	st.attributes = slices.Clone(st.attributes)
	defaults := action(accept)
	for _, a := range alternatives {
		if n := last.count(a); n < a.least {
			return p.fail(st, at.list, "missing required occurrence of "+a.name)
		} else if n == 0 && a.absent != nil {
			defaults = defaults.then(a.absent)
		}
		for _, slot := range a.slots {
			value := term.Null
			if a.once {
				value = false
			}
			for r := last; r != nil; r = r.earlier {
				if r.alternative == a && a.once {
					value = r.attributes[slot]
				} else if r.alternative == a {
					value = term.Cons(r.attributes[slot], value)
				}
			}
			st.attributes[slot] = value
		}
	}
	return defaults(p, st, k)
}

// A variant is a clause of syntax-parse, or a pattern of a syntax class, with its directives.
type variant struct {
	match    head // for a single-term variant, of a list of that term
	slots    int
	exported []int // the slot of each attribute of the class
}

// A parser is a syntax class at run time: its variants, with the hooks of each.
type parser struct {
	description string
	variants    []*variant
	hooks       [][]vm.Value
}

func (v *variant) start(this stx, hooks []vm.Value, progress int) state {
	st := state{slices.Repeat([]vm.Value{false}, v.slots), hooks, progress}
	st.attributes[0] = this
	return st
}

// run matches a class, and passes on the values of its attributes.
func (c *parser) run(p *parse, this stx, at cursor, outer state, k func(at cursor, values []vm.Value, progress int) bool) bool {
	entered := false
	return p.described(c.description, this, outer, func() bool {
		for i, v := range c.variants {
			matched := v.match(p, at, v.start(this, c.hooks[i], outer.progress), func(at cursor, st state) bool {
				values := make([]vm.Value, len(v.exported))
				for i, slot := range v.exported {
					values[i] = st.attributes[slot]
				}
				entered = true
				return k(at, values, st.progress%afterPattern+1)
			})
			if matched || p.cut {
				p.cut = p.cut && entered // a cut inside the class ends at the class
				return matched
			}
		}
		return false
	})
}
