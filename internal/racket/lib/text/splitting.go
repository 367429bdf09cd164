package text

// Joining, trimming and splitting, from racket/string.

import (
	"slices"
	"strings"
	"unicode"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/rx"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installSplitting(t prim.Table) {
	t.DefKw("string-join", 1, 2, "before-first before-last after-last", func(c call, args, kw []value) value {
		parts, proper := term.Slice(args[0])
		if !proper || slices.ContainsFunc(parts, func(part value) bool { return !vm.Is[*term.String](part) }) {
			panic(c.Expected("(listof string?)", args[0]))
		}
		none := term.NewString("")
		separator := prim.Optional(args, 1, term.NewString(" "))
		joined := slices.Clone(c.Runes(prim.Optional(kw, 0, none)))
		for i, part := range parts {
			if i > 0 && i == len(parts)-1 {
				separator = prim.Optional(kw, 1, separator)
			}
			if i > 0 {
				joined = append(joined, c.Runes(separator)...)
			}
			joined = append(joined, c.Runes(part)...)
			c.Poll()
		}
		return &term.String{Runes: append(joined, c.Runes(prim.Optional(kw, 2, none))...)}
	})
	t.DefKw("string-trim", 1, 2, "left? right? repeat?", func(c call, args, kw []value) value {
		s := newSeparator(c, prim.Optional(args, 1, nil), prim.Flag(kw, 2, false))
		return term.NewString(s.trim(c, c.Text(args[0]), prim.Flag(kw, 0, true), prim.Flag(kw, 1, true)))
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
		from, count := newSeparator(c, args[1], false), 1
		if prim.Flag(kw, 0, true) {
			count = -1
		}
		if from.pattern == nil {
			c.Size((strings.Count(c.Text(args[0]), from.literal) + 1) * len(c.Runes(args[2])))
			return term.NewString(strings.Replace(c.Text(args[0]), from.literal, c.Text(args[2]), count))
		}
		return replace(c, []value{from.pattern, args[0], term.NewString(quoteReplacement(c.Text(args[2])))}, count < 0)
	})
}

// A separator is a pattern, a literal that is not empty, or else any run of white space.
type separator struct {
	pattern *rx.Regexp
	literal string
}

func newSeparator(c call, v value, repeat bool) separator {
	if v == nil {
		return separator{}
	}
	pattern, ok := v.(*rx.Regexp)
	if !ok {
		literal := prim.As[*term.String](c, "(or/c string? regexp?)", v)
		if len(literal.Runes) > 0 && !repeat {
			return separator{literal: literal.String()}
		}
		pattern = compile(c, quotePattern(literal.Runes), false, false)
	}
	if repeat {
		pattern = around(c, "(?:", pattern, ")+")
	}
	return separator{pattern: pattern}
}

func around(c call, before string, pattern *rx.Regexp, after string) *rx.Regexp {
	return compile(c, slices.Concat([]rune(before), pattern.Source, []rune(after)), pattern.Perl, false)
}

// margins returns the lengths of the separators with which text starts and ends.
func (s separator) margins(c call, text string) (left, right int) {
	switch n := len(text); {
	case s.literal != "":
		return n - len(strings.TrimPrefix(text, s.literal)), n - len(strings.TrimSuffix(text, s.literal))
	case s.pattern == nil:
		return n - len(strings.TrimLeftFunc(text, unicode.IsSpace)), n - len(strings.TrimRightFunc(text, unicode.IsSpace))
	}
	runes := []rune(text)
	length := func(before, after string) int {
		if match := around(c, before, s.pattern, after).Find(runes, 0, c.Guard); match != nil {
			return len(string(runes[match[0]:match[1]]))
		}
		return 0
	}
	return length("^(?:", ")"), length("(?:", ")$")
}

func (s separator) trim(c call, text string, left, right bool) string {
	start, margin := s.margins(c, text)
	if !left {
		start = 0
	}
	if !right {
		margin = 0
	}
	return text[start:max(start, len(text)-margin)]
}

func split(c call, args, kw []value) (parts []string) {
	s, text := newSeparator(c, prim.Optional(args, 1, nil), prim.Flag(kw, 1, false)), c.Text(args[0])
	trimmed := prim.Flag(kw, 0, true)
	if trimmed {
		text = s.trim(c, text, true, true)
	}
	switch {
	case text == "" && (s.pattern == nil || s.pattern.Find(nil, 0, c.Guard) == nil):
		return nil
	case s.literal != "":
		return strings.Split(text, s.literal)
	case s.pattern == nil && trimmed:
		return strings.Fields(text)
	case s.pattern == nil:
		s.pattern = compile(c, []rune(`\s+`), true, false)
	}
	runes, from := []rune(text), 0
	for match := range allMatches(c, s.pattern, runes, 0) {
		parts, from = append(parts, string(runes[from:match[0]])), match[1]
	}
	return append(parts, string(runes[from:]))
}
