// Package lambda holds the terms of the lambda-Pi calculus, typed or not, with substitution and
// printing. It knows nothing of rules or evaluation: the packages below it build those.
//
// Terms are immutable and locally nameless. A bound variable is a de Bruijn index, and a client
// that goes under a binder may replace the index by a Local. Every function here takes terms
// of any depth.
package lambda

import "slices"

// A Kind says which form a Term has.
type Kind uint8

// The forms of terms.
const (
	Var      Kind = iota // a bound variable; Index counts the binders between it and its own
	Const                // a symbol; Index is its number in the client's signature
	Local                // a free variable, equal only to itself; Index is for its maker's use
	Unknown              // a variable that unification may solve; Index is its number
	App                  // Head applied to Args
	Lam                  // Name : Domain => Body, where Domain may be nil
	Pi                   // Name : Domain -> Body, where Name is "" for a plain arrow
	TypeSort             // Type
	KindSort             // Kind, the type of Type
)

// A Term is a node of a lambda term. Applications are flat: Head is never an App and Args is
// never empty. So x => f x a is Lam(App(f, Var 0, a)).
type Term struct {
	Kind  Kind
	kinds uint16 // the set of the kinds of binders and atoms in it, Var apart
	Index int32
	loose int32
	Name  string // of a symbol, a free variable or a binder; equality ignores it
	Head  *Term
	Args  []*Term // for a binder, its domain and body
}

// NewVar returns the variable with a de Bruijn index.
func NewVar(index int) *Term { return &Term{Kind: Var, Index: int32(index), loose: int32(index) + 1} }

// NewAtom returns a Const, Local, Unknown or sort.
func NewAtom(kind Kind, index int, name string) *Term {
	return &Term{Kind: kind, kinds: 1 << kind, Index: int32(index), Name: name}
}

// NewBinder returns a Lam or a Pi.
func NewBinder(kind Kind, name string, domain, body *Term) *Term {
	t := &Term{Kind: kind, kinds: 1<<kind | body.kinds, Name: name, Args: []*Term{domain, body}, loose: max(body.loose-1, 0)}
	if domain != nil {
		t.loose, t.kinds = max(t.loose, domain.loose), t.kinds|domain.kinds
	}
	return t
}

// Apply returns head applied to args, without reducing it. It keeps the slice.
func Apply(head *Term, args ...*Term) *Term {
	if len(args) == 0 {
		return head
	}
	return new(Term).setApp(head, args)
}

func (t *Term) setApp(head *Term, args []*Term) *Term {
	loose, kinds := head.loose, head.kinds
	for _, arg := range args {
		loose, kinds = max(loose, arg.loose), kinds|arg.kinds
	}
	if head.Kind == App {
		head, args = head.Head, slices.Concat(head.Args, args)
	}
	t.Kind, t.kinds, t.Head, t.Args, t.loose = App, kinds, head, args, loose
	return t
}

// Domain returns the type of a binder's variable, or nil if it is not given.
func (t *Term) Domain() *Term { return t.Args[0] }

// Body returns the scope of a binder.
func (t *Term) Body() *Term { return t.Args[1] }

// IsBinder reports whether t is a Lam or a Pi.
func (t *Term) IsBinder() bool { return t.Kind == Lam || t.Kind == Pi }

// SameAtom reports whether a and b are one and the same variable, constant, unknown or sort.
func SameAtom(a, b *Term) bool {
	return a == b || a.Kind == b.Kind && a.Index == b.Index && a.Kind != Local && len(a.Args) == 0
}

// Spine splits t into a head and its arguments, of which there may be none.
func (t *Term) Spine() (head *Term, args []*Term) {
	if t.Kind == App {
		return t.Head, t.Args
	}
	return t, nil
}

// Loose returns how many binders must surround t to bind all its indices.
func (t *Term) Loose() int { return int(t.loose) }

// Has reports in constant time whether t or a part of it is of a kind, other than Var and App.
func (t *Term) Has(kind Kind) bool { return t.kinds&(1<<kind) != 0 }
