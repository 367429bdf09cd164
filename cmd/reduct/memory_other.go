//go:build !linux && !darwin

package main

func physicalMemory() uint64 { return assumedMemory }
