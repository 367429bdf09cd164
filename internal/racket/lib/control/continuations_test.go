package control_test

// Random programs that jump about are run by the machine and by a plain reference, in which a
// continuation is one slice of frames.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/sessiontest"
)

// An expr is Racket text, with its meaning in the reference. Every value is an integer.
type expr struct {
	text string
	eval func(env *scope, k stack) next
}

// next is what the reference does next; nil ends the program.
type next func() next

type scope struct {
	value *int
	outer *scope
}

func (env *scope) at(index int) *int {
	for ; index > 0; index-- {
		env = env.outer
	}
	return env.value
}

// A frame of the reference has one of these parts.
type frame struct {
	then  func(v int, k stack) next
	tag   string // of a prompt, whose handler adds 100
	wind  *winder
	mark  *int
	param *int
	catch bool // its handler adds 1000
}

type winder struct{ before, after func(k stack) next }

type stack []frame

func (k stack) with(f frame) stack { return append(slices.Clip(k), f) }

func (k stack) then(f func(v int, k stack) next) stack { return k.with(frame{then: f}) }

// inside returns the index after the last frame that passes a test, or 0.
func (k stack) inside(test func(frame) bool) int {
	i := len(k)
	for i > 0 && !test(k[i-1]) {
		i--
	}
	return i
}

func (k stack) prompt(tag string) int { return k.inside(func(f frame) bool { return f.tag == tag }) }

func (k stack) winders() (indices []int) {
	for i, f := range k {
		if f.wind != nil {
			indices = append(indices, i)
		}
	}
	return indices
}

func give(v int, k stack) next {
	return func() next {
		f, rest := k[len(k)-1], k[:len(k)-1]
		if f.then != nil {
			return f.then(v, rest)
		} else if f.wind != nil {
			return f.wind.after(rest.then(func(_ int, k stack) next { return give(v, k) }))
		}
		return give(v, rest)
	}
}

// escape returns v in place of the last frame that passes a test.
func escape(v int, k stack, test func(frame) bool) next {
	i := k.inside(func(f frame) bool { return test(f) || f.wind != nil }) - 1
	if k[i].wind == nil {
		return give(v, k[:i])
	}
	return k[i].wind.after(k[:i].then(func(_ int, k stack) next { return escape(v, k, test) }))
}

// enter adds frames to k, running the thunks of the winders from an index on.
func enter(v int, k, frames stack, from int) next {
	for i, f := range frames {
		if f.wind != nil && i >= from {
			return f.wind.before(k.then(func(_ int, k stack) next { return enter(v, k.with(f), frames[i+1:], 0) }))
		}
		k = k.with(f)
	}
	return give(v, k)
}

func jump(v int, k, target stack, tag string) next {
	base := k.prompt(tag)
	have, want, shared, from := k[base:].winders(), target.winders(), 0, 0
	for shared < min(len(have), len(want)) && k[base+have[shared]].wind == target[want[shared]].wind {
		shared, from = shared+1, want[shared]+1
	}
	if shared == len(have) {
		return enter(v, k[:base], target, from)
	}
	last := base + have[len(have)-1]
	return k[last].wind.after(k[:last].then(func(_ int, k stack) next { return jump(v, k, target, tag) }))
}

// A program has two registers for continuations, fuel that each jump spends, and a log.
type program struct {
	*rand.Rand
	saved [2]func(v int, k stack) next
	fuel  int
	log   []string
}

