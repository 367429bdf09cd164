package prim

// Racket checks all the arguments of a procedure before it starts, and many of its messages say where
// the bad one stood. A primitive here checks only what it meets, which is faster. So when one fails,
// its arguments are held to a signature, and the first fault there is reported instead.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A signature is the words for the arguments, separated by spaces. A final one that ends in ... repeats.
type signature struct {
	words      string
	positional bool // the message lists the other arguments
}

// Diagnose gives primitives signatures. Each line is names, then # if messages list the other arguments
// or : if not, and then for each argument a word that meets knows.
func (t Table) Diagnose(lines string) {
	for line := range strings.Lines(lines) {
		if at := strings.IndexAny(line, "#:"); at >= 0 {
			for name := range strings.FieldsSeq(line[:at]) {
				signature{line[at+1:], line[at] == '#'}.attach(t.Lookup(name).Value.(*vm.Primitive))
			}
		}
	}
}

func (s signature) attach(p *vm.Primitive) {
	if f := p.Fn2; f != nil {
		p.Fn2 = func(m *vm.Machine, a, b Value) Value {
			failed := true
			defer func() {
				if failed && s.fault(a, b) >= 0 {
					s.report(m, p, recover(), a, b)
				}
			}()
			result := f(m, a, b)
			failed = false
			return result
		}
	}
	if f := p.Fn3; f != nil {
		p.Fn3 = func(m *vm.Machine, a, b, c Value) Value {
			failed := true
			defer func() {
				if failed && s.fault(a, b, c) >= 0 {
					s.report(m, p, recover(), a, b, c)
				}
			}()
			result := f(m, a, b, c)
			failed = false
			return result
		}
	}
	if f := p.Fn; f != nil {
		p.Fn = func(m *vm.Machine, args []Value) Value {
			failed := true
			defer func() {
				if failed && s.fault(args...) >= 0 {
					s.report(m, p, recover(), args...)
				}
			}()
			result := f(m, args)
			failed = false
			return result
		}
	}
}

// word returns what the signature says of argument i.
func (s signature) word(i int) string {
	words := strings.Fields(s.words)
	if word, repeats := strings.CutSuffix(words[min(i, len(words)-1)], "..."); repeats || i < len(words) {
		return word
	}
	return "any"
}

// fault returns the index of the first bad argument, or -1.
func (s signature) fault(args ...Value) int {
	for i, arg := range args {
		if _, ok := meets(s.word(i), arg); !ok {
			return i
		}
	}
	return -1
}

// meets returns the contract that a word stands for, and tests v.
func meets(word string, v Value) (contract string, ok bool) {
	h, isHash := term.Unwrapped(v).(*table.Hash)
	switch word {
	case "any":
		return "any/c", true
	case "list":
		return "list?", term.IsList(v)
	case "full-list":
		return "(and/c list? (not/c empty?))", term.IsList(v) && !term.IsNull(v)
	case "natural":
		return "exact-nonnegative-integer?", number.IsNatural(v)
	case "procedure":
		return "procedure?", vm.IsProcedure(v)
	case "unary":
		return "(any/c . -> . any/c)", vm.Accepts(v, 1)
	case "binary":
		return "(any/c any/c . -> . any/c)", vm.Accepts(v, 2)
	case "score":
		return "(any/c . -> . real?)", vm.Accepts(v, 1)
	case "of-index":
		return "(exact-nonnegative-integer? . -> . any/c)", vm.Accepts(v, 1)
	case "two-arguments":
		return "(procedure-arity-includes/c 2)", vm.Accepts(v, 2)
	case "hash":
		return "hash?", isHash
	case "immutable-hash":
		return "(and/c hash? immutable?)", isHash && !h.Mutable()
	case "mutable-hash":
		return "(and/c hash? (not/c immutable?))", isHash && h.Mutable()
	}
	panic("prim: the unknown word " + word + " in a signature")
}

// report replaces a contract error, and lets any other panic go on.
func (s signature) report(m *vm.Machine, p *vm.Primitive, panicked any, args ...Value) {
	raised, ok := panicked.(*vm.Raised)
	if !ok || vm.ExnContract.Instance(raised.Value) == nil {
		panic(panicked)
	}
	args, bad := slices.Clone(args), s.fault(args...)
	contract, _ := meets(s.word(bad), args[bad])
	message := fmt.Sprintf("%s: contract violation\n  expected: %s\n  given: %s", p.Name, contract, m.Show(m, args[bad]))
	if s.positional && len(args) > 1 {
		message += "\n  argument position: " + Ordinal(bad+1) + "\n  other arguments...:"
		for _, other := range slices.Delete(args, bad, bad+1) {
			message += "\n   " + m.Show(m, other)
		}
	}
	raised.Value = m.NewExn(vm.ExnContract, message)
	panic(raised)
}
