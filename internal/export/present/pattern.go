package present

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
)

// This file follows theories/Present/Patterns.v case by case: what it builds must be convertible
// with what the functions there compute.

// widestForall is the number of lists that the library's largest Forall relates.
const widestForall = 6

// A builder makes the formula of one production or rule.
type builder struct {
	language *language
	names    ir.Namespace
	reserved map[string]bool
	suffixed map[string]bool
	count    int
	links    chain
	refusal  string // why the formula has no readable form, if it has none
}

// A slot is a binder with the sort of its variable.
type slot struct {
	ir.Binder
	sort sort
}

type binding struct {
	ir.Binder
	value expr
	sort  sort
}

type env []binding

func (e env) find(name string) (binding, bool) {
	i := slices.IndexFunc(e, func(b binding) bool { return !b.Mismatch && b.Name == name })
	if i < 0 {
		return binding{}, false
	}
	return e[i], true
}

func (b *builder) refuse(reason string) expr {
	b.refusal = cmp.Or(b.refusal, reason)
	return null
}

// variable makes a variable. A list of e_1 is called es_1.
func (b *builder) variable(stem string, s sort) *variable {
	head, suffix, _ := strings.Cut(strings.NewReplacer("_!_", "_", "...", "n").Replace(stem), "_")
	name := ir.Spell(head + strings.Repeat("s", s.depth) + "_" + suffix)
	if suffix != "" && b.suffixed[name] {
		name += "'" // a repeated e_1 should not be e_1_2
	}
	b.suffixed[name] = true
	for name = b.names.Ident(name); b.reserved[name]; {
		name = b.names.Ident(name + "'")
	}
	b.count++
	return &variable{stem: stem, name: name, number: b.count, sort: s}
}

func (b *builder) some(stem string, s sort) *variable {
	v := b.variable(stem, s)
	b.given(v)
	return v
}

func (b *builder) given(l link) { b.links = append(b.links, l) }

// apart returns the links that build adds, in place of adding them.
func (b *builder) apart(build func()) chain {
	outer := b.links
	b.links = nil
	build()
	inner := b.links
	b.links = outer
	return inner
}

func (b *builder) declare(slots []slot) (e env) {
	for _, s := range slots {
		e = append(e, binding{s.Binder, b.some(s.Name, s.sort), s.sort})
	}
	return e
}

// eachRow states something of each row of some columns.
func (b *builder) eachRow(columns env, state func(row env)) {
	if len(columns) > widestForall {
		b.refuse("an ellipsis steps through more than five variables")
	}
	var all forEach
	var row env
	for _, column := range columns {
		item := b.variable(column.Name, column.sort.item())
		all.lists, all.items = append(all.lists, column.value), append(all.items, item)
		row = append(row, binding{column.Binder, item, item.sort})
	}
	all.body = b.apart(func() { state(row) })
	b.given(all)
}

// along returns a new list, each of whose items is related to a row of the columns.
func (b *builder) along(columns env, relate func(item expr, row env)) expr {
	items := b.some("item", aTermList)
	first := binding{ir.Binder{Name: "item"}, items, aTermList}
	b.eachRow(append(env{first}, columns...), func(row env) { relate(row[0].value, row[1:]) })
	return items
}

func deeper(slots []slot) (lists []slot) {
	for _, s := range slots {
		lists = append(lists, slot{s.Binder, s.sort.deeper()})
	}
	return lists
}

func (l *language) repeatSlots(count *ir.Binder, item ir.Pattern) (slots []slot) {
	if count != nil {
		slots = append(slots, slot{*count, aCount})
	}
	return append(slots, deeper(l.slots(item, false))...)
}

// slots returns the variables of a pattern, which is the context of an in-hole if around.
func (l *language) slots(p ir.Pattern, around bool) (slots []slot) {
	switch p := p.(type) {
	case ir.PBind:
		own := slot{p.Binder, aTerm}
		if around {
			own.sort = aContext
		}
		return append([]slot{own}, l.slots(p.Pattern, around)...)
	case ir.PCons:
		inHead := around && l.holed(p.Head)
		return append(l.slots(p.Head, inHead), l.slots(p.Tail, around && !inHead)...)
	case ir.PRepeat:
		return append(l.repeatSlots(p.Count, p.Item), l.slots(p.Tail, around)...)
	case ir.PInHole:
		return append(l.slots(p.Outer, true), l.slots(p.Inner, around)...)
	case ir.PHide:
		return l.slots(p.Pattern, false)
	case ir.PUnordered:
		for _, item := range p.Items {
			slots = append(slots, l.slots(item, false)...)
		}
		if p.Repeat != nil {
			slots = append(slots, l.repeatSlots(p.Count, p.Repeat)...)
		}
	}
	return slots
}

