package present

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/term"
)

// This file follows theories/Present/Rules.v case by case: what it builds must be convertible
// with what the functions there compute.

const unknownShape = "an ellipsis steps through a value whose shape is not known"

// resultStem names the variables that stand for what a call gives.
const resultStem = "result"

var program = apply("Model.program")

// selected returns the bindings of some variables.
func (b *builder) selected(names []string, e env) (found env) {
	for _, name := range names {
		v, ok := e.find(name)
		if !ok {
			b.refuse("the variable " + name + " is not bound")
			continue
		}
		found = append(found, v)
	}
	return found
}

// columns returns the lists that an ellipsis steps through.
func (b *builder) columns(steps []string, e env) (env, bool) {
	columns := b.selected(steps, e)
	if len(columns) == 0 || slices.ContainsFunc(columns, func(v binding) bool { return v.sort.depth == 0 }) {
		b.refuse(unknownShape)
		return nil, false
	}
	return columns, true
}

func (e env) terms() expr {
	terms := sequence{}
	for _, v := range e {
		terms = append(terms, v.term())
	}
	return terms
}

// result returns a new variable, which is the last argument of a relation.
func (b *builder) result(relation string, args ...expr) expr {
	r := b.some(resultStem, aTerm)
	b.given(fact{expr: apply(relation, append(args, r)...)})
	return r
}

// buildsAs states that a template builds v.
func (b *builder) buildsAs(t ir.Template, e env, v expr) {
	if call, ok := t.(ir.TCall); ok {
		args := b.template(call.Args, e)
		b.given(called{call.Metafunction, args, v})
		return
	}
	built := b.template(t, e)
	b.given(equation{left: v, right: built})
}

// repeated returns the Coq list that an ellipsis builds.
func (b *builder) repeated(t ir.TRepeat, e env) expr {
	columns, ok := b.columns(t.Steps, e)
	if !ok {
		return null
	}
	if v, ok := t.Item.(ir.TVar); ok && len(columns) == 1 && columns[0].Name == v.Name && columns[0].sort == aTermList {
		return columns[0].value
	}
	return b.along(columns, func(item expr, row env) { b.buildsAs(t.Item, slices.Concat(row, e), item) })
}

// template returns the term that a template builds.
func (b *builder) template(t ir.Template, e env) expr {
	switch t := t.(type) {
	case ir.TLit:
		return literal{t.Value}
	case ir.TVar:
		for _, v := range b.selected([]string{t.Name}, e) {
			return v.term()
		}
	case ir.TCons:
		return cell{cons, b.template(t.Head, e), b.template(t.Tail, e)}
	case ir.TRepeat:
		return cell{prepend, b.repeated(t, e), b.template(t.Tail, e)}
	case ir.TSplice:
		whole, items := b.template(t.Items, e), b.some("item", aTermList)
		b.named(whole, listTerm(items))
		return cell{prepend, items, b.template(t.Tail, e)}
	case ir.TFlatten:
		whole, lists := b.template(t.Lists, e), b.some("item", aTermTable)
		b.named(whole, listTerm(apply("map", apply("of_list"), lists)))
		return listTerm(apply("concat", lists))
	case ir.TPlug:
		if outer, ok := t.Outer.(ir.TVar); ok {
			if v, ok := e.find(outer.Name); ok && v.sort == aContext {
				return apply("plug", v.value, b.template(t.Inner, e))
			}
		}
		return apply("fill", b.template(t.Outer, e), b.template(t.Inner, e))
	case ir.TCall:
		args, r := b.template(t.Args, e), b.some(resultStem, aTerm)
		b.given(called{t.Metafunction, args, r})
		return r
	case ir.TAsk:
		return b.result("Asks", program, apply(ir.Quote(t.Judgment.Name)), b.template(t.Args, e))
	case ir.TSubstitute:
		return b.result("Substitutes", apply("Model."+t.Language.Constant()), b.template(t.Args, e))
	case ir.TLet:
		own := binding{ir.Binder{Name: t.Name}, b.template(t.Definition, e), aTerm}
		return b.template(t.Body, append(env{own}, e...))
	case ir.TEscape:
		return b.result("Yields", program, apply(b.language.procedure(t.Code), b.selected(t.Uses, e).terms()))
	}
	return null
}

// parts returns the items of a list pattern that has no ellipsis.
func parts(p ir.Pattern) (items []ir.Pattern, ok bool) {
	for {
		pair, ok := p.(ir.PCons)
		if !ok {
			end, ok := p.(ir.PLit)
			return items, ok && term.IsNull(end.Value)
		}
		items, p = append(items, pair.Head), pair.Tail
	}
}

