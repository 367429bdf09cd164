package main

import (
	"errors"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
)

// A byteSize is a flag such as 500M, 1.5GB or 2GiB. Units are powers of 1024.
type byteSize uint64

func (s *byteSize) String() string { return strconv.FormatUint(uint64(*s), 10) }
func (s *byteSize) Type() string   { return "size" }

func (s *byteSize) Set(text string) error {
	number := strings.TrimRight(strings.ToUpper(text), "KMGTIB ")
	unit := strings.TrimSpace(strings.ToUpper(text)[len(number):])
	power := 0
	if unit != "" && unit != "B" {
		power = strings.IndexByte("KMGT", unit[0]) + 1
		if suffix := unit[1:]; power == 0 || suffix != "" && suffix != "B" && suffix != "IB" {
			number = ""
		}
	}
	n, err := strconv.ParseFloat(number, 64)
	if n = math.Ldexp(n, 10*power); err != nil || !(n >= 1<<20 && n < math.MaxInt64) {
		return errors.New("expected a size of at least 1M, such as 500M or 4G")
	}
	*s = byteSize(n)
	return nil
}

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
