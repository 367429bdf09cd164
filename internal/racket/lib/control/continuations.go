package control

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A promptTag is also the key of a continuation mark, whose value escapes to the nearest prompt.
type promptTag struct{ name string }

func (t *promptTag) String() string { return "#<continuation-prompt-tag" + t.name + ">" }

var defaultTag = new(promptTag)

// A markKey is a key that equals no other.
type markKey struct{ name string }

func (k *markKey) String() string { return "#<continuation-mark-key" + k.name + ">" }

// continuation is the Data of a primitive that escapes.
type continuation struct{}

func installContinuations(t expand.Table) {
	escaper := func(name string) {
		t.Fn(name, 1, 2, func(m *vm.Machine, args []value) value {
			receiver := procedure(m, name, 1, args[0])
			return m.Escape(func(k *vm.Primitive) value {
				k.Name, k.Data = "", continuation{}
				return m.Call1(receiver, k)
			})
		})
	}
	escaper("call-with-escape-continuation")
	escaper("call-with-current-continuation")
	t.Alias("call/ec", "call-with-escape-continuation")
	t.Alias("call/cc", "call-with-current-continuation")
	t.ExprMacro("let/ec", derived.HeadAndBody("(_ k:id body ...+)", "(call/ec (lambda ($1) $2))"))
	t.ExprMacro("let/cc", derived.HeadAndBody("(_ k:id body ...+)", "(call/cc (lambda ($1) $2))"))
	t.Predicate("continuation?", func(v value) bool {
		p, ok := v.(*vm.Primitive)
		return ok && vm.Is[continuation](p.Data)
	})
	t.Fn1("call-with-continuation-barrier", func(m *vm.Machine, thunk value) value { return m.TailCall(thunk) })
	installPrompts(t)
	installMarks(t)
}

// label returns an optional name as it is printed after a colon.
func label(args []value) string {
	if len(args) == 0 {
		return ""
	}
	return ":" + term.Display(args[0])
}

func tagArg(m *vm.Machine, who string, v value) *promptTag {
	return vm.Arg[*promptTag](m, who, "continuation-prompt-tag?", v)
}

// firstMark returns the innermost mark for a key, or nil.
func firstMark(marks *vm.Marks, key value) value {
	for mark := range marks.Values(key) {
		return mark
	}
	return nil
}

func installPrompts(t expand.Table) {
	t.Fn("make-continuation-prompt-tag", 0, 1, func(_ *vm.Machine, args []value) value { return &promptTag{label(args)} })
	t.Fn0("default-continuation-prompt-tag", func(*vm.Machine) value { return defaultTag })
	t.Predicate("continuation-prompt-tag?", vm.Is[*promptTag])
	t.Fn("continuation-prompt-available?", 1, 2, func(m *vm.Machine, args []value) value {
		tag := tagArg(m, "continuation-prompt-available?", args[0])
		return tag == defaultTag || firstMark(m.Marks(), tag) != nil
	})
	t.Fn("call-with-continuation-prompt", 1, vm.Many, withPrompt)
	t.Fn("abort-current-continuation", 1, vm.Many, func(m *vm.Machine, args []value) value {
		tag := tagArg(m, "abort-current-continuation", args[0])
		k := firstMark(m.Marks(), tag)
		if k == nil && tag == defaultTag {
			panic(m.Unsupported("abort-current-continuation to the prompt around a module-level form"))
		} else if k == nil {
			panic(m.Errorf(vm.ExnContinuation,
				"abort-current-continuation: continuation includes no prompt with the given tag\n  tag: %v", tag))
		}
		return m.TailCall(k, args[1:]...)
	})
	t.Alias("call/prompt", "call-with-continuation-prompt")
	t.Alias("abort/cc", "abort-current-continuation")
	t.Alias("new-prompt", "make-continuation-prompt-tag")
}

func withPrompt(m *vm.Machine, args []value) value {
	tag := tagArg(m, "call-with-continuation-prompt", optional(args, 1, defaultTag))
	returned := false
	result := m.Escape(func(k *vm.Primitive) value {
		result := m.WithMark(tag, k, calling(m, args[0], args[min(3, len(args)):]...))
		returned = true
		return result
	})
	if returned {
		return result
	}
	if handler := optional(args, 2, false); handler != false {
		return m.TailCall(handler, vm.Results(result)...)
	}
	return m.TailCall(m.Builtin("call-with-continuation-prompt"), m.Receive(result, 1)[0], tag)
}

func installMarks(t expand.Table) {
	marksArg := func(m *vm.Machine, who string, v value) *vm.Marks {
		if v == false {
			return m.Marks()
		}
		return vm.Arg[*vm.Marks](m, who, "(or/c continuation-mark-set? #f)", v)
	}
	t.ExprMacro("with-continuation-mark", func(c *expand.Context, form stx) stx {
		var key, mark, body stx
		c.Parse(form, "(_ key mark body)", &key, &mark, &body)
		return c.Quasi("(call-with-continuation-mark $1 $2 (lambda () $3))", key, mark, body)
	})
	t.Fn3("call-with-continuation-mark", func(m *vm.Machine, key, mark, thunk value) value {
		return m.WithMark(key, mark, calling(m, thunk))
	})
	t.Fn("current-continuation-marks", 0, 1, func(m *vm.Machine, _ []value) value { return m.Marks() })
	t.Predicate("continuation-mark-set?", vm.Is[*vm.Marks])
	t.Fn("make-continuation-mark-key", 0, 1, func(_ *vm.Machine, args []value) value { return &markKey{label(args)} })
	t.Predicate("continuation-mark-key?", vm.Is[*markKey])
	t.Fn("continuation-mark-set->list", 2, 3, func(m *vm.Machine, args []value) value {
		var list term.Builder
		for mark := range marksArg(m, "continuation-mark-set->list", args[0]).Values(args[1]) {
			list.Add(mark)
		}
		return list.List()
	})
	t.Fn("continuation-mark-set-first", 2, 4, func(m *vm.Machine, args []value) value {
		if mark := firstMark(marksArg(m, "continuation-mark-set-first", args[0]), args[1]); mark != nil {
			return mark
		}
		return optional(args, 2, false)
	})
	// Racket too may keep no stack trace.
	t.Fn("continuation-mark-set->context", 1, 2, func(m *vm.Machine, args []value) value {
		marksArg(m, "continuation-mark-set->context", args[0])
		return term.Null
	})
}
