package syntax

import (
	"fmt"

	"github.com/reduct-lang/reduct/internal/source"
)

// An Error is a fault in a program's syntax. It travels as a panic, and is an exn:fail:syntax
// to a program that catches it.
type Error struct {
	*source.Diagnostic
	Form *Syntax
}

// Unwrap returns the diagnostic.
func (e *Error) Unwrap() error { return e.Diagnostic }

// Errorf returns an error at a piece of syntax, to be passed to panic.
func Errorf(at *Syntax, format string, args ...any) *Error {
	return &Error{&source.Diagnostic{At: at.At, Message: fmt.Sprintf(format, args...)}, at}
}

// FormName returns the name by which a message should call a form: that of the form itself or
// of its head, or "?".
func FormName(form *Syntax) string {
	if head := form.Head(); head != nil {
		form = head
	}
	if !form.IsID() {
		return "?"
	}
	return form.Name()
}
