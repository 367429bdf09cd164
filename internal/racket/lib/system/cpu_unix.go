//go:build unix

package system

import (
	"syscall"
	"time"
)

// processorTime returns the user and system time of the process, and whether it is known.
func processorTime() (time.Duration, bool) {
	var usage syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), err == nil
}
