package model

import "github.com/reduct-lang/reduct/internal/source"

// A Claim is something that has been proved of all the terms that match Pattern.
type Claim struct {
	Kind     ClaimKind
	Language *Language
	Relation *Relation // for Progress and Determinism
	Pattern  Pattern
	Others   []Pattern
	At       source.Span
}

// A ClaimKind says what a Claim is.
type ClaimKind uint8

// The kinds of claim.
const (
	Subset              ClaimKind = iota // each matches the one other pattern
	Disjoint                             // none does
	Progress                             // each matches one of the others, or a rule applies to it
	Determinism                          // one rule at most applies to each
	UniqueDecomposition                  // each matches the one other pattern in one way at most
)
