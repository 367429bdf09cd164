package search

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A rule is an inference rule, a clause or a query.
type rule struct {
	owner   *definition // nil for a query
	written any
	name    string
	at      source.Span
	lang    *model.Language

	inputs, outputs shape // a list of positions or of arguments, and a list of positions or a result
	premises        []premise
	slots           int
	groups          []slot
	callees         []*definition // one for each use, and two for a use under an ellipsis
	subgoals        int           // how many of them lead back to the owner
	plain           bool          // a clause that applies whenever its plain pattern matches
}

// A premise emits the goals that make it true, and reports whether it may be.
type premise interface {
	assume(s *state, f *frame) bool
}

func (s *state) assume(premises []premise, f *frame) bool {
	return !slices.ContainsFunc(premises, func(p premise) bool { return !p.assume(s, f) })
}

// matchLazily is match for a shape whose ellipses are better settled by other goals.
func (s *state) matchLazily(sh shape, t term.Value, f *frame) bool {
	outer := s.lazy
	s.lazy = true
	ok := s.match(sh, t, f)
	s.lazy = outer
	return ok
}

type (
	// An equation says that a pattern matches what a template builds.
	equation struct{ pattern, template shape }
	// A test says that a template does not build #f.
	test struct{ template shape }
	// A use says that a judgment holds of a list of positions.
	use struct {
		judgment  *definition
		positions shape
	}
	// A modedUse has its inputs and outputs apart.
	modedUse struct {
		judgment        *definition
		inputs, outputs shape
	}
)

func (e *equation) assume(s *state, f *frame) bool {
	t := s.build(e.template, f)
	return t != nil && s.matchLazily(e.pattern, t, f)
}

func (p *test) assume(s *state, f *frame) bool {
	t := s.build(p.template, f)
	s.woken = append(s.woken, &difference{t, false, f.rule.lang})
	return t != nil
}

func (u *use) assume(s *state, f *frame) bool {
	positions := s.build(u.positions, f)
	if positions == nil {
		return false
	}
	inputs, outputs := positions, term.Null
	if modes := u.judgment.modes; slices.Contains(modes, model.Out) {
		all := s.unknowns(len(modes))
		in, out := model.Separate(modes, all)
		if inputs, outputs = listOf(in), listOf(out); !s.unify(listOf(all), positions, f.rule.lang) {
			return false
		}
	}
	s.emit(&invocation{u.judgment, inputs, outputs, f})
	return true
}

func (u *modedUse) assume(s *state, f *frame) bool {
	inputs, outputs := s.build(u.inputs, f), s.newVar()
	if inputs == nil || !s.matchLazily(u.outputs, outputs, f) {
		return false
	}
	s.emit(&invocation{u.judgment, inputs, outputs, f})
	return true
}

func (s *state) unknowns(n int) []term.Value {
	unknowns := make([]term.Value, n)
	for i := range unknowns {
		unknowns[i] = s.newVar()
	}
	return unknowns
}

func listOf(elements []term.Value) term.Value {
	list := term.Null
	for _, element := range slices.Backward(elements) {
		list = cons(element, list)
	}
	return list
}

// An invocation is the goal that a judgment or a metafunction takes args to result.
type invocation struct {
	definition   *definition
	args, result term.Value
	frame        *frame
}

func (g *invocation) run(s *state) (*branch, bool) {
	d := g.definition
	if d.prepare(s.Program); d.lang == nil {
		return nil, false
	}
	if j, isJudgment := d.model.(*model.Judgment); unknownIn(g.args) == nil {
		if !isJudgment {
			return (&confirmation{d.model.(*model.Metafunction), g.args, g.result}).run(s)
		}
		if j.Kind != model.Modeless && !s.Derivations {
			return g.judge(s, j)
		}
	}
	if d.takes != nil && !s.constrain(g.args, d.takes) || d.gives != nil && !s.constrain(g.result, d.gives) {
		return nil, false
	}
	at := site{depth: g.frame.depth + 1, proof: g.frame.proof}
	b := &branch{Choice: Choice{Kind: Rule, Definition: d.model, Depth: g.frame.depth}}
	if owner := g.frame.rule.owner; owner != nil && d.reaches[owner] {
		b.Count = g.frame.count
	}
	for i, r := range d.rules {
		if !s.clashes(r.inputs, g.args) && !s.clashes(r.outputs, g.result) {
			b.offer(i, r.subgoals, r.written)
		}
	}
	at.count = b.Count + min(1, len(b.options)-1)
	b.take = func(i int) bool { return g.apply(s, i, d.rules[i].newFrame(&at)) }
	return b, true
}

