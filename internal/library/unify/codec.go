package unify

import (
	"fmt"
	"strconv"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A notation says how lists stand for lambda terms. Atoms are the codec's business.
type notation interface {
	read(c *codec, list *term.Pair, items []term.Value, depth limit.Depth) *lambda.Term
	// write takes an App, a Lam or a Pi.
	write(c *codec, t *lambda.Term, depth limit.Depth) term.Value
	reserves(name *term.Symbol) bool
}

// A signature numbers constants. It may extend another, which must then stay as it is.
type signature struct {
	base   *signature
	first  int
	values []term.Value
	byHash map[uint32][]*lambda.Term
}

func (s *signature) lookup(v term.Value) *lambda.Term {
	for hash := term.Hash(v); s != nil; s = s.base {
		for _, c := range s.byHash[hash] {
			if term.Equal(s.value(c), v) {
				return c
			}
		}
	}
	return nil
}

func (s *signature) constant(v term.Value) *lambda.Term {
	c := s.lookup(v)
	if c == nil {
		hash := term.Hash(v)
		c = lambda.NewAtom(lambda.Const, s.first+len(s.values), nameOf(v))
		s.values, s.byHash[hash] = append(s.values, v), append(s.byHash[hash], c)
	}
	return c
}

func (s *signature) value(constant *lambda.Term) term.Value {
	if int(constant.Index) < s.first {
		return s.base.value(constant)
	}
	return s.values[int(constant.Index)-s.first]
}

// A codec turns the values of one problem into lambda terms, and its answers back into values.
type codec struct {
	*signature
	notation
	m   *vm.Machine
	who string

	scope     []*term.Symbol
	levels    map[*term.Symbol]int // of the names in scope; the outermost has level 1
	unknowns  map[*term.Symbol]*lambda.Term
	leftovers map[int32]*term.Symbol
	leftover  int                         // the last number that one was given
	written   map[*lambda.Term]term.Value // closed terms without binders, so that answers keep their sharing
}

func newCodec(m *vm.Machine, who string, n notation, base *signature) *codec {
	s := &signature{base: base, byHash: map[uint32][]*lambda.Term{}}
	if base != nil {
		s.first = base.first + len(base.values)
	}
	return &codec{
		signature: s, notation: n, m: m, who: who, levels: map[*term.Symbol]int{},
		unknowns: map[*term.Symbol]*lambda.Term{}, leftovers: map[int32]*term.Symbol{}, written: map[*lambda.Term]term.Value{},
	}
}

const shownWidth = 200

func (c *codec) errorf(in term.Value, format string, args ...any) *vm.Raised {
	return c.m.Errorf(vm.ExnFail, "%s: %s\n  in: %s", c.who, fmt.Sprintf(format, args...), term.Abridge(in, term.WriteMode, shownWidth))
}

func isUnknown(v term.Value) bool {
	name := nameOf(v)
	return len(name) > 1 && name[0] == '?'
}

func (c *codec) read(v term.Value, depth limit.Depth) *lambda.Term {
	if c.m.Poll(); depth.Full() {
		return limit.OnNewStack(func() *lambda.Term { return c.read(v, 0) })
	}
	switch v := v.(type) {
	case *term.Pair:
		items, proper := term.Slice(v)
		if !proper {
			panic(c.errorf(v, "a term cannot be an improper list"))
		}
		return c.notation.read(c, v, items, depth+1)
	case *term.Symbol:
		if level := c.levels[v]; level > 0 {
			return lambda.NewVar(len(c.scope) - level)
		}
		if isUnknown(v) {
			if c.unknowns[v] == nil {
				c.unknowns[v] = lambda.NewAtom(lambda.Unknown, len(c.unknowns), v.Name())
			}
			return c.unknowns[v]
		}
	}
	return c.constant(v)
}

// binder returns the name that v binds in a form, or raises an error.
func (c *codec) binder(v, form term.Value) *term.Symbol {
	name, ok := v.(*term.Symbol)
	if !ok || isUnknown(name) || c.reserves(name) {
		panic(c.errorf(form, "%s cannot be a bound variable", term.Abridge(v, term.WriteMode, shownWidth)))
	}
	return name
}

// enter adds a binder until leave is called. With a nil name, nothing can refer to it.
func (c *codec) enter(name *term.Symbol) (leave func()) {
	c.scope = append(c.scope, name)
	hide := c.reveal(name, len(c.scope))
	return func() { hide(); c.scope = c.scope[:len(c.scope)-1] }
}

// reveal makes a name refer to the binder at a level until hide is called.
func (c *codec) reveal(name *term.Symbol, level int) (hide func()) {
	shadowed := c.levels[name]
	c.levels[name] = level
	return func() { c.levels[name] = shadowed }
}

func (c *codec) write(t *lambda.Term, depth limit.Depth) term.Value {
	if c.m.Poll(); depth.Full() {
		return limit.OnNewStack(func() term.Value { return c.write(t, 0) })
	}
	switch {
	case t.Kind == lambda.Const:
		return c.value(t)
	case t.Kind == lambda.Var:
		return c.scope[len(c.scope)-1-int(t.Index)]
	case t.Kind == lambda.Unknown:
		for c.leftovers[t.Index] == nil {
			c.leftover++
			if name := term.Intern("?H" + strconv.Itoa(c.leftover)); c.unknowns[name] == nil {
				c.leftovers[t.Index] = name
			}
		}
		return c.leftovers[t.Index]
	case t.Loose() > 0 || t.Has(lambda.Lam):
		return c.notation.write(c, t, depth+1)
	case c.written[t] == nil:
		c.written[t] = c.notation.write(c, t, depth+1)
	}
	return c.written[t]
}

// unusedName returns the first candidate that would capture nothing, or else the first with a number.
func (c *codec) unusedName(candidates ...string) *term.Symbol {
	unused := func(name *term.Symbol) bool { return c.levels[name] == 0 && c.lookup(name) == nil && !c.reserves(name) }
	for _, candidate := range candidates {
		if name := term.Intern(candidate); unused(name) {
			return name
		}
	}
	for n := max(len(c.scope), 1); ; n++ {
		if name := term.Intern(candidates[0] + strconv.Itoa(n)); unused(name) {
			return name
		}
	}
}

// solution lists each unknown of the problem with its value, in order of name.
func (c *codec) solution(values []*lambda.Term) term.Value {
	var list term.Builder
	for _, name := range sortedNames(c.unknowns) {
		list.Add(term.List(name, c.write(values[c.unknowns[name].Index], 0)))
	}
	return list.List()
}

// forgetLeftovers numbers the unknowns of later answers from one again.
func (c *codec) forgetLeftovers() {
	clear(c.leftovers)
	clear(c.written)
	c.leftover = 0
}
