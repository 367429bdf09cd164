package modeltest

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// maxTermNodes keeps the reference matcher, which is exponential, quick.
const maxTermNodes = 14

// Term returns a small term that is likely to match p, or nearly to.
func (g *Generator) Term(lang *model.Language, p model.Pattern) term.Value {
	budget := maxTermNodes
	return (&sampler{g, lang, &budget}).sample(p, term.OpenHole)
}

type sampler struct {
	*Generator
	lang   *model.Language
	budget *int
}

// sample puts inHole where p has its hole.
func (s *sampler) sample(p model.Pattern, inHole term.Value) term.Value {
	if *s.budget--; *s.budget < 0 || s.oneIn(40) {
		return s.atom()
	}
	switch p := p.(type) {
	case *model.Literal:
		return p.Value
	case *model.Hole:
		if !s.StrayHoles && inHole == term.Value(term.OpenHole) {
			return s.atom()
		}
		return inHole
	case *model.Builtin, *model.VariableExcept, *model.VariablePrefix:
		for range 8 {
			if t := s.atom(); len(Matches(s.lang, p, t)) > 0 {
				return t
			}
		}
		return s.atom()
	case *model.Nonterm, *model.Cross:
		if productions := s.lang.Productions(p); len(productions) > 0 {
			return s.sample(pick(s.Generator, productions...).Pattern, inHole)
		}
		return s.atom()
	case *model.InHole:
		return s.sample(p.Context, s.sample(p.Inner, inHole))
	case *model.HideHole:
		return s.sample(p.Pattern, term.OpenHole)
	case *model.List, *model.Unordered:
		var elements []term.Value
		for _, item := range model.Items(p) {
			n := 1
			if item.Ellipsis != nil {
				n = s.rand.IntN(3)
			}
			for range n {
				elements = append(elements, s.sample(item.Pattern, inHole))
			}
		}
		if _, ok := p.(*model.Unordered); ok {
			s.rand.Shuffle(len(elements), func(i, j int) { elements[i], elements[j] = elements[j], elements[i] })
		}
		return term.List(elements...)
	}
	*s.budget++
	return s.sample(model.Children(p)[0], inHole)
}

func (s *sampler) atom() term.Value {
	if s.StrayHoles && s.oneIn(12) {
		return term.OpenHole
	}
	return pick(s.Generator, atoms...)
}
