package lambda

import (
	"iter"
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
)

// Replace rebuilds t from the top down. Where f returns a term for a subterm, that takes its
// place; where it returns nil, Replace goes on to the parts. f is told how many binders of t
// surround the subterm. Whatever does not change is shared.
func Replace(t *Term, f func(sub *Term, binders int) *Term) *Term { return replace(t, f, 0, 0) }

func replace(t *Term, f func(*Term, int) *Term, binders int, depth limit.Depth) *Term {
	if t == nil {
		return nil
	}
	if depth.Full() {
		return limit.OnNewStack(func() *Term { return replace(t, f, binders, 0) })
	}
	if replacement := f(t, binders); replacement != nil {
		return replacement
	}
	switch t.Kind {
	case App:
		head, args := replace(t.Head, f, binders, depth+1), make([]*Term, len(t.Args))
		for i, arg := range t.Args {
			args[i] = replace(arg, f, binders, depth+1)
		}
		if head != t.Head || !slices.Equal(args, t.Args) {
			return Apply(head, args...)
		}
	case Lam, Pi:
		domain, body := replace(t.Domain(), f, binders, depth+1), replace(t.Body(), f, binders+1, depth+1)
		if domain != t.Domain() || body != t.Body() {
			return NewBinder(t.Kind, t.Name, domain, body)
		}
	}
	return t
}

// Substitute replaces each loose index of t. f is given the index as seen from outside t, and
// the number of binders of t under which its result will stand.
func Substitute(t *Term, f func(index, binders int) *Term) *Term {
	return Replace(t, func(sub *Term, binders int) *Term {
		switch {
		case sub.Loose() <= binders:
			return sub
		case sub.Kind == Var:
			return f(int(sub.Index)-binders, binders)
		}
		return nil
	})
}

// Shift adds by to the loose indices of t.
func Shift(t *Term, by int) *Term {
	if by == 0 {
		return t
	}
	return Substitute(t, func(index, binders int) *Term { return NewVar(index + binders + by) })
}

// Instantiate removes the binder around body, putting arg for its variable.
func Instantiate(body, arg *Term) *Term {
	return Substitute(body, func(index, binders int) *Term {
		if index == 0 {
			return Shift(arg, binders)
		}
		return NewVar(index + binders - 1)
	})
}

// Abstract undoes Instantiate: it returns the body of a binder whose variable is local.
func Abstract(t, local *Term) *Term {
	return Replace(Shift(t, 1), func(sub *Term, binders int) *Term {
		if sub == local {
			return NewVar(binders)
		}
		return nil
	})
}

// Subterms yields t and all its parts from left to right, each with the number of binders of t
// around it.
func Subterms(t *Term) iter.Seq2[*Term, int] {
	type entry struct {
		term    *Term
		binders int
	}
	return func(yield func(*Term, int) bool) {
		for todo := append(make([]entry, 0, 16), entry{t, 0}); len(todo) > 0; {
			e := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			switch {
			case e.term == nil:
			case !yield(e.term, e.binders):
				return
			case e.term.IsBinder():
				todo = append(todo, entry{e.term.Body(), e.binders + 1}, entry{e.term.Domain(), e.binders})
			case e.term.Kind == App:
				for _, arg := range slices.Backward(e.term.Args) {
					todo = append(todo, entry{arg, e.binders})
				}
				todo = append(todo, entry{e.term.Head, e.binders})
			}
		}
	}
}

// LooseIndices yields each occurrence of a loose index in t, as seen from outside t.
func LooseIndices(t *Term) iter.Seq[int] {
	return func(yield func(int) bool) {
		if t.Loose() == 0 {
			return
		}
		for sub, binders := range Subterms(t) {
			if sub.Kind == Var && int(sub.Index) >= binders && !yield(int(sub.Index)-binders) {
				return
			}
		}
	}
}

// Equal reports whether a and b are the same up to the names of binders and the domains of
// abstractions.
func Equal(a, b *Term) bool {
	for todo := append(make([][2]*Term, 0, 16), [2]*Term{a, b}); len(todo) > 0; {
		a, b := todo[len(todo)-1][0], todo[len(todo)-1][1]
		todo = todo[:len(todo)-1]
		if a == b {
			continue
		}
		if a.Kind != b.Kind || a.Kind == Local || a.Index != b.Index || len(a.Args) != len(b.Args) {
			return false
		}
		todo = append(todo, [2]*Term{a.Head, b.Head})
		for i := range a.Args {
			if a.Kind != Lam || i > 0 {
				todo = append(todo, [2]*Term{a.Args[i], b.Args[i]})
			}
		}
	}
	return true
}

// Dependent reports whether the variable of a binder occurs in its body.
func (t *Term) Dependent() bool {
	for index := range LooseIndices(t.Body()) {
		if index == 0 {
			return true
		}
	}
	return false
}
