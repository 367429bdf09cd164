package binding

import (
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/term"
)

// VariableNotIn returns a symbol that does not occur in t. Models print these names and test for
// them, so the choice is Redex's: like itself if it is unused, or else its stem with the least
// number that no symbol of t with that stem as a prefix ends in.
func VariableNotIn(t term.Value, like *term.Symbol) *term.Symbol {
	return VariablesNotIn(t, []*term.Symbol{like})[0]
}

// VariablesNotIn is VariableNotIn for several symbols, which also differ from one another.
func VariablesNotIn(t term.Value, like []*term.Symbol) []*term.Symbol {
	var used symbolSet
	chosen := make([]*term.Symbol, len(like))
	for i, name := range like {
		if used == nil && (i > 0 || term.Summarize(t)&name.Bit() != 0) {
			used = symbolsOf(t)
		}
		if i > 0 {
			used[chosen[i-1]] = struct{}{}
		}
		chosen[i] = used.avoid(name)
	}
	return chosen
}

type symbolSet map[*term.Symbol]struct{}

func symbolsOf(t term.Value) symbolSet {
	set := symbolSet{}
	for todo := []term.Value{t}; len(todo) > 0; {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for p, ok := next.(*term.Pair); ok; p, ok = next.(*term.Pair) {
			todo, next = append(todo, p.Cdr), p.Car
		}
		if s, ok := next.(*term.Symbol); ok {
			set[s] = struct{}{}
		}
	}
	return set
}

func (used symbolSet) avoid(like *term.Symbol) *term.Symbol {
	if _, taken := used[like]; !taken {
		return like
	}
	stem, _ := cutNumber(like.Name())
	if stem == "" {
		stem = like.Name()
	}
	numbers := map[int]bool{}
	for s := range used {
		if s.ID() == 0 && s.Interned() {
			continue // x«7» ends in no number, and asking for its name would intern it
		}
		if _, digits := cutNumber(s.Name()); digits != "" && strings.HasPrefix(s.Name(), stem) {
			n, _ := strconv.Atoi(digits)
			numbers[n] = true
		}
	}
	for n := 1; ; n++ {
		if numbers[n] {
			continue
		}
		candidate := term.Intern(stem + strconv.Itoa(n))
		if _, taken := used[candidate]; !taken {
			return candidate
		}
	}
}

func cutNumber(name string) (stem, digits string) {
	stem = strings.TrimRight(name, "0123456789")
	return stem, name[len(stem):]
}
