package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// An attempt is how far one rule gets with an input.
type attempt struct {
	steps    []Step // the last is the cause
	progress int    // one for the pattern and for each premise passed, here and in the derivation below
	score    int    // with no progress: how near the pattern came
	foreign  bool
}

// nearestFirst sorts attempts, and drops those that have nothing to do with the input.
func nearestFirst(attempts []*attempt) []*attempt {
	attempts = slices.DeleteFunc(attempts, func(a *attempt) bool { return a == nil || a.foreign })
	slices.SortStableFunc(attempts, func(a, b *attempt) int {
		return cmp.Or(cmp.Compare(b.progress, a.progress), cmp.Compare(b.score, a.score))
	})
	return attempts
}

// nearestRules is how many near misses are worth reading.
const nearestRules = 3

// withNearest completes x with the best few attempts.
func withNearest(x *Explanation, attempts []*attempt) *Explanation {
	attempts = nearestFirst(attempts)
	for i, a := range attempts[:min(len(attempts), nearestRules)] {
		if i == 0 {
			x.Cause = a.steps[len(a.steps)-1]
		} else if a.progress == 0 && 2*a.score <= attempts[0].score {
			break
		}
		x.Steps = append(x.Steps, a.steps...)
	}
	return x
}

func title(noun, name string, index int) string {
	if name == "" {
		return fmt.Sprintf("%s %d", noun, index+1)
	}
	return fmt.Sprintf("%s %q", noun, name)
}

func missedPattern(rule decide.Set, title string, m *miss) *attempt {
	step := Step{At: rule.At, Text: title + " does not match", Details: m.lines()}
	return &attempt{steps: []Step{step}, score: m.score, foreign: m.foreign}
}

// attemptCall is attempt for a rule whose input is a list of arguments. That the list has the right
// length says nothing of whether the rule was meant for it.
func (e *Explainer) attemptCall(rule decide.Set, title string, args term.Value) *attempt {
	if e.Has(rule.Before(0), args) {
		return e.attempt(rule, title, args)
	}
	m := e.missWhole(rule.Language, rule.Pattern, args)
	return missedPattern(rule, title, cmp.Or(m.part, m))
}

// attempt runs a rule on an input. It returns nil if the rule applies.
func (e *Explainer) attempt(rule decide.Set, title string, input term.Value) *attempt {
	if !e.Has(rule.Before(0), input) {
		return missedPattern(rule, title, e.missWhole(rule.Language, rule.Pattern, input))
	}
	for i, premise := range rule.Premises {
		if !e.Has(rule.Before(i+1), input) {
			a := e.failedPremise(rule.Before(i), premise, input)
			what, at := decide.DescribePremise(premise)
			if inner, _ := decide.Unwrap(premise); isHolds(inner) && at.Known() {
				what = "the premise " + brief(at)
			}
			a.steps[0].At, a.steps[0].Text = at, fmt.Sprintf("%s fails at %s%s", title, what, a.steps[0].Text)
			a.progress += 1 + i
			return a
		}
	}
	return nil
}

func isHolds(p model.Premise) bool {
	_, ok := p.(*model.Holds)
	return ok
}

// failedPremise explains a premise that fails however the scope before it held. The text of the
// first step is only the end of a sentence.
func (e *Explainer) failedPremise(scope decide.Set, premise model.Premise, input term.Value) *attempt {
	inner, depth := decide.Unwrap(premise)
	template := decide.PremiseTemplate(inner)
	if template == nil {
		return &attempt{steps: []Step{{}}}
	}
	// The premise's term comes from the same run as the bindings, or their fresh names would differ.
	built := &model.Var{Name: term.Intern("built")}
	scope.Premises = append(scope.Premises, &model.Where{
		Pattern:  &model.Name{Var: built, Pattern: &model.Builtin{Class: model.Any}},
		Template: decide.Repeated(template, depth),
	})
	var attempts []*attempt
	for _, values := range e.Bindings(scope, input) {
		for _, round := range rounds(decide.PremisePattern(inner), values[built], values, depth) {
			if a := e.failedRound(scope.Language, inner, round, values, depth == 0); a != nil {
				attempts = append(attempts, a)
				break
			}
		}
	}
	if attempts == nil {
		return &attempt{steps: []Step{{Text: ": its repetitions do not hold together"}}}
	}
	return nearestFirst(attempts)[0]
}

