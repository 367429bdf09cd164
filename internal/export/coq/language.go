package coq

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

type language struct {
	node
	*ir.Language
	model        *model.Language
	idents       ir.Namespace
	nonterminals map[any]*ir.Nonterminal // by *model.Nonterminal, model.Cross or unknown name
	contexts     map[*model.Nonterminal]bool
}

func (x *exporter) language(m *model.Language) *language {
	if m == nil {
		x.noLanguage = cmp.Or(x.noLanguage, &model.Language{Name: "no-language"})
		m = x.noLanguage
	}
	if l := x.languages[m]; l != nil {
		return l
	}
	l := &language{model: m, nonterminals: map[any]*ir.Nonterminal{}}
	l.Language = &ir.Language{Ident: x.idents.Ident(m.Name), Name: m.Name, Equality: "term_eqb", At: m.At}
	x.languages[m], x.program.Languages = l, append(x.program.Languages, l.Language)
	l.findContexts()
	if l.storesContexts() {
		l.Equality = "equal"
	}
	l.Literals = symbolNames(m.Literals())
	for _, nt := range m.Nonterminals {
		x.nonterminal(l, &model.Nonterm{Name: nt.Names[0]})
	}
	x.later(func() {
		for _, form := range m.BindingForms {
			l.Forms = append(l.Forms, x.scope(&l.node, l.Ident, l).form(form))
		}
	})
	return l
}

func symbolNames(symbols []*term.Symbol) []string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = s.Name()
	}
	return names
}

// nonterminal numbers a *model.Nonterm or a *model.Cross.
func (x *exporter) nonterminal(l *language, p model.Pattern) *ir.Nonterminal {
	var key any
	var name string
	var at source.Span
	switch p := p.(type) {
	case *model.Cross:
		key, name, at = *p, "cross "+p.Of.Name(), l.At
		if p.At != p.Of {
			name += " at " + p.At.Name()
		}
	case *model.Nonterm:
		key, name, at = p.Name, p.Name.Name(), l.At
		if nt := l.model.Lookup(p.Name); nt != nil {
			key, name, at = nt, nt.Names[0].Name(), nt.At
		}
	}
	if n := l.nonterminals[key]; n != nil {
		return n
	}
	n := &ir.Nonterminal{Language: l.Language, Ident: l.idents.Ident(name), Name: name, Number: len(l.Nonterminals) + 1, At: at}
	l.nonterminals[key], l.Nonterminals = n, append(l.Nonterminals, n)
	x.later(func() {
		for _, production := range l.model.Productions(p) {
			n.Productions = append(n.Productions, x.scope(&l.node, l.Ident+"_"+n.Ident, l).pattern(production.Pattern, 0))
		}
	})
	return n
}

// findContexts finds the non-terminals that can hold the hole of a decomposition.
func (l *language) findContexts() {
	l.contexts = map[*model.Nonterminal]bool{}
	holds := func(p model.Production) bool { return l.holdsHole(p.Pattern) }
	for grew := true; grew; {
		grew = false
		for _, nt := range l.model.Nonterminals {
			if !l.contexts[nt] && slices.ContainsFunc(nt.Productions, holds) {
				l.contexts[nt], grew = true, true
			}
		}
	}
}

func (l *language) holdsHole(p model.Pattern) bool {
	switch p := p.(type) {
	case *model.Hole, *model.Cross:
		return true
	case *model.Nonterm:
		return l.contexts[l.model.Lookup(p.Name)]
	case *model.HideHole:
		return false
	case *model.InHole:
		return l.holdsHole(p.Inner)
	}
	return slices.ContainsFunc(model.Children(p), l.holdsHole)
}

