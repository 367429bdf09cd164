package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
)

// whole is the arity of inputs or outputs that are one term, and no list of a fixed length.
const whole = -1

// A layout says how the inputs and the outputs of a definition become a predicate's arguments.
type layout struct {
	inputs, outputs int
	isOutput        []bool // by position; if nil, the inputs come first
}

func spreadOut(list expr, arity int, look func(expr) expr) ([]expr, bool) {
	if arity == whole {
		return []expr{list}, true
	}
	items, ok := itemsOf(list, look)
	return items, ok && len(items) == arity
}

// positions returns the arguments of the predicate, if the inputs and outputs have its shape.
func (l layout) positions(inputs, outputs expr, look func(expr) expr) (args []expr, ok bool) {
	in, inOK := spreadOut(inputs, l.inputs, look)
	out, outOK := spreadOut(outputs, l.outputs, look)
	if !inOK || !outOK {
		return nil, false
	}
	for _, isOutput := range l.isOutput {
		if isOutput {
			args, out = append(args, out[0]), out[1:]
		} else {
			args, in = append(args, in[0]), in[1:]
		}
	}
	return slices.Concat(args, in, out), true
}

func width(arity int) int {
	if arity == whole {
		return 1
	}
	return arity
}

func (l layout) sorts() []sort {
	return slices.Repeat([]sort{aTerm}, width(l.inputs)+width(l.outputs))
}

// sides sorts the arguments of the predicate into inputs and outputs.
func (l layout) sides(args []expr) (in, out []expr) {
	for i, arg := range args {
		if l.isOutput == nil && i >= width(l.inputs) || l.isOutput != nil && l.isOutput[i] {
			out = append(out, arg)
		} else {
			in = append(in, arg)
		}
	}
	return in, out
}

// gather is the inverse of positions.
func (l layout) gather(args []expr) (inputs, outputs expr) {
	one := func(items []expr, arity int) expr {
		if arity == whole {
			return items[0]
		}
		return listOf(items)
	}
	in, out := l.sides(args)
	return one(in, l.inputs), one(out, l.outputs)
}

// entry spells q as a proposition about the inputs t and the outputs v.
func (l layout) entry(w printer, q *predicate) string {
	_, args := q.arguments()
	in, out := l.sides(args)
	wrap := func(text, list string, items []expr, arity int) string {
		if arity == whole {
			return fmt.Sprintf("(fun %s => %s) %s", w.expr(items[0]), text, list)
		}
		text = fmt.Sprintf("no_item %s (%s)", list, text)
		for _, item := range slices.Backward(items) {
			text = fmt.Sprintf("next_item %s (fun %s %[1]s => %[3]s)", list, w.expr(item), text)
		}
		return text
	}
	return wrap(wrap(w.application(w.predicate(q), args...), "v", out, l.outputs), "t", in, l.inputs)
}

// commonArity returns the length of some lists, if they plainly have one.
func commonArity(lists []expr) int {
	arity := whole
	for i, list := range lists {
		items, ok := itemsOf(list, resolve)
		if !ok || i > 0 && len(items) != arity {
			return whole
		}
		arity = len(items)
	}
	return arity
}

// A rule is a constructor that comes from a reduction rule, an inference rule or a clause.
type rule struct {
	*constructor
	source        *ir.Rule
	language      *language
	spread        bool
	input, output expr
	applies       chain  // the part of the formula that is not about the right-hand side
	unfolds       string // the lemma that the formula is the rule's
}

// buildRule returns the constructor of a rule, or why it has none.
func (p *presenter) buildRule(d *ir.Definition, r *ir.Rule) (*rule, string) {
	l := p.languages[r.Language]
	if l.refusal != "" {
		return nil, fmt.Sprintf("its language %s has none", l.Name)
	}
	b := l.builder()
	built := &rule{source: r, language: l, spread: d.Kind != ir.Relation}
	var e env
	built.input, e = b.solution(r, built.spread)
	built.applies = slices.Clone(b.links)
	built.output = b.template(r.RHS, e)
	if b.refusal != "" {
		return nil, fmt.Sprintf("at %s, %s", ir.Place(r.At), b.refusal)
	}
	built.constructor = p.newConstructor(p.ruleNames[r], r.At, b.links)
	return built, ""
}

func (p *presenter) buildRules(d *ir.Definition) (rules []*rule, refusal string) {
	for _, r := range d.Rules {
		built, refusal := p.buildRule(d, r)
		if refusal != "" {
			return nil, refusal
		}
		rules = append(rules, built)
	}
	return rules, ""
}

// writeUnfolded defines the formula of a rule, for any meaning J of the judgments.
func (r *rule) writeUnfolded(out *strings.Builder, w printer) {
	r.unfolded = w.lemma(r.name, "unfolded")
	formula := append(slices.Clone(r.formula), equation{left: apply("t"), right: r.input}, equation{left: apply("v"), right: r.output})
	fmt.Fprintf(out, "Definition %s (J : judgments) (t v : term) :=\n  %s.\n\n", r.unfolded, w.tall(formula))
}

// A relation is a reduction relation or a judgment that has a readable form.
type relation struct {
	*predicate
	layout
	source *ir.Definition
	rules  []*rule
}

