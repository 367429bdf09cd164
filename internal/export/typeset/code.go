package typeset

import (
	"slices"
	"strings"
)

// How tightly the operators of escapes bind.
const (
	disjunction = iota
	conjunction
	comparison
	sum
	product
	tightest
)

// An operation is a host expression that mathematics writes with an infix operator.
type operation struct {
	operator, negation string
	binding            int
	operands           []*Form
}

func operationOf(f *Form) (operation, bool) {
	head := f.Head()
	if !f.Host || head == "" {
		return operation{}, false
	}
	args := f.Items[1:]
	if len(args) == 1 {
		switch head {
		case "add1":
			head, args = "+", []*Form{args[0], text(roman("1"))}
		case "sub1":
			head, args = "-", []*Form{args[0], text(roman("1"))}
		case "zero?":
			head, args = "=", []*Form{args[0], text(roman("0"))}
		case "not":
			inner, ok := operationOf(args[0])
			inner.operator, inner.negation = inner.negation, inner.operator
			return inner, ok && inner.operator != "" && len(inner.operands) == 2
		}
	}
	o := operation{operands: args}
	switch head {
	case "or":
		o.operator, o.binding = "∨", disjunction
	case "and":
		o.operator, o.binding = "∧", conjunction
	case "=", "equal?", "eq?", "eqv?":
		o.operator, o.negation, o.binding = "=", "≠", comparison
	case "member", "memq", "memv":
		o.operator, o.negation, o.binding = "∈", "∉", comparison
	case "<", ">", "<=", ">=":
		o.operator, o.binding = strings.NewReplacer("<=", "≤", ">=", "≥").Replace(head), comparison
	case "+", "-":
		o.operator, o.binding = strings.Replace(head, "-", "−", 1), sum
	case "*", "/":
		o.operator, o.binding = strings.Replace(head, "*", "×", 1), product
	}
	return o, o.operator != "" && len(args) > 1
}

// code sets a list in an escape: as mathematics if it is a call, and as it is written otherwise.
func (s *setter) code(f *Form) Formula {
	if o, ok := operationOf(f); ok {
		operands := make([]Formula, len(o.operands))
		for i, operand := range o.operands {
			operands[i] = s.operand(operand, o.binding)
		}
		return join(operands, concat(nested(space), roman(o.operator), space))
	}
	switch head := f.Head(); {
	case head == "not" && len(f.Items) == 2:
		return concat(roman("¬"), s.operand(f.Items[1], tightest))
	case head == "length" && len(f.Items) == 2:
		return concat(roman("|"), nested(s.set(f.Items[1])), roman("|"))
	case head == "" || isSyntax(head):
		return s.verbatim(f)
	default:
		return concat(Words(Code, head), roman("("), s.arguments(f.Items[1:]), roman(")"))
	}
}

func (s *setter) operand(f *Form, binding int) Formula {
	if inner, ok := operationOf(f); ok && inner.binding <= binding {
		return concat(roman("("), nested(s.set(f)), roman(")"))
	}
	return nested(s.set(f))
}

// isSyntax guesses whether a host form has parts that are not expressions.
func isSyntax(head string) bool {
	return slices.Contains(strings.Fields("λ lambda if cond case when unless begin do define parameterize with-handlers"), head) ||
		slices.ContainsFunc(strings.Fields("let for match term- redex- judgment-"), func(prefix string) bool {
			return strings.HasPrefix(head, prefix)
		})
}

func (s *setter) verbatim(f *Form) Formula {
	if f.Kind != List {
		return s.set(f)
	}
	items := make([]Formula, len(f.Items))
	for i, item := range f.Items {
		items[i] = nested(s.verbatim(item))
	}
	return concat(roman("("), join(items, space), roman(")"))
}
