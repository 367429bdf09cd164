package modeltest

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// The reference follows the matching and decomposition rules of Klein, McCarthy, Jaconette and
// Findler, "A Semantics for Context-Sensitive Reduction Semantics" (2011), with ellipses and the
// other forms added in the plainest way. It knows nothing of binding forms.

// Bindings gives each variable of a pattern its value.
type Bindings map[*model.Var]term.Value

// An outcome is a match, or with a context a decomposition.
type outcome struct {
	context    term.Value // the term with marker in its hole; nil for a match
	subterm    term.Value
	bindings   Bindings
	mismatches []mismatch
}

type mismatch struct {
	group *term.Symbol
	value term.Value
}

// marker is the hole of a decomposition, which is told apart from holes that the term has.
var marker = term.Uninterned("hole")

type reference struct {
	lang *model.Language
	// What is known of each non-terminal on each term grows round by round to the least fixed point.
	known   map[string][]outcome
	visited map[string]bool
	grew    bool
}

// Matches returns the distinct matches of p on t, written by Show and sorted.
func Matches(lang *model.Language, p model.Pattern, t term.Value) []string {
	r := &reference{lang: lang, known: map[string][]outcome{}, grew: true}
	var found []string
	for r.grew {
		r.visited, r.grew, found = map[string]bool{}, false, nil
		for _, o := range r.whole(p, t) {
			if o.context == nil {
				var values []term.Value
				for _, v := range model.Vars(p) {
					values = append(values, o.bindings[v])
				}
				found = append(found, Show(values))
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// Show writes the values of a pattern's variables.
func Show(values []term.Value) string { return term.Write(term.List(values...)) }

// whole matches a pattern that has mismatch groups of its own.
func (r *reference) whole(p model.Pattern, t term.Value) []outcome {
	return slices.DeleteFunc(r.match(p, t), func(o outcome) bool {
		for i, m := range o.mismatches {
			same := func(other mismatch) bool { return other.group == m.group && term.Equal(other.value, m.value) }
			if slices.ContainsFunc(o.mismatches[:i], same) {
				return true
			}
		}
		return false
	})
}

func when(holds bool) []outcome {
	if holds {
		return []outcome{{}}
	}
	return nil
}

func (r *reference) match(p model.Pattern, t term.Value) (outcomes []outcome) {
	s, isSymbol := t.(*term.Symbol)
	switch p := p.(type) {
	case *model.Literal:
		return when(term.Equal(p.Value, t))
	case *model.Builtin:
		return when(r.inClass(p.Class, t))
	case *model.VariableExcept:
		return when(isSymbol && !slices.Contains(p.Names, s))
	case *model.VariablePrefix:
		return when(isSymbol && strings.HasPrefix(s.Name(), p.Prefix))
	case *model.Hole:
		return append(when(term.Equal(t, term.OpenHole)), outcome{context: marker, subterm: t})
	case *model.Nonterm, *model.Cross:
		return r.nonterminal(p, t)
	case *model.HideHole:
		return slices.DeleteFunc(r.match(p.Pattern, t), func(o outcome) bool { return o.context != nil })
	case *model.Name:
		for _, o := range r.match(p.Pattern, t) {
			outcomes = append(outcomes, join(o, outcome{bindings: Bindings{p.Var: o.named(t)}})...)
		}
	case *model.Mismatch:
		for _, o := range r.match(p.Pattern, t) {
			outcomes = append(outcomes, join(o, outcome{mismatches: []mismatch{{p.Group, o.named(t)}}})...)
		}
	case *model.SideCondition:
		return slices.DeleteFunc(r.match(p.Pattern, t), func(o outcome) bool {
			var args []term.Value
			for _, v := range p.Test.Uses {
				args = append(args, o.bindings[v])
			}
			return !term.IsTrue(p.Test.Call(nil, args))
		})
	case *model.InHole:
		return r.inHole(p, t)
	case *model.List:
		if elements, ok := term.Slice(t); ok {
			return r.list(p.Items, elements)
		}
	case *model.Unordered:
		if elements, ok := term.Slice(t); ok {
			return r.unordered(p.Items, elements)
		}
	default:
		panic(fmt.Sprintf("the reference matcher lacks %T", p))
	}
	return outcomes
}

// named returns what a name around the outcome's pattern stands for.
func (o outcome) named(t term.Value) term.Value {
	if o.context == nil {
		return t
	}
	return fill(o.context, term.OpenHole)
}

func fill(context, t term.Value) term.Value {
	if p, ok := context.(*term.Pair); ok {
		return term.Cons(fill(p.Car, t), fill(p.Cdr, t))
	}
	if context == term.Value(marker) {
		return t
	}
	return context
}

func (r *reference) inClass(c model.Class, t term.Value) bool {
	switch t := t.(type) {
	case int:
		return c <= model.Integer || c == model.Natural && t >= 0
	case *big.Int:
		return r.inClass(c, t.Sign())
	case float64, *big.Rat:
		return c <= model.Real
	case bool:
		return c == model.Any || c == model.Boolean
	case *term.String:
		return c == model.Any || c == model.String
	case *term.Symbol:
		return c == model.Any || c == model.Variable || c == model.VariableNotOtherwiseMentioned && !r.lang.Mentions(t)
	}
	return c == model.Any
}

func (r *reference) nonterminal(p model.Pattern, t term.Value) []outcome {
	key := term.Write(term.List(model.PatternDatum(p), t))
	if !r.visited[key] {
		r.visited[key] = true
		for _, production := range r.lang.Productions(p) {
			for _, o := range r.whole(production.Pattern, t) {
				same := func(old outcome) bool {
					return old.context == o.context || old.context != nil && o.context != nil && term.Equal(old.context, o.context)
				}
				if !slices.ContainsFunc(r.known[key], same) {
					r.known[key], r.grew = append(r.known[key], outcome{context: o.context, subterm: o.subterm}), true
				}
			}
		}
	}
	return slices.Clone(r.known[key])
}

// join returns the one outcome that has the bindings of both and the decomposition of either, if
// the bindings agree.
func join(a, b outcome) []outcome {
	both := outcome{a.context, a.subterm, Bindings{}, slices.Concat(a.mismatches, b.mismatches)}
	if b.context != nil {
		both.context, both.subterm = b.context, b.subterm
	}
	maps.Copy(both.bindings, a.bindings)
	for v, value := range b.bindings {
		if earlier, bound := both.bindings[v]; bound && !term.Equal(earlier, value) {
			return nil
		}
		both.bindings[v] = value
	}
	return []outcome{both}
}

func (r *reference) inHole(p *model.InHole, t term.Value) (outcomes []outcome) {
	for _, outer := range r.match(p.Context, t) {
		if outer.context == nil {
			continue
		}
		for _, inner := range r.match(p.Inner, outer.subterm) {
			if inner.context != nil {
				inner.context = fill(outer.context, inner.context)
			}
			outcomes = append(outcomes, join(outcome{bindings: outer.bindings, mismatches: outer.mismatches}, inner)...)
		}
	}
	return outcomes
}

// element matches elements[i], and gives its contexts as contexts of the whole list.
func (r *reference) element(p model.Pattern, elements []term.Value, i int) []outcome {
	outcomes := r.match(p, elements[i])
	for j, o := range outcomes {
		if o.context != nil {
			outcomes[j].context = term.List(slices.Concat(elements[:i], []term.Value{o.context}, elements[i+1:])...)
		}
	}
	return outcomes
}

// product joins outcomes in every way in which at most one decomposes.
func product(firsts, seconds []outcome) (outcomes []outcome) {
	for _, a := range firsts {
		for _, b := range seconds {
			if a.context == nil || b.context == nil {
				outcomes = append(outcomes, join(a, b)...)
			}
		}
	}
	return outcomes
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

func (r *reference) list(items []model.Item, elements []term.Value) []outcome {
	var from func(items []model.Item, left []int) []outcome
	from = func(items []model.Item, left []int) (outcomes []outcome) {
		switch {
		case len(items) == 0:
			return when(len(left) == 0)
		case items[0].Ellipsis != nil:
			for n := range len(left) + 1 {
				if rest := from(items[1:], left[n:]); len(rest) > 0 {
					outcomes = append(outcomes, product(r.repetition(items[0], elements, left[:n]), rest)...)
				}
			}
		case len(left) > 0:
			return product(r.element(items[0].Pattern, elements, left[0]), from(items[1:], left[1:]))
		}
		return outcomes
	}
	return from(items, indices(len(elements)))
}

func (r *reference) unordered(items []model.Item, elements []term.Value) []outcome {
	var repeated *model.Item
	var from func(items []model.Item, left []int) []outcome
	from = func(items []model.Item, left []int) (outcomes []outcome) {
		switch {
		case len(items) == 0 && repeated == nil:
			return when(len(left) == 0)
		case len(items) == 0:
			return r.repetition(*repeated, elements, left)
		case items[0].Ellipsis != nil:
			repeated = &items[0]
			return from(items[1:], left)
		}
		for i, chosen := range left {
			rest := from(items[1:], slices.Concat(left[:i], left[i+1:]))
			outcomes = append(outcomes, product(r.element(items[0].Pattern, elements, chosen), rest)...)
		}
		return outcomes
	}
	return from(items, indices(len(elements)))
}

// repetition matches the chosen elements, and binds each variable to the list of its values.
func (r *reference) repetition(item model.Item, elements []term.Value, chosen []int) []outcome {
	vars, empty := model.Vars(item.Pattern), outcome{bindings: Bindings{}}
	for _, v := range vars {
		empty.bindings[v] = term.Null
	}
	outcomes := []outcome{empty}
	for _, i := range slices.Backward(chosen) {
		var longer []outcome
		for _, first := range r.element(item.Pattern, elements, i) {
			for _, rest := range outcomes {
				lists := Bindings{}
				for _, v := range vars {
					lists[v] = term.Cons(first.bindings[v], rest.bindings[v])
				}
				rest.bindings = lists
				longer = append(longer, product([]outcome{{first.context, first.subterm, nil, first.mismatches}}, []outcome{rest})...)
			}
		}
		outcomes = longer
	}
	var length outcome
	if v := item.Ellipsis.Length; v != nil {
		length.bindings = Bindings{v: len(chosen)}
	}
	if group := item.Ellipsis.Group; group != nil {
		length.mismatches = []mismatch{{group, len(chosen)}}
	}
	return product(outcomes, []outcome{length})
}
