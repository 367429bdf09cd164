package redex

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installJudgments(t expand.Table) {
	t.Macro("define-judgment-form", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		c.Parse(form, "(_ language:id _ ...)", new(*syntax.Syntax))
		return defineJudgment(c, false, func(u *parse.Unit, body []*syntax.Syntax) (*parse.JudgmentForm, *model.Judgment) {
			return u.JudgmentForm(body, nil), nil
		})
	})
	t.Macro("define-relation", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		c.Parse(form, "(_ language:id _ ...)", new(*syntax.Syntax))
		return defineJudgment(c, false, func(u *parse.Unit, body []*syntax.Syntax) (*parse.JudgmentForm, *model.Judgment) {
			return u.RelationForm(body), nil
		})
	})
	t.Macro("define-extended-judgment-form", extendJudgment(false))
	t.Macro("define-overriding-judgment-form", extendJudgment(true))
	t.ExprMacro("judgment-holds", judgmentHolds)
	t.ExprMacro("build-derivations", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var use *syntax.Syntax
		c.Parse(form, "(_ judgment)", &use)
		return ask(c, model.DeriveSite, use, nil)
	})
	installDerivations(t)

	t.Predicate("judgment-form?", vm.Is[*bridge.Judgment])
	t.Predicate("IO-judgment-form?", func(v vm.Value) bool {
		j, ok := v.(*bridge.Judgment)
		return ok && j.IsRelation()
	})
	t.Fn1("judgment-form->rule-names", func(m *vm.Machine, v vm.Value) vm.Value {
		var names term.Builder
		for _, rule := range vm.Arg[*bridge.Judgment](m, "judgment-form->rule-names", "judgment-form?", v).Rules {
			if rule.Name != "" {
				names.Add(term.Intern(rule.Name))
			}
		}
		return names.List()
	})
}

func extendJudgment(override bool) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		c.Parse(form, "(_ language:id judgment:id _ ...)", new(*syntax.Syntax), new(*syntax.Syntax))
		return defineJudgment(c, override, func(u *parse.Unit, body []*syntax.Syntax) (*parse.JudgmentForm, *model.Judgment) {
			parent := u.Judgment(body[0])
			parsed := u.JudgmentForm(body[1:], parent)
			if u.SameBinding(parsed.ID, body[0]) {
				panic(u.Errorf(parsed.ID, "a judgment cannot extend itself; give the extension another name"))
			}
			return parsed, parent.Model
		})
	}
}

// defineJudgment expands a definition. read takes apart what follows the language, and also
// returns the judgment that it extends, if any.
func defineJudgment(c *expand.Context, override bool,
	read func(*parse.Unit, []*syntax.Syntax) (*parse.JudgmentForm, *model.Judgment)) *syntax.Syntax {
	head, _ := read(parse.Skim(c), c.List(c.Form)[2:])
	name := head.Name(c.Form, c.List(c.Form)[1])
	return define(c, head.ID, name, &name.Place, func(u *parse.Unit, parts []*syntax.Syntax) *syntax.Syntax {
		form, parent := read(u, parts[2:])
		draft := u.JudgmentBody(name, u.Language(parts[1]), form)
		draft.Extends = parent
		return instantiate(u, &name.Place, func(m *vm.Machine, s *bridge.Session, d bridge.Definition) vm.Value {
			return s.DefineJudgment(m, d, name.Model, draft, override)
		})
	})
}

func judgmentHolds(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var use, second *syntax.Syntax
	switch {
	case c.Match(form, "(_ judgment:id derivation)", &use, &second):
		return checkDerivation(c, use, second)
	case c.Match(form, "(_ judgment template)", &use, &second):
		return ask(c, model.AnswersSite, use, second)
	}
	c.Parse(form, "(_ judgment)", &use)
	return ask(c, model.HoldsSite, use, nil)
}

// A query is a use of a judgment in host code.
type query struct {
	s        *bridge.Session
	judgment *model.Judgment
	outputs  *matcher
}

