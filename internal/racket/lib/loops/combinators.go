package loops

// Sequences made of other sequences.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func mapped(next Iterator, f func(element value) value) Iterator {
	return func(m *vm.Machine) value {
		if element := next(m); element != nil {
			return f(element)
		}
		return nil
	}
}

func installCombinators(t expand.Table) {
	// define takes the maker of an iterator from the arguments, of which the first few are sequences.
	define := func(name string, least, most, sequences int, begin func(m *vm.Machine, args []value) Iterator) {
		t.Fn(name, least, most, func(m *vm.Machine, args []value) value {
			args = slices.Clone(args)
			for i, arg := range args {
				if (sequences == vm.Many || i < sequences) && !isSequence(m, arg) {
					panic(m.ArgError(name, "sequence?", arg))
				}
			}
			return Sequence(func(m *vm.Machine) Iterator { return begin(m, args) })
		})
	}
	define("in-sequences", 0, vm.Many, vm.Many, func(_ *vm.Machine, parts []value) Iterator { return chained(parts, false) })
	t.Alias("sequence-append", "in-sequences")
	define("in-cycle", 0, vm.Many, vm.Many, func(_ *vm.Machine, parts []value) Iterator { return chained(parts, true) })
	define("in-parallel", 0, vm.Many, vm.Many, zipped)
	define("in-indexed", 1, 1, 1, func(m *vm.Machine, args []value) Iterator {
		return zipped(m, []value{args[0], &numbers{from: 0, step: 1}})
	})
	define("in-values-sequence", 1, 1, 1, func(m *vm.Machine, args []value) Iterator {
		return mapped(iterate(m, args[0]), func(element value) value { return term.List(vm.Results(element)...) })
	})
	define("in-values*-sequence", 1, 1, 1, func(m *vm.Machine, args []value) Iterator {
		return mapped(iterate(m, args[0]), func(element value) value {
			if vm.Is[*vm.Multiple](element) || term.IsList(element) {
				return term.List(vm.Results(element)...)
			}
			return element
		})
	})
	define("stop-before", 2, 2, 1, func(m *vm.Machine, args []value) Iterator {
		next := iterate(m, args[0])
		return func(m *vm.Machine) value {
			if element := next(m); element != nil && !term.IsTrue(m.Call(args[1], vm.Results(element)...)) {
				return element
			}
			return nil
		}
	})
	define("stop-after", 2, 2, 1, func(m *vm.Machine, args []value) Iterator {
		next, last := iterate(m, args[0]), value(nil)
		return func(m *vm.Machine) value {
			if last != nil && term.IsTrue(m.Call(args[1], vm.Results(last)...)) {
				return nil
			}
			last = next(m)
			return last
		}
	})
}

func chained(parts []value, cyclic bool) Iterator {
	next, started := overList(term.Null), 0
	return func(m *vm.Machine) value {
		for ; ; started++ {
			if element := next(m); element != nil {
				return element
			}
			if started == len(parts) && (!cyclic || started == 0) {
				return nil
			}
			m.Poll()
			next = iterate(m, parts[started%len(parts)])
		}
	}
}

func zipped(m *vm.Machine, parts []value) Iterator {
	iterators := make([]Iterator, len(parts))
	for i, part := range parts {
		iterators[i] = iterate(m, part)
	}
	return func(m *vm.Machine) value {
		elements := make([]value, len(iterators))
		for i, next := range iterators {
			element := next(m)
			if element == nil {
				return nil
			}
			elements[i] = m.Receive(element, 1)[0]
		}
		return vm.Values(elements...)
	}
}
