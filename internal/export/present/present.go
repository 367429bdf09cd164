// Package present writes an exported model a second time, as a person would write it in Coq: an
// Inductive for each non-terminal, relation and judgment, and a graph for each metafunction. It
// also writes the proof that those agree with the embedded model, which is the one that was tested.
//
// The library (theories/Present) has functions that compute the formula of a pattern or a rule,
// and proves once that the formula means what the rule does. This package builds the same formula
// and prints it, so Coq only has to check that the two are convertible. The rest of each proof
// moves between that formula and a constructor, and needs no search.
package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/source"
)

// vocabulary lists the library's names that Readable.v uses, and must not define.
const vocabulary = `term context nat list cons app length map concat leaves value_of term_of of_list plug compose fill
 context_term count_term is_hole fresh_for all_fresh_for Forall Forall2 Forall3 Forall4 Forall5 Forall6 True I Here
 Is Equiv Differ Alike Shuffle Opens Calls Asks Substitutes Truthy Yields Derives Typed OfTerm OfContext OfCount OfList
 and_lift ex_lift arguments d h`

// A Presentation is the text of two Coq files.
type Presentation struct {
	Readable, Agreement string
	// Embedded lists the definitions that have no readable form, and why.
	Embedded []*source.Diagnostic
}

type presenter struct {
	program         *ir.Program
	scopes          map[*ir.Language]*ir.Namespace // of Readable.v; nil is outside the modules
	lemmas          ir.Namespace                   // of Agreement.v
	taken           map[string]bool                // what no variable may be called
	definitionNames map[*ir.Definition]string
	ruleNames       map[*ir.Rule]string
	languages       map[*ir.Language]*language
	kinds           map[kind]*predicate
	relations       map[*ir.Definition]*relation
	functions       map[*ir.Definition]*function
	embedded        []*source.Diagnostic
}

// Present returns the presentation of a program.
func Present(program *ir.Program) Presentation {
	p := &presenter{
		program:         program,
		scopes:          map[*ir.Language]*ir.Namespace{},
		taken:           map[string]bool{},
		definitionNames: map[*ir.Definition]string{},
		ruleNames:       map[*ir.Rule]string{},
		languages:       map[*ir.Language]*language{},
		kinds:           map[kind]*predicate{},
		relations:       map[*ir.Definition]*relation{},
		functions:       map[*ir.Definition]*function{},
	}
	p.declare()
	p.build()
	p.prune()
	return Presentation{p.readable(), p.agreement(), p.embedded}
}

// name returns a new name in Readable.v, for the module of l or, if l is nil, outside them.
func (p *presenter) name(l *ir.Language, name string) string {
	if p.scopes[l] == nil {
		p.scopes[l] = &ir.Namespace{}
	}
	if slices.Contains(strings.Fields(vocabulary), name) {
		name += "'"
	}
	name = p.scopes[l].Unique(name)
	p.taken[name] = true
	return name
}

// lemma returns a new name in Agreement.v.
func (p *presenter) lemma(words ...string) string { return p.lemmas.Unique(strings.Join(words, "_")) }

// procedure spells the constant of an escape, which is the model's or else the library's.
func (p *presenter) procedure(ident string) string {
	if slices.ContainsFunc(p.program.Procedures, func(known *ir.Procedure) bool { return known.Ident == ident }) {
		return "Model." + ident
	}
	return ident
}

func (p *presenter) keepEmbedded(name string, at source.Span, reason string) {
	p.embedded = append(p.embedded, &source.Diagnostic{At: at, Message: name + " has no readable form: " + reason})
}

func (p *presenter) declare() {
	for word := range strings.FieldsSeq(vocabulary) {
		p.taken[word] = true
	}
	p.lemmas.Unique("readable_agrees")
	for _, l := range p.program.Languages {
		p.name(nil, l.Ident)
		p.languages[l] = p.declareLanguage(l)
	}
	for i, d := range p.program.Definitions {
		p.definitionNames[d] = p.name(nil, besidePrinciples(d.Ident, p.program.Definitions[i:]))
		for principle := range strings.FieldsSeq("_ind _sind _rec _rect _mut") {
			p.name(nil, p.definitionNames[d]+principle) // which a rule called "rec" must not take
		}
		for _, r := range d.Rules {
			p.ruleNames[r] = p.name(nil, r.Ident)
		}
		if d.Kind == ir.Metafunction {
			p.functions[d] = p.declareFunction(d)
		}
	}
}

