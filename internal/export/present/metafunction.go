package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/term"
)

// A function is a metafunction. Its name stands for a call as it runs, and its graph has a
// constructor for each clause. The graph is not recursive: a clause may rely on an earlier one
// not applying, which an Inductive cannot say of itself.
type function struct {
	layout
	name    string
	source  *ir.Definition
	graph   *predicate // nil if the clauses have no readable form
	clauses []*clause
	// If the clauses are equations, the alternatives of the contract.
	equations     bool
	domain, value guard
}

type clause struct {
	*rule
	applies  string      // the definition that says when it does, unless it is the last
	excluded []exclusion // for each earlier clause
}

// An exclusion says why an earlier clause does not apply: by a premise, or else by a clash.
type exclusion struct {
	premise int
	path    []string
}

func (e exclusion) why() string {
	if e.premise > 0 {
		return "None"
	}
	return "Some [" + strings.Join(e.path, "; ") + "]"
}

// A guard is one half of a contract.
type guard struct {
	name         string
	alternatives []chain
}

func (p *presenter) declareFunction(d *ir.Definition) *function {
	f := &function{layout: layout{inputs: whole, outputs: whole}, name: p.definitionNames[d], source: d}
	for i, r := range d.Rules {
		items, ok := parts(r.LHS.Pattern)
		if !ok || i > 0 && len(items) != f.inputs {
			f.inputs = whole
			break
		}
		f.inputs = len(items)
	}
	return f
}

// buildGraph returns why the function has no graph, if it has none.
func (p *presenter) buildGraph(f *function) string {
	rules, refusal := p.buildRules(f.source)
	if refusal == "" {
		refusal = p.misfit(rules)
	}
	if l := p.languages[f.source.Language]; refusal == "" && l.refusal != "" {
		refusal = fmt.Sprintf("its language %s has none", l.Name)
	}
	if refusal != "" {
		return refusal
	}
	f.graph = &predicate{name: p.name(nil, f.name+"_graph"), sorts: f.sorts(), at: f.source.At}
	for i, r := range rules {
		c := &clause{rule: r}
		r.conclusion, _ = f.positions(r.input, r.output, resolve)
		for _, earlier := range f.clauses {
			path, found := clash(earlier.source.LHS.Pattern, r.input)
			e := exclusion{path: path}
			if !found || earlier.source.LHS.Plan != ir.Keep {
				r.premises = append(r.premises, fact{expr: apply("~ "+earlier.applies, r.input)})
				e.premise = len(r.premises)
			}
			c.excluded = append(c.excluded, e)
		}
		if i+1 < len(rules) {
			c.applies = p.name(nil, r.name+"_applies")
		}
		f.clauses, f.graph.constructors = append(f.clauses, c), append(f.graph.constructors, r.constructor)
	}
	f.equations = !slices.ContainsFunc(f.source.Rules, func(r *ir.Rule) bool { return len(r.Premises) > 0 || !unambiguous(r.LHS.Pattern) }) &&
		p.buildGuard(f, &f.domain, "_domain", f.source.Requires) && p.buildGuard(f, &f.value, "_range", f.source.Ensures)
	return ""
}

func (p *presenter) buildGuard(f *function, g *guard, suffix string, alternatives []ir.Guard) bool {
	g.name = p.name(nil, f.name+suffix)
	for _, alternative := range alternatives {
		b := p.languages[f.source.Language].builder()
		b.names.Ident("t")
		matched := b.scope(alternative.Pattern, false)
		if always, ok := alternative.Condition.(ir.TLit); !ok || always.Value != true || b.refusal != "" {
			return false
		}
		g.alternatives = append(g.alternatives, append(b.links, equation{left: apply("t"), right: matched}))
	}
	return true
}

// clash returns the path to a place where a term plainly does not fit a pattern.
func clash(p ir.Pattern, t expr) (path []string, found bool) {
	head, tail, isPair := split(resolve(t))
	atom, isLiteral := resolve(t).(literal)
	isLiteral = isLiteral && (isPair || ir.IsAtom(atom.value))
	switch p := p.(type) {
	case ir.PBind:
		return clash(p.Pattern, t)
	case ir.PLit:
		return nil, ir.IsAtom(p.Value) && (isPair || isLiteral && ir.Term(p.Value) != ir.Term(atom.value))
	case ir.PClass:
		return nil, isPair && p.Class != "Any"
	case ir.PCons:
		if !isPair {
			return nil, isLiteral
		}
		if path, found := clash(p.Head, head); found {
			return append([]string{"Head"}, path...), true
		}
		path, found := clash(p.Tail, tail)
		return append([]string{"Tail"}, path...), found
	}
	return nil, false
}

