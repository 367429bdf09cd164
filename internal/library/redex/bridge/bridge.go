// Package bridge is where a running host program meets the engine. It links the drafts of
// package parse to closures and local definitions, keeps the definitions that have run, holds
// the engine in step with Redex's parameters, and carries calls across in both directions.
package bridge

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/threads"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Session is the Redex state of one runtime.
type Session struct {
	// Record, unless nil, is told each question that host code asks outside any rule.
	Record func(model.Record)
	// Proved, unless nil, is told each claim that a decision procedure establishes.
	Proved func(model.Claim)
	// Escaped, unless nil, is told where each escape is written, as it is about to run.
	Escaped func(source.Span)
	// Observer, unless nil, sees what the engine does.
	Observer engine.Observer
	// Terms lists the module-level define-terms that have run.
	Terms []*model.TermDefinition
	// Fault, unless nil, is told each error of the engine before it is raised.
	Fault func(*engine.Error)

	engine  *engine.Engine
	machine *vm.Machine // the one that called the engine last

	// tuned is set once a parameter that the engine must follow has been given a value. Until
	// then, which in most programs is for ever, a call of the engine reads no parameter.
	tuned bool
	watch watch
	probe probe
	bound languageBinding

	definitions []model.Definition
	instances   map[source.Span]int
	promised    map[model.Definition]model.Definition // see Linker.promise
	closed      map[*model.Language]*model.Language   // the one instance of a local language that uses nothing local
	heritage    map[*model.Metafunction][]layer
	origins     map[*model.Clause]*model.Clause // of inherited clauses
	effects     map[*model.Escape]*effects
	domains     map[domainKey]*engine.Pattern
	noLanguage  model.Language

	refusal   model.Record // see Refused
	probing   bool         // the engine is running a guess, whose errors need no explanation
	explained int          // how many short explanations have been made

	tests, macroTests tally
}

// Of returns the session of a runtime.
func Of(rt *vm.Runtime) *Session {
	return vm.Extension(rt, func(rt *vm.Runtime) *Session {
		s := &Session{
			instances: map[source.Span]int{},
			promised:  map[model.Definition]model.Definition{},
			closed:    map[*model.Language]*model.Language{},
			heritage:  map[*model.Metafunction][]layer{},
			origins:   map[*model.Clause]*model.Clause{},
			effects:   map[*model.Escape]*effects{},
			domains:   map[domainKey]*engine.Pattern{},
		}
		s.engine = engine.New(s, rt.Guard)
		s.engine.Raise = s.raise
		threads.Preserve(rt, s.suspend)
		return s
	})
}

// suspend lets another thread use the engine, though this one may be in the middle of a rule.
func (s *Session) suspend() (resume func()) {
	e := s.engine
	m, watch, lang, observer, caching := s.machine, s.watch, e.DefaultLanguage, e.Observer, e.Caching()
	return func() {
		s.machine, s.watch, e.DefaultLanguage, e.Observer = m, watch, lang, observer
		e.SetCaching(caching)
	}
}

// Enter returns the engine, ready to work for m. Call it again after running host code.
func (s *Session) Enter(m *vm.Machine) *engine.Engine {
	s.machine = m
	if s.tuned || s.Record != nil || s.Observer != nil {
		s.tune(m)
	} else {
		s.engine.Observer = s.probe.of(m)
	}
	return s.engine
}

// SetProfile has the engine charge its work to p. Call it before anything runs.
func (s *Session) SetProfile(p *engine.Profile) { s.engine.Profile = p }

// NoLanguage returns a language without non-terminals.
func (s *Session) NoLanguage() *model.Language { return &s.noLanguage }

// Domain returns the compiled form of a pattern that belongs to a definition in lang.
func (s *Session) Domain(m *vm.Machine, lang *model.Language, p model.Pattern) *engine.Pattern {
	key := domainKey{lang, p}
	if s.domains[key] == nil {
		s.domains[key] = s.Enter(m).Pattern(lang, p)
	}
	return s.domains[key]
}

