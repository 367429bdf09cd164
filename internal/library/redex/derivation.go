package redex

import (
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var derivationType = (&vm.StructType{
	Name: "derivation", Own: 3, FieldNames: []string{"term", "name", "subs"}, Transparent: true,
	Guard: vm.Fn("derivation", 4, 4, func(m *vm.Machine, fields []vm.Value) vm.Value {
		if fields[1] != false {
			vm.Arg[*term.String](m, "derivation", "(or/c string? #f)", fields[1])
		}
		listArg[*vm.Struct](m, "derivation", "(listof derivation?)", fields[2])
		return vm.Values(fields[:3]...)
	}),
}).Define()

func installDerivations(t expand.Table) { structure.Builtin(t, derivationType) }

// DerivationValue returns a derivation as Redex's structure.
func DerivationValue(d *engine.Derivation) vm.Value {
	return derivationValue(d, map[*engine.Derivation]vm.Value{}, 0)
}

// derivationValue converts a derivation, and keeps the sharing among its parts.
func derivationValue(d *engine.Derivation, converted map[*engine.Derivation]vm.Value, depth limit.Depth) vm.Value {
	if depth.Full() {
		return limit.OnNewStack(func() vm.Value { return derivationValue(d, converted, 0) })
	}
	if converted[d] == nil {
		subs := listOf(d.Subs, func(sub *engine.Derivation) vm.Value { return derivationValue(sub, converted, depth+1) })
		converted[d] = derivationType.New(d.Term, ruleName(d.Name), subs)
	}
	return converted[d]
}

func ruleName(name string) vm.Value {
	if name == "" {
		return false
	}
	return &term.String{Runes: []rune(name), Immutable: true}
}

// DerivationArg returns the derivation that v is, or raises an error.
func DerivationArg(m *vm.Machine, who string, v vm.Value) *engine.Derivation {
	return derivationArg(m, who, v, 0)
}

func derivationArg(m *vm.Machine, who string, v vm.Value, depth limit.Depth) *engine.Derivation {
	if depth.Full() {
		return limit.OnNewStack(func() *engine.Derivation { return derivationArg(m, who, v, 0) })
	}
	m.Poll()
	s := derivationType.Instance(v)
	if s == nil {
		panic(m.ArgError(who, "derivation?", v))
	}
	d := &engine.Derivation{Term: s.Fields[0]}
	if name, ok := s.Fields[1].(*term.String); ok {
		d.Name = name.String()
	}
	for sub := range term.Elements(s.Fields[2]) {
		d.Subs = append(d.Subs, derivationArg(m, who, sub, depth+1))
	}
	return d
}

// checkDerivation expands (judgment-holds id derivation).
func checkDerivation(c *expand.Context, id, derivation *syntax.Syntax) *syntax.Syntax {
	u := parse.NewUnit(c)
	s, data := sessionOf(u), &model.Site{Kind: model.CheckSite, Judgment: u.Judgment(id).Model}
	if data.Judgment.Kind != model.Modeless {
		panic(c.Errorf(id, "only a modeless judgment is named alone; write (%s position ...)", id.Name()))
	}
	who := syntax.FormName(c.Form)
	return site(u, data, func(_ *vm.Machine, l *bridge.Linker) procedure {
		j := l.Judgment(data.Judgment)
		return func(m *vm.Machine, args []vm.Value) vm.Value {
			d := DerivationArg(m, who, args[0])
			return s.Enter(m).CheckDerivation(j, d)
		}
	}, derivation)
}
