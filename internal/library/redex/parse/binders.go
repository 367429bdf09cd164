package parse

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// A binderParser parses one entry of #:binding-forms. A beta may mention a name to its right,
// so they are resolved last.
type binderParser struct {
	*PatternParser
	mentions []mention
}

type mention struct {
	beta *model.Beta
	id   *syntax.Syntax
}

func (u *Unit) bindingForms(lang *LanguageName, forms []*syntax.Syntax) []*model.BindingForm {
	var parsed []*model.BindingForm
	for len(forms) > 0 {
		// Redex takes a misplaced #:refers-to and its argument for two forms that bind nothing.
		if forms[0].Keyword() != nil {
			forms = forms[min(2, len(forms)):]
			continue
		}
		p := &binderParser{PatternParser: u.Scope(lang).parser(true)}
		form := &model.BindingForm{Shape: p.shape(forms[0]), At: forms[0].At}
		var exports *syntax.Syntax
		if exports, forms = p.option(forms[1:], "exports"); exports != nil {
			form.Exports = p.beta(exports)
		}
		p.resolve()
		parsed = append(parsed, form)
	}
	return parsed
}

// option takes a keyword and its argument from the front of forms, if they are there.
func (p *binderParser) option(forms []*syntax.Syntax, keyword string) (argument *syntax.Syntax, rest []*syntax.Syntax) {
	if len(forms) == 0 || !isKeywordDatum(forms[0], keyword) {
		return nil, forms
	}
	if len(forms) == 1 {
		panic(p.Errorf(forms[0], "expected something after #:%s", keyword))
	}
	return forms[1], forms[2:]
}

func (p *binderParser) shape(form *syntax.Syntax) *model.Shape {
	forms, isList := form.List()
	switch {
	case isKeywordDatum(form, "refers-to") || isKeywordDatum(form, "...bind") || isEllipsis(form):
		panic(p.Errorf(form, "%s must follow a pattern", show(form)))
	case len(forms) > 0 && p.keyword(forms[0]) == "in-hole":
		panic(p.Errorf(form, "in-hole is not allowed in a binding form"))
	case !isList || len(forms) > 0 && p.keyword(forms[0]) != "":
		return &model.Shape{Leaf: p.Parse(form)}
	}
	list := &model.Shape{}
	for len(forms) > 0 {
		first := forms[0]
		var item *model.Shape
		item, forms = p.item(forms)
		if item.Repeat && slices.ContainsFunc(list.Items, func(s *model.Shape) bool { return s.Repeat }) {
			panic(p.Errorf(first, "at most one part of a sequence can repeat in a binding form"))
		}
		list.Items = append(list.Items, item)
	}
	return list
}

// item parses the first of forms with the annotations that follow it.
func (p *binderParser) item(forms []*syntax.Syntax) (item *model.Shape, rest []*syntax.Syntax) {
	refersTo, rest := p.option(forms[1:], "refers-to")
	chain, rest := p.option(rest, "...bind")
	repeat := chain != nil
	if !repeat && len(rest) > 0 && isEllipsis(rest[0]) {
		repeat, rest = true, rest[1:]
	}
	depth := p.depth
	if repeat {
		p.depth++
	}
	item = p.shape(forms[0])
	item.Repeat, p.depth = repeat, depth
	if refersTo != nil {
		item.RefersTo = p.beta(refersTo)
	}
	if chain != nil {
		var name, imports, exports *syntax.Syntax
		p.Unit.Parse(chain, "(name:id imports exports)", &name, &imports, &exports)
		item.Chain = &model.Chain{Name: p.declare(name, depth).Var, Imports: p.beta(imports), Exports: p.beta(exports)}
	}
	return item, rest
}

func (p *binderParser) beta(form *syntax.Syntax) *model.Beta {
	beta := &model.Beta{}
	switch parts, isList := form.List(); {
	case p.isKeyword(form, "nothing"):
	case form.IsID():
		p.mentions = append(p.mentions, mention{beta, form})
	case isList && len(parts) > 0 && p.isKeyword(parts[0], "shadow"):
		for _, step := range p.steps(parts[1:]) {
			part := p.beta(step.form)
			part.Repeat = step.ellipsis != nil
			beta.Parts = append(beta.Parts, part)
		}
	default:
		panic(p.Errorf(form, "expected a name of the binding form, (shadow ...) or nothing, found %s", show(form)))
	}
	return beta
}

func (p *binderParser) resolve() {
	for _, m := range p.mentions {
		i := slices.IndexFunc(p.vars, func(v *variable) bool { return v.Name == m.id.Symbol() })
		if i < 0 {
			panic(p.Errorf(m.id, "%s is not a pattern variable of this binding form", m.id.Name()))
		}
		m.beta.Var = p.vars[i].Var
	}
}
