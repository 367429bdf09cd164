package generate

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Verdict says what came of trying a property on one term.
type Verdict uint8

// The verdicts.
const (
	Holds     Verdict = iota
	Discarded         // the term is not one that the property speaks of
	Refuted
	Raised // the property ended in an error
	abandoned
)

// A Trial is one try of a property.
type Trial struct {
	Verdict Verdict
	Term    term.Value // to report, which the property may have prepared from its input
	Detail  any        // for the caller

	Input   term.Value // set by the check
	Ordered bool       // the input, or the one that it was shrunk from, is among the first in order
}

// A Check looks for counterexamples to a property. Unless told otherwise, it tries random terms
// and mutations of those that reach new rules.
type Check struct {
	Space    Space
	Attempts int
	Retries  int
	Shrink   bool
	Rand     *rand.Rand

	// Enumeration, if set, gives the first terms, and some later ones.
	Enumeration *Enumeration
	// Watched, if set, reports whether the property has shown which terms it was given. All that
	// follow then come from the Enumeration, as they do in Redex.
	Watched func() bool
	// Index, if set, says that it gives all of them, and which.
	Index func(attempt int) *big.Int
	// Height, if set, says that all terms are random ones, and how high.
	Height func(attempt int) int

	// Property tries a term while the engine reports to an observer, which may end it by a panic.
	// It should have no visible effects while shrinking.
	Property func(t term.Value, observer engine.Observer, shrinking bool) Trial
	// Enough, if set, says whether to stop after fewer attempts.
	Enough func(attempts int) bool
	// Found is told each failure, after how many terms were tried, and says whether to go on.
	Found func(failure Trial, tried int) bool
}

// A Summary says what a check did.
type Summary struct {
	Tried     int        // the attempts that were not discarded
	Wasted    int        // the others
	Exhausted bool       // the space gave no term
	Abandoned int        // inputs on which the property seemed not to end; they are not attempts
	Endless   term.Value // the smallest of those
}

const (
	// orderedStart is how many terms a guided check takes in order before any other.
	orderedStart = 100
	// A run may use definitions leastAllowance times, or allowanceFactor times as often as the
	// longest that ended. Large random terms are far likelier to diverge than the first in order.
	leastAllowance, allowanceFactor = 20_000, 20
	// mostAbandoned is how often one attempt is made again.
	mostAbandoned = 3
)

// A grower derives a term that has the known parts of a sketch, or any term for a nil sketch.
type grower interface {
	regrow(r *rand.Rand, bounds Bounds, sketch term.Value) term.Value
}

// A hunt is a running check.
type hunt struct {
	Check
	Summary
	pattern    *Pattern
	enumerated int
	keepsOrder bool
	probe      probe
	corpus     corpus
	seen       map[uint32]struct{}
	longest    int    // the cost of the longest run that had no bound, or -1
	grower     grower // nil if no judgment is known to guard the property
	wasted     int    // its steps that came to nothing
}

// Run makes the attempts, until Found says to stop.
func (c *Check) Run() Summary {
	h := &hunt{Check: *c, pattern: c.Space.outline(), seen: map[uint32]struct{}{}, longest: -1}
	h.probe.rules, h.probe.sets = map[any]*ruleCount{}, map[model.Definition]*ruleSet{}
	h.corpus.byHash = map[uint32]*feature{}
	h.grower, _ = c.Space.(grower)
	for attempt := 1; attempt <= c.Attempts; attempt++ {
		h.pattern.guard.Poll("the search for a counterexample", source.Span{})
		t, trial := h.attempt(attempt)
		if trial.Verdict == Discarded || trial.Verdict == abandoned {
			h.Wasted++
		} else if h.Tried++; trial.Verdict != Holds && !c.Found(h.shrink(t, trial), h.Tried) {
			break
		}
		if h.Exhausted {
			h.Wasted += c.Attempts - attempt
		}
		if h.Exhausted || c.Enough != nil && c.Enough(attempt) {
			break
		}
	}
	return h.Summary
}

func (h *hunt) attempt(attempt int) (t term.Value, trial Trial) {
	for range mostAbandoned {
		var ordered bool
		if t, ordered = h.next(attempt); t == nil {
			return nil, Trial{Verdict: Discarded}
		}
		trial = h.try(t, ordered || h.longest < 0, false)
		if trial.Ordered = ordered; trial.Verdict != abandoned {
			if trial.Verdict == Holds && h.Index == nil && h.Height == nil {
				h.corpus.record(h.Rand, t, &h.probe)
				if h.grower == nil && h.probe.first.judgment != nil && h.Space == Space(h.pattern) {
					if premise := h.pattern.premise(h.probe.first, t); premise != nil {
						h.grower = premise
					}
				}
			}
			break
		}
		if h.Abandoned++; h.Endless == nil || size(t) < size(h.Endless) {
			h.Endless = t
		}
	}
	return t, trial
}

func (h *hunt) try(t term.Value, unlimited, shrinking bool) (trial Trial) {
	if h.probe.reset(max(leastAllowance, allowanceFactor*h.longest)); unlimited {
		h.probe.allowed = math.MaxInt
	}
	defer func() {
		if h.probe.overran() {
			if p := recover(); p != nil && p != (overrun{}) {
				panic(p)
			}
			trial = Trial{Verdict: abandoned}
		}
	}()
	trial = h.Property(t, &h.probe, shrinking)
	if trial.Input = t; unlimited {
		h.longest = max(h.longest, h.probe.spent())
	}
	return trial
}

