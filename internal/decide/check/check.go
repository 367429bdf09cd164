// Package check finds faults in a model without annotations and without running its rules.
//
// A finding is meant to be real. Claims about all terms rest on a proof, and claims about one term
// on a witness that the matcher confirms; where a side condition or a call could go either way, the
// checker says nothing.
package check

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Kind is the stable name of a sort of finding.
type Kind string

// The kinds.
const (
	EmptyNonterminal   Kind = "empty-nonterminal"
	MissingCase        Kind = "missing-case"
	Unreachable        Kind = "unreachable"
	OutsideRange       Kind = "outside-range"
	UnknownFunction    Kind = "unknown-function"
	UnboundVariable    Kind = "unbound-variable"
	ConstantCondition  Kind = "constant-condition"
	UnextendedFunction Kind = "unextended-function"

	// Undecided is not a fault: it says that a question was past the work limit.
	Undecided Kind = "undecided"
)

// A Finding is one fault.
type Finding struct {
	Kind    Kind
	Name    string // of the definition or non-terminal
	At      source.Span
	Message string
	Witness term.Value // nil if there is none
}

// Diagnostic returns the finding as a message for a terminal.
func (f Finding) Diagnostic() *source.Diagnostic {
	return source.Errorf(f.At, "%s: %s", f.Kind, f.Message)
}

// A Record is a finding as it is written in JSON.
type Record struct {
	File    string  `json:"file"`
	Line    int     `json:"line"`
	Column  int     `json:"column"`
	Kind    Kind    `json:"kind"`
	Name    string  `json:"name"`
	Message string  `json:"message"`
	Witness *string `json:"witness"` // as it would be written inside term
}

// Record returns the finding for JSON.
func (f Finding) Record() Record {
	r := Record{File: fileName(f.At), Kind: f.Kind, Name: f.Name, Message: f.Message}
	r.Line, r.Column = f.At.Position()
	if f.Witness != nil {
		r.Witness = new(decide.Write(f.Witness))
	}
	return r
}

// work bounds one search. A model asks hundreds of questions, so this is less than a proof gets.
const work = decide.DefaultWork / 6

// A Model is what is checked.
type Model struct {
	File        *source.File
	Definitions []model.Definition // those written in other files are only referred to
	// Terms returns the templates that the host code of an escape builds.
	Terms func(*model.Escape) []model.Template
}

// Check returns the findings in order of position, without those that a comment silences.
func (m Model) Check(runner *decide.Runner) []Finding {
	c := &checker{Solver: decide.NewSolver(runner), vocabulary: newVocabulary(m.Definitions), terms: m.Terms, live: map[source.Span]bool{}}
	c.Work = work
	for _, d := range m.Definitions {
		if _, at := d.Describe(); at.File == m.File {
			c.definition(d)
		}
	}
	findings := slices.DeleteFunc(c.findings, func(f Finding) bool { return f.Kind == Unreachable && c.live[f.At] })
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(fileName(a.At), fileName(b.At)), cmp.Compare(a.At.Start, b.At.Start), cmp.Compare(a.Kind, b.Kind))
	})
	// A rule is met again in each relation that inherits it.
	return slices.CompactFunc(findings, func(a, b Finding) bool { return a.At == b.At && a.Kind == b.Kind && a.At.Known() })
}

func fileName(at source.Span) string {
	if !at.Known() {
		return ""
	}
	return at.File.Name
}

type checker struct {
	*decide.Solver
	*vocabulary
	terms    func(*model.Escape) []model.Template
	current  model.Definition
	findings []Finding
	live     map[source.Span]bool // rules that may apply in some definition, if not in all
}

func (c *checker) definition(d model.Definition) {
	c.current = d
	switch d := d.(type) {
	case *model.Language:
		c.language(d)
	case *model.Metafunction:
		c.missingCase(d)
	}
	for _, r := range rulesOf(d) {
		if !r.inherited {
			c.slips(r)
		}
		if c.reachable(r) {
			c.outsideRange(r)
			c.unextendedCalls(r)
		}
	}
}

// name returns what to call the current definition.
func (c *checker) name() string {
	name, _ := c.current.Describe()
	return cmp.Or(name, "reduction-relation")
}

