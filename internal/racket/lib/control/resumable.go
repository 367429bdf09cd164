package control

// The Steps of the common primitives that call procedures, so that a continuation captured inside
// such a call can be entered again. They leave all errors in arguments to the ordinary definitions.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A traversal calls a procedure on the rows of some lists, and folds its results into a state.
type traversal struct {
	start value
	// next returns the state after a call on a row that starts with first, and whether to go on.
	next   func(state, first, result value) (value, bool)
	finish func(m *vm.Machine, state value) value // nil if the state is the result

	folds      bool // the procedure takes the state too
	endsInCall bool // the last call is a tail call
	anyResults bool
}

func (t *traversal) run(m *vm.Machine, f, state value, lists []value) value {
	if term.IsNull(lists[0]) {
		return t.result(m, state)
	}
	row, rests := make([]value, len(lists), len(lists)+1), make([]value, len(lists))
	for i, list := range lists {
		row[i], rests[i] = list.(*term.Pair).Car, list.(*term.Pair).Cdr
	}
	if t.folds {
		row = append(row, state)
	}
	if !t.endsInCall || !term.IsNull(rests[0]) {
		m.Then(func(m *vm.Machine, result value) value {
			if !t.anyResults {
				m.Receive(result, 1)
			}
			state, more := t.next(state, row[0], result)
			if !more {
				return t.result(m, state)
			}
			return t.run(m, f, state, rests)
		})
	}
	return m.TailCall(f, row...)
}

func (t *traversal) result(m *vm.Machine, state value) value {
	if t.finish == nil {
		return state
	}
	return t.finish(m, state)
}

// over returns nil unless the lists have one length and f takes their rows.
func (t *traversal) over(f, state value, lists ...value) vm.Step {
	n, _ := term.Length(lists[0])
	for _, list := range lists {
		if length, proper := term.Length(list); !proper || length != n {
			return nil
		}
	}
	if argc := len(lists); t.folds && !vm.Accepts(f, argc+1) || !t.folds && !vm.Accepts(f, argc) {
		return nil
	}
	return func(m *vm.Machine) value { return t.run(m, f, state, lists) }
}

func reversed(list value) value {
	result := term.Null
	for item := range term.Elements(list) {
		result = term.Cons(item, result)
	}
	return result
}

// gathering is a traversal that makes a list of what pick returns other than nil.
// Unless convert is empty, it names the built-in to pass that list through.
func gathering(pick func(first, result value) value, convert string) *traversal {
	return &traversal{
		start: term.Null,
		next: func(state, first, result value) (value, bool) {
			if picked := pick(first, result); picked != nil {
				state = term.Cons(picked, state)
			}
			return state, true
		},
		finish: func(m *vm.Machine, state value) value {
			if convert == "" {
				return reversed(state)
			}
			return m.TailCall(m.Builtin(convert), reversed(state))
		},
	}
}

func when(holds bool, v value) value {
	if holds {
		return v
	}
	return nil
}

// The lists of what a procedure is called on, or #f for a wrong argument.

func indices(v value) value {
	n, ok := v.(int)
	if !ok || n < 0 || n > prim.MaxSize {
		return false
	}
	list := term.Null
	for n--; n >= 0; n-- {
		list = term.Cons(n, list)
	}
	return list
}

func vectorItems(v value) value {
	if vector, ok := v.(*term.Vector); ok {
		return term.List(vector.Items...)
	}
	return false
}

func backwards(list value) value {
	if !term.IsList(list) {
		return false
	}
	return reversed(list)
}

func itself(v value) value { return v }

func each(convert func(value) value, args []value) []value {
	lists := make([]value, len(args))
	for i, arg := range args {
		lists[i] = convert(arg)
	}
	return lists
}

// thenCall passes the results of the running step to f.
func thenCall(m *vm.Machine, f value) {
	m.Then(func(m *vm.Machine, result value) value { return m.TailCall(f, vm.Results(result)...) })
}

