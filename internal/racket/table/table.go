// Package table has Racket's hash tables and sets, mutable and persistent.
//
// Their order is the same in every run. A table whose keys are integers, symbols,
// characters, strings, booleans or lists of these has the order that it has in Racket 8.7, since
// models print tables and compare the result of set->list. Others keep the order of insertion.
package table

import (
	"cmp"
	"iter"
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// A Kind says how keys are compared.
type Kind uint8

// The kinds of table. Eq compares as Eqv does; the two only print differently.
const (
	Equal Kind = iota
	Eqv
	Eq
	Always
)

// Suffix returns what follows "hash" or "set" in the names for this kind.
func (k Kind) Suffix() string { return [...]string{"", "eqv", "eq", "alw"}[k] }

func (k Kind) same(a, b term.Value) bool {
	switch k {
	case Equal:
		return term.Equal(a, b)
	case Always:
		return EqualAlways(a, b)
	}
	return term.Eqv(a, b)
}

// An Entry is a key with its value.
type Entry struct{ Key, Value term.Value }

// A Hash is a hash table. A persistent one changes by With and Without, a mutable one by Put,
// Delete and Clear.
type Hash struct {
	Kind Kind
	Weak bool // only what hash-weak? answers: keys are never dropped

	Ephemeron bool // of a Weak one

	mutable *store

	root      *node
	count     int
	serial    uint32  // of the latest key
	unordered bool    // some key's code differs between runs, so serials give the order
	listed    []Entry // see Entries
}

// New returns an empty persistent table.
func New(kind Kind) *Hash { return &Hash{Kind: kind} }

// NewMutable returns an empty mutable table.
func NewMutable(kind Kind) *Hash { return &Hash{Kind: kind, mutable: &store{}} }

// Mutable reports whether h changes in place.
func (h *Hash) Mutable() bool { return h.mutable != nil }

// Len returns the number of keys.
func (h *Hash) Len() int {
	if h.mutable != nil {
		return h.mutable.live
	}
	return h.count
}

// Get returns the value of key, or nil.
func (h *Hash) Get(key term.Value) term.Value {
	if h.mutable != nil {
		return h.mutable.get(h.Kind, key)
	}
	if h.count == 0 {
		return nil
	}
	code, _ := trieCode(h.Kind, key)
	return h.root.get(h.Kind, key, code)
}

// With returns the persistent table h with key mapped to value.
func (h *Hash) With(key, value term.Value) *Hash {
	code, repeatable := trieCode(h.Kind, key)
	root, added := h.root.with(h.Kind, &leaf{Entry{key, value}, code, h.serial + 1}, 0)
	next := &Hash{Kind: h.Kind, root: root, count: h.count, serial: h.serial + 1, unordered: h.unordered || !repeatable}
	if added {
		next.count++
	}
	return next
}

// Without returns the persistent table h without key.
func (h *Hash) Without(key term.Value) *Hash {
	code, _ := trieCode(h.Kind, key)
	root := h.root.without(h.Kind, key, code, 0)
	if root == h.root {
		return h
	}
	return &Hash{Kind: h.Kind, root: root, count: h.count - 1, serial: h.serial, unordered: h.unordered}
}

// Key returns the key of h that counts as the same as key, or nil.
func (h *Hash) Key(key term.Value) term.Value {
	if h.mutable != nil {
		if at := h.mutable.find(h.Kind, key, storeCode(h.Kind, key)); at != nil {
			return at.Key
		}
		return nil
	}
	for own := range h.All() {
		if h.Kind.same(own, key) {
			return own
		}
	}
	return nil
}

// Put maps key to value in the mutable table h.
func (h *Hash) Put(key, value term.Value) { h.mutable.put(h.Kind, key, value) }

// Delete removes key from the mutable table h.
func (h *Hash) Delete(key term.Value) { h.mutable.delete(h.Kind, key) }

// Clear empties the mutable table h.
func (h *Hash) Clear() { *h.mutable = store{} }

// Add is Put for a mutable table and With for a persistent one. It returns the changed table.
func (h *Hash) Add(key, value term.Value) *Hash {
	if h.mutable == nil {
		return h.With(key, value)
	}
	h.Put(key, value)
	return h
}

// Empty returns a new table like h without keys.
func (h *Hash) Empty() *Hash {
	empty := &Hash{Kind: h.Kind, Weak: h.Weak, Ephemeron: h.Ephemeron}
	if h.mutable != nil {
		empty.mutable = &store{}
	}
	return empty
}

// Copy returns a mutable table with the entries of h.
func (h *Hash) Copy() *Hash {
	copied := NewMutable(h.Kind)
	copied.Weak, copied.Ephemeron = h.Weak, h.Ephemeron
	if h.mutable != nil {
		*copied.mutable = *h.mutable
		copied.mutable.slots, copied.mutable.index = slices.Clone(h.mutable.slots), slices.Clone(h.mutable.index)
		return copied
	}
	for key, value := range h.All() {
		copied.Put(key, value)
	}
	return copied
}

// All iterates in the order of Racket's for loops. A mutable table may change meanwhile.
func (h *Hash) All() iter.Seq2[term.Value, term.Value] {
	return func(yield func(key, value term.Value) bool) {
		if h.mutable == nil && !h.unordered {
			h.root.walk(false, func(l *leaf) bool { return yield(l.Key, l.Value) })
			return
		}
		for e, at := h.Next(0); at >= 0 && yield(e.Key, e.Value); e, at = h.Next(at + 1) {
		}
	}
}

// Next returns the first entry at or after a position, in the order of All, with its own
// position. That is -1 if there is none. Positions start at zero.
func (h *Hash) Next(from int) (e Entry, at int) {
	if h.mutable != nil {
		return h.mutable.next(h.Kind, from)
	}
	if entries := h.Entries(); from < len(entries) {
		return entries[from], from
	}
	return Entry{}, -1
}

// Entries returns the entries in the order of All. The caller must not change the slice.
func (h *Hash) Entries() []Entry {
	if h.mutable != nil {
		return h.mutable.entries(h.Kind)
	}
	if len(h.listed) != h.count {
		h.listed = h.list(false)
	}
	return h.listed
}

// Folded returns the entries in the order of hash-map and hash-for-each, in a new slice.
func (h *Hash) Folded() []Entry {
	if h.mutable != nil {
		return h.mutable.entries(h.Kind)
	}
	return h.list(true)
}

func (h *Hash) list(childrenFirst bool) []Entry {
	leaves := make([]*leaf, 0, h.count)
	h.root.walk(childrenFirst, func(l *leaf) bool {
		leaves = append(leaves, l)
		return true
	})
	if h.unordered {
		slices.SortFunc(leaves, func(a, b *leaf) int { return cmp.Compare(a.serial, b.serial) })
	}
	entries := make([]Entry, len(leaves))
	for i, l := range leaves {
		entries[i] = l.Entry
	}
	return entries
}

// EqualTo implements term.Structural.
func (h *Hash) EqualTo(other term.Value, equal func(a, b term.Value) bool) bool {
	g, ok := other.(*Hash)
	if !ok || g.Kind != h.Kind || g.Mutable() != h.Mutable() || g.Weak != h.Weak || g.Len() != h.Len() {
		return false
	}
	for key, value := range h.All() {
		if theirs := g.Get(key); theirs == nil || !equal(value, theirs) {
			return false
		}
	}
	return true
}

// HashWith implements term.Structural.
func (h *Hash) HashWith(hash func(term.Value) uint32) uint32 {
	sum := uint32(h.Kind)
	for key, value := range h.All() {
		sum += term.Mix(hash(key), hash(value))
	}
	return sum
}

// Shape implements term.Compound. Keys are sorted if they are atoms of one sort.
func (h *Hash) Shape() term.Shape {
	if h.Weak {
		return term.Shape{Text: func(term.Mode) string { return "#<hash>" }, Quotable: true}
	}
	entries := slices.Clone(h.Entries())
	if uniform(entries) {
		SortByKey(entries)
	}
	parts := make([]term.Value, 0, 2*len(entries))
	for _, e := range entries {
		parts = append(parts, e.Key, e.Value)
	}
	name := "hash" + h.Kind.Suffix()
	return term.Shape{Open: "#" + name + "(", Close: ")", Entries: true, Parts: parts, Constructor: name, Quotable: true}
}

// MapParts implements syntax.Container: the values of a persistent table are syntax when it is.
func (h *Hash) MapParts(f func(term.Value) term.Value) term.Value {
	if h.mutable != nil {
		return h
	}
	mapped := h
	for key, value := range h.All() {
		mapped = mapped.With(key, f(value))
	}
	return mapped
}
