package ports

// read and read-syntax: the reader's parameters, and a reader at work on a port.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A setting is a parameter that one of the reader's options follows.
type setting struct {
	*vm.Parameter
	option func(*read.Options) *bool // true when the parameter is not at its default
}

func readerSwitch(name string, initial bool, option func(*read.Options) *bool) setting {
	return setting{styleSwitch(name, initial), option}
}

var (
	caseSensitive = readerSwitch("read-case-sensitive", true, func(o *read.Options) *bool { return &o.FoldCase })
	barQuotes     = readerSwitch("read-accept-bar-quote", true, func(o *read.Options) *bool { return &o.NoBars })
	settings      = [...]setting{
		caseSensitive, barQuotes,
		readerSwitch("read-decimal-as-inexact", true, func(o *read.Options) *bool { return &o.ExactDecimals }),
		readerSwitch("read-cdot", false, func(o *read.Options) *bool { return &o.Cdot }),
		readerSwitch("read-syntax-accept-graph", false, func(o *read.Options) *bool { return &o.SyntaxGraph }),
		readerSwitch("read-square-bracket-with-tag", false, func(o *read.Options) *bool { return &o.SquareTag }),
		readerSwitch("read-curly-brace-with-tag", false, func(o *read.Options) *bool { return &o.CurlyTag }),
		readerSwitch("read-square-bracket-as-paren", true, func(o *read.Options) *bool { return &o.NoSquare }),
		readerSwitch("read-curly-brace-as-paren", true, func(o *read.Options) *bool { return &o.NoCurly }),
		readerSwitch("read-accept-box", true, func(o *read.Options) *bool { return &o.NoBox }),
		readerSwitch("read-accept-graph", true, func(o *read.Options) *bool { return &o.NoGraph }),
		readerSwitch("read-accept-dot", true, func(o *read.Options) *bool { return &o.NoDot }),
		readerSwitch("read-accept-infix-dot", true, func(o *read.Options) *bool { return &o.NoInfixDot }),
		readerSwitch("read-accept-quasiquote", true, func(o *read.Options) *bool { return &o.NoQuasiquote }),
	}
	acceptReader = styleSwitch("read-accept-reader", false)
	acceptLang   = styleSwitch("read-accept-lang", true)
)

// A reading is one call of read or its kind. It is the reader's Host.
type reading struct {
	call
	read.Reader
	in     *Input
	name   value // of the source
	base   int   // where in the port the reader's text starts
	shared bool  // a program's procedure has read too, so there is no starting again
}

// newReading returns a reader at the port's position, on all that has been fetched.
func newReading(c call, in *Input, name value, plain bool) *reading {
	r := &reading{call: c, in: in, name: name}
	r.Reader = read.Reader{Runtime: c.Runtime, Plain: plain, Foreign: r.foreign}
	if r.NoReader = true; styleState(c.Machine).ever {
		for _, s := range settings {
			*s.option(&r.Options) = s.Get(c.Machine) != s.Default
		}
		r.NoReader = acceptReader.Get(c.Machine) == false
		r.Lang = !r.NoReader && acceptLang.Get(c.Machine) == true
	}
	if r.Table, _ = currentReadtable.Get(c.Machine).(*read.Readtable); r.Table != nil || r.Lang {
		Immediately(c, func() value { return in.Rest(c) })
	}
	return r
}

// load gives the reader the port's text. Syntax needs all of it, for the numbers of lines.
func (r *reading) load() {
	in := r.in
	stale := in.file == nil || in.fileBase+len(in.file.Text) != len(in.data) || in.fileBase > in.bytes
	if stale || !r.Plain && (in.fileBase > 0 || in.file.Origin != r.name && (in.file.Origin != nil || r.name != in.Name)) {
		if in.fileBase = 0; r.Plain {
			in.fileBase = min(in.bytes, len(in.data))
		}
		in.file = source.NewFile(term.Display(r.name), string(in.data[in.fileBase:]))
		in.file.Origin = r.name
	}
	r.File, r.base, r.Offset = in.file, in.fileBase, min(in.bytes-in.fileBase, len(in.file.Text))
	if r.Table != nil || len(in.specials) > 0 {
		r.Host = r
	}
}

