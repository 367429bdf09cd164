package contracts

// Contracts on procedures. The wrapper has the procedure's name and the arity of the contract's domain.

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An arrow is the contracts of a call.
type arrow struct {
	positional []*contract
	required   int // how many of them, from the first
	keywords   []vm.KeywordParam
	byKeyword  []*contract
	rest       *contract   // or nil
	trailing   int         // how many arguments the rest must have
	results    []*contract // nil for any
	pre, post  value       // thunks, or nil
}

// A guarded is the Data of a wrapper.
type guarded struct {
	contract *contract
	blame    *blame
}

func (a *arrow) arity() vm.Arity {
	if a.rest != nil {
		return vm.Between(a.required+a.trailing, vm.Many)
	}
	return vm.Between(a.required, len(a.positional))
}

func (a *arrow) accepts(f value) bool {
	s, ok := vm.SignatureOf(f)
	unsupplied := func(p vm.KeywordParam) bool { return p.Required && !slices.Contains(a.keywords, p) }
	refused := func(p vm.KeywordParam) bool {
		return !s.AnyKeyword && !slices.ContainsFunc(s.Keywords, func(q vm.KeywordParam) bool { return q.Keyword == p.Keyword })
	}
	return ok && a.arity()&^s.Arity == 0 && !slices.ContainsFunc(s.Keywords, unsupplied) && !slices.ContainsFunc(a.keywords, refused)
}

func counted(count any, noun string) string {
	if text := fmt.Sprint(count); text != "1" {
		return text + " " + noun + "s"
	}
	return "1 " + noun
}

func (a *arrow) checkProcedure(m *vm.Machine, b *blame, f value) {
	s, ok := vm.SignatureOf(f)
	if !ok {
		panic(b.mismatch(m, "a procedure", f))
	} else if a.accepts(f) {
		return
	}
	expected := "a procedure that accepts " + counted(a.required, "non-keyword argument")
	for _, p := range a.keywords {
		expected += " and " + term.Display(p.Keyword)
	}
	if s.Name == "" {
		s.Name = "it"
	}
	panic(b.contrast(m, expected, fmt.Sprintf("%s\n  %s accepts: %s", m.Show(m, f), s.Name, counted(s.Arity, "argument"))))
}

func (a *arrow) name(starred bool) value {
	required, optional := names(a.positional[:a.required]), names(a.positional[a.required:])
	for i, p := range a.keywords {
		if p.Required {
			required = append(required, p.Keyword, a.byKeyword[i].name)
		} else {
			optional = append(optional, p.Keyword, a.byKeyword[i].name)
		}
	}
	head, parts := "->", required
	if starred {
		head, parts = "->*", []value{term.List(required...), term.List(optional...)}
	}
	if a.rest != nil {
		parts = append(parts, term.InternKeyword("rest"), a.rest.name)
	}
	switch {
	case a.results == nil:
		return form(head, append(parts, term.Intern("any"))...)
	case len(a.results) == 1:
		return form(head, append(parts, a.results[0].name)...)
	}
	return form(head, append(parts, form("values", names(a.results)...))...)
}

// A crossing is an arrow with its blame: the checks of one call.
type crossing struct {
	*arrow
	blame                        *blame
	positional, keyword, results []checker
	rest                         checker
}

func (a *arrow) cross(m *vm.Machine, b *blame) *crossing {
	x, caller := &crossing{arrow: a, blame: b, results: checkers(m, a.results, b.within("the range of"))}, b.swap()
	for i, k := range a.positional {
		x.positional = append(x.positional, k.checker(m, caller.within(nth(i+1, "argument"))))
	}
	for i, k := range a.byKeyword {
		x.keyword = append(x.keyword, k.checker(m, caller.within("the "+term.Display(a.keywords[i].Keyword)+" argument of")))
	}
	if a.rest != nil {
		x.rest = a.rest.checker(m, caller.within("the rest argument of"))
	}
	return x
}

// call is the body of a wrapper of f; kw is in the order of x.keywords.
func (x *crossing) call(m *vm.Machine, f value, args, kw []value) value {
	if x.pre != nil && m.Call(x.pre) == false {
		panic(x.blame.swap().raise(m, "#:pre condition violation"))
	}
	var room [4]value
	checked := room[:0]
	for i, arg := range args[:min(len(args), len(x.positional))] {
		checked = append(checked, x.positional[i](m, arg))
	}
	if x.rest != nil {
		checked = slices.AppendSeq(slices.Clone(checked), term.Elements(x.rest(m, term.List(args[len(checked):]...))))
	}
	var keywords []vm.KeywordArg
	for i, arg := range kw {
		if arg != nil {
			keywords = append(keywords, vm.KeywordArg{Keyword: x.keywords[i].Keyword, Value: x.keyword[i](m, arg)})
		}
	}
	if x.arrow.results == nil && x.post == nil {
		return m.TailCallKw(f, checked, keywords)
	}
	result := x.checkResults(m, m.CallKw(f, checked, keywords))
	if x.post != nil && m.Call(x.post) == false {
		panic(x.blame.raise(m, "#:post condition violation"))
	}
	return result
}

