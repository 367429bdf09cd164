// Package rackunit is Racket's unit-testing library. It counts in the runtime's test log exactly
// as raco test does: one for each test case, and one for each check that is in no test case and
// no other check. Checks and test cases are written in Go, as most models load them; suites
// are in Racket.
package rackunit

import (
	"embed"
	"fmt"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	stx   = *syntax.Syntax
	value = vm.Value
)

//go:embed *.rkt
var sources embed.FS

// Install defines rackunit, rackunit/text-ui and rackunit/log.
func Install(t expand.Table) {
	installInfo(t)
	installCheckForms(t)
	installChecks(t)
	installCases(t)
	installLog(t)
	t.Source(sources, "suites.rkt", `test-suite define-test-suite define/provide-test-suite make-test-suite make-test-case
		test-suite? test-case? delay-test before after around foldts-test-suite fold-test-results run-test run-test-case run-tests
		rackunit-test-case rackunit-test-case? rackunit-test-case-name rackunit-test-case-action make-rackunit-test-case
		rackunit-test-suite rackunit-test-suite? rackunit-test-suite-name rackunit-test-suite-tests
		rackunit-test-suite-before rackunit-test-suite-after make-rackunit-test-suite
		test-result test-result? test-result-test-case-name make-test-result
		test-success test-success? test-success-result make-test-success
		test-failure test-failure? test-failure-result make-test-failure
		test-error test-error? test-error-result make-test-error struct:test-result struct:test-success
		struct:test-failure struct:test-error struct:rackunit-test-case struct:rackunit-test-suite test-suite* define-shortcut
		test-suite-test-case-around test-suite-check-around`)
}

var (
	testName   = &vm.Parameter{Name: "current-test-name", Default: false}
	logEnabled = &vm.Parameter{Name: "test-log-enabled?", Default: true}

	// justCall stands around a check that is part of something else, to which its failure belongs.
	justCall = vm.Fn1("plain-check-around", func(m *vm.Machine, thunk value) value { return m.TailCall(thunk) })

	checkHandler = &vm.Parameter{Name: "current-check-handler", Default: reportRaised}
	reportRaised = vm.Fn1("display-test-failure/error", func(m *vm.Machine, v value) value {
		report(m, false, &vm.Raised{Value: v})
		return vm.Void
	})

	checkAround = &vm.Parameter{Name: "current-check-around", Default: vm.Fn1("check-around", aroundCheck)}
	caseAround  = &vm.Parameter{Name: "current-test-case-around", Default: vm.Fn1("test-case-around", aroundCase)}
)

// Record counts a test in the runtime's log, unless test-log-enabled? is off.
func Record(m *vm.Machine, at source.Span, passed bool) {
	if term.IsTrue(logEnabled.Get(m)) {
		m.CountTest(at, passed)
	}
}

// attempt runs a test and counts it.
func attempt(m *vm.Machine, thunk value) (result value, raised *vm.Raised) {
	at := m.Site()
	result, raised = m.Try(func() value { return m.Call(thunk) })
	Record(m, at, raised == nil)
	return result, raised
}

func aroundCheck(m *vm.Machine, thunk value) value {
	if _, raised := attempt(m, thunk); raised != nil {
		if handler := checkHandler.Get(m); handler != reportRaised {
			return m.TailCall(handler, raised.Value)
		}
		report(m, false, raised)
	}
	return vm.Void
}

func aroundCase(m *vm.Machine, thunk value) value {
	result, raised := attempt(m, thunk)
	if raised != nil {
		report(m, testName.Get(m), raised)
		return vm.Void
	}
	return result
}

func runCase(m *vm.Machine, body value) value {
	return m.Call1(caseAround.Get(m), vm.Fn0("test-case", func(m *vm.Machine) value {
		return checkAround.With(m, justCall, func() value { return m.Call(body) })
	}))
}

func installCases(t expand.Table) {
	for _, p := range [...]*vm.Parameter{testName, checkHandler, checkAround, caseAround} {
		t.Parameter(p)
	}
	t.Fn1("call-as-test", runCase)
	t.Fn2("call-as-named-test", func(m *vm.Machine, name, body value) value {
		vm.Arg[*term.String](m, "test-case", "string?", name)
		return testName.With(m, name, func() value { return runCase(m, body) })
	})
	t.ExprMacro("test-begin", derived.Body("(_ body ...)", "(call-as-test (lambda () (void) $1))"))
	t.ExprMacro("test-case", derived.HeadAndBody("(_ name body ...)", "(call-as-named-test $1 (lambda () (void) $2))"))
	for _, suffix := range [...]string{"pred", "equal?", "eq?", "eqv?", "=", "within", "true", "false", "not-false", "exn", "not-exn"} {
		t.ExprMacro("test-"+suffix, derived.HeadAndBody("(_ name operand ...)", "(test-case $1 (check-"+suffix+" $2))"))
	}
	t.ExprMacro("test-check", derived.HeadAndBody("(_ name operand ...)", "(test-case $1 (check $2))"))

	// run-reported-test serves run-tests.
	t.Fn3("run-reported-test", func(m *vm.Machine, name, action, quiet value) value {
		_, raised := m.Try(func() value { return m.Call(action) })
		if raised == nil {
			return term.Intern("success")
		}
		if quiet == false {
			report(m, name, raised)
		}
		if exnCheck.Instance(raised.Value) != nil {
			return term.Intern("failure")
		}
		return term.Intern("error")
	})
}

// put writes text to the port that a parameter holds.
func put(m *vm.Machine, port, text string) {
	m.Call2(m.Builtin("write-string"), term.NewString(text), m.Call(m.Builtin(port)))
}

func installLog(t expand.Table) {
	t.Parameter(logEnabled)
	t.Fn1("test-log!", func(m *vm.Machine, passed value) value {
		Record(m, m.Site(), term.IsTrue(passed))
		return vm.Void
	})
	t.KwFn("test-log", 0, 0, "display? exit?", func(m *vm.Machine, _, kw []value) value {
		given := func(v value) bool { return v != nil && v != false }
		failed, total := m.Tests.Failed, m.Tests.Passed+m.Tests.Failed
		switch {
		case !given(kw[0]) || total == 0:
		case failed > 0:
			put(m, "current-error-port", fmt.Sprintf("%d/%d test failures\n", failed, total))
		case total == 1:
			put(m, "current-output-port", "1 test passed\n")
		default:
			put(m, "current-output-port", fmt.Sprintf("%d tests passed\n", total))
		}
		if given(kw[1]) && failed > 0 {
			m.Call1(m.Builtin("exit"), 1)
		}
		return term.Cons(failed, total)
	})
}
