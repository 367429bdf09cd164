package binding

import (
	"encoding/binary"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

type form struct {
	node    *automaton.Node
	shape   *model.Shape
	exports *model.Beta
	marker  term.Summary // bits of which every instance has one
	fixed   *layout      // if nothing in the shape repeats
	layouts map[string]*layout
}

func newForm(written *model.BindingForm, node *automaton.Node) *form {
	f := &form{node: node, shape: written.Shape, exports: written.Exports, marker: ^term.Marked}
	for _, item := range f.shape.Items {
		if literal, ok := item.Leaf.(*model.Literal); ok && !item.Repeat {
			if s, ok := literal.Value.(*term.Symbol); ok {
				f.marker = s.Bit()
				break
			}
		}
	}
	return f
}

// maxLayouts bounds a form's cache when its instances keep coming in new lengths.
const maxLayouts = 256

func (f *form) layoutFor(lengths []byte) *layout {
	if len(lengths) == 0 {
		if f.fixed == nil {
			f.fixed = newLayout(f, nil)
		}
		return f.fixed
	}
	l := f.layouts[string(lengths)]
	if l == nil {
		if f.layouts == nil || len(f.layouts) == maxLayouts {
			f.layouts = map[string]*layout{}
		}
		l = newLayout(f, lengths)
		f.layouts[string(lengths)] = l
	}
	return l
}

func isPart(s *model.Shape) bool {
	_, literal := s.Leaf.(*model.Literal)
	return s.Leaf != nil && !literal
}

// repetitions returns how often item i of s occurs, given the rest of the list from there.
func repetitions(s *model.Shape, i int, rest term.Value) int {
	if !s.Items[i].Repeat {
		return 1
	}
	n, _ := term.Length(rest)
	return n - (len(s.Items) - 1 - i)
}

func (b *Binders) pushParts(s *model.Shape, t term.Value) {
	for i, item := range s.Items {
		n := repetitions(s, i, t)
		if item.Repeat {
			b.lengths = binary.AppendUvarint(b.lengths, uint64(n))
		}
		for range n {
			p := t.(*term.Pair)
			if item.Leaf == nil {
				b.pushParts(item, p.Car)
			} else if isPart(item) {
				b.parts = append(b.parts, p.Car)
			}
			t = p.Cdr
		}
	}
}

// rebuild pops the row, and returns its term with the parts as they now stand.
func (b *Binders) rebuild(r row) term.Value {
	t, _ := refill(r.form.shape, r.term, b.parts[r.base:])
	b.drop(r)
	if t == nil {
		return r.term
	}
	return t
}

// refill returns t with new parts, or nil if they are the old ones, and the parts left over.
func refill(s *model.Shape, t term.Value, parts []term.Value) (term.Value, []term.Value) {
	var result term.Builder
	unchanged, changed := t, false // the list from the end of what result has
	for i, item := range s.Items {
		for range repetitions(s, i, t) {
			p := t.(*term.Pair)
			var element term.Value
			if item.Leaf == nil {
				element, parts = refill(item, p.Car, parts)
			} else if isPart(item) {
				if !identical(parts[0], p.Car) {
					element = parts[0]
				}
				parts = parts[1:]
			}
			t = p.Cdr
			if element != nil {
				result.AddUpTo(unchanged, p)
				result.Add(element)
				unchanged, changed = t, true
			}
		}
	}
	if !changed {
		return nil, parts
	}
	return result.Onto(unchanged), parts
}

// identical serves for a part and what became of it: only pairs and symbols are ever replaced.
func identical(now, before term.Value) bool {
	switch before := before.(type) {
	case *term.Pair:
		p, _ := now.(*term.Pair)
		return p == before
	case *term.Symbol:
		s, _ := now.(*term.Symbol)
		return s == before
	}
	return true
}