type domainKey struct {
	lang    *model.Language
	pattern model.Pattern
}

// instancesPerForm bounds what a definition inside a loop adds to the registry.
const instancesPerForm = 32

// ForMacros reports whether m is running a macro, or a module that is required for one. What that
// instance of a model defines and tests is no part of the program.
func ForMacros(m *vm.Machine) bool { return expand.Of(m).AtCompileTime() }

func (s *Session) register(m *vm.Machine, d model.Definition) {
	if ForMacros(m) {
		return
	}
	_, at := d.Describe()
	if s.instances[at]++; s.instances[at] <= instancesPerForm {
		s.definitions = append(s.definitions, d)
	}
}

// Definitions returns the languages, relations, metafunctions and judgments made so far, in order.
func (s *Session) Definitions() []model.Definition { return slices.Clone(s.definitions) }

// ExnRedex is exn:fail:redex.
var ExnRedex = (&vm.StructType{Name: "exn:fail:redex", Parent: vm.ExnFail, Transparent: true}).Define()

func (s *Session) raise(err *engine.Error) {
	site := s.machine.Site()
	raised := s.machine.Errorf(ExnRedex, "%s", err.Message)
	raised.Notes = slices.Clone(err.Notes)
	if why := s.whyRaised(err); why != "" { // apart from the message, which models print and compare
		raised.Notes = append(raised.Notes, source.Note{Message: why})
	}
	if err.At.Known() && err.At != site {
		raised.At = err.At
		if site.Known() && (site.File != err.At.File || site.Start > err.At.Start || site.End < err.At.End) {
			raised.Notes = append(raised.Notes, source.Note{At: site, Message: "reached from here"})
		}
	}
	panic(raised)
}

// DefaultLanguage is the parameter default-language.
var DefaultLanguage = &vm.Parameter{Name: "default-language", Default: false}

// CurrentLanguage returns the default language, or nil.
func CurrentLanguage(m *vm.Machine) *model.Language {
	lang, _ := DefaultLanguage.Get(m).(*Language)
	return (*model.Language)(lang)
}

// A languageBinding remembers the last parameterization that gave an escape its default
// language, since the next escape nearly always needs the same.
type languageBinding struct {
	lang         *model.Language
	outer, inner *vm.Parameterization
}

func (b *languageBinding) extend(m *vm.Machine, lang *model.Language) *vm.Parameterization {
	outer := m.Parameterization()
	if outer == b.inner {
		outer = b.outer
	}
	if lang != b.lang || outer != b.outer {
		*b = languageBinding{lang, outer, outer.Extend(m, DefaultLanguage, (*Language)(lang))}
	}
	return b.inner
}

// InLanguage runs host code with a default language.
func (s *Session) InLanguage(m *vm.Machine, lang *model.Language, body func() vm.Value) vm.Value {
	return m.WithParameterization(s.bound.extend(m, lang), body)
}

// callEscape runs the closure of an escape for the engine. The host code may call the engine in
// turn, and may catch an error from it, so the engine's dynamic state is put back afterwards.
func (s *Session) callEscape(closure vm.Value, args []term.Value, at *source.Span) term.Value {
	if s.Escaped != nil {
		s.Escaped(*at)
	}
	m, lang, watch := s.machine, s.engine.DefaultLanguage, s.watch
	parameters := m.Parameterization()
	if lang != nil {
		parameters = s.bound.extend(m, lang)
	}
	if s.tuned {
		parameters = parameters.Extend(m, insideRule, watch.calls)
	}
	result := m.WithParameterization(parameters, func() vm.Value { return m.Call(closure, args...) })
	if _, several := result.(*vm.Multiple); several {
		m.SetSite(at)
		m.Receive(result, 1)
	}
	s.machine, s.engine.DefaultLanguage = m, lang
	if s.tuned {
		s.tune(m)
		s.watch.calls, s.watch.direct = watch.calls, watch.direct
	}
	return result
}
