package ir

import (
	"fmt"
	"strings"
)

// Text returns the body of the file that defines the program.
func (p *Program) Text() string {
	var out strings.Builder
	var entries []string
	for _, l := range p.Languages {
		l.write(&out)
	}
	if len(p.Procedures) > 0 {
		out.WriteString("(** ** Racket code *)\n\n")
	}
	for _, procedure := range p.Procedures {
		procedure.write(&out)
	}
	for _, d := range p.Definitions {
		d.write(&out)
		entries = append(entries, d.Ident)
	}
	for _, procedure := range p.Procedures {
		switch name := Quote(procedure.Name); procedure.Role {
		case Helper:
			entries = append(entries, fmt.Sprintf("Function %s %s", name, procedure.Ident))
		case Condition:
			entries = append(entries, fmt.Sprintf("side_condition %s %s %s", name, Strings(procedure.Uses), procedure.Ident))
		}
	}
	for _, d := range p.Definitions {
		if d.Kind == Relation {
			entries = append(entries, fmt.Sprintf("explorer %s %s", d.Language.Constant(), Quote(d.Name)))
		}
		if d.NamesSteps {
			entries = append(entries, "namer "+d.Ident)
		}
	}
	fmt.Fprintf(&out, "(** ** The whole model *)\n\nDefinition program : Rule.program :=\n  %s.\n\n",
		Column(entries, 2, func(s string) string { return s }))
	out.WriteString("Lemma program_linked : Semantics.linked program.\nProof. reflexivity. Qed.\n")
	for _, t := range p.Terms {
		fmt.Fprintf(&out, "\n%s\nDefinition %s : Term.term :=\n  %s.\n", Comment(Place(t.At)), t.Ident, Unwrap(Term(t.Value)))
	}
	return out.String()
}

func heading(kind, name string) string {
	return "(** ** " + strings.TrimPrefix(Comment(kind+" "+name), "(* ")
}

func (l *Language) write(out *strings.Builder) {
	fmt.Fprintf(out, "%s\n\n%s\nModule %s.\n", heading("Language", l.Name), Comment(Place(l.At)), l.Ident)
	for _, n := range l.Nonterminals {
		fmt.Fprintf(out, "  Definition %s := PNt %d%%positive.\n", n.Ident, n.Number)
	}
	w := patternPrinter{l}
	rules := Column(l.Nonterminals, 4, func(n *Nonterminal) string {
		return fmt.Sprintf("%s\n     (%d%%positive,\n      %s)",
			Comment(n.Name+", "+Place(n.At)), n.Number, Column(n.Productions, 6, func(p Pattern) string { return Unwrap(w.outside(p)) }))
	})
	fmt.Fprintf(out, "\n  Definition grammar := make_grammar\n    %s\n    %s.\n\n", rules, Strings(l.Literals))
	if len(l.Forms) == 0 {
		fmt.Fprintf(out, "  Definition language := plain_language Term.%s grammar.\n", l.Equality)
	} else {
		fmt.Fprintf(out, "  Definition language := binding_language grammar\n    %s.\n", Column(l.Forms, 4, func(f Form) string {
			return fmt.Sprintf("%s\n     Form %s\n       %s %s", Comment(Place(f.At)), w.outside(f.Pattern), f.Shape, Strings(f.Exports))
		}))
	}
	fmt.Fprintf(out, "End %s.\n\n", l.Ident)
}

func (p *Procedure) write(out *strings.Builder) {
	if p.Assumed != nil {
		fmt.Fprintf(out, "%s\nParameter %s : procedure.\n\n", Comment(Place(p.At)+": "+p.Assumed.Message), p.Ident)
		return
	}
	fmt.Fprintf(out, "%s\nDefinition %s : procedure :=\n  %s.\n\n", Comment(Place(p.At)), p.Ident, Indent(p.Code))
}

// Indent moves the lines of text after the first two columns to the right.
func Indent(text string) string { return strings.ReplaceAll(text, "\n", "\n  ") }

func (d *Definition) write(out *strings.Builder) {
	fmt.Fprintf(out, "%s\n\n", heading(string(d.Kind), d.Name))
	for _, r := range d.Rules {
		fmt.Fprintf(out, "%s\nDefinition %s := Rule %s %s\n  %s\n  %s\n  %s.\n\n", Comment(Place(r.At)),
			r.Ident, Quote(r.Name), r.Language.Constant(), r.LHS, Column(r.Premises, 2, PremiseText), TemplateText(r.RHS))
	}
	contract := "unchecked"
	if len(d.Requires)+len(d.Ensures) > 0 {
		contract = fmt.Sprintf("(Contract %s\n            %s)", Column(d.Requires, 12, Guard.String), Column(d.Ensures, 12, Guard.String))
	}
	fmt.Fprintf(out, "%s\nDefinition %s := %s %s %s\n  %s\n  %s.\n\n", Comment(Place(d.At)),
		d.Ident, d.Kind, Quote(d.Name), d.Language.Constant(), contract, Column(d.Rules, 2, func(r *Rule) string { return r.Ident }))
}
