package loops

// Every for form is a nest of named lets, one for each group of parallel clauses. An inner loop
// ends by calling the one around it, and a loop is left by simply not calling it, so all calls
// are tail calls and the machine compiles them as jumps.
//
//	(for*/sum ([x (in-list xs)] [i (in-range x)]) i)
//
// is, apart from its checks,
//
//	(let outer ([sum 0] [rest xs])
//	  (if (pair? rest)
//	      (let ([x (car rest)])
//	        (let inner ([sum sum] [i 0])
//	          (if (< i x) (inner (+ sum i) (+ i 1)) (outer sum (cdr rest)))))
//	      sum))

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
)

// A fold is what one kind of for form does with the body.
type fold struct {
	accumulators []stx // passed from iteration to iteration; the caller binds them around the nest
	names        []stx // what the user's code calls them, or nil
	done         stx   // the result when the loops end, in terms of the accumulators

	// step uses the body's results, and evaluates next to go on.
	step func(body, next stx) stx
}

// A nest builds the loops of one for form. Its expressions named next continue with the
// following iteration. They mention no identifier that the user's code could shadow.
type nest struct {
	*expand.Context
	fold
	nested  bool // each clause is a loop of its own, as in for*
	body    []stx
	final   stx // if not nil, a variable that says whether this iteration is the last
	splices int // how many #:splice clauses have been expanded
}

func (n nest) build(clauses []stx) stx { return n.clauses(clauses, n.done) }

// named lets the user's code in inner see the accumulators.
func (n nest) named(inner stx) stx {
	if len(n.names) == 0 {
		return inner
	}
	return n.Quasi("(let ($1) $2)", derived.Bindings(n.Context, n.names, n.accumulators), inner)
}

func (n nest) clauses(clauses []stx, next stx) stx {
	if len(clauses) == 0 {
		return n.bodyFrom(n.body, next)
	}
	at := slices.IndexFunc(clauses, func(s stx) bool { return s.Keyword() != nil })
	if at >= 0 && at+1 < len(clauses) && clauses[at].Keyword().Name() == "splice" {
		if n.splices++; n.splices > maxRewrites {
			panic(n.Errorf(clauses[at+1], "the spliced clauses do not stop expanding"))
		}
		return n.clauses(slices.Concat(clauses[:at], n.spliced(clauses[at+1]), clauses[at+2:]), next)
	}
	if at == 0 {
		return n.guard(clauses, next, func(n nest, next stx) stx { return n.clauses(clauses[2:], next) })
	}
	size := 1
	for !n.nested && size < len(clauses) && clauses[size].Keyword() == nil {
		size++
	}
	var parallel iteration
	for _, clause := range clauses[:size] {
		parallel.add(n.Context, clause)
	}
	return n.loop(&parallel, clauses[size:], next)
}

// A splicingClause is the compile-time value of define-splicing-for-clause-syntax.
type splicingClause struct{ transformer value }

// spliced returns the clauses that form expands to. Those that follow are nested inside them.
func (n nest) spliced(form stx) []stx {
	if form.IsPair() && form.Head().IsID() {
		if splicer, ok := n.Value(form.Head()).(*splicingClause); ok {
			return slices.Concat(n.List(n.Apply(splicer.transformer, form)), n.List(n.Quasi("(#:when #t)")))
		}
	}
	panic(n.Errorf(form, "expected a use of a name from define-splicing-for-clause-syntax"))
}

// guard handles a keyword and its operand, which forms starts with.
func (n nest) guard(forms []stx, next stx, rest func(n nest, next stx) stx) stx {
	if len(forms) < 2 {
		panic(n.Errorf(forms[0], "missing expression after #:%s", forms[0].Keyword().Name()))
	}
	switch operand := forms[1]; forms[0].Keyword().Name() {
	case "when":
		return n.Quasi("(if $1 $2 $3)", operand, rest(n, next), next)
	case "unless":
		return n.Quasi("(if $1 $2 $3)", operand, next, rest(n, next))
	case "break":
		return n.Quasi("(if $1 $2 $3)", operand, n.done, rest(n, next))
	case "do":
		return n.Quasi("(let () $1 $2)", n.List(operand), rest(n, next))
	case "final":
		if n.final != nil {
			operand = n.Quasi("(if $1 #t $2)", operand, n.final)
		}
		n.final = n.Temp("final")
		return n.Quasi("(let ([$1 $2]) $3)", n.final, operand, rest(n, n.unlessFinal(next)))
	}
	panic(n.Errorf(forms[0], "expected #:when, #:unless, #:break, #:final, #:do or #:splice"))
}

func (n nest) unlessFinal(next stx) stx {
	if n.final == nil {
		return next
	}
	return n.Quasi("(if $1 $2 $3)", n.final, n.done, next)
}

func (n nest) bodyFrom(forms []stx, next stx) stx {
	i := slices.IndexFunc(forms, func(s stx) bool { return s.Keyword() != nil })
	switch {
	case len(forms) == 0:
		panic(n.Errorf(n.Form, "missing body expression"))
	case i < 0:
		return n.step(n.Quasi("(let () $1)", forms), next)
	}
	return n.Quasi("(let () $1 $2)", forms[:i],
		n.guard(forms[i:], next, func(n nest, next stx) stx { return n.bodyFrom(forms[i+2:], next) }))
}

func (n nest) loop(it *iteration, rest []stx, exit stx) stx {
	loop := n.Temp("loop")
	next := n.Quasi("($1 $2 $3)", loop, n.accumulators, it.steps)
	if len(it.after) > 0 {
		next = n.Quasi("(if $1 $2 $3)", derived.Conjoin(n.Context, it.after), next, exit)
	}
	next = n.unlessFinal(next)
	var inner stx
	if it.custom {
		// The user's steps may mention variables that inner clauses shadow.
		again := n.Temp("next")
		inner = n.Quasi("(let ([$1 (lambda ($2) $3)]) $4)",
			again, n.accumulators, next, n.clauses(rest, n.Quasi("($1 $2)", again, n.accumulators)))
	} else {
		inner = n.clauses(rest, next)
	}
	inner = n.named(n.Quasi("(let-values ($1) $2)", it.elements, n.provided(it.before, inner, exit)))
	return n.Quasi("(let-values ($1) $2 (let $3 ($4 $5) $6))", it.outer, it.checks,
		loop, derived.Bindings(n.Context, n.accumulators, n.accumulators), it.positions, n.provided(it.more, inner, exit))
}

func (n nest) provided(tests []stx, then, otherwise stx) stx {
	if len(tests) == 0 {
		return then
	}
	return n.Quasi("(if $1 $2 $3)", derived.Conjoin(n.Context, tests), then, otherwise)
}
