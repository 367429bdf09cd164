package parsertools

// A lexer's regular expressions include intersection and complement, so its automaton is made of
// derivatives (Brzozowski; Owens, Reppy and Turon): the derivative of r by a character matches
// what may follow that character in r. Expressions are kept in a normal form and shared, so that
// each has finitely many derivatives and equal ones are the same pointer.

import (
	"encoding/binary"
	"math"
	"slices"
	"unicode/utf8"
)

type operator byte

const (
	charClass operator = iota
	concatenation
	repetition
	union
	intersection
	complement
)

const unbounded = math.MaxInt32

type regex struct {
	id       int
	operator operator
	parts    []*regex
	has      func(rune) bool // of a class
	min, max int             // of a repetition
	nullable bool            // it matches the empty string
}

// An algebra makes the expressions of one lexer.
type algebra struct {
	known                      map[string]*regex
	chars                      map[rune]*regex
	count                      int
	nothing, empty, everything *regex
}

func newAlgebra() *algebra {
	a := &algebra{known: map[string]*regex{}, chars: map[rune]*regex{}}
	a.nothing = a.intern(regex{operator: union})
	a.empty = a.intern(regex{operator: concatenation, nullable: true})
	a.everything = a.not(a.nothing)
	return a
}

func appendIDs(key []byte, parts []*regex) []byte {
	for _, part := range parts {
		key = binary.AppendUvarint(key, uint64(part.id))
	}
	return key
}

func (a *algebra) intern(r regex) *regex {
	key := binary.AppendUvarint(binary.AppendUvarint([]byte{byte(r.operator)}, uint64(r.min)), uint64(r.max))
	key = appendIDs(key, r.parts)
	if a.known[string(key)] == nil {
		a.count++
		r.id, a.known[string(key)] = a.count, &r
	}
	return a.known[string(key)]
}

func (a *algebra) class(has func(rune) bool) *regex {
	a.count++
	return &regex{id: a.count, has: has}
}

func (a *algebra) char(c rune) *regex {
	if a.chars[c] == nil {
		a.chars[c] = a.class(func(r rune) bool { return r == c })
	}
	return a.chars[c]
}

func (a *algebra) then(first, second *regex) *regex {
	switch {
	case first == a.nothing || second == a.empty:
		return first
	case second == a.nothing || first == a.empty:
		return second
	case first.operator == concatenation:
		return a.then(first.parts[0], a.then(first.parts[1], second))
	}
	return a.intern(regex{operator: concatenation, parts: []*regex{first, second}, nullable: first.nullable && second.nullable})
}

func (a *algebra) sequence(parts []*regex) *regex {
	result := a.empty
	for _, part := range slices.Backward(parts) {
		result = a.then(part, result)
	}
	return result
}

func (a *algebra) repeat(least, most int, body *regex) *regex {
	if most == 0 {
		return a.empty
	}
	return a.intern(regex{operator: repetition, parts: []*regex{body}, min: least, max: most, nullable: least == 0 || body.nullable})
}

func (a *algebra) not(r *regex) *regex {
	if r.operator == complement {
		return r.parts[0]
	}
	return a.intern(regex{operator: complement, parts: []*regex{r}, nullable: !r.nullable})
}

// join makes a union or an intersection.
func (a *algebra) join(op operator, parts ...*regex) *regex {
	unit, zero := a.nothing, a.everything
	if op == intersection {
		unit, zero = zero, unit
	}
	var flat []*regex
	for _, part := range parts {
		if part == zero {
			return zero
		} else if part.operator == op {
			flat = append(flat, part.parts...)
		} else if part != unit {
			flat = append(flat, part)
		}
	}
	slices.SortFunc(flat, func(x, y *regex) int { return x.id - y.id })
	switch flat = slices.Compact(flat); len(flat) {
	case 0:
		return unit
	case 1:
		return flat[0]
	}
	nullable := unit.nullable != slices.ContainsFunc(flat, func(r *regex) bool { return r.nullable != unit.nullable })
	return a.intern(regex{operator: op, parts: flat, nullable: nullable})
}

func (a *algebra) derive(r *regex, c rune) *regex {
	switch r.operator {
	case charClass:
		if r.has(c) {
			return a.empty
		}
	case concatenation:
		if r == a.empty {
			break
		}
		derived := a.then(a.derive(r.parts[0], c), r.parts[1])
		if r.parts[0].nullable {
			derived = a.join(union, derived, a.derive(r.parts[1], c))
		}
		return derived
	case repetition:
		most := r.max
		if most != unbounded {
			most--
		}
		return a.then(a.derive(r.parts[0], c), a.repeat(max(0, r.min-1), most, r.parts[0]))
	case complement:
		return a.not(a.derive(r.parts[0], c))
	default:
		return a.join(r.operator, a.deriveAll(r.parts, c)...)
	}
	return a.nothing
}

func (a *algebra) deriveAll(parts []*regex, c rune) []*regex {
	derived := make([]*regex, len(parts))
	for i, part := range parts {
		derived[i] = a.derive(part, c)
	}
	return derived
}

// An automaton runs all the rules of a lexer at once.
type automaton struct {
	*algebra
	states map[string]*state
}

// A state is what each rule has yet to match.
type state struct {
	rules   []*regex
	accepts int  // the first rule that has matched, or -1
	dead    bool // no rule can match any more
	ascii   [utf8.RuneSelf]*state
	others  map[rune]*state
}

func (a *automaton) state(rules []*regex) *state {
	key := string(appendIDs(nil, rules))
	if a.states[key] == nil {
		a.states[key] = &state{
			rules:   rules,
			accepts: slices.IndexFunc(rules, func(r *regex) bool { return r.nullable }),
			dead:    !slices.ContainsFunc(rules, func(r *regex) bool { return r != a.nothing }),
			others:  map[rune]*state{},
		}
	}
	return a.states[key]
}

func (a *automaton) step(from *state, c rune) *state {
	if c < utf8.RuneSelf {
		if from.ascii[c] == nil {
			from.ascii[c] = a.state(a.deriveAll(from.rules, c))
		}
		return from.ascii[c]
	}
	if from.others[c] == nil {
		from.others[c] = a.state(a.deriveAll(from.rules, c))
	}
	return from.others[c]
}
