package ports

// Structures that act as ports.

import (
	"io"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// Each holds a port, or the index of an immutable field, so no structure leads back to itself.
var (
	propInput  = portProperty[*Input]("input")
	propOutput = portProperty[*Output]("output")
)

func portProperty[T any](direction string) *vm.Property {
	p := &vm.Property{Name: "prop:" + direction + "-port"}
	p.Guard = vm.Fn2(p.Name, func(m *vm.Machine, v, info value) value {
		const immutableFields = 5 // in the results of struct-type-info
		c := call{Machine: m, Who: p.Name}
		if !vm.Is[T](portIn(v, p)) && !slices.Contains(c.Items(c.Items(info)[immutableFields]), v) {
			panic(c.Expected("an "+direction+" port or the index of an immutable field", v))
		}
		return v
	})
	return p
}

// portIn follows a property from structure to structure.
func portIn(v value, p *vm.Property) value {
	for hasProperty(v, p) {
		s := v.(*vm.Struct)
		target, owner := s.Type.Property(p)
		if field, ok := target.(int); ok {
			target = s.Fields[owner.Offset()+field]
		}
		v = target
	}
	return v
}

func hasProperty(v value, p *vm.Property) bool {
	return vm.Is[*vm.Struct](v) && vm.PropertyOf(v, p) != nil
}

func isInput(v value) bool  { return vm.Is[*Input](v) || hasProperty(v, propInput) }
func isOutput(v value) bool { return vm.Is[*Output](v) || hasProperty(v, propOutput) }

// AsInput returns the port that a structure reads from, which is empty if its field holds none.
// It returns any other value as it is.
func AsInput(v value) value {
	if in := portIn(v, propInput); vm.Is[*Input](in) || !isInput(v) {
		return in
	}
	return NewInput(term.Intern("empty"), nil)
}

// asOutput is AsInput for writing.
func asOutput(v value) value {
	if out := portIn(v, propOutput); vm.Is[*Output](out) || !isOutput(v) {
		return out
	}
	return NewOutput(term.Intern("nowhere"), io.Discard)
}

func installPortProperties(t prim.Table) {
	t.Value(propInput.Name, propInput)
	t.Value(propOutput.Name, propOutput)
}
