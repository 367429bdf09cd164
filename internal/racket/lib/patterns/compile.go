package patterns

// A pattern compiles to nested tests. The code for what follows a successful match is made
// once, by a continuation; the code for failure is a small tail call that may be copied.
//
//	(match v [(list 'f x) x] [_ 0])
//
// becomes
//
//	(let ([fail (lambda () 0)])
//	  (if (pair? v)
//	      (if (eq? (car v) 'f)
//	          (let ([d (cdr v)])
//	            (if (pair? d) (if (null? (cdr d)) (let ([x (car d)]) x) (fail)) (fail)))
//	          (fail))
//	      (fail)))
//
// Every call of a local procedure is a tail call, so the machine compiles it as a jump. Only
// patterns that must backtrack into a list make closures.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// A state is what is known at a point of a match.
type state struct {
	names, values []stx // the variables so far, with pure expressions for them
	fail          stx   // what to do if the match goes no further
}

func (s state) valueOf(name stx) stx {
	for i, other := range s.names {
		if syntax.SameBinder(name, other) {
			return s.values[i]
		}
	}
	return nil
}

func (s state) valuesOf(names []stx) []stx {
	values := make([]stx, len(names))
	for i, name := range names {
		values[i] = s.valueOf(name)
	}
	return values
}

func (s state) failing(fail stx) state {
	s.fail = fail
	return s
}

// A continuation makes the code that follows a successful match. It is called exactly once.
type continuation func(state) stx

type compiler struct{ *expand.Context }

// match tests p against subject, which is a pure expression.
func (c compiler) match(p pattern, subject stx, s state, k continuation) stx {
	switch p := p.(type) {
	case variable:
		if earlier := s.valueOf(p.name); earlier != nil {
			return c.check(c.Quasi("(match-equal? $1 $2)", earlier, subject), s, k)
		}
		s.names, s.values = append(slices.Clip(s.names), p.name), append(slices.Clip(s.values), subject)
		return k(s)
	case null:
		return c.check(c.Quasi("(null? $1)", subject), s, k)
	case test:
		return c.check(p(subject), s, k)
	case view:
		if p.pure {
			return c.match(p.results[0], p.of(subject), s, k)
		}
		results := derived.Temps(c.Context, "part", len(p.results))
		return c.Quasi("(let-values ([($1) $2]) $3)", results, p.of(subject), c.matchEach(p.results, results, s, k))
	case negation:
		return c.withLabel(k(s), func(succeed stx) stx {
			return c.match(p.pattern, subject, s.failing(succeed), func(state) stx { return s.fail })
		})
	}
	if isWildcard(p) {
		return k(s)
	}
	if subject.IsID() {
		return c.matchParts(p, subject, s, k)
	}
	v := c.Temp("part")
	return c.Quasi("(let-values ([($1) $2]) $3)", v, subject, c.matchParts(p, v, s, k))
}

// matchParts is match for the patterns that look at their subject, an identifier, more than once.
func (c compiler) matchParts(p pattern, v stx, s state, k continuation) stx {
	switch p := p.(type) {
	case all:
		return c.matchEach(p, slices.Repeat([]stx{v}, len(p)), s, k)
	case pair:
		return c.check(c.Quasi("(pair? $1)", v), s, func(s state) stx {
			return c.matchEach([]pattern{p.car, p.cdr}, []stx{c.Quasi("(car $1)", v), c.Quasi("(cdr $1)", v)}, s, k)
		})
	case either:
		return c.either(p, v, s, k)
	case pick:
		return c.pick(p, v, s, k)
	case repeat:
		if after, fixed := fixedLength(p.rest); fixed {
			return c.countedRepeat(p, after, v, s, k)
		}
		return c.searchingRepeat(p, v, s, k)
	}
	panic(c.Errorf(c.Form, "unquote-splicing cannot be repeated in a pattern"))
}

func (c compiler) matchEach(patterns []pattern, subjects []stx, s state, k continuation) stx {
	if len(patterns) == 0 {
		return k(s)
	}
	return c.match(patterns[0], subjects[0], s, func(s state) stx { return c.matchEach(patterns[1:], subjects[1:], s, k) })
}

// bindEach matches names as variables against values.
func (c compiler) bindEach(names, values []stx, s state, k continuation) stx {
	patterns := make([]pattern, len(names))
	for i, name := range names {
		patterns[i] = variable{name}
	}
	return c.matchEach(patterns, values, s, k)
}

func (c compiler) check(condition stx, s state, k continuation) stx {
	return c.Quasi("(if $1 $2 $3)", condition, k(s), s.fail)
}

// withLabel gives body a call that it may copy, and that runs code.
func (c compiler) withLabel(code stx, body func(jump stx) stx) stx {
	label := c.Temp("fail")
	return c.Quasi("(let-values ([($1) (lambda () $2)]) $3)", label, code, body(c.Quasi("($1)", label)))
}