// MakeResumable adds Steps to primitives of other libraries, which must be in t already.
func MakeResumable(t expand.Table) {
	// define gives a primitive the step that plan returns, or its ordinary definition where that is nil.
	define := func(name string, plan func(m *vm.Machine, args []value) vm.Step) {
		p := t.Lookup(name).Value.(*vm.Primitive)
		p.Steps = func(m *vm.Machine, args []value) value {
			if step := plan(m, args); step != nil {
				return step(m)
			}
			return m.Directly(p, args)
		}
	}
	mapper := func(name string, over func(value) value, walk *traversal) {
		define(name, func(m *vm.Machine, args []value) vm.Step {
			return walk.over(args[0], walk.start, each(over, args[1:])...)
		})
	}
	theResult := func(_, result value) value { return result }
	mapping, toVector := gathering(theResult, ""), gathering(theResult, "list->vector")
	visiting := &traversal{start: vm.Void, anyResults: true, next: func(state, _, _ value) (value, bool) { return state, true }}
	mapper("map", itself, mapping)
	mapper("for-each", itself, visiting)
	mapper("vector-map", vectorItems, toVector)
	mapper("append-map", itself, gathering(theResult, "append*"))
	mapper("filter-map", itself, gathering(func(_, result value) value { return when(result != false, result) }, ""))
	mapper("count", itself, gathering(func(_, result value) value { return when(result != false, result) }, "length"))
	mapper("filter", itself, gathering(func(first, result value) value { return when(result != false, first) }, ""))
	mapper("filter-not", itself, gathering(func(first, result value) value { return when(result == false, first) }, ""))
	mapper("findf", itself, &traversal{start: false, next: func(state, first, result value) (value, bool) {
		if result == false {
			return state, true
		}
		return first, false
	}})
	for name, unit := range map[string]bool{"andmap": true, "ormap": false} {
		mapper(name, itself, &traversal{start: unit, endsInCall: true,
			next: func(_, _, result value) (value, bool) { return result, term.IsTrue(result) == unit }})
	}
	folding := &traversal{folds: true, next: func(_, _, result value) (value, bool) { return result, true }}
	define("foldl", func(m *vm.Machine, args []value) vm.Step { return folding.over(args[0], args[1], args[2:]...) })
	define("foldr", func(m *vm.Machine, args []value) vm.Step {
		return folding.over(args[0], args[1], each(backwards, args[2:])...)
	})
	define("build-list", func(m *vm.Machine, args []value) vm.Step {
		return mapping.over(args[1], term.Null, indices(args[0]))
	})
	define("build-vector", func(m *vm.Machine, args []value) vm.Step {
		return toVector.over(args[1], term.Null, indices(args[0]))
	})
	for name, walk := range map[string]*traversal{"hash-map": mapping, "hash-for-each": visiting} {
		define(name, func(m *vm.Machine, args []value) vm.Step {
			if m.Call1(m.Builtin("hash?"), args[0]) == false {
				return nil
			}
			var keys, values term.Builder
			visit := vm.Fn2("", func(_ *vm.Machine, key, v value) value { keys.Add(key); values.Add(v); return vm.Void })
			m.Directly(m.Builtin(name).(*vm.Primitive), slices.Concat(args[:1], []value{visit}, args[2:]))
			return walk.over(args[1], walk.start, keys.List(), values.List())
		})
	}
	define("call-with-values", func(_ *vm.Machine, args []value) vm.Step {
		return func(m *vm.Machine) value {
			thenCall(m, args[1])
			return m.TailCall(args[0])
		}
	})
	define("hash-ref", func(m *vm.Machine, args []value) vm.Step {
		if len(args) < 3 || !vm.IsProcedure(args[2]) {
			return nil
		}
		absent := new(term.Box)
		if found := m.Call(m.Builtin("hash-ref"), args[0], args[1], absent); found != absent {
			return vm.Returning(found)
		}
		return func(m *vm.Machine) value { return m.TailCall(args[2]) }
	})
	for _, name := range [...]string{"compose", "compose1"} {
		define(name, func(m *vm.Machine, args []value) vm.Step {
			if len(args) < 2 {
				return nil
			}
			composed, fs := *m.Directly(m.Builtin(name).(*vm.Primitive), args).(*vm.Primitive), slices.Clone(args)
			composed.Steps = func(m *vm.Machine, args []value) value {
				last := len(fs) - 1
				for _, f := range fs[:last] {
					thenCall(m, f)
				}
				return m.TailCall(fs[last], args...)
			}
			return vm.Returning(&composed)
		})
	}
	// These call a procedure only in tail position, which a driver then does for them.
	for _, name := range [...]string{"apply", "keyword-apply", "sync", "sync/timeout"} {
		define(name, func(*vm.Machine, []value) vm.Step { return nil })
	}
}
