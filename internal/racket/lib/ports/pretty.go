package ports

// racket/pretty. What a hook writes is captured, and goes out with the rest of the text.

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/pretty"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var (
	columns = &vm.Parameter{Name: "pretty-print-columns", Default: pretty.DefaultWidth, Guard: func(m *vm.Machine, v value) value {
		widthOf(call{Machine: m, Who: "pretty-print-columns"}, v)
		return v
	}}
	prettyDepth      = &vm.Parameter{Name: "pretty-print-depth", Default: false}
	prettyAbbreviate = &vm.Parameter{Name: "pretty-print-abbreviate-read-macros", Default: true}
	exactAsDecimal   = &vm.Parameter{Name: "pretty-print-exact-as-decimal", Default: false}
	showInexactness  = &vm.Parameter{Name: "pretty-print-show-inexactness", Default: false}
	prettyPrinting   = &vm.Parameter{Name: "pretty-printing", Default: false}
	bareDots         = &vm.Parameter{Name: "pretty-print-.-symbol-without-bars", Default: false}
	currentStyles    = &vm.Parameter{Name: "pretty-print-current-style-table", Default: &styleTable{}}

	sizeHook  = hook("size-hook", false)
	printHook = hook("print-hook", vm.Void)
	preHook   = hook("pre-print-hook", vm.Void)
	postHook  = hook("post-print-hook", vm.Void)
	remapHook = hook("remap-stylable", false)
	lineHook  = &vm.Parameter{Name: "pretty-print-print-line", Default: vm.Fn(defaultHandler, 4, 4, func(m *vm.Machine, args []value) value {
		if c := (call{Machine: m, Who: "pretty-print-print-line"}); args[0] != 0 && vm.Is[int](args[3]) {
			OutputArg(c, args, 1).Put(c, []byte{'\n'})
		}
		return 0
	})}
)

func hook(name string, result value) *vm.Parameter {
	return &vm.Parameter{Name: "pretty-print-" + name, Default: vm.Fn(defaultHandler, 1, 3, func(*vm.Machine, []value) value { return result })}
}

// A styleTable maps a symbol to the name of the form whose indentation it has.
type styleTable struct {
	symbol *term.Symbol
	like   string
	outer  *styleTable // nil in the default table, where each symbol is like itself
}

func (*styleTable) String() string { return "#<pretty-print-style-table>" }

func (t *styleTable) formOf(s *term.Symbol) string {
	for ; t.outer != nil; t = t.outer {
		if t.symbol == s {
			return t.like
		}
	}
	return s.Name()
}

func widthOf(c call, v value) int {
	if v == term.Intern("infinity") {
		return math.MaxInt
	}
	return prim.As[int](c, "(or/c exact-positive-integer? 'infinity)", v)
}

// Pretty returns a value as pretty-format does, in the current number of columns.
func Pretty(m *vm.Machine, v value, mode term.Mode) string {
	c := call{Machine: m, Who: "pretty-format"}
	return layOut(c, v, mode, widthOf(c, columns.Get(m)))
}

func layOut(c call, v value, mode term.Mode, width int) string {
	m := c.Machine
	o := pretty.Options{Style: styleOf(m), Width: width, Unabbreviated: prettyAbbreviate.Get(m) == false}
	if depth := prettyDepth.Get(m); depth != false {
		o.Levels = c.Natural(depth) + 1
	}
	written := func(hook value, args ...value) string {
		return string(capture(func(out *Output) { m.Call(hook, append(args, out)...) }))
	}
	size, decimal, marked := sizeHook.Get(m), exactAsDecimal.Get(m) != false, showInexactness.Get(m) != false
	if dots := bareDots.Get(m) != false; !isDefault(size) || decimal || marked || dots {
		o.Custom = func(v value, mode term.Mode) (string, int, bool) {
			if width, ok := m.Call(size, v, mode == term.DisplayMode, Stdout(m)).(int); ok {
				return written(printHook.Get(m), v, mode == term.DisplayMode), width, true
			}
			text := specialNumeral(v, decimal, marked)
			if dots && v == term.Intern(".") {
				text = "."
			}
			return text, len(text), text != ""
		}
	}
	if before, after := preHook.Get(m), postHook.Get(m); !isDefault(before) || !isDefault(after) {
		o.Around = func(v value) (string, string) { return written(before, v), written(after, v) }
	}
	styles, remap := prim.As[*styleTable](c, "pretty-print-style-table?", currentStyles.Get(m)), remapHook.Get(m)
	o.FormOf = func(head value) string {
		if !isDefault(remap) {
			if other := m.Call1(remap, head); other != false {
				head = other
			}
		}
		if s, ok := head.(*term.Symbol); ok {
			return styles.formOf(s)
		}
		return ""
	}
	return prettyPrinting.With(m, true, func() value { return o.Format(v, effective(m, mode)) }).(string)
}