func (c *checker) report(kind Kind, at source.Span, witness term.Value, format string, args ...any) {
	c.add(Finding{kind, c.name(), at, fmt.Sprintf(format, args...), witness})
}

func (c *checker) add(f Finding) {
	_, definedAt := c.current.Describe()
	if !f.At.Known() {
		f.At = definedAt
	}
	if !silenced(f.Kind, f.At) && !silenced(f.Kind, definedAt) {
		c.findings = append(c.findings, f)
	}
}

// status returns how a question came out, and says so if it was too large.
func (c *checker) status(v decide.Verdict, question Kind, at source.Span) decide.Status {
	if slices.Contains(v.Obstacles, decide.WorkLimit()) {
		c.report(Undecided, at, nil, "the %s check of %s is past the work limit", question, c.name())
	}
	return v.Status
}

func (c *checker) language(lang *model.Language) {
	empty := func(lang *model.Language, name *term.Symbol, at source.Span) bool {
		set := decide.Set{Language: lang, Pattern: &model.Nonterm{Name: name}}
		return lang.Lookup(name) != nil && c.status(c.Empty([]decide.Set{set}, nil), EmptyNonterminal, at) == decide.Proved
	}
	for _, nt := range lang.Nonterminals {
		name := nt.Names[0]
		inherited := func(parent *model.Language) bool { return empty(parent, name, nt.At) }
		if empty(lang, name, nt.At) && !slices.ContainsFunc(lang.Parents, inherited) {
			c.add(Finding{
				Kind: EmptyNonterminal, Name: name.Name(), At: nt.At,
				Message: fmt.Sprintf("no term matches %s: none of its productions ever ends", name),
			})
		}
	}
}

// missingCase reports arguments that no clause's pattern takes. Premises are given the benefit of the doubt.
func (c *checker) missingCase(f *model.Metafunction) {
	if f.Contract == nil || f.Contract.Pre != nil || f.Language == nil {
		return
	}
	v := c.Find([]decide.Set{{Language: f.Language, Pattern: f.Contract.Domain}}, clausePatterns(f), nil)
	if c.status(v, MissingCase, f.Contract.At) == decide.Refuted {
		call := term.Cons(term.Intern(f.Name), v.Witness)
		c.report(MissingCase, f.Contract.At, call, "no clause of %s takes %s, which its contract allows", f.Name, decide.Show(call))
	}
}

func clausePatterns(f *model.Metafunction) []decide.Set {
	sets := make([]decide.Set, len(f.Clauses))
	for i, clause := range f.Clauses {
		sets[i] = decide.Set{Language: f.Language, Pattern: clause.Args, At: clause.At}
	}
	return sets
}

// reachable reports whether r may apply, and makes a finding if it cannot.
func (c *checker) reachable(r *rule) bool {
	reason := c.whyUnreachable(r)
	switch {
	case reason == "":
		c.live[r.At] = true
	case !r.inherited: // an extension may override a rule, or leave it out of its domain
		c.report(Unreachable, r.At, nil, "%s can never apply: %s", r.title, reason)
	}
	return reason == ""
}

func (c *checker) whyUnreachable(r *rule) string {
	empty := func(within, outside []decide.Set) bool {
		return c.status(c.Empty(within, outside), Unreachable, r.At) == decide.Proved
	}
	var certain []decide.Set
	for _, earlier := range r.earlier {
		if c.FirstRefutable(earlier) == len(earlier.Premises) {
			certain = append(certain, earlier.Before(0))
		}
	}
	if empty(r.inputs(), certain) {
		switch {
		case empty([]decide.Set{r.Before(0)}, nil):
			return "no term matches its pattern"
		case empty(r.inputs(), nil):
			return "nothing that it matches is in the domain"
		}
		return "earlier clauses take everything that it matches"
	}
	for i, premise := range r.Premises {
		where, ok := premise.(*model.Where)
		if ok && empty([]decide.Set{c.Shape(r.Before(i), where.Template).Set, {Language: r.Language, Pattern: where.Pattern}}, nil) {
			return fmt.Sprintf("%s never matches %s",
				decide.Show(model.TemplateDatum(where.Template)), decide.Show(model.PatternDatum(where.Pattern)))
		}
	}
	return ""
}
