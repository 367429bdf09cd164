package loops

// The kinds of for form.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A kind expands one for form and its starred twin, given what follows the form's name.
type kind func(n nest, operands []stx) stx

// over runs the nest on operands, which are the clauses and the body.
func (n nest) over(operands []stx) stx {
	if len(operands) < 2 {
		panic(n.Errorf(n.Form, "bad syntax; expected clauses in parentheses and then a body"))
	}
	n.body = operands[1:]
	return n.build(n.List(operands[0]))
}

// plain is a kind without accumulators. In step, $1 is the body and $2 goes on. In around, $1 is the loop.
func plain(step, done, around string) kind {
	return func(n nest, operands []stx) stx {
		n.done = n.Quasi(done)
		n.step = func(body, next stx) stx { return n.Quasi(step, body, next) }
		return n.Quasi(around, n.over(operands))
	}
}

// accumulating is a kind with one accumulator, which is $3 in step.
func accumulating(start, step, around string) kind {
	return func(n nest, operands []stx) stx {
		n.done = n.Temp("result")
		n.accumulators = []stx{n.done}
		n.step = func(body, next stx) stx { return n.Quasi(step, body, next, n.done) }
		return n.Quasi(around, n.Quasi("(let ([$1 $2]) $3)", n.done, n.Quasi(start), n.over(operands)))
	}
}

const consStep = "(let ([$3 (cons $1 $3)]) $2)"

func installFolds(t expand.Table) {
	define := func(suffix string, k kind) {
		for _, prefix := range [...]string{"for", "for*"} {
			t.ExprMacro(prefix+suffix, func(c *expand.Context, form stx) stx {
				var operands []stx
				c.Parse(form, "(_ operand ...)", &operands)
				return k(nest{Context: c, nested: prefix == "for*"}, operands)
			})
		}
	}
	withOriginal := func(k kind) kind {
		return func(n nest, operands []stx) stx {
			if len(operands) > 0 && operands[0].IsPair() { // errors are reported in the original form
				context := *n.Context
				context.Form, n.Context = operands[0], &context
			}
			return k(n, operands[min(1, len(operands)):])
		}
	}
	define("", plain("(begin $1 $2)", "(void)", "$1"))
	define("/or", plain("(let ([found $1]) (if found found $2))", "#f", "$1"))
	define("/first", plain("$1", "#f", "$1"))
	define("/stream", plain("(stream-cons $1 $2)", "empty-stream", "(stream-lazy $1)"))
	define("/list", accumulating("'()", consStep, "(reverse-fresh $1)"))
	define("/and", accumulating("#t", "(let ([$3 $1]) (if $3 $2 #f))", "$1"))
	define("/last", accumulating("#f", "(let ([$3 $1]) $2)", "$1"))
	define("/sum", accumulating("0", "(let ([$3 (+ $3 $1)]) $2)", "$1"))
	define("/product", accumulating("1", "(let ([$3 (* $3 $1)]) $2)", "$1"))
	for _, comparison := range [...]string{"", "eq", "eqv", "alw"} {
		define("/hash"+comparison, accumulating("(hash"+comparison+")",
			"(let ([$3 (let-values ([(key value) $1]) (hash-set $3 key value))]) $2)", "$1"))
		define("/set"+comparison, accumulating("(set"+comparison+")", "(let ([$3 (set-add $3 $1)]) $2)", "$1"))
		for _, strength := range [...]string{"mutable", "weak"} {
			name := strength + "-set" + comparison
			define("/"+name, accumulating("("+name+")", "(begin (set-add! $3 $1) $2)", "$1"))
		}
	}
	define("/vector", forVector)
	define("/lists", forLists)
	define("/fold", forFold)
	define("/foldr", forFoldr)
	define("/fold/derived", withOriginal(forFold))
	define("/foldr/derived", withOriginal(forFoldr))

	// reverse-fresh reverses in place a list that nothing else has seen.
	t.Fn1("reverse-fresh", func(_ *vm.Machine, list value) value {
		reversed := term.Null
		for p, ok := list.(*term.Pair); ok; p, ok = list.(*term.Pair) {
			list, p.Cdr, reversed = p.Cdr, reversed, p
		}
		return reversed
	}).Steps = func(m *vm.Machine, args []value) value { // a continuation may have seen it
		return m.TailCall(m.Builtin("reverse"), args[0])
	}
}

// header reads the list that stands before the clauses: items, and perhaps a #:result.
func (n nest) header(operands []stx) (items []stx, result stx) {
	if len(operands) == 0 {
		panic(n.Errorf(n.Form, "bad syntax; expected accumulators, clauses and a body"))
	}
	if !n.Match(operands[0], "(item ... #:result result)", &items, &result) {
		items = n.List(operands[0])
	}
	for _, item := range items {
		if item.Keyword() != nil {
			panic(n.Errorf(item, "the option #:%s is not supported by reduct", item.Keyword().Name()))
		}
	}
	return items, result
}

