package text

// Joining, trimming and splitting, from racket/string.

import (
	"slices"
	"strings"
	"unicode"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/rx"
	"github.com/reduct-lang/reduct/internal/term"
)

func installSplitting(t prim.Table) {
	t.DefKw("string-join", 1, 2, "before-first before-last after-last", func(c call, args, kw []value) value {
		parts, none := c.Items(args[0]), term.NewString("")
		separator := prim.Optional(args, 1, term.NewString(" "))
		joined := slices.Clone(c.Runes(prim.Optional(kw, 0, none)))
		for i, part := range parts {
			if i > 0 && i == len(parts)-1 {
				separator = prim.Optional(kw, 1, separator)
			}
			if i > 0 {
				joined = append(joined, c.Runes(separator)...)
			}
			joined = append(joined, prim.As[*term.String](c, "(listof string?)", part).Runes...)
			c.Poll()
		}
		return &term.String{Runes: append(joined, c.Runes(prim.Optional(kw, 2, none))...)}
	})
	t.DefKw("string-trim", 1, 2, "left? right? repeat?", func(c call, args, kw []value) value {
		s := newSeparator(c, prim.Optional(args, 1, nil), prim.Flag(kw, 2, false))
		return term.NewString(string(s.trim(c, c.Runes(args[0]), prim.Flag(kw, 0, true), prim.Flag(kw, 1, true))))
	})
	t.DefKw("string-split", 1, 2, "trim? repeat?", func(c call, args, kw []value) value {
		var list term.Builder
		for _, part := range split(c, args, kw) {
			list.Add(term.NewString(part))
		}
		return list.List()
	})
	t.DefKw("string-normalize-spaces", 1, 3, "trim? repeat?", func(c call, args, kw []value) value {
		return term.NewString(strings.Join(split(c, args, kw), c.Text(prim.Optional(args, 2, term.NewString(" ")))))
	})
	t.DefKw("string-replace", 3, 3, "all?", func(c call, args, kw []value) value {
		literal := term.NewString(quoteReplacement(c.Text(args[2])))
		return replace(c, []value{newSeparator(c, args[1], false).pattern, args[0], literal}, prim.Flag(kw, 0, true))
	})
}

// A separator is a pattern, or with a nil pattern any run of white space.
type separator struct{ pattern *rx.Regexp }

func newSeparator(c call, v value, repeat bool) separator {
	if v == nil {
		return separator{}
	}
	pattern, ok := v.(*rx.Regexp)
	if !ok {
		literal := prim.As[*term.String](c, "(or/c string? regexp?)", v)
		pattern = compile(c, quotePattern(literal.Runes), false, false)
	}
	if repeat {
		pattern = around(c, "(?:", pattern, ")+")
	}
	return separator{pattern}
}

func around(c call, before string, pattern *rx.Regexp, after string) *rx.Regexp {
	return compile(c, slices.Concat([]rune(before), pattern.Source, []rune(after)), pattern.Perl, false)
}

func (s separator) trim(c call, text []rune, left, right bool) []rune {
	start, end := 0, len(text)
	if s.pattern == nil {
		for left && start < end && unicode.IsSpace(text[start]) {
			start++
		}
		for right && start < end && unicode.IsSpace(text[end-1]) {
			end--
		}
		return text[start:end]
	}
	if match := around(c, "^(?:", s.pattern, ")").Find(text, 0, c.Guard); left && match != nil {
		start = match[1]
	}
	if match := around(c, "(?:", s.pattern, ")$").Find(text, 0, c.Guard); right && match != nil {
		end = max(start, match[0])
	}
	return text[start:end]
}

func split(c call, args, kw []value) (parts []string) {
	s, text := newSeparator(c, prim.Optional(args, 1, nil), prim.Flag(kw, 1, false)), c.Runes(args[0])
	if prim.Flag(kw, 0, true) {
		if s.pattern == nil {
			return strings.Fields(string(text))
		}
		text = s.trim(c, text, true, true)
	}
	if len(text) == 0 {
		return nil
	}
	if s.pattern == nil {
		s.pattern = compile(c, []rune(`\s+`), true, false)
	}
	from := 0
	for match := range allMatches(c, s.pattern, text) {
		parts, from = append(parts, string(text[from:match[0]])), match[1]
	}
	return append(parts, string(text[from:]))
}
