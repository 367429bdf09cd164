package typeset

import (
	"slices"
	"strings"
	"unicode"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// Options say what to typeset, and how.
type Options struct {
	Width     float64 // of a line, in ems
	Rewriters Rewriters
	// Source returns an escape as it was written, or nil if that is not known.
	Source func(*model.Escape) term.Value
	// Definitions are those that escapes may mention.
	Definitions []model.Definition

	// Keep, unless nil, picks the non-terminals, rules or clauses to show, by index and name.
	Keep       func(index int, name string) bool
	HideNames  bool // of inference rules
	Contract   bool // show a metafunction's or a judgment's
	WholeUnion bool // show what an extended language inherits
}

// DefaultWidth is a little less than a line of ten-point text with margins of an inch.
const DefaultWidth = 44

// Rewriters are a model's own notation. Each method returns nil to leave a thing as it is.
type Rewriters interface {
	Atomic(name string, face Face) Formula
	Arrow(name string) Formula
	// Compound and Unquote hand the form that replaces theirs to set, and return its result.
	Compound(list *Form, set func(*Form) Formula) Formula
	Unquote(code *Form, set func(*Form) Formula) Formula
}

// A setter makes the formulas of one figure.
type setter struct {
	Options
	lang       *model.Language
	defined    map[string]model.Definition // metafunctions and judgments
	variables  map[string]bool
	contexts   map[*model.Var]*Form
	conditions []condition // of the rule at hand
	inGrammar  bool        // or in a contract, where any is not a wildcard
}

// A condition of a rule has a word to introduce it, unless it stands above a line.
type condition struct {
	word string
	Formula
}

func newSetter(lang *model.Language, o Options) *setter {
	s := &setter{Options: o, lang: lang, defined: map[string]model.Definition{}, variables: map[string]bool{}, contexts: map[*model.Var]*Form{}}
	for _, d := range o.Definitions {
		switch d := d.(type) {
		case *model.Metafunction:
			s.defined[d.Name] = d
		case *model.Judgment:
			s.defined[d.Name] = d
		}
	}
	return s
}

// Term returns the formula for a form whose non-terminals are those of lang.
func Term(lang *model.Language, f *Form, o Options) Formula { return newSetter(lang, o).set(f) }

func (s *setter) set(f *Form) Formula {
	switch f.Kind {
	case Text:
		return f.Text
	case Symbol:
		if f.Host {
			return Words(Code, f.Symbol)
		}
		return s.symbol(f.Symbol)
	case Sequence:
		var whole Formula
		for _, item := range f.Items {
			if item.Kind == Text {
				whole = append(whole, item.Text...)
			} else {
				whole = append(whole, nested(s.set(item))...)
			}
		}
		return whole
	case Escape:
		if !f.Host {
			if own := s.Rewriters.Unquote(f.Items[0], s.set); own != nil {
				return own
			}
		}
		return s.set(f.Items[0])
	}
	if own := s.Rewriters.Compound(f, s.set); own != nil {
		return own
	}
	if f.Host {
		return s.code(f)
	}
	return s.list(f)
}

func (s *setter) list(f *Form) Formula {
	head := f.Head()
	switch d := s.defined[head].(type) {
	case *model.Metafunction:
		return concat(s.word(head, Function), roman("⟦"), s.arguments(f.Items[1:]), roman("⟧"))
	case *model.Judgment:
		return s.judgment(d.Name, f.Items[1:])
	}
	switch {
	case head == "in-hole" && len(f.Items) == 3:
		return concat(nested(s.set(f.Items[1])), roman("["), nested(s.set(f.Items[2])), roman("]"))
	case head == "substitute" && len(f.Items) > 2 && !s.lang.Mentions(term.Intern(head)):
		return concat(nested(s.set(f.Items[1])), roman("["), s.substitutions(f.Items[2:]), roman("]"))
	}
	return concat(roman("("), s.juxtaposed(f.Items), roman(")"))
}

// separated sets forms in a row. An ellipsis stays on the line of what it repeats.
func (s *setter) separated(forms []*Form, separator Formula) Formula {
	var f Formula
	for i, form := range forms {
		switch {
		case i == 0:
		case form.isEllipsis():
			f = append(f, nested(separator)...)
		default:
			f = append(f, separator...)
		}
		f = append(f, nested(s.set(form))...)
	}
	return f
}

func (s *setter) juxtaposed(forms []*Form) Formula { return s.separated(forms, space) }

func (s *setter) arguments(forms []*Form) Formula { return nested(s.separated(forms, roman(", "))) }

func (s *setter) substitutions(args []*Form) Formula {
	if len(args) == 2 && args[0].Kind != List {
		args = []*Form{list(args...)}
	}
	pairs := slices.Clone(args)
	for i, arg := range args {
		if arg.Kind == List && len(arg.Items) == 2 {
			pairs[i] = text(infix(s.set(arg.Items[0]), ":=", s.set(arg.Items[1])))
		}
	}
	return s.arguments(pairs)
}

func infix(left Formula, operator string, right Formula) Formula {
	return concat(nested(left), nested(space), roman(operator), space, nested(right))
}

// isOperator reports whether a name starts as ⊢, ⇓ or <: do.
func isOperator(name string) bool {
	for _, r := range name {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.#·∅•⊥⊤*", r)
	}
	return false
}

// judgment sets a judgment between its first two positions if its name is an operator.
func (s *setter) judgment(name string, args []*Form) Formula {
	own := s.word(name, Function)
	punctuated := len(args) > 2 && slices.ContainsFunc(args[1:len(args)-1], func(arg *Form) bool {
		return isOperator(arg.Symbol) && !s.isVariable(arg.Symbol)
	})
	turnstile := strings.HasPrefix(name, "⊢")
	switch {
	case turnstile && len(args) == 3 && !punctuated:
		return concat(nested(s.set(args[0])), space, own, space, infix(s.set(args[1]), ":", s.set(args[2])))
	case isOperator(name) && len(args) == 2, turnstile && len(args) > 3 && punctuated && !isOperator(args[1].Symbol):
		return concat(nested(s.set(args[0])), space, own, space, s.juxtaposed(args[1:]))
	case punctuated:
		return concat(own, roman("("), s.juxtaposed(args), roman(")"))
	}
	return concat(own, roman("("), s.arguments(args), roman(")"))
}

func (s *setter) isVariable(name string) bool {
	stem, _, _ := strings.Cut(name, "_")
	_, builtin := model.ClassNamed(stem)
	return builtin || s.variables[name] || s.lang.Lookup(term.Intern(stem)) != nil
}

// symbol sets a name. In e_1^a the subscript is 1 and the superscript a.
func (s *setter) symbol(name string) Formula {
	stem, suffix, _ := strings.Cut(name, "_")
	var base Formula
	switch {
	case name == "hole":
		if base = s.Rewriters.Atomic(name, Roman); base == nil {
			base = concat(roman("["), Formula{{Text: "\u2009"}}, roman("]"))
		}
		return base
	case stem == "...":
		base = roman("…")
	case !s.isVariable(name) || stem == "":
		return s.word(name, Literal)
	default:
		if own := s.Rewriters.Atomic(name, Variable); own != nil {
			return own
		}
		base = s.word(stem, Variable)
	}
	if group, differs := strings.CutPrefix(suffix, "!_"); differs {
		suffix = "≠" + group
	}
	sub, sup, _ := strings.Cut(suffix, "^")
	if bare := strings.TrimRight(sub, "′’″'*"); bare != sub {
		sub, sup = bare, strings.NewReplacer("’", "′", "'", "′").Replace(sub[len(bare):])+sup
	}
	return base.Scripts(script(sub), script(sup))
}

func script(text string) Formula {
	if text == "" {
		return nil
	}
	return Formula{{Text: strings.ReplaceAll(greek(text), "_", ","), Face: Variable}}
}

// word sets a name without a suffix.
func (s *setter) word(name string, face Face) Formula {
	if own := s.Rewriters.Atomic(name, face); own != nil {
		return own
	}
	if face == Variable {
		stem, sup, _ := strings.Cut(name, "^")
		if stem == "" {
			stem, sup = name, ""
		}
		return Words(face, greek(stem)).Scripts(nil, script(sup))
	}
	return operator(name, face)
}

// operator sets the arrows that are spelt in ASCII. Letters after an operator become its subscript.
func operator(name string, face Face) Formula {
	const spellings = "--> ⟶ ==> ⟹ ~~> ⇝ >-> ↣ ->> ↠ |-> ↦ <-> ↔ -> → => ⇒ ~> ⇝ <- ← |- ⊢ ⊢ ⊢ ⇓ ⇓ ⟶ ⟶ → → ⇒ ⇒"
	for pair := range slices.Chunk(strings.Fields(spellings), 2) {
		rest, ok := strings.CutPrefix(name, pair[0])
		switch {
		case !ok:
		case rest == "":
			return roman(pair[1])
		case rest == "*" || rest == "+":
			return roman(pair[1]).Scripts(nil, roman(rest))
		case face != Literal:
			return roman(pair[1]).Scripts(Words(Function, strings.TrimLeft(rest, "-_/")), nil)
		}
	}
	if name == "-" {
		return roman("−")
	}
	return Words(face, name)
}

// greek returns the letter that a word such as tau or Gamma spells, and otherwise the word.
func greek(word string) string {
	const names = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega"
	i := slices.Index(strings.Fields(names), strings.ToLower(word))
	switch {
	case i < 0:
		return word
	case unicode.IsUpper(rune(word[0])):
		return string(unicode.ToUpper('α' + rune(i)))
	}
	return string('α' + rune(i))
}
