package binding

import (
	"slices"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/term"
)

// VariableNotIn returns a symbol that does not occur in t. Models print these names and test for
// them, so the choice is Redex's: like itself if it is unused, or else its stem with the least
// number that no symbol of t with that stem as a prefix ends in.
func VariableNotIn(t term.Value, like *term.Symbol) *term.Symbol {
	if term.Summarize(t)&like.Bit() == 0 {
		return like
	}
	stem, _ := cutNumber(like.Name())
	if stem == "" {
		stem = like.Name()
	}
	occurs, numbers := false, make([]int, 0, 16)
	for todo := append(make([]term.Value, 0, 32), t); len(todo) > 0; {
		rest := todo[len(todo)-1]
		for todo = todo[:len(todo)-1]; rest != nil; {
			element := rest
			if p, ok := rest.(*term.Pair); ok {
				element, rest = p.Car, p.Cdr
			} else {
				rest = nil
			}
			switch element := element.(type) {
			case *term.Pair:
				if element.Summary()&term.Numbered != 0 || !occurs && element.Summary()&like.Bit() != 0 {
					todo = append(todo, element)
				}
			case *term.Symbol:
				occurs = occurs || element == like
				if n, ok := numberAfter(stem, element); ok {
					numbers = append(numbers, n)
				}
			}
		}
	}
	if !occurs {
		return like
	}
	slices.Sort(numbers)
	least := 1
	for _, n := range numbers {
		if n == least {
			least++
		}
	}
	return term.Intern(stem + strconv.Itoa(least))
}

// VariablesNotIn is VariableNotIn for several symbols, which also differ from one another.
func VariablesNotIn(t term.Value, like []*term.Symbol) []*term.Symbol {
	chosen := make([]*term.Symbol, len(like))
	for i, name := range like {
		chosen[i] = VariableNotIn(t, name)
		t = term.Cons(chosen[i], t)
	}
	return chosen
}

// numberAfter returns the number that s ends in, if it starts with stem.
func numberAfter(stem string, s *term.Symbol) (int, bool) {
	if s.ID() == 0 && s.Interned() {
		return 0, false // x«7» ends in no number, and asking for its name would intern it
	}
	if !strings.HasPrefix(s.Name(), stem) {
		return 0, false
	}
	_, digits := cutNumber(s.Name())
	if digits == "" {
		return 0, false
	}
	n, err := strconv.Atoi(digits)
	return n, err == nil
}

func cutNumber(name string) (stem, digits string) {
	end := len(name)
	for end > 0 && '0' <= name[end-1] && name[end-1] <= '9' {
		end--
	}
	return name[:end], name[end:]
}
