// Package latex prints typeset figures as LaTeX: a file of macros, or a document that shows them all.
// The result needs only the kernel and amssymb, and is all ASCII.
package latex

import (
	"bytes"
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/reduct-lang/reduct/internal/export/typeset"
)

//go:embed preamble.tex
var preamble string

// A Result is a file of LaTeX.
type Result struct {
	Text    []byte
	Unknown []rune // characters that LaTeX has no name for, which appear as their code points
}

type printer struct {
	bytes.Buffer
	symbols map[rune]string
	unknown map[rune]bool
	taken   map[string]bool // the names of macros
}

func newPrinter() *printer {
	return &printer{symbols: symbolTable(), unknown: map[rune]bool{}, taken: map[string]bool{}}
}

func (p *printer) result() Result { return Result{p.Bytes(), slices.Sorted(maps.Keys(p.unknown))} }

// Macros returns a file that defines a macro for each figure and each of its rules.
func Macros(figures []*typeset.Figure) Result {
	p := newPrinter()
	p.WriteString(preamble)
	for _, f := range figures {
		p.define(f, true)
	}
	return p.result()
}

// Document returns an article with each figure under a heading.
func Document(title string, figures []*typeset.Figure) Result {
	p := newPrinter()
	p.WriteString("\\documentclass{article}\n\\usepackage[margin=1in]{geometry}\n\\setlength{\\parindent}{0pt}\n")
	p.WriteString(preamble)
	p.WriteString(`\newcommand{\rdxheading}[2]{\par\vskip 0pt plus 6em\penalty-100\vskip 18pt plus -6em
  {\large\textsc{#1}\enspace${#2}$}\par\nobreak\vskip 3pt\hrule height .2pt\nobreak\vskip 7pt\nobreak}` + "\n")
	names := make([]string, len(figures))
	for i, f := range figures {
		names[i] = p.define(f, false)
	}
	fmt.Fprintf(p, "\n\\begin{document}\n\\begin{center}\\Large$%s$\\end{center}\n", p.formula(typeset.Words(typeset.Literal, title)))
	for i, f := range figures {
		fmt.Fprintf(p, "\n\\rdxheading{%s}{%s}\n\\%s\n", capitalized(f.Kind), p.formula(typeset.Words(typeset.Literal, f.Name)), names[i])
	}
	p.WriteString("\\end{document}\n")
	return p.result()
}

// define prints the macro for a figure, and returns its name. The rules of a judgment always have
// their own macros, of which the judgment's is made.
func (p *printer) define(f *typeset.Figure, everyRule bool) string {
	stem := p.letters(f.Name)
	var rules []string
	p.WriteByte('\n')
	for _, rule := range f.Rules {
		switch name := "rule" + stem + p.letters(rule.Name); {
		case rule.Inferences != nil:
			rules = append(rules, `\`+p.macro(name, p.inference(rule.Inferences[0])))
		case everyRule:
			p.macro(name, "\\rdxinline{\\rdxtable{\n"+p.rows(rule)+"}}")
		}
	}
	body := "\\rdxblock{%\n"
	if f.Signature != nil {
		style := "signature"
		if f.Kind == "judgment" {
			style = "form"
		}
		body += fmt.Sprintf("  \\rdx%s{%s}%%\n", style, p.formula(f.Signature))
	}
	if rules != nil {
		body += "  \\rdxrules{" + strings.Join(rules, "\\rdxand\n    ") + "}%\n"
	}
	if f.Rows != nil {
		body += "  \\rdxtable{\n" + p.rows(f) + "}"
	}
	return p.macro(f.Kind+stem, body+"}")
}

// macro defines a macro under a name like the one given, which it returns.
func (p *printer) macro(name, body string) string {
	unique := name
	for n := 2; p.taken[unique] || unique == "rule"; n++ {
		unique = name + p.letters(fmt.Sprint(n))
	}
	p.taken[unique] = true
	fmt.Fprintf(p, "\\newcommand{\\%s}{%s}\n", unique, body)
	return unique
}

// letters spells a name as a macro's can be: type-β2 is TypeBetaTwo.
func (p *printer) letters(name string) string {
	digits := strings.Fields("Zero One Two Three Four Five Six Seven Eight Nine")
	var spelt strings.Builder
	inWord := false
	for _, r := range strings.NewReplacer("-->", "Step", "->", "To", "*", "Star", "?", "P").Replace(name) {
		switch {
		case isLetter(r) && inWord:
			spelt.WriteRune(r)
		case isLetter(r):
			spelt.WriteRune(unicode.ToUpper(r))
		case '0' <= r && r <= '9':
			spelt.WriteString(digits[r-'0'])
		case r > unicode.MaxASCII:
			spelt.WriteString(capitalized(strings.Join(strings.FieldsFunc(p.symbols[r], func(r rune) bool { return !isLetter(r) }), "")))
		}
		inWord = isLetter(r)
	}
	return spelt.String()
}

func capitalized(word string) string {
	first := min(len(word), 1)
	return strings.ToUpper(word[:first]) + word[first:]
}

func (p *printer) rows(f *typeset.Figure) string {
	var rows strings.Builder
	const longest = 20 // lines that stay on one page
	together := 0
	for i, row := range f.Rows {
		if together++; row.Apart {
			together = 0
		}
		rows.WriteString("    ")
		switch {
		case i == 0, together%longest == longest-1:
		case !row.Apart:
			rows.WriteString(`\rdxmore `)
		case f.Kind == "relation":
			rows.WriteString(`\rdxnextrule `)
		default:
			rows.WriteString(`\rdxnext `)
		}
		left := p.formula(row.Left)
		switch {
		case row.Wide:
			fmt.Fprintf(&rows, `\rdxwide{%s}`, left)
		case f.FlushLeft:
			left += `\hfill`
			fallthrough
		default:
			fmt.Fprintf(&rows, "%s & %s & %s", left, p.formula(row.Sign), p.formula(row.Right))
		}
		if row.Label != nil {
			rows.WriteString(" & " + p.formula(row.Label))
		}
		rows.WriteString(" \\cr\n")
	}
	return rows.String()
}

func (p *printer) inference(rule typeset.Inference) string {
	lines := func(formulas []typeset.Formula) string {
		texts := make([]string, len(formulas))
		for i, f := range formulas {
			texts[i] = p.formula(f)
		}
		return strings.Join(texts, " \\cr\n   ")
	}
	return fmt.Sprintf("\\rdxinfer{%s}\n  {%s}\n  {%s}", p.formula(rule.Label), lines(rule.Above), lines(rule.Below))
}
