package loops

// Sequences of the elements of a container, a port or a producer.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// indexable returns the size of a vector, a string or a byte string, and how to read it.
func indexable(v value) (size int, item func(int) value) {
	switch v := v.(type) {
	case *term.String:
		return len(v.Runes), func(i int) value { return term.Char(v.Runes[i]) }
	case *term.Packed:
		return len(v.Items), func(i int) value { return v.Items[i] }
	case *term.Bytes:
		return len(v.Data), func(i int) value { return int(v.Data[i]) }
	}
	items := term.Through(v).(*term.Vector).Items
	return len(items), func(i int) value { return items[i] }
}

func overIndices(from, to, step int, item func(int) value) Iterator {
	left := 0
	if step > 0 && from < to || step < 0 && from > to {
		left = (to-from-step/max(step, -step))/step + 1
	}
	return func(*vm.Machine) value {
		if left == 0 {
			return nil
		}
		left, from = left-1, from+step
		return item(from - step)
	}
}

// slice makes the sequence of a container with optional start, stop and step.
func slice(m *vm.Machine, who string, args []value) value {
	checkOperand(m, who, args[0])
	size, item := indexable(args[0])
	bounds := [...]int{0, size, 1}
	for i, arg := range args[1:] {
		if i != 1 || arg != false {
			bounds[i] = vm.Arg[int](m, who, "exact-integer?", arg)
		}
	}
	from, to, step := bounds[0], bounds[1], bounds[2]
	c, kind := prim.Call{Machine: m, Who: who}, strings.TrimPrefix(who, "in-")
	outside := func(which string, index, least, most int) *vm.Raised {
		if most < least {
			return c.Fail(which+" is out of range for empty "+kind, "index", index)
		}
		return c.Fail(which+" is out of range", which, index, "valid range", fmt.Sprintf("[%d, %d]", least, most), kind, args[0])
	}
	switch {
	case from < 0:
		panic(c.Expected("exact-nonnegative-integer?", from))
	case from >= size && (from != size || to != size):
		panic(outside("starting index", from, 0, size-1))
	case to < -1 || to > size:
		panic(outside("stopping index", to, -1, size))
	case step == 0:
		panic(c.Expected("(and/c exact-integer? (not/c zero?))", step))
	case step > 0 && from > to:
		panic(c.Fail("starting index more than stopping index, but given a positive step", "starting index", from, "stopping index", to, "step", step))
	case step < 0 && from < to:
		panic(c.Fail("starting index less than stopping index, but given a negative step", "starting index", from, "stopping index", to, "step", step))
	}
	return Sequence(func(*vm.Machine) Iterator { return overIndices(from, to, step, item) })
}

// A projection turns an entry of a table into an element of a sequence.
type projection func(key, content value) value

func keyAndValue(key, content value) value { return &vm.Multiple{Values: []value{key, content}} }
func keyOnly(key, _ value) value           { return key }

func overTable(h *table.Hash, project projection) Iterator {
	position := 0
	return func(*vm.Machine) value {
		entry, at := h.Next(position)
		if at < 0 {
			return nil
		}
		position = at + 1
		return project(entry.Key, entry.Value)
	}
}

func overMutableList(list value) Iterator {
	return func(m *vm.Machine) value {
		if term.IsNull(list) {
			return nil
		}
		element := m.Call1(m.Builtin("mcar"), list)
		list = m.Call1(m.Builtin("mcdr"), list)
		return element
	}
}

// reading calls read on a port, and any further arguments, until the end of the file.
func reading(port, read value, more ...value) Iterator {
	args := append([]value{port}, more...)
	return func(m *vm.Machine) value {
		if element := m.Call(read, args...); !vm.Is[term.EOF](element) {
			return element
		}
		return nil
	}
}

