package contracts

// Contracts on procedures. The wrapper is a chaperone, with the procedure's own name and arity.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/lib/chaperones"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An arrow is the contracts of a call.
type arrow struct {
	positional []*contract
	required   int // how many of them, from the first
	keywords   []keywordPart
	rest       *contract   // on the list of further arguments, or nil
	repeated   *contract   // on each of them but the trailing ones, or nil
	trailing   []*contract // on the last arguments
	results    []*contract // nil for any
	pre, post  *condition
}

type keywordPart struct {
	vm.KeywordParam
	*contract
}

// A condition is a thunk that must answer true or, if it is described, #t or else the words of a complaint.
type condition struct {
	keyword string
	thunk   value
}

// The properties with which a wrapper tells how it came about.
var (
	propContracted = &chaperones.Property{Name: "contracted"}
	propBlame      = &chaperones.Property{Name: "blame"}
)

func (a *arrow) arity() vm.Arity {
	if a.rest != nil || a.repeated != nil {
		return vm.Between(a.required+len(a.trailing), vm.Many)
	}
	return vm.Between(a.required, len(a.positional))
}

func (a *arrow) keywordIndex(keyword *term.Keyword) int {
	return slices.IndexFunc(a.keywords, func(p keywordPart) bool { return p.Keyword == keyword })
}

// lack says what a procedure would have to be for the calls that the arrow allows, or "" if it is.
func (a *arrow) lack(s vm.Signature) string {
	switch missing := a.arity() &^ s.Arity; {
	case missing < 0:
		return "accepts " + counted(a.required+len(a.trailing), "non-keyword argument") + " and arbitrarily many more"
	case missing.Accepts(a.required):
		return "accepts " + counted(a.required, "non-keyword argument")
	case missing != 0:
		return "accepts " + counted(len(a.positional), "non-keyword argument")
	}
	for _, p := range s.Keywords {
		if i := a.keywordIndex(p.Keyword); p.Required && (i < 0 || !a.keywords[i].Required) {
			return "does not require the " + term.Display(p.Keyword) + " keyword argument"
		}
	}
	for _, p := range a.keywords {
		if !s.AnyKeyword && !slices.ContainsFunc(s.Keywords, func(q vm.KeywordParam) bool { return q.Keyword == p.Keyword }) {
			return "accepts the " + term.Display(p.Keyword) + " keyword argument"
		}
	}
	return ""
}

func (a *arrow) checkProcedure(m *vm.Machine, b *blame, f value) {
	s, ok := vm.SignatureOf(f)
	if !ok {
		panic(b.mismatch(m, "a procedure", f))
	}
	lack := a.lack(s)
	if lack == "" {
		return
	}
	accepts := counted(s.Arity, "argument")
	if len(s.Keywords) > 0 {
		accepts = counted(s.Arity, "normal argument")
	}
	for _, p := range s.Keywords {
		accepts += " and the " + map[bool]string{true: "mandatory", false: "optional"}[p.Required] + " keyword " + term.Display(p.Keyword)
	}
	panic(b.contrast(m, f, "a procedure that "+lack, fmt.Sprintf("%s\n  %s accepts: %s", m.Show(m, f), strings.TrimSpace(s.Name), accepts)))
}

func (a *arrow) name(inCase bool) value {
	required, optional := names(a.positional[:a.required]), names(a.positional[a.required:])
	if a.repeated != nil {
		required = append(append(required, a.repeated.name, ellipsis), names(a.trailing)...)
	}
	for _, p := range a.keywords {
		if p.Required {
			required = append(required, p.Keyword, p.name)
		} else {
			optional = append(optional, p.Keyword, p.name)
		}
	}
	head, parts := "->", required
	if !inCase && (len(optional) > 0 || a.rest != nil || a.pre != nil || a.post != nil) {
		if head, parts = "->*", []value{term.List(required...)}; len(optional) > 0 {
			parts = append(parts, term.List(optional...))
		}
	}
	if a.rest != nil {
		parts = append(parts, term.InternKeyword("rest"), a.rest.name)
	}
	switch parts = append(parts, a.pre.name()...); {
	case a.results == nil:
		parts = append(parts, term.Intern("any"))
	case len(a.results) == 1:
		parts = append(parts, a.results[0].name)
	default:
		parts = append(parts, form("values", names(a.results)...))
	}
	return form(head, append(parts, a.post.name()...)...)
}

var ellipsis = term.Intern("...")

