package rx

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A class is a set of characters.
type class struct {
	ranges   []rune // first and last, alternately
	tables   []*unicode.RangeTable
	members  []*class
	foldCase bool
	negated  bool
}

func (c *class) has(r rune) bool {
	found := c.lists(r)
	if !found && c.foldCase {
		found = c.lists(unicode.ToLower(r)) || c.lists(unicode.ToUpper(r))
	}
	return found != c.negated
}

func (c *class) lists(r rune) bool {
	for i := 0; i < len(c.ranges); i += 2 {
		if c.ranges[i] <= r && r <= c.ranges[i+1] {
			return true
		}
	}
	return unicode.In(r, c.tables...) || slices.ContainsFunc(c.members, func(m *class) bool { return m.has(r) })
}

// posixRanges returns the ranges of a class such as [:alpha:], or "".
func posixRanges(name string) string {
	switch name {
	case "alpha":
		return "azAZ"
	case "upper":
		return "AZ"
	case "lower":
		return "az"
	case "digit":
		return "09"
	case "xdigit":
		return "09afAF"
	case "alnum":
		return "azAZ09"
	case "word":
		return "azAZ09__"
	case "blank":
		return "  \t\t"
	case "space":
		return "  \t\n\f\r"
	case "graph":
		return "!~"
	case "print":
		return " ~\t\t"
	case "cntrl":
		return "\x00\x1f"
	case "ascii":
		return "\x00\x7f"
	}
	return ""
}

// escapedClass parses what follows a backslash if it is a class, such as d or p{Ll}.
func (p *parser) escapedClass() *class {
	for _, name := range [...]string{"digit", "word", "space"} {
		if negated := p.take(strings.ToUpper(name[:1])); negated || p.take(name[:1]) {
			return &class{ranges: []rune(posixRanges(name)), negated: negated}
		}
	}
	negated := p.take("P{")
	if !negated && !p.take("p{") {
		return nil
	}
	c := &class{negated: negated != p.take("^")}
	end := slices.Index(p.text, '}')
	switch name := string(p.text[:max(end, 0)]); {
	case name == ".":
		c.negated = !c.negated
	case name == "L&":
		c.tables = []*unicode.RangeTable{unicode.Ll, unicode.Lu, unicode.Lt, unicode.Lm}
	case unicode.Categories[name] != nil:
		c.tables = []*unicode.RangeTable{unicode.Categories[name]}
	default:
		p.fail("unrecognized property name in `\\p{}`")
		return c
	}
	p.text = p.text[end+1:]
	return c
}

// brackets parses what follows an opening bracket.
func (p *parser) brackets() *class {
	c := &class{negated: p.take("^"), foldCase: p.foldCase}
	for first := true; first || !p.take("]"); first = false {
		if len(p.text) == 0 {
			p.fail("missing closing square bracket in pattern")
			break
		}
		low, member := p.bracketItem()
		if member != nil {
			c.members = append(c.members, member)
			continue
		}
		high := low
		if len(p.text) > 1 && !p.at("-]") && p.take("-") {
			if high, member = p.bracketItem(); member != nil {
				p.fail("misplaced hyphen within square brackets in pattern")
			} else if high < low {
				p.fail("invalid range within square brackets in pattern")
			}
		}
		c.ranges = append(c.ranges, low, high)
	}
	return c
}

func (p *parser) bracketItem() (rune, *class) {
	if p.perl && p.at("[:") {
		name, _, closed := strings.Cut(string(p.text[2:min(len(p.text), len("[:xdigit:]"))]), ":]")
		if ranges := posixRanges(name); closed && ranges != "" {
			p.take("[:" + name + ":]")
			return 0, &class{ranges: []rune(ranges)}
		}
	}
	if !p.perl || !p.take(`\`) {
		return p.next(), nil
	}
	if member := p.escapedClass(); member != nil {
		return 0, member
	}
	return p.escapedLiteral(), nil
}

// widest returns the most bytes that a member takes in UTF-8.
func (c *class) widest() int {
	if c.negated || c.tables != nil || c.members != nil || c.ranges == nil {
		return utf8.UTFMax
	}
	return len(string(slices.Max(c.ranges)))
}
