package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A language has a predicate for each non-terminal. A context has one on contexts, and a second
// on terms if some pattern matches it as a whole term.
type language struct {
	*ir.Language
	*presenter
	contexts ir.Contexts
	refusal  string
	own      []kind
	// productions gives each constructor's place among those of its non-terminal.
	productions map[*constructor]int
	// The names in Agreement.v of its view, and of the proof that this agrees with the grammar.
	view, presents string
}

// strict reports whether the terms of a repeated name must be identical.
func (l *language) strict() bool { return len(l.Forms) == 0 && l.Equality == "term_eqb" }

func (l *language) holed(p ir.Pattern) bool { return l.contexts.Holed(p) }

func (l *language) builder() *builder {
	return &builder{language: l, reserved: l.taken, suffixed: map[string]bool{}}
}

// declareLanguage names the predicates. The variables of all formulas must avoid those names.
func (p *presenter) declareLanguage(m *ir.Language) *language {
	l := &language{Language: m, presenter: p, contexts: m.Contexts(), productions: map[*constructor]int{}}
	add := func(k kind, name string, s sort) {
		p.kinds[k] = &predicate{module: m, name: p.name(m, name), sorts: []sort{s}, at: k.At}
		l.own = append(l.own, k)
	}
	for _, n := range m.Nonterminals {
		name := "is_" + ir.Spell(n.Name)
		if slices.ContainsFunc(m.Nonterminals, func(other *ir.Nonterminal) bool { return name == "is_"+ir.Spell(other.Name)+"_ind" }) {
			name += "'" // since that is the name of the other's principle
		}
		if l.contexts[n] {
			add(kind{n, true}, name, aContext)
			name += "_term"
		}
		add(kind{n, false}, name, aTerm)
	}
	return l
}

func (l *language) build() {
	for _, k := range l.own {
		q := l.kinds[k]
		for i, production := range k.Productions {
			if k.context && !l.holed(production) {
				continue
			}
			b := l.builder()
			matched := b.scope(production, k.context)
			if b.refusal != "" && l.refusal == "" {
				l.refusal = fmt.Sprintf("in %s, %s", k.Name, b.refusal)
			}
			name := l.name(l.Language, strings.TrimPrefix(q.name, "is_")+"_"+describe(production))
			c := l.newConstructor(name, source.Span{}, b.links)
			c.conclusion, l.productions[c] = []expr{matched}, i
			q.constructors = append(q.constructors, c)
		}
	}
}

// describe names a production after its first literal, or else after its parts.
func describe(p ir.Pattern) string {
	var words []string
	for _, item := range items(p) {
		switch item := unnamed(item).(type) {
		case ir.PLit:
			return describeLiteral(item.Value)
		case ir.PNt:
			words = append(words, ir.Spell(item.Nonterminal.Name))
		case ir.PClass:
			words = append(words, className(item))
		case ir.PHole:
			words = append(words, "hole")
		case ir.PInHole:
			words = append(words, describe(item.Outer), describe(item.Inner))
		default:
			words = append(words, describe(item))
		}
	}
	return strings.Join(words, "_")
}

func describeLiteral(v term.Value) string {
	switch v := v.(type) {
	case term.Empty:
		return "nil"
	case bool:
		return fmt.Sprint(v)
	}
	return ir.Spell(term.Display(v))
}

func unnamed(p ir.Pattern) ir.Pattern {
	switch p := p.(type) {
	case ir.PBind:
		return unnamed(p.Pattern)
	case ir.PHide:
		return unnamed(p.Pattern)
	case ir.PSide:
		return unnamed(p.Pattern)
	}
	return p
}

// items returns the items of a list pattern, or else the pattern itself.
func items(p ir.Pattern) (found []ir.Pattern) {
	for {
		switch list := unnamed(p).(type) {
		case ir.PCons:
			found, p = append(found, list.Head), list.Tail
		case ir.PRepeat:
			found, p = append(found, list.Item), list.Tail
		case ir.PUnordered:
			return ir.Children(list)
		default:
			if found == nil {
				found = append(found, p)
			}
			return found
		}
	}
}

// prune drops the predicates on terms of those contexts that no pattern matches as terms.
func (l *language) prune(used map[*predicate]bool) {
	var keep func(*predicate, bool)
	kept := map[*predicate]bool{}
	keep = func(q *predicate, _ bool) {
		if !kept[q] {
			kept[q] = true
			l.uses(q, keep)
		}
	}
	for _, k := range l.own {
		if q := l.kinds[k]; used[q] || k.context || !l.contexts[k.Nonterminal] {
			keep(q, false)
		}
	}
	l.own = slices.DeleteFunc(l.own, func(k kind) bool { return !kept[l.kinds[k]] })
}

func (l *language) predicates() []*predicate {
	return mapped(l.own, func(k kind) *predicate { return l.kinds[k] })
}

func (l *language) kindOf(q *predicate) kind { return l.own[slices.Index(l.predicates(), q)] }

func (l *language) writeReadable(out *strings.Builder) {
	w := printer{presenter: l.presenter, module: l.Language}
	body := fmt.Sprintf("Notation language := Model.%s (only parsing).\n\n", l.Constant())
	for _, group := range l.groups(l.predicates()) {
		body += w.inductive(group)
	}
	fmt.Fprintf(out, "Module %s.\n%sEnd %[1]s.\n\n", l.Ident, body)
}

