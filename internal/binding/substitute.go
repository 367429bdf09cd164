package binding

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Mapping replaces one free name.
type Mapping struct {
	Name  *term.Symbol
	Value term.Value
}

type substitution struct {
	mappings []Mapping    // the first for a name counts
	domain   term.Summary // of the names
	carries  term.Summary // of the values; zero if they cannot be captured
}

func renaming(mappings []Mapping) substitution {
	s := substitution{mappings: mappings}
	for _, m := range mappings {
		s.domain |= m.Name.Bit()
	}
	return s
}

// Substitute replaces free names in t, all at once. It renames a binder only where that would
// capture a name, and shares every subterm that does not change. Of two mappings for one name the
// first counts.
func (b *Binders) Substitute(t term.Value, mappings []Mapping) term.Value {
	s := renaming(mappings)
	if !b.None() {
		for _, m := range mappings {
			s.carries |= term.Summarize(m.Value) & term.SymbolBits
		}
	}
	if replaced := b.replace(t, &s, false, 0); replaced != nil {
		return replaced
	}
	return t
}

// replace returns nil if nothing changes. With taken, an enclosing form has taken up the binders
// that t exports.
func (b *Binders) replace(t term.Value, s *substitution, taken bool, depth limit.Depth) term.Value {
	switch t := t.(type) {
	case *term.Symbol:
		for _, m := range s.mappings {
			if m.Name == t {
				return m.Value
			}
		}
	case *term.Pair:
		if summary := t.Summary(); summary&s.domain == 0 || summary&term.Improper != 0 {
			return nil
		}
		if f := b.formOf(t); f != nil {
			if !taken && b.misses(t, s, depth) {
				return nil
			}
			return b.replaceInForm(b.read(f, t), s, taken, depth+1)
		}
		return b.replaceElements(t, s, depth+1)
	}
	return nil
}

func (b *Binders) replaceElements(p *term.Pair, s *substitution, depth limit.Depth) term.Value {
	if depth.Full() {
		s := s.clone()
		return limit.OnNewStack(func() term.Value { return b.replaceElements(p, s, 0) })
	}
	var rest term.Value
	first := b.replace(p.Car, s, false, depth)
	if next, ok := p.Cdr.(*term.Pair); ok && next.Summary()&s.domain != 0 {
		rest = b.replaceElements(next, s, depth+1)
	}
	return term.Patch(p, first, rest)
}

// clone lets a closure hold a substitution without moving every caller's to the heap.
func (s *substitution) clone() *substitution {
	c := &substitution{domain: s.domain, carries: s.carries, mappings: make([]Mapping, len(s.mappings))}
	copy(c.mappings, s.mappings)
	return c
}

func (b *Binders) replaceInForm(r row, s *substitution, taken bool, depth limit.Depth) term.Value {
	if depth.Full() {
		s := s.clone()
		return limit.OnNewStack(func() term.Value { return b.replaceInForm(r, s, taken, 0) })
	}
	if s.carries != 0 && b.wouldCapture(r, s, depth) {
		b.rename(r, false, nil)
	}
	changed := false
	for i, role := range r.roles {
		part, bound := b.part(r, i), role.binds(taken)
		if term.Summarize(part)&s.domain == 0 || bound && b.variable(part) != nil {
			continue
		}
		visible := *s
		for _, source := range role.scope {
			if r.roles[source].binds(taken) {
				visible.mappings = b.without(visible.mappings, b.part(r, source))
			}
		}
		if len(visible.mappings) == 0 {
			continue
		}
		if replaced := b.replace(part, &visible, bound, depth); replaced != nil {
			b.parts[r.base+i], changed = replaced, true
		}
	}
	if !changed {
		b.drop(r)
		return nil
	}
	return b.rebuild(r)
}

// without returns the mappings for the names that source does not bind.
func (b *Binders) without(mappings []Mapping, source term.Value) []Mapping {
	var buffer [4]*term.Symbol
	for _, name := range b.exported(buffer[:0], source) {
		named := func(m Mapping) bool { return m.Name == name }
		if slices.ContainsFunc(mappings, named) {
			if len(mappings) == 1 {
				return nil
			}
			mappings = slices.DeleteFunc(slices.Clone(mappings), named)
		}
	}
	return mappings
}

// wouldCapture reports whether a binder of the row is free in a value that s puts into it.
func (b *Binders) wouldCapture(r row, s *substitution, depth limit.Depth) bool {
	var buffer [4]*term.Symbol
	for i, role := range r.roles {
		if !role.source || role.exported {
			continue
		}
		for _, binder := range b.exported(buffer[:0], b.part(r, i)) {
			if binder.Bit()&s.carries == 0 {
				continue
			}
			for _, m := range s.mappings {
				if b.isFree(binder, m.Value, depth) && b.isFree(m.Name, r.term, depth) {
					return true
				}
			}
		}
	}
	return false
}

func (b *Binders) isFree(name *term.Symbol, t term.Value, depth limit.Depth) bool {
	identity := renaming([]Mapping{{name, name}})
	return b.replace(t, &identity, false, depth) != nil
}

// Freshen returns t with new names for its own binders if it is a binding form, and otherwise nil.
// The forms inside it keep theirs.
func (b *Binders) Freshen(t term.Value) term.Value {
	f := b.formByState(t)
	if f == nil {
		return nil
	}
	r := b.read(f, t.(*term.Pair))
	b.rename(r, false, nil)
	return b.rebuild(r)
}

// rename gives new names to the binders that the row exports, or to those that it does not, and
// updates the references to them. It appends to exports what became of the exported ones.
func (b *Binders) rename(r row, exported bool, exports []Mapping) []Mapping {
	var (
		renamedBuffer, scopeBuffer [4]Mapping
		endsBuffer                 [8]int
		nameBuffer                 [4]*term.Symbol
	)
	renamed, ends := renamedBuffer[:0], append(endsBuffer[:0], 0) // part i has renamed[ends[i]:ends[i+1]]
	for i, role := range r.roles {
		switch {
		case role.source && role.exported == exported:
			var part term.Value
			part, renamed = b.renameSource(b.part(r, i), renamed)
			b.parts[r.base+i] = part
		case role.source: // it keeps its names, and they still hide weaker binders
			for _, name := range b.exported(nameBuffer[:0], b.part(r, i)) {
				renamed = append(renamed, Mapping{name, name})
			}
		}
		ends = append(ends, len(renamed))
	}
	for i, role := range r.roles {
		if len(role.scope) == 0 || role.source && b.variable(b.part(r, i)) != nil {
			continue
		}
		scope := scopeBuffer[:0]
		for _, source := range role.scope {
			scope = append(scope, renamed[ends[source]:ends[source+1]]...)
		}
		s := renaming(scope)
		if replaced := b.replace(b.part(r, i), &s, role.source, 0); replaced != nil {
			b.parts[r.base+i] = replaced
		}
	}
	if exported {
		for _, i := range r.exports {
			exports = append(exports, renamed[ends[i]:ends[i+1]]...)
		}
	}
	return exports
}

func (b *Binders) renameSource(source term.Value, renamed []Mapping) (term.Value, []Mapping) {
	if name := b.variable(source); name != nil {
		fresh := term.Fresh(name)
		return fresh, append(renamed, Mapping{name, fresh})
	}
	if p := list(source); p != nil {
		if f := b.formOf(p); f != nil && f.exports != nil {
			r := b.read(f, p)
			renamed = append(renamed, b.rename(r, true, nil)...)
			return b.rebuild(r), renamed
		}
	}
	return source, renamed
}