// parseQuery returns the site of a use of a judgment, the scope of its outputs, and the
// expression for the list of its inputs.
func parseQuery(u *parse.Unit, kind model.SiteKind, form *syntax.Syntax) (*model.Site, *parse.Scope, *syntax.Syntax) {
	use := u.Use(form)
	if use.Judgment.Model.Kind == model.Modeless {
		panic(u.Errorf(form, "%s has no mode, so it can only check a derivation: (judgment-holds %[1]s derivation)",
			use.Judgment.Model.Name))
	}
	lang := u.LanguageOf(use.Judgment)
	inner, scope := parse.NewUnit(u.Context), u.Scope(lang)
	inputs := buildIn(inner, lang, inner.Terms(lang, use.Inputs, form))
	return &model.Site{Kind: kind, Language: lang.Model, Judgment: use.Judgment.Model,
		Patterns: []model.Pattern{scope.Patterns(use.Outputs)}}, scope, inputs
}

func newQuery(m *vm.Machine, l *bridge.Linker, data *model.Site) *query {
	return &query{bridge.Of(m.Runtime), l.Judgment(data.Judgment), newMatcher(m, l, data.Language, data.Patterns[0])}
}

// judge returns the lists of outputs for a list of inputs. wanted, which may be nil, is the pattern
// that the caller will hold them to.
func judge(m *vm.Machine, s *bridge.Session, j *model.Judgment, inputs vm.Value, wanted model.Pattern) []vm.Value {
	asked := model.Record{Kind: model.Judged, Definition: j, Pattern: wanted, Input: inputs, Output: term.Null, At: m.Site()}
	answers := s.Enter(m).Judge(j, inputs)
	if s.Recording(m) {
		asked.Output = term.List(answers...)
		s.Record(asked)
	}
	s.Refused(asked) // whether the answers were wanted is worked out only if a test fails
	return answers
}

func (q *query) accepts(m *vm.Machine, answers []vm.Value) bool {
	q.outputs.enter(m)
	return slices.ContainsFunc(answers, q.outputs.compiled.Any)
}

func (q *query) holds(m *vm.Machine, args []vm.Value) vm.Value {
	return q.accepts(m, judge(m, q.s, q.judgment, args[0], q.outputs.pattern))
}

func (q *query) answers(m *vm.Machine, args []vm.Value) vm.Value {
	var results []vm.Value
	for _, outputs := range judge(m, q.s, q.judgment, args[0], q.outputs.pattern) {
		q.outputs.enter(m)
		for _, values := range q.outputs.compiled.All(outputs) {
			results = append(results, m.Receive(m.Call(args[1], values...), 1)[0])
		}
	}
	return term.List(engine.SortByText(results)...)
}

func (q *query) derivations(m *vm.Machine, args []vm.Value) vm.Value {
	var list term.Builder
	converted := map[*engine.Derivation]vm.Value{}
	for _, d := range q.s.Enter(m).Derive(q.judgment, args[0]) {
		q.outputs.enter(m)
		for range q.outputs.compiled.All(d.Outputs) {
			list.Add(derivationValue(d, converted, 0))
		}
	}
	return list.List()
}

// ask expands a query. template is nil unless kind is model.AnswersSite.
func ask(c *expand.Context, kind model.SiteKind, use, template *syntax.Syntax) *syntax.Syntax {
	u := parse.NewUnit(c)
	data, scope, inputs := parseQuery(u, kind, use)
	args := []*syntax.Syntax{inputs}
	if template != nil {
		args = append(args, scope.Lambda(model.Vars(data.Patterns[0]),
			c.Later(template, func(c *expand.Context, template *syntax.Syntax) *syntax.Syntax {
				return TermIn(c, scope.Language(), template)
			})))
	}
	return site(u, data, func(m *vm.Machine, l *bridge.Linker) procedure {
		switch q := newQuery(m, l, data); kind {
		case model.AnswersSite:
			return q.answers
		case model.DeriveSite:
			return q.derivations
		default:
			return q.holds
		}
	}, args...)
}
