package syntaxparse

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A pattern has exactly one field set, by what it consumes: one term, some terms of a list, or none.
type pattern struct {
	single single
	head   head
	action action
}

func (p pattern) asHead() head {
	switch {
	case p.single != nil:
		return p.single.asHead()
	case p.action != nil:
		return p.action.asHead()
	}
	return p.head
}

// An attribute is a variable of a pattern. Its depth grows as the compiler leaves each ellipsis.
type attribute struct {
	id     stx
	depth  int
	nested bool // such as x.name
}

// A compiler compiles one variant.
type compiler struct {
	c        *expand.Context
	options  *options
	declared map[*term.Symbol]stx // by #:declare
	sketch   bool                 // only the attributes are wanted, and classes may be undefined yet

	attributes []attribute
	bound      []int // the slots bound so far, in order, with repeats
	hooks      []hook
}

func (pc *compiler) slot(id stx, depth int, nested bool) int {
	slot := slices.IndexFunc(pc.attributes, func(a attribute) bool { return a.id != nil && syntax.SameBinder(a.id, id) })
	if slot < 0 {
		slot, pc.attributes = len(pc.attributes), append(pc.attributes, attribute{})
	}
	pc.attributes[slot] = attribute{id, depth, nested}
	pc.bound = append(pc.bound, slot)
	return slot
}

func (pc *compiler) single(s stx) single {
	switch p := pc.pattern(s); {
	case p.action != nil:
		return p.action.asSingle()
	case p.single != nil:
		return p.single
	}
	panic(pc.c.Errorf(s, "head pattern not allowed here"))
}

func (pc *compiler) pattern(s stx) pattern {
	switch datum := s.E().(type) {
	case *term.Symbol:
		return pc.identifier(s)
	case *term.Pair:
		if expander, ok := pc.c.Value(s.Head()).(*patternExpander); ok {
			return pc.pattern(pc.c.Apply(expander.procedure, s))
		}
		if name := s.Head().Name(); strings.HasPrefix(name, "~") && name != "~!" && name != "~rest" && pc.c.BuiltinName(s.Head()) != "" {
			if p, ok := pc.form(s); ok {
				return p
			}
		}
		return pattern{single: pc.list(s)}
	case term.Empty:
		return pattern{single: pc.list(s)}
	case *term.Vector:
		elements := pc.list(s.Like(term.List(datum.Items...)))
		return pattern{single: func(p *parse, s stx, st state, k func(state) bool) bool {
			if v, ok := s.E().(*term.Vector); ok {
				return elements(p, s.Like(term.List(v.Items...)), st, k)
			}
			return p.fail(st, s, "expected a vector")
		}}
	}
	return pattern{single: datumTest(s)}
}

func datumTest(s stx) single {
	datum, expected := s.Datum(), "the literal "+term.Write(s.Datum())
	if s.IsID() {
		expected = "the literal symbol `" + s.Name() + "'"
	}
	return test(expected, func(_ *parse, s stx) bool { return term.Equal(s.Datum(), datum) })
}

func (pc *compiler) literalTest(id stx) single {
	id = pc.c.Prune(id)
	return test("the identifier `"+id.Name()+"'", func(p *parse, s stx) bool { return expand.Of(p.m).SameBinding(s, id) })
}

func (pc *compiler) identifier(id stx) pattern {
	for _, l := range pc.options.literals {
		if l.name.Symbol() != id.Symbol() {
			continue
		} else if l.byName {
			return pattern{single: datumTest(l.meaning)}
		}
		return pattern{single: pc.literalTest(l.meaning)}
	}
	switch name := id.Name(); name {
	case "~!":
		return pattern{action: cut}
	case "...", "...+":
		panic(pc.c.Errorf(id, "misplaced ellipsis"))
	default:
		if variable, class, ok := strings.Cut(name, ":"); ok && class != "" && !pc.options.noColons {
			return pc.annotated(id.Renamed(variable), id.Renamed(class))
		}
	}
	return pc.annotated(id, cmp.Or(pc.declared[id.Symbol()], pc.options.conventionFor(pc.c, id)))
}

