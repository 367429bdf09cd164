package modeltest

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// S is a list in a term or a pattern that a test writes out.
type S []any

// Term returns the term that x spells. A string is a symbol.
func Term(x any) term.Value {
	switch x := x.(type) {
	case string:
		return term.Intern(x)
	case S:
		var list term.Builder
		for _, item := range x {
			list.Add(Term(item))
		}
		return list.List()
	}
	return x
}

// A Scope reads patterns for one rule, and holds its variables.
type Scope map[string]*model.Var

// Pattern returns the pattern that x spells. A string is hole, a class, a non-terminal if it is one
// letter, one of those with a suffix that binds it, or else a literal. A model.Pattern is itself.
func (s Scope) Pattern(x any) model.Pattern { return s.pattern(x, 0) }

func (s Scope) pattern(x any, depth int) model.Pattern {
	switch x := x.(type) {
	case model.Pattern:
		return x
	case string:
		return s.word(x, depth)
	case S:
		if len(x) == 3 && x[0] == "in-hole" {
			return &model.InHole{Context: s.pattern(x[1], depth), Inner: s.pattern(x[2], depth)}
		}
		list := &model.List{}
		for i, item := range x {
			if i+1 < len(x) && x[i+1] == "..." {
				list.Items = append(list.Items, model.Item{Pattern: s.pattern(item, depth+1), Ellipsis: &model.Ellipsis{}})
			} else if item != "..." {
				list.Items = append(list.Items, model.Item{Pattern: s.pattern(item, depth)})
			}
		}
		return list
	}
	return &model.Literal{Value: x}
}

func (s Scope) word(word string, depth int) model.Pattern {
	name := term.Intern(word)
	if stem, _, binds := strings.Cut(word, "_"); binds {
		if s[word] == nil {
			s[word] = &model.Var{Name: name, Depth: depth}
		}
		return &model.Name{Var: s[word], Pattern: s.word(stem, depth)}
	}
	switch class, isClass := model.ClassNamed(word); {
	case isClass:
		return &model.Builtin{Class: class}
	case word == "hole":
		return &model.Hole{}
	case len(word) == 1:
		return &model.Nonterm{Name: name}
	}
	return &model.Literal{Value: name}
}

// Grammar returns a language. Each clause is a non-terminal's name followed by its productions.
func Grammar(clauses ...S) *model.Language {
	lang := &model.Language{Name: "L"}
	for _, clause := range clauses {
		nt := &model.Nonterminal{Names: []*term.Symbol{term.Intern(clause[0].(string))}}
		for _, production := range clause[1:] {
			nt.Productions = append(nt.Productions, model.Production{Pattern: Scope{}.Pattern(production)})
		}
		lang.Nonterminals = append(lang.Nonterminals, nt)
	}
	return lang
}