// run calls next again with more data while the datum may go on beyond what has been fetched.
func (r *reading) run(next func() (value, error)) value {
	in := r.in
	defer func(outer *read.Reader) { in.reader = outer }(in.reader)
	for in.reader = &r.Reader; ; {
		r.load()
		datum, err := next()
		fault, _ := errors.AsType[*read.Error](err)
		if unsure := datum == nil && (fault == nil || fault.Incomplete) || r.MayGoOn(); unsure && !r.shared {
			seen := len(in.unread())
			if more, _ := in.Window(r.call, seen); len(more) > seen {
				continue
			}
		}
		if fault != nil {
			panic(r.exception(fault))
		}
		if r.moveTo(r.Offset); datum == nil {
			return in.takeEnd(r.call)
		}
		return datum
	}
}

// moveTo brings the port up to an offset in the reader's text.
func (r *reading) moveTo(offset int) { r.in.Skip(r.call, max(0, r.base+offset-r.in.bytes)) }

// locate returns the line, column and position of an offset, and leaves the port at the reader's.
func (r *reading) locate(offset int) []value {
	r.moveTo(offset)
	line, column, position := r.in.Location(r.call)
	r.moveTo(r.Offset)
	return []value{line, column, position}
}

// exception words a fault as Racket does, with its place in the port.
func (r *reading) exception(fault *read.Error) *vm.Raised {
	start := int(fault.At.Start)
	passed := r.base+start < r.in.bytes
	place := r.locate(start)
	if passed && fault.At.File == r.File && r.base == 0 { // by a program's procedure
		if place[2] = start + 1; r.in.counting {
			place[0], place[1] = fault.At.Position()
		}
	}
	where := fmt.Sprintf("%s::%s", term.Display(r.name), term.Display(place[2]))
	if place[0] != false {
		where = fmt.Sprintf("%s:%s:%s", term.Display(r.name), term.Display(place[0]), term.Display(place[1]))
	}
	kind, message := vm.ExnRead, fault.Message
	if fault.Incomplete {
		kind = vm.ExnReadEOF
	}
	if !r.Plain {
		message = strings.Replace(message, "read:", "read-syntax:", 1)
	}
	srcloc := r.Call(r.Builtin("make-srcloc"), slices.Concat([]value{r.name}, place, []value{int(fault.At.End) - start})...)
	return r.Raise(r.NewExn(kind, where+": "+message, term.List(srcloc)))
}

// sourceName returns the source that a call gave, or else the port's name.
func sourceName(args []value, in *Input) value {
	if prim.Flag(args, 0, false) {
		return args[0]
	}
	return in.Name
}

// readPort takes a port and, for syntax, a source's name.
func readPort(c call, in *Input, args []value) value {
	r := newReading(c, in, sourceName(args, in), len(args) == 0)
	return r.run(r.Next)
}

func installReading(t prim.Table) {
	for _, s := range settings {
		t.Parameter(s.Parameter)
	}
	t.Parameter(acceptReader)
	t.Parameter(acceptLang)
	t.Parameter(styleSwitch("read-accept-compiled", false))
	t.Parameter(&vm.Parameter{Name: "read-on-demand-source", Default: false})
	t.Parameter(&vm.Parameter{Name: "read-single-flonum", Default: false, Guard: func(m *vm.Machine, v value) value {
		if v != false {
			panic(m.Unsupported("read-single-flonum set to #t"))
		}
		return v
	}})
	t.Def("read", 0, 1, func(c call, args []value) value {
		in := InputArg(c, args, 0)
		if in.handler != nil {
			return c.TailCall(in.handler, in)
		}
		return readPort(c, in, nil)
	})
	t.Def("read-syntax", 0, 2, func(c call, args []value) value {
		in := InputArg(c, args, 1)
		if in.handler != nil {
			return c.TailCall(in.handler, in, sourceName(args, in))
		}
		return readPort(c, in, []value{sourceName(args, in)})
	})
	plain := vm.Fn(defaultHandler, 1, 2, func(m *vm.Machine, args []value) value {
		c := call{Machine: m, Who: "read"}
		return readPort(c, InputArg(c, args, 0), args[1:])
	})
	t.Def("port-read-handler", 1, 2, func(c call, args []value) value {
		in := prim.As[*Input](c, "input-port?", AsInput(args[0]))
		if len(args) == 1 {
			return prim.Optional([]value{in.handler}, 0, plain)
		}
		in.handler = c.Procedure(args[1])
		return vm.Void
	})
	t.Def1("with-module-reading-parameterization", func(c call, thunk value) value {
		parameters := c.Parameterization().Extend(c.Machine, acceptReader, true).Extend(c.Machine, acceptLang, true)
		for _, s := range settings {
			parameters = parameters.Extend(c.Machine, s.Parameter, s.Default)
		}
		return c.WithParameterization(parameters.Extend(c.Machine, currentReadtable, false), func() value { return c.Call(thunk) })
	})
}
