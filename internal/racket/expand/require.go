package expand

import (
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A provider is what a module path names: a module, a built-in library, or a library of
// Racket's of which not even the names are known.
type provider struct {
	module  *Module
	library Library
	name    string // of either kind of library
	phase   int    // of its body
}

func (p provider) isOpaque() bool { return p.module == nil && p.library == nil }

func (p provider) isInstanceOf(other provider) bool {
	if p.module != nil && other.module != nil {
		return p.module.identity == other.module.identity
	}
	return p.module == other.module && p.name == other.name
}

func (p provider) exports() []export {
	switch {
	case p.module != nil:
		return p.module.exports
	case p.library == nil:
		return nil
	}
	var exports []export
	for _, name := range slices.Sorted(p.library.Names()) {
		exports = append(exports, export{name: term.Intern(name), binding: p.library.Lookup(name), phase: p.phase})
	}
	return exports
}

// An importRecord remembers a require for all-from-out.
type importRecord struct {
	from  provider
	path  *syntax.Syntax
	names []importedName // nil if all were imported as they are
}

// An importedName is an identifier that a require is about to bind.
type importedName struct {
	id      *syntax.Syntax
	binding binding
	phase   int
	from    provider

	exported *term.Symbol
	path     *syntax.Syntax
	shift    int // the phase of the provider's body
}

// depend makes the current module run p first. What a macro needs must run at once.
func (x *Expander) depend(p provider) {
	switch {
	case p.isOpaque():
		if x.module != nil {
			x.module.excuse = p.name
		}
	case p.module == nil:
	case x.module == nil:
		x.Instantiate(p.module)
	case x.module.state != expanding:
		for phase := max(p.phase, x.module.phase); phase >= x.module.phase; phase-- {
			x.instantiate(p.module, phase, true)
		}
	default:
		x.module.requires = append(x.module.requires, p.module)
		for phase := p.phase; phase > x.module.phase; phase-- {
			x.instantiate(p.module, phase, true)
		}
	}
	if p.module != nil && p.module.reexportsOpaque != "" && x.module != nil {
		x.module.excuse = p.module.reexportsOpaque
	}
}

// importAll binds every export of p, for identifiers with the scopes of context.
func (x *Expander) importAll(context *syntax.Syntax, p provider, language bool) {
	x.depend(p)
	if x.module != nil {
		x.module.imports = append(x.module.imports, importRecord{from: p, path: context})
	}
	if scopes := context.Scopes(); p.library != nil && scopes != nil {
		t := tableOf(scopes.Newest())
		t.libraries = append(t.libraries, libraryImport{p.library, scopes, p.phase, language})
		if app := p.library.Lookup("#%app"); app != nil && app != x.machine.Builtins.Lookup("#%app") {
			x.implicits = true
		}
		if x.frame != nil && x.frame.kind == TopLevel { // where the latest binding counts
			t.remove(func(e entry) bool {
				return e.phase == p.phase && e.scopes.Equal(scopes) && p.library.Lookup(e.name.Name()) != nil
			})
		}
		return
	}
	if language && p.module != nil {
		x.importLanguage(context, p.module)
		return
	}
	for _, e := range p.exports() {
		x.bindInPhase(context.Renamed(e.name.Name()), e.binding, imported, e.phase)
	}
}

// importLanguage binds a module's exports so that any later require shadows them.
func (x *Expander) importLanguage(context *syntax.Syntax, m *Module) {
	x.implicits = true
	t := tableOf(context.Scopes().Newest())
	t.languageExports = map[*term.Symbol][]export{}
	t.languageScopes = context.Scopes()
	for _, e := range m.exports {
		t.languageExports[e.name] = append(t.languageExports[e.name], e)
	}
}

// require handles one specification of a require form.
func (x *Expander) require(c *Context, spec *syntax.Syntax) { x.requireInPhase(c, spec, x.phase) }

func (x *Expander) requireInPhase(c *Context, spec *syntax.Syntax, phase int) {
	if inner, shift, ok := c.groupedSpecs(spec, PropRequire); ok {
		for _, spec := range inner {
			x.requireInPhase(c, spec, phase+shift)
		}
		return
	}
	if isModulePath(spec) {
		x.importAll(spec, x.find(spec, phase), false)
		return
	}
	for _, name := range x.importedNames(c, spec, phase) {
		x.bindInPhase(x.frame.binder(name.id), name.binding, imported, name.phase)
		if m := x.module; m != nil {
			if n := len(m.imports); n == 0 || m.imports[n-1].from != name.from || m.imports[n-1].names == nil {
				m.imports = append(m.imports, importRecord{from: name.from, path: name.path})
			}
			last := &m.imports[len(m.imports)-1]
			last.names = append(last.names, name)
		}
	}
}

func isModulePath(spec *syntax.Syntax) bool {
	switch syntax.FormName(spec) {
	case "quote", "submod", "lib", "file", "planet":
		return true
	}
	return !spec.IsPair()
}

// subform returns the name of a require or provide sub-form, whatever it was imported as.
func (c *Context) subform(spec *syntax.Syntax) string {
	if head := spec.Head(); head != nil {
		if name := c.BuiltinName(head); name != "" {
			return name
		}
		return head.Name()
	}
	return ""
}

// groupedSpecs takes apart the sub-forms that only group others, perhaps in another phase.
func (c *Context) groupedSpecs(spec *syntax.Syntax, macros *vm.Property) (inner []*syntax.Syntax, shift int, ok bool) {
	if rewritten := c.rewriteSpec(spec, macros); rewritten != nil {
		return []*syntax.Syntax{rewritten}, 0, true
	}
	var first *syntax.Syntax
	switch c.subform(spec) {
	case "combine-in", "combine-out", "protect-out", "protect":
		return c.List(spec)[1:], 0, true
	case "for-syntax":
		return c.List(spec)[1:], 1, true
	case "for-template":
		return c.List(spec)[1:], -1, true
	case "for-label":
		return nil, 0, true
	case "for-meta":
		c.Parse(spec, "(_ phase spec ...)", &first, &inner)
		if shift, isPhase := first.E().(int); isPhase {
			return inner, shift, true
		}
		return nil, 0, true
	case "for-space", "only-space-in", "just-space":
		if c.Parse(spec, "(_ space spec ...)", &first, &inner); first.E() == false {
			return inner, 0, true
		}
	case "relative-in":
		c.Parse(spec, "(_ path spec ...)", &first, &inner)
		return mapSyntax(inner, func(s *syntax.Syntax) *syntax.Syntax { return c.relativeTo(first, s) }), 0, true
	case "path-up":
		return mapSyntax(c.List(spec)[1:], c.pathUp), 0, true
	case "multi-in":
		return c.multiIn(spec), 0, true
	}
	return nil, 0, false
}

// relativeTo makes the file names in spec relative to the module that base names.
func (c *Context) relativeTo(base, spec *syntax.Syntax) *syntax.Syntax {
	name, isFile := spec.E().(*term.String)
	items, _ := spec.List()
	switch form := c.subform(spec); {
	case isFile && c.Resolve(base) != "":
		file := filepath.Join(filepath.Dir(c.Resolve(base)), filepath.FromSlash(name.String()))
		return spec.Rebuild([]*syntax.Syntax{spec.Renamed("file"), spec.Like(term.NewString(file))}, nil)
	case isFile:
		library := c.x.locate(base).name
		if !strings.Contains(library, "/") {
			library += "/main"
		}
		return spec.Renamed(path.Join(path.Dir(library), name.String()))
	case form == "submod" && len(items) > 1 && term.Display(items[1].Datum()) == ".":
		items[1] = base
	case isModulePath(spec) && form != "submod":
		return spec
	default:
		for i := 1; i < len(items); i++ {
			items[i] = c.relativeTo(base, items[i])
		}
	}
	return spec.Rebuild(items, nil)
}

// pathUp looks for a file in the current folder and those above it.
func (c *Context) pathUp(spec *syntax.Syntax) *syntax.Syntax {
	c.Parse(spec, "path:str", &spec)
	folder, _ := filepath.Abs(c.x.folderOf(spec))
	for name := term.Display(spec.E()); ; name, folder = "../"+name, filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(c.x.folderOf(spec), name)); err == nil {
			return spec.Like(term.NewString(name))
		} else if filepath.Dir(folder) == folder {
			panic(c.Errorf(spec, "file not found in any parent directory"))
		}
	}
}

