// Package egison is the library reduct/egison: Egison's matchers as values of the host language,
// the forms that match with them, and two forms of Redex pattern.
package egison

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/egison"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/loops"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

type stx = *syntax.Syntax

// Install defines the library's names.
func Install(t expand.Table) {
	t = t.In("reduct/egison")
	t.Value("Something", egison.Something)
	t.Value("Eq", egison.Eq)
	for kind, name := range [...]string{egison.List: "List", egison.Multiset: "Multiset", egison.Set: "Set"} {
		t.Fn1(name, func(m *vm.Machine, element vm.Value) vm.Value {
			return egison.Kind(kind).Of(matcherArg(m, name, element))
		})
	}
	t.Predicate("matcher?", func(v vm.Value) bool { return egison.AsMatcher(v) != nil })
	t.ExprMacro("matcher", matcherForm)
	t.ExprMacro("match-all", matchAll(egison.Query{}, asList))
	t.ExprMacro("match-all/dfs", matchAll(egison.Query{DepthFirst: true}, asList))
	t.ExprMacro("match-all/stream", matchAll(egison.Query{}, asStream))
	t.ExprMacro("match-all/dfs/stream", matchAll(egison.Query{DepthFirst: true}, asStream))
	t.ExprMacro("match-first", matchFirst)
	t.Syntax("unordered", &patternForm{unordered})
	t.Syntax("matching", &patternForm{matching})
}

func matcherArg(m *vm.Machine, who string, v vm.Value) egison.Matcher {
	matcher := egison.AsMatcher(v)
	if matcher == nil {
		panic(m.ArgError(who, "matcher?", v))
	}
	return matcher
}

// host lets the matching machine use the host language.
type host struct{ *vm.Machine }

func (h host) Call(f vm.Value, args ...vm.Value) vm.Value {
	result := h.Machine.Call(f, args...)
	if vm.Is[*vm.Multiple](result) {
		return h.Receive(result, 1)[0]
	}
	return result
}

func (host) IsStream(v vm.Value) bool { return loops.IsLazy(v) }

func (h host) Uncons(stream vm.Value) (first, rest vm.Value) { return loops.Uncons(h.Machine, stream) }

func (host) Stream(next func(egison.Host) vm.Value) vm.Value {
	return loops.Stream(func(m *vm.Machine) vm.Value { return next(host{m}) })
}

// search returns an expression that starts a search and gives what consume makes of it and of
// the operand.
func (p *pattern) search(q egison.Query, target, matcher, operand stx, consume consumer) stx {
	q.Pattern = p.root
	who, at := syntax.FormName(p.Form), p.Form.At
	run := vm.Fn(who, 3, vm.Many, func(m *vm.Machine, args []vm.Value) vm.Value {
		q := q
		q.Code = slices.Clone(args[3:])
		return consume(m, q.Search(matcherArg(m, who, args[1]), args[0]), args[2], at)
	})
	return p.Quasi("($1 $2 $3 $4 $5)", run, target, matcher, operand, p.code)
}

type consumer func(m *vm.Machine, s *egison.Search, body vm.Value, at source.Span) vm.Value

func asList(m *vm.Machine, s *egison.Search, body vm.Value, _ source.Span) vm.Value {
	var results term.Builder
	for env := s.Next(host{m}); env != nil; env = s.Next(host{m}) {
		results.Add(host{m}.Call(body, env))
	}
	return results.List()
}

func asStream(_ *vm.Machine, s *egison.Search, body vm.Value, at source.Span) vm.Value {
	interrupted := false
	return loops.Stream(func(m *vm.Machine) vm.Value {
		if interrupted {
			panic(source.Errorf(at, "the next match is needed to compute itself, or its computation has already failed"))
		}
		interrupted = true
		var result vm.Value
		if env := s.Next(host{m}); env != nil {
			result = host{m}.Call(body, env)
		}
		interrupted = false
		return result
	})
}

func matchAll(q egison.Query, consume consumer) expand.MacroFunc {
	return func(c *expand.Context, form stx) stx {
		var target, matcher, pat stx
		var body []stx
		c.Parse(form, "(_ target:expr matcher:expr [pattern body ...+])", &target, &matcher, &pat, &body)
		p := parsePattern(c, pat, false)
		return p.search(q, target, matcher, p.procedure(c.Quasi("(let () $1)", body)), consume)
	}
}

func matchFirst(c *expand.Context, form stx) stx {
	var target, matcher stx
	var patterns []stx
	var bodies [][]stx
	c.Parse(form, "(_ target:expr matcher:expr [pattern body ...+] ...)", &target, &matcher, &patterns, &bodies)
	first := func(m *vm.Machine, s *egison.Search, _ vm.Value, _ source.Span) vm.Value {
		if env := s.Next(host{m}); env != nil {
			return env
		}
		return false
	}
	clauses := make([]stx, len(patterns))
	for i := range patterns {
		p := parsePattern(c, patterns[i], false)
		clauses[i] = c.Quasi("[$1 => $2]",
			p.search(egison.Query{}, c.ID("target"), c.ID("matcher"), c.Quasi("#f"), first),
			p.procedure(c.Quasi("(let () $1)", bodies[i])))
	}
	fail := vm.Fn1("match-first", func(m *vm.Machine, target vm.Value) vm.Value {
		panic(m.Errorf(vm.ExnFail, "match-first: no clause matches\n  target: %s", m.Show(m, target)))
	})
	return c.Quasi("(let ([target $1] [matcher $2]) (cond $3 [else ($4 target)]))", target, matcher, clauses, fail)
}
