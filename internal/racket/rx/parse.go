package rx

import (
	"errors"
	"math"
	"strings"
)

// An op is a kind of expression, or of instruction, or both.
type op uint8

const (
	opClass         op = iota // one character of a class
	opAssert                  // a condition on the position
	opBackreference           // the text of a group again
	opLook                    // look ahead or behind
	opAtomic                  // match without later backtracking
	opCaptured                // whether a group has matched
	opRepeat                  // as an instruction, of a class only
	opIf                      // parts: test, then, else
	opSequence                // expressions only
	opAlternatives            // expressions only
	opGroup                   // expressions only
	opSplit                   // instructions only, as are the rest: go on, and on failure try the target
	opJump
	opMark        // note the position in a register
	opCapture     // end a group that began at its mark
	opExitIfEmpty // leave a loop whose body matched nothing
	opAccept
)

type assertion uint8

const (
	atStart assertion = iota
	atEnd
	atLineStart
	atLineEnd
	atWordBoundary
	insideWord
)

const unbounded = math.MaxInt32

// operands are what an expression hands on to its instruction.
type operands struct {
	class     *class
	assertion assertion
	group     int
	min, max  int // repetitions, or the length of a look behind
	lazy      bool
	foldCase  bool
	behind    bool
	negated   bool
}

type expression struct {
	op    op
	parts []*expression
	operands
}

// maxNesting is far above real patterns and bounds the recursion of each phase.
const maxNesting = 1000

type flags struct{ foldCase, multiline bool }

type parser struct {
	text    []rune // what is left
	perl    bool
	groups  int
	nesting int
	flags
	err error
}

// fail records the first error and drops the rest of the text, which ends every loop.
func (p *parser) fail(message string) *expression {
	if p.err == nil {
		p.err = errors.New(message)
	}
	p.text = nil
	return &expression{op: opSequence}
}

func (p *parser) at(prefix string) bool {
	return len(p.text) >= len(prefix) && string(p.text[:len(prefix)]) == prefix
}

func (p *parser) take(prefix string) bool {
	found := p.at(prefix)
	if found {
		p.text = p.text[len(prefix):]
	}
	return found
}

func (p *parser) next() rune {
	r := p.text[0]
	p.text = p.text[1:]
	return r
}

func (p *parser) parse() *expression {
	e := p.alternatives()
	if len(p.text) > 0 {
		p.fail("unmatched `)` in pattern")
	}
	return e
}

func (p *parser) alternatives() *expression {
	parts := []*expression{p.sequence()}
	for p.take("|") {
		parts = append(parts, p.sequence())
	}
	return &expression{op: opAlternatives, parts: parts}
}

func (p *parser) sequence() *expression {
	e := &expression{op: opSequence}
	for len(p.text) > 0 && !p.at("|") && !p.at(")") {
		e.parts = append(e.parts, p.repetition(p.atom()))
	}
	return e
}

func (p *parser) repetition(body *expression) *expression {
	e := &expression{op: opRepeat, parts: []*expression{body}, operands: operands{max: unbounded}}
	switch {
	case p.take("*"):
	case p.take("+"):
		e.min = 1
	case p.take("?"):
		e.max = 1
	case p.perl && p.take("{"):
		if p.atDigit() {
			e.min = p.number(0)
			e.max = e.min
		}
		if p.take(",") {
			e.max = p.number(unbounded)
		}
		if !p.take("}") {
			return p.fail("expected digit, `,`, or `}` to end repetition specification started with `{`")
		}
	default:
		return body
	}
	e.lazy = p.take("?")
	if p.at("*") || p.at("+") || p.at("?") || p.perl && p.at("{") {
		return p.fail("nested `" + string(p.text[0]) + "` in pattern")
	}
	return e
}

func (p *parser) atDigit() bool { return len(p.text) > 0 && '0' <= p.text[0] && p.text[0] <= '9' }

func (p *parser) number(otherwise int) (n int) {
	if !p.atDigit() {
		return otherwise
	}
	for p.atDigit() {
		n = min(n, unbounded/100)*10 + int(p.next()-'0')
	}
	return n
}

