package main

import (
	"encoding/binary"
	"syscall"
)

func physicalMemory() uint64 {
	size, err := syscall.Sysctl("hw.memsize")
	if err != nil {
		return assumedMemory
	}
	var word [8]byte // Sysctl takes a last zero byte for the end of a string
	copy(word[:], size)
	return binary.LittleEndian.Uint64(word[:])
}
