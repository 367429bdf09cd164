package parse

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

type relationParser struct {
	*Unit
	lang      *LanguageName
	arrow     *term.Symbol // the main one
	rules     []*model.Rule
	shortcuts []*model.Shortcut
	named     map[string]*syntax.Syntax
}

// Relation parses what follows the language in reduction-relation. It also returns the names of
// the rules, in the order of reduction-relation->rule-names.
func (u *Unit) Relation(lang *LanguageName, forms []*syntax.Syntax) (*model.Relation, []string) {
	u.forward = true
	p := &relationParser{Unit: u, lang: lang, arrow: term.Intern("-->"), named: map[string]*syntax.Syntax{}}
	relation := &model.Relation{Name: u.Name, Language: lang.Model, At: u.Form.At}
	forms = p.options(relation, forms)
	if with := slices.IndexFunc(forms, func(form *syntax.Syntax) bool { return u.isKeyword(form, "with") }); with >= 0 {
		for _, form := range forms[with+1:] {
			p.shortcuts = append(p.shortcuts, p.shortcut(form))
		}
		forms = forms[:with]
	}
	for _, form := range forms {
		rule := p.rule(form)
		defines := func(s *model.Shortcut) bool { return s.Arrow == rule.Arrow }
		if rule.Arrow != p.arrow && !slices.ContainsFunc(p.shortcuts, defines) {
			panic(u.Errorf(form.Head(), "the arrow %s is not defined: it is neither %s nor a shortcut", rule.Arrow, p.arrow))
		}
		p.rules = append(p.rules, rule)
	}
	var names []string
	relation.Rules, names = p.lift(p.arrow, nil)
	relation.Shortcuts = p.shortcuts
	for _, rule := range p.rules {
		if !slices.ContainsFunc(relation.Rules, func(lifted *model.Rule) bool { return lifted.Origin() == rule }) {
			panic(u.Errorf(syntax.New(rule.Arrow, rule.At), "no shortcut leads from %s to %s", rule.Arrow, p.arrow))
		}
	}
	return relation, names
}

func (p *relationParser) options(relation *model.Relation, forms []*syntax.Syntax) []*syntax.Syntax {
	options, rest := p.keywordArguments(forms, "domain", "codomain", "arrow")
	if domain := options["domain"]; domain != nil {
		relation.Domain = p.Scope(p.lang).Constraint(domain)
	}
	if codomain := options["codomain"]; codomain != nil {
		if relation.Domain == nil {
			panic(p.Errorf(codomain, "#:codomain needs a #:domain"))
		}
		relation.Codomain = p.Scope(p.lang).Constraint(codomain)
	}
	if arrow := options["arrow"]; arrow != nil {
		p.arrow = p.arrowOf(arrow)
	}
	return rest
}

// keywordArguments takes the keywords, each with its value, from the front of forms.
func (u *Unit) keywordArguments(forms []*syntax.Syntax, allowed ...string) (map[string]*syntax.Syntax, []*syntax.Syntax) {
	options := map[string]*syntax.Syntax{}
	for ; len(forms) > 0 && forms[0].Keyword() != nil; forms = forms[2:] {
		name := forms[0].Keyword().Name()
		switch {
		case !slices.Contains(allowed, name):
			panic(u.Errorf(forms[0], "unknown keyword #:%s", name))
		case options[name] != nil:
			panic(u.Errorf(forms[0], "#:%s is given twice", name))
		case len(forms) == 1:
			panic(u.Errorf(forms[0], "expected something after #:%s", name))
		}
		options[name] = forms[1]
	}
	return options, forms
}

func (p *relationParser) arrowOf(id *syntax.Syntax) *term.Symbol {
	if p.isKeyword(id, "-->") {
		return term.Intern("-->")
	}
	return p.symbol(id)
}

