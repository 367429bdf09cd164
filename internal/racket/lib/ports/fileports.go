package ports

// Ports on files.

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An openFile is behind an input port, an output port, or one of each. Each has a position of its
// own, and setting either sets both.
type openFile struct {
	*os.File
	in    *Input
	out   *Output
	users int
}

// A fileSource reads the part of a file that its port lacks.
type fileSource struct{ *openFile }

func (f *fileSource) supply(c call, in *Input, d demand) value {
	if f.out == nil { // it may be a device or a named pipe, which has no positions
		return stream{f.File}.supply(c, in, d)
	}
	return stream{io.NewSectionReader(f.File, int64(len(in.data)), prim.MaxSize)}.supply(c, in, d)
}

// reload forgets what was read, since the file may have changed, and reads it up to a position.
func (f *fileSource) reload(c call, in *Input, position int) {
	f.seek(c, 0)
	in.data, in.file, in.ended, in.bytes = nil, nil, false, 0
	if position == toEnd {
		in.Rest(c)
	} else {
		in.peekBytes(c, 0, position, false)
	}
	if f.out != nil {
		f.out.bytes = f.seek(c, position)
	}
}

func (f *openFile) seek(c call, position int) int {
	whence := io.SeekStart
	if position == toEnd {
		position, whence = 0, io.SeekEnd
	}
	at, err := f.Seek(int64(position), whence)
	if check(c, "error setting the position", err); f.in != nil {
		f.in.bytes, f.in.data, f.in.file, f.in.ended = int(at), slices.Clip(f.in.data[:min(int(at), len(f.in.data))]), nil, false
	}
	return int(at)
}

func (f *openFile) port(name string) port {
	f.users++
	return port{Name: Path(name), stream: true, release: func(c call) {
		if f.users--; f.users == 0 {
			check(c, "error closing the file", f.Close())
		}
	}}
}

func (f *openFile) input(c call) *Input {
	f.in = &Input{port: f.port(f.Name()), source: &fileSource{f}}
	return opened(c, f.in)
}

func (f *openFile) output(c call) *Output {
	f.out = &Output{port: f.port(f.Name()), writer: f}
	return opened(c, f.out)
}

// create takes the keywords exists, mode and permissions.
func create(c call, path value, access int, kw []value) *openFile {
	name := Complete(c, path)
	flags := openFlags(c, prim.Optional(kw, 0, term.Intern("error")))
	file, err := os.OpenFile(name, access|flags, permissions(c, prim.Optional(kw, 2, 0o666)))
	if errors.Is(err, fs.ErrExist) {
		panic(c.FailAs(vm.ExnFileExists, "file exists", "path", name))
	}
	check(c, "cannot open output file", err)
	return &openFile{File: file}
}

func openFlags(c call, exists value) int {
	switch c.Symbol(exists).Name() {
	case "error":
		return os.O_CREATE | os.O_EXCL
	case "replace", "truncate", "truncate/replace":
		return os.O_CREATE | os.O_TRUNC
	case "must-truncate":
		return os.O_TRUNC
	case "append":
		return os.O_CREATE | os.O_APPEND
	case "update":
		return 0
	case "can-update":
		return os.O_CREATE
	}
	panic(c.Expected("(or/c 'error 'append 'update 'can-update 'replace 'truncate 'must-truncate 'truncate/replace)", exists))
}

// fileOf returns the file behind an open port.
func fileOf(c call, v value) *openFile {
	if in, ok := AsInput(v).(*Input); ok && vm.Is[*fileSource](in.source) {
		return InputArg(c, []value{in}, 0).source.(*fileSource).openFile
	} else if out, ok := asOutput(v).(*Output); ok && vm.Is[*openFile](out.writer) {
		out.checkOpen(c)
		return out.writer.(*openFile)
	}
	panic(c.Expected("file-stream-port?", v))
}

func installFilePorts(t prim.Table) {
	t.DefKw("open-input-file", 1, 1, "mode for-module?", func(c call, args, _ []value) value {
		name := Complete(c, args[0])
		if info, err := os.Stat(name); err == nil && info.IsDir() {
			check(c, "cannot open input file", errors.New("path refers to a directory; rkt_err=9"), "path", name)
		}
		file, err := os.Open(name)
		check(c, "cannot open input file", err)
		return (&openFile{File: file}).input(c)
	})
	const keywords = "exists mode permissions"
	t.DefKw("open-output-file", 1, 1, keywords, func(c call, args, kw []value) value {
		return create(c, args[0], os.O_WRONLY, kw).output(c)
	})
	t.DefKw("open-input-output-file", 1, 1, keywords, func(c call, args, kw []value) value {
		f := create(c, args[0], os.O_RDWR, kw)
		return vm.Values(f.input(c), f.output(c))
	})
	t.Def2("file-truncate", func(c call, port, size value) value {
		check(c, "error setting file size", fileOf(c, OutputArg(c, []value{port}, 0)).Truncate(int64(c.Size(size))))
		return vm.Void
	})
	t.Def1("port-file-identity", func(c call, port value) value {
		info, err := fileOf(c, port).Stat()
		check(c, "error obtaining identity", err)
		return identity(c, info)
	})
	t.Def2("port-try-file-lock?", func(c call, port, mode value) value {
		exclusive := mode == term.Intern("exclusive")
		if !exclusive && mode != term.Intern("shared") {
			panic(c.Expected("(or/c 'shared 'exclusive)", mode))
		}
		return tryLock(c, fileOf(c, port).File, exclusive)
	})
	t.Def1("port-file-unlock", func(c call, port value) value { unlock(c, fileOf(c, port).File); return vm.Void })
}
