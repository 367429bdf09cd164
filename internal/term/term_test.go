package term

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func sym(name string) Value { return Intern(name) }

func nested(depth int, wrap func(Value) Value) Value {
	v := sym("z")
	for range depth {
		v = wrap(v)
	}
	return v
}

func TestPrinting(t *testing.T) {
	for _, c := range []struct {
		v                     Value
		display, write, print string
	}{
		{List(sym("a b"), NewString("c\n"), Char('d')), "(a b c\n d)", `(|a b| "c\n" #\d)`, `'(|a b| "c\n" #\d)`},
		{List(sym("quote"), sym("1")), "(quote 1)", "(quote |1|)", "''|1|"},
		{Cons(Null, InternKeyword("k")), "(() . #:k)", "(() . #:k)", "'(() . #:k)"},
		{OpenHole, "#<hole>", "#<hole>", "hole"},
		{List(sym("f"), HiddenHole), "(f #<hole>)", "(f #<hole>)", "'(f hole)"},
	} {
		if got := [...]string{Display(c.v), Write(c.v), Print(c.v)}; got != [...]string{c.display, c.write, c.print} {
			t.Errorf("%s shows as %q", c.write, got)
		}
	}
}

func TestAMillionDeep(t *testing.T) {
	const depth = 1_000_000
	successor := func(v Value) Value { return Cons(v, Null) }
	a, b := nested(depth, successor), nested(depth, successor)
	if !Equal(a, b) || Equal(a, successor(b)) || Hash(a) != Hash(b) {
		t.Error("equality or hashing is wrong")
	}
	if Write(a) != strings.Repeat("(", depth)+"z"+strings.Repeat(")", depth) {
		t.Error("printing is wrong")
	}
}

func TestAbridgeDoesNotVisitTheWhole(t *testing.T) {
	huge := nested(200, func(v Value) Value { return List(sym("λ"), v, v) })
	if got := Abridge(huge, PrintMode, 10); got != "'(λ (λ ..." {
		t.Error(got)
	}
	if got := Abridge(List(1, 2), WriteMode, 5); got != "(1 2)" {
		t.Error(got)
	}
}

func TestCycles(t *testing.T) {
	cycle := func(last Value) Value {
		v := &Vector{}
		v.Items = []Value{v, List(v), last}
		return v
	}
	if a, b := cycle(1), cycle(1); !Equal(a, b) || Hash(a) != Hash(b) || Equal(a, cycle(2)) {
		t.Error("equality or hashing is wrong")
	}
	if got := Write(cycle(1)); got != "#0=#(#0# (#0#) 1)" {
		t.Error(got)
	}
}

func randomValue(r *rand.Rand, depth int) Value {
	switch n := r.IntN(2); r.IntN(5 + 3*min(depth, 1)) {
	case 0:
		return n
	case 1:
		return float64(n)
	case 2:
		return big.NewRat(int64(2*n+1), 2)
	case 3:
		return &String{Runes: []rune("ab")[n:], Immutable: r.IntN(2) == 0}
	case 4:
		return Null
	case 5:
		return &Box{Value: randomValue(r, depth-1)}
	}
	return Cons(randomValue(r, depth-1), randomValue(r, depth-1))
}

func TestEqualValuesAreThoseThatWriteAlike(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		a, b := randomValue(r, 2), randomValue(r, 2)
		sameHash, same := Hash(a) == Hash(b), Write(a) == Write(b)
		if Equal(a, b) != same || same && !sameHash {
			t.Fatalf("%s and %s", Write(a), Write(b))
		}
	}
}

func TestHashFollowsMutation(t *testing.T) {
	text := NewString("a")
	list := List(text)
	Hash(list)
	if text.Runes[0] = 'b'; Hash(list) != Hash(List(NewString("b"))) {
		t.Error("a pair kept the code of a mutable string")
	}
}

func TestFloatsReadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 5000 {
		for _, f := range []float64{math.Float64frombits(r.Uint64()), float64(r.IntN(1000)) * math.Pow10(r.IntN(30)-8)} {
			if again, err := ParseNumber(Write(f), 10); err != nil || !Eqv(f, again) {
				t.Fatalf("%s reads back as %v, %v", Write(f), again, err)
			}
		}
	}
}

func TestFreshSymbols(t *testing.T) {
	taken := Intern("x«900000»")
	fresh := Fresh(taken)
	if fresh == taken || fresh.Stem() != Intern("x") || Intern(fresh.Name()) != fresh || len(fresh.Name()) < len(taken.Name()) {
		t.Errorf("%v is not fresh beside %v", fresh, taken)
	}
	if other := Uninterned("x"); other == Intern("x") || other.Interned() {
		t.Error("an uninterned symbol is in the table")
	}
}