func (c *Context) multiIn(spec *syntax.Syntax) []*syntax.Syntax {
	paths, quoted := []string{""}, false
	for _, part := range c.List(spec)[1:] {
		choices := []*syntax.Syntax{part}
		if part.IsPair() {
			choices = c.List(part)
		}
		var longer []string
		for _, start := range paths {
			for _, choice := range choices {
				quoted = !choice.IsID()
				longer = append(longer, start+"/"+term.Display(choice.Datum()))
			}
		}
		paths = longer
	}
	specs := make([]*syntax.Syntax, len(paths))
	for i, whole := range paths {
		if specs[i] = spec.Renamed(strings.TrimPrefix(whole, "/")); quoted {
			specs[i] = spec.Like(term.NewString(specs[i].Name()))
		}
	}
	return specs
}

// importedNames lists what a specification imports. The sub-forms without "-in" are mzscheme's.
func (x *Expander) importedNames(c *Context, spec *syntax.Syntax, phase int) (names []importedName) {
	if inner, shift, ok := c.groupedSpecs(spec, PropRequire); ok {
		for _, spec := range inner {
			names = append(names, x.importedNames(c, spec, phase+shift)...)
		}
		return names
	}
	if isModulePath(spec) {
		p := x.find(spec, phase)
		x.depend(p)
		for _, e := range p.exports() {
			names = append(names, importedName{spec.Renamed(e.name.Name()), e.binding, e.phase, p, e.name, spec, phase})
		}
		return names
	}
	var inner, prefix *syntax.Syntax
	var parts []*syntax.Syntax
	switch c.subform(spec) {
	case "only-in", "only":
		c.Parse(spec, "(_ spec name ...)", &inner, &parts)
		_, names = x.selectNames(c, inner, parts, phase)
	case "rename-in":
		c.Parse(spec, "(_ spec renaming ...)", &inner, &parts)
		others, renamed := x.selectNames(c, inner, parts, phase)
		names = append(others, renamed...)
	case "rename":
		var local, original *syntax.Syntax
		c.Parse(spec, "(_ spec local:id original:id)", &inner, &local, &original)
		_, names = x.selectNames(c, inner, []*syntax.Syntax{c.Quasi("[$1 $2]", original, local)}, phase)
	case "except-in", "all-except":
		c.Parse(spec, "(_ spec name:id ...)", &inner, &parts)
		names, _ = x.selectNames(c, inner, parts, phase)
	case "prefix-in", "prefix":
		c.Parse(spec, "(_ prefix:id spec)", &prefix, &inner)
		names = x.importedNames(c, inner, phase)
		for i, name := range names {
			names[i].id = name.id.Renamed(prefix.Name() + name.id.Name())
		}
	case "prefix-all-except":
		c.Parse(spec, "(_ prefix:id spec name:id ...)", &prefix, &inner, &parts)
		names = x.importedNames(c, c.Quasi("(prefix-in $1 (except-in $2 $3))", prefix, inner, parts), phase)
	case "only-meta-in", "just-meta":
		c.Parse(spec, "(_ phase spec ...)", &prefix, &parts)
		names = slices.DeleteFunc(x.importedNames(c, c.Quasi("(combine-in $1)", parts), phase),
			func(n importedName) bool { return prefix.E() != n.phase-phase })
	case "subtract-in":
		c.Parse(spec, "(_ spec other ...)", &inner, &parts)
		names = x.importedNames(c, inner, phase)
		for _, other := range parts {
			dropped := indexByName(x.importedNames(c, other, phase))
			names = slices.DeleteFunc(names, func(n importedName) bool { return dropped[n.id.Name()] != nil })
		}
	case "filtered-in", "matching-identifiers-in":
		c.Parse(spec, "(_ filter spec)", &prefix, &inner)
		rename := c.nameFilter(spec, prefix)
		for _, name := range x.importedNames(c, inner, phase) {
			if renamed := rename(name.id.Name()); renamed != "" {
				name.id = name.id.Renamed(renamed)
				names = append(names, name)
			}
		}
	default:
		if _, ok := c.Value(keyOf(spec)).(*unsupported); !ok && c.BuiltinName(keyOf(spec)) == "" {
			panic(c.Errorf(spec, "not a require sub-form"))
		}
		panic(c.Errorf(spec, "the sub-form %s is not supported by reduct", syntax.FormName(spec)))
	}
	return names
}