// recipe is (arrow shape argument-contracts result-contracts). The shape tells which argument each
// contract is for, and the results are #f for any.
func (a *arrow) recipe() value {
	shape, parts := []value{a.required, len(a.positional), a.pre != nil || a.post != nil}, values(a.positional)
	for _, p := range a.keywords {
		shape, parts = append(shape, term.Cons(p.Keyword, p.Required)), append(parts, p.value())
	}
	if a.rest != nil {
		shape, parts = append(shape, term.Intern("rest")), append(parts, a.rest.value())
	} else if a.repeated != nil {
		shape, parts = append(shape, ellipsis), append(append(parts, a.repeated.value()), values(a.trailing)...)
	}
	var results value = false
	if a.results != nil {
		results = term.List(values(a.results)...)
	}
	return form("arrow", term.List(shape...), term.List(parts...), results)
}

func (c *condition) name() []value {
	if c == nil {
		return nil
	}
	return []value{term.InternKeyword(c.keyword), ellipsis}
}

func (c *condition) check(m *vm.Machine, b *blame, f value) {
	if c == nil {
		return
	}
	keyword, described := strings.CutSuffix(c.keyword, "/desc")
	answer := m.Call(c.thunk)
	if answer == false {
		panic(b.raise(m, f, "#:"+keyword+" condition"))
	} else if answer == true || !described {
		return
	}
	lines := []string{term.Display(answer)}
	if term.IsList(answer) {
		lines = nil
		for line := range term.Elements(answer) {
			lines = append(lines, term.Display(line))
		}
	}
	panic(b.raise(m, f, strings.Join(lines, "\n ")))
}

// A crossing is an arrow with its blame: the checks of one call.
type crossing struct {
	*arrow
	blame, caller                          *blame
	positional, keyword, trailing, results []checker
	rest, repeated                         checker
}

func (a *arrow) cross(m *vm.Machine, b *blame) *crossing {
	x := &crossing{arrow: a, blame: b, caller: b.swap(), results: checkers(m, a.results, b.within("the range of"))}
	argument := func(k *contract, context string) checker { return k.checker(m, x.caller.within(context)) }
	for i, k := range a.positional {
		x.positional = append(x.positional, argument(k, nth(i+1, "argument")))
	}
	for _, p := range a.keywords {
		x.keyword = append(x.keyword, argument(p.contract, "the "+term.Display(p.Keyword)+" argument of"))
	}
	for i, k := range a.trailing {
		x.trailing = append(x.trailing, argument(k, nthLast(len(a.trailing)-i, "argument")))
	}
	if a.rest != nil {
		x.rest = argument(a.rest, "the rest argument of")
	} else if a.repeated != nil {
		x.repeated = argument(a.repeated, "the repeated argument of")
	}
	return x
}

// call is the body of a wrapper of f. In steps, it leaves the checks of the results to a frame, so
// that a continuation which f captures can be entered again.
func (x *crossing) call(m *vm.Machine, f value, args []value, keywords []vm.KeywordArg, inSteps bool) value {
	if x.blame.importer != nil {
		x.blame.importer.called(m.Site())
	}
	if !x.arity().Accepts(len(args)) {
		panic(x.caller.raise(m, f, "received: "+counted(len(args), "argument")+"\n  expected: "+counted(x.arity(), "non-keyword argument")))
	}
	x.pre.check(m, x.caller, f)
	var room [4]value
	checked := room[:0]
	for i, arg := range args {
		if fromEnd := len(args) - i; i < len(x.positional) {
			checked = append(checked, x.positional[i](m, arg))
		} else if fromEnd <= len(x.trailing) {
			checked = append(checked, x.trailing[len(x.trailing)-fromEnd](m, arg))
		} else if x.repeated != nil {
			checked = append(checked, x.repeated(m, arg))
		}
	}
	if x.rest != nil {
		checked = slices.AppendSeq(slices.Clone(checked), term.Elements(x.rest(m, term.List(args[len(checked):]...))))
	}
	if len(keywords)+len(x.keywords) > 0 {
		keywords = x.checkKeywords(m, f, keywords)
	}
	switch {
	case x.arrow.results == nil && x.post == nil:
	case inSteps:
		m.Then(func(m *vm.Machine, result value) value { return x.finish(m, f, result) })
	default:
		return x.finish(m, f, m.CallKw(f, checked, keywords))
	}
	return m.TailCallKw(f, checked, keywords)
}

func (x *crossing) finish(m *vm.Machine, f, result value) value {
	result = x.checkResults(m, f, result)
	x.post.check(m, x.blame, f)
	return result
}

