package macros

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A template is a compiled template of syntax, quasisyntax or syntax-rules.
//
// Each use of a pattern variable, and each escape, has a slot. A variable of depth n is taken
// apart by the n innermost ellipses around that use: each of those replaces the list in the slot
// by one element after another.
type template struct {
	root  emitter
	holes []*syntax.Syntax // the variable or escaped expression of each slot
}

// An emitter appends the syntax that its part of the template stands for. It reports false if a
// variable in it has no value.
type emitter func(st *fillState) bool

type fillState struct {
	m      *vm.Machine
	slots  []vm.Value
	out    []*syntax.Syntax
	absent *syntax.Syntax
}

// fill uses up slots.
func (t *template) fill(m *vm.Machine, slots []vm.Value) *syntax.Syntax {
	st := &fillState{m: m, slots: slots}
	if !t.root(st) {
		panic(syntax.Errorf(st.absent, "%s: attribute contains non-syntax value\n  value: #f", st.absent.Name()))
	}
	return st.out[0]
}

type templateCompiler struct {
	c       *expand.Context
	depthOf func(id *syntax.Syntax) (depth int, isVariable bool)
	quasi   string // "syntax" in a quasisyntax, "datum" in a quasidatum, and otherwise ""
	level   int    // of quasisyntax; 0 in a plain template
	escaped bool
	repeats []*repeat
	template
}

type repeat struct {
	at      *syntax.Syntax
	drivers []int
}

func compileTemplate(c *expand.Context, s *syntax.Syntax, quasi string, depthOf func(*syntax.Syntax) (int, bool)) *template {
	tc := &templateCompiler{c: c, depthOf: depthOf, quasi: quasi}
	if quasi != "" {
		tc.level = 1
	}
	tc.root = tc.single(s)
	return &tc.template
}

func (tc *templateCompiler) isEllipsis(s *syntax.Syntax) bool {
	if tc.escaped || !isEllipsis(tc.c, s) {
		return false
	}
	_, isVariable := tc.depthOf(s)
	return !isVariable
}

// otherSpellings has the names that older libraries give to the keywords of templates.
var otherSpellings = map[string]string{"??": "~?", "?@": "~@"}

func (tc *templateCompiler) is(s *syntax.Syntax, name string) bool {
	return (s.Name() == name || otherSpellings[s.Name()] == name) && tc.c.Is(s, name)
}

// single compiles a template that stands for exactly one piece of syntax.
func (tc *templateCompiler) single(s *syntax.Syntax) emitter {
	if head := s.Head(); head != nil && !tc.escaped && (tc.is(head, "~@") || tc.level == 1 && tc.is(head, "un"+tc.quasi+"-splicing")) {
		panic(tc.c.Errorf(s, "%s is allowed only within a list", head.Name()))
	}
	return tc.compile(s)
}

func (tc *templateCompiler) compile(s *syntax.Syntax) emitter {
	switch datum := s.E().(type) {
	case *term.Symbol:
		if depth, ok := tc.depthOf(s); ok {
			return tc.variable(s, depth)
		} else if tc.isEllipsis(s) {
			panic(tc.c.Errorf(s, "misplaced ellipsis in template"))
		}
	case *term.Pair:
		if special := tc.special(s); special != nil {
			return special
		}
		return tc.list(s)
	case *term.Vector:
		return tc.container(s, datum.Items, func(items []vm.Value) vm.Value { return &term.Vector{Items: items, Immutable: true} })
	case *vm.Struct:
		if datum.Type.Prefab {
			return tc.container(s, datum.Fields, func(fields []vm.Value) vm.Value {
				return tc.c.Machine.Prefab(datum.Type.Name, len(fields), nil).New(fields...)
			})
		}
	case *term.Box:
		return tc.container(s, []vm.Value{datum.Value}, func(items []vm.Value) vm.Value { return &term.Box{Value: items[0], Immutable: true} })
	}
	constant := tc.c.Prune(s)
	return func(st *fillState) bool {
		st.out = append(st.out, constant)
		return true
	}
}

