package model

import (
	"slices"
	"sync"

	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Definition is a *Language, *Relation, *Metafunction or *Judgment.
type Definition interface {
	// Describe returns its name and where it is defined.
	Describe() (name string, at source.Span)
}

// A Language is a grammar and its binding forms, with extension and union already applied.
type Language struct {
	Name         string
	Nonterminals []*Nonterminal
	BindingForms []*BindingForm // the first that matches a term applies
	Parents      []*Language    // what it extends or unites
	At           source.Span

	indexed  sync.Once
	byName   map[*term.Symbol]*Nonterminal
	literals map[*term.Symbol]bool
	crosses  sync.Map // Cross to []Production
}

// A Nonterminal is a name, its aliases, and its productions in the order written.
type Nonterminal struct {
	Names       []*term.Symbol
	Productions []Production
	At          source.Span
}

// A Production is one alternative of a non-terminal. Its variables are its own, and a
// non-terminal without a suffix binds nothing in it.
type Production struct {
	Pattern   Pattern
	Inherited bool // from a parent language
	At        source.Span
}

// Describe implements Definition.
func (l *Language) Describe() (string, source.Span) { return l.Name, l.At }

func (l *Language) index() {
	l.indexed.Do(func() {
		l.byName = map[*term.Symbol]*Nonterminal{}
		l.literals = map[*term.Symbol]bool{}
		for _, nt := range l.Nonterminals {
			for _, name := range nt.Names {
				l.byName[name] = nt
			}
			for _, production := range nt.Productions {
				for sub := range Subpatterns(production.Pattern) {
					if literal, ok := sub.(*Literal); ok {
						if s, ok := literal.Value.(*term.Symbol); ok {
							l.literals[s] = true
						}
					}
				}
			}
		}
	})
}

// Lookup returns the non-terminal that has the name, or nil.
func (l *Language) Lookup(name *term.Symbol) *Nonterminal {
	l.index()
	return l.byName[name]
}

// Mentions reports whether a production has s as a literal, which keeps s out of
// variable-not-otherwise-mentioned.
func (l *Language) Mentions(s *term.Symbol) bool {
	l.index()
	return l.literals[s]
}

// Literals returns the symbols that the language mentions, sorted by name.
func (l *Language) Literals() []*term.Symbol {
	l.index()
	symbols := make([]*term.Symbol, 0, len(l.literals))
	for s := range l.literals {
		symbols = append(symbols, s)
	}
	slices.SortFunc(symbols, term.CompareSymbols)
	return symbols
}

// Productions returns the alternatives of a *Nonterm or a *Cross. It returns nil for another
// pattern, and for a non-terminal that the language lacks.
func (l *Language) Productions(p Pattern) []Production {
	switch p := p.(type) {
	case *Nonterm:
		if nt := l.Lookup(p.Name); nt != nil {
			return nt.Productions
		}
	case *Cross:
		return l.crossProductions(*p)
	}
	return nil
}

// A BindingForm says which terms bind names, and where those are in scope.
type BindingForm struct {
	Shape   *Shape
	Exports *Beta // nil for none
	At      source.Span
}

// A Shape is a pattern with scope annotations. In
//
//	(λ (x ...) e #:refers-to (shadow x ...))
//
// the third of three Items has the Leaf e and a RefersTo. At most one item of a list repeats.
type Shape struct {
	Leaf     Pattern  // a *Literal, a *Name, or another pattern without parts; nil for a list
	Items    []*Shape // of a list
	RefersTo *Beta    // the names in scope here, beside those of the enclosing shapes
	Repeat   bool     // followed by ... or by #:...bind
	Chain    *Chain   // for #:...bind
}

// A Chain is #:...bind (Name Imports Exports). Each repetition is a binding form of two parts:
// the item, and the remaining repetitions, called Name, which refer to Imports.
type Chain struct {
	Name             *Var
	Imports, Exports *Beta
}

// A Beta lists sources of bound names: one variable, or (shadow Parts...) in which an earlier
// part hides a later one. With neither it is "nothing".
type Beta struct {
	Var    *Var
	Parts  []*Beta
	Repeat bool // followed by ... inside a shadow
}

// Pattern returns the pattern that recognises the shape.
func (s *Shape) Pattern() Pattern {
	if s.Leaf != nil {
		return s.Leaf
	}
	items := make([]Item, len(s.Items))
	for i, item := range s.Items {
		items[i].Pattern = item.Pattern()
		if item.Repeat {
			items[i].Ellipsis = &Ellipsis{}
		}
	}
	return &List{items}
}
