package expand

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Loader finds and reads modules.
type Loader interface {
	// Library returns the built-in library with a path such as "racket/list", or nil.
	Library(name string) Library
	// InRacket reports whether such a path lies in a collection that comes with Racket.
	InRacket(name string) bool
	// NearestLibrary returns the built-in library that name may be a misspelling of, or "".
	NearestLibrary(name string) string
	// Find returns the file for a path such as "redex/examples/subst.rkt" that is
	// required from the given folder, or "".
	Find(name, folder string) string
	// ReadProgram reads a file's module. Its error is a *source.UnreadableError or a *source.Diagnostic.
	// beside makes an empty namespace in which to load a reader that the file names.
	ReadProgram(m *vm.Machine, path string, beside func() *Namespace) (language *syntax.Syntax, forms []*syntax.Syntax, err error)
	// ReadForms reads text that has no #lang line.
	ReadForms(file *source.File) ([]*syntax.Syntax, error)
}

// Load reads and expands the module in a file, once. It panics with the Loader's errors.
func (x *Expander) Load(file string) *Module {
	m, err := x.read(file)
	if err != nil {
		panic(err)
	}
	return x.instance(m, 0, m.form)
}

// A probe makes a module that does not exist an answer, and not an error.
type probe struct{ load bool }

// absent is the result of a search for a module that does not exist.
func (x *Expander) absent(err error) provider {
	if x.probing == nil {
		panic(err)
	}
	return provider{}
}

func (x *Expander) read(file string) (*Module, error) {
	absolute, err := filepath.Abs(file)
	if err != nil {
		return nil, &source.UnreadableError{Path: file, Err: err}
	}
	r := x.registry()
	if m := r.declared[absolute]; m != nil || x.probing != nil && !x.probing.load {
		return m, nil
	}
	if slices.Contains(x.loading, absolute) {
		return nil, &source.UnreadableError{Path: file, Err: errors.New("cycle in loading; its reader needs the file itself")}
	}
	if !slices.Contains(x.folders, filepath.Dir(file)) {
		x.folders = append(x.folders, filepath.Dir(file))
	}
	defer x.restore(x.place)
	x.loading, x.probing = append(slices.Clip(x.loading), absolute), nil
	language, forms, err := x.loader.ReadProgram(x.machine, file, func() *Namespace {
		ns := x.namespaceOn(r, 0, nil)
		ns.module.folder = filepath.Dir(file)
		return ns
	})
	if err != nil {
		return nil, err
	}
	m := r.add(&Module{declaration: declaration{Path: absolute, identity: absolute, form: language, language: language, forms: forms}})
	r.declared[absolute] = m
	return m, nil
}

// folderOf returns the folder against which the relative paths in spec are resolved. It is
// spelt as the user spelt the first file, so that messages stay short.
func (x *Expander) folderOf(spec *syntax.Syntax) string {
	if x.module != nil {
		switch root := x.module.Root(); {
		case root.folder != "":
			return root.folder
		case root.form == nil:
			if folder := LoadDirectory.Get(x.machine); folder != false {
				return term.Display(folder)
			}
			return term.Display(x.machine.Call(x.machine.Builtin("current-directory")))
		case isUsers(root.form.At):
			return filepath.Dir(root.form.At.File.Name)
		case root.source == nil:
			return filepath.Dir(root.Path)
		}
	}
	if spec.At.Known() {
		return filepath.Dir(spec.At.File.Name)
	}
	return "."
}

// find returns what a module path names, expanded for a phase.
func (x *Expander) find(spec *syntax.Syntax, phase int) provider {
	p := x.locate(spec)
	if p.module != nil {
		p.module = x.instance(p.module, phase, spec)
	}
	p.phase = phase
	return p
}

// locate returns what a module path names. A module is any of its instances, expanded or not.
func (x *Expander) locate(spec *syntax.Syntax) provider {
	c := x.Context(spec)
	var first *syntax.Syntax
	var rest []*syntax.Syntax
	switch datum := spec.E().(type) {
	case *term.Symbol:
		return x.collectionModule(spec, datum.Name())
	case *term.String:
		return x.fileModule(spec, datum.String())
	}
	if isPath := x.machine.Builtin("path?"); !spec.IsPair() && term.IsTrue(x.machine.Call1(isPath, spec.Datum())) {
		return x.fileModule(spec, term.Display(spec.Datum()))
	}
	switch syntax.FormName(spec) {
	case "file":
		c.Parse(spec, "(_ path:str)", &first)
		return x.fileModule(spec, term.Display(first.E()))
	case "lib":
		c.Parse(spec, "(_ file:str folder:str ...)", &first, &rest)
		name := ""
		for _, folder := range rest {
			name += term.Display(folder.E()) + "/"
		}
		if name += term.Display(first.E()); !strings.Contains(name, "/") && path.Ext(name) != "" {
			name = "mzlib/" + name
		}
		return x.collectionModule(spec, name)
	case "planet":
		return x.planetModule(spec)
	case "quote":
		c.Parse(spec, "(_ name:id)", &first)
		if first.Name() == "#%kernel" {
			return x.collectionModule(spec, "racket/kernel")
		} else if strings.HasPrefix(first.Name(), "#%") {
			return provider{name: first.Name()}
		}
		for m := x.module; m != nil; m = m.parent {
			if sub := m.submodules[first.Name()]; sub != nil {
				return provider{module: sub}
			}
		}
		if m := x.registry().declared["'"+first.Name()]; m != nil {
			return provider{module: m}
		}
		return x.absent(syntax.Errorf(spec, "require: unknown module\n  module name: '%s", first.Name()))
	case "submod":
		c.Parse(spec, "(_ root name ...)", &first, &rest)
		return x.submodulePath(spec, first, rest)
	}
	panic(syntax.Errorf(spec, "require: bad module path"))
}

