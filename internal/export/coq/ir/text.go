package ir

import (
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Coq's stack overflows on a long literal, so lists and strings are written in parts of these lengths.
const longestList, longestString = 500, 2000

func isControl(r rune) bool { return r < ' ' || r == 0x7f }

// Quote returns a Coq expression for a string. A literal cannot safely hold control characters.
func Quote(s string) string {
	if text := []rune(s); len(text) > longestString || len(text) > 100 && strings.ContainsFunc(s, isControl) {
		return fmt.Sprintf("(String.append %s %s)", Quote(string(text[:len(text)/2])), Quote(string(text[len(text)/2:])))
	}
	i := strings.IndexFunc(s, isControl)
	if i < 0 {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return fmt.Sprintf(`(String.append %s (String.String (Ascii.ascii_of_nat %d) %s))`, Quote(s[:i]), s[i], Quote(s[i+1:]))
}

// Strings returns a Coq list of strings.
func Strings(items []string) string { return List(items, Quote) }

// List returns a Coq list, on one line.
func List[T any](items []T, show func(T) string) string {
	return "[" + strings.Join(each(items, show), "; ") + "]"
}

// Column returns a Coq list with an item on each line, the lines after the first indented.
func Column[T any](items []T, indent int, show func(T) string) string {
	return "[" + strings.Join(each(items, show), ";\n"+strings.Repeat(" ", indent+1)) + "]"
}

func each[T any](items []T, show func(T) string) []string {
	shown := make([]string, len(items))
	for i, item := range items {
		shown[i] = show(item)
	}
	return shown
}

// Comment returns a one-line Coq comment that no text can end early or leave open.
func Comment(text string) string {
	text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r <= ' ' }), " ")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "(*", "( *"), "*)", "* )")
	return "(* " + strings.ReplaceAll(text, `"`, "'") + " *)"
}

// Place returns FILE:LINE without the folder, so that an export is the same wherever it is made.
func Place(at source.Span) string {
	if !at.Known() {
		return "unknown position"
	}
	line, _ := at.Position()
	return fmt.Sprintf("%s:%d", filepath.Base(at.File.Name), line)
}

// atom returns the constructor expression for a value that is not a pair.
func atom(v term.Value) string {
	switch v := v.(type) {
	case term.Empty:
		return "Nil"
	case *term.Symbol:
		return "(Sym " + Quote(v.Name()) + ")"
	case int, *big.Int:
		return "(Int " + signed(fmt.Sprint(v)) + ")"
	case *big.Rat:
		return fmt.Sprintf("(Rat %s %s)", signed(v.Num().String()), v.Denom())
	case float64:
		if math.IsNaN(v) {
			v = math.NaN()
		}
		return fmt.Sprintf("(Float %d)", math.Float64bits(v))
	case *term.String:
		return "(Str " + Quote(v.String()) + ")"
	case bool:
		return fmt.Sprintf("(Bool %t)", v)
	case term.Char:
		return fmt.Sprintf("(Char %d)", v)
	case *term.Keyword:
		return "(Keyword " + Quote(v.Name()) + ")"
	case term.Hole:
		if v == term.HiddenHole {
			return "HiddenHole"
		}
		return "Hole"
	}
	if maker, parts := Collection(v); maker != "" {
		items := each(parts, func(part term.Value) string { return Unwrap(Term(part)) })
		if maker == "hash_of" || maker == "set_of" {
			slices.Sort(items)
		}
		return "(" + maker + " " + longList(items) + ")"
	}
	return "(Opaque " + Quote(term.Write(v)) + ")"
}

func longList(items []string) string {
	if half := len(items) / 2; len(items) > longestList {
		return "(Datatypes.app " + longList(items[:half]) + " " + longList(items[half:]) + ")"
	}
	return "[" + strings.Join(items, "; ") + "]"
}

// Collection returns the Coq function that makes a vector, a byte string or an immutable table,
// and the items to give it. For any other value maker is empty.
func Collection(v term.Value) (maker string, items []term.Value) {
	switch v := v.(type) {
	case *term.Vector:
		return "vector_of", v.Items
	case *term.Bytes:
		for _, b := range v.Data {
			items = append(items, int(b))
		}
		return "bytes_of", items
	case *table.Set:
		if !v.Mutable() {
			return "set_of", slices.Collect(v.All())
		}
	case *table.Hash:
		if !v.Mutable() {
			for key, value := range v.All() {
				items = append(items, term.Cons(key, value))
			}
			return "hash_of", items
		}
	}
	return "", nil
}

// IsAtom reports whether the term for v is no Cons.
func IsAtom(v term.Value) bool {
	maker, _ := Collection(v)
	_, isPair := v.(*term.Pair)
	return maker == "" && !isPair
}

