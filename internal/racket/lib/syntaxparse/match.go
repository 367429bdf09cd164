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
}

func (st state) with(slot int, v vm.Value) state {
	st.attributes = slices.Clone(st.attributes)
	st.attributes[slot] = v
	return st
}

// A cursor is what is left of a list.
type cursor struct {
	list    stx
	items   []stx
	tail    stx
	path    *path
	context *frame
	started bool // some terms lie behind it
}

func cursorAt(at site) cursor {
	items, tail := at.term.Split()
	if at.within != nil {
		return cursor{at.within, items, tail, at.path, at.context, true}
	}
	return cursor{at.term, items, tail, at.path, at.context, false}
}

func (c cursor) rest() stx {
	if !c.started {
		return c.list
	}
	return c.list.Rebuild(c.items, c.tail)
}

// site is the place of the rest of the list.
func (c cursor) site() site {
	at := site{path: c.path, term: c.rest(), context: c.context}
	if c.started {
		at.within = c.list
	}
	return at
}

// upTo returns the terms between two cursors.
func (c cursor) upTo(later cursor) stx {
	return c.list.Rebuild(c.items[:len(c.items)-len(later.items)], nil)
}

// Each kind of pattern calls its continuation for one way to match after another, until that accepts.
type (
	single func(p *parse, at site, st state, k func(state) bool) bool
	head   func(p *parse, c cursor, st state, k func(cursor, state) bool) bool
	action = single // which does not look at its term
)

// A parse is one run of syntax-parse.
type parse struct {
	m   *vm.Machine
	cut bool // a ~! was passed and what followed failed, so no alternative may be tried

	failures []failure // that got furthest
	furthest []*path
	notes    *note
}

// A note is an entry of the state that backtracking unwinds.
type note struct {
	key, value vm.Value
	earlier    *note
}

func (p *parse) note(key vm.Value) vm.Value {
	for n := p.notes; n != nil; n = n.earlier {
		if n.key == key {
			return n.value
		}
	}
	return nil
}

// unwinding runs the rest of a match, and drops the notes made since it began if that fails.
func (p *parse) unwinding(rest func() bool) bool {
	notes := p.notes
	if rest() {
		return true
	}
	p.notes = notes
	return false
}

func (p *parse) call(st state, hook int) vm.Value {
	return p.m.Call1(st.hooks[hook], &term.Vector{Items: st.attributes})
}

// text returns the string that a hook computes, or "" for #f or if hook is none.
func (p *parse) text(st state, hook int) string {
	if hook == none {
		return ""
	}
	if v := p.call(st, hook); v != false {
		return term.Display(v)
	}
	return ""
}

func accept(_ *parse, _ site, st state, k func(state) bool) bool { return k(st) }

func cut(p *parse, _ site, st state, k func(state) bool) bool {
	p.failures = nil
	matched := k(st)
	p.cut = !matched
	return matched
}

func (one single) and(other single) single {
	return func(p *parse, at site, st state, k func(state) bool) bool {
		return one(p, at, st, func(st state) bool { return other(p, at, st, k) })
	}
}

// stepped adds a step to the progress of one's failures.
func (one single) stepped(step path) single {
	return func(p *parse, at site, st state, k func(state) bool) bool {
		at.path = &path{step.kind, step.n, step.group, at.path}
		return one(p, at, st, k)
	}
}

// inPlace is the head pattern for an action.
func (one single) inPlace() head {
	return func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
		return one(p, c.site(), st, func(st state) bool { return k(c, st) })
	}
}

// onFirst is the head pattern for one term, of which first is a description or "".
func (one single) onFirst(first string) head {
	return func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
		if len(c.items) == 0 && c.tail == nil {
			return p.fail(c.site(), moreTerms, first)
		} else if len(c.items) == 0 {
			return p.fail(c.site(), unexplained, "")
		}
		at := site{path: c.path.then(intoFirst), term: c.items[0], context: c.context}
		c.items, c.path, c.started = c.items[1:], c.path.next(), true
		return one(p, at, st, func(st state) bool { return k(c, st) })
	}
}

func nothing(_ *parse, c cursor, st state, k func(cursor, state) bool) bool { return k(c, st) }

func (h head) then(next head) head {
	return func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
		return h(p, c, st, func(c cursor, st state) bool { return next(p, c, st, k) })
	}
}

// endingIn matches a whole list. A nil tail stands for ().
func (h head) endingIn(tail single) single {
	return func(p *parse, at site, st state, k func(state) bool) bool {
		return h(p, cursorAt(at), st, func(c cursor, st state) bool {
			switch {
			case tail != nil:
				return tail(p, c.site(), st, k)
			case len(c.items) > 0:
				return p.fail(site{path: c.path, term: c.items[0], context: c.context}, message, "unexpected term")
			case c.tail != nil:
				return p.fail(c.site(), datum, "()")
			}
			return k(st)
		})
	}
}

