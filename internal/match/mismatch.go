package match

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// Each x_!_1 and each ..._!_1 binds a variable of its own. When the whole pattern has matched, the
// values of the variables in one group must all differ.

type mismatchGroup struct {
	name *term.Symbol
	vars []*model.Var
}

func (c *Compiler) declareMismatches(p model.Pattern) []*mismatchGroup {
	var groups []*mismatchGroup
	declare := func(occurrence any, name *term.Symbol, depth int) {
		i := slices.IndexFunc(groups, func(g *mismatchGroup) bool { return g.name == name })
		if i < 0 {
			i, groups = len(groups), append(groups, &mismatchGroup{name: name})
		}
		if c.implicit == nil {
			c.implicit = map[any]*model.Var{}
		}
		v := &model.Var{Name: name, Depth: depth}
		c.implicit[occurrence], c.live[v], groups[i].vars = v, true, append(groups[i].vars, v)
	}
	var walk func(p model.Pattern, depth int)
	walk = func(p model.Pattern, depth int) {
		if mismatch, ok := p.(*model.Mismatch); ok {
			declare(mismatch, mismatch.Group, depth)
		}
		items := model.Items(p)
		for i, child := range model.Children(p) {
			if items == nil || items[i].Ellipsis == nil {
				walk(child, depth)
				continue
			}
			if e := items[i].Ellipsis; e.Group != nil {
				declare(e, e.Group, depth)
			}
			walk(child, depth+1)
		}
	}
	walk(p, 0)
	return groups
}

func (c *Compiler) requireDistinct(g *mismatchGroup) {
	getters := make([]func(*Frame) term.Value, len(g.vars))
	for i, v := range g.vars {
		getters[i] = c.bound[v].Getter()
	}
	c.Do(func(f *Frame) bool {
		var buffer [8]term.Value
		values := buffer[:0]
		for i, get := range getters {
			values = flatten(values, get(f), g.vars[i].Depth)
		}
		return distinct(values)
	})
}

func flatten(values []term.Value, t term.Value, depth int) []term.Value {
	if depth == 0 {
		return append(values, t)
	}
	for p, ok := t.(*term.Pair); ok; p, ok = p.Cdr.(*term.Pair) {
		values = flatten(values, p.Car, depth-1)
	}
	return values
}

// distinct sorts by hash, so that only neighbours need comparing.
func distinct(values []term.Value) bool {
	slices.SortFunc(values, func(x, y term.Value) int { return int(term.Hash(x)) - int(term.Hash(y)) })
	for i, x := range values {
		for _, y := range values[i+1:] {
			if term.Hash(y) != term.Hash(x) {
				break
			}
			if term.Equal(x, y) {
				return false
			}
		}
	}
	return true
}
