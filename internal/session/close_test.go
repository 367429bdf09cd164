package session_test

import (
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
)

func TestCloseEndsGoroutines(t *testing.T) {
	before := runtime.NumGoroutine()
	var out strings.Builder
	s, module := sessiontest.Load(t, session.Options{Stdout: &out}, sessiontest.Write(t, `#lang racket
(require racket/generator)
(define (noisy thunk) (dynamic-wind void thunk (λ () (display "left"))))
(for ([i 20])
  (thread (λ () (noisy thread-receive)))
  (thread (λ () ((generator () (sleep 1000)))))
  ((generator () ((generator () (yield 1))) (noisy yield))))
(sync (system-idle-evt))
(void (thread void))`))
	sessiontest.Must(t, s.Run(t.Context(), module))
	if n := runtime.NumGoroutine() - before; n < 90 {
		t.Fatalf("the program left only %d goroutines", n)
	}
	s.Close()
	for deadline := time.Now().Add(10 * time.Second); runtime.NumGoroutine() > before; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d goroutines are left", runtime.NumGoroutine()-before)
		}
	}
	if err := s.Do(t.Context(), func() {}); err == nil || out.Len() > 0 {
		t.Errorf("after Close the session printed %q, and Do returned %v", out.String(), err)
	}
}
