package bridge

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Cache holds what one place in host code has compiled, such as the pattern of a redex-match,
// so that evaluating it again costs next to nothing.
//
// The result depends on which local definitions the operands are, but not on the closures of
// its escapes: the compiled escapes call whichever closures the running evaluation brought.
type Cache[T any] struct {
	s       *Session
	slots   []any
	compile func(m *vm.Machine, l *Linker) T

	escapes  bool
	closures []vm.Value // the operands of the running evaluation
	entries  []entry[T]
}

type entry[T any] struct {
	definitions []vm.Value // the operands, with nil for each closure
	compiled    T
}

// entriesPerSite allows for a clause that is shared by a metafunction and its extensions.
const entriesPerSite = 8

// NewCache returns a cache for a place with the slots of a parse.Unit.
func NewCache[T any](s *Session, slots []any, compile func(m *vm.Machine, l *Linker) T) *Cache[T] {
	isEscape := func(slot any) bool { return vm.Is[*model.Escape](slot) }
	return &Cache[T]{s: s, slots: slots, compile: compile, escapes: slices.ContainsFunc(slots, isEscape)}
}

// Use calls body with what was compiled for the operands. Its escapes work until body returns.
func (c *Cache[T]) Use(m *vm.Machine, operands []vm.Value, body func(T) vm.Value) vm.Value {
	if c.escapes {
		outer := c.closures
		c.closures = operands
		defer func() { c.closures = outer }()
	}
	return body(c.Get(m, operands))
}

// HasEscapes reports whether the place has an escape. If not, Get can stand in for Use.
func (c *Cache[T]) HasEscapes() bool { return c.escapes }

// Get returns what was compiled for the operands.
func (c *Cache[T]) Get(m *vm.Machine, operands []vm.Value) T {
search:
	for i := range c.entries {
		for j, definition := range c.entries[i].definitions {
			if definition != nil && definition != operands[j] {
				continue search
			}
		}
		return c.entries[i].compiled
	}
	l, definitions := &Linker{c.s, map[any]any{}}, make([]vm.Value, len(c.slots))
	for i, slot := range c.slots {
		if draft, ok := slot.(*model.Escape); ok {
			l.linkEscape(draft).Call = func(thread model.Thread, args []term.Value) term.Value {
				return thread.(*Session).callEscape(c.closures[i], args, &draft.At)
			}
			continue
		}
		definitions[i] = operands[i]
		l.linkDefinition(slot.(model.Definition), operands[i])
	}
	compiled := c.compile(m, l)
	if len(c.entries) == entriesPerSite {
		c.entries = slices.Delete(c.entries, 0, 1)
	}
	c.entries = append(c.entries, entry[T]{definitions, compiled})
	return compiled
}
