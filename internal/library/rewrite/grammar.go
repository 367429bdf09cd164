package rewrite

// A variable such as v_1 matches a term whose normal form is a v. Finding that out evaluates the
// whole term, so the grammar is asked first whether the term can be anything else in that place.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

type grammar struct {
	lang     *model.Language
	lists    []*model.List         // all those in productions, at any depth
	variadic map[*term.Symbol]bool // the heads of the lists that have an ellipsis
}

func newGrammar(lang *model.Language) *grammar {
	g := &grammar{lang: lang, variadic: map[*term.Symbol]bool{}}
	for _, nt := range lang.Nonterminals {
		for _, production := range nt.Productions {
			for p := range model.Subpatterns(production.Pattern) {
				if list, ok := p.(*model.List); ok {
					if g.lists = append(g.lists, list); repeats(list) && headOf(list) != nil {
						g.variadic[headOf(list)] = true
					}
				}
			}
		}
	}
	return g
}

func repeats(list *model.List) bool {
	return slices.ContainsFunc(list.Items, func(item model.Item) bool { return item.Ellipsis != nil })
}

func literalSymbol(p model.Pattern) *term.Symbol {
	literal, _ := p.(*model.Literal)
	if literal == nil {
		return nil
	}
	s, _ := literal.Value.(*term.Symbol)
	return s
}

func headOf(list *model.List) *term.Symbol {
	if len(list.Items) == 0 || list.Items[0].Ellipsis != nil {
		return nil
	}
	return literalSymbol(list.Items[0].Pattern)
}

// alternatives returns p and all that it leads to through productions of a single pattern.
func (g *grammar) alternatives(p model.Pattern) []model.Pattern {
	found, seen := []model.Pattern{p}, map[*model.Nonterminal]bool{}
	for i := 0; i < len(found); i++ {
		switch p := found[i].(type) {
		case *model.Name:
			found = append(found, p.Pattern)
		case *model.Nonterm:
			if nt := g.lang.Lookup(p.Name); !seen[nt] {
				seen[nt] = true
				for _, production := range nt.Productions {
					found = append(found, production.Pattern)
				}
			}
		}
	}
	return found
}

func isAny(p model.Pattern) bool {
	builtin, ok := p.(*model.Builtin)
	return ok && builtin.Class == model.Any
}

// mayBeList reports whether p may match a list, given a test of the heads that count. A head
// that is not a literal is nil.
func (g *grammar) mayBeList(p model.Pattern, counts func(head *term.Symbol) bool) bool {
	return slices.ContainsFunc(g.alternatives(p), func(p model.Pattern) bool {
		switch p := p.(type) {
		case *model.List:
			return counts(headOf(p))
		case *model.Builtin:
			return isAny(p)
		case *model.Literal, *model.Name, *model.Nonterm, *model.VariableExcept, *model.VariablePrefix, *model.Hole:
			return false
		}
		return true
	})
}

// implies reports whether item i of a list in a rule has the class wherever the grammar allows
// such a list. Contexts do not count, as terms hold no holes.
func (g *grammar) implies(rule *model.List, i int, class model.Pattern) bool {
	classes, found := g.alternatives(class), false
	for _, list := range g.lists {
		item := itemAt(list, i, len(rule.Items))
		if item == nil || !g.mayDescribe(list, rule) {
			continue
		}
		if found = true; !slices.ContainsFunc(classes, func(p model.Pattern) bool { return g.same(p, item) }) && !g.isContext(item) {
			return false
		}
	}
	return found
}

// mayDescribe compares the heads: literals must agree, and a list with a literal head is not
// described by one with a pattern there, unless that pattern can be the literal.
func (g *grammar) mayDescribe(list, rule *model.List) bool {
	head := headOf(rule)
	if headOf(list) != nil {
		return head == headOf(list) || head == nil && g.mayBe(rule.Items[0].Pattern, headOf(list))
	}
	return head == nil || g.mayBe(list.Items[0].Pattern, head)
}

func (g *grammar) mayBe(p model.Pattern, literal *term.Symbol) bool {
	return slices.ContainsFunc(g.alternatives(p), func(p model.Pattern) bool {
		switch p := p.(type) {
		case *model.Literal:
			return literalSymbol(p) == literal
		case *model.Builtin:
			return p.Class == model.Any || p.Class == model.Variable
		case *model.List, *model.Name, *model.Nonterm, *model.Hole:
			return false
		}
		return true
	})
}

func (g *grammar) isContext(p model.Pattern) bool {
	return slices.ContainsFunc(g.alternatives(p), func(p model.Pattern) bool { _, ok := p.(*model.Hole); return ok })
}

func (g *grammar) same(a, b model.Pattern) bool {
	switch b := b.(type) {
	case *model.Name:
		return g.same(a, b.Pattern)
	case *model.Nonterm:
		a, ok := a.(*model.Nonterm)
		return ok && g.lang.Lookup(a.Name) == g.lang.Lookup(b.Name)
	case *model.Builtin:
		a, ok := a.(*model.Builtin)
		return ok && a.Class == b.Class
	}
	return false
}

// itemAt returns what a production has at index i of a list of some length, or nil if it allows
// no such list. Between several ellipses that could be anything.
func itemAt(list *model.List, i, length int) model.Pattern {
	first, last, fixed := -1, -1, 0
	for j, item := range list.Items {
		if item.Ellipsis == nil {
			fixed++
		} else if last = j; first < 0 {
			first = j
		}
	}
	switch fromEnd := len(list.Items) - (length - i); {
	case length < fixed || first < 0 && length > fixed:
		return nil
	case first < 0 || i < first:
		return list.Items[i].Pattern
	case fromEnd > last:
		return list.Items[fromEnd].Pattern
	case first == last:
		return list.Items[first].Pattern
	}
	return &model.Builtin{Class: model.Any}
}
