package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// Most properties of a grammar's terms have a premise: "if e has a type, then ...". Few random
// terms meet it. So a check watches for a property that starts by asking a judgment about parts of
// its term, and then derives some of its terms from that judgment. Whether the guess is right
// matters only for speed: the terms match the pattern in any case.

// A premise derives terms of a pattern of whose parts a judgment holds.
type premise struct {
	deriver
	pattern *Pattern
}

// A question is the first thing that a run of a property asked.
type question struct {
	judgment *model.Judgment
	inputs   term.Value
}

// premise returns the premise that a question about t suggests, or nil.
func (p *Pattern) premise(q question, t term.Value) *premise {
	inputs, _ := term.Slice(q.inputs)
	positions, subject, linked := make([]model.Item, len(inputs)), p.root.pattern, false
	for i, input := range inputs {
		if _, compound := input.(*term.Pair); !compound && holds(t, input) {
			return nil // it may be a part of t, or a constant that t happens to have
		}
		v := &model.Var{Name: term.Intern("part")}
		if marked := markPart(subject, t, input, v); marked != nil {
			subject, linked = marked, true
			positions[i].Pattern = &model.Name{Var: v, Pattern: &model.Builtin{Class: model.Any}}
		} else {
			positions[i].Pattern = &model.Literal{Value: input}
		}
	}
	if !linked {
		return nil
	}
	anything := model.Item{Pattern: &model.Builtin{Class: model.Any}}
	outputs := slices.Repeat([]model.Item{anything}, max(0, len(q.judgment.Modes)-len(inputs)))
	all := &model.List{Items: model.Interleave(q.judgment.Modes, positions, outputs)}
	return &premise{deriver{p.grammar, p.program.Witness(p.lang, subject, q.judgment, all)}, p}
}

// holds reports whether an atom is t or one of its elements.
func holds(t, atom term.Value) bool {
	elements, _ := term.Slice(t)
	return t == atom || slices.Contains(elements, atom)
}

// markPart returns p with a name for the part that matches the very pair part of t, or nil.
func markPart(p model.Pattern, t, part term.Value, v *model.Var) model.Pattern {
	if t == part {
		return &model.Name{Var: v, Pattern: p}
	}
	switch p := p.(type) {
	case *model.Name:
		if marked := markPart(p.Pattern, t, part, v); marked != nil {
			return &model.Name{Var: p.Var, Pattern: marked}
		}
	case *model.List:
		elements, _ := term.Slice(t)
		for i, item := range p.Items {
			if item.Ellipsis != nil || i >= len(elements) {
				break
			}
			if marked := markPart(item.Pattern, elements[i], part, v); marked != nil {
				items := slices.Clone(p.Items)
				items[i].Pattern = marked
				return &model.List{Items: items}
			}
		}
	}
	return nil
}

func (p *premise) regrow(r *rand.Rand, bounds Bounds, sketch term.Value) term.Value {
	return p.derive(r, bounds, sketch, p.pattern.admit)
}
