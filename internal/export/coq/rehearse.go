package coq

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// The library's matcher remembers nothing, so productions that overlap, such as (e - e) and
// (e e ...), take it time that is exponential in a term's depth. The engine gives no hint of that.
// A rehearsal follows the search of Matcher.v, without bindings or side conditions, and counts its steps.

const (
	stepsPerWork = 40          // how many steps Coq takes in the time of a unit of Test.Work
	maxRehearsed = 300_000_000 // steps in one export, which take some seconds
	// A descent this deep is left recursion, for which the library has another, polynomial method.
	maxDescent = 5000
)

// rehearse returns a test's work, scaled by how much harder than usual its terms are to match.
func (x *exporter) rehearse(t Test, asked ir.Pattern) int {
	r, work := &x.rehearsal, t.Work
	if m, ok := t.Definition.(*model.Language); ok {
		r.start(maxTestWork)
		r.match(x.language(m).Language, asked, t.Input)
		work += r.work()
	}
	if d := x.definitions[t.largest.definition]; d != nil {
		// No call is taken to be harder than the largest.
		calls := max(1, t.Work/usualWork(d.model, t.largest.size))
		r.start(maxTestWork / calls)
		for _, guard := range d.Requires {
			r.match(d.Language, guard.Pattern, t.largest.args)
		}
		for _, rule := range d.Rules {
			r.match(rule.Language, rule.LHS.Pattern, t.largest.args)
		}
		work = max(work, calls*r.work())
	}
	return work
}

type rehearsal struct {
	*ir.Language
	holders     ir.Contexts
	known       map[*ir.Language]ir.Contexts
	steps, most int // of the present one
	spent       int // by all
	depth       int
	gaveUp      bool
}

// start begins a rehearsal, which stops once it is past some work.
func (r *rehearsal) start(work int) { r.steps, r.most = 0, (work+1)*stepsPerWork }

func (r *rehearsal) work() int { return r.steps / stepsPerWork }

// A split is where a match has its hole. The zero value is a match of the whole term.
type split struct {
	inside term.Value
	path   uint64 // a hash
}

func (r *rehearsal) match(l *ir.Language, p ir.Pattern, t term.Value) {
	if r.known[l] == nil {
		r.known[l] = l.Contexts()
	}
	before := r.steps
	r.Language, r.holders, r.gaveUp = l, r.known[l], false
	if r.scope(p, t, nil); r.gaveUp {
		r.steps = before
	}
}

func (r *rehearsal) spend(steps int) bool {
	r.steps, r.spent = r.steps+steps, r.spent+steps
	return r.steps <= r.most && !r.gaveUp
}

func (r *rehearsal) scope(p ir.Pattern, t term.Value, around ir.Pattern) []split {
	if !r.plausible(p, t) {
		return nil
	}
	return r.run(p, t, around)
}

func (r *rehearsal) plausible(p ir.Pattern, t term.Value) bool {
	if !r.spend(1) {
		return false
	}
	pair, isPair := t.(*term.Pair)
	switch p := p.(type) {
	case ir.PLit:
		return term.Equal(p.Value, t)
	case ir.PClass:
		return r.InClass(p, t)
	case ir.PBind:
		return r.plausible(p.Pattern, t)
	case ir.PHide:
		return r.plausible(p.Pattern, t)
	case ir.PSide:
		return r.plausible(p.Pattern, t)
	case ir.PCons:
		return isPair && r.plausible(p.Head, pair.Car) && r.plausible(p.Tail, pair.Cdr)
	case ir.PRepeat:
		return r.plausible(p.Tail, t) || isPair && r.plausible(p.Item, pair.Car) && r.plausible(p, pair.Cdr)
	case ir.PInHole:
		return r.plausible(p.Outer, t) && r.anywhere(p.Inner, t)
	}
	return true
}

func (r *rehearsal) anywhere(p ir.Pattern, t term.Value) bool {
	pair, isPair := t.(*term.Pair)
	return r.plausible(p, t) || isPair && (r.anywhere(p, pair.Car) || r.anywhere(p, pair.Cdr))
}

func only(fits bool, s split) []split {
	if fits {
		return []split{s}
	}
	return nil
}

// run lists the matches of p or, unless around is nil, its decompositions around a term that may match that.
func (r *rehearsal) run(p ir.Pattern, t term.Value, around ir.Pattern) (found []split) {
	if !r.spend(2) {
		return nil
	}
	switch p := p.(type) {
	case ir.PLit, ir.PClass:
		return only(around == nil && r.plausible(p, t), split{})
	case ir.PHole:
		if around != nil {
			return only(r.plausible(around, t), split{inside: t})
		}
		_, isHole := t.(term.Hole)
		return only(isHole, split{})
	case ir.PNt:
		return r.expand(p.Nonterminal, t, around)
	case ir.PBind:
		return r.run(p.Pattern, t, around)
	case ir.PSide:
		return r.run(p.Pattern, t, around)
	case ir.PHide:
		if around == nil {
			return r.run(p.Pattern, t, nil)
		}
	case ir.PCons:
		return r.beside(p.Head, p.Tail, t, around)
	case ir.PRepeat:
		found = r.scope(p.Tail, t, around)
		if pair, ok := t.(*term.Pair); ok && (!term.IsNull(pair.Cdr) || r.plausible(p.Tail, pair.Cdr)) {
			found = append(found, r.beside(p.Item, p, t, around)...)
		}
	case ir.PInHole:
		for _, outer := range r.run(p.Outer, t, p.Inner) {
			for _, inner := range r.run(p.Inner, outer.inside, around) {
				found = append(found, inner.within(outer.path))
			}
		}
	case ir.PUnordered:
		return only(around == nil, split{})
	}
	return found
}

func (s split) within(step uint64) split {
	if s.inside != nil {
		s.path = s.path*1_000_003 + step
	}
	return s
}

func (r *rehearsal) beside(head, tail ir.Pattern, t term.Value, around ir.Pattern) (found []split) {
	pair, ok := t.(*term.Pair)
	if !ok {
		return nil
	}
	both := func(inHead, inTail ir.Pattern) {
		heads := r.run(head, pair.Car, inHead)
		if len(heads) == 0 {
			return
		}
		tails := r.run(tail, pair.Cdr, inTail)
		for _, h := range heads {
			if !r.spend(2 * len(tails)) {
				return
			}
			for _, s := range tails {
				if s = s.within(2); inHead != nil {
					s = h.within(1)
				}
				found = append(found, s)
			}
		}
	}
	if around == nil || r.holders.Holed(head) {
		both(around, nil)
	}
	if around != nil && r.holders.Holed(tail) {
		both(nil, around)
	}
	return found
}

func (r *rehearsal) expand(n *ir.Nonterminal, t term.Value, around ir.Pattern) (found []split) {
	r.depth++
	defer func() { r.depth-- }()
	r.gaveUp = r.gaveUp || r.depth > maxDescent
	for _, production := range n.Productions {
		for _, s := range r.scope(production, t, around) {
			if around == nil {
				return []split{s}
			}
			if r.spend(len(found)) && !slices.ContainsFunc(found, func(known split) bool { return known.path == s.path }) {
				found = append(found, s)
			}
		}
	}
	return found
}
