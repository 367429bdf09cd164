package vm

// The errors of calls and returns that do not fit: arguments, keywords and results.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// PropArityString is prop:arity-string.
var PropArityString = &Property{Name: "prop:arity-string"}

// ArityError says that a procedure was given the wrong number of arguments, and lists any that are passed.
func (m *Machine) ArityError(name string, arity Arity, given int, args ...Value) *Raised {
	return m.arityError(name, arity.expected(), given, args)
}

// expected describes, as Racket does, only an arity that is one number, or that and all above.
func (a Arity) expected() string {
	if least := a & -a; a == least || a == -least {
		return a.String()
	}
	return ""
}

func (m *Machine) arityError(name, expected string, given int, args []Value) *Raised {
	if expected != "" {
		expected = "  expected: " + expected + "\n"
	}
	if name != "" {
		name += ": "
	}
	return m.Errorf(ExnArity, "%sarity mismatch;\n the expected number of arguments does not match the given number\n"+
		"%s  given: %d%s", name, expected, given, m.listArguments(args, nil))
}

// wrongCount is the error for a call of a procedure that may take keywords.
func (m *Machine) wrongCount(s Signature, args []Value) *Raised {
	given := m.takeKeywords()
	switch {
	case s.Keywords == nil:
		return m.ArityError(s.Name, s.Arity, len(args))
	case given != nil:
		return m.callError(ExnArity, "no case matching "+source.Count(len(args), "non-keyword argument"), s.Name, "", args, given)
	}
	expected := cmp.Or(s.Arity.expected(), "a different number") +
		keywordPhrase(s.Keywords, true, "") + keywordPhrase(s.Keywords, false, "optional ")
	return m.arityError(s.Name, expected, len(args), args)
}

// keywordPhrase describes the keywords that are required, or those that are not.
func keywordPhrase(params []KeywordParam, required bool, adjective string) string {
	var names []string
	for _, p := range params {
		if p.Required == required {
			names = append(names, "#:"+p.Keyword.Name())
		}
	}
	slices.Sort(names)
	switch last := len(names) - 1; last {
	case -1:
		return ""
	case 0:
		return " plus an " + adjective + "argument with keyword " + names[0]
	case 1:
		return " plus " + adjective + "arguments with keywords " + names[0] + " and " + names[1]
	default:
		return " plus " + adjective + "arguments with keywords " + strings.Join(names[:last], ", ") + ", and " + names[last]
	}
}

// checkStructCall raises an error in the name of s, whose procedure does not take the arguments,
// unless that procedure is only a field and should speak for itself.
func (m *Machine) checkStructCall(s *Struct, withSelf bool, args []Value) {
	signature, _ := SignatureOf(s)
	if describe := PropertyOf(s, PropArityString); describe != nil {
		args = slices.Clone(args)
		panic(m.arityError(signature.Name, term.Display(m.Call1(describe, s)), len(args), args))
	} else if withSelf && signature.Keywords == nil {
		panic(m.ArityError(signature.Name, signature.Arity, len(args), args...))
	}
}

func (m *Machine) missingKeyword(name string, p KeywordParam, args []Value, given []KeywordArg) *Raised {
	return m.callError(ExnContract, "required keyword argument not supplied", name, "\n  required keyword: #:"+p.Keyword.Name(), args, given)
}

func (m *Machine) callError(t *StructType, problem, name, detail string, args []Value, keywords []KeywordArg) *Raised {
	return m.Errorf(t, "application: %s\n  procedure: %s%s%s", problem, cmp.Or(name, "#<procedure>"), detail, m.listArguments(args, keywords))
}

func (m *Machine) notProcedure(f Value, args []Value, keywords []KeywordArg) *Raised {
	listed := m.listArguments(args, keywords)
	return m.Errorf(ExnContract,
		"application: not a procedure;\n expected a procedure that can be applied to arguments\n  given: %s%s", m.Show(m, f), listed)
}

func (m *Machine) listArguments(args []Value, keywords []KeywordArg) (text string) {
	if len(args)+len(keywords) > 0 {
		text = "\n  arguments...:"
	}
	for _, arg := range slices.Clone(args) { // showing one may overwrite the stack that holds them
		text += "\n   " + m.Show(m, arg)
	}
	byName := func(a, b KeywordArg) int { return cmp.Compare(a.Keyword.Name(), b.Keyword.Name()) }
	for _, arg := range slices.SortedFunc(slices.Values(keywords), byName) {
		text += "\n   #:" + arg.Keyword.Name() + " " + m.Show(m, arg.Value)
	}
	return text
}

// Receive returns the n values that a call's result stands for, or raises an error.
func (m *Machine) Receive(result Value, n int) []Value {
	values := Results(result)
	if len(values) != n {
		panic(m.Errorf(ExnArity, "%s", resultMismatch(n, len(values))))
	}
	return values
}

// ResultError says that a form received the wrong number of values. who may be empty, and detail is whole lines.
func (m *Machine) ResultError(who string, expected int, detail string, values []Value) *Raised {
	if who != "" {
		who += ": "
	}
	return m.Errorf(ExnArity, "%s%s%s%s", who, resultMismatch(expected, len(values)), detail, m.listArguments(values, nil))
}

func resultMismatch(expected, received int) string {
	return fmt.Sprintf("result arity mismatch;\n expected number of values not received\n  expected: %d\n  received: %d", expected, received)
}
