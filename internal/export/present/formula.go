package present

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/term"
)

// A sort is the Coq type of a variable: so many lists around a term, a context or a count.
type sort struct {
	base  base
	depth int
}

type base uint8

const (
	ofTerm base = iota
	ofContext
	ofCount
)

var (
	aTerm      = sort{base: ofTerm}
	aContext   = sort{base: ofContext}
	aCount     = sort{base: ofCount}
	aTermList  = sort{base: ofTerm, depth: 1}
	aTermTable = sort{base: ofTerm, depth: 2}
)

func (s sort) deeper() sort { return sort{s.base, s.depth + 1} }
func (s sort) item() sort   { return sort{s.base, s.depth - 1} }

// An expr is a Coq expression over the variables of a formula.
type expr interface{ isExpr() }

type (
	variable struct {
		stem   string // its name in the model
		name   string
		number int // its name in proofs, where the model's names could shadow the library's
		sort   sort
		solved expr // what a constructor has in its place, if an equation gives that
	}
	literal struct{ value term.Value }
	// A cell is the start of a list, in a term or in a context.
	cell struct {
		kind       cellKind
		head, tail expr
	}
	applied struct {
		function string
		args     []expr
	}
	// A sequence is a Coq list.
	sequence []expr
	// A languageOf is the constant of a language.
	languageOf struct{ *ir.Language }
)

// A cellKind is the Coq function that builds a cell.
type cellKind uint8

const (
	cons    cellKind = iota // one item
	prepend                 // a Coq list of items
	inHead                  // the item that holds the hole
	inTail                  // one item before the hole
	inTails                 // a Coq list of items before the hole
)

func (*variable) isExpr()  {}
func (literal) isExpr()    {}
func (cell) isExpr()       {}
func (applied) isExpr()    {}
func (sequence) isExpr()   {}
func (languageOf) isExpr() {}

var null = literal{term.Null}

func apply(function string, args ...expr) expr { return applied{function, args} }
func listTerm(items expr) expr                 { return cell{prepend, items, null} }

func listOf(items []expr) expr {
	var list expr = null
	for _, item := range slices.Backward(items) {
		list = cell{cons, item, list}
	}
	return list
}

// resolve replaces a solved variable by its solution.
func resolve(e expr) expr {
	for {
		v, ok := e.(*variable)
		if !ok || v.solved == nil {
			return e
		}
		e = v.solved
	}
}

func unresolved(e expr) expr { return e }

// split returns the head and the tail of what is plainly a pair.
func split(e expr) (head, tail expr, ok bool) {
	switch e := e.(type) {
	case cell:
		return e.head, e.tail, e.kind == cons
	case literal:
		if p, ok := e.value.(*term.Pair); ok {
			return literal{p.Car}, literal{p.Cdr}, true
		}
	}
	return nil, nil, false
}

func isNull(e expr) bool {
	l, ok := e.(literal)
	return ok && term.IsNull(l.value)
}

// itemsOf returns the items of what is plainly a list, when its cells are seen through look.
func itemsOf(list expr, look func(expr) expr) (items []expr, ok bool) {
	for {
		list = look(list)
		head, tail, ok := split(list)
		if !ok {
			return items, isNull(list)
		}
		items, list = append(items, head), tail
	}
}

func mentions(e expr, v *variable) bool {
	within := func(e expr) bool { return mentions(e, v) }
	switch e := resolve(e).(type) {
	case *variable:
		return e == v
	case cell:
		return within(e.head) || within(e.tail)
	case applied:
		return slices.ContainsFunc(e.args, within)
	case sequence:
		return slices.ContainsFunc(e, within)
	}
	return false
}

// A chain is `exists x, A /\ exists y, B /\ C`. It ends in a proposition.
type chain []link

// A link is a *variable, which the chain quantifies, or a proposition.
type link interface{ isLink() }

type (
	// A member says that a term or a context is in a non-terminal.
	member struct {
		kind kind
		of   expr
	}
	judged struct {
		judgment        *ir.Definition
		inputs, outputs expr
	}
	called struct {
		metafunction *ir.Definition
		args, result expr
	}
	equation struct {
		left, right expr
		defining    bool // left is a variable that only names right, and so can give way to it
	}
	// A fact is any other atomic proposition.
	fact struct {
		expr
		proof string // if it is trivial
	}
	// A forEach is `Forall2 (fun x y => body) xs ys`, for any number of lists.
	forEach struct {
		lists []expr
		items []*variable
		body  chain
	}
)

func (*variable) isLink() {}
func (member) isLink()    {}
func (judged) isLink()    {}
func (called) isLink()    {}
func (equation) isLink()  {}
func (fact) isLink()      {}
func (forEach) isLink()   {}
func (chain) isLink()     {}

// A kind is a non-terminal, read as a set of terms or of contexts.
type kind struct {
	*ir.Nonterminal
	context bool
}

// walk calls visit on each link, at any depth. Those under a Forall are nested.
func walk(l link, nested bool, visit func(l link, nested bool)) {
	switch l := l.(type) {
	case chain:
		for _, part := range l {
			walk(part, nested, visit)
		}
	case forEach:
		walk(l.body, true, visit)
	default:
		visit(l, nested)
	}
}