func cut(p *parse, st state, k func(state) bool) bool {
	matched := k(st)
	p.cut = !matched
	return matched
}

// binder returns what records a variable's match. The names _ and || bind nothing.
func (pc *compiler) binder(id stx) func(st state, s stx) state {
	if id.Name() == "_" || id.Name() == "" {
		return func(st state, _ stx) state { return st }
	}
	slot := pc.slot(id, 0, false)
	return func(st state, s stx) state { return st.with(slot, s) }
}

// annotated compiles a variable with a class, which is nil, a name, or a name with arguments.
func (pc *compiler) annotated(id, use stx) pattern {
	var c *class
	var args []stx
	if use != nil {
		if use.IsPair() {
			parts := pc.c.List(use)
			use, args = parts[0], parts[1:]
		}
		if c = classOf(pc.c, use); c == nil && !pc.sketch {
			panic(pc.c.Errorf(use, "not defined as syntax class"))
		}
	}
	if c != nil && c.parser != nil {
		return pc.classUse(id, c, args)
	}
	bind := pc.binder(id)
	one := single(func(_ *parse, s stx, st state, k func(state) bool) bool { return k(bind(st, s)) })
	if c != nil {
		one = test(c.description, func(_ *parse, s stx) bool { return c.holds(s.E()) }).and(one)
	}
	return pattern{single: one}
}

func (pc *compiler) classUse(id stx, c *class, args []stx) pattern {
	instance := pc.hook(pc.c.Quasi("($1 $2)", c.parser, args))
	bind := pc.binder(id)
	var slots []int
	for _, a := range c.attributes {
		if name := id.Name(); name == "" {
			slots = append(slots, pc.slot(id.Renamed(a.id.Name()), a.depth, false))
		} else if name != "_" {
			slots = append(slots, pc.slot(id.Renamed(name+"."+a.id.Name()), a.depth, true))
		}
	}
	run := func(p *parse, this stx, at cursor, st state, k func(cursor, state) bool) bool {
		return p.call(st, instance).(*parser).run(p, this, at, st, func(at cursor, values []vm.Value, progress int) bool {
			next := state{slices.Clone(st.attributes), st.hooks, progress}
			for i, slot := range slots {
				next.attributes[slot] = values[i]
			}
			return k(at, next)
		})
	}
	if c.splicing {
		return pattern{head: func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
			return run(p, at.rest(), at, st, func(next cursor, st state) bool { return k(next, bind(st, at.upTo(next))) })
		}}
	}
	return pattern{single: func(p *parse, s stx, st state, k func(state) bool) bool {
		return run(p, s, cursor{list: s, items: []stx{s}}, st, func(_ cursor, st state) bool { return k(bind(st, s)) })
	}}
}

func (pc *compiler) list(s stx) single {
	items, tail := s.Split()
	for i, item := range items {
		if i == 0 && item.Name() != "~rest" || !strings.HasPrefix(item.Name(), "~") || item.Name() == "~!" || pc.c.BuiltinName(item) == "" {
			continue
		}
		if item.Name() == "~rest" && i+2 == len(items) {
			items, tail = items[:i], items[i+1]
			break
		} else if slices.Contains(strings.Fields(patternForms), item.Name()) { // (a . (~and b c))
			items, tail = items[:i], s.Rebuild(items[i:], tail)
			break
		}
	}
	elements := pc.sequence(items)
	if tail == nil {
		return elements.endingIn(nil)
	}
	return elements.endingIn(pc.single(tail))
}

func (pc *compiler) sequence(items []stx) head {
	whole := action(accept).asHead()
	for i := 0; i < len(items); i++ {
		if i+1 < len(items) && (items[i+1].Name() == "..." || items[i+1].Name() == "...+") {
			whole = whole.then(repetition(pc.alternatives(items[i]), len(items[i+1].Name())-len("...")))
			i++
		} else {
			whole = whole.then(pc.pattern(items[i]).asHead())
		}
	}
	return whole
}

