package macros

import (
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A location is a source, line, column, position and span that a program made up. Each may be #f.
type location [5]vm.Value

// farthest bounds the line and column that a diagnostic shows for a made-up location.
const farthest = 1 << 16

// spanOf returns the position of syntax, or the one that a srcloc, list or vector describes. The
// latter lies in a blank file, which has the location as its origin.
func spanOf(v vm.Value) source.Span {
	parts, _ := term.Slice(v)
	switch v := v.(type) {
	case *syntax.Syntax:
		return v.At
	case *term.Vector:
		parts = v.Items
	case *vm.Struct:
		parts = v.Fields
	}
	if len(parts) != len(location{}) || location(parts) == (location{false, false, false, false, false}) {
		return source.Span{}
	}
	line, _ := parts[1].(int)
	column, _ := parts[2].(int)
	text := strings.Repeat("\n", min(max(line-1, 0), farthest)) + strings.Repeat(" ", min(max(column, 0), farthest))
	file := source.NewFile(term.Display(parts[0]), text)
	file.Origin = new(location(parts))
	return file.Span(len(text), len(text))
}

func installLocations(t *vm.Table) {
	for i, part := range []struct {
		name string
		of   func(at source.Span) vm.Value
	}{
		{"syntax-source", func(at source.Span) vm.Value {
			if at.File.Origin != nil {
				return at.File.Origin
			}
			return ports.Path(source.Absolute(at.File.Name))
		}},
		{"syntax-line", func(at source.Span) vm.Value { line, _ := at.Position(); return line }},
		{"syntax-column", func(at source.Span) vm.Value { _, column := at.Position(); return column }},
		{"syntax-position", func(at source.Span) vm.Value { return 1 + at.CharsBefore() }},
		{"syntax-span", func(at source.Span) vm.Value { return utf8.RuneCountInString(at.Text()) }},
	} {
		t.Fn1(part.name, func(m *vm.Machine, v vm.Value) vm.Value {
			at := syntaxArg(m, part.name, v).At
			if !at.Known() {
				return false
			} else if given, ok := at.File.Origin.(*location); ok {
				return given[i]
			}
			return part.of(at)
		})
	}
	t.Fn1("syntax-original?", func(m *vm.Machine, v vm.Value) vm.Value {
		at := syntaxArg(m, "syntax-original?", v).At
		return at.Known() && !vm.Is[*location](at.File.Origin)
	})
}
