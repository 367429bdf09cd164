package typeset

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func randomFormula(random *rand.Rand, depth int) Formula {
	if depth == 0 || random.IntN(4) == 0 {
		return Words(Literal, strings.Repeat("x", 1+random.IntN(6)))
	}
	parts := make([]Formula, 1+random.IntN(5))
	for i := range parts {
		parts[i] = nested(randomFormula(random, depth-1))
	}
	return concat(roman("("), join(parts, space), roman(")"))
}

func TestLinesFitAndLoseNothing(t *testing.T) {
	const width = 30
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		f := randomFormula(random, 5)
		lines := f.Lines(width)
		if got := strings.Join(strings.Fields(join(lines, space).String()), " "); got != f.String() {
			t.Fatalf("%s became %s", f, got)
		}
		if widest(lines) > width {
			t.Fatalf("a line is too long in %q", lines)
		}
	}
}