// alternatives compiles the pattern before an ellipsis.
func (pc *compiler) alternatives(s stx) (all []*alternative) {
	a := &alternative{most: vm.Many, name: "a term"}
	var rest []stx
	switch form := pc.c.BuiltinName(headOrSelf(s)); form {
	case "~or", "~alt":
		for _, choice := range pc.c.List(s)[1:] {
			all = append(all, pc.alternatives(choice)...)
		}
		return all
	case "~once", "~optional":
		pc.c.Parse(s, "(_ pattern option ...)", &s, &rest)
		if a.most, a.once = 1, true; form == "~once" {
			a.least = 1
		}
	case "~between":
		var least, most stx
		pc.c.Parse(s, "(_ pattern least most option ...)", &s, &least, &most, &rest)
		a.least, _ = least.E().(int)
		if n, ok := most.E().(int); ok {
			a.most = n
		}
	}
	first := len(pc.bound)
	a.match = pc.pattern(s).asHead()
	a.slots = slices.Compact(slices.Sorted(slices.Values(pc.bound[first:])))
	if name := keywordValue(rest, "name"); name != nil {
		a.name = term.Display(name.Datum())
	}
	if defaults := keywordValue(rest, "defaults"); defaults != nil {
		a.absent = pc.bindings(pc.c.List(defaults))
	}
	for _, slot := range a.slots {
		if !a.once {
			pc.attributes[slot].depth++
		}
	}
	return []*alternative{a}
}

func headOrSelf(s stx) stx {
	if s.IsPair() {
		return s.Head()
	}
	return s.Like(false)
}

// keywordValue returns what follows a keyword among items, or nil.
func keywordValue(items []stx, name string) stx {
	for i := 0; i+1 < len(items); i++ {
		if items[i].Keyword() == term.InternKeyword(name) {
			return items[i+1]
		}
	}
	return nil
}

const patternForms = "~var ~literal ~datum ~and ~or ~or* ~alt ~not ~seq ~optional ~once ~between ~describe " +
	"~commit ~delimit-cut ~post ~peek ~peek-not ~bind ~fail ~parse ~do ~undo"

// form compiles the patterns that start with a keyword such as ~and.
func (pc *compiler) form(s stx) (p pattern, ok bool) {
	c := pc.c
	var first, second stx
	var rest []stx
	switch name := c.BuiltinName(s.Head()); name {
	case "~var":
		c.Parse(s, "(_ name:id class ...)", &first, &rest)
		return pc.annotated(first, append(rest, nil)[0]), true
	case "~literal":
		c.Parse(s, "(_ name:id option ...)", &first, &rest)
		p.single = pc.literalTest(first)
	case "~datum":
		c.Parse(s, "(_ datum)", &first)
		p.single = datumTest(first)
	case "~and":
		p = conjunction(pc.patterns(c.List(s)[1:]))
	case "~or", "~or*":
		p = disjunction(pc.patterns(c.List(s)[1:]))
	case "~seq":
		p.head = pc.sequence(c.List(s)[1:])
	case "~optional":
		c.Parse(s, "(_ pattern option ...)", &first, &rest)
		present, absent := pattern{head: pc.pattern(first).asHead()}, pattern{action: accept}
		if defaults := keywordValue(rest, "defaults"); defaults != nil {
			absent.action = pc.bindings(c.List(defaults))
		}
		p = disjunction([]pattern{present, absent})
	case "~not", "~peek", "~peek-not":
		c.Parse(s, "(_ pattern)", &first)
		p = lookahead(name, pc.pattern(first).asHead())
	case "~describe":
		c.Parse(s, "(_ option ... description pattern)", &rest, &first, &second)
		p = describe(term.Display(first.Datum()), pc.pattern(second))
	case "~commit", "~delimit-cut", "~post":
		c.Parse(s, "(_ pattern)", &first)
		p = delimit(name, pc.pattern(first))
	case "~bind":
		p.action = pc.bindings(c.List(s)[1:])
	case "~fail":
		p.action = pc.failure(s)
	case "~parse":
		c.Parse(s, "(_ pattern value)", &first, &second)
		p.action = pc.with(first, second)
	case "~do":
		p.action = pc.do(c.List(s)[1:])
	case "~alt", "~once", "~between":
		panic(c.Errorf(s, "%s is allowed only before an ellipsis", name))
	case "~undo":
		panic(c.Errorf(s, "~undo is not supported by reduct"))
	default:
		return p, false
	}
	return p, true
}

