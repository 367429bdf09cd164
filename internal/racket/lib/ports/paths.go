package ports

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Path is a file's name as it was written. It is not empty, and a final slash marks a directory.
type Path string

// Show implements term.Printable.
func (p Path) Show(mode term.Mode) string {
	if mode == term.DisplayMode {
		return string(p)
	}
	return "#<path:" + string(p) + ">"
}

// EqualTo implements term.Structural.
func (p Path) EqualTo(other value, _ func(a, b value) bool) bool { return other == value(p) }

// HashWith implements term.Structural.
func (p Path) HashWith(hash func(value) uint32) uint32 { return hash(term.NewString(string(p))) }

func isPathString(v value) bool {
	s, ok := v.(*term.String)
	return vm.Is[Path](v) || ok && len(s.Runes) > 0 && !strings.ContainsRune(s.String(), 0)
}

// PathArg returns the text of a path or a string.
func PathArg(c prim.Call, v value) string {
	return term.Display(c.Check("path-string?", isPathString, v))
}

// currentDirectory makes the parameter, of which a table has one.
func currentDirectory() *vm.Parameter {
	const name = "current-directory"
	return &vm.Parameter{
		Name: name,
		Init: func(m *vm.Machine) value {
			directory, err := os.Getwd()
			check(call{Machine: m, Who: name}, "cannot get the current directory", err)
			return asDirectory(directory)
		},
		Guard: func(m *vm.Machine, v value) value {
			return asDirectory(filepath.Clean(Complete(call{Machine: m, Who: name}, v)))
		},
	}
}

// Complete returns the absolute name of a path or a string, taken from current-directory.
func Complete(c prim.Call, v value) string {
	name := PathArg(c, v)
	if filepath.IsAbs(name) {
		return name
	}
	return string(c.Call(c.Builtin("current-directory")).(Path)) + name
}

func asDirectory(name string) Path { return Path(strings.TrimSuffix(name, "/") + "/") }

// split returns a path's directory, with its slash or empty, and its last element.
func split(name string) (directory, element string, mustBeDirectory bool) {
	trimmed := strings.TrimRight(name, "/")
	cut := strings.LastIndexByte(trimmed, '/') + 1
	element = trimmed[cut:]
	return trimmed[:cut], element, trimmed != name || element == "." || element == ".."
}

func elementValue(element string) value {
	switch element {
	case ".":
		return term.Intern("same")
	case "..":
		return term.Intern("up")
	}
	return Path(cmp.Or(element, "/"))
}

func buildPath(c call, parts []value) value {
	var built string
	for i, part := range parts {
		var name string
		switch part {
		case term.Intern("same"):
			name = "."
		case term.Intern("up"):
			name = ".."
		default:
			name = PathArg(c, part)
		}
		if i > 0 && filepath.IsAbs(name) {
			panic(c.Fail("absolute path cannot be added to a path", "absolute path", Path(name)))
		} else if i > 0 {
			built = string(asDirectory(built))
		}
		built += name
	}
	return Path(built)
}

func simplify(name string) value {
	if _, _, mustBeDirectory := split(name); mustBeDirectory {
		return asDirectory(filepath.Clean(name))
	}
	return Path(filepath.Clean(name))
}

// extension returns the end of a file's name from its last dot, unless that starts the name.
func extension(name string) string {
	_, element, mustBeDirectory := split(name)
	if dot := strings.LastIndexByte(element, '.'); dot > 0 && !mustBeDirectory {
		return element[dot:]
	}
	return ""
}

