package parse

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// A JudgmentForm is the definition of a judgment, taken apart but with its rules unparsed.
type JudgmentForm struct {
	ID    *syntax.Syntax
	kind  model.JudgmentKind
	modes []model.Mode
	arity int

	contract    []*syntax.Syntax
	hasContract bool
	invariant   *syntax.Syntax
	rules       []ruleForm
}

type ruleForm struct {
	whole, conclusion, name *syntax.Syntax
	premises                []*syntax.Syntax
}

// Name returns the compile-time meaning for the name that f defines.
func (f *JudgmentForm) Name(definition, language *syntax.Syntax) *JudgmentName {
	ruleNames := make([]*syntax.Syntax, len(f.rules))
	for i, rule := range f.rules {
		ruleNames[i] = rule.name
	}
	return &JudgmentName{Arity: f.arity, LanguageID: language, RuleNames: ruleNames,
		Model: &model.Judgment{Name: f.ID.Name(), Kind: f.kind, Modes: f.modes, At: definition.At}}
}

// JudgmentForm takes apart what follows the language, and the parent if there is one, in
// define-judgment-form and its relatives.
func (u *Unit) JudgmentForm(body []*syntax.Syntax, parent *JudgmentName) *JudgmentForm {
	options, rules := u.keywordArguments(body, "mode", "contract", "inv")
	f := &JudgmentForm{kind: model.Modeless, invariant: options["inv"]}
	for _, rule := range rules {
		f.rules = append(f.rules, u.ruleForm(rule, true))
	}
	if len(rules) == 0 && (parent == nil || len(options) == 0) {
		panic(u.Errorf(u.Form, "expected at least one rule"))
	}
	heads := []*syntax.Syntax{options["mode"], options["contract"]}
	if len(rules) > 0 {
		heads = append(heads, f.rules[0].conclusion)
	}
	heads = slices.DeleteFunc(heads, func(head *syntax.Syntax) bool { return head == nil })
	if len(heads) == 0 {
		panic(u.Errorf(u.Form, "expected a mode, a contract or a rule"))
	}
	var positions []*syntax.Syntax
	u.Parse(heads[0], "(name:id position ...)", &f.ID, &positions)
	f.arity = len(positions)

	if options["mode"] != nil {
		f.kind, f.modes = model.Moded, u.modes(positions)
	} else if parent != nil {
		f.kind, f.modes = parent.Model.Kind, parent.Model.Modes
	}
	if parent != nil && (f.kind != parent.Model.Kind || f.arity != parent.Arity || !slices.Equal(f.modes, parent.Model.Modes)) {
		err := u.Errorf(heads[0], "the mode of %s differs from that of %s, which it extends", f.ID.Name(), parent.Model.Name)
		err.Notef(parent.Model.At, "%s is defined here", parent.Model.Name)
		panic(err)
	}
	if contract := options["contract"]; contract != nil {
		f.contract, f.hasContract = u.arguments(contract, f.ID.Name()), true
		if len(f.contract) != f.arity {
			panic(u.Errorf(contract, "the mode has %d positions, but the contract has %d", f.arity, len(f.contract)))
		}
	}
	return f
}

func (u *Unit) modes(positions []*syntax.Syntax) []model.Mode {
	modes := make([]model.Mode, len(positions))
	for i, position := range positions {
		if u.isKeyword(position, "O") {
			modes[i] = model.Out
		} else if !u.isKeyword(position, "I") {
			panic(u.Errorf(position, "expected the mode I or O, found %s", show(position)))
		}
	}
	return modes
}

// RelationForm takes apart what follows the language in define-relation.
func (u *Unit) RelationForm(body []*syntax.Syntax) *JudgmentForm {
	f := &JudgmentForm{kind: model.Predicate}
	if len(body) > 0 && body[0].IsID() {
		f.ID, f.hasContract, body = body[0], true, body[1:]
		for separators := []string{"⊂", "⊆"}; len(body) > 1 && slices.Contains(separators, body[0].Name()); {
			f.contract, body, separators = append(f.contract, body[1]), body[2:], []string{"x", "×"}
		}
		if f.contract == nil {
			panic(u.Errorf(f.ID, "expected ⊂ or ⊆ and a pattern after the relation's name"))
		}
	}
	if len(body) == 0 {
		panic(u.Errorf(u.Form, "expected at least one clause"))
	}
	for _, clause := range body {
		f.rules = append(f.rules, u.ruleForm(clause, false))
	}
	if f.ID == nil {
		f.ID = f.rules[0].conclusion.Head()
	}
	return f
}

func isLine(s *syntax.Syntax) bool {
	return s.IsID() && s.Name() != "" && strings.Trim(s.Name(), "-") == ""
}

