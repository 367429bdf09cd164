package ports

// Readers that a program supplies.

import (
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// ReadWith serves as the end of a Reader's Foreign. It has a module's read-syntax procedure read
// from the offset of r, moves that offset on, and returns the result as syntax.
func ReadWith(m *vm.Machine, r *read.Reader, procedure, module value, start int) value {
	in := NewInput(Path(Complete(call{Machine: m, Who: "read-syntax"}, Path(r.File.Name))), []byte(r.File.Text))
	in.file, in.counting = r.File, true
	in.Skip(start)
	line, column, position := in.Location()
	in.Skip(r.Offset - start)
	args := []value{in.Name, in, module, line, column, position}
	if !vm.Accepts(procedure, len(args)) {
		args = args[:2]
	}
	result := m.Receive(m.Call(procedure, args...), 1)[0]
	r.Offset = in.bytes
	return syntax.FromDatum(nil, result, r.File.Span(start, r.Offset))
}
