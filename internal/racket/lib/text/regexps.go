package text

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/rx"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func compile(c call, pattern []rune, perl, bytes bool) *rx.Regexp {
	compiled, err := rx.Compile(pattern, perl, bytes)
	if err != nil {
		panic(c.Fail(err.Error()))
	}
	return compiled
}

func patternOf(c call, v value) *rx.Regexp {
	switch v := v.(type) {
	case *term.String:
		return compile(c, v.Runes, false, false)
	case *term.Bytes:
		return compile(c, rx.Widen(v.Data), false, true)
	}
	return prim.As[*rx.Regexp](c, "(or/c regexp? byte-regexp? string? bytes?)", v)
}

// A search is a pattern and the part of an input that it is matched against.
type search struct {
	pattern *rx.Regexp
	text    []rune
	from    int          // where in text the input begins, after any prefix
	start   int          // of text in the input; a prefix may make it negative
	data    []byte       // the same part as bytes, if results are byte strings
	offsets []int        // of each of text in data, if it was decoded from there
	port    *ports.Input // if that is the input
	partial bool         // the port has more within the bounds
}

// findFirst takes a pattern, an input, and optional bounds, port for echoing and prefix. It looks at no
// more of an input port than decides the match, and consumes nothing.
func findFirst(c call, args []value) (s *search, match []int) {
	if !vm.Is[*ports.Input](ports.AsInput(args[1])) {
		s = newSearch(c, args).after(c, args, 5)
		return s, s.pattern.Find(s.text, s.from, c.Guard)
	}
	pattern, in := patternOf(c, args[0]), ports.InputArg(c, args, 1)
	for seen := -1; ; {
		data, final := in.Window(c, max(seen, 0))
		seen = len(data)
		for cut := 1; !final && !pattern.Bytes && cut < utf8.UTFMax && cut <= len(data); cut++ {
			if rest := data[len(data)-cut:]; utf8.RuneStart(rest[0]) && !utf8.FullRune(rest) {
				data = data[:len(data)-cut]
				break
			}
		}
		s = portSearch(c, pattern, in, data, args).after(c, args, 5)
		match, unsure := pattern.FindInPrefix(s.text, s.from, c.Guard)
		bounded := prim.Flag(args, 3, false) && c.Natural(args[3]) <= len(data)
		if final || bounded || !unsure && c.Natural(prim.Optional(args, 2, 0)) <= len(data) {
			s.partial = !final && !bounded
			return s, match
		}
	}
}

// portSearch searches the start of a port, of which the bounds may ask for more than there is.
func portSearch(c call, pattern *rx.Regexp, in *ports.Input, data []byte, args []value) *search {
	if prim.Flag(args, 3, false) {
		data = data[:min(len(data), c.Natural(args[3]))]
	}
	s := &search{pattern: pattern, port: in, start: min(len(data), c.Natural(prim.Optional(args, 2, 0)))}
	s.useBytes(data[s.start:])
	return s
}

// newSearch takes a pattern, an input and optional bounds.
func newSearch(c call, args []value) *search {
	s := &search{pattern: patternOf(c, args[0])}
	var data []byte
	switch input := ports.AsInput(args[1]).(type) {
	case *term.Bytes:
		data = input.Data
	case *ports.Input:
		return portSearch(c, s.pattern, input, ports.InputArg(c, args, 1).Rest(c), args)
	default:
		runes := []rune(nil)
		if path, ok := input.(ports.Path); ok {
			runes = []rune(string(path))
		} else {
			runes = prim.As[*term.String](c, "(or/c bytes? string? input-port? path?)", input).Runes
		}
		start, end := c.Range(args, 2, len(runes), "string", input)
		if s.text, s.start = runes[start:end], start; s.pattern.Bytes {
			s.useBytes([]byte(string(s.text)))
		}
		return s
	}
	start, end := c.Range(args, 2, len(data), "byte string", args[1])
	s.start = start
	s.useBytes(data[start:end])
	return s
}

// after puts the optional byte string args[i] before the input, for ^ and lookbehind to see.
func (s *search) after(c call, args []value, i int) *search {
	if i >= len(args) || len(c.Bytes(args[i])) == 0 {
		return s
	}
	prefix, size := c.Bytes(args[i]), len(s.text)
	if s.data == nil {
		s.text = append([]rune(string(prefix)), s.text...)
	} else {
		s.useBytes(slices.Concat(prefix, s.data))
	}
	s.from = max(0, len(s.text)-size)
	s.start -= s.offset(s.from)
	return s
}

