package term

import (
	"math"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/limit"
)

// A Survey holds what a printer must know about a value before it starts: which parts cannot
// be quoted, and, if the value is cyclic, which parts are shared and so get labels like #0=.
// A tree of pairs and atoms needs no tables.
type Survey struct {
	style      Style
	mode       Mode
	handed     map[Value][]Value // the parts that each value with a printer of its own hands back
	unquotable map[Value]bool
	open       map[Value]bool // the containers above the part being visited
	cyclic     bool
	labels     map[Value]int // shared parts; see unprinted
	nextLabel  int
	budget     int // how many more parts to look at
}

const unprinted = -1 // the label of a shared part before its first occurrence

// Survey surveys v for one printing.
func (style Style) Survey(v Value, mode Mode) Survey { return style.surveyWithin(v, mode, math.MaxInt) }

func (style Style) surveyWithin(v Value, mode Mode, budget int) Survey {
	s := Survey{style: style, mode: mode, budget: budget}
	if s.visit(v, 0); s.cyclic || style.Graph {
		s.findShared(v, budget)
	}
	return s
}

// Include surveys a part that a value's own printer may have made just now.
func (s *Survey) Include(part Value) { s.visit(part, 0) }

// A collector is a Sink that keeps only the parts.
type collector []Value

func (*collector) Text([]byte)            {}
func (*collector) Space()                 {}
func (c *collector) Part(v Value, _ Mode) { *c = append(*c, v) }

func (s *Survey) partsOf(v Value, shape Shape) []Value {
	if shape.Custom == nil {
		return shape.Parts
	}
	if _, known := s.handed[v]; !known {
		var parts collector
		if shape.Custom(s.mode, &parts); s.handed == nil {
			s.handed = map[Value][]Value{}
		}
		s.handed[v] = parts
	}
	return s.handed[v]
}

// visit reports whether v can be quoted.
func (s *Survey) visit(v Value, depth limit.Depth) (quotable bool) {
	if s.budget--; s.budget < 0 {
		return true
	}
	if depth.Full() {
		return s.visitOnNewStack(v)
	}
	if first, ok := v.(*Pair); ok {
		quotable = true
		for p := first; ok && s.budget >= 0; p, ok = v.(*Pair) {
			quotable, v = s.visit(p.Car, depth+1) && quotable, p.Cdr
		}
		return s.record(first, s.visit(v, depth+1) && quotable)
	}
	shape, ok := ShapeOf(v)
	if _, packed := v.(*Packed); !ok || packed {
		return true
	}
	unconditional := shape.Custom != nil && shape.Constructor == ""
	if shape.Text != nil {
		return s.record(v, shape.Constructor == "")
	}
	if s.open[v] {
		s.cyclic = true
		return shape.Quotable || unconditional
	}
	if s.open == nil {
		s.open = map[Value]bool{}
	} else if _, seen := s.open[v]; seen {
		return !s.unquotable[v]
	}
	s.open[v], quotable = true, shape.Quotable
	for _, part := range s.partsOf(v, shape) {
		quotable = s.visit(part, depth+1) && quotable
	}
	s.open[v] = false
	return s.record(v, quotable || unconditional)
}

func (s *Survey) visitOnNewStack(v Value) bool {
	moved := *s
	quotable := limit.OnNewStack(func() bool { return moved.visit(v, 0) })
	*s = moved
	return quotable
}

func (s *Survey) record(v Value, quotable bool) bool {
	if !quotable {
		if s.unquotable == nil {
			s.unquotable = map[Value]bool{}
		}
		s.unquotable[v] = true
	}
	return quotable
}

func (s *Survey) findShared(root Value, budget int) {
	s.labels = map[Value]int{}
	seen := map[Value]bool{}
	for work := []Value{root}; len(work) > 0 && budget > 0; budget-- {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		var parts []Value
		if p, ok := v.(*Pair); ok {
			parts = []Value{p.Car, p.Cdr}
		} else if shape, ok := ShapeOf(v); ok {
			parts = s.partsOf(v, shape)
		}
		if len(parts) == 0 {
			continue
		}
		if seen[v] {
			s.labels[v] = unprinted
		} else {
			seen[v] = true
			work = append(work, parts...)
		}
	}
}

// Quotes reports whether print puts a quotation mark before v.
func (s *Survey) Quotes(v Value) bool {
	switch v := v.(type) {
	case *Symbol, *Keyword, Empty:
		return true
	case *Pair, *Vector, *Box:
		return !s.unquotable[v]
	case Compound:
		return !s.unquotable[v] && v.Shape().Quotable
	}
	return false
}

// Labelled reports whether v is shared within a cyclic value.
func (s *Survey) Labelled(v Value) bool {
	if s.labels == nil {
		return false
	}
	_, ok := s.labels[v]
	return ok
}

// Label returns "#0=" for the first occurrence of a labelled part, the reference "#0#" for
// later ones, and "" for other parts.
func (s *Survey) Label(v Value) (text string, isReference bool) {
	if !s.Labelled(v) {
		return "", false
	}
	if n := s.labels[v]; n != unprinted {
		return "#" + strconv.Itoa(n) + "#", true
	}
	s.labels[v] = s.nextLabel
	s.nextLabel++
	return "#" + strconv.Itoa(s.labels[v]) + "=", false
}

// ListExpression returns the call of list, cons or list* by which print shows p unquoted.
func (s *Survey) ListExpression(p *Pair) (constructor string, arguments []Value) {
	for {
		arguments = append(arguments, p.Car)
		next, ok := p.Cdr.(*Pair)
		if !ok || s.Labelled(next) {
			break
		}
		p = next
	}
	switch {
	case IsNull(p.Cdr):
		return "list", arguments
	case len(arguments) == 1:
		return "cons", append(arguments, p.Cdr)
	}
	return "list*", append(arguments, p.Cdr)
}

// Abbreviation returns the prefix and operand by which the reader would make p, as ' and x for
// (quote x). The prefix is "" if there is none.
func (s *Survey) Abbreviation(p *Pair) (prefix string, operand Value) {
	head, isSymbol := p.Car.(*Symbol)
	rest, isPair := p.Cdr.(*Pair)
	if !isSymbol || !isPair || !IsNull(rest.Cdr) || head.id == 0 || s.Labelled(rest) {
		return "", nil
	}
	switch head.name {
	case "quote":
		prefix = "'"
	case "quasiquote":
		prefix = "`"
	case "unquote":
		prefix = ","
	case "unquote-splicing":
		prefix = ",@"
	case "syntax":
		prefix = "#'"
	case "quasisyntax":
		prefix = "#`"
	case "unsyntax":
		prefix = "#,"
	case "unsyntax-splicing":
		prefix = "#,@"
	}
	if name, ok := rest.Car.(*Symbol); ok && strings.HasSuffix(prefix, ",") && strings.HasPrefix(name.Name(), "@") {
		prefix += " "
	}
	return prefix, rest.Car
}
