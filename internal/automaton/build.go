package automaton

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
)

// A Widening replaces what one in-hole has in its hole by a larger set. Rules that differ only
// there can then share one copy of the context, and one search through it.
type Widening struct {
	At    *model.InHole
	Inner *Node
}

// Approximate returns the node of p with its own names and side conditions ignored. The
// non-terminals in it keep their exact meaning. The widening may be zero.
func (a *Automaton) Approximate(lang *model.Language, p model.Pattern, w Widening) *Node {
	defer a.sync()
	return (&builder{Automaton: a, lang: lang, widening: w}).plain(p)
}

// Exact returns the node of the terms that match p, which must use no variable from outside.
func (a *Automaton) Exact(lang *model.Language, p model.Pattern) *Node {
	defer a.sync()
	b := &builder{Automaton: a, lang: lang}
	return b.guarded(p, b.plain(p), nil)
}

// instance is a non-terminal, or with a focus the contexts of it that have the focus in their hole.
type instance struct {
	lang  *model.Language
	nt    nonterminal
	focus *Node
}

// nonterminal is the same for all the aliases of a Nonterm or a Cross.
type nonterminal struct{ of, at *model.Nonterminal }

func nonterminalOf(lang *model.Language, p model.Pattern) nonterminal {
	if cross, ok := p.(*model.Cross); ok {
		return nonterminal{lang.Lookup(cross.Of), lang.Lookup(cross.At)}
	}
	return nonterminal{of: lang.Lookup(p.(*model.Nonterm).Name)}
}

type guardKey struct {
	lang    *model.Language
	pattern model.Pattern
	focus   *Node
}

type builder struct {
	*Automaton
	lang     *model.Language
	widening Widening
	open     []nonterminal // the contexts being built around the present focus
}

// plain returns the node of p outside any context.
func (b *builder) plain(p model.Pattern) *Node {
	switch p := p.(type) {
	case *model.Literal:
		return b.literal(p.Value)
	case *model.Builtin:
		return b.class(b.lang, p.Class)
	case *model.VariableExcept:
		return b.symbolsExcept(p.Names)
	case *model.VariablePrefix:
		return b.symbolsWithPrefix(p.Prefix)
	case *model.Hole:
		return b.hole
	case *model.Nonterm, *model.Cross:
		return b.nonterminal(p, nil)
	case *model.HideHole:
		if !b.MentionsHole(b.lang, p.Pattern) {
			return b.plain(p.Pattern)
		}
		return b.wrap(hidden, hideKind, b.plain(p.Pattern))
	case *model.InHole:
		inner := b.widening.Inner
		if p != b.widening.At {
			inner = b.plain(p.Inner)
		}
		open := b.open
		b.open = nil
		n := b.context(p.Context, b.wrap(focused, focusKind, inner))
		b.open = open
		return n
	case *model.List:
		n := b.null
		for _, item := range slices.Backward(p.Items) {
			n = b.prepend(b.plain(item.Pattern), item.Ellipsis != nil, n)
		}
		return n
	case *model.Unordered:
		element := b.anyItem(p)
		n := b.null
		if slices.ContainsFunc(p.Items, model.Item.Repeats) {
			n = b.repeat(element, n)
		}
		for _, item := range p.Items {
			n = b.prepend(element, item.Repeats(), n)
		}
		return n
	case *model.View:
		return b.anything
	}
	return b.plain(model.Children(p)[0]) // a Name, Mismatch or SideCondition
}

func (b *builder) prepend(item *Node, repeats bool, rest *Node) *Node {
	if repeats {
		return b.repeat(item, rest)
	}
	return b.pair(item, rest, neither, false)
}

func (b *builder) anyItem(p *model.Unordered) *Node {
	element := b.none
	for _, item := range p.Items {
		element = b.either(b.plain(item.Pattern), element)
	}
	return element
}

// context returns the node of the terms that are a context of p with focus in its hole.
func (b *builder) context(p model.Pattern, focus *Node) *Node {
	if focus == b.none || !b.Splits(b.lang, p) {
		return b.none
	}
	switch p := p.(type) {
	case *model.Hole:
		return focus
	case *model.Nonterm, *model.Cross:
		return b.nonterminal(p, focus)
	case *model.InHole:
		inner := b.context(p.Inner, focus)
		n := b.wrap(chained, chainKind, b.context(p.Context, b.wrap(focused, focusKind, inner)))
		if n != b.none {
			n.then = inner
		}
		return n
	case *model.List:
		return b.listContext(p.Items, focus)
	case *model.Unordered:
		element, inner := b.anyItem(p), b.none
		for _, item := range p.Items {
			inner = b.either(inner, b.context(item.Pattern, focus))
		}
		return b.repeatContext(element, inner, true, b.repeat(element, b.null), b.none)
	}
	return b.context(model.Children(p)[0], focus)
}