// ruleForm takes apart [premise ... --- name conclusion] or [conclusion premise ... name].
func (u *Unit) ruleForm(form *syntax.Syntax, named bool) ruleForm {
	items, rule := u.List(form), ruleForm{whole: form}
	isName := func(s *syntax.Syntax) bool {
		_, ok := label(s)
		return ok && named && !isEllipsis(s)
	}
	switch line, last := slices.IndexFunc(items, isLine), len(items)-1; {
	case last < 0:
		panic(u.Errorf(form, "expected a rule"))
	case line >= 0 && line == last-1:
		rule.premises, rule.conclusion = items[:line], items[last]
	case line >= 0 && line == last-2 && isName(items[last-1]):
		rule.premises, rule.name, rule.conclusion = items[:line], items[last-1], items[last]
	case line >= 0:
		panic(u.Errorf(items[line], "expected an optional name and one conclusion below the line"))
	case last > 0 && isName(items[last]):
		rule.conclusion, rule.premises, rule.name = items[0], items[1:last], items[last]
	default:
		rule.conclusion, rule.premises = items[0], items[1:]
	}
	if head := rule.conclusion.Head(); head == nil || !head.IsID() {
		panic(u.Errorf(rule.conclusion, "expected a conclusion of the form (name position ...), found %s", show(rule.conclusion)))
	}
	return rule
}

// JudgmentBody parses the contract and the rules of a definition of name.
func (u *Unit) JudgmentBody(name *JudgmentName, lang *LanguageName, f *JudgmentForm) *model.Judgment {
	u.forward, u.self = true, &name.Place
	name.language = lang
	j := *name.Model
	j.Language = lang.Model
	s := u.Scope(lang)
	if f.hasContract {
		j.Contracts = []*model.List{s.parser(false).List(f.contract)}
	}
	if f.invariant != nil {
		j.Invariant = s.guard(f.invariant)
		if !f.hasContract {
			j.Contracts = []*model.List{{Items: slices.Repeat([]model.Item{{Pattern: &model.Builtin{Class: model.Any}}}, f.arity)}}
		}
	}
	named := map[string]*syntax.Syntax{}
	for _, form := range f.rules {
		rule := u.Scope(lang).inference(name, form)
		if form.name != nil {
			rule.Name, _ = label(form.name)
			u.claim(named, rule.Name, form.name)
		}
		j.Rules = append(j.Rules, rule)
	}
	return &j
}

func (s *Scope) inference(name *JudgmentName, form ruleForm) *model.Inference {
	conclusion := s.split(name, form.conclusion, s.arguments(form.conclusion, name.Model.Name))
	rule := &model.Inference{Inputs: s.Patterns(conclusion.Inputs), At: form.whole.At}
	steps := s.steps(form.premises)
	switch name.Model.Kind {
	case model.Predicate:
		rule.Premises = s.relationPremises(steps)
	case model.Modeless:
		rule.Premises, steps = s.subderivations(steps)
		fallthrough
	default:
		s.strict = true
		for _, step := range steps {
			premises, ok := s.premise(step, true)
			if !ok {
				panic(s.Errorf(step.form, "expected a judgment, where or side-condition, but %s is none of these",
					syntax.FormName(step.form)))
			}
			rule.Premises = append(rule.Premises, premises...)
		}
	}
	rule.Outputs, _ = (&templateParser{Scope: s}).sequence(conclusion.Outputs, form.conclusion)
	rule.Premises = s.finish(rule.Premises)
	return rule
}

// relationPremises parses the body of a clause of define-relation. Its where and side-condition
// clauses are written last and run first; everything else is a term that must not be #f.
func (s *Scope) relationPremises(steps []step) (premises []model.Premise) {
	steps = slices.DeleteFunc(steps, func(step step) bool {
		conditions, ok := s.condition(step.form, false)
		premises = append(premises, conditions...)
		return ok
	})
	for _, step := range steps {
		if use := s.judgmentUse(step.form); use != nil {
			premises = append(premises, s.holds(use, step.ellipsis))
			continue
		}
		p := templateParser{Scope: s, lax: true}
		if step.ellipsis != nil {
			p.depth = 1
		}
		t, drives := p.parse(step.form)
		var test model.Premise = &model.Test{Template: t, At: step.form.At}
		if step.ellipsis != nil {
			test = s.each(test, drives, step.form, step.ellipsis)
		}
		premises = append(premises, test)
	}
	return premises
}

// subderivations parses the premises of a modeless rule that the given derivation must supply,
// whose positions are all patterns, and returns the other steps.
func (s *Scope) subderivations(steps []step) (premises []model.Premise, others []step) {
	for _, step := range steps {
		form := s.judgmentUse(step.form)
		if form == nil || s.Use(form).Judgment.Model.Kind == model.Predicate {
			others = append(others, step)
			continue
		}
		p := s.parser(true)
		if step.ellipsis != nil {
			p.depth, p.repeated = 1, true
		}
		var premise model.Premise = &model.Holds{
			Judgment: s.Use(form).Judgment.Model, Outputs: p.List(s.List(form)[1:]), At: form.At}
		if step.ellipsis != nil {
			premise = &model.Each{Premise: premise, At: form.At}
		}
		premises = append(premises, premise)
	}
	return premises, others
}
