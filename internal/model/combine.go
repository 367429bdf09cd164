package model

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Extension is what the definition of a language adds to another, which may be empty.
type Extension struct {
	Clauses      []ExtensionClause
	BindingForms []*BindingForm
}

// An ExtensionClause defines a non-terminal, or replaces the one that has its first name.
type ExtensionClause struct {
	Nonterminal
	Keep bool // written with ....: the old productions stay, before the new
}

// Apply fills in the non-terminals and binding forms of l as an extension of base.
func (e *Extension) Apply(l, base *Language) {
	for _, nt := range base.Nonterminals {
		l.Nonterminals = append(l.Nonterminals, &Nonterminal{nt.Names, inherit(nt.Productions), nt.At})
	}
	for _, clause := range e.Clauses {
		i := slices.Index(base.Nonterminals, base.Lookup(clause.Names[0]))
		if i < 0 {
			l.Nonterminals = append(l.Nonterminals, new(clause.Nonterminal))
			continue
		}
		nt := l.Nonterminals[i]
		if !clause.Keep {
			nt.Productions = nil
		}
		nt.Names, nt.At = withNames(nt.Names, clause.Names), clause.At
		nt.Productions = append(nt.Productions, clause.Productions...)
	}
	l.BindingForms = slices.Concat(base.BindingForms, e.BindingForms)
}

func inherit(productions []Production) []Production {
	inherited := slices.Clone(productions)
	for i := range inherited {
		inherited[i].Inherited = true
	}
	return inherited
}

func withNames(names, more []*term.Symbol) []*term.Symbol {
	names = slices.Clip(names)
	for _, name := range more {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Unite fills in the non-terminals and binding forms of l as the union of some languages, each
// with a prefix for its non-terminals. Those that then share a name or an alias become one.
func (l *Language) Unite(parts []*Language, prefixes []string) {
	for i, part := range parts {
		rename := func(name *term.Symbol) *term.Symbol { return term.Intern(prefixes[i] + name.Name()) }
		qualify := func(p Pattern) Pattern { return renameNonterminals(p, rename) }
		for _, nt := range part.Nonterminals {
			added := &Nonterminal{Productions: inherit(nt.Productions), At: nt.At}
			for _, name := range nt.Names {
				added.Names = append(added.Names, rename(name))
			}
			for j := range added.Productions {
				added.Productions[j].Pattern = qualify(added.Productions[j].Pattern)
			}
			l.merge(added)
		}
		for _, form := range part.BindingForms {
			l.BindingForms = append(l.BindingForms, form.MapLeaves(qualify))
		}
	}
}

// merge adds a non-terminal to l, and joins it with all that have one of its names.
func (l *Language) merge(added *Nonterminal) {
	var first *Nonterminal
	l.Nonterminals = slices.DeleteFunc(append(l.Nonterminals, added), func(nt *Nonterminal) bool {
		if !slices.ContainsFunc(nt.Names, func(name *term.Symbol) bool { return slices.Contains(added.Names, name) }) {
			return false
		}
		if first == nil {
			first = nt
			return false
		}
		first.Names = withNames(first.Names, nt.Names)
		for _, production := range nt.Productions {
			if !slices.ContainsFunc(first.Productions, production.same) {
				first.Productions = append(first.Productions, production)
			}
		}
		return true
	})
}

func (p Production) same(other Production) bool {
	return term.Equal(PatternDatum(p.Pattern), PatternDatum(other.Pattern)) &&
		slices.Equal(escapeSpans(p.Pattern), escapeSpans(other.Pattern))
}

func escapeSpans(p Pattern) (spans []source.Span) {
	for sub := range Subpatterns(p) {
		switch sub := sub.(type) {
		case *SideCondition:
			spans = append(spans, sub.Test.At)
		case *View:
			spans = append(spans, sub.Split.At)
		}
	}
	return spans
}

func renameNonterminals(p Pattern, rename func(*term.Symbol) *term.Symbol) Pattern {
	return replacePattern(p, func(p Pattern) Pattern {
		switch p := p.(type) {
		case *Nonterm:
			return &Nonterm{rename(p.Name)}
		case *Cross:
			return &Cross{rename(p.Of), rename(p.At)}
		}
		return nil
	})
}

// MapLeaves returns the binding form with f applied to each pattern in its shape.
func (b *BindingForm) MapLeaves(f func(Pattern) Pattern) *BindingForm {
	return &BindingForm{b.Shape.mapLeaves(f), b.Exports, b.At}
}

func (s *Shape) mapLeaves(f func(Pattern) Pattern) *Shape {
	mapped := *s
	if s.Leaf != nil {
		mapped.Leaf = f(s.Leaf)
	}
	mapped.Items = slices.Clone(s.Items)
	for i, item := range s.Items {
		mapped.Items[i] = item.mapLeaves(f)
	}
	return &mapped
}