func (p *presenter) buildRelation(d *ir.Definition) (*relation, string) {
	rules, refusal := p.buildRules(d)
	if refusal != "" {
		return nil, refusal
	}
	r := &relation{layout: layout{inputs: whole, outputs: whole}, source: d, rules: rules}
	switch {
	case d.Outputs != nil:
		r.layout = layout{isOutput: d.Outputs}
		for _, isOutput := range d.Outputs {
			if isOutput {
				r.outputs++
			} else {
				r.inputs++
			}
		}
	case d.Kind == ir.Judgment:
		r.inputs = commonArity(mapped(rules, func(r *rule) expr { return r.input }))
		r.outputs = commonArity(mapped(rules, func(r *rule) expr { return r.output }))
	}
	r.predicate = &predicate{name: p.definitionNames[d], sorts: r.layout.sorts(), at: d.At}
	for _, built := range rules {
		var ok bool
		if built.conclusion, ok = r.positions(built.input, built.output, resolve); !ok {
			return nil, fmt.Sprintf("at %s, the conclusion does not have the judgment's positions", ir.Place(built.at))
		}
		r.constructors = append(r.constructors, built.constructor)
	}
	return r, ""
}

// misfit returns why some rules cannot use the readable form of the judgments that they mention.
func (p *presenter) misfit(rules []*rule) (refusal string) {
	for _, r := range rules {
		walk(r.formula, false, func(l link, _ bool) {
			if premise, ok := l.(judged); ok && p.relations[premise.judgment] != nil {
				if _, ok := p.relations[premise.judgment].positions(premise.inputs, premise.outputs, unresolved); !ok {
					refusal = fmt.Sprintf("at %s, a premise does not have the positions of %s", ir.Place(r.at), premise.judgment.Name)
				}
			}
		})
	}
	return refusal
}

func (r *relation) embedded(w printer, args []expr) string {
	inputs, outputs := r.gather(args)
	return w.application("Derives Model.program "+ir.Quote(r.source.Name), inputs, outputs)
}

// writeRelations proves that each constructor is a rule, and then that all the predicates
// together are closed under the rules.
func (p *presenter) writeRelations(out *strings.Builder, relations []*relation) {
	w := printer{presenter: p, inProof: true}
	of := map[*predicate]*relation{}
	for _, r := range relations {
		of[r.predicate], r.sound = r, p.lemma(r.name, "sound")
		for _, rule := range r.rules {
			rule.writeUnfolded(out, w)
			rule.unfolds = p.lemma(rule.name, "unfolds")
			fmt.Fprintf(out, "Lemma %s J t v : %s J t v <-> Fires Model.program J Model.%s t v.\n", rule.unfolds, rule.unfolded, rule.source.Ident)
			fmt.Fprintf(out, "Proof. exact_no_check (takes_to_exact Model.program %s J %s %t Model.%s (@eq_refl _ Model.%s) (@eq_refl bool true) t v). Qed.\n\n",
				rule.language.view, rule.language.presents, rule.spread, rule.source.Ident, rule.language.Constant())
		}
	}
	for _, group := range p.groups(mapped(relations, func(r *relation) *predicate { return r.predicate })) {
		out.WriteString(w.soundness(group,
			func(q *predicate, args []expr) string { return of[q].embedded(w, args) },
			p.lifter(func(q *predicate) string {
				if of[q] == nil {
					return ""
				}
				return q.sound
			}),
			func(q *predicate, i int) string {
				rule := of[q].rules[i]
				return fmt.Sprintf("refine (rule_derives Model.program %s %d Model.%s _ _ (@eq_refl _ (Some Model.%[3]s)) (proj1 (%s _ _ _) _))",
					ir.Quote(of[q].source.Name), i, rule.source.Ident, rule.unfolds)
			}, "split; exact eq_refl"))
	}

	fmt.Fprintf(out, "Definition readable : readable_judgments :=\n  %s.\n\n", ir.Column(relations, 2, func(r *relation) string {
		return fmt.Sprintf("(%s, fun t v => %s)", ir.Quote(r.source.Name), r.entry(w, r.predicate))
	}))
	var sound, closed []string
	for _, r := range relations {
		name, entry := p.lemma(r.name, "entry"), r.entry(w, r.predicate)
		fmt.Fprintf(out, "Lemma %s t v : %s -> Derives Model.program %s t v.\nProof. cbv beta. intros H. spread_out H. exact (%s%s H). Qed.\n\n",
			name, entry, ir.Quote(r.source.Name), r.sound, strings.Repeat(" _", len(r.predicate.sorts)))
		sound = append(sound, name)
		closed = append(closed, all(mapped(r.rules, func(rule *rule) string {
			name := p.lemma(rule.name, "complete")
			fmt.Fprintf(out, "Lemma %s t v : Fires Model.program (judged_by Model.program readable) Model.%s t v -> %s.\n", name, rule.source.Ident, entry)
			fmt.Fprintf(out, "Proof. intros F. destruct (proj2 (%s _ t v) F) as %s. exact %s. Qed.\n\n",
				rule.unfolds, intros(rule.steps, "->", "->"), w.use(r.predicate, rule.constructor))
			return name
		})))
	}
	fmt.Fprintf(out, "Theorem readable_agrees : judges_as Model.program (judged_by Model.program readable).\n")
	fmt.Fprintf(out, "Proof.\n  apply judgments_agree.\n  - exact_no_check %s.\n  - exact_no_check %s.\nQed.\n\n", all(sound), all(closed))

	for _, r := range relations {
		vars, args := r.arguments()
		inputs, outputs := r.gather(args)
		name, binders := p.lemma(r.name, "agrees"), w.binders(vars)
		readable, embedded := w.application(w.predicate(r.predicate), args...), r.embedded(w, args)
		fmt.Fprintf(out, "Theorem %s %s : %s <-> %s.\nProof. exact (%s). Qed.\n", name, binders, readable, embedded,
			w.application("readable_agrees "+ir.Quote(r.source.Name), inputs, outputs))
		fmt.Fprintf(out, "#[global] Instance %s %s : Embeds (%s) (%s) := %s.\n\n", p.lemma(r.name, "embeds"), binders, readable, embedded, w.application(name, args...))
	}
}
