package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A miss says how a term fails to match a pattern. Either one part is to blame, or problem says
// what is wrong with the whole.
type miss struct {
	term term.Value

	part       *miss             // of an element, or of the term itself read as a production
	as         *model.Nonterm    // that production's non-terminal
	production *model.Production // nil if part is an element

	problem string
	hints   []string
	guess   string // at a misspelling here, which may be why a part further in fails
	at      source.Span

	score   int  // how much did match; keywords count most
	foreign bool // nothing suggests that the term was meant for the pattern
}

type missKey struct {
	lang    *model.Language
	pattern model.Pattern
	term    term.Value
}

// cause returns the innermost part, with the list that it is in.
func (m *miss) cause() Step {
	var around term.Value
	var guess string
	for ; m.part != nil; m = m.part {
		guess = cmp.Or(m.guess, guess)
		if m.production == nil {
			around = m.term
		}
	}
	step := Step{At: m.at, Text: m.problem, Details: m.hints}
	if guess = cmp.Or(m.guess, guess); guess != "" {
		step.Details = append(slices.Clip(step.Details), guess)
	}
	if around != nil {
		step.Text = fmt.Sprintf("in %s, %s", show(around), m.problem)
	}
	return step
}

func (m *miss) steps() []Step {
	var steps []Step
	for outer := m; outer.part != nil; outer = outer.part {
		if p := outer.production; p != nil {
			text := fmt.Sprintf("as %s, %s is nearest to %s", outer.as.Name, show(outer.term), showPattern(p.Pattern))
			steps = append(steps, Step{At: p.At, Text: text})
		}
	}
	return append(steps, m.cause())
}

// lines returns the cause as details of some other step.
func (m *miss) lines() []string {
	cause := m.cause()
	return append([]string{cause.Text}, cause.Details...)
}

func (e *Explainer) matches(lang *model.Language, plain model.Pattern, t term.Value) bool {
	return e.Pattern(lang, plain).Matches(t)
}

func (e *Explainer) plain(p model.Pattern) model.Pattern {
	if e.plains[p] == nil {
		e.plains[p] = model.Skeleton(p)
	}
	return e.plains[p]
}

// missWhole explains a pattern that may have names and side conditions.
func (e *Explainer) missWhole(lang *model.Language, p model.Pattern, t term.Value) *miss {
	plain := e.plain(p)
	if !e.matches(lang, plain, t) {
		return e.miss(lang, plain, t)
	}
	m := &miss{term: t, score: weight(plain)}
	obstacle := e.disagreement(lang, p, t)
	if obstacle == "" {
		var suspects []string
		if constraint := decide.ConstraintIn(p); constraint != "" {
			suspects = append(suspects, constraint)
		}
		for sub := range model.Subpatterns(p) {
			if side, ok := sub.(*model.SideCondition); ok {
				suspects, m.at = append(suspects, "the side condition "+brief(side.Test.At)), side.Test.At
			}
		}
		obstacle = cmp.Or(strings.Join(suspects, " or "), "a condition") + " rules it out"
	}
	m.problem = fmt.Sprintf("%s has the shape of %s, but %s", show(t), showPattern(p), obstacle)
	return m
}

// brief returns source text on one line.
func brief(at source.Span) string { return strings.Join(strings.Fields(at.Text()), " ") }

// disagreement shows two different terms under one name, if the pattern can match in no other way.
func (e *Explainer) disagreement(lang *model.Language, p model.Pattern, t term.Value) string {
	var uses []decide.Copy
	var separate func(model.Pattern, int) model.Pattern
	separate = func(p model.Pattern, depth int) model.Pattern {
		switch p := p.(type) {
		case *model.Name:
			use := decide.Copy{Name: &model.Var{Name: p.Var.Name, Depth: depth}, Of: p.Var}
			uses = append(uses, use)
			return &model.Name{Var: use.Name, Pattern: separate(p.Pattern, depth)}
		case *model.InHole:
			return &model.InHole{Context: separate(p.Context, depth), Inner: separate(p.Inner, depth)}
		case *model.List:
			list := &model.List{}
			for _, item := range p.Items {
				if item.Ellipsis == nil {
					list.Items = append(list.Items, model.Item{Pattern: separate(item.Pattern, depth)})
				} else {
					list.Items = append(list.Items, model.Item{Pattern: separate(item.Pattern, depth+1), Ellipsis: &model.Ellipsis{}})
				}
			}
			return list
		}
		return model.Skeleton(p)
	}
	ways := e.Bindings(decide.Set{Language: lang, Pattern: separate(p, 0)}, t)
	if len(ways) != 1 {
		return ""
	}
	for i, a := range uses {
		for _, b := range uses[i+1:] {
			x, y := ways[0][a.Name], ways[0][b.Name]
			if a.Of == b.Of && a.Name.Depth == b.Name.Depth && !e.Engine.AlphaEqual(lang, x, y) {
				return fmt.Sprintf("%s would be both %s and %s", a.Of.Name, show(x), show(y))
			}
		}
	}
	return ""
}

