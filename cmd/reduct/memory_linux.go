package main

import "syscall"

func physicalMemory() uint64 {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return assumedMemory
	}
	return uint64(info.Totalram) * uint64(info.Unit)
}
