package unify

import (
	"strconv"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/search"
	"github.com/reduct-lang/reduct/internal/term"
)

// answerValue returns (ok bindings conditions derivation).
func answerValue(a *search.Answer, unknowns unknownVars) term.Value {
	n := &namer{taken: unknowns, names: map[*search.Var]*term.Symbol{}, named: map[*term.Pair]term.Value{}}
	var bindings, conditions term.Builder
	for _, name := range sortedNames(unknowns) {
		bindings.Add(term.List(name, n.term(a.Value(unknowns[name]), 0)))
	}
	derivation := a.Derivation()
	n.derivation(derivation)
	var pending []term.Value
	for _, c := range a.Pending() {
		pending = append(pending, n.condition(c))
	}
	for _, v := range n.met {
		for _, sort := range v.Sorts() {
			conditions.Add(tagged("matches", n.names[v], model.PatternDatum(sort.Pattern)))
		}
	}
	return tagged("ok", bindings.List(), conditions.Onto(term.List(pending...)), redex.DerivationValue(derivation))
}

// A namer calls the unknowns that an answer leaves ?H1, ?H2 and so on.
type namer struct {
	taken unknownVars
	last  int
	met   []*search.Var
	names map[*search.Var]*term.Symbol
	named map[*term.Pair]term.Value // the steps of a derivation share most of their terms
}

func (n *namer) term(v term.Value, depth limit.Depth) term.Value {
	if depth.Full() {
		return limit.OnNewStack(func() term.Value { return n.term(v, 0) })
	}
	switch v := v.(type) {
	case *search.Var:
		for n.names[v] == nil {
			n.last++
			if name := term.Intern("?H" + strconv.Itoa(n.last)); n.taken[name] == nil {
				n.names[v], n.met = name, append(n.met, v)
			}
		}
		return n.names[v]
	case *term.Pair:
		if n.named[v] == nil {
			n.named[v] = term.Patch(v, n.term(v.Car, depth+1), n.term(v.Cdr, depth+1))
		}
		return n.named[v]
	}
	return v
}

func (n *namer) derivation(root *engine.Derivation) {
	for todo := []*engine.Derivation{root}; len(todo) > 0; todo = todo[1:] {
		todo[0].Term = n.term(todo[0].Term, 0)
		todo = append(todo, todo[0].Subs...)
	}
}

func (n *namer) condition(c search.Condition) (v term.Value) {
	if c.Pattern != nil {
		v = tagged("matches", n.term(c.Term, 0), model.PatternDatum(c.Pattern))
	} else {
		v = tagged("equal", n.term(c.Term, 0), n.term(c.Other, 0))
	}
	if c.Negated {
		return tagged("not", v)
	}
	return v
}
