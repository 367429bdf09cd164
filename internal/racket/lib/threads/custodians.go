package threads

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A custodian holds threads, which are the only resource that needs one.
type custodian struct {
	parent   *custodian
	threads  []*thread
	children []*custodian
	down     bool
}

// A custodianBox holds a value until its custodian is shut down, and is then a ready event.
type custodianBox struct {
	owner   *custodian
	content value
}

func (*custodian) String() string    { return "#<custodian>" }
func (*custodianBox) String() string { return "#<custodian-box>" }

func (b *custodianBox) offer(w *waiter, wraps []value) {
	w.add(wraps, when(b, func() bool { return b.owner.down }))
}

var currentCustodian = &vm.Parameter{
	Name:  "current-custodian",
	Init:  func(m *vm.Machine) value { return &schedulerOf(m).custodian },
	Guard: func(m *vm.Machine, v value) value { return custodianArg(m, "current-custodian", v) },
}

func custodianArg(m *vm.Machine, who string, v value) *custodian {
	return vm.Arg[*custodian](m, who, "custodian?", v)
}

// liveCustodian is custodianArg for one that is to manage something new.
func liveCustodian(m *vm.Machine, who string, v value) *custodian {
	c := custodianArg(m, who, v)
	if c.down {
		panic(m.Errorf(vm.ExnContract, "%s: the custodian has been shut down\n  custodian: %v", who, c))
	}
	return c
}

// shutDown returns the threads of c and of those below it.
func (c *custodian) shutDown() []*thread {
	threads := c.threads
	for _, child := range c.children {
		threads = append(threads, child.shutDown()...)
	}
	c.down, c.threads, c.children = true, nil, nil
	return threads
}

func installCustodians(t expand.Table) {
	t.Parameter(currentCustodian)
	t.Predicate("custodian?", vm.Is[*custodian])
	t.Fn("make-custodian", 0, 1, func(m *vm.Machine, args []value) value {
		child := &custodian{parent: liveCustodian(m, "make-custodian", prim.Optional(args, 0, currentCustodian.Get(m)))}
		child.parent.children = append(child.parent.children, child)
		return child
	})
	t.Fn1("custodian-shutdown-all", func(m *vm.Machine, v value) value {
		s := schedulerOf(m)
		for _, t := range custodianArg(m, "custodian-shutdown-all", v).shutDown() {
			if t == s.current {
				defer s.stop(t)
			} else {
				s.stop(t)
			}
		}
		return vm.Void
	})
	t.Fn1("custodian-shut-down?", func(m *vm.Machine, v value) value { return custodianArg(m, "custodian-shut-down?", v).down })
	t.Fn2("custodian-managed-list", func(m *vm.Machine, v, super value) value {
		const who = "custodian-managed-list"
		c, above := custodianArg(m, who, v), custodianArg(m, who, super)
		for ancestor := c.parent; ancestor != above; ancestor = ancestor.parent {
			if ancestor == nil {
				panic(m.Errorf(vm.ExnContract, "%s: the second custodian does not manage the first custodian\n"+
					"  first custodian: %v\n  second custodian: %v", who, c, above))
			}
		}
		var managed term.Builder
		for _, t := range c.threads {
			if !t.dead {
				managed.Add(t)
			}
		}
		for _, child := range c.children {
			if !child.down {
				managed.Add(child)
			}
		}
		return managed.List()
	})
	t.Fn0("custodian-memory-accounting-available?", func(*vm.Machine) value { return false })
	t.Predicate("custodian-box?", vm.Is[*custodianBox])
	t.Fn2("make-custodian-box", func(m *vm.Machine, c, content value) value {
		return &custodianBox{liveCustodian(m, "make-custodian-box", c), content}
	})
	t.Fn1("custodian-box-value", func(m *vm.Machine, v value) value {
		if b := vm.Arg[*custodianBox](m, "custodian-box-value", "custodian-box?", v); !b.owner.down {
			return b.content
		}
		return false
	})
}
