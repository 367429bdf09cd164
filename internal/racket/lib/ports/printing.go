package ports

import (
	"math"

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
			return term.NewString(styleOf(m).Abridge(v, effective(m, term.PrintMode), vm.Arg[int](m, defaultHandler, "fixnum?", width)))
		})
	}}
	globalHandler = &vm.Parameter{Name: "global-port-print-handler", Guard: restyle, Init: func(*vm.Machine) value {
		return plainHandler(term.PrintMode)
	}}
	printGraph    = styleSwitch("print-graph", false)
	longBooleans  = styleSwitch("print-boolean-long-form", false)
	curlyPairs    = styleSwitch("print-pair-curly-braces", false)
	curlyMutables = styleSwitch("print-mpair-curly-braces", true)
	abbreviations = styleSwitch("print-reader-abbreviations", false)
	printStruct   = styleSwitch("print-struct", true)
	printBox      = styleSwitch("print-box", true)
	printTable    = styleSwitch("print-hash-table", true)
	vectorLength  = styleSwitch("print-vector-length", false)
	unreadable    = styleSwitch("print-unreadable", true)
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

// restyled records that a program has set a parameter that few do. Until then printing and reading look at none of them.
type restyled struct{ ever bool }

func styleState(m *vm.Machine) *restyled {
	return vm.Extension(m.Runtime, func(*vm.Runtime) *restyled { return new(restyled) })
}

func restyle(m *vm.Machine, v value) value {
	styleState(m).ever = true
	return v
}

func styleSwitch(name string, initial bool) *vm.Parameter {
	return &vm.Parameter{Name: name, Default: initial, Guard: func(m *vm.Machine, v value) value { return restyle(m, term.IsTrue(v)) }}
}

func styleOf(m *vm.Machine) term.Style {
	if !styleState(m).ever {
		return term.Style{}
	}
	on := func(p *vm.Parameter) bool { return p.Get(m) == true }
	return term.Style{
		Graph: on(printGraph), LongBooleans: on(longBooleans), CurlyPairs: on(curlyPairs), Abbreviations: on(abbreviations),
		HideStructs: !on(printStruct), HideBoxes: !on(printBox), HideTables: !on(printTable), VectorLengths: on(vectorLength),
		RoundMutablePairs: !on(curlyMutables), NoBars: !on(barQuotes.Parameter), FoldCase: !on(caseSensitive.Parameter),
	}
}

// render appends v as the parameters and the global print handler have it shown.
func render(c call, out []byte, v value, mode term.Mode) []byte {
	m := c.Machine
	if !styleState(m).ever {
		return term.Append(out, v, effective(m, mode))
	}
	if handler := globalHandler.Get(m); mode == term.PrintMode && !isDefault(handler) {
		return append(out, capture(func(port *Output) { m.Call2(handler, v, port) })...)
	}
	style := styleOf(m)
	if unreadable.Get(m) == false {
		style.Unreadable = func(v value) { panic(c.FailAs(vm.ExnFail, "printing disabled for unreadable value", "value", v)) }
	}
	return style.Append(out, v, effective(m, mode))
}

// A sinkWriter passes on what a value's own printer writes.
type sinkWriter struct{ term.Sink }

func (w sinkWriter) Write(text []byte) (int, error) {
	w.Text(text)
	return len(text), nil
}

// show is display and its kind. Inside a value's own printer it hands v back to the printer at work.
func (o *Output) show(c call, v value, mode term.Mode) {
	if o.sink != nil {
		o.sink.Part(v, effective(c.Machine, mode))
	} else {
		o.Put(c, render(c, nil, v, mode))
	}
}

// Show returns a value as error messages show it. It is the runtime's Show.
func Show(m *vm.Machine, v value) string {
	if handler := errorHandler.Get(m); !isDefault(handler) {
		return term.Display(m.Call2(handler, v, errorWidth.Get(m)))
	}
	return abridge(m, v, term.PrintMode)
}

func abridge(m *vm.Machine, v value, mode term.Mode) string {
	return styleOf(m).Abridge(v, effective(m, mode), errorWidth.Get(m).(int))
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
			} else if out.sink == nil {
				return out.Put(c, append(render(c, nil, args[0], actual), ending...))
			} else {
				out.show(c, args[0], actual)
			}
			return out.Put(c, []byte(ending))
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
		curlyMutables, printStruct, printBox, printTable, vectorLength, unreadable,
	} {
		t.Parameter(p)
	}
	// These shape the report of an uncaught error, whose form is reduct's own.
	t.Parameter(&vm.Parameter{Name: "error-print-context-length", Default: 16})
	t.Parameter(&vm.Parameter{Name: "error-print-source-location", Default: true})
	t.Parameter(&vm.Parameter{Name: "print-syntax-width", Default: 256})
	t.Parameter(&vm.Parameter{Name: "print-value-columns", Default: math.Inf(1)}) // advice to print handlers
	for mode := range printers {
		installPrinter(t, term.Mode(mode))
	}
	t.Parameter(&vm.Parameter{Name: "current-print", Default: printHandler("default-print-handler", "println")})

	// vm.Struct prints by this, with the procedure of prop:custom-write, a term.Mode and a term.Sink.
	t.Def("custom-write", 4, 4, func(c call, args []value) value {
		modes := [...]value{term.DisplayMode: false, term.WriteMode: true, term.PrintMode: 0, term.QuotedMode: 1}
		out := &Output{port: port{Name: term.Intern("string")}, sink: args[3].(term.Sink)}
		out.writer = sinkWriter{out.sink}
		defer func() { out.closed = true }()
		return c.Call(args[0], args[1], out, modes[args[2].(int)])
	})
	t.Def1("write-breakable-space", func(c call, v value) value {
		out := OutputArg(c, []value{v}, 0)
		if out.sink == nil {
			return out.Put(c, []byte{' '})
		}
		out.sink.Space()
		return vm.Void
	})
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
