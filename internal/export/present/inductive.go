package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/source"
)

// largestMutualPrinciple bounds the groups that get a mutual induction principle. One with more
// predicates than this is of no use to a person, and slow to check.
const largestMutualPrinciple = 8

// A predicate is an Inductive of the presentation.
type predicate struct {
	module       *ir.Language // nil outside the languages
	name         string
	sorts        []sort
	constructors []*constructor
	at           source.Span
	sound        string // the lemma of Agreement.v that takes it to its embedded form
}

// A constructor is a formula, tidied: equations that name a variable are solved, and premises
// that are trivial or repeated are left out.
type constructor struct {
	name       string
	at         source.Span
	formula    chain // without its last equations, which say what the conclusion is
	vars       []*variable
	premises   []link
	conclusion []expr
	steps      []step
	unfolded   string // the definition in Agreement.v that holds the formula
}

// A step says what became of one link of the formula.
type step struct {
	witness *variable
	group   []step
	premise int    // numbered from 1
	trivial string // a proof, if it is no premise
	intro   string // how to introduce it, if it is no premise or repeats one
}

func (p *presenter) newConstructor(name string, at source.Span, formula chain) *constructor {
	c := &constructor{name: name, at: at, formula: formula}
	c.steps = c.solve(formula)
	c.number(formula, c.steps)
	c.vars = slices.DeleteFunc(c.vars, func(v *variable) bool { return v.solved != nil })
	return c
}

// solve works through a chain in the order in which an intro pattern does.
func (c *constructor) solve(links chain) (steps []step) {
	for _, l := range links {
		var s step
		switch l := l.(type) {
		case *variable:
			s.witness, c.vars = l, append(c.vars, l)
		case chain:
			s.group = c.solve(l)
		case equation:
			if s.intro = l.solve(); s.intro != "" {
				s.trivial = "eq_refl"
			}
		case fact:
			if l.proof != "" {
				s.intro, s.trivial = "_", l.proof
			}
		}
		steps = append(steps, s)
	}
	return steps
}

// number makes premises of the links that remain.
func (c *constructor) number(links chain, steps []step) {
	for i, l := range links {
		s := &steps[i]
		if s.group != nil {
			c.number(l.(chain), s.group)
		} else if s.witness == nil && s.trivial == "" {
			s.premise = slices.IndexFunc(c.premises, func(known link) bool { return sameMember(known, l) }) + 1
			if s.premise > 0 {
				s.intro = "_"
			} else {
				c.premises = append(c.premises, l)
				s.premise = len(c.premises)
			}
		}
	}
}

// solve removes a variable by the equation if it can, and returns the intro pattern that does so.
func (e equation) solve() string {
	left, leftIsVar := resolve(e.left).(*variable)
	right, rightIsVar := resolve(e.right).(*variable)
	switch {
	case leftIsVar && rightIsVar && left == right:
		return "_"
	case rightIsVar && right.stem == resultStem && !mentions(e.left, right):
		right.solved = e.left
		return "<-"
	case leftIsVar && rightIsVar && left.number < right.number && left.stem != resultStem:
		right.solved = left
		return "<-"
	case leftIsVar && (rightIsVar || e.defining && !mentions(e.right, left)):
		left.solved = e.right
		return "->"
	}
	return ""
}

func sameMember(a, b link) bool {
	m, ok := a.(member)
	n, _ := b.(member)
	v, isVar := resolve(m.of).(*variable)
	w, _ := resolve(n.of).(*variable)
	return ok && isVar && m.kind == n.kind && v == w
}

func hypothesis(n int) string { return fmt.Sprint("H", n) }

// names returns the variables and the premises, as proofs call them.
func (c *constructor) names() []string {
	names := mapped(c.vars, (*variable).proofName)
	for i := range c.premises {
		names = append(names, hypothesis(i+1))
	}
	return names
}

// cases returns the pattern that takes a derivation of p apart.
func (p *predicate) cases() string {
	return "[" + strings.Join(mapped(p.constructors, func(c *constructor) string { return strings.Join(c.names(), " ") }), " | ") + "]"
}

// intros returns the pattern that takes a formula apart and leaves the constructor's names.
func intros(steps []step, last ...string) string {
	words := mapped(steps, func(s step) string {
		switch {
		case s.witness != nil:
			return s.witness.proofName()
		case s.group != nil:
			return intros(s.group)
		case s.intro != "":
			return s.intro
		}
		return hypothesis(s.premise)
	})
	if words = append(words, last...); len(words) == 1 {
		return words[0]
	}
	return "(" + strings.Join(words, " & ") + ")"
}

// witnesses returns the tactic that proves a formula from the constructor's names. Each of last
// proves a conjunct after those of the steps.
func (c *constructor) witnesses(w printer, steps []step, lift lifter, last ...string) string {
	w.solved = true
	var tactics []string
	for i, s := range steps {
		tactic := "exact " + s.trivial
		switch {
		case s.witness != nil:
			tactics = append(tactics, "exists "+w.argument(s.witness))
			continue
		case s.group != nil:
			tactic = c.witnesses(w, s.group, lift)
		case s.trivial == "":
			tactic = "exact " + lift.proof(c.premises[s.premise-1], hypothesis(s.premise))
		}
		if i+1 < len(steps) || len(last) > 0 {
			tactic = "split; [" + tactic + "|]"
		}
		tactics = append(tactics, tactic)
	}
	return strings.Join(append(tactics, last...), "; ")
}

