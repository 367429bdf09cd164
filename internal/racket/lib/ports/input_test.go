package ports

import (
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// TestPiecesReadAsTheWhole holds a port that gets one byte at a time to one that has all its text.
func TestPiecesReadAsTheWhole(t *testing.T) {
	builtins := vm.NewTable()
	Install(builtins)
	m := vm.NewMachine(&vm.Runtime{Guard: new(limit.Guard), Builtins: builtins, Show: Show})
	tokens := []string{"(", ")", " ", "\r\n", "ab", "12", "λ", `"s"`, `#\)`, `#\"`, "#true", "'", "; c\n", "#|", "|#", ".", `a\)`, strings.Repeat("x ", 90)}
	operations := []string{"read", "read", "read-line", "read-char", "peek-char", "read-byte"}
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		var text string
		for range random.IntN(12) {
			text += tokens[random.IntN(len(tokens))]
		}
		whole, pieces := NewInput(false, []byte(text)), &Input{source: stream{iotest.OneByteReader(strings.NewReader(text))}}
		pieces.Name = false
		for range 6 {
			name := operations[random.IntN(len(operations))]
			outcome := func(in *Input) string {
				result, raised := m.Try(func() value { return m.Call1(m.Builtin(name), in) })
				if raised != nil {
					result = term.Intern("fault")
				}
				return term.Write(term.List(result, in.Position()))
			}
			if want, got := outcome(whole), outcome(pieces); got != want {
				t.Fatalf("%s on %q: got %s, want %s", name, text, got, want)
			}
		}
	}
}
