package rewrite

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/lambda/dk"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// The three rule sets with which Hondet's thesis stresses the shape of a tree. Each file ends by
// evaluating a term that only its last rule matches, and prints "hit".

const signature = "N : Type. 0 : N. s : N -> N. miss : N. hit : N.\n"

// thump is one switch with n cases.
func thump(n int) string {
	var text strings.Builder
	text.WriteString(signature + "def thump : N -> N.\n")
	for i := range n {
		fmt.Fprintf(&text, "s%d : N.\n[] thump s%[1]d --> miss.\n", i)
	}
	return text.String() + "last : N.\n[] thump last --> hit.\n#EVAL thump last.\n"
}

// comb has a rule for each numeral up to n, so its size is quadratic in n.
func comb(n int) string {
	numeral := func(i int) string { return strings.Repeat("(s ", i) + "0" + strings.Repeat(")", i) }
	var text strings.Builder
	text.WriteString(signature + "def comb : N -> N.\n")
	for i := range n {
		fmt.Fprintf(&text, "[] comb %s --> miss\n", numeral(i))
	}
	return text.String() + fmt.Sprintf("[] comb %s --> hit.\n#EVAL comb %[1]s.\n", numeral(n))
}

// flagellum is one rule with n arguments.
func flagellum(n int) string {
	return signature + fmt.Sprintf("def flagellum : %sN.\n[] flagellum%s --> hit.\n#EVAL flagellum%[2]s.\n",
		strings.Repeat("N -> ", n), strings.Repeat(" 0", n))
}

var shapes = []struct {
	name     string
	generate func(n int) string
	size     int
}{{"thump", thump, 4000}, {"comb", comb, 2000}, {"flagellum", flagellum, 8000}}

func checkShape(t testing.TB, text string) {
	var out strings.Builder
	if _, err := dk.Check(source.NewFile("shape.dk", text), nil, &out, new(limit.Guard)); err != nil || out.String() != "hit\n" {
		t.Fatalf("got %q and %v", &out, err)
	}
}

// BenchmarkShapes doubles each size twice. Steady MB/s means growth no faster than the input.
func BenchmarkShapes(b *testing.B) {
	for _, shape := range shapes {
		for _, n := range []int{shape.size / 4, shape.size / 2, shape.size} {
			b.Run(fmt.Sprint(shape.name, n), func(b *testing.B) {
				text := shape.generate(n)
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					checkShape(b, text)
				}
			})
		}
	}
}

func TestShapesAllocateInProportionToTheirText(t *testing.T) {
	for _, shape := range shapes {
		perByte := func(n int) float64 {
			var before, after runtime.MemStats
			text := shape.generate(n)
			runtime.ReadMemStats(&before)
			checkShape(t, text)
			runtime.ReadMemStats(&after)
			return float64(after.TotalAlloc-before.TotalAlloc) / float64(len(text))
		}
		if small, large := perByte(shape.size/16), perByte(shape.size/4); large > 2*small {
			t.Errorf("%s: %.0f bytes for each byte of text, but %.0f at a quarter of the size", shape.name, large, small)
		}
	}
}