// hasOneHole reports whether every term of p has just one hole that is not hidden.
func (l *language) hasOneHole(p model.Pattern, seen map[any]bool) bool {
	switch p := p.(type) {
	case *model.Hole:
		return true
	case *model.Nonterm, *model.Cross:
		return !slices.ContainsFunc(l.unfold(p, seen), func(p model.Pattern) bool { return !l.hasOneHole(p, seen) })
	case *model.InHole:
		return l.hasOneHole(p.Inner, seen)
	case *model.Name, *model.SideCondition:
		return l.hasOneHole(model.Children(p)[0], seen)
	}
	holders := slices.DeleteFunc(slices.Clone(model.Items(p)), func(item model.Item) bool { return !l.holdsHole(item.Pattern) })
	return len(holders) == 1 && !holders[0].Repeats() && l.hasOneHole(holders[0].Pattern, seen)
}

// storesContexts reports whether a term of the language can have several holes. Only then are
// some of them hidden, so that equal terms need not be identical.
func (l *language) storesContexts() bool {
	for _, nt := range l.model.Nonterminals {
		for _, production := range nt.Productions {
			for p := range model.Subpatterns(production.Pattern) {
				if hidden, ok := p.(*model.HideHole); ok && l.holdsHole(hidden.Pattern) {
					return true
				}
				holes := 0
				for _, item := range model.Items(p) {
					if l.holdsHole(item.Pattern) {
						if holes++; holes > 1 || item.Ellipsis != nil {
							return true
						}
					}
				}
			}
		}
	}
	return false
}

func (s *scope) form(f *model.BindingForm) ir.Form {
	uses := usesOfParts(f)
	return ir.Form{Pattern: s.pattern(f.Shape.Pattern(), 0), Shape: s.shape(f.Shape, uses), Exports: s.names(betaVars(f.Exports)), At: f.At}
}

func betaVars(b *model.Beta) (vars []*model.Var) {
	switch {
	case b == nil:
	case b.Var != nil:
		vars = append(vars, b.Var)
	default:
		for _, part := range b.Parts {
			vars = append(vars, betaVars(part)...)
		}
	}
	return vars
}

// usesOfParts says which parts of a form are Binds and which are Exports.
func usesOfParts(f *model.BindingForm) map[*model.Var]string {
	uses := map[*model.Var]string{}
	var chains []*model.Chain
	mark := func(b *model.Beta, use string) {
		for _, v := range betaVars(b) {
			if uses[v] != "Exports" {
				uses[v] = use
			}
		}
	}
	var visit func(*model.Shape)
	visit = func(shape *model.Shape) {
		mark(shape.RefersTo, "Binds")
		if shape.Chain != nil {
			mark(shape.Chain.Imports, "Binds")
			chains = append(chains, shape.Chain)
		}
		for _, item := range shape.Items {
			visit(item)
		}
	}
	mark(f.Exports, "Exports")
	visit(f.Shape)
	for _, chain := range chains {
		if use := uses[chain.Name]; use != "" {
			mark(chain.Exports, use)
		}
	}
	return uses
}

func (s *scope) shape(shape *model.Shape, uses map[*model.Var]string) string {
	text := "SFixed"
	if name, ok := shape.Leaf.(*model.Name); ok {
		text = fmt.Sprintf("(SPart %s %s)", ir.Quote(s.name(name.Var)), cmp.Or(uses[name.Var], "Subterm"))
	} else if _, literal := shape.Leaf.(*model.Literal); shape.Leaf != nil && !literal {
		text = `(SPart "" Subterm)`
	}
	for i, item := range slices.Backward(shape.Items) {
		inner, after := s.shape(item, uses), len(shape.Items)-1-i
		switch chain := item.Chain; {
		case chain != nil:
			text = fmt.Sprintf("(SChain %s %s %s %s %d %s)", ir.Quote(s.name(chain.Name)),
				ir.Strings(s.names(betaVars(chain.Imports))), ir.Strings(s.names(betaVars(chain.Exports))), inner, after, text)
		case item.Repeat:
			text = fmt.Sprintf("(SRepeat %s %d %s)", inner, after, text)
		default:
			text = fmt.Sprintf("(SCons %s %s)", inner, text)
		}
	}
	if shape.RefersTo != nil {
		text = fmt.Sprintf("(SRefers %s %s)", ir.Strings(s.names(betaVars(shape.RefersTo))), text)
	}
	return text
}
