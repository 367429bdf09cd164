package check

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/source"
)

// directive starts the comment "; reduct: ignore KIND ...".
const directive = "reduct: ignore"

// silenced reports whether a directive names kind on the line where at starts, or in the comment
// lines directly above it.
func silenced(kind Kind, at source.Span) bool {
	if !at.Known() {
		return false
	}
	if ignores(at.Line(), kind) {
		return true
	}
	above := at.File.Text[:at.Start]
	for {
		end := strings.LastIndexByte(above, '\n')
		if end < 0 {
			return false
		}
		above = above[:end]
		line := strings.TrimSpace(above[strings.LastIndexByte(above, '\n')+1:])
		if !strings.HasPrefix(line, ";") {
			return false
		}
		if ignores(line, kind) {
			return true
		}
	}
}

func ignores(line string, kind Kind) bool {
	before, kinds, found := strings.Cut(line, directive)
	return found && strings.Contains(before, ";") &&
		slices.Contains(strings.FieldsFunc(kinds, func(r rune) bool { return strings.ContainsRune(" \t,:;.()", r) }), string(kind))
}