func installContainers(t expand.Table) {
	for _, name := range [...]string{"in-vector", "in-string", "in-bytes"} {
		t.Fn(name, 1, 4, func(m *vm.Machine, args []value) value { return slice(m, name, args) })
	}
	t.Fn1("in-mlist", func(_ *vm.Machine, list value) value {
		return Sequence(func(*vm.Machine) Iterator { return overMutableList(list) })
	})
	t.Fn1("in-value", func(_ *vm.Machine, v value) value {
		return Sequence(func(*vm.Machine) Iterator { return overList(term.List(v)) })
	})
	t.Fn1("in-set", func(m *vm.Machine, set value) value {
		if !satisfies(m, "generic-set?", set) {
			panic(m.ArgError("in-set", "generic-set?", set))
		} else if vm.Is[*vm.Struct](set) {
			return m.TailCall(m.Builtin("set->stream"), set)
		}
		return Sequence(func(m *vm.Machine) Iterator { return iterate(m, set) })
	})
	for _, strength := range [...]string{"immutable", "mutable", "weak"} {
		t.Alias("in-"+strength+"-set", "in-set")
	}
	installEntries(t, "", keyAndValue)
	installEntries(t, "-keys", keyOnly)
	installEntries(t, "-values", func(_, content value) value { return content })
	installEntries(t, "-pairs", func(key, content value) value { return term.Cons(key, content) })
	installPorts(t)
	t.Fn("in-producer", 1, vm.Many, inProducer)
}

func installEntries(t expand.Table, suffix string, project projection) {
	t.Fn("in-hash"+suffix, 1, 2, func(m *vm.Machine, args []value) value {
		h := vm.Arg[*table.Hash](m, "in-hash"+suffix, "hash?", term.Through(args[0]))
		return Sequence(func(*vm.Machine) Iterator { return overTable(h, project) })
	})
	for _, strength := range [...]string{"immutable", "mutable", "weak", "ephemeron"} {
		t.Alias("in-"+strength+"-hash"+suffix, "in-hash"+suffix)
	}
}

func installPorts(t expand.Table) {
	// over reads the port that args start with, or else the current one.
	over := func(m *vm.Machine, who string, read value, args []value, more ...value) value {
		port := m.Call(m.Builtin("current-input-port"))
		if len(args) > 0 {
			port = args[0]
		}
		if !satisfies(m, "input-port?", port) {
			panic(m.ArgError(who, "input-port?", port))
		}
		return Sequence(func(*vm.Machine) Iterator { return reading(port, read, more...) })
	}
	t.Fn("in-port", 0, 2, func(m *vm.Machine, args []value) value {
		if len(args) == 0 {
			return over(m, "in-port", m.Builtin("read"), nil)
		}
		return over(m, "in-port", args[0], args[1:])
	})
	for name, read := range map[string]string{"in-input-port-bytes": "read-byte", "in-input-port-chars": "read-char"} {
		t.Fn(name, 1, 1, func(m *vm.Machine, args []value) value { return over(m, name, m.Builtin(read), args) })
	}
	for name, read := range map[string]string{"in-lines": "read-line", "in-bytes-lines": "read-bytes-line"} {
		t.Fn(name, 0, 2, func(m *vm.Machine, args []value) value {
			if len(args) == 2 {
				return over(m, name, m.Builtin(read), args, args[1])
			}
			return over(m, name, m.Builtin(read), args, term.Intern("any"))
		})
	}
}

func inProducer(_ *vm.Machine, args []value) value {
	args = slices.Clone(args)
	next := func(m *vm.Machine) value {
		element := m.Call(args[0], args[min(2, len(args)):]...)
		if len(args) == 1 {
			return element
		}
		if stop := args[1]; vm.IsProcedure(stop) {
			if term.IsTrue(m.Call(stop, vm.Results(element)...)) {
				return nil
			}
		} else if term.Eqv(stop, element) {
			return nil
		}
		return element
	}
	return Sequence(func(*vm.Machine) Iterator { return next })
}
