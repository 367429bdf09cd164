package ports

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// check raises the exception for an error of the operating system, if there is one. The details
// default to the path that the error names.
func check(c call, message string, err error, details ...any) {
	if err == nil {
		return
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && details == nil {
		details = []any{"path", pathErr.Path}
	}
	errno, numbered := errors.AsType[syscall.Errno](err)
	switch {
	case errors.Is(err, fs.ErrExist) && errno != syscall.ENOTEMPTY:
		panic(c.FailAs(vm.ExnFileExists, message+";\n the path already exists", details...))
	case !numbered:
		panic(c.FailAs(vm.ExnFilesystem, message, append(details, "system error", err.Error())...))
	}
	message = c.Who + ": " + message
	for detail := range slices.Chunk(details, 2) {
		message += fmt.Sprintf("\n  %s: %s", detail[0], detail[1])
	}
	cause := errno.Error()
	message += fmt.Sprintf("\n  system error: %s%s; errno=%d", strings.ToUpper(cause[:1]), cause[1:], int(errno))
	code := term.Cons(int(errno), term.Intern("posix"))
	panic(c.Raise(c.Call(c.Builtin("make-exn:fail:filesystem:errno"), term.NewString(message), c.Marks(), code)))
}

func installFiles(t prim.Table) {
	installFileFacts(t)
	exists := func(name string, stat func(string) (fs.FileInfo, error), test func(fs.FileMode) bool) {
		t.Def1(name, func(c call, p value) value {
			info, err := stat(Complete(c, p))
			return err == nil && test(info.Mode())
		})
	}
	exists("file-exists?", os.Stat, func(mode fs.FileMode) bool { return !mode.IsDir() })
	exists("directory-exists?", os.Stat, fs.FileMode.IsDir)
	exists("link-exists?", os.Lstat, func(mode fs.FileMode) bool { return mode&fs.ModeSymlink != 0 })
	t.Def1("resolve-path", func(c call, p value) value {
		if target, err := os.Readlink(Complete(c, p)); err == nil {
			return Path(target)
		}
		return Path(term.Display(p))
	})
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

func installFileChanges(t prim.Table) {
	change := func(name, message string, f func(name string) error) {
		t.Def1(name, func(c call, p value) value {
			check(c, message, f(Complete(c, p)))
			return vm.Void
		})
	}
	change("delete-file", "cannot delete file", func(name string) error { return remove(name, false, syscall.EISDIR) })
	change("delete-directory", "cannot delete directory", func(name string) error { return remove(name, true, syscall.ENOTDIR) })
	t.Def("make-directory", 1, 2, func(c call, args []value) value {
		check(c, "cannot make directory", os.Mkdir(Complete(c, args[0]), permissions(c, prim.Optional(args, 1, 0o777))))
		return vm.Void
	})
	t.Def2("make-file-or-directory-link", func(c call, to, p value) value {
		check(c, "cannot make link", os.Symlink(PathArg(c, to), Complete(c, p)), "path", Complete(c, p))
		return vm.Void
	})
	change("make-directory*", "cannot make directory", func(name string) error { return os.MkdirAll(name, 0o777) })
	t.DefKw("delete-directory/files", 1, 1, "must-exist?", func(c call, args, kw []value) value {
		if _, err := os.Lstat(Complete(c, args[0])); prim.Flag(kw, 0, true) {
			check(c, "cannot delete", err)
		}
		check(c, "cannot delete", os.RemoveAll(Complete(c, args[0])))
		return vm.Void
	})
	transfer := func(name, message, refusal, destination string, f func(from, to string) error) {
		t.Def(name, 2, 3, func(c call, args []value) value {
			to := Complete(c, args[1])
			if _, err := os.Lstat(to); err == nil && !prim.Flag(args, 2, false) {
				panic(c.FailAs(vm.ExnFileExists, refusal, "source path", Complete(c, args[0]), destination, to))
			}
			check(c, message, f(Complete(c, args[0]), to), "source path", Complete(c, args[0]), destination, to)
			return vm.Void
		})
	}
	transfer("rename-file-or-directory", "cannot rename file or directory",
		"cannot rename file or directory;\n the destination path already exists", "dest path", os.Rename)
	transfer("copy-file", "cannot open source file", "destination exists", "destination path", copyFile)

	t.DefKw("make-temporary-file", 0, 3, "copy-from base-dir", func(c call, args, kw []value) value {
		return makeTemporary(c, args, prim.Optional(args, 1, prim.OrFalse(kw[0])), prim.Optional(args, 2, prim.OrFalse(kw[1])))
	})
	t.DefKw("make-temporary-directory", 0, 1, "base-dir", func(c call, args, kw []value) value {
		return makeTemporary(c, args, term.Intern("directory"), prim.OrFalse(kw[0]))
	})
}

// remove deletes a directory or a file, and not one where the other was meant.
func remove(name string, directory bool, otherwise error) error {
	if info, err := os.Lstat(name); err == nil && info.IsDir() != directory {
		return &fs.PathError{Path: name, Err: otherwise}
	}
	return os.Remove(name)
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
