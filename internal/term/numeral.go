package term

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// maxExactExponent keeps a short literal such as #e1e999999999 from filling the memory.
const maxExactExponent = 100_000

// ParseNumber reads text as Racket's string->number does. It returns nil if the text is not
// a numeral, and an error as well if it is one without a value, such as 1/0.
func ParseNumber(text string, radix int) (Value, error) {
	if radix == 10 && (text == "" || !startsNumeral(text[0])) {
		return nil, nil
	}
	if isSmallInteger(text) {
		if n, err := strconv.ParseInt(text, radix, 0); err == nil {
			return int(n), nil
		}
	}
	n := numeral{radix: radix}
	text, ok := n.cutPrefixes(strings.ToLower(text))
	if !ok {
		return nil, nil
	}
	v := n.complex(text)
	if v == nil {
		return nil, nil
	} else if n.err != nil {
		return nil, n.err
	}
	return v, nil
}

func startsNumeral(c byte) bool {
	return '0' <= c && c <= '9' || c == '+' || c == '-' || c == '.' || c == '#'
}

func isSmallInteger(text string) bool {
	digits := strings.TrimPrefix(text, "-")
	return 0 < len(digits) && len(digits) < 19 && strings.Trim(digits, "0123456789") == ""
}

func looksNumeric(name string) bool {
	v, err := ParseNumber(name, 10)
	return v != nil || err != nil
}

// A numeral is the state of reading one number.
type numeral struct {
	radix     int
	exactness byte  // 'e', 'i', or zero to let the digits decide
	err       error // why a well-formed part has no value
}

func (n *numeral) cutPrefixes(text string) (rest string, ok bool) {
	for radixSet := false; len(text) >= 2 && text[0] == '#'; text = text[2:] {
		c := text[1]
		if i := strings.IndexByte("bodx", c); i >= 0 && !radixSet {
			n.radix, radixSet = [...]int{2, 8, 10, 16}[i], true
		} else if (c == 'e' || c == 'i') && n.exactness == 0 {
			n.exactness = c
		} else {
			return "", false
		}
	}
	return text, true
}

func (n *numeral) complex(text string) Value {
	if isImaginaryUnit(text) {
		return Rectangular(n.integer(0), n.unit(text))
	}
	first, rest := n.real(text)
	switch {
	case first == nil || rest == "":
		return first
	case rest == "i" && isSigned(text):
		return Rectangular(0, first)
	case isImaginaryUnit(rest):
		return Rectangular(first, n.unit(rest))
	case rest[0] == '@':
		if angle, end := n.real(rest[1:]); angle != nil && end == "" {
			return Polar(first, angle)
		}
	case isSigned(rest):
		if im, end := n.real(rest); im != nil && end == "i" {
			return Rectangular(first, im)
		}
	}
	return nil
}

func isSigned(text string) bool        { return text != "" && (text[0] == '+' || text[0] == '-') }
func isImaginaryUnit(text string) bool { return text == "+i" || text == "-i" }

func (n *numeral) unit(text string) Value {
	if text[0] == '-' {
		return n.integer(-1)
	}
	return n.integer(1)
}

func (n *numeral) integer(i int) Value {
	if n.exactness == 'i' {
		return float64(i)
	}
	return i
}

// real reads a real number from the front of text; it is nil if there is none.
func (n *numeral) real(text string) (v Value, rest string) {
	sign := 1
	if isSigned(text) {
		if text[0] == '-' {
			sign = -1
		}
		if text = text[1:]; len(text) >= 5 && (text[4] == '0' || text[4] == 'f') {
			switch text[:4] {
			case "inf.":
				return n.special(math.Inf(sign)), text[5:]
			case "nan.":
				return n.special(math.NaN()), text[5:]
			}
		}
	}
	digits, inexact, rest := n.digits(text, false)
	denominator, scale := "1", 0
	if after, ok := strings.CutPrefix(rest, "/"); ok && digits != "" {
		var blurred bool
		denominator, blurred, rest = n.digits(after, false)
		inexact = inexact || blurred
	} else if after, ok := strings.CutPrefix(rest, "."); ok {
		var fraction string
		if inexact {
			rest = strings.TrimLeft(after, "#")
		} else {
			fraction, _, rest = n.digits(after, digits != "")
		}
		digits, scale, inexact = digits+fraction, -len(fraction), true
	}
	if digits == "" || denominator == "" {
		return nil, ""
	}
	if exponent, after, ok := n.exponent(rest); ok {
		scale, rest, inexact = scale+exponent, after, true
	}
	if n.exactness == 'i' || inexact && n.exactness == 0 {
		return math.Copysign(n.inexact(digits, denominator, scale), float64(sign)), rest
	}
	q := n.exact(digits, denominator, scale)
	if sign < 0 {
		q.Neg(q)
	}
	return Rational(q), rest
}

func (n *numeral) special(f float64) Value {
	if n.exactness == 'e' {
		n.err = errors.New("no exact representation for " + formatFloat(f))
	}
	return f
}

// digits cuts a run of digits, in which a trailing # is an unknown digit and counts as zero.
func (n *numeral) digits(text string, afterDigits bool) (digits string, blurred bool, rest string) {
	end := 0
	for end < len(text) && strings.IndexByte("0123456789abcdef"[:n.radix], text[end]) >= 0 {
		end++
	}
	if rest = text[end:]; end > 0 || afterDigits {
		rest = strings.TrimLeft(rest, "#")
	}
	unknown := len(text) - end - len(rest)
	return text[:end] + strings.Repeat("0", unknown), unknown > 0, rest
}

func (n *numeral) exponent(text string) (exponent int, rest string, ok bool) {
	if text == "" || strings.IndexByte("esdfl", text[0]) < 0 {
		return 0, text, false
	}
	sign := ""
	if rest = text[1:]; isSigned(rest) {
		sign, rest = rest[:1], rest[1:]
	}
	digits, blurred, rest := n.digits(rest, false)
	if digits == "" || blurred {
		return 0, text, false
	}
	saturated, _ := strconv.ParseInt(sign+digits, n.radix, 30)
	return int(saturated), rest, true
}

// exact returns digits/denominator times the radix to the power of scale.
func (n *numeral) exact(digits, denominator string, scale int) *big.Rat {
	top, _ := new(big.Int).SetString(digits, n.radix)
	bottom, _ := new(big.Int).SetString(denominator, n.radix)
	switch {
	case bottom.Sign() == 0:
		n.err = errors.New("division by zero")
		return new(big.Rat)
	case max(scale, -scale) > maxExactExponent+len(digits):
		n.err = errors.New("exponent is too large")
		return new(big.Rat)
	}
	power := new(big.Int).Exp(big.NewInt(int64(n.radix)), big.NewInt(int64(max(scale, -scale))), nil)
	if scale < 0 {
		bottom.Mul(bottom, power)
	} else {
		top.Mul(top, power)
	}
	return new(big.Rat).SetFrac(top, bottom)
}

func (n *numeral) inexact(digits, denominator string, scale int) float64 {
	switch {
	case n.radix == 10 && denominator == "1":
		f, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(scale), 64) // out of range gives infinity
		return f
	case strings.Trim(denominator, "0") != "":
		f, _ := n.exact(digits, denominator, max(-maxExactExponent, min(scale, maxExactExponent))).Float64()
		return f
	case strings.Trim(digits, "0") == "":
		return math.NaN()
	}
	return math.Inf(1)
}
