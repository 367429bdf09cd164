package binding

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// A summary cannot tell bound names from free ones, and under hundreds of nested binders it has
// every bit set. Opening those binders one by one would then search the whole body each time. So
// a substitution that gets deep works out the free variables of the binding forms below, once, and
// later ones stop at the first form that does not have their name.

const (
	// deepSearch is the depth, in pairs, at which a substitution starts to keep track.
	deepSearch limit.Depth = 96
	// maxFree is the most free variables that are listed for one term.
	maxFree = 128
	// spareEntries is how far the table may outgrow the largest term before it is dropped.
	spareEntries = 1 << 14
)

// A freeSet has at least the free variables of a term.
type freeSet struct {
	names []*term.Symbol // never changed once they are in a set
	many  bool           // more than are worth listing
}

type freeTable struct {
	sets  map[*term.Pair]freeSet
	bound int
}

// misses reports whether the binding form p is known to have none of the names of s free.
func (b *Binders) misses(p *term.Pair, s *substitution, depth limit.Depth) bool {
	if b.free.sets == nil && depth < deepSearch {
		return false
	}
	set, known := b.free.sets[p]
	if !known {
		if depth < deepSearch {
			return false
		}
		if b.free.sets == nil || len(b.free.sets) > b.free.bound {
			b.free = freeTable{sets: map[*term.Pair]freeSet{}}
		}
		before := len(b.free.sets)
		set = b.freeIn(p, false, depth)
		b.free.bound = max(b.free.bound, 2*(len(b.free.sets)-before)+spareEntries)
	}
	for _, m := range s.mappings {
		if set.many || b.variable(m.Name) == nil || slices.Contains(set.names, m.Name) {
			return false
		}
	}
	return true
}

func (b *Binders) freeIn(t term.Value, taken bool, depth limit.Depth) (set freeSet) {
	if s := b.variable(t); s != nil {
		return freeSet{names: []*term.Symbol{s}}
	}
	p := list(t)
	if p == nil {
		return freeSet{}
	}
	if depth.Full() {
		return limit.OnNewStack(func() freeSet { return b.freeIn(p, taken, 0) })
	}
	if known, ok := b.free.sets[p]; ok && !taken {
		return known
	}
	if f := b.formOf(p); f != nil {
		set = b.freeInForm(b.read(f, p), taken, depth+1)
	} else {
		for element := range term.Elements(p) {
			set = set.union(b.freeIn(element, false, depth+1))
		}
	}
	if !taken { // other lists are entered too, since terms share them
		b.free.sets[p] = set
	}
	return set
}

func (b *Binders) freeInForm(r row, taken bool, depth limit.Depth) (set freeSet) {
	for i, role := range r.roles {
		bound := role.binds(taken)
		if bound && b.variable(b.part(r, i)) != nil {
			continue
		}
		inner := b.freeIn(b.part(r, i), bound, depth)
		for _, source := range role.scope {
			if r.roles[source].binds(taken) {
				inner = inner.without(b.exported(nil, b.part(r, source)))
			}
		}
		set = set.union(inner)
	}
	b.drop(r)
	return set
}

func (s freeSet) union(other freeSet) freeSet {
	if len(other.names) > len(s.names) {
		s, other = other, s
	}
	names := slices.Clip(s.names)
	for _, name := range other.names {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if s.many || other.many || len(names) > maxFree {
		return freeSet{many: true}
	}
	return freeSet{names: names}
}

func (s freeSet) without(bound []*term.Symbol) freeSet {
	isBound := func(name *term.Symbol) bool { return slices.Contains(bound, name) }
	if slices.ContainsFunc(s.names, isBound) {
		s.names = slices.DeleteFunc(slices.Clone(s.names), isBound)
	}
	return s
}