// echo writes what precedes a match, or everything if there is none, to the optional port args[4].
func (s *search) echo(c call, args []value, match []int) {
	if skipped := len(s.text); prim.Flag(args, 4, false) {
		if match != nil {
			skipped = match[0]
		}
		c.Call2(c.Builtin("display"), s.piece(s.from, skipped), args[4])
	}
}

func (s *search) useBytes(data []byte) {
	if s.data, s.text, s.offsets = append([]byte{}, data...), nil, nil; s.pattern.Bytes {
		s.text = rx.Widen(data)
		return
	}
	for offset, r := range string(data) {
		s.text, s.offsets = append(s.text, r), append(s.offsets, offset)
	}
	s.offsets = append(s.offsets, len(data))
}

func (s *search) offset(at int) int {
	if s.offsets != nil {
		return s.offsets[at]
	}
	return at
}

func (s *search) piece(from, to int) value {
	if s.data != nil {
		return &term.Bytes{Data: slices.Clone(s.data[s.offset(from):s.offset(to)])}
	}
	return &term.String{Runes: slices.Clone(s.text[from:to])}
}

func (s *search) position(from, to int) value {
	return term.Cons(s.start+s.offset(from), s.start+s.offset(to))
}

// A view presents a range of the text: it is piece or position.
type view = func(s *search, from, to int) value

func (s *search) groups(match []int, show view) value {
	var list term.Builder
	for bounds := range slices.Chunk(match, 2) {
		if bounds[0] < 0 {
			list.Add(false)
		} else {
			list.Add(show(s, bounds[0], bounds[1]))
		}
	}
	return list.List()
}

// consume moves a port up to a position in the text.
func (s *search) consume(c call, to int) {
	if s.port != nil {
		s.port.Skip(c, max(0, s.start+s.offset(to)))
	}
}

// takeFirst is findFirst that moves a port past the match, or to its end if there is none.
func takeFirst(c call, args []value) (*search, []int) {
	s, match := findFirst(c, args)
	if match == nil && s.partial {
		s = newSearch(c, args).after(c, args, 5)
	}
	if s.echo(c, args, match); match == nil {
		s.consume(c, len(s.text))
	} else {
		s.consume(c, match[1])
	}
	return s, match
}

// allMatches finds matches from left to right. After an empty one it moves on a character.
func allMatches(c call, pattern *rx.Regexp, text []rune, start int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for from := start; from <= len(text); {
			match := pattern.Find(text, from, c.Guard)
			if match == nil || !yield(match) {
				return
			}
			from = max(match[1], match[0]+1)
		}
	}
}