// unopened returns a term that is t once its binding forms are freshened.
func (b *builder) unopened(spread bool, p ir.LHS, e env, t expr) expr {
	if p.Plan == ir.Keep {
		return t
	}
	var raw expr
	if items, ok := parts(p.Pattern); ok && spread {
		var arguments []expr
		for range items {
			arguments = append(arguments, b.some("t", aTerm))
		}
		raw = listOf(arguments)
	} else {
		raw = b.some("t", aTerm)
	}
	var others []expr
	for _, v := range e {
		if !v.Mismatch {
			others = append(others, cell{cons, literal{term.Intern(v.Name)}, v.term()})
		}
	}
	b.given(fact{expr: apply("Opens", languageOf{b.language.Language}, apply(string(p.Plan)), listOf(others), raw, t)})
	return raw
}

// matched returns a term that matches p with the variables own, after those of e.
func (b *builder) matched(spread bool, p ir.LHS, e, own env) expr {
	t := b.term(p.Pattern, &supply{own})
	b.consistency(own)
	for _, w := range own {
		if v, ok := e.find(w.Name); ok && !w.Mismatch {
			b.same(v, w)
		}
	}
	return b.unopened(spread, p, e, t)
}

func (l *language) premiseSlots(p ir.Premise) []slot {
	switch p := p.(type) {
	case ir.Where:
		return l.slots(p.LHS.Pattern, false)
	case ir.Judge:
		return l.slots(p.Outputs.Pattern, false)
	case ir.Guess:
		return l.slots(p.LHS.Pattern, false)
	}
	return nil
}

// condition adds all of a premise but its last conjunct, which it returns.
func (b *builder) condition(p ir.Premise, e, own env) chain {
	switch p := p.(type) {
	case ir.Where:
		v := b.matched(false, p.LHS, e, own)
		return b.apart(func() { b.buildsAs(p.Template, e, v) })
	case ir.Provided:
		return chain{fact{expr: apply("Truthy", b.template(p.Template, e))}}
	case ir.Judge:
		return chain{judged{p.Judgment, b.template(p.Inputs, e), b.matched(true, p.Outputs, e, own)}}
	case ir.Guess:
		b.matched(false, p.LHS, e, own)
	default:
		b.refuse("a premise has two ellipses")
	}
	return chain{fact{apply("True"), "I"}}
}

func (b *builder) each(p ir.Each, e env) env {
	own := b.declare(deeper(b.language.premiseSlots(p.Premise)))
	columns, ok := b.columns(p.Steps, e)
	if !ok {
		return e
	}
	for _, name := range p.Gathered {
		if _, bound := e.find(name); bound {
			b.refuse("a premise under an ellipsis binds " + name + " again")
		}
	}
	b.eachRow(slices.Concat(columns, own), func(row env) {
		last := b.condition(p.Premise, slices.Concat(row[:len(columns)], e), row[len(columns):])
		b.links = append(b.links, last...)
	})
	return slices.Concat(e, b.selected(p.Gathered, own))
}

func (b *builder) fresh(p ir.Fresh, e env) env {
	s, choice := aTerm, apply("fresh_for", e.terms(), apply(ir.Quote(p.Like)))
	if p.AsLongAs != nil {
		whole, items := b.template(p.AsLongAs, e), b.some("item", aTermList)
		b.named(whole, listTerm(items))
		s, choice = aTermList, apply("all_fresh_for", e.terms(), apply(ir.Quote(p.Like)), apply("length", items))
	}
	v := b.some(p.Name, s)
	b.given(equation{left: v, right: choice})
	return append(env{{ir.Binder{Name: p.Name}, v, s}}, e...)
}

func (b *builder) premise(p ir.Premise, e env) env {
	switch p := p.(type) {
	case ir.Each:
		return b.each(p, e)
	case ir.Fresh:
		return b.fresh(p, e)
	}
	own := b.declare(b.language.premiseSlots(p))
	if last := b.condition(p, e, own); len(last) == 1 {
		b.given(last[0])
	} else {
		b.given(last)
	}
	return slices.Concat(e, own)
}

// solution returns an input to which a rule applies, and the variables that it then has.
func (b *builder) solution(r *ir.Rule, spread bool) (input expr, e env) {
	e = b.declare(b.language.slots(r.LHS.Pattern, false))
	input = b.matched(spread, r.LHS, nil, e)
	for _, p := range r.Premises {
		e = b.premise(p, e)
	}
	return input, e
}