func (x *crossing) checkResults(m *vm.Machine, result value) value {
	if x.arrow.results == nil {
		return result
	} else if len(x.results) == 1 && !vm.Is[*vm.Multiple](result) {
		return x.results[0](m, result)
	}
	values := slices.Clone(vm.Results(result))
	if len(values) != len(x.results) {
		panic(x.blame.within("the range of").raise(m, "expected "+counted(len(x.results), "value")+", returned "+counted(len(values), "value")))
	}
	for i, check := range x.results {
		values[i] = check(m, values[i])
	}
	return vm.Values(values...)
}

// alternatives returns the contract under which a call obeys the first arrow that takes its
// number of arguments. Only a lone arrow has keywords.
func alternatives(name value, arrows []*arrow, numbered bool) *contract {
	k := &contract{name: name, passes: simple(func(f value) bool {
		return !slices.ContainsFunc(arrows, func(a *arrow) bool { return !a.accepts(f) })
	})}
	k.project = func(m *vm.Machine, b *blame) checker {
		crossings := make([]*crossing, len(arrows))
		for i, a := range arrows {
			if numbered {
				crossings[i] = a.cross(m, b.within(nth(i+1, "case")))
			} else {
				crossings[i] = a.cross(m, b)
			}
		}
		return func(m *vm.Machine, f value) value {
			signature, _ := vm.SignatureOf(f)
			wrapper := &vm.Primitive{Name: signature.Name, Data: guarded{k, b}}
			for _, a := range arrows {
				a.checkProcedure(m, b, f)
				wrapper.Arity, wrapper.Keywords = wrapper.Arity|a.arity(), a.keywords
			}
			wrapper.KwFn = func(m *vm.Machine, args, kw []value) value {
				i := slices.IndexFunc(arrows, func(a *arrow) bool { return a.arity().Accepts(len(args)) })
				return crossings[i].call(m, f, args, kw)
			}
			return wrapper
		}
	}
	return k
}

// addDomain adds a list of contracts, of which some follow keywords.
func (a *arrow) addDomain(c call, domain value, required bool) {
	for items := c.Items(domain); len(items) > 0; items = items[1:] {
		if marked, ok := items[0].(keywordMark); ok {
			items = items[1:]
			a.keywords = append(a.keywords, vm.KeywordParam{Keyword: marked.keyword, Required: required})
			a.byKeyword = append(a.byKeyword, coerce(c, items[0]))
		} else if a.positional = append(a.positional, coerce(c, items[0])); required {
			a.required++
		}
	}
}

// A keywordMark stands in a domain for a keyword, which on its own would be a contract.
type keywordMark struct{ keyword *term.Keyword }

// newArrow takes the lists of the required and the optional domain, and lists of at most one
// item each: the rest contract, the list of results' contracts, and the two conditions.
func newArrow(m *vm.Machine, args []value) value {
	c, a := call{Machine: m, Who: "->"}, new(arrow)
	a.addDomain(c, args[0], true)
	a.addDomain(c, args[1], false)
	for rest := range term.Elements(args[2]) {
		a.rest = coerce(c, rest)
		if name, _ := term.Slice(a.rest.name); len(name) > 2 && name[0] == term.Intern("*list/c") {
			a.trailing = len(name) - 2
		}
	}
	for results := range term.Elements(args[3]) {
		a.results = coerceAll(c, c.Items(results))
	}
	a.pre, a.post = prim.Optional(c.Items(args[4]), 0, nil), prim.Optional(c.Items(args[5]), 0, nil)
	return a
}

func guardOf(f value) (g guarded, ok bool) {
	if p, isPrimitive := f.(*vm.Primitive); isPrimitive {
		g, ok = p.Data.(guarded)
	}
	return g, ok
}

func installArrows(t prim.Table) {
	t.Fn("make-arrow", 6, 6, newArrow)
	t.Def1("mark-keyword", func(c call, v value) value { return keywordMark{prim.As[*term.Keyword](c, "keyword?", v)} })
	t.Def2("arrow-contract", func(c call, starred, v value) value {
		a := prim.As[*arrow](c, "an arrow", v)
		return alternatives(a.name(starred == true), []*arrow{a}, false)
	})
	t.Def("cases-contract", 0, vm.Many, func(c call, args []value) value {
		arrows, caseNames := make([]*arrow, len(args)), make([]value, len(args))
		for i, v := range args {
			arrows[i] = prim.As[*arrow](c, "an arrow", v)
			caseNames[i] = arrows[i].name(false)
		}
		return alternatives(form("case->", caseNames...), arrows, true)
	})
	boolean := flat(term.Intern("boolean?"), simple(vm.Is[bool]))
	predicate := &arrow{positional: []*contract{anything()}, required: 1, results: []*contract{boolean}}
	t.Value("predicate/c", alternatives(term.Intern("predicate/c"), []*arrow{predicate}, false))
	t.Predicate("has-contract?", func(f value) bool { _, ok := guardOf(f); return ok })
	t.Alias("has-blame?", "has-contract?")
	t.Def1("value-contract", func(_ call, f value) value {
		if g, ok := guardOf(f); ok {
			return g.contract
		}
		return false
	})
	t.Def1("value-blame", func(_ call, f value) value {
		if g, ok := guardOf(f); ok {
			return g.blame
		}
		return false
	})
}
