package bridge

import (
	"fmt"
	"io"
	"strings"

	"github.com/reduct-lang/reduct/internal/pretty"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/lib/rackunit"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Pass counts a test that passed.
func (s *Session) Pass(m *vm.Machine) {
	s.passed++
	s.refusal.Input = nil
	rackunit.Record(m, m.Site(), true)
}

// Fail counts a test that failed, and reports it on the error port with its source line.
// Each detail is a line such as Detail makes.
func (s *Session) Fail(m *vm.Machine, at source.Span, summary string, details ...string) {
	s.failed++
	rackunit.Record(m, at, false)
	report := source.Errorf(at, "FAILED %s", summary).Render()
	for _, detail := range details {
		report += detail + "\n"
	}
	if why := s.whyFailed(m, at); why != "" {
		report += why + "\n"
	}
	write(m, ports.Stderr(m), report)
}

// SaveCounts returns a function that forgets the tests that have run since.
func (s *Session) SaveCounts(m *vm.Machine) (restore func()) {
	tests, passed, failed := m.Tests, s.passed, s.failed
	return func() { m.Tests, s.passed, s.failed = tests, passed, failed }
}

// Detail shows a value, with a label, in the report of a failed test.
func Detail(m *vm.Machine, label string, v vm.Value) string {
	label = fmt.Sprintf("%10s: ", label)
	if _, isList := v.(*term.Pair); !isList {
		return label + m.Show(m, v)
	}
	return label + layOut(v, term.PrintMode, len(label))
}

// Summarize is test-results: it prints how the tests since its last call went.
func (s *Session) Summarize(m *vm.Machine) {
	var summary string
	switch total := s.passed + s.failed; {
	case s.failed == 1:
		summary = fmt.Sprintf("1 test failed (out of %d total).", total)
	case s.failed > 1:
		summary = fmt.Sprintf("%d tests failed (out of %d total).", s.failed, total)
	case total <= 2:
		summary = [...]string{"No tests run.", "One test passed.", "Both tests passed."}[total]
	default:
		summary = fmt.Sprintf("All %d tests passed.", total)
	}
	s.passed, s.failed = 0, 0
	write(m, ports.Stdout(m), summary+"\n")
}

func write(m *vm.Machine, port io.Writer, text string) {
	if _, err := io.WriteString(port, text); err != nil {
		panic(m.Errorf(vm.ExnFail, "error writing to port: %v", err))
	}
}

// layOut breaks a value into lines, of which the first starts in a column and the rest are indented to it.
func layOut(v vm.Value, mode term.Mode, column int) string {
	return strings.ReplaceAll(pretty.Format(v, mode, pretty.DefaultWidth-column), "\n", "\n"+strings.Repeat(" ", column))
}
