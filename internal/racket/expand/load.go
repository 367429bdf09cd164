package expand

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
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
	// ReadModule reads a file's module. Its error is a *source.UnreadableError or a *source.Diagnostic.
	ReadModule(path string) (language *syntax.Syntax, forms []*syntax.Syntax, err error)
	// ReadForms reads text that has no #lang line.
	ReadForms(file *source.File) ([]*syntax.Syntax, error)
}

// Load reads and expands the module in a file, once. It panics with the Loader's errors.
func (x *Expander) Load(file string) *Module {
	m, err := x.read(file)
	if err != nil {
		panic(err)
	}
	x.expandModule(m, m.form)
	return m
}

func (x *Expander) read(file string) (*Module, error) {
	absolute, err := filepath.Abs(file)
	if err != nil {
		return nil, &source.UnreadableError{Path: file, Err: err}
	}
	if m := x.modules[absolute]; m != nil {
		return m, nil
	}
	language, forms, err := x.loader.ReadModule(file)
	if err != nil {
		return nil, err
	}
	m := &Module{Path: absolute, form: language, language: language, forms: forms}
	x.modules[absolute] = m
	return m, nil
}

// folderOf returns the folder against which the relative paths in spec are resolved. It is
// spelt as the user spelt the first file, so that messages stay short.
func (x *Expander) folderOf(spec *syntax.Syntax) string {
	m := x.module
	for m != nil && m.parent != nil {
		m = m.parent
	}
	if m != nil && m.form != nil && isUsers(m.form.At) {
		return filepath.Dir(m.form.At.File.Name)
	}
	if spec.At.Known() {
		return filepath.Dir(spec.At.File.Name)
	}
	return "."
}

// find returns what a module path names, expanded.
func (x *Expander) find(spec *syntax.Syntax) provider {
	p := x.locate(spec)
	if p.module != nil {
		x.expandModule(p.module, spec)
	}
	return p
}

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
		panic(syntax.Errorf(spec, "require: unknown module '%s", first.Name()))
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
		p := x.find(root)
		if p.module == nil {
			return provider{name: term.Write(spec.Datum())}
		}
		m = p.module
	}
	for _, name := range names {
		switch {
		case m == nil:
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
		panic(syntax.Errorf(spec, "require: unknown module %s", term.Write(spec.Datum())))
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
		panic(syntax.Errorf(spec, "require: cannot open module file %v", unreadable))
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
	if library := x.loader.Library(name); library != nil {
		return provider{library: library, name: name}
	}
	file := name
	if !strings.Contains(name, "/") {
		file += "/main"
	}
	if path.Ext(file) == "" {
		file += ".rkt"
	}
	if found := x.loader.Find(file, x.folderOf(spec)); found != "" {
		return x.moduleIn(spec, found)
	}
	if x.loader.InRacket(name) {
		return provider{name: name}
	}
	hint := ""
	if nearest := x.loader.NearestLibrary(name); nearest != "" {
		hint = "; did you mean " + nearest + "?"
	}
	panic(syntax.Errorf(spec, "require: cannot find the library %s%s\n"+
		"  it is not built in, and no folder above this file has %s; name its folder with -S", name, hint, file))
}
