package loops

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Iterator returns the next element, which may be several values, or nil at the end. It is
// not called again after that.
type Iterator func(m *vm.Machine) value

// A sequence is a source of iterators.
type sequence struct{ start func(m *vm.Machine) Iterator }

func (*sequence) String() string { return "#<sequence>" }

// Sequence returns a sequence that calls start each time it is run.
func Sequence(start func(m *vm.Machine) Iterator) value { return &sequence{start} }

var propSequence = &vm.Property{Name: "prop:sequence"}

// iterate starts a sequence, and returns nil for any other value.
func iterate(m *vm.Machine, v value) Iterator {
	switch v := v.(type) {
	case *sequence:
		return v.start(m)
	case term.Empty, *term.Pair:
		if term.IsList(v) {
			return overList(v)
		}
	case listStream:
		return overList(v.list)
	case *term.Vector, *term.Packed, *term.String, *term.Bytes:
		size, item := indexable(v)
		return overIndices(0, size, 1, item)
	case *table.Hash:
		return overTable(v, keyAndValue)
	case *term.Proxy:
		return iterate(m, v.Contents())
	case *table.Set:
		return overTable(v.Table(), keyOnly)
	case *vm.Struct:
		if convert := vm.PropertyOf(v, propSequence); convert != nil {
			return start(m, "prop:sequence", m.Call1(convert, v))
		}
	}
	switch {
	case number.IsNatural(v):
		return overStream(&numbers{from: 0, to: v, step: 1})
	case isStream(v):
		return overStream(v)
	case satisfies(m, "input-port?", v):
		return reading(v, m.Builtin("read-byte"))
	case satisfies(m, "mpair?", v):
		return overMutableList(v)
	}
	return nil
}

func satisfies(m *vm.Machine, predicate string, v value) bool {
	return term.IsTrue(m.Call1(m.Builtin(predicate), v))
}

func isSequence(m *vm.Machine, v value) bool {
	return vm.Is[*sequence](v) || vm.PropertyOf(v, propSequence) != nil || iterate(m, v) != nil
}

// start is iterate for an argument that must be a sequence.
func start(m *vm.Machine, who string, v value) Iterator {
	next := iterate(m, v)
	if next == nil {
		panic(m.ArgError(who, "sequence?", v))
	}
	return next
}

func overList(list value) Iterator {
	return func(*vm.Machine) value {
		p, ok := list.(*term.Pair)
		if !ok {
			return nil
		}
		list = p.Cdr
		return p.Car
	}
}

// A cursor is a for loop's position in a sequence of unknown type. In a list, the position is the list.
type cursor struct {
	next    Iterator
	element value
}

// A link is a cursor that a continuation can come back to: it remembers its element and its successor.
type link struct {
	cursor
	following *link // nil until the element is read
}

func (l *link) more(m *vm.Machine) bool {
	if l.following == nil {
		l.element, l.following = l.next(m), &link{cursor: cursor{next: l.next}}
	}
	return l.element != nil
}

func startLoop(m *vm.Machine, v, names value) value {
	if term.IsList(v) {
		return v
	}
	next := iterate(m, v)
	if next == nil {
		if p, ok := names.(*term.Pair); ok && term.IsNull(p.Cdr) {
			names = p.Car
		}
		panic(m.Errorf(vm.ExnContract,
			"for: expected a sequence for %s, got something else: %s", term.Display(names), m.Show(m, v)))
	}
	return &cursor{next: next}
}

// checkOperand checks an operand of a sequence constructor.
func checkOperand(m *vm.Machine, constructor string, v value) {
	ok, expected := false, ""
	switch constructor {
	case "in-list":
		ok, expected = term.IsList(v), "list?"
	case "in-vector":
		ok, expected = vm.Wraps[*term.Vector](v), "vector"
	case "in-string":
		ok, expected = vm.Is[*term.String](v), "string"
	case "in-bytes":
		ok, expected = vm.Is[*term.Bytes](v), "byte string"
	case "in-naturals":
		ok, expected = number.IsNatural(v), "exact-nonnegative-integer?"
	default:
		ok, expected = number.IsReal(v), "real?"
	}
	if !ok {
		panic(m.ArgError(constructor, expected, v))
	}
}

