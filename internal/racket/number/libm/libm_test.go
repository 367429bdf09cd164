package libm

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

// Each line of the file is a function, its arguments, and what the GNU C library returns.
func TestAgreesWithC(t *testing.T) {
	unary := map[string]func(float64) float64{
		"exp": Exp, "log": Log, "sin": Sin, "cos": Cos, "tan": Tan, "asin": Asin, "acos": Acos, "atan": Atan}
	binary := map[string]func(x, y float64) float64{"pow": Pow, "atan2": Atan2}
	text, err := os.ReadFile("testdata/glibc.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		numbers := make([]float64, len(fields)-1)
		for i, field := range fields[1:] {
			if numbers[i], err = strconv.ParseFloat(field, 64); err != nil {
				t.Fatal(err)
			}
		}
		var got float64
		if f := unary[fields[0]]; f != nil {
			got = f(numbers[0])
		} else {
			got = binary[fields[0]](numbers[0], numbers[1])
		}
		want := numbers[len(numbers)-1]
		if math.Float64bits(got) != math.Float64bits(want) && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("%s: got %v", strings.TrimSpace(line), got)
		}
	}
}
