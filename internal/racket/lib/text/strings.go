package text

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/rx"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A sequence describes strings or byte strings, whose primitives differ only in these parts.
type sequence[T rune | byte] struct {
	name, noun string
	contents   func(call, value) []T
	element    func(call, value) T
	box        func(T) value
	wrap       func(contents []T, immutable bool) value
	immutable  func(value) bool
}

func (s *sequence[T]) mutable(c call, v value) []T {
	contents := s.contents(c, v)
	if s.immutable(v) {
		panic(c.Expected("(and/c "+s.name+"? (not/c immutable?))", v))
	}
	return contents
}

// section returns the part of args[0] between the optional bounds from args[at] on.
func (s *sequence[T]) section(c call, args []value, at int) []T {
	all := s.contents(c, args[0])
	start, end := c.Range(args, at, len(all), s.noun, args[0])
	return all[start:end]
}

func (s *sequence[T]) of(c call, elements []value) value {
	contents := make([]T, len(elements))
	for i, element := range elements {
		contents[i] = s.element(c, element)
	}
	return s.wrap(contents, false)
}

func (s *sequence[T]) join(c call, parts []value) []T {
	size := 0
	for _, part := range parts {
		size += len(s.contents(c, part))
	}
	joined := make([]T, 0, c.Size(size))
	for _, part := range parts {
		joined = append(joined, s.contents(c, part)...)
	}
	return joined
}

func (s *sequence[T]) install(t prim.Table) {
	t.Def(s.name, 0, vm.Many, s.of)
	t.Def1("list->"+s.name, func(c call, list value) value { return s.of(c, c.Items(list)) })
	t.Def1(s.name+"->list", func(c call, v value) value {
		var list term.Builder
		for _, element := range s.contents(c, v) {
			list.Add(s.box(element))
		}
		return list.List()
	})
	t.Def("make-"+s.name, 1, 2, func(c call, args []value) value {
		return s.wrap(slices.Repeat([]T{s.element(c, prim.Optional(args, 1, s.box(0)))}, c.Size(args[0])), false)
	})
	t.Def1(s.name+"-length", func(c call, v value) value { return len(s.contents(c, v)) })
	t.Def2(s.name+"-ref", func(c call, v, i value) value {
		contents := s.contents(c, v)
		return s.box(contents[c.Index(i, len(contents), s.noun, v)])
	})
	t.Def3(s.name+"-set!", func(c call, v, i, element value) value {
		contents := s.mutable(c, v)
		contents[c.Index(i, len(contents), s.noun, v)] = s.element(c, element)
		return vm.Void
	})
	t.Def2(s.name+"-fill!", func(c call, v, element value) value {
		contents := s.mutable(c, v)
		for i := range contents {
			contents[i] = s.element(c, element)
		}
		return vm.Void
	})
	t.Def("sub"+s.name, 2, 3, func(c call, args []value) value { return s.wrap(slices.Clone(s.section(c, args, 1)), false) })
	t.Def1(s.name+"-copy", func(c call, v value) value { return s.wrap(slices.Clone(s.contents(c, v)), false) })
	t.Def(s.name+"-copy!", 3, 5, func(c call, args []value) value {
		return prim.CopyInto(c, s.mutable(c, args[0]), args[1], s.section(c, args[2:], 1))
	})
	t.Def1(s.name+"->immutable-"+s.name, func(c call, v value) value {
		if contents := s.contents(c, v); !s.immutable(v) {
			return s.wrap(slices.Clone(contents), true)
		}
		return v
	})
	t.Def(s.name+"-append", 0, vm.Many, func(c call, args []value) value { return s.wrap(s.join(c, args), false) })
	t.Def(s.name+"-append*", 1, vm.Many, func(c call, args []value) value {
		return s.wrap(s.join(c, slices.Concat(args[:len(args)-1], c.Items(args[len(args)-1]))), false)
	})
	prim.Comparisons(t, s.name, "?", s.contents, slices.Compare)
}

func stringSequence() *sequence[rune] {
	return &sequence[rune]{
		name: "string", noun: "string", contents: call.Runes, element: call.Char,
		box:       func(r rune) value { return term.Char(r) },
		wrap:      func(runes []rune, immutable bool) value { return &term.String{Runes: runes, Immutable: immutable} },
		immutable: func(v value) bool { return v.(*term.String).Immutable },
	}
}

