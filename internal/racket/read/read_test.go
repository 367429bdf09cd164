package read

import (
	"errors"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// reread writes the language and the forms of a module, or its error.
func reread(text string) string {
	language, forms, err := Module(&vm.Runtime{}, source.NewFile("m.rkt", text))
	if err != nil {
		return err.Error()
	}
	var parts []string
	if language != nil {
		parts = append(parts, term.Write(language.Datum())+":")
	}
	for _, form := range forms {
		parts = append(parts, term.Write(form.Datum()))
	}
	return strings.Join(parts, " ")
}

var modules = []struct{ text, want string }{
	{"; a\n#| b #| c |# |#\n#lang racket/base\n(a [b] {c}) #;d #;#;e f g", "racket/base: (a (b) (c)) g"},
	{"#! /bin/sh \\\nmore\n#!racket\n1", "racket: 1"},
	{`#lang s-exp "l.rkt" x`, `"l.rkt": x`},
	{`#reader(lib "htdp-advanced-reader.ss" "lang")((modname m)) x`, "racket: x"},
	{"(a . b) (a . (b)) (a . -> . b c) (... . .a)", "(a . b) (a b) (-> a b c) (... . .a)"},
	{"'a `(,b ,@c) #'d", "(quote a) (quasiquote ((unquote b) (unquote-splicing c))) (syntax d)"},
	{`|a b|c \1 a#b #%app 1+ - λ→ #ci(Ab |C|) #:k`, "|a bc| |1| a#b #%app 1+ - λ→ (ab C) #:k"},
	{"1 -2/4 .5 1e3 #xFF #e1.5 #i1/4 +inf.0 1+2i", "1 -1/2 0.5 1000.0 255 3/2 0.25 +inf.0 1+2i"},
	{`"a\n\x41\101\u3bb\uD83D\uDE00\` + "\n" + `b" #"\377"`, `"a\nAAλ😀b" #"\377"`},
	{`#\a #\space #\( #\u3bb #\101 #\1 (#\))`, `#\a #\space #\( #\λ #\A #\1 (#\))`},
	{"#<<END\na\n b\nEND\nc", `"a\n b" c`},
	{`#t #false #(1 (2)) #3(1) #&a #hash((b . (1)) (a . 2)) #s(p 1) #px"a+"`,
		`#t #f #(1 (2)) #(1 1 1) #&a #hash((a . 2) (b . (1))) #s(p 1) #px"a+"`},
	{"#lang at-exp racket\n@f[1]{a {b} @g{c}@|d|e @\"@\" @;{x}y} @h @'i{j}",
		`racket: (f 1 "a {b} " (g "c") d "e @ y") h (quote (i "j"))`},
	{"#lang at-exp racket\n@f{\n  a \n    b\n\n  c\n} @g|{@x} |@y}|",
		`racket: (f "a" "\n" "  " "b" "\n" "\n" "c") (g "@x} " y)`},
	{"#lang at-exp racket\n@f{\n a\n @||}", `racket: (f "a" "\n")`},

	{"(a\n (b", "m.rkt:2:1: read: expected a `)` to close `(`"},
	{"(a]", "m.rkt:1:2: read: expected `)` to close preceding `(`, found instead `]`"},
	{"a)", "m.rkt:1:1: read: unexpected `)`"},
	{"(a . b c)", "m.rkt:1:3: read: illegal use of `.`"},
	{`x "a`, "m.rkt:1:2: read: expected a closing `\"`"},
	{"1/0", "m.rkt:1:0: read: division by zero in `1/0`"},
	{"#e1e999999999", "m.rkt:1:0: read: exponent is too large in `#e1e999999999`"},
	{"#<void>", "m.rkt:1:0: read: bad syntax `#<`"},
	{`#rx"("`, "m.rkt:1:0: read: missing closing parenthesis in pattern\n  pattern: \"(\""},
}

func TestModules(t *testing.T) {
	for _, c := range modules {
		if got := reread(c.text); got != c.want {
			t.Errorf("%s\n got: %s\nwant: %s", c.text, got, c.want)
		}
	}
}

func TestEditorFormatSaysHowToSaveAsText(t *testing.T) {
	if got := reread(`#reader(lib"read.ss""wxme")WXME0108 ## `); !strings.Contains(got, "Save Definitions As Text") {
		t.Error(got)
	}
}

func TestPositions(t *testing.T) {
	forms, err := Forms(nil, source.NewFile("m.rkt", "λ\n  (λ 'b)"))
	if err != nil {
		t.Fatal(err)
	}
	items, _ := forms[1].List()
	if at := items[1].At; at.String() != "m.rkt:2:5" || at.Text() != "'b" {
		t.Errorf("%v covers %q", at, at.Text())
	}
}

func TestIncomplete(t *testing.T) {
	for text, want := range map[string]bool{"(a": true, `"a`: true, "'": true, "#|": true, "(a]": false} {
		_, err := Forms(nil, source.NewFile("", text))
		if fault, _ := errors.AsType[*Error](err); fault == nil || fault.Incomplete != want {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestNesting(t *testing.T) {
	for _, opener := range []string{"(", "'", "#(", "#;", "#&"} {
		if got := reread(strings.Repeat(opener, 2*MaxSyntaxDepth)); !strings.Contains(got, "deeper than the limit") {
			t.Errorf("%s: %s", opener, got)
		}
	}
	text := strings.Repeat("(", 1_000_000) + strings.Repeat(")", 1_000_000)
	if v, err := (&Reader{File: source.NewFile("", text), Plain: true}).Next(); err != nil || term.Write(v) != text {
		t.Errorf("data a million deep: %v", err)
	}
}

// skipper is a Host whose macros read one datum, or pass over it if the character is %.
type skipper struct{ *Reader }

func (s skipper) IsSpecial(offset int) bool     { return offset%2 == 0 }
func (s skipper) Special(offset int) term.Value { return offset }

func (s skipper) Macro(_ term.Value, c rune, _ int) term.Value {
	inner := &Reader{Runtime: s.Runtime, File: s.File, Offset: s.Offset, Plain: s.Plain, Options: s.Options}
	v, _ := inner.Recursive(nil, s.Reader)
	if s.Offset = inner.Offset; v == nil || c == '%' {
		return &Comment{Value: false}
	}
	return v
}

// FuzzOptions holds that no setting or readtable makes the reader panic, stall or build a value that cannot be written.
func FuzzOptions(f *testing.F) {
	for i, text := range []string{"#0=(a #&#0# . #1=#(#1#))", "#fl2(1) #fx(1)", "⟨a.b !c %d e⟩ #$x \xff", "[a . b . c] {|d|} `,e", "~/a b/ «x\" ¢"} {
		f.Add(text, uint16(1<<i|1<<15))
		f.Add(text, uint16(0xC000))
	}
	f.Fuzz(func(t *testing.T, text string, bits uint16) {
		r := &Reader{Runtime: &vm.Runtime{}, File: source.NewFile("", text)}
		o, custom := &r.Options, false
		for i, option := range []*bool{&o.FoldCase, &o.ExactDecimals, &o.Cdot, &o.SyntaxGraph, &o.SquareTag, &o.CurlyTag, &o.NoSquare,
			&o.NoCurly, &o.NoBox, &o.NoBars, &o.NoGraph, &o.NoDot, &o.NoInfixDot, &o.NoQuasiquote, &r.Plain, &custom} {
			*option = bits>>i&1 != 0
		}
		if custom {
			r.Host, r.Table = skipper{r}, &Readtable{Dispatch: map[rune]term.Value{'$': true}, Chars: map[rune]Mapping{
				'⟨': {Like: '('}, '⟩': {Like: ')'}, '~': {Like: '\''}, '/': {Like: '|'}, '«': {Like: '"'}, '¢': {Like: '#'}, '_': {Like: ' '},
				'!': {Procedure: true, Terminating: true}, '%': {Procedure: true},
			}}
		}
		for before := 0; ; before = r.Offset {
			v, _ := r.Next()
			if v == nil {
				return
			}
			if term.Abridge(bare(v), term.WriteMode, 1000); r.Offset <= before {
				t.Fatalf("no progress at offset %d", before)
			}
		}
	})
}

// FuzzReader holds that the reader never panics, and reads back what the printer writes.
func FuzzReader(f *testing.F) {
	for _, c := range modules {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		rt := &vm.Runtime{}
		_, forms, _ := Module(rt, source.NewFile("", source.Decode([]byte(text))))
		for _, form := range forms {
			written := term.Write(form.Datum())
			again, err := (&Reader{Runtime: rt, File: source.NewFile("", written), Plain: true}).Next()
			if err != nil || term.Write(again) != written {
				t.Errorf("%s reads back as %v, %v", written, again, err)
			}
		}
	})
}