// pick returns the first for a context and the second for a term.
func (k kind) pick(context, term string) string {
	if k.context {
		return context
	}
	return term
}

func (l *language) embedded(k kind) string {
	return fmt.Sprintf("%s Model.%s %s", k.pick("MemberContext", "Member"), l.Constant(), number(k.Nonterminal))
}

// eachKind spells something for each predicate on terms, and for each on contexts.
func (l *language) eachKind(spell func(kind, *predicate) string) (terms, contexts []string) {
	for _, k := range l.own {
		if k.context {
			contexts = append(contexts, spell(k, l.kinds[k]))
		} else {
			terms = append(terms, spell(k, l.kinds[k]))
		}
	}
	return terms, contexts
}

func (l *language) writeAgreement(out *strings.Builder) {
	w := printer{presenter: l.presenter, inProof: true}
	constant := "Model." + l.Constant()
	l.view, l.presents = l.lemma(l.Ident, "view"), l.lemma(l.Ident, "presents")
	list := func(items []string) string { return ir.Column(items, 2, func(s string) string { return s }) }
	terms, contexts := l.eachKind(func(k kind, q *predicate) string { return "(" + number(k.Nonterminal) + ", " + w.predicate(q) + ")" })
	_, holders := l.eachKind(func(k kind, _ *predicate) string { return number(k.Nonterminal) })
	fmt.Fprintf(out, "Definition %s := View %s %t\n  %s\n  %s.\n\n", l.view, constant, l.strict(), list(terms), list(contexts))

	embeddedView := fmt.Sprintf("%s %t [%s]", constant, l.strict(), strings.Join(holders, "; "))
	compares := l.lemma(l.Ident, "compares")
	fmt.Fprintf(out, "Lemma %s terms contexts : compares (View %s %t terms contexts).\nProof. now split. Qed.\n\n", compares, constant, l.strict())

	grammar := w
	grammar.ofGrammar = true
	for _, q := range l.predicates() {
		q.sound = l.lemma(l.Ident, q.name, "sound")
		for _, c := range q.constructors {
			c.unfolded = l.lemma(l.Ident, c.name, "unfolded")
			formula := append(slices.Clone(c.formula), equation{left: apply("t"), right: c.conclusion[0]})
			fmt.Fprintf(out, "Definition %s (T : positive -> term -> Prop) (C : positive -> context -> Prop) (t : %s) :=\n  %s.\n\n",
				c.unfolded, q.sorts[0], grammar.tall(formula))
		}
	}

	solved := w
	solved.solved = true
	for _, group := range l.groups(l.predicates()) {
		out.WriteString(w.soundness(group,
			func(q *predicate, args []expr) string { return w.application(l.embedded(l.kindOf(q)), args...) },
			l.lifter(func(q *predicate) string { return q.sound }),
			func(q *predicate, i int) string {
				k, c := l.kindOf(q), q.constructors[i]
				t := solved.argument(c.conclusion[0])
				return fmt.Sprintf("refine (%s_production %s (%s _ _) %s %d %s (@eq_refl bool true) _).\n      change_no_check (%s (Member %s) (MemberContext %[8]s) %[6]s)",
					k.pick("context", "term"), embeddedView, compares, number(k.Nonterminal), l.productions[c], t, c.unfolded, constant)
			}, "exact eq_refl"))
	}

	terms, contexts = l.eachKind(func(_ kind, q *predicate) string {
		return all(mapped(q.constructors, func(c *constructor) string {
			name := l.lemma(l.Ident, c.name, "complete")
			fmt.Fprintf(out, "Lemma %s t : %s (term_of_kind %s) (context_of_kind %[3]s) t -> %s t.\nProof. intros %s. exact %s. Qed.\n\n",
				name, c.unfolded, l.view, w.predicate(q), intros(c.steps, "->"), w.use(q, c))
			return name
		}))
	})
	soundTerms, soundContexts := l.eachKind(func(_ kind, q *predicate) string { return q.sound })
	fmt.Fprintf(out, "Theorem %s : presents %s.\nProof.\n  apply view_agrees.\n  - apply %s.\n  - vm_cast_no_check (@eq_refl bool true).\n", l.presents, l.view, compares)
	fmt.Fprintf(out, "  - exact_no_check (conj %s %s).\n  - exact_no_check (conj %s\n      %s).\nQed.\n\n",
		all(soundTerms), all(soundContexts), all(terms), all(contexts))

	for _, k := range l.own {
		q, word := l.kinds[k], k.pick("context", "term")
		arguments := fmt.Sprintf("%s %s %s t", l.view, l.presents, number(k.Nonterminal))
		fmt.Fprintf(out, "Theorem %s t : %s t <-> %s t.\nProof. exact (%s_agrees %s). Qed.\n",
			l.lemma(l.Ident, q.name, "agrees"), w.predicate(q), l.embedded(k), word, arguments)
		fmt.Fprintf(out, "#[global] Instance %s t : Decidable (%s t) := %s_decidable %s.\n\n",
			l.lemma(l.Ident, q.name, "decidable"), w.predicate(q), word, arguments)
	}
}
