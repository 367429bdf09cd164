// Package syntax holds syntax objects: data with positions, properties and sets of scopes, as
// in Flatt's "Binding as Sets of Scopes". It also has the templates and shapes with which
// macros written in Go build and take apart syntax.
package syntax

import (
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Syntax wraps an atom, or a pair, vector or box whose parts are Syntax in turn. A list is a
// chain of pairs that ends in term.Null or in a *Syntax. A Syntax is immutable to its users.
type Syntax struct {
	At source.Span

	datum   term.Value
	scopes  *Scopes
	pending *change // already applied to scopes, not yet to the parts of datum
	before  *Scopes // what scopes was without pending
	props   *property
}

// New wraps a datum whose parts are already syntax. The result has no scopes.
func New(datum term.Value, at source.Span) *Syntax { return &Syntax{At: at, datum: datum} }

// Const is a datum that stands for its value as it is: Datum returns that very value, and as
// an expression it evaluates to it.
type Const struct{ Value term.Value }

// Quoted returns an expression that evaluates to v itself, whatever v is.
func Quoted(v term.Value) *Syntax { return &Syntax{datum: &Const{v}} }

// E is syntax-e: the datum one level down.
func (s *Syntax) E() term.Value {
	if s.pending != nil {
		s.propagate()
	}
	return s.datum
}

// Symbol returns an identifier's name, and nil for other syntax.
func (s *Syntax) Symbol() *term.Symbol {
	name, _ := s.datum.(*term.Symbol)
	return name
}

// IsID reports whether s is an identifier.
func (s *Syntax) IsID() bool { return s.Symbol() != nil }

// Name returns an identifier's spelling, and "" for other syntax.
func (s *Syntax) Name() string {
	if name := s.Symbol(); name != nil {
		return name.Name()
	}
	return ""
}

// Keyword returns the keyword that s wraps, or nil.
func (s *Syntax) Keyword() *term.Keyword {
	k, _ := s.datum.(*term.Keyword)
	return k
}

// IsPair reports whether s wraps a pair.
func (s *Syntax) IsPair() bool {
	_, ok := s.datum.(*term.Pair)
	return ok
}

// IsNull reports whether s is ().
func (s *Syntax) IsNull() bool { return term.IsNull(s.datum) }

// Head returns the first element of a pair, and nil for other syntax.
func (s *Syntax) Head() *Syntax {
	if p, ok := s.E().(*term.Pair); ok {
		return p.Car.(*Syntax)
	}
	return nil
}

// Split returns the elements of a possibly improper list. The tail is nil for a proper list,
// and is s itself when s is neither a pair nor ().
func (s *Syntax) Split() (items []*Syntax, tail *Syntax) {
	n, _ := term.Length(s.datum)
	items = make([]*Syntax, 0, n)
	for v := term.Value(s); ; {
		switch x := v.(type) {
		case *term.Pair:
			items, v = append(items, x.Car.(*Syntax)), x.Cdr
		case *Syntax:
			if !x.IsPair() && !x.IsNull() {
				return items, x
			}
			v = x.E()
		default:
			return items, nil
		}
	}
}

// List is syntax->list.
func (s *Syntax) List() (items []*Syntax, ok bool) {
	items, tail := s.Split()
	return items, tail == nil
}

// Like wraps a datum, whose parts are already syntax, with the scopes, position and properties of s.
func (s *Syntax) Like(datum term.Value) *Syntax {
	return &Syntax{At: s.At, datum: datum, scopes: s.scopes, props: s.props}
}

// Rebuild is the inverse of Split: it returns a list like s with other elements. tail may be nil.
func (s *Syntax) Rebuild(items []*Syntax, tail *Syntax) *Syntax {
	if len(items) == 0 && tail != nil {
		return tail
	}
	return s.Like(Chain(items, tail))
}

// Chain conses items onto tail, or onto the empty list if tail is nil.
func Chain(items []*Syntax, tail *Syntax) term.Value {
	list := term.Null
	if tail != nil {
		list = tail
	}
	for i := len(items) - 1; i >= 0; i-- {
		list = term.Cons(items[i], list)
	}
	return list
}

// Renamed returns an identifier with the scopes and position of s. It is how a macro makes
// up a name, such as point-x, that the user's code can see.
func (s *Syntax) Renamed(name string) *Syntax {
	return &Syntax{At: s.At, datum: term.Intern(name), scopes: s.scopes}
}

// WithSpan returns s at another position.
func (s *Syntax) WithSpan(at source.Span) *Syntax {
	moved := *s
	moved.At = at
	return &moved
}

// A Container is a datum of another package, such as a prefab structure or a hash table,
// whose parts are wrapped when it becomes syntax.
type Container interface {
	// MapParts returns a copy with f applied to each part, or the receiver if it is opaque.
	MapParts(f func(term.Value) term.Value) term.Value
}

// mapParts copies a compound datum. f sees each element and any tail other than ().
func mapParts(datum term.Value, f func(term.Value) term.Value) term.Value {
	switch d := datum.(type) {
	case *term.Pair:
		var list term.Builder
		for p, ok := d, true; ok; p, ok = datum.(*term.Pair) {
			list.Add(f(p.Car))
			datum = p.Cdr
		}
		if !term.IsNull(datum) {
			datum = f(datum)
		}
		return list.Onto(datum)
	case *term.Vector:
		items := make([]term.Value, len(d.Items))
		for i, item := range d.Items {
			items[i] = f(item)
		}
		return &term.Vector{Items: items, Immutable: true}
	case *term.Box:
		return &term.Box{Value: f(d.Value), Immutable: true}
	case Container:
		return d.MapParts(f)
	}
	return datum
}

func isCompound(datum term.Value) bool {
	switch datum.(type) {
	case *term.Symbol:
		return false
	case *term.Pair, *term.Vector, *term.Box, Container:
		return true
	}
	return false
}

// Datum is syntax->datum.
func (s *Syntax) Datum() term.Value { return strip(s, 0) }

func strip(v term.Value, depth limit.Depth) term.Value {
	s, ok := v.(*Syntax)
	switch {
	case !ok:
		return v
	case !isCompound(s.datum):
		if c, ok := s.datum.(*Const); ok {
			return c.Value
		}
		return s.datum
	case depth.Full():
		return limit.OnNewStack(func() term.Value { return strip(s, 0) })
	}
	return mapParts(s.datum, func(part term.Value) term.Value { return strip(part, depth+1) })
}

// FromDatum is datum->syntax: it wraps every part of v that is not syntax yet, with the scopes
// of context, which may be nil.
func FromDatum(context *Syntax, v term.Value, at source.Span) *Syntax {
	var scopes *Scopes
	if context != nil {
		scopes = context.scopes
	}
	return wrap(v, scopes, at, 0)
}

func wrap(v term.Value, scopes *Scopes, at source.Span, depth limit.Depth) *Syntax {
	if s, ok := v.(*Syntax); ok {
		return s
	}
	if depth.Full() {
		return limit.OnNewStack(func() *Syntax { return wrap(v, scopes, at, 0) })
	}
	datum := mapParts(v, func(part term.Value) term.Value { return wrap(part, scopes, at, depth+1) })
	return &Syntax{At: at, datum: datum, scopes: scopes}
}

// Exactly is FromDatum for data that Datum must give back as it was: only pairs and vectors are taken apart.
func Exactly(v term.Value) *Syntax { return exactly(v, 0) }

func exactly(v term.Value, depth limit.Depth) *Syntax {
	switch v.(type) {
	case *term.Pair, *term.Vector:
		if depth.Full() {
			return limit.OnNewStack(func() *Syntax { return exactly(v, 0) })
		}
		return &Syntax{datum: mapParts(v, func(part term.Value) term.Value { return exactly(part, depth+1) })}
	case *Syntax, *term.Box, Container:
		return Quoted(v)
	}
	return &Syntax{datum: v}
}

// ReplaceScopes is replace-context: all the syntax in v gets the scopes of context, which may be nil.
func ReplaceScopes(context *Syntax, v term.Value) term.Value {
	return replaceScopes(FromDatum(context, false, source.Span{}).scopes, v, 0)
}

func replaceScopes(scopes *Scopes, v term.Value, depth limit.Depth) term.Value {
	if depth.Full() {
		return limit.OnNewStack(func() term.Value { return replaceScopes(scopes, v, 0) })
	}
	inner := func(part term.Value) term.Value { return replaceScopes(scopes, part, depth+1) }
	if s, ok := v.(*Syntax); ok {
		return &Syntax{At: s.At, datum: mapParts(s.datum, inner), scopes: scopes, props: s.props}
	}
	return mapParts(v, inner)
}

// String prints syntax as Racket does.
func (s *Syntax) String() string {
	where := ""
	if s.At.Known() {
		where = ":" + s.At.String()
	}
	return "#<syntax" + where + " " + term.Write(s.Datum()) + ">"
}
