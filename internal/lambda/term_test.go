package lambda

import (
	"slices"
	"testing"
)

func TestSubstitutionAvoidsCapture(t *testing.T) {
	f, y := NewAtom(Const, 0, "f"), NewAtom(Local, 0, "y")
	body := NewBinder(Lam, "y", nil, Apply(NewVar(1), NewVar(0), NewVar(2)))
	if got := slices.Collect(LooseIndices(body)); body.Loose() != 2 || !slices.Equal(got, []int{0, 1}) {
		t.Errorf("loose indices %v, bound %d", got, body.Loose())
	}
	for want, arg := range map[string]*Term{"y => f #3 y #0": Apply(f, NewVar(3)), "y0 => y y0 #0": y} {
		if got := Instantiate(body, arg).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if again := Abstract(Instantiate(body, y), y); !Equal(again, body) {
		t.Errorf("got %s, want %s", again, body)
	}
}

func TestEqual(t *testing.T) {
	a, b := NewAtom(Const, 0, "a"), NewAtom(Const, 1, "b")
	distinct := []*Term{
		a, b, NewVar(0), NewAtom(Unknown, 0, "a"), NewAtom(Local, 0, "x"), NewAtom(Local, 0, "x"),
		Apply(a, b), Apply(b, b), Apply(a, b, b), NewBinder(Lam, "x", a, b), NewBinder(Pi, "x", a, b), NewBinder(Pi, "x", b, b),
	}
	for i, s := range distinct {
		for j, u := range distinct {
			if Equal(s, u) != (i == j) {
				t.Errorf("Equal(%s, %s) is %v", s, u, i != j)
			}
		}
	}
	if !Equal(NewBinder(Lam, "x", a, Apply(Apply(a, b), NewVar(0))), NewBinder(Lam, "y", nil, Apply(a, b, NewVar(0)))) {
		t.Error("names, domains of abstractions or the nesting of applications matter")
	}
}
