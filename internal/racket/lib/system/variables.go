package system

// Environment variables. A program changes a copy of the process's, which only it sees.

import (
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type variables struct{ values map[string]string }

func (*variables) String() string { return "#<environment-variables>" }

func variablesOf(c call, v value) map[string]string {
	return prim.As[*variables](c, "environment-variables?", v).values
}

func inherited(*vm.Runtime) *variables {
	all := &variables{map[string]string{}}
	for _, entry := range os.Environ() {
		name, text, _ := strings.Cut(entry, "=")
		all.values[name] = text
	}
	return all
}

var currentVariables = &vm.Parameter{
	Name: "current-environment-variables",
	Init: func(m *vm.Machine) value { return vm.Extension(m.Runtime, inherited) },
	Guard: func(m *vm.Machine, v value) value {
		return vm.Arg[*variables](m, "current-environment-variables", "environment-variables?", v)
	},
}

func isName[T any](v value) bool {
	return vm.Is[T](v) && term.Display(v) != "" && !strings.ContainsAny(term.Display(v), "=\x00")
}

func installVariables(t prim.Table) {
	byteName := func(c call, v value) string {
		return term.Display(c.Check("bytes-environment-variable-name?", isName[*term.Bytes], v))
	}
	stringName := func(c call, v value) string {
		return term.Display(c.Check("string-environment-variable-name?", isName[*term.String], v))
	}
	t.Parameter(currentVariables)
	t.Predicate("environment-variables?", vm.Is[*variables])
	t.Predicate("bytes-environment-variable-name?", isName[*term.Bytes])
	t.Predicate("string-environment-variable-name?", isName[*term.String])
	t.Def1("getenv", func(c call, name value) value {
		if text, ok := variablesOf(c, currentVariables.Get(c.Machine))[stringName(c, name)]; ok {
			return term.NewString(text)
		}
		return false
	})
	t.Def2("putenv", func(c call, name, text value) value {
		variablesOf(c, currentVariables.Get(c.Machine))[stringName(c, name)] = c.Text(text)
		return true
	})
	t.Def("make-environment-variables", 0, vm.Many, func(c call, args []value) value {
		made := &variables{map[string]string{}}
		for entry := range slices.Chunk(args, 2) {
			if len(entry) < 2 {
				panic(c.Fail("key does not have a value (i.e., an odd number of arguments were provided)", "key", entry[0]))
			}
			made.values[byteName(c, entry[0])] = string(c.Bytes(entry[1]))
		}
		return made
	})
	t.Def1("environment-variables-copy", func(c call, v value) value { return &variables{maps.Clone(variablesOf(c, v))} })
	t.Def1("environment-variables-names", func(c call, v value) value {
		var names term.Builder
		for _, name := range slices.Sorted(maps.Keys(variablesOf(c, v))) {
			names.Add(&term.Bytes{Data: []byte(name), Immutable: true})
		}
		return names.List()
	})
	t.Def2("environment-variables-ref", func(c call, v, name value) value {
		if text, ok := variablesOf(c, v)[byteName(c, name)]; ok {
			return &term.Bytes{Data: []byte(text), Immutable: true}
		}
		return false
	})
	t.Def("environment-variables-set!", 3, 4, func(c call, args []value) value {
		if values, name := variablesOf(c, args[0]), byteName(c, args[1]); args[2] == false {
			delete(values, name)
		} else {
			values[name] = string(c.Bytes(args[2]))
		}
		return vm.Void
	})
}
