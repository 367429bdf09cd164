package read

// Scribble's @-forms: @cmd[datum ...]{text ...} stands for (cmd datum ... "text" ...), and each
// of the three parts may be left out.

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/term"
)

// atForm reads what follows the @ at start.
func (r *Reader) atForm(start int) term.Value {
	if at := r.Offset; !r.atEnd() {
		if name := r.takeQuote(); name != nil {
			head := r.wrap(name, at)
			return r.wrap(term.List(head, r.nested((*Reader).atForm, start)), start)
		}
	}
	var parts []term.Value
	switch c, _ := utf8.DecodeRuneInString(r.rest()); {
	case r.atEnd() || term.IsSpace(c):
		panic(r.errorf(start, "expected a command after `@`"))
	case c == '[' || r.textOpener() != "":
	case c == '|':
		if parts = r.barred(); len(parts) != 1 {
			panic(r.errorf(start, "expected one expression between `@|` and `|`"))
		}
		return parts[0]
	default:
		inBars := r.inBars
		r.inBars = true
		command := r.datum()
		if r.inBars = inBars; !r.at("[") && r.textOpener() == "" {
			return command
		}
		parts = append(parts, command)
	}
	if r.at("[") {
		parts = append(parts, r.sequence()...)
	}
	if opener := r.textOpener(); opener != "" {
		parts = append(parts, r.textBody(opener)...)
	}
	return r.wrap(term.List(parts...), start)
}

// barred reads the expressions of @|...|.
func (r *Reader) barred() (items []term.Value) {
	start, inBars := r.Offset, r.inBars
	r.Offset, r.inBars = start+1, true
	for r.skip(); !r.take("|"); r.skip() {
		if r.atEnd() {
			panic(r.unfinished(start, "|", "expected a closing `|`"))
		}
		items = append(items, r.datum())
	}
	r.inBars = inBars
	return items
}

// textOpener returns the "{", or the likes of "|{" and "|<<{", that stands at the offset, or "".
func (r *Reader) textOpener() string {
	rest := r.rest()
	if r.at("|") {
		rest = strings.TrimLeft(rest[1:], "!\"#$%&'()*+,-./:;<=>?[]^_`}~")
	}
	if !strings.HasPrefix(rest, "{") {
		return ""
	}
	return r.text[r.Offset : len(r.text)-len(rest)+1]
}

func mirrored(opener string) string {
	const from, to = "([{<>}])", ")]}><{[("
	closer := []byte(opener)
	slices.Reverse(closer)
	for i, c := range closer {
		if j := strings.IndexByte(from, c); j >= 0 {
			closer[i] = to[j]
		}
	}
	return string(closer)
}

// skipAtComment skips what follows the @; at start.
func (r *Reader) skipAtComment(start int) {
	if r.textOpener() != "" {
		r.nested((*Reader).atForm, start)
		return
	}
	r.takeLine()
	r.skipBlanks()
}

func (r *Reader) skipBlanks() { r.Offset = len(r.text) - len(strings.TrimLeft(r.rest(), " \t")) }

// A textLine is one line of the text of an @-form, without the blanks at its ends.
type textLine struct {
	start, column int
	items         []term.Value
	used          bool // it has items, or the empty escape @||
}

// textBody reads from an opener to its mirror image.
func (r *Reader) textBody(opener string) []term.Value {
	start, closer, escape := r.Offset, mirrored(opener), strings.TrimSuffix(opener, "{")+"@"
	r.Offset += len(opener)
	_, column := r.File.Span(r.Offset, r.Offset).Position()
	lines := []textLine{{start: r.Offset, column: column}}
	var text []byte
	textStart := r.Offset
	add := func(items ...term.Value) {
		line := &lines[len(lines)-1]
		if len(text) > 0 {
			line.items = append(line.items, r.textPiece(string(text), textStart))
		}
		line.items, text, textStart = append(line.items, items...), nil, r.Offset
		line.used = line.used || len(line.items) > 0
	}
	for open := 1; ; {
		switch at := r.Offset; {
		case r.atEnd():
			panic(r.unfinished(start, opener, "expected a `%s` to close `%s`", closer, opener))
		case r.take(closer):
			if open--; open == 0 {
				add()
				return r.joinLines(lines)
			}
			text = append(text, closer...)
		case r.take(opener):
			open, text = open+1, append(text, opener...)
		case r.take(escape + ";"):
			r.skipAtComment(at)
		case r.take(escape):
			if r.at("|") && r.textOpener() == "" {
				add(r.barred()...)
				lines[len(lines)-1].used = true
				break
			}
			literal := r.at(`"`)
			form := r.nested((*Reader).atForm, at)
			if s, ok := bare(form).(*term.String); ok && literal {
				text = append(text, s.String()...)
			} else {
				add(form)
			}
		case r.at("\n"):
			written := r.text[textStart:at]
			text = text[:max(0, len(text)-(len(written)-len(strings.TrimRight(written, " \t"))))]
			add()
			r.Offset++
			r.skipBlanks()
			lines, textStart = append(lines, textLine{start: r.Offset, column: r.Offset - at - 1}), r.Offset
		default:
			text, r.Offset = append(text, r.text[at]), at+1
		}
	}
}

func (r *Reader) textPiece(text string, start int) term.Value {
	return r.wrap(r.stringLiteral([]rune(text)), start)
}

// joinLines puts "\n" between lines, and before each the indentation that it has beyond the
// leftmost. An empty first or last line does not count, unless all are empty.
func (r *Reader) joinLines(lines []textLine) (items []term.Value) {
	margin, first := math.MaxInt, lines[0].start
	for _, line := range lines {
		if line.used {
			margin = min(margin, line.column)
		}
	}
	if margin != math.MaxInt && !lines[0].used {
		lines = lines[1:]
	}
	if last := len(lines) - 1; margin != math.MaxInt && !lines[last].used {
		lines = lines[:last]
	}
	for i, line := range lines {
		if i > 0 {
			items = append(items, r.textPiece("\n", line.start))
		}
		if line.start != first && line.used && line.column > margin {
			items = append(items, r.textPiece(strings.Repeat(" ", line.column-margin), line.start))
		}
		items = append(items, line.items...)
	}
	return items
}
