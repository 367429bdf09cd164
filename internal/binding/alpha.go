package binding

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// Alpha-equivalence numbers binders by where they stand, from the outside in. Two terms are
// equivalent when they differ only in names that have the same number.

type numbered struct {
	name   *term.Symbol
	number int
}

// An environment has the binders in scope, strongest last.
type environment struct {
	binders []numbered
	names   term.Summary
	next    int // the first number not in use
}

// free stands for the number of a name that no binder has, and of the binders that a form exports
// when nothing takes them up.
const free = -1

func (env *environment) number(name *term.Symbol) int {
	if env.names&name.Bit() != 0 {
		for _, binder := range slices.Backward(env.binders) {
			if binder.name == name {
				return binder.number
			}
		}
	}
	return free
}

// A numberedRow has a number for each binder: those of part i count up from first[i].
type numberedRow struct {
	row
	names [][]*term.Symbol
	first []int
}

// number reads p, whose exported binders count up from taken, and reserves numbers in env.
func (b *Binders) number(f *form, p *term.Pair, taken int, env *environment) numberedRow {
	r := numberedRow{row: b.read(f, p)}
	r.names, r.first = make([][]*term.Symbol, len(r.roles)), make([]int, len(r.roles))
	for i, role := range r.roles {
		r.first[i] = free
		if role.source {
			r.names[i] = b.exported(nil, b.part(r.row, i))
			if !role.exported {
				r.first[i] = env.next
				env.next += len(r.names[i])
			}
		}
	}
	if taken != free {
		for _, i := range r.exports {
			r.first[i] = taken
			taken += len(r.names[i])
		}
	}
	return r
}

// enter returns env as part i sees it.
func (r *numberedRow) enter(i int, env environment) environment {
	for _, source := range slices.Backward(r.roles[i].scope) {
		if r.first[source] == free {
			continue
		}
		for j, name := range slices.Backward(r.names[source]) {
			env.binders = append(env.binders, numbered{name, r.first[source] + j})
			env.names |= name.Bit()
		}
	}
	return env
}

// Equal reports whether x and y differ at most in the names of bound variables.
func (b *Binders) Equal(x, y term.Value) bool {
	if p, ok := x.(*term.Pair); !ok || b.None() || p.Summary()&b.markers == 0 {
		return term.Equal(x, y)
	}
	return term.Equal(x, y) || b.equal(x, y, &comparison{alike: true}, free, 0)
}

type comparison struct {
	left, right environment
	alike       bool // the two have the same names, so a term is equivalent to itself
}

func (b *Binders) equal(x, y term.Value, c *comparison, taken int, depth limit.Depth) bool {
	if depth.Full() {
		return limit.OnNewStack(func() bool { return b.equal(x, y, c, taken, 0) })
	}
	p, q := list(x), list(y)
	if p == nil || q == nil {
		s, isSymbol := x.(*term.Symbol)
		t, bothSymbols := y.(*term.Symbol)
		if !isSymbol || !bothSymbols {
			return term.Equal(x, y)
		}
		if b.variable(s) == nil {
			return s == t
		}
		number := c.left.number(s)
		return number == c.right.number(t) && (number != free || s == t)
	}
	if p == q && c.alike {
		return true
	}
	if f := b.formOf(p); f != b.formOf(q) {
		return false
	} else if f != nil {
		return b.equalForms(f, p, q, *c, taken, depth+1)
	}
	for p != nil && q != nil {
		if !b.equal(p.Car, q.Car, c, free, depth+1) {
			return false
		}
		p, q = list(p.Cdr), list(q.Cdr)
	}
	return p == q
}

func (b *Binders) equalForms(f *form, p, q *term.Pair, c comparison, taken int, depth limit.Depth) bool {
	left := b.number(f, p, taken, &c.left)
	right := b.number(f, q, taken, &c.right)
	defer b.drop(left.row)
	if left.lengths != right.lengths {
		return false
	}
	for i := range left.roles {
		if len(left.names[i]) != len(right.names[i]) {
			return false
		}
		c.alike = c.alike && slices.Equal(left.names[i], right.names[i])
	}
	for i := range left.roles {
		x, y := b.part(left.row, i), b.part(right.row, i)
		if left.first[i] != free && (b.variable(x) != nil || b.variable(y) != nil) {
			if b.variable(x) == nil || b.variable(y) == nil {
				return false
			}
			continue
		}
		inner := comparison{left.enter(i, c.left), right.enter(i, c.right), c.alike}
		if !b.equal(x, y, &inner, left.first[i], depth) {
			return false
		}
	}
	return true
}

// hashCache remembers the codes of recent terms, so that a reduction step costs only its new pairs.
type hashCache [1 << 12]struct {
	term *term.Pair
	code uint32
}

// Hash returns a code on which alpha-equivalent terms agree.
func (b *Binders) Hash(t term.Value) uint32 {
	if b.None() {
		return term.Hash(t)
	}
	if b.hashes == nil {
		b.hashes = new(hashCache)
	}
	code, _ := b.hash(t, environment{}, free, 0)
	return code
}

// hash also reports whether t has no binder and no bound variable. Its code is then term.Hash's,
// whether or not the summary was enough to tell.
func (b *Binders) hash(t term.Value, env environment, taken int, depth limit.Depth) (code uint32, plain bool) {
	if s := b.variable(t); s != nil {
		if number := env.number(s); number != free {
			return uint32(number), false
		}
	}
	p := list(t)
	if p == nil || p.Summary()&(b.markers|env.names) == 0 {
		return term.Hash(t), true
	}
	if depth.Full() {
		code = limit.OnNewStack(func() (code uint32) { code, plain = b.hash(t, env, taken, 0); return code })
		return code, plain
	}
	entry, outermost := &b.hashes[term.Hash(p)%uint32(len(b.hashes))], env.next == 0
	if outermost && entry.term == p {
		return entry.code, false
	}
	if f := b.formOf(p); f != nil {
		code = b.hashForm(f, p, env, taken, depth+1)
	} else {
		plain = true
		for element := range term.Elements(p) {
			elementCode, elementPlain := b.hash(element, env, free, depth+1)
			code, plain = term.Mix(code, elementCode), plain && elementPlain
		}
		if plain {
			return term.Hash(p), true
		}
	}
	if outermost {
		entry.term, entry.code = p, code
	}
	return code, false
}

func (b *Binders) hashForm(f *form, p *term.Pair, env environment, taken int, depth limit.Depth) uint32 {
	r := b.number(f, p, taken, &env)
	code := uint32(slices.Index(b.forms, f))
	for i := range r.roles {
		var partCode uint32
		if part := b.part(r.row, i); r.first[i] == free || b.variable(part) == nil {
			partCode, _ = b.hash(part, r.enter(i, env), r.first[i], depth)
		}
		code = term.Mix(code, partCode)
	}
	b.drop(r.row)
	return code
}
