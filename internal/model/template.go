package model

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Template builds a term. It is one of the pointer types below.
type Template interface{ isTemplate() }

type (
	// Const is an atom, or the hole.
	Const struct {
		Value term.Value
		At    source.Span
	}

	// Ref is the value of a variable. It stands under at least Var.Depth ellipses, and the
	// innermost Var.Depth of them step through it.
	Ref struct {
		Var *Var
		At  source.Span
	}

	// Sequence builds a list. Tail is nil unless the list is written with a dot.
	Sequence struct {
		Elements []Element
		Tail     Template
		At       source.Span
	}

	// Plug is (in-hole Context Inner).
	Plug struct{ Context, Inner Template }

	// Call applies a metafunction to the list that Args builds.
	Call struct {
		Function *Metafunction
		Args     *Sequence
		At       source.Span
	}

	// Ask is #t or #f as a judgment that has only inputs holds of the list that Args builds.
	Ask struct {
		Judgment *Judgment
		Args     *Sequence
		At       source.Span
	}

	// Substitute is Redex's metafunction of that name. Args builds (term x replacement) or
	// (term (x replacement) ...).
	Substitute struct {
		// Language is the one that its rule was written for, even where an extension inherits the
		// rule. If it is nil, the default language counts.
		Language *Language
		Args     *Sequence
		At       source.Span
	}

	// Unquote is the value of a host expression. Under an ellipsis it still runs only once.
	Unquote struct {
		Escape   *Escape
		Language *Language // its default language, as for a Substitute
	}

	// Defined is a name given by define-term.
	Defined struct{ Definition *TermDefinition }
)

func (*Const) isTemplate()      {}
func (*Ref) isTemplate()        {}
func (*Sequence) isTemplate()   {}
func (*Plug) isTemplate()       {}
func (*Call) isTemplate()       {}
func (*Ask) isTemplate()        {}
func (*Substitute) isTemplate() {}
func (*Unquote) isTemplate()    {}
func (*Defined) isTemplate()    {}

// An Element contributes to a Sequence: one term, or with Ellipses one for each repetition.
// With Splice each of those is a list whose elements are contributed, as in ,@e and (~@ a b).
type Element struct {
	Template Template
	Ellipses int
	Splice   bool
}

// A TermDefinition is a define-term. Value is nil until the definition has run.
type TermDefinition struct {
	Name  string
	Value term.Value
	At    source.Span
}

// An Escape is an expression of the host language inside a rule.
type Escape struct {
	// Uses lists the rule's variables that the expression mentions.
	Uses []*Var
	// Call evaluates it on a thread. The args hold the values of Uses; Call must not keep the slice.
	Call func(thread Thread, args []term.Value) term.Value
	// Expr is the host's expanded form of it, for the exporters. This package does not look inside.
	Expr any
	// Self is set if Expr calls the metafunction in which it was written. In an extension
	// that inherits the clause, those calls go to the extension.
	Self *Metafunction
	// Pure reports that it has no effect and reads no mutable state, provided that the same
	// holds of the metafunctions and judgments in Calls. It may be nil, which promises nothing.
	Pure func() bool
	// Calls lists the *Metafunction and *Judgment values that it can reach. It may be nil.
	Calls func() []Definition
	At    source.Span
}

// A Thread is the host's state for one goroutine. The engines only hand it to escapes.
type Thread any
