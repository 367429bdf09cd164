// Package explain says why a term does not match, a call has no clause, a judgment does not hold
// or a term is stuck.
//
// It has no semantics of its own. It asks the engine about parts of patterns and about the first
// few premises of rules, and reports the attempt that got furthest.
package explain

import (
	"fmt"
	"strings"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Explanation leads from a failure to its cause.
type Explanation struct {
	Headline string
	Steps    []Step // from the outside in
	Cause    Step   // the heart of the matter, which the steps also tell
	Finished bool   // nothing is amiss: the term that does not reduce is a value
}

// A Step is one remark, about a place in the model if At is known.
type Step struct {
	At      source.Span
	Text    string
	Details []string
}

// endSteps is how many steps are shown at each end of a long explanation.
const endSteps = 6

// Long returns every step, each above its source line. It ends in a newline.
func (x *Explanation) Long() string {
	var out strings.Builder
	out.WriteString(x.Headline + "\n")
	for i, step := range x.Steps {
		if skipped := len(x.Steps) - 2*endSteps; skipped > 1 && i >= endSteps && i < endSteps+skipped {
			if i == endSteps {
				fmt.Fprintf(&out, "\n… %d more steps …\n", skipped)
			}
			continue
		}
		out.WriteString("\n" + source.Errorf(step.At, "%s", step.Text).Render())
		for _, detail := range step.Details {
			out.WriteString("  " + detail + "\n")
		}
	}
	return out.String()
}

// Short returns the cause as indented lines, to follow another message. It ends without a newline.
func (x *Explanation) Short() string {
	text := "  why: " + x.Cause.Text
	if x.Cause.At.Known() {
		text += " (" + x.Cause.At.String() + ")"
	}
	for _, detail := range x.Cause.Details {
		text += "\n    " + detail
	}
	return text
}

// An Explainer holds what one explanation has worked out. It runs the model's code again, so its
// methods can raise the model's errors.
type Explainer struct {
	*decide.Solver
	plains  map[model.Pattern]model.Pattern
	misses  map[missKey]*miss
	queries map[queryKey][]*query
	depth   int
}

// maxDepth bounds how far an explanation goes into a term or a derivation.
const maxDepth = 2000

// New returns an explainer that puts its questions to r.
func New(r *decide.Runner) *Explainer {
	solver := decide.NewSolver(r)
	solver.Work /= 100 // its proofs only help to choose what to say
	return &Explainer{
		Solver: solver, plains: map[model.Pattern]model.Pattern{},
		misses: map[missKey]*miss{}, queries: map[queryKey][]*query{},
	}
}

var show = decide.Show

func showPattern(p model.Pattern) string { return show(model.PatternDatum(p)) }

// Mismatch explains why t does not match p, which it must not.
func (e *Explainer) Mismatch(lang *model.Language, p model.Pattern, t term.Value) *Explanation {
	m := e.missWhole(lang, p, t)
	return &Explanation{
		Headline: fmt.Sprintf("%s does not match %s", show(t), showPattern(p)),
		Steps:    m.steps(), Cause: m.cause(),
	}
}
