// Package model says what a Redex model says, as plain data with positions: grammars, patterns,
// templates and rules. Running, exporting, deciding, generating and typesetting all read it.
//
// Patterns name their non-terminals and belong to no language, since an extension reads
// inherited rules in its own language. The data is immutable once a client has seen it, and
// well formed: the forms that build it check names and ellipsis depths.
package model

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Var is a pattern variable. Identity is the pointer: every use of one name in one rule is
// the same *Var, and a pattern that meets a bound Var requires an alpha-equivalent term.
//
// Depth counts the ellipses around it: in ((x e) ...) both have depth 1 and stand for lists.
// A use in a pattern under more ellipses than Depth constrains every repetition; the Var is
// then bound by an earlier pattern of the rule.
type Var struct {
	Name  *term.Symbol
	Depth int
	At    source.Span // its first binding occurrence
}

// A Pattern is one of the pointer types below.
type Pattern interface{ isPattern() }

type (
	// Literal matches terms equal to an atom.
	Literal struct{ Value term.Value }

	// Builtin matches a built-in class. The wildcard _ is Any with no Name around it.
	Builtin struct{ Class Class }

	// VariableExcept matches any symbol but these.
	VariableExcept struct{ Names []*term.Symbol }

	// VariablePrefix matches symbols that start with Prefix.
	VariablePrefix struct{ Prefix string }

	// Hole marks where a context is split. Outside a decomposition it matches the hole itself.
	Hole struct{}

	// Nonterm matches a non-terminal, by any of its names, and binds nothing.
	Nonterm struct{ Name *term.Symbol }

	// Cross matches a term of non-terminal Of with a hole in place of one subterm of
	// non-terminal At. (cross e) has e for both. See Language.Productions.
	Cross struct{ Of, At *term.Symbol }

	// Name binds Var to the term that Pattern matches: e_1 is Name{e_1, Nonterm{e}}. Within the
	// context of an InHole, it binds the term with the hole in place.
	Name struct {
		Var     *Var
		Pattern Pattern
	}

	// Mismatch is x_!_1: all the terms that one whole pattern matches under the same Group
	// differ, under ellipses too.
	Mismatch struct {
		Group   *term.Symbol
		Pattern Pattern
	}

	// InHole splits a term into a context and the subterm in its hole.
	InHole struct{ Context, Inner Pattern }

	// HideHole matches Pattern, and keeps a decomposition from splitting there.
	HideHole struct{ Pattern Pattern }

	// SideCondition matches if Pattern does and Test is not #f. Test sees the variables of
	// Pattern one repetition at a time, and those bound earlier in the rule.
	SideCondition struct {
		Pattern Pattern
		Test    *Escape
	}

	// List matches a proper list.
	List struct{ Items []Item }

	// Unordered matches a list in any order. At most one item repeats, and takes the
	// remaining elements in their original order.
	Unordered struct{ Items []Item }

	// View lets the host take a term apart. Split is called with the term followed by the values
	// of its Uses, and returns a list of terms; each that matches Pattern gives a match.
	View struct {
		Split   *Escape
		Pattern Pattern
	}
)

func (*Literal) isPattern()        {}
func (*Builtin) isPattern()        {}
func (*VariableExcept) isPattern() {}
func (*VariablePrefix) isPattern() {}
func (*Hole) isPattern()           {}
func (*Nonterm) isPattern()        {}
func (*Cross) isPattern()          {}
func (*Name) isPattern()           {}
func (*Mismatch) isPattern()       {}
func (*InHole) isPattern()         {}
func (*HideHole) isPattern()       {}
func (*SideCondition) isPattern()  {}
func (*List) isPattern()           {}
func (*Unordered) isPattern()      {}
func (*View) isPattern()           {}

// An Item is one element of a list pattern, or any number of them if it has an Ellipsis.
type Item struct {
	Pattern  Pattern
	Ellipsis *Ellipsis
}

// Repeats reports whether the item has an ellipsis.
func (item Item) Repeats() bool { return item.Ellipsis != nil }

// An Ellipsis repeats a pattern. For a plain ... both fields are nil.
type Ellipsis struct {
	Length *Var         // ..._n binds the number of repetitions, as an int
	Group  *term.Symbol // ..._!_n: the numbers of repetitions in one group differ
}

// A Class is a built-in set of terms.
type Class uint8

// The built-in classes.
const (
	Any Class = iota
	Number
	Real
	Integer
	Natural
	String
	Boolean
	Variable
	VariableNotOtherwiseMentioned
)

var classNames = [...]string{
	"any", "number", "real", "integer", "natural", "string", "boolean",
	"variable", "variable-not-otherwise-mentioned",
}

func (c Class) String() string { return classNames[c] }

// ClassNamed returns the class that a pattern calls name.
func ClassNamed(name string) (Class, bool) {
	for c, n := range classNames {
		if n == name {
			return Class(c), true
		}
	}
	return 0, false
}

// Has reports whether p, or a pattern inside it, passes a test.
func Has(p Pattern, test func(Pattern) bool) bool {
	for sub := range Subpatterns(p) {
		if test(sub) {
			return true
		}
	}
	return false
}