const prelude = `#lang racket/base
(define-values (a b p) (values (make-continuation-prompt-tag) (make-continuation-prompt-tag) (make-parameter 0)))
(define-values (saved fuel log) (values #f #f #f))
(define (spend) (and (> fuel 0) (begin (set! fuel (- fuel 1)) #t)))
(define (note v) (set! log (cons v log)) v)
(define (resume i v) (if (and (vector-ref saved i) (spend)) ((vector-ref saved i) v) v))
(define (marks) (foldl (lambda (mark sum) (+ mark (* 3 sum))) 0 (continuation-mark-set->list (current-continuation-marks) 'key)))
(define (delimit tag thunk) (call-with-continuation-prompt thunk tag (lambda (v) (+ v 100))))
(define (run thunk)
  (set!-values (saved fuel log) (values (vector #f #f) 8 '()))
  (note (with-handlers ([number? (lambda (v) (+ v 1000))]) (delimit a (lambda () (delimit b thunk)))))
  (displayln (reverse log)))
`

// strict is a form that first evaluates e.
func strict(text string, e expr, rest func(v int, env *scope, k stack) next) expr {
	return expr{text, func(env *scope, k stack) next {
		return e.eval(env, k.then(func(v int, k stack) next { return rest(v, env, k) }))
	}}
}

// under is a form that evaluates e inside a frame.
func under(text string, f frame, e expr) expr {
	return expr{text, func(env *scope, k stack) next { return e.eval(env, k.with(f)) }}
}

func (p *program) leaf(variables int) expr {
	switch n := p.IntN(9); {
	case n < 4 && variables > 0:
		i := p.IntN(variables)
		return expr{fmt.Sprint("x", i), func(env *scope, k stack) next { return give(*env.at(variables - 1 - i), k) }}
	case n == 4:
		return expr{"(p)", func(_ *scope, k stack) next {
			return give(*k[k.inside(func(f frame) bool { return f.param != nil })-1].param, k)
		}}
	case n == 5:
		return expr{"(marks)", func(_ *scope, k stack) next {
			sum := 0
			for i, f := range slices.Backward(k) {
				// A mark is replaced by one that only parameterize separates it from.
				above := slices.IndexFunc(k[i+1:], func(f frame) bool { return f.param == nil })
				if f.mark != nil && (above < 0 || k[i+1+above].mark == nil) {
					sum = *f.mark + 3*sum
				}
			}
			return give(sum, k)
		}}
	default:
		return expr{fmt.Sprint(n), func(_ *scope, k stack) next { return give(n, k) }}
	}
}

func (p *program) expr(variables, depth int) expr {
	if depth == 0 {
		return p.leaf(variables)
	} else if p.IntN(2) == 0 {
		return p.control(variables, depth)
	}
	e, f := p.expr(variables, depth-1), fmt.Sprintf
	switch choice := p.IntN(6); {
	case choice == 0 && variables > 0:
		i := p.IntN(variables)
		return strict(f("(begin (set! x%d %s) x%[1]d)", i, e.text), e, func(v int, env *scope, k stack) next {
			*env.at(variables - 1 - i) = v
			return give(v, k)
		})
	case choice <= 1:
		body := p.expr(variables+1, depth-1)
		return strict(f("(let ([x%d %s]) %s)", variables, e.text, body.text), e,
			func(v int, env *scope, k stack) next { return body.eval(&scope{&v, env}, k) })
	case choice == 2:
		return strict(f("(note %s)", e.text), e, func(v int, _ *scope, k stack) next {
			p.log = append(p.log, fmt.Sprint(v))
			return give(v, k)
		})
	case choice == 3:
		loops := []string{"(for/sum ([i 2]) %s)", "(for/sum ([i (vector 1 2)]) %s)", "(apply + (for/list ([i '(1 2)]) %s))", "(apply + (map (lambda (i) %s) '(1 2)))"}
		return sum(f(loops[p.IntN(len(loops))], e.text), e, e)
	}
	other := p.expr(variables, depth-1)
	return sum(f("(+ (values %s) %s)", e.text, other.text), e, other)
}

func sum(text string, first, second expr) expr {
	return strict(text, first, func(a int, env *scope, k stack) next {
		return second.eval(env, k.then(func(b int, k stack) next { return give(a+b, k) }))
	})
}