// nameFilter evaluates the procedure of a filtered-in or -out, or the regular expression of a
// matching-identifiers-in or -out. The result gives each name's new spelling, or "" to drop it.
func (c *Context) nameFilter(spec, filter *syntax.Syntax) func(name string) string {
	if strings.HasPrefix(c.subform(spec), "matching") {
		filter = c.Quasi("(lambda (name) (and (regexp-match? $1 name) name))", filter)
	}
	procedure := c.Eval(filter)
	return func(name string) string {
		if renamed, ok := c.Machine.Call1(procedure, term.NewString(name)).(*term.String); ok {
			return renamed.String()
		}
		return ""
	}
}

// The properties of the compile-time values that stand for sub-forms of require and provide.
// Each holds a procedure from the structure and the sub-form to another sub-form.
var (
	PropRequire = &vm.Property{Name: "prop:require-macro"}
	PropProvide = &vm.Property{Name: "prop:provide-macro"}
)

// rewriteSpec returns what a sub-form of the program's own stands for, and nil for any other.
func (c *Context) rewriteSpec(spec *syntax.Syntax, macros *vm.Property) *syntax.Syntax {
	if !spec.IsPair() || !spec.Head().IsID() {
		return nil
	}
	owner := c.OwnValue(spec.Head())
	procedure := vm.PropertyOf(owner, macros)
	if procedure == nil {
		return nil
	}
	c.x.poll(spec)
	return c.Apply(vm.Fn1(macros.Name, func(m *vm.Machine, form vm.Value) vm.Value { return m.Call2(procedure, owner, form) }), spec)
}