func (tc *templateCompiler) hole(s *syntax.Syntax) int {
	tc.holes = append(tc.holes, s)
	return len(tc.holes) - 1
}

func (tc *templateCompiler) variable(id *syntax.Syntax, depth int) emitter {
	if depth > len(tc.repeats) {
		panic(tc.c.Errorf(id, "missing ellipsis with pattern variable in template"))
	}
	slot := tc.hole(id)
	for _, r := range tc.repeats[len(tc.repeats)-depth:] {
		r.drivers = append(r.drivers, slot)
	}
	return func(st *fillState) bool {
		switch v := st.slots[slot].(type) {
		case *syntax.Syntax:
			st.out = append(st.out, v)
			return true
		default:
			if term.IsTrue(v) {
				panic(syntax.Errorf(id, "%s: attribute contains non-syntax value\n  value: %s", id.Name(), st.m.Show(st.m, v)))
			}
		}
		st.absent = id
		return false
	}
}

// special compiles the escapes, and returns nil for an ordinary list.
func (tc *templateCompiler) special(s *syntax.Syntax) emitter {
	items, tail := s.Split()
	head, isUnary := items[0], len(items) == 2 && tail == nil
	switch {
	case isUnary && tc.isEllipsis(head):
		tc.escaped = true
		defer func() { tc.escaped = false }()
		return tc.single(items[1])
	case isUnary && tc.level > 0 && tc.is(head, "quasi"+tc.quasi):
		return tc.atLevel(s, tc.level+1)
	case isUnary && tc.level > 0 && (tc.is(head, "un"+tc.quasi) || tc.is(head, "un"+tc.quasi+"-splicing")):
		if tc.level > 1 {
			return tc.atLevel(s, tc.level-1)
		}
		return tc.escape(s, items[1], tc.is(head, "un"+tc.quasi+"-splicing"))
	case tc.escaped:
	case vm.Is[*metafunction](tc.c.OwnValue(head)):
		return tc.call(s, tc.c.OwnValue(head).(*metafunction))
	case tc.is(head, "~@"):
		return splice(tc.single(s.Rebuild(items[1:], tail)))
	case tc.is(head, "~?") && tail == nil && len(items) == 2:
		return fallback(tc.compile(items[1]), func(*fillState) bool { return true })
	case tc.is(head, "~?") && tail == nil && len(items) == 3:
		return fallback(tc.compile(items[1]), tc.compile(items[2]))
	}
	return nil
}

// A metafunction is the compile-time value of a define-template-metafunction.
type metafunction struct{ procedure *syntax.Syntax }

// call gives the metafunction its use, filled in, when the template is.
func (tc *templateCompiler) call(s *syntax.Syntax, f *metafunction) emitter {
	slot, use := tc.hole(tc.c.Quasi("(#%expression $1)", f.procedure)), tc.list(s)
	return func(st *fillState) bool {
		if !use(st) {
			return false
		}
		last := &st.out[len(st.out)-1]
		*last = syntax.FromDatum(*last, st.m.Call1(st.slots[slot], *last), s.At)
		return true
	}
}

func defineMetafunction(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	name, value := c.Definition(form)
	f := &metafunction{c.Temp(name.Name())}
	return c.Quasi("(begin $1 (define $2 $3))", c.DefineValue(name, f), f.procedure, value)
}

func (tc *templateCompiler) atLevel(s *syntax.Syntax, level int) emitter {
	defer func(outer int) { tc.level = outer }(tc.level)
	tc.level = level
	return tc.list(s)
}

// escape wraps its expression so that it is not mistaken for a pattern variable's name.
func (tc *templateCompiler) escape(form, e *syntax.Syntax, splicing bool) emitter {
	if tc.quasi == "datum" {
		e = tc.c.Quasi("(#%datum->exact-syntax $1)", e)
	}
	slot, context := tc.hole(tc.c.Quasi("(#%expression $1)", e)), tc.c.Prune(form)
	emit := func(st *fillState) bool {
		st.out = append(st.out, syntax.FromDatum(context, st.slots[slot], context.At))
		return true
	}
	if splicing {
		return splice(emit)
	}
	return emit
}