func (p *program) control(variables, depth int) expr {
	e, f := p.expr(variables, depth-1), fmt.Sprintf
	tag, register, n := string("ab"[p.IntN(2)]), p.IntN(2), p.IntN(9)
	switch p.IntN(14) {
	case 0:
		return under(f("(delimit %s (lambda () %s))", tag, e.text), frame{tag: tag}, e)
	case 1:
		return under(f("(with-continuation-mark 'key %d %s)", n, e.text), frame{mark: &n}, e)
	case 2:
		return under(f("(parameterize ([p %d]) %s)", n, e.text), frame{param: &n}, e)
	case 3:
		return under(f("(with-handlers ([number? (lambda (v) (+ v 1000))]) %s)", e.text), frame{catch: true}, e)
	case 4:
		return strict(f("(raise %s)", e.text), e, func(v int, _ *scope, k stack) next {
			return escape(v+1000, k, func(f frame) bool { return f.catch })
		})
	case 5:
		return strict(f("(abort-current-continuation %s %s)", tag, e.text), e, func(v int, _ *scope, k stack) next {
			return escape(v+100, k, func(f frame) bool { return f.tag == tag })
		})
	case 6, 7:
		// The thunks only look around, so that every prompt that a jump needs is there.
		before, after := p.leaf(variables), p.leaf(variables)
		text := f("(dynamic-wind (lambda () (note %s)) (lambda () %s) (lambda () (note (- %s))))", before.text, e.text, after.text)
		return expr{text, func(env *scope, k stack) next {
			noting := func(e expr, sign int) func(stack) next {
				return func(k stack) next {
					return e.eval(env, k.then(func(v int, k stack) next {
						p.log = append(p.log, fmt.Sprint(sign*v))
						return give(v, k)
					}))
				}
			}
			w := &winder{noting(before, 1), noting(after, -1)}
			return w.before(k.then(func(_ int, k stack) next { return e.eval(env, k.with(frame{wind: w})) }))
		}}
	case 8, 9, 10:
		// Only the inner tag is captured to, for the same reason.
		operator := []string{"call/cc", "call-with-composable-continuation"}[n%2]
		return expr{f("(%s (lambda (k) (vector-set! saved %d k) %s) b)", operator, register, e.text), func(env *scope, k stack) next {
			captured := k[k.prompt("b"):]
			p.saved[register] = func(v int, k stack) next {
				if n%2 == 0 {
					return jump(v, k, captured, "b")
				}
				return enter(v, k, captured, 0)
			}
			return e.eval(env, k)
		}}
	}
	return strict(f("(resume %d %s)", register, e.text), e, func(v int, _ *scope, k stack) next {
		if p.saved[register] == nil || p.fuel == 0 {
			return give(v, k)
		}
		p.fuel--
		return p.saved[register](v, k)
	})
}

func randomRun(seed uint64) (text, log string) {
	p := &program{Rand: rand.New(rand.NewPCG(seed, 0)), fuel: 8}
	e := p.expr(0, 7)
	end := frame{then: func(v int, _ stack) next {
		p.log = append(p.log, fmt.Sprint(v))
		return nil
	}}
	for step := e.eval(nil, stack{end, {param: new(0)}, {catch: true}, {tag: "a"}, {tag: "b"}}); step != nil; {
		step = step()
	}
	return "(run (lambda () " + e.text + "))", "(" + strings.Join(p.log, " ") + ")"
}

func TestContinuationsAgreeWithReference(t *testing.T) {
	var texts, want []string
	for seed := range uint64(500) {
		text, log := randomRun(seed)
		texts, want = append(texts, text), append(want, log)
	}
	stdout, _, err := sessiontest.Run(t.Context(), sessiontest.Write(t, prelude+strings.Join(texts, "\n")))
	sessiontest.Must(t, err)
	got := strings.Split(stdout, "\n")
	for seed := range want {
		if got[seed] != want[seed] {
			t.Fatalf("seed %d: %s\n got %s\nwant %s", seed, texts[seed], got[seed], want[seed])
		}
	}
}
