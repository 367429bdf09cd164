package contracts

// A contract has a name, a first-order test, and a projection: given blame, that returns a
// checker, which hands back a value, perhaps wrapped, or blames someone.

import (
	"slices"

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

// A kind says what a contract may return in place of a value. Each includes those before it.
type kind uint8

const (
	flatKind kind = iota
	chaperoneKind
	impersonatorKind
)

var kindNames = [...]string{"flat", "chaperone", "impersonator"}

type contract struct {
	name    value
	kind    kind
	passes  test
	project projection // nil if the test alone decides
	isList  bool       // it accepts lists only
	// recipe is a list of a combinator's name and its operands, as in (listof #<contract>), from which
	// stronger.rkt and random.rkt work. It is nil if nothing is known.
	recipe value
	origin value // the structure that a program uses as this contract, or nil
}

// A flatContract is how programs see a flat contract: as a predicate too.
type flatContract contract

func flat(name value, passes test) *contract { return &contract{name: name, passes: passes} }

// made records the recipe.
func (k *contract) made(combinator string, operands ...value) *contract {
	k.recipe = form(combinator, operands...)
	return k
}

// simple makes a test of a predicate that runs no Racket code.
func simple(holds func(value) bool) test {
	return func(_ *vm.Machine, v value) bool { return holds(v) }
}

func calling(predicate value) test {
	return func(m *vm.Machine, v value) bool { return term.IsTrue(m.Call1(predicate, v)) }
}

func (k *contract) value() value {
	if k.origin != nil {
		return k.origin
	} else if k.kind == flatKind {
		return (*flatContract)(k)
	}
	return k
}

// Show implements term.Printable.
func (k *contract) Show(mode term.Mode) string {
	if mode == term.PrintMode {
		return nameText(k.name, unbroken)
	}
	return "#<" + [...]string{"flat-", "chaperone-", ""}[k.kind] + "contract: " + nameText(k.name, unbroken) + ">"
}

// Show implements term.Printable.
func (k *flatContract) Show(mode term.Mode) string { return (*contract)(k).Show(mode) }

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

// complaining makes k, which is flat, blame in its own words.
func (k *contract) complaining(complain func(m *vm.Machine, b *blame, v value) *vm.Raised) *contract {
	passes := k.passes
	k.project = func(_ *vm.Machine, b *blame) checker {
		return func(m *vm.Machine, v value) value {
			if !passes(m, v) {
				panic(complain(m, b, v))
			}
			return v
		}
	}
	return k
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
	case term.Empty:
		return fixedList(form("quote", v), nil)
	case *term.Symbol, *term.Keyword:
		return flat(form("quote", v), equalTo).made("equal", v)
	case bool, term.Char, *term.String, *term.Bytes:
		return flat(v, equalTo).made("equal", v)
	case *vm.Struct:
		if convert := vm.PropertyOf(v, propContract); convert != nil {
			k := *coerce(call{Machine: m, Who: "prop:contract"}, m.Call1(convert, v))
			k.origin = v
			return &k
		}
	}
	switch is := func(predicate string) bool { return m.Call1(m.Builtin(predicate), v) != false }; {
	case v == m.Builtin("null?"):
		return contractOf(m, term.Null)
	case v == m.Builtin("list?"):
		list := flat(form("listof", term.Intern("any/c")), simple(term.IsList)).made("listof", anything().value())
		list.isList = true
		return list.complaining(func(m *vm.Machine, b *blame, v value) *vm.Raised { return b.mismatch(m, "list?", v) })
	case vm.Accepts(v, 1):
		name := m.Call1(m.Builtin("object-name"), v)
		if name == false {
			name = term.Intern("???")
		}
		return flat(name, calling(v)).made("predicate", v)
	case term.IsNumber(v):
		return flat(v, func(m *vm.Machine, x value) bool { return term.IsNumber(x) && m.Call2(m.Builtin("="), x, v) != false }).made("equal", v)
	case is("regexp?") || is("byte-regexp?"):
		return flat(v, func(m *vm.Machine, x value) bool {
			return (vm.Is[*term.String](x) || vm.Is[*term.Bytes](x)) && m.Call2(m.Builtin("regexp-match?"), v, x) != false
		}).made("regexp", v)
	}
	return nil
}

func coerce(c call, v value) *contract { return coerceTo(c, impersonatorKind, v) }

