package ir

import (
	"math/big"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/term"
)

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

// Constructor returns the name of the class's constructor in Coq.
func (c PClass) Constructor() string {
	name, _, _ := strings.Cut(strings.TrimPrefix(c.Class, "("), " ")
	return name
}

// InClass is the library's in_class.
func (l *Language) InClass(c PClass, v term.Value) bool {
	among := func(names ...string) bool { return slices.Contains(names, c.Constructor()) }
	switch v := v.(type) {
	case int:
		return among("Any", "Number", "Real", "Integer") || among("Natural") && v >= 0
	case *big.Int:
		return among("Any", "Number", "Real", "Integer") || among("Natural") && v.Sign() >= 0
	case *big.Rat, float64:
		return among("Any", "Number", "Real")
	case bool:
		return among("Any", "Boolean")
	case *term.String:
		return among("Any", "Text")
	case *term.Symbol:
		return among("Any", "Symbol") ||
			among("SymbolExcept") && !slices.Contains(c.Except, v.Name()) ||
			among("SymbolPrefix") && strings.HasPrefix(v.Name(), c.Prefix) ||
			among("SymbolNotMentioned") && !slices.Contains(l.Literals, v.Name())
	}
	return among("Any")
}
