package numbers

// The ~r of racket/format.

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

const styleKeywords = "sign base precision notation format-exponent min-width pad-string groups group-sep decimal-sep"

const (
	signKeyword = iota
	baseKeyword
	precisionKeyword
	notationKeyword
	exponentKeyword
	widthKeyword
	padKeyword
	groupsKeyword
	groupSeparatorKeyword
	pointKeyword
)

func formatReal(c call, args, kw []value) value {
	n := rational(c, args[0])
	radix, upper := untagged(c, prim.Optional(kw, baseKeyword, 10), "up")
	if radix < 2 || radix > 36 {
		panic(c.Expected("(integer-in 2 36)", radix))
	}
	places, padded := untagged(c, prim.Optional(kw, precisionKeyword, 6), "=")
	notation := prim.Optional(kw, notationKeyword, term.Intern("positional"))
	if vm.IsProcedure(notation) {
		notation = c.Call1(notation, n)
	}
	magnitude, suffix := number.Abs(number.Exact(n)), ""
	if c.Symbol(notation).Name() == "exponential" {
		var exponent int
		magnitude, exponent = normalised(magnitude, radix, places)
		suffix = exponentText(c, exponent, radix, prim.Optional(kw, exponentKeyword, false))
	}
	whole, fraction := fixedPoint(magnitude, radix, places, roundHalfUp)
	if upper {
		whole, fraction = strings.ToUpper(whole), strings.ToUpper(fraction)
	}
	text := whole
	if kw[groupSeparatorKeyword] != nil {
		text = grouped(c, whole, c.Items(prim.Optional(kw, groupsKeyword, term.List(3))), c.Text(kw[groupSeparatorKeyword]))
	}
	if !padded {
		fraction = strings.TrimRight(fraction, "0")
	}
	if padded || fraction != "" {
		text += c.Text(prim.Optional(kw, pointKeyword, term.NewString("."))) + fraction
	}
	text += suffix
	if missing := c.Size(prim.Optional(kw, widthKeyword, 1)) - utf8.RuneCountInString(text); missing > 0 {
		pad := []rune(strings.Repeat(c.Text(prim.Optional(kw, padKeyword, term.NewString(" "))), missing))
		text = string(pad[:min(missing, len(pad))]) + text
	}
	before, after := signText(c, n, prim.Optional(kw, signKeyword, false))
	return term.NewString(before + text + after)
}

// untagged takes a count n or a list (tag n), and says which.
func untagged(c call, v value, tag string) (n int, tagged bool) {
	if items, _ := term.Slice(v); len(items) == 2 && items[0] == term.Intern(tag) {
		return c.Size(items[1]), true
	}
	return c.Size(v), false
}

// normalised scales n by a power of the radix, so that it has one digit before the point once rounded.
func normalised(n value, radix, places int) (mantissa value, exponent int) {
	for ; n != 0 && number.Floor(n) == 0; exponent-- {
		n = number.Multiply(n, radix)
	}
	for ; number.Floor(number.Divide(n, radix)) != 0; exponent++ {
		n = number.Divide(n, radix)
	}
	if whole, _ := fixedPoint(n, radix, places, roundHalfUp); len(whole) > 1 {
		return 1, exponent + 1
	}
	return n, exponent
}

func exponentText(c call, exponent, radix int, style value) string {
	marker := "e"
	switch {
	case vm.IsProcedure(style):
		return c.Text(c.Call1(style, exponent))
	case style != false:
		marker = c.Text(style)
	case radix != 10:
		marker = fmt.Sprintf("*%d^", radix)
	}
	return fmt.Sprintf("%s%+03d", marker, exponent)
}

// grouped separates digits into groups whose sizes are counted from the right; the first repeats.
func grouped(c call, digits string, sizes []value, separator string) string {
	tail := ""
	for i := len(sizes) - 1; i >= 0; i = max(i-1, 0) {
		cut := len(digits) - max(1, c.Natural(sizes[i]))
		if cut <= 0 {
			break
		}
		digits, tail = digits[:cut], separator+digits[cut:]+tail
	}
	return digits + tail
}

func signText(c call, n, style value) (before, after string) {
	sign := number.Sign(n)
	if isNegative(n) {
		sign = -1
	}
	if table, _ := term.Slice(style); len(table) == 3 {
		if around, _ := term.Slice(table[1-sign]); len(around) == 2 {
			return c.Text(around[0]), c.Text(around[1])
		}
		return c.Text(table[1-sign]), ""
	}
	switch {
	case sign < 0 && style == term.Intern("parens"):
		return "(", ")"
	case sign < 0:
		return "-", ""
	case style == term.Intern("++"), sign > 0 && style == term.Intern("+"):
		return "+", ""
	}
	return "", ""
}