func (c compiler) either(choices either, v stx, s state, k continuation) stx {
	names := slices.DeleteFunc(variables(nil, choices), func(name stx) bool { return s.valueOf(name) != nil })
	matched, parameters := c.Temp("matched"), derived.Temps(c.Context, "part", len(names))
	result := s.fail
	for i, choice := range slices.Backward(choices) {
		try := func(fail stx) stx {
			return c.match(choice, v, s.failing(fail), func(s state) stx {
				values := s.valuesOf(names)
				for i, value := range values {
					if value == nil { // under a negation, choices may bind different names
						values[i] = c.Quasi("#f")
					}
				}
				return c.Quasi("($1 $2)", matched, values)
			})
		}
		if i == len(choices)-1 {
			result = try(result)
		} else {
			result = c.withLabel(result, try)
		}
	}
	return c.Quasi("(let-values ([($1) (lambda ($2) $3)]) $4)", matched, parameters, c.bindEach(names, parameters, s, k), result)
}

// A collector gathers, in reverse, what the variables of a repeated pattern matched.
type collector struct {
	compiler
	element      pattern
	names, lists []stx
}

func (c compiler) collector(element pattern) collector {
	names := variables(nil, element)
	return collector{c, element, names, derived.Temps(c.Context, "matches", len(names))}
}

func (c collector) each(template string) []stx {
	forms := make([]stx, len(c.lists))
	for i, list := range c.lists {
		forms[i] = c.Quasi(template, list)
	}
	return forms
}

// step matches the first element of list, and gives again the longer lists.
func (c collector) step(list, fail stx, again func(lists []stx) stx) stx {
	return c.match(c.element, c.Quasi("(car $1)", list), state{fail: fail}, func(s state) stx {
		longer := s.valuesOf(c.names)
		for i, value := range longer {
			longer[i] = c.Quasi("(cons $1 $2)", value, c.lists[i])
		}
		return again(longer)
	})
}

// countedRepeat matches a repetition that a fixed number of elements follow, so that the
// list's length decides where it ends.
func (c compiler) countedRepeat(p repeat, after int, v stx, s state, k continuation) stx {
	long := c.Quasi("(list? $1)", v)
	if p.min+after > 0 {
		long = c.Quasi("(if $1 (>= (length $2) $3) #f)", long, v, p.min+after)
	}
	repeated, rest := v, c.Quasi("'()")
	if after > 0 {
		repeated, rest = c.Quasi("(drop-right $1 $2)", v, after), c.Quasi("(take-right $1 $2)", v, after)
	}
	finish := k
	if after > 0 {
		finish = func(s state) stx { return c.match(p.rest, rest, s, k) }
	}
	return c.check(long, s, func(s state) stx {
		if _, ok := p.element.(variable); ok || isWildcard(p.element) {
			return c.match(p.element, repeated, s, finish)
		}
		all, loop, list := c.collector(p.element), c.Temp("repeat"), c.Temp("items")
		return c.Quasi("(let $1 ([$2 $3] $4) (if (pair? $2) $5 $6))", loop, list, repeated, all.each("[$1 '()]"),
			all.step(list, s.fail, func(lists []stx) stx { return c.Quasi("($1 (cdr $2) $3)", loop, list, lists) }),
			c.bindEach(all.names, all.each("(reverse $1)"), s, finish))
	})
}

// searchingRepeat runs as far as it can, and then gives back one element at a time.
func (c compiler) searchingRepeat(p repeat, v stx, s state, k continuation) stx {
	all, loop, list, n, back := c.collector(p.element), c.Temp("repeat"), c.Temp("items"), c.Temp("count"), c.Temp("back")
	stop := c.check(c.Quasi("(>= $1 $2)", n, p.min), s.failing(c.Quasi("($1)", back)), func(s state) stx {
		return c.bindEach(all.names, all.each("(reverse $1)"), s, func(s state) stx { return c.match(p.rest, list, s, k) })
	})
	return c.Quasi("(let $1 ([$2 $3] [$4 0] [$5 (lambda () $6)] $7) $8)", loop, list, v, n, back, s.fail, all.each("[$1 '()]"),
		c.withLabel(stop, func(jump stx) stx {
			return c.Quasi("(if (pair? $1) $2 $3)", list, all.step(list, jump, func(lists []stx) stx {
				return c.Quasi("($1 (cdr $2) (+ $3 1) $4 $5)", loop, list, n, jump.Head(), lists)
			}), jump)
		}))
}

func (c compiler) pick(p pick, v stx, s state, k continuation) stx {
	loop, list, passed := c.Temp("pick"), c.Temp("items"), c.Temp("passed")
	again := c.Quasi("($1 (cdr $2) (cons (car $2) $3))", loop, list, passed)
	parts := []stx{c.Quasi("(car $1)", list), c.Quasi("(append (reverse $1) (cdr $2))", passed, list)}
	return c.Quasi("(let $1 ([$2 $3] [$4 '()]) (if (pair? $2) $5 $6))", loop, list, v, passed,
		c.matchEach([]pattern{p.element, p.rest}, parts, s.failing(again), k), s.fail)
}
