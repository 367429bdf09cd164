package latex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/export/typeset"
)

// formula returns f for mathematics mode. Every symbol is an ordinary one, since f has its spaces.
func (p *printer) formula(f typeset.Formula) string {
	var out strings.Builder
	for _, a := range f {
		switch a.Face {
		case typeset.Space:
			out.WriteString(`\;`)
		case typeset.Quad:
			out.WriteString(`\quad `)
		default:
			out.WriteString(p.atom(a))
		}
		if a.Sub != nil {
			out.WriteString("_{" + p.formula(a.Sub) + "}")
		}
		if a.Sup != nil {
			out.WriteString("^{" + p.formula(a.Sup) + "}")
		}
		// TeX reads lines of bounded length, and so do people.
		if text := out.String(); a.Face == typeset.Space && len(text)-strings.LastIndexByte(text, '\n') > 160 {
			out.WriteString("\n      ")
		}
	}
	return out.String()
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

func isWordPart(r rune) bool { return isLetter(r) || '0' <= r && r <= '9' }

func (p *printer) atom(a typeset.Atom) string {
	var out strings.Builder
	for rest := a.Text; rest != ""; {
		word := rest[:len(rest)-len(strings.TrimLeftFunc(rest, isWordPart))]
		var piece string
		if word != "" {
			piece, rest = inFace(a.Face, word), rest[len(word):]
		} else {
			r, size := utf8.DecodeRuneInString(rest)
			piece, rest = p.symbol(r, a), rest[size:]
		}
		for mark, size := utf8.DecodeRuneInString(rest); accentFor(mark) != ""; mark, size = utf8.DecodeRuneInString(rest) {
			piece, rest = accentFor(mark)+"{"+piece+"}", rest[size:]
		}
		out.WriteString(piece)
	}
	if out.Len() == 0 {
		return "{}"
	}
	return out.String()
}

// accentFor returns the command for a combining mark, or "". It goes over the whole word before it.
func accentFor(mark rune) string {
	switch {
	case 0x300 <= mark && mark <= 0x30c:
		return [...]string{`\grave`, `\acute`, `\widehat`, `\widetilde`, `\bar`, `\overline`, `\breve`, `\dot`, `\ddot`, "", `\mathring`, "", `\check`}[mark-0x300]
	case mark == 0x332:
		return `\underline`
	case mark == 0x338:
		return `\not`
	case mark == 0x20d7:
		return `\vec`
	}
	return ""
}

func inFace(face typeset.Face, word string) string {
	number := strings.Trim(word, "0123456789") == ""
	switch {
	case face == typeset.Name:
		return `\rdxname{` + word + "}"
	case face == typeset.Literal:
		return `\rdxlit{` + word + "}"
	case face == typeset.Code:
		return `\rdxcode{` + word + "}"
	case face == typeset.Function:
		return `\rdxfun{` + word + "}"
	case number, face == typeset.Variable && len(word) == 1:
		return word
	case face == typeset.Variable:
		return `\rdxvar{` + word + "}"
	}
	return `\mathrm{` + word + "}"
}

func (p *printer) symbol(r rune, in typeset.Atom) string {
	switch {
	case strings.ContainsRune("()[]/|.@", r):
		return string(r)
	case r == '-' && in.Text == "-":
		return "{-}"
	case r == '-':
		return `\mbox{-}`
	case strings.ContainsRune("+*=<>:;,!?", r):
		return "{" + string(r) + "}"
	case p.symbols[r] != "":
		return "{" + p.symbols[r] + "}"
	case '𝐀' <= r && r <= '𝚣':
		return styledLetter(r)
	case unicode.Is(unicode.Variation_Selector, r):
		return ""
	}
	p.unknown[r] = true
	return fmt.Sprintf(`\mbox{\tiny\ttfamily[U+%04X]}`, r)
}

// styledLetter spells a letter of Unicode's thirteen mathematical alphabets.
func styledLetter(r rune) string {
	fonts := [...]string{"bf", "it", "bf", "cal", "cal", "frak", "bb", "frak", "sf", "sf", "sf", "sf", "tt"}
	font, letter := fonts[(r-'𝐀')/52], 'A'+(r-'𝐀')%52
	if letter > 'Z' {
		if letter += 'a' - 'Z' - 1; font == "cal" || font == "bb" { // which have only capitals
			font = "it"
		}
	}
	return fmt.Sprintf(`\math%s{%c}`, font, letter)
}

func symbolTable() map[rune]string {
	table := map[rune]string{'\u2009': `\,`, '`': `\grave{\phantom{i}}`}
	for pair := range slices.Chunk(strings.Fields(symbols), 2) {
		table[[]rune(pair[0])[0]] = pair[1]
	}
	for accent, letters := range map[string]string{
		"acute": "áaéeíióoúuýyÁAÉE", "grave": "àaèeìiòoùuÀAÈE", "hat": "âaêeîiôoûuĉcŝsÂAÊE",
		"ddot": "äaëeïiöoüuÄAÖOÜU", "tilde": "ãaẽeĩiũuṽvỹyñnõoÃAÑN", "bar": "āaēeīiōoūu", "check": "čcšsžzěe",
	} {
		for pair := range slices.Chunk([]rune(letters), 2) {
			table[pair[0]] = fmt.Sprintf(`\%s{\mathrm{%c}}`, accent, pair[1])
		}
	}
	return table
}

const symbols = `
# \# $ \mathdollar % \% & \& _ \_ { \{ } \} \ \backslash ~ \sim ^ \mbox{\textasciicircum} ' \mbox{'} " \mbox{\ttfamily\char34}
“ \mbox{\textquotedblleft} ” \mbox{\textquotedblright} ‘ \mbox{\textquoteleft} « \scriptstyle\ll » \scriptstyle\gg
– \mbox{--} — \mbox{---} § \mathsection ¶ \mathparagraph ß \mbox{\ss} ø \mbox{\o} Ø \mbox{\O} å \mbox{\aa} ç \mbox{\c{c}} æ \mbox{\ae}
α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta ϑ \vartheta ι \iota κ \kappa
λ \lambda μ \mu µ \mu ν \nu ξ \xi ο o π \pi ϖ \varpi ρ \rho ϱ \varrho σ \sigma ς \varsigma τ \tau υ \upsilon
φ \varphi ϕ \phi χ \chi ψ \psi ω \omega Γ \Gamma Δ \Delta ∆ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon
Φ \Phi Ψ \Psi Ω \Omega Α \mathrm{A} Β \mathrm{B} Ε \mathrm{E} Ζ \mathrm{Z} Η \mathrm{H} Ι \mathrm{I} Κ \mathrm{K}
Μ \mathrm{M} Ν \mathrm{N} Ο \mathrm{O} Ρ \mathrm{P} Τ \mathrm{T} Χ \mathrm{X} ℓ \ell ℘ \wp ℵ \aleph ƛ \lambda\mkern-9mu\bar{\phantom{a}}
ℕ \mathbb{N} ℤ \mathbb{Z} ℚ \mathbb{Q} ℝ \mathbb{R} ℂ \mathbb{C} ℙ \mathbb{P} ℍ \mathbb{H} ℬ \mathcal{B} ℰ \mathcal{E}
ℱ \mathcal{F} ℋ \mathcal{H} ℐ \mathcal{I} ℒ \mathcal{L} ℳ \mathcal{M} ℛ \mathcal{R}
→ \rightarrow ← \leftarrow ↔ \leftrightarrow ↑ \uparrow ↓ \downarrow ↕ \updownarrow ⇒ \Rightarrow ⇐ \Leftarrow
⇔ \Leftrightarrow ⇑ \Uparrow ⇓ \Downarrow ⟶ \longrightarrow ⟵ \longleftarrow ⟷ \longleftrightarrow ⟹ \Longrightarrow
⟸ \Longleftarrow ⟺ \Longleftrightarrow ↦ \mapsto ⟼ \longmapsto ↪ \hookrightarrow ↩ \hookleftarrow ⇝ \rightsquigarrow
↝ \rightsquigarrow ⤳ \rightsquigarrow ↠ \twoheadrightarrow ↣ \rightarrowtail ⇀ \rightharpoonup ↼ \leftharpoonup ⇛ \Rrightarrow
↗ \nearrow ↘ \searrow ↙ \swarrow ↖ \nwarrow ⇉ \rightrightarrows ↛ \nrightarrow ⇏ \nRightarrow ⊸ \multimap ↾ \upharpoonright
⊢ \vdash ⊣ \dashv ⊨ \vDash ⊧ \models ⊩ \Vdash ⊬ \nvdash ⊭ \nvDash ⊤ \top ⊥ \bot ∀ \forall ∃ \exists ∄ \nexists ¬ \neg
∧ \wedge ∨ \vee ∈ \in ∉ \notin ∋ \ni ∅ \emptyset ∪ \cup ∩ \cap ⊎ \uplus ⊔ \sqcup ⊓ \sqcap ⊂ \subset ⊃ \supset
⊆ \subseteq ⊇ \supseteq ⊈ \nsubseteq ⊊ \subsetneq ⊏ \sqsubset ⊐ \sqsupset ⊑ \sqsubseteq ⊒ \sqsupseteq ∖ \setminus
⋃ \bigcup ⋂ \bigcap ⋀ \bigwedge ⋁ \bigvee ⨆ \bigsqcup ∑ \sum ∏ \prod ∫ \int √ \surd ∞ \infty ∂ \partial ∇ \nabla
≤ \leq ≥ \geq ⩽ \leqslant ⩾ \geqslant ≠ \neq ≡ \equiv ≢ \not\equiv ≈ \approx ≃ \simeq ≅ \cong ∼ \sim ≁ \nsim ≺ \prec ≻ \succ
≼ \preccurlyeq ≽ \succcurlyeq ⪯ \preceq ⪰ \succeq ≪ \ll ≫ \gg ≲ \lesssim ≳ \gtrsim ≮ \nless ≰ \nleq ≜ \triangleq ≐ \doteq
≔ {:}{=} ∷ {:}{:} ∶ : ∝ \propto ⋈ \bowtie ∣ | ∥ \| ‖ \| − - ± \pm × \times ÷ \div · \cdot ⋅ \cdot ∙ \bullet • \bullet ● \bullet
∘ \circ ◦ \circ ○ \bigcirc ° ^\circ ∗ \ast ⋆ \star ★ \bigstar ☆ \star ⊕ \oplus ⊖ \ominus ⊗ \otimes ⊘ \oslash ⊙ \odot
⊛ \circledast ⊞ \boxplus ⊠ \boxtimes † \dagger ‡ \ddagger □ \square ☐ \square ■ \blacksquare ◇ \Diamond ◊ \lozenge ⋄ \diamond
◆ \blacklozenge △ \triangle ▽ \triangledown ▷ \triangleright ▹ \triangleright ⊳ \vartriangleright ◁ \triangleleft ⊲ \vartriangleleft
▶ \blacktriangleright ▸ \blacktriangleright ◀ \blacktriangleleft ⊴ \trianglelefteq ⊵ \trianglerighteq ♯ \sharp ♭ \flat ♮ \natural
♠ \spadesuit ♣ \clubsuit ♥ \heartsuit ♦ \diamondsuit ✓ \checkmark ∴ \therefore
… \ldots ⋯ \cdots ⋮ \vdots ′ \prime ″ \prime\prime ⟦ \rdxopen ⟧ \rdxclose 〚 \rdxopen 〛 \rdxclose ⟨ \langle ⟩ \rangle
〈 \langle 〉 \rangle ‹ \langle › \rangle ⟪ \langle\!\langle ⟫ \rangle\!\rangle ⌈ \lceil ⌉ \rceil ⌊ \lfloor ⌋ \rfloor ⌜ \ulcorner ⌝ \urcorner
`