func (n nest) initialised(bindings []stx) (names, inits []stx) {
	names, inits = make([]stx, len(bindings)), make([]stx, len(bindings))
	for i, binding := range bindings {
		if !n.Match(binding, "[name:id init]", &names[i], &inits[i]) {
			panic(n.Errorf(binding, "expected an accumulator and its initial value"))
		}
	}
	return names, inits
}

func (n nest) values(items []stx) stx {
	if len(items) == 1 {
		return items[0]
	}
	return n.Quasi("(values $1)", items)
}

// concluded evaluates result, if there is one, with names bound to the loop's values.
func (n nest) concluded(loop stx, names []stx, result stx) stx {
	if result == nil {
		return loop
	}
	return n.Quasi("(let-values ([($1) $2]) $3)", names, loop, result)
}

// folding runs a nest whose accumulators the user has named.
func (n nest) folding(inits, operands []stx) stx {
	n.done = n.values(n.accumulators)
	if len(operands) > 0 && !startsWithLoop(operands[0]) {
		return n.Quasi("(let ($1) $2)", derived.Bindings(n.Context, n.accumulators, inits), n.named(n.over(operands)))
	}
	return n.Quasi("(let ($1) $2)", derived.Bindings(n.Context, n.accumulators, inits), n.over(operands))
}

func startsWithLoop(clauses stx) bool { return clauses.IsPair() && clauses.Head().Keyword() == nil }

func forFold(n nest, operands []stx) stx {
	bindings, result := n.header(operands)
	names, inits := n.initialised(bindings)
	n.names, n.accumulators = names, derived.Temps(n.Context, "accumulator", len(names))
	n.step = func(body, next stx) stx { return n.Quasi("(let-values ([($1) $2]) $3)", n.accumulators, body, next) }
	return n.concluded(n.folding(inits, operands[1:]), names, result)
}

func forFoldr(n nest, operands []stx) stx {
	var before, after []stx
	if len(operands) > 0 {
		before = n.List(operands[0])
	}
	if at := slices.IndexFunc(before, func(s stx) bool { return s.Keyword() != nil && s.Keyword().Name() == "delay" }); at >= 0 {
		before, after = before[:at], before[at+1:]
		return delayedFoldr(n, append([]stx{n.Quasi("($1 $2)", before, after)}, operands[1:]...))
	}
	bindings, result := n.header(operands)
	names, inits := n.initialised(bindings)
	n.done = n.Quasi("(initial)")
	n.step = func(body, next stx) stx { return n.concluded(next, names, body) }
	return n.concluded(n.Quasi("(let ([initial (lambda () $1)]) $2)", n.values(inits), n.over(operands[1:])), names, result)
}

// delayedFoldr binds the accumulator to a promise for the rest of the loop.
func delayedFoldr(n nest, operands []stx) stx {
	bindings, result := n.header(operands)
	names, inits := n.initialised(bindings)
	if len(names) != 1 {
		panic(n.Errorf(operands[0], "#:delay with other than one accumulator is not supported by reduct"))
	}
	n.done = n.Quasi("(initial)")
	n.step = func(body, next stx) stx { return n.concluded(n.Quasi("(delay $1)", next), names, body) }
	loop := n.Quasi("(let ([initial (lambda () $1)]) $2)", inits, n.over(operands[1:]))
	if result == nil {
		return loop
	}
	return n.concluded(n.Quasi("(delay $1)", loop), names, result)
}

func forLists(n nest, operands []stx) stx {
	names, result := n.header(operands)
	n.names, n.accumulators = names, derived.Temps(n.Context, "list", len(names))
	elements := derived.Temps(n.Context, "element", len(names))
	var empty, longer, reversed []stx
	for i, list := range n.accumulators {
		empty = append(empty, n.Quasi("'()"))
		longer = append(longer, n.Quasi("[$1 (cons $2 $1)]", list, elements[i]))
		reversed = append(reversed, n.Quasi("(reverse $1)", list))
	}
	n.step = func(body, next stx) stx {
		return n.Quasi("(let-values ([($1) $2]) (let ($3) $4))", elements, body, longer, next)
	}
	lists := n.concluded(n.folding(empty, operands[1:]), n.accumulators, n.values(reversed))
	return n.concluded(lists, names, result)
}

func forVector(n nest, operands []stx) stx {
	var length stx
	fill, form := n.Quasi("0"), n.Quasi("($1)", operands)
	if !n.Match(form, "(#:length length #:fill fill operand ...)", &length, &fill, &operands) &&
		!n.Match(form, "(#:length length operand ...)", &length, &operands) {
		return accumulating("'()", consStep, "(list->vector (reverse-fresh $1))")(n, operands)
	}
	loop := accumulating("0", "(begin (vector-set! items $3 $1) (let ([$3 (+ $3 1)]) (if (< $3 size) $2 $3)))", "$1")
	return n.Quasi("(let* ([size $1] [items (make-vector size $2)]) (if (> size 0) $3 0) items)", length, fill, loop(n, operands))
}
