package typeset

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
)

// A Figure shows a definition, or one of its rules: a signature, then inference rules, then rows.
// Any of the three may be empty.
type Figure struct {
	Kind       string // grammar, relation, metafunction, judgment or rule
	Name       string
	Signature  Formula
	Inferences []Inference
	Rows       []Row
	FlushLeft  bool      // the first column of the rows
	Rules      []*Figure // each rule or clause on its own
}

// A Row is a line of a table, aligned at a sign such as ::= or an arrow.
type Row struct {
	Left, Sign, Right, Label Formula

	Wide  bool // Left takes the place of the first three columns
	Apart bool // it starts an entry, after a little space or on a new page
}

// An Inference is a rule with a line between its premises and its conclusion.
type Inference struct {
	Above, Below []Formula // lines
	Label        Formula
}

// Of returns the figure for a definition.
func Of(d model.Definition, o Options) *Figure {
	switch d := d.(type) {
	case *model.Language:
		return newSetter(d, o).grammar(d)
	case *model.Relation:
		return newSetter(d.Language, o).relation(d)
	case *model.Metafunction:
		return newSetter(d.Language, o).metafunction(d)
	}
	j := d.(*model.Judgment)
	return newSetter(j.Language, o).rules(j)
}

func (s *setter) keeps(index int, name string) bool { return s.Keep == nil || s.Keep(index, name) }

func (s *setter) grammar(lang *model.Language) *Figure {
	s.inGrammar = true
	own := func(p model.Production) bool { return !p.Inherited }
	whole := s.WholeUnion || len(lang.Parents) != 1 ||
		!slices.ContainsFunc(lang.Nonterminals, func(nt *model.Nonterminal) bool { return slices.ContainsFunc(nt.Productions, own) })
	var names []Formula
	var alternatives [][]Formula
	for i, nt := range lang.Nonterminals {
		var aliases, productions []Formula
		kept := false
		for _, name := range nt.Names {
			aliases, kept = append(aliases, s.symbol(name.Name())), kept || s.keeps(i, name.Name())
		}
		for _, p := range nt.Productions {
			if whole || own(p) {
				productions = append(productions, s.production(p))
			}
		}
		if !kept || productions == nil {
			continue
		}
		if len(productions) < len(nt.Productions) {
			productions = slices.Insert(productions, 0, roman("⋯"))
		}
		names, alternatives = append(names, join(aliases, roman(", "))), append(alternatives, productions)
	}
	figure := &Figure{Kind: "grammar", Name: lang.Name}
	leftWidth := min(widest(names), s.Width/3)
	for i, productions := range alternatives {
		lines := names[i].Lines(leftWidth)
		for _, line := range lines[:len(lines)-1] {
			figure.Rows = append(figure.Rows, Row{Left: line})
		}
		row := Row{Left: lines[len(lines)-1], Sign: roman("::="), Apart: len(lines) == 1}
		for _, run := range fill(productions, concat(space, space, roman("|"), space, space), s.Width-leftWidth-3) {
			for _, row.Right = range run {
				figure.Rows = append(figure.Rows, row)
				row = Row{}
			}
			row.Sign = roman("|")
		}
	}
	return figure
}

func (s *setter) production(p model.Production) Formula {
	s.conditions = nil
	f := s.set(s.pattern(p.Pattern))
	for _, c := range s.conditions {
		f = concat(nested(f), space, space, roman(c.word), nested(concat(space, c.Formula)))
	}
	return f
}

func widest(formulas []Formula) (w float64) {
	for _, f := range formulas {
		w = max(w, f.Width())
	}
	return w
}

// fill puts formulas side by side as far as they fit. Each run is one such line, or the lines of a
// formula that is too long for one.
func fill(formulas []Formula, separator Formula, width float64) (runs [][]Formula) {
	for _, f := range formulas {
		if last := len(runs) - 1; last >= 0 && len(runs[last]) == 1 {
			if longer := concat(runs[last][0], separator, f); longer.Width() <= width {
				runs[last][0] = longer
				continue
			}
		}
		runs = append(runs, f.Lines(width))
	}
	return runs
}

// An equation is a reduction rule or a clause of a metafunction.
type equation struct {
	name              string
	left, sign, right Formula
	conditions        []condition
}

func (e equation) label() Formula {
	if e.name == "" {
		return nil
	}
	return concat(roman("["), Words(Name, e.name), roman("]"))
}

// tabulate fills in the rows of a figure, and the figures of its rules.
func (s *setter) tabulate(figure *Figure, equations []equation) {
	figure.Rows = s.rows(equations)
	for i, e := range equations {
		figure.Rules = append(figure.Rules, &Figure{Kind: "rule", Name: ruleName(i, e.name), Rows: s.rows(equations[i : i+1])})
	}
}

func ruleName(index int, name string) string { return cmp.Or(name, fmt.Sprint(index+1)) }

// rows aligns equations at their signs. One whose left side leaves too little room has its right
// side on the next line, and if many are cramped then all have.
func (s *setter) rows(equations []equation) (rows []Row) {
	const signWidth = 3
	room := s.Width
	for _, e := range equations {
		room = min(room, s.Width-e.label().Width()-1)
	}
	leftWidth, rightWidth, long := 0.0, 0.0, 0
	for _, e := range equations {
		rightWidth = max(rightWidth, e.right.Width())
		for _, c := range e.conditions {
			rightWidth = max(rightWidth, c.Width()+3)
		}
	}
	limit := room - signWidth - min(rightWidth, room/2)
	for _, e := range equations {
		if w := e.left.Width(); w > limit {
			long++
		} else {
			leftWidth = max(leftWidth, w)
		}
	}
	for _, e := range equations {
		if e.left.Width() <= limit && e.right.Width() > room-signWidth-leftWidth {
			long++
		}
	}
	stacked := 3*long > len(equations)
	for _, e := range equations {
		first, width := len(rows), room-leftWidth-signWidth
		add := func(lead, f Formula) {
			for _, line := range f.Lines(width - lead.Width()) {
				if stacked {
					rows = append(rows, Row{Left: concat(quad, lead, line), Wide: true})
				} else {
					rows = append(rows, Row{Right: concat(lead, line)})
				}
				lead = slices.Repeat(space, int(lead.Width()/space.Width()))
			}
		}
		if stacked || e.left.Width() > limit {
			for _, line := range e.left.Lines(room) {
				rows = append(rows, Row{Left: line, Wide: true})
			}
		}
		if signed := len(rows); stacked {
			width = room - 1
			add(concat(e.sign, space), e.right)
		} else {
			add(nil, e.right)
			if rows[signed].Sign = e.sign; signed == first {
				rows[signed].Left = e.left
			}
		}
		for _, c := range e.conditions {
			add(concat(quad, roman(c.word), space), c.Formula)
		}
		rows[first].Label, rows[first].Apart = e.label(), true
	}
	return rows
}

// Infer returns an inference rule that is at most width ems wide.
func Infer(premises []Formula, conclusion Formula, name string, width float64) Inference {
	label := Words(Name, name)
	width -= label.Width() + 1
	// Premises are better stacked than much wider than their conclusion.
	comfortable := min(width, max(conclusion.Width(), widest(premises), 0.6*width))
	return Inference{slices.Concat(fill(premises, concat(quad, quad), comfortable)...), conclusion.Lines(width), label}
}
