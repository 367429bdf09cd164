package engine

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Derivation is a proof that a judgment holds.
type Derivation struct {
	Term    term.Value // the judgment's name and all its positions
	Outputs term.Value // the list of its output positions; not needed for CheckDerivation
	Name    string     // of the rule; "" if it has none
	Subs    []*Derivation
}

// Derive returns the distinct derivations of j for a list of inputs.
func (e *Engine) Derive(j *model.Judgment, inputs term.Value) []*Derivation {
	found := e.judgment(j, true).solve(inputs, source.Span{})
	derivations := make([]*Derivation, found.count())
	for i := range derivations {
		derivations[i] = found.at(i).(*Derivation)
	}
	return derivations
}

// derivation returns code for the derivation that ends in rule. Each slot of subs has the
// derivation of a premise, or a list of them if the premise is repeated.
func (j *judgment) derivation(rule *model.Inference, outputs operand, subs []match.Slot) operand {
	name := term.Intern(j.model.Name)
	var premises []*model.Holds
	for _, premise := range rule.Premises {
		if each, ok := premise.(*model.Each); ok {
			premise = each.Premise
		}
		if holds, ok := premise.(*model.Holds); ok {
			premises = append(premises, holds)
		}
	}
	return computed(func(f *match.Frame) term.Value {
		d := &Derivation{Outputs: outputs.get(f), Name: rule.Name}
		d.Term = term.Cons(name, positions(j.model, f.Values[match.Subject], d.Outputs))
		for i, at := range subs {
			if sub, ok := f.Values[at].(*Derivation); ok {
				d.Subs = append(d.Subs, sub.asWritten(premises[i]))
			}
			for sub := range term.Elements(f.Values[at]) {
				d.Subs = append(d.Subs, sub.(*Derivation).asWritten(premises[i]))
			}
		}
		return d
	})
}

// asWritten gives the conclusion the name that the premise has in the source, as Redex does.
func (d *Derivation) asWritten(premise *model.Holds) *Derivation {
	if premise.Written == nil {
		return d
	}
	renamed := *d
	renamed.Term = term.Cons(term.Intern(premise.Written.Name), d.Term.(*term.Pair).Cdr)
	return &renamed
}

func (j *judgment) sameDerivation(a, b *Derivation) bool {
	for todo := [][2]*Derivation{{a, b}}; len(todo) > 0; {
		a, b, todo = todo[len(todo)-1][0], todo[len(todo)-1][1], todo[:len(todo)-1]
		if a == b {
			continue
		}
		if a.Name != b.Name || len(a.Subs) != len(b.Subs) || !j.binders.Equal(a.Term, b.Term) {
			return false
		}
		for i := range a.Subs {
			todo = append(todo, [2]*Derivation{a.Subs[i], b.Subs[i]})
		}
	}
	return true
}

// CheckDerivation reports whether d is a derivation of j.
func (e *Engine) CheckDerivation(j *model.Judgment, d *Derivation) bool {
	if e.depth.Full() {
		return deeper(e, func() bool { return e.CheckDerivation(j, d) })
	}
	conclusion, ok := d.Term.(*term.Pair)
	if !ok || conclusion.Car != term.Value(term.Intern(j.Name)) {
		return false
	}
	compiled := e.judgment(j, true)
	if j.Kind == model.Modeless {
		compiled.compileContracts()
		defer e.leave(&compiled.callee, e.enter(&compiled.callee))
		return compiled.checkModeless(conclusion.Cdr, d)
	}
	all, _ := term.Slice(conclusion.Cdr)
	if j.Kind == model.Moded && len(all) != len(j.Modes) {
		return false
	}
	inputs, _ := model.Separate(j.Modes, all)
	return slices.ContainsFunc(e.Derive(j, term.List(inputs...)), func(found *Derivation) bool {
		return compiled.sameDerivation(found, d)
	})
}

func (j *judgment) checkModeless(args term.Value, d *Derivation) bool {
	e, m := j.engine, j.model
	e.guard.Poll("the judgment "+m.Name, m.At)
	j.checkInputs(args, source.Span{})
	j.checkOutputs(args, term.Null, source.Span{})
	var subs term.Builder
	for _, sub := range d.Subs {
		subs.Add(sub.Term)
	}
	step, known := term.List(args, subs.List()), d.Name == ""
	for _, rule := range m.Rules {
		if rule.Name != d.Name {
			continue
		}
		known = true
		if j.stepOf(rule).stops(step) && j.checkSubs(rule, d.Subs) {
			if e.Observer != nil {
				e.Observer.Fired(m, rule)
			}
			return true
		}
	}
	if !known {
		e.failf(source.Span{}, "%s: the derivation uses the unknown rule %q", m.Name, d.Name)
	}
	return false
}

// subderivations splits the premises of a modeless rule into the judgments and the others.
func subderivations(rule *model.Inference) (holds []*model.Holds, items []model.Item, others []model.Premise) {
	for _, premise := range rule.Premises {
		var item model.Item
		inner := premise
		if each, ok := premise.(*model.Each); ok {
			inner, item.Ellipsis = each.Premise, &model.Ellipsis{}
		}
		h, ok := inner.(*model.Holds)
		if !ok || h.Inputs != nil {
			others = append(others, premise)
			continue
		}
		name := model.Item{Pattern: &model.Literal{Value: term.Intern(h.Judgment.Name)}}
		item.Pattern = &model.List{Items: append([]model.Item{name}, h.Outputs.Items...)}
		holds, items = append(holds, h), append(items, item)
	}
	return holds, items, others
}

// stepOf returns the program that stops on (arguments (conclusion of each subderivation ...)) if
// those are an instance of the rule.
func (j *judgment) stepOf(rule *model.Inference) *program {
	if p := j.steps[rule]; p != nil {
		return p
	}
	_, items, others := subderivations(rule)
	both := &model.List{Items: []model.Item{{Pattern: rule.Inputs}, {Pattern: &model.List{Items: items}}}}
	p, m := &program{}, j.model
	b := newBody(m.Name, "the judgment "+m.Name, rule.At, m.Language, both, others)
	// Opening a binder in the conclusion would cut it off from its uses in the subderivations.
	c := j.engine.compileAlone(&p.pool, b, func(r *match.Rule) { r.Opens = nil })
	c.Match(both, match.Subject)
	c.premises(b.premises)
	p.run = c.Link(stop)
	if j.steps == nil {
		j.steps = map[*model.Inference]*program{}
	}
	j.steps[rule] = p
	return p
}

func (j *judgment) checkSubs(rule *model.Inference, subs []*Derivation) bool {
	premises, _, _ := subderivations(rule)
	for _, sub := range subs {
		name := sub.Term.(*term.Pair).Car.(*term.Symbol).Name()
		i := slices.IndexFunc(premises, func(h *model.Holds) bool { return h.Judgment.Name == name })
		if !j.engine.CheckDerivation(premises[i].Judgment, sub) {
			return false
		}
	}
	return true
}
