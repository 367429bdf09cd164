package patterns

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// A pattern is one of the types below. Everything else, structures and vectors included, is
// a combination of tests and views.
type pattern interface{}

type (
	// variable binds a name, or compares with what the same name matched earlier.
	variable struct{ name stx }

	// test succeeds if the expression that it makes from the subject is true.
	test func(subject stx) stx

	// view matches the results of an expression that it makes from the subject.
	view struct {
		of      func(subject stx) stx
		results []pattern
		pure    bool // the expression has no effect and gives the same one value whenever it runs
	}

	// all matches if each of its patterns does, so the empty one is the wildcard.
	all []pattern

	// either commits to the first of its patterns that matches.
	either []pattern

	// negation matches if its pattern does not, and binds nothing.
	negation struct{ pattern pattern }

	pair struct{ car, cdr pattern }

	// null matches the empty list.
	null struct{}

	// repeat matches as many elements as it can, and at least min, such that rest matches what is left.
	repeat struct {
		element, rest pattern
		min           int
	}

	// pick matches any one element of a list, and rest matches the list without it.
	pick struct{ element, rest pattern }
)

func isWildcard(p pattern) bool {
	parts, ok := p.(all)
	return ok && len(parts) == 0
}

// fixedLength returns the length of every list that p matches, if p says so by its form.
func fixedLength(p pattern) (n int, fixed bool) {
	for ; ; n++ {
		switch q := p.(type) {
		case null:
			return n, true
		case pair:
			p = q.cdr
		default:
			return 0, false
		}
	}
}

// variables appends the names that the patterns bind and that are not in names yet.
func variables(names []stx, patterns ...pattern) []stx {
	for _, p := range patterns {
		switch p := p.(type) {
		case variable:
			if !hasName(names, p.name) {
				names = append(names, p.name)
			}
		case view:
			names = variables(names, p.results...)
		case all:
			names = variables(names, p...)
		case either:
			names = variables(names, p...)
		case pair:
			names = variables(names, p.car, p.cdr)
		case repeat:
			names = variables(names, p.element, p.rest)
		case pick:
			names = variables(names, p.element, p.rest)
		}
	}
	return names
}

func hasName(names []stx, name stx) bool {
	return slices.ContainsFunc(names, func(other stx) bool { return syntax.SameBinder(name, other) })
}