// A supply hands out the variables of a pattern, from left to right.
type supply struct{ rest env }

func (s *supply) take(n int) env {
	taken := s.rest[:n]
	s.rest = s.rest[n:]
	return taken
}

// A leaf is a pattern without parts.
type leaf struct {
	stem string
	test func(expr) link // nil if it matches any term
}

func (b *builder) leaf(p ir.Pattern) (leaf, bool) {
	switch p := p.(type) {
	case ir.PClass:
		if p.Class == "Any" {
			return leaf{stem: "t"}, true
		}
		return leaf{className(p), func(t expr) link {
			return fact{expr: apply("Is", languageOf{b.language.Language}, apply(p.Class), t)}
		}}, true
	case ir.PHole:
		return leaf{"hole", func(t expr) link { return equation{left: apply("is_hole", t), right: apply("true")} }}, true
	case ir.PNt:
		return leaf{p.Nonterminal.Name, func(t expr) link { return member{kind{p.Nonterminal, false}, t} }}, true
	case ir.PHide:
		return b.leaf(p.Pattern)
	}
	return leaf{}, false
}

func className(p ir.PClass) string {
	if strings.Contains(p.Class, "Symbol") {
		return "name"
	}
	return strings.ToLower(p.Class)
}

func (b *builder) oneTerm(l leaf, t expr) expr {
	if l.test != nil {
		b.given(l.test(t))
	}
	return t
}

func (b *builder) allTerms(l leaf, list expr) expr {
	if l.test != nil {
		b.eachRow(env{{ir.Binder{Name: "t"}, list, aTermList}}, func(row env) { b.oneTerm(l, row[0].value) })
	}
	return list
}

// items returns the Coq list of what an ellipsis matches.
func (b *builder) items(count *ir.Binder, p ir.Pattern, vars *supply) expr {
	if count != nil {
		n := vars.take(1)[0].value
		list := b.items(nil, p, vars)
		b.given(equation{left: apply("length", list), right: n})
		return list
	}
	if l, ok := b.leaf(p); ok {
		return b.allTerms(l, b.some(l.stem, aTermList))
	}
	columns := vars.take(len(b.language.slots(p, false)))
	if named, ok := p.(ir.PBind); ok {
		if l, ok := b.leaf(named.Pattern); ok {
			return b.allTerms(l, columns[0].value)
		}
	}
	return b.along(columns, func(item expr, row env) {
		t := b.term(p, &supply{row})
		b.given(equation{left: item, right: t})
	})
}

// term returns the term that a pattern matches.
func (b *builder) term(p ir.Pattern, vars *supply) expr {
	if l, ok := b.leaf(p); ok {
		return b.oneTerm(l, b.some(l.stem, aTerm))
	}
	switch p := p.(type) {
	case ir.PLit:
		return literal{p.Value}
	case ir.PBind:
		name := vars.take(1)[0].value
		if l, ok := b.leaf(p.Pattern); ok {
			return b.oneTerm(l, name)
		}
		return b.named(name, b.term(p.Pattern, vars))
	case ir.PCons:
		return cell{cons, b.term(p.Head, vars), b.term(p.Tail, vars)}
	case ir.PRepeat:
		return cell{prepend, b.items(p.Count, p.Item, vars), b.term(p.Tail, vars)}
	case ir.PInHole:
		return apply("plug", b.context(p.Outer, vars), b.term(p.Inner, vars))
	case ir.PHide:
		return b.term(p.Pattern, vars)
	case ir.PUnordered:
		var picked sequence
		for _, item := range p.Items {
			picked = append(picked, b.term(item, vars))
		}
		var rest expr = sequence{}
		if p.Repeat != nil {
			rest = b.items(p.Count, p.Repeat, vars)
		}
		all := b.some("item", aTermList)
		b.given(fact{expr: apply("Shuffle", picked, rest, all)})
		return listTerm(all)
	}
	return b.refuse("a pattern has a side condition")
}

func (b *builder) named(name, value expr) expr {
	b.given(equation{name, value, true})
	return value
}