func (h *hunt) shrink(t term.Value, failure Trial) Trial {
	if !h.Shrink {
		return failure
	}
	h.longest = max(h.longest, h.probe.spent())
	fails := func(smaller term.Value) bool {
		trial := h.try(smaller, false, true)
		if trial.Verdict == failure.Verdict {
			trial.Ordered = failure.Ordered
			failure = trial
		}
		return trial.Verdict == failure.Verdict
	}
	for t != nil {
		t = h.escape(Shrink(h.Space, t, fails), fails)
	}
	return failure
}

// escapeTries is how many derivations are tried around a local minimum.
const escapeTries = 200

// escape returns a simpler term than t that fails, or nil. Where a judgment ties parts together, as
// a type does an argument, no single move helps, so it derives the least terms for several at once.
func (h *hunt) escape(t term.Value, fails func(term.Value) bool) term.Value {
	if h.grower == nil {
		return nil
	}
	spots, best, tried := h.pattern.parse(t), weigh(t), termSet{}
	for range escapeTries {
		sketch := spots.blank(h.Rand, 2+h.Rand.IntN(3))
		if !tried.add(sketch) && !oneIn(h.Rand, 3) {
			continue
		}
		smaller := h.grower.regrow(h.Rand, Bounds{Retries: 1, plain: true}, sketch)
		if smaller != nil && weigh(smaller).less(best) && tried.add(smaller) && fails(smaller) {
			return smaller
		}
	}
	return nil
}

// next returns the term for an attempt, or nil, and whether Redex would try that term too.
func (h *hunt) next(attempt int) (t term.Value, ordered bool) {
	bounds := Bounds{Height: Unbounded, Attempt: attempt, Retries: h.Retries}
	switch {
	case h.Index != nil:
		t = h.Enumeration.At(h.Index(attempt))
		h.Exhausted = t == nil
		return t, true
	case h.Height != nil:
		bounds.Height = h.Height(attempt)
		return h.random(bounds), false
	case h.inOrder(attempt):
		h.enumerated++
		if t = h.Enumeration.At(whole(h.enumerated - 1)); t != nil {
			// With (n ::= z (s n)) the terms are as large as their indices.
			if h.isNew(t); size(t) > largestMutant && !h.keepsOrder {
				h.Enumeration = nil
			}
			return t, attempt <= orderedStart || h.keepsOrder
		}
		h.Enumeration = nil
	}
	// A term that was tried before is drawn again, a few times.
	for range 8 {
		if len(h.corpus.features) > 0 && !oneIn(h.Rand, 2+min(attempt/2000, 2)) {
			if mutant := h.mutant(bounds); mutant != nil && h.isNew(mutant) {
				return mutant, false
			}
		} else if t = h.random(bounds); t == nil || h.isNew(t) {
			return t, false
		}
	}
	return h.random(bounds), false
}

func (h *hunt) inOrder(attempt int) bool {
	if h.Enumeration == nil {
		return false
	}
	if h.keepsOrder = h.keepsOrder || h.enumerated == attempt-1 && h.Watched != nil && h.Watched(); h.keepsOrder {
		return true
	}
	count := h.Enumeration.Count()
	return count != nil && !below(whole(h.Attempts), count) || attempt <= min(orderedStart, (h.Attempts+1)/2) || attempt%16 == 0
}

func (h *hunt) random(bounds Bounds) term.Value {
	if _, guessed := h.grower.(*premise); guessed && !oneIn(h.Rand, 3) {
		if t := h.grow(bounds, nil); t != nil {
			return t
		}
	}
	t := h.Space.Random(h.Rand, bounds)
	h.Exhausted = t == nil && (h.grower == nil || h.Tried == 0 && bounds.Attempt >= mostBarren)
	return t
}

const (
	// mostBarren is how many attempts without a term show that a judgment has none.
	mostBarren = 20
	// Derivations that fail may take this many steps, and so many more for each attempt. A
	// mutation costs about as much.
	wasteAtFirst, wastePerAttempt = 5000, 15
)

// grow derives a term, unless too much has been spent on failing to.
func (h *hunt) grow(bounds Bounds, sketch term.Value) term.Value {
	if h.wasted > wasteAtFirst+wastePerAttempt*bounds.Attempt {
		return nil
	}
	if bounds.Retries = 1; sketch != nil {
		bounds.Height = 1 + h.Rand.IntN(3)
	}
	before := h.pattern.wasted
	t := h.grower.regrow(h.Rand, bounds, sketch)
	h.wasted += h.pattern.wasted - before
	return t
}

// largestMutant keeps mutations from piling up into terms that are slow to try.
const largestMutant = 400

func (h *hunt) mutant(bounds Bounds) term.Value {
	in := h.corpus.choose(h.Rand)
	if h.grower != nil && oneIn(h.Rand, 3) {
		if sketch := h.pattern.sketch(h.Rand, bounds, in, &h.corpus); sketch != nil {
			if t := h.grow(bounds, sketch); t != nil && size(t) <= largestMutant {
				return t
			}
		}
	}
	for changes := 1 + geometric(h.Rand, 0.3); ; changes-- {
		t := h.pattern.mutate(h.Rand, bounds, in, &h.corpus)
		if t == nil || size(t) > largestMutant {
			return nil
		}
		if changes == 1 || !h.pattern.Matches(t) {
			return h.Space.admit(t)
		}
		in = &input{term: t}
	}
}

// mostSeen bounds the memory for telling new terms from old.
const mostSeen = 1 << 20

func (h *hunt) isNew(t term.Value) bool {
	if len(h.seen) == mostSeen {
		clear(h.seen)
	}
	before := len(h.seen)
	h.seen[term.Hash(t)] = struct{}{}
	return len(h.seen) > before
}
