package coq

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// LeftOut counts the tests at one place that were not exported, for one reason.
type LeftOut struct {
	At     source.Span
	Reason string
	Count  int
}

// Diagnostic describes the tests.
func (l LeftOut) Diagnostic() *source.Diagnostic {
	if l.Count == 1 {
		return source.Errorf(l.At, "left out a test %s", l.Reason)
	}
	return source.Errorf(l.At, "left out %d tests %s", l.Count, l.Reason)
}

// These limits keep make at about a minute. Coq reads terms slowly, and has no memo tables.
const (
	maxTestSize  = 1500   // atoms and pairs in one example
	maxTotalSize = 40_000 // and in all
	minTestSize  = 80     // what even a small one counts as
	maxTestWork  = 300_000
	maxTotalWork = 2_000_000
)

const (
	tooLarge = "too large to compute in Coq"
	noRoom   = "beyond the limit for one export"
	noForm   = "with a value that has no Coq form"
)

// contents describes the atoms of a value.
type contents struct {
	size    int
	foreign term.Value // something that no Coq term stands for
}

func (x *exporter) classify(v term.Value) (c contents) {
	// A cyclic or much shared value would never end, and no constant is this large.
	const giveUp = 1_000_000
	for todo := []term.Value{v}; len(todo) > 0; c.size++ {
		if v, todo = todo[len(todo)-1], todo[:len(todo)-1]; c.size > giveUp {
			c.foreign = v
			return c
		}
		switch v := v.(type) {
		case *term.Pair:
			todo = append(todo, v.Car, v.Cdr)
		case *term.Symbol:
			if !v.Interned() && v.Stem() == v {
				c.foreign = v
			}
		case *big.Int:
			c.size += v.BitLen() / 32
		case *big.Rat:
			c.size += (v.Num().BitLen() + v.Denom().BitLen()) / 32
		case *term.String:
			c.size += len(v.Runes) / 8
		case term.Empty, bool, int, float64, term.Char, *term.Keyword, term.Hole, term.Void:
		default:
			maker, parts := ir.Collection(v)
			if todo = append(todo, parts...); maker == "" || x.mayChange(v) || hasFreshName(parts) {
				c.foreign = v
			}
		}
	}
	return c
}

func (x *exporter) mayChange(v term.Value) bool {
	switch v := v.(type) {
	case *term.Vector:
		return !v.Immutable && x.survey.changesSequences
	case *term.Bytes:
		return !v.Immutable && x.survey.changesSequences
	}
	return false
}

// hasFreshName finds the names whose numbers would decide the order of a table in Coq.
func hasFreshName(parts []term.Value) bool {
	return printing(term.List(parts...), false)&ofFreshName != 0
}

// renumber gives the generated names in v the numbers 0, 1, ..., whatever ran before.
func renumber(v term.Value, names map[*term.Symbol]*term.Symbol) term.Value {
	switch v := v.(type) {
	case *term.Pair:
		car := renumber(v.Car, names)
		return term.Cons(car, renumber(v.Cdr, names))
	case *term.Symbol:
		if v.Stem() != v {
			if names[v] == nil {
				names[v] = term.Intern(fmt.Sprintf("%s«%d»", v.Stem().Name(), len(names)))
			}
			return names[v]
		}
	}
	return v
}

// examples returns the text of the tests, and counts in project those written and left out.
func (x *exporter) examples(recorded *Recorder, project *Project) string {
	var out strings.Builder
	written := map[string]bool{}
	budget := budget{maxTotalSize, maxTotalWork}
	statements, reasons := make([]string, len(recorded.Tests)), make([]string, len(recorded.Tests))
	for _, i := range takeTurns(recorded.Tests) {
		statements[i], reasons[i] = x.example(recorded.Tests[i], written, &budget)
	}
	for i, t := range recorded.Tests {
		if reasons[i] != "" {
			project.leaveOut(t.At, reasons[i])
		} else if statements[i] != "" {
			project.Tests++
			name := x.idents.Unique(fmt.Sprint("test_", project.Tests))
			fmt.Fprintf(&out, "%s\nExample %s : %s.\nProof. by_computation. Qed.\n\n", ir.Comment(ir.Place(t.At)), name, statements[i])
		}
	}
	if recorded.Unrecorded > 0 {
		project.LeftOut = append(project.LeftOut, LeftOut{Reason: noRoom, Count: recorded.Unrecorded})
	}
	for _, l := range project.LeftOut {
		fmt.Fprintln(&out, ir.Comment(ir.Place(l.At)+": "+l.Diagnostic().Message))
	}
	return out.String()
}

