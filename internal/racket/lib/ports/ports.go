// Package ports defines input and output: ports, printing and formatting, reading, and the paths
// and files that ports are opened on.
package ports

import (
	"bytes"
	"embed"
	"io"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	value = term.Value
	call  = prim.Call
)

//go:embed *.rkt
var sources embed.FS

// Install defines the package's names.
func Install(table *vm.Table) {
	t := prim.Table{Table: table}
	installPorts(t)
	installOutput(t)
	installPrinting(t)
	installPretty(t)
	installCustom(t)
	installPortProperties(t)
	installFormatting(t)
	installInput(t)
	installPaths(t)
	installFiles(t)
	t.Source(sources, "port.rkt", `call-with-input-string call-with-input-bytes with-input-from-string
		with-input-from-bytes port->list port->lines port->bytes-lines copy-port display-lines input-port-append
		call-with-input-file call-with-input-file* call-with-output-file call-with-output-file* with-input-from-file
		with-output-to-file file->string file->bytes file->lines file->bytes-lines file->value file->list
		display-to-file write-to-file display-lines-to-file find-files fold-files make-parent-directory*
		in-directory copy-directory/files call-with-atomic-output-file`)
	t.Source(sources, "derived.rkt", `read-bytes! read-string! peek-bytes! peek-string! read-bytes-avail! read-bytes-avail!*
		peek-bytes-avail! peek-bytes-avail!* write-bytes-avail write-bytes-avail* read-char-or-special read-byte-or-special
		peek-char-or-special peek-byte-or-special file-position* port-writes-special? port-writes-atomic?
		port-provides-progress-evts? dup-input-port dup-output-port combine-output make-limited-input-port
		peeking-input-port make-input-port/read-to-peek filter-read-input-port relocate-input-port relocate-output-port
		reencode-input-port reencode-output-port call-with-default-reading-parameterization
		make-tentative-pretty-print-output-port tentative-pretty-print-port-transfer tentative-pretty-print-port-cancel
		read-bytes-avail!/enable-break peek-bytes-avail!/enable-break
		write-bytes-avail/enable-break`)
	t.Source(sources, "convert.rkt", `bytes-open-converter bytes-close-converter bytes-converter? bytes-convert
		bytes-convert-end convert-stream`)
	t.Source(sources, "paths.rkt", `current-directory-for-user filesystem-root-list path-convention-type build-path/convention-type
		string->some-system-path expand-user-path reroot-path file-or-directory-type
		path-list-string->path-list`)
}

// port is what input and output ports have in common.
type port struct {
	Name value

	closer   io.Closer // of a file
	closed   bool
	counting bool // lines and columns are counted
	location
}

// A location is where a port has got to. Columns start at 0, and the others count what has passed.
type location struct{ bytes, chars, lines, column int }

func (p *port) advance(data []byte) {
	if p.bytes += len(data); !p.counting {
		return
	}
	for _, r := range string(data) {
		switch p.chars++; r {
		case '\n':
			p.lines, p.column = p.lines+1, 0
		case '\t':
			p.column += 8 - p.column%8
		default:
			p.column++
		}
	}
}

// Location is port-next-location. The line and the column are #f unless they are being counted.
func (p *port) Location() (line, column value, position int) {
	if !p.counting {
		return false, false, p.bytes + 1
	}
	return p.lines + 1, p.column, p.chars + 1
}

func (p *port) close(c call) value {
	if wasOpen := !p.closed; wasOpen && p.closer != nil {
		p.closed = true
		check(c, "error closing the file", p.closer.Close())
	}
	p.closed = true
	return vm.Void
}

// ObjectName is object-name.
func (p *port) ObjectName() value { return p.Name }

func (p *port) common() *port { return p }

type anyPort interface{ common() *port }

func portOf(c call, v value) *port {
	return prim.As[anyPort](c, "port?", asOutput(AsInput(v))).common()
}