func (pc *compiler) patterns(items []stx) []pattern {
	patterns := make([]pattern, len(items))
	for i, item := range items {
		patterns[i] = pc.pattern(item)
	}
	return patterns
}

func isHead(p pattern) bool { return p.head != nil }

// onTerm makes a single-term pattern of a head pattern that consumes one term.
func onTerm(h head) single {
	return func(p *parse, s stx, st state, k func(state) bool) bool {
		st.progress--
		return h(p, cursor{list: s, items: []stx{s}}, st, func(_ cursor, st state) bool { return k(st) })
	}
}

// conjunction lets the first head pattern choose the terms, which the others must then match.
func conjunction(parts []pattern) pattern {
	leader := slices.IndexFunc(parts, isHead)
	others, onlyActions := action(accept).asSingle(), true
	for i, part := range parts {
		switch {
		case i == leader:
		case part.action != nil:
			others = others.and(part.action.asSingle())
		case part.head != nil:
			others = others.and(part.head.endingIn(nil))
		default:
			others, onlyActions = others.and(part.single), false
		}
	}
	switch {
	case leader >= 0:
		return pattern{head: func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
			return parts[leader].head(p, at, st, func(next cursor, st state) bool {
				return others(p, at.upTo(next), st, func(st state) bool { return k(next, st) })
			})
		}}
	case onlyActions && len(parts) > 0:
		return pattern{action: func(p *parse, st state, k func(state) bool) bool { return others(p, nil, st, k) }}
	}
	return pattern{single: others}
}

func disjunction(parts []pattern) pattern {
	choices := make([]head, len(parts))
	for i, part := range parts {
		choices[i] = part.asHead()
	}
	return like(slices.ContainsFunc(parts, isHead), func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
		for _, choice := range choices {
			if matched := choice(p, at, st, k); matched || p.cut {
				return matched
			}
		}
		return false
	})
}

func like(isHead bool, h head) pattern {
	if isHead {
		return pattern{head: h}
	}
	return pattern{single: onTerm(h)}
}

func lookahead(form string, inner head) pattern {
	return like(form != "~not", func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
		if form == "~peek" {
			return inner(p, at, st, func(_ cursor, st state) bool { return k(at, st) })
		}
		if inner(&parse{m: p.m}, at, st, func(cursor, state) bool { return true }) {
			return p.fail(st, at.list, "bad syntax")
		}
		return k(at, st)
	})
}

func describe(description string, inner pattern) pattern {
	match := inner.asHead()
	return like(inner.single == nil, func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
		return p.described(description, append(at.items[:len(at.items):len(at.items)], at.list)[0], st, func() bool {
			return match(p, at, st, func(at cursor, st state) bool {
				st.progress++
				return k(at, st)
			})
		})
	})
}

// delimit compiles ~commit, which keeps the first match, and ~delimit-cut. ~post only ranks failures.
func delimit(form string, inner pattern) pattern {
	if form == "~post" {
		return inner
	}
	match := inner.asHead()
	return like(inner.single == nil, func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
		matched, cutLater := false, false
		match(p, at, st, func(at cursor, st state) bool {
			matched = k(at, st)
			cutLater = p.cut
			return matched || form == "~commit"
		})
		p.cut = cutLater
		return matched
	})
}
