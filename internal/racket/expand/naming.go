package expand

// The names of procedures, and the syntax properties that outlive expansion.

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

var inferredName = term.Intern("inferred-name")

// annotate keeps the properties of s for local-expand, and returns the name that e should have.
func (x *Expander) annotate(e core.Expr, s *syntax.Syntax, name string) string {
	if x.annotations != nil {
		if inner := x.annotations[e]; inner != nil {
			s = inner.Inheriting(s)
		}
		x.annotations[e] = s
	}
	switch own := s.Property(inferredName).(type) {
	case *term.Symbol:
		return own.Name()
	case *syntax.Syntax:
		return own.Name()
	case term.Void:
		return ""
	}
	return name
}

// inferName names the procedures that e may evaluate to.
func inferName(e core.Expr, name string) {
	switch e := e.(type) {
	case *core.Lambda:
		if e.Name == "" {
			e.Name = name
		}
	case *core.CaseLambda:
		if e.Name == "" {
			e.Name = name
		}
	case *core.Let:
		inferName(e.Body, name)
	case *core.Begin:
		inferName(e.Body[len(e.Body)-1], name)
	case *core.If:
		inferName(e.Then, name)
		inferName(e.Else, name)
	}
}
