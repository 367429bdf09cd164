package redex

import (
	"math"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var (
	matchType = (&vm.StructType{Name: "match", Own: 1, FieldNames: []string{"bindings"}, Transparent: true}).Define()
	bindType  = (&vm.StructType{Name: "bind", Own: 2, FieldNames: []string{"name", "exp"}, Transparent: true}).Define()
)

func installMatching(t expand.Table) {
	t.ExprMacro("redex-match", redexMatch(model.MatchSite))
	t.ExprMacro("redex-match?", redexMatch(model.TestSite))
	t.ExprMacro("term-match", termMatch(model.CasesSite))
	t.ExprMacro("term-match/single", termMatch(model.CaseSite))
	installLets(t)

	t.Primitive(matchType.Predicate("match?"))
	t.Primitive(matchType.Accessor("match-bindings", 0))
	t.Primitive(matchType.Constructor("make-match"))
	t.Primitive(bindType.Constructor("make-bind"))
	t.Primitive(bindType.Predicate("bind?"))
	t.Primitive(bindType.Accessor("bind-name", 0))
	t.Primitive(bindType.Accessor("bind-exp", 1))

	t.Parameter(bridge.Caching)
	// Redundant matches cost the engine nothing, so it has none to report.
	t.Parameter(&vm.Parameter{Name: "check-redundancy", Default: false})
	t.Fn1("set-cache-size!", func(m *vm.Machine, size vm.Value) vm.Value {
		if !term.IsNumber(size) || vm.Is[*term.Complex](size) {
			panic(m.ArgError("set-cache-size!", "real?", size))
		}
		bridge.Of(m.Runtime).Enter(m).CacheSize = int(min(max(term.Float(size), 1), math.MaxInt32))
		return vm.Void
	})
}

// A matcher is a compiled pattern that host code uses.
type matcher struct {
	s        *bridge.Session
	lang     *model.Language
	pattern  model.Pattern
	compiled *engine.Pattern
}

// newMatcher compiles a pattern. lang is nil for the pattern of a term-let.
func newMatcher(m *vm.Machine, l *bridge.Linker, lang *model.Language, draft model.Pattern) *matcher {
	p := &matcher{s: bridge.Of(m.Runtime), pattern: l.Pattern(draft)}
	if lang == nil {
		p.compiled = p.s.Enter(m).Pattern(p.s.NoLanguage(), p.pattern)
		return p
	}
	p.lang = LanguageFor(m, l, lang)
	p.compiled = p.s.Enter(m).Pattern(p.lang, p.pattern)
	return p
}

// enter readies the engine. A side condition sees the default language of the code around it.
func (p *matcher) enter(m *vm.Machine) { p.s.Enter(m).DefaultLanguage = nil }

func (p *matcher) record(m *vm.Machine, kind model.RecordKind, t, answer vm.Value) {
	p.s.Record(model.Record{Kind: kind, Definition: p.lang, Pattern: p.pattern, Input: t, Output: answer, At: m.Site()})
}

func (p *matcher) refused(m *vm.Machine, t vm.Value) {
	p.s.Refused(model.Record{Kind: model.Tested, Definition: p.lang, Pattern: p.pattern, Input: t, Output: false, At: m.Site()})
}

func (p *matcher) matches(m *vm.Machine, t vm.Value) bool {
	p.enter(m)
	matches := p.compiled.Any(t)
	if !matches {
		p.refused(m, t)
	}
	if p.s.Recording(m) {
		p.record(m, model.Tested, t, matches)
	}
	return matches
}

func (p *matcher) all(m *vm.Machine, t vm.Value) [][]vm.Value {
	p.enter(m)
	all := p.compiled.All(t)
	if len(all) == 0 && p.lang != nil {
		p.refused(m, t)
	}
	if p.lang != nil && p.s.Recording(m) {
		p.record(m, model.Matched, t, listOf(all, func(values []vm.Value) vm.Value { return term.List(values...) }))
	}
	return all
}

// only returns the one match of t, or nil if there is none. Several are an error.
func (p *matcher) only(m *vm.Machine, who string, t vm.Value) []vm.Value {
	switch all := p.all(m, t); len(all) {
	case 0:
		return nil
	case 1:
		return append([]vm.Value{}, all[0]...)
	}
	panic(m.Errorf(bridge.ExnRedex, "%s: pattern %s matched term %s multiple ways", who, p, brief(t)))
}

func mismatch(m *vm.Machine, who string, t vm.Value, pattern string) *vm.Raised {
	return m.Errorf(bridge.ExnRedex, "%s: term %s does not match pattern %s", who, brief(t), pattern)
}

func (p *matcher) String() string { return term.Write(model.PatternDatum(p.pattern)) }

// brief writes a term for an error message.
func brief(t vm.Value) string { return term.Abridge(t, term.WriteMode, 1000) }

// reporter returns the procedure of redex-match, which lists the bindings of each match by name.
func (p *matcher) reporter() procedure {
	vars := p.compiled.Vars()
	var order []int
	for _, v := range tieOrder(nil, p.pattern) {
		if i := slices.Index(vars, v); !slices.Contains(order, i) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return strings.Compare(strings.ToLower(vars[a].Name.Name()), strings.ToLower(vars[b].Name.Name()))
	})
	return func(m *vm.Machine, args []vm.Value) vm.Value {
		all := p.all(m, args[0])
		if len(all) == 0 {
			return false
		}
		return listOf(all, func(values []vm.Value) vm.Value {
			return matchType.New(listOf(order, func(i int) vm.Value { return bindType.New(vars[i].Name, values[i]) }))
		})
	}
}

