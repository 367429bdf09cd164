package ports

// What the system records about a file.

import (
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func permissions(c call, v value) fs.FileMode {
	bits := c.Natural(v)
	mode := fs.FileMode(bits) & fs.ModePerm
	for i, flag := range [...]fs.FileMode{fs.ModeSticky, fs.ModeSetgid, fs.ModeSetuid} {
		if bits&(0o1000<<i) != 0 {
			mode |= flag
		}
	}
	return mode
}

// A status is what stat tells beyond an fs.FileInfo.
type status struct {
	device, inode, mode, links, user, group, specialDevice, blockSize, blocks int
	accessed, changed                                                         time.Time
}

func identity(c call, info fs.FileInfo) value {
	s := statusOf(c, info)
	return number.Add(number.Shift(s.inode, 64), s.device)
}

func statTable(c call, info fs.FileInfo) value {
	s, facts := statusOf(c, info), table.New(table.Eq)
	for name, n := range map[string]int{
		"device-id": s.device, "inode": s.inode, "mode": s.mode, "hardlink-count": s.links, "user-id": s.user, "group-id": s.group,
		"device-id-for-special-file": s.specialDevice, "size": int(info.Size()), "block-size": s.blockSize, "block-count": s.blocks,
	} {
		facts = facts.With(term.Intern(name), n)
	}
	for name, t := range map[string]time.Time{"access": s.accessed, "modify": info.ModTime(), "change": s.changed, "creation": time.Unix(0, 0)} {
		facts = facts.With(term.Intern(name+"-time-seconds"), int(t.Unix())).With(term.Intern(name+"-time-nanoseconds"), int(t.UnixNano()))
	}
	return facts
}

// stat takes a path and whether a link stands for itself.
func stat(c call, message string, args ...value) fs.FileInfo {
	ask := os.Stat
	if prim.Flag(args, 1, false) {
		ask = os.Lstat
	}
	info, err := ask(Complete(c, args[0]))
	check(c, message, err)
	return info
}

func filePermissions(c call, args []value) value {
	switch mode := prim.Optional(args, 1, false); mode {
	case false:
		stat(c, "access failed", args[0])
		list := term.Null
		for i, name := range [...]string{"read", "write", "execute"} {
			if permitted(c, Complete(c, args[0]), 4>>i) {
				list = term.Cons(term.Intern(name), list)
			}
		}
		return list
	case term.Intern("bits"):
		return statusOf(c, stat(c, "access failed", args[0])).mode & 0o7777
	default:
		check(c, "update failed", os.Chmod(Complete(c, args[0]), permissions(c, mode)))
		return vm.Void
	}
}

// modifySeconds takes a path, a time to set or #f, and what to call on failure.
func modifySeconds(c call, args []value) value {
	name, message := Complete(c, args[0]), "error getting file/directory time"
	info, err := os.Stat(name)
	result := vm.Void
	if prim.Flag(args, 1, false) {
		seconds := prim.As[int](c, "(or/c exact-integer? #f)", args[1])
		message, err = "error setting file/directory time", os.Chtimes(name, time.Time{}, time.Unix(int64(seconds), 0))
	} else if err == nil {
		result = int(info.ModTime().Unix())
	}
	if err != nil && prim.Flag(args, 2, false) {
		return c.TailCall(args[2])
	}
	check(c, message, err)
	return result
}

func installFileFacts(t prim.Table) {
	t.Def1("file-size", func(c call, p value) value { return int(stat(c, "cannot get size", p).Size()) })
	t.Def("file-or-directory-modify-seconds", 1, 3, modifySeconds)
	t.Def("file-or-directory-permissions", 1, 2, filePermissions)
	t.Def("file-or-directory-stat", 1, 2, func(c call, args []value) value { return statTable(c, stat(c, "cannot get stat result", args...)) })
	t.Def("file-or-directory-identity", 1, 2, func(c call, args []value) value {
		return identity(c, stat(c, "error obtaining identity for path", args...))
	})
	for i, class := range [...]string{"other", "group", "user"} {
		t.Value(class+"-permission-bits", 7<<(3*i))
		for j, right := range [...]string{"execute", "write", "read"} {
			t.Value(class+"-"+right+"-bit", 1<<(3*i+j))
		}
	}
	for i, name := range [...]string{"sticky", "set-group-id", "set-user-id"} {
		t.Value(name+"-bit", 0o1000<<i)
	}
	for code, name := range strings.Fields("- fifo character-device - directory - block-device - regular-file - symbolic-link - socket - - file") {
		if name != "-" {
			t.Value(name+"-type-bits", code<<12)
		}
	}
}
