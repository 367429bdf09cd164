// Package exports knows the names that Racket's and Redex's libraries export, and makes each
// library from the table of built-ins. A name that a library has and the table lacks is kept, with
// no value, so that a file which mentions it still loads.
package exports

import (
	_ "embed"
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// The first line lists the collections that come with Racket. Each other line is a library's
// path, the libraries that it re-exports whole, and its other names, separated by tabs. A
// quotation mark before a name says that an earlier library has another meaning for it.
//
//go:generate sh -c "racket generate.rkt > exports.txt"
//go:embed exports.txt
var listing string

// A Catalogue makes libraries on demand. It is safe for concurrent use.
type Catalogue struct {
	table *vm.Table

	mutex     sync.Mutex
	lines     map[string]string
	libraries map[string]*Library
	missing   map[string]*vm.Definition
}

// NewCatalogue returns the libraries that a complete table gives.
func NewCatalogue(table *vm.Table) *Catalogue {
	c := &Catalogue{table: table, lines: map[string]string{}, libraries: map[string]*Library{}, missing: map[string]*vm.Definition{}}
	for line := range strings.Lines(listing) {
		if path, rest, ok := strings.Cut(line, "\t"); ok {
			c.lines[path] = rest
		}
	}
	return c
}

// A Library is the exports of one built-in module.
type Library struct{ names map[string]*vm.Definition }

// Lookup returns the definition of an exported name, or nil.
func (l *Library) Lookup(name string) *vm.Definition { return l.names[name] }

// Names iterates over the exported names.
func (l *Library) Names() iter.Seq[string] { return maps.Keys(l.names) }

// Library returns the library with a path such as "racket/list", or nil.
func (c *Catalogue) Library(path string) *Library {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if l := c.libraries[path]; l != nil {
		return l
	}
	if c.lines[path] == "" && c.table.Library(path) == nil {
		return nil
	}
	l := &Library{make(map[string]*vm.Definition, c.size(path))}
	c.fill(l, path)
	c.libraries[path] = l
	return l
}

// Paths iterates over the paths of Racket's libraries whose names are known.
func (c *Catalogue) Paths() iter.Seq[string] { return maps.Keys(c.lines) }

func (c *Catalogue) size(path string) int {
	included, names, _ := strings.Cut(c.lines[path], "\t")
	n := strings.Count(names, " ")
	for other := range strings.FieldsSeq(included) {
		n += c.size(other)
	}
	return n
}

func (c *Catalogue) fill(l *Library, path string) {
	included, names, _ := strings.Cut(c.lines[path], "\t")
	for other := range strings.FieldsSeq(included) {
		c.fill(l, other)
	}
	for name := range strings.SplitSeq(strings.TrimSuffix(names, "\n"), " ") {
		if name != "" {
			d := c.definition(path, name)
			l.names[strings.TrimPrefix(name, "'")] = d
		}
	}
	if own := c.table.Library(path); own != nil {
		if own.Extends != "" {
			c.fill(l, own.Extends)
		}
		for name := range own.Names() {
			l.names[name] = own.Lookup(name)
		}
	}
}

func (c *Catalogue) definition(path, listed string) *vm.Definition {
	name, differs := strings.CutPrefix(listed, "'")
	if d := c.table.Lookup(name); d != nil && (!differs || isVariant(path)) {
		return d
	}
	if own := c.table.Library(path); own != nil && own.Otherwise != nil {
		if d := own.Otherwise(name); d != nil {
			return d
		}
	}
	if c.missing[name] == nil {
		c.missing[name] = &vm.Definition{Name: name}
	}
	return c.missing[name]
}

// isVariant reports whether a library's own bindings are older or unwrapped forms of the shared
// ones, which can stand in for them.
func isVariant(path string) bool {
	collection, _, _ := strings.Cut(path, "/")
	return slices.Contains([]string{"scheme", "mzscheme", "mzlib", "redex", "syntax", "texpict"}, collection) ||
		slices.Contains([]string{"racket/kernel", "srfi/1", "srfi/11"}, path)
}

// InRacket reports whether a library path lies in a collection that comes with Racket.
func InRacket(path string) bool {
	collection, _, _ := strings.Cut(path, "/")
	collections, _, _ := strings.Cut(listing, "\n")
	return slices.Contains(strings.Fields(collections), collection)
}