func splice(list emitter) emitter {
	return func(st *fillState) bool {
		if !list(st) {
			return false
		}
		last := len(st.out) - 1
		items, ok := st.out[last].List()
		if !ok {
			panic(syntax.Errorf(st.out[last], "syntax: splicing template did not produce a list"))
		}
		st.out = append(st.out[:last], items...)
		return true
	}
}

func fallback(first, second emitter) emitter {
	return func(st *fillState) bool {
		start := len(st.out)
		if first(st) {
			return true
		}
		st.out = st.out[:start]
		return second(st)
	}
}

func (tc *templateCompiler) list(s *syntax.Syntax) emitter {
	items, tail := s.Split()
	if n := len(items) - 2; n > 0 && tail == nil && tc.level > 0 && tc.is(items[n], "un"+tc.quasi) {
		items, tail = items[:n], s.Rebuild(items[n:], nil) // (a . #,b)
	}
	elements, shell := tc.sequence(items), tc.c.Prune(s.Like(term.Null))
	var rest emitter
	if tail != nil {
		rest = tc.single(tail)
	}
	return func(st *fillState) bool {
		start := len(st.out)
		if !elements(st) || rest != nil && !rest(st) {
			return false
		}
		parts := st.out[start:]
		var tail *syntax.Syntax
		if rest != nil {
			parts, tail = parts[:len(parts)-1], parts[len(parts)-1]
		}
		st.out = append(st.out[:start], shell.Rebuild(parts, tail))
		return true
	}
}

func (tc *templateCompiler) container(s *syntax.Syntax, parts []vm.Value, build func([]vm.Value) vm.Value) emitter {
	items, _ := s.Like(term.List(parts...)).List()
	elements, shell := tc.sequence(items), tc.c.Prune(s.Like(term.Null))
	return func(st *fillState) bool {
		start := len(st.out)
		if !elements(st) {
			return false
		}
		filled, _ := term.Slice(syntax.Chain(st.out[start:], nil))
		st.out = append(st.out[:start], shell.Like(build(filled)))
		return true
	}
}

func (tc *templateCompiler) sequence(items []*syntax.Syntax) emitter {
	var parts []emitter
	for i := 0; i < len(items); i++ {
		item, outer := items[i], len(tc.repeats)
		for ; i+1 < len(items) && tc.isEllipsis(items[i+1]); i++ {
			tc.repeats = append(tc.repeats, &repeat{at: item})
		}
		part := tc.compile(item)
		for _, r := range slices.Backward(tc.repeats[outer:]) {
			if len(r.drivers) == 0 {
				panic(tc.c.Errorf(item, "too many ellipses in template"))
			}
			part = r.emitter(part, tc)
		}
		tc.repeats, parts = tc.repeats[:outer], append(parts, part)
	}
	return func(st *fillState) bool {
		for _, part := range parts {
			if !part(st) {
				return false
			}
		}
		return true
	}
}

func (r *repeat) emitter(body emitter, tc *templateCompiler) emitter {
	holes := tc.holes
	return func(st *fillState) bool {
		whole, lists := make([]vm.Value, len(r.drivers)), make([][]vm.Value, len(r.drivers))
		for i, slot := range r.drivers {
			var ok bool
			whole[i] = st.slots[slot]
			if lists[i], ok = term.Slice(whole[i]); !ok {
				st.absent = holes[slot]
				return false
			}
			if len(lists[i]) != len(lists[0]) {
				panic(syntax.Errorf(r.at, "syntax: incompatible ellipsis match counts for template"))
			}
		}
		complete := true
		for n := 0; n < len(lists[0]) && complete; n++ {
			for i, slot := range r.drivers {
				st.slots[slot] = lists[i][n]
			}
			complete = body(st)
		}
		for i, slot := range r.drivers {
			st.slots[slot] = whole[i]
		}
		return complete
	}
}

// relocated gives the result of a template another position, unless the template was only a hole.
func relocated(result, template *syntax.Syntax, at source.Span) *syntax.Syntax {
	if result.At != template.At || !at.Known() {
		return result
	}
	return result.WithSpan(at)
}
