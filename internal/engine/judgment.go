package engine

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A judgment is compiled twice: to find outputs, and if asked to find derivations.
type judgmentKey struct {
	model    *model.Judgment
	deriving bool
}

type judgment struct {
	judgmentKey
	callee
	engine  *Engine
	set     *match.Set // nil until the first use
	rules   []match.Step
	binders *binding.Binders
	memo    memo[answers]

	inputs []*Pattern                              // the contracts' input positions
	allows []func(inputs, outputs term.Value) bool // the contracts and the invariant
	steps  map[*model.Inference]*program           // of a modeless judgment: see stepOf
}

// answers holds lists of outputs, or when deriving *Derivations. There is seldom a second.
type answers struct {
	first term.Value // nil if there is none
	rest  []term.Value
}

func (a answers) count() int {
	if a.first == nil {
		return 0
	}
	return 1 + len(a.rest)
}

func (a answers) at(i int) term.Value {
	if i == 0 {
		return a.first
	}
	return a.rest[i-1]
}

func outputsOf(answer term.Value) term.Value {
	if d, ok := answer.(*Derivation); ok {
		return d.Outputs
	}
	return answer
}

// Judge returns the distinct lists of outputs for which j holds of a list of inputs.
func (e *Engine) Judge(j *model.Judgment, inputs term.Value) []term.Value {
	found := e.judgment(j, false).solve(inputs, source.Span{})
	if found.first == nil {
		return nil
	}
	return append([]term.Value{found.first}, found.rest...)
}

func (e *Engine) judgment(j *model.Judgment, deriving bool) *judgment {
	key := judgmentKey{j, deriving}
	compiled := e.judgments[key]
	if compiled == nil {
		compiled = &judgment{judgmentKey: key, engine: e}
		e.judgments[key] = compiled
	}
	return compiled
}

func inferenceBodies(j *model.Judgment) []*body {
	bodies := make([]*body, len(j.Rules))
	for i, r := range j.Rules {
		bodies[i] = newBody(j.Name, "the judgment "+j.Name, r.At, j.Language, r.Inputs, r.Premises, outputsTemplate(r))
		bodies[i].label = cmp.Or(r.Name, "unnamed rule")
	}
	return bodies
}

func outputsTemplate(r *model.Inference) model.Template {
	if r.Outputs == nil {
		return &model.Sequence{}
	}
	return r.Outputs
}

func (j *judgment) compile(at source.Span) {
	e, m := j.engine, j.model
	switch {
	case m.Language == nil:
		e.failf(at, "%s: the judgment is used before its definition", m.Name)
	case m.Kind == model.Modeless:
		e.failf(at, "%s: a judgment without a mode can only check a derivation", m.Name)
	}
	j.compileContracts()
	j.set, j.rules = e.compileSet(j.cost, inferenceBodies(m), nil, func(i int, c *ruleCompiler) match.Step {
		c.deriving = j.deriving
		c.BindArguments(m.Rules[i].Inputs, match.Subject)
		c.premises(c.body.premises)
		outputs := c.staged(outputsTemplate(m.Rules[i]))
		if j.deriving {
			outputs = j.derivation(m.Rules[i], outputs, c.subs)
		}
		return c.Link(yield(outputs))
	})
}

func (j *judgment) compileContracts() {
	e, m := j.engine, j.model
	if j.binders != nil {
		return
	}
	j.callee, j.binders = e.newCallee(m, m.Language), e.machine.Binders(m.Language)
	for _, contract := range m.Contracts {
		inputs, outputs := contract, &model.List{}
		if m.Kind == model.Moded {
			inputs = &model.List{}
			inputs.Items, outputs.Items = model.Separate(m.Modes, contract.Items)
		}
		j.inputs = append(j.inputs, e.Pattern(m.Language, inputs))
		if m.Invariant == nil && len(m.Contracts) == 1 && automaton.Regular(contract) {
			if p := e.Pattern(m.Language, outputs); len(outputs.Items) > 0 {
				j.allows = append(j.allows, func(_, outputs term.Value) bool { return p.Matches(outputs) })
			}
			continue
		}
		holds := e.Pattern(m.Language, contract).Matches
		if m.Invariant != nil {
			holds = e.condition(m, m.Language, contract, m.Invariant, true)
		}
		j.allows = append(j.allows, func(inputs, outputs term.Value) bool { return holds(positions(m, inputs, outputs)) })
	}
}