func signed(numeral string) string {
	if numeral[0] == '-' {
		return "(" + numeral + ")"
	}
	return numeral
}

// braced returns a Coq expression as it stands inside the brackets of a notation.
func braced(expression string) string {
	if inner, ok := strings.CutPrefix(expression, "("); ok {
		return "{" + strings.TrimSuffix(inner, ")") + "}"
	}
	return expression
}

// writeTerm writes v as it stands inside <{ }>.
func writeTerm(out *strings.Builder, v term.Value) {
	switch v := v.(type) {
	case *term.Pair:
		if items, proper := term.Slice(v); proper && len(items) > longestList {
			out.WriteString("{Term.of_list " + longList(each(items, func(item term.Value) string { return Unwrap(Term(item)) })) + "}")
			return
		}
		out.WriteString("(")
		writeTerm(out, v.Car)
		rest := v.Cdr
		for p, ok := rest.(*term.Pair); ok; p, ok = rest.(*term.Pair) {
			out.WriteString(" ")
			writeTerm(out, p.Car)
			rest = p.Cdr
		}
		if !term.IsNull(rest) {
			out.WriteString(" ∙ ")
			writeTerm(out, rest)
		}
		out.WriteString(")")
		return
	case term.Empty:
		out.WriteString("()")
		return
	case *term.Symbol:
		if quoted := Quote(v.Name()); quoted[0] == '"' {
			out.WriteString(quoted)
			return
		}
	case bool:
		fmt.Fprint(out, v)
		return
	case int:
		if v >= 0 {
			fmt.Fprint(out, v)
			return
		}
	}
	out.WriteString(braced(atom(v)))
}

// Term returns a Coq expression of type term, fit to be an argument.
func Term(v term.Value) string {
	if _, ok := v.(*term.Pair); !ok {
		return atom(v)
	}
	var out strings.Builder
	writeTerm(&out, v)
	return "<{ " + out.String() + " }>"
}

// Literal returns v as it stands among the items of a notation.
func Literal(v term.Value) string {
	if _, ok := v.(*term.Pair); ok {
		return "{" + Term(v) + "}"
	}
	var out strings.Builder
	writeTerm(&out, v)
	return out.String()
}

// Qualified returns the constant of a non-terminal, as seen from outside its language's module.
func (n *Nonterminal) Qualified() string { return n.Language.Ident + "." + n.Ident }

// Constant returns the Coq constant of type language.
func (l *Language) Constant() string { return l.Ident + ".language" }

func (b Binder) String() string {
	if b.Mismatch {
		return "(Mismatch " + Quote(b.Name) + ")"
	}
	return "(Var " + Quote(b.Name) + ")"
}

// PatternText returns a Coq expression of type pattern, fit to be an argument.
func PatternText(p Pattern) string { return patternPrinter{}.outside(p) }

// A patternPrinter leaves the non-terminals of its module unqualified.
type patternPrinter struct{ module *Language }

func (w patternPrinter) outside(p Pattern) string {
	switch p := p.(type) {
	case PLit:
		if term.IsNull(p.Value) {
			return "PNil"
		}
		return "(PLit " + Term(p.Value) + ")"
	case PClass:
		if p.Class == "Any" {
			return "PAny"
		}
		return "(PClass " + p.Class + ")"
	case PHole:
		return "PHole"
	case PNt:
		if p.Nonterminal.Language == w.module {
			return p.Nonterminal.Ident
		}
		return p.Nonterminal.Qualified()
	case PBind:
		if p.Binder.Mismatch || Quote(p.Binder.Name)[0] != '"' {
			return fmt.Sprintf("(PBind %s %s)", p.Binder, w.outside(p.Pattern))
		}
	case PInHole:
		return fmt.Sprintf("(PInHole %s %s)", w.outside(p.Outer), w.outside(p.Inner))
	case PHide:
		return "(PHide " + w.outside(p.Pattern) + ")"
	case PSide:
		return fmt.Sprintf("(PSide %s %s)", w.outside(p.Pattern), Quote(p.Condition.Name))
	case PUnordered:
		bag := "BNil"
		if p.Repeat != nil {
			count := "None"
			if p.Count != nil {
				count = "(Some " + p.Count.String() + ")"
			}
			bag = fmt.Sprintf("(BRepeat %s %s)", count, w.outside(p.Repeat))
		}
		for i := len(p.Items) - 1; i >= 0; i-- {
			bag = fmt.Sprintf("(BCons %s %s)", w.outside(p.Items[i]), bag)
		}
		return "(PUnordered " + bag + ")"
	}
	return "<[ " + w.inside(p) + " ]>"
}

