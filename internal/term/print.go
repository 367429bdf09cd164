package term

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/limit"
)

// A Mode is one of Racket's ways to show a value.
type Mode uint8

// The modes, with how each shows a list of a symbol and a string.
const (
	DisplayMode Mode = iota // (a b)
	WriteMode               // (a "b")
	PrintMode               // '(a "b")
	QuotedMode              // (a "b"): PrintMode inside a quotation, where (quote a) is 'a
)

// Display returns v as Racket's display shows it.
func Display(v Value) string { return Show(v, DisplayMode) }

// Write returns v as Racket's write shows it.
func Write(v Value) string { return Show(v, WriteMode) }

// Print returns v as Racket's print shows it: as an expression.
func Print(v Value) string { return Show(v, PrintMode) }

// Show returns v as the mode shows it.
func Show(v Value, mode Mode) string { return string(Append(nil, v, mode)) }

// Append appends v to out as the mode shows it.
func Append(out []byte, v Value, mode Mode) []byte { return Style{}.Append(out, v, mode) }

// A Style is the settings of Racket's printer parameters. The zero Style has their defaults.
type Style struct {
	Graph         bool // shared parts get labels even without a cycle
	LongBooleans  bool
	CurlyPairs    bool
	Abbreviations bool // write too shows (quote a) as 'a

	HideStructs, HideBoxes, HideTables bool // their contents are not shown
	VectorLengths                      bool // #(1 2 2) is written #3(1 2)
	RoundMutablePairs                  bool
	NoBars, FoldCase                   bool // of the reader that is to take symbols back

	// Unreadable, unless nil, is told each value that write shows as #<...>.
	Unreadable func(v Value)
}

// Append appends v to out as the mode shows it.
func (style Style) Append(out []byte, v Value, mode Mode) []byte {
	p := printer{out: out, stop: math.MaxInt, survey: style.Survey(v, mode)}
	p.print(v, mode, 0)
	return p.out
}

// Abridge is Show cut to width characters, of which the last three are then dots. Its cost
// depends on width and not on the size of v, so error messages use it.
func Abridge(v Value, mode Mode, width int) string { return Style{}.Abridge(v, mode, width) }

// Abridge is the function Abridge in a style.
func (style Style) Abridge(v Value, mode Mode, width int) string {
	width = min(max(width, 3), math.MaxInt32/utf8.UTFMax)
	p := printer{stop: width*utf8.UTFMax + 1, survey: style.surveyWithin(v, mode, 4*width)}
	p.print(v, mode, 0)
	if text := []rune(string(p.out)); len(text) > width {
		return string(text[:width-3]) + "..."
	}
	return string(p.out)
}

type printer struct {
	out    []byte
	stop   int // printing may end once out is this long
	survey Survey
}

func (p *printer) put(text string) { p.out = append(p.out, text...) }

func (p *printer) print(v Value, mode Mode, depth limit.Depth) {
	if len(p.out) >= p.stop {
		return
	}
	if depth.Full() {
		p.printOnNewStack(v, mode)
		return
	}
	label, isReference := p.survey.Label(v)
	p.put(label)
	if isReference {
		return
	}
	if mode == PrintMode && p.survey.Quotes(v) {
		p.put("'")
		mode = QuotedMode
	}
	if pair, ok := v.(*Pair); ok {
		p.printList(pair, mode, depth)
		return
	}
	start, style := len(p.out), &p.survey.style
	if shape, ok := style.ShapeOf(v, mode); ok {
		p.printShape(shape, mode, depth)
	} else if name, ok := v.(*Symbol); ok {
		p.out = style.appendSymbol(p.out, name.Name(), mode)
	} else if truth, ok := v.(bool); ok && style.LongBooleans {
		p.put("#" + strconv.FormatBool(truth))
	} else {
		p.out = appendAtom(p.out, v, mode)
	}
	if style.Unreadable != nil && mode == WriteMode && bytes.HasPrefix(p.out[start:], []byte("#<")) {
		style.Unreadable(v)
	}
}

// A customPrinter is the Sink into which a value prints itself.
type customPrinter struct {
	printer
	depth limit.Depth
}

func (p *customPrinter) Text(text []byte) { p.out = append(p.out, text...) }
func (p *customPrinter) Space()           { p.put(" ") }

func (p *customPrinter) Part(v Value, mode Mode) {
	p.survey.Include(v)
	p.print(v, mode, p.depth+1)
}

