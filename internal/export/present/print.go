package present

import (
	"fmt"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
)

// A printer spells formulas for one place in one file.
type printer struct {
	*presenter
	module *ir.Language // whose module is open
	// solved is set for a constructor, from which the solved variables have gone.
	solved bool
	// inProof is set in Agreement.v, where variables are numbered and judgments are a variable J.
	inProof bool
	// ofGrammar makes the non-terminals variables as well: T for terms and C for contexts.
	ofGrammar bool
	// renamed gives other names to some predicates, as in an induction hypothesis.
	renamed map[*predicate]string
}

func (w printer) look(e expr) expr {
	if w.solved {
		return resolve(e)
	}
	return e
}

// global spells a name that Readable.v defines outside its modules.
func (w printer) global(name string) string {
	if w.inProof {
		return "Readable." + name
	}
	return name
}

// within spells a name that Readable.v defines in the module of l, or outside if l is nil.
func (w printer) within(l *ir.Language, name string) string {
	if l != nil && l != w.module {
		name = l.Ident + "." + name
	}
	return w.global(name)
}

func (w printer) predicate(p *predicate) string {
	if name, ok := w.renamed[p]; ok {
		return name
	}
	return w.within(p.module, p.name)
}

func (w printer) variable(v *variable) string {
	if w.inProof {
		return v.proofName()
	}
	return v.name
}

func (v *variable) proofName() string { return fmt.Sprint("x", v.number) }

func (s sort) String() string {
	switch s.depth {
	case 0:
		return [...]string{ofTerm: "term", ofContext: "context", ofCount: "nat"}[s.base]
	case 1:
		return "list " + s.item().String()
	}
	return "list (" + s.item().String() + ")"
}

// binders spells `(x y : term) (C : context)`.
func (w printer) binders(vars []*variable) string {
	var groups, names []string
	for i, v := range vars {
		names = append(names, w.variable(v))
		if i+1 == len(vars) || vars[i+1].sort != v.sort {
			groups, names = append(groups, fmt.Sprintf("(%s : %s)", strings.Join(names, " "), v.sort)), nil
		}
	}
	return strings.Join(groups, " ")
}

// application spells a function with its arguments.
func (w printer) application(function string, args ...expr) string {
	for _, arg := range args {
		function += " " + w.argument(arg)
	}
	return function
}

// expr spells an expression that needs no parentheses around it.
func (w printer) expr(e expr) string {
	if a, ok := w.look(e).(applied); ok {
		return w.application(a.function, a.args...)
	}
	return w.argument(e)
}

func (w printer) argument(e expr) string {
	switch e := w.look(e).(type) {
	case *variable:
		return w.variable(e)
	case literal:
		return ir.Term(e.value)
	case languageOf:
		return w.within(e.Language, "language")
	case sequence:
		return ir.List(e, w.expr)
	case cell:
		if e.kind >= inHead {
			return "<( " + w.item(e) + " )>"
		}
		return "<{ " + w.item(e) + " }>"
	case applied:
		if len(e.args) == 0 {
			return e.function
		}
	}
	return "(" + w.expr(e) + ")"
}

// item spells an expression within the brackets of a term or a context.
func (w printer) item(e expr) string {
	switch e := w.look(e).(type) {
	case *variable:
		return w.variable(e)
	case literal:
		return ir.Literal(e.value)
	case cell:
		return "(" + strings.Join(w.items(e), " ") + ")"
	case applied:
		if len(e.args) == 0 {
			return e.function
		}
	}
	return "{" + w.expr(e) + "}"
}

func (w printer) items(list expr) (words []string) {
	for {
		c, ok := w.look(list).(cell)
		switch {
		case !ok && isNull(w.look(list)):
			return words
		case !ok:
			return append(words, "∙", w.item(list))
		case c.kind == inHead:
			words = append(words, "["+w.item(c.head)+"]")
		case c.kind == prepend || c.kind == inTails:
			words = append(words, w.item(c.head), "…")
		default:
			words = append(words, w.item(c.head))
		}
		list = c.tail
	}
}

// proposition spells a link that is no variable, fit to stand beside /\ or ->.
func (w printer) proposition(l link) string {
	switch l := l.(type) {
	case member:
		return w.application(w.membership(l.kind), l.of)
	case judged:
		if w.inProof {
			return w.application("J "+ir.Quote(l.judgment.Name), l.inputs, l.outputs)
		}
		if r := w.relations[l.judgment]; r != nil {
			args, _ := r.positions(l.inputs, l.outputs, w.look)
			return w.application(w.predicate(r.predicate), args...)
		}
		return w.application("Derives Model.program "+ir.Quote(l.judgment.Name), l.inputs, l.outputs)
	case called:
		f := w.functions[l.metafunction]
		if args, ok := f.positions(l.args, l.result, w.look); ok {
			return w.application(w.global(f.name), args...)
		}
		return w.application("Calls Model.program "+ir.Quote(l.metafunction.Name), l.args, l.result)
	case equation:
		return w.expr(l.left) + " = " + w.expr(l.right)
	case fact:
		return w.expr(l.expr)
	case forEach:
		return w.application(l.quantifier()+" "+w.rowPredicate(l), l.lists...)
	}
	return "(" + w.chain(l.(chain)) + ")"
}

func (w printer) membership(k kind) string {
	switch {
	case !w.ofGrammar:
		return w.predicate(w.kinds[k])
	case k.context:
		return "C " + number(k.Nonterminal)
	}
	return "T " + number(k.Nonterminal)
}

func number(n *ir.Nonterminal) string { return fmt.Sprintf("%d%%positive", n.Number) }

func (l forEach) quantifier() string {
	if len(l.lists) == 1 {
		return "Forall"
	}
	return fmt.Sprint("Forall", len(l.lists))
}

func (w printer) rowPredicate(l forEach) string {
	if m, ok := l.body[0].(member); ok && len(l.body) == 1 && len(l.items) == 1 && m.of == expr(l.items[0]) && !w.ofGrammar {
		return w.membership(m.kind)
	}
	return fmt.Sprintf("(fun %s => %s)", strings.Join(mapped(l.items, w.variable), " "), w.chain(l.body))
}

func (w printer) chain(c chain) string { return w.conjuncts(c, " ") }

// tall spells a chain with a line for each conjunct.
func (w printer) tall(c chain) string { return w.conjuncts(c, "\n  ") }

func (w printer) conjuncts(c chain, gap string) string {
	var out strings.Builder
	var pending []*variable
	for i, l := range c {
		if v, ok := l.(*variable); ok {
			pending = append(pending, v)
			continue
		}
		if len(pending) > 0 {
			fmt.Fprintf(&out, "exists %s,%s", w.binders(pending), gap)
			pending = nil
		}
		out.WriteString(w.proposition(l))
		if i+1 < len(c) {
			out.WriteString(` /\` + gap)
		}
	}
	return out.String()
}

func mapped[A, B any](items []A, f func(A) B) []B {
	results := make([]B, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
