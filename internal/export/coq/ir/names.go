package ir

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// reserved lists Coq's keywords, and the library's names that exported text uses unqualified.
const reserved = ` _ as at by cofix else end exists exists2 fix for forall fun if IF in let match mod return then using where
 with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable Inline
 true false nil cons Some None positive Coq Datatypes Reduct Model Tests Readable Agreement Checker Matcher Pattern Term Ascii String Racket Rule Semantics Check
 Nil Cons Sym Int Rat Float Str Bool Char Keyword Opaque Hole HiddenHole Void Var Mismatch
 Any Number Natural Integer Real Boolean Text Symbol SymbolExcept SymbolPrefix SymbolNotMentioned
 PLit PClass PHole PNt PBind PCons PRepeat PInHole PHide PSide PUnordered PNil PAny PName BNil BRepeat BCons
 TLit TVar TCons TNil TRepeat TSplice TFlatten TPlug TCall TAsk TSubstitute TLet TEscape
 Where StrictWhere Provided Judge Each Fresh FreshList Guess Opening Keep Open Both Along Everywhere
 Form SPart SCons SRepeat SChain SRefers SFixed Fixed Subterm Binds Exports
 Relation Judgment Metafunction Function Contract unchecked grammar language make_grammar plain_language binding_language
 program program_linked procedure side_condition explorer fresh_like Return takes takes_at_least optional received truthy
 closure call_function call_value first_class relation_value build_with by_arity redex_test redex_match redex_let term_match
 term_match_single judgment_holds judgment_answers in_domain alpha_test capturing nth_value namer keyword keywords
 takes_keywords after_optional bad_arguments hash_of set_of vector_of bytes_of `

// A Namespace hands out identifiers, each once. The zero value is ready to use.
type Namespace struct{ taken map[string]bool }

// Ident returns a new Coq identifier that resembles a name from the model.
func (n *Namespace) Ident(name string) string {
	ident := Spell(name)
	if strings.Contains(strings.ReplaceAll(reserved, "\n", " "), " "+ident+" ") {
		ident += "'"
	}
	return n.Unique(ident)
}

// Unique returns name, with a number after it if it has been handed out before.
func (n *Namespace) Unique(name string) string {
	if n.taken == nil {
		n.taken = map[string]bool{}
	}
	unique := name
	for i := 2; n.taken[unique]; i++ {
		unique = fmt.Sprintf("%s_%d", name, i)
	}
	n.taken[unique] = true
	return unique
}

// Spell returns a name with the characters that Coq does not allow in one spelled out.
func Spell(name string) string {
	var words []string
	var word strings.Builder
	flush := func(more ...string) {
		if word.Len() > 0 {
			words = append(words, word.String())
			word.Reset()
		}
		words = append(words, more...)
	}
	for _, r := range strings.NewReplacer("-->", "→", "->", "→", "=>", "⇒").Replace(name) {
		switch {
		case isLetter(r), '0' <= r && r <= '9', r == '\'', '₀' <= r && r <= '₉':
			word.WriteRune(r)
		case strings.ContainsRune("-_/.:,()[]{}", r), unicode.IsSpace(r):
			flush()
		default:
			flush(wordFor(r))
		}
	}
	flush()
	ident := strings.Join(words, "_")
	if first, _ := utf8.DecodeRuneInString(ident); isLetter(first) {
		return ident
	}
	return "x" + ident
}

// isLetter accepts the Latin, Greek and Cyrillic letters and the ideographs that every Coq does.
func isLetter(r rune) bool {
	return unicode.IsLetter(r) && (r < 0x80 || 0xc0 <= r && r <= 0x17f || 0x391 <= r && r <= 0x3c9 ||
		0x410 <= r && r <= 0x44f || 0x1e00 <= r && r <= 0x1e95 || 0x4e00 <= r && r <= 0x9fa5)
}

func wordFor(r rune) string {
	const words = "→to ⇒implies ↦maps ⇓evaluates ⊢entails ?p !bang *star +plus =eq <lt >gt ≤le ≥ge ≠ne ≡equiv" +
		" &and %percent @at #hash $dollar ~tilde ^hat ∈in ∉notin ∪union ∩meet ⊆subset ∘compose ∀all ∃some ¬not ∧and ∨or" +
		" ·dot •bullet ∅empty ⊥bottom ⊤top ×times"
	for entry := range strings.FieldsSeq(words) {
		if word, ok := strings.CutPrefix(entry, string(r)); ok {
			return word
		}
	}
	return fmt.Sprintf("u%04X", r)
}
