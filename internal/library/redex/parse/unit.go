// Package parse turns the syntax of Redex's forms into model data, with Redex's static checks.
//
// What it makes is a draft. A rule can mention two things that exist only at run time: the
// closure of an escape, and a definition made inside a function. A Unit collects these as slots,
// each with the host expression that computes it, and package bridge links a draft to their
// values. Definitions at module level need no slot: their model data has one address from the
// start, which the definition fills in when it runs. That is also how rules refer forward.
//
// A macro that takes a pattern reads:
//
//	u := parse.NewUnit(c)
//	lang := u.Language(id)
//	pattern := u.Scope(lang).Pattern(form)
//
// and then passes u.Operands to a primitive that links u.Slots.
package parse

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Unit is the parsing of one form. It must be used from an expression macro, since it expands
// the escapes that it meets and looks at definitions that may come later.
type Unit struct {
	*expand.Context

	// Slots holds each *model.Escape of the draft, and each local *model.Language,
	// *model.Metafunction and *model.Judgment. Operands computes them, in the same order.
	Slots    []any
	Operands []*syntax.Syntax

	forward  bool           // the form is a definition, so it may run before those that it names
	skimming bool           // escapes are left unexpanded
	self     *Place         // of the metafunction or judgment being defined
	selfID   *syntax.Syntax // its name, if it is a metafunction
}

// NewUnit starts the parsing of an expression.
func NewUnit(c *expand.Context) *Unit { return &Unit{Context: c} }

// Skim returns a unit that may be used before the definitions around the form are known. It
// leaves escapes unexpanded, so its draft tells which names the form binds but cannot be run.
func Skim(c *expand.Context) *Unit { return &Unit{Context: c, skimming: true} }

// need gives a definition a slot, if it is local.
func (u *Unit) need(definition model.Definition, place *Place, use *syntax.Syntax) {
	if place == u.self || place.Var.Global || slices.Contains(u.Slots, any(definition)) {
		return
	}
	ref := place.ref(use)
	_, isLanguage := definition.(*model.Language)
	ref.OrFalse = u.forward && !isLanguage
	u.Slots, u.Operands = append(u.Slots, definition), append(u.Operands, expand.Expanded(ref))
}

// Language resolves the name of a language.
func (u *Unit) Language(id *syntax.Syntax) *LanguageName {
	meant := id
	// A pattern variable that is spelt like the language does not hide it.
	for v, ok := u.Value(meant).(*TermVariable); ok && v.hides != nil; v, ok = u.Value(meant).(*TermVariable) {
		meant = v.hides
	}
	name, ok := u.Value(meant).(*LanguageName)
	if !ok {
		panic(u.Errorf(id, "expected the name of a language, found %s", show(id)))
	}
	u.need(name.Model, &name.Place, id)
	return name
}

// UseLanguage makes a language that another unit resolved available to this one's draft.
func (u *Unit) UseLanguage(name *LanguageName) { u.need(name.Model, &name.Place, u.Form) }

// LanguageOf returns the language of a judgment.
func (u *Unit) LanguageOf(name *JudgmentName) *LanguageName {
	if name.language == nil {
		name.language = u.Language(name.LanguageID)
	}
	u.UseLanguage(name.language)
	return name.language
}

// Metafunction resolves the name of a metafunction.
func (u *Unit) Metafunction(id *syntax.Syntax) *model.Metafunction {
	name, ok := u.Value(id).(*MetafunctionName)
	if !ok {
		panic(u.Errorf(id, "expected the name of a metafunction, found %s", show(id)))
	}
	u.need(name.Model, &name.Place, id)
	return name.Model
}

// Judgment resolves the name of a judgment or of a relation made by define-relation.
func (u *Unit) Judgment(id *syntax.Syntax) *JudgmentName {
	name, ok := u.Value(id).(*JudgmentName)
	if !ok {
		panic(u.Errorf(id, "expected the name of a judgment, found %s", show(id)))
	}
	u.need(name.Model, &name.Place, id)
	return name
}

// isKeyword reports whether s is one of Redex's keywords, perhaps imported with a prefix.
func (u *Unit) isKeyword(s *syntax.Syntax, name string) bool {
	return s.Name() == name || strings.HasSuffix(s.Name(), name) && u.BuiltinName(s) == name
}

// headName returns the spelling of the identifier that starts a list, or "".
func headName(s *syntax.Syntax) string {
	if head := s.Head(); head != nil {
		return head.Name()
	}
	return ""
}

// label returns the text of an identifier or a string, which both may name a rule.
func label(s *syntax.Syntax) (string, bool) {
	if text, ok := s.E().(*term.String); ok {
		return text.String(), true
	}
	return s.Name(), s.IsID()
}

func show(s *syntax.Syntax) string { return term.Abridge(s.Datum(), term.WriteMode, 60) }

// A Place is the host variable that holds what a name stands for at run time.
type Place struct {
	Var  *core.Var
	used bool
}

func (p *Place) ref(use *syntax.Syntax) *core.Ref {
	p.used = true
	return &core.Ref{Node: core.Node{At: use.At}, Var: p.Var}
}

// asValue expands a name, alone or at the head of a list, to the variable.
func (p *Place) asValue(form *syntax.Syntax) *syntax.Syntax {
	return replaceName(form, func(id *syntax.Syntax) *syntax.Syntax { return expand.Expanded(p.ref(id)) })
}

func replaceName(form *syntax.Syntax, with func(id *syntax.Syntax) *syntax.Syntax) *syntax.Syntax {
	if form.IsID() {
		return with(form)
	}
	items, tail := form.Split()
	items[0] = with(items[0])
	return form.Rebuild(items, tail)
}
