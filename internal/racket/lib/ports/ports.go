// Package ports defines input and output: ports, printing and formatting, reading, and the paths
// and files that ports are opened on.
package ports

import (
	"embed"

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
	installReading(t)
	installReadtables(t)
	installPipes(t)
	installEvents(t)
	installPaths(t)
	installFiles(t)
	installFilePorts(t)
	installConverters(t)
	t.Source(sources, "port.rkt", `call-with-input-string call-with-input-bytes with-input-from-string
		with-input-from-bytes port->list port->lines port->bytes-lines copy-port display-lines
		read-bytes! read-string! peek-bytes! peek-string! call-with-default-reading-parameterization`)
	t.Source(sources, "derived.rkt", `dup-input-port dup-output-port combine-output make-limited-input-port input-port-append
		merge-input peeking-input-port make-input-port/read-to-peek filter-read-input-port special-filter-input-port
		relocate-input-port relocate-output-port transplant-input-port transplant-output-port
		reencode-input-port reencode-output-port convert-stream
		make-tentative-pretty-print-output-port tentative-pretty-print-port-transfer tentative-pretty-print-port-cancel`)
	t.Source(sources, "events.rkt", `eof-evt read-bytes-evt read-bytes!-evt read-bytes-avail!-evt read-string-evt read-string!-evt
		read-line-evt read-bytes-line-evt peek-bytes-evt peek-bytes!-evt peek-bytes-avail!-evt peek-string-evt
		peek-string!-evt regexp-match-evt`)
	t.Source(sources, "files.rkt", `call-with-input-file call-with-input-file* call-with-output-file call-with-output-file*
		with-input-from-file with-output-to-file file->string file->bytes file->lines file->bytes-lines file->value
		file->list display-to-file write-to-file display-lines-to-file find-files fold-files make-parent-directory*
		in-directory copy-directory/files call-with-atomic-output-file pathlist-closure make-temporary-file*
		make-temporary-directory* make-lock-file-name call-with-file-lock/timeout get-preference put-preferences
		preferences-lock-file-mode make-handle-get-preference-locked`)
	t.Source(sources, "paths.rkt", `current-directory-for-user filesystem-root-list path-convention-type build-path/convention-type
		string->some-system-path expand-user-path reroot-path file-or-directory-type path-list-string->path-list
		shrink-path-wrt find-relative-path current-write-relative-directory current-force-delete-permissions`)
	t.In("file/glob").Source(sources, "glob.rkt", "glob in-glob glob-match? glob-quote glob/c glob-capture-dotfiles?")
}

// port is what input and output ports have in common.
type port struct {
	Name value

	release  func(c call) // closes what is behind it, or is nil
	closed   bool
	counting bool // lines and columns are counted
	location

	base       int   // the file-position at which it starts
	origin     value // a program's procedure that knows the location better, or nil
	onCounting value // one to call when counting starts, or nil
	bufferMode value // as last set, or nil
	stream     bool  // it is on a file of the system
}

// A location is where a port has got to. Columns start at 0, and the others count what has passed.
type location struct {
	bytes, chars, lines, column int
	afterReturn                 bool // a linefeed now is part of the same line break
}

func (p *port) advance(data []byte) {
	if p.bytes += len(data); !p.counting {
		return
	}
	for _, r := range string(data) {
		switch p.chars++; {
		case r == '\n' && p.afterReturn:
			p.chars--
		case r == '\n' || r == '\r':
			p.lines, p.column = p.lines+1, 0
		case r == '\t':
			p.column += 8 - p.column%8
		default:
			p.column++
		}
		p.afterReturn = r == '\r'
	}
}

// Position is file-position.
func (p *port) Position() int { return p.base + p.bytes }

// Location is port-next-location. The line and the column are #f unless they are being counted.
func (p *port) Location(c prim.Call) (line, column, position value) {
	switch {
	case !p.counting:
		return false, false, p.base + p.bytes + 1
	case p.origin != nil:
		place := c.Receive(c.Call(p.origin), 3)
		return place[0], place[1], place[2]
	}
	return p.lines + 1, p.column, p.chars + 1
}

func (p *port) countLines(c call) {
	if !p.counting {
		p.counting, p.chars = true, p.base+p.bytes
		if p.onCounting != nil {
			c.Call(p.onCounting)
		}
	}
}

func (p *port) close(c call) value {
	wasOpen := !p.closed
	if p.closed = true; wasOpen && p.release != nil {
		p.release(c)
	}
	return vm.Void
}

func (p *port) label(direction string) string {
	if vm.Is[*term.Symbol](p.Name) || isPathString(p.Name) {
		return "#<" + direction + "-port:" + term.Display(p.Name) + ">"
	}
	return "#<" + direction + "-port>"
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
			return &Input{port: port{Name: term.Intern("stdin")}, source: stream{rt.Stdin}}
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
	t.Def1("string-port?", func(c call, p value) value {
		if in, ok := AsInput(p).(*Input); ok {
			return in.source == nil
		}
		return vm.Is[*stringSink](prim.As[*Output](c, "port?", asOutput(p)).writer)
	})
	t.Def1("file-stream-port?", func(c call, p value) value { return portOf(c, p).stream })
	t.Def1("terminal-port?", func(c call, p value) value { portOf(c, p); return false })
	t.Def1("port-closed?", func(c call, p value) value { return portOf(c, p).closed })
	t.Def1("close-input-port", func(c call, p value) value { return prim.As[*Input](c, "input-port?", AsInput(p)).close(c) })
	t.Def1("close-output-port", func(c call, p value) value { return prim.As[*Output](c, "output-port?", asOutput(p)).close(c) })
	t.Def1("port-counts-lines?", func(c call, p value) value { return portOf(c, p).counting })
	t.Def1("port-waiting-peer?", func(c call, p value) value { portOf(c, p); return false })
	t.Def1("port-count-lines!", func(c call, p value) value { portOf(c, p).countLines(c); return vm.Void })
	t.Parameter(countLines)
	t.Def1("port-next-location", func(c call, p value) value {
		line, column, position := portOf(c, p).Location(c)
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
	t.Def("file-position", 1, 2, func(c call, args []value) value {
		p := portOf(c, args[0])
		if len(args) == 1 {
			return p.Position()
		}
		position := toEnd
		if args[1] != (term.EOF{}) {
			position = c.Size(args[1])
		}
		if !prim.As[seeker](c, "port?", asOutput(AsInput(args[0]))).seek(c, position) {
			panic(c.Fail("setting position allowed for file-stream and string ports only", "port", args[0], "position", args[1]))
		}
		return vm.Void
	})
	t.Def1("file-position*", func(c call, v value) value { return portOf(c, v).Position() })
	t.Def("file-stream-buffer-mode", 1, 2, func(c call, args []value) value {
		p := portOf(c, args[0])
		if len(args) == 2 { // nothing is held back in any mode
			p.bufferMode = c.Symbol(args[1])
			return vm.Void
		} else if p.bufferMode == nil && (p.stream || p.Name == term.Intern("stdout")) {
			return term.Intern("block")
		}
		return prim.OrFalse(p.bufferMode)
	})
}

// A seeker moves to a position, or reports that it cannot.
type seeker interface {
	seek(c call, position int) bool
}

const toEnd = -1

var countLines = &vm.Parameter{Name: "port-count-lines-enabled", Default: false}

// opened makes a new port count lines if port-count-lines-enabled asks for that.
func opened[P anyPort](c call, p P) P {
	if term.IsTrue(countLines.Get(c.Machine)) {
		p.common().countLines(c)
	}
	return p
}