func installSequences(t expand.Table) {
	// What for forms expand to.
	t.Fn2("sequence-start", startLoop).Steps = func(m *vm.Machine, args []value) value {
		position := startLoop(m, args[0], args[1])
		if c, ok := position.(*cursor); ok {
			return &link{cursor: *c}
		}
		return position
	}
	t.Fn1("sequence-more?", func(m *vm.Machine, position value) value {
		switch p := position.(type) {
		case *term.Pair:
			return true
		case *cursor:
			p.element = p.next(m)
			return p.element != nil
		case *link:
			return p.more(m)
		}
		return false
	})
	t.Fn1("sequence-first", func(_ *vm.Machine, position value) value {
		if p, ok := position.(*term.Pair); ok {
			return p.Car
		} else if l, ok := position.(*link); ok {
			return l.element
		}
		return position.(*cursor).element
	})
	t.Fn1("sequence-rest", func(_ *vm.Machine, position value) value {
		if p, ok := position.(*term.Pair); ok {
			return p.Cdr
		} else if l, ok := position.(*link); ok {
			return l.following
		}
		return position
	})
	t.Fn2("check-sequence", func(m *vm.Machine, constructor, v value) value {
		checkOperand(m, constructor.(*term.Symbol).Name(), v)
		return vm.Void
	})

	t.Value("prop:sequence", propSequence)
	t.Value("empty-sequence", Sequence(func(*vm.Machine) Iterator { return overList(term.Null) }))
	t.Fn1("sequence?", func(m *vm.Machine, v value) value { return isSequence(m, v) })
	t.Fn1("sequence->list", func(m *vm.Machine, v value) value { return collect(m, start(m, "sequence->list", v)) })
	t.Fn1("sequence-generate", generate)
	t.Fn1("sequence-generate*", func(m *vm.Machine, v value) value {
		return generateStep(m, start(m, "sequence-generate*", v))
	})
	t.Fn1("make-do-sequence", func(_ *vm.Machine, thunk value) value {
		return Sequence(func(m *vm.Machine) Iterator { return overPositions(m, m.Call(thunk)) })
	})
}

func collect(m *vm.Machine, next Iterator) value {
	var list term.Builder
	for element := next(m); element != nil; element = next(m) {
		m.Poll()
		list.Add(m.Receive(element, 1)[0])
	}
	return list.List()
}

func exhausted(m *vm.Machine) *vm.Raised {
	return m.Errorf(vm.ExnContract, "sequence has no more values")
}

func generate(m *vm.Machine, v value) value {
	next := start(m, "sequence-generate", v)
	var element value // read ahead
	more := func(m *vm.Machine) bool {
		if element == nil && next != nil {
			if element = next(m); element == nil {
				next = nil
			}
		}
		return element != nil
	}
	return vm.Values(
		vm.Fn0("more?", func(m *vm.Machine) value { return more(m) }),
		vm.Fn0("next", func(m *vm.Machine) (result value) {
			if !more(m) {
				panic(exhausted(m))
			}
			result, element = element, nil
			return result
		}))
}

func generateStep(m *vm.Machine, next Iterator) value {
	element := next(m)
	if element == nil {
		return vm.Values(false, vm.Fn0("next", func(m *vm.Machine) value { panic(exhausted(m)) }))
	}
	var following value
	return vm.Values(term.List(vm.Results(element)...), vm.Fn0("next", func(m *vm.Machine) value {
		if following == nil {
			following = generateStep(m, next)
		}
		return following
	}))
}

// overPositions iterates by the six or seven results of make-do-sequence's thunk.
func overPositions(m *vm.Machine, results value) Iterator {
	parts, early := vm.Results(results), value(false)
	if len(parts) == 7 {
		early, parts = parts[1], append([]value{parts[0]}, parts[2:]...)
	} else {
		m.Receive(results, 6)
	}
	elementAt, advance, position := parts[0], parts[1], parts[2]
	passes := func(m *vm.Machine, test value, args ...value) bool {
		return test == false || term.IsTrue(m.Call(test, args...))
	}
	var element value
	return func(m *vm.Machine) value {
		if element != nil {
			if !passes(m, parts[5], append([]value{position}, vm.Results(element)...)...) {
				return nil
			}
			position = m.Call1(advance, position)
		}
		if !passes(m, parts[3], position) {
			return nil
		}
		if element = m.Call1(elementAt, position); early != false {
			position = m.Call1(early, position)
		}
		if !passes(m, parts[4], vm.Results(element)...) {
			return nil
		}
		return element
	}
}