// lift returns the rules for an arrow in the order in which Redex tries them, which decides the
// order of results: those that come through each shortcut, reversed, and then its own.
func (p *relationParser) lift(arrow *term.Symbol, through []*model.Shortcut) (rules []*model.Rule, names []string) {
	note := func(name string) {
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, shortcut := range p.shortcuts {
		if shortcut.Rule.Arrow != arrow {
			continue
		}
		if slices.Contains(through, shortcut) {
			panic(p.Errorf(syntax.New(arrow, shortcut.Rule.At), "the shortcut %s is defined in terms of itself", shortcut.Arrow))
		}
		inner, innerNames := p.lift(shortcut.Arrow, append(through, shortcut))
		for _, rule := range slices.Backward(inner) {
			rules = append(rules, shortcut.Apply(rule))
		}
		for _, name := range innerNames {
			note(name)
		}
	}
	for _, rule := range p.rules {
		if rule.Arrow == arrow {
			rules = append(rules, rule)
			note(rule.Name)
		}
	}
	return rules, names
}

func (p *relationParser) shortcut(form *syntax.Syntax) *model.Shortcut {
	var outer, left, right, inner, from, to *syntax.Syntax
	p.Parse(form, "((arrow:id pattern term) (shortcut:id from:id to:id))", &outer, &left, &right, &inner, &from, &to)
	s := p.Scope(p.lang)
	parser := s.parser(true)
	parser.placeholder = from.Symbol()
	rule := &model.Rule{Language: p.lang.Model, Left: parser.Parse(left), Arrow: p.arrowOf(outer), At: form.At}
	source := slices.IndexFunc(s.vars, func(v *variable) bool { return v.Name == from.Symbol() })
	if source < 0 {
		panic(p.Errorf(from, "%s does not occur in the shortcut's pattern", from.Name()))
	}
	shortcut := &model.Shortcut{Arrow: p.arrowOf(inner), From: s.vars[source].Var, To: s.declare(to, 0).Var, Rule: rule}
	rule.Right = s.Template(right)
	rule.Premises = s.finish(nil)
	return shortcut
}

func (p *relationParser) rule(form *syntax.Syntax) *model.Rule {
	var arrow, left, right *syntax.Syntax
	var extras []*syntax.Syntax
	p.Parse(form, "(arrow:id pattern term extra ...)", &arrow, &left, &right, &extras)
	s := p.Scope(p.lang)
	rule := &model.Rule{Language: p.lang.Model, Left: s.Pattern(left), Arrow: p.arrowOf(arrow), At: form.At, LeftAt: left.At}
	var computedName *syntax.Syntax
	for _, step := range p.steps(extras) {
		extra := step.form
		if name, ok := label(extra); ok {
			p.nameRule(rule, name, extra)
		} else if premises, ok := s.premise(step, false); ok {
			rule.Premises = append(rule.Premises, premises...)
		} else if extra.IsPair() && p.isKeyword(extra.Head(), "fresh") {
			for _, clause := range p.List(extra)[1:] {
				rule.Premises = append(rule.Premises, s.fresh(clause))
			}
		} else if headName(extra) == "computed-name" && computedName == nil {
			p.Parse(extra, "(_ expression)", &computedName)
		} else {
			panic(p.Errorf(extra, "expected a name, where, side-condition, judgment-holds, fresh or one computed-name, found %s",
				show(extra)))
		}
	}
	if computedName != nil {
		rule.ComputedName = &model.Unquote{Escape: s.Escape(computedName)}
	}
	rule.Right = s.Template(right)
	rule.Premises = s.finish(rule.Premises)
	return rule
}

func (p *relationParser) nameRule(rule *model.Rule, name string, at *syntax.Syntax) {
	if rule.Name != "" {
		panic(p.Errorf(at, "this rule is already named %s", rule.Name))
	}
	p.claim(p.named, name, at)
	rule.Name = name
}

// claim checks that no other rule has the name.
func (u *Unit) claim(named map[string]*syntax.Syntax, name string, at *syntax.Syntax) {
	if first := named[name]; first != nil {
		err := u.Errorf(at, "two rules are named %s", name)
		err.Notef(first.At, "the first is here")
		panic(err)
	}
	named[name] = at
}

func (s *Scope) fresh(clause *syntax.Syntax) model.Premise {
	fresh, depth := &model.Fresh{At: clause.At}, 0
	var id, dots, length *syntax.Syntax
	var like []*syntax.Syntax
	switch {
	case clause.IsID():
		id = clause
	case s.Match(clause, "(name:id like ...)", &id, &like) && len(like) == 1:
	case s.Match(clause, "((name:id dots) length like ...)", &id, &dots, &length, &like) && isEllipsis(dots) && len(like) <= 1:
		fresh.Length, depth = s.Template(length), 1
	default:
		panic(s.Errorf(clause, "malformed fresh clause\n  expected: name or ((name ...) (variable ...))"))
	}
	if len(like) == 1 {
		fresh.Like = s.Template(like[0])
	}
	v := s.declare(id, depth)
	fresh.Var, v.loose = v.Var, true
	return fresh
}
