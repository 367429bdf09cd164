package redex

import (
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// installReflection defines what users' macros ask of the syntax-local-value of Redex's names.
func installReflection(t expand.Table) {
	t.Predicate("term-fn?", vm.Is[*parse.MetafunctionName])
	t.Predicate("defined-term?", vm.Is[*parse.TermName])
	t.Predicate("term-id?", vm.Is[*parse.TermVariable])
	t.Predicate("judgment-form?", vm.Is[*parse.JudgmentName])
	field := func(name string, get func(*parse.JudgmentName) vm.Value) {
		t.Fn1(name, func(m *vm.Machine, v vm.Value) vm.Value {
			return get(vm.Arg[*parse.JudgmentName](m, name, "judgment-form?", v))
		})
	}
	field("judgment-form-name", func(j *parse.JudgmentName) vm.Value { return term.Intern(j.Model.Name) })
	field("judgment-form-lang", func(j *parse.JudgmentName) vm.Value { return j.LanguageID })
	field("judgment-form-relation?", func(j *parse.JudgmentName) vm.Value { return j.Model.Kind == model.Predicate })
	field("judgment-form-mode", modeOf)
	field("judgment-form-rule-names", func(j *parse.JudgmentName) vm.Value {
		return listOf(j.RuleNames, func(name *syntax.Syntax) vm.Value {
			if name == nil {
				return false
			}
			return term.NewString(term.Display(name.Datum()))
		})
	})
}

// modeOf returns a list of I and O, the arity of a modeless judgment, or #f for a relation.
func modeOf(j *parse.JudgmentName) vm.Value {
	switch j.Model.Kind {
	case model.Predicate:
		return false
	case model.Modeless:
		return j.Arity
	}
	return listOf(j.Model.Modes, func(mode model.Mode) vm.Value {
		if mode == model.Out {
			return term.Intern("O")
		}
		return term.Intern("I")
	})
}
