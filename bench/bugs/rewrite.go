package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A bug's file names the modules of a model, and rewrites to apply to each:
//
//	(define-rewrite NAME FROM ==> TO #:context (HEAD ...) #:variables (ID ...))
//	(define-rewrite/compose NAME NAME ...)
//	(include/rewrite MODULE-PATH SUBMODULE NAME ...)

// A module is a file's language and forms, as data.
type module struct {
	lang  term.Value
	forms []term.Value
}

func readModule(path string) (module, error) {
	file, err := source.ReadFile(path)
	if err != nil {
		return module{}, err
	}
	_, text, found := strings.Cut(file.Text, "#lang ")
	if !found {
		return module{}, fmt.Errorf("%s: no #lang line", path)
	}
	forms, err := read.Forms(&vm.Runtime{}, source.NewFile(path, text))
	if err != nil {
		return module{}, err
	}
	m := module{lang: forms[0].Datum()}
	for _, form := range forms[1:] {
		m.forms = append(m.forms, form.Datum())
	}
	return m, nil
}

func items(t term.Value) []term.Value {
	elements, _ := term.Slice(t)
	return elements
}

func head(t term.Value) string {
	if pair, ok := t.(*term.Pair); ok {
		if name, ok := pair.Car.(*term.Symbol); ok {
			return name.Name()
		}
	}
	return ""
}

// find returns the first list inside t that starts with a name, or nil.
func find(t term.Value, name string) term.Value {
	if head(t) == name {
		return t
	}
	for element := range term.Elements(t) {
		if found := find(element, name); found != nil {
			return found
		}
	}
	return nil
}

type rewrite struct {
	from, to           term.Value
	context, variables []term.Value
	applied            int
}

func parseRewrite(form []term.Value) *rewrite {
	r := &rewrite{from: form[2], to: form[4]}
	for i, option := range form {
		switch option {
		case term.InternKeyword("context"):
			r.context = items(form[i+1])
		case term.InternKeyword("variables"):
			r.variables = items(form[i+1])
		}
	}
	return r
}

// apply rewrites the outermost matches, lists' tails among them, inside the forms of the context.
func (r *rewrite) apply(t term.Value, context []term.Value) term.Value {
	pair, isPair := t.(*term.Pair)
	if values := map[term.Value]term.Value{}; len(context) == 0 && r.match(r.from, t, values) {
		r.applied++
		return fill(r.to, values)
	}
	switch {
	case !isPair:
		return t
	case len(context) > 0 && pair.Car == context[0]:
		return term.Cons(pair.Car, r.apply(pair.Cdr, context[1:]))
	}
	return term.Cons(r.apply(pair.Car, context), r.apply(pair.Cdr, context))
}

func (r *rewrite) match(pattern, t term.Value, values map[term.Value]term.Value) bool {
	if slices.Contains(r.variables, pattern) {
		values[pattern] = t
		return true
	}
	p, ok1 := pattern.(*term.Pair)
	q, ok2 := t.(*term.Pair)
	if ok1 && ok2 {
		return r.match(p.Car, q.Car, values) && r.match(p.Cdr, q.Cdr, values)
	}
	return term.Equal(pattern, t)
}

func fill(t term.Value, values map[term.Value]term.Value) term.Value {
	if pair, ok := t.(*term.Pair); ok {
		return term.Cons(fill(pair.Car, values), fill(pair.Cdr, values))
	}
	if value := values[t]; value != nil {
		return value
	}
	return t
}

// An installation is the folder of Racket's packages.
type installation string

func (root installation) models() string {
	return filepath.Join(string(root), "redex-benchmark/redex/benchmark/models")
}

func (root installation) resolve(path term.Value, dir string) string {
	if head(path) != "lib" {
		return filepath.Join(dir, term.Display(path))
	}
	name, collection := term.Display(items(path)[1]), "redex-examples"
	if strings.HasPrefix(name, "redex/benchmark") {
		collection = "redex-benchmark"
	}
	return filepath.Join(string(root), collection, name)
}

// submodules returns the modules that a bug's file includes, by name. Without planted, the rewrites
// that plant the bug are left out: those called bug..., but for bug-mod..., which link the modules.
func (root installation) submodules(path string, planted bool) (names []string, modules map[string]module, err error) {
	dir := filepath.Dir(path)
	helpers, err := readModule(filepath.Join(dir, "util.rkt"))
	if err != nil {
		return nil, nil, err
	}
	bug, err := readModule(path)
	if err != nil {
		return nil, nil, err
	}
	rewrites, modules, changes := map[term.Value][]*rewrite{}, map[string]module{}, 0
	for _, form := range slices.Concat(helpers.forms, bug.forms) {
		switch parts := items(form); head(form) {
		case "define-rewrite":
			rewrites[parts[1]] = []*rewrite{parseRewrite(parts)}
		case "define-rewrite/compose":
			for _, name := range parts[2:] {
				rewrites[parts[1]] = append(rewrites[parts[1]], rewrites[name]...)
			}
		case "include/rewrite":
			m, err := readModule(root.resolve(parts[1], dir))
			if err != nil {
				return nil, nil, err
			}
			body := term.List(m.forms...)
			for _, name := range parts[3:] {
				plants := strings.HasPrefix(term.Display(name), "bug") && !strings.HasPrefix(term.Display(name), "bug-mod")
				for _, r := range rewrites[name] {
					if planted || !plants {
						body = r.apply(body, r.context)
					}
					if plants {
						changes += r.applied
					}
				}
			}
			names = append(names, term.Display(parts[2]))
			modules[term.Display(parts[2])] = module{m.lang, items(body)}
		}
	}
	if planted && changes == 0 {
		return nil, nil, fmt.Errorf("%s: the bug's rewrite applies nowhere", path)
	}
	return names, modules, nil
}
