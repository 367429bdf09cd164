package engine

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A relation is a compiled reduction relation.
type relation struct {
	callee
	engine *Engine
	model  *model.Relation
	set    *match.Set
	rules  []match.Step
	bounds
	parts     []bounds // of a union, where they are not the whole's
	refocuser func() *refocuser
	latest    int32 // the rule that fired last, which is blamed when a limit is reached
}

// bounds are the domain and codomain of a relation, which are nil if it has none.
type bounds struct {
	of               *model.Relation
	domain, codomain *Pattern
}

func (e *Engine) boundsOf(r *model.Relation) bounds {
	b := bounds{of: r}
	if r.Domain != nil {
		b.domain = e.Pattern(r.Language, r.Domain)
	}
	if b.codomain = b.domain; r.Codomain != nil {
		b.codomain = e.Pattern(r.Language, r.Codomain)
	}
	return b
}

// A Step is one reduction.
type Step struct {
	Term term.Value
	Rule *model.Rule
	Name string // the computed name if the rule has one; "" if it has no name
}

// Reduce returns the terms one step from t, in Redex's order and with its duplicates.
func (e *Engine) Reduce(r *model.Relation, t term.Value) []term.Value {
	return e.relation(r).reduce(nil, t, nil)
}

// Steps is Reduce with the rules that applied.
func (e *Engine) Steps(r *model.Relation, t term.Value) []Step {
	var steps []Step
	e.relation(r).reduce(nil, t, &steps)
	slices.Reverse(steps)
	return steps
}

// maxRelations bounds the cache for programs that make a new relation for every test.
const maxRelations = 1 << 12

func (e *Engine) relation(r *model.Relation) *relation {
	if e.lastRelation != nil && e.lastRelation.model == r {
		return e.lastRelation
	}
	compiled := e.relations[r]
	if compiled == nil {
		if len(e.relations) == maxRelations {
			clear(e.relations)
			clear(e.purity)
		}
		compiled = e.compileRelation(r)
		e.relations[r] = compiled
		e.compileCallees()
	}
	e.lastRelation = compiled
	return compiled
}

func describeRule(r *model.Relation, rule *model.Rule) string {
	description := "an unnamed rule"
	if rule.Name != "" {
		description = fmt.Sprintf("the rule %q", rule.Name)
	}
	if r.Name != "" {
		description += " of " + r.Name
	}
	return description
}

func ruleBodies(r *model.Relation) []*body {
	bodies := make([]*body, len(r.Rules))
	for i, rule := range r.Rules {
		bodies[i] = newBody("reduction-relation", describeRule(r, rule), rule.At, rule.Language,
			rule.Left, rule.Premises, rule.Right, rule.ComputedName)
		bodies[i].label = cmp.Or(rule.Name, "unnamed rule")
	}
	return bodies
}

func (e *Engine) compileRelation(r *model.Relation) *relation {
	compiled := &relation{callee: e.newCallee(r, r.Language), engine: e, model: r, bounds: e.boundsOf(r)}
	compiled.refocuser = sync.OnceValue(compiled.newRefocuser)
	for _, part := range r.Parts {
		compiled.parts = append(compiled.parts, e.boundsOf(part))
	}
	adjust := func(i int, rule *match.Rule) {
		if rule.Counting = true; r.Rules[i].Written != nil {
			rule.Core = r.Rules[i].Written.Left
		}
	}
	compiled.set, compiled.rules = e.compileSet(compiled.cost, ruleBodies(r), adjust, func(i int, c *ruleCompiler) match.Step {
		rule := r.Rules[i]
		c.Bind(rule.Left, match.Subject)
		c.premises(c.body.premises)
		right := c.staged(rule.Right)
		if rule.ComputedName != nil { // the result is then (name . term)
			right = prepend([]operand{c.template(rule.ComputedName)}, right)
		}
		return c.Link(yield(right))
	})
	return compiled
}

// reduce appends the reducts of t. If steps is not nil it gets them too, in the opposite order.
func (r *relation) reduce(reducts []term.Value, t term.Value, steps *[]Step) []term.Value {
	e := r.engine
	if len(r.rules) == 0 {
		return reducts
	}
	if e.guard.Stopped() {
		rule := r.model.Rules[r.latest]
		e.guard.Abort(describeRule(r.model, rule), rule.At)
	}
	if e.depth.Full() {
		return r.reduceOnNewStack(reducts, t, steps)
	}
	if e.Observer != nil {
		e.Observer.Enter(r.model, t, false)
	}
	first := len(reducts)
	reducts = r.apply(reducts, t, steps)
	slices.Reverse(reducts[first:])
	if e.Observer != nil {
		e.Observer.Leave(r.model, term.List(reducts[first:]...))
	}
	return reducts
}

// apply appends the reducts in the order of the rules.
func (r *relation) apply(reducts []term.Value, t term.Value, steps *[]Step) []term.Value {
	e := r.engine
	defer e.leave(&r.callee, e.enter(&r.callee))
	if r.domain != nil && !r.domain.Matches(t) {
		e.notInDomain(r.model, t)
	}
	for _, part := range r.parts {
		if !part.domain.Matches(t) {
			e.notInDomain(part.of, t)
		}
	}
	f := r.set.Get(t)
	for _, candidate := range r.set.Select(f) {
		if !r.set.Admits(candidate, f) {
			continue
		}
		r.rules[candidate.Index](f)
		for _, result := range f.Results {
			r.latest = candidate.Index
			reducts = append(reducts, r.accept(r.model.Rules[candidate.Index], result, steps))
		}
		f.Results = f.Results[:0]
	}
	r.set.Put(f)
	return reducts
}

func (r *relation) reduceOnNewStack(reducts []term.Value, t term.Value, steps *[]Step) []term.Value {
	return deeper(r.engine, func() []term.Value { return r.reduce(reducts, t, steps) })
}

// accept checks and reports one result of a rule, and returns its term.
func (r *relation) accept(rule *model.Rule, result term.Value, steps *[]Step) term.Value {
	var name term.Value
	if rule.ComputedName != nil {
		named := result.(*term.Pair)
		name, result = named.Car, named.Cdr
	}
	if r.engine.Observer != nil {
		r.engine.Observer.Fired(r.model, rule.Origin())
	}
	if r.codomain != nil && !r.codomain.Matches(result) {
		r.engine.outside(r.bounds, rule, result)
	}
	for _, part := range r.parts {
		if !part.codomain.Matches(result) && slices.Contains(part.of.Rules, rule) {
			r.engine.outside(part, rule, result)
		}
	}
	if steps != nil {
		step := Step{result, rule, rule.Name}
		if name != nil {
			step.Name = term.Display(name)
		}
		*steps = append(*steps, step)
	}
	return result
}

func (e *Engine) notInDomain(r *model.Relation, t term.Value) {
	err := errorf(source.Span{}, "reduction-relation: not in domain\n  term: %s", show(t))
	e.raise(err.about(r, r.Language, t, r.Domain))
}

func (e *Engine) outside(b bounds, rule *model.Rule, result term.Value) {
	bound := "domain"
	if b.of.Codomain != nil {
		bound = "codomain"
	}
	err := errorf(rule.At, "reduction-relation: relation reduced outside its %s\n  term: %s\n  via: %s",
		bound, show(result), describeRule(b.of, rule))
	e.raise(err.about(b.of, b.of.Language, result, b.codomain.pattern))
}
