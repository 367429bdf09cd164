package check

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A rule is what clauses, inference rules and reduction rules have in common.
type rule struct {
	decide.Set // the inputs that it applies to
	result     model.Template
	outputs    *model.Sequence // of an inference rule, whose result is this or its only element
	title      string
	inherited  bool

	domain  model.Pattern   // nil if unchecked
	results []model.Pattern // alternatives; none if unchecked
	earlier []decide.Set    // the clauses that are tried first
	guarded bool            // a precondition, which is host code, narrows the domain

	// contractLanguage is the language of domain and results. A relation's may not be its rule's.
	contractLanguage *model.Language
	// spell returns inputs as their author would write them.
	spell func(inputs term.Value) term.Value
}

// inputs returns the sets that an input must be in to reach r's premises.
func (r *rule) inputs() []decide.Set {
	sets := []decide.Set{r.Before(0)}
	if r.domain != nil {
		sets = append(sets, decide.Set{Language: r.contractLanguage, Pattern: r.domain})
	}
	return sets
}

// templates returns what r builds: one for each premise, which may be nil, and then the result.
func (r *rule) templates() []model.Template {
	var templates []model.Template
	for _, premise := range r.Premises {
		templates = append(templates, decide.PremiseTemplate(premise))
	}
	return append(templates, r.result)
}

func rulesOf(d model.Definition) []*rule {
	switch d := d.(type) {
	case *model.Metafunction:
		return clausesOf(d)
	case *model.Judgment:
		return inferencesOf(d)
	case *model.Relation:
		return reductionsOf(d)
	}
	return nil
}

func title(noun, name string) string {
	if name == "" {
		return "this " + noun
	}
	return fmt.Sprintf("%s %q", noun, name)
}

func clausesOf(f *model.Metafunction) []*rule {
	var rules []*rule
	var earlier []decide.Set
	for _, clause := range f.Clauses {
		r := &rule{
			Set:    decide.Set{Language: f.Language, Pattern: clause.Args, Premises: clause.Premises, At: clause.At},
			result: clause.Result, title: title("clause", clause.Name) + " of " + f.Name, inherited: clause.Inherited,
			earlier: slices.Clip(earlier), contractLanguage: f.Language,
			spell: func(args term.Value) term.Value { return term.Cons(term.Intern(f.Name), args) },
		}
		if f.Contract != nil {
			r.domain, r.results, r.guarded = f.Contract.Domain, f.Contract.Range, f.Contract.Pre != nil
		}
		rules, earlier = append(rules, r), append(earlier, r.Set)
	}
	return rules
}

func inferencesOf(j *model.Judgment) []*rule {
	var rules []*rule
	for _, inference := range j.Rules {
		r := &rule{
			Set:    decide.Set{Language: j.Language, Pattern: inference.Inputs, Premises: inference.Premises, At: inference.At},
			result: inference.Outputs, outputs: inference.Outputs, title: title("rule", inference.Name) + " of " + j.Name, inherited: inference.Inherited,
			contractLanguage: j.Language, guarded: len(j.Contracts) > 1,
			spell: func(inputs term.Value) term.Value { return decide.Query(j, inputs) },
		}
		if len(j.Contracts) == 1 {
			r.domain, r.results = splitContract(j)
		}
		if outputs := inference.Outputs.Elements; r.results != nil && len(outputs) == 1 {
			r.result, r.results = outputs[0].Template, model.Children(r.results[0])
		}
		rules = append(rules, r)
	}
	return rules
}

// splitContract returns patterns for the inputs and for the outputs of j.
func splitContract(j *model.Judgment) (model.Pattern, []model.Pattern) {
	contract := j.Contracts[0]
	if j.Kind != model.Moded {
		return contract, nil
	}
	var sides [2]model.List
	for i, item := range contract.Items {
		if item.Ellipsis != nil || i >= len(j.Modes) {
			return nil, nil
		}
		side := &sides[j.Modes[i]]
		side.Items = append(side.Items, item)
	}
	return &sides[model.In], []model.Pattern{model.Skeleton(&sides[model.Out])}
}

func reductionsOf(relation *model.Relation) []*rule {
	var rules []*rule
	for i, set := range decide.RuleSets(relation) {
		written := relation.Rules[i]
		r := &rule{
			Set: set, result: written.Right, title: title("rule", written.Name),
			inherited: !encloses(relation.At, written.At),
			domain:    relation.Domain, contractLanguage: relation.Language,
			spell: func(t term.Value) term.Value { return t },
		}
		if relation.Codomain != nil {
			r.results = []model.Pattern{relation.Codomain}
		} else if relation.Domain != nil {
			r.results = []model.Pattern{relation.Domain}
		}
		rules = append(rules, r)
	}
	return rules
}

func encloses(outer, inner source.Span) bool {
	return outer.File == inner.File && outer.Start <= inner.Start && inner.End <= outer.End
}
