package automaton

import (
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// holeUse says what a pattern does with holes.
type holeUse uint8

const (
	splitsAtHole holeUse = 1 << iota // it can be the context of an in-hole
	mentionsHole                     // it can match a hole by saying so
)

type holeFacts map[*model.Nonterminal]holeUse

// Splits reports whether p can be a context.
func (a *Automaton) Splits(lang *model.Language, p model.Pattern) bool {
	return a.holeFacts(lang).of(lang, p)&splitsAtHole != 0
}

// MentionsHole reports whether p, or a production that it uses, can match a hole by saying so.
func (a *Automaton) MentionsHole(lang *model.Language, p model.Pattern) bool {
	return a.holeFacts(lang).of(lang, p)&mentionsHole != 0
}

// holeFacts is the least fixed point of holeFacts.of.
func (a *Automaton) holeFacts(lang *model.Language) holeFacts {
	facts := a.holes[lang]
	if facts != nil {
		return facts
	}
	facts = holeFacts{}
	for grew := true; grew; {
		grew = false
		for _, nt := range lang.Nonterminals {
			for _, production := range nt.Productions {
				if use := facts.of(lang, production.Pattern); use&^facts[nt] != 0 {
					facts[nt] |= use
					grew = true
				}
			}
		}
	}
	a.holes[lang] = facts
	return facts
}

func (facts holeFacts) of(lang *model.Language, p model.Pattern) (use holeUse) {
	switch p := p.(type) {
	case *model.Hole, *model.Cross:
		return splitsAtHole | mentionsHole
	case *model.Nonterm:
		return facts[lang.Lookup(p.Name)]
	case *model.Name:
		return facts.of(lang, p.Pattern)
	case *model.Mismatch:
		return facts.of(lang, p.Pattern)
	case *model.SideCondition:
		return facts.of(lang, p.Pattern)
	case *model.HideHole:
		return facts.of(lang, p.Pattern) &^ splitsAtHole
	case *model.InHole:
		return facts.of(lang, p.Inner)
	}
	for _, item := range model.Items(p) {
		use |= facts.of(lang, item.Pattern)
	}
	return use
}

// Pin returns the pattern that a context matches if p matches it with its hole at the open hole,
// and not at some other hole that the term happened to hold.
func (a *Automaton) Pin(lang *model.Language, p model.Pattern) model.Pattern {
	open := &model.Literal{Value: term.OpenHole}
	switch p := p.(type) {
	case *model.Hole:
		return open
	case *model.Nonterm, *model.Cross:
		return &model.InHole{Context: p, Inner: open}
	case *model.InHole:
		return &model.InHole{Context: p.Context, Inner: a.Pin(lang, p.Inner)}
	}
	if _, ok := p.(*model.Mismatch); ok {
		return p // its identity matters to the compiler
	}
	candidates := 0
	for _, item := range model.Items(p) {
		if a.Splits(lang, item.Pattern) {
			if candidates++; candidates > 1 || item.Repeats() {
				return p // Redex allows no such context
			}
		}
	}
	return model.MapChildren(p, func(child model.Pattern) model.Pattern {
		if a.Splits(lang, child) {
			return a.Pin(lang, child)
		}
		return child
	})
}

// Settle returns t, which belongs to n, as a variable of that pattern holds it: the holes that
// the pattern matches with hole are open, and those under a hide-hole are hidden. So a
// continuation (cont (hide-hole E)) is inert as a value, and can be plugged once E names its context.
func (a *Automaton) Settle(n *Node, t term.Value) term.Value {
	if settled := a.settle(n, t, 0); settled != nil {
		return settled
	}
	return t
}

// settle returns nil if nothing changes.
func (a *Automaton) settle(n *Node, t term.Value, depth limit.Depth) term.Value {
	if term.Summarize(t)&term.HasHole == 0 {
		return nil
	}
	if depth.Full() {
		return limit.OnNewStack(func() term.Value { return a.settle(n, t, 0) })
	}
	leaf := a.witness(n, t, nil)
	switch {
	case leaf == nil:
	case leaf == a.hole:
		if t != term.Value(term.OpenHole) {
			return term.OpenHole
		}
	case leaf.kind == hideKind:
		if term.Summarize(t)&term.HasOpenHole != 0 {
			return HideHoles(t)
		}
	case leaf.kind == pairKind:
		p := t.(*term.Pair)
		return term.Patch(p, a.settle(leaf.car, p.Car, depth+1), a.settle(leaf.cdr, p.Cdr, depth+1))
	}
	return nil
}

// witness returns an atom, pair or hide node under n that t belongs to, trying productions as
// they are written.
func (a *Automaton) witness(n *Node, t term.Value, above []*Node) *Node {
	leaves := n.alternatives()
next:
	for i := len(leaves) - 1; i >= 0; i-- {
		leaf := leaves[i]
		if !a.Is(leaf, t) {
			continue
		}
		if leaf.kind == atomKind || leaf.kind == pairKind || leaf.kind == hideKind {
			return leaf
		}
		for _, outer := range above {
			if outer == leaf {
				continue next
			}
		}
		if found := a.witness(leaf.parts[0], t, append(above, leaf)); found != nil {
			return found
		}
	}
	return nil
}

// HideHoles returns t with all its holes hidden.
func HideHoles(t term.Value) term.Value {
	if hidden := hideHoles(t, 0); hidden != nil {
		return hidden
	}
	return t
}

func hideHoles(t term.Value, depth limit.Depth) term.Value {
	if term.Summarize(t)&term.HasOpenHole == 0 {
		return nil
	}
	p, ok := t.(*term.Pair)
	if !ok {
		return term.HiddenHole
	}
	if depth.Full() {
		return limit.OnNewStack(func() term.Value { return hideHoles(p, 0) })
	}
	return term.Patch(p, hideHoles(p.Car, depth+1), hideHoles(p.Cdr, depth+1))
}
