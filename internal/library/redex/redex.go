// Package redex is redex/reduction-semantics for the host language: macros that turn its forms
// into model data, with package parse, and primitives that put that data to work, with package
// bridge.
package redex

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines Redex's names.
func Install(t expand.Table) {
	t.Literals("--> fresh with ::= I O shadow nothing")
	for _, keyword := range []parse.Keyword{parse.Hole, parse.InHole, parse.Apply, parse.Substitute} {
		t.Syntax(string(keyword), keyword)
	}
	installTerms(t)
	installMatching(t)
	installLanguages(t)
	installMetafunctions(t)
	installJudgments(t)
	installRelations(t)
	installTests(t)
	installSubst(t.In("redex/tut-subst"))
	installReflection(t.In("redex/private/term-fn"))
	t.Primitive(bridge.ExnRedex.Predicate("exn:fail:redex?"))

	// Redex has had these only since Racket 8.7.
	for _, name := range []string{"redex-define", "term-define", "judgment-form->rule-names"} {
		for _, library := range []string{"redex", "redex/reduction-semantics"} {
			t.In(library).Add(name, t.Lookup(name))
		}
	}
}

// Apply returns a call of a primitive on the operands of a unit and then on args.
func Apply(u *parse.Unit, primitive *vm.Primitive, args ...*syntax.Syntax) *syntax.Syntax {
	call := &core.App{Node: core.Node{At: u.Form.At}, Fn: &core.Const{Node: core.Node{At: u.Form.At}, Value: primitive}}
	for _, arg := range append(u.Operands[:len(u.Operands):len(u.Operands)], args...) {
		call.Args = append(call.Args, u.Expand(arg))
	}
	return expand.Expanded(call)
}

// Form returns the expansion of a form that runs afresh each time. run receives a linker for the
// unit's draft and the values of args.
func Form(u *parse.Unit, run func(m *vm.Machine, l *bridge.Linker, args []vm.Value) vm.Value, args ...*syntax.Syntax) *syntax.Syntax {
	s, slots := sessionOf(u), u.Slots
	return Apply(u, vm.Fn(syntax.FormName(u.Form), 0, vm.Many, func(m *vm.Machine, values []vm.Value) vm.Value {
		return run(m, s.Link(m, slots, values), values[len(slots):])
	}), args...)
}

// site returns the expansion of a form that compiles its draft once. The procedure that compile
// returns receives the values of args.
func site(u *parse.Unit, data *model.Site, compile func(*vm.Machine, *bridge.Linker) procedure, args ...*syntax.Syntax) *syntax.Syntax {
	data.Operands, data.At = len(u.Slots), u.Form.At
	cache, n := bridge.NewCache(sessionOf(u), u.Slots, compile), len(u.Slots)
	primitive := vm.Fn(syntax.FormName(u.Form), 0, vm.Many, func(m *vm.Machine, values []vm.Value) vm.Value {
		return cache.Get(m, values)(m, values[n:])
	})
	if cache.HasEscapes() {
		primitive.Fn = func(m *vm.Machine, values []vm.Value) vm.Value {
			return cache.Use(m, values, func(run procedure) vm.Value { return run(m, values[n:]) })
		}
	}
	primitive.Data = data
	return Apply(u, primitive, args...)
}

type procedure = func(m *vm.Machine, args []vm.Value) vm.Value

func sessionOf(u *parse.Unit) *bridge.Session { return bridge.Of(u.Machine.Runtime) }

// LanguageFor links a language that a running form needs.
func LanguageFor(m *vm.Machine, l *bridge.Linker, draft *model.Language) *model.Language {
	lang := l.Language(draft)
	if lang.Nonterminals == nil {
		panic(m.Errorf(vm.ExnVariable, "%s: undefined;\n cannot use a language before its definition", lang.Name))
	}
	return lang
}

// define returns a definition that gives id a compile-time meaning, and keeps its value at run
// time in a hidden variable, which it notes in place. Only the name is settled now. value runs
// once the definitions around are known, so that rules can refer to later ones.
func define(c *expand.Context, id *syntax.Syntax, meaning any, place *parse.Place,
	value func(u *parse.Unit, parts []*syntax.Syntax) *syntax.Syntax) *syntax.Syntax {
	requireDefinitionContext(c)
	hidden := c.Temp(id.Name())
	later := c.Later(c.Form, func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		return value(parse.NewUnit(c), c.List(form))
	})
	shape := "(begin (define-values ($1) $2) $3 $4)"
	if c.Kind == expand.TopLevel { // where each form runs before the next is expanded
		shape = "(begin (define-values ($1) #f) $3 $4 (set! $1 $2))"
	}
	return c.Quasi(shape, hidden, later, locate(c, hidden, place), c.DefineValue(id, meaning))
}

// locate returns a form that notes in place the variable that a definition before it gave id.
func locate(c *expand.Context, id *syntax.Syntax, place *parse.Place) *syntax.Syntax {
	return c.Quasi("($1 $2)", expand.Macro(func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		place.Var = c.Var(c.List(form)[1])
		return c.Quasi("(begin)")
	}), id)
}

func requireDefinitionContext(c *expand.Context) {
	if c.Kind == expand.Expression {
		panic(c.Errorf(c.Form, "not allowed in an expression context"))
	}
}

// instantiate returns the expression that runs a definition.
func instantiate(u *parse.Unit, place *parse.Place, run func(*vm.Machine, *bridge.Session, bridge.Definition) vm.Value) *syntax.Syntax {
	s, slots := sessionOf(u), u.Slots
	return Apply(u, vm.Fn(syntax.FormName(u.Form), 0, vm.Many, func(m *vm.Machine, operands []vm.Value) vm.Value {
		return run(m, s, bridge.Definition{Local: !place.Var.Global, Slots: slots, Operands: operands})
	}))
}
