package model

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Premise is a condition of a rule, and may bind variables for those after it.
// It is one of the pointer types below.
type Premise interface{ isPremise() }

type (
	// Where matches the term that Template builds.
	Where struct {
		Pattern  Pattern
		Template Template
		Strict   bool // where/error: no match is an error
		Hidden   bool // left out of typeset rules
		At       source.Span
	}

	// Test holds unless Template builds #f. A host expression is an *Unquote.
	Test struct {
		Template Template
		Hidden   bool
		At       source.Span
	}

	// Holds uses a judgment. Inputs builds the list of its input positions, and Outputs matches
	// the list of its output positions. For a modeless judgment, Inputs is nil and Outputs has
	// every position.
	Holds struct {
		Judgment *Judgment
		Inputs   *Sequence
		Outputs  *List
		At       source.Span
		// Written is the judgment that the premise names, if an extension has put itself in its place.
		Written *Judgment
	}

	// Each is a premise followed by an ellipsis. It holds once for each repetition of the
	// variables in its templates, and the variables that it binds collect lists.
	Each struct {
		Premise Premise
		At      source.Span
	}

	// Fresh binds Var to a symbol like Var.Name that occurs neither in the term being reduced
	// nor in the bindings so far. With a Length, it binds a list of such symbols, as long as
	// the list that Length builds. Like, unless nil, builds the symbol or the list of symbols
	// to start from in place of Var.Name.
	Fresh struct {
		Var    *Var
		Length Template
		Like   Template
		At     source.Span
	}
)

func (*Where) isPremise() {}
func (*Test) isPremise()  {}
func (*Holds) isPremise() {}
func (*Each) isPremise()  {}
func (*Fresh) isPremise() {}

// A Relation is a reduction relation, with extension, union, closure and shortcuts applied.
type Relation struct {
	Name      string // of the variable it was defined as, if any
	Language  *Language
	Rules     []*Rule // in the order in which Redex tries them; see Rule.At for the written one
	Shortcuts []*Shortcut
	Domain    Pattern // nil if unchecked
	Codomain  Pattern // nil if it is the domain
	// Parts are those of a union that check a domain other than the whole's.
	Parts []*Relation
	At    source.Span
}

// Describe implements Definition.
func (r *Relation) Describe() (string, source.Span) { return r.Name, r.At }

// A Rule rewrites a whole term: Left matches it, the premises hold, and Right builds the result.
type Rule struct {
	Name         string   // "" if it has none
	ComputedName Template // nil if it has none
	Language     *Language
	Left         Pattern
	Premises     []Premise
	Right        Template
	Arrow        *term.Symbol // as written
	Written      *Rule        // the rule before shortcuts, closures and extension; nil if it is this one
	At, LeftAt   source.Span
}

// Origin returns the rule as its author wrote it.
func (r *Rule) Origin() *Rule {
	if r.Written != nil {
		return r.Written
	}
	return r
}

// A Shortcut says that a step From Arrow To gives the step in Rule, whose Left has
// Name{From, Any} and whose Right has Ref{To}. See Shortcut.Apply.
type Shortcut struct {
	Arrow    *term.Symbol
	From, To *Var
	Rule     *Rule
}

// A Metafunction is a list of clauses, of which the first that matches applies.
// Calls may refer to it before its definition has run; until then Language is nil.
type Metafunction struct {
	Name     string
	Language *Language
	Contract *Contract // nil if it has none
	Clauses  []*Clause // its own, then inherited ones, whose recursive calls are to this function
	Extends  *Metafunction
	At       source.Span
}

// Describe implements Definition.
func (f *Metafunction) Describe() (string, source.Span) { return f.Name, f.At }

// A Contract bounds the arguments and results of a metafunction. Variables that occur in both
// Domain and Range constrain them together.
type Contract struct {
	Domain    *List     // matches the list of arguments
	Range     []Pattern // alternatives
	Pre, Post Template  // nil if absent; Post sees the variables of Domain and Range
	At        source.Span
}

// A Clause of a metafunction. An "or" in the source gives several clauses with the same Args.
type Clause struct {
	Name       string
	Args       *List
	Premises   []Premise
	Result     Template
	Inherited  bool
	At, NameAt source.Span // of the clause, and of the metafunction's name in it
}

// A Mode says whether a position of a judgment is given or computed.
type Mode uint8

// The modes.
const (
	In Mode = iota
	Out
)

// A Judgment is a set of inference rules. Premises may refer to it before its definition has
// run; until then Language is nil.
type Judgment struct {
	Name      string
	Language  *Language
	Kind      JudgmentKind
	Modes     []Mode       // of a Moded judgment
	Contracts []*List      // alternatives that match the list of all positions; none if unchecked
	Invariant Template     // nil if absent; sees the variables of the contract
	Rules     []*Inference // its own, then inherited ones, which recur to this judgment
	Extends   *Judgment
	At        source.Span
}

// Describe implements Definition.
func (j *Judgment) Describe() (string, source.Span) { return j.Name, j.At }

// A JudgmentKind says how a judgment runs.
type JudgmentKind uint8

// The kinds of judgment.
const (
	Moded     JudgmentKind = iota
	Modeless               // only checks a given derivation
	Predicate              // define-relation: any number of positions, all of them inputs
)

// An Inference is one rule of a judgment. Inputs matches the list of the conclusion's input
// positions and Outputs builds the list of the others. For a modeless judgment, Inputs has
// every position and Outputs is empty.
type Inference struct {
	Name      string
	Inputs    *List
	Premises  []Premise
	Outputs   *Sequence
	Inherited bool
	At        source.Span
}

// Interleave returns the positions of a judgment in order, given its inputs and its outputs.
// With no modes, as for a judgment that is not Moded, it returns the inputs and then the outputs.
func Interleave[T any](modes []Mode, inputs, outputs []T) []T {
	all := make([]T, 0, len(inputs)+len(outputs))
	for _, mode := range modes {
		if mode == In {
			all, inputs = append(all, inputs[0]), inputs[1:]
		} else {
			all, outputs = append(all, outputs[0]), outputs[1:]
		}
	}
	return append(append(all, inputs...), outputs...)
}

// Separate undoes Interleave.
func Separate[T any](modes []Mode, all []T) (inputs, outputs []T) {
	for i, position := range all {
		if i < len(modes) && modes[i] == Out {
			outputs = append(outputs, position)
		} else {
			inputs = append(inputs, position)
		}
	}
	return inputs, outputs
}
