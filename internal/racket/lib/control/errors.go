package control

// The procedures that compose an error message and raise it.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/lib/procedures"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installErrors(t expand.Table) {
	// raiser defines a procedure whose first argument names the culprit, and its twin whose second is a realm.
	raiser := func(name string, least int, message func(a errorArgs) string) {
		raise := func(m *vm.Machine, a errorArgs, who value) value {
			vm.Arg[*term.Symbol](m, a.who, "symbol?", who)
			panic(m.Raise(m.NewExn(vm.ExnContract, m.AdjustedMessage(who, a.realm, message(a), a.realm))))
		}
		t.Fn(name, least, vm.Many, func(m *vm.Machine, args []value) value {
			return raise(m, errorArgs{m, name, vm.RacketRealm, args[1:]}, args[0])
		})
		t.Fn(name+"*", least+1, vm.Many, func(m *vm.Machine, args []value) value {
			return raise(m, errorArgs{m, name + "*", realmArg(m, name+"*", args[1]), args[2:]}, args[0])
		})
	}
	for name, kind := range map[string]*vm.StructType{"error": vm.ExnFail, "raise-user-error": vm.ExnUser} {
		t.Fn(name, 1, vm.Many, func(m *vm.Machine, args []value) value {
			panic(m.Raise(m.NewExn(kind, errorArgs{m, name, vm.RacketRealm, args}.general())))
		})
	}
	raiser("raise-argument-error", 3, func(a errorArgs) string { return a.violation("given", "argument") })
	raiser("raise-result-error", 3, func(a errorArgs) string { return a.violation("result", "result") })
	raiser("raise-arguments-error", 2, errorArgs.fields)
	raiser("raise-type-error", 3, errorArgs.wrongType)
	raiser("raise-mismatch-error", 3, errorArgs.mismatch)
	raiser("raise-range-error", 7, errorArgs.outOfRange)
	t.Fn("raise-arity-error", 2, vm.Many, func(m *vm.Machine, args []value) value {
		name := term.Display(args[0])
		if signature, ok := vm.SignatureOf(args[0]); ok {
			name = signature.Name
		}
		panic(m.ArityError(name, procedures.ArityArg(m, "raise-arity-error", args[1]), len(args)-2, args[2:]...))
	})
	t.Fn("raise-result-arity-error", 3, vm.Many, func(m *vm.Machine, args []value) value {
		c, who, detail := prim.Call{Machine: m, Who: "raise-result-arity-error"}, "", ""
		if args[0] != false {
			who = c.Symbol(args[0]).Name()
		}
		if args[2] != false {
			detail = c.Text(args[2])
		}
		panic(m.ResultError(who, c.Natural(args[1]), detail, args[3:]))
	})
	t.Parameter(vm.Adjuster)
	t.Value("error-message-adjuster-key", vm.AdjusterKey{})
	t.Fn("error-message->adjusted-string", 4, 4, func(m *vm.Machine, args []value) value {
		c := prim.Call{Machine: m, Who: "error-message->adjusted-string"}
		if args[0] != false {
			c.Symbol(args[0])
		}
		return term.NewString(m.AdjustedMessage(args[0], realmArg(m, c.Who, args[1]), c.Text(args[2]), realmArg(m, c.Who, args[3])))
	})
	t.Fn2("error-contract->adjusted-string", func(m *vm.Machine, contract, realm value) value {
		c := prim.Call{Machine: m, Who: "error-contract->adjusted-string"}
		return term.NewString(m.AdjustedContract(c.Text(contract), realmArg(m, c.Who, realm)))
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

func realmArg(m *vm.Machine, who string, v value) string {
	return vm.Arg[*term.Symbol](m, who, "symbol?", v).Name()
}

// errorArgs is the arguments of an error procedure.
type errorArgs struct {
	m          *vm.Machine
	who, realm string
	args       []value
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
	message := fmt.Sprintf("contract violation\n  expected: %s\n  %s:%s", a.m.AdjustedContract(a.text(0), a.realm), label, a.shown(" ", bad))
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
