package dtree

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Stats describes a rule set and the work that was done with it.
type Stats struct {
	Symbols, Rules                                int
	HigherOrder, NonLinear, Conditional, ModuloAC int
	Arities, Heights                              map[int]int // how many rules have each
	Nodes                                         int         // of trees, as far as they were built
	Rewrites, BetaSteps                           int64
	BySymbol                                      []SymbolCount // those that were rewritten
}

// A SymbolCount says how often the rules of one symbol fired.
type SymbolCount struct {
	Name     string
	Rewrites int64
}

// Add counts one symbol. Trees that were never needed may be nil.
func (s *Stats) Add(name string, patterns []*Pattern, rewrites int64, trees ...*Tree) {
	if s.Symbols++; s.Arities == nil {
		s.Arities, s.Heights = map[int]int{}, map[int]int{}
	}
	count := func(total *int, holds bool) {
		if holds {
			*total++
		}
	}
	for _, p := range patterns {
		s.Rules++
		s.Arities[p.Arity]++
		s.Heights[p.height]++
		count(&s.HigherOrder, p.higherOrder)
		count(&s.NonLinear, p.nonLinear)
		count(&s.Conditional, p.conditions > 0)
		count(&s.ModuloAC, p.search)
	}
	for _, t := range trees {
		if t != nil {
			s.Nodes += len(t.nodes)
		}
	}
	if s.Rewrites += rewrites; rewrites > 0 {
		s.BySymbol = append(s.BySymbol, SymbolCount{name, rewrites})
	}
}

// busiest is the number of symbols whose counts String lists.
const busiest = 20

// String returns a table, one figure a line.
func (s *Stats) String() string {
	var out strings.Builder
	line := func(label string, value any) { fmt.Fprintf(&out, "%-20s %v\n", label, value) }
	line("symbols", s.Symbols)
	line("rules", s.Rules)
	line("  higher-order", s.HigherOrder)
	line("  non-linear", s.NonLinear)
	line("  conditional", s.Conditional)
	line("  modulo AC", s.ModuloAC)
	line("  by arity", distribution(s.Arities))
	line("  by height", distribution(s.Heights))
	line("tree nodes built", s.Nodes)
	line("beta steps", s.BetaSteps)
	line("rewrites", s.Rewrites)
	counts := slices.SortedStableFunc(slices.Values(s.BySymbol), func(a, b SymbolCount) int {
		return cmp.Compare(b.Rewrites, a.Rewrites)
	})
	for _, c := range counts[:min(len(counts), busiest)] {
		line("  "+c.Name, c.Rewrites)
	}
	if len(counts) > busiest {
		fmt.Fprintf(&out, "  and %d more symbols\n", len(counts)-busiest)
	}
	return out.String()
}

func distribution(counts map[int]int) string {
	var parts []string
	for _, value := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d:%d", value, counts[value]))
	}
	return cmp.Or(strings.Join(parts, " "), "none")
}
