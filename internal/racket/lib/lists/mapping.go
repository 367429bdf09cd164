package lists

// Procedures that call a procedure on each element of one or more lists.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// inStep checks that lists have one length, and calls visit with their first elements, then with
// their second, until it returns false. The row has room for one more value, and is reused.
func inStep(c call, f value, lists []value, visit func(row []value) bool) {
	n := c.Length(lists[0])
	for _, list := range lists[1:] {
		if c.Length(list) != n && strings.HasPrefix(c.Who, "fold") {
			panic(c.Fail("given list does not have the same size as the first list: " + c.Show(c.Machine, list)))
		} else if c.Length(list) != n {
			panic(c.Fail("all lists must have same size", "first list length", n, "other list length", c.Length(list), "procedure", f))
		}
	}
	rests, row := slices.Clone(lists), make([]value, len(lists), len(lists)+1)
	for more := true; more && n > 0; n-- {
		for i, rest := range rests {
			row[i], rests[i] = rest.(*term.Pair).Car, rest.(*term.Pair).Cdr
		}
		more = visit(row)
	}
}

// mismatch returns the error for a procedure that cannot take one element of each list.
func mismatch(c call, f value, lists []value) *vm.Raised {
	signature, _ := vm.SignatureOf(f)
	switch c.Who {
	case "foldl", "foldr":
		return c.Fail(fmt.Sprintf("given procedure does not accept %d arguments: %s", len(lists)+1, c.Show(c.Machine, f)))
	case "filter-map", "count":
		return c.Fail("mismatch between procedure arity and argument count", "procedure", f, "expected arity", len(lists))
	}
	shown := ""
	for _, list := range lists {
		shown += "\n   " + c.Show(c.Machine, list)
	}
	return c.Errorf(vm.ExnContract, "%s: argument mismatch;\n the given procedure's expected number of arguments does not match the given "+
		"number of lists\n  given procedure: %s\n  expected: %v\n  given: %d\n  argument lists...: %s",
		strings.TrimPrefix(c.Who, "append-"), cmp.Or(signature.Name, "#<procedure>"), signature.Arity, len(lists), shown)
}

// taking returns f if it takes an element of each list and some more arguments.
func taking(c call, f value, lists []value, more int) value {
	if !vm.Accepts(f, len(lists)+more) {
		panic(mismatch(c, c.Procedure(f), lists))
	}
	return f
}

// results calls args[0] along the lists args[1:], and hands each result to use until that returns false.
func results(c call, args []value, use func(result value) bool) {
	f := taking(c, args[0], args[1:], 0)
	if len(args) > 2 {
		inStep(c, f, args[1:], func(row []value) bool { return use(c.Call(f, row...)) })
		return
	}
	for p, ok := c.List(args[1]).(*term.Pair); ok && use(c.Call1(f, p.Car)); p, ok = p.Cdr.(*term.Pair) {
	}
}

// single checks that a call returned one value.
func single(c call, result value) value {
	if vm.Is[*vm.Multiple](result) {
		c.Receive(result, 1)
	}
	return result
}

