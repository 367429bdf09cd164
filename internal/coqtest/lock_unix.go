//go:build unix

package coqtest

import (
	"os"
	"syscall"
)

// lock waits until no other test holds the file, so that the theory is compiled only once.
func lock(path string) (unlock func(), err error) {
	f, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(f.Fd()), syscall.LOCK_EX); err != nil {
		f.Close()
		return nil, err
	}
	return func() { f.Close() }, nil
}
