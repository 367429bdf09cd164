package decide

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Shape is a pattern that matches everything a template can build. A variable stands for its
// pattern, a call for its range, and an escape for anything.
type Shape struct {
	Set
	// Copies lists the shape's names. Each stands for one use of a variable of the rule's left side.
	Copies []Copy
}

// A Copy is a name in a Shape and the variable that it comes from.
type Copy struct{ Name, Of *model.Var }

// Shape describes what t builds, at a point where the set's pattern and premises have held.
func (s *Solver) Shape(scope Set, t model.Template) Shape {
	b := &shaper{solver: s, patterns: map[*model.Var]model.Pattern{}, contexts: map[*model.Var]bool{}}
	b.left = model.Vars(scope.Pattern)
	b.bind(scope.Pattern)
	for _, premise := range scope.Premises {
		if p := PremisePattern(premise); p != nil {
			b.bind(p)
		}
	}
	pattern := b.shape(t, 0)
	return Shape{Set{Language: scope.Language, Pattern: pattern, At: scope.At}, b.copies}
}

type shaper struct {
	solver   *Solver
	left     []*model.Var
	patterns map[*model.Var]model.Pattern
	contexts map[*model.Var]bool // bound by a decomposition, so known to have a hole where their pattern does
	copies   []Copy
}

func (b *shaper) bind(p model.Pattern) {
	for sub := range model.Subpatterns(p) {
		switch sub := sub.(type) {
		case *model.Name:
			if b.patterns[sub.Var] == nil {
				b.patterns[sub.Var] = model.Skeleton(sub.Pattern)
			}
		case *model.InHole:
			if name, ok := sub.Context.(*model.Name); ok && b.patterns[name.Var] == nil {
				b.contexts[name.Var] = true
			}
		}
	}
}

// flattened is the depth of a place where ellipses have merged lists, which no name can follow.
const flattened = -1 << 20

func anything() model.Pattern { return &model.Builtin{Class: model.Any} }

func (b *shaper) shape(t model.Template, depth int) model.Pattern {
	switch t := t.(type) {
	case *model.Const:
		return patternOf(t.Value)
	case *model.Ref:
		p := b.patterns[t.Var]
		if p == nil {
			break
		}
		if t.Var.Depth != depth || !slices.Contains(b.left, t.Var) {
			return p
		}
		name := *t.Var
		b.copies = append(b.copies, Copy{&name, t.Var})
		return &model.Name{Var: &name, Pattern: p}
	case *model.Sequence:
		if t.Tail == nil {
			return b.list(t, depth)
		}
	case *model.Plug:
		if ref, ok := t.Context.(*model.Ref); ok && b.contexts[ref.Var] {
			return &model.InHole{Context: b.shape(ref, depth), Inner: b.shape(t.Inner, depth)}
		}
	case *model.Call:
		if f := t.Function; f.Contract != nil {
			return b.solver.embed(Alternatives(f.Language, f.Contract.Range))
		}
	case *model.Ask:
		return &model.Builtin{Class: model.Boolean}
	}
	return anything()
}

func (b *shaper) list(t *model.Sequence, depth int) model.Pattern {
	list := &model.List{}
	for _, element := range t.Elements {
		item := model.Item{Ellipsis: &model.Ellipsis{}}
		switch {
		case element.Splice:
			item.Pattern = anything()
		case element.Ellipses == 0:
			item = model.Item{Pattern: b.shape(element.Template, depth)}
		case element.Ellipses == 1:
			item.Pattern = b.shape(element.Template, depth+1)
		default:
			item.Pattern = b.shape(element.Template, flattened)
		}
		list.Items = append(list.Items, item)
	}
	return list
}

// Alternatives returns a set for each pattern.
func Alternatives(lang *model.Language, patterns []model.Pattern) []Set {
	sets := make([]Set, len(patterns))
	for i, p := range patterns {
		sets[i] = Set{Language: lang, Pattern: p}
	}
	return sets
}