func test(kind complaintKind, expected string, holds func(p *parse, s stx) bool) single {
	return func(p *parse, at site, st state, k func(state) bool) bool {
		if !holds(p, at.term) {
			return p.fail(at, kind, expected)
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
	first       string // describes its first term

	name, tooFew, tooMany int // hooks, or none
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

// miscounted fails because a matched too seldom or too often.
func (a *alternative) miscounted(p *parse, c cursor, st state, own int, complaint string) bool {
	text, name := p.text(st, own), p.text(st, a.name)
	switch {
	case text != "":
	case name != "":
		text = complaint + name
	case own == a.tooFew && a.first != "" && a.least > 0 && len(c.items) == 0:
		return p.fail(c.site(), moreTerms, a.first)
	default:
		return p.fail(c.site(), unexplained, "")
	}
	return p.fail(c.site(), message, text)
}

// repetition is greedy. least is 1 for ...+.
func repetition(alternatives []*alternative, least int) head {
	return func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
		var from func(c cursor, last *round) bool
		from = func(c cursor, last *round) bool {
			p.m.Poll()
			for _, a := range alternatives {
				matched := a.match(p, c, st, func(next cursor, inner state) bool {
					if a.most != vm.Many && last.count(a) >= a.most {
						return a.miscounted(p, next, st, a.tooMany, "too many occurrences of ")
					}
					return len(next.items) < len(c.items) && from(next, &round{a, inner.attributes, last})
				})
				if matched || p.cut {
					return matched
				}
			}
			return (last != nil || least == 0) && collect(p, c, st, alternatives, last, func(st state) bool { return k(c, st) })
		}
		return from(c, nil)
	}
}

func collect(p *parse, c cursor, st state, alternatives []*alternative, last *round, k func(state) bool) bool {
	st.attributes = slices.Clone(st.attributes)
	var defaults action
	for _, a := range alternatives {
		if n := last.count(a); n < a.least && a.once {
			return a.miscounted(p, c, st, a.tooFew, "missing required occurrence of ")
		} else if n < a.least {
			return a.miscounted(p, c, st, a.tooFew, "too few occurrences of ")
		} else if n == 0 && a.absent != nil && defaults == nil {
			defaults = a.absent
		} else if n == 0 && a.absent != nil {
			defaults = defaults.and(a.absent)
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
	if defaults == nil {
		return k(st)
	}
	return defaults(p, c.site(), st, k)
}

// delimited runs a match whose cuts end with it. If it commits, only its first way is tried.
func delimited(p *parse, commits bool, match func(k func(rest func() bool) bool) bool) bool {
	matched, cutLater := false, false
	earlier, furthest := slices.Clone(p.failures), p.furthest
	match(func(rest func() bool) bool {
		if commits {
			p.failures, p.furthest = slices.Clone(earlier), furthest
		}
		matched = rest()
		cutLater = p.cut
		return matched || commits
	})
	if p.cut && !cutLater { // the cut forgot these, which lie outside its reach
		for _, f := range earlier {
			p.fail(f.site, f.kind, f.text)
		}
	}
	p.cut = cutLater
	return matched
}

// A variant is a clause of syntax-parse, or a pattern of a syntax class, with its directives.
type variant struct {
	single   single // unless it is of a splicing class
	head     head
	slots    int
	exported []int // the slot of each attribute of the class
}

func (v *variant) start(this stx, hooks []vm.Value) state {
	st := state{slices.Repeat([]vm.Value{false}, v.slots), hooks}
	st.attributes[0] = this
	return st
}

// A parser is a syntax class at run time: its variants, with the hooks of each.
type parser struct {
	options     *options
	description string
	variants    []*variant
	hooks       [][]vm.Value
}

// run tries each variant by match, which calls found with the state and the rest of the work.
func (cl *parser) run(p *parse, this stx, match func(v *variant, st state, found func(state, func([]vm.Value) bool) bool) bool) bool {
	each := func(k func(rest func() bool) bool) bool {
		for i, v := range cl.variants {
			matched := match(v, v.start(this, cl.hooks[i]), func(st state, rest func([]vm.Value) bool) bool {
				values := make([]vm.Value, len(v.exported))
				for i, slot := range v.exported {
					values[i] = st.attributes[slot]
				}
				return k(func() bool { return rest(values) })
			})
			if matched || p.cut {
				return matched
			}
		}
		return false
	}
	if cl.options.cutsOutside {
		return each(func(rest func() bool) bool { return rest() })
	}
	return delimited(p, cl.options.commits, each)
}
