package search

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// A repetition is an ellipsis, in a pattern, in a template or after a premise. Each round has its
// own copy of the frame, in which the drivers' inner slots hold the next elements of their lists.
type repetition struct {
	drivers []driver
	shared  []slot // the other slots that the rounds mention

	body    shape   // one round's elements, in front of the slot tail
	tail    slot    // the list after this round
	rest    shape   // the list after the last round
	premise premise // in place of those three

	length, group slot // for ..._n and ..._!_n, or noSlot
}

type driver struct{ list, element slot }

// A round is the goal that what remains of a repetition holds.
type round struct {
	*repetition
	frame              *frame
	lists              []term.Value // what remains of each driver
	target, rest, size term.Value
	count              int
	lazy               bool
}

func (r *repetition) assume(s *state, f *frame) bool { return r.start(s, term.Null, f) }

func (r *repetition) start(s *state, target term.Value, f *frame) bool {
	g := &round{repetition: r, frame: f, target: target, rest: term.Null, lazy: s.lazy}
	for _, d := range r.drivers {
		g.lists = append(g.lists, s.slot(f, d.list))
	}
	for _, i := range r.shared {
		s.slot(f, i)
	}
	if r.length != noSlot {
		g.size = s.slot(f, r.length)
	}
	s.emit(g)
	if r.premise == nil {
		g.rest = s.build(r.rest, f)
	}
	return g.rest != nil
}

// ways says whether the repetition may stop here and whether it may go on.
func (g *round) ways(s *state) (stop, more bool, unknowns []*Var) {
	stop, more = true, true
	for _, list := range g.lists {
		_, _, isPair := parts(deref(list))
		if v, unknown := deref(list).(*Var); unknown {
			unknowns = append(unknowns, v)
		} else {
			stop, more = stop && !isPair, more && isPair
		}
	}
	if n, known := deref(g.size).(int); known {
		stop, more = stop && g.count == n, more && g.count < n
	}
	if g.premise == nil {
		if v, unknown := deref(g.target).(*Var); unknown {
			return stop, more, append(unknowns, v)
		}
		_, _, isPair := parts(deref(g.target))
		_, takesOne := g.body.(*pair)
		s.blockers = s.blockers[:0]
		stop = stop && s.same(g.target, g.rest, g.frame.rule.lang) != no
		return stop, more && (isPair && !s.clashes(g.body, g.target) || !takesOne), nil
	}
	return stop, more, unknowns
}

func (g *round) run(s *state) (*branch, bool) {
	stop, more, unknowns := g.ways(s)
	switch {
	case !more:
		return nil, stop && g.stop(s)
	case !stop:
		return nil, g.more(s)
	case g.lazy && len(unknowns) > 0:
		return s.wait(g, unknowns...)
	}
	return g.force(s), true
}

func (g *round) force(s *state) *branch {
	return either(g.frame.choice(Length, g.count), func() bool { return g.stop(s) }, func() bool { return g.more(s) })
}

// either returns the choice between ending here and going one step further.
func either(c Choice, here, further func() bool) *branch {
	return &branch{Choice: c, options: []Option{{}, {Subgoals: 1, index: 1}}, take: func(i int) bool {
		return i == 0 && here() || i == 1 && further()
	}}
}

func (g *round) stop(s *state) bool {
	lang := g.frame.rule.lang
	if g.group != noSlot {
		s.join(g.frame.slots[g.group].(*group), g.count, lang)
	}
	return !slices.ContainsFunc(g.lists, func(list term.Value) bool { return !s.unify(list, term.Null, lang) }) &&
		(g.size == nil || s.unify(g.size, g.count, lang)) && s.unify(g.target, g.rest, lang)
}

func (g *round) more(s *state) bool {
	f, next := *g.frame, *g
	f.slots, next.lists = slices.Clone(f.slots), make([]term.Value, len(g.lists))
	next.count++
	for i, d := range g.drivers {
		var ok bool
		if f.slots[d.element], next.lists[i], ok = s.split(g.lists[i]); !ok {
			return false
		}
	}
	s.lazy = g.lazy
	defer func() { s.lazy = false }()
	if g.premise != nil {
		if !g.premise.assume(s, &f) {
			return false
		}
	} else {
		if !s.match(g.body, g.target, &f) {
			return false
		}
		next.target = s.slot(&f, g.tail)
	}
	s.emit(&next)
	return true
}

