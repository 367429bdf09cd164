package binding

import (
	"fmt"
	"testing"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/model/modeltest"
	"github.com/reduct-lang/reduct/internal/term"
)

type S = modeltest.S

// newBinders knows (fun x e #:refers-to x) and (let ((x e) ...) e #:refers-to (shadow x ...)).
func newBinders() *Binders {
	scope := modeltest.Scope{}
	leaf := func(word string) *model.Shape { return &model.Shape{Leaf: scope.Pattern(word)} }
	list := func(items ...*model.Shape) *model.Shape { return &model.Shape{Items: items} }
	body, clause, letBody := leaf("any_body"), list(leaf("variable_let"), leaf("any_value")), leaf("any_body")
	fun, let := list(leaf("fun"), leaf("variable_fun"), body), list(leaf("let"), list(clause), letBody)
	body.RefersTo, clause.Repeat = &model.Beta{Var: scope["variable_fun"]}, true
	letBody.RefersTo = &model.Beta{Parts: []*model.Beta{{Var: scope["variable_let"], Repeat: true}}}
	lang := modeltest.Grammar(S{"k", "fun", "let"})
	lang.BindingForms = []*model.BindingForm{{Shape: fun}, {Shape: let}}
	return New(automaton.New(nil), lang)
}

func fun(x string, body any) S { return S{"fun", x, body} }

func TestAlphaEquivalence(t *testing.T) {
	b := newBinders()
	for _, c := range []struct {
		x, y S
		want bool
	}{
		{fun("x", "x"), fun("y", "y"), true},
		{fun("x", "z"), fun("y", "z"), true},
		{fun("x", "y"), fun("y", "y"), false},
		{fun("x", fun("y", "x")), fun("y", fun("x", "y")), true},
		{fun("x", fun("y", "x")), fun("x", fun("x", "x")), false},
		{S{"let", S{S{"x", "x"}}, "x"}, S{"let", S{S{"y", "x"}}, "y"}, true},
		{S{"let", S{S{"x", "x"}}, "x"}, S{"let", S{S{"y", "y"}}, "y"}, false},
		{S{"let", S{S{"x", 1}, S{"y", 1}}, "x"}, S{"let", S{S{"y", 1}, S{"x", 1}}, "x"}, false},
	} {
		x, y := modeltest.Term(c.x), modeltest.Term(c.y)
		if b.Equal(x, y) != c.want || b.Equal(y, x) != c.want || c.want && b.Hash(x) != b.Hash(y) {
			t.Errorf("%v and %v: want %v", c.x, c.y, c.want)
		}
	}
}

// replaceX substitutes for x.
func replaceX(b *Binders, t term.Value, value any) term.Value {
	return b.Substitute(t, []Mapping{{term.Intern("x"), modeltest.Term(value)}})
}

func TestSubstitution(t *testing.T) {
	b := newBinders()
	for _, c := range []struct{ in, value, want any }{
		{S{"x", fun("x", "x")}, 1, S{1, fun("x", "x")}},
		{fun("y", S{"x", "y"}), "y", fun("z", S{"y", "z"})},
		{S{"let", S{S{"x", "x"}}, "x"}, 1, S{"let", S{S{"x", 1}}, "x"}},
		{S{"let", S{S{"y", "y"}}, S{"x", "y"}}, "y", S{"let", S{S{"z", "y"}}, S{"y", "z"}}},
	} {
		if got := replaceX(b, modeltest.Term(c.in), c.value); !b.Equal(got, modeltest.Term(c.want)) {
			t.Errorf("%v for x in %v: got %s", c.value, c.in, term.Write(got))
		}
	}
	if closed := modeltest.Term(fun("y", fun("x", "x"))); replaceX(b, closed, "y") != closed {
		t.Error("a term without x was copied")
	}
	if len(b.parts) != 0 {
		t.Errorf("%d parts are left on the stack", len(b.parts))
	}
}

// So many binders fill the summaries, and bring in the table of free variables.
func TestSubstitutionUnderManyBinders(t *testing.T) {
	nest := func(body any) term.Value {
		for i := range 300 {
			body = fun(fmt.Sprint("v", i), body)
		}
		return modeltest.Term(body)
	}
	b, subject := newBinders(), nest(S{"x", "v7", fun("x", "x")})
	for _, value := range []any{1, 2} {
		if !term.Equal(replaceX(b, subject, value), nest(S{value, "v7", fun("x", "x")})) {
			t.Errorf("%v did not take the place of x", value)
		}
	}
	if b.free.sets == nil {
		t.Error("the table was not used")
	}
}

func TestFreshenAndMark(t *testing.T) {
	b, written := newBinders(), modeltest.Term(fun("x", fun("y", S{"x", "y", "z"})))
	body := func(t term.Value) term.Value { return t.(*term.Pair).Cdr.(*term.Pair).Cdr.(*term.Pair).Car }
	if fresh := b.Freshen(written); !b.Equal(fresh, written) || !b.IsMarked(fresh) || b.IsMarked(body(fresh)) {
		t.Errorf("freshened to %s", term.Write(fresh))
	}
	if marked := b.Mark(written); !b.Equal(marked, written) || !b.IsMarked(body(marked)) || b.Mark(marked) != marked {
		t.Errorf("marked as %s", term.Write(marked))
	}
}

func TestVariablesNotIn(t *testing.T) {
	x, y := term.Intern("x"), term.Intern("y")
	got := VariablesNotIn(modeltest.Term(S{"x", S{"x1", "x3"}}), []*term.Symbol{x, x, y})
	if fmt.Sprint(got) != "[x2 x4 y]" {
		t.Errorf("got %v", got)
	}
}
