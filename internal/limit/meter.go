package limit

import "sync/atomic"

// A Meter shows long work to whoever reports progress. It is safe for concurrent use, and a nil
// Meter ignores what it is told.
type Meter struct {
	steps   atomic.Int64
	running atomic.Pointer[string]
}

// Add counts steps of work, of which the latest was in running.
func (m *Meter) Add(steps int, running string) {
	if m != nil {
		m.steps.Add(int64(steps))
		m.running.Store(&running)
	}
}

// Read returns the steps so far, what ran last, and the bytes of memory in use.
func (m *Meter) Read() (steps int64, running string, memory uint64) {
	if last := m.running.Load(); last != nil {
		running = *last
	}
	return m.steps.Load(), running, memoryInUse()
}
