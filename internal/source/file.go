// Package source holds input text, positions in it, and the diagnostics that point at them.
package source

import (
	"fmt"
	"path/filepath"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// A File is decoded input: valid UTF-8 whose lines end in "\n".
type File struct {
	Name string // as shown to the user
	Text string
	// Origin is what a program that read the text itself gave as its source. It is nil for a module's file.
	Origin any

	index      sync.Once
	lineStarts []int // in bytes
	lineChars  []int // the same in characters
}

// NewFile wraps text that is already decoded.
func NewFile(name, text string) *File { return &File{Name: name, Text: text} }

// Span returns the span of the bytes from start up to end.
func (f *File) Span(start, end int) Span { return Span{f, int32(start), int32(end)} }

// lineOf returns the zero-based line that holds offset, and where that line starts.
func (f *File) lineOf(offset int) (line, start int) {
	f.index.Do(func() {
		f.lineStarts, f.lineChars = []int{0}, []int{0}
		chars := 0
		for i, r := range f.Text {
			if chars++; r == '\n' {
				f.lineStarts, f.lineChars = append(f.lineStarts, i+1), append(f.lineChars, chars)
			}
		}
	})
	line = sort.SearchInts(f.lineStarts, offset+1) - 1
	return line, f.lineStarts[line]
}

// A Span is a range of bytes in a file. The zero Span stands for an unknown position.
type Span struct {
	File       *File
	Start, End int32
}

// Known reports whether s points into a file.
func (s Span) Known() bool { return s.File != nil }

// Position returns where s starts as Racket counts: lines from 1, columns from 0, in characters.
func (s Span) Position() (line, column int) {
	if !s.Known() {
		return 0, 0
	}
	line, start := s.File.lineOf(int(s.Start))
	return line + 1, utf8.RuneCountInString(s.File.Text[start:s.Start])
}

// CharsBefore returns how many characters of its file come before s, which must be known.
func (s Span) CharsBefore() int {
	line, column := s.Position()
	return s.File.lineChars[line-1] + column
}

// Text returns the text that s covers.
func (s Span) Text() string {
	if !s.Known() {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// Line returns the whole line on which s starts, without its line ending.
func (s Span) Line() string {
	if !s.Known() {
		return ""
	}
	_, start := s.File.lineOf(int(s.Start))
	line, _, _ := strings.Cut(s.File.Text[start:], "\n")
	return line
}

// String returns FILE:LINE:COLUMN.
func (s Span) String() string {
	if !s.Known() {
		return "?"
	}
	line, column := s.Position()
	return fmt.Sprintf("%s:%d:%d", s.File.Name, line, column)
}

// Absolute completes a source file's name, which is relative to the process's folder and not to
// current-directory. It returns the name as it is if that folder is unknown.
func Absolute(name string) string {
	if path, err := filepath.Abs(name); err == nil {
		return path
	}
	return name
}
