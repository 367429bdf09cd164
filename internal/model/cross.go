package model

import "slices"

// The productions of a Cross come from those of its non-terminal: for each mention of a
// non-terminal that can hold the hole, a copy with that mention turned into a Cross. For
// (e ::= x (e e ...)) the productions of (cross e) are
//
//	hole  ((cross e) e ...)  (e e ... (cross e) e ...)
//
// with every other part under hide-hole. Mentions are taken from first to last, as in Redex,
// since that decides the order of a compatible closure's results.

func (l *Language) crossProductions(c Cross) []Production {
	if cached, ok := l.crosses.Load(c); ok {
		return cached.([]Production)
	}
	of, at := l.Lookup(c.Of), l.Lookup(c.At)
	if of == nil || at == nil {
		return nil
	}
	var productions []Production
	if of == at {
		productions = append(productions, Production{Pattern: &Hole{}, At: of.At})
	}
	opener := opener{l, at, l.reaching(at)}
	for _, production := range of.Productions {
		for _, opened := range opener.open(production.Pattern) {
			productions = append(productions, Production{Pattern: opened, At: production.At})
		}
	}
	cached, _ := l.crosses.LoadOrStore(c, productions)
	return cached.([]Production)
}

// reaching returns the non-terminals whose terms can have a subterm of target.
func (l *Language) reaching(target *Nonterminal) map[*Nonterminal]bool {
	reaches := map[*Nonterminal]bool{target: true}
	mentionsOne := func(production Production) bool {
		for sub := range Subpatterns(production.Pattern) {
			if ref, ok := sub.(*Nonterm); ok && reaches[l.Lookup(ref.Name)] {
				return true
			}
		}
		return false
	}
	for grew := true; grew; {
		grew = false
		for _, nt := range l.Nonterminals {
			if !reaches[nt] && slices.ContainsFunc(nt.Productions, mentionsOne) {
				reaches[nt], grew = true, true
			}
		}
	}
	return reaches
}

type opener struct {
	lang    *Language
	at      *Nonterminal
	reaches map[*Nonterminal]bool
}

// open returns each way to turn one mention in p into a Cross, from left to right.
func (o opener) open(p Pattern) []Pattern {
	var opened []Pattern
	switch p := p.(type) {
	case *Nonterm:
		if nt := o.lang.Lookup(p.Name); o.reaches[nt] {
			opened = append(opened, &Cross{Of: nt.Names[0], At: o.at.Names[0]})
		}
	case *HideHole:
		return o.open(p.Pattern)
	case *InHole:
		for _, inner := range o.open(p.Inner) {
			opened = append(opened, &InHole{p.Context, inner})
		}
	case *Name, *Mismatch, *SideCondition:
		for _, inner := range o.open(Children(p)[0]) {
			opened = append(opened, MapChildren(p, func(Pattern) Pattern { return inner }))
		}
	case *List:
		for i, item := range p.Items {
			for _, inner := range o.open(item.Pattern) {
				opened = append(opened, &List{around(p.Items, i, inner)})
			}
		}
	case *Unordered:
		for i, item := range p.Items {
			for _, inner := range o.open(item.Pattern) {
				items := around(p.Items, i, inner)
				if item.Ellipsis != nil {
					items = slices.Delete(items, i, i+1)
				}
				opened = append(opened, &Unordered{items})
			}
		}
	}
	return opened
}

// around puts inner at item i, between two copies of that item if it repeats.
func around(items []Item, i int, inner Pattern) []Item {
	var result []Item
	for j, item := range items {
		hidden := Item{Pattern: &HideHole{item.Pattern}}
		if item.Ellipsis != nil {
			hidden.Ellipsis = &Ellipsis{}
		}
		switch {
		case j != i:
			result = append(result, hidden)
		case item.Ellipsis == nil:
			result = append(result, Item{Pattern: inner})
		default:
			// The parts of one repetition are three lists now, which their names must not tie.
			before := Item{withoutNames(hidden.Pattern), &Ellipsis{}}
			after := Item{withoutNames(hidden.Pattern), &Ellipsis{}}
			result = append(result, before, Item{Pattern: withoutNames(inner)}, after)
		}
	}
	return result
}

// withoutNames drops the names in p, except those that a side condition reads, which it renews.
func withoutNames(p Pattern) Pattern {
	switch p := p.(type) {
	case *Name:
		return withoutNames(p.Pattern)
	case *SideCondition:
		renewed := map[*Var]*Var{}
		for _, v := range Vars(p.Pattern) {
			renewed[v] = &Var{Name: v.Name, Depth: v.Depth, At: v.At}
		}
		return renameVars(p, renewed)
	}
	return MapChildren(p, withoutNames)
}

func renameVars(p Pattern, renamed map[*Var]*Var) Pattern {
	rename := func(v *Var) *Var {
		if w := renamed[v]; w != nil {
			return w
		}
		return v
	}
	p = MapChildren(p, func(child Pattern) Pattern { return renameVars(child, renamed) })
	switch p := p.(type) {
	case *Name:
		p.Var = rename(p.Var)
	case *SideCondition:
		test := *p.Test
		test.Uses = make([]*Var, len(p.Test.Uses))
		for i, v := range p.Test.Uses {
			test.Uses[i] = rename(v)
		}
		p.Test = &test
	}
	items := Items(p)
	for i, item := range items {
		if e := item.Ellipsis; e != nil && e.Length != nil {
			items[i].Ellipsis = &Ellipsis{Length: rename(e.Length)}
		}
	}
	return p
}