// listContext puts the hole in each item in turn. Redex reverses the order of an item's matches
// once for itself and once for each item before it, and the pairs record that.
func (b *builder) listContext(items []model.Item, focus *Node) *Node {
	rest, restWithHole := b.null, b.none
	for i, item := range slices.Backward(items) {
		element, inner, flip := b.plain(item.Pattern), b.context(item.Pattern, focus), i%2 == 0
		all := b.prepend(element, item.Repeats(), rest)
		if item.Repeats() {
			restWithHole = b.repeatContext(element, inner, flip, all, restWithHole)
		} else {
			restWithHole = b.either(b.pair(inner, rest, inCar, flip), b.pair(element, restWithHole, inCdr, false))
		}
		rest = all
	}
	return restWithHole
}

// repeatContext is a repetition of element, and what follows it, with the hole either after the
// repetition or in one of its elements. The node all is the same list without a hole.
func (b *builder) repeatContext(element, inner *Node, flip bool, all, after *Node) *Node {
	here := b.either(after, b.pair(inner, all, inCar, flip))
	if here == b.none {
		return b.none
	}
	n, isNew := b.shaped(shape{form: repeatedContext, a: element.id, b: here.id}, unionKind)
	if isNew {
		b.add(n, here, b.pair(element, n, inCdr, false))
	}
	return n
}

func (b *builder) nonterminal(p model.Pattern, focus *Node) *Node {
	key := instance{b.lang, nonterminalOf(b.lang, p), focus}
	if n := b.nonterminals[key]; n != nil {
		return n
	}
	if focus != nil {
		if slices.Contains(b.open, key.nt) {
			return b.looseContext(p, key)
		}
		b.open = append(b.open, key.nt)
		defer func() { b.open = b.open[:len(b.open)-1] }()
	}
	n := b.newNode(unionKind)
	b.nonterminals[key] = n
	// Redex lists the splits of later productions first.
	for _, production := range slices.Backward(b.lang.Productions(p)) {
		if focus == nil {
			b.add(n, b.guarded(production.Pattern, b.plain(production.Pattern), nil))
		} else {
			b.add(n, b.guarded(production.Pattern, b.context(production.Pattern, focus), focus))
		}
	}
	return n
}

// looseContext stands for a context met again inside itself with another focus, as in
// (C ::= hole (f (in-hole C (g hole)))). Each meeting would bring a new focus, and such a context
// need not be regular. So this allows the focus anywhere, and tests the context afterwards.
func (b *builder) looseContext(p model.Pattern, key instance) *Node {
	everywhere, isNew := b.shaped(shape{form: anywhere, a: key.focus.id}, unionKind)
	if isNew {
		list := b.repeat(b.anything, b.null)
		b.add(everywhere, key.focus, b.repeatContext(b.anything, everywhere, false, list, b.none))
	}
	n := b.add(b.newNode(guardKind), everywhere)
	n.guard = &guard{lang: b.lang, pattern: p, focus: key.focus, loose: true}
	b.unfinished = append(b.unfinished, n.guard)
	b.nonterminals[key] = n
	return n
}

// guarded returns approximation, behind a guard if it is not all that p says.
func (b *builder) guarded(p model.Pattern, approximation, focus *Node) *Node {
	if approximation == b.none || Regular(p) {
		return approximation
	}
	key := guardKey{b.lang, p, focus}
	n := b.guards[key]
	if n == nil {
		n = b.add(b.newNode(guardKind), approximation)
		n.guard = &guard{lang: b.lang, pattern: p, focus: focus}
		b.guards[key] = n
		if focus != nil {
			b.unfinished = append(b.unfinished, n.guard)
		}
		for sub := range model.Subpatterns(p) {
			b.escapes = b.escapes || model.EscapeOf(sub) != nil
		}
	}
	return n
}

// finishGuards builds what the guards of new contexts will check. Left to their first use, each
// would restart the automaton in mid-run.
func (a *Automaton) finishGuards() {
	for len(a.unfinished) > 0 {
		g := a.unfinished[0]
		a.unfinished = a.unfinished[1:]
		if !g.loose {
			g.pattern = a.Pin(g.lang, g.pattern)
		}
		g.plain = (&builder{Automaton: a, lang: g.lang}).plain(g.pattern)
	}
}

// Regular reports whether Approximate loses nothing of p.
func Regular(p model.Pattern) bool {
	var seen []*model.Var
	again := func(v *model.Var) bool {
		seen = append(seen, v)
		return slices.Contains(seen[:len(seen)-1], v)
	}
	for sub := range model.Subpatterns(p) {
		switch sub := sub.(type) {
		case *model.SideCondition, *model.Mismatch, *model.Unordered, *model.View:
			return false
		case *model.Name:
			if again(sub.Var) {
				return false
			}
		}
		for _, item := range model.Items(sub) {
			if e := item.Ellipsis; e != nil && (e.Group != nil || e.Length != nil && again(e.Length)) {
				return false
			}
		}
	}
	return true
}

// IsAny reports whether every term belongs to n, going by its form.
func (a *Automaton) IsAny(n *Node) bool { return n == a.anything }
