package coq

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// One example that Coq cannot prove would fail the whole of make, and whether Racket code stays
// within what the library models shows only when it runs. So while the tests run, the model's code
// is altered to report on itself: each function counts as work, and each primitive that Coq has
// only in part tells the recorder when it is used beyond that part.

// callWork is what Coq spends on calling a function, in the units of Test.Work.
const callWork = 3

// A survey is what is known of all the model's code.
type survey struct {
	changesSequences bool               // it can change a vector or a byte string
	notOnlyCalled    map[*core.Var]bool // the globals that have some use other than (variable)
}

type watcher struct {
	*Recorder
	inRule   func(*vm.Machine) bool
	tick     core.Expr
	watching map[*vm.Primitive]*vm.Primitive
	undo     []func()
}

// Watch alters code that has not run yet, until restore is called. inRule reports whether a
// machine is running an escape.
func (r *Recorder) Watch(code []core.Expr, inRule func(*vm.Machine) bool) (restore func()) {
	r.program.notOnlyCalled = map[*core.Var]bool{}
	w := &watcher{Recorder: r, inRule: inRule, watching: map[*vm.Primitive]*vm.Primitive{}}
	// Under this name the tick does not make an escape impure.
	w.tick = &core.App{Fn: &core.Builtin{Name: "void", Value: vm.Fn0("void", func(m *vm.Machine) vm.Value {
		if inRule(m) {
			r.work += callWork
		}
		return vm.Void
	})}}
	for _, e := range code {
		w.visit(e)
	}
	return func() {
		for _, undo := range slices.Backward(w.undo) {
			undo()
		}
	}
}

func replace[T any](w *watcher, place *T, v T) {
	old := *place
	*place, w.undo = v, append(w.undo, func() { *place = old })
}

func (w *watcher) visit(e core.Expr) {
	switch e := e.(type) {
	case *core.Ref:
		if e.Var.Global {
			w.program.notOnlyCalled[e.Var] = true
		}
	case *core.Builtin:
		if strings.HasSuffix(e.Name, "!") && (strings.Contains(e.Name, "vector") || strings.Contains(e.Name, "bytes")) {
			w.program.changesSequences = true
		}
		if p, ok := e.Value.(*vm.Primitive); ok && boundaryOf(e.Name) != nil {
			if w.watching[p] == nil {
				w.watching[p] = w.watched(p, boundaryOf(e.Name))
			}
			replace(w, &e.Value, vm.Value(w.watching[p]))
		}
	case *core.App:
		if len(e.Args) == 0 && vm.Is[*core.Ref](e.Fn) {
			return
		}
		w.call(e)
	case *core.Lambda:
		defer replace(w, &e.Body, core.Expr(&core.Begin{Node: e.Node, Body: []core.Expr{w.tick, e.Body}}))
	}
	core.Children(e, w.visit)
}

func (w *watcher) call(e *core.App) {
	// The machine compiles these in line, unless the call has a list of keywords.
	if builtin, ok := e.Fn.(*core.Builtin); ok && e.Keywords == nil && (builtin.Name == "eq?" || builtin.Name == "eqv?") {
		replace(w, &e.Keywords, make([]*term.Keyword, len(e.Args)))
	}
	if site, _ := siteOf(e); site != nil && (site.Kind == model.MatchSite || site.Kind == model.CasesSite) {
		constant := e.Fn.(*core.Const)
		replace(w, &constant.Value, vm.Value(w.watched(constant.Value.(*vm.Primitive), severalResults)))
	}
}

// watched returns a primitive that acts as p does, and checks each use against a boundary.
func (w *watcher) watched(p *vm.Primitive, check boundary) *vm.Primitive {
	_, isSite := p.Data.(*model.Site)
	see := func(m *vm.Machine, result vm.Value, args ...vm.Value) vm.Value {
		if matcher, ok := result.(*vm.Primitive); ok && isSite {
			return w.watched(matcher, check)
		}
		if w.inRule(m) {
			w.note(trace{doubts: check(w.Recorder, args, result)})
		}
		return result
	}
	q := *p
	if p.Fn1 != nil {
		q.Fn1 = func(m *vm.Machine, a vm.Value) vm.Value { return see(m, p.Fn1(m, a), a) }
	}
	if p.Fn2 != nil {
		q.Fn2 = func(m *vm.Machine, a, b vm.Value) vm.Value { return see(m, p.Fn2(m, a, b), a, b) }
	}
	if p.Fn3 != nil {
		q.Fn3 = func(m *vm.Machine, a, b, c vm.Value) vm.Value { return see(m, p.Fn3(m, a, b, c), a, b, c) }
	}
	// A primitive may reuse the slice of its arguments.
	if p.Fn != nil {
		q.Fn = func(m *vm.Machine, args []vm.Value) vm.Value {
			given := slices.Clone(args)
			return see(m, p.Fn(m, args), given...)
		}
	}
	if p.KwFn != nil {
		q.KwFn = func(m *vm.Machine, args, kw []vm.Value) vm.Value {
			given := slices.Clone(args)
			return see(m, p.KwFn(m, args, kw), given...)
		}
	}
	if p.AnyKwFn != nil {
		q.AnyKwFn = func(m *vm.Machine, args []vm.Value, kw []vm.KeywordArg) vm.Value {
			given := slices.Clone(args)
			return see(m, p.AnyKwFn(m, args, kw), given...)
		}
	}
	return &q
}
