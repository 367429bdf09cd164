package binding

import (
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// Redex's substitute renames every binder in its subject, and models print the result: (λ (y) y)
// comes out as (λ (y«1») y«1»). Doing the same would copy the whole subject each time. It is enough
// to rename the binders that still have the names their author wrote, and that happens once for
// each term: the output then differs from Redex's only in the numbers.

// markCache remembers recent results, since a recursive function is unfolded again and again.
type markCache [256]struct{ written, marked *term.Pair }

// Mark returns t with a fresh name for each binder that has not had one yet.
func (b *Binders) Mark(t term.Value) term.Value {
	p, ok := t.(*term.Pair)
	if !ok || b.None() || !b.mayNeedMarks(p) {
		return t
	}
	if b.marks == nil {
		b.marks = new(markCache)
	}
	entry := &b.marks[uint64(p.Summary())*0x9E3779B97F4A7C15>>56]
	if entry.written != p {
		marked, changed := b.mark(p, 0).(*term.Pair)
		if !changed {
			return t
		}
		entry.written, entry.marked = p, marked
	}
	return entry.marked
}

func (b *Binders) mayNeedMarks(p *term.Pair) bool {
	summary := p.Summary()
	return summary&b.markers != 0 && summary&(term.Improper|term.Marked) == 0
}

// mark returns nil if nothing changes.
func (b *Binders) mark(t term.Value, depth limit.Depth) term.Value {
	p, ok := t.(*term.Pair)
	if !ok || !b.mayNeedMarks(p) {
		return nil
	}
	if depth.Full() {
		return limit.OnNewStack(func() term.Value { return b.mark(p, 0) })
	}
	result := p
	if f := b.formOf(p); f != nil {
		r := b.read(f, p)
		if b.hasWrittenBinder(r) {
			b.rename(r, false, nil)
		}
		for i := range r.roles {
			if marked := b.mark(b.part(r, i), depth+1); marked != nil {
				b.parts[r.base+i] = marked
			}
		}
		result = b.rebuild(r).(*term.Pair)
	} else if marked := b.markElements(p, depth+1); marked != nil {
		result = marked.(*term.Pair)
	}
	if result.SetMarked(); result == p {
		return nil
	}
	return result
}

func (b *Binders) markElements(p *term.Pair, depth limit.Depth) term.Value {
	if depth.Full() {
		return limit.OnNewStack(func() term.Value { return b.markElements(p, 0) })
	}
	var rest term.Value
	first := b.mark(p.Car, depth)
	if next, ok := p.Cdr.(*term.Pair); ok && next.Summary()&b.markers != 0 {
		rest = b.markElements(next, depth+1)
	}
	return term.Patch(p, first, rest)
}

// IsMarked reports whether all the binders of t itself have been given fresh names at some time.
func (b *Binders) IsMarked(t term.Value) bool {
	f := b.formByState(t)
	if f == nil {
		return true
	}
	r := b.read(f, t.(*term.Pair))
	written := b.hasWrittenBinder(r)
	b.drop(r)
	return !written
}

func (b *Binders) hasWrittenBinder(r row) bool {
	var buffer [4]*term.Symbol
	for i, role := range r.roles {
		if role.binds(false) {
			for _, name := range b.exported(buffer[:0], b.part(r, i)) {
				if name.ID() != 0 {
					return true
				}
			}
		}
	}
	return false
}
