//go:build linux || darwin

package ports

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

func statusOf(_ call, info fs.FileInfo) status {
	s := info.Sys().(*syscall.Stat_t)
	accessed, changed := timesOf(s)
	return status{
		int(s.Dev), int(s.Ino), int(s.Mode), int(s.Nlink), int(s.Uid), int(s.Gid), int(s.Rdev), int(s.Blksize), int(s.Blocks),
		accessed, changed,
	}
}

func permitted(_ call, name string, right uint32) bool { return syscall.Access(name, right) == nil }

func tryLock(c call, file *os.File, exclusive bool) bool {
	how := syscall.LOCK_SH
	if exclusive {
		how = syscall.LOCK_EX
	}
	err := syscall.Flock(int(file.Fd()), how|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return false
	}
	check(c, "error getting file lock", err)
	return true
}

func unlock(c call, file *os.File) {
	check(c, "error unlocking file", syscall.Flock(int(file.Fd()), syscall.LOCK_UN))
}
