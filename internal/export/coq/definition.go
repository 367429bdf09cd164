package coq

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

type definition struct {
	node
	*ir.Definition
	model    model.Definition
	language *language
}

// A rule is what reduction rules, clauses and inference rules have in common.
type rule struct {
	name     string
	language *model.Language
	left     model.Pattern
	premises []model.Premise
	right    model.Template // nil for a judgment without modes
	at       source.Span
}

// plugged lists the variables that stand as the context of an in-hole in the rule's templates.
func (r *rule) plugged() (vars []*model.Var) {
	templates := []model.Template{r.right}
	for premises := slices.Clone(r.premises); len(premises) > 0; premises = premises[1:] {
		switch p := premises[0].(type) {
		case *model.Where:
			templates = append(templates, p.Template)
		case *model.Test:
			templates = append(templates, p.Template)
		case *model.Holds:
			templates = append(templates, cmp.Or(p.Inputs, &model.Sequence{}))
		case *model.Each:
			premises = append(premises, p.Premise)
		}
	}
	for _, t := range templates {
		for sub := range model.Subtemplates(t) {
			if plug, ok := sub.(*model.Plug); ok {
				vars = append(vars, model.TemplateVars(plug.Context)...)
			}
		}
	}
	return vars
}

// definition declares a relation, a metafunction or a judgment.
func (x *exporter) definition(m model.Definition) *definition {
	if d := x.definitions[m]; d != nil {
		return d
	}
	name, at := m.Describe()
	name = cmp.Or(name, "relation")
	d := &definition{model: m, Definition: &ir.Definition{Ident: x.idents.Ident(name), Name: x.names.Unique(name), At: at}}
	x.definitions[m], x.program.Definitions = d, append(x.program.Definitions, d.Definition)
	switch m := m.(type) {
	case *model.Relation:
		d.Kind, d.language = ir.Relation, x.language(m.Language)
		x.later(func() { x.relation(d, m) })
	case *model.Metafunction:
		d.Kind, d.language = ir.Metafunction, x.language(m.Language)
		x.later(func() { x.metafunction(d, m) })
	case *model.Judgment:
		d.Kind, d.language = ir.Judgment, x.language(m.Language)
		x.later(func() { x.judgment(d, m) })
	}
	d.Language = d.language.Language
	d.use(&d.language.node)
	return d
}

func (x *exporter) relation(d *definition, m *model.Relation) {
	if m.Domain != nil {
		d.Requires = append(d.Requires, x.guard(d, m.Domain, nil, nil))
	}
	if codomain := cmp.Or(m.Codomain, m.Domain); codomain != nil {
		d.Ensures = append(d.Ensures, x.guard(d, anything(), codomain, nil))
	}
	for _, r := range m.Rules {
		x.addRule(d, rule{r.Name, cmp.Or(r.Language, m.Language), r.Left, r.Premises, r.Right, r.At})
	}
}

func (x *exporter) metafunction(d *definition, m *model.Metafunction) {
	if c := m.Contract; c != nil {
		d.Requires = append(d.Requires, x.guard(d, c.Domain, nil, c.Pre))
		for _, result := range c.Range {
			d.Ensures = append(d.Ensures, x.guard(d, ifRead(c.Domain, result, c.Post), result, c.Post))
		}
	}
	for _, c := range m.Clauses {
		x.addRule(d, rule{c.Name, m.Language, c.Args, c.Premises, c.Result, c.At})
	}
}

func (x *exporter) judgment(d *definition, m *model.Judgment) {
	for _, mode := range m.Modes {
		d.Outputs = append(d.Outputs, mode == model.Out)
	}
	for _, c := range m.Contracts {
		if m.Kind == model.Predicate {
			d.Requires = append(d.Requires, x.guard(d, c, nil, m.Invariant))
		} else if m.Kind == model.Moded && len(c.Items) == len(m.Modes) {
			positions := map[model.Mode]*model.List{model.In: {}, model.Out: {}}
			for i, mode := range m.Modes {
				positions[mode].Items = append(positions[mode].Items, c.Items[i])
			}
			inputs, outputs := positions[model.In], positions[model.Out]
			d.Requires = append(d.Requires, x.guard(d, inputs, nil, nil))
			d.Ensures = append(d.Ensures, x.guard(d, ifRead(inputs, outputs, m.Invariant), outputs, m.Invariant))
		}
	}
	for _, inference := range m.Rules {
		r := rule{inference.Name, m.Language, inference.Inputs, inference.Premises, nil, inference.At}
		if m.Kind != model.Modeless {
			r.right = cmp.Or(inference.Outputs, &model.Sequence{})
		}
		x.addRule(d, r)
	}
}

func anything() model.Pattern { return &model.Builtin{Class: model.Any} }

// ifRead returns the pattern of the input if the check of a result needs its variables.
func ifRead(input, result model.Pattern, condition model.Template) model.Pattern {
	inputVars := model.Vars(input)
	if condition != nil || slices.ContainsFunc(model.Vars(result), func(v *model.Var) bool { return slices.Contains(inputVars, v) }) {
		return input
	}
	return anything()
}

// guard translates an alternative of a contract. The result and the condition may be nil.
func (x *exporter) guard(d *definition, input, result model.Pattern, condition model.Template) ir.Guard {
	s := x.scope(&d.node, d.Ident+"_contract", d.language)
	g := ir.Guard{Pattern: s.pattern(input, 0), Condition: ir.TLit{Value: true}}
	if result != nil {
		g.Pattern = ir.PCons{Head: s.pattern(result, 0), Tail: g.Pattern}
	}
	if condition != nil {
		g.Condition = s.template(condition)
	}
	return g
}

func (x *exporter) addRule(d *definition, r rule) {
	l := x.language(r.language)
	out := &ir.Rule{Name: r.name, Language: l.Language, At: r.at}
	out.Ident = x.idents.Ident(fmt.Sprintf("%s_%s", d.Ident, cmp.Or(r.name, fmt.Sprint(len(d.Rules)+1))))
	d.Rules = append(d.Rules, out)
	s := x.scope(&d.node, out.Ident, l)
	s.self, _ = d.model.(*model.Metafunction)
	s.plugged = r.plugged()

	// A fresh name avoids the whole term, and a judgment without modes gives it back.
	whole := &model.Var{Name: term.Intern("the term")}
	left := r.left
	if r.right == nil || slices.ContainsFunc(r.premises, func(p model.Premise) bool { _, ok := p.(*model.Fresh); return ok }) {
		left = &model.Name{Var: whole, Pattern: left}
	}
	plan := planner{language: l}
	if len(r.premises) == 0 && r.right != nil {
		plan.rule = &r
	}
	out.LHS = ir.LHS{Plan: plan.plan(left), Pattern: s.pattern(left, 0)}
	if arguments, ok := left.(*model.List); ok && d.Kind != ir.Relation {
		out.LHS.Plan = plan.planItems(arguments.Items) // the list itself is no term of the model
	}
	s.bind(left)
	if r.right == nil {
		s.premises = append(s.premises, ir.Guess{LHS: out.LHS})
		out.LHS, r.right = ir.LHS{Plan: ir.Keep, Pattern: ir.PLit{Value: term.Null}}, &model.Ref{Var: whole}
	}
	for _, p := range r.premises {
		s.addPremise(p)
	}
	out.Premises, out.RHS = s.premises, s.template(r.right)
}