// A lifter returns the lemma that takes an atomic proposition to another form, or "".
type lifter func(link) string

func (lift lifter) changes(l link) (changes bool) {
	walk(l, false, func(l link, _ bool) { changes = changes || lift(l) != "" })
	return changes
}

// proof applies the lifter throughout a proposition, of which h is a proof.
func (lift lifter) proof(l link, h string) string {
	if !lift.changes(l) {
		return h
	}
	switch l := l.(type) {
	case forEach:
		return fmt.Sprintf("(%s_lift %s (fun %sh => %s))", l.quantifier(), h, strings.Repeat("_ ", len(l.items)), lift.proof(l.body, "h"))
	case chain:
		if _, quantified := l[0].(*variable); quantified {
			return fmt.Sprintf("(ex_lift %s (fun _ h => %s))", h, lift.proof(l[1:], "h"))
		}
		if len(l) == 1 {
			return lift.proof(l[0], h)
		}
		return fmt.Sprintf("(and_lift %s (fun h => %s) (fun h => %s))", h, lift.proof(l[0], "h"), lift.proof(l[1:], "h"))
	}
	return "(" + lift(l) + " " + h + ")"
}

// mentioned returns the Inductive that an atomic proposition is about, or nil.
func (p *presenter) mentioned(l link) *predicate {
	switch l := l.(type) {
	case member:
		return p.kinds[l.kind]
	case judged:
		if r := p.relations[l.judgment]; r != nil {
			return r.predicate
		}
	}
	return nil
}

// lifter applies to each of some predicates the lemma that name gives.
func (p *presenter) lifter(name func(*predicate) string) lifter {
	return func(l link) string {
		if q := p.mentioned(l); q != nil && name(q) != "" {
			return name(q) + strings.Repeat(" _", len(q.sorts))
		}
		return ""
	}
}

// uses calls visit on each Inductive in the premises of q.
func (p *presenter) uses(q *predicate, visit func(used *predicate, nested bool)) {
	for _, c := range q.constructors {
		walk(chain(c.premises), false, func(l link, nested bool) {
			if used := p.mentioned(l); used != nil {
				visit(used, nested)
			}
		})
	}
}

// groups returns the predicates in mutually recursive groups, each after those that it uses.
// It is Tarjan's algorithm.
func (p *presenter) groups(predicates []*predicate) (groups [][]*predicate) {
	const placed = 1 << 30
	low := map[*predicate]int{}
	var stack []*predicate
	var visit func(*predicate)
	visit = func(q *predicate) {
		stack = append(stack, q)
		height := len(stack)
		low[q] = height
		p.uses(q, func(used *predicate, _ bool) {
			if slices.Contains(predicates, used) {
				if low[used] == 0 {
					visit(used)
				}
				low[q] = min(low[q], low[used])
			}
		})
		if low[q] == height {
			group := slices.Clone(stack[height-1:])
			for _, member := range group {
				low[member] = placed
			}
			groups, stack = append(groups, group), stack[:height-1]
		}
	}
	for _, q := range predicates {
		if low[q] == 0 {
			visit(q)
		}
	}
	return groups
}

// recursion reports whether a group mentions itself at all, and whether under a Forall.
func (p *presenter) recursion(group ...*predicate) (recursive, nested bool) {
	for _, q := range group {
		p.uses(q, func(used *predicate, under bool) {
			if slices.Contains(group, used) {
				recursive, nested = true, nested || under
			}
		})
	}
	return recursive, nested
}

func (p *predicate) arity() string {
	return strings.Join(append(mapped(p.sorts, sort.String), "Prop"), " -> ")
}

// arguments returns variables for the positions of p.
func (p *predicate) arguments() (vars []*variable, args []expr) {
	for i, s := range p.sorts {
		// Their numbers are apart from those of any constructor's variables.
		v := &variable{name: fmt.Sprint("t'", i+1), number: 1001 + i, sort: s}
		vars, args = append(vars, v), append(args, v)
	}
	return vars, args
}

// statement spells the type of a constructor, given its premises and its conclusion.
func (w printer) statement(c *constructor, lines []string) string {
	head := ""
	if len(c.vars) > 0 {
		head = " forall " + w.binders(c.vars) + ","
	}
	if line := head + " " + strings.Join(lines, " -> "); len(line)+len(c.name) < 90 {
		return line
	}
	return head + "\n    " + strings.Join(lines, " ->\n    ")
}

