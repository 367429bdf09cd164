package ports

import (
	"math"

	"github.com/reduct-lang/reduct/internal/pretty"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var (
	asExpression = &vm.Parameter{Name: "print-as-expression", Default: true}
	errorWidth   = &vm.Parameter{Name: "error-print-width", Default: 256, Guard: func(m *vm.Machine, v value) value {
		if n, ok := v.(int); !ok || n < 3 {
			panic(m.ArgError("error-print-width", "(and/c exact-integer? (>=/c 3))", v))
		}
		return v
	}}
	columns = &vm.Parameter{Name: "pretty-print-columns", Default: pretty.DefaultWidth, Guard: func(m *vm.Machine, v value) value {
		widthOf(call{Machine: m, Who: "pretty-print-columns"}, v)
		return v
	}}
)

func widthOf(c call, v value) int {
	if v == term.Intern("infinity") {
		return math.MaxInt
	}
	return prim.As[int](c, "(or/c exact-positive-integer? 'infinity)", v)
}

// Show returns a value as error messages show it. It is the runtime's Show.
func Show(m *vm.Machine, v value) string { return abridge(m, v, term.PrintMode) }

func abridge(m *vm.Machine, v value, mode term.Mode) string {
	return term.Abridge(v, effective(m, mode), errorWidth.Get(m).(int))
}

// Pretty returns a value as pretty-format does, in the current number of columns.
func Pretty(m *vm.Machine, v value, mode term.Mode) string {
	return pretty.Format(v, effective(m, mode), widthOf(call{Machine: m}, columns.Get(m)))
}

// effective returns the mode that print-as-expression makes of a mode.
func effective(m *vm.Machine, mode term.Mode) term.Mode {
	if mode == term.PrintMode && asExpression.Get(m) == false {
		return term.WriteMode
	}
	return mode
}

// printers names the procedure for each mode.
var printers = [...]string{term.DisplayMode: "display", term.WriteMode: "write", term.PrintMode: "print"}

func installPrinting(t prim.Table) {
	t.Parameter(asExpression)
	t.Parameter(errorWidth)
	t.Parameter(columns)
	// These shape the report of an uncaught error, whose form is reduct's own.
	t.Parameter(&vm.Parameter{Name: "error-print-context-length", Default: 16})
	t.Parameter(&vm.Parameter{Name: "error-print-source-location", Default: true})
	for mode, name := range printers {
		most := 2
		if name == "print" {
			most = 3 // the quotation depth
		}
		define := func(name, ending string, show func(m *vm.Machine, v value, mode term.Mode) []byte) {
			t.DefKw(name, 1, most, "newline?", func(c call, args, kw []value) value {
				mode := term.Mode(mode)
				if prim.Optional(args, 2, 0) == 1 {
					mode = term.QuotedMode
				}
				text := show(c.Machine, args[0], mode)
				if prim.Flag(kw, 0, true) {
					text = append(text, ending...)
				}
				return OutputArg(c, args, 1).Put(c, text)
			})
		}
		plain := func(m *vm.Machine, v value, mode term.Mode) []byte { return term.Append(nil, v, effective(m, mode)) }
		define(name, "", plain)
		define(name+"ln", "\n", plain)
		define("pretty-"+name, "\n", func(m *vm.Machine, v value, mode term.Mode) []byte { return []byte(Pretty(m, v, mode)) })
	}
	t.DefKw("pretty-format", 1, 2, "mode", func(c call, args, kw []value) value {
		given := prim.Optional(kw, 0, term.Intern("print"))
		for mode, name := range printers {
			if given == term.Intern(name) {
				width := widthOf(c, prim.Optional(args, 1, columns.Get(c.Machine)))
				return term.NewString(pretty.Format(args[0], effective(c.Machine, term.Mode(mode)), width))
			}
		}
		panic(c.Expected("(or/c 'print 'write 'display)", given))
	})
	t.Primitive(printHandler("pretty-print-handler", "pretty-print"))
	t.Parameter(&vm.Parameter{Name: "current-print", Default: printHandler("default-print-handler", "println")})

	// vm.Struct prints by this, with the procedure of prop:custom-write and a term.Mode.
	t.Def3("custom-write->string", func(c call, writer, v, mode value) value {
		modes := [...]value{term.DisplayMode: false, term.WriteMode: true, term.PrintMode: 0, term.QuotedMode: 1}
		return asString(capture(func(out *Output) { c.Call(writer, v, out, modes[mode.(int)]) }))
	})

	fixedParameters(t, true, "print-box", "print-struct", "print-hash-table", "print-unreadable", "print-mpair-curly-braces",
		"pretty-print-abbreviate-read-macros", "read-case-sensitive", "read-square-bracket-as-paren",
		"read-curly-brace-as-paren", "read-accept-box", "read-accept-bar-quote", "read-accept-graph", "read-accept-dot",
		"read-accept-infix-dot", "read-accept-quasiquote", "read-decimal-as-inexact")
	fixedParameters(t, false, "print-graph", "print-vector-length", "print-boolean-long-form", "print-pair-curly-braces",
		"print-reader-abbreviations", "pretty-print-depth", "pretty-print-exact-as-decimal", "pretty-print-show-inexactness",
		"pretty-printing", "current-readtable", "read-cdot")
}

// fixedParameters defines parameters of which only Racket's default is supported.
func fixedParameters(t prim.Table, setting bool, names ...string) {
	for _, name := range names {
		t.Parameter(&vm.Parameter{Name: name, Default: setting, Guard: func(m *vm.Machine, v value) value {
			if term.IsTrue(v) != setting {
				panic(m.Unsupported(name + " set to " + Show(m, v)))
			}
			return setting
		}})
	}
}

// printHandler returns a value for current-print, which shows the results of a module's expressions.
func printHandler(name, printer string) *vm.Primitive {
	return vm.Fn1(name, func(m *vm.Machine, v value) value {
		if v == vm.Void {
			return v
		}
		return m.TailCall(m.Builtin(printer), v)
	})
}