func installPaths(t prim.Table) {
	t.Parameter(currentDirectory())
	t.Predicate("path?", vm.Is[Path])
	t.Predicate("path-for-some-system?", vm.Is[Path])
	t.Predicate("path-string?", isPathString)
	t.Predicate("path-element?", func(v value) bool {
		p, ok := v.(Path)
		return ok && !strings.Contains(string(p), "/") && elementValue(string(p)) == v
	})
	t.Predicate("absolute-path?", func(v value) bool { return isPathString(v) && filepath.IsAbs(term.Display(v)) })
	t.Predicate("relative-path?", func(v value) bool { return isPathString(v) && !filepath.IsAbs(term.Display(v)) })
	t.Alias("complete-path?", "absolute-path?")
	t.Fn0("system-path-convention-type", func(*vm.Machine) value { return term.Intern("unix") })
	pathText := func(c call, v value) string { return string(prim.As[Path](c, "path?", v)) }
	t.Def1("path->string", func(c call, p value) value { return term.NewString(pathText(c, p)) })
	t.Def1("path->bytes", func(c call, p value) value { return asBytes([]byte(pathText(c, p))) })
	t.Def1("string->path", func(c call, s value) value { c.Runes(s); return Path(PathArg(c, s)) })
	t.Def("bytes->path", 1, 2, func(c call, args []value) value {
		if prim.Optional(args, 1, nil) == term.Intern("windows") {
			panic(c.Unsupported("a path in the convention of Windows"))
		}
		PathArg(c, asString(c.Bytes(args[0])))
		return Path(c.Bytes(args[0]))
	})
	t.Alias("path-element->string", "path->string")
	t.Alias("some-system-path->string", "path->string")
	t.Alias("path-element->bytes", "path->bytes")
	t.Alias("string->path-element", "string->path")
	t.Alias("bytes->path-element", "bytes->path")
	prim.Chain(t, "path<?", pathText, cmp.Less)
	t.Def("build-path", 1, vm.Many, buildPath)
	t.Def("path->complete-path", 1, 2, func(c call, args []value) value {
		if len(args) == 2 && !filepath.IsAbs(PathArg(c, args[0])) {
			return buildPath(c, []value{args[1], args[0]})
		}
		return Path(Complete(c, args[0]))
	})
	t.Def("simplify-path", 1, 2, func(c call, args []value) value {
		name := PathArg(c, args[0])
		if simple := simplify(name); simple == Path(name) || !prim.Flag(args, 1, true) {
			return simple
		}
		return simplify(Complete(c, args[0]))
	})
	t.Def1("simple-form-path", func(c call, p value) value { return simplify(Complete(c, p)) })
	t.Def("normalize-path", 1, 2, func(c call, args []value) value {
		name := term.Display(c.Call(c.Builtin("path->complete-path"), args...))
		if real, err := filepath.EvalSymlinks(name); err == nil {
			if _, _, mustBeDirectory := split(name); mustBeDirectory {
				return asDirectory(real)
			}
			return Path(real)
		}
		return simplify(name)
	})
	installPathParts(t)
}

func installPathParts(t prim.Table) {
	onName := func(name string, f func(name string) value) {
		t.Def1(name, func(c call, p value) value { return f(PathArg(c, p)) })
	}
	onName("normal-case-path", func(name string) value { return Path(name) })
	onName("cleanse-path", func(name string) value {
		for strings.Contains(name, "//") {
			name = strings.ReplaceAll(name, "//", "/")
		}
		return Path(name)
	})
	onName("path->directory-path", func(name string) value { return asDirectory(name) })
	onName("split-path", func(name string) value {
		switch directory, element, mustBeDirectory := split(name); {
		case element == "":
			return vm.Values(false, Path("/"), true)
		case directory == "":
			return vm.Values(term.Intern("relative"), elementValue(element), mustBeDirectory)
		default:
			return vm.Values(Path(directory), elementValue(element), mustBeDirectory)
		}
	})
	onName("explode-path", func(name string) value {
		var list term.Builder
		for i, element := range strings.Split(name, "/") {
			if element != "" || i == 0 {
				list.Add(elementValue(element))
			}
		}
		return list.List()
	})
	onName("path-only", func(name string) value {
		if directory, _, mustBeDirectory := split(name); mustBeDirectory {
			return Path(name)
		} else if directory != "" {
			return Path(directory)
		}
		return false
	})
	onName("file-name-from-path", func(name string) value {
		if _, element, mustBeDirectory := split(name); !mustBeDirectory {
			return Path(element)
		}
		return false
	})
	for skip, name := range [...]string{"path-get-extension", "filename-extension"} {
		onName(name, func(name string) value {
			if ending := extension(name); ending != "" {
				return asBytes([]byte(ending[skip:]))
			}
			return false
		})
	}
	t.Def2("path-has-extension?", func(c call, p, ending value) value {
		_, element, _ := split(PathArg(c, p))
		stem, found := strings.CutSuffix(element, term.Display(ending))
		return found && stem != ""
	})
	t.Def2("path-replace-extension", func(c call, p, ending value) value {
		name := PathArg(c, p)
		return Path(strings.TrimSuffix(name, extension(name)) + term.Display(ending))
	})
	t.Def("path-add-extension", 2, 3, func(c call, args []value) value {
		name := PathArg(c, args[0])
		old := strings.Replace(extension(name), ".", term.Display(prim.Optional(args, 2, term.NewString("_"))), 1)
		return Path(strings.TrimSuffix(name, extension(name)) + old + term.Display(args[1]))
	})
	t.Alias("path-replace-suffix", "path-replace-extension")
	t.Alias("path-add-suffix", "path-add-extension")
}