// positions returns the list of all the arguments of a judgment.
func positions(j *model.Judgment, inputs, outputs term.Value) term.Value {
	if j.Kind != model.Moded {
		return inputs
	}
	in, _ := term.Slice(inputs)
	out, _ := term.Slice(outputs)
	if len(in)+len(out) != len(j.Modes) { // a splice gave the wrong number
		return inputs
	}
	return term.List(model.Interleave(j.Modes, in, out)...)
}

// solve is given the position of the use for its errors.
func (j *judgment) solve(inputs term.Value, at source.Span) answers {
	e := j.engine
	if j.set == nil || e.depth.Full() || e.guard.Stopped() {
		return j.prepareAndSolve(inputs, at)
	}
	if j.memo.awake(e) {
		if found := j.memo.get(e, j.model, inputs); found != nil {
			j.cost.hit()
			if e.Observer != nil {
				e.Observer.Enter(j.model, inputs, true)
				j.report(*found)
			}
			return *found
		}
	}
	if e.Observer != nil {
		e.Observer.Enter(j.model, inputs, false)
	}
	found := j.compute(inputs, at)
	if e.Observer != nil {
		j.report(found)
	}
	return found
}

func (j *judgment) compute(inputs term.Value, at source.Span) answers {
	e := j.engine
	outer := e.enter(&j.callee)
	defer e.leave(&j.callee, outer)
	j.checkInputs(inputs, at)
	found := j.apply(inputs)
	j.memo.put(e, inputs, found, e.calls-outer.calls)
	return found
}

func (j *judgment) prepareAndSolve(inputs term.Value, at source.Span) answers {
	e := j.engine
	e.guard.Poll("the judgment "+j.model.Name, j.model.At)
	if j.set == nil {
		j.compile(at)
		e.compileCallees()
	}
	if e.depth.Full() {
		return deeper(e, func() answers { return j.solve(inputs, at) })
	}
	return j.solve(inputs, at)
}

func (j *judgment) report(found answers) {
	var all term.Builder
	for i := range found.count() {
		all.Add(outputsOf(found.at(i)))
	}
	j.engine.Observer.Leave(j.model, all.List())
}

func (j *judgment) apply(inputs term.Value) (found answers) {
	f := j.set.Get(inputs)
	for _, candidate := range j.set.Select(f) {
		if !j.set.Admits(candidate, f) {
			continue
		}
		before := len(f.Results)
		j.rules[candidate.Index](f)
		for _, answer := range f.Results[before:] {
			rule := j.model.Rules[candidate.Index]
			j.checkOutputs(inputs, outputsOf(answer), rule.At)
			if j.engine.Observer != nil {
				j.engine.Observer.Fired(j.model, rule)
			}
		}
	}
	if len(f.Results) > 0 {
		found.first = f.Results[0]
	}
	if len(f.Results) > 1 {
		found.rest = j.distinct(f.Results)[1:]
	}
	j.set.Put(f)
	return found
}

// distinct returns a copy of the answers without those that repeat an earlier one.
func (j *judgment) distinct(all []term.Value) []term.Value {
	seen := termSet{hash: func(a term.Value) uint32 { return j.binders.Hash(outputsOf(a)) }, equal: j.binders.Equal}
	if j.deriving {
		seen.equal = func(a, b term.Value) bool { return j.sameDerivation(a.(*Derivation), b.(*Derivation)) }
	}
	for _, answer := range all {
		seen.add(answer)
	}
	return seen.terms()
}

func (j *judgment) checkInputs(inputs term.Value, at source.Span) {
	for _, p := range j.inputs {
		if p.Matches(inputs) {
			return
		}
	}
	if len(j.inputs) > 0 {
		_, outputs := model.Separate(j.model.Modes, j.model.Modes)
		unknown := term.List(slices.Repeat([]term.Value{term.Intern("_")}, len(outputs))...)
		j.breach(at, "judgment input values do not match its contract", positions(j.model, inputs, unknown), inputs, j.inputs[0].pattern)
	}
}

func (j *judgment) checkOutputs(inputs, outputs term.Value, at source.Span) {
	for _, allows := range j.allows {
		if allows(inputs, outputs) {
			return
		}
	}
	if len(j.allows) > 0 {
		all := positions(j.model, inputs, outputs)
		j.breach(at, "judgment values do not match its contract (or invariant)", all, all, j.model.Contracts[0])
	}
}

func (j *judgment) breach(at source.Span, problem string, all, checked term.Value, expected model.Pattern) {
	m := j.model
	err := errorf(at, "%s: %s\n  contract: %s\n  values:   %s",
		m.Name, problem, showCall(m.Name, model.PatternDatum(m.Contracts[0])), showCall(m.Name, all))
	j.engine.raise(err.about(m, m.Language, checked, expected))
}
