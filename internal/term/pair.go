package term

import "iter"

// A Pair is immutable once it is shared, which lets it cache facts about the tree below it.
// Each cache is zero until it is first needed. Code that is still building a list may set Cdr.
// Make a new pair with Cons, never by copying a Pair, since the caches would come along.
type Pair struct {
	Car, Cdr Value

	State   uint32  // owned by package automaton: which patterns this term belongs to
	hash    uint32  // see Hash
	summary Summary // see Summarize
}

// Cons returns a new pair.
func Cons(car, cdr Value) *Pair { return &Pair{Car: car, Cdr: cdr} }

// List returns a list of the items.
func List(items ...Value) Value { return ListWithTail(items, Null) }

// ListWithTail returns the items consed onto tail.
func ListWithTail(items []Value, tail Value) Value {
	for i := len(items) - 1; i >= 0; i-- {
		tail = Cons(items[i], tail)
	}
	return tail
}

// IsNull reports whether v is the empty list.
func IsNull(v Value) bool {
	_, ok := v.(Empty)
	return ok
}

// IsList reports whether v is a proper list.
func IsList(v Value) bool {
	_, proper := Length(v)
	return proper
}

// Length counts the pairs along v, and reports whether they end in the empty list.
func Length(v Value) (n int, proper bool) {
	for p, ok := v.(*Pair); ok; p, ok = v.(*Pair) {
		n++
		v = p.Cdr
	}
	return n, IsNull(v)
}

// Slice returns the elements of v, and reports whether v is a proper list.
func Slice(v Value) (items []Value, proper bool) {
	n, proper := Length(v)
	items = make([]Value, n)
	for i := range items {
		p := v.(*Pair)
		items[i], v = p.Car, p.Cdr
	}
	return items, proper
}

// Elements iterates over the elements of a list, and ignores an improper tail.
func Elements(list Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for p, ok := list.(*Pair); ok && yield(p.Car); p, ok = p.Cdr.(*Pair) {
		}
	}
}

// A Builder makes a list from front to back. The zero Builder is empty.
type Builder struct{ first, last *Pair }

// Add appends v.
func (b *Builder) Add(v Value) {
	p := Cons(v, Null)
	if b.last == nil {
		b.first = p
	} else {
		b.last.Cdr = p
	}
	b.last = p
}

// AddUpTo appends the elements of list that come before end, which must be one of its pairs.
func (b *Builder) AddUpTo(list Value, end *Pair) {
	for p := list.(*Pair); p != end; p = p.Cdr.(*Pair) {
		b.Add(p.Car)
	}
}

// List returns the list. The builder must not be used afterwards.
func (b *Builder) List() Value { return b.Onto(Null) }

// Onto returns the elements consed onto tail. The builder must not be used afterwards.
func (b *Builder) Onto(tail Value) Value {
	if b.last == nil {
		return tail
	}
	b.last.Cdr = tail
	return b.first
}

// Patch serves functions that rewrite a tree and return nil for "no change". It returns p with
// the parts that are not nil replaced, or nil if both are.
func Patch(p *Pair, car, cdr Value) Value {
	switch {
	case car == nil && cdr == nil:
		return nil
	case car == nil:
		car = p.Car
	case cdr == nil:
		cdr = p.Cdr
	}
	return Cons(car, cdr)
}
