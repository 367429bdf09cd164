package vm

// Error message adjusters, with which a language rewords the errors of the code that it calls.

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/term"
)

// The realms of Racket's own errors.
const (
	RacketRealm    = "racket"
	PrimitiveRealm = "racket/primitive"
)

// Adjuster is current-error-message-adjuster.
var Adjuster = &Parameter{
	Name:    "current-error-message-adjuster",
	Default: Fn1("default-error-message-adjuster", func(*Machine, Value) Value { return false }),
	Takes:   Between(1, 1),
}

// AdjusterKey is the type of error-message-adjuster-key.
type AdjusterKey struct{}

func (AdjusterKey) String() string { return "error-message-adjuster" }

// adjusters returns those of the marks, innermost first, and then the parameter's.
func (m *Machine) adjusters() (all []Value) {
	if m.resumable { // or else the program sets no marks
		for frame := range m.Marks().Frames(DefaultTag) {
			if adjuster := frame.Get(AdjusterKey{}); Accepts(adjuster, 1) {
				all = append(all, adjuster)
			}
		}
	}
	if !Adjuster.isDefault(m) {
		all = append(all, Adjuster.Get(m))
	}
	return all
}

// adjust replaces parts with what an adjuster makes of them in a mode.
func (m *Machine) adjust(adjuster Value, mode string, parts []Value) {
	if f := m.Call1(adjuster, term.Intern(mode)); f != false {
		copy(parts, m.Receive(m.Call(f, parts...), len(parts)))
	}
}

// AdjustedMessage is error-message->adjusted-string. name is a symbol or #f.
func (m *Machine) AdjustedMessage(name Value, nameRealm, message, realm string) string {
	parts := []Value{name, term.Intern(nameRealm), term.NewString(message), term.Intern(realm)}
	for _, adjuster := range m.adjusters() {
		if parts[0] != false {
			m.adjust(adjuster, "name", parts[:2])
		}
		m.adjust(adjuster, "message", parts)
	}
	if parts[0] == false {
		return term.Display(parts[2])
	}
	return term.Display(parts[0]) + ": " + term.Display(parts[2])
}

// AdjustedContract is error-contract->adjusted-string.
func (m *Machine) AdjustedContract(contract, realm string) string {
	parts := []Value{term.NewString(contract), term.Intern(realm)}
	for _, adjuster := range m.adjusters() {
		m.adjust(adjuster, "contract", parts)
	}
	return term.Display(parts[0])
}

// adjusted is AdjustedMessage for a primitive's whole message.
func (m *Machine) adjusted(message string) string {
	if m.adjusters() == nil {
		return message
	}
	if name, rest, ok := strings.Cut(message, ": "); ok && !strings.Contains(name, "\n") {
		return m.AdjustedMessage(term.Intern(name), PrimitiveRealm, rest, PrimitiveRealm)
	}
	return m.AdjustedMessage(false, PrimitiveRealm, message, PrimitiveRealm)
}
