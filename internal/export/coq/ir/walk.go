package ir

import "slices"

// Children returns the patterns directly inside p.
func Children(p Pattern) []Pattern {
	switch p := p.(type) {
	case PBind:
		return []Pattern{p.Pattern}
	case PHide:
		return []Pattern{p.Pattern}
	case PSide:
		return []Pattern{p.Pattern}
	case PCons:
		return []Pattern{p.Head, p.Tail}
	case PRepeat:
		return []Pattern{p.Item, p.Tail}
	case PInHole:
		return []Pattern{p.Outer, p.Inner}
	case PUnordered:
		if p.Repeat != nil {
			return append(slices.Clone(p.Items), p.Repeat)
		}
		return p.Items
	}
	return nil
}

// Contexts is the set of the non-terminals that can hold the hole of a decomposition.
type Contexts map[*Nonterminal]bool

// Contexts finds those of the language.
func (l *Language) Contexts() Contexts {
	contexts := Contexts{}
	for grew := true; grew; {
		grew = false
		for _, n := range l.Nonterminals {
			if !contexts[n] && slices.ContainsFunc(n.Productions, contexts.Holed) {
				contexts[n], grew = true, true
			}
		}
	}
	return contexts
}

// Holed is the library's holds_hole.
func (c Contexts) Holed(p Pattern) bool {
	switch p := p.(type) {
	case PHole:
		return true
	case PNt:
		return c[p.Nonterminal]
	case PHide:
		return false
	case PInHole:
		return c.Holed(p.Inner)
	case PUnordered:
		return slices.ContainsFunc(p.Items, c.Holed)
	}
	return slices.ContainsFunc(Children(p), c.Holed)
}
