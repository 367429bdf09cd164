package dtree

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/lambda"
)

var (
	f = lambda.NewAtom(lambda.Const, 0, "f")
	a = lambda.NewAtom(lambda.Const, 1, "a")
	b = lambda.NewAtom(lambda.Const, 2, `<"b\&`)

	labels = Labels{
		Const:     func(h Head) string { return []*lambda.Term{f, a, b}[h].Name },
		Rule:      func(rule int) string { return fmt.Sprint("rule ", rule) },
		Condition: func(_, i int) string { return fmt.Sprint("condition ", i) },
	}
)

func pattern(conditions int, args ...*lambda.Term) *Pattern {
	return NewPattern(lambda.Apply(f, args...), conditions, nil)
}

func dump(p *Picture) string {
	var lines []string
	for _, a := range p.arrows {
		lines = append(lines, fmt.Sprintf("%s [%s] %s", p.boxes[a.from].text, a.text, p.boxes[a.to].text))
	}
	return strings.Join(lines, "\n")
}

func TestCostlyTestsComeLast(t *testing.T) {
	x := lambda.NewVar(0)
	constant := lambda.NewBinder(lambda.Lam, "y", nil, lambda.NewVar(1))
	got := dump(Draw("f", []*Pattern{pattern(1, x, constant, a), pattern(0, x, lambda.NewVar(1), a)}, labels))
	want := `swap 1 [] switch $2
f [3 arguments] swap 1
switch $1 [λ$4] store $3
switch $2 [a/0] switch $1
switch $2 [else] fail
store $3 [] $3 free of $4?
switch $1 [else] rule 1
$3 free of $4? [yes] $0 ≡ $3?
$3 free of $4? [no] rule 1
$0 ≡ $3? [yes] condition 0?
$0 ≡ $3? [no] rule 1
condition 0? [yes] rule 0
condition 0? [no] rule 1`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

// pairs returns rules of which the i-th wants a in the arguments 2i and 2i+1. Either can fail,
// so without sharing the tree has 2^n leaves.
func pairs(n int) (patterns []*Pattern) {
	for i := range n {
		args := make([]*lambda.Term, 2*n)
		for j := range args {
			if args[j] = lambda.NewVar(j); j/2 == i {
				args[j] = a
			}
		}
		patterns = append(patterns, pattern(0, args...))
	}
	return patterns
}

func TestEqualSubtreesAreSharedAndBuiltOnDemand(t *testing.T) {
	const n = 40
	if got, want := len(Draw("f", pairs(n), labels).boxes), 3*n+2; got != want {
		t.Errorf("the whole tree has %d nodes, want %d", got, want)
	}
	tree := New(pairs(n), 2*n)
	leaf := tree.Root.Node().Find(Head(a.Index), 0).Node().Find(Head(a.Index), 0).Node()
	if leaf.Kind != Leaf || leaf.Rule != 0 || len(tree.nodes) != 3 {
		t.Errorf("reached %+v by building %d nodes", leaf, len(tree.nodes))
	}
}

func TestPicturesKeepNamesAsText(t *testing.T) {
	picture := Draw("f", []*Pattern{pattern(0, lambda.Apply(b, a))}, labels)
	if dot := picture.DOT(); !bytes.Contains(dot, []byte(`[label="<\"b\\&amp;/1"]`)) {
		t.Errorf("got\n%s", dot)
	}
	var text bytes.Buffer
	for decoder := xml.NewDecoder(bytes.NewReader(picture.SVG())); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
	if !strings.Contains(text.String(), b.Name+"/1") {
		t.Errorf("the SVG says %q", &text)
	}
}

func TestBoxesDoNotOverlapAndArrowsPointDown(t *testing.T) {
	picture := Draw("f", append(pairs(3), pattern(2, lambda.Apply(b, a, a)), pattern(0, b, b)), labels)
	x, y, width, height := picture.layout()
	for i, box := range picture.boxes {
		half := textWidth(box.text) / 2
		if x[i] < half || x[i]+half > width || y[i] <= 0 || y[i]+boxHeight > height {
			t.Errorf("%q is outside the picture", box.text)
		}
		for j, other := range picture.boxes[:i] {
			if y[i] == y[j] && max(x[i]-x[j], x[j]-x[i]) < half+textWidth(other.text)/2 {
				t.Errorf("%q overlaps %q", box.text, other.text)
			}
		}
	}
	for _, a := range picture.arrows {
		if y[a.to] <= y[a.from] {
			t.Errorf("%+v does not point down", a)
		}
	}
}
