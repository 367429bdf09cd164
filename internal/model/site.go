package model

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Site is a Redex form in host code. The form expands to a call of a constant primitive whose
// Data is the Site. The first Operands arguments only link the site to run time: they are the
// closures of its escapes and the local definitions that it names. Kind says what the others are.
//
// There is no site for a term that is a constant, a variable or an unquote, nor for a term-let
// of plain names: those expand to the host's own forms.
type Site struct {
	Kind     SiteKind
	Operands int

	Language *Language // nil for BuildSite, DomainSite and the BindSite of a term-let
	Template Template
	Vars     []*Var
	Patterns []Pattern
	Judgment *Judgment
	Function *Metafunction
	At       source.Span
}

// A SiteKind says which form a Site is. "The variables" of a pattern p are Vars(p).
type SiteKind uint8

// The kinds of site, each with its arguments after the operands.
const (
	// BuildSite is term: (values of Vars...). Each unquote has become one of Vars.
	BuildSite SiteKind = iota
	// LanguageSite calls (thunk) with Language as the default language.
	LanguageSite
	// TestSite is redex-match? with Patterns[0]: (term), or () for a procedure of the term.
	TestSite
	// MatchSite is redex-match, and otherwise like TestSite.
	MatchSite
	// BindSite takes (term), and returns as multiple values the variables of the only match of
	// Patterns[0]. It serves redex-let and term-let.
	BindSite
	// CasesSite is term-match: (a procedure of the variables for each of Patterns...).
	CasesSite
	// CaseSite is term-match/single, and otherwise like CasesSite.
	CaseSite
	// HoldsSite is judgment-holds without a template: (list of inputs). Patterns[0] matches the
	// list of outputs.
	HoldsSite
	// AnswersSite is judgment-holds with a template: (list of inputs, procedure of the variables).
	// The results are sorted by their written form.
	AnswersSite
	// DeriveSite is build-derivations, and otherwise like HoldsSite.
	DeriveSite
	// CheckSite is judgment-holds of a modeless judgment: (derivation).
	CheckSite
	// DomainSite is in-domain? of Function: (list of arguments).
	DomainSite
)

// A Record is one question that host code put to the engine from outside any rule, and its answer.
type Record struct {
	Kind       RecordKind
	Definition Definition // the *Language for a pattern
	Pattern    Pattern
	Input      term.Value
	Output     term.Value
	At         source.Span
}

// A RecordKind says what a Record asked.
type RecordKind uint8

// The kinds of record.
const (
	Tested     RecordKind = iota // Output says whether Pattern matches Input
	Matched                      // Output lists, for each match, the values of the pattern's variables
	Called                       // Input is the list of arguments, and Output the result
	Judged                       // Input is the list of inputs, and Output lists the lists of outputs
	Reduced                      // Output lists the terms one step from Input
	Normalized                   // Output lists the irreducible terms that Input reaches
)
