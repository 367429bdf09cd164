package generate

import (
	"math/bits"
	"math/rand/v2"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// Guidance keeps, for each feature that a run of the property has shown, a small input that shows
// it, and mutates the inputs of the rarest features. A feature is a hash of one of:
//
//   - a rule, clause or inference that applied, with roughly how often it did;
//   - two of those that applied one after the other;
//   - the last three reduction rules that applied;
//   - the set of the reduction rules that have applied so far;
//   - the set of one definition's rules that applied in the whole run, if it is small.
//
// Inputs that get past the guard of a property, such as a type checker, reach rules that others
// do not, and so it is they that are bred.

// A probe watches one run of a property at a time. It is an engine.Observer.
type probe struct {
	rules    map[any]*ruleCount
	sets     map[model.Definition]*ruleSet
	applied  []*ruleCount
	features []uint32
	previous uint32
	steps    [2]uint32 // the last reduction rules
	stepSet  uint32

	cost, allowed int // uses of definitions, so far and at most
	largest       int // argument that was measured
	measured      int // the cost at which the last measure is paid for
	first         question
}

type ruleCount struct {
	id, count uint32
	set       *ruleSet // of its definition
}

// A ruleSet sums up the rules of one definition that have applied.
type ruleSet struct{ sum, size uint32 }

// largestSet keeps the sets that are features from being as many as the runs.
const largestSet = 6

// overrun is the panic with which a probe ends a run that has cost too much.
type overrun struct{}

func (p *probe) reset(allowed int) {
	for _, rule := range p.applied {
		rule.count, *rule.set = 0, ruleSet{}
	}
	*p = probe{rules: p.rules, sets: p.sets, applied: p.applied[:0], features: p.features[:0], allowed: allowed}
}

func (p *probe) Enter(d model.Definition, args term.Value, _ bool) {
	// A term that shares its parts can double with each call, and then one comparison never ends.
	// So arguments are measured now and then, and their size counts as a cost.
	if p.cost++; p.cost > p.measured+callsPerMeasure {
		pairs := pairsIn(args, min(p.allowed, mostMeasured)+1)
		p.largest, p.measured = max(p.largest, pairs), p.cost+pairs/pairsPerCall
	}
	if p.overran() {
		panic(overrun{})
	}
	if j, ok := d.(*model.Judgment); ok && p.cost == 1 {
		p.first = question{j, args}
	}
}

const callsPerMeasure, pairsPerCall, mostMeasured = 32, 128, 1 << 20

func (p *probe) spent() int    { return max(p.cost, p.largest) }
func (p *probe) overran() bool { return p.spent() > p.allowed }

// pairsIn counts the pairs of t as a tree, up to a bound.
func pairsIn(t term.Value, bound int) (n int) {
	for pair, ok := t.(*term.Pair); ok && n < bound; pair, ok = pair.Cdr.(*term.Pair) {
		n += 1 + pairsIn(pair.Car, bound-n-1)
	}
	return n
}

func (p *probe) Leave(model.Definition, term.Value) {}

// mostFeatures bounds what one long run adds.
const mostFeatures = 4096

func (p *probe) Fired(d model.Definition, rule any) {
	r := p.rules[rule]
	if r == nil {
		if p.sets[d] == nil {
			p.sets[d] = new(ruleSet)
		}
		r = &ruleCount{id: term.Mix(uint32(len(p.rules)), 1), set: p.sets[d]}
		p.rules[rule] = r
	}
	if r.count++; r.count == 1 {
		p.applied, *r.set = append(p.applied, r), ruleSet{r.set.sum + r.id, r.set.size + 1}
	}
	if len(p.features) >= mostFeatures {
		return
	}
	p.features, p.previous = append(p.features, term.Mix(p.previous, r.id)), r.id
	if _, reduces := d.(*model.Relation); reduces {
		if r.count == 1 {
			p.stepSet += r.id
			p.features = append(p.features, p.stepSet)
		}
		p.features = append(p.features, term.Mix(term.Mix(p.steps[0], p.steps[1]), ^r.id))
		p.steps = [2]uint32{p.steps[1], r.id}
	}
}

// A corpus holds the inputs that are worth changing.
type corpus struct {
	byHash   map[uint32]*feature
	features []*feature
	runs     int
}

type feature struct {
	input *input
	hits  int // how many runs have shown it
	last  int // the last of them
}

type input struct {
	term  term.Value
	size  int
	spots spots // made on first use
}

// largestCorpus bounds the memory of a long campaign.
const largestCorpus = 50_000

// record notes what a run showed. An input takes over a feature from one that is no smaller,
// and now and then from any, so that the corpus drifts where there is nothing new to lead it.
func (c *corpus) record(r *rand.Rand, t term.Value, p *probe) {
	if len(p.applied) == 0 {
		return
	}
	c.runs++
	for _, rule := range p.applied {
		p.features = append(p.features, term.Mix(rule.id, uint32(min(bits.Len32(rule.count), 5))))
		if rule.set.size <= largestSet {
			p.features = append(p.features, ^rule.set.sum)
		}
	}
	in := &input{term: t, size: size(t)}
	slack := 0
	if oneIn(r, 4) {
		slack = geometric(r, 4)
	}
	for _, hash := range p.features {
		f := c.byHash[hash]
		if f == nil {
			if len(c.features) == largestCorpus {
				continue
			}
			f = &feature{input: in}
			c.byHash[hash], c.features = f, append(c.features, f)
		}
		if f.last != c.runs {
			if f.last, f.hits = c.runs, f.hits+1; in.size <= f.input.size+slack {
				f.input = in
			}
		}
	}
}

// choose returns the input of a rare feature. Choosing counts against a feature, so one that
// cannot be reached again does not take all the attention.
func (c *corpus) choose(r *rand.Rand) *input {
	cost := func(f *feature) int { return f.hits * f.input.size }
	best := pick(r, c.features)
	for range r.IntN(4) {
		if other := pick(r, c.features); cost(other) < cost(best) {
			best = other
		}
	}
	best.hits++
	return best.input
}
