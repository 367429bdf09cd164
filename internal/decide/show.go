package decide

import (
	"math"

	"github.com/reduct-lang/reduct/internal/term"
)

// showWidth keeps a term in a message to about a line.
const showWidth = 160

// Show writes a term as it is written in a model, cut short if it is long.
func Show(t term.Value) string {
	return term.Abridge(spellHoles(t, new(showWidth)), term.WriteMode, showWidth)
}

// Write is Show for a witness, in full.
func Write(t term.Value) string { return term.Write(spellHoles(t, new(math.MaxInt))) }

// spellHoles replaces the holes in the first few pairs of t, and counts those off.
func spellHoles(t term.Value, pairs *int) term.Value {
	switch t := t.(type) {
	case term.Hole:
		return term.Intern("hole")
	case *term.Pair:
		if *pairs > 0 {
			*pairs--
			car := spellHoles(t.Car, pairs)
			return term.Cons(car, spellHoles(t.Cdr, pairs))
		}
	}
	return t
}
