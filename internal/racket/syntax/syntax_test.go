package syntax

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

func fill(template string, args ...any) *Syntax {
	return ParseTemplate(template).Fill(nil, source.Span{}, args)
}

func TestFill(t *testing.T) {
	items, _ := fill("(a b)").List()
	constant := term.List(1, 2)
	got := fill(`(f $1 '$2 [#:k -1 #t "s\n"] $3 ($4 . $5) . $1)`, items, constant, "text", []*Syntax(nil), items[0])
	if want := `(f a b (quote (1 2)) (#:k -1 #t "s\n") "text" a a b)`; term.Write(got.Datum()) != want {
		t.Errorf("got %v, want %s", got, want)
	}
	if fill("$1", constant).Datum() != constant {
		t.Error("a constant lost its identity")
	}
}

func TestMatch(t *testing.T) {
	byName := func(id *Syntax, name string) bool { return id.Name() == name }
	shape := ParseTemplate("(_ 'in ([name:id value ...] ...+) body ... last . tail)")
	var names, body []*Syntax
	var values [][]*Syntax
	var last, tail *Syntax
	if !shape.Match(fill("(m in ([a 1 2] [b]) x y . z)"), byName, &names, &values, &body, &last, &tail) {
		t.Fatal("no match")
	}
	got := fill("(($1) ($2) ($3) ($4) $5 $6)", names, values[0], values[1], body, last, tail)
	if want := "((a b) (1 2) () (x) y z)"; term.Write(got.Datum()) != want {
		t.Errorf("got %v, want %s", got, want)
	}
	for _, text := range []string{"(m out ([a]) x)", "(m in () x)", "(m in ([1]) x)", "(m in ([a]))", "m"} {
		if shape.Match(fill(text), byName, &names, &values, &body, &last, &tail) {
			t.Errorf("%s matches", text)
		}
	}
}

// An eager tree, with a map for a set, is the reference for lazy propagation.
type eager struct {
	scopes map[*Scope]bool
	parts  []*eager
}

func (e *eager) apply(scope *Scope, op operation) {
	if op == add || op == flip && !e.scopes[scope] {
		e.scopes[scope] = true
	} else {
		delete(e.scopes, scope)
	}
	for _, part := range e.parts {
		part.apply(scope, op)
	}
}

func (e *eager) agrees(s *Syntax) bool {
	got := map[*Scope]bool{}
	for scope := range s.Scopes().All() {
		got[scope] = true
	}
	parts, _ := s.List()
	for i, part := range parts {
		if !e.parts[i].agrees(part) {
			return false
		}
	}
	return maps.Equal(got, e.scopes) && s.Scopes().Len() == len(got)
}

func TestScopesAgreeWithEagerSets(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var supply ScopeSource
	scopes := []*Scope{supply.New(), supply.New(), supply.New(), supply.New()}
	var grow func(depth int) (*Syntax, *eager)
	grow = func(depth int) (*Syntax, *eager) {
		var items []*Syntax
		reference := &eager{scopes: map[*Scope]bool{}}
		for range random.IntN(depth + 1) {
			item, part := grow(depth - 1)
			items, reference.parts = append(items, item), append(reference.parts, part)
		}
		s := New(Chain(items, nil), source.Span{})
		for range random.IntN(5) {
			scope, op := scopes[random.IntN(len(scopes))], operation(random.IntN(3))
			s = s.with(scope, op)
			if reference.apply(scope, op); random.IntN(4) == 0 {
				s.E()
			}
		}
		return s, reference
	}
	for range 2000 {
		s, reference := grow(4)
		other, otherReference := grow(0)
		subset := true
		for scope := range otherReference.scopes {
			subset = subset && reference.scopes[scope]
		}
		if !reference.agrees(s) || other.Scopes().SubsetOf(s.Scopes()) != subset {
			t.Fatalf("the scopes of %v differ from the reference", s)
		}
	}
}
