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

// A pattern has exactly one matcher set, by what it consumes: one term, some terms of a list, or none.
type pattern struct {
	single single
	head   head
	action action
	first  string // describes the first term that it wants; may be ""
}

func (p pattern) asHead() head {
	switch {
	case p.single != nil:
		return p.single.onFirst(p.first)
	case p.action != nil:
		return p.action.inPlace()
	}
	return p.head
}

// asSingle makes a head pattern match a whole list.
func (p pattern) asSingle() single {
	switch {
	case p.head != nil:
		return p.head.endingIn(nil)
	case p.action != nil:
		return p.action
	}
	return p.single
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
	declared map[*term.Symbol][]stx // by #:declare: the class, and any options
	sketch   bool                   // only the attributes are wanted, and classes may be undefined yet
	prefix   stx                    // the variable of the ~eh-var whose alternatives are being compiled

	attributes []attribute
	bound      []int // the slots bound so far, in order, with repeats
	hooks      []hook
	expansions int
}

// maxExpansions bounds the uses of pattern expanders in a pattern, so that one that loops is an error.
const maxExpansions = 10_000

func (pc *compiler) slot(id stx, depth int, nested bool) int {
	if pc.prefix != nil {
		id, nested = pc.prefix.Renamed(pc.prefix.Name()+"."+id.Name()), true
	}
	slot := slices.IndexFunc(pc.attributes, func(a attribute) bool { return a.id != nil && syntax.SameBinder(a.id, id) })
	if slot < 0 {
		slot, pc.attributes = len(pc.attributes), append(pc.attributes, attribute{})
	}
	pc.attributes[slot] = attribute{id, depth, nested}
	pc.bound = append(pc.bound, slot)
	return slot
}

func (pc *compiler) single(s stx) single {
	p := pc.pattern(s)
	if p.head != nil {
		panic(pc.c.Errorf(s, "head pattern not allowed here"))
	}
	return p.asSingle()
}

// expanded applies the pattern expanders at the head of s.
func (pc *compiler) expanded(s stx) stx {
	for s.IsPair() {
		owner := pc.c.OwnValue(s.Head())
		get := vm.PropertyOf(owner, propExpander)
		if get == nil {
			break
		}
		if pc.expansions++; pc.expansions > maxExpansions {
			panic(pc.c.Errorf(s, "the pattern expander %s does not stop expanding", s.Head().Name()))
		}
		s = pc.c.Apply(pc.c.Machine.Call1(get, owner), s)
	}
	return s
}

func (pc *compiler) pattern(s stx) pattern {
	s = pc.expanded(s)
	switch datum := s.E().(type) {
	case *term.Symbol:
		return pc.identifier(s)
	case *term.Pair:
		if name := s.Head().Name(); strings.HasPrefix(name, "~") && pc.literal(s.Head()) == nil {
			if p, ok := pc.form(s); ok {
				return p
			}
		}
		return pattern{single: pc.list(s)}
	case term.Empty:
		return pattern{single: pc.list(s)}
	case *term.Vector:
		return container(pc.list(s.Like(term.List(datum.Items...))), func(s stx) stx {
			if v, ok := s.E().(*term.Vector); ok {
				return s.Like(term.List(v.Items...))
			}
			return nil
		})
	case *term.Box:
		return container(pc.single(datum.Value.(stx)), func(s stx) stx {
			if b, ok := s.E().(*term.Box); ok {
				return b.Value.(stx)
			}
			return nil
		})
	case *vm.Struct:
		if datum.Type.Prefab {
			return container(pc.list(s.Like(term.List(datum.Fields...))), func(s stx) stx {
				if v, ok := s.E().(*vm.Struct); ok && v.Type.Prefab && v.Type.Name == datum.Type.Name {
					return s.Like(term.List(v.Fields...))
				}
				return nil
			})
		}
	}
	return datumTest(s)
}

// container matches what open finds in a term. It returns nil for the wrong kind of term.
func container(content single, open func(stx) stx) pattern {
	return pattern{single: func(p *parse, at site, st state, k func(state) bool) bool {
		inside := open(at.term)
		if inside == nil {
			return p.fail(at, unexplained, "")
		}
		return content(p, site{path: at.path.then(intoFirst), term: inside, context: at.context}, st, k)
	}}
}

func datumTest(s stx) pattern {
	wanted, kind, text := s.Datum(), datum, term.Write(s.Datum())
	if s.IsID() {
		kind, text = symbol, "`"+text+"'"
	}
	return pattern{first: "the " + kind.noun() + " " + text, single: test(kind, text, func(_ *parse, s stx) bool {
		return s.IsPair() == vm.Is[*term.Pair](wanted) && term.Equal(s.Datum(), wanted)
	})}
}

