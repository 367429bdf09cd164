package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
)

// assumedMemory stands in where the system does not say how much there is.
const assumedMemory = 8 << 30

// machineMemory returns the physical memory, or the container's limit if that is less.
func machineMemory() uint64 {
	total := physicalMemory()
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path)
		if bound, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
			total = min(total, bound)
		}
	}
	return total
}

// minimumGrowth is how much may be allocated between collections, however little is live. Go's
// 4 MB would have a small model collect hundreds of times a second.
const minimumGrowth = 16 << 20

// Loading allocates about loadingCost bytes for each byte of source, and most of that stays
// live until the end, so the first collection waits for it, up to longestWait bytes.
const (
	loadingCost = 250
	longestWait = 192 << 20
)

// tuneCollector trades a little memory for throughput, unless the user has set GOGC.
func tuneCollector(maxMemory uint64, files []string) {
	debug.SetMemoryLimit(int64(maxMemory + maxMemory/8))
	if os.Getenv("GOGC") != "" {
		return
	}
	first := uint64(minimumGrowth)
	for _, file := range files {
		if info, err := os.Stat(file); err == nil && info.Mode().IsRegular() {
			first = max(first, min(loadingCost*uint64(info.Size()), longestWait))
		}
	}
	allowGrowth(first)
}

// allowGrowth sets when the next collection happens, and runs again after it.
func allowGrowth(growth uint64) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	// The percentage scales Go's least heap of 4 MB too.
	debug.SetGCPercent(int(max(100, 100*growth/max(live[0].Value.Uint64(), 4<<20))))
	runtime.AddCleanup(new(*byte), allowGrowth, uint64(minimumGrowth))
}
