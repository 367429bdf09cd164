// Package term is the one representation of values. Redex terms and the host language's data
// are the same thing, so nothing is converted when a rule calls a helper.
package term

// A Value is one of
//
//	bool, Char, *Symbol, *Keyword, *String, *Bytes
//	int, *big.Int (outside int's range), *big.Rat (not whole), float64, *Complex
//	Empty, *Pair, *Vector, *Box, *Proxy, Hole, Void, EOF
//
// or a comparable value of another package's type, which may implement Structural, and
// Printable or Compound.
// It is never nil, so nil can stand for "no value".
type Value interface{}

// Empty is the type of the empty list.
type Empty struct{}

// Null is the empty list.
var Null Value = Empty{}

// Void is the result of an expression that is run for its effect.
type Void struct{}

// EOF marks the end of a port.
type EOF struct{}

// Char is a character.
type Char rune

// A Hole is the place in a context where a term is plugged. Both kinds are equal and print
// alike, but plugging passes over a hidden one.
type Hole uint8

// The kinds of hole.
const (
	OpenHole Hole = iota
	HiddenHole
)

// A String is a sequence of characters.
type String struct {
	Runes     []rune
	Immutable bool
}

// NewString returns a mutable string.
func NewString(text string) *String { return &String{Runes: []rune(text)} }

func (s *String) String() string { return string(s.Runes) }

// Bytes is a byte string.
type Bytes struct {
	Data      []byte
	Immutable bool
}

// A Vector is an array of values.
type Vector struct {
	Items     []Value
	Immutable bool
}

// A Box holds one value.
type Box struct {
	Value     Value
	Immutable bool
}

// A Proxy is a chaperone or an impersonator of a vector, a box, a table, a structure or a procedure.
// Code that does not know about proxies refuses one as a value of the wrong type.
type Proxy struct {
	Target   Value        // which may be a Proxy too
	Handler  Value        // a procedure that is given an operation and its arguments
	Contents func() Value // reads the whole through the handler, into a value that is no Proxy

	Wrapper      Value   // what a call of the proxy calls in place of Target, or nil
	Impersonates bool    // it is no chaperone
	Properties   []Value // impersonator properties and their values in turn
}

// Procedure returns what a call of p calls, which need not be a procedure.
func (p *Proxy) Procedure() Value {
	if p.Wrapper != nil {
		return p.Wrapper
	}
	return p.Target
}

// Through returns the contents of a Proxy, for reading only, and any other value as it is.
func Through(v Value) Value {
	if p, ok := v.(*Proxy); ok {
		return p.Contents()
	}
	return v
}

// Unwrapped returns v without any proxies around it.
func Unwrapped(v Value) Value {
	for {
		p, ok := v.(*Proxy)
		if !ok {
			return v
		}
		v = p.Target
	}
}

// IsTrue reports whether v counts as true: everything does but #f.
func IsTrue(v Value) bool {
	b, ok := v.(bool)
	return b || !ok
}
