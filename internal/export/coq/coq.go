// Package coq translates a model into a Coq project that checks itself.
//
// Languages and rules become data for the library in theories/, which gives them their meaning.
// Racket code inside rules becomes Gallina, or else a parameter. The questions that the model's
// tests put to the engine become examples, which Coq proves by computing the answers again.
package coq

import (
	"sync"

	"github.com/reduct-lang/reduct/internal/export/certify"
	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/export/present"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/output"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Input is a model that has been run.
type Input struct {
	Name        string // of its file
	Definitions []model.Definition
	Terms       []*model.TermDefinition
	Recorded    *Recorder
	// Denotes returns the language or relation that a host value is, or nil.
	Denotes func(term.Value) model.Definition
	// Expand returns the expanded body of the module form in a file.
	Expand func(*source.File) []core.Expr
}

// A Project is the result of an export.
type Project struct {
	Files              []output.File
	Definitions, Tests int
	Assumptions        []*source.Diagnostic
	LeftOut            []LeftOut
	Stopped            *source.Diagnostic   // what reduct lacked to run the rest of the tests, or nil
	Uncertified        []*source.Diagnostic // the proved claims that have no theorem
	Embedded           []*source.Diagnostic // the definitions that have no readable form
}

// Omissions describes the tests that were not exported.
func (p *Project) Omissions() (notes []*source.Diagnostic) {
	for _, tests := range p.LeftOut {
		notes = append(notes, tests.Diagnostic())
	}
	if p.Stopped != nil {
		notes = append(notes, source.Errorf(p.Stopped.At, "left out all later tests, since the run stopped at %s", p.Stopped.Message))
	}
	return notes
}

// Export translates a model. It also takes any definition that the given ones use.
func Export(in Input) *Project {
	x := newExporter(in)
	for _, d := range in.Definitions {
		x.declare(d)
	}
	x.finish()
	x.nameTerms(in.Terms)
	project := &Project{}
	tests := x.examples(in.Recorded, project)
	claims := x.claims(in.Recorded.Claims)
	project.Definitions = len(x.program.Languages) + len(x.program.Definitions)
	for _, p := range x.program.Procedures {
		if p.Assumed != nil {
			project.Assumptions = append(project.Assumptions, p.Assumed)
		}
	}
	shown := present.Present(&x.program)
	project.Embedded, project.Files = shown.Embedded, files(in.Name, &x.program, tests, shown)
	if len(claims) > 0 {
		var text string
		text, project.Uncertified = certify.Certify(claims)
		project.Files = append(project.Files, file("Certificates.v", ir.Comment("What "+in.Name+" proved when it ran."), "", text))
	}
	return project
}

// An exporter holds one translation. Definitions refer to each other by name, so each is
// declared when it is first mentioned and translated later.
type exporter struct {
	denotes     func(term.Value) model.Definition
	survey      survey
	prelude     func() map[string]*core.Lambda
	program     ir.Program
	idents      ir.Namespace // Coq's constants and modules
	names       ir.Namespace // what the program calls its entries
	languages   map[*model.Language]*language
	definitions map[model.Definition]*definition
	procedures  map[procedureKey]*procedure
	steppers    map[*model.Judgment]*model.Relation
	rehearsal   rehearsal
	noLanguage  *model.Language // for patterns that name none
	pending     []func()
}

func newExporter(in Input) *exporter {
	return &exporter{
		denotes:     in.Denotes,
		survey:      in.Recorded.program,
		prelude:     sync.OnceValue(func() map[string]*core.Lambda { return readPrelude(in.Expand) }),
		rehearsal:   rehearsal{known: map[*ir.Language]ir.Contexts{}},
		steppers:    map[*model.Judgment]*model.Relation{},
		languages:   map[*model.Language]*language{},
		definitions: map[model.Definition]*definition{},
		procedures:  map[procedureKey]*procedure{},
	}
}

func (x *exporter) declare(d model.Definition) *node {
	if l, ok := d.(*model.Language); ok {
		return &x.language(l).node
	}
	return &x.definition(d).node
}

// nameTerms lets proofs refer to the model's terms. Rules hold their own copies, so one that
// is too large for Coq, or has no form there, is not missed.
func (x *exporter) nameTerms(terms []*model.TermDefinition) {
	for _, t := range terms {
		if c := x.classify(t.Value); c.foreign == nil && c.size <= maxTestSize {
			value := renumber(t.Value, map[*term.Symbol]*term.Symbol{})
			x.program.Terms = append(x.program.Terms, ir.NamedTerm{Ident: x.idents.Ident(t.Name), Value: value, At: t.At})
		}
	}
}

func (x *exporter) later(work func()) { x.pending = append(x.pending, work) }

func (x *exporter) finish() {
	for len(x.pending) > 0 {
		work := x.pending[0]
		x.pending = x.pending[1:]
		work()
	}
}

// A node is one part of a model in the graph of what uses what.
type node struct {
	uses    []*node
	assumed bool // it is a parameter
	racket  bool // it is Racket code
	opaque  bool // it has a constant that Coq knows only by its printed form
	// keepsOrder is set if it lists a table, matches or reducts, whose order in Racket Coq does not know.
	keepsOrder bool
	// An escape in a template runs in Coq just when it does in the engine. One in a pattern need not.
	escape    source.Span
	inPattern bool
}

func (n *node) use(other *node) { n.uses = append(n.uses, other) }

// reached sums up what Coq can meet when it repeats a test that uses n.
func (n *node) reached(t trace) (sum node) {
	type visit struct {
		*node
		inPattern bool
	}
	seen := map[visit]bool{}
	for todo := []visit{{n, false}}; len(todo) > 0; todo = todo[1:] {
		v := todo[0]
		if seen[v] || !v.inPattern && v.escape.Known() && !t.mayHaveRun(v.escape) {
			continue
		}
		seen[v] = true
		sum.assumed, sum.racket = sum.assumed || v.assumed, sum.racket || v.racket
		sum.opaque, sum.keepsOrder = sum.opaque || v.opaque, sum.keepsOrder || v.keepsOrder
		for _, next := range v.uses {
			todo = append(todo, visit{next, v.inPattern || next.inPattern})
		}
	}
	return sum
}
