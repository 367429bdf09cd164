package coq

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// siteOf returns the Redex form that a call is the expansion of, with its arguments, or nil.
func siteOf(e *core.App) (*model.Site, []core.Expr) {
	if constant, ok := e.Fn.(*core.Const); ok {
		if primitive, ok := constant.Value.(*vm.Primitive); ok {
			if site, ok := primitive.Data.(*model.Site); ok {
				return site, e.Args[site.Operands:]
			}
		}
	}
	return nil, nil
}

func makesProcedure(site *model.Site, args []core.Expr) bool {
	return site.Kind == model.CasesSite || site.Kind == model.CaseSite ||
		len(args) == 0 && (site.Kind == model.TestSite || site.Kind == model.MatchSite)
}

// site returns a scope for a Redex form in Racket code, in the default language.
func (f *function) site() *scope { return f.siteIn(f.setting.language.model) }

func (f *function) siteIn(m *model.Language) *scope {
	if m != nil && m.Nonterminals == nil && m != f.setting.language.model {
		panic(untranslatable{m.At, "it uses " + m.Name + ", which is defined inside a function"})
	}
	s := f.scope(&f.owner.node, f.owner.Ident, f.exporter.language(m))
	s.self = f.self
	s.redirect = func(d model.Definition) model.Definition {
		name, at := d.Describe()
		metafunction, _ := d.(*model.Metafunction)
		judgment, _ := d.(*model.Judgment)
		switch {
		case metafunction != nil && metafunction == f.wrote:
			return f.self
		case metafunction != nil && metafunction.Language == nil, judgment != nil && judgment.Language == nil:
			panic(untranslatable{at, "it uses " + name + ", which is defined inside a function"})
		}
		return d
	}
	return s
}

func (f *function) redexForm(e *core.App, site *model.Site, args []core.Expr, b *block) code {
	if makesProcedure(site, args) {
		return f.closure(e, "")
	}
	var callee string
	switch site.Kind {
	case model.BuildSite:
		s := f.site()
		callee = fmt.Sprintf("build_with %s %s", ir.TemplateText(s.template(site.Template)), ir.Strings(s.names(site.Vars)))
	case model.LanguageSite:
		defer func(outer *language) { f.setting.language = outer }(f.setting.language)
		f.setting.language = f.siteIn(site.Language).language
		if thunk, ok := args[0].(*core.Lambda); ok {
			return f.expr(thunk.Body, b)
		}
		callee, args = f.procedure(args[0], b), nil
	case model.TestSite, model.MatchSite, model.BindSite:
		callee = ir.Unwrap(f.matcher(site, nil, b))
	case model.HoldsSite, model.AnswersSite:
		s, outputs := f.siteIn(site.Language), site.Patterns[0]
		question := fmt.Sprintf("%s %s %s", s.language.Constant(), ir.Quote(s.mention(site.Judgment).Name), s.lhs(outputs))
		if callee = "judgment_holds " + question; site.Kind == model.AnswersSite {
			callee = fmt.Sprintf("judgment_answers %s %s %s", question, ir.Strings(s.names(model.Vars(outputs))), f.procedure(args[1], b))
		}
		args = args[:1]
	case model.DomainSite:
		s := f.site()
		s.mention(site.Function)
		metafunction := s.redirect(site.Function).(*model.Metafunction)
		if metafunction.Contract == nil {
			return code{ir.Term(true), true}
		}
		d := f.definition(metafunction)
		if metafunction.Contract.Pre != nil {
			panic(refuse(e, "it asks about a domain that has a precondition"))
		}
		callee = fmt.Sprintf("in_domain %s [%s]", d.Language.Constant(), f.guard(d, metafunction.Contract.Domain, nil, nil))
	default:
		panic(refuse(e, "it uses derivations, which have no Coq form"))
	}
	return code{text: callee + " " + f.arguments(args, b)}
}

// reported lists the variables of a pattern as redex-match does.
func reported(p model.Pattern) []*model.Var {
	key := func(v *model.Var) string { return strings.ToLower(v.Name.Name()) }
	vars := slices.DeleteFunc(slices.Clone(model.Vars(p)), func(v *model.Var) bool { return strings.HasPrefix(key(v), "...") })
	slices.SortStableFunc(vars, func(a, b *model.Var) int { return strings.Compare(key(a), key(b)) })
	return vars
}

// matcher returns the procedure that a matching form applies to a term.
func (f *function) matcher(site *model.Site, bodies []core.Expr, b *block) string {
	if b == nil {
		b = &block{} // the bodies are lambdas, which add nothing to it
	}
	l := f.siteIn(site.Language).language.Constant()
	pattern := func(i int) (lhs ir.LHS, vars string) {
		s := f.siteIn(site.Language)
		return s.lhs(site.Patterns[i]), ir.Strings(s.names(model.Vars(site.Patterns[i])))
	}
	if site.Kind == model.CasesSite || site.Kind == model.CaseSite {
		cases := make([]string, len(bodies))
		for i, body := range bodies {
			lhs, vars := pattern(i)
			cases[i] = fmt.Sprintf("(%s : Rule.lhs, %s, %s)", lhs, vars, f.procedure(body, b))
		}
		form := "term_match_single"
		if site.Kind == model.CasesSite {
			form = "term_match"
			f.noteOrder()
		}
		return fmt.Sprintf("(%s %s\n  %s)", form, l, ir.Column(cases, 2, func(c string) string { return c }))
	}
	switch lhs, vars := pattern(0); site.Kind {
	case model.TestSite:
		return fmt.Sprintf("(redex_test %s %s)", l, lhs)
	case model.MatchSite:
		s := f.siteIn(site.Language)
		return fmt.Sprintf("(redex_match %s %s %s)", l, s.lhs(site.Patterns[0]), ir.Strings(s.names(reported(site.Patterns[0]))))
	default:
		return fmt.Sprintf("(redex_let %s %s %s)", l, lhs, vars)
	}
}
