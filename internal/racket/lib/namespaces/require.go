package namespaces

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/exports"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installRequire(t *vm.Table) {
	t.Fn("namespace-require", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		orCurrent(m, "namespace-require", args, 1).Require(m, modulePath(m, args[0]))
		return vm.Void
	})
	t.Alias("namespace-require/constant", "namespace-require")
	t.Fn("namespace-require/copy", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		orCurrent(m, "namespace-require/copy", args, 1).Copy(m, modulePath(m, args[0]))
		return vm.Void
	})
	t.Fn("dynamic-require-for-syntax", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		return DynamicRequire(m, current(m).Sibling().Shifted(), modulePath(m, args[0]), args[1], prim.Optional(args, 2, false))
	})
	t.Fn("module->imports", 1, 1, func(m *vm.Machine, args []vm.Value) vm.Value {
		return ByPhase(current(m).Sibling().ImportsOf(m, modulePath(m, args[0])), func(p expand.Port) vm.Value { return &index{p.Path.Datum(), false} })
	})
	for name, instance := range map[string]bool{"namespace-attach-module": true, "namespace-attach-module-declaration": false} {
		t.Fn(name, 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
			namespaceArg(m, name, args[0]).Attach(m, modulePath(m, args[1]), orCurrent(m, name, args, 2), instance)
			return vm.Void
		})
	}
	t.Fn("module->namespace", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		return orCurrent(m, "module->namespace", args, 1).Inside(m, modulePath(m, args[0]))
	})
	t.Fn("dynamic-require", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		return DynamicRequire(m, current(m).Sibling(), modulePath(m, args[0]), args[1], prim.Optional(args, 2, false))
	})
	t.Fn("module-declared?", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		return current(m).Sibling().Declared(m, modulePath(m, args[0]), len(args) > 1 && args[1] != false)
	})
	t.Fn("module->exports", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		exports := current(m).Sibling().ExportsOf(m, modulePath(m, args[0]))
		entry := func(p expand.Port) vm.Value { return term.List(p.Outside, term.Null) }
		return vm.Values(
			ByPhase(slices.DeleteFunc(slices.Clone(exports), func(p expand.Port) bool { return p.IsSyntax }), entry),
			ByPhase(slices.DeleteFunc(exports, func(p expand.Port) bool { return !p.IsSyntax }), entry))
	})
	t.Fn1("language-reader", func(m *vm.Machine, name vm.Value) vm.Value {
		if path := current(m).Sibling().ReaderOf(m, syntax.FromDatum(nil, name, m.Site())); path != nil {
			return path.Datum()
		}
		return false
	})
	t.KwFn("collection-file-path", 2, vm.Many, "fail check-compiled?", func(m *vm.Machine, args, kw []vm.Value) vm.Value {
		return inCollection(m, "collection-file-path", append(slices.Clone(args[1:]), args[0]), kw[0])
	})
	t.KwFn("collection-path", 1, vm.Many, "fail", func(m *vm.Machine, args, kw []vm.Value) vm.Value {
		return inCollection(m, "collection-path", append(slices.Clone(args), term.NewString("")), kw[0])
	})
}

// ByPhase groups what entry makes of each port into lists that start with their phase.
func ByPhase(ports []expand.Port, entry func(expand.Port) vm.Value) vm.Value {
	var phases []int
	for _, p := range ports {
		phases = append(phases, p.Phase)
	}
	slices.Sort(phases)
	var groups term.Builder
	for _, phase := range slices.Compact(phases) {
		var group term.Builder
		group.Add(phase)
		for _, p := range ports {
			if p.Phase == phase {
				group.Add(entry(p))
			}
		}
		groups.Add(group.List())
	}
	return groups.List()
}

// DynamicRequire is dynamic-require. It takes over ns, which must have no bindings. failure may be #f.
func DynamicRequire(m *vm.Machine, ns *expand.Namespace, path, provided, failure vm.Value) vm.Value {
	if provided == vm.Void {
		ns.ExportsOf(m, path)
		return vm.Void
	}
	ns.Strict = true
	ns.Require(m, path)
	name, ok := provided.(*term.Symbol)
	if !ok {
		return vm.Void
	}
	if id := ns.Introduce(name, m.Site()); ns.Binds(m, id) {
		return ns.Eval(m, id)
	} else if failure != false {
		return m.Call(failure)
	}
	panic(m.Errorf(vm.ExnContract, "dynamic-require: name is not provided\n  name: '%s\n  module: %s",
		name.Name(), term.Write(syntax.FromDatum(nil, path, m.Site()).Datum())))
}

// inCollection finds a file, or if its name is empty a folder, of the program's own collections.
func inCollection(m *vm.Machine, who string, parts []vm.Value, failure vm.Value) vm.Value {
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = term.Display(part)
	}
	here, last := syntax.New(false, m.Site()), len(names)-1
	folder := strings.Join(names[:last], "/") + "/"
	found := expand.Of(m).FindFile(folder+names[last], here)
	if found == "" {
		if found = expand.Of(m).FindFile(folder, here); found != "" {
			found = filepath.Join(found, names[last])
		}
	}
	if complete, err := filepath.Abs(found); found != "" && err == nil {
		return ports.Path(complete)
	} else if exports.InRacket(folder) {
		panic(m.Unsupported(who))
	} else if failure != nil {
		return m.TailCall(failure, term.NewString("collection not found"))
	}
	panic(m.Errorf(vm.ExnFilesystem, "%s: collection not found\n  collection: %q", who, strings.TrimSuffix(folder, "/")))
}
