package redex

import (
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// redex/tut-subst substitutes in any language whose only binders are (λ (x type) ... e) and
// (λ x ... e). Tutorials show its results, so it picks the same new names as Redex's does.

func installSubst(t expand.Table) {
	t.Fn2("fvs", func(m *vm.Machine, isVariable, body vm.Value) vm.Value { return freeVariables(m, isVariable, body) })
	t.Fn("subst/proc", 4, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
		const who = "subst/proc"
		isVariable, names, values, body := args[0], args[1], args[2], args[3]
		s := substitution{m: m, isVariable: isVariable, renamed: map[vm.Value]vm.Value{}}
		meaning, replacements := map[vm.Value]vm.Value{}, listArg[vm.Value](m, who, "list?", values)
		for i, name := range listArg[vm.Value](m, who, "list?", names) {
			if i < len(replacements) {
				meaning[name] = replacements[i]
			}
		}
		free := term.List(slices.Collect(freeVariables(m, isVariable, values).All())...)
		capturable := listArg[*term.Symbol](m, who, "(listof symbol?)", free)
		for i, name := range binding.VariablesNotIn(term.Cons(names, body), capturable) {
			s.renamed[capturable[i]] = name
		}
		return s.apply(body, meaning, 0)
	})
}

// lambdaParts takes apart (λ parameter ... body) if every parameter is (x type), or else, when
// untyped ones are allowed, if every one is a symbol.
func lambdaParts(t vm.Value, untyped bool) (parameters []vm.Value, body vm.Value) {
	if p, ok := t.(*term.Pair); !ok || p.Car != term.Intern("λ") {
		return nil, nil
	}
	items, proper := term.Slice(t)
	if !proper || len(items) < 2 {
		return nil, nil
	}
	parameters = items[1 : len(items)-1]
	lacksType := func(v vm.Value) bool { n, proper := term.Length(v); return !proper || n != 2 }
	notSymbol := func(v vm.Value) bool { return !vm.Is[*term.Symbol](v) }
	if slices.ContainsFunc(parameters, lacksType) && (!untyped || slices.ContainsFunc(parameters, notSymbol)) {
		return nil, nil
	}
	return parameters, items[len(items)-1]
}

func parameterName(parameter vm.Value) vm.Value {
	if typed, ok := parameter.(*term.Pair); ok {
		return typed.Car
	}
	return parameter
}

func freeVariables(m *vm.Machine, isVariable, t vm.Value) *table.Set {
	type visit struct{ t, bound vm.Value }
	free := table.NewSet(table.Equal)
	for todo := []visit{{t, term.Null}}; len(todo) > 0; {
		v := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if parameters, body := lambdaParts(v.t, false); body != nil {
			for _, parameter := range parameters {
				v.bound = term.Cons(parameterName(parameter), v.bound)
			}
			todo = append(todo, visit{body, v.bound})
		} else if term.IsTrue(m.Call1(isVariable, v.t)) {
			if !slices.Contains(slices.Collect(term.Elements(v.bound)), v.t) {
				free = free.Add(v.t)
			}
		} else if items, proper := term.Slice(v.t); proper {
			for _, item := range items {
				todo = append(todo, visit{item, v.bound})
			}
		}
	}
	return free
}

type substitution struct {
	m          *vm.Machine
	isVariable vm.Value
	renamed    map[vm.Value]vm.Value // new names for binders that could capture
}

// apply replaces each variable that has a meaning.
func (s *substitution) apply(t vm.Value, meaning map[vm.Value]vm.Value, depth limit.Depth) vm.Value {
	if depth.Full() {
		return limit.OnNewStack(func() vm.Value { return s.apply(t, meaning, 0) })
	}
	if parameters, body := lambdaParts(t, true); body != nil {
		meaning = maps.Clone(meaning)
		for i, parameter := range parameters {
			name := parameterName(parameter)
			delete(meaning, name)
			if fresh := s.renamed[name]; fresh != nil {
				meaning[name], parameters[i] = fresh, fresh
				if typed, ok := parameter.(*term.Pair); ok {
					parameters[i] = term.Cons(fresh, typed.Cdr)
				}
			}
		}
		return term.Cons(term.Intern("λ"), term.ListWithTail(parameters, term.List(s.apply(body, meaning, depth+1))))
	}
	if term.IsTrue(s.m.Call1(s.isVariable, t)) {
		if replacement := meaning[t]; replacement != nil && replacement != false {
			return replacement
		}
		return t
	}
	if items, proper := term.Slice(t); proper {
		return listOf(items, func(item vm.Value) vm.Value { return s.apply(item, meaning, depth+1) })
	}
	return t
}