func installStrings(t prim.Table) {
	s := stringSequence()
	s.install(t)
	t.Predicate("string?", vm.Is[*term.String])
	t.Predicate("non-empty-string?", func(v value) bool { s, ok := v.(*term.String); return ok && len(s.Runes) > 0 })
	t.Def("string-append-immutable", 0, vm.Many, func(c call, args []value) value { return s.wrap(s.join(c, args), true) })
	t.Def2("build-string", func(c call, n, f value) value {
		runes := make([]rune, c.Size(n))
		for i := range runes {
			runes[i] = c.Char(c.Call1(f, i))
		}
		return &term.String{Runes: runes}
	})
	t.Def("string-utf-8-length", 1, 3, func(c call, args []value) value { return len(string(s.section(c, args, 1))) })
	prim.Comparisons(t, "string-ci", "?", func(c call, v value) string { return foldcase(c.Text(v)) }, strings.Compare)
	prim.Comparisons(t, "string-locale", "?", call.Runes, slices.Compare)

	mapping := func(name string, f func(string) string) {
		t.Def1("string-"+name, func(c call, v value) value { return term.NewString(f(c.Text(v))) })
	}
	mapping("upcase", upcase)
	mapping("downcase", downcase)
	mapping("locale-upcase", upcase)
	mapping("locale-downcase", strings.ToLower)
	mapping("foldcase", foldcase)
	mapping("titlecase", titlecase)
	mapping("normalize-nfc", norm.NFC.String)
	mapping("normalize-nfd", norm.NFD.String)
	mapping("normalize-nfkc", norm.NFKC.String)
	mapping("normalize-nfkd", norm.NFKD.String)

	test := func(name string, f func(text, part string) bool) {
		t.Def2(name, func(c call, a, b value) value { return f(c.Text(a), c.Text(b)) })
	}
	test("string-prefix?", strings.HasPrefix)
	test("string-suffix?", strings.HasSuffix)
	test("string-contains?", strings.Contains)
}

func upcase(text string) string   { return strings.ReplaceAll(strings.ToUpper(text), "ß", "SS") }
func foldcase(text string) string { return strings.ToLower(upcase(text)) }

// downcase gives sigma its final form at the end of a word.
func downcase(text string) string {
	if !strings.ContainsRune(text, 'Σ') {
		return strings.ToLower(text)
	}
	runes := []rune(text)
	for i, r := range runes {
		if r == 'Σ' && i > 0 && unicode.IsLetter(runes[i-1]) && (i+1 == len(runes) || !unicode.IsLetter(runes[i+1])) {
			runes[i] = 'ς'
		}
	}
	return strings.ToLower(string(runes))
}

func titlecase(text string) string {
	inWord := false
	return strings.Map(func(r rune) rune {
		first := !inWord
		if inWord = unicode.IsLetter(r) || inWord && (unicode.IsDigit(r) || strings.ContainsRune("'’.:", r)); first {
			return unicode.ToTitle(r)
		}
		return unicode.ToLower(r)
	}, text)
}

func installBytes(t prim.Table) {
	chars, s := stringSequence(), &sequence[byte]{
		name: "bytes", noun: "byte string", contents: call.Bytes, element: call.Byte,
		box:       func(b byte) value { return int(b) },
		wrap:      func(data []byte, immutable bool) value { return &term.Bytes{Data: data, Immutable: immutable} },
		immutable: func(v value) bool { return v.(*term.Bytes).Immutable },
	}
	s.install(t)
	t.Predicate("bytes?", vm.Is[*term.Bytes])
	t.Def2("bytes-join", func(c call, list, separator value) value {
		var parts [][]byte
		for _, part := range c.Items(list) {
			parts = append(parts, c.Bytes(part))
		}
		return &term.Bytes{Data: bytes.Join(parts, c.Bytes(separator))}
	})
	t.Def("string->bytes/utf-8", 1, 4, func(c call, args []value) value {
		return &term.Bytes{Data: []byte(string(chars.section(c, args, 2)))}
	})
	t.Def("string->bytes/latin-1", 1, 4, func(c call, args []value) value {
		runes := slices.Clone(chars.section(c, args, 2))
		for i, r := range runes {
			if r > unicode.MaxLatin1 && !prim.Flag(args, 1, false) {
				panic(c.Fail("string cannot be encoded in Latin-1", "string", args[0]))
			} else if r > unicode.MaxLatin1 {
				runes[i] = rune(c.Byte(args[1]))
			}
		}
		return &term.Bytes{Data: rx.Narrow(runes)}
	})
	t.Def("bytes->string/latin-1", 1, 4, func(c call, args []value) value {
		return &term.String{Runes: rx.Widen(s.section(c, args, 2))}
	})
	t.Def("bytes->string/utf-8", 1, 4, func(c call, args []value) value {
		var runes []rune
		for data := s.section(c, args, 2); len(data) > 0; {
			r, size := utf8.DecodeRune(data)
			if r == utf8.RuneError && size == 1 {
				if !prim.Flag(args, 1, false) {
					panic(c.Fail("byte string is not a well-formed UTF-8 encoding", "byte string", args[0]))
				}
				r = c.Char(args[1])
			}
			runes, data = append(runes, r), data[size:]
		}
		return &term.String{Runes: runes}
	})
	t.Def("bytes-utf-8-length", 1, 4, func(c call, args []value) value {
		if data := s.section(c, args, 2); utf8.Valid(data) || prim.Flag(args, 1, false) {
			return utf8.RuneCount(data)
		}
		return false
	})
	t.Alias("string->bytes/locale", "string->bytes/utf-8")
	t.Alias("bytes->string/locale", "bytes->string/utf-8")
}
