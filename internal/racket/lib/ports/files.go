package ports

import (
	"errors"
	"io/fs"
	"os"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// check raises the exception for an error of the operating system, if there is one.
func check(c call, message string, err error) {
	if err == nil {
		return
	}
	kind, details := vm.ExnFilesystem, []any{}
	if errors.Is(err, fs.ErrExist) {
		kind = vm.ExnFileExists
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		details, err = append(details, "path", pathErr.Path), pathErr.Err
	}
	panic(c.FailAs(kind, message, append(details, "system error", err.Error())...))
}

func installFiles(t prim.Table) {
	t.DefKw("open-input-file", 1, 1, "mode for-module?", func(c call, args, _ []value) value {
		name := Complete(c, args[0])
		file, err := os.Open(name)
		check(c, "cannot open input file", err)
		return opened(c, &Input{port: port{Name: Path(name), closer: file}, source: file})
	})
	t.DefKw("open-output-file", 1, 1, "exists mode", func(c call, args, kw []value) value {
		name := Complete(c, args[0])
		file, err := os.OpenFile(name, os.O_WRONLY|openFlags(c, prim.Optional(kw, 0, term.Intern("error"))), 0o666)
		if errors.Is(err, fs.ErrExist) {
			panic(c.FailAs(vm.ExnFileExists, "file exists", "path", name))
		}
		check(c, "cannot open output file", err)
		return &Output{port: port{Name: Path(name), closer: file}, writer: file}
	})

	exists := func(name string, stat func(string) (fs.FileInfo, error), test func(fs.FileMode) bool) {
		t.Def1(name, func(c call, p value) value {
			info, err := stat(Complete(c, p))
			return err == nil && test(info.Mode())
		})
	}
	exists("file-exists?", os.Stat, func(mode fs.FileMode) bool { return !mode.IsDir() })
	exists("directory-exists?", os.Stat, fs.FileMode.IsDir)
	exists("link-exists?", os.Lstat, func(mode fs.FileMode) bool { return mode&fs.ModeSymlink != 0 })
	stat := func(c call, p value) fs.FileInfo {
		info, err := os.Stat(Complete(c, p))
		check(c, "cannot get the file's information", err)
		return info
	}
	t.Def1("resolve-path", func(c call, p value) value {
		if target, err := os.Readlink(Complete(c, p)); err == nil {
			return Path(target)
		}
		return Path(term.Display(p))
	})
	t.Def1("file-size", func(c call, p value) value { return int(stat(c, p).Size()) })
	t.Def1("file-or-directory-modify-seconds", func(c call, p value) value { return int(stat(c, p).ModTime().Unix()) })
	t.DefKw("directory-list", 0, 1, "build?", func(c call, args, kw []value) value {
		directory := prim.Optional(args, 0, c.Call(c.Builtin("current-directory")))
		entries, err := os.ReadDir(Complete(c, directory))
		check(c, "could not open directory", err)
		var list term.Builder
		for _, entry := range entries {
			if name := Path(entry.Name()); prim.Flag(kw, 0, false) {
				list.Add(buildPath(c, []value{directory, name}))
			} else {
				list.Add(name)
			}
		}
		return list.List()
	})
	installFileChanges(t)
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

func installFileChanges(t prim.Table) {
	change := func(name, message string, f func(name string) error) {
		t.Def1(name, func(c call, p value) value {
			check(c, message, f(Complete(c, p)))
			return vm.Void
		})
	}
	change("delete-file", "cannot delete file", os.Remove)
	change("delete-directory", "cannot delete directory", os.Remove)
	change("make-directory", "cannot make directory", func(name string) error { return os.Mkdir(name, 0o777) })
	change("make-directory*", "cannot make directory", func(name string) error { return os.MkdirAll(name, 0o777) })
	t.DefKw("delete-directory/files", 1, 1, "must-exist?", func(c call, args, kw []value) value {
		if _, err := os.Lstat(Complete(c, args[0])); prim.Flag(kw, 0, true) {
			check(c, "cannot delete", err)
		}
		check(c, "cannot delete", os.RemoveAll(Complete(c, args[0])))
		return vm.Void
	})
	transfer := func(name string, f func(from, to string) error) {
		t.Def(name, 2, 3, func(c call, args []value) value {
			to := Complete(c, args[1])
			if _, err := os.Lstat(to); err == nil && !prim.Flag(args, 2, false) {
				panic(c.FailAs(vm.ExnFileExists, "the destination already exists", "path", to))
			}
			check(c, "failed", f(Complete(c, args[0]), to))
			return vm.Void
		})
	}
	transfer("rename-file-or-directory", os.Rename)
	transfer("copy-file", copyFile)

	t.DefKw("make-temporary-file", 0, 3, "copy-from base-dir", func(c call, args, kw []value) value {
		return makeTemporary(c, args, prim.Optional(args, 1, prim.OrFalse(kw[0])), prim.Optional(args, 2, prim.OrFalse(kw[1])))
	})
	t.DefKw("make-temporary-directory", 0, 1, "base-dir", func(c call, args, kw []value) value {
		return makeTemporary(c, args, term.Intern("directory"), prim.OrFalse(kw[0]))
	})
}

func copyFile(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o666)
}

// makeTemporary takes an optional template for the name. The contents are #f, 'directory or a file to copy.
func makeTemporary(c call, args []value, contents, base value) value {
	pattern, directory := strings.Replace(c.Text(prim.Optional(args, 0, term.NewString("rkttmp~a"))), "~a", "*", 1), ""
	if base != false {
		directory = Complete(c, base)
	}
	if contents == term.Intern("directory") {
		name, err := os.MkdirTemp(directory, pattern)
		check(c, "cannot make directory", err)
		return Path(name)
	}
	file, err := os.CreateTemp(directory, pattern)
	check(c, "cannot make file", err)
	if check(c, "cannot make file", file.Close()); contents != false {
		check(c, "cannot copy file", copyFile(Complete(c, contents), file.Name()))
	}
	return Path(file.Name())
}