// printOnNewStack works on a copy so that a printer need not live on the heap.
func (p *printer) printOnNewStack(v Value, mode Mode) {
	moved := *p
	*p = limit.OnNewStack(func() printer {
		moved.print(v, mode, 0)
		return moved
	})
}

func (p *printer) printList(pair *Pair, mode Mode, depth limit.Depth) {
	abbreviate := mode >= PrintMode || mode == WriteMode && p.survey.style.Abbreviations
	if prefix, operand := p.survey.Abbreviation(pair); abbreviate && prefix != "" {
		p.put(prefix)
		p.print(operand, mode, depth+1)
		return
	}
	if mode == PrintMode {
		constructor, arguments := p.survey.ListExpression(pair)
		p.printCall(constructor, arguments, depth)
		return
	}
	brackets := p.survey.style.Brackets()
	p.put(brackets[:1])
	for len(p.out) < p.stop {
		p.print(pair.Car, mode, depth+1)
		next, ok := pair.Cdr.(*Pair)
		if ok && abbreviate {
			prefix, _ := p.survey.Abbreviation(next)
			ok = prefix == ""
		}
		if !ok || p.survey.Labelled(next) {
			if !IsNull(pair.Cdr) {
				p.put(" . ")
				p.print(pair.Cdr, mode, depth+1)
			}
			break
		}
		p.put(" ")
		pair = next
	}
	p.put(brackets[1:])
}

// Brackets returns the two characters around a list.
func (style Style) Brackets() string {
	if style.CurlyPairs {
		return "{}"
	}
	return "()"
}

func (p *printer) printCall(constructor string, arguments []Value, depth limit.Depth) {
	p.put("(")
	p.put(constructor)
	for _, argument := range arguments {
		p.put(" ")
		p.print(argument, PrintMode, depth+1)
	}
	p.put(")")
}

func (p *printer) printShape(shape Shape, mode Mode, depth limit.Depth) {
	switch {
	case shape.Text != nil:
		p.put(shape.Text(mode))
		return
	case shape.Custom != nil:
		sink := &customPrinter{*p, depth}
		shape.Custom(mode, sink)
		*p = sink.printer
		return
	case mode == PrintMode:
		p.printCall(shape.Constructor, shape.Parts, depth)
		return
	}
	p.put(shape.Open)
	if shape.Linked {
		p.printLinked(shape, mode, depth)
	} else {
		p.printParts(shape, mode, depth)
	}
	p.put(shape.Close)
}

func (p *printer) printParts(shape Shape, mode Mode, depth limit.Depth) {
	for i := 0; i < len(shape.Parts) && len(p.out) < p.stop; i++ {
		if i > 0 || shape.Spaced {
			p.put(" ")
		}
		if !shape.Entries {
			p.print(shape.Parts[i], mode, depth+1)
			continue
		}
		p.put("(")
		p.print(shape.Parts[i], mode, depth+1)
		p.put(" . ")
		i++
		p.print(shape.Parts[i], mode, depth+1)
		p.put(")")
	}
}

func (p *printer) printLinked(shape Shape, mode Mode, depth limit.Depth) {
	for len(p.out) < p.stop {
		p.print(shape.Parts[0], mode, depth+1)
		rest := shape.Parts[1]
		if shape, _ = ShapeOf(rest); !shape.Linked || p.survey.Labelled(rest) {
			if !IsNull(rest) {
				p.put(" . ")
				p.print(rest, mode, depth+1)
			}
			return
		}
		p.put(" ")
	}
}

func appendAtom(out []byte, v Value, mode Mode) []byte {
	switch v := v.(type) {
	case int:
		return strconv.AppendInt(out, int64(v), 10)
	case Empty:
		return append(out, "()"...)
	case bool:
		if v {
			return append(out, "#t"...)
		}
		return append(out, "#f"...)
	case *String:
		return appendString(out, v.Runes, mode)
	case *Keyword:
		return appendKeyword(out, v.Name(), mode)
	case Char:
		return appendChar(out, rune(v), mode)
	case *Bytes:
		return appendBytes(out, v.Data, mode)
	case Hole:
		if mode >= PrintMode {
			return append(out, "hole"...)
		}
		return append(out, "#<hole>"...)
	case Void:
		return append(out, "#<void>"...)
	case EOF:
		return append(out, "#<eof>"...)
	case Printable:
		return append(out, v.Show(mode)...)
	}
	if IsNumber(v) {
		return append(out, FormatNumber(v, 10)...)
	}
	if v, ok := v.(fmt.Stringer); ok {
		return append(out, v.String()...)
	}
	return append(out, "#<value>"...)
}
