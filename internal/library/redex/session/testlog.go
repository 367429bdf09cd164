package session

import (
	"fmt"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Pass counts a test that passed.
func (s *Session) Pass(m *vm.Machine) {
	s.passed++
	m.Tests.Record(true)
}

// Fail counts a test that failed, and reports it on the error port with its source line.
// Each detail is a line such as Detail makes.
func (s *Session) Fail(m *vm.Machine, at source.Span, summary string, details ...string) {
	s.failed++
	m.Tests.Record(false)
	report := source.Errorf(at, "FAILED %s", summary).Render()
	for _, detail := range details {
		report += detail + "\n"
	}
	writeString(m, "current-error-port", report)
}

// Detail shows a value, with a label, in the report of a failed test.
func Detail(m *vm.Machine, label string, v vm.Value) string {
	label = fmt.Sprintf("%10s: ", label)
	if line := label + m.Show(m, v); len([]rune(line)) <= lineWidth {
		return line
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
	writeString(m, "current-output-port", summary+"\n")
}

func writeString(m *vm.Machine, port, text string) {
	m.Call2(m.Builtin("write-string"), term.NewString(text), m.Call(m.Builtin(port)))
}

const lineWidth = 79

// layOut breaks a value into lines, of which the first starts in a column and the rest are indented to it.
func layOut(v vm.Value, mode term.Mode, column int) string {
	return strings.ReplaceAll(term.Show(v, mode), "\n", "\n"+strings.Repeat(" ", column))
}
