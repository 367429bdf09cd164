package typeset

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
)

// premises adds those that are not hidden to s.conditions.
func (s *setter) premises(premises []model.Premise) {
	for _, p := range premises {
		at := len(s.conditions) // before the side conditions of its patterns
		if c := s.premise(p); c.Formula != nil {
			s.conditions = slices.Insert(s.conditions, at, c)
		}
	}
}

func (s *setter) premise(p model.Premise) condition {
	switch p := p.(type) {
	case *model.Where:
		if p.Hidden {
			break
		}
		value := s.set(s.template(p.Template))
		if literal, ok := p.Pattern.(*model.Literal); ok && literal.Value == true {
			return condition{"if", value}
		}
		return condition{"where", infix(s.set(s.pattern(p.Pattern)), "=", value)}
	case *model.Test:
		if !p.Hidden {
			return condition{"if", s.set(s.template(p.Template))}
		}
	case *model.Holds:
		return condition{"if", s.holds(p.Judgment, s.elements(p.Inputs), s.items(p.Outputs.Items))}
	case *model.Each:
		c := s.premise(p.Premise)
		return condition{c.word, concat(c.Formula, nested(space), roman("⋯"))}
	case *model.Fresh:
		names := []*Form{s.variable(p.Var)}
		if p.Length != nil {
			names = append(names, symbol("..."))
		}
		return condition{"where", concat(s.juxtaposed(names), roman(" fresh"))}
	}
	return condition{}
}

func (s *setter) holds(j *model.Judgment, inputs, outputs []*Form) Formula {
	if len(inputs) == 0 || len(inputs)+len(outputs) < len(j.Modes) {
		// In a rule without modes every position of a premise is a pattern, whatever its own modes.
		return s.set(s.use(j, slices.Concat(inputs, outputs)))
	}
	return s.set(s.use(j, model.Interleave(j.Modes, inputs, outputs)))
}

func (s *setter) relation(r *model.Relation) *Figure {
	// A rule that a shortcut lifts is shown as written, and the shortcut after it.
	var rules []*model.Rule
	for _, rule := range r.Rules {
		if rule.Arrow != rule.Origin().Arrow {
			rule = rule.Origin()
		}
		if !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	slices.SortStableFunc(rules, s.bySource)
	var equations []equation
	for i, rule := range rules {
		if s.keeps(i, rule.Name) {
			equations = append(equations, s.reduction(rule))
		}
	}
	for _, shortcut := range r.Shortcuts {
		e := s.reduction(inClosureOf(r, shortcut.Rule))
		step := concat(s.set(s.variable(shortcut.From)), space, Arrow(shortcut.Arrow.Name(), s.Options), space, s.set(s.variable(shortcut.To)))
		e.conditions = append(e.conditions, condition{"if", step})
		equations = append(equations, e)
	}
	figure := &Figure{Kind: "relation", Name: r.Name}
	s.tabulate(figure, equations)
	return figure
}

// bySource orders rules as they are written, with files in the order in which they were run.
func (s *setter) bySource(a, b *model.Rule) int {
	file := func(r *model.Rule) int {
		return slices.IndexFunc(s.Definitions, func(d model.Definition) bool {
			_, at := d.Describe()
			return at.File == r.At.File
		})
	}
	if a.At.File != b.At.File {
		return cmp.Compare(file(a), file(b))
	}
	return cmp.Compare(a.At.Start, b.At.Start)
}

// inClosureOf puts the rule of a shortcut in the context that r is a closure under, if any.
func inClosureOf(r *model.Relation, rule *model.Rule) *model.Rule {
	if len(r.Rules) == 0 || r.Rules[0].Arrow != rule.Arrow {
		return rule
	}
	if left, ok := r.Rules[0].Left.(*model.InHole); ok {
		if context, ok := left.Context.(*model.Name); ok && model.IsClosureContext(context.Var) {
			return (&model.Relation{Rules: []*model.Rule{rule}}).InContext(r.Language, context.Pattern).Rules[0]
		}
	}
	return rule
}

// Arrow returns the sign for the arrow of a reduction rule.
func Arrow(name string, o Options) Formula {
	if own := o.Rewriters.Arrow(name); own != nil {
		return own
	}
	return operator(name, Roman)
}

func (s *setter) reduction(rule *model.Rule) equation {
	s.conditions = nil
	left := s.set(s.pattern(rule.Left))
	s.premises(rule.Premises)
	return equation{rule.Name, left, Arrow(rule.Arrow.Name(), s.Options), s.set(s.template(rule.Right)), s.conditions}
}

func (s *setter) metafunction(f *model.Metafunction) *Figure {
	figure := &Figure{Kind: "metafunction", Name: f.Name, FlushLeft: true}
	var equations []equation
	for i, clause := range f.Clauses {
		if s.keeps(i, clause.Name) {
			s.conditions = nil
			left := s.set(s.use(f, s.items(clause.Args.Items)))
			s.premises(clause.Premises)
			equations = append(equations, equation{"", left, roman("="), s.set(s.template(clause.Result)), s.conditions})
		}
	}
	s.tabulate(figure, equations)
	if c := f.Contract; s.Contract && c != nil {
		s.inGrammar = true
		var domain, results []Formula
		for _, form := range s.items(c.Domain.Items) {
			if last := len(domain) - 1; form.isEllipsis() {
				domain[last] = concat(domain[last], space, s.set(form))
			} else {
				domain = append(domain, s.set(form))
			}
		}
		for _, p := range c.Range {
			results = append(results, s.set(s.pattern(p)))
		}
		figure.Signature = infix(s.word(f.Name, Function), ":", infix(join(domain, roman(" × ")), "→", join(results, roman(" ∪ "))))
	}
	return figure
}

func (s *setter) rules(j *model.Judgment) *Figure {
	figure := &Figure{Kind: "judgment", Name: j.Name}
	for i, rule := range j.Rules {
		if !s.keeps(i, rule.Name) {
			continue
		}
		s.conditions = nil
		inputs := s.items(rule.Inputs.Items)
		s.premises(rule.Premises)
		conclusion := s.holds(j, inputs, s.elements(rule.Outputs))
		var premises []Formula
		for _, c := range s.conditions {
			premises = append(premises, c.Formula)
		}
		label := rule.Name
		if s.HideNames {
			label = ""
		}
		inference := Infer(premises, conclusion, label, s.Width)
		figure.Inferences = append(figure.Inferences, inference)
		figure.Rules = append(figure.Rules, &Figure{Kind: "rule", Name: ruleName(i, rule.Name), Inferences: []Inference{inference}})
	}
	if s.Contract && len(j.Contracts) > 0 {
		s.inGrammar = true
		figure.Signature = s.set(s.use(j, s.items(j.Contracts[0].Items)))
	}
	return figure
}
