// Package dk reads Dedukti's language, checks it in the lambda-Pi calculus modulo rewriting, and
// runs its commands.
package dk

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/dtree"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// A Session checks one file and the modules that it uses.
type Session struct {
	system    *rewrite.System
	out       io.Writer
	folders   []string
	main      *module
	modules   map[string]*module
	constants []*constant // by number

	typeSort, kindSort *rewrite.Value
}

type module struct {
	name      string
	constants map[string]*constant
	imported  map[string]*constant // the qualified names that it has used
	loaded    bool
}

type constant struct {
	term    *lambda.Term
	module  *module
	at      source.Span
	typ     *lambda.Term
	role    role
	private bool
}

type role uint8

const (
	static    role = iota // takes no rules
	definable             // may have rules
	injective             // may have rules, and is injective by the user's word
)

// Check checks a file and writes what its commands print to out. If out is nil, commands that
// only print are not evaluated. Modules are looked for beside the file and then in the folders of
// include; they are checked too, but print nothing.
//
// The error is a *source.Diagnostic, or that of out. If the guard is raised, Check panics with a
// *limit.Exceeded.
func Check(file *source.File, include []string, out io.Writer, guard *limit.Guard) (session *Session, err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *source.Diagnostic:
			session, err = nil, p
		case writeError:
			session, err = nil, p.error
		default:
			panic(p)
		}
	}()
	s := &Session{
		system:  rewrite.NewSystem(guard),
		out:     out,
		folders: append([]string{filepath.Dir(file.Name)}, include...),
		modules: map[string]*module{},
	}
	s.typeSort = s.system.Force(s.system.Delay(lambda.NewAtom(lambda.TypeSort, 0, "Type"), nil))
	s.kindSort = s.system.Force(s.system.Delay(lambda.NewAtom(lambda.KindSort, 0, "Kind"), nil))
	s.load(strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name)), file)
	return s, nil
}

type writeError struct{ error }

func (s *Session) load(name string, file *source.File) *module {
	m := &module{name: name, constants: map[string]*constant{}, imported: map[string]*constant{}}
	if s.modules[name] = m; s.main == nil {
		s.main = m
	}
	p := &parser{scanner: scanner{file: file}, Session: s, module: m, levels: map[string]int{}}
	for p.advance(); p.kind != endOfFile; {
		p.entry()
	}
	m.loaded = true
	return m
}

// require returns a module, and loads it if it is new.
func (p *parser) require(name string, at source.Span) *module {
	if m := p.modules[name]; m != nil {
		if !m.loaded && m != p.module {
			panic(source.Errorf(at, "the modules %s and %s depend on each other", p.module.name, name))
		}
		return m
	}
	for _, folder := range p.folders {
		path := filepath.Join(folder, name+".dk")
		if _, err := os.Stat(path); err != nil || filepath.Base(path) != name+".dk" {
			continue
		}
		file, err := source.ReadFile(path)
		if err != nil {
			panic(source.Errorf(at, "cannot read the module %s: %v", name, err))
		}
		return p.load(name, file)
	}
	panic(source.Errorf(at, "cannot find the module %s: no %[1]s.dk is beside the file or in a folder given by -I", name))
}

// resolve returns the constant that the token names.
func (p *parser) resolve() *constant {
	m, name := p.module, p.text
	if p.kind == qualified {
		if c := m.imported[name]; c != nil {
			return c
		}
		dot := p.identifier(p.start) - p.start
		m, name = p.require(name[:dot], p.span()), name[dot+1:]
	}
	c := m.constants[name]
	switch {
	case c == nil:
		d := source.Errorf(p.span(), "%s is not declared", p.text)
		known := slices.Collect(maps.Keys(m.constants))
		if p.kind == identifier {
			known = slices.AppendSeq(known, maps.Keys(p.levels))
		}
		if near := source.Nearest(name, slices.Values(known)); near != "" {
			d.Message += "; did you mean " + strings.TrimSuffix(p.text, name) + near + "?"
		}
		panic(d)
	case c.private && m != p.module:
		panic(source.Errorf(p.span(), "%s is private to its module", p.text).Notef(c.at, "its declaration"))
	case p.kind == qualified:
		p.module.imported[p.text] = c
	}
	return c
}

// nameIn returns the function that names constants as a module would write them.
func (s *Session) nameIn(m *module) func(*lambda.Term) string {
	return func(t *lambda.Term) string {
		if owner := s.constants[t.Index].module; owner != m {
			return owner.name + "." + t.Name
		}
		return t.Name
	}
}

// Stats describes the rules of all modules, and the work done with them.
func (s *Session) Stats() *dtree.Stats { return s.system.Stats(s.nameIn(s.main)) }

// Names returns the names of all symbols, qualified unless they are the file's own.
func (s *Session) Names() []string {
	names := make([]string, len(s.constants))
	for i, c := range s.constants {
		names[i] = s.nameIn(s.main)(c.term)
	}
	return names
}

// Draw returns the decision trees of a symbol, or nil if there is no such symbol.
func (s *Session) Draw(name string) *dtree.Picture {
	i := slices.Index(s.Names(), strings.TrimPrefix(name, s.main.name+"."))
	if i < 0 {
		return nil
	}
	return s.system.Draw(s.constants[i].term, s.nameIn(s.main))
}