// miss explains why t does not match a plain pattern.
func (e *Explainer) miss(lang *model.Language, p model.Pattern, t term.Value) *miss {
	key := missKey{lang, p, t}
	if m := e.misses[key]; m != nil {
		return m
	}
	m := &miss{term: t, problem: fmt.Sprintf("%s does not match %s", show(t), showPattern(p)), foreign: true}
	e.misses[key] = m // which also cuts a cycle of productions short
	if e.depth++; e.depth < maxDepth {
		switch p := p.(type) {
		case *model.HideHole:
			m = e.miss(lang, p.Pattern, t)
		case *model.Nonterm:
			m = e.missNonterminal(lang, p, m)
		case *model.List:
			m = e.missList(lang, p, m)
		case *model.Unordered:
			m = e.missUnordered(lang, p, m)
		case *model.InHole:
			m = e.missInHole(lang, p, m)
		case *model.Builtin:
			if _, ok := t.(*term.Symbol); ok && p.Class == model.VariableNotOtherwiseMentioned {
				m.hints = []string{fmt.Sprintf("%s is a keyword of %s", show(t), lang.Name)}
			}
		}
	}
	e.depth--
	e.misses[key] = m
	return m
}

// Each of these refines blunt, the miss that says only that the term does not match.

func (e *Explainer) missNonterminal(lang *model.Language, p *model.Nonterm, blunt *miss) *miss {
	productions := lang.Productions(p)
	var best *miss
	var alternatives []string
	for i, production := range productions {
		m := e.missWhole(lang, production.Pattern, blunt.term)
		if !m.foreign && (best == nil || m.score > best.score) {
			best = &miss{term: blunt.term, part: m, as: p, production: &productions[i], score: m.score}
		}
		alternatives = append(alternatives, showPattern(production.Pattern))
		if len(productions) == 1 && m.part == nil {
			blunt.hints = m.hints
		}
	}
	blunt.guess = misspelling(lang, blunt.term)
	if best != nil {
		best.guess = blunt.guess
		return best
	}
	if nt := lang.Lookup(p.Name); nt != nil {
		blunt.at = nt.At
	}
	const most = 12
	if len(alternatives) > most {
		alternatives = append(alternatives[:most], "…")
	}
	blunt.hints = append([]string{fmt.Sprintf("%s is %s", p.Name, strings.Join(alternatives, " | "))}, blunt.hints...)
	return blunt
}

// shortestGuess keeps a variable such as id from being taken for a misspelt if.
const shortestGuess = 4

// misspelling suggests a keyword for the head of a list, or returns "".
func misspelling(lang *model.Language, t term.Value) string {
	list, ok := t.(*term.Pair)
	if !ok {
		return ""
	}
	head, ok := list.Car.(*term.Symbol)
	if !ok || lang.Mentions(head) || utf8.RuneCountInString(head.Name()) < shortestGuess {
		return ""
	}
	var keywords []string
	for _, keyword := range lang.Literals() {
		keywords = append(keywords, keyword.Name())
	}
	if meant := source.Nearest(head.Name(), slices.Values(keywords)); meant != "" {
		return fmt.Sprintf("did you mean %s for %s?", meant, head)
	}
	return ""
}

// keywordWeight makes one keyword better evidence than a few variables.
const keywordWeight = 4

// weight is the score of a match of p.
func weight(p model.Pattern) int {
	score := 1
	for sub := range model.Subpatterns(p) {
		if isLiteral(sub) {
			score += keywordWeight
		}
	}
	return score
}

func isLiteral(p model.Pattern) bool {
	_, ok := p.(*model.Literal)
	return ok
}

