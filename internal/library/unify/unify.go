// Package unify is the library reduct/unify: unification up to beta and eta, a solver for type
// classes, and proof search over a model's judgments.
package unify

import (
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda/unify"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// defaultDepth is beyond the proofs that people ask for, and soon reached by a loop.
const defaultDepth = 200

// Install defines the library's names.
func Install(t expand.Table) {
	t = t.In("reduct/unify")
	t.KwFn("ho-unify", 1, 1, "notation policy", hoUnify)
	t.Macro("define-lambda-notation", defineNotation)
	t.Predicate("lambda-notation?", vm.Is[*languageNotation])
	t.ExprMacro(searchWho, searchJudgment)
	installClasses(t)
}

func hoUnify(m *vm.Machine, args, kw []vm.Value) vm.Value {
	const who = "ho-unify"
	var n notation = plainNotation{}
	if kw[0] != nil {
		n = vm.Arg[*languageNotation](m, who, "lambda-notation?", kw[0])
	}
	policy, c := policyArg(m, who, kw[1], unify.Delay), newCodec(m, who, n, nil)
	pairs, proper := term.Slice(args[0])
	if !proper {
		panic(m.ArgError(who, "a list of equations", args[0]))
	}
	equations := make([]unify.Equation, len(pairs))
	for i, pair := range pairs {
		sides, proper := term.Slice(pair)
		if !proper || len(sides) != 2 {
			panic(c.errorf(pair, "equation %d is not a list of two terms", i+1))
		}
		equations[i] = unify.Equation{Left: c.read(sides[0], 0), Right: c.read(sides[1], 0)}
	}
	result, err := unify.NewStore(m.Runtime.Guard, policy).Solve(len(c.unknowns), equations)
	switch {
	case err != nil:
		panic(c.errorf(pairs[result.Step-1], "at equation %d, %v", result.Step, err))
	case result.Verdict == unify.Failed:
		return tagged("fail", result.Step)
	case result.Verdict == unify.Suspended:
		return tagged("suspended")
	}
	return tagged("ok", c.solution(result.Values))
}

func policyArg(m *vm.Machine, who string, v vm.Value, otherwise unify.Policy) unify.Policy {
	if v == nil {
		return otherwise
	}
	return unify.Policy(choiceArg(m, who, v, "delay", "strict", "approximate"))
}

// choiceArg returns the position of the symbol v among some names, or raises an error.
func choiceArg(m *vm.Machine, who string, v vm.Value, names ...string) int {
	i := slices.Index(names, nameOf(v))
	if i < 0 {
		expected := "(or/c"
		for _, name := range names {
			expected += " '" + name
		}
		panic(m.ArgError(who, expected+")", v))
	}
	return i
}

func naturalArg(m *vm.Machine, who string, v vm.Value, otherwise int) int {
	if v == nil {
		return otherwise
	}
	n, ok := v.(int)
	if !ok || n < 0 {
		panic(m.ArgError(who, "(and/c natural? fixnum?)", v))
	}
	return n
}

func tagged(tag string, items ...term.Value) term.Value {
	return term.Cons(term.Intern(tag), term.List(items...))
}

// nameOf returns the spelling of a symbol, and "" for any other value.
func nameOf(v term.Value) string {
	if s, ok := v.(*term.Symbol); ok {
		return s.Name()
	}
	return ""
}

func sortedNames[T any](bySymbol map[*term.Symbol]T) []*term.Symbol {
	return slices.SortedFunc(maps.Keys(bySymbol), term.CompareSymbols)
}
