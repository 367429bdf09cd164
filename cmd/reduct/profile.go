package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"sync"
	"text/tabwriter"
	"time"

	"github.com/reduct-lang/reduct/internal/engine"
)

// profiles collects the profile of each session that a command starts.
type profiles struct {
	sync.Mutex
	all []*engine.Profile
}

func (p *profiles) start() *engine.Profile {
	p.Lock()
	defer p.Unlock()
	p.all = append(p.all, new(engine.Profile))
	return p.all[len(p.all)-1]
}

func totalTime(c *engine.Cost) time.Duration {
	total := c.Time
	for _, rule := range c.Rules {
		total += rule.Time
	}
	return total
}

// costliestFirst leaves out what never ran.
func costliestFirst(costs []*engine.Cost) []*engine.Cost {
	costs = slices.DeleteFunc(slices.Clone(costs), func(c *engine.Cost) bool { return c.Calls == 0 })
	slices.SortStableFunc(costs, func(a, b *engine.Cost) int { return cmp.Compare(totalTime(b), totalTime(a)) })
	return costs
}

func (p *profiles) print(out io.Writer) {
	var definitions []*engine.Cost
	for _, profile := range p.all {
		definitions = append(definitions, profile.Definitions...)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	milliseconds := func(c *engine.Cost) float64 { return totalTime(c).Seconds() * 1000 }
	fmt.Fprintln(table, "ms\tcalls\tcache hits\tapplied\t  definition or rule")
	for _, d := range costliestFirst(definitions) {
		fmt.Fprintf(table, "%.1f\t%d\t%d\t\t  %s  %v\n", milliseconds(d), d.Calls, d.Hits, d.Name, d.At)
		for _, rule := range costliestFirst(d.Rules) {
			fmt.Fprintf(table, "%.1f\t%d\t\t%d\t    %s  %v\n", milliseconds(rule), rule.Calls, rule.Hits, rule.Name, rule.At)
		}
	}
	table.Flush()
}