func indexByName(names []importedName) map[string][]importedName {
	index := make(map[string][]importedName, len(names))
	for _, name := range names {
		index[name.id.Name()] = append(index[name.id.Name()], name)
	}
	return index
}

// selectNames splits the imports of spec by selectors of the form id or [original new].
func (x *Expander) selectNames(c *Context, spec *syntax.Syntax, selectors []*syntax.Syntax, phase int) (others, selected []importedName) {
	var excuse string
	if x.module != nil {
		excuse, x.module.excuse = x.module.excuse, ""
	}
	all := x.importedNames(c, spec, phase)
	index, taken := indexByName(all), map[string]bool{}
	for _, selector := range selectors {
		original, local := selector, selector
		if !selector.IsID() {
			c.Parse(selector, "[original:id new:id]", &original, &local)
		}
		found := index[original.Name()]
		if found == nil && x.module != nil && x.module.excuse != "" {
			found = []importedName{{binding: &static{value: &unsupported{original.Name()}}, phase: phase,
				exported: original.Symbol(), path: spec, shift: phase}}
		} else if found == nil {
			message := "identifier `%s' not included in nested require spec"
			if nearest := source.Nearest(original.Name(), maps.Keys(index)); nearest != "" {
				panic(c.Errorf(original, message+"; did you mean %s?", original.Name(), nearest))
			}
			panic(c.Errorf(original, message, original.Name()))
		}
		for _, name := range found {
			name.id = local
			selected = append(selected, name)
		}
		taken[original.Name()] = true
	}
	if excuse != "" {
		x.module.excuse = excuse
	}
	return slices.DeleteFunc(all, func(n importedName) bool { return taken[n.id.Name()] }), selected
}
