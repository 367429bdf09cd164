package regular

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// An atomSet is a set of terms that are not pairs.
type atomSet struct {
	has    func(term.Value) bool
	only   term.Value     // its one member, if it is a literal
	except []*term.Symbol // the symbols that it singles out to refuse
}

// An alphabet records what the atom sets of a space tell apart. There are infinitely many atoms,
// but those of one class that no set names all behave alike, so a few can stand for the rest.
type alphabet struct {
	sets     map[any]*Node
	literals map[uint32][]*Node // by hash
	prefixes []string
}

func newAlphabet() alphabet {
	return alphabet{sets: map[any]*Node{}, literals: map[uint32][]*Node{}}
}

func (s *Space) atomNode(set *atomSet) *Node {
	n := s.add(opAtoms)
	n.atoms = set
	return n
}

func (s *Space) keyedAtoms(key any, set *atomSet) *Node {
	if s.alphabet.sets[key] == nil {
		s.alphabet.sets[key] = s.atomNode(set)
	}
	return s.alphabet.sets[key]
}

func (a *alphabet) literal(v term.Value) *Node {
	for _, n := range a.literals[term.Hash(v)] {
		if n.atoms.has(v) {
			return n
		}
	}
	return nil
}

// Literal returns the set of the terms equal to v.
func (s *Space) Literal(v term.Value) *Node {
	if pair, ok := v.(*term.Pair); ok {
		return s.Pair(s.Literal(pair.Car), s.Literal(pair.Cdr))
	}
	n := s.alphabet.literal(v)
	if n == nil {
		n = s.atomNode(&atomSet{only: v, has: func(w term.Value) bool { return term.Equal(v, w) }})
		hash := term.Hash(v)
		s.alphabet.literals[hash] = append(s.alphabet.literals[hash], n)
	}
	return n
}

// Class returns the atoms of a built-in class. Which variables are not otherwise mentioned depends
// on a language, so that class is for SymbolsExcept.
func (s *Space) Class(c model.Class) *Node {
	return s.keyedAtoms(c, &atomSet{has: func(v term.Value) bool { return inClass(c, v) }})
}

func inClass(c model.Class, v term.Value) bool {
	if c == model.Any {
		return true
	}
	integer := func(sign int) bool {
		return c == model.Number || c == model.Real || c == model.Integer || c == model.Natural && sign >= 0
	}
	switch v := v.(type) {
	case int:
		return integer(v)
	case *big.Int:
		return integer(v.Sign())
	case float64, *big.Rat:
		return c == model.Number || c == model.Real
	case *term.Complex:
		return c == model.Number
	case *term.String:
		return c == model.String
	case bool:
		return c == model.Boolean
	case *term.Symbol:
		return c == model.Variable
	}
	return false
}

// SymbolsExcept returns all symbols but these.
func (s *Space) SymbolsExcept(names []*term.Symbol) *Node {
	refused := map[*term.Symbol]bool{}
	var key []*Node
	for _, name := range names {
		refused[name] = true
		key = append(key, s.Literal(name))
	}
	return s.keyedAtoms(s.Union(key...), &atomSet{except: names, has: func(v term.Value) bool {
		symbol, ok := v.(*term.Symbol)
		return ok && !refused[symbol]
	}})
}

// SymbolsWithPrefix returns the symbols that start with prefix.
func (s *Space) SymbolsWithPrefix(prefix string) *Node {
	if !slices.Contains(s.alphabet.prefixes, prefix) {
		s.alphabet.prefixes = append(s.alphabet.prefixes, prefix)
	}
	return s.keyedAtoms(prefix, &atomSet{has: func(v term.Value) bool {
		symbol, ok := v.(*term.Symbol)
		return ok && strings.HasPrefix(symbol.Name(), prefix)
	}})
}

// samplesOfAKind is enough distinct atoms for the usual repeated names and mismatches.
const samplesOfAKind = 3

// samples returns atoms of every kind that no literal names, the plainest first. Any atom at all
// is in the same sets as one of these, or in more by being a literal, or is singled out by an except.
func (a *alphabet) samples() []term.Value {
	var samples []term.Value
	take := func(count int, nth func(int) term.Value) {
		for i := 0; count > 0; i++ {
			v := nth(i)
			if v == nil {
				continue
			}
			_, isSymbol := v.(*term.Symbol)
			if a.literal(v) == nil {
				samples, count = append(samples, v), count-1
			} else if i == 0 && !isSymbol {
				samples = append(samples, v) // 0 and "" are worth a try whatever else they match
			}
		}
	}
	take(samplesOfAKind, func(i int) term.Value { return i })
	for _, prefix := range append([]string{""}, a.prefixes...) {
		take(samplesOfAKind, func(i int) term.Value { return a.symbolAfter(prefix, i) })
	}
	samples = append(samples, true, false)
	take(2, func(i int) term.Value { return term.NewString(strings.Repeat("a", i)) })
	take(1, func(i int) term.Value { return -1 - i })
	take(1, func(i int) term.Value { return 0.5 + float64(i) })
	take(1, func(i int) term.Value { return term.Rectangular(0, i+1) })
	samples = append(samples, term.Null, term.OpenHole)
	take(1, func(i int) term.Value { return term.InternKeyword("k" + strconv.Itoa(i)) })
	return samples
}

// symbolAfter returns the ith symbol that extends prefix, or nil if that has a longer prefix too.
func (a *alphabet) symbolAfter(prefix string, i int) term.Value {
	letter := 'a' + rune(i)
	if letter > 'z' {
		letter += 'α' - 'z' - 1
	}
	name := prefix + string(letter)
	if slices.Contains(a.prefixes, name) {
		return nil
	}
	return term.Intern(name)
}
