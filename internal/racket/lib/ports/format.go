package ports

// format and its relatives, and ~a and its relatives from racket/format.

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// Format fills in the format string args[0] with the other arguments.
func Format(c prim.Call, args []value) []byte { return format(c, args, nil) }

// format returns what is left to write. A port that a value's own printer writes to is given each part as it comes.
func format(c call, args []value, port *Output) (out []byte) {
	form, used := c.Runes(args[0]), 0
	illFormed := func(explanation string) *vm.Raised {
		return c.Fail("ill-formed pattern string", "explanation", explanation, "pattern string", args[0])
	}
	for i := 0; i < len(form); i++ {
		if form[i] != '~' {
			out = utf8.AppendRune(out, form[i])
			continue
		}
		abridged := i+2 < len(form) && form[i+1] == '.' && strings.ContainsRune("asvASV", form[i+2])
		if i++; abridged {
			i++
		} else if i == len(form) {
			panic(illFormed("tag `~` not allowed at end"))
		}
		switch tag := unicode.ToLower(form[i]); {
		case tag == '~':
			out = append(out, '~')
		case tag == 'n' || tag == '%':
			out = append(out, '\n')
		case unicode.IsSpace(tag):
			i = skipSpace(form, i) - 1
		case !strings.ContainsRune("asvecbox", tag):
			panic(illFormed("tag `~" + string(form[i]) + "` not allowed"))
		default:
			mode := strings.IndexRune(modeLetters, tag)
			if used++; used < len(args) && port != nil && port.sink != nil && mode >= 0 && !abridged {
				port.Put(c, out)
				port.show(c, args[used], term.Mode(mode))
				out = nil
			} else if used < len(args) {
				out = appendDirective(c, out, tag, abridged, args[used])
			}
		}
	}
	if given := args[1:]; used != len(given) {
		message := fmt.Sprintf("format string requires %d arguments, given %d", used, len(given))
		if len(given) > 0 {
			message += "; arguments were:"
		}
		for _, arg := range given {
			message += " " + Show(c.Machine, arg)
		}
		panic(c.Fail(message))
	}
	return out
}

// skipSpace returns where the white space at i ends, or else its second line break.
func skipSpace(form []rune, i int) int {
	for broken := false; i < len(form) && unicode.IsSpace(form[i]) && !(broken && form[i] == '\n'); i++ {
		broken = broken || form[i] == '\n'
	}
	return i
}

// modeLetters has the letter of each term.Mode.
const modeLetters = "asv"

func appendDirective(c call, out []byte, tag rune, abridged bool, v value) []byte {
	switch mode := term.Mode(strings.IndexRune(modeLetters, tag)); {
	case tag == 'e':
		return append(out, Show(c.Machine, v)...)
	case tag == 'c':
		return utf8.AppendRune(out, c.Char(v))
	case tag == 'b', tag == 'o', tag == 'x':
		radix := [...]int{2, 8, 16}[strings.IndexRune("box", tag)]
		return append(out, term.FormatNumber(c.Check("exact?", number.IsExact, v), radix)...)
	case abridged:
		return append(out, abridge(c.Machine, v, mode)...)
	default:
		return render(c, out, v, mode)
	}
}

func (o *Output) printf(c call, args []value) value { return o.Put(c, format(c, args, o)) }

func installFormatting(t prim.Table) {
	t.Def("format", 1, vm.Many, func(c call, args []value) value { return asString(Format(c, args)) })
	t.Def("printf", 1, vm.Many, func(c call, args []value) value { return Stdout(c.Machine).printf(c, args) })
	t.Def("eprintf", 1, vm.Many, func(c call, args []value) value { return Stderr(c.Machine).printf(c, args) })
	t.Def("fprintf", 2, vm.Many, func(c call, args []value) value { return OutputArg(c, args, 0).printf(c, args[1:]) })
	for _, name := range [...]string{"~a", "~s", "~v", "~e", "~.a", "~.s", "~.v"} {
		separator, marker := term.NewString(" "), term.NewString("...")
		tag := rune(name[len(name)-1])
		if tag == 'a' {
			separator, marker = term.NewString(""), term.NewString("")
		}
		t.DefKw(name, 0, vm.Many, fieldKeywords, func(c call, args, kw []value) value {
			var text []byte
			for i, arg := range args {
				if i > 0 {
					text = append(text, c.Text(prim.Optional(kw, separatorKeyword, separator))...)
				}
				text = appendDirective(c, text, tag, name[1] == '.', arg)
			}
			return &term.String{Runes: fit(c, []rune(string(text)), kw, marker)}
		})
	}
}

const fieldKeywords = "separator width max-width min-width limit-marker limit-prefix? align pad-string left-pad-string right-pad-string"

const (
	separatorKeyword = iota
	widthKeyword
	maxWidthKeyword
	minWidthKeyword
	markerKeyword
	prefixKeyword
	alignKeyword
	padKeyword
	leftPadKeyword
	rightPadKeyword
)

// fit cuts or pads text to the widths that the keywords ask for.
func fit(c call, text []rune, kw []value, defaultMarker value) []rune {
	width := prim.Optional(kw, widthKeyword, false)
	if most, ok := prim.Optional(kw, maxWidthKeyword, width).(int); ok && len(text) > c.Natural(most) {
		marker := c.Runes(prim.Optional(kw, markerKeyword, defaultMarker))
		kept := most - len(marker)
		if kept < 0 {
			panic(c.Fail("limit-marker is longer than max-width", "max-width", most))
		} else if prim.Flag(kw, prefixKeyword, false) {
			return slices.Concat(marker, text[len(text)-kept:])
		}
		return append(text[:kept], marker...)
	}
	least := prim.Optional(kw, minWidthKeyword, width)
	if least == false || c.Size(least) <= len(text) {
		return text
	}
	missing, before := least.(int)-len(text), 0
	switch c.Symbol(prim.Optional(kw, alignKeyword, term.Intern("left"))).Name() {
	case "right":
		before = missing
	case "center":
		before = missing / 2
	}
	padding := func(keyword, n int) []rune {
		pad := c.Runes(prim.Optional(kw, keyword, prim.Optional(kw, padKeyword, term.NewString(" "))))
		if len(pad) == 0 {
			panic(c.Expected("non-empty-string?", term.NewString("")))
		}
		return slices.Repeat(pad, n/len(pad)+1)
	}
	right := padding(rightPadKeyword, missing-before)
	return slices.Concat(padding(leftPadKeyword, before)[:before], text, right[len(right)-(missing-before):])
}