func (e *Explainer) missList(lang *model.Language, p *model.List, blunt *miss) *miss {
	elements, proper := term.Slice(blunt.term)
	if !proper {
		return blunt
	}
	fixed := 0
	for _, item := range p.Items {
		if item.Ellipsis == nil {
			fixed++
		}
	}
	if len(elements) < fixed || len(elements) > fixed && fixed == len(p.Items) {
		return e.missLength(lang, p, fixed, elements, blunt)
	}
	m := &miss{term: blunt.term}
	rightKeyword, wrongKeyword := false, false
	for i, pattern := range e.align(lang, p.Items, elements) {
		if e.matches(lang, pattern, elements[i]) {
			m.score += weight(pattern)
			rightKeyword = rightKeyword || isLiteral(pattern)
			continue
		}
		wrongKeyword = wrongKeyword || isLiteral(pattern)
		if m.part == nil {
			m.part = e.miss(lang, pattern, elements[i])
			m.score += m.part.score
		}
	}
	if m.part == nil || wrongKeyword && !rightKeyword {
		return blunt
	}
	return m
}

func (e *Explainer) missLength(lang *model.Language, p *model.List, fixed int, elements []term.Value, m *miss) *miss {
	needs := fmt.Sprint(fixed)
	if fixed < len(p.Items) {
		needs = "at least " + needs
	}
	m.problem = fmt.Sprintf("%s has %s, but %s needs %s", show(m.term), source.Count(len(elements), "element"), showPattern(p), needs)
	for i, item := range p.Items[:min(len(p.Items), len(elements))] {
		if item.Ellipsis != nil || !isLiteral(item.Pattern) {
			continue
		}
		if !e.matches(lang, item.Pattern, elements[i]) {
			break // with the wrong length too, a later keyword is a coincidence
		}
		m.score, m.foreign = m.score+keywordWeight, false
	}
	return m
}

// align gives each element an item's pattern, so that as few as possible fail, and those as late
// as possible. The number of elements must suit the items.
func (e *Explainer) align(lang *model.Language, items []model.Item, elements []term.Value) []model.Pattern {
	const impossible = 1 << 30
	// cost[i][j] is that of the best way to give the elements from j to the items from i.
	cost := make([][]int, len(items)+1)
	for i := range cost {
		cost[i] = slices.Repeat([]int{impossible}, len(elements)+1)
	}
	cost[len(items)][len(elements)] = 0
	next := func(i int) int {
		if items[i].Ellipsis != nil {
			return i
		}
		return i + 1
	}
	take := func(i, j int) int {
		switch {
		case j == len(elements):
			return impossible
		case e.matches(lang, items[i].Pattern, elements[j]):
			return cost[next(i)][j+1]
		}
		return cost[next(i)][j+1] + weight(items[i].Pattern)
	}
	for i := len(items) - 1; i >= 0; i-- {
		for j := len(elements); j >= 0; j-- {
			if cost[i][j] = take(i, j); items[i].Ellipsis != nil {
				cost[i][j] = min(cost[i][j], cost[i+1][j])
			}
		}
	}
	patterns := make([]model.Pattern, 0, len(elements))
	for i := 0; len(patterns) < len(elements); {
		if j := len(patterns); take(i, j) == cost[i][j] {
			patterns, i = append(patterns, items[i].Pattern), next(i)
		} else {
			i++
		}
	}
	return patterns
}

func (e *Explainer) missInHole(lang *model.Language, p *model.InHole, blunt *miss) *miss {
	var best *miss
	places := e.places(lang, p.Context, blunt.term)
	for _, place := range places {
		if m := e.miss(lang, p.Inner, place.focus); !m.foreign && (best == nil || m.score > best.score) {
			best = m
		}
	}
	switch {
	case best != nil && best.term == blunt.term:
		return best
	case best != nil:
		return &miss{term: blunt.term, part: best, score: best.score}
	case len(places) == 0:
		blunt.hints = []string{fmt.Sprintf("no way of putting a hole in it gives %s", showPattern(p.Context))}
	default:
		blunt.hints = []string{fmt.Sprintf("%s reaches %s, and none matches %s",
			showPattern(p.Context), source.Count(len(places), "subterm"), showPattern(p.Inner))}
	}
	return blunt
}

// A place is one way to split a term.
type place struct{ context, focus term.Value }

// places returns the ways to split t into a context, a plain pattern, and anything.
func (e *Explainer) places(lang *model.Language, context model.Pattern, t term.Value) []place {
	outer, inner := &model.Var{Name: term.Intern("context")}, &model.Var{Name: term.Intern("focus")}
	split := e.Engine.Pattern(lang, &model.InHole{
		Context: &model.Name{Var: outer, Pattern: context},
		Inner:   &model.Name{Var: inner, Pattern: &model.Builtin{Class: model.Any}},
	})
	var places []place
	for _, values := range split.All(t) {
		places = append(places, place{values[0], values[1]})
	}
	return places
}
