package source

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A Diagnostic is a message about a place in the input.
type Diagnostic struct {
	At      Span
	Message string // a one-line summary, then any lines of detail
	Notes   []Note
}

// A Note points at a second place that helps to understand a Diagnostic. One that is indented and
// has no place is more lines of detail, which follow the message.
type Note struct {
	At      Span
	Message string
}

func (n Note) isDetail() bool { return !n.At.Known() && strings.HasPrefix(n.Message, " ") }

// Errorf returns a diagnostic at a span.
func Errorf(at Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{At: at, Message: fmt.Sprintf(format, args...)}
}

// Count returns "1 noun" or, for any other number, "N nouns".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Notef adds a note and returns d.
func (d *Diagnostic) Notef(at Span, format string, args ...any) *Diagnostic {
	d.Notes = append(d.Notes, Note{at, fmt.Sprintf(format, args...)})
	return d
}

// Error returns "FILE:LINE:COLUMN: message", without the source line.
func (d *Diagnostic) Error() string { return located(d.At, d.Message) }

// Render returns the message and its notes, each above its source line. It ends in a newline.
func (d *Diagnostic) Render() string {
	var out strings.Builder
	out.WriteString(d.Error() + "\n")
	for _, note := range d.Notes {
		if note.isDetail() {
			out.WriteString(note.Message + "\n")
		}
	}
	out.WriteString(excerpt(d.At))
	for _, note := range d.Notes {
		if !note.isDetail() {
			out.WriteString(located(note.At, "note: "+note.Message) + "\n" + excerpt(note.At))
		}
	}
	return out.String()
}

func located(at Span, message string) string {
	if !at.Known() {
		return message
	}
	return at.String() + ": " + message
}

// excerptWidth keeps a generated one-line file from flooding the terminal.
const excerptWidth = 160

// excerpt shows the line on which at starts, with at underlined.
func excerpt(at Span) string {
	if !at.Known() {
		return ""
	}
	number, column := at.Position()
	line := []rune(strings.ReplaceAll(at.Line(), "\t", " "))
	if skip := column - excerptWidth/2; skip > 0 && len(line) > excerptWidth {
		line, column = append([]rune("…"), line[skip:]...), column-skip+1
	}
	if len(line) > excerptWidth {
		line = append(line[:excerptWidth], '…')
	}
	marks := max(1, min(utf8.RuneCountInString(at.Text()), len(line)-column))
	return fmt.Sprintf("%5d | %s\n      | %s%s\n",
		number, string(line), strings.Repeat(" ", column), strings.Repeat("^", marks))
}
