// Package system defines what a program may learn about the world around it: the time, its
// arguments and environment, and where its own files are.
package system

import (
	"cmp"
	"embed"
	"math/bits"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/metrics"
	"strings"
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

func operatingSystem() string { return strings.Replace(runtime.GOOS, "darwin", "macosx", 1) }

func architecture() string {
	return strings.NewReplacer("amd64", "x86_64", "arm64", "aarch64", "386", "i386").Replace(runtime.GOARCH)
}

// systemType answers for the implementation as Racket CS does, whose behaviour reduct follows.
func systemType(c call, args []value) value {
	system := operatingSystem()
	switch mode := prim.Optional(args, 0, term.Intern("os")); term.Write(mode) {
	case "os":
		if system != "macosx" && system != "windows" {
			system = "unix"
		}
		return term.Intern(system)
	case "os*":
		return term.Intern(system)
	case "arch":
		return term.Intern(architecture())
	case "word":
		return bits.UintSize
	case "vm":
		return term.Intern("chez-scheme")
	case "gc":
		return term.Intern("cs")
	case "link":
		return term.Intern("static")
	case "cross":
		return term.Intern("infer")
	case "so-mode":
		return term.Intern("local")
	case "machine":
		return term.NewString(system + " " + architecture())
	case "so-suffix":
		return &term.Bytes{Data: []byte(cmp.Or(map[string]string{"macosx": ".dylib", "windows": ".dll"}[system], ".so"))}
	default:
		panic(c.Unsupported("system-type of " + term.Print(mode)))
	}
}

func installEnvironment(t prim.Table) {
	t.Parameter(&vm.Parameter{Name: "current-command-line-arguments", Init: func(m *vm.Machine) value {
		args := &term.Vector{Immutable: true}
		for _, arg := range m.Args {
			args.Items = append(args.Items, term.NewString(arg))
		}
		return args
	}})
	installVariables(t)
	t.Fn0("getpid", func(*vm.Machine) value { return os.Getpid() })
	t.Fn0("version", func(*vm.Machine) value { return term.NewString("8.7") })
	t.Def("system-type", 0, 1, systemType)
	t.Def("system-library-subpath", 0, 1, func(c call, args []value) value {
		platform := architecture() + "-" + operatingSystem()
		if !prim.Flag(args, 0, true) {
			return ports.Path(platform)
		}
		return ports.Path(platform + "/" + c.Symbol(prim.Optional(args, 0, term.Intern("cs"))).Name())
	})
	t.Fn0("system-language+country", func(*vm.Machine) value { return term.NewString("en_US") })
	t.Def("gethostname", 0, 0, func(c call, _ []value) value {
		name, err := os.Hostname()
		if err != nil {
			panic(c.FailAs(vm.ExnFail, err.Error()))
		}
		return term.NewString(name)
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
		case "pref-dir", "pref-file":
			if directory, err := os.UserConfigDir(); err == nil && kind == term.Intern("pref-dir") {
				return ports.Path(directory + "/racket/")
			} else if err == nil {
				return ports.Path(directory + "/racket/racket-prefs.rktd")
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