func (p *parser) atom() *expression {
	switch r := p.next(); {
	case r == '(':
		if p.nesting++; p.nesting > maxNesting {
			return p.fail("groups are nested too deeply")
		}
		if len(p.text) == 0 {
			return p.fail("missing closing parenthesis in pattern")
		}
		e := p.group()
		if p.nesting--; !p.take(")") {
			return p.fail("expected a closing `)`")
		}
		return e
	case r == '[':
		return classExpression(p.brackets())
	case r == '.' && p.multiline:
		return classExpression(&class{ranges: []rune{'\n', '\n'}, negated: true})
	case r == '.':
		return classExpression(&class{negated: true})
	case r == '^' && p.multiline:
		return asserting(atLineStart)
	case r == '^':
		return asserting(atStart)
	case r == '$' && p.multiline:
		return asserting(atLineEnd)
	case r == '$':
		return asserting(atEnd)
	case r == '\\':
		return p.escape()
	case r == '*' || r == '+' || r == '?' || p.perl && r == '{':
		return p.fail("`" + string(r) + "` follows nothing in pattern")
	case p.perl && (r == ']' || r == '}'):
		return p.fail("unmatched `" + string(r) + "` in pattern")
	default:
		return p.literal(r)
	}
}

func (p *parser) literal(r rune) *expression {
	return classExpression(&class{ranges: []rune{r, r}, foldCase: p.foldCase})
}

func classExpression(c *class) *expression {
	return &expression{op: opClass, operands: operands{class: c}}
}

func asserting(a assertion) *expression {
	return &expression{op: opAssert, operands: operands{assertion: a}}
}

func (p *parser) escape() *expression {
	switch {
	case len(p.text) == 0:
		return p.literal(0)
	case !p.perl:
		return p.literal(p.next())
	case p.atDigit():
		return &expression{op: opBackreference, operands: operands{group: p.number(0), foldCase: p.foldCase}}
	case p.take("b"):
		return asserting(atWordBoundary)
	case p.take("B"):
		return asserting(insideWord)
	}
	if c := p.escapedClass(); c != nil {
		return classExpression(c)
	}
	return p.literal(p.escapedLiteral())
}

func (p *parser) escapedLiteral() rune {
	if len(p.text) == 0 || 'a' <= p.text[0]|0x20 && p.text[0]|0x20 <= 'z' {
		p.fail("illegal alphabetic escape")
		return 0
	}
	return p.next()
}

// group parses what stands between parentheses.
func (p *parser) group() *expression {
	if !p.at("?") {
		p.groups++
		e := &expression{op: opGroup, operands: operands{group: p.groups}}
		e.parts = []*expression{p.alternatives()}
		return e
	}
	if look := p.look(); look != nil {
		return look
	}
	switch {
	case p.take("?>"):
		return &expression{op: opAtomic, parts: []*expression{p.alternatives()}}
	case p.take("?("):
		return p.conditional()
	}
	defer func(outer flags) { p.flags = outer }(p.flags)
	for p.next(); !p.take(":"); {
		on := !p.take("-")
		switch {
		case p.take("i"):
			p.foldCase = on
		case p.take("m"):
			p.multiline = on
		case p.take("s"):
			p.multiline = !on
		default:
			return p.fail("expected `:`, `=`, `!`, `<=`, `<!`, `i`, `-i`, `m`, `-m`, `s`, or `-s` after `(?`")
		}
	}
	return p.alternatives()
}

func (p *parser) look() *expression {
	for _, prefix := range [...]string{"?=", "?!", "?<=", "?<!"} {
		if p.take(prefix) {
			kind := operands{behind: prefix[1] == '<', negated: strings.HasSuffix(prefix, "!")}
			return &expression{op: opLook, parts: []*expression{p.alternatives()}, operands: kind}
		}
	}
	return nil
}

func (p *parser) conditional() *expression {
	test := p.look()
	if test == nil && p.atDigit() {
		test = &expression{op: opCaptured, operands: operands{group: p.number(0)}}
	}
	if test == nil || !p.take(")") {
		return p.fail("expected a group number or a look-around after `(?(`")
	}
	then, otherwise := p.sequence(), &expression{op: opSequence}
	if p.take("|") {
		otherwise = p.sequence()
	}
	return &expression{op: opIf, parts: []*expression{test, then, otherwise}}
}
