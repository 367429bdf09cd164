// Package certify turns what reduct/decide has proved into Coq theorems.
//
// It proves each claim again, over the grammar that theories/Certify derives from the exported
// patterns, and writes down the invariant that it finds. Coq's checker only confirms that.
package certify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
)

// A Claim is a model.Claim in the exporter's terms.
type Claim struct {
	Kind     model.ClaimKind
	Language *ir.Language
	Relation *ir.Definition // for progress
	Pattern  ir.Pattern
	Others   []ir.Pattern
	At       source.Span
}

// A refusal says why a claim gets no theorem.
type refusal string

func (r refusal) Error() string { return string(r) }

const (
	errKind     refusal = "only inclusion, disjointness and progress have a checker"
	errBeyond   refusal = "it rests on a premise, a repeated name or a pattern that the checker cannot follow"
	errTooLarge refusal = "its certificate is too large"
	errCircular refusal = "the grammar is left-recursive"
)

// Certify returns the text of a Coq file with a theorem for each claim, and says which got none.
func Certify(claims []Claim) (text string, leftOut []*source.Diagnostic) {
	var out strings.Builder
	out.WriteString("From Reduct Require Import Certify.Checker Syntax.\nRequire Model.\nImport Model.\n\n")
	var names ir.Namespace
	seen := map[string]bool{}
	for _, c := range claims {
		statement, proof, err := c.theorem()
		if seen[statement] && err == nil {
			continue
		}
		seen[statement] = true
		if err != nil {
			leftOut = append(leftOut, source.Errorf(c.At, "left out a proved claim, since %v", err))
			fmt.Fprintf(&out, "%s\n\n", ir.Comment(ir.Place(c.At)+": "+leftOut[len(leftOut)-1].Message))
			continue
		}
		fmt.Fprintf(&out, "%s\nTheorem %s :\n  %s.\nProof.\n  %s.\n  vm_cast_no_check (eq_refl true).\nQed.\n\n",
			ir.Comment(ir.Place(c.At)), names.Unique(c.name()), statement, proof)
	}
	return out.String(), leftOut
}

func (c Claim) name() string {
	switch c.Kind {
	case model.Progress:
		return c.Relation.Ident + "_progress"
	case model.Subset:
		return word(c.Pattern) + "_subset_" + word(c.Others[0])
	}
	return word(c.Pattern) + "_disjoint_" + word(c.Others[0])
}

func word(p ir.Pattern) string {
	switch p := p.(type) {
	case ir.PBind:
		return word(p.Pattern)
	case ir.PNt:
		return ir.Spell(p.Nonterminal.Name)
	}
	return "pattern"
}

// theorem returns the statement, and the tactic that reduces it to a computation.
func (c Claim) theorem() (statement, proof string, err error) {
	g := newGrammar(c.Language)
	language, p := "Model."+c.Language.Constant(), ir.PatternText(c.Pattern)
	var quantifier, intro string
	if c.conditional() {
		// The claim holds whatever the side conditions say.
		quantifier, intro = "forall test, ", "intros test. "
		language = fmt.Sprintf("(Matcher.configure %s (Pattern.equivalent %[1]s) test)", language)
	}
	var lemma, certificate string
	switch c.Kind {
	case model.Subset:
		statement, lemma = fmt.Sprintf("Subset %s %s %s", language, p, ir.PatternText(c.Others[0])), "subset"
		certificate, err = g.covers(c.Pattern, c.Others)
	case model.Disjoint:
		statement, lemma = fmt.Sprintf("Disjoint %s %s %s", language, p, ir.PatternText(c.Others[0])), "disjoint"
		certificate, err = g.disjoint(c.Pattern, c.Others[0])
	case model.Progress:
		statement, lemma = fmt.Sprintf("Progress %s Model.%s %s %s", language, c.Relation.Ident, p, ir.List(c.Others, ir.PatternText)), "progress"
		certificate, err = c.progress(g)
	default:
		err = errKind
	}
	return quantifier + "Checker." + statement, fmt.Sprintf("%sapply (Checker.%s_certified\n    %s)", intro, lemma, certificate), err
}

func (c Claim) progress(g *grammar) (string, error) {
	patterns := slices.Clone(c.Others)
	for _, r := range c.Relation.Rules {
		if r.Language != c.Language {
			return "", refusal("the rules are in several languages")
		}
		if !slices.ContainsFunc(r.Premises, canFail) {
			patterns = append(patterns, r.LHS.Pattern)
		}
	}
	return g.covers(c.Pattern, patterns)
}

func canFail(p ir.Premise) bool {
	fresh, ok := p.(ir.Fresh)
	return !ok || fresh.AsLongAs != nil
}

func (c Claim) conditional() bool {
	patterns := append([]ir.Pattern{c.Pattern}, c.Others...)
	for _, n := range c.Language.Nonterminals {
		patterns = append(patterns, n.Productions...)
	}
	if c.Relation != nil {
		for _, r := range c.Relation.Rules {
			patterns = append(patterns, r.LHS.Pattern)
		}
	}
	return slices.ContainsFunc(patterns, hasCondition)
}

func hasCondition(p ir.Pattern) bool {
	_, is := p.(ir.PSide)
	return is || slices.ContainsFunc(ir.Children(p), hasCondition)
}