// judge has the engine run a judgment whose inputs are known.
func (g *invocation) judge(s *state, j *model.Judgment) (*branch, bool) {
	var answers []term.Value
	if err := s.runner.Try(func() { answers = s.runner.Engine.Judge(j, resolve(g.args)) }); err != nil {
		return nil, false
	}
	take := func(i int) bool { return s.unify(g.result, answers[i], j.Language) }
	if len(answers) < 2 {
		return nil, len(answers) == 1 && take(0)
	}
	b := &branch{Choice: Choice{Kind: Rule, Definition: j, Depth: g.frame.depth}, take: take}
	for i := range answers {
		b.offer(i, 0, nil)
	}
	return b, true
}

func (g *invocation) apply(s *state, i int, f *frame) bool {
	r := f.rule
	switch d := g.definition.model.(type) {
	case *model.Metafunction:
		g.excludeEarlier(s, d, i)
		f.proof = &proof{} // the judgments that a clause uses are no part of the derivation
	case *model.Judgment:
		if s.Derivations {
			f.proof = &proof{d, r.name, g.positions(s), f.proof}
			s.proofs = append(s.proofs, f.proof)
		}
	}
	// The outputs are matched first, so that they guide the premises. What they compute comes last.
	first := len(s.emitted)
	if !s.matchLazily(r.outputs, g.result, f) {
		return false
	}
	var late []goal
	s.emitted = s.emitted[:first+len(slices.DeleteFunc(s.emitted[first:], func(g goal) bool {
		_, early := g.(*round)
		if !early {
			late = append(late, g)
		}
		return !early
	}))]
	ok := s.match(r.inputs, g.args, f) && s.assume(r.premises, f)
	s.emitted = append(s.emitted, late...)
	return ok
}

func (g *invocation) excludeEarlier(s *state, f *model.Metafunction, i int) {
	confirm := f.Contract != nil && (f.Contract.Pre != nil || f.Contract.Post != nil)
	for _, earlier := range g.definition.rules[:i] {
		if earlier.plain {
			s.woken = append(s.woken, &exclusion{g.args, earlier})
		} else {
			confirm = confirm || !s.clashes(earlier.inputs, g.args)
		}
	}
	if confirm {
		s.woken = append(s.woken, &confirmation{f, g.args, g.result})
	}
}

// positions returns the list of all the positions of a judgment.
func (g *invocation) positions(s *state) term.Value {
	modes := g.definition.modes
	if !slices.Contains(modes, model.Out) {
		return g.args
	}
	all := s.unknowns(len(modes))
	in, out := model.Separate(modes, all)
	s.unify(listOf(in), g.args, g.definition.lang)
	s.unify(listOf(out), g.result, g.definition.lang)
	return listOf(all)
}

// An escapeGoal computes a result once the arguments are known.
type escapeGoal struct {
	*computed
	args, result term.Value
	frame        *frame
}

func (g *escapeGoal) run(s *state) (*branch, bool) {
	lang := g.frame.rule.lang
	if v := unknownIn(g.args); v != nil {
		result, unknown := deref(g.result).(*Var)
		switch {
		case g.asks != nil && deref(g.result) == true:
			aside := *g.frame
			aside.proof = &proof{}
			s.emit(&invocation{g.asks, g.args, term.Null, &aside})
			return nil, true
		case g.asks != nil && unknown:
			return s.wait(g, v, result)
		}
		return s.wait(g, v)
	}
	var result term.Value
	e := s.runner.Engine
	outer := e.DefaultLanguage
	e.DefaultLanguage = lang
	err := s.runner.Try(func() { result = g.compute(resolve(g.args)) })
	e.DefaultLanguage = outer
	return nil, err == nil && s.unify(g.result, result, lang)
}

func (g *escapeGoal) obstacle() *source.Diagnostic {
	r, what := g.frame.rule, "the query"
	if r.owner != nil {
		name, _ := r.owner.model.Describe()
		if what = fmt.Sprintf("the rule %q of %s", r.name, name); r.name == "" {
			what = fmt.Sprintf("the rule of %s at %v", name, r.at)
		}
	}
	return source.Errorf(g.at, "%s cannot run backwards: this part of it needs terms that are still unknown", what)
}
