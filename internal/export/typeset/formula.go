// Package typeset turns a model into the notation of papers, for packages latex and pict to print.
//
// A pattern, a template or an escape first becomes a Form: the term as one would write it, with
// no trace of the source's layout. Notation and the model's rewriters make a Formula of that, and
// formulas are broken into lines and arranged as a Figure.
package typeset

import (
	"slices"
	"strings"
	"unicode"
)

// A Formula is one line of mathematics.
type Formula []Atom

// An Atom is some text in one face, with its scripts. All spacing is explicit.
type Atom struct {
	Text     string
	Face     Face
	Sub, Sup Formula
	// Nesting counts the terms around a Space. Lines break at the outermost spaces first.
	Nesting int
}

// A Face is the part that text plays, which decides its font.
type Face uint8

// The faces.
const (
	Roman    Face = iota // punctuation and words
	Variable             // non-terminals and pattern variables
	Literal              // the keywords of the language
	Function             // the names of metafunctions and judgments
	Code                 // the host language
	Name                 // of a rule
	Space                // between words
	Quad                 // an em of space
)

var (
	space = Formula{{Face: Space}}
	quad  = Formula{{Face: Quad}}
)

// Words returns text in one face. Lines may break at its spaces, and Unicode's raised and lowered
// characters become scripts.
func Words(face Face, text string) Formula {
	const lowered, raised = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱ′’″"
	const plainLowered, plainRaised = "0123456789+−aeoxhklmnpstijruv", "0123456789+−ni′′″"
	plain := func(r rune, from, to string) Formula {
		return Formula{{Text: string([]rune(to)[slices.Index([]rune(from), r)]), Face: face}}
	}
	var f Formula
	for _, r := range text {
		last := len(f) - 1
		switch {
		case unicode.IsSpace(r):
			f = append(f, space...)
		case r >= 0x80 && strings.ContainsRune(lowered, r):
			f = f.Scripts(plain(r, lowered, plainLowered), nil)
		case r >= 0x80 && strings.ContainsRune(raised, r):
			f = f.Scripts(nil, plain(r, raised, plainRaised))
		case last >= 0 && f[last].Face == face && f[last].Sub == nil && f[last].Sup == nil:
			f[last].Text += string(r)
		default:
			f = append(f, Atom{Text: string(r), Face: face})
		}
	}
	return f
}

func roman(text string) Formula { return Words(Roman, text) }

// Scripts returns f with more in the scripts of its last atom.
func (f Formula) Scripts(sub, sup Formula) Formula {
	f = slices.Clone(f)
	if len(f) == 0 || f[len(f)-1].Face >= Space {
		f = append(f, Atom{})
	}
	last := &f[len(f)-1]
	last.Sub, last.Sup = slices.Concat(last.Sub, sub), slices.Concat(last.Sup, sup)
	return f
}

func concat(parts ...Formula) Formula { return slices.Concat(parts...) }

func join(parts []Formula, separator Formula) Formula {
	var f Formula
	for i, part := range parts {
		if i > 0 {
			f = append(f, separator...)
		}
		f = append(f, part...)
	}
	return f
}

// nested returns f as a part of a larger formula, which will sooner break elsewhere.
func nested(f Formula) Formula {
	f = slices.Clone(f)
	for i := range f {
		f[i].Nesting++
	}
	return f
}

// String returns f as plain text, with _{…} and ^{…} for scripts.
func (f Formula) String() string {
	var text strings.Builder
	for _, a := range f {
		text.WriteString(a.Text)
		if a.Face >= Space {
			text.WriteByte(' ')
		}
		if a.Sub != nil {
			text.WriteString("_{" + a.Sub.String() + "}")
		}
		if a.Sup != nil {
			text.WriteString("^{" + a.Sup.String() + "}")
		}
	}
	return text.String()
}

// ScriptScale is the size of a script, as a part of its atom's.
const ScriptScale = 0.7

// Width estimates the width of f in ems, for the usual text fonts.
func (f Formula) Width() (w float64) {
	for _, a := range f {
		w += a.TextWidth() + ScriptScale*max(a.Sub.Width(), a.Sup.Width())
	}
	return w
}

// TextWidth is the part of Width that a takes without its scripts.
func (a Atom) TextWidth() (w float64) {
	switch a.Face {
	case Space:
		return 0.3
	case Quad:
		return 1
	}
	for _, r := range a.Text {
		switch {
		case unicode.Is(unicode.Mn, r):
		case a.Face == Code && r < 0x2000:
			w += 0.54
		case strings.ContainsRune("iljt.,:;'|!′", r):
			w += 0.28
		case strings.ContainsRune("fr()[]-I/", r):
			w += 0.35
		case strings.ContainsRune("⟦⟧⟨⟩“”·", r):
			w += 0.44
		case strings.ContainsRune("⟵⟶⟷⟸⟹⟺⟼", r):
			w += 1.5
		case r == '…' || '←' <= r && r <= '⇿' || r >= 0x2E80:
			w++
		case unicode.IsUpper(r), r == 'm', r == 'w', unicode.IsSymbol(r):
			w += 0.72
		default:
			w += 0.5
		}
	}
	return w
}

// Lines breaks f into lines of at most width ems, where its spaces allow. A line that continues a
// term is indented.
func (f Formula) Lines(width float64) []Formula {
	outermost := -1
	for _, a := range f {
		if a.Face == Space && (outermost < 0 || a.Nesting < outermost) {
			outermost = a.Nesting
		}
	}
	const narrowest = 6 // below this, more breaks would only make a column of letters
	if outermost < 0 || f.Width() <= width || width < narrowest {
		return []Formula{f}
	}
	var lines []Formula
	open := false // the last line may take more
	for len(f) > 0 {
		end := slices.IndexFunc(f, func(a Atom) bool { return a.Face == Space && a.Nesting == outermost })
		if end < 0 {
			end = len(f)
		}
		piece, last := f[:end], len(lines)-1
		f = f[min(end+1, len(f)):]
		if open && lines[last].Width()+space.Width()+piece.Width() <= width {
			lines[last] = concat(lines[last], space, piece)
			continue
		}
		var indent Formula
		if last >= 0 {
			indent = quad
		}
		broken := piece.Lines(width - indent.Width())
		if open && len(broken) > 1 && lines[last].Width() < narrowest/2 { // no line for a mere "(λ"
			lines, indent = lines[:last], concat(lines[last], space)
			broken = piece.Lines(width - indent.Width())
			lines, broken, indent = append(lines, concat(indent, broken[0])), broken[1:], quad
		}
		for _, line := range broken {
			lines = append(lines, concat(indent, line))
		}
		open = len(lines) == last+2 && piece.Width() <= width-indent.Width()
	}
	return lines
}