func redexMatch(kind model.SiteKind) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var id, pattern *syntax.Syntax
		var subject []*syntax.Syntax
		if !c.Match(form, "(_ language pattern term ...)", &id, &pattern, &subject) || len(subject) > 1 {
			panic(c.Errorf(form, "expected a language, a pattern and perhaps a term"))
		}
		u := parse.NewUnit(c)
		lang := u.Language(id)
		data := &model.Site{Kind: kind, Language: lang.Model, Patterns: []model.Pattern{u.Scope(lang).Pattern(pattern)}}
		compile := func(m *vm.Machine, l *bridge.Linker) procedure {
			p := newMatcher(m, l, data.Language, data.Patterns[0])
			if kind == model.MatchSite {
				return p.reporter()
			}
			return func(m *vm.Machine, args []vm.Value) vm.Value { return p.matches(m, args[0]) }
		}
		if len(subject) == 1 {
			return site(u, data, compile, subject[0])
		}
		return procedureSite(u, data, compile)
	}
}

// procedureSite is site for a form whose value is a procedure of one term. The procedure that
// compile returns receives that term and then the values of args.
func procedureSite(u *parse.Unit, data *model.Site, compile func(*vm.Machine, *bridge.Linker) procedure, args ...*syntax.Syntax) *syntax.Syntax {
	data.Operands, data.At = len(u.Slots), u.Form.At
	cache, n, name := bridge.NewCache(sessionOf(u), u.Slots, compile), len(u.Slots), u.Name
	if name == "" {
		name = syntax.FormName(u.Form)
	}
	maker := vm.Fn(name, 0, vm.Many, func(m *vm.Machine, values []vm.Value) vm.Value {
		values = slices.Clone(values)
		if !cache.HasEscapes() {
			cache.Get(m, values[:n]) // at the first call, its patterns would restart a warm automaton
		}
		result := vm.Fn(name, 1, 1, func(m *vm.Machine, subject []vm.Value) vm.Value {
			if len(values) > n {
				subject = slices.Concat(subject, values[n:])
			}
			return cache.Use(m, values[:n], func(run procedure) vm.Value { return run(m, subject) })
		})
		result.Data = data
		return result
	})
	maker.Data = data
	return Apply(u, maker, args...)
}

func termMatch(kind model.SiteKind) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var id *syntax.Syntax
		var patterns, bodies []*syntax.Syntax
		c.Parse(form, "(_ language [pattern expression] ...)", &id, &patterns, &bodies)
		u := parse.NewUnit(c)
		lang := u.Language(id)
		data := &model.Site{Kind: kind, Language: lang.Model}
		for i, form := range patterns {
			scope := u.Scope(lang)
			pattern := scope.Pattern(form)
			data.Patterns, bodies[i] = append(data.Patterns, pattern), scope.Lambda(model.Vars(pattern), bodies[i])
		}
		return procedureSite(u, data, func(m *vm.Machine, l *bridge.Linker) procedure {
			cases := make([]*matcher, len(data.Patterns))
			for i, pattern := range data.Patterns {
				cases[i] = newMatcher(m, l, data.Language, pattern)
			}
			if kind == model.CaseSite {
				return firstCase(cases)
			}
			return allCases(cases)
		}, bodies...)
	}
}

func firstCase(cases []*matcher) procedure {
	return func(m *vm.Machine, args []vm.Value) vm.Value {
		for i, p := range cases {
			if values := p.only(m, "term-match/single", args[0]); values != nil {
				return m.TailCall(args[1+i], values...)
			}
		}
		if len(cases) == 1 {
			panic(mismatch(m, "term-match/single", args[0], cases[0].String()))
		}
		panic(m.Errorf(bridge.ExnRedex, "term-match/single: no patterns matched %s", brief(args[0])))
	}
}

func allCases(cases []*matcher) procedure {
	return func(m *vm.Machine, args []vm.Value) vm.Value {
		var results term.Builder
		for i, p := range cases {
			for _, values := range p.all(m, args[0]) {
				results.Add(m.Receive(m.Call(args[1+i], values...), 1)[0])
			}
		}
		return results.List()
	}
}

// tieOrder appends the names of p in the order that Redex gives those that differ only in case,
// as E and e do: from right to left, but a context before what is in its hole.
func tieOrder(vars []*model.Var, p model.Pattern) []*model.Var {
	children := model.Children(p)
	if !vm.Is[*model.InHole](p) {
		slices.Reverse(children)
	}
	for _, child := range children {
		vars = tieOrder(vars, child)
	}
	if name, ok := p.(*model.Name); ok {
		vars = append(vars, name.Var)
	}
	return vars
}