// coerceTo returns v as a contract of a kind.
func coerceTo(c call, most kind, v value) *contract {
	k := contractOf(c.Machine, v)
	if k == nil || k.kind > most {
		panic(c.Expected([...]string{"flat-contract?", "chaperone-contract?", "contract?"}[most], v))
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

func each(parts []*contract, of func(*contract) value) []value {
	all := make([]value, len(parts))
	for i, part := range parts {
		all[i] = of(part)
	}
	return all
}

func names(parts []*contract) []value { return each(parts, func(k *contract) value { return k.name }) }

func values(parts []*contract) []value { return each(parts, (*contract).value) }

// kindOf returns the least kind that includes those of the parts.
func kindOf(parts []*contract) (most kind) {
	for _, part := range parts {
		most = max(most, part.kind)
	}
	return most
}

// isMade reports whether k's recipe is that of a combinator with these operands, or with any if none is given.
func (k *contract) isMade(combinator string, operands ...value) bool {
	parts, _ := term.Slice(k.recipe)
	return len(parts) > 0 && parts[0] == term.Intern(combinator) && (operands == nil || slices.Equal(parts[1:], operands))
}

func anything() *contract {
	return flat(term.Intern("any/c"), simple(func(value) bool { return true })).made("any")
}

func nothing(name value) *contract {
	return flat(name, simple(func(value) bool { return false })).made("none").complaining(func(m *vm.Machine, b *blame, v value) *vm.Raised {
		_, came := b.wording()
		return b.raise(m, v, term.Write(name)+" allows no values\n  "+came+": "+m.Show(m, v))
	})
}

func installContracts(t prim.Table) {
	t.Value("any/c", anything().value())
	t.Value("none/c", nothing(term.Intern("none/c")).value())
	t.Def1("make-none/c", func(_ call, name value) value { return nothing(name).value() })
	t.Value("natural-number/c", flat(term.Intern("natural-number/c"), simple(number.IsNatural)).made("interval", 0, false, false, true).value())
	t.Value("false/c", false)
	for _, name := range [...]string{"prop:contract", "prop:flat-contract", "prop:chaperone-contract"} {
		t.Value(name, propContract)
	}
	question := func(name string, holds func(*contract) bool) {
		t.Def1(name, func(c call, v value) value { k := contractOf(c.Machine, v); return k != nil && holds(k) })
	}
	question("impersonator-contract?", func(k *contract) bool { return k.kind == impersonatorKind })
	question("list-contract?", func(k *contract) bool { return k.isList })
	for most, prefix := range [...]string{"flat-", "chaperone-", ""} {
		question(prefix+"contract?", func(k *contract) bool { return k.kind <= kind(most) })
		t.Def2("coerce-"+prefix+"contract", func(c call, who, k value) value {
			c.Who = term.Display(who)
			return coerceTo(c, kind(most), k).value()
		})
	}
	t.Def1("contract-name", func(c call, k value) value { return coerce(c, k).name })
	t.Def1("contract-first-order", func(c call, k value) value { return coerce(c, k).passes.procedure() })
	t.Def2("contract-first-order-passes?", func(c call, k, v value) value { return coerce(c, k).passes(c.Machine, v) })
	t.Def1("flat-contract", func(c call, k value) value { return coerceTo(c, flatKind, k).value() })
	t.Def1("flat-contract-predicate", func(c call, k value) value { return coerceTo(c, flatKind, k).passes.procedure() })
	t.Def("flat-named-contract", 2, 3, func(c call, args []value) value {
		old := coerceTo(c, flatKind, args[1])
		k := &contract{name: args[0], passes: old.passes, recipe: old.recipe}
		if generator := prim.Optional(args, 2, false); generator != false {
			k.made("generated", generator)
		}
		return k.value()
	})

	// The rest is private, for the contracts that are written in Racket.
	t.DefKw("build-contract", 2, 3, "kind list? recipe", buildContract)
	t.Def("contract-kind", 0, vm.Many, func(c call, args []value) value { return term.Intern(kindNames[kindOf(coerceAll(c, args))]) })
	t.Def1("contract-recipe", func(c call, k value) value { return prim.OrFalse(coerce(c, k).recipe) })
	t.DefKw("contract-checker", 3, 3, "swap?", func(c call, args, kw []value) value {
		b := blameArg(c, args[1]).within(contextArg(c, args[2]))
		if prim.Flag(kw, 0, false) {
			b = b.swap()
		}
		return vm.Fn1("", coerce(c, args[0]).checker(c.Machine, b))
	})
}

// buildContract takes a name, a test and perhaps a projection. Without one the contract is flat.
func buildContract(c call, args, kw []value) value {
	k := &contract{name: args[0], passes: calling(args[1]), isList: prim.Flag(kw, 1, false), recipe: kw[2]}
	if k.recipe == false {
		k.recipe = nil
	}
	if project := prim.Optional(args, 2, false); project != false {
		k.kind, k.project = chaperoneKind, func(m *vm.Machine, b *blame) checker {
			check := m.Call1(project, b)
			return func(m *vm.Machine, v value) value { return m.Call1(check, v) }
		}
	}
	if kw[0] != nil {
		k.kind = kind(max(0, slices.Index(kindNames[:], term.Display(kw[0]))))
	}
	return k.value()
}