func (x *crossing) checkKeywords(m *vm.Machine, f value, given []vm.KeywordArg) (checked []vm.KeywordArg) {
	for _, p := range x.keywords {
		if p.Required && !slices.ContainsFunc(given, func(arg vm.KeywordArg) bool { return arg.Keyword == p.Keyword }) {
			panic(x.caller.raise(m, f, "expected required keyword "+term.Display(p.Keyword)))
		}
	}
	for _, arg := range given {
		i := x.keywordIndex(arg.Keyword)
		if i < 0 && len(x.keywords) == 0 {
			panic(x.caller.contrast(m, f, "no keywords", term.Display(arg.Keyword)))
		} else if i < 0 {
			panic(x.caller.raise(m, f, "received an argument with an unexpected keyword: "+term.Display(arg.Keyword)))
		}
		checked = append(checked, vm.KeywordArg{Keyword: arg.Keyword, Value: x.keyword[i](m, arg.Value)})
	}
	return checked
}

func (x *crossing) checkResults(m *vm.Machine, f, result value) value {
	if x.arrow.results == nil {
		return result
	} else if len(x.results) == 1 && !vm.Is[*vm.Multiple](result) {
		return x.results[0](m, result)
	}
	values := slices.Clone(vm.Results(result))
	if len(values) != len(x.results) {
		panic(x.blame.within("the range of").raise(m, f, "expected "+counted(len(x.results), "value")+", returned "+counted(len(values), "value")))
	}
	for i, check := range x.results {
		values[i] = check(m, values[i])
	}
	return vm.Values(values...)
}

// guard returns a proxy of f that takes the same arguments, and gives them to run.
func guard(f value, k *contract, b *blame, run func(m *vm.Machine, args []value, keywords []vm.KeywordArg, inSteps bool) value) value {
	s, _ := vm.SignatureOf(f)
	wrapper := &vm.Primitive{Name: s.Name, Arity: s.Arity, Keywords: s.Keywords}
	wrapper.Steps = func(m *vm.Machine, args []value) value { return run(m, args, nil, true) }
	body := func(m *vm.Machine, args []value, keywords []vm.KeywordArg) value {
		return run(m, args, keywords, false)
	}
	switch {
	case s.AnyKeyword:
		wrapper.AnyKwFn = body
	case len(s.Keywords) == 0:
		wrapper.Fn = func(m *vm.Machine, args []value) value { return run(m, args, nil, false) }
	default:
		wrapper.KwFn = func(m *vm.Machine, args, kw []value) value {
			var keywords []vm.KeywordArg
			for i, v := range kw {
				if v != nil {
					keywords = append(keywords, vm.KeywordArg{Keyword: s.Keywords[i].Keyword, Value: v})
				}
			}
			slices.SortFunc(keywords, func(a, b vm.KeywordArg) int { return strings.Compare(a.Keyword.Name(), b.Keyword.Name()) })
			return body(m, args, keywords)
		}
	}
	return chaperones.Procedure(f, wrapper, k.kind == impersonatorKind, propContracted, k.value(), propBlame, b)
}

// alternatives returns the contract under which a call obeys the first arrow that takes its
// number of arguments.
func alternatives(name value, arrows ...*arrow) *contract {
	k := &contract{name: name, kind: chaperoneKind, passes: simple(func(f value) bool {
		s, ok := vm.SignatureOf(f)
		return ok && !slices.ContainsFunc(arrows, func(a *arrow) bool { return a.lack(s) != "" })
	})}
	for _, a := range arrows {
		k.kind = max(k.kind, a.kind())
	}
	if len(arrows) == 1 {
		k.recipe = arrows[0].recipe()
	}
	k.project = func(m *vm.Machine, b *blame) checker {
		crossings := make([]*crossing, len(arrows))
		for i, a := range arrows {
			if len(arrows) > 1 {
				crossings[i] = a.cross(m, b.within(nth(i+1, "case")))
			} else {
				crossings[i] = a.cross(m, b)
			}
		}
		return func(m *vm.Machine, f value) value {
			if !vm.IsProcedure(f) {
				panic(b.mismatch(m, "a procedure", f))
			}
			for _, a := range arrows {
				a.checkProcedure(m, b, f)
			}
			return guard(f, k, b, func(m *vm.Machine, args []value, keywords []vm.KeywordArg, inSteps bool) value {
				for i, x := range crossings {
					if i == len(crossings)-1 || x.arity().Accepts(len(args)) {
						return x.call(m, f, args, keywords, inSteps)
					}
				}
				panic(b.swap().raise(m, f, "the contract allows no call"))
			})
		}
	}
	return k
}

