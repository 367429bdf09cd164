package session

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/loader"
	"github.com/reduct-lang/reduct/internal/racket/rx"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Files replaces each folder among paths by the modules below it, in order, as raco test does. It leaves out
// hidden and compiled folders and info.rkt, and obeys the test-omit-paths and test-include-paths there.
func Files(paths []string) (files []string, err error) {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path) // loading it will say what is wrong
			continue
		}
		before := len(files)
		if files, err = appendFolder(files, path, nil, nil); err == nil && len(files) == before {
			err = errors.New("the folder has no .rkt or .ss file to run")
		}
		if err != nil {
			return nil, &source.UnreadableError{Path: path, Err: err}
		}
	}
	return files, nil
}

// A pathSet is a list of an info.rkt: paths, each of which stands for all below it, and regular expressions.
type pathSet []func(path string) bool

// with returns s and what the folder's info.rkt has under a key.
func (s pathSet) with(folder, key string) pathSet {
	listed := loader.Info(new(vm.Runtime), folder, key)
	if listed == term.Intern("all") {
		listed = term.List(term.NewString("."))
	}
	s = slices.Clip(s)
	for item := range term.Elements(listed) {
		if pattern, ok := item.(*rx.Regexp); ok {
			s = append(s, func(path string) bool {
				absolute, _ := filepath.Abs(path)
				return pattern.Find([]rune(absolute), 0, new(limit.Guard)) != nil
			})
			continue
		}
		s = append(s, func(path string) bool {
			below, err := filepath.Rel(filepath.Join(folder, term.Display(item)), path)
			return err == nil && filepath.IsLocal(below)
		})
	}
	return s
}

func (s pathSet) has(path string) bool {
	return slices.ContainsFunc(s, func(holds func(string) bool) bool { return holds(path) })
}

func appendFolder(files []string, folder string, omitted, included pathSet) ([]string, error) {
	omitted, included = omitted.with(folder, "test-omit-paths"), included.with(folder, "test-include-paths")
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		switch path := filepath.Join(folder, name); {
		case strings.HasPrefix(name, "."), name == "compiled", name == "info.rkt", name == "info.ss", omitted.has(path):
		case entry.IsDir():
			if files, err = appendFolder(files, path, omitted, included); err != nil {
				return nil, err
			}
		case isModule(path), included.has(path):
			files = append(files, path)
		}
	}
	return files, err
}

func isModule(path string) bool {
	if filepath.Ext(path) == ".scm" { // which is more often plain Scheme
		text, _ := os.ReadFile(path)
		return bytes.Contains(text, []byte("#lang "))
	}
	return slices.Contains([]string{".rkt", ".ss", ".scrbl"}, filepath.Ext(path))
}

// testArguments returns what an info.rkt beside or above a file gives it in test-command-line-arguments, or nil.
func testArguments(file string) *term.Vector {
	for below, folder := file, filepath.Dir(file); folder != below; below, folder = folder, filepath.Dir(folder) {
		for entry := range term.Elements(loader.Info(new(vm.Runtime), folder, "test-command-line-arguments")) {
			if parts, _ := term.Slice(entry); len(parts) == 2 && filepath.Join(folder, term.Display(parts[0])) == file {
				arguments, _ := term.Slice(parts[1])
				return &term.Vector{Items: arguments}
			}
		}
	}
	return nil
}
