// Package parsertools defines the lexer and parser generators of parser-tools/lex, lex-sre and yacc.
//
// The macros only check and collect their rules. A lexer's automaton grows as it meets input, and
// a parser's tables are built when it first runs, so a model that is merely loaded pays for neither.
package parsertools

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	value = term.Value
	call  = prim.Call
	form  = *syntax.Syntax
)

func structType(name string, mutable []bool, fields ...string) *vm.StructType {
	return (&vm.StructType{Name: name, Own: len(fields), FieldNames: fields, Mutable: mutable, Transparent: true}).Define()
}

var (
	tokenType         = structType("token", nil, "name", "value")
	positionType      = structType("position", []bool{true, true, true}, "offset", "line", "col")
	positionTokenType = structType("position-token", []bool{true, true, true}, "token", "start-pos", "end-pos")
)

// Install defines the package's names.
func Install(t expand.Table) {
	installTokens(t)
	installExpressions(t)
	installLexer(t)
	t.ExprMacro("parser", parserMacro)
}

// A tokenGroup is what define-tokens binds its name to.
type tokenGroup struct{ names []*term.Symbol }

// tokenParts takes a token: a structure, or the bare name of one without a value.
func tokenParts(c call, v value) (name, content value) {
	if token := tokenType.Instance(v); token != nil {
		return token.Fields[0], token.Fields[1]
	}
	return prim.As[*term.Symbol](c, "(or/c symbol? token?)", v), false
}

func installTokens(t expand.Table) {
	structure.Builtin(t, positionType)
	structure.Builtin(t, positionTokenType)
	procedures := prim.Table{Table: t.Table}
	t.Primitive(tokenType.Predicate("token?"))
	procedures.Def1("token-name", func(c call, v value) value { name, _ := tokenParts(c, v); return name })
	procedures.Def1("token-value", func(c call, v value) value { _, content := tokenParts(c, v); return content })
	t.Macro("define-tokens", tokenDefiner(func(who string, name value) *vm.Primitive {
		return vm.Fn1(who, func(_ *vm.Machine, v value) value { return tokenType.New(name, v) })
	}))
	t.Macro("define-empty-tokens", tokenDefiner(func(who string, name value) *vm.Primitive {
		return vm.Fn0(who, func(*vm.Machine) value { return name })
	}))
}

func tokenDefiner(constructor func(who string, name value) *vm.Primitive) expand.MacroFunc {
	return func(c *expand.Context, f form) form {
		var name form
		var tokens []form
		c.Parse(f, "(_ name:id (token:id ...))", &name, &tokens)
		group := &tokenGroup{}
		definitions := []form{c.DefineValue(name, group)}
		for _, token := range tokens {
			if token.Symbol() == errorToken {
				panic(c.Errorf(token, "cannot define a token named error"))
			}
			who := "token-" + token.Name()
			group.names = append(group.names, token.Symbol())
			definitions = append(definitions, c.Quasi("(define $1 $2)", token.Renamed(who), constructor(who, token.Symbol())))
		}
		return c.Quasi("(begin $1)", definitions)
	}
}