var literalsKey = term.Intern("literals")

func (pc *compiler) literalTest(id stx) pattern {
	id, text := pc.c.Prune(id), "`"+id.Name()+"'"
	return pattern{first: "the identifier " + text, single: func(p *parse, at site, st state, k func(state) bool) bool {
		if !expand.Of(p.m).SameBinding(at.term, id) {
			return p.fail(at, identifier, text)
		}
		return p.unwinding(func() bool {
			p.notes = &note{literalsKey, term.Cons(at.term, cmp.Or(p.note(literalsKey), term.Null)), p.notes}
			return k(st)
		})
	}}
}

// literal returns the pattern for a name among the literals, and nil for any other.
func (pc *compiler) literal(id stx) *pattern {
	for _, l := range pc.options.literals {
		if l.name.Symbol() == id.Symbol() && l.byName {
			return new(datumTest(l.meaning))
		} else if l.name.Symbol() == id.Symbol() {
			return new(pc.literalTest(l.meaning))
		}
	}
	return nil
}

func (pc *compiler) identifier(id stx) pattern {
	if l := pc.literal(id); l != nil {
		return *l
	}
	switch name := id.Name(); {
	case name == "~!":
		return pattern{action: cut}
	case isEllipsis(id):
		panic(pc.c.Errorf(id, "misplaced ellipsis"))
	case !pc.options.noColons:
		if variable, class, ok := strings.Cut(name, ":"); ok && class != "" {
			if l := pc.literal(id.Renamed(class)); l != nil {
				return conjunction([]pattern{*l, pc.annotated(id.Renamed(variable), nil, nil)})
			}
			return pc.annotated(id.Renamed(variable), id.Renamed(class), nil)
		}
	}
	if declared := pc.declared[id.Symbol()]; declared != nil {
		return pc.annotated(id, declared[0], declared[1:])
	}
	return pc.annotated(id, pc.options.conventionFor(pc.c, id), nil)
}

func isEllipsis(s stx) bool { return s.Name() == "..." || s.Name() == "...+" }

// binder returns what records a variable's match. The names _ and || bind nothing.
func (pc *compiler) binder(id stx) func(st state, s stx) state {
	if id.Name() == "_" || id.Name() == "" {
		return func(st state, _ stx) state { return st }
	}
	slot := pc.slot(id, 0, false)
	return func(st state, s stx) state { return st.with(slot, s) }
}

// annotated compiles a variable with a class, which is nil, a name, or a name with arguments.
func (pc *compiler) annotated(id, use stx, options []stx) pattern {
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
		return pc.classUse(id, c, args, options)
	}
	role, bind := pc.optionHook(options, "role"), pc.binder(id)
	if c == nil {
		return pattern{first: "any term", single: func(_ *parse, at site, st state, k func(state) bool) bool { return k(bind(st, at.term)) }}
	}
	return pattern{first: c.description, single: func(p *parse, at site, st state, k func(state) bool) bool {
		if !c.holds(at.term.E()) {
			return p.fail(at, thing, withRole(c.description, p.text(st, role)))
		}
		return k(bind(st, at.term))
	}}
}

func (pc *compiler) classUse(id stx, c *class, args, options []stx) pattern {
	instance, role := pc.hook(pc.c.Quasi("($1 $2)", c.parser, args)), pc.optionHook(options, "role")
	bind, separator := pc.binder(id), "."
	if own := keywordValue(options, "attr-name-separator"); own != nil {
		separator = constantText(own)
	}
	var slots []int
	for _, a := range c.attributes {
		if name := id.Name(); name == "" {
			slots = append(slots, pc.slot(id.Renamed(a.id.Name()), a.depth, false))
		} else if name != "_" {
			slots = append(slots, pc.slot(id.Renamed(name+separator+a.id.Name()), a.depth, true))
		}
	}
	extended := func(st state, matched stx, values []vm.Value) state {
		st.attributes = slices.Clone(st.attributes)
		for i, slot := range slots {
			st.attributes[slot] = values[i]
		}
		return bind(st, matched)
	}
	type found = func(state, func([]vm.Value) bool) bool
	if !c.splicing {
		return pattern{first: c.description, single: func(p *parse, at site, outer state, k func(state) bool) bool {
			cl := p.call(outer, instance).(*parser)
			at = at.describing(withRole(cl.description, p.text(outer, role)), cl.options.opaque)
			return cl.run(p, at.term, func(v *variant, st state, found found) bool {
				return v.single(p, at, st, func(st state) bool {
					return found(st, func(values []vm.Value) bool { return k(extended(outer, at.term, values)) })
				})
			})
		}}
	}
	return pattern{first: c.description, head: func(p *parse, c cursor, outer state, k func(cursor, state) bool) bool {
		cl := p.call(outer, instance).(*parser)
		return describing(c, withRole(cl.description, p.text(outer, role)), cl.options.opaque, func(c cursor, leave func(cursor) cursor) bool {
			return cl.run(p, c.rest(), func(v *variant, st state, found found) bool {
				return v.head(p, c, st, func(next cursor, st state) bool {
					return found(st, func(values []vm.Value) bool { return k(leave(next), extended(outer, c.upTo(next), values)) })
				})
			})
		})
	}}
}

