package parse

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// The types of this file are what Redex's names mean at compile time. For a definition at module
// level, Model is its data, complete once the definition has run. For a local one it only
// stands for the definition in drafts.

// A LanguageName is bound by define-language and its relatives.
type LanguageName struct {
	Place
	Model *model.Language
	// Grammar is a draft of the language, available at compile time.
	Grammar *model.Language

	contexts map[*model.Nonterminal]bool // see canHoldHole
	partial  bool                        // Grammar has no productions yet
}

// Transform implements expand.Transformer: the name is an expression for the language.
func (n *LanguageName) Transform(_ *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	return n.asValue(form)
}

// A MetafunctionName is bound by define-metafunction.
type MetafunctionName struct {
	Place
	Model *model.Metafunction
}

// Transform implements expand.Transformer.
func (n *MetafunctionName) Transform(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	panic(c.Errorf(form, "a metafunction can be called only inside term, as in (term (%s ...))", n.Model.Name))
}

// A JudgmentName is bound by define-judgment-form or define-relation. Model has its name, kind
// and modes from the start.
type JudgmentName struct {
	Place
	Model *model.Judgment
	// RuleNames has an identifier, a string or nil for each of its own rules.
	RuleNames []*syntax.Syntax
	Arity     int // unless it is a model.Predicate

	LanguageID *syntax.Syntax
	language   *LanguageName // resolved on first use, since it may be defined later
}

// Transform implements expand.Transformer: the name is an expression for the judgment.
func (n *JudgmentName) Transform(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	if !form.IsID() {
		// Redex compiles such a call, so it fails only when it is reached.
		return c.Quasi("(error $1)", c.Errorf(form, "a judgment is not a procedure; use (judgment-holds (%s ...))", n.Model.Name).Message)
	}
	return n.asValue(form)
}

// A TermName is bound by define-term at module level. A local define-term binds a TermVariable.
type TermName struct{ Model *model.TermDefinition }

// Transform implements expand.Transformer.
func (n *TermName) Transform(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	panic(onlyInsideTerm(c, form))
}

// A TermVariable is a pattern variable as host code sees it: through term.
type TermVariable struct {
	*Place
	Depth int
	hides *syntax.Syntax // what the name means outside term; nil for a definition
}

// Transform implements expand.Transformer. Outside term the name keeps the meaning that it had.
func (v *TermVariable) Transform(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	if v.hides == nil || !c.Bound(v.hides) {
		panic(onlyInsideTerm(c, form))
	}
	return replaceName(form, func(id *syntax.Syntax) *syntax.Syntax { return v.hides.WithSpan(id.At) })
}

func onlyInsideTerm(c *expand.Context, form *syntax.Syntax) *syntax.Error {
	return c.Errorf(form, "this name stands for a term only inside term; write (term %s)", syntax.FormName(form))
}

// A Keyword is a name of Redex's that templates recognise by its binding.
type Keyword string

// The keywords of templates.
const (
	Hole       Keyword = "hole"
	InHole     Keyword = "in-hole"
	Apply      Keyword = "mf-apply"
	Substitute Keyword = "substitute"
)

// Transform implements expand.Transformer.
func (k Keyword) Transform(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	panic(c.Errorf(form, "used outside of term"))
}

// A PatternForm is a compile-time value that adds a form to the pattern language wherever its
// name is in scope. Parse receives the whole list.
type PatternForm interface {
	ParsePattern(p *PatternParser, form *syntax.Syntax) model.Pattern
}
