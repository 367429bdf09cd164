// Package prim shortens the definition of primitives that check their arguments: each receives a
// Call, which knows the primitive's name and raises Racket's errors under it.
package prim

import (
	"fmt"
	"math/big"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// Value is any value of the host language.
type Value = term.Value

// A Call is one application of the primitive named Who.
type Call struct {
	*vm.Machine
	Who string
}

// A Table defines primitives as a vm.Table does, from functions of a Call.
type Table struct{ *vm.Table }

// Def1 defines a primitive of one argument.
func (t Table) Def1(name string, f func(c Call, a Value) Value) {
	t.Fn1(name, func(m *vm.Machine, a Value) Value { return f(Call{m, name}, a) })
}

// Def2 defines a primitive of two arguments.
func (t Table) Def2(name string, f func(c Call, a, b Value) Value) {
	t.Fn2(name, func(m *vm.Machine, a, b Value) Value { return f(Call{m, name}, a, b) })
}

// Def3 defines a primitive of three arguments.
func (t Table) Def3(name string, f func(c Call, a, b, d Value) Value) {
	t.Fn3(name, func(m *vm.Machine, a, b, d Value) Value { return f(Call{m, name}, a, b, d) })
}

// Def defines a primitive that takes from least to most arguments; most may be vm.Many.
func (t Table) Def(name string, least, most int, f func(c Call, args []Value) Value) *vm.Primitive {
	return t.Fn(name, least, most, func(m *vm.Machine, args []Value) Value { return f(Call{m, name}, args) })
}

// DefKw defines a primitive with keyword arguments; see vm.KwFn.
func (t Table) DefKw(name string, least, most int, keywords string, f func(c Call, args, kw []Value) Value) {
	t.KwFn(name, least, most, keywords, func(m *vm.Machine, args, kw []Value) Value { return f(Call{m, name}, args, kw) })
}

// Optional returns args[i], or otherwise if the call did not give it. It serves keywords too.
func Optional(args []Value, i int, otherwise Value) Value {
	if i < len(args) && args[i] != nil {
		return args[i]
	}
	return otherwise
}

// Flag reports whether args[i] is true; it is otherwise if the call did not give it.
func Flag(args []Value, i int, otherwise bool) bool { return term.IsTrue(Optional(args, i, otherwise)) }

// OrFalse returns v, or #f for nil.
func OrFalse(v Value) Value {
	if v == nil {
		return false
	}
	return v
}

// Expected returns the error for an argument that fails a contract, to be passed to panic.
func (c Call) Expected(contract string, given Value) *vm.Raised {
	return c.ArgError(c.Who, contract, given)
}

// Fail returns an exn:fail:contract, to be passed to panic. The details are names and values in turn.
func (c Call) Fail(message string, details ...any) *vm.Raised {
	return c.FailAs(vm.ExnContract, message, details...)
}

// FailAs is Fail with another type of exception. A detail that is a Go string is shown as it is.
func (c Call) FailAs(t *vm.StructType, message string, details ...any) *vm.Raised {
	for i := 0; i < len(details); i += 2 {
		text, ok := details[i+1].(string)
		if !ok {
			text = c.Show(c.Machine, details[i+1])
		}
		message += fmt.Sprintf("\n  %s: %s", details[i], text)
	}
	return c.Errorf(t, "%s: %s", c.Who, message)
}

// As returns v as a T.
func As[T any](c Call, contract string, v Value) T { return vm.Arg[T](c.Machine, c.Who, contract, v) }

// Check returns v if it passes a test.
func (c Call) Check(contract string, test func(Value) bool, v Value) Value {
	if !test(v) {
		panic(c.Expected(contract, v))
	}
	return v
}

// Runes returns the characters of a string, not a copy.
func (c Call) Runes(v Value) []rune { return As[*term.String](c, "string?", v).Runes }

// Text returns a string as Go text.
func (c Call) Text(v Value) string { return string(c.Runes(v)) }

// Bytes returns the contents of a byte string, not a copy.
func (c Call) Bytes(v Value) []byte { return As[*term.Bytes](c, "bytes?", v).Data }

// Char returns a character.
func (c Call) Char(v Value) rune { return rune(As[term.Char](c, "char?", v)) }

// Symbol returns a symbol.
func (c Call) Symbol(v Value) *term.Symbol { return As[*term.Symbol](c, "symbol?", v) }

// Pair returns a pair.
func (c Call) Pair(v Value) *term.Pair { return As[*term.Pair](c, "pair?", v) }

// Procedure returns a procedure.
func (c Call) Procedure(v Value) Value { return c.Check("procedure?", vm.IsProcedure, v) }

// IsByte is byte?.
func IsByte(v Value) bool {
	n, ok := v.(int)
	return ok && 0 <= n && n <= 255
}

// Byte returns a byte.
func (c Call) Byte(v Value) byte { return byte(c.Check("byte?", IsByte, v).(int)) }

// Length returns the length of a list.
func (c Call) Length(v Value) int {
	n, proper := term.Length(v)
	if !proper {
		panic(c.Expected("list?", v))
	}
	return n
}

// List returns v if it is a list.
func (c Call) List(v Value) Value {
	c.Length(v)
	return v
}

// Items returns the elements of a list, in a new slice.
func (c Call) Items(v Value) []Value {
	items, proper := term.Slice(v)
	if !proper {
		panic(c.Expected("list?", v))
	}
	return items
}

// Natural returns an index or a count. One too large for an int becomes one that is out of every range.
func (c Call) Natural(v Value) int {
	if n, ok := v.(int); ok && n >= 0 {
		return n
	} else if n, ok := v.(*big.Int); ok && n.Sign() > 0 {
		return MaxSize << 2
	}
	panic(c.Expected("exact-nonnegative-integer?", v))
}

// MaxSize bounds the elements of a string or vector that is made in one step, which no limit on
// memory could interrupt. A vector of this size takes two gigabytes.
const MaxSize = 1 << 27

// Size returns the size for a new string or vector.
func (c Call) Size(v Value) int {
	if c.Natural(v) > MaxSize {
		panic(c.FailAs(vm.ExnOutOfMemory, "out of memory", "requested size", v, "limit", MaxSize))
	}
	return v.(int)
}

// Index returns an index into a container, such as a "vector", of the given length.
func (c Call) Index(v Value, length int, kind string, container Value) int {
	i := c.Natural(v)
	switch {
	case i < length:
		return i
	case length == 0:
		panic(c.Fail("index is out of range for empty "+kind, "index", v, kind, container))
	}
	panic(c.Fail("index is out of range", "index", v, "valid range", fmt.Sprintf("[0, %d]", length-1), kind, container))
}

// Range returns the optional start and end, args[at] and args[at+1], of part of a container.
func (c Call) Range(args []Value, at, length int, kind string, container Value) (start, end int) {
	start, end = c.Natural(Optional(args, at, 0)), length
	if at+1 < len(args) && args[at+1] != false {
		end = c.Natural(args[at+1])
	}
	switch valid := func(from int) string { return fmt.Sprintf("[%d, %d]", from, length) }; {
	case start > length:
		panic(c.Fail("starting index is out of range", "starting index", args[at], "valid range", valid(0), kind, container))
	case end > length:
		panic(c.Fail("ending index is out of range",
			"ending index", args[at+1], "starting index", start, "valid range", valid(0), kind, container))
	case end < start:
		panic(c.Fail("ending index is smaller than starting index",
			"ending index", end, "starting index", start, "valid range", valid(0), kind, container))
	}
	return start, end
}

// Holds reports whether a predicate accepts v.
func (c Call) Holds(predicate, v Value) bool { return term.IsTrue(c.Call1(predicate, v)) }

// Comparisons defines prefix=suffix, prefix<suffix and the other three, as for string<?.
func Comparisons[T any](t Table, prefix, suffix string, check func(Call, Value) T, compare func(a, b T) int) {
	for _, relation := range Relations {
		Chain(t, prefix+relation.Name+suffix, check, func(a, b T) bool { return relation.Holds(compare(a, b)) })
	}
}

// A Relation is a comparison such as <=.
type Relation struct {
	Name                 string
	less, equal, greater bool
}

// Relations lists the five comparisons.
var Relations = [...]Relation{
	{"=", false, true, false}, {"<", true, false, false}, {">", false, false, true},
	{"<=", true, true, false}, {">=", false, true, true},
}

// Holds reports whether the relation holds of two things that compare as order says.
func (r Relation) Holds(order int) bool {
	return order < 0 && r.less || order == 0 && r.equal || order > 0 && r.greater
}

// Chain defines a primitive that tests whether each argument is related to the next.
func Chain[T any](t Table, name string, check func(Call, Value) T, related func(a, b T) bool) {
	t.Def(name, 1, vm.Many, func(c Call, args []Value) Value {
		holds, previous := true, check(c, args[0])
		for _, arg := range args[1:] {
			next := check(c, arg)
			holds, previous = holds && related(previous, next), next
		}
		return holds
	}).Fn2 = func(m *vm.Machine, a, b Value) Value {
		return related(check(Call{m, name}, a), check(Call{m, name}, b))
	}
}

// CopyInto is the core of vector-copy!, string-copy! and bytes-copy!.
func CopyInto[T any](c Call, target []T, start Value, part []T) Value {
	if c.Natural(start) > len(target)-len(part) {
		panic(c.Fail("not enough room in target", "target start index", start, "source length", len(part)))
	}
	copy(target[start.(int):], part)
	return vm.Void
}

// Ordinal returns a position as messages spell it: 1st, 2nd...
func Ordinal(n int) string {
	if last := n % 10; n/10%10 != 1 && 1 <= last && last <= 3 {
		return fmt.Sprint(n, [...]string{1: "st", "nd", "rd"}[last])
	}
	return fmt.Sprint(n, "th")
}