func (a *arrow) kind() kind {
	parts := slices.Concat(a.positional, a.trailing, a.results, []*contract{a.rest, a.repeated})
	for _, p := range a.keywords {
		parts = append(parts, p.contract)
	}
	return kindOf(slices.DeleteFunc(parts, func(k *contract) bool { return k == nil }))
}

// A mark stands in a domain for a keyword or an ellipsis, which on its own would be a contract.
type mark struct{ word value }

// addDomain adds a list of contracts and marks.
func (a *arrow) addDomain(c call, domain value, required bool) {
	for items := c.Items(domain); len(items) > 0; items = items[1:] {
		marked, _ := items[0].(mark)
		keyword, isKeyword := marked.word.(*term.Keyword)
		switch last := len(a.positional) - 1; {
		case isKeyword && len(items) > 1:
			items = items[1:]
			a.keywords = append(a.keywords, keywordPart{vm.KeywordParam{Keyword: keyword, Required: required}, coerce(c, items[0])})
		case marked.word != nil && last >= 0 && required && a.repeated == nil:
			a.repeated, a.positional, a.required = a.positional[last], a.positional[:last], last
		case a.repeated != nil:
			a.trailing = append(a.trailing, coerce(c, items[0]))
		default:
			if a.positional = append(a.positional, coerce(c, items[0])); required {
				a.required++
			}
		}
	}
	slices.SortFunc(a.keywords, func(p, q keywordPart) int { return strings.Compare(p.Keyword.Name(), q.Keyword.Name()) })
}

// newArrow takes the lists of the required and the optional domain, lists of at most the rest
// contract and of at most the list of results' contracts, and for each condition a list that is
// empty or has its keyword and its thunk.
func newArrow(m *vm.Machine, args []value) value {
	c, a := call{Machine: m, Who: "->"}, new(arrow)
	a.addDomain(c, args[0], true)
	a.addDomain(c, args[1], false)
	for rest := range term.Elements(args[2]) {
		a.rest = coerce(c, rest)
	}
	for results := range term.Elements(args[3]) {
		a.results = coerceAll(c, c.Items(results))
	}
	for i, place := range []**condition{&a.pre, &a.post} {
		if parts := c.Items(args[4+i]); len(parts) == 2 {
			*place = &condition{c.Text(parts[0]), parts[1]}
		}
	}
	return a
}

func installArrows(t prim.Table) {
	boolean := flat(term.Intern("boolean?"), simple(vm.Is[bool]))
	predicate := &arrow{positional: []*contract{anything()}, required: 1, results: []*contract{boolean}}
	t.Value("predicate/c", alternatives(term.Intern("predicate/c"), predicate))
	for word, p := range map[string]*chaperones.Property{"contract": propContracted, "blame": propBlame} {
		own := &vm.Property{Name: "prop:" + p.Name}
		of := func(v value) value {
			if found := p.Of(v); found != nil {
				return found
			}
			return vm.PropertyOf(term.Unwrapped(v), own)
		}
		t.Value("impersonator-prop:"+p.Name, p)
		t.Value(own.Name, own)
		t.Predicate("has-"+word+"?", func(v value) bool { return of(v) != nil })
		t.Def1("value-"+word, func(_ call, v value) value { return prim.OrFalse(of(v)) })
	}

	// The rest is private.
	t.Fn("make-arrow", 6, 6, newArrow)
	t.Def1("mark-keyword", func(c call, v value) value { return mark{prim.As[*term.Keyword](c, "keyword?", v)} })
	t.Def1("arrow-contract", func(c call, v value) value {
		a := prim.As[*arrow](c, "an arrow", v)
		return alternatives(a.name(false), a)
	})
	t.Def("cases-contract", 0, vm.Many, func(c call, args []value) value {
		arrows, caseNames := make([]*arrow, len(args)), make([]value, len(args))
		for i, v := range args {
			arrows[i] = prim.As[*arrow](c, "an arrow", v)
			caseNames[i] = arrows[i].name(true)
		}
		return alternatives(form("case->", caseNames...), arrows...)
	})
	// (guard-procedure f contract blame body) calls body with the keywords, their values and the other arguments.
	t.Def("guard-procedure", 4, 4, func(c call, args []value) value {
		b, body := blameArg(c, args[2]), args[3]
		return guard(c.Procedure(args[0]), coerce(c, args[1]), b, func(m *vm.Machine, args []value, given []vm.KeywordArg, _ bool) value {
			var keywords, contents term.Builder
			for _, arg := range given {
				keywords.Add(arg.Keyword)
				contents.Add(arg.Value)
			}
			return m.TailCall(body, keywords.List(), contents.List(), term.List(args...))
		})
	})
}
