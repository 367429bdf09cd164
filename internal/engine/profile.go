package engine

import (
	"time"

	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
)

// A Profile says where an engine's time goes. The clock always runs for one Cost, so nothing is
// counted twice, and a rule is not charged for the definitions that it calls.
type Profile struct {
	Definitions []*Cost // in order of first use

	byPlace map[place]*Cost
	current *Cost // nil in host code outside any rule
	since   time.Time
}

// A Cost is what one definition or one of its rules took.
type Cost struct {
	Name  string
	At    source.Span
	Calls int // for a rule, how often its pattern was found to fit
	Hits  int // the calls that a memo answered; for a rule, those that gave a result
	// Time, for a definition, is that of choosing its rules and checking its contract. For a rule
	// it includes its escapes.
	Time  time.Duration
	Rules []*Cost
}

// A place identifies a definition, however often its form is evaluated.
type place struct {
	name string
	at   source.Span
}

// costOf returns nil if the engine is not profiling.
func (e *Engine) costOf(d model.Definition) *Cost {
	p := e.Profile
	if p == nil {
		return nil
	}
	name, at := d.Describe()
	if name == "" {
		name = "reduction-relation"
	}
	if p.byPlace == nil {
		p.byPlace = map[place]*Cost{}
	}
	cost := p.byPlace[place{name, at}]
	if cost == nil {
		cost = &Cost{Name: name, At: at}
		p.byPlace[place{name, at}], p.Definitions = cost, append(p.Definitions, cost)
	}
	return cost
}

func (c *Cost) hit() {
	if c != nil {
		c.Calls++
		c.Hits++
	}
}

// charge turns the clock over to next, and returns the cost that had it.
func (p *Profile) charge(next *Cost) (previous *Cost) {
	now := time.Now()
	if previous = p.current; previous != nil {
		previous.Time += now.Sub(p.since)
	}
	p.current, p.since = next, now
	return previous
}

// timed returns rule i of a definition with the clock around it.
func (p *Profile) timed(definition *Cost, i int, b *body, step match.Step) match.Step {
	if i == len(definition.Rules) {
		definition.Rules = append(definition.Rules, &Cost{Name: b.label, At: b.at})
	}
	cost := definition.Rules[i]
	return func(f *match.Frame) bool {
		defer p.charge(p.charge(cost))
		before := len(f.Results)
		cost.Calls++
		stop := step(f)
		if len(f.Results) > before {
			cost.Hits++
		}
		return stop
	}
}
