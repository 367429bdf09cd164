// Package system defines what a program may learn about the world around it: the time, its
// arguments and environment, and where its own files are.
package system

import (
	"embed"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/metrics"
	"time"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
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
func Install(table expand.Table) {
	t := prim.Table{Table: table.Table}
	installClock(t)
	installEnvironment(t)
	installDates(table)
	installRuntimePaths(table)
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

func metric(name string) metrics.Value {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value
}

func installClock(t prim.Table) {
	start := time.Now()
	t.Fn0("current-seconds", func(*vm.Machine) value { return int(time.Now().Unix()) })
	t.Fn0("current-milliseconds", func(*vm.Machine) value { return int(time.Now().UnixMilli()) })
	t.Fn0("current-inexact-milliseconds", func(*vm.Machine) value { return milliseconds(time.Duration(time.Now().UnixNano())) })
	t.Fn0("current-inexact-monotonic-milliseconds", func(*vm.Machine) value { return milliseconds(time.Since(start)) })
	t.Def("current-process-milliseconds", 0, 1, func(call, []value) value {
		used, known := processorTime()
		if !known {
			used = time.Since(start)
		}
		return int(milliseconds(used))
	})
	t.Fn0("current-gc-milliseconds", func(*vm.Machine) value {
		return int(1000 * metric("/cpu/classes/gc/total:cpu-seconds").Float64())
	})
	t.Def("current-memory-use", 0, 1, func(call, []value) value { return int(metric("/memory/classes/heap/objects:bytes").Uint64()) })
	t.Def("collect-garbage", 0, 1, func(call, []value) value { runtime.GC(); return vm.Void })
}

// environment holds what putenv has set, which only this runtime sees.
type environment map[string]string

func environmentOf(c call) environment {
	return *vm.Extension(c.Runtime, func(*vm.Runtime) *environment { return &environment{} })
}

func installEnvironment(t prim.Table) {
	t.Parameter(&vm.Parameter{Name: "current-command-line-arguments", Init: func(m *vm.Machine) value {
		args := &term.Vector{Immutable: true}
		for _, arg := range m.Args {
			args.Items = append(args.Items, term.NewString(arg))
		}
		return args
	}})
	t.Def1("getenv", func(c call, name value) value {
		text, ok := environmentOf(c)[c.Text(name)]
		if !ok {
			text, ok = os.LookupEnv(c.Text(name))
		}
		if !ok {
			return false
		}
		return term.NewString(text)
	})
	t.Def2("putenv", func(c call, name, text value) value { environmentOf(c)[c.Text(name)] = c.Text(text); return true })
	t.Fn0("getpid", func(*vm.Machine) value { return os.Getpid() })
	t.Fn0("version", func(*vm.Machine) value { return term.NewString("8.7") })
	t.Def("system-type", 0, 1, func(c call, args []value) value {
		switch {
		case prim.Optional(args, 0, term.Intern("os")) != term.Intern("os"):
			panic(c.Unsupported("system-type of " + term.Print(args[0])))
		case runtime.GOOS == "darwin":
			return term.Intern("macosx")
		case runtime.GOOS == "windows":
			return term.Intern("windows")
		}
		return term.Intern("unix")
	})
	t.Def("find-executable-path", 1, 3, func(c call, args []value) value {
		if found, err := exec.LookPath(ports.PathArg(c, args[0])); err == nil {
			return ports.Path(found)
		}
		return false
	})
	t.Def1("find-system-path", func(c call, kind value) value {
		switch c.Symbol(kind).Name() {
		case "temp-dir":
			return ports.Path(os.TempDir())
		case "run-file", "exec-file":
			return ports.Path(os.Args[0])
		case "home-dir":
			if home, err := os.UserHomeDir(); err == nil {
				return ports.Path(home + "/")
			}
		case "orig-dir":
			if directory, err := os.Getwd(); err == nil {
				return ports.Path(directory + "/")
			}
		}
		panic(c.Unsupported("find-system-path of " + term.Print(kind)))
	})
}

func installRuntimePaths(t expand.Table) {
	t.Macro("define-runtime-path", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var name, path *syntax.Syntax
		c.Parse(form, "(_ name:id path)", &name, &path)
		return c.Quasi("(define $1 ($2 $3))", name, besideSource(name), path)
	})
	t.Macro("define-runtime-path-list", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var name, paths *syntax.Syntax
		c.Parse(form, "(_ name:id paths)", &name, &paths)
		return c.Quasi("(define $1 (map $2 $3))", name, besideSource(name), paths)
	})
	t.Macro("define-runtime-paths", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var names []*syntax.Syntax
		var paths *syntax.Syntax
		c.Parse(form, "(_ (name:id ...) paths)", &names, &paths)
		return c.Quasi("(define-values ($1) (apply values (map $2 (call-with-values (lambda () $3) list))))",
			names, besideSource(form), paths)
	})
}

// besideSource returns a procedure that completes a path from the folder of the file in which s was written.
func besideSource(s *syntax.Syntax) *vm.Primitive {
	const who = "define-runtime-path"
	folder := "."
	if s.At.Known() {
		folder = filepath.Dir(s.At.File.Name)
	}
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	return vm.Fn1(who, func(m *vm.Machine, path value) value {
		if !vm.Is[*term.Symbol](path) && filepath.IsAbs(ports.PathArg(call{Machine: m, Who: who}, path)) {
			return m.TailCall(m.Builtin("build-path"), path)
		}
		return m.TailCall(m.Builtin("build-path"), ports.Path(folder), path)
	})
}
