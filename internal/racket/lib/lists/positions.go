package lists

// Taking lists apart by position.

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installPositions(t prim.Table) {
	t.Def2("list-ref", func(c call, list, index value) value { return pairAt(c, list, index, nil).Car })
	t.Def2("list-tail", func(c call, list, count value) value { return advance(c, list, count, nil) })
	t.Def2("drop", func(c call, list, count value) value { return advance(c, list, count, nil) })
	t.Def2("take", take)
	t.Def2("split-at", splitAt)
	t.Def2("take-right", func(c call, list, count value) value { return advance(c, list, fromRight(c, list, count), nil) })
	t.Def2("drop-right", func(c call, list, count value) value { return take(c, list, fromRight(c, list, count)) })
	t.Def2("split-at-right", func(c call, list, count value) value { return splitAt(c, list, fromRight(c, list, count)) })
	t.Def2("takef", func(c call, list, test value) value { return take(c, list, leading(c, list, test)) })
	t.Def2("dropf", func(c call, list, test value) value { return advance(c, list, leading(c, list, test), nil) })
	t.Def2("splitf-at", func(c call, list, test value) value { return splitAt(c, list, leading(c, list, test)) })
	t.Def3("list-set", func(c call, list, index, v value) value {
		var front term.Builder
		p := pairAt(c, list, index, &front)
		return front.Onto(term.Cons(v, p.Cdr))
	})
	t.Def3("list-update", func(c call, list, index, f value) value {
		var front term.Builder
		p := pairAt(c, list, index, &front)
		return front.Onto(term.Cons(c.Call1(f, p.Car), p.Cdr))
	})
}

// advance returns what follows count elements, and adds those to front unless it is nil.
func advance(c call, list, count value, front *term.Builder) value {
	rest := list
	if !number.IsNatural(count) && strings.HasPrefix(c.Who, "list-") {
		panic(c.Fail("index " + c.Show(c.Machine, count) + " is not an exact nonnegative integer"))
	}
	for range c.Natural(count) {
		p, ok := rest.(*term.Pair)
		if !ok {
			panic(tooShort(c, list, count, rest))
		}
		if rest = p.Cdr; front != nil {
			front.Add(p.Car)
		}
	}
	return rest
}

func pairAt(c call, list, index value, front *term.Builder) *term.Pair {
	rest := advance(c, list, index, front)
	p, ok := rest.(*term.Pair)
	if !ok {
		panic(tooShort(c, list, index, rest))
	}
	return p
}

func tooShort(c call, list, index, end value) *vm.Raised {
	if !strings.HasPrefix(c.Who, "list-") && !term.IsNull(end) {
		return c.Expected("a (possibly improper) list with at least "+term.Write(index)+" pairs", list)
	} else if !strings.HasPrefix(c.Who, "list-") {
		return c.Expected("a list with at least "+term.Write(index)+" elements", list)
	} else if term.IsNull(end) {
		return c.Fail("index too large for list", "index", index, "in", list)
	}
	return c.Fail("index reaches a non-pair", "index", index, "in", list)
}

func take(c call, list, count value) value {
	var front term.Builder
	advance(c, list, count, &front)
	return front.List()
}

func splitAt(c call, list, count value) value {
	var front term.Builder
	rest := advance(c, list, count, &front)
	return vm.Values(front.List(), rest)
}

// fromRight returns how many elements come before the last count.
func fromRight(c call, list, count value) int {
	n, _ := term.Length(advance(c, list, count, nil))
	return n
}

// leading counts the elements at the front that pass a test.
func leading(c call, list, test value) (n int) {
	c.Procedure(test)
	for item := range term.Elements(list) {
		if !c.Holds(test, item) {
			break
		}
		n++
	}
	return n
}
