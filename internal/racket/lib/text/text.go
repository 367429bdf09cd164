// Package text defines characters, strings, byte strings, symbols and keywords: those of
// racket/base, racket/string, racket/bytes and srfi/13, and the procedures on regular expressions.
package text

import (
	"cmp"
	"embed"
	"strconv"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	value = term.Value
	call  = prim.Call
)

//go:embed *.rkt
var sources embed.FS

// Install defines the package's names.
func Install(table *vm.Table) {
	t := prim.Table{Table: table}
	installChars(t)
	installSymbols(t)
	installStrings(t)
	installBytes(t)
	installSplitting(t)
	installGraphemes(t)
	installRegexps(t)
	installBase64(t)
	installDigests(t)
	installSRFIs(table)
	installURIs(table)
	t.Source(sources, "encodings.rkt", `string-locale-ci=? string-locale-ci<? string-locale-ci>? locale-string-encoding current-locale
		bytes-utf-8-ref bytes-utf-8-index make-shared-bytes shared-bytes datum-intern-literal`)
}

func installChars(t prim.Table) {
	t.Predicate("char?", vm.Is[term.Char])
	t.Def1("char->integer", func(c call, v value) value { return int(c.Char(v)) })
	t.Def1("integer->char", func(c call, v value) value {
		n, ok := v.(int)
		if !ok || n != int(rune(n)) || !utf8.ValidRune(rune(n)) {
			panic(c.Expected("valid-unicode-scalar-value?", v))
		}
		return term.Char(n)
	})
	t.Def1("char-utf-8-length", func(c call, v value) value { return utf8.RuneLen(c.Char(v)) })
	t.Def1("char-general-category", func(c call, v value) value {
		for name, category := range unicode.Categories {
			if len(name) == 2 && name != "LC" && unicode.Is(category, c.Char(v)) {
				return term.Intern(strings.ToLower(name))
			}
		}
		return term.Intern("cn")
	})
	prim.Comparisons(t, "char", "?", call.Char, cmp.Compare)
	prim.Comparisons(t, "char-ci", "?", func(c call, v value) rune { return foldChar(c.Char(v)) }, cmp.Compare)
	mapping := func(name string, f func(rune) rune) {
		t.Def1(name, func(c call, v value) value { return term.Char(f(c.Char(v))) })
	}
	mapping("char-upcase", unicode.ToUpper)
	mapping("char-downcase", unicode.ToLower)
	mapping("char-titlecase", unicode.ToTitle)
	mapping("char-foldcase", foldChar)
	for _, class := range CharClasses {
		t.Def1("char-"+class.Name+"?", func(c call, v value) value { return class.Has(c.Char(v)) })
	}
}

// CharClasses lists the classes that have a predicate such as char-numeric?.
var CharClasses = [...]struct {
	Name string
	Has  func(rune) bool
}{
	{"alphabetic", isAlphabetic}, {"lower-case", isLowerCase}, {"upper-case", isUpperCase}, {"title-case", unicode.IsTitle},
	{"numeric", unicode.IsNumber}, {"symbolic", unicode.IsSymbol}, {"punctuation", unicode.IsPunct},
	{"graphic", term.IsGraphic}, {"whitespace", unicode.IsSpace}, {"blank", isBlank}, {"iso-control", unicode.IsControl},
}

func isAlphabetic(r rune) bool {
	return unicode.IsLetter(r) || unicode.In(r, unicode.Nl, unicode.Other_Alphabetic)
}
func isLowerCase(r rune) bool { return unicode.IsLower(r) || unicode.Is(unicode.Other_Lowercase, r) }
func isUpperCase(r rune) bool { return unicode.IsUpper(r) || unicode.Is(unicode.Other_Uppercase, r) }
func isBlank(r rune) bool     { return r == '\t' || unicode.Is(unicode.Zs, r) }
func foldChar(r rune) rune    { return unicode.ToLower(unicode.ToUpper(r)) }

// gensyms numbers the symbols that one runtime generates.
type gensyms struct{ count atomic.Int64 }

// firstGensym is well above the suffixes that people write, since a model may intern the name.
const firstGensym = 1000

func gensym(c call, args []value) value {
	base := prim.Optional(args, 0, term.Intern("g"))
	if !vm.Is[*term.Symbol](base) && !vm.Is[*term.String](base) {
		panic(c.Expected("(or/c symbol? string?)", base))
	}
	n := vm.Extension(c.Runtime, func(*vm.Runtime) *gensyms { return new(gensyms) }).count.Add(1)
	return term.Uninterned(term.Display(base) + strconv.FormatInt(firstGensym+n, 10))
}

// unreadables holds a runtime's symbols that are interned apart from those of the reader.
type unreadables map[string]*term.Symbol

func unreadablesOf(c call) unreadables {
	return *vm.Extension(c.Runtime, func(*vm.Runtime) *unreadables { return &unreadables{} })
}

func installSymbols(t prim.Table) {
	symbolName := func(c call, v value) string { return c.Symbol(v).Name() }
	t.Predicate("symbol?", vm.Is[*term.Symbol])
	t.Def1("symbol->string", func(c call, v value) value { return term.NewString(symbolName(c, v)) })
	t.Def1("symbol->immutable-string", func(c call, v value) value { return immutable(symbolName(c, v)) })
	t.Def1("string->symbol", func(c call, v value) value { return term.Intern(c.Text(v)) })
	t.Def1("string->uninterned-symbol", func(c call, v value) value { return term.Uninterned(c.Text(v)) })
	t.Def1("string->unreadable-symbol", func(c call, v value) value {
		known, name := unreadablesOf(c), c.Text(v)
		if known[name] == nil {
			known[name] = term.Uninterned(name)
		}
		return known[name]
	})
	t.Def1("symbol-unreadable?", func(c call, v value) value { return unreadablesOf(c)[symbolName(c, v)] == v })
	t.Def1("symbol-interned?", func(c call, v value) value { return c.Symbol(v).Interned() })
	t.Def2("symbol=?", func(c call, a, b value) value { return c.Symbol(a) == c.Symbol(b) })
	t.Def("gensym", 0, 1, gensym)
	prim.Chain(t, "symbol<?", symbolName, cmp.Less)

	keywordName := func(c call, v value) string { return prim.As[*term.Keyword](c, "keyword?", v).Name() }
	t.Predicate("keyword?", vm.Is[*term.Keyword])
	t.Def1("keyword->string", func(c call, v value) value { return term.NewString(keywordName(c, v)) })
	t.Def1("keyword->immutable-string", func(c call, v value) value { return immutable(keywordName(c, v)) })
	t.Def1("string->keyword", func(c call, v value) value { return term.InternKeyword(c.Text(v)) })
	prim.Chain(t, "keyword<?", keywordName, cmp.Less)
}

func immutable(text string) *term.String { return &term.String{Runes: []rune(text), Immutable: true} }
