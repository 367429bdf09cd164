package text

import (
	"unicode"
	"unicode/utf8"

	"github.com/clipperhouse/uax29/v2/graphemes"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// breakClasses lists the values of Unicode's Grapheme_Cluster_Break, each with a character that has it.
var breakClasses = [...]struct {
	name    string
	example rune
}{
	{"Other", 'a'}, {"CR", '\r'}, {"LF", '\n'}, {"Control", 0}, {"Extend", 0x300}, {"ZWJ", joiner}, {"Regional_Indicator", 0x1F1E6},
	{"Prepend", 0x600}, {"SpacingMark", 0x903}, {"L", 0x1100}, {"V", 0x1160}, {"T", 0x11A8}, {"LV", 0xAC00}, {"LVT", 0xAC01},
}

// The indices of the classes that need more than the last character to decide a break.
const (
	classOther    = 0
	classLF       = 2
	classControl  = 3
	classExtend   = 4
	classJoiner   = 5
	classRegional = 6
)

const joiner, picture = 0x200D, 0x1F600

// joined reports whether characters are one cluster.
func joined(runes ...rune) bool {
	clusters := graphemes.FromString(string(runes))
	return clusters.Next() && clusters.Value() == string(runes)
}

// breakClass tells a class by how the character behaves, since the library keeps its table to itself.
func breakClass(r rune) int {
	behaviour := func(r rune) (traits [2*len(breakClasses) + 2]bool) {
		for i, other := range breakClasses {
			traits[2*i], traits[2*i+1] = joined(other.example, r), joined(r, other.example)
		}
		traits[len(traits)-2], traits[len(traits)-1] = joined(picture, r, picture), joined(picture, r, joiner, picture)
		return traits
	}
	own := behaviour(r)
	for class, known := range breakClasses {
		if behaviour(known.example) == own {
			return class
		}
	}
	return classOther
}

func isPictographic(r rune) bool { return joined(picture, joiner, r) && !joined('a', r) }

// afterPicture is added to the state of char-grapheme-step, which is otherwise the last class plus one.
const afterPicture = 0xF0

func graphemeStep(c call, char, state value) value {
	r, last := c.Char(char), c.Natural(state)&^afterPicture-1
	if last >= len(breakClasses) {
		panic(c.Expected("a state from char-grapheme-step", state))
	}
	class, pictured := breakClass(r), state.(int)&afterPicture != 0
	goesOn := last < 0 || joined(breakClasses[last].example, r) || pictured && last == classJoiner && isPictographic(r)
	switch {
	case goesOn && (class == classLF || class == classControl):
		return vm.Values(true, 0)
	case last == classRegional && class == classRegional: // a flag is complete
		return vm.Values(false, classOther+1)
	case isPictographic(r) || pictured && last != classJoiner && (class == classExtend || class == classJoiner):
		class += afterPicture
	}
	return vm.Values(!goesOn, class+1)
}

// knownRanges lists the runs of assigned characters, and whether all of a run are alike.
func knownRanges(m *vm.Machine) value {
	traits := func(r rune) (all [len(CharClasses)]bool, shift rune) {
		for i, class := range CharClasses {
			all[i] = class.Has(r)
		}
		return all, unicode.ToUpper(r) - unicode.ToLower(r)
	}
	assigned := func(r rune) bool {
		return unicode.IsGraphic(r) || unicode.In(r, unicode.Cc, unicode.Cf, unicode.Co, unicode.Z)
	}
	var list term.Builder
	for r := rune(0); r <= unicode.MaxRune; r++ {
		first, alike := r, true
		for ; r <= unicode.MaxRune && assigned(r); r++ {
			if alike && r > first {
				a, i := traits(first)
				b, j := traits(r)
				alike = a == b && i == j
			}
		}
		if m.Poll(); r > first {
			list.Add(term.List(int(first), int(r-1), alike))
		}
	}
	return list.List()
}

func installGraphemes(t prim.Table) {
	t.Def1("char-grapheme-break-property", func(c call, v value) value { return term.Intern(breakClasses[breakClass(c.Char(v))].name) })
	t.Def1("char-extended-pictographic?", func(c call, v value) value { return isPictographic(c.Char(v)) })
	t.Def2("char-grapheme-step", graphemeStep)
	t.Fn0("make-known-char-range-list", knownRanges)
	part := func(c call, args []value) string {
		runes := c.Runes(args[0])
		start, end := c.Range(args, 1, len(runes), "string", args[0])
		return string(runes[start:end])
	}
	t.Def("string-grapheme-span", 2, 3, func(c call, args []value) value {
		if clusters := graphemes.FromString(part(c, args)); clusters.Next() {
			return utf8.RuneCountInString(clusters.Value())
		}
		return 0
	})
	t.Def("string-grapheme-count", 1, 3, func(c call, args []value) value {
		count := 0
		for clusters := graphemes.FromString(part(c, args)); clusters.Next(); {
			count++
		}
		return count
	})
}