// unambiguous reports whether a pattern matches in one way at most.
func unambiguous(p ir.Pattern) bool {
	switch p := p.(type) {
	case ir.PLit, ir.PClass, ir.PHole, ir.PNt:
		return true
	case ir.PBind:
		return unambiguous(p.Pattern)
	case ir.PHide:
		return unambiguous(p.Pattern)
	case ir.PCons:
		return unambiguous(p.Head) && unambiguous(p.Tail)
	case ir.PRepeat:
		end, ok := p.Tail.(ir.PLit)
		return ok && term.IsNull(end.Value) && unambiguous(p.Item)
	}
	return false
}

func (f *function) call(w printer, args []expr) string {
	inputs, result := f.gather(args)
	return w.application("Calls Model.program "+ir.Quote(f.source.Name), inputs, result)
}

func (f *function) arguments() ([]*variable, []expr) {
	return (&predicate{sorts: f.sorts()}).arguments()
}

func (f *function) writeCall(out *strings.Builder, w printer) {
	vars, args := f.arguments()
	for i, v := range vars {
		v.name = fmt.Sprint("t", i+1)
	}
	vars[len(vars)-1].name = resultStem
	fmt.Fprintf(out, "%s\nDefinition %s %s : Prop :=\n  %s.\n\n", ir.Comment(ir.Place(f.source.At)), f.name, w.binders(vars), f.call(w, args))
}

func (f *function) writeGraph(out *strings.Builder, w printer) {
	for _, c := range f.clauses {
		if c.applies != "" {
			formula := append(slices.Clone(c.rule.applies), equation{left: apply("arguments"), right: c.input})
			fmt.Fprintf(out, "Definition %s (arguments : term) : Prop :=\n  %s.\n\n", c.applies, w.tall(formula))
		}
	}
	out.WriteString(w.inductive([]*predicate{f.graph}))
	for _, g := range []guard{f.domain, f.value} {
		if f.equations && len(g.alternatives) > 0 {
			alternatives := mapped(g.alternatives, func(c chain) string { return "(" + w.tall(c) + ")" })
			fmt.Fprintf(out, "Definition %s (t : term) : Prop :=\n  %s.\n\n", g.name, strings.Join(alternatives, " \\/\n  "))
		}
	}
}

// writeChoice proves that the graph says which clause is the first to apply.
func (f *function) writeChoice(out *strings.Builder, w printer) (lemma string) {
	const judgments = "(judged_by Model.program readable)"
	l, constant := w.languages[f.source.Language], "Model."+f.source.Ident
	for _, c := range f.clauses {
		c.writeUnfolded(out, w)
	}
	choice := "False"
	for _, c := range slices.Backward(f.clauses) {
		applies := fmt.Sprintf("applies_to Model.program %s %s true Model.%s", l.view, judgments, c.source.Ident)
		if c.applies != "" {
			applies = w.global(c.applies)
		}
		choice = fmt.Sprintf("%s %s t v \\/ ~ %s t /\\\n    (%s)", c.unfolded, judgments, applies, choice)
	}
	lemma, entry := w.lemma(f.name, "chooses"), f.entry(w, f.graph)
	fmt.Fprintf(out, "Lemma %s t v : %s <-> Selects Model.program t v (rules_of %s).\nProof.\n", lemma, entry, constant)
	arguments := fmt.Sprintf("Model.program %s %s %s readable_agrees (rules_of %s)", l.view, judgments, l.presents, constant)
	fmt.Fprintf(out, "  pose proof (chosen_selects %s %s (@eq_refl bool true)) as chosen.\n", arguments, f.sameLanguage())
	fmt.Fprintf(out, "  cbv beta. split; intros H.\n  - spread_out H. destruct H as %s.\n", f.graph.cases())
	solved := w
	solved.solved = true
	for _, c := range f.clauses {
		goal := solved.application(c.unfolded+" "+judgments, c.input, c.output)
		proof := "(_ : " + goal + ")"
		for _, e := range slices.Backward(c.excluded) {
			if e.premise > 0 {
				proof = fmt.Sprintf("(conj %s %s)", hypothesis(e.premise), proof)
			}
		}
		fmt.Fprintf(out, "    + refine (%s %s).\n      %s.\n", solved.application("chosen "+ir.List(c.excluded, exclusion.why), c.input, c.output),
			proof, c.witnesses(w, c.steps, func(link) string { return "" }, "split; exact eq_refl"))
	}
	fmt.Fprintf(out, "  - clear chosen. apply (proj2 (clauses_agree %s t v %s (@eq_refl bool true))) in H.\n", arguments, f.sameLanguage())
	fmt.Fprintf(out, "    change_no_check (%s) in H.\n   ", choice)
	for i, c := range f.clauses {
		names := c.names()
		for j, e := range c.excluded {
			if e.premise > 0 {
				names[len(c.vars)+e.premise-1] = fmt.Sprint("N", j+1)
			}
		}
		fmt.Fprintf(out, " destruct H as [%s|[N%d H]].\n    { exact (%s). }\n   ",
			intros(c.steps, "->", "->"), i+1, strings.Join(append([]string{w.global(c.name)}, names...), " "))
	}
	out.WriteString(" destruct H.\nQed.\n\n")
	return lemma
}

