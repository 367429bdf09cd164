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

// A tally counts the tests since the last test-results.
type tally struct{ passed, failed int }

func (s *Session) tally(m *vm.Machine) *tally {
	if ForMacros(m) {
		return &s.macroTests
	}
	return &s.tests
}

// Pass counts a test that passed.
func (s *Session) Pass(m *vm.Machine) {
	s.tally(m).passed++
	s.refusal.Input = nil
	rackunit.Record(m, m.Site(), true)
}

// Fail counts a test that failed, and reports it on the error port with its source line.
// Each detail is a line such as Detail makes.
func (s *Session) Fail(m *vm.Machine, at source.Span, summary string, details ...string) {
	s.tally(m).failed++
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
	all, own := m.Tests, *s.tally(m)
	return func() { m.Tests, *s.tally(m) = all, own }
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
	t := s.tally(m)
	switch total := t.passed + t.failed; {
	case t.failed == 1:
		summary = fmt.Sprintf("1 test failed (out of %d total).", total)
	case t.failed > 1:
		summary = fmt.Sprintf("%d tests failed (out of %d total).", t.failed, total)
	case total <= 2:
		summary = [...]string{"No tests run.", "One test passed.", "Both tests passed."}[total]
	default:
		summary = fmt.Sprintf("All %d tests passed.", total)
	}
	*t = tally{}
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
