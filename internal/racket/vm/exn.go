package vm

import (
	"fmt"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

func exnType(name string, parent *StructType, fields ...string) *StructType {
	return (&StructType{Name: name, Parent: parent, Own: len(fields), FieldNames: fields, Transparent: true}).Define()
}

// The built-in exception types.
var (
	Exn             = exnType("exn", nil, "message", "continuation-marks")
	ExnBreak        = exnType("exn:break", Exn, "continuation")
	ExnHangUp       = exnType("exn:break:hang-up", ExnBreak)
	ExnTerminate    = exnType("exn:break:terminate", ExnBreak)
	ExnFail         = exnType("exn:fail", Exn)
	ExnContract     = exnType("exn:fail:contract", ExnFail)
	ExnArity        = exnType("exn:fail:contract:arity", ExnContract)
	ExnDivideByZero = exnType("exn:fail:contract:divide-by-zero", ExnContract)
	ExnContinuation = exnType("exn:fail:contract:continuation", ExnContract)
	ExnVariable     = exnType("exn:fail:contract:variable", ExnContract, "id")
	ExnSyntax       = exnType("exn:fail:syntax", ExnFail, "exprs")
	ExnUnbound      = exnType("exn:fail:syntax:unbound", ExnSyntax)
	ExnRead         = exnType("exn:fail:read", ExnFail, "srclocs")
	ExnReadEOF      = exnType("exn:fail:read:eof", ExnRead)
	ExnFilesystem   = exnType("exn:fail:filesystem", ExnFail)
	ExnFileExists   = exnType("exn:fail:filesystem:exists", ExnFilesystem)
	ExnOutOfMemory  = exnType("exn:fail:out-of-memory", ExnFail)
	ExnUnsupported  = exnType("exn:fail:unsupported", ExnFail)
	ExnUser         = exnType("exn:fail:user", ExnFail)
)

// ExnTypes lists the built-in exception types, each after its parent.
func ExnTypes() []*StructType {
	return []*StructType{
		Exn, ExnBreak, ExnHangUp, ExnTerminate,
		ExnFail, ExnContract, ExnArity, ExnDivideByZero, ExnContinuation, ExnVariable, ExnSyntax,
		ExnUnbound, ExnRead, ExnReadEOF, ExnFilesystem, ExnFileExists, ExnOutOfMemory, ExnUnsupported, ExnUser,
	}
}

// Raised is a raised value on its way to a handler. A primitive raises by panicking with one:
//
//	panic(m.ArgError("car", "pair?", v))
//
// Code without a Machine may panic with a *source.Diagnostic instead, which a program sees as an exn:fail.
type Raised struct {
	Value Value
	At    source.Span // of the failing call
	Notes []source.Note
}

// Raise returns what to panic with in order to raise v. First it runs the handlers that
// WithHandler installed inside the nearest Try, as they must see the context of the raise.
func (m *Machine) Raise(v Value) *Raised {
	raised := &Raised{Value: v, At: m.Site()}
	m.keywords = nil
	for m.handlers != nil {
		h := m.handlers
		m.handlers = h.outer
		raised.Value = m.Call1(h.procedure, raised.Value)
	}
	return raised
}

// NewExn returns an exception. Fields beyond the message and the marks are taken from extra,
// and are the empty list where that runs out.
func (m *Machine) NewExn(t *StructType, message string, extra ...Value) *Struct {
	text := &term.String{Runes: []rune(message), Immutable: true}
	fields := append([]Value{text, m.Marks()}, extra...)
	for len(fields) < t.size {
		fields = append(fields, term.Null)
	}
	return &Struct{t, fields}
}

// Errorf is Raise of a new exception. By convention the message starts "who: ".
func (m *Machine) Errorf(t *StructType, format string, args ...any) *Raised {
	return m.Raise(m.NewExn(t, m.adjusted(fmt.Sprintf(format, args...))))
}

// ArgError is the error of raise-argument-error.
func (m *Machine) ArgError(who, expected string, given Value) *Raised {
	return m.Errorf(ExnContract, "%s: contract violation\n  expected: %s\n  given: %s",
		who, m.AdjustedContract(expected, PrimitiveRealm), m.Show(m, given))
}

// Arg returns v as a T, or raises ArgError.
func Arg[T any](m *Machine, who, expected string, v Value) T {
	typed, ok := v.(T)
	if !ok {
		panic(m.ArgError(who, expected, v))
	}
	return typed
}

// ProcedureArg returns f if it takes n arguments, or raises ArgError.
func ProcedureArg(m *Machine, who string, n int, f Value) Value {
	if !Accepts(f, n) {
		panic(m.ArgError(who, fmt.Sprintf("(procedure-arity-includes/c %d)", n), f))
	}
	return f
}

// Unsupported says that something Racket has is missing here.
func (m *Machine) Unsupported(what string) *Raised {
	return m.Errorf(ExnUnsupported, "%s: not supported by reduct", what)
}

// ExnMessage returns the message of an exception, and reports whether v is one.
func ExnMessage(v Value) (string, bool) {
	if exn := Exn.Instance(v); exn != nil {
		if message, ok := exn.Fields[0].(*term.String); ok {
			return message.String(), true
		}
	}
	return "", false
}

// Diagnose describes a raised value that nothing handled.
func (m *Machine) Diagnose(r *Raised) *source.Diagnostic {
	message, ok := ExnMessage(r.Value)
	if !ok {
		message = "uncaught exception: " + m.Show(m, r.Value)
	}
	return &source.Diagnostic{At: r.At, Message: message, Notes: r.Notes}
}

// asRaised returns a panic's value as a program may catch it, or nil if it may not.
func (m *Machine) asRaised(panicked any) *Raised {
	switch p := panicked.(type) {
	case *Raised:
		return p
	case *syntax.Error:
		return &Raised{m.NewExn(ExnSyntax, p.Message, term.List(p.Form)), p.At, p.Notes}
	case *source.Diagnostic:
		return &Raised{m.NewExn(ExnFail, p.Message), p.At, p.Notes}
	}
	return nil
}

// Exit is the panic with which a program ends itself.
type Exit struct{ Status int }

func (e *Exit) Error() string { return fmt.Sprintf("the program exited with status %d", e.Status) }