func installMapping(t prim.Table) {
	t.Def("map", 2, vm.Many, func(c call, args []value) value {
		var mapped term.Builder
		results(c, args, func(v value) bool { mapped.Add(single(c, v)); return true })
		return mapped.List()
	})
	t.Def("for-each", 2, vm.Many, func(c call, args []value) value {
		results(c, args, func(value) bool { return true })
		return vm.Void
	})
	t.Def("andmap", 2, vm.Many, func(c call, args []value) value {
		var last value = true
		results(c, args, func(v value) bool { last = v; return term.IsTrue(v) })
		return last
	})
	t.Def("ormap", 2, vm.Many, func(c call, args []value) value {
		var last value = false
		results(c, args, func(v value) bool { last = v; return !term.IsTrue(v) })
		return last
	})
	t.Def("append-map", 2, vm.Many, func(c call, args []value) value {
		var joined term.Builder
		last := term.Null
		results(c, args, func(v value) bool { extend(c, &joined, last); last = single(c, v); return true })
		return joined.Onto(last)
	})
	t.Def("filter-map", 2, vm.Many, func(c call, args []value) value {
		var kept term.Builder
		results(c, args, func(v value) bool {
			if term.IsTrue(v) {
				kept.Add(single(c, v))
			}
			return true
		})
		return kept.List()
	})
	t.Def("count", 2, vm.Many, func(c call, args []value) value {
		n := 0
		results(c, args, func(v value) bool {
			if term.IsTrue(v) {
				n++
			}
			return true
		})
		return n
	})
	t.Def("foldl", 3, vm.Many, foldLeft)
	t.Def("foldr", 3, vm.Many, func(c call, args []value) value {
		args = slices.Clone(args)
		for i, list := range args[2:] {
			args[2+i] = reverse(c, list)
		}
		return foldLeft(c, args)
	})
	t.Def2("filter", func(c call, test, list value) value { return filter(c, test, list, true) })
	t.Def2("filter-not", func(c call, test, list value) value { return filter(c, test, list, false) })
	t.Def2("remf*", func(c call, test, list value) value { return filter(c, test, list, false) })
	t.Def2("partition", func(c call, test, list value) value {
		var in, out term.Builder
		c.Procedure(test)
		for item := range term.Elements(c.List(list)) {
			if c.Holds(test, item) {
				in.Add(item)
			} else {
				out.Add(item)
			}
		}
		return vm.Values(in.List(), out.List())
	})
	t.Def2("argmax", func(c call, f, list value) value { return best(c, f, list, 1) })
	t.Def2("argmin", func(c call, f, list value) value { return best(c, f, list, -1) })
	t.DefKw("sort", 2, 2, "key cache-keys?", func(c call, args, kw []value) value {
		items := c.Items(args[0])
		Sort(c, items, args[1], prim.Optional(kw, 0, false))
		return term.List(items...)
	})
}

func foldLeft(c call, args []value) value {
	f, result := taking(c, args[0], args[2:], 1), args[1]
	if len(args) > 3 {
		inStep(c, f, args[2:], func(row []value) bool { result = single(c, c.Call(f, append(row, result)...)); return true })
		return result
	}
	for item := range term.Elements(c.List(args[2])) {
		result = single(c, c.Call2(f, item, result))
	}
	return result
}

func filter(c call, test, list value, wanted bool) value {
	c.Procedure(test)
	return without(c.List(list), func(item value) bool { return c.Holds(test, item) != wanted })
}

// without drops the elements that pass a test. It shares what follows the last of them.
func without(list value, drop func(value) bool) value {
	var kept term.Builder
	for p, ok := list.(*term.Pair); ok; p, ok = p.Cdr.(*term.Pair) {
		if drop(p.Car) {
			for q := list.(*term.Pair); q != p; q = q.Cdr.(*term.Pair) {
				kept.Add(q.Car)
			}
			list = p.Cdr
		}
	}
	return kept.Onto(list)
}

func best(c call, f, list value, direction int) (winner value) {
	var record value
	for item := range term.Elements(c.List(nonEmpty(c, list))) {
		score := c.Check("real?", number.IsReal, c.Call1(f, item))
		if record == nil {
			winner, record = item, score
		} else if order, _ := number.Compare(score, record); order == direction {
			winner, record = item, score
		}
	}
	return winner
}

type keyed struct{ key, item value }

// Sort sorts items stably by a procedure less, and by their keys unless key is #f.
func Sort(c prim.Call, items []value, less, key value) {
	c.Check("(any/c any/c . -> . any/c)", func(v value) bool { return vm.Accepts(v, 2) }, less)
	sorted := make([]keyed, len(items))
	for i, item := range items {
		if sorted[i] = (keyed{item, item}); key != false && len(items) > 1 {
			sorted[i].key = c.Call1(key, item)
		}
	}
	mergeSort(sorted, make([]keyed, len(items)/2), func(a, b keyed) bool { return term.IsTrue(c.Call2(less, a.key, b.key)) })
	for i, k := range sorted {
		items[i] = k.item
	}
}

// mergeSort calls less fewer times than the in-place stable sort of package slices does.
func mergeSort(items, scratch []keyed, less func(a, b keyed) bool) {
	if len(items) < 2 {
		return
	}
	left, right := items[:len(items)/2], items[len(items)/2:]
	mergeSort(left, scratch, less)
	mergeSort(right, scratch, less)
	left = scratch[:copy(scratch, left)]
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && less(right[0], left[0]) {
			items[i], right = right[0], right[1:]
		} else {
			items[i], left = left[0], left[1:]
		}
	}
}
