package ports

import (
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
	errorHandler = &vm.Parameter{Name: "error-value->string-handler", Init: func(*vm.Machine) value {
		return vm.Fn2(defaultHandler, func(m *vm.Machine, v, width value) value {
			return term.NewString(term.Abridge(v, effective(m, term.PrintMode), vm.Arg[int](m, defaultHandler, "fixnum?", width)))
		})
	}}
	globalHandler = &vm.Parameter{Name: "global-port-print-handler", Guard: restyle, Init: func(*vm.Machine) value {
		return plainHandler(term.PrintMode)
	}}
	printGraph    = styleSwitch("print-graph")
	longBooleans  = styleSwitch("print-boolean-long-form")
	curlyPairs    = styleSwitch("print-pair-curly-braces")
	abbreviations = styleSwitch("print-reader-abbreviations")
)

// defaultHandler is the name of the handlers that a program starts with.
const defaultHandler = "default-handler"

func isDefault(handler value) bool {
	p, ok := handler.(*vm.Primitive)
	return ok && p.Name == defaultHandler
}

func plainHandler(mode term.Mode) value {
	return vm.Fn(defaultHandler, 2, 3, func(m *vm.Machine, args []value) value {
		c, mode := call{Machine: m, Who: printers[mode]}, mode
		if prim.Optional(args, 2, 0) == 1 {
			mode = term.QuotedMode
		}
		return OutputArg(c, args, 1).Put(c, styleOf(m).Append(nil, args[0], effective(m, mode)))
	})
}

// restyled records that a program has set a parameter that few do. Until then printing looks at none of them.
type restyled struct{ ever bool }

func styleState(m *vm.Machine) *restyled {
	return vm.Extension(m.Runtime, func(*vm.Runtime) *restyled { return new(restyled) })
}

func restyle(m *vm.Machine, v value) value {
	styleState(m).ever = true
	return v
}

func styleSwitch(name string) *vm.Parameter {
	return &vm.Parameter{Name: name, Default: false, Guard: func(m *vm.Machine, v value) value { return restyle(m, term.IsTrue(v)) }}
}

func styleOf(m *vm.Machine) term.Style {
	if !styleState(m).ever {
		return term.Style{}
	}
	on := func(p *vm.Parameter) bool { return p.Get(m) == true }
	return term.Style{Graph: on(printGraph), LongBooleans: on(longBooleans), CurlyPairs: on(curlyPairs), Abbreviations: on(abbreviations)}
}

// render appends v as the parameters and the global print handler have it shown.
func render(m *vm.Machine, out []byte, v value, mode term.Mode) []byte {
	if !styleState(m).ever {
		return term.Append(out, v, effective(m, mode))
	}
	if handler := globalHandler.Get(m); mode == term.PrintMode && !isDefault(handler) {
		return append(out, capture(func(port *Output) { m.Call2(handler, v, port) })...)
	}
	return styleOf(m).Append(out, v, effective(m, mode))
}

// Show returns a value as error messages show it. It is the runtime's Show.
func Show(m *vm.Machine, v value) string {
	if handler := errorHandler.Get(m); !isDefault(handler) {
		return term.Display(m.Call2(handler, v, errorWidth.Get(m)))
	}
	return abridge(m, v, term.PrintMode)
}

func abridge(m *vm.Machine, v value, mode term.Mode) string {
	return term.Abridge(v, effective(m, mode), errorWidth.Get(m).(int))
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

// printerArgs reads the arguments of display and its kind: a value, a port and, to print, a quotation depth.
func printerArgs(c call, args []value, mode term.Mode) (*Output, term.Mode) {
	if prim.Optional(args, 2, 0) == 1 {
		mode = term.QuotedMode
	}
	return OutputArg(c, args, 1), mode
}

func mostArgs(mode term.Mode) int {
	if mode == term.PrintMode {
		return 3
	}
	return 2
}

func installPrinter(t prim.Table, mode term.Mode) {
	name := printers[mode]
	for suffix, ending := range map[string]string{"": "", "ln": "\n"} {
		t.Def(name+suffix, 1, mostArgs(mode), func(c call, args []value) value {
			out, actual := printerArgs(c, args, mode)
			if handler := out.handlers[mode]; handler != nil {
				c.Call2(handler, args[0], out)
				return out.Put(c, []byte(ending))
			}
			return out.Put(c, append(render(c.Machine, nil, args[0], actual), ending...))
		})
	}
	t.Def("port-"+name+"-handler", 1, 2, func(c call, args []value) value {
		handlers := &OutputArg(c, args, 0).handlers
		if len(args) == 1 {
			return prim.Optional(handlers[:], int(mode), plainHandler(mode))
		}
		handlers[mode] = c.Procedure(args[1])
		return vm.Void
	})
}

func installPrinting(t prim.Table) {
	for _, p := range [...]*vm.Parameter{
		asExpression, errorWidth, errorHandler, globalHandler, printGraph, longBooleans, curlyPairs, abbreviations,
	} {
		t.Parameter(p)
	}
	// These shape the report of an uncaught error, whose form is reduct's own.
	t.Parameter(&vm.Parameter{Name: "error-print-context-length", Default: 16})
	t.Parameter(&vm.Parameter{Name: "error-print-source-location", Default: true})
	t.Parameter(&vm.Parameter{Name: "print-syntax-width", Default: 256})
	for mode := range printers {
		installPrinter(t, term.Mode(mode))
	}
	t.Parameter(&vm.Parameter{Name: "current-print", Default: printHandler("default-print-handler", "println")})

	// vm.Struct prints by this, with the procedure of prop:custom-write and a term.Mode.
	t.Def3("custom-write->string", func(c call, writer, v, mode value) value {
		modes := [...]value{term.DisplayMode: false, term.WriteMode: true, term.PrintMode: 0, term.QuotedMode: 1}
		return asString(capture(func(out *Output) { c.Call(writer, v, out, modes[mode.(int)]) }))
	})

	fixedParameters(t, true, "print-box", "print-struct", "print-hash-table", "print-unreadable", "print-mpair-curly-braces",
		"read-square-bracket-as-paren",
		"read-curly-brace-as-paren", "read-accept-box", "read-accept-bar-quote", "read-accept-graph", "read-accept-dot",
		"read-accept-infix-dot", "read-accept-quasiquote")
	fixedParameters(t, false, "print-vector-length", "current-readtable", "read-cdot", "read-single-flonum",
		"read-square-bracket-with-tag", "read-curly-brace-with-tag", "read-accept-compiled", "pretty-print-.-symbol-without-bars")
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
