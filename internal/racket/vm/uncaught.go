package vm

// What becomes of an exception that nothing catches. Unless the program has a say in it, through
// the parameters here or a prompt of its own, it is left to whoever runs the program.

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/term"
)

// The parameters of the same names.
var (
	UncaughtHandler = &Parameter{
		Name: "uncaught-exception-handler",
		Default: Fn1("default-uncaught-exception-handler", func(m *Machine, v Value) Value {
			at := m.Site()
			m.reportUncaught(v)
			panic(&Raised{Value: v, At: at})
		}),
		Takes: Between(1, 1),
	}
	ErrorDisplayHandler = &Parameter{
		Name: "error-display-handler",
		Default: Fn2("default-error-display-handler", func(m *Machine, message, _ Value) Value {
			return m.Call2(m.Builtin("eprintf"), term.NewString("~a\n"), message)
		}),
		Takes: Between(2, 2),
	}
	ErrorEscapeHandler = &Parameter{
		Name:    "error-escape-handler",
		Default: Control("default-error-escape-handler", 0, 0, func(m *Machine, _ []Value) Value { return m.Abort(DefaultTag, []Value{m.Builtin("void")}) }),
		Takes:   Between(0, 0),
	}
)

// TryProgram is Try around a whole program or thread: what it catches has been shown to UncaughtHandler.
func (m *Machine) TryProgram(body func() Value) (result Value, raised *Raised) {
	last := Fn1("uncaught", func(m *Machine, v Value) Value {
		if !UncaughtHandler.isDefault(m) {
			m.Call1(UncaughtHandler.Get(m), v)
		}
		m.reportUncaught(v)
		return v
	})
	return m.Try(func() Value { return m.WithHandler(last, body) })
}

// reportUncaught displays v and escapes, or returns if the program has no say in that.
func (m *Machine) reportUncaught(v Value) {
	nearest := m.extent.prompt(DefaultTag)
	if nearest == nil || nearest.kind.(*prompt).outermost && ErrorDisplayHandler.isDefault(m) && ErrorEscapeHandler.isDefault(m) {
		return
	} else if ExnUnsupported.Instance(v) != nil { // Racket would not have raised it, so going on would be wrong
		return
	}
	report := m.Diagnose(&Raised{Value: v, At: m.Site()})
	if ErrorDisplayHandler.isDefault(m) && report.At.Known() {
		report.Message = strings.TrimSuffix(report.Render(), "\n")
	}
	m.Call2(ErrorDisplayHandler.Get(m), term.NewString(report.Message), v)
	m.Call(ErrorEscapeHandler.Get(m))
	m.Call(ErrorEscapeHandler.Default)
}

// CallUnderPrompt calls a thunk, such as that of a new thread, under an outermost prompt.
func (m *Machine) CallUnderPrompt(thunk Value) Value {
	return m.Run(func(m *Machine) Value {
		m.push(&prompt{tag: DefaultTag, outermost: true})
		return m.TailCall(thunk)
	})
}

// formHandler handles an abort to the prompt around a module-level form, which ends the program.
var formHandler = Fn1("handler", func(m *Machine, thunk Value) Value {
	m.CallUnderPrompt(thunk)
	panic(&Exit{Status: 1})
})
