// Package core is the fully expanded program: a small tree with resolved variables and
// positions. The expander makes it, the machine compiles it, and exporters and analyses read it.
package core

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Expr is a pointer to one of the node types of this package.
type Expr interface {
	Span() source.Span
	isExpr()
}

// Node holds what every expression has.
type Node struct{ At source.Span }

// Span returns where the expression, or the macro use that made it, was written.
func (n *Node) Span() source.Span { return n.At }

func (*Node) isExpr() {}

// A Var is a variable. Two references mean the same variable exactly when they share the pointer.
// Def and Mutated are final once the module that binds the variable is expanded.
type Var struct {
	Name    *term.Symbol
	At      source.Span
	Global  bool // bound at module level
	Mutated bool // the target of some Set
	Def     Expr // the right-hand side, if a Define or Let binds this variable alone

	// Value is the content of a global, and nil until its definition has run.
	Value term.Value
}

type (
	// Const is a literal or quoted value, or a Go value that a macro embedded.
	Const struct {
		Node
		Value term.Value
	}

	// Ref reads a variable.
	Ref struct {
		Node
		Var     *Var
		OrFalse bool // before its definition has run the variable reads as #f, and is no error
	}

	// Builtin is a name from a built-in library, such as car or null, however it was imported.
	Builtin struct {
		Node
		Name  string
		Value term.Value
	}

	// Unsupported stands for a name or form that Racket has and reduct does not. It fails when reached.
	Unsupported struct {
		Node
		Name string
	}

	// Set is set!.
	Set struct {
		Node
		Var   *Var
		Value Expr
	}

	// Define is define-values at module level. Internal definitions become a recursive Let.
	Define struct {
		Node
		Vars  []*Var
		Value Expr
	}

	// If is if.
	If struct {
		Node
		Test, Then, Else Expr
	}

	// Begin runs two or more expressions and returns the results of the last.
	Begin struct {
		Node
		Body []Expr
	}

	// Let is let-values or, if Rec, letrec-values.
	Let struct {
		Node
		Rec      bool
		Bindings []Binding
		Body     Expr
	}

	// Lambda is a procedure. Params lists positional and keyword parameters as they were written.
	Lambda struct {
		Node
		Name   string // inferred; may be empty
		Params []Param
		Rest   *Var // may be nil
		Body   Expr
	}

	// CaseLambda is a procedure that runs the first case that takes its arguments.
	CaseLambda struct {
		Node
		Name  string
		Cases []*Lambda
	}

	// App is a call. Keywords is nil, or holds each argument's keyword, nil for a positional one.
	App struct {
		Node
		Fn       Expr
		Args     []Expr
		Keywords []*term.Keyword
	}
)

// A Binding is one clause of a Let. An expression that stands between internal definitions is
// a Binding with Effect set: it has no Vars, and its results are dropped.
type Binding struct {
	Vars   []*Var
	Value  Expr
	Effect bool
	All    bool // the one variable stands for all the results, however many, as begin0 needs
}

// A Param is a parameter of a Lambda.
type Param struct {
	Var     *Var
	Keyword *term.Keyword // nil for a positional parameter
	Default Expr          // nil for a required one
}

// Children calls visit on each direct sub-expression of e, in the order of evaluation.
func Children(e Expr, visit func(Expr)) {
	switch e := e.(type) {
	case *Set:
		visit(e.Value)
	case *Define:
		visit(e.Value)
	case *If:
		visit(e.Test)
		visit(e.Then)
		visit(e.Else)
	case *Begin:
		for _, step := range e.Body {
			visit(step)
		}
	case *Let:
		for _, b := range e.Bindings {
			visit(b.Value)
		}
		visit(e.Body)
	case *Lambda:
		for _, p := range e.Params {
			if p.Default != nil {
				visit(p.Default)
			}
		}
		visit(e.Body)
	case *CaseLambda:
		for _, c := range e.Cases {
			visit(c)
		}
	case *App:
		visit(e.Fn)
		for _, arg := range e.Args {
			visit(arg)
		}
	}
}