// A round is one repetition of a premise: its term, and its pattern with what is known filled in.
type round struct {
	built  term.Value
	needed model.Pattern // nil for a side condition
}

func rounds(p model.Pattern, built term.Value, values decide.Bindings, depth int) []round {
	if depth == 0 {
		if p != nil {
			p = decide.Pin(p, values)
		}
		return []round{{built, p}}
	}
	var all []round
	items, _ := term.Slice(built)
	for i, item := range items {
		inner := decide.Bindings{}
		for v, value := range values {
			if list, _ := term.Slice(value); v.Depth < depth {
				inner[v] = value
			} else if len(list) == len(items) {
				inner[v] = list[i]
			}
		}
		all = append(all, rounds(p, item, inner, depth-1)...)
	}
	return all
}

// failedRound explains one repetition, or returns nil if it may hold. The only one cannot.
func (e *Explainer) failedRound(lang *model.Language, premise model.Premise, r round, values decide.Bindings, only bool) *attempt {
	fails := func(t term.Value) bool { return only || !e.matches(lang, e.plain(r.needed), t) }
	switch premise := premise.(type) {
	case *model.Test:
		if !term.IsTrue(r.built) {
			return &attempt{steps: []Step{{Details: valuesIn(premise.Template, values)}}}
		}
	case *model.Where:
		if fails(r.built) {
			text := fmt.Sprintf(": %s is %s", showTemplate(premise.Template), show(r.built))
			return &attempt{steps: []Step{{Text: text, Details: e.missWhole(lang, r.needed, r.built).lines()}}}
		}
	case *model.Holds:
		j := premise.Judgment
		derived := e.Engine.Judge(j, r.built)
		if len(derived) == 0 {
			below := e.underivable(j, r.built)
			step := Step{Text: fmt.Sprintf(": %s has no derivation", show(conclusion(j, r.built, model.PatternDatum(r.needed))))}
			return &attempt{steps: append([]Step{step}, below.steps...), progress: below.progress}
		}
		if !slices.ContainsFunc(derived, func(outputs term.Value) bool { return !fails(outputs) }) {
			return &attempt{steps: []Step{{Details: contrast(j, r.built, derived, r.needed)}}, progress: 1}
		}
	}
	return nil
}

func showTemplate(t model.Template) string {
	if unquote, ok := t.(*model.Unquote); ok && unquote.Escape.At.Known() {
		return brief(unquote.Escape.At)
	}
	return show(model.TemplateDatum(t))
}

// valuesIn lists the variables that t reads.
func valuesIn(t model.Template, values decide.Bindings) []string {
	vars := model.TemplateVars(t)
	for sub := range model.Subtemplates(t) {
		if unquote, ok := sub.(*model.Unquote); ok {
			vars = append(vars, unquote.Escape.Uses...)
		}
	}
	var lines []string
	for i, v := range vars {
		if values[v] != nil && slices.Index(vars, v) == i {
			lines = append(lines, fmt.Sprintf("%s is %s", v.Name, show(values[v])))
		}
	}
	return lines
}

// conclusion writes a judgment from the lists of its inputs and outputs.
func conclusion(j *model.Judgment, inputs, outputs term.Value) term.Value {
	in, _ := term.Slice(inputs)
	out, _ := term.Slice(outputs)
	return term.Cons(term.Intern(j.Name), term.List(model.Interleave(j.Modes, in, out)...))
}

// contrast sets what was derived against what was needed.
func contrast(j *model.Judgment, inputs term.Value, derived []term.Value, needed model.Pattern) []string {
	lines := []string{"needed:  " + show(conclusion(j, inputs, model.PatternDatum(needed)))}
	for _, outputs := range derived[:min(len(derived), nearestRules)] {
		lines = append(lines, "derived: "+show(conclusion(j, inputs, outputs)))
	}
	if more := len(derived) - nearestRules; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	return lines
}

type queryKey struct {
	judgment *model.Judgment
	hash     uint32
}

type query struct {
	inputs term.Value
	best   *attempt
}

