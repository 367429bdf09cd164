package control

// The procedures that compose an error message and raise it.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installErrors(t expand.Table) {
	// raiser defines a procedure whose first argument names the culprit.
	raiser := func(name string, least int, kind *vm.StructType, message func(a errorArgs) string) {
		t.Fn(name, least, vm.Many, func(m *vm.Machine, args []value) value {
			who := vm.Arg[*term.Symbol](m, name, "symbol?", args[0])
			panic(m.Errorf(kind, "%s: %s", who, message(errorArgs{m, name, args[1:]})))
		})
	}
	for name, kind := range map[string]*vm.StructType{"error": vm.ExnFail, "raise-user-error": vm.ExnUser} {
		t.Fn(name, 1, vm.Many, func(m *vm.Machine, args []value) value {
			panic(m.Errorf(kind, "%s", errorArgs{m, name, args}.general()))
		})
	}
	raiser("raise-argument-error", 3, vm.ExnContract, func(a errorArgs) string { return a.violation("given", "argument") })
	raiser("raise-result-error", 3, vm.ExnContract, func(a errorArgs) string { return a.violation("result", "result") })
	raiser("raise-arguments-error", 2, vm.ExnContract, errorArgs.fields)
	raiser("raise-type-error", 3, vm.ExnContract, errorArgs.wrongType)
	raiser("raise-mismatch-error", 3, vm.ExnContract, errorArgs.mismatch)
	raiser("raise-range-error", 7, vm.ExnContract, errorArgs.outOfRange)
	t.Fn("raise-arity-error", 2, vm.Many, func(m *vm.Machine, args []value) value {
		name := term.Display(args[0])
		if signature, ok := vm.SignatureOf(args[0]); ok {
			name = signature.Name
		}
		panic(m.ArityError(name, arityOf(m, args[1]), len(args)-2, args[2:]...))
	})
	t.Fn1("unquoted-printing-string", func(m *vm.Machine, s value) value {
		return unquoted{vm.Arg[*term.String](m, "unquoted-printing-string", "string?", s)}
	})
	t.Predicate("unquoted-printing-string?", vm.Is[unquoted])
	t.Fn1("unquoted-printing-string-value", func(m *vm.Machine, s value) value {
		return vm.Arg[unquoted](m, "unquoted-printing-string-value", "unquoted-printing-string?", s).text
	})
	t.Fn1("exn->string", func(m *vm.Machine, v value) value { return term.NewString(describe(m, v) + "\n") })
}

// An unquoted string prints as it displays.
type unquoted struct{ text *term.String }

func (u unquoted) Show(term.Mode) string { return u.text.String() }

// describe returns the message of a raised value.
func describe(m *vm.Machine, v value) string { return m.Diagnose(&vm.Raised{Value: v}).Message }

// arityOf reads a count, an arity-at-least or a list of those.
func arityOf(m *vm.Machine, v value) vm.Arity {
	switch v := v.(type) {
	case int:
		if v >= 0 {
			return vm.Between(v, v)
		}
	case *vm.Struct:
		if v.Type.Name == "arity-at-least" && len(v.Fields) == 1 {
			return -arityOf(m, v.Fields[0])
		}
	case term.Empty:
		return 0
	case *term.Pair:
		return arityOf(m, v.Car) | arityOf(m, v.Cdr)
	}
	panic(m.ArgError("raise-arity-error", "procedure-arity?", v))
}

// errorArgs is the arguments of an error procedure.
type errorArgs struct {
	m    *vm.Machine
	who  string
	args []value
}

func (a errorArgs) text(i int) string {
	return vm.Arg[*term.String](a.m, a.who, "string?", a.args[i]).String()
}

// shown returns each of the values after a separator.
func (a errorArgs) shown(separator string, values ...value) string {
	var out strings.Builder
	for _, v := range values {
		out.WriteString(separator + a.m.Show(a.m, v))
	}
	return out.String()
}

func (a errorArgs) general() string {
	switch first := a.args[0].(type) {
	case *term.String:
		return first.String() + a.shown(" ", a.args[1:]...)
	case *term.Symbol:
		if len(a.args) == 1 {
			return "error: " + first.Name()
		}
		vm.Arg[*term.String](a.m, a.who, "string?", a.args[1])
		return first.Name() + ": " + string(ports.Format(prim.Call{Machine: a.m, Who: a.who}, a.args[1:]))
	}
	panic(a.m.ArgError(a.who, "(or/c symbol? string?)", a.args[0]))
}

// culprit reads the arguments after the first: one bad value, or its index and all the values.
func (a errorArgs) culprit() (bad value, index int, others []value) {
	if len(a.args) == 2 {
		return a.args[1], 0, nil
	}
	all := a.args[2:]
	index, ok := a.args[1].(int)
	if !ok || index < 0 || index >= len(all) {
		panic(a.m.ArgError(a.who, fmt.Sprintf("(integer-in 0 %d)", len(all)-1), a.args[1]))
	}
	return all[index], index, slices.Concat(all[:index], all[index+1:])
}

func (a errorArgs) violation(label, noun string) string {
	bad, index, others := a.culprit()
	message := fmt.Sprintf("contract violation\n  expected: %s\n  %s:%s", a.text(0), label, a.shown(" ", bad))
	if len(others) > 0 {
		message += fmt.Sprintf("\n  %s position: %s\n  other %ss...:%s", noun, prim.Ordinal(index+1), noun, a.shown("\n   ", others...))
	}
	return message
}

func (a errorArgs) wrongType() string {
	bad, _, others := a.culprit()
	message := fmt.Sprintf("expected argument of type <%s>; given:%s", a.text(0), a.shown(" ", bad))
	if len(others) > 0 {
		message += "; other arguments:" + a.shown(" ", others...)
	}
	return message
}

func (a errorArgs) fields() string {
	message := a.text(0)
	for i := 1; i < len(a.args); i += 2 {
		if i+1 == len(a.args) {
			panic(a.m.Errorf(vm.ExnContract, "%s: missing value after field string\n  field string: %q", a.who, a.text(i)))
		}
		message += "\n  " + a.text(i) + ":" + a.shown(" ", a.args[i+1])
	}
	return message
}

func (a errorArgs) mismatch() string {
	return a.text(0) + a.shown("", a.args[1:]...)
}

func (a errorArgs) outOfRange() string {
	kind, prefix, index, container, low, high := a.text(0), a.text(1), a.args[2], a.args[3], a.args[4], a.args[5]
	for _, bound := range []value{low, high} {
		if !number.IsExactInteger(bound) {
			panic(a.m.ArgError(a.who, "exact-integer?", bound))
		}
	}
	if order, _ := number.Compare(high, low); order < 0 {
		return fmt.Sprintf("%sindex is out of range for empty %s\n  %[1]sindex:%[3]s", prefix, kind, a.shown(" ", index))
	}
	if len(a.args) > 6 && number.IsExactInteger(a.args[6]) && number.IsExactInteger(index) {
		aboveLeast, _ := number.Compare(index, a.args[6])
		if belowStart, _ := number.Compare(index, low); aboveLeast >= 0 && belowStart < 0 {
			return fmt.Sprintf("%sindex is smaller than starting index\n  %[1]sindex: %v\n  starting index: %v\n  valid range: [%v, %v]\n  %s:%s",
				prefix, index, low, a.args[6], high, kind, a.shown(" ", container))
		}
	}
	return fmt.Sprintf("%sindex is out of range\n  %[1]sindex:%s\n  valid range: [%v, %v]\n  %s:%s",
		prefix, a.shown(" ", index), low, high, kind, a.shown(" ", container))
}
