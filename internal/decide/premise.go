package decide

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Unwrap returns the premise under any ellipses, and how many there are.
func Unwrap(p model.Premise) (model.Premise, int) {
	if each, ok := p.(*model.Each); ok {
		inner, depth := Unwrap(each.Premise)
		return inner, depth + 1
	}
	return p, 0
}

// PremisePattern returns the pattern that a premise matches, or nil.
func PremisePattern(p model.Premise) model.Pattern {
	switch p, _ := Unwrap(p); p := p.(type) {
	case *model.Where:
		return p.Pattern
	case *model.Holds:
		return p.Outputs
	}
	return nil
}

// PremiseTemplate returns the template that a premise builds, or nil.
func PremiseTemplate(p model.Premise) model.Template {
	switch p, _ := Unwrap(p); p := p.(type) {
	case *model.Where:
		return p.Template
	case *model.Test:
		return p.Template
	case *model.Fresh:
		return p.Length
	case *model.Holds:
		if p.Inputs != nil {
			return p.Inputs
		}
	}
	return nil
}

// DescribePremise returns a noun phrase for a premise, and its position.
func DescribePremise(p model.Premise) (string, source.Span) {
	switch p := p.(type) {
	case *model.Each:
		return DescribePremise(p.Premise)
	case *model.Where:
		return "the where clause", p.At
	case *model.Holds:
		return "the premise on " + p.Judgment.Name, p.At
	case *model.Fresh:
		return "the fresh clause", p.At
	}
	return "the side condition", p.(*model.Test).At
}

// Query returns a use of j as it is written, with _ for each output.
func Query(j *model.Judgment, inputs term.Value) term.Value {
	given, _ := term.Slice(inputs)
	var blanks []term.Value
	for _, mode := range j.Modes {
		if mode == model.Out {
			blanks = append(blanks, term.Intern("_"))
		}
	}
	return term.Cons(term.Intern(j.Name), term.List(model.Interleave(j.Modes, given, blanks)...))
}