func (pc *compiler) list(s stx) single {
	items, tail := s.Split()
	for i, item := range items {
		if !item.IsID() || pc.literal(item) != nil {
			continue
		}
		if name := item.Name(); name == "~rest" && i+2 == len(items) && pc.c.BuiltinName(item) != "" {
			items, tail = items[:i], items[i+1]
			break
		} else if i > 0 && (strings.HasPrefix(name, "~") && slices.Contains(strings.Fields(patternForms), pc.c.BuiltinName(item)) ||
			vm.PropertyOf(pc.c.OwnValue(item), propExpander) != nil) { // (a . (~and b c))
			items, tail = items[:i], s.Rebuild(items[i:], tail)
			break
		}
	}
	elements := pc.sequence(items).head
	if tail == nil {
		return elements.endingIn(nil)
	}
	return elements.endingIn(pc.single(tail))
}

func (pc *compiler) sequence(items []stx) pattern {
	whole := pattern{head: nothing}
	for i := 0; i < len(items); i++ {
		if i+1 < len(items) && isEllipsis(items[i+1]) && pc.literal(items[i+1]) == nil {
			whole.head = whole.head.then(repetition(pc.alternatives(items[i]), len(items[i+1].Name())-len("...")))
			i++
			continue
		}
		element := pc.pattern(items[i])
		if whole.head = whole.head.then(element.asHead()); i == 0 {
			whole.first = element.first
		}
	}
	return whole
}

// An alternativeSet is the compile-time value of a define-eh-alternative-set.
type alternativeSet struct{ patterns []stx }

// alternatives compiles the pattern before an ellipsis.
func (pc *compiler) alternatives(s stx) (all []*alternative) {
	c, a := pc.c, &alternative{most: vm.Many}
	var rest []stx
	var first, second stx
	s = pc.expanded(s)
	switch form := c.BuiltinName(cmp.Or(s.Head(), s.Like(false))); form {
	case "~or", "~alt":
		for _, choice := range c.List(s)[1:] {
			all = append(all, pc.alternatives(choice)...)
		}
		return all
	case "~eh-var":
		c.Parse(s, "(_ name:id set:id)", &first, &second)
		set, ok := c.Value(second).(*alternativeSet)
		if !ok {
			panic(c.Errorf(second, "expected the name of a set of alternatives"))
		}
		defer func(outer stx) { pc.prefix = outer }(pc.prefix)
		if pc.prefix != nil {
			first = pc.prefix.Renamed(pc.prefix.Name() + "." + first.Name())
		}
		pc.prefix = first
		return pc.alternatives(c.Quasi("(~alt $1)", set.patterns))
	case "~once", "~optional":
		c.Parse(s, "(_ pattern option ...)", &s, &rest)
		if a.most, a.once = 1, true; form == "~once" {
			a.least = 1
		}
	case "~between":
		c.Parse(s, "(_ pattern least most option ...)", &s, &first, &second, &rest)
		a.least, _ = first.E().(int)
		if n, ok := second.E().(int); ok {
			a.most = n
		}
	}
	a.name, a.tooFew, a.tooMany = pc.optionHook(rest, "name"), pc.optionHook(rest, "too-few"), pc.optionHook(rest, "too-many")
	start := len(pc.bound)
	element := pc.enclosed(s)
	a.match, a.first = element.asHead(), element.first
	a.slots = slices.Compact(slices.Sorted(slices.Values(pc.bound[start:])))
	if defaults := keywordValue(rest, "defaults"); defaults != nil {
		a.absent = pc.bindings(c.List(defaults))
	}
	for _, slot := range a.slots {
		if !a.once {
			pc.attributes[slot].depth++
		}
	}
	return []*alternative{a}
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