// underivable returns the derivation that gets furthest, for inputs that have none.
func (e *Explainer) underivable(j *model.Judgment, inputs term.Value) *attempt {
	key := queryKey{j, term.Hash(inputs)}
	for _, q := range e.queries[key] {
		if term.Equal(q.inputs, inputs) {
			return q.best
		}
	}
	goal := show(decide.Query(j, inputs))
	q := &query{inputs, &attempt{steps: []Step{{At: j.At, Text: goal + " is needed again for its own derivation"}}}}
	e.queries[key] = append(e.queries[key], q)
	if e.depth >= maxDepth {
		return &attempt{}
	}
	e.depth++
	attempts := make([]*attempt, len(j.Rules))
	for i, rule := range j.Rules {
		set := decide.Set{Language: j.Language, Pattern: rule.Inputs, Premises: rule.Premises, At: rule.At}
		attempts[i] = e.attemptCall(set, title("rule", rule.Name, i)+" of "+j.Name, inputs)
	}
	e.depth--
	attempts = nearestFirst(attempts)
	if len(attempts) > 0 && attempts[0].progress > 0 {
		q.best = attempts[0]
		return q.best
	}
	step := Step{At: j.At, Text: "no rule concludes " + goal}
	if len(attempts) > 0 {
		nearest := attempts[0].steps[0]
		step.At, step.Details = nearest.At, append([]string{"the nearest, " + nearest.Text + ":"}, nearest.Details...)
	}
	q.best = &attempt{steps: []Step{step}}
	return q.best
}

// Judgment explains why no outputs that j derives from the inputs match a pattern of their list.
// If it derives none, the pattern may be nil.
func (e *Explainer) Judgment(j *model.Judgment, inputs term.Value, outputs model.Pattern) *Explanation {
	asked := decide.Query(j, inputs)
	if outputs != nil {
		asked = conclusion(j, inputs, model.PatternDatum(outputs))
	}
	x := &Explanation{Headline: show(asked) + " does not hold"}
	if derived := e.Engine.Judge(j, inputs); len(derived) > 0 {
		step := Step{At: j.At, Text: j.Name + " derives something else", Details: contrast(j, inputs, derived, outputs)}
		if d := e.Engine.Derive(j, inputs); len(d) > 0 && d[0].Name != "" {
			for _, rule := range j.Rules {
				if rule.Name == d[0].Name {
					step.At, step.Text = rule.At, fmt.Sprintf("rule %q of %s", rule.Name, step.Text)
					break
				}
			}
		}
		x.Steps = []Step{step}
	} else {
		x.Steps = e.underivable(j, inputs).steps
	}
	x.Cause = x.Steps[len(x.Steps)-1]
	return x
}

// Call explains why no clause of f takes the arguments, or none before the one that does.
func (e *Explainer) Call(f *model.Metafunction, args term.Value) *Explanation {
	call := show(term.Cons(term.Intern(f.Name), args))
	x := &Explanation{Headline: "no clause takes " + call}
	end := Step{At: f.At, Text: "no clause of " + f.Name + " is about terms like these"}
	var attempts []*attempt
	for i, clause := range f.Clauses {
		set := decide.Set{Language: f.Language, Pattern: clause.Args, Premises: clause.Premises, At: clause.At}
		name := title("clause", clause.Name, i) + " of " + f.Name
		a := e.attemptCall(set, name, args)
		if a == nil {
			x.Headline = fmt.Sprintf("%s is %s", call, show(e.Engine.Call(f, args)))
			end = Step{At: clause.At, Text: name + " is the first that applies"}
			break
		}
		attempts = append(attempts, a)
	}
	applies := len(attempts) < len(f.Clauses)
	if withNearest(x, attempts); applies || x.Steps == nil {
		x.Cause, x.Steps = end, append(x.Steps, end)
	}
	return x
}

// Error explains a term that a definition refused. It returns nil for other errors.
func (e *Explainer) Error(err *engine.Error) *Explanation {
	f, isCall := err.Definition.(*model.Metafunction)
	if err.Expected == nil {
		if isCall {
			return e.Call(f, err.Term)
		}
		return nil
	}
	// The fault may be in a precondition, or in a name that ties the pattern to another.
	if !decide.IsClosed(err.Expected) || e.Pattern(err.Language, err.Expected).Matches(err.Term) {
		return nil
	}
	m := e.missWhole(err.Language, err.Expected, err.Term)
	_, isJudgment := err.Definition.(*model.Judgment)
	if m.part != nil && (isJudgment || isCall && err.Expected == model.Pattern(f.Contract.Domain)) {
		m = m.part // the list of arguments is not a term that the user wrote
	}
	return &Explanation{Headline: err.Message, Steps: m.steps(), Cause: m.cause()}
}
