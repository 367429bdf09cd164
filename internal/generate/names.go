package generate

import (
	"iter"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// An environment makes the repeated names of one pattern agree while a term is built for it. A
// variable under ellipses has a value for each repetition, and so a length for each ellipsis.
// The nil environment serves a pattern in which nothing is repeated.
type environment struct {
	shared  map[*model.Var]bool
	entries []entry // a stack, so that a part can be tried again
	path    []rune  // the repetition of each enclosing ellipsis
}

// An entry holds a term or a length. Its key is a *model.Var, or the symbol of a group of
// parts that must differ. A variable's path is a prefix of the repetitions that lead to a value.
type entry struct {
	key   any
	path  string
	value term.Value
}

func newEnvironment(rule *node) *environment {
	if !rule.irregular {
		return nil
	}
	return &environment{shared: rule.shared}
}

// at returns the last levels of the path.
func (e *environment) at(levels int) string { return string(e.path[max(0, len(e.path)-levels):]) }

func (e *environment) find(v *model.Var, levels int) term.Value {
	path := e.at(levels)
	for _, entry := range e.entries {
		if entry.key == v && entry.path == path {
			return entry.value
		}
	}
	return nil
}

// value returns what v stands for in the present repetition, or nil.
func (e *environment) value(v *model.Var) term.Value {
	if e == nil || v.Depth > len(e.path) {
		return nil
	}
	return e.find(v, v.Depth)
}

func (e *environment) bind(v *model.Var, t term.Value) {
	if e != nil && e.shared[v] {
		e.entries = append(e.entries, entry{v, e.at(v.Depth), t})
	}
}

// join adds t to a group, unless the group has it already.
func (e *environment) join(group *term.Symbol, t term.Value) bool {
	if e == nil {
		return true
	}
	for _, entry := range e.entries {
		if entry.key == group && term.Equal(entry.value, t) {
			return false
		}
	}
	e.entries = append(e.entries, entry{key: group, value: t})
	return true
}

// drivers iterates over the shared variables that fix the length of a repeated item, each with
// the number of its ellipses that are outside the item's own.
func (e *environment) drivers(item model.Item) iter.Seq2[*model.Var, int] {
	return func(yield func(*model.Var, int) bool) {
		more := e != nil
		visit := func(v *model.Var, inside int) {
			if more && v != nil && e.shared[v] && v.Depth >= inside {
				more = yield(v, v.Depth-inside)
			}
		}
		var walk func(item model.Item, inside int)
		walk = func(item model.Item, inside int) {
			if item.Ellipsis != nil {
				visit(item.Ellipsis.Length, inside)
				inside++
			}
			if name, ok := item.Pattern.(*model.Name); ok {
				visit(name.Var, inside)
			}
			items := model.Items(item.Pattern)
			for i, child := range model.Children(item.Pattern) {
				if items != nil {
					walk(items[i], inside)
				} else {
					walk(model.Item{Pattern: child}, inside)
				}
			}
		}
		if more {
			walk(item, 0)
		}
	}
}

// length returns how often a repeated item must come, if that is settled.
func (e *environment) length(item model.Item) (n int, settled bool) {
	for v, levels := range e.drivers(item) {
		if n, ok := e.find(v, levels).(int); ok {
			return n, true
		}
	}
	return 0, false
}

// repeat calls body for each of n repetitions of an item, while that returns true.
func (e *environment) repeat(item model.Item, n int, body func(i int) bool) bool {
	for v, levels := range e.drivers(item) {
		e.entries = append(e.entries, entry{v, e.at(levels), n})
	}
	for i := range n {
		if e != nil {
			e.path = append(e.path, rune(i))
		}
		ok := body(i)
		if e != nil {
			e.path = e.path[:len(e.path)-1]
		}
		if !ok {
			return false
		}
	}
	return true
}
