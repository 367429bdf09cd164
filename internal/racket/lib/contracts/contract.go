package contracts

// A contract has a name, a first-order test, and a projection: given blame, that returns a
// checker, which hands back a value, perhaps wrapped, or blames someone.

import (
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	test       func(m *vm.Machine, v value) bool
	checker    func(m *vm.Machine, v value) value
	projection func(m *vm.Machine, b *blame) checker
)

type contract struct {
	name    value
	passes  test
	project projection // nil if the test alone decides
	flat    bool       // no value is ever wrapped
}

// A flatContract is how programs see a flat contract: as a predicate too.
type flatContract contract

func flat(name value, passes test) *contract {
	return &contract{name: name, passes: passes, flat: true}
}

// simple makes a test of a predicate that runs no Racket code.
func simple(holds func(value) bool) test {
	return func(_ *vm.Machine, v value) bool { return holds(v) }
}

func calling(predicate value) test {
	return func(m *vm.Machine, v value) bool { return term.IsTrue(m.Call1(predicate, v)) }
}

func (k *contract) value() value {
	if k.flat {
		return (*flatContract)(k)
	}
	return k
}

// Shape implements term.Compound.
func (k *contract) Shape() term.Shape {
	return term.Shape{Text: func(term.Mode) string { return nameText(k.name, unbroken) }, Constructor: "contract"}
}

// Shape implements term.Compound.
func (k *flatContract) Shape() term.Shape { return (*contract)(k).Shape() }

// Procedure implements vm.Applicable.
func (k *flatContract) Procedure() value { return k.passes.procedure() }

func (passes test) procedure() value {
	return vm.Fn1("", func(m *vm.Machine, v value) value { return passes(m, v) })
}

func (k *contract) checker(m *vm.Machine, b *blame) checker {
	if k.project != nil {
		return k.project(m, b)
	}
	return func(m *vm.Machine, v value) value {
		if !k.passes(m, v) {
			panic(b.mismatch(m, term.Write(k.name), v))
		}
		return v
	}
}

// propContract holds a procedure that makes a contract from the structure.
var propContract = &vm.Property{Name: "contract"}

// contractOf returns the contract that v stands for, or nil.
func contractOf(m *vm.Machine, v value) *contract {
	equalTo := simple(func(x value) bool { return term.Equal(x, v) })
	switch v := v.(type) {
	case *contract:
		return v
	case *flatContract:
		return (*contract)(v)
	case *term.Symbol, *term.Keyword, term.Empty:
		return flat(form("quote", v), equalTo)
	case bool, term.Char, *term.String, *term.Bytes:
		return flat(v, equalTo)
	case *vm.Struct:
		if convert := vm.PropertyOf(v, propContract); convert != nil {
			return contractOf(m, m.Call1(convert, v))
		}
	}
	switch is := func(predicate string) bool { return m.Call1(m.Builtin(predicate), v) != false }; {
	case v == m.Builtin("null?"):
		return contractOf(m, term.Null)
	case v == m.Builtin("list?"):
		list := flat(term.Intern("list?"), simple(term.IsList))
		return &contract{form("listof", term.Intern("any/c")), list.passes, list.checker, true}
	case vm.Accepts(v, 1):
		name := m.Call1(m.Builtin("object-name"), v)
		if name == false {
			name = term.Intern("???")
		}
		return flat(name, calling(v))
	case term.IsNumber(v):
		return flat(v, func(m *vm.Machine, x value) bool { return term.IsNumber(x) && m.Call2(m.Builtin("="), x, v) != false })
	case is("regexp?") || is("byte-regexp?"):
		return flat(v, func(m *vm.Machine, x value) bool {
			return (vm.Is[*term.String](x) || vm.Is[*term.Bytes](x)) && m.Call2(m.Builtin("regexp-match?"), v, x) != false
		})
	}
	return nil
}

func coerce(c call, v value) *contract {
	k := contractOf(c.Machine, v)
	if k == nil {
		panic(c.Expected("contract?", v))
	}
	return k
}

func coerceFlat(c call, v value) *contract {
	k := contractOf(c.Machine, v)
	if k == nil || !k.flat {
		panic(c.Expected("flat-contract?", v))
	}
	return k
}

func coerceAll(c call, values []value) []*contract {
	contracts := make([]*contract, len(values))
	for i, v := range values {
		contracts[i] = coerce(c, v)
	}
	return contracts
}

func form(head string, operands ...value) value {
	return term.Cons(term.Intern(head), term.List(operands...))
}

func names(parts []*contract) []value {
	all := make([]value, len(parts))
	for i, part := range parts {
		all[i] = part.name
	}
	return all
}

func anything() *contract {
	return flat(term.Intern("any/c"), simple(func(value) bool { return true }))
}

func installContracts(t prim.Table) {
	t.Value("any/c", anything().value())
	t.Value("none/c", flat(term.Intern("none/c"), simple(func(value) bool { return false })).value())
	t.Value("natural-number/c", flat(term.Intern("natural-number/c"), simple(number.IsNatural)).value())
	t.Value("false/c", false)
	for _, name := range [...]string{"prop:contract", "prop:flat-contract", "prop:chaperone-contract"} {
		t.Value(name, propContract)
	}
	t.Def1("contract?", func(c call, v value) value { return contractOf(c.Machine, v) != nil })
	t.Alias("chaperone-contract?", "contract?")
	t.Def1("flat-contract?", func(c call, v value) value { k := contractOf(c.Machine, v); return k != nil && k.flat })
	t.Def1("contract-name", func(c call, k value) value { return coerce(c, k).name })
	t.Def1("contract-first-order", func(c call, k value) value { return coerce(c, k).passes.procedure() })
	t.Def2("contract-first-order-passes?", func(c call, k, v value) value { return coerce(c, k).passes(c.Machine, v) })
	t.Def1("flat-contract", func(c call, k value) value { return coerceFlat(c, k).value() })
	t.Def1("flat-contract-predicate", func(c call, k value) value { return coerceFlat(c, k).passes.procedure() })
	t.Def("flat-named-contract", 2, 3, func(c call, args []value) value {
		return flat(args[0], coerceFlat(c, args[1]).passes).value()
	})
	t.Def2("coerce-contract", func(c call, who, k value) value { c.Who = term.Display(who); return coerce(c, k).value() })
	t.Def2("coerce-flat-contract", func(c call, who, k value) value { c.Who = term.Display(who); return coerceFlat(c, k).value() })

	// The rest is private, for the forms and for the contracts that are written in Racket.
	t.DefKw("build-contract", 2, 3, "flat?", func(c call, args, kw []value) value {
		k := flat(args[0], calling(args[1]))
		if project := prim.Optional(args, 2, false); project != false {
			k.flat, k.project = prim.Flag(kw, 0, false), func(m *vm.Machine, b *blame) checker {
				check := m.Call1(project, b)
				return func(m *vm.Machine, v value) value { return m.Call1(check, v) }
			}
		}
		return k.value()
	})
	t.DefKw("contract-checker", 3, 3, "swap?", func(c call, args, kw []value) value {
		b := blameArg(c, args[1]).within(contextArg(c, args[2]))
		if prim.Flag(kw, 0, false) {
			b = b.swap()
		}
		return vm.Fn1("", coerce(c, args[0]).checker(c.Machine, b))
	})
	t.Fn("attach-contract", 6, 6, func(m *vm.Machine, args []value) value {
		k := coerce(call{Machine: m, Who: "contract"}, args[0])
		b := &blame{contract: k.name, subject: args[2], positive: args[3], negative: args[4], source: args[5], context: term.Null}
		return k.checker(m, b)(m, args[1])
	})
}
