package rx

import (
	"slices"
	"unicode"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// Find returns the first match that starts at or after from, or nil: the start and end of the
// whole and then of each group, with -1 for a group that did not match. The text before from
// counts for ^ and for looking behind.
func (r *Regexp) Find(text []rune, from int, guard *limit.Guard) []int {
	match, _ := r.FindInPrefix(text, from, guard)
	return match
}

// FindInPrefix is Find in a text that may go on. It also reports whether more of it could change the answer.
func (r *Regexp) FindInPrefix(text []rune, from int, guard *limit.Guard) (match []int, unsure bool) {
	first := r.program[1] // after the mark of the whole
	m := matcher{program: r.program, text: text, guard: guard, registers: slices.Repeat([]int{-1}, r.registers)}
	for start := from; start <= len(text); start++ {
		if _, ok := m.run(0, start, anywhere); ok {
			return m.registers[:2*(r.Groups+1)], m.metEnd
		} else if first.op == opAssert && first.assertion == atStart {
			return nil, m.metEnd
		}
	}
	return nil, true
}

type matcher struct {
	program   []instruction
	text      []rune
	guard     *limit.Guard
	registers []int
	choices   []choice
	trail     []undo
	metEnd    bool // the end of the text made a difference
}

// A choice is where to resume on failure: at each position from last down to first.
type choice struct{ pc, first, last, trail int }

type undo struct{ register, value int }

const anywhere = -1

func (m *matcher) set(register, value int) {
	m.trail = append(m.trail, undo{register, m.registers[register]})
	m.registers[register] = value
}

func (m *matcher) unwind(length int) {
	for _, u := range slices.Backward(m.trail[length:]) {
		m.registers[u.register] = u.value
	}
	m.trail = m.trail[:length]
}

// run matches from pc up to an opAccept, which must be reached at position goal unless that is
// anywhere. It leaves no choices behind, and on failure leaves the registers as they were.
func (m *matcher) run(pc, at, goal int) (end int, ok bool) {
	choices, trail := len(m.choices), len(m.trail)
	for {
		m.guard.Poll("a regular expression", source.Span{})
		if m.program[pc].op != opAccept {
			pc, at, ok = m.step(pc, at)
		} else if ok = goal == anywhere || at == goal; ok {
			m.choices = m.choices[:choices]
			return at, true
		}
		if ok {
			continue
		}
		if len(m.choices) == choices {
			m.unwind(trail)
			return 0, false
		}
		c := &m.choices[len(m.choices)-1]
		pc, at = c.pc, c.last
		m.unwind(c.trail)
		if c.last--; c.last < c.first {
			m.choices = m.choices[:len(m.choices)-1]
		}
	}
}

func (m *matcher) step(pc, at int) (nextPC, nextAt int, ok bool) {
	in, next := &m.program[pc], pc+1
	switch in.op {
	case opClass:
		m.metEnd = m.metEnd || at == len(m.text)
		return next, at + 1, at < len(m.text) && in.class.has(m.text[at])
	case opRepeat:
		end := at
		for end < len(m.text) && end-at < in.max && in.class.has(m.text[end]) {
			end++
		}
		if m.metEnd = m.metEnd || end == len(m.text) && end-at < in.max; end > at+in.min {
			m.choices = append(m.choices, choice{next, at + in.min, end - 1, len(m.trail)})
		}
		return next, end, end >= at+in.min
	case opSplit:
		later := in.target
		if in.lazy {
			next, later = later, next
		}
		m.choices = append(m.choices, choice{later, at, at, len(m.trail)})
	case opJump:
		next = in.target
	case opMark:
		m.set(in.register, at)
	case opCapture:
		m.set(2*in.group, m.registers[in.register])
		m.set(2*in.group+1, at)
	case opExitIfEmpty:
		if m.registers[in.register] == at {
			next = in.target
		}
	case opAssert:
		m.metEnd = m.metEnd || at == len(m.text) && in.assertion != atStart && in.assertion != atLineStart
		return next, at, m.holds(in.assertion, at)
	case opCaptured:
		return next, at, m.registers[2*in.group] >= 0
	case opBackreference:
		at, ok = m.again(in, at)
		return next, at, ok
	case opAtomic:
		at, ok = m.run(next, at, anywhere)
		return in.target, at, ok
	case opLook:
		return in.target, at, m.look(in, next, at) != in.negated
	case opIf:
		if _, ok := m.run(next, at, anywhere); ok {
			return in.target, at, true
		}
		next = in.otherwise
	}
	return next, at, true
}

func (m *matcher) look(in *instruction, body, at int) (found bool) {
	if !in.behind {
		_, found = m.run(body, at, anywhere)
		return found
	}
	for start := at; !found && start >= max(0, at-in.max); start-- {
		_, found = m.run(body, start, at)
	}
	return found
}

func (m *matcher) again(in *instruction, at int) (end int, ok bool) {
	from, to := m.registers[2*in.group], m.registers[2*in.group+1]
	if end = at + to - from; from < 0 || end > len(m.text) {
		m.metEnd = m.metEnd || from >= 0
		return 0, false
	}
	return end, slices.EqualFunc(m.text[from:to], m.text[at:end], func(a, b rune) bool {
		return a == b || in.foldCase && unicode.ToLower(a) == unicode.ToLower(b)
	})
}

func (m *matcher) holds(a assertion, at int) bool {
	switch a {
	case atStart:
		return at == 0
	case atEnd:
		return at == len(m.text)
	case atLineStart:
		return at == 0 || m.text[at-1] == '\n'
	case atLineEnd:
		return at == len(m.text) || m.text[at] == '\n'
	}
	return (m.isWord(at-1) != m.isWord(at)) == (a == atWordBoundary)
}

func (m *matcher) isWord(at int) bool {
	if at < 0 || at >= len(m.text) {
		return false
	}
	r := m.text[at]
	return r <= unicode.MaxASCII && (r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r))
}