// besidePrinciples keeps a definition called step-ind from taking the name of a principle that is declared after it.
func besidePrinciples(name string, later []*ir.Definition) string {
	if slices.ContainsFunc(later, func(d *ir.Definition) bool { return d.Kind != ir.Metafunction && name == d.Ident+"_ind" }) {
		return name + "'"
	}
	return name
}

func (p *presenter) build() {
	for _, m := range p.program.Languages {
		l := p.languages[m]
		if l.build(); l.refusal != "" {
			p.keepEmbedded(l.Name, l.At, l.refusal)
		}
	}
	for _, d := range p.program.Definitions {
		if d.Kind != ir.Metafunction {
			if r, refusal := p.buildRelation(d); r != nil {
				p.relations[d] = r
			} else {
				p.keepEmbedded(d.Name, d.At, refusal)
			}
		}
	}
	for _, r := range p.presentedRelations() {
		if refusal := p.misfit(r.rules); refusal != "" {
			delete(p.relations, r.source)
			p.keepEmbedded(r.source.Name, r.source.At, refusal)
		}
	}
	for _, f := range p.allFunctions() {
		if refusal := p.buildGraph(f); refusal != "" {
			p.keepEmbedded(f.source.Name, f.source.At, refusal)
		}
	}
}

func (p *presenter) prune() {
	used := map[*predicate]bool{}
	note := func(formula chain) { walk(formula, false, func(l link, _ bool) { used[p.mentioned(l)] = true }) }
	for _, r := range p.presentedRelations() {
		for _, rule := range r.rules {
			note(rule.formula)
		}
	}
	for _, f := range p.allFunctions() {
		for _, c := range f.clauses {
			note(c.formula)
		}
		for _, alternative := range slices.Concat(f.domain.alternatives, f.value.alternatives) {
			note(alternative)
		}
	}
	for _, l := range p.presentedLanguages() {
		l.prune(used)
	}
}

func (p *presenter) presentedLanguages() []*language {
	all := mapped(p.program.Languages, func(l *ir.Language) *language { return p.languages[l] })
	return slices.DeleteFunc(all, func(l *language) bool { return l.refusal != "" })
}

// inOrder returns the values of a map in the order of the program's definitions.
func inOrder[T any](program *ir.Program, of map[*ir.Definition]*T) (found []*T) {
	for _, d := range program.Definitions {
		if of[d] != nil {
			found = append(found, of[d])
		}
	}
	return found
}

func (p *presenter) presentedRelations() []*relation { return inOrder(p.program, p.relations) }
func (p *presenter) allFunctions() []*function       { return inOrder(p.program, p.functions) }

func heading(out *strings.Builder, title string) { fmt.Fprintf(out, "(** ** %s *)\n\n", title) }

func (p *presenter) readable() string {
	var out strings.Builder
	out.WriteString("From Reduct Require Import Host Present.Typed.\nRequire Model.\n\n")
	for _, kept := range p.embedded {
		fmt.Fprintf(&out, "%s\n\n", ir.Comment(ir.Place(kept.At)+": "+kept.Message))
	}
	w := printer{presenter: p}
	heading(&out, "Languages")
	for _, l := range p.presentedLanguages() {
		l.writeReadable(&out)
	}
	heading(&out, "Calls of metafunctions, with the result last")
	for _, f := range p.allFunctions() {
		f.writeCall(&out, w)
	}
	heading(&out, "Relations and judgments")
	for _, group := range p.groups(mapped(p.presentedRelations(), func(r *relation) *predicate { return r.predicate })) {
		out.WriteString(w.inductive(group))
	}
	heading(&out, "Clauses of metafunctions")
	for _, f := range p.allFunctions() {
		if f.graph != nil {
			f.writeGraph(&out, w)
		}
	}
	return out.String()
}

func (p *presenter) agreement() string {
	var out strings.Builder
	out.WriteString("From Reduct Require Import Host Present.Equations Present.Tactics.\nRequire Model Readable.\n\n")
	heading(&out, "Languages")
	for _, l := range p.presentedLanguages() {
		l.writeAgreement(&out)
	}
	heading(&out, "Relations and judgments")
	p.writeRelations(&out, p.presentedRelations())
	heading(&out, "Metafunctions")
	for _, f := range p.allFunctions() {
		f.writeAgreement(&out, printer{presenter: p, inProof: true})
	}
	out.WriteString("(** What a file that requires this one needs. *)\nExport Reduct.Present.Tactics Model Readable.\n")
	return out.String()
}