// split requires t to be a pair, and returns its parts.
func (s *state) split(t term.Value) (car, cdr term.Value, ok bool) {
	if v, unknown := deref(t).(*Var); unknown {
		c := &cell{car: s.newVar(), cdr: s.newVar()}
		return c.car, c.cdr, s.bind(v, c)
	}
	return parts(deref(t))
}

// A selection is the goal that a list is rest with an item put in somewhere.
type selection struct {
	item, list, rest term.Value
	frame            *frame
	count            int
}

func (g *selection) run(s *state) (*branch, bool) {
	first, others, ok := s.split(g.list)
	lang := g.frame.rule.lang
	here := func() bool { return s.unify(g.item, first, lang) && s.unify(g.rest, others, lang) }
	return either(g.frame.choice(Length, g.count), here, func() bool {
		kept, rest, ok := s.split(g.rest)
		s.emit(&selection{g.item, others, rest, g.frame, g.count + 1})
		return ok && s.unify(kept, first, lang)
	}), ok
}

// A plugging is the goal that a term is a context with inner in its hole.
type plugging struct {
	context, inner, whole term.Value
	frame                 *frame
	count                 int
}

// A way leads into one side of a context, which has a sort for each side if it is unknown.
type way struct {
	sortPair
	left bool
}

func (g *plugging) run(s *state) (*branch, bool) {
	lang, context := g.frame.rule.lang, deref(g.context)
	b := &branch{Choice: g.frame.choice(Context, g.count)}
	var ways []way
	consider := func(alternative sortPair, left, right bool) {
		if left {
			ways = append(ways, way{alternative, true})
		}
		if right {
			ways = append(ways, way{alternative, false})
		}
	}
	if v, unknown := context.(*Var); unknown {
		if !slices.ContainsFunc(v.sorts, func(sort *sort) bool { return !s.has(sort, term.OpenHole) }) {
			b.offer(-1, 0, nil)
		}
		if i := slices.IndexFunc(v.sorts, func(sort *sort) bool { return !sort.flat().anything }); i < 0 {
			consider(sortPair{}, true, true)
		} else {
			for _, alternative := range v.sorts[i].pairs {
				consider(alternative, alternative.car.mayHold(), alternative.cdr.mayHold())
			}
		}
	} else if car, cdr, isPair := parts(context); isPair && mayHold(context) {
		consider(sortPair{}, mayHold(car), mayHold(cdr) && (isOpen(deref(car)) || !mayHold(car)))
	} else if context == term.OpenHole {
		return nil, s.unify(g.whole, g.inner, lang)
	} else {
		return nil, !isOpen(context) && s.unify(g.whole, context, lang)
	}
	if _, _, isPair := parts(deref(g.whole)); isPair || isOpen(deref(g.whole)) {
		for i := range ways {
			b.offer(i, 1, nil)
		}
	}
	count := g.count + min(1, len(b.options)-1)
	b.take = func(i int) bool {
		if i < 0 {
			return s.unify(context, term.OpenHole, lang) && s.unify(g.whole, g.inner, lang)
		}
		return g.descend(s, ways[i], count)
	}
	return b, true
}

func (g *plugging) descend(s *state, w way, count int) bool {
	lang, context := g.frame.rule.lang, g.context
	if w.car != nil {
		c := &cell{car: s.newVar(), cdr: s.newVar()}
		if !s.constrain(c.car, w.car) || !s.constrain(c.cdr, w.cdr) || !s.unify(context, c, lang) {
			return false
		}
	}
	inside, beside, ok := s.split(context)
	if !ok {
		return false
	}
	filled := s.newVar()
	whole := &cell{car: filled, cdr: beside}
	if !w.left {
		whole.car, whole.cdr, inside = inside, filled, beside
	}
	s.emit(&plugging{inside, g.inner, filled, g.frame, count})
	return s.unify(g.whole, whole, lang)
}

// mayHold reports whether a term can be a context.
func mayHold(t term.Value) bool {
	switch t := deref(t).(type) {
	case *Var:
		return !slices.ContainsFunc(t.sorts, func(s *sort) bool { return !s.mayHold() })
	case *cell:
		return mayHold(t.car) || mayHold(t.cdr)
	default:
		return term.Summarize(t)&term.HasOpenHole != 0
	}
}
