package expand

import (
	"iter"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A binding is a *core.Var, a *static or a *vm.Definition.
type binding any

// A static is a binding to a compile-time value.
type static struct {
	value any
	frame *frame       // where it was defined
	name  *term.Symbol // as it was defined, if a module may export it under another
}

// A SyntaxParameter is a compile-time value that syntax-parameterize can replace for a while.
type SyntaxParameter struct{ Default any }

type parameterValue struct {
	parameter *SyntaxParameter
	value     any
	outer     *parameterValue
}

// A Library is a built-in module. A definition with no value or source is a name that Racket has
// and reduct does not.
type Library interface {
	Lookup(name string) *vm.Definition
	Names() iter.Seq[string]
}

// A table holds the bindings whose newest scope is the one that owns it.
type table struct {
	few       []entry
	many      map[*term.Symbol][]entry // replaces few when that grows
	libraries []libraryImport

	// A module's language, if that is not built in, is imported into languageScopes.
	languageExports map[*term.Symbol][]export
	languageScopes  *syntax.Scopes

	module    *Module // set if the scope is a module's
	useSiteIn *frame  // set if the scope marks a macro's use in the frame that defines it
}

const fewEntries = 8

// An origin says how a binding came about, which decides what it may be replaced by.
type origin uint8

const (
	imported   origin = iota // or otherwise made by the expander; seen from every phase
	defined                  // at module level
	sequential               // bound by let*, which may bind it again
	parameter                // bound by lambda or let
	internal                 // defined in a body
)

type entry struct {
	name    *term.Symbol
	scopes  *syntax.Scopes
	binding binding
	phase   int
	origin  origin
	at      source.Span
}

// A libraryImport binds all of a library's names without listing them.
type libraryImport struct {
	library  Library
	scopes   *syntax.Scopes
	phase    int
	language bool // it counts as imported in every phase
}

func tableOf(scope *syntax.Scope) *table {
	t, ok := scope.Bindings.(*table)
	if !ok {
		t = &table{}
		scope.Bindings = t
	}
	return t
}

// candidates returns a slice that has at least the entries for name.
func (t *table) candidates(name *term.Symbol) []entry {
	if t.many != nil {
		return t.many[name]
	}
	return t.few
}

func (t *table) add(e entry) {
	if t.many == nil && len(t.few) == fewEntries {
		t.many = map[*term.Symbol][]entry{}
		for _, old := range t.few {
			t.many[old.name] = append(t.many[old.name], old)
		}
		t.few = nil
	}
	if t.many != nil {
		t.many[e.name] = append(t.many[e.name], e)
	} else {
		t.few = append(t.few, e)
	}
}

func (t *table) remove(unwanted func(entry) bool) {
	t.few = slices.DeleteFunc(t.few, unwanted)
	for name, entries := range t.many {
		t.many[name] = slices.DeleteFunc(entries, unwanted)
	}
}

// bind binds id in the current phase.
func (x *Expander) bind(id *syntax.Syntax, b binding, how origin) { x.bindInPhase(id, b, how, x.phase) }

// bindInPhase lets a definition replace an import or a parameter, and an import an import.
func (x *Expander) bindInPhase(id *syntax.Syntax, b binding, how origin, phase int) {
	if id.Scopes() == nil {
		panic(syntax.Errorf(id, "%s: cannot bind an identifier that has no lexical context", id.Name()))
	}
	e := entry{id.Symbol(), id.Scopes(), b, phase, how, id.At}
	switch id.Name() {
	case "#%app", "#%datum", "#%top":
		x.implicits = true
	}
	t := tableOf(e.scopes.Newest())
	candidates := t.candidates(e.name)
	for i, old := range candidates {
		if old.name != e.name || old.phase != phase || !old.scopes.Equal(e.scopes) {
			continue
		}
		switch redefinable := how <= defined && x.redefinable(); {
		case how == old.origin && how != imported && how != sequential && !redefinable:
			err := syntax.Errorf(id, "%s: duplicate binding; the identifier is already bound here", id.Name())
			err.Notef(old.at, "the first binding")
			panic(err)
		case how >= old.origin || redefinable:
			candidates[i] = e
		}
		return
	}
	t.add(e)
}

func (x *Expander) redefinable() bool {
	return x.frame != nil && (x.frame.namespace != nil || x.frame.kind == ModuleLevel && x.module.reopened)
}

// definitionOf returns what exactly id has been defined as in the current phase, or nil.
func (x *Expander) definitionOf(id *syntax.Syntax) binding {
	if scopes := id.Scopes(); scopes != nil {
		for _, e := range tableOf(scopes.Newest()).candidates(id.Symbol()) {
			if e.name == id.Symbol() && e.origin != imported && e.phase == x.phase && e.scopes.Equal(scopes) {
				return e.binding
			}
		}
	}
	return nil
}

// Among the bindings with the largest set of scopes, lookup prefers the highest rank.
const (
	libraryOfOtherPhase = iota
	entryOfOtherPhase
	libraryOfLanguage
	libraryOfThisPhase
	entryOfThisPhase
	ranks
)

// lookup finds the binding whose scopes are the largest subset of id's.
//
// A module-level binding is seen from every phase that has none of its own. That is how one
// instance of a built-in source serves them all: what its macros make means what it does in its body.
func (x *Expander) lookup(id *syntax.Syntax) binding {
	b, _ := x.lookupRanked(id)
	return b
}

// isUnboundHere reports whether id is bound only in other phases, if at all.
func (x *Expander) isUnboundHere(id *syntax.Syntax) bool {
	b, rank := x.lookupRanked(id)
	return b == nil || rank <= entryOfOtherPhase
}

func (x *Expander) lookupRanked(id *syntax.Syntax) (binding, int) {
	name, scopes := id.Symbol(), id.Scopes()
	var best binding
	bestScore := -1
	consider := func(b binding, set *syntax.Scopes, rank int) {
		if score := set.Len()*ranks + rank; score > bestScore && set.SubsetOf(scopes) {
			best, bestScore = b, score
		}
	}
	remaining := scopes.Len()
	for scope := range scopes.All() {
		if bestScore >= (remaining+1)*ranks {
			break // the older scopes hold only smaller sets
		}
		remaining--
		t, ok := scope.Bindings.(*table)
		if !ok {
			continue
		}
		phase := x.phase
		if t.module != nil && t.module.source != nil && t.module != x.module {
			phase = 0
		}
		candidates := t.candidates(name)
		for i := range candidates {
			switch e := &candidates[i]; {
			case e.name != name:
			case e.phase == phase:
				consider(e.binding, e.scopes, entryOfThisPhase)
			case e.origin <= defined:
				consider(e.binding, e.scopes, entryOfOtherPhase)
			}
		}
		if exports := t.languageExports[name]; exports != nil {
			own := max(0, slices.IndexFunc(exports, func(e export) bool { return e.phase == phase }))
			consider(exports[own].binding, t.languageScopes, libraryOfLanguage)
		}
		for i := len(t.libraries) - 1; i >= 0; i-- {
			l, rank := &t.libraries[i], libraryOfOtherPhase
			if l.language {
				rank = libraryOfLanguage
			} else if l.phase == phase {
				rank = libraryOfThisPhase
			}
			if l.scopes.Len()*ranks+rank > bestScore {
				if d := l.library.Lookup(name.Name()); d != nil {
					consider(d, l.scopes, rank)
				}
			}
		}
	}
	return best, bestScore % ranks
}

// maxRenames stops a cycle of rename transformers.
const maxRenames = 1000

// follow is lookup through rename transformers. It also returns the last identifier on the way.
func (x *Expander) follow(id *syntax.Syntax) (binding, *syntax.Syntax) {
	for range maxRenames {
		b := x.lookup(id)
		s, ok := b.(*static)
		if !ok {
			return b, id
		}
		target := RenameTarget(x.machine, x.current(s.value))
		if target == nil {
			return b, id
		}
		id = target
	}
	panic(syntax.Errorf(id, "%s: rename transformers form a cycle", id.Name()))
}

// resolve returns what s is an identifier for, or nil. It loads the source that defines a built-in.
func (x *Expander) resolve(s *syntax.Syntax) binding {
	if !s.IsID() {
		return nil
	}
	b, _ := x.follow(s)
	return x.loaded(b)
}

func (x *Expander) loaded(b binding) binding {
	if d, ok := b.(*vm.Definition); ok && d.Source != nil {
		return x.fromSource(d)
	}
	return b
}

// current looks through a syntax parameter.
func (x *Expander) current(value any) any {
	parameter, ok := value.(*SyntaxParameter)
	if !ok {
		return value
	}
	for p := x.parameters; p != nil; p = p.outer {
		if p.parameter == parameter {
			return p.value
		}
	}
	return parameter.Default
}

// valueOf returns a binding's compile-time value, or nil.
func (x *Expander) valueOf(b binding) any {
	if s, ok := b.(*static); ok && s.value == nil {
		x.complete(b)
	}
	return x.current(ownValue(b))
}

func ownValue(b binding) any {
	switch b := b.(type) {
	case *static:
		return b.value
	case *vm.Definition:
		if b.Value == nil {
			return &unsupported{b.Name}
		} else if b.Syntax {
			return b.Value
		}
	}
	return nil
}

// canonical returns the built-in that b is the implementation of, or else b.
func (x *Expander) canonical(b binding) binding {
	if _, ok := b.(*vm.Definition); !ok && b != nil {
		if d := x.origins[b]; d != nil {
			return d
		}
	}
	return b
}

// SameBinding is free-identifier=?.
func (x *Expander) SameBinding(a, b *syntax.Syntax) bool {
	if !a.IsID() || !b.IsID() {
		return false
	}
	first, a := x.follow(a)
	second, b := x.follow(b)
	first, second = x.canonical(first), x.canonical(second)
	if isVacant(first) && isVacant(second) {
		return a.Symbol() == b.Symbol()
	}
	return first == second || a.Symbol() == b.Symbol() && x.isUnboundHere(a) && x.isUnboundHere(b)
}

// isVacant reports whether a binding is absent, or stands for something that reduct lacks.
func isVacant(b binding) bool {
	d, ok := b.(*vm.Definition)
	return b == nil || ok && d.Value == nil && d.Source == nil
}

func (x *Expander) is(s *syntax.Syntax, name string) bool {
	if !s.IsID() {
		return false
	}
	b, s := x.follow(s)
	if d := x.machine.Builtins.Lookup(name); d != nil {
		return x.canonical(b) == binding(d)
	}
	return s.Name() == name && isVacant(b)
}

func (x *Expander) builtinName(s *syntax.Syntax) string {
	if s.IsID() {
		b, _ := x.follow(s)
		if d, ok := x.canonical(b).(*vm.Definition); ok {
			return d.Name
		}
	}
	return ""
}

// visibleNames iterates over the names that are bound for an identifier with the given scopes.
func visibleNames(scopes *syntax.Scopes) iter.Seq[string] {
	return func(yield func(string) bool) {
		for scope := range scopes.All() {
			t, ok := scope.Bindings.(*table)
			if !ok {
				continue
			}
			for e := range t.entries {
				if e.scopes.SubsetOf(scopes) && !yield(e.name.Name()) {
					return
				}
			}
			for name := range t.languageExports {
				if !yield(name.Name()) {
					return
				}
			}
			for _, l := range t.libraries {
				for name := range l.library.Names() {
					if !yield(name) {
						return
					}
				}
			}
		}
	}
}

// entries iterates in no fixed order.
func (t *table) entries(yield func(entry) bool) {
	all := func(entries []entry) bool {
		for _, e := range entries {
			if !yield(e) {
				return false
			}
		}
		return true
	}
	if !all(t.few) {
		return
	}
	for _, entries := range t.many {
		if !all(entries) {
			return
		}
	}
}

// unbound expands a reference to an identifier that has no binding.
func (x *Expander) unbound(id *syntax.Syntax) core.Expr {
	if v := x.forwardReference(id); v != nil {
		return &core.Ref{Node: x.node(id), Var: v}
	}
	if m := x.module; m != nil && x.phase > m.phase && m.state == expanding {
		return &core.Ref{Node: x.node(id), Var: m.forwardVariable(id)}
	}
	x.unresolved(id)
	return &core.Unsupported{Node: x.node(id), Name: x.perhapsFrom(id)}
}

func unboundError(id *syntax.Syntax) *syntax.Error {
	if nearest := source.Nearest(id.Name(), visibleNames(id.Scopes())); nearest != "" {
		return syntax.Errorf(id, "%s: unbound identifier; did you mean %s?", id.Name(), nearest)
	}
	return syntax.Errorf(id, "%s: unbound identifier", id.Name())
}
