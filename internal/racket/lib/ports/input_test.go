package ports

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func newTestMachine() *vm.Machine {
	builtins := vm.NewTable()
	Install(builtins)
	return vm.NewMachine(&vm.Runtime{Guard: new(limit.Guard), Builtins: builtins, Show: Show})
}

// A terminal gives one of its lines at each read.
type terminal []string

func (t *terminal) Read(buffer []byte) (int, error) {
	if len(*t) == 0 {
		return 0, io.EOF
	}
	n := copy(buffer, (*t)[0])
	*t = (*t)[1:]
	return n, nil
}

func TestReadAwaitsNoLineAfterItsDatum(t *testing.T) {
	m, lines := newTestMachine(), &terminal{"(a\n", "b)\n", "5\n", "c\n"}
	in := &Input{port: port{Name: false}, source: stream{lines}}
	for i, want := range []string{"(a b)", "5", "c"} {
		if got := term.Write(m.Call1(m.Builtin("read"), in)); got != want || len(*lines) != 2-i {
			t.Fatalf("read %s and left %q, want %s", got, *lines, want)
		}
	}
}

// TestPiecesReadAsTheWhole holds a port that gets one byte at a time to one that has all its text.
func TestPiecesReadAsTheWhole(t *testing.T) {
	m := newTestMachine()
	tokens := []string{"(", ")", " ", "\r\n", "ab", "12", "λ", `"s"`, `#\)`, `#\"`, "#true", "'", "; c\n", "#|", "|#", ".", `a\)`, strings.Repeat("x ", 90),
		"#hash((a . 1))", "#hasheq()", `#rx"a"`, `#px#"a"`, `#"\101"`, `"\ud83d\ude00"`, `#\space`, `#\λ`, `#\u3bb`, `#\101`, "#<<E\na\nE\n",
		"#s(p 1)", "#fl(1.0)", "#2(a)", "(#0=a #0#)", "#;", "#&", ",@", "#,@", "#:k", "#e1.5", "#ci A", "(a . b)", "(a . b . c)", "\u2003", "#!/a\n", "|a)|"}
	operations := []string{"read", "read", "read-line", "read-char", "peek-char", "read-byte"}
	random := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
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
