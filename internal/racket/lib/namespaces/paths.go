package namespaces

// Resolved module paths, and module path indexes.

import (
	"path/filepath"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A resolved names one module. Equal ones are eq?.
type resolved struct {
	root       vm.Value // a complete path, or a symbol
	isLibrary  bool     // the symbol is the path of a built-in library, and not a name given to eval
	submodules []vm.Value
}

type resolvedTable map[string]*resolved

func intern(m *vm.Machine, r resolved) *resolved {
	table := *vm.Extension(m.Runtime, func(*vm.Runtime) *resolvedTable { return &resolvedTable{} })
	key := term.Write(r.path())
	if table[key] == nil {
		table[key] = &r
	}
	return table[key]
}

// name is resolved-module-path-name.
func (r *resolved) name() vm.Value {
	if len(r.submodules) == 0 {
		return r.root
	}
	return term.Cons(r.root, term.List(r.submodules...))
}

// path returns a module path that means the same everywhere.
func (r *resolved) path() vm.Value {
	root := r.root
	if !r.isLibrary && vm.Is[*term.Symbol](root) {
		root = term.List(term.Intern("quote"), root)
	}
	if len(r.submodules) == 0 {
		return root
	}
	return term.Cons(term.Intern("submod"), term.Cons(root, term.List(r.submodules...)))
}

func (r *resolved) String() string {
	name := "'" + term.Display(r.root)
	if file, ok := r.root.(ports.Path); ok {
		name = term.Write(term.NewString(string(file)))
	}
	if len(r.submodules) > 0 {
		name = "(submod " + name + " " + strings.TrimPrefix(term.Write(term.List(r.submodules...)), "(")
	}
	return "#<resolved-module-path:" + name + ">"
}

// nameOf returns the name of a module, or nil for the top level.
func nameOf(m *vm.Machine, module *expand.Module) *resolved {
	if module == nil || module.Path == "" && module.Root().Name == "" {
		return nil
	}
	r := resolved{root: ports.Path(module.Path)}
	if module.Path == "" {
		r.root = term.Intern(module.Root().Name)
	}
	for _, name := range module.Submodules() {
		r.submodules = append(r.submodules, term.Intern(name))
	}
	return intern(m, r)
}

// An index is a module path together with what it is relative to.
type index struct {
	path vm.Value // #f for the module that base names
	base vm.Value // an *index, a *resolved or #f
}

func (i *index) String() string {
	if r, ok := i.base.(*resolved); ok && i.path == false {
		return "#<module-path-index=" + strings.TrimPrefix(r.String(), "#<resolved-module-path:")
	}
	return "#<module-path-index:" + term.Write(i.path) + ">"
}

// IndexOf returns a module path index for a module, or for racket/base if that is nil.
func IndexOf(m *vm.Machine, module *expand.Module) vm.Value {
	if name := nameOf(m, module); name != nil {
		return &index{false, name}
	}
	return &index{term.Intern("racket/base"), false}
}

func (i *index) resolve(m *vm.Machine) *resolved {
	base, _ := i.base.(*resolved)
	if outer, ok := i.base.(*index); ok {
		base = outer.resolve(m)
	}
	return resolve(m, i.path, base)
}

// resolve reads no file. base may be nil.
func resolve(m *vm.Machine, path vm.Value, base *resolved) *resolved {
	parts, _ := term.Slice(path)
	switch {
	case path == false && base != nil:
		return base
	case path == false:
		panic(m.Errorf(vm.ExnContract, "module-path-index-resolve: \"self\" index has no resolution"))
	case vm.Is[*term.String](path), vm.Is[ports.Path](path):
		return resolveFile(m, path, base)
	case len(parts) == 2 && parts[0] == term.Intern("file"):
		return resolveFile(m, parts[1], base)
	case len(parts) == 2 && parts[0] == term.Intern("quote"):
		return intern(m, resolved{root: parts[1]})
	case len(parts) >= 2 && parts[0] == term.Intern("submod"):
		return resolveSubmodule(m, parts[1:], base)
	}
	s := syntax.FromDatum(nil, path, m.Site())
	if file := expand.Of(m).Context(s).Resolve(s); file != "" {
		return intern(m, resolved{root: ports.Path(file)})
	}
	return intern(m, resolved{root: path, isLibrary: true})
}

func resolveFile(m *vm.Machine, file vm.Value, base *resolved) *resolved {
	folder := expand.LoadDirectory.Get(m)
	if base != nil && vm.Is[ports.Path](base.root) {
		folder = ports.Path(filepath.Dir(term.Display(base.root)))
	} else if folder == false {
		folder = m.Call(m.Builtin("current-directory"))
	}
	complete := m.Call2(m.Builtin("path->complete-path"), file, folder)
	return intern(m, resolved{root: ports.Path(filepath.Clean(term.Display(complete)))})
}

func resolveSubmodule(m *vm.Machine, parts []vm.Value, base *resolved) *resolved {
	switch term.Write(parts[0]) {
	case `"."`:
		parts = parts[1:]
	case `".."`:
	default:
		base, parts = resolve(m, parts[0], base), parts[1:]
	}
	if base == nil {
		panic(m.Errorf(vm.ExnContract, "module-path-index-resolve: no enclosing module for a relative submodule path"))
	}
	r := resolved{base.root, base.isLibrary, append([]vm.Value(nil), base.submodules...)}
	for _, part := range parts {
		if vm.Is[*term.Symbol](part) {
			r.submodules = append(r.submodules, part)
		} else if n := len(r.submodules); n > 0 {
			r.submodules = r.submodules[:n-1]
		} else {
			panic(m.Errorf(vm.ExnContract, `module-path-index-resolve: too many ".."s in submodule path`))
		}
	}
	return intern(m, r)
}

// modulePath turns a resolved module path or an index into a module path.
func modulePath(m *vm.Machine, v vm.Value) vm.Value {
	switch v := v.(type) {
	case *resolved:
		return v.path()
	case *index:
		return v.resolve(m).path()
	}
	return v
}

func installPaths(t *vm.Table) {
	t.Predicate("resolved-module-path?", vm.Is[*resolved])
	t.Fn1("make-resolved-module-path", func(m *vm.Machine, name vm.Value) vm.Value {
		r := resolved{root: name}
		if parts, ok := term.Slice(name); ok && len(parts) > 1 {
			r = resolved{root: parts[0], submodules: parts[1:]}
		}
		if !vm.Is[*term.Symbol](r.root) && !vm.Is[ports.Path](r.root) {
			panic(m.ArgError("make-resolved-module-path", "(or/c symbol? (and/c path? complete-path?) list?)", name))
		}
		return intern(m, r)
	})
	t.Fn1("resolved-module-path-name", func(m *vm.Machine, v vm.Value) vm.Value {
		return vm.Arg[*resolved](m, "resolved-module-path-name", "resolved-module-path?", v).name()
	})
	t.Predicate("module-path-index?", vm.Is[*index])
	t.Fn("module-path-index-join", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		if args[1] != false && !vm.Is[*index](args[1]) && !vm.Is[*resolved](args[1]) {
			panic(m.ArgError("module-path-index-join", "(or/c #f resolved-module-path? module-path-index?)", args[1]))
		}
		return &index{args[0], args[1]}
	})
	t.Fn("module-path-index-resolve", 1, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		return vm.Arg[*index](m, "module-path-index-resolve", "module-path-index?", args[0]).resolve(m)
	})
	t.Fn1("module-path-index-split", func(m *vm.Machine, v vm.Value) vm.Value {
		if i := vm.Arg[*index](m, "module-path-index-split", "module-path-index?", v); i.path != false {
			return vm.Values(i.path, i.base)
		}
		return vm.Values(false, false)
	})
	t.Fn1("module-path-index-submodule", func(m *vm.Machine, v vm.Value) vm.Value {
		i := vm.Arg[*index](m, "module-path-index-submodule", "module-path-index?", v)
		if r, ok := i.base.(*resolved); ok && i.path == false && len(r.submodules) > 0 {
			return term.List(r.submodules...)
		}
		return false
	})
	t.Parameter(expand.DeclareName)
}

// Root implements expand.ModuleName.
func (r *resolved) Root() vm.Value { return r.root }
