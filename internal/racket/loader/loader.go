// Package loader finds modules, among the built-in libraries and on disk, and reads them.
package loader

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/exports"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Loader implements expand.Loader for one runtime.
type Loader struct {
	Runtime   *vm.Runtime
	Catalogue *exports.Catalogue
	// Collections lists folders whose sub-folders are collections, as racket's -S does.
	Collections []string
	// Reading, unless nil, is told the path of each module that is read.
	Reading func(path string)

	packages map[string]term.Value // what collectionOf has found
}

// Library returns a built-in library, or nil.
func (l *Loader) Library(name string) expand.Library {
	if library := l.Catalogue.Library(name); library != nil {
		return library
	}
	return nil
}

// InRacket reports whether a library path lies in a collection that comes with Racket.
func (l *Loader) InRacket(name string) bool { return exports.InRacket(name) }

// NearestLibrary returns the built-in library that name may be a misspelling of, or "".
func (l *Loader) NearestLibrary(name string) string {
	return source.Nearest(name, slices.Values(slices.Sorted(l.Catalogue.Paths())))
}

// ReadForms reads text that has no #lang line.
func (l *Loader) ReadForms(file *source.File) ([]*syntax.Syntax, error) {
	return read.Forms(l.Runtime, file)
}

// ReadModule reads a file with a #lang line, or one that holds a module form. It runs no reader of the program's own.
func (l *Loader) ReadModule(path string) (language *syntax.Syntax, forms []*syntax.Syntax, err error) {
	return l.read(path, &read.Reader{Runtime: l.Runtime})
}

// ReadProgram is ReadModule that runs them.
func (l *Loader) ReadProgram(m *vm.Machine, path string, beside func() *expand.Namespace) (*syntax.Syntax, []*syntax.Syntax, error) {
	r := &read.Reader{Runtime: l.Runtime, Foreign: foreignReader(m, beside)}
	language, forms, err := l.read(path, r)
	if err == nil && r.AtExp && language.IsID() && beside().ReaderOf(m, language) != nil {
		language = moduleLanguage(r, language)
	}
	return language, forms, err
}

func (l *Loader) read(path string, r *read.Reader) (language *syntax.Syntax, forms []*syntax.Syntax, err error) {
	if l.Reading != nil {
		l.Reading(path)
	}
	file, err := source.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	r.File = file
	language, forms, err = r.Module()
	if err != nil || language != nil {
		return language, forms, err
	}
	if len(forms) == 1 && syntax.FormName(forms[0]) == "module" {
		if parts, ok := forms[0].List(); ok && len(parts) >= 3 {
			if language = parts[2]; language.At.File != file {
				language = language.WithSpan(file.Span(0, 0))
			}
			return language, parts[3:], nil
		}
	}
	at := file.Span(0, 0)
	if len(forms) > 0 {
		at = forms[0].At
	}
	return nil, nil, source.Errorf(at, "the file is not a module; it should start with a line such as #lang racket")
}

// Find looks for a collection's file, or if name ends in a slash its folder, under the -S folders, and then from each folder above the
// given one: as a path from there, in the package that an info.rkt there describes, and in the
// packages beside that one.
func (l *Loader) Find(name, folder string) string {
	for _, root := range l.Collections {
		if found := existing(root, name); found != "" {
			return found
		}
		if found := l.inPackage(name, root); found != "" {
			return found
		}
	}
	absolute, err := filepath.Abs(folder)
	for ; err == nil; folder, absolute = filepath.Join(folder, ".."), filepath.Dir(absolute) {
		if found := existing(folder, name); found != "" {
			return found
		}
		if found := l.inPackage(name, folder); found != "" {
			return found
		}
		if found := l.besidePackage(name, folder); found != "" {
			return found
		}
		if filepath.Dir(absolute) == absolute {
			break
		}
	}
	return ""
}

func (l *Loader) besidePackage(name, folder string) string {
	if l.InRacket(name) || existing(folder, "info.rkt") == "" {
		return ""
	}
	siblings, _ := os.ReadDir(filepath.Join(folder, ".."))
	for _, sibling := range siblings {
		if found := l.inPackage(name, filepath.Join(folder, "..", sibling.Name())); found != "" {
			return found
		}
	}
	return ""
}

// collectionOf returns the name of the collection that a package is, 'multi, or nil if folder is no package.
func (l *Loader) collectionOf(folder string) term.Value {
	declared, known := l.packages[folder]
	if known {
		return declared
	}
	declared = Info(l.Runtime, folder, "collection")
	if (declared == nil || declared == term.Intern("use-pkg-name")) && existing(folder, "info.rkt") != "" {
		absolute, _ := filepath.Abs(folder)
		declared = term.NewString(filepath.Base(absolute))
	}
	if l.packages == nil {
		l.packages = map[string]term.Value{}
	}
	l.packages[folder] = declared
	return declared
}

// inPackage returns the file if folder is a package that has its collection.
func (l *Loader) inPackage(name, folder string) string {
	switch declared := l.collectionOf(folder).(type) {
	case *term.String:
		if rest, ok := strings.CutPrefix(name, declared.String()+"/"); ok {
			return existing(folder, "./"+rest)
		}
	case *term.Symbol:
		if declared.Name() == "multi" {
			return existing(folder, name)
		}
	}
	return ""
}

// existing returns the path of what Find wants in a folder, which may end in .ss where .rkt was asked for, or "".
func existing(folder, name string) string {
	path, wantsFolder := filepath.Join(folder, name), strings.HasSuffix(name, "/")
	for _, candidate := range []string{path, strings.TrimSuffix(path, ".rkt") + ".ss"} {
		if info, err := os.Stat(candidate); err == nil && (info.Mode().IsRegular() && !wantsFolder || info.IsDir() && wantsFolder) {
			return candidate
		}
	}
	return ""
}

// Info returns what a folder's info.rkt defines a key as, or nil. It understands literals, quoted
// data and lists of those.
func Info(rt *vm.Runtime, folder, key string) term.Value {
	path := existing(folder, "info.rkt")
	if path == "" {
		return nil
	}
	_, forms, _ := (&Loader{Runtime: rt}).ReadModule(path)
	if len(forms) == 1 && syntax.FormName(forms[0]) == "#%module-begin" { // as raco writes it
		forms, _ = forms[0].List()
	}
	for _, form := range forms {
		if parts, _ := form.List(); len(parts) == 3 && parts[0].Name() == "define" && parts[1].Name() == key {
			return infoValue(parts[2])
		}
	}
	return nil
}

func infoValue(s *syntax.Syntax) term.Value {
	parts, _ := s.List()
	switch {
	case len(parts) == 2 && (parts[0].Name() == "quote" || parts[0].Name() == "quasiquote"):
		return parts[1].Datum()
	case len(parts) > 0 && parts[0].Name() == "list":
		var list term.Builder
		for _, part := range parts[1:] {
			list.Add(infoValue(part))
		}
		return list.List()
	}
	return s.Datum()
}
