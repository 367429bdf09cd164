package engine

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A function is a compiled metafunction.
type function struct {
	callee
	engine  *Engine
	model   *model.Metafunction
	set     *match.Set // nil until the first call
	clauses []match.Step
	binders *binding.Binders
	memo    memo[result]

	domain   *Pattern
	breaks   func(args term.Value) bool // the precondition
	ranges   []*Pattern
	promises []func(argsAndResult term.Value) bool // the postcondition, for each range
}

type result struct {
	value  term.Value
	clause int32
}

// Call applies a metafunction to a list of arguments.
func (e *Engine) Call(f *model.Metafunction, args term.Value) term.Value {
	return e.function(f).call(args, source.Span{})
}

// InDomain reports whether the arguments match the contract of f, or without one a clause's pattern.
func (e *Engine) InDomain(f *model.Metafunction, args term.Value) bool {
	fn := e.function(f)
	if fn.set == nil {
		fn.compile(source.Span{})
	}
	if fn.domain != nil {
		return fn.domain.Matches(args)
	}
	return slices.ContainsFunc(f.Clauses, func(c *model.Clause) bool { return e.Pattern(f.Language, c.Args).Matches(args) })
}

func (e *Engine) function(f *model.Metafunction) *function {
	fn := e.functions[f]
	if fn == nil {
		fn = &function{engine: e, model: f}
		e.functions[f] = fn
	}
	return fn
}

func clauseBodies(f *model.Metafunction) []*body {
	bodies := make([]*body, len(f.Clauses))
	for i, c := range f.Clauses {
		bodies[i] = newBody(f.Name, "the metafunction "+f.Name, c.At, f.Language, c.Args, c.Premises, c.Result)
		bodies[i].label = cmp.Or(c.Name, "clause "+strconv.Itoa(i+1))
	}
	return bodies
}

func (fn *function) compile(at source.Span) {
	e, f := fn.engine, fn.model
	if f.Language == nil {
		e.failf(at, "%s: the metafunction is used before its definition", f.Name)
	}
	fn.callee, fn.binders = e.newCallee(f, f.Language), e.machine.Binders(f.Language)
	if contract := f.Contract; contract != nil {
		fn.domain = e.Pattern(f.Language, contract.Domain)
		if contract.Pre != nil {
			fn.breaks = e.condition(f, f.Language, contract.Domain, contract.Pre, false)
		}
		for _, p := range contract.Range {
			if contract.Post == nil {
				fn.ranges = append(fn.ranges, e.Pattern(f.Language, p))
				continue
			}
			both := &model.List{Items: []model.Item{{Pattern: contract.Domain}, {Pattern: p}}}
			fn.promises = append(fn.promises, e.condition(f, f.Language, both, contract.Post, true))
		}
	}
	fn.set, fn.clauses = e.compileSet(fn.cost, clauseBodies(f), nil, func(i int, c *ruleCompiler) match.Step {
		c.BindArguments(f.Clauses[i].Args, match.Subject)
		c.premises(c.body.premises)
		return c.Link(yield(c.staged(f.Clauses[i].Result)))
	})
}

// call is given the position of the call for its errors.
func (fn *function) call(args term.Value, at source.Span) term.Value {
	e := fn.engine
	if fn.set == nil || e.depth.Full() || e.guard.Stopped() {
		return fn.prepareAndCall(args, at)
	}
	if fn.memo.awake(e) {
		if r := fn.memo.get(e, fn.model, args); r != nil {
			fn.cost.hit()
			if e.Observer != nil {
				e.Observer.Enter(fn.model, args, true)
				fn.report(*r)
			}
			return r.value
		}
	}
	if e.Observer != nil {
		e.Observer.Enter(fn.model, args, false)
	}
	r := fn.compute(args, at)
	if e.Observer != nil {
		fn.report(r)
	}
	return r.value
}

func (fn *function) compute(args term.Value, at source.Span) result {
	e := fn.engine
	outer := e.enter(&fn.callee)
	defer e.leave(&fn.callee, outer)
	if fn.domain != nil && (!fn.domain.Matches(args) || fn.breaks != nil && fn.breaks(args)) {
		fn.reject(at, args, fn.model.Contract.Domain, "%s is not in my domain")
	}
	r := fn.apply(args, at)
	if fn.domain != nil && !fn.inRange(args, r.value) {
		fn.outsideRange(args, r)
	}
	fn.memo.put(e, args, r, e.calls-outer.calls)
	return r
}

func (fn *function) prepareAndCall(args term.Value, at source.Span) term.Value {
	e := fn.engine
	e.guard.Poll("the metafunction "+fn.model.Name, fn.model.At)
	if fn.set == nil {
		fn.compile(at)
		e.compileCallees()
	}
	if e.depth.Full() {
		return deeper(e, func() term.Value { return fn.call(args, at) })
	}
	return fn.call(args, at)
}

func (fn *function) report(r result) {
	fn.engine.Observer.Fired(fn.model, fn.model.Clauses[r.clause])
	fn.engine.Observer.Leave(fn.model, r.value)
}

// apply runs the first clause that gives a result. All its matches must give the same one.
func (fn *function) apply(args term.Value, at source.Span) result {
	f := fn.set.Get(args)
	for _, candidate := range fn.set.Select(f) {
		if !fn.set.Admits(candidate, f) {
			continue
		}
		if fn.clauses[candidate.Index](f); len(f.Results) == 0 {
			continue
		}
		r := result{f.Results[0], candidate.Index}
		for _, other := range f.Results[1:] {
			if !fn.binders.Equal(r.value, other) {
				fn.ambiguous(args, r, other)
			}
		}
		fn.set.Put(f)
		return r
	}
	fn.reject(at, args, nil, "no clauses matched for %s")
	return result{}
}

func (fn *function) inRange(args, value term.Value) bool {
	for _, p := range fn.ranges {
		if p.Matches(value) {
			return true
		}
	}
	for _, holds := range fn.promises {
		if holds(term.List(args, value)) {
			return true
		}
	}
	return false
}

func (fn *function) reject(at source.Span, args term.Value, expected model.Pattern, format string) {
	f := fn.model
	err := errorf(at, "%s: "+format, f.Name, showCall(f.Name, args))
	fn.engine.raise(err.about(f, f.Language, args, expected))
}

func (fn *function) ambiguous(args term.Value, r result, other term.Value) {
	f := fn.model
	fn.engine.failf(f.Clauses[r.clause].At,
		"%s: clause #%d (counting from 0) matched %s in different ways and returned different results\n  one: %s\n  another: %s",
		f.Name, r.clause, showCall(f.Name, args), show(r.value), show(other))
}

func (fn *function) outsideRange(args term.Value, r result) {
	f := fn.model
	err := errorf(f.Clauses[r.clause].At, "%s: codomain test failed for %s, call was %s", f.Name, show(r.value), showCall(f.Name, args))
	fn.engine.raise(err.about(f, f.Language, r.value, f.Contract.Range[0]))
}
