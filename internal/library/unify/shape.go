package unify

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A shape is the lists and literals of a production. Its other parts are slots, which fit any
// term, since a term with unknowns belongs to no non-terminal.
type shape struct {
	literal term.Value // or nil
	slot    model.Pattern
	items   []*shape // if it is neither of those
	repeats bool
}

func shapeOf(p model.Pattern) *shape {
	switch p := p.(type) {
	case *model.Literal:
		return &shape{literal: p.Value}
	case *model.Name:
		return shapeOf(p.Pattern)
	case *model.Mismatch:
		return shapeOf(p.Pattern)
	case *model.SideCondition:
		return shapeOf(p.Pattern)
	case *model.List:
		s := &shape{}
		for _, item := range p.Items {
			part := shapeOf(item.Pattern)
			part.repeats = item.Ellipsis != nil
			s.items = append(s.items, part)
		}
		return s
	}
	return &shape{slot: p}
}

func (s *shape) isList() bool { return s.literal == nil && s.slot == nil }

func (s *shape) slots() []*shape {
	if s.slot != nil {
		return []*shape{s}
	}
	var all []*shape
	for _, item := range s.items {
		all = append(all, item.slots()...)
	}
	return all
}

// spells reports whether v is the production as a grammar would write it, whatever its subscripts.
func (s *shape) spells(lang *model.Language, v term.Value) bool {
	if s.literal != nil {
		return term.Equal(s.literal, v)
	}
	if s.slot != nil {
		stem, _, _ := strings.Cut(nameOf(v), "_")
		if nt, ok := s.slot.(*model.Nonterm); ok {
			return lang.Lookup(nt.Name) == lang.Lookup(term.Intern(stem))
		}
		written := model.PatternDatum(s.slot)
		return term.Equal(written, v) || term.Equal(written, term.Intern(stem))
	}
	rest, proper := term.Slice(v)
	for _, item := range s.items {
		if len(rest) == 0 || !item.spells(lang, rest[0]) {
			return false
		}
		if rest = rest[1:]; item.repeats {
			if len(rest) == 0 || !strings.HasPrefix(nameOf(rest[0]), "...") {
				return false
			}
			rest = rest[1:]
		}
	}
	return proper && len(rest) == 0
}

// itemsFor returns the shape of each of n elements of a list, or false if n does not fit. Only
// the first ellipsis takes any.
func (s *shape) itemsFor(n int) ([]*shape, bool) {
	items := slices.DeleteFunc(slices.Clone(s.items), func(item *shape) bool { return item.repeats })
	if i := slices.IndexFunc(s.items, func(item *shape) bool { return item.repeats }); i >= 0 && n > len(items) {
		items = slices.Insert(items, i, slices.Repeat(s.items[i:i+1], n-len(items))...)
	}
	return items, len(items) == n
}

// A filling is what a term has in each slot of a shape.
type filling map[*shape][]term.Value

// match returns nil unless v has the shape.
func (s *shape) match(v term.Value) filling {
	if f := (filling{}); s.fits(v, f) {
		return f
	}
	return nil
}

func (s *shape) fits(v term.Value, f filling) bool {
	if s.literal != nil {
		return term.Equal(s.literal, v)
	}
	if s.slot != nil {
		f[s] = append(f[s], v)
		return true
	}
	elements, proper := term.Slice(v)
	items, ok := s.itemsFor(len(elements))
	return proper && ok && slices.EqualFunc(items, elements, func(item *shape, v term.Value) bool { return item.fits(v, f) })
}

// fill undoes match, and uses up f. An ellipsis repeats until its first slot is empty.
func (s *shape) fill(f filling) term.Value {
	if s.literal != nil {
		return s.literal
	}
	if s.slot != nil {
		v := f[s][0]
		f[s] = f[s][1:]
		return v
	}
	var list term.Builder
	for _, item := range s.items {
		if !item.repeats {
			list.Add(item.fill(f))
			continue
		}
		for slots := item.slots(); len(slots) > 0 && len(f[slots[0]]) > 0; {
			list.Add(item.fill(f))
		}
	}
	return list.List()
}

// repeated returns the items at any depth that have an ellipsis.
func (s *shape) repeated() []*shape {
	var all []*shape
	if s.repeats {
		all = append(all, s)
	}
	for _, item := range s.items {
		all = append(all, item.repeated()...)
	}
	return all
}

// alternatives returns the shapes that p stands for, looking through productions that are just a
// non-terminal.
func alternatives(lang *model.Language, p model.Pattern) []*shape {
	var found []*shape
	seen := map[*term.Symbol]bool{}
	for todo := []*shape{shapeOf(p)}; len(todo) > 0; todo = todo[1:] {
		nt, ok := todo[0].slot.(*model.Nonterm)
		if !ok {
			found = append(found, todo[0])
		} else if !seen[nt.Name] {
			seen[nt.Name] = true
			for _, production := range lang.Productions(nt) {
				todo = append(todo, shapeOf(production.Pattern))
			}
		}
	}
	return found
}

// isVariable reports whether a shape is a slot for any of a class of symbols.
func (s *shape) isVariable() bool {
	switch p := s.slot.(type) {
	case *model.Builtin:
		return p.Class == model.Variable || p.Class == model.VariableNotOtherwiseMentioned
	case *model.VariableExcept, *model.VariablePrefix:
		return true
	}
	return false
}
