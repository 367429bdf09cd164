package parse

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// condition parses a where or a side-condition of any kind, and reports whether form is one.
// In a judgment a side condition is a term, and elsewhere a host expression.
func (s *Scope) condition(form *syntax.Syntax, inJudgment bool) ([]model.Premise, bool) {
	switch keyword := headName(form); keyword {
	case "where", "where/hidden", "where/error":
		var pattern, value *syntax.Syntax
		s.Parse(form, "(_ pattern term)", &pattern, &value)
		where := &model.Where{Template: s.Template(value), Strict: keyword == "where/error",
			Hidden: keyword == "where/hidden", At: form.At}
		where.Pattern = s.Pattern(pattern)
		return []model.Premise{where}, true
	case "side-condition", "side-condition/hidden":
		var tests []model.Premise
		for _, e := range s.List(form)[1:] {
			test := &model.Test{Hidden: keyword != "side-condition", At: form.At}
			if inJudgment {
				test.Template, _ = (&templateParser{Scope: s, lax: true}).parse(e)
			} else {
				test.Template = &model.Unquote{Escape: s.Escape(e)}
			}
			tests = append(tests, test)
		}
		return tests, true
	}
	return nil, false
}

// judgmentUse returns the use of a judgment that form is, perhaps inside judgment-holds, or nil.
func (u *Unit) judgmentUse(form *syntax.Syntax) *syntax.Syntax {
	head := form.Head()
	if head == nil {
		return nil
	}
	if u.isKeyword(head, "judgment-holds") {
		var use *syntax.Syntax
		u.Parse(form, "(_ judgment)", &use)
		return use
	}
	if _, ok := u.Value(head).(*JudgmentName); ok {
		return form
	}
	return nil
}

// A Use is (judgment position ...), with its positions sorted by mode. All those of a
// modeless judgment are inputs.
type Use struct {
	Judgment        *JudgmentName
	Inputs, Outputs []*syntax.Syntax
}

// Use resolves and checks a use of a judgment.
func (u *Unit) Use(form *syntax.Syntax) Use {
	items, ok := form.List()
	if !ok || len(items) == 0 {
		panic(u.Errorf(form, "expected a judgment with its arguments, found %s", show(form)))
	}
	return u.split(u.Judgment(items[0]), form, items[1:])
}

func (u *Unit) split(name *JudgmentName, form *syntax.Syntax, positions []*syntax.Syntax) Use {
	j := name.Model
	if j.Kind != model.Predicate && len(positions) != name.Arity {
		err := u.Errorf(form, "%s has %d positions, but is given %d", j.Name, name.Arity, len(positions))
		err.Notef(j.At, "%s is defined here", j.Name)
		panic(err)
	}
	use := Use{Judgment: name}
	for i, position := range positions {
		if j.Kind == model.Moded && j.Modes[i] == model.Out {
			use.Outputs = append(use.Outputs, position)
		} else {
			use.Inputs = append(use.Inputs, position)
		}
	}
	return use
}

// Patterns parses the pattern for a list of positions.
func (s *Scope) Patterns(forms []*syntax.Syntax) *model.List { return s.parser(true).List(forms) }

// Holds parses a use of a judgment as a premise.
func (s *Scope) Holds(form *syntax.Syntax) model.Premise { return s.holds(form, nil) }

// holds is Holds for a premise that ellipsis follows, unless that is nil.
func (s *Scope) holds(form, ellipsis *syntax.Syntax) model.Premise {
	use := s.Use(form)
	if use.Judgment.Model.Kind == model.Modeless {
		panic(s.Errorf(form, "%s has no mode, so only another modeless judgment can use it", use.Judgment.Model.Name))
	}
	inputs, outputs := &templateParser{Scope: s}, s.parser(true)
	if ellipsis != nil {
		inputs.depth, outputs.depth, outputs.repeated = 1, 1, true
	}
	sequence, drives := inputs.sequence(use.Inputs, form)
	holds := &model.Holds{Judgment: use.Judgment.Model, Inputs: sequence, Outputs: outputs.List(use.Outputs), At: form.At}
	if ellipsis == nil {
		return holds
	}
	return s.each(holds, drives, form, ellipsis)
}

func (s *Scope) each(premise model.Premise, drives int, form, ellipsis *syntax.Syntax) model.Premise {
	if drives == 0 {
		panic(s.Errorf(ellipsis, "nothing to repeat: no input of %s is bound under an ellipsis", show(form)))
	}
	return &model.Each{Premise: premise, At: form.At}
}

// A step is a premise as written, with the ellipsis after it if there is one.
type step struct{ form, ellipsis *syntax.Syntax }

func (u *Unit) steps(forms []*syntax.Syntax) []step {
	var steps []step
	for _, form := range forms {
		switch last := len(steps) - 1; {
		case !isEllipsis(form):
			steps = append(steps, step{form: form})
		case last < 0 || steps[last].ellipsis != nil:
			panic(u.Errorf(form, "an ellipsis must follow a premise"))
		default:
			steps[last].ellipsis = form
		}
	}
	return steps
}

// premise parses a condition or a use of a judgment, and reports whether the step is either.
func (s *Scope) premise(step step, inJudgment bool) ([]model.Premise, bool) {
	if use := s.judgmentUse(step.form); use != nil {
		return []model.Premise{s.holds(use, step.ellipsis)}, true
	}
	premises, ok := s.condition(step.form, inJudgment)
	if ok && step.ellipsis != nil {
		panic(s.Errorf(step.ellipsis, "only the use of a judgment can be followed by an ellipsis"))
	}
	return premises, ok
}

// finish returns the premises of a rule whose every part has been parsed.
func (s *Scope) finish(premises []model.Premise) []model.Premise {
	if len(s.imports) == 0 {
		return premises
	}
	return slices.Concat(s.imports, premises)
}

// guard parses a condition of a contract, which is a term. It has no premises to bind imports,
// so one that needs any is left to the host.
func (s *Scope) guard(form *syntax.Syntax) model.Template {
	t, _ := (&templateParser{Scope: s, lax: true}).parse(form)
	if len(s.imports) > 0 {
		return &model.Unquote{Escape: s.Escape(s.QuasiAt(form, "(term $1)", form))}
	}
	return t
}