func installRegexps(t prim.Table) {
	installRegexpType(t, "regexp", false, false)
	installRegexpType(t, "pregexp", true, false)
	installRegexpType(t, "byte-regexp", false, true)
	installRegexpType(t, "byte-pregexp", true, true)
	installMatchers(t, "", (*search).piece)
	installMatchers(t, "-positions", (*search).position)
	t.Def("regexp-match?", 2, 6, func(c call, args []value) value {
		_, match := takeFirst(c, args)
		return match != nil
	})
	t.Def("regexp-match-exact?", 2, 2, func(c call, args []value) value {
		s, match := takeFirst(c, args)
		return match != nil && match[0] == 0 && match[1] == len(s.text)
	})
	t.Def("regexp-try-match", 2, 6, func(c call, args []value) value {
		s, match := findFirst(c, args)
		if match == nil {
			return false
		}
		s.echo(c, args, match)
		s.consume(c, match[1])
		return s.groups(match, (*search).piece)
	})
	t.Def1("regexp-max-lookbehind", func(c call, v value) value {
		return prim.As[*rx.Regexp](c, "(or/c regexp? byte-regexp?)", v).MaxLookbehind()
	})
	t.Def("regexp-split", 2, 5, func(c call, args []value) value {
		return matchAll(c, args, (*search).piece, false, true)
	})
	t.Def("regexp-replace", 3, 4, func(c call, args []value) value { return replace(c, args, false) })
	t.Def("regexp-replace*", 3, 6, func(c call, args []value) value {
		if len(args) == 3 {
			return replace(c, args, true)
		}
		return rewrite(c, args[1], func(text []rune) []rune {
			start, end := c.Range(args, 3, len(text), "string", args[1])
			part := rewrite(c, args[1], func(text []rune) []rune { return text[start:end] })
			return slices.Concat(text[:start], unitsOf(c, replace(c, []value{args[0], part, args[2], prim.Optional(args, 5, &term.Bytes{})}, true)), text[end:])
		})
	})
	t.Def2("regexp-replaces", func(c call, input, rules value) value {
		for _, rule := range c.Items(rules) {
			input = replace(c, []value{c.Pair(rule).Car, input, c.Pair(c.Pair(rule).Cdr).Car}, true)
		}
		return input
	})
	t.Def("regexp-quote", 1, 2, func(c call, args []value) value {
		quote := quotePattern
		if !prim.Flag(args, 1, true) {
			quote = func(text []rune) []rune { return []rune("(?i:" + string(quotePattern(text)) + ")") }
		}
		return rewrite(c, args[0], quote)
	})
	t.Def1("regexp-replace-quote", func(c call, v value) value {
		return rewrite(c, v, func(text []rune) []rune { return []rune(quoteReplacement(string(text))) })
	})

	old := prim.Table{Table: t.In("mzlib/pregexp")}
	old.Add("pregexp-quote", t.Lookup("regexp-quote"))
	for _, name := range [...]string{"match", "match-positions", "split", "replace", "replace*"} {
		old.Def("pregexp-"+name, 2, 4, func(c call, args []value) value {
			if args = slices.Clone(args); vm.Is[*term.String](args[0]) {
				args[0] = compile(c, c.Runes(args[0]), true, false)
			}
			return c.TailCall(c.Builtin("regexp-"+name), args...)
		})
	}
}

func installRegexpType(t prim.Table, name string, perl, bytes bool) {
	t.Predicate(name+"?", func(v value) bool {
		r, ok := v.(*rx.Regexp)
		return ok && r.Bytes == bytes && (r.Perl || !perl)
	})
	t.Def(name, 1, 2, func(c call, args []value) value {
		var pattern []rune
		if bytes {
			pattern = rx.Widen(c.Bytes(args[0]))
		} else {
			pattern = c.Runes(args[0])
		}
		compiled, err := rx.Compile(pattern, perl, bytes)
		switch {
		case err == nil:
			return compiled
		case prim.Flag(args, 1, false):
			return c.TailCall(args[1], term.NewString(err.Error()))
		}
		panic(c.Fail(err.Error()))
	})
}

func installMatchers(t prim.Table, suffix string, show view) {
	matcher := func(name string, find func(call, []value) (*search, []int), ending bool) {
		most := 6
		if ending {
			name, most = name+"/end", 7
		}
		t.Def(name, 2, most, func(c call, args []value) value {
			s, match := find(c, args)
			switch {
			case match != nil && ending:
				before := term.Append(nil, s.piece(0, match[1]), term.DisplayMode)
				count := min(len(before), c.Natural(prim.Optional(args, 6, 1)))
				return vm.Values(s.groups(match, show), &term.Bytes{Data: before[len(before)-count:]})
			case match != nil:
				return s.groups(match, show)
			case ending:
				return vm.Values(false, false)
			}
			return false
		})
	}
	peekNow := func(c call, args []value) (s *search, match []int) {
		ports.Immediately(c, func() value { s, match = findFirst(c, args); return true })
		return s, match
	}
	matcher("regexp-match"+suffix, takeFirst, false)
	matcher("regexp-match"+suffix, takeFirst, true)
	matcher("regexp-match-peek"+suffix, findFirst, false)
	matcher("regexp-match-peek"+suffix+"-immediate", peekNow, false)
	if suffix != "" {
		matcher("regexp-match-peek"+suffix, findFirst, true)
		matcher("regexp-match-peek"+suffix+"-immediate", peekNow, true)
		t.DefKw("regexp-match-peek-positions*", 2, 5, "match-select", func(c call, args, kw []value) value {
			args = slices.Clone(args)
			args[1] = ports.NewInput(false, ports.InputArg(c, args, 1).Rest(c))
			return matchAll(c, args, show, kw[0], false)
		})
	}
	t.DefKw("regexp-match"+suffix+"*", 2, 5, "match-select gap-select?", func(c call, args, kw []value) value {
		return matchAll(c, args, show, kw[0], prim.Flag(kw, 1, false))
	})
}