// planetModule takes the Redex that was once distributed through PLaneT for today's.
func (x *Expander) planetModule(spec *syntax.Syntax) provider {
	name := term.Write(spec.Datum())
	if strings.Contains(name, "robby") && strings.Contains(name, "redex") {
		return x.collectionModule(spec, "redex")
	}
	return provider{name: name}
}

func (x *Expander) submodulePath(spec, root *syntax.Syntax, names []*syntax.Syntax) provider {
	m, excuse := x.module, ""
	switch term.Write(root.Datum()) {
	case `"."`:
	case `".."`:
		names = append([]*syntax.Syntax{root}, names...)
	default:
		p := x.locate(root)
		if p.module == nil {
			return provider{name: term.Write(spec.Datum())}
		}
		m = p.module
	}
	for _, name := range names {
		switch {
		case m == nil:
		case name.IsID() && m.identity == "": // the top level
			m = x.registry().declared["'"+name.Name()]
		case name.IsID():
			if m.state == declared {
				x.expandModule(m, spec)
			}
			excuse, m = m.excuse, m.submodules[name.Name()]
		default:
			m = m.parent
		}
	}
	if m == nil && excuse != "" {
		return provider{name: excuse}
	} else if m == nil {
		return x.absent(syntax.Errorf(spec, "require: unknown module %s", term.Write(spec.Datum())))
	}
	if m.identity == "" {
		return x.absent(syntax.Errorf(spec, "require: no enclosing module for %s", term.Write(spec.Datum())))
	}
	return provider{module: m}
}

func (x *Expander) fileModule(spec *syntax.Syntax, name string) provider {
	file := filepath.FromSlash(name)
	if !filepath.IsAbs(file) {
		file = filepath.Join(x.folderOf(spec), file)
	}
	return x.moduleIn(spec, file)
}

// moduleIn takes .ss and .rkt for each other, as Racket does.
func (x *Expander) moduleIn(spec *syntax.Syntax, file string) provider {
	if stem, ok := strings.CutSuffix(file, ".ss"); ok {
		file = stem + ".rkt"
	}
	m, err := x.read(file)
	if stem, ok := strings.CutSuffix(file, ".rkt"); ok && errors.Is(err, fs.ErrNotExist) {
		if old, oldErr := x.read(stem + ".ss"); !errors.Is(oldErr, fs.ErrNotExist) {
			m, err = old, oldErr
		}
	}
	if unreadable, ok := errors.AsType[*source.UnreadableError](err); ok {
		return x.absent(syntax.Errorf(spec, "require: cannot open module file %v", unreadable))
	} else if err != nil {
		panic(err)
	}
	return provider{module: m}
}

func (x *Expander) collectionModule(spec *syntax.Syntax, name string) provider {
	name = strings.TrimSuffix(strings.TrimSuffix(name, ".rkt"), ".ss")
	if collection, ok := strings.CutSuffix(name, "/main"); ok && !strings.Contains(collection, "/") {
		name = collection
	}
	library := x.loader.Library(name)
	if rest, ok := strings.CutPrefix(name, "scheme/"); ok && library == nil {
		library = x.loader.Library("racket/" + rest)
	}
	if library != nil && !isVacantLibrary(library) {
		return provider{library: library, name: name}
	}
	file := name
	if !strings.Contains(name, "/") {
		file += "/main"
	}
	if path.Ext(file) == "" {
		file += ".rkt"
	}
	if found := x.FindFile(file, spec); found != "" {
		return x.moduleIn(spec, found)
	}
	if library != nil || x.loader.InRacket(name) {
		return provider{library: library, name: name}
	}
	hint := ""
	if nearest := x.loader.NearestLibrary(name); nearest != "" {
		hint = "; did you mean " + nearest + "?"
	}
	return x.absent(syntax.Errorf(spec, "require: cannot find the library %s%s\n"+
		"  it is not built in, and no folder above this file has %s; name its folder with -S", name, hint, file))
}

// isVacantLibrary reports whether reduct knows only the names of a library, so that a file may stand in for it.
func isVacantLibrary(library Library) bool {
	for name := range library.Names() {
		if !isVacant(library.Lookup(name)) {
			return false
		}
	}
	return true
}

// FindFile returns the file for a path in a collection, such as "model/util.rkt", or "". It looks
// from the current module, and then from the program's other files.
func (x *Expander) FindFile(file string, spec *syntax.Syntax) string {
	own := x.folderOf(spec)
	if found := x.loader.Find(file, own); found != "" {
		return found
	}
	for _, folder := range x.folders {
		if folder == own {
			continue
		}
		if found := x.loader.Find(file, folder); found != "" {
			return found
		}
	}
	return ""
}