// takeTurns orders the tests so that each place has its first before any has its second. Then a
// loop of random tests cannot use up the budget of the ones that were written out.
func takeTurns(tests []Test) []int {
	order, turn, asked := make([]int, len(tests)), make([]int, len(tests)), map[source.Span]int{}
	for i, t := range tests {
		order[i], turn[i] = i, asked[t.At]
		asked[t.At]++
	}
	slices.SortStableFunc(order, func(i, j int) int { return turn[i] - turn[j] })
	return order
}

func (p *Project) leaveOut(at source.Span, reason string) {
	i := slices.IndexFunc(p.LeftOut, func(l LeftOut) bool { return l.At == at && l.Reason == reason })
	if i < 0 {
		i, p.LeftOut = len(p.LeftOut), append(p.LeftOut, LeftOut{At: at, Reason: reason})
	}
	p.LeftOut[i].Count++
}

type budget struct{ size, work int }

// example returns a statement, or why there is none. A repeated question gets neither.
func (x *exporter) example(t Test, written map[string]bool, left *budget) (statement, reason string) {
	c := x.classify(term.Cons(t.Input, t.Output))
	switch {
	case c.size > maxTestSize || t.Work > maxTestWork:
		return "", tooLarge
	case c.foreign != nil:
		return "", noForm
	case c.size > left.size || t.Work > left.work || x.rehearsal.spent > maxRehearsed:
		return "", noRoom
	}
	var uses node
	statement, asked := x.statement(t.Record, &uses)
	x.finish()
	reached, doubts := uses.reached(t.trace), t.doubts
	if !reached.keepsOrder {
		doubts &^= ofOrder
	}
	if l, ok := t.Definition.(*model.Language); ok && x.language(l).spellsBinder(t.Pattern) {
		doubts |= ofFreshName
	}
	switch {
	case written[statement]:
		return "", ""
	case reached.assumed:
		return "", "depending on an assumption"
	case reached.opaque && reached.racket:
		return "", noForm
	case doubts != 0:
		return "", doubts.reason()
	}
	work := x.rehearse(t, asked)
	if work > maxTestWork {
		return "", tooLarge
	} else if work > left.work {
		return "", noRoom
	}
	written[statement] = true
	left.size, left.work = left.size-max(c.size, minTestSize), left.work-work
	return statement, ""
}

// statement also returns the pattern that the test is about, if there is one.
func (x *exporter) statement(r model.Record, uses *node) (text string, asked ir.Pattern) {
	names := map[*term.Symbol]*term.Symbol{}
	input, output := ir.Term(renumber(r.Input, names)), renumber(r.Output, names)
	results := ir.Column(slices.Collect(term.Elements(output)), 2, ir.Term)
	uses.use(x.declare(r.Definition))
	if m, ok := r.Definition.(*model.Language); ok {
		s := x.scope(uses, "test", x.language(m))
		lhs := s.lhs(r.Pattern)
		question := fmt.Sprintf("program %s %s", s.language.Constant(), lhs)
		if r.Kind == model.Tested {
			return fmt.Sprintf("Check.is_match %s\n  %s %t", question, input, term.IsTrue(output)), lhs.Pattern
		}
		return fmt.Sprintf("Check.has_matches %s %s\n  %s\n  %s", question, ir.Strings(s.names(model.Vars(r.Pattern))), input, results), lhs.Pattern
	}
	d, claim := x.definition(r.Definition), "has_results"
	switch r.Kind {
	case model.Called:
		claim, results = "returns", ir.Term(output)
	case model.Normalized:
		claim = "has_normal_forms"
	}
	return fmt.Sprintf("Check.%s program %s %s\n  %s\n  %s", claim, d.Language.Constant(), d.Ident, input, results), nil
}