func (w patternPrinter) inside(p Pattern) string {
	switch p := p.(type) {
	case PLit:
		return Literal(p.Value)
	case PBind:
		if name := Quote(p.Binder.Name); !p.Binder.Mismatch && name[0] == '"' {
			return name + ":" + w.inside(p.Pattern)
		}
	case PCons, PRepeat:
		return "(" + strings.Join(w.items(p), " ") + ")"
	}
	return braced(w.outside(p))
}

func (w patternPrinter) items(list Pattern) (words []string) {
	for {
		switch p := list.(type) {
		case PCons:
			words, list = append(words, w.inside(p.Head)), p.Tail
		case PRepeat:
			ellipsis := "…"
			if p.Count != nil {
				ellipsis = "…_" + p.Count.String()
			}
			words, list = append(words, w.inside(p.Item), ellipsis), p.Tail
		default:
			if end, ok := p.(PLit); ok && term.IsNull(end.Value) {
				return words
			}
			return append(words, "∙", w.inside(p))
		}
	}
}

func (l LHS) String() string {
	if l.Plan == Keep {
		return PatternText(l.Pattern)
	}
	return fmt.Sprintf("(Opening %s %s)", l.Plan, PatternText(l.Pattern))
}

// TemplateText returns a Coq expression of type template, fit to be an argument.
func TemplateText(t Template) string {
	switch t := t.(type) {
	case TLit:
		return "(TLit " + Term(t.Value) + ")"
	case TVar:
		return "(TVar " + Quote(t.Name) + ")"
	case TFlatten:
		return "(TFlatten " + TemplateText(t.Lists) + ")"
	case TPlug:
		return fmt.Sprintf("(TPlug %s %s)", TemplateText(t.Outer), TemplateText(t.Inner))
	case TCall:
		return fmt.Sprintf("(TCall %s %s)", Quote(t.Metafunction.Name), TemplateText(t.Args))
	case TAsk:
		return fmt.Sprintf("(TAsk %s %s)", Quote(t.Judgment.Name), TemplateText(t.Args))
	case TSubstitute:
		return fmt.Sprintf("(TSubstitute %s %s)", t.Language.Constant(), TemplateText(t.Args))
	case TLet:
		return fmt.Sprintf("(TLet %s %s %s)", Quote(t.Name), TemplateText(t.Definition), TemplateText(t.Body))
	case TEscape:
		return fmt.Sprintf("(TEscape %s %s)", Strings(t.Uses), t.Code)
	}
	return "<| " + insideTemplate(t) + " |>"
}

func insideTemplate(t Template) string {
	switch t := t.(type) {
	case TLit:
		return Literal(t.Value)
	case TVar:
		return "$" + Quote(t.Name)
	case TCons, TRepeat, TSplice:
		return "(" + strings.Join(templateItems(t), " ") + ")"
	}
	return braced(TemplateText(t))
}

func templateItems(list Template) (words []string) {
	for {
		switch t := list.(type) {
		case TCons:
			words, list = append(words, insideTemplate(t.Head)), t.Tail
		case TRepeat:
			words, list = append(words, insideTemplate(t.Item), "…"+Strings(t.Steps)), t.Tail
		case TSplice:
			words, list = append(words, "@ "+insideTemplate(t.Items)), t.Tail
		default:
			if end, ok := t.(TLit); ok && term.IsNull(end.Value) {
				return words
			}
			return append(words, "∙", insideTemplate(t))
		}
	}
}

// PremiseText returns a Coq expression of type premise.
func PremiseText(p Premise) string {
	switch p := p.(type) {
	case Where:
		if p.Strict {
			return fmt.Sprintf("StrictWhere %s %s", p.LHS, TemplateText(p.Template))
		}
		return fmt.Sprintf("Where %s %s", p.LHS, TemplateText(p.Template))
	case Provided:
		return "Provided " + TemplateText(p.Template)
	case Judge:
		return fmt.Sprintf("Judge %s %s %s", Quote(p.Judgment.Name), TemplateText(p.Inputs), p.Outputs)
	case Each:
		return fmt.Sprintf("Each %s %s (%s)", Strings(p.Steps), Strings(p.Gathered), PremiseText(p.Premise))
	case Fresh:
		if p.AsLongAs != nil {
			return fmt.Sprintf("FreshList %s %s %s", Quote(p.Name), Quote(p.Like), TemplateText(p.AsLongAs))
		}
		return fmt.Sprintf("Fresh %s %s", Quote(p.Name), Quote(p.Like))
	}
	return "Guess " + p.(Guess).LHS.String()
}

func (g Guard) String() string {
	return fmt.Sprintf("(%s, %s)", Unwrap(PatternText(g.Pattern)), Unwrap(TemplateText(g.Condition)))
}

// Unwrap drops the parentheses around an argument.
func Unwrap(text string) string {
	if strings.HasPrefix(text, "(") {
		return text[1 : len(text)-1]
	}
	return text
}
