package egison

// An expression in a pattern becomes a procedure of an *egison.Env, in which each pattern variable
// is a macro that looks its value up. Nothing is built for a variable that is not used, and one
// that has no value yet is an error only where it is used.

import (
	"slices"
	"strconv"

	"github.com/reduct-lang/reduct/internal/egison"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// procedure returns the procedure for an expression at the place that the parser has reached.
func (p *pattern) procedure(e stx) stx {
	env := &core.Var{Name: term.Intern("env")}
	var ids []stx
	var macros []any
	define := func(id stx, index string, lookup *vm.Primitive) {
		if !slices.ContainsFunc(ids, func(other stx) bool { return syntax.SameBinder(id, other) }) {
			ids, macros = append(ids, id), append(macros, &alias{lookup, env, index})
		}
	}
	for i, counter := range slices.Backward(p.counters) {
		outward := len(p.counters) - 1 - i
		define(counter, "", vm.Fn1(counter.Name(), func(_ *vm.Machine, env vm.Value) vm.Value {
			return env.(*egison.Env).Counter(outward)
		}))
	}
	mentioned := identifiers(e)
	var terms []stx
	for _, v := range p.visible {
		if !p.inRedex || v.isTable {
			define(v.id, "", v.reader())
		} else if slices.ContainsFunc(mentioned, func(id stx) bool { return id.Symbol() == v.id.Symbol() }) {
			terms = append(terms, p.Quasi("[$1 $2]", v.id, p.QuasiAt(e, "($1 $2)", v.reader(), reference(env))))
		}
	}
	for _, id := range mentioned {
		stem, index := cutIndex(id.Name())
		i := slices.IndexFunc(p.visible, func(v *variable) bool { return v.isTable && v.id.Name() == stem })
		if i >= 0 && index != "" {
			define(id, index, p.visible[i].entryReader())
		}
	}
	if len(terms) > 0 {
		e = p.QuasiAt(e, "(term-let ($1) $2)", terms, e)
	}
	return p.Later(p.LetValues(ids, macros, e), func(c *expand.Context, body stx) stx {
		return expand.Expanded(&core.Lambda{Node: core.Node{At: e.At}, Params: []core.Param{{Var: env}}, Body: c.Expand(body)})
	})
}

func reference(v *core.Var) stx { return expand.Expanded(&core.Ref{Var: v}) }

// An alias is a macro that makes a name stand for a look-up in an Env.
type alias struct {
	lookup *vm.Primitive
	env    *core.Var
	index  string // of x_i or x_1
}

func (a *alias) Transform(c *expand.Context, form stx) stx {
	name := form
	if !form.IsID() {
		name = form.Head()
	}
	args := []stx{reference(a.env)}
	if n, err := strconv.Atoi(a.index); err == nil {
		args = append(args, c.Quasi("$1", n))
	} else if a.index != "" {
		args = append(args, name.Renamed(a.index))
	}
	call := c.QuasiAt(name, "($1 $2)", a.lookup, args)
	if form.IsID() {
		return call
	}
	items, tail := form.Split()
	return form.Rebuild(append([]stx{call}, items[1:]...), tail)
}

// reader returns the procedure that finds a variable's value in an Env. A table is a hash table.
func (v *variable) reader() *vm.Primitive {
	return vm.Fn1(v.id.Name(), func(m *vm.Machine, env vm.Value) vm.Value {
		if !v.isTable {
			return v.value(m, env.(*egison.Env))
		}
		entries := table.New(table.Equal)
		for _, entry := range env.(*egison.Env).Table(host{m}, v.slot) {
			entries = entries.With(entry.Key, entry.Value)
		}
		return entries
	})
}

func (v *variable) value(m *vm.Machine, env *egison.Env) vm.Value {
	value := env.Lookup(host{m}, v.slot)
	if value == nil {
		panic(m.Errorf(vm.ExnFail, "%s: the pattern has not bound this variable;\n"+
			" it belongs to another branch of an or, or to a hole of the matcher's clause that needs this value", v.id.Name()))
	}
	return value
}

func (v *variable) entryReader() *vm.Primitive {
	return vm.Fn2(v.id.Name(), func(m *vm.Machine, env, key vm.Value) vm.Value {
		if n, ok := key.(int); ok {
			if value := env.(*egison.Env).Entry(host{m}, v.slot, n); value != nil {
				return value
			}
		}
		panic(m.Errorf(vm.ExnFail, "%s: the pattern has bound nothing under the index %s", v.id.Name(), term.Print(key)))
	})
}

// identifiers lists those in the lists of a form, at any depth.
func identifiers(form stx) []stx {
	var ids []stx
	for todo := []stx{form}; len(todo) > 0; todo = todo[1:] {
		if s := todo[0]; s.IsID() {
			ids = append(ids, s)
		} else if s.IsPair() {
			items, tail := s.Split()
			if todo = append(todo, items...); tail != nil {
				todo = append(todo, tail)
			}
		}
	}
	return ids
}
