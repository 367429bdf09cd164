package session

import (
	"testing"
	"time"
)

// A thread's timeout raises the guard too, and may stay unanswered for as long as a built-in procedure takes.
func TestAnInterruptIsNoLimit(t *testing.T) {
	t.Parallel()
	s, answered := New(Options{}), false
	err := s.Do(t.Context(), func() {
		s.Machine.Guard.Interrupt(func() { answered = true })
		time.Sleep(grace + 6*flushInterval)
		s.Machine.Poll()
	})
	if err != nil || s.Abandoned() || !answered {
		t.Errorf("error %v, abandoned %v, answered %v", err, s.Abandoned(), answered)
	}
}
