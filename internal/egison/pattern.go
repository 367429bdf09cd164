// Package egison is Egison's pattern-matching machine (Egi and Nishiwaki, APLAS 2018).
//
// A pattern has no meaning by itself: a Matcher says how to take a target apart, perhaps in many
// ways. A state is a stack of atoms (pattern, matcher, target) and the bindings so far; one step
// replaces the top atom by each of its alternatives; and a Search walks the tree of states. The
// fair order depends on the number of steps along each branch, so every form here costs exactly
// the steps that it costs in Egison.
//
// Expressions and lazy collections belong to a Host. An error in a program travels as a panic
// with a *source.Diagnostic.
package egison

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Host evaluates the expressions in patterns and matchers, and owns lazy collections.
type Host interface {
	// Call applies a procedure.
	Call(f term.Value, args ...term.Value) term.Value
	// IsStream reports whether v is a collection other than a list.
	IsStream(v term.Value) bool
	// Uncons returns the first element and the rest of a stream, or nils if it is empty.
	Uncons(stream term.Value) (first, rest term.Value)
	// Stream returns a stream of what next gives before it gives nil.
	Stream(next func(Host) term.Value) term.Value
	// Poll panics if the work should stop.
	Poll()
}

// Code is an expression in a pattern: the position, in Query.Code, of a procedure of an *Env.
type Code int32

// A Slot stands for a variable of one pattern.
type Slot int32

// A Pattern is one of the pointer types below. Patterns are immutable.
type Pattern interface{ Span() source.Span }

// Node is the position of a pattern.
type Node struct{ At source.Span }

// Span implements Pattern.
func (n *Node) Span() source.Span { return n.At }

type (
	// Wildcard is _.
	Wildcard struct{ Node }

	// Variable is $x. With a Key it is $x_i, which adds an entry to the table x.
	Variable struct {
		Node
		Slot Slot
		Key  func(*Env) int
	}

	// Value is ,e. It has a Constant in place of Code if the value is known.
	Value struct {
		Node
		Code     Code
		Constant term.Value
	}

	// Predicate matches a target for which the procedure that Code gives is true.
	Predicate struct {
		Node
		Code Code
	}

	// Constructor means what the matcher says it means.
	Constructor struct {
		Node
		Name *term.Symbol
		Args []Pattern
	}

	// Tuple matches a list of the same length, part by part.
	Tuple struct {
		Node
		Parts []Pattern
	}

	// And matches if all its parts do.
	And struct {
		Node
		Parts []Pattern
	}

	// Or matches once for each match of each part.
	Or struct {
		Node
		Parts []Pattern
	}

	// Not matches once if Pattern does not match, and binds nothing.
	Not struct {
		Node
		Pattern Pattern
	}

	// Loop matches Body with its counter at From, and with the next number wherever Body has an
	// Again. When the counter has reached one of the Ends, an Again may instead match the counter
	// against Count and its target against Exit.
	Loop struct {
		Node
		From              *Value
		Ends              *Value // a number or an ascending collection; nil allows every end
		Count, Body, Exit Pattern
	}

	// Again is the ... of the innermost Loop whose Body it is in.
	Again struct{ Node }
)

// isLeaf reports whether p takes its target whole.
func isLeaf(p Pattern) bool {
	switch p.(type) {
	case *Wildcard, *Variable, *Value:
		return true
	}
	return false
}