// inductive spells a group, with induction principles that see through Forall.
func (w printer) inductive(group []*predicate) string {
	w.solved = true
	var parts []string
	for _, q := range group {
		text := fmt.Sprintf("%s : %s :=", q.name, q.arity())
		for _, c := range q.constructors {
			lines := append(mapped(c.premises, w.proposition), w.application(q.name, c.conclusion...))
			text += "\n"
			if c.at.Known() {
				text += ir.Comment(ir.Place(c.at)) + "\n"
			}
			text += "| " + c.name + " :" + w.statement(c, lines)
		}
		parts = append(parts, text)
	}
	text := fmt.Sprintf("%s\nInductive %s.\n\n", ir.Comment(ir.Place(group[0].at)), strings.Join(parts, "\nwith "))
	if _, nested := w.recursion(group...); nested {
		text = "Unset Elimination Schemes.\n" + strings.TrimSuffix(text, "\n") + "Set Elimination Schemes.\n\n"
		for _, q := range group {
			text += w.principle([]*predicate{q}, "_ind")
		}
	}
	if len(group) > 1 && len(group) <= largestMutualPrinciple {
		text += w.principle(group, "_mut")
	}
	return text
}

// principle spells the induction principles of some predicates, taken together.
func (w printer) principle(group []*predicate, suffix string) string {
	var out strings.Builder
	section := group[0].name + suffix + "_section"
	fmt.Fprintf(&out, "Section %s.\n", section)
	property := w
	property.renamed = map[*predicate]string{}
	for _, q := range group {
		property.renamed[q] = "P'" + q.name
		fmt.Fprintf(&out, "  Variable %s : %s.\n", property.predicate(q), q.arity())
	}
	lift := w.lifter(func(q *predicate) string {
		if slices.Contains(group, q) {
			return q.name + suffix
		}
		return ""
	})
	var heads, proofs []string
	for _, q := range group {
		proof := "destruct d as " + q.cases() + "."
		for _, c := range q.constructors {
			var lines []string
			arguments := mapped(c.vars, (*variable).proofName)
			for i, l := range c.premises {
				lines, arguments = append(lines, w.proposition(l)), append(arguments, hypothesis(i+1))
				if lift.changes(l) {
					lines, arguments = append(lines, property.proposition(l)), append(arguments, lift.proof(l, hypothesis(i+1)))
				}
			}
			lines = append(lines, w.application(property.predicate(q), c.conclusion...))
			fmt.Fprintf(&out, "  Hypothesis case'%s :%s.\n", c.name, w.statement(c, lines))
			proof += fmt.Sprintf("\n      exact (%s).", strings.Join(append([]string{"case'" + c.name}, arguments...), " "))
		}
		heads = append(heads, w.lemmaHead(group, q, q.name+suffix, func(args []expr) string { return w.application(property.predicate(q), args...) }))
		proofs = append(proofs, "    - "+proof)
	}
	fmt.Fprintf(&out, "  %s %s.\n  Proof.\n%s\n  Qed.\nEnd %s.\n\n", w.keyword(group), strings.Join(heads, "\n  with "), strings.Join(proofs, "\n"), section)
	return out.String()
}

// keyword returns the command that proves something of a group by recursion on a derivation.
func (p *presenter) keyword(group []*predicate) string {
	if recursive, _ := p.recursion(group...); recursive {
		return "Fixpoint"
	}
	return "Lemma"
}

// lemmaHead spells `name t (d : q t) {struct d} : conclusion`.
func (w printer) lemmaHead(group []*predicate, q *predicate, name string, conclusion func([]expr) string) string {
	vars, args := q.arguments()
	head := fmt.Sprintf("%s %s (d : %s)", name, w.binders(vars), w.application(w.predicate(q), args...))
	if w.keyword(group) == "Fixpoint" {
		head += " {struct d}"
	}
	return head + " : " + conclusion(args)
}

// soundness spells the proof that a group implies its embedded form. Each constructor is proved
// by the tactic that start returns, and then from its premises.
func (w printer) soundness(group []*predicate, embedded func(*predicate, []expr) string, lift lifter, start func(*predicate, int) string, last string) string {
	var heads, proofs []string
	for _, q := range group {
		heads = append(heads, w.lemmaHead(group, q, q.sound, func(args []expr) string { return embedded(q, args) }))
		proofs = append(proofs, "  - destruct d as "+q.cases()+".")
		for i, c := range q.constructors {
			proofs = append(proofs, fmt.Sprintf("    + %s.\n      %s.", start(q, i), c.witnesses(w, c.steps, lift, last)))
		}
	}
	return fmt.Sprintf("%s %s.\nProof.\n%s\nQed.\n\n", w.keyword(group), strings.Join(heads, "\nwith "), strings.Join(proofs, "\n"))
}

// use spells the constructor applied to its names, and then to more.
func (w printer) use(q *predicate, c *constructor) string {
	return "(" + strings.Join(append([]string{w.within(q.module, c.name)}, c.names()...), " ") + ")"
}

// all spells a proof of the library's All, given a proof for each item.
func all(proofs []string) string {
	text := "I"
	for _, proof := range slices.Backward(proofs) {
		text = "(conj " + proof + " " + text + ")"
	}
	return text
}
