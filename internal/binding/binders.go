// Package binding gives a language's binding forms their meaning: freshening, capture-avoiding
// substitution and alpha-equivalence.
//
// An instance of a binding form is read as a flat row of parts, one for each leaf of its shape and
// each repetition. A layout says for every part which other parts are in scope there. It depends
// only on the lengths of the repetitions, so it is worked out once and all the algorithms here are
// loops over parts.
//
// A part that some #:refers-to or #:exports names is a source. A source that is a variable is a
// binder; one that is itself a binding form supplies the binders that it exports. Exported binders
// that no enclosing form takes up are free names.
package binding

import (
	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// Binders holds the binding forms of one language. It is not safe for concurrent use.
type Binders struct {
	automaton *automaton.Automaton
	forms     []*form
	byState   automaton.Table[[]*form]
	literals  []bool       // by symbol ID
	markers   term.Summary // a term that has none of these bits holds no binding form
	parts     []term.Value // a stack of the rows being worked on
	lengths   []byte       // of the repetitions of the row just read, as varints
	marks     *markCache
	hashes    *hashCache
	free      freeTable
}

// New prepares the binding forms of lang.
func New(a *automaton.Automaton, lang *model.Language) *Binders {
	b := &Binders{automaton: a}
	for _, written := range lang.BindingForms {
		f := newForm(written, a.Exact(lang, written.Shape.Pattern()))
		b.forms = append(b.forms, f)
		b.markers |= f.marker
	}
	if len(b.forms) > 0 {
		for _, s := range lang.Literals() {
			if id := int(s.ID()); id >= len(b.literals) {
				b.literals = append(b.literals, make([]bool, id+1-len(b.literals))...)
			}
			b.literals[s.ID()] = s.ID() != 0
		}
	}
	return b
}

// None reports whether the language has no binding forms.
func (b *Binders) None() bool { return len(b.forms) == 0 }

// variable returns t if it can be a binder, which a literal of the language cannot.
func (b *Binders) variable(t term.Value) *term.Symbol {
	s, ok := t.(*term.Symbol)
	if !ok || int(s.ID()) < len(b.literals) && b.literals[s.ID()] {
		return nil
	}
	return s
}

// formOf returns the binding form that p is an instance of, or nil.
func (b *Binders) formOf(p *term.Pair) *form {
	if p.Summary()&b.markers == 0 {
		return nil
	}
	return b.formByState(p)
}

// formByState is formOf for a term that has been labelled and may not need a summary at all.
func (b *Binders) formByState(t term.Value) *form {
	p, ok := t.(*term.Pair)
	if !ok {
		return nil
	}
	state := b.automaton.PairState(p)
	candidates := b.byState.Get(state)
	if candidates == nil {
		candidates = b.byState.Put(state, new([]*form))
		for _, f := range b.forms {
			if state.May(f.node) {
				*candidates = append(*candidates, f)
			}
		}
	}
	for _, f := range *candidates {
		if state.Sure(f.node) || b.automaton.Is(f.node, p) {
			return f
		}
	}
	return nil
}

// A row is an instance of a binding form, whose parts stand on the stack from base.
type row struct {
	*layout
	form *form
	term *term.Pair
	base int
}

// read pushes the parts of p. The caller pops them with drop or rebuild.
func (b *Binders) read(f *form, p *term.Pair) row {
	base := len(b.parts)
	b.lengths = b.lengths[:0]
	b.pushParts(f.shape, p)
	return row{f.layoutFor(b.lengths), f, p, base}
}

func (b *Binders) part(r row, i int) term.Value { return b.parts[r.base+i] }

func (b *Binders) drop(r row) { b.parts = b.parts[:r.base] }

// exported appends the binders that a source supplies, strongest first.
func (b *Binders) exported(names []*term.Symbol, source term.Value) []*term.Symbol {
	if s := b.variable(source); s != nil {
		return append(names, s)
	}
	if p, ok := source.(*term.Pair); ok {
		if f := b.formOf(p); f != nil && f.exports != nil {
			r := b.read(f, p)
			for _, i := range r.exports {
				names = b.exported(names, b.part(r, i))
			}
			b.drop(r)
		}
	}
	return names
}

// list returns t if the binding algorithms look inside it. Like Redex, they leave dotted lists alone.
func list(t term.Value) *term.Pair {
	if p, ok := t.(*term.Pair); ok && p.Summary()&term.Improper == 0 {
		return p
	}
	return nil
}