// embed returns a pattern that the solver reads as the union of the sets, in whatever language
// it stands. The engine reads it as any.
func (s *Solver) embed(sets []Set) model.Pattern {
	for i, set := range sets {
		sets[i].Pattern = model.Skeleton(set.Pattern)
	}
	p := &model.Builtin{Class: model.Any}
	s.embedded[p] = s.union(sets)
	return p
}

// FirstRefutable returns the index of the first premise that might not hold, or their number if
// all must. A premise that raises an error or never returns does not count as failing.
func (s *Solver) FirstRefutable(set Set) int {
	for i, premise := range set.Premises {
		if _, fresh := premise.(*model.Fresh); fresh {
			continue
		}
		where, ok := premise.(*model.Where)
		if !ok || !s.alwaysMatches(set.Before(i), where) {
			return i
		}
	}
	return len(set.Premises)
}

func (s *Solver) alwaysMatches(scope Set, where *model.Where) bool {
	bound := model.Vars(scope.Pattern)
	for _, premise := range scope.Premises {
		if fresh, ok := premise.(*model.Fresh); ok {
			bound = append(bound, fresh.Var)
		} else if p := PremisePattern(premise); p != nil {
			bound = append(bound, model.Vars(p)...)
		}
	}
	if slices.ContainsFunc(model.Vars(where.Pattern), func(v *model.Var) bool { return slices.Contains(bound, v) }) {
		return false
	}
	wanted := Set{Language: scope.Language, Pattern: where.Pattern}
	return s.Empty([]Set{s.Shape(scope, where.Template).Set}, []Set{wanted}).Status == Proved
}

// Pin returns p with terms in place of the variables that have them, and with the ellipses over
// those written out. The result is for reading, or for model.Skeleton.
func Pin(p model.Pattern, values Bindings) model.Pattern {
	if name, ok := p.(*model.Name); ok && values[name.Var] != nil {
		return patternOf(values[name.Var])
	}
	list, ok := p.(*model.List)
	if !ok {
		return model.MapChildren(p, func(child model.Pattern) model.Pattern { return Pin(child, values) })
	}
	pinned := &model.List{}
	for _, item := range list.Items {
		if item.Ellipsis == nil {
			pinned.Items = append(pinned.Items, model.Item{Pattern: Pin(item.Pattern, values)})
			continue
		}
		rounds, known := repetitions(item.Pattern, values)
		if !known {
			pinned.Items = append(pinned.Items, item)
		}
		for _, round := range rounds {
			pinned.Items = append(pinned.Items, model.Item{Pattern: Pin(item.Pattern, round)})
		}
	}
	return pinned
}

// repetitions splits the lists that p's variables stand for into bindings for each round.
// It reports false unless there is such a list, and all have one length.
func repetitions(p model.Pattern, values Bindings) (rounds []Bindings, known bool) {
	for _, v := range model.Vars(p) {
		if values[v] == nil || v.Depth == 0 {
			continue
		}
		items, proper := term.Slice(values[v])
		if !proper || known && len(items) != len(rounds) {
			return nil, false
		}
		known = true
		for i, item := range items {
			if i == len(rounds) {
				rounds = append(rounds, Bindings{})
			}
			rounds[i][v] = item
		}
	}
	return rounds, known
}

// patternOf returns the pattern that matches just t. If t is a context, so is the pattern.
func patternOf(t term.Value) model.Pattern {
	if hole, ok := t.(term.Hole); ok {
		if hole == term.HiddenHole {
			return &model.HideHole{Pattern: &model.Hole{}}
		}
		return &model.Hole{}
	}
	items, proper := term.Slice(t)
	if !proper {
		return &model.Literal{Value: t}
	}
	list := &model.List{Items: make([]model.Item, len(items))}
	for i, item := range items {
		list.Items[i].Pattern = patternOf(item)
	}
	return list
}
