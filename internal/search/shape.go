package search

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A shape is a pattern or a template. Matching one against a term makes no choice: it unifies
// what it can, and emits a goal for the rest. It is a slot or one of the pointer types below.
type shape any

// A slot is a place in a frame. As a shape it is the term there.
type slot int

const noSlot slot = -1

type (
	constant struct{ value term.Value }
	sorted   struct{ sort *sort }
	pair     struct{ car, cdr shape }
	both     struct{ first, second shape }
	named    struct {
		slot  slot
		shape shape
	}
	// A distinct joins its term to the group in a slot.
	distinct struct{ group slot }
	// A guarded is a shape and a premise about it.
	guarded struct {
		shape   shape
		premise premise
	}
	// A patient is a shape whose ellipses wait for their length.
	patient     struct{ shape shape }
	defined     struct{ definition *model.TermDefinition }
	application struct {
		function *definition
		args     shape
	}
	// A computed is what a function of the host or the engine makes of a list of known terms.
	computed struct {
		args    shape
		compute func(args term.Value) term.Value
		asks    *definition // the judgment, if it is #t exactly when that holds
		at      source.Span
	}
	plugged struct{ context, inner shape }
	// A selected is a list that has an item somewhere, and is rest without it.
	selected struct{ item, rest shape }
)

var null = &constant{term.Null}

// A frame is one use of a rule.
type frame struct {
	rule  *rule
	slots []term.Value // nil until first mentioned
	site
}

// A site is where in a derivation a goal arises.
type site struct {
	depth, count int // as in Choice
	proof        *proof
}

func (r *rule) newFrame(at *site) *frame {
	f := &frame{rule: r, slots: make([]term.Value, r.slots)}
	if at != nil {
		f.site = *at
	}
	for _, i := range r.groups {
		f.slots[i] = new(group)
	}
	return f
}

func (f *frame) choice(kind Kind, count int) Choice {
	c := Choice{Kind: kind, Depth: f.depth, Count: count}
	if f.rule.owner != nil {
		c.Definition = f.rule.owner.model
	}
	return c
}

func (s *state) slot(f *frame, i slot) term.Value {
	if f.slots[i] == nil {
		f.slots[i] = s.newVar()
	}
	return f.slots[i]
}

// build returns a term of a shape, or nil if there is none.
func (s *state) build(sh shape, f *frame) term.Value {
	switch sh := sh.(type) {
	case slot:
		return s.slot(f, sh)
	case *constant:
		return sh.value
	case *pair:
		if car := s.build(sh.car, f); car != nil {
			if cdr := s.build(sh.cdr, f); cdr != nil {
				return cons(car, cdr)
			}
		}
		return nil
	case *named:
		if t := f.slots[sh.slot]; t != nil {
			if s.match(sh.shape, t, f) {
				return t
			}
			return nil
		}
		t := s.build(sh.shape, f)
		if t != nil && s.match(sh.slot, t, f) {
			return t
		}
		return nil
	}
	if t := s.newVar(); s.match(sh, t, f) {
		return t
	}
	return nil
}

func (s *state) match(sh shape, t term.Value, f *frame) bool {
	lang := f.rule.lang
	switch sh := sh.(type) {
	case slot:
		if f.slots[sh] == nil {
			f.slots[sh] = t
			return true
		}
		return s.unify(f.slots[sh], t, lang)
	case *constant:
		return s.unify(sh.value, t, lang)
	case *defined:
		return sh.definition.Value != nil && s.unify(sh.definition.Value, t, lang)
	case *sorted:
		return s.constrain(t, sh.sort)
	case *pair:
		t = deref(t)
		if car, cdr, ok := parts(t); ok {
			return s.match(sh.car, car, f) && s.match(sh.cdr, cdr, f)
		}
		if _, unknown := t.(*Var); unknown {
			built := s.build(sh, f)
			return built != nil && s.unify(t, built, lang)
		}
		return false
	case *named:
		return s.match(sh.slot, t, f) && s.match(sh.shape, t, f)
	case *both:
		return s.match(sh.first, t, f) && s.match(sh.second, t, f)
	case *distinct:
		s.join(f.slots[sh.group].(*group), t, lang)
		return true
	case *guarded:
		return s.match(sh.shape, t, f) && sh.premise.assume(s, f)
	case *patient:
		return s.matchLazily(sh.shape, t, f)
	case *repetition:
		return sh.start(s, t, f)
	}
	return s.postpone(sh, t, f)
}

// postpone emits the goal for a shape of one or two parts that takes choices or computation.
func (s *state) postpone(sh shape, t term.Value, f *frame) bool {
	ok := true
	part := func(sh shape) (built term.Value) {
		if ok {
			built = s.build(sh, f)
			ok = built != nil
		}
		return built
	}
	var g goal
	switch sh := sh.(type) {
	case *application:
		g = &invocation{definition: sh.function, args: part(sh.args), result: t, frame: f}
	case *computed:
		g = &escapeGoal{sh, part(sh.args), t, f}
	case *plugged:
		g = &plugging{part(sh.context), part(sh.inner), t, f, 0}
	case *selected:
		rest := s.newVar()
		s.emit(&selection{part(sh.item), t, rest, f, 0})
		return ok && s.match(sh.rest, rest, f)
	}
	s.emit(g)
	return ok
}

// matches tests a term against a shape, and binds nothing. It is exact for a plain shape, and
// otherwise may say maybe in place of either answer. With no frame, it ignores repeated names.
func (s *state) matches(sh shape, t term.Value, f *frame) truth {
	switch sh := sh.(type) {
	case slot:
		if f != nil && f.slots[sh] != nil {
			return s.same(f.slots[sh], t, f.rule.lang)
		} else if f != nil {
			f.slots[sh] = t
		}
		return yes
	case *constant:
		return s.same(sh.value, t, &s.noLanguage)
	case *sorted:
		return s.fits(t, sh.sort)
	case *named:
		if first := s.matches(sh.shape, t, f); first != no {
			return min(first, s.matches(sh.slot, t, f))
		}
		return no
	case *guarded:
		return min(maybe, s.matches(sh.shape, t, f))
	case *pair:
		t = deref(t)
		if car, cdr, ok := parts(t); ok {
			if first := s.matches(sh.car, car, f); first != no {
				return min(first, s.matches(sh.cdr, cdr, f))
			}
		} else if v, unknown := t.(*Var); unknown && v.mayBePair() {
			s.blockers = append(s.blockers, v)
			return maybe
		}
		return no
	}
	return maybe
}

func (s *state) clashes(sh shape, t term.Value) bool {
	s.blockers = s.blockers[:0]
	return s.matches(sh, t, nil) == no
}

func (v *Var) mayBePair() bool {
	for _, sort := range v.sorts {
		if len(sort.flat().pairs) == 0 && !sort.anything {
			return false
		}
	}
	return true
}

// plain reports whether a shape is made of constants, sorts, names and pairs alone.
func plain(sh shape) bool {
	switch sh := sh.(type) {
	case slot, *constant, *sorted:
		return true
	case *named:
		return plain(sh.shape)
	case *pair:
		return plain(sh.car) && plain(sh.cdr)
	}
	return false
}
