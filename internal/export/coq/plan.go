package coq

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// Redex freshens a binding form at the moment that a pattern takes it apart. The Coq matcher
// never changes its term, so each pattern has a plan that says where to freshen beforehand.
// Freshening too much gives an alpha-equivalent term, so the plan may err on that side; but
// every place that it leaves alone is a premise less in the user's proofs.

const everywhere ir.Plan = "Everywhere"

type planner struct {
	*language
	// rule is the rule whose left-hand side is planned, if it has no premise.
	rule *rule
}

func (p planner) plan(pattern model.Pattern) ir.Plan {
	if len(p.model.BindingForms) == 0 || !namesAnything(pattern) {
		return ir.Keep
	}
	switch pattern := pattern.(type) {
	case *model.List:
		inside := p.planItems(pattern.Items)
		if inside != everywhere && p.opens(pattern) {
			return "(Open " + inside + ")"
		}
		return inside
	case *model.InHole:
		if hasList(pattern) && p.entersForm(pattern.Context, map[any]bool{}) {
			return everywhere
		}
	case *model.Name, *model.Mismatch, *model.HideHole, *model.SideCondition:
		return p.plan(model.Children(pattern)[0])
	}
	if slices.ContainsFunc(model.Children(pattern), func(child model.Pattern) bool { return p.plan(child) != ir.Keep }) {
		return everywhere
	}
	return ir.Keep
}

// namesAnything is false of a pattern that can only tell whether a term is spelt as it says.
func namesAnything(p model.Pattern) bool {
	return model.Has(p, func(sub model.Pattern) bool { return vm.Is[*model.Name](sub) || vm.Is[*model.Mismatch](sub) })
}

// hasList follows Redex, which freshens what an in-hole splits only if a list is in sight.
func hasList(p model.Pattern) bool {
	return model.Has(p, func(sub model.Pattern) bool { return vm.Is[*model.List](sub) || vm.Is[*model.Cross](sub) })
}

// spellsBinder reports whether p may have a literal for a name that matching renames.
func (l *language) spellsBinder(p model.Pattern) bool {
	return planner{language: l}.plan(p) != ir.Keep && model.Has(p, func(sub model.Pattern) bool {
		literal, ok := sub.(*model.Literal)
		return ok && vm.Is[*term.Symbol](literal.Value) && !l.model.Mentions(literal.Value.(*term.Symbol))
	})
}

func (p planner) planItems(items []model.Item) ir.Plan {
	if len(items) == 0 {
		return ir.Keep
	}
	if items[0].Ellipsis == nil {
		head, tail := p.plan(items[0].Pattern), p.planItems(items[1:])
		if head == ir.Keep && tail == ir.Keep {
			return ir.Keep
		}
		return "(Both " + head + " " + tail + ")"
	}
	// From here on, which pattern meets which item depends on the term.
	shared := ir.Keep
	for _, item := range items {
		if plan := p.plan(item.Pattern); shared == ir.Keep {
			shared = plan
		} else if plan != ir.Keep && plan != shared {
			shared = everywhere
		}
	}
	if shared == ir.Keep {
		return ir.Keep
	}
	return "(Along " + shared + ")"
}

func (p planner) opens(list *model.List) bool {
	return slices.ContainsFunc(p.model.BindingForms, func(f *model.BindingForm) bool {
		return p.mayOverlap(list, f.Shape.Pattern()) && !p.onlySubstitutes(list, f)
	})
}

// entersForm reports whether the hole of a context can lie inside a binding form.
func (p planner) entersForm(context model.Pattern, seen map[any]bool) bool {
	if inHole, ok := context.(*model.InHole); ok {
		return p.entersForm(inHole.Context, seen) || p.entersForm(inHole.Inner, seen)
	}
	if !p.holdsHole(context) {
		return false
	}
	if list, ok := context.(*model.List); ok && (planner{language: p.language}).opens(list) {
		return true
	}
	enters := func(part model.Pattern) bool { return p.entersForm(part, seen) }
	return slices.ContainsFunc(model.Children(context), enters) || slices.ContainsFunc(p.unfold(context, seen), enters)
}

// unfold returns the productions of a non-terminal, the first time that it is seen.
func (l *language) unfold(p model.Pattern, seen map[any]bool) (alternatives []model.Pattern) {
	var key any
	switch p := p.(type) {
	case *model.Nonterm:
		key = *p
	case *model.Cross:
		key = *p
	}
	if !seen[key] {
		seen[key] = true
		for _, production := range l.model.Productions(p) {
			alternatives = append(alternatives, production.Pattern)
		}
	}
	return alternatives
}

// mayOverlap is false only if no term matches both a list and the pattern of a binding form.
// It compares their lengths, and each literal with the item across from it.
func (l *language) mayOverlap(list *model.List, form model.Pattern) bool {
	other, ok := form.(*model.List)
	if !ok {
		return true
	}
	if tooShort(list.Items, other.Items) || tooShort(other.Items, list.Items) {
		return false
	}
	for i := 0; i < min(len(list.Items), len(other.Items)); i++ {
		a, b := list.Items[i], other.Items[i]
		if a.Ellipsis != nil || b.Ellipsis != nil {
			literal, ok := b.Pattern.(*model.Literal)
			return !ok || b.Ellipsis != nil || slices.ContainsFunc(list.Items[i:], func(item model.Item) bool {
				return l.mayMatch(item.Pattern, literal.Value, map[any]bool{})
			})
		}
		for _, pair := range [][2]model.Pattern{{a.Pattern, b.Pattern}, {b.Pattern, a.Pattern}} {
			if literal, ok := pair[0].(*model.Literal); ok && !l.mayMatch(pair[1], literal.Value, map[any]bool{}) {
				return false
			}
		}
	}
	return true
}

func tooShort(items, than []model.Item) bool {
	return !slices.ContainsFunc(items, model.Item.Repeats) && len(items) < len(slices.DeleteFunc(slices.Clone(than), model.Item.Repeats))
}

// mayMatch is false only if p cannot match an atom.
func (l *language) mayMatch(p model.Pattern, atom term.Value, seen map[any]bool) bool {
	symbol, isSymbol := atom.(*term.Symbol)
	may := func(p model.Pattern) bool { return l.mayMatch(p, atom, seen) }
	switch p := p.(type) {
	case *model.Literal:
		return term.Equal(p.Value, atom)
	case *model.Builtin:
		return !isSymbol || p.Class == model.Any || p.Class == model.Variable ||
			p.Class == model.VariableNotOtherwiseMentioned && !l.model.Mentions(symbol)
	case *model.VariableExcept:
		return isSymbol && !slices.Contains(p.Names, symbol)
	case *model.List, *model.Unordered:
		return term.IsNull(atom)
	case *model.Nonterm, *model.Cross:
		return slices.ContainsFunc(l.unfold(p, seen), may)
	case *model.Name, *model.Mismatch, *model.HideHole, *model.SideCondition:
		return may(model.Children(p)[0])
	case *model.InHole:
		return may(p.Inner)
	}
	return true
}

// onlySubstitutes reports whether the name of the binder that a list exposes cannot matter, as in β.
func (p planner) onlySubstitutes(list *model.List, f *model.BindingForm) bool {
	return p.rule != nil &&
		model.UseOfBinder(p.language.model, list, f, []model.Pattern{p.rule.left}, []model.Template{p.rule.right}) != model.Exposed
}
