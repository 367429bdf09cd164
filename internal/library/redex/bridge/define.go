package bridge

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// A Definition is one run of a form that defines a language, a metafunction or a judgment.
type Definition struct {
	// Local is set inside a function, where each run makes a new instance. At module level the
	// data that the name stands for at compile time is filled in.
	Local    bool
	Slots    []any
	Operands []vm.Value
}

// DefineLanguage makes a language from its parents, which build receives linked.
func (s *Session) DefineLanguage(m *vm.Machine, d Definition, name *model.Language, parents []*model.Language,
	build func(lang *model.Language, l *Linker)) *Language {
	if lang := s.closed[name]; lang != nil {
		return (*Language)(lang)
	}
	lang, l := name, s.Link(m, d.Slots, d.Operands)
	if d.Local {
		lang = &model.Language{Name: name.Name, At: name.At}
		if len(d.Operands) == 0 { // every run makes the same, and each new language costs the automaton its states
			s.closed[name] = lang
		}
	}
	lang.Parents = each(parents, l.Language)
	build(lang, l)
	s.register(m, lang)
	return (*Language)(lang)
}

// Extension links what the definition of a language adds.
func (l *Linker) Extension(draft *model.Extension) *model.Extension {
	return &model.Extension{
		Clauses: each(draft.Clauses, func(clause model.ExtensionClause) model.ExtensionClause {
			clause.Productions = each(clause.Productions, func(p model.Production) model.Production {
				p.Pattern = l.Pattern(p.Pattern)
				return p
			})
			return clause
		}),
		BindingForms: each(draft.BindingForms, func(b *model.BindingForm) *model.BindingForm { return b.MapLeaves(l.Pattern) }),
	}
}

func (s *Session) instance(d Definition, name model.Definition) model.Definition {
	if !d.Local {
		return name
	}
	instance := s.promise(name)
	delete(s.promised, name)
	return instance
}

// A layer is the clauses that one definition gave a metafunction, kept as a draft so that an
// extension can link them again with itself in the place of name.
type layer struct {
	Definition
	name    *model.Metafunction
	drafts  []*model.Clause
	clauses []*model.Clause // as first linked
}

// DefineMetafunction runs the definition of name.
func (s *Session) DefineMetafunction(m *vm.Machine, d Definition, name, draft *model.Metafunction) *model.Metafunction {
	f := s.instance(d, name).(*model.Metafunction)
	l := s.link(m, d.Slots, d.Operands, name, f)
	f.Extends, f.Clauses = l.Metafunction(draft.Extends), each(draft.Clauses, l.clause)
	if f.Extends != nil && f.Extends.Language == nil {
		panic(tooEarly(m, f.Extends))
	}
	if c := draft.Contract; c != nil {
		f.Contract = &model.Contract{Domain: l.list(c.Domain), Range: each(c.Range, l.Pattern),
			Pre: l.Template(c.Pre), Post: l.Template(c.Post), At: c.At}
	}
	d.Operands = slices.Clone(d.Operands)
	inherited := s.heritage[f.Extends]
	s.heritage[f] = append([]layer{{d, name, draft.Clauses, f.Clauses}}, inherited...)
	for _, layer := range inherited {
		for i, clause := range each(layer.drafts, s.link(m, layer.Slots, layer.Operands, layer.name, f).clause) {
			clause.Inherited, s.origins[clause] = true, layer.clauses[i]
			f.Clauses = append(f.Clauses, clause)
		}
	}
	f.Language = l.Language(draft.Language)
	s.register(m, f)
	return f
}

func (l *Linker) clause(draft *model.Clause) *model.Clause {
	c := *draft
	c.Args, c.Premises, c.Result = l.list(c.Args), each(c.Premises, l.Premise), l.Template(c.Result)
	return &c
}

// DefineJudgment runs the definition of name. With override, its rules replace the inherited
// ones of the same names.
func (s *Session) DefineJudgment(m *vm.Machine, d Definition, name, draft *model.Judgment, override bool) *Judgment {
	j := s.instance(d, name).(*model.Judgment)
	l := s.link(m, d.Slots, d.Operands, name, j)
	j.Extends, j.Contracts, j.Invariant = l.Judgment(draft.Extends), each(draft.Contracts, l.list), l.Template(draft.Invariant)
	for _, draft := range draft.Rules {
		rule := *draft
		rule.Inputs, rule.Premises, rule.Outputs = l.list(rule.Inputs), each(rule.Premises, l.Premise), l.sequence(rule.Outputs)
		j.Rules = append(j.Rules, &rule)
	}
	if parent := j.Extends; parent != nil {
		if parent.Language == nil {
			panic(tooEarly(m, parent))
		}
		if j.Contracts == nil && j.Invariant == nil {
			j.Contracts, j.Invariant = parent.Contracts, parent.Invariant
		}
		for _, rule := range parent.Rules {
			replaces := func(own *model.Inference) bool { return own.Name != "" && own.Name == rule.Name }
			if !override || !slices.ContainsFunc(draft.Rules, replaces) {
				inherited := *rule
				inherited.Inherited = true
				if j.Kind != model.Modeless { // there Redex leaves the premises as they are
					inherited.Premises = each(rule.Premises, func(p model.Premise) model.Premise { return redirect(p, parent, j) })
				}
				j.Rules = append(j.Rules, &inherited)
			}
		}
	}
	j.Language = l.Language(draft.Language)
	s.register(m, j)
	return (*Judgment)(j)
}

// redirect makes a premise about one judgment a premise about another.
func redirect(p model.Premise, from, to *model.Judgment) model.Premise {
	switch p := p.(type) {
	case *model.Each:
		return &model.Each{Premise: redirect(p.Premise, from, to), At: p.At}
	case *model.Holds:
		if p.Judgment == from {
			return &model.Holds{Judgment: to, Inputs: p.Inputs, Outputs: p.Outputs, At: p.At, Written: cmp.Or(p.Written, from)}
		}
	}
	return p
}

func tooEarly(m *vm.Machine, d model.Definition) *vm.Raised {
	name, _ := d.Describe()
	return m.Errorf(vm.ExnVariable, "%s: undefined;\n cannot use it before its definition", name)
}
