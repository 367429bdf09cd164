package explain

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// mostNormalForms is how many ends of a reduction are explained.
const mostNormalForms = 3

// Record explains a question that was put to the engine. It returns nothing if the answer was yes.
// For a judgment, the record's Pattern is that of the list of outputs, or nil, and its
// Output is not used.
func (e *Explainer) Record(r model.Record) []*Explanation {
	if !e.Failed(r) {
		return nil
	}
	switch d := r.Definition.(type) {
	case *model.Language:
		return []*Explanation{e.Mismatch(d, r.Pattern, r.Input)}
	case *model.Metafunction:
		return []*Explanation{e.Call(d, r.Input)}
	case *model.Judgment:
		return []*Explanation{e.Judgment(d, r.Input, r.Pattern)}
	}
	stuck := []term.Value{r.Input}
	if r.Kind == model.Normalized {
		stuck, _ = term.Slice(r.Output)
	}
	var all []*Explanation
	for _, t := range stuck[:min(len(stuck), mostNormalForms)] {
		all = append(all, e.Stuck(r.Definition.(*model.Relation), t))
	}
	return all
}

// Failed reports whether there is anything to explain about a record. There always is at the end of
// a reduction.
func (e *Explainer) Failed(r model.Record) bool {
	switch r.Kind {
	case model.Tested, model.Called:
		return r.Output == false
	case model.Normalized:
		return !term.IsNull(r.Output)
	case model.Judged:
		j := r.Definition.(*model.Judgment)
		answers := e.Engine.Judge(j, r.Input)
		return len(answers) == 0 || r.Pattern != nil && !slices.ContainsFunc(answers, e.Pattern(j.Language, r.Pattern).Matches)
	}
	return term.IsNull(r.Output)
}

// HasEscapes reports whether a pattern, which may be nil, runs host code of its own.
func HasEscapes(p model.Pattern) bool {
	for sub := range model.Subpatterns(p) {
		switch sub.(type) {
		case *model.SideCondition, *model.View:
			return true
		}
	}
	return false
}
