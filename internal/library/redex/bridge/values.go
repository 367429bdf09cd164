package bridge

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// Language is a language as a host value. The two pointer types convert to each other.
type Language model.Language

func (l *Language) String() string { return "#<language: " + l.Name + ">" }

// LanguageArg returns the language that v is, or raises an error.
func LanguageArg(m *vm.Machine, who string, v vm.Value) *model.Language {
	return (*model.Language)(vm.Arg[*Language](m, who, "compiled-lang?", v))
}

// Judgment is a judgment as a host value. The two pointer types convert to each other.
type Judgment model.Judgment

// judgmentLabel is how much of its contract a judgment shows.
const judgmentLabel = 30

func (j *Judgment) String() string {
	kind, label := "judgment-form", []rune(term.Write(term.Intern(j.Name)))
	if j.Kind == model.Predicate {
		kind = "relation"
	}
	if len(j.Contracts) > 0 {
		label = []rune(term.Write(term.Cons(term.Intern(j.Name), model.PatternDatum(j.Contracts[0]))))
	}
	if len(label) >= judgmentLabel {
		label = append(label[:judgmentLabel], '.', '.', '.')
	}
	return "#<" + kind + ": " + string(label) + ">"
}

// IsRelation reports whether j has one input and one output, and so can serve as a reduction relation.
func (j *Judgment) IsRelation() bool { return len(j.Modes) == 2 && j.Modes[0] != j.Modes[1] }

// A Relation is a reduction relation as a host value.
type Relation struct {
	Model *model.Relation
	Names []string // of its rules, as reduction-relation->rule-names lists them

	// A union checks the domain that its parts share, but has none to pass on to a closure.
	united bool
}

func (*Relation) String() string { return "#<reduction-relation>" }

// RelationArg returns the relation that v is, or raises an error.
func RelationArg(m *vm.Machine, who string, v vm.Value) *Relation {
	return vm.Arg[*Relation](m, who, "reduction-relation?", v)
}

// NewRelation registers a relation and returns it as a host value.
func (s *Session) NewRelation(m *vm.Machine, r *model.Relation, names []string) *Relation {
	s.register(m, r)
	return &Relation{Model: r, Names: names}
}

// Extend returns base with the rules of r added, which replace those of the same names. All are
// read in the language of r.
func (s *Session) Extend(m *vm.Machine, base *Relation, r *model.Relation, names []string) *Relation {
	requireNonterminals(m, "extend-reduction-relation", base.Model, r.Language)
	extended := *r
	extended.Rules = nil
	for _, rule := range base.Model.Rules {
		if !slices.Contains(names, rule.Name) {
			inherited := *rule
			inherited.Written, inherited.Language = rule.Origin(), r.Language
			extended.Rules = append(extended.Rules, &inherited)
		}
	}
	extended.Rules = append(extended.Rules, r.Rules...)
	extended.Shortcuts = slices.Concat(base.Model.Shortcuts, r.Shortcuts)
	kept := slices.DeleteFunc(slices.Clone(base.Names), func(name string) bool { return slices.Contains(names, name) })
	return s.NewRelation(m, &extended, append(kept, names...))
}

// requireNonterminals checks that lang has each non-terminal that the left sides of r mention.
func requireNonterminals(m *vm.Machine, who string, r *model.Relation, lang *model.Language) {
	if r.Language == lang {
		return
	}
	for _, rule := range r.Rules {
		for sub := range model.Subpatterns(rule.Left) {
			if nt, ok := sub.(*model.Nonterm); ok && lang.Lookup(nt.Name) == nil {
				panic(m.Errorf(vm.ExnFail, "%s: the language %s does not define the non-terminal %s, which the relation needs",
					who, lang.Name, nt.Name))
			}
		}
	}
}

// Closure returns the relation that applies r in the hole of any context, a pattern of lang.
func (s *Session) Closure(m *vm.Machine, who, name string, r *Relation, lang *model.Language, context model.Pattern) *Relation {
	requireNonterminals(m, who, r.Model, lang)
	closure := r.Model.InContext(lang, context)
	closure.Name, closure.At = name, m.Site()
	if domain := r.Model.Domain; domain != nil && !r.united && term.Write(model.PatternDatum(domain)) != "any" {
		closure.Domain = &model.InHole{Context: context, Inner: domain}
		if r.Model.Codomain != nil {
			closure.Codomain = &model.InHole{Context: context, Inner: r.Model.Codomain}
		}
	}
	return s.NewRelation(m, closure, r.Names)
}

// Union is union-reduction-relations.
func (s *Session) Union(m *vm.Machine, name string, parts []*Relation) *Relation {
	first := parts[0].Model
	union := &model.Relation{Name: name, Language: first.Language, Domain: first.Domain, At: m.Site()}
	var names []string
	for _, part := range parts {
		r := part.Model
		if r.Language != first.Language {
			panic(m.Errorf(vm.ExnFail, "union-reduction-relations: expected all the relations to use one language, found %s and %s",
				first.Language.Name, r.Language.Name))
		}
		for _, name := range part.Names {
			if slices.Contains(names, name) {
				panic(m.Errorf(vm.ExnFail, "union-reduction-relations: multiple rules with the name %s", name))
			}
		}
		if union.Domain != nil && (r.Domain == nil || r.Codomain != nil ||
			!term.Equal(model.PatternDatum(r.Domain), model.PatternDatum(union.Domain))) {
			union.Domain = nil
		}
		names = append(names, part.Names...)
		union.Rules, union.Shortcuts = append(union.Rules, r.Rules...), append(union.Shortcuts, r.Shortcuts...)
	}
	for _, part := range parts {
		if r := part.Model; union.Domain == nil && r.Domain != nil {
			union.Parts = append(union.Parts, r)
		}
		union.Parts = append(union.Parts, part.Model.Parts...)
	}
	slices.Reverse(union.Rules) // the order in which Redex tries them
	relation := s.NewRelation(m, union, names)
	relation.united = true
	return relation
}
