package session

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/loader"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Files replaces each folder among paths by the .rkt and .ss files below it, in order. It leaves
// out hidden and compiled folders, info.rkt, and what that lists in test-omit-paths.
func Files(paths []string) (files []string, err error) {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path) // loading it will say what is wrong
			continue
		}
		before := len(files)
		if files, err = appendFolder(files, path, nil); err == nil && len(files) == before {
			err = errors.New("the folder has no .rkt or .ss file to run")
		}
		if err != nil {
			return nil, &source.UnreadableError{Path: path, Err: err}
		}
	}
	return files, nil
}

func appendFolder(files []string, folder string, omitted []string) ([]string, error) {
	omit := loader.Info(new(vm.Runtime), folder, "test-omit-paths")
	if omit == term.Intern("all") {
		return files, nil
	}
	for path := range term.Elements(omit) {
		omitted = append(omitted, filepath.Join(folder, term.Display(path)))
	}
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		switch path := filepath.Join(folder, name); {
		case strings.HasPrefix(name, "."), name == "compiled", name == "info.rkt", name == "info.ss", slices.Contains(omitted, path):
		case entry.IsDir():
			if files, err = appendFolder(files, path, omitted); err != nil {
				return nil, err
			}
		case filepath.Ext(name) == ".rkt", filepath.Ext(name) == ".ss":
			files = append(files, path)
		}
	}
	return files, err
}
