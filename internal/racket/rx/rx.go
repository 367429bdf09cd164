// Package rx has regular expressions with Racket's two syntaxes, #rx and #px.
//
// They include backreferences and look-around, so matching backtracks and can take exponential
// time; it polls a guard. A pattern is parsed into a tree, compiled into a program, and run.
package rx

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// A Regexp is a compiled pattern, and a Racket value.
type Regexp struct {
	Source []rune // one rune a byte if Bytes is set
	Perl   bool   // the syntax of #px
	Bytes  bool   // it matches bytes, each given as one rune
	Groups int    // how many groups capture

	program   []instruction
	registers int
}

// Compile compiles a pattern. Its error says what is wrong, as in "unmatched `)` in pattern".
func Compile(pattern []rune, perl, bytes bool) (*Regexp, error) {
	p := parser{text: pattern, perl: perl}
	tree := p.parse()
	if p.err != nil {
		return nil, p.err
	}
	c := compiler{registers: 3 * (p.groups + 1), groups: p.groups}
	c.compile(&expression{op: opGroup, parts: []*expression{tree}})
	c.emit(instruction{op: opAccept})
	if c.err != nil {
		return nil, c.err
	}
	return &Regexp{slices.Clone(pattern), perl, bytes, p.groups, c.program, c.registers}, nil
}

// Widen returns one rune for each byte.
func Widen(data []byte) []rune {
	runes := make([]rune, len(data))
	for i, b := range data {
		runes[i] = rune(b)
	}
	return runes
}

// Narrow undoes Widen.
func Narrow(runes []rune) []byte {
	data := make([]byte, len(runes))
	for i, r := range runes {
		data[i] = byte(r)
	}
	return data
}

// Pattern returns the string or byte string from which r was compiled.
func (r *Regexp) Pattern() term.Value {
	if r.Bytes {
		return &term.Bytes{Data: Narrow(r.Source), Immutable: true}
	}
	return &term.String{Runes: r.Source, Immutable: true}
}

// ObjectName is object-name.
func (r *Regexp) ObjectName() term.Value { return r.Pattern() }

func (r *Regexp) String() string {
	if r.Perl {
		return "#px" + term.Write(r.Pattern())
	}
	return "#rx" + term.Write(r.Pattern())
}

// EqualTo implements term.Structural.
func (r *Regexp) EqualTo(other term.Value, _ func(a, b term.Value) bool) bool {
	s, ok := other.(*Regexp)
	return ok && r.Perl == s.Perl && r.Bytes == s.Bytes && slices.Equal(r.Source, s.Source)
}

// HashWith implements term.Structural.
func (r *Regexp) HashWith(hash func(term.Value) uint32) uint32 { return hash(r.Pattern()) }

// MaxLookbehind returns how many bytes before the start of a match the pattern may look at.
func (r *Regexp) MaxLookbehind() (most int) {
	for pc, in := range r.program {
		switch {
		case in.op == opAssert && in.assertion != atEnd && in.assertion != atLineEnd:
			most = max(most, 1)
		case in.op == opLook && in.behind:
			most = max(most, in.max+r.widening(r.program[pc:in.target]))
		}
	}
	return most
}

// widening returns how many more bytes than characters some instructions may match.
func (r *Regexp) widening(body []instruction) (extra int) {
	for _, in := range body {
		if in.class != nil && !r.Bytes {
			extra += (in.class.widest() - 1) * max(1, in.max)
		}
	}
	return extra
}
