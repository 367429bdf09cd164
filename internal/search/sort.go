package search

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A sort is a set of terms, read as a grammar of pairs: (e ::= x (e e)) is the atoms of x and
// the pairs of an e and the sort of (e). Equal patterns share a sort.
type sort struct {
	Sort
	alone []*sort // itself

	literal term.Value // its only term, if it is a literal
	atoms   []*sort    // of literals and built-in classes
	pairs   []sortPair
	// anything says that its structure rules no term out.
	anything bool
	// inexact says that a term with its structure may yet not be in it.
	inexact bool
	hidden  bool // a context is not split inside it

	members []*sort // of a union, until they are flattened into the fields above
	test    *engine.Pattern
	holey   truth // maybe until it is needed
}

type sortPair struct{ car, cdr *sort }

type sortKey struct {
	lang      *model.Language
	of        any
	car, rest *sort
}

// The keys of the sorts that are made from others.
type (
	consOf   struct{}
	repeatOf struct{}
	hiddenOf struct{}
)

func (p *Program) intern(key sortKey, pattern model.Pattern, define func(*sort)) *sort {
	s := p.sorts[key]
	if s == nil {
		s = &sort{Sort: Sort{key.lang, pattern}, holey: maybe}
		s.alone, p.sorts[key] = []*sort{s}, s
		define(s)
	}
	return s
}

// sort returns the sort of a pattern, with its own names and conditions ignored.
func (p *Program) sort(lang *model.Language, pattern model.Pattern) *sort {
	key := sortKey{lang: lang, of: pattern}
	define := func(s *sort) { s.atoms = s.alone }
	switch q := pattern.(type) {
	case *model.Name, *model.Mismatch, *model.SideCondition:
		return p.sort(lang, model.Children(q)[0])
	case *model.List:
		return p.listSort(lang, model.Skeleton(q).(*model.List).Items)
	case *model.HideHole:
		inner := p.sort(lang, q.Pattern)
		return p.intern(sortKey{lang, hiddenOf{}, inner, nil}, model.Skeleton(q), func(s *sort) { s.hidden, s.members = true, inner.alone })
	case *model.Literal:
		key.of, define = *q, func(s *sort) { s.literal, s.atoms = q.Value, s.alone }
	case *model.Hole:
		key.of, define = *q, func(s *sort) { s.literal, s.atoms = term.OpenHole, s.alone }
	case *model.Builtin:
		if key.of = *q; q.Class == model.Any {
			define = func(s *sort) { s.anything = true }
		}
	case *model.Nonterm, *model.Cross:
		if name, ok := q.(*model.Nonterm); ok {
			key.of = lang.Lookup(name.Name)
		} else {
			key.of = *q.(*model.Cross)
		}
		define = func(s *sort) {
			for _, production := range lang.Productions(q) {
				s.inexact = s.inexact || !automaton.Regular(production.Pattern)
				s.members = append(s.members, p.sort(lang, production.Pattern))
			}
		}
	case *model.InHole, *model.Unordered, *model.View:
		pattern, define = model.Skeleton(q), func(s *sort) { s.anything, s.inexact = true, true }
	}
	return p.intern(key, pattern, define)
}

func (p *Program) listSort(lang *model.Language, items []model.Item) *sort {
	pattern := &model.List{Items: items}
	if len(items) == 0 {
		return p.intern(sortKey{lang: lang, of: term.Null}, pattern, func(s *sort) { s.literal, s.atoms = term.Null, s.alone })
	}
	car, rest := p.sort(lang, items[0].Pattern), p.listSort(lang, items[1:])
	if items[0].Ellipsis == nil {
		return p.intern(sortKey{lang, consOf{}, car, rest}, pattern, func(s *sort) { s.pairs = []sortPair{{car, rest}} })
	}
	return p.intern(sortKey{lang, repeatOf{}, car, rest}, pattern, func(s *sort) { s.pairs, s.members = []sortPair{{car, s}}, rest.alone })
}

// flat returns s with the atoms and pairs of its members among its own.
func (s *sort) flat() *sort {
	if s.members == nil {
		return s
	}
	all := []*sort{s}
	for i := 0; i < len(all); i++ {
		all = addNew(all, all[i].members)
	}
	for _, member := range all[1:] {
		s.atoms, s.pairs = addNew(s.atoms, member.atoms), addNew(s.pairs, member.pairs)
		s.anything, s.inexact = s.anything || member.anything, s.inexact || member.inexact
	}
	s.members = nil
	return s
}

func addNew[T comparable](set, more []T) []T {
	for _, element := range more {
		if !slices.Contains(set, element) {
			set = append(set, element)
		}
	}
	return set
}

func (s *sort) isAny() bool { return s.flat().anything && !s.inexact }

// has reports whether a known term is in a sort.
func (p *Program) has(s *sort, t term.Value) bool {
	switch {
	case s.literal != nil:
		return term.Equal(s.literal, t)
	case s.test == nil:
		s.test = p.runner.Engine.Pattern(s.Language, s.Pattern)
	}
	return s.test.Matches(t)
}

