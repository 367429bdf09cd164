package session

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/reduct-lang/reduct/internal/source"
)

// withAdvice adds the likely slip to the error of a file that could not be loaded.
func withAdvice(path string, err error) error {
	if extension := filepath.Ext(path); extension == ".dk" || extension == ".rec" {
		return &source.UnreadableError{Path: path, Err: errors.New("not a Racket module; such files are for reduct rewrite")}
	}
	if unreadable, ok := err.(*source.UnreadableError); ok && errors.Is(err, fs.ErrNotExist) {
		if near := nearestModel(path); near != "" {
			return &source.UnreadableError{Path: unreadable.Path, Err: fmt.Errorf("%w; did you mean %s?", unreadable.Err, near)}
		}
	}
	if d, ok := errors.AsType[*source.Diagnostic](err); ok && d.At.Known() {
		name := d.At.Text()
		if unbound := name + ": unbound identifier"; strings.HasPrefix(d.Message, unbound) {
			if library := libraryOf(name); library != "" {
				return &source.Diagnostic{At: d.At, Notes: d.Notes, Message: fmt.Sprintf("%s; it comes from (require %s)", unbound, library)}
			}
		}
	}
	return err
}

// libraryOf returns a library that exports name, among those that a model may forget to require, or "".
func libraryOf(name string) string {
	_, catalogue := builtins()
	for _, path := range []string{"redex", "rackunit", "reduct/decide", "reduct/rewrite", "reduct/unify", "reduct/egison"} {
		if catalogue.Library(path).Lookup(name) != nil {
			return path
		}
	}
	return ""
}

// nearestModel returns the model whose name path misspells or leaves without its extension, or "".
func nearestModel(path string) string {
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // with no folder there is no advice
	models := map[string]string{}
	for _, entry := range entries {
		if stem, ok := strings.CutSuffix(entry.Name(), ".rkt"); ok && entry.Name() != name {
			models[stem] = folder + entry.Name()
		}
	}
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	return cmp.Or(models[stem], models[source.Nearest(stem, maps.Keys(models))])
}
