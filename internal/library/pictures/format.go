package pictures

import (
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/term"
)

// abridged writes a term on one line. Racket's notation for a hole cannot be read back.
func abridged(t term.Value, width int) string {
	return strings.ReplaceAll(term.Abridge(t, term.WriteMode, width), "#<hole>", "hole")
}

func written(t term.Value) string { return abridged(t, 2*maxTermText) }

// formatted lays a term out in lines of about width characters. Racket's pretty-printer knows only
// Racket's forms. Here any keyword keeps its first operand beside it, as in (Λ α and (let (x 1).
func formatted(t term.Value, width int) string {
	if text := written(t); len(text) <= width || len(text) >= maxTermText {
		return text
	}
	f := formatter{width: width}
	f.term(t, 0)
	return f.String()
}

type formatter struct {
	strings.Builder
	width int
}

// length returns the length of a term on one line, or more than the width if it is longer than that.
func (f *formatter) length(t term.Value) int { return lengthWithin(t, f.width) }

func lengthWithin(t term.Value, bound int) int {
	p, ok := t.(*term.Pair)
	if !ok {
		return utf8.RuneCountInString(abridged(t, max(bound, 0)+1))
	}
	n := 1
	for ; ok && n <= bound; p, ok = p.Cdr.(*term.Pair) {
		n += 1 + lengthWithin(p.Car, bound-n-1)
	}
	return n
}

// term writes t, which starts at a column.
func (f *formatter) term(t term.Value, column int) {
	items, isList := term.Slice(t)
	// Deep inside, terms get some room beyond the width; deeper still, breaking lines no longer helps.
	if !isList || len(items) == 0 || f.length(t) <= max(f.width-column, f.width/2) || column > 2*f.width {
		f.WriteString(written(t))
		return
	}
	f.WriteByte('(')
	f.term(items[0], column+1)
	indent, end := column+1, f.width // end is the column after the last item, if more may follow it
	if _, compound := items[0].(*term.Pair); !compound {
		indent, end = column+2, column+1+f.length(items[0])
	}
	for i, item := range items[1:] {
		_, compound := item.(*term.Pair)
		if end += 1 + f.length(item); end <= f.width && (i == 0 || !compound) {
			f.WriteString(" " + written(item))
		} else {
			f.WriteString("\n" + strings.Repeat(" ", indent))
			f.term(item, indent)
			end = indent + f.length(item)
		}
		if compound {
			end = f.width
		}
	}
	f.WriteByte(')')
}