// specialNumeral returns a fraction as a decimal or a float with its #i, if asked to, and otherwise "".
func specialNumeral(v value, decimal, marked bool) string {
	switch n := v.(type) {
	case interface {
		FloatPrec() (int, bool)
		FloatString(int) string
	}:
		if digits, finite := n.FloatPrec(); decimal && finite {
			return n.FloatString(digits)
		}
	default:
		if marked && term.IsNumber(v) && !number.IsExact(v) {
			return "#i" + term.Write(v)
		}
	}
	return ""
}

// putPretty writes a value, with the line hook called before each line and after the last.
func putPretty(c call, out *Output, v value, mode term.Mode, limit value, newline bool) {
	if out.sink != nil && !newline {
		out.show(c, v, mode)
		return
	}
	between := lineHook.Get(c.Machine)
	indent, _ := c.Call(between, 0, out, 0, limit).(int)
	length := 0
	for i, line := range strings.Split(layOut(c, v, mode, widthOf(c, limit)-indent), "\n") {
		if i > 0 && isDefault(between) {
			out.Put(c, []byte{'\n'})
		} else if i > 0 {
			c.Call(between, i, out, length, limit)
		}
		out.Put(c, []byte(line))
		length = indent + utf8.RuneCountInString(line)
	}
	if newline {
		c.Call(between, false, out, length, limit)
	}
}

func installPretty(t prim.Table) {
	for _, p := range [...]*vm.Parameter{
		columns, prettyDepth, prettyAbbreviate, exactAsDecimal, showInexactness, prettyPrinting, currentStyles,
		sizeHook, printHook, preHook, postHook, remapHook, lineHook, bareDots,
	} {
		t.Parameter(p)
	}
	for i, name := range printers {
		t.DefKw("pretty-"+name, 1, mostArgs(term.Mode(i)), "newline?", func(c call, args, kw []value) value {
			out, mode := printerArgs(c, args, term.Mode(i))
			putPretty(c, out, args[0], mode, columns.Get(c.Machine), prim.Flag(kw, 0, true))
			return vm.Void
		})
	}
	t.DefKw("pretty-format", 1, 2, "mode", func(c call, args, kw []value) value {
		given, limit := prim.Optional(kw, 0, term.Intern("print")), prim.Optional(args, 1, columns.Get(c.Machine))
		for mode, name := range printers {
			if given == term.Intern(name) {
				return asString(capture(func(out *Output) { putPretty(c, out, args[0], term.Mode(mode), limit, false) }))
			}
		}
		panic(c.Expected("(or/c 'print 'write 'display)", given))
	})
	t.Primitive(printHandler("pretty-print-handler", "pretty-print"))
	t.Def2("pretty-print-newline", func(c call, out, _ value) value { return OutputArg(c, []value{out}, 0).Put(c, []byte{'\n'}) })
	t.Predicate("pretty-print-style-table?", vm.Is[*styleTable])
	t.Def3("pretty-print-extend-style-table", func(c call, base, symbols, likes value) value {
		if base == false {
			base = currentStyles.Default
		}
		old, models := prim.As[*styleTable](c, "(or/c pretty-print-style-table? #f)", base), c.Items(likes)
		if len(models) != c.Length(symbols) {
			panic(c.Fail("the two lists differ in length", "symbols", symbols, "like-symbols", likes))
		}
		extended := old
		for i, symbol := range c.Items(symbols) {
			extended = &styleTable{c.Symbol(symbol), old.formOf(c.Symbol(models[i])), extended}
		}
		return extended
	})
}
