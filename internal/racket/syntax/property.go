package syntax

import (
	"iter"

	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

type property struct {
	key, value term.Value
	preserved  bool
	next       *property
}

// ParenShape is the key of the property that holds #\[ or #\{ for a list written with those.
var ParenShape = term.Intern("paren-shape")

var squareShape = &property{key: ParenShape, value: term.Char('['), preserved: true}

// NewBracketed is New for a list that was opened with the given character.
func NewBracketed(datum term.Value, at source.Span, open rune) *Syntax {
	s := New(datum, at)
	switch open {
	case '[':
		s.props = squareShape
	case '{':
		s.props = &property{key: ParenShape, value: term.Char(open), preserved: true}
	}
	return s
}

// Property returns the value of a syntax property, or nil.
func (s *Syntax) Property(key term.Value) term.Value {
	for p := s.props; p != nil; p = p.next {
		if p.key == key {
			return p.value
		}
	}
	return nil
}

// WithProperty returns s with a property set.
func (s *Syntax) WithProperty(key, value term.Value) *Syntax {
	return s.WithPreservedProperty(key, value, key == ParenShape)
}

// WithPreservedProperty is WithProperty that also says what syntax-property-preserved? answers.
func (s *Syntax) WithPreservedProperty(key, value term.Value, preserved bool) *Syntax {
	marked := *s
	marked.props = &property{key, value, preserved, s.props.without(key)}
	return &marked
}

// WithoutProperty returns s with a property removed.
func (s *Syntax) WithoutProperty(key term.Value) *Syntax {
	marked := *s
	marked.props = s.props.without(key)
	return &marked
}

func (p *property) without(key term.Value) *property {
	switch {
	case p == nil:
		return nil
	case p.key == key:
		return p.next
	}
	if rest := p.next.without(key); rest != p.next {
		return &property{p.key, p.value, p.preserved, rest}
	}
	return p
}

// PropertyKeys iterates over the keys of the properties, and whether each is preserved.
func (s *Syntax) PropertyKeys() iter.Seq2[term.Value, bool] {
	return func(yield func(term.Value, bool) bool) {
		for p := s.props; p != nil && yield(p.key, p.preserved); p = p.next {
		}
	}
}

// HasProperties reports whether s has any property beside its shape.
func (s *Syntax) HasProperties() bool {
	return s.props != nil && (s.props.key != ParenShape || s.props.next != nil)
}

// Tracking returns the result of a macro with the properties of its use too. Where both have a
// key, the value is the pair of the two.
func (s *Syntax) Tracking(use *Syntax) *Syntax { return s.merged(use, true) }

// Inheriting is Tracking that keeps the value of s where both have a key.
func (s *Syntax) Inheriting(use *Syntax) *Syntax { return s.merged(use, false) }

func (s *Syntax) merged(use *Syntax, paired bool) *Syntax {
	for p := use.props; p != nil; p = p.next {
		switch own := s.Property(p.key); {
		case p.key == ParenShape:
		case own == nil:
			s = s.WithPreservedProperty(p.key, p.value, p.preserved)
		case paired:
			s = s.WithPreservedProperty(p.key, term.Cons(own, p.value), p.preserved)
		}
	}
	return s
}

// WithPropertiesOf returns s with the properties of other in place of its own.
func (s *Syntax) WithPropertiesOf(other *Syntax) *Syntax {
	marked := *s
	marked.props = other.props
	return &marked
}