// sameLanguage spells the proof that each clause is in the function's language.
func (f *function) sameLanguage() string {
	return all(slices.Repeat([]string{"(@eq_refl _ Model." + f.source.Language.Constant() + ")"}, len(f.clauses)))
}

func (f *function) writeAgreement(out *strings.Builder, w printer) {
	vars, args := f.arguments()
	inputs, result := f.gather(args)
	binders, call := w.binders(vars), w.application(w.global(f.name), args...)
	fmt.Fprintf(out, "#[global] Instance %s %s : Embeds (%s) (%s) := iff_refl _.\n\n", w.lemma(f.name, "embeds"), binders, call, f.call(w, args))
	if f.graph == nil {
		return
	}
	chooses := "(" + w.application(f.writeChoice(out, w), inputs, result) + ")"
	graph, constant, name := w.application(w.predicate(f.graph), args...), "Model."+f.source.Ident, ir.Quote(f.source.Name)
	sides, defined := w.application("", inputs, result), "(@eq_refl _ (Some "+constant+"))"
	l := w.languages[f.source.Language]
	fmt.Fprintf(out, "Theorem %s %s : %s <-> Applies Model.program %s%s.\nProof. exact %s. Qed.\n\n",
		w.lemma(f.graph.name, "agrees"), binders, graph, constant, sides, chooses)
	fmt.Fprintf(out, "Theorem %s %s : %s -> %s.\nProof. intros H. exact (proj2 %s (call_uses_clause Model.program %s %s Model.%s%s Model.program_linked %s H)). Qed.\n\n",
		w.lemma(f.name, "inversion"), binders, call, graph, chooses, constant, name, l.Constant(), sides, defined)
	if !f.equations {
		return
	}
	premises, names, proofs := graph, "H", ""
	for i, g := range []guard{f.domain, f.value} {
		if len(g.alternatives) == 0 {
			proofs += " I"
			continue
		}
		premises += " -> " + w.application(w.global(g.name), []expr{inputs, cell{cons, result, inputs}}[i])
		names, proofs = names+" "+hypothesis(i), proofs+" "+hypothesis(i)
	}
	reflexive := l.Equality + "_refl"
	if len(l.Forms) > 0 {
		reflexive = "(alpha_refl Model." + l.Constant() + ")"
	}
	fmt.Fprintf(out, "Theorem %s %s : %s -> %s.\nProof.\n  intros %s.\n", w.lemma(f.name, "equation"), binders, premises, call, names)
	fmt.Fprintf(out, "  exact (clause_is_equation Model.program %s %s %s %s %s%s %s\n    %s (@eq_refl bool true) (proj1 %s H)%s).\nQed.\n\n",
		l.view, l.presents, reflexive, constant, name, sides, defined, f.sameLanguage(), chooses, proofs)
}