// context returns the context that a pattern matches.
func (b *builder) context(p ir.Pattern, vars *supply) expr {
	const twoHoles = "a context has more than one place for its hole"
	if !b.language.holed(p) {
		vars.take(len(b.language.slots(p, true)))
		return b.refuse("the context of an in-hole has no hole")
	}
	switch p := p.(type) {
	case ir.PHole:
		return apply("Here")
	case ir.PNt:
		c := b.some(p.Nonterminal.Name, aContext)
		b.given(member{kind{p.Nonterminal, true}, c})
		return c
	case ir.PBind:
		name := vars.take(1)[0].value
		if n, ok := p.Pattern.(ir.PNt); ok {
			b.given(member{kind{n.Nonterminal, true}, name})
			return name
		}
		return b.named(name, b.context(p.Pattern, vars))
	case ir.PCons:
		if !b.language.holed(p.Head) {
			return cell{inTail, b.term(p.Head, vars), b.context(p.Tail, vars)}
		}
		if b.language.holed(p.Tail) {
			b.refuse(twoHoles)
		}
		return cell{inHead, b.context(p.Head, vars), b.term(p.Tail, vars)}
	case ir.PRepeat:
		if b.language.holed(p.Item) {
			b.refuse(twoHoles)
		}
		return cell{inTails, b.items(p.Count, p.Item, vars), b.context(p.Tail, vars)}
	case ir.PInHole:
		return apply("compose", b.context(p.Outer, vars), b.context(p.Inner, vars))
	case ir.PUnordered:
		b.refuse("the hole of a context is in an unordered pattern")
	}
	return b.term(p, vars)
}

// same states that two bindings of one name agree.
func (b *builder) same(v, w binding) {
	language := languageOf{b.language.Language}
	switch {
	case v.sort != w.sort || v.sort != aTerm && v.sort != aCount && v.sort != aTermList:
		b.given(fact{expr: apply("Alike", language, v.typed(), w.typed())})
	case v.sort == aCount || b.language.strict():
		b.given(equation{left: v.value, right: w.value})
	case v.sort == aTerm:
		b.given(fact{expr: apply("Equiv", language, v.value, w.value)})
	default:
		b.given(fact{expr: apply("Forall2", apply("Equiv", language), v.value, w.value)})
	}
}

func (v binding) typed() expr { return apply("Typed", v.sort.expr(), v.value) }

func (s sort) expr() expr {
	if s.depth > 0 {
		return apply("OfList", s.item().expr())
	}
	return apply([...]string{ofTerm: "OfTerm", ofContext: "OfContext", ofCount: "OfCount"}[s.base])
}

// term returns the variable's value as a term.
func (v binding) term() expr {
	switch v.sort {
	case aTerm:
		return v.value
	case aContext:
		return apply("context_term", v.value)
	case aCount:
		return apply("count_term", v.value)
	case aTermList:
		return listTerm(v.value)
	}
	return apply("term_of", v.sort.expr(), v.value)
}

// mismatched returns the Coq list of all the terms in a group.
func (e env) mismatched(group ir.Binder) expr {
	var all expr = sequence{}
	for _, v := range slices.Backward(e) {
		rest, plain := all.(sequence)
		switch {
		case v.Binder != group:
		case v.sort.depth == 0 && plain:
			all = append(sequence{v.term()}, rest...)
		case v.sort.depth == 0:
			all = apply("cons", v.term(), all)
		case v.sort == aTermList:
			all = apply("app", v.value, all)
		default:
			all = apply("app", apply("leaves", apply("value_of", v.typed())), all)
		}
	}
	return all
}

func (b *builder) consistency(e env) {
	for i, v := range e {
		if v.Mismatch {
			terms := e[i:].mismatched(v.Binder)
			differ := fact{expr: apply("Differ", languageOf{b.language.Language}, terms)}
			if one, ok := terms.(sequence); ok && len(one) == 1 {
				differ.proof = "(@eq_refl bool true)"
			}
			b.given(differ)
		} else if w, ok := e[i+1:].find(v.Name); ok {
			b.same(v, w)
		}
	}
}

// scope returns what a production or a contract matches.
func (b *builder) scope(p ir.Pattern, around bool) expr {
	e := b.declare(b.language.slots(p, around))
	match := b.term
	if around {
		match = b.context
	}
	matched := match(p, &supply{e})
	b.consistency(e)
	return matched
}