func portParameter[T any](name, contract string, resolve func(value) value, initial func(m *vm.Machine) value) *vm.Parameter {
	return &vm.Parameter{Name: name, Init: initial, Guard: func(m *vm.Machine, v value) value {
		return vm.Arg[T](m, name, contract, resolve(v))
	}}
}

// The parameters that hold the current ports.
var (
	CurrentInput = portParameter[*Input]("current-input-port", "input-port?", AsInput, func(m *vm.Machine) value {
		return vm.Extension(m.Runtime, func(rt *vm.Runtime) *Input {
			return &Input{port: port{Name: term.Intern("stdin")}, source: rt.Stdin}
		})
	})
	CurrentOutput = portParameter[*Output]("current-output-port", "output-port?", asOutput, func(m *vm.Machine) value {
		return NewOutput(term.Intern("stdout"), m.Stdout)
	})
	CurrentError = portParameter[*Output]("current-error-port", "output-port?", asOutput, func(m *vm.Machine) value {
		return NewOutput(term.Intern("stderr"), m.Stderr)
	})
)

func installPorts(t prim.Table) {
	t.Parameter(CurrentInput)
	t.Parameter(CurrentOutput)
	t.Parameter(CurrentError)
	t.Value("eof", term.EOF{})
	t.Predicate("eof-object?", vm.Is[term.EOF])
	t.Predicate("port?", func(v value) bool { return isInput(v) || isOutput(v) })
	t.Predicate("input-port?", isInput)
	t.Predicate("output-port?", isOutput)
	t.Def1("string-port?", func(c call, p value) value { return portOf(c, p).Name == term.Intern("string") })
	t.Def1("file-stream-port?", func(c call, p value) value { return vm.Is[Path](portOf(c, p).Name) })
	t.Def1("terminal-port?", func(c call, p value) value { portOf(c, p); return false })
	t.Def1("port-closed?", func(c call, p value) value { return portOf(c, p).closed })
	t.Def1("close-input-port", func(c call, p value) value { return prim.As[*Input](c, "input-port?", AsInput(p)).close(c) })
	t.Def1("close-output-port", func(c call, p value) value { return prim.As[*Output](c, "output-port?", asOutput(p)).close(c) })
	t.Def1("port-counts-lines?", func(c call, p value) value { return portOf(c, p).counting })
	t.Def1("port-count-lines!", func(c call, v value) value {
		if p := portOf(c, v); !p.counting {
			p.counting, p.chars = true, p.bytes
		}
		return vm.Void
	})
	t.Def1("port-next-location", func(c call, p value) value {
		line, column, position := portOf(c, p).Location()
		return vm.Values(line, column, position)
	})
	t.Def("set-port-next-location!", 4, 4, func(c call, args []value) value {
		if p := portOf(c, args[0]); p.counting {
			or := func(v value, otherwise int) int {
				if v == false {
					return otherwise
				}
				return c.Natural(v)
			}
			p.lines, p.column, p.chars = or(args[1], p.lines+1)-1, or(args[2], p.column), or(args[3], p.chars+1)-1
		}
		return vm.Void
	})
	t.Def1("pipe-content-length", func(c call, v value) value {
		if in, ok := v.(*Input); ok && vm.Is[*bytes.Buffer](in.source) {
			return len(in.Rest(c))
		}
		return bufferOf(c, v).Len()
	})
	t.Def("file-position", 1, 2, func(c call, args []value) value {
		if len(args) == 1 {
			return portOf(c, args[0]).bytes
		}
		in := prim.As[*Input](c, "input-port?", AsInput(args[0]))
		if in.Rest(c); args[1] == (term.EOF{}) {
			in.bytes = len(in.data)
		} else {
			in.bytes = min(c.Natural(args[1]), len(in.data))
		}
		return vm.Void
	})
	t.Def("make-pipe", 0, 3, func(call, []value) value {
		pipe, name := new(bytes.Buffer), term.Intern("pipe")
		return vm.Values(&Input{port: port{Name: name}, source: pipe}, NewOutput(name, pipe))
	})
}