// mayHold reports whether a term of s can be a context.
func (s *sort) mayHold() bool {
	if s.holey == maybe {
		s.holey = no
		for all, i := []*sort{s}, 0; i < len(all) && s.holey == no; i++ {
			if part := all[i].flat(); !part.hidden {
				s.holey = truthOf(part.anything && part.inexact ||
					slices.ContainsFunc(part.atoms, func(atom *sort) bool { return atom.literal == term.OpenHole }))
				for _, pair := range part.pairs {
					all = addNew(all, []*sort{pair.car, pair.cdr})
				}
			}
		}
	}
	return s.holey == yes
}

// overlap reports whether two sorts may have a term in common.
func (p *Program) overlap(a, b *sort) bool {
	if a == b || a.flat().anything || b.flat().anything {
		return true
	}
	key := sortPair{a, b}
	result, known := p.overlaps[key]
	if known {
		return result
	}
	p.overlaps[key] = true // what a recursion assumes
	result = someTwo(a.atoms, b.atoms, p.atomsOverlap) ||
		someTwo(a.pairs, b.pairs, func(x, y sortPair) bool { return p.overlap(x.car, y.car) && p.overlap(x.cdr, y.cdr) })
	p.overlaps[key] = result
	return result
}

func someTwo[T any](as, bs []T, test func(a, b T) bool) bool {
	return slices.ContainsFunc(as, func(a T) bool { return slices.ContainsFunc(bs, func(b T) bool { return test(a, b) }) })
}

func (p *Program) atomsOverlap(a, b *sort) bool {
	switch {
	case a.literal != nil:
		return p.has(b, a.literal)
	case b.literal != nil:
		return p.has(a, b.literal)
	}
	x, prefixed := a.Pattern.(*model.VariablePrefix)
	if y, both := b.Pattern.(*model.VariablePrefix); both && prefixed {
		return strings.HasPrefix(x.Prefix, y.Prefix) || strings.HasPrefix(y.Prefix, x.Prefix)
	}
	return family(a) == family(b)
}

// family returns the widest class of atoms around a sort of them.
func family(s *sort) model.Class {
	builtin, ok := s.Pattern.(*model.Builtin)
	switch {
	case !ok || builtin.Class == model.VariableNotOtherwiseMentioned:
		return model.Variable
	case builtin.Class <= model.Natural:
		return model.Number
	}
	return builtin.Class
}

// within reports whether all the terms of a are surely in b.
func (p *Program) within(a, b *sort) bool {
	if a == b {
		return true
	}
	var assumed []sortPair
	result := p.simulates(a, b, &assumed)
	for _, key := range assumed {
		p.inclusions[key] = true
	}
	return result
}

// simulates assumes what it is proving, so the assumptions are true only if the outermost is.
func (p *Program) simulates(a, b *sort, assumed *[]sortPair) bool {
	key, before := sortPair{a, b}, len(*assumed)
	if result, known := p.inclusions[key]; known {
		return result
	}
	if a == b || b.isAny() || slices.Contains(*assumed, key) {
		return true
	}
	*assumed = append(*assumed, key)
	outsideAtom := func(x *sort) bool {
		return !slices.ContainsFunc(b.atoms, func(y *sort) bool { return p.atomWithin(x, y) })
	}
	outsidePair := func(x sortPair) bool {
		return !slices.ContainsFunc(b.pairs, func(y sortPair) bool {
			return p.simulates(x.car, y.car, assumed) && p.simulates(x.cdr, y.cdr, assumed)
		})
	}
	if a.flat().anything || b.inexact || slices.ContainsFunc(a.atoms, outsideAtom) || slices.ContainsFunc(a.pairs, outsidePair) {
		*assumed, p.inclusions[key] = (*assumed)[:before], false
		return false
	}
	return true
}

func (p *Program) atomWithin(a, b *sort) bool {
	if a == b || a.literal != nil {
		return a == b || p.has(b, a.literal)
	}
	if b.literal != nil || family(a) != family(b) {
		return false
	}
	x, _ := a.Pattern.(*model.Builtin)
	switch y := b.Pattern.(type) {
	case *model.VariablePrefix:
		narrower, ok := a.Pattern.(*model.VariablePrefix)
		return ok && strings.HasPrefix(narrower.Prefix, y.Prefix)
	case *model.VariableExcept:
		return !slices.ContainsFunc(y.Names, func(name *term.Symbol) bool { return p.has(a, name) })
	case *model.Builtin:
		if y.Class == model.VariableNotOtherwiseMentioned {
			return !slices.ContainsFunc(b.Language.Literals(), func(name *term.Symbol) bool { return p.has(a, name) })
		}
		return y.Class == model.Variable || x.Class >= y.Class // the numbers are listed from the widest
	}
	return false
}
