package vm

import (
	"io/fs"
	"iter"
	"maps"
	"strings"

	"github.com/reduct-lang/reduct/internal/term"
)

// A Table holds the built-in definitions. It is filled once for the process and shared by all
// runtimes, so what it holds must be immutable; state belongs in an Extension or a Parameter.
//
// There is one shared name space, and a definition need not say which library it belongs to:
// package builtin knows what each of Racket's libraries exports, and looks those names up here.
// A shared name that no library exports is private, and only built-in macros and sources see it.
// Use In for a library that Racket lacks, or for a name that means something else in one library.
type Table struct {
	names     map[string]*Definition
	libraries map[string]*Table

	// Otherwise, if set for a library, may define an export that would be unsupported. It returns nil to decline.
	Otherwise func(name string) *Definition
	// Extends is the path of a library whose names this one has too, or "".
	Extends string
}

// A Definition is what a built-in name stands for.
type Definition struct {
	Name   string
	Value  Value
	Syntax bool    // Value is a compile-time value, such as a macro
	Source *Source // if set, the definition is in there
}

// A Source is a module of Racket text, without a #lang line, that sees every shared name. A
// runtime loads it when one of its names is first used.
type Source struct {
	Files fs.FS
	Path  string
}

// NewTable returns an empty table.
func NewTable() *Table {
	return &Table{names: make(map[string]*Definition, 4000), libraries: map[string]*Table{}}
}

// In returns the table of one library, such as "reduct/decide" or "srfi/1". The library exports
// all that is defined there, in preference to shared names.
func (t *Table) In(library string) *Table {
	if t.libraries[library] == nil {
		t.libraries[library] = &Table{names: map[string]*Definition{}, libraries: t.libraries}
	}
	return t.libraries[library]
}

// Library returns what In has made for a library, or nil.
func (t *Table) Library(library string) *Table { return t.libraries[library] }

// Lookup returns the definition of a name, or nil.
func (t *Table) Lookup(name string) *Definition { return t.names[name] }

// Names iterates over the defined names.
func (t *Table) Names() iter.Seq[string] { return maps.Keys(t.names) }

// Add enters a definition, perhaps one of another table, under a name. A later entry replaces
// an earlier one.
func (t *Table) Add(name string, d *Definition) { t.names[name] = d }

// Alias gives a second name to something already defined in t.
func (t *Table) Alias(name, existing string) {
	d := t.names[existing]
	if d == nil {
		panic("vm: alias of the undefined built-in " + existing)
	}
	t.Add(name, d)
}

// Value defines a constant.
func (t *Table) Value(name string, v Value) { t.Add(name, &Definition{Name: name, Value: v}) }

// Syntax binds a name to a compile-time value.
func (t *Table) Syntax(name string, v any) {
	t.Add(name, &Definition{Name: name, Value: v, Syntax: true})
}

// Source says that an embedded file defines the names, which are separated by spaces.
func (t *Table) Source(files fs.FS, path, names string) {
	source := &Source{files, path}
	for name := range strings.FieldsSeq(names) {
		t.Add(name, &Definition{Name: name, Source: source})
	}
}

// Primitive defines p under its own name, and returns it so that fast paths can be added.
func (t *Table) Primitive(p *Primitive) *Primitive {
	t.Value(p.Name, p)
	return p
}

// Parameter defines p under its own name.
func (t *Table) Parameter(p *Parameter) { t.Value(p.Name, p) }

// Predicate defines a test of one value.
func (t *Table) Predicate(name string, test func(v Value) bool) *Primitive {
	return t.Primitive(predicate(name, test))
}

// Is reports whether v is a T, as in t.Predicate("box?", vm.Is[*term.Box]).
func Is[T any](v Value) bool {
	_, ok := v.(T)
	return ok
}

// Wraps reports whether v is a T or a proxy of one.
func Wraps[T any](v Value) bool { return Is[T](term.Unwrapped(v)) }

// Fn0 defines a primitive of no arguments.
func (t *Table) Fn0(name string, f func(m *Machine) Value) *Primitive {
	return t.Primitive(Fn0(name, f))
}

// Fn1 defines a primitive of one argument.
func (t *Table) Fn1(name string, f func(m *Machine, a Value) Value) *Primitive {
	return t.Primitive(Fn1(name, f))
}

// Fn2 defines a primitive of two arguments.
func (t *Table) Fn2(name string, f func(m *Machine, a, b Value) Value) *Primitive {
	return t.Primitive(Fn2(name, f))
}

// Fn3 defines a primitive of three arguments.
func (t *Table) Fn3(name string, f func(m *Machine, a, b, c Value) Value) *Primitive {
	return t.Primitive(Fn3(name, f))
}

// Fn defines a primitive that takes from least to most arguments; most may be Many.
func (t *Table) Fn(name string, least, most int, f func(m *Machine, args []Value) Value) *Primitive {
	return t.Primitive(Fn(name, least, most, f))
}

// Control defines a primitive that works on the continuation; see the function Control.
func (t *Table) Control(name string, least, most int, steps func(m *Machine, args []Value) Value) *Primitive {
	return t.Primitive(Control(name, least, most, steps))
}

// KwFn defines a primitive with keyword arguments; see the function KwFn.
func (t *Table) KwFn(name string, least, most int, keywords string, f func(m *Machine, args, kw []Value) Value) *Primitive {
	return t.Primitive(KwFn(name, least, most, keywords, f))
}

// Builtin returns the value of a shared built-in that is written in Go, so that one library can
// call another's primitive without importing it.
func (m *Machine) Builtin(name string) Value {
	d := m.Builtins.Lookup(name)
	if d == nil || d.Syntax || d.Source != nil {
		panic(m.Unsupported(name))
	}
	return d.Value
}