// matchAll lists, of each match, what a selector picks from its groups: the whole for nil and
// nothing for #f. With gaps it lists the text around the matches too.
func matchAll(c call, args []value, show view, selector value, gaps bool) value {
	s := newSearch(c, args).after(c, args, 4)
	from := s.from
	var list term.Builder
	for match := range allMatches(c, s.pattern, s.text, s.from) {
		if gaps {
			list.Add(show(s, from, match[0]))
		}
		if from = match[1]; selector == nil {
			list.Add(show(s, match[0], match[1]))
		} else if selector != false {
			list.Add(c.Call1(selector, s.groups(match, show)))
		}
	}
	if s.consume(c, len(s.text)); gaps {
		list.Add(show(s, from, len(s.text)))
	}
	return list.List()
}

// replace takes a pattern, an input, a template or a procedure of the groups, and an optional prefix.
func replace(c call, args []value, all bool) value {
	s := newSearch(c, args[:2]).after(c, args, 3)
	if !vm.IsProcedure(args[2]) && !vm.Is[*term.String](args[2]) && !vm.Is[*term.Bytes](args[2]) {
		panic(c.Expected("(or/c string? bytes? procedure?)", args[2]))
	}
	from := s.from
	var out []byte
	put := func(v value) {
		if !vm.Is[*term.String](v) && !vm.Is[*term.Bytes](v) {
			panic(c.Expected("(or/c string? bytes? procedure?)", v))
		}
		out = term.Append(out, v, term.DisplayMode)
		c.Size(len(out))
	}
	for match := range allMatches(c, s.pattern, s.text, s.from) {
		put(s.piece(from, match[0]))
		groups := c.Items(s.groups(match, (*search).piece))
		if vm.IsProcedure(args[2]) {
			put(c.Call(args[2], groups...))
		} else {
			start := len(out)
			put(args[2])
			out = fill(out[:start], string(out[start:]), groups)
		}
		if from = match[1]; !all {
			break
		}
	}
	if put(s.piece(from, len(s.text))); s.data != nil {
		return &term.Bytes{Data: out}
	}
	return term.NewString(string(out))
}

// fill appends a template in which & and \0 stand for the match, \1 for a group, and \$ for nothing.
func fill(out []byte, template string, groups []value) []byte {
	for i := 0; i < len(template); i++ {
		group := 0
		switch c, next := template[i], (template[i+1:] + "\x00")[0]; {
		case c == '&':
		case c != '\\':
			out = append(out, c)
			continue
		case next == '&' || next == '\\':
			out, i = append(out, next), i+1
			continue
		case next == '$':
			i++
			continue
		default:
			for i+1 < len(template) && template[i+1] < utf8.RuneSelf && unicode.IsDigit(rune(template[i+1])) {
				group, i = min(group, len(groups))*10+int(template[i+1]-'0'), i+1
			}
		}
		if group < len(groups) && groups[group] != false {
			out = term.Append(out, groups[group], term.DisplayMode)
		}
	}
	return out
}

// unitsOf returns the characters of a string or the bytes of a byte string.
func unitsOf(c call, v value) []rune {
	if b, ok := v.(*term.Bytes); ok {
		return rx.Widen(b.Data)
	}
	return c.Runes(v)
}

// rewrite applies f to a string or a byte string.
func rewrite(c call, v value, f func([]rune) []rune) value {
	if b, ok := v.(*term.Bytes); ok {
		return &term.Bytes{Data: rx.Narrow(f(rx.Widen(b.Data)))}
	}
	return &term.String{Runes: f(c.Runes(v))}
}

func quotePattern(text []rune) (quoted []rune) {
	for _, r := range text {
		if strings.ContainsRune(`\.*+?|^$()[]{}`, r) {
			quoted = append(quoted, '\\')
		}
		quoted = append(quoted, r)
	}
	return quoted
}

func quoteReplacement(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, `\`, `\\`), "&", `\&`)
}
