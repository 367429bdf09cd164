package control

// Continuation marks.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A markKey is a key that equals no other.
type markKey struct{ _ byte }

func (*markKey) String() string { return "#<continuation-mark-key>" }

// markIn returns a frame's mark for a key that may have proxies, or nil.
func markIn(m *vm.Machine, frame *vm.MarkFrame, key value) value {
	mark := frame.Get(unproxied(key))
	if mark != nil && vm.Is[*term.Proxy](key) {
		return outward(m, key, []value{mark})[0]
	}
	return mark
}

// framesArg returns the frames of the mark set in args[0], inside the prompt whose tag is at an index.
func framesArg(m *vm.Machine, who string, args []value, index int) func(func(*vm.MarkFrame) bool) {
	tag := tagArg(m, who, args, index)
	if args[0] == false {
		return delimited(m, who, m.MarksUpTo(tag), tag).Frames(tag)
	}
	return vm.Arg[*vm.Marks](m, who, "(or/c continuation-mark-set? #f)", args[0]).Frames(tag)
}

func delimited(m *vm.Machine, who string, marks *vm.Marks, tag *vm.PromptTag) *vm.Marks {
	if !marks.HasPrompt(tag) {
		panic(m.NoPrompt(who, tag))
	}
	return marks
}

// markVectors returns a vector for each frame that has a mark for one of the keys in args[1].
func markVectors(m *vm.Machine, who string, args []value) (vectors []value) {
	keys, ok := term.Slice(args[1])
	if !ok {
		panic(m.ArgError(who, "list?", args[1]))
	}
	for frame := range framesArg(m, who, args, 3) {
		items, found := slices.Repeat([]value{prim.Optional(args, 2, false)}, len(keys)), false
		for i, key := range keys {
			if mark := markIn(m, frame, key); mark != nil {
				items[i], found = mark, true
			}
		}
		if found {
			vectors = append(vectors, &term.Vector{Items: items})
		}
	}
	return vectors
}

func markIterator(vectors []value) value {
	return vm.Fn0("", func(*vm.Machine) value {
		if len(vectors) == 0 {
			return vm.Values(false, markIterator(nil))
		}
		return vm.Values(vectors[0], markIterator(vectors[1:]))
	})
}

// A Marked value, which is a thread, has a continuation.
type Marked interface {
	Marks(tag *vm.PromptTag) *vm.Marks
}

func continuationMarks(m *vm.Machine, args []value) value {
	const who = "continuation-marks"
	tag := tagArg(m, who, args, 1)
	if thread, ok := args[0].(Marked); ok {
		return thread.Marks(tag)
	} else if args[0] == false {
		return new(vm.Marks)
	}
	marks := continuationArg(m, who, "(or/c continuation? thread? #f)", args[0]).Marks(m, tag)
	if marks == nil {
		panic(m.Errorf(vm.ExnContinuation, "continuation application: escape continuation not in the current continuation"))
	}
	return delimited(m, who, marks, tag)
}

func installMarks(t expand.Table) {
	t.ExprMacro("with-continuation-mark", func(c *expand.Context, form stx) stx {
		var key, mark, body stx
		c.Parse(form, "(_ key mark body)", &key, &mark, &body)
		return c.Quasi("(call-with-continuation-mark $1 $2 (lambda () $3))", key, mark, body)
	})
	// Only with frames can it tell whether it is in tail position.
	t.Control("call-with-continuation-mark", 3, 3, func(m *vm.Machine, args []value) value {
		m.SetMark(unproxied(args[0]), inward(m, args[0], args[1:2])[0])
		return m.TailCall(args[2])
	}).Captures = true
	t.Control("call-with-immediate-continuation-mark", 2, 3, func(m *vm.Machine, args []value) value {
		receiver := vm.ProcedureArg(m, "call-with-immediate-continuation-mark", 1, args[1])
		if mark := markIn(m, m.ImmediateMarks(), args[0]); mark != nil {
			return m.TailCall(receiver, mark)
		}
		return m.TailCall(receiver, prim.Optional(args, 2, false))
	})
	t.Fn("current-continuation-marks", 0, 1, func(m *vm.Machine, args []value) value {
		const who = "current-continuation-marks"
		tag := tagArg(m, who, args, 0)
		return delimited(m, who, m.MarksUpTo(tag), tag)
	})
	t.Fn("continuation-marks", 1, 2, continuationMarks)
	t.Predicate("continuation-mark-set?", vm.Is[*vm.Marks])
	t.Fn("make-continuation-mark-key", 0, 1, func(*vm.Machine, []value) value { return new(markKey) })
	t.Predicate("continuation-mark-key?", vm.Wraps[*markKey])
	t.Fn("continuation-mark-set->list", 2, 3, func(m *vm.Machine, args []value) value {
		var list term.Builder
		for frame := range framesArg(m, "continuation-mark-set->list", args, 2) {
			if mark := markIn(m, frame, args[1]); mark != nil {
				list.Add(mark)
			}
		}
		return list.List()
	})
	t.Fn("continuation-mark-set->list*", 2, 4, func(m *vm.Machine, args []value) value {
		return term.List(markVectors(m, "continuation-mark-set->list*", args)...)
	})
	t.Fn("continuation-mark-set->iterator", 2, 4, func(m *vm.Machine, args []value) value {
		return markIterator(markVectors(m, "continuation-mark-set->iterator", args))
	})
	t.Fn("continuation-mark-set-first", 2, 4, func(m *vm.Machine, args []value) value {
		for frame := range framesArg(m, "continuation-mark-set-first", args, 3) {
			if mark := markIn(m, frame, args[1]); mark != nil {
				return mark
			}
		}
		return prim.Optional(args, 2, false)
	})
	// Racket too may keep no stack trace.
	t.Fn("continuation-mark-set->context", 1, 2, func(m *vm.Machine, args []value) value {
		vm.Arg[*vm.Marks](m, "continuation-mark-set->context", "continuation-mark-set?", args[0])
		return term.Null
	})
}
