package explain

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// missUnordered pairs as many single items with elements as it can, and blames what is left over.
func (e *Explainer) missUnordered(lang *model.Language, p *model.Unordered, blunt *miss) *miss {
	elements, proper := term.Slice(blunt.term)
	if !proper {
		return blunt
	}
	var singles []model.Pattern
	var repeated model.Pattern
	for _, item := range p.Items {
		if item.Ellipsis == nil {
			singles = append(singles, item.Pattern)
		} else {
			repeated = item.Pattern
		}
	}
	// The elements that the ellipsis cannot take get the first pick.
	var needy, others []term.Value
	for _, t := range elements {
		if repeated != nil && e.matches(lang, repeated, t) {
			others = append(others, t)
		} else {
			needy = append(needy, t)
		}
	}
	taken, left := e.pairOff(lang, singles, append(needy, others...))
	m := &miss{term: blunt.term}
	for i, single := range singles {
		if taken[i] != nil {
			m.score += weight(single)
		}
	}
	switch lacking := slices.Index(taken, nil); {
	case lacking >= 0:
		for _, t := range left {
			if near := e.miss(lang, singles[lacking], t); !near.foreign && (m.part == nil || near.score > m.part.score) {
				m.part = near
			}
		}
		m.problem = fmt.Sprintf("%s has no element left that matches %s", show(m.term), showPattern(singles[lacking]))
	case len(left) == 0:
		return blunt
	case repeated != nil:
		m.part = e.miss(lang, repeated, left[0])
	default:
		m.problem = fmt.Sprintf("in %s, %s is left over from %s", show(m.term), show(left[0]), showPattern(p))
	}
	if m.part != nil {
		m.score += m.part.score
	}
	m.foreign = m.score == 0
	return m
}

// pairOff finds a largest matching, by augmenting paths. It returns each pattern's element, or
// nil, and the elements that have no pattern.
func (e *Explainer) pairOff(lang *model.Language, patterns []model.Pattern, elements []term.Value) (taken, left []term.Value) {
	taken = make([]term.Value, len(patterns))
	tried := make([]bool, len(patterns))
	var place func(t term.Value) bool
	place = func(t term.Value) bool {
		for i, p := range patterns {
			if tried[i] || !e.matches(lang, p, t) {
				continue
			}
			if tried[i] = true; taken[i] == nil || place(taken[i]) {
				taken[i] = t
				return true
			}
		}
		return false
	}
	for _, t := range elements {
		if clear(tried); !place(t) {
			left = append(left, t)
		}
	}
	return taken, left
}
