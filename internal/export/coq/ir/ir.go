// Package ir is a model as the Coq library sees it. Its types mirror the constructors in
// theories/, one to one, and print as Coq text.
package ir

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Program is everything that one export defines.
type Program struct {
	Languages   []*Language
	Procedures  []*Procedure
	Definitions []*Definition
	Terms       []NamedTerm
}

// A NamedTerm is a define-term.
type NamedTerm struct {
	Ident string
	Value term.Value
	At    source.Span
}

// A Language becomes a module with a constant for each non-terminal, "grammar" and "language".
type Language struct {
	Ident        string
	Name         string
	Nonterminals []*Nonterminal
	Literals     []string
	Forms        []Form
	Equality     string // how repeated names are compared if there are no Forms: term_eqb or equal
	At           source.Span
}

// A Nonterminal is numbered from 1 within its Language. A (cross e) is one too.
type Nonterminal struct {
	Language    *Language
	Ident, Name string
	Number      int
	Productions []Pattern
	At          source.Span
}

// A Form is a binding form. Shape is Coq text.
type Form struct {
	Pattern Pattern
	Shape   string
	Exports []string
	At      source.Span
}

// A Pattern is one of the types whose names start with P.
type Pattern interface{ isPattern() }

// The patterns.
type (
	PLit   struct{ Value term.Value }
	PClass struct {
		Class  string   // Coq text of type class
		Except []string // of a SymbolExcept
		Prefix string   // of a SymbolPrefix
	}
	PHole struct{}
	PNt   struct{ Nonterminal *Nonterminal }
	PBind struct {
		Binder  Binder
		Pattern Pattern
	}
	PCons   struct{ Head, Tail Pattern }
	PRepeat struct {
		Count      *Binder
		Item, Tail Pattern
	}
	PInHole struct{ Outer, Inner Pattern }
	PHide   struct{ Pattern Pattern }
	PSide   struct {
		Pattern   Pattern
		Condition *Procedure
	}
	PUnordered struct {
		Items  []Pattern
		Repeat Pattern // nil if there is no ellipsis
		Count  *Binder
	}
)

func (PLit) isPattern()       {}
func (PClass) isPattern()     {}
func (PHole) isPattern()      {}
func (PNt) isPattern()        {}
func (PBind) isPattern()      {}
func (PCons) isPattern()      {}
func (PRepeat) isPattern()    {}
func (PInHole) isPattern()    {}
func (PHide) isPattern()      {}
func (PSide) isPattern()      {}
func (PUnordered) isPattern() {}

// A Binder is a variable, or a group of things that must differ.
type Binder struct {
	Name     string
	Mismatch bool
}

// A Plan says where to freshen a term before it is matched. It is Coq text.
type Plan string

// Keep is the plan of a pattern that takes no binding form apart.
const Keep Plan = "Keep"

// An LHS is a pattern with its plan.
type LHS struct {
	Plan    Plan
	Pattern Pattern
}

// A Template is one of the types whose names start with T.
type Template interface{ isTemplate() }

// The templates.
type (
	TLit    struct{ Value term.Value }
	TVar    struct{ Name string }
	TCons   struct{ Head, Tail Template }
	TRepeat struct {
		Steps      []string
		Item, Tail Template
	}
	TSplice  struct{ Items, Tail Template }
	TFlatten struct{ Lists Template }
	TPlug    struct{ Outer, Inner Template }
	TCall    struct {
		Metafunction *Definition
		Args         Template
	}
	TAsk struct {
		Judgment *Definition
		Args     Template
	}
	TSubstitute struct {
		Language *Language
		Args     Template
	}
	TLet struct {
		Name             string
		Definition, Body Template
	}
	TEscape struct {
		Uses []string
		Code string // the name of a Coq procedure
	}
)

func (TLit) isTemplate()        {}
func (TVar) isTemplate()        {}
func (TCons) isTemplate()       {}
func (TRepeat) isTemplate()     {}
func (TSplice) isTemplate()     {}
func (TFlatten) isTemplate()    {}
func (TPlug) isTemplate()       {}
func (TCall) isTemplate()       {}
func (TAsk) isTemplate()        {}
func (TSubstitute) isTemplate() {}
func (TLet) isTemplate()        {}
func (TEscape) isTemplate()     {}

// A Premise is one of the types below.
type Premise interface{ isPremise() }

// The premises.
type (
	Where struct {
		LHS      LHS
		Template Template
		Strict   bool // the constructor is StrictWhere
	}
	Provided struct{ Template Template }
	Judge    struct {
		Judgment *Definition
		Inputs   Template
		Outputs  LHS
	}
	Each struct {
		Steps, Gathered []string
		Premise         Premise
	}
	Fresh struct {
		Name, Like string
		AsLongAs   Template // if not nil, the constructor is FreshList
	}
	Guess struct{ LHS LHS }
)

func (Where) isPremise()    {}
func (Provided) isPremise() {}
func (Judge) isPremise()    {}
func (Each) isPremise()     {}
func (Fresh) isPremise()    {}
func (Guess) isPremise()    {}

// A Rule is a reduction rule, a clause or an inference rule, and becomes the constant Ident.
type Rule struct {
	Ident    string
	Name     string // as the model has it; may be empty
	Language *Language
	LHS      LHS
	Premises []Premise
	RHS      Template
	At       source.Span
}

// A Kind says what a Definition is, and is its constructor.
type Kind string

// The kinds of definition.
const (
	Relation     Kind = "Relation"
	Judgment     Kind = "Judgment"
	Metafunction Kind = "Metafunction"
)

// A Definition becomes the constant Ident. The program knows it as Name, which is unique.
type Definition struct {
	Kind              Kind
	Ident, Name       string
	Language          *Language
	Outputs           []bool // of a judgment with modes: which positions are outputs
	Requires, Ensures []Guard
	Rules             []*Rule
	NamesSteps        bool // Racket code asks for the steps of this relation with their rules' names
	At                source.Span
}

// A Guard is one alternative of a contract.
type Guard struct {
	Pattern   Pattern
	Condition Template
}

// A Role says how a Procedure is reached.
type Role uint8

// The roles.
const (
	Escape    Role = iota // by its Ident, from a template
	Helper                // by its Name, from other procedures
	Condition             // by its Name, from a pattern, with the variables Uses
)

// A Procedure is translated Racket code, or a parameter that stands for code with no translation.
type Procedure struct {
	Role        Role
	Ident, Name string
	Uses        []string
	Code        string             // Coq text; empty for a parameter
	Assumed     *source.Diagnostic // why it is a parameter
	At          source.Span
}
