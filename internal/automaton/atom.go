package automaton

import (
	"math/big"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// atoms holds the nodes that are not made of others.
type atoms struct {
	classes     [model.VariableNotOtherwiseMentioned]*Node
	symbolSets  []symbolSet
	symbols     map[*term.Symbol]*Node // literals
	others      map[uint32][]literal   // literals that are not symbols, by hash
	anyLarge    bool                   // whether one of those is an int outside ofSmall
	anyCompound bool                   // whether one of those is a vector, box, table or structure
	anyFresh    bool                   // whether a pattern names a fresh symbol, which then differs from its kin
}

type literal struct {
	value term.Value
	node  *Node
}

// A symbolSet is the symbols that have a prefix, are not listed, and that a language does not mention.
type symbolSet struct {
	prefix string
	except []*term.Symbol
	lang   *model.Language
	node   *Node
}

func (set symbolSet) has(s *term.Symbol) bool {
	return (set.prefix == "" || strings.HasPrefix(s.Stem().Name(), set.prefix)) &&
		!slices.Contains(set.except, s) && (set.lang == nil || !set.lang.Mentions(s))
}

func (a *Automaton) initAtoms() {
	a.symbols, a.others = map[*term.Symbol]*Node{}, map[uint32][]literal{}
	a.classes[model.Any] = a.anything
}

func (a *Automaton) class(lang *model.Language, c model.Class) *Node {
	if c == model.VariableNotOtherwiseMentioned {
		return a.symbolSet(symbolSet{lang: lang})
	}
	if a.classes[c] == nil {
		a.classes[c] = a.newNode(atomKind)
	}
	return a.classes[c]
}

func (a *Automaton) symbolsExcept(names []*term.Symbol) *Node {
	a.anyFresh = a.anyFresh || slices.ContainsFunc(names, isFresh)
	return a.symbolSet(symbolSet{except: names})
}

func (a *Automaton) symbolsWithPrefix(prefix string) *Node {
	return a.symbolSet(symbolSet{prefix: prefix})
}

func (a *Automaton) symbolSet(set symbolSet) *Node {
	for _, known := range a.symbolSets {
		if known.prefix == set.prefix && known.lang == set.lang && slices.Equal(known.except, set.except) {
			return known.node
		}
	}
	set.node = a.newNode(atomKind)
	a.symbolSets = append(a.symbolSets, set)
	return set.node
}

func (a *Automaton) literal(v term.Value) *Node {
	if n := a.findLiteral(v); n != nil {
		return n
	}
	switch v := v.(type) {
	case term.Hole: // see Pin
		return a.openHole
	case *term.Pair:
		return a.pair(a.literal(v.Car), a.literal(v.Cdr), neither, false)
	case *term.Symbol:
		a.symbols[v], a.anyFresh = a.newNode(atomKind), a.anyFresh || isFresh(v)
		return a.symbols[v]
	case int:
		a.anyLarge = a.anyLarge || uint(v) >= uint(len(a.ofSmall))
	case term.Structural, *term.Vector, *term.Box:
		a.anyCompound = true
	}
	n, hash := a.newNode(atomKind), term.Hash(v)
	a.others[hash] = append(a.others[hash], literal{v, n})
	return n
}

func (a *Automaton) findLiteral(v term.Value) *Node {
	if s, ok := v.(*term.Symbol); ok {
		return a.symbols[s]
	}
	for _, known := range a.others[term.Hash(v)] {
		if term.Equal(known.value, v) {
			return known.node
		}
	}
	return nil
}

// A sort is as much as the built-in classes can tell of an atom.
type sort uint8

const (
	naturalSort sort = iota
	negativeSort
	realSort
	complexSort
	stringSort
	booleanSort
	symbolSort
	otherSort
	sortCount
)

var sortClasses = [sortCount][]model.Class{
	naturalSort:  {model.Natural, model.Integer, model.Real, model.Number},
	negativeSort: {model.Integer, model.Real, model.Number},
	realSort:     {model.Real, model.Number},
	complexSort:  {model.Number},
	stringSort:   {model.String},
	booleanSort:  {model.Boolean},
	symbolSort:   {model.Variable},
}

func sortOf(v term.Value) sort {
	switch v := v.(type) {
	case int:
		if v < 0 {
			return negativeSort
		}
		return naturalSort
	case *big.Int:
		return sortOf(v.Sign())
	case *big.Rat, float64:
		return realSort
	case *term.String:
		return stringSort
	case bool:
		return booleanSort
	case *term.Symbol:
		return symbolSort
	}
	if term.IsNumber(v) {
		return complexSort
	}
	return otherSort
}

// atomStates caches the states of atoms, which have no room for one themselves.
type atomStates struct {
	ofNull    *State
	ofSymbol  []*State // by ID
	ofFresh   []*State // by the ID of the stem
	ofSmall   [256]*State
	ofSort    [sortCount]*State // of atoms that are no literal
	ofLiteral map[*Node]*State
}

// atomState is the slow path of State for an atom.
func (a *Automaton) atomState(v term.Value) *State {
	switch v := v.(type) {
	case *term.Symbol:
		return a.symbolState(v)
	case term.Hole:
		if v == term.OpenHole {
			return a.otherState(otherSort, a.openHole)
		}
		return a.otherState(otherSort, a.hole)
	case term.Empty:
		a.ofNull = a.otherState(otherSort, a.null)
		return a.ofNull
	case int:
		if uint(v) < uint(len(a.ofSmall)) {
			a.ofSmall[v] = a.otherState(naturalSort, a.findLiteral(v))
			return a.ofSmall[v]
		}
		if !a.anyLarge {
			return a.otherState(sortOf(v), nil)
		}
	case term.Structural, *term.Vector, *term.Box:
		if !a.anyCompound { // spare hashing a large table
			return a.otherState(otherSort, nil)
		}
	}
	return a.otherState(sortOf(v), a.findLiteral(v))
}

func isFresh(s *term.Symbol) bool { return s.ID() == 0 && s.Interned() }

func (a *Automaton) symbolState(s *term.Symbol) *State {
	cache, id := &a.ofSymbol, int(s.ID())
	if isFresh(s) && !a.anyFresh {
		cache, id = &a.ofFresh, int(s.Stem().ID())
	}
	if id != 0 && id < len(*cache) && (*cache)[id] != nil {
		return (*cache)[id]
	}
	for _, set := range a.symbolSets {
		if set.has(s) {
			a.include(set.node.id, surely)
		}
	}
	state := a.internAtom(symbolSort, a.symbols[s])
	if id != 0 {
		*cache = grown(*cache, id)
		(*cache)[id] = state
	}
	return state
}

func (a *Automaton) otherState(s sort, literal *Node) *State {
	if literal == nil {
		if a.ofSort[s] == nil {
			a.ofSort[s] = a.internAtom(s, nil)
		}
		return a.ofSort[s]
	}
	if a.ofLiteral[literal] == nil {
		a.ofLiteral[literal] = a.internAtom(s, literal)
	}
	return a.ofLiteral[literal]
}

func (a *Automaton) internAtom(s sort, literal *Node) *State {
	for _, c := range sortClasses[s] {
		if n := a.classes[c]; n != nil {
			a.include(n.id, surely)
		}
	}
	if literal != nil {
		a.include(literal.id, surely)
	}
	return a.intern()
}
