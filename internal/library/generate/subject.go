package generate

import (
	"fmt"

	"github.com/reduct-lang/reduct/internal/generate"
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A subject says which terms a form is about: those of a pattern, the true uses of a judgment, the
// equations of a metafunction, or the left sides of a source's rules.
type subject struct {
	*parse.Unit
	scope   *parse.Scope
	pattern model.Pattern // nil if there is only a source

	judgment *model.Judgment
	equation *model.Metafunction

	function *model.Metafunction // as a source
	relation *syntax.Syntax      // as a source
}

func (s *subject) language(id *syntax.Syntax) { s.scope = s.Scope(s.Language(id)) }

func (s *subject) derived() bool { return s.judgment != nil || s.equation != nil }

// satisfying parses (judgment pattern ...) or (metafunction pattern ...) = pattern, and returns
// the forms after it. Its terms have the same shape.
func (s *subject) satisfying(forms []*syntax.Syntax) (rest []*syntax.Syntax) {
	var id *syntax.Syntax
	var positions []*syntax.Syntax
	if len(forms) == 0 || !s.Match(forms[0], "(name pattern ...)", &id, &positions) || !id.IsID() {
		panic(s.Errorf(s.Form, "expected (judgment pattern ...) or (metafunction pattern ...) = pattern"))
	}
	literal := func(id *syntax.Syntax) model.Item { return model.Item{Pattern: &model.Literal{Value: id.Datum()}} }
	use := &model.List{Items: append([]model.Item{literal(id)}, s.scope.Patterns(positions).Items...)}
	if len(forms) >= 3 && forms[1].IsID() && forms[1].Name() == "=" {
		s.equation = s.Metafunction(id)
		s.pattern = &model.List{Items: []model.Item{{Pattern: use}, literal(forms[1]), {Pattern: s.scope.Pattern(forms[2])}}}
		return forms[3:]
	}
	s.judgment, s.pattern = s.Judgment(id).Model, use
	if n := len(s.judgment.Modes); s.judgment.Kind == model.Moded && len(positions) != n {
		panic(s.Errorf(forms[0], "%s has %d positions, and is given %d", id.Name(), n, len(positions)))
	}
	return forms[1:]
}

func (s *subject) source(form *syntax.Syntax) {
	if _, ok := s.Value(form).(*parse.MetafunctionName); ok {
		s.function = s.Metafunction(form)
	} else {
		s.relation = form
	}
}

// A linked subject is one at run time.
type linked struct {
	lang     *model.Language
	pattern  model.Pattern
	matching *generate.Pattern
	space    generate.Space
	function *model.Metafunction
}

func (s *subject) link(m *vm.Machine, l *bridge.Linker) *linked {
	g, result := Of(m.Runtime).enter(m), &linked{}
	if s.function != nil {
		result.function = l.Metafunction(s.function)
	}
	if s.pattern == nil {
		return result
	}
	result.lang, result.pattern = redex.LanguageFor(m, l, s.scope.Language().Model), l.Pattern(s.pattern)
	result.matching = g.Pattern(result.lang, result.pattern)
	switch {
	case s.judgment != nil:
		j := l.Judgment(s.judgment)
		requireDefined(m, j.Name, j.Language)
		result.space = result.matching.Satisfying(j)
	case s.equation != nil:
		f := l.Metafunction(s.equation)
		requireDefined(m, f.Name, f.Language)
		result.space = result.matching.Satisfying(f)
	default:
		result.space = result.matching
	}
	return result
}

func requireDefined(m *vm.Machine, name string, lang *model.Language) {
	if lang == nil {
		panic(m.Errorf(vm.ExnVariable, "%s: undefined;\n cannot use it before its definition", name))
	}
}

func (l *linked) String() string {
	return "pattern " + term.Write(model.PatternDatum(l.pattern))
}

// form returns the expansion of a form about s. run receives the values of args, and then that of
// the relation if the source is one.
func (s *subject) form(run func(m *vm.Machine, lend loan[*linked], args []vm.Value) vm.Value, args ...*syntax.Syntax) *syntax.Syntax {
	if s.relation != nil {
		args = append(args, s.relation)
	}
	return compiled(s.Unit, s.link, run, args...)
}

func newSubject(c *expand.Context) *subject { return &subject{Unit: parse.NewUnit(c)} }

// A leftSide is the pattern of one rule or clause.
type leftSide struct {
	name  string
	space *generate.Pattern
}

type sourceKey struct {
	lang    *model.Language
	pattern model.Pattern
}

// A ruleSet is a source at run time.
type ruleSet struct {
	lang     *model.Language
	sides    []leftSide
	inDomain func(term.Value) bool
}

// rules returns the source of a form whose values are args, or nil if it has none.
func (s *subject) rules(m *vm.Machine, l *linked, args []vm.Value) *ruleSet {
	t, set := Of(m.Runtime), &ruleSet{inDomain: func(term.Value) bool { return true }}
	add := func(name string, at source.Span, lang *model.Language, p model.Pattern) {
		key := sourceKey{lang, p}
		if t.sources[key] == nil {
			t.sources[key] = t.enter(m).Pattern(lang, p)
		}
		if name == "" {
			name = fmt.Sprintf("clause at %v", at)
		}
		set.sides = append(set.sides, leftSide{name, t.sources[key]})
	}
	switch f := l.function; {
	case f != nil:
		requireDefined(m, f.Name, f.Language)
		set.lang, set.inDomain = f.Language, func(args term.Value) bool { return t.session.Enter(m).InDomain(f, args) }
		for _, clause := range f.Clauses {
			add("", clause.At, f.Language, clause.Args)
		}
	case s.relation != nil:
		r := bridge.RelationArg(m, syntax.FormName(s.Form), args[len(args)-1]).Model
		if set.lang = r.Language; r.Domain != nil {
			set.inDomain = t.session.Domain(m, r.Language, r.Domain).Matches
		}
		for _, rule := range r.Rules {
			add(rule.Name, rule.At, rule.Language, rule.Left)
		}
	default:
		return nil
	}
	return set
}
