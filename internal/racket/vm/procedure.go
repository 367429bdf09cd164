package vm

import (
	"fmt"
	"math/bits"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Arity is a set of argument counts: bit n says that n arguments are accepted, and the sign
// bit stands for every count from 63 up.
type Arity int64

// Many, as an upper bound, means that there is none.
const Many = -1

// Between returns the arity from least to most arguments.
func Between(least, most int) Arity {
	atLeast := Arity(-1) << min(least, 63)
	if most == Many || most >= 63 {
		return atLeast
	}
	return atLeast &^ (Arity(-1) << (most + 1))
}

// Accepts reports whether n arguments are accepted.
func (a Arity) Accepts(n int) bool { return a>>min(n, 63)&1 != 0 }

func (a Arity) String() string {
	var counts []string
	for a != 0 {
		least := bits.TrailingZeros64(uint64(a))
		run := bits.TrailingZeros64(^uint64(a >> least))
		switch run {
		case 64:
			return strings.Join(append(counts, fmt.Sprintf("at least %d", least)), " or ")
		case 1:
			counts = append(counts, fmt.Sprint(least))
		default:
			counts = append(counts, fmt.Sprintf("%d to %d", least, least+run-1))
		}
		a &^= Between(least, least+run-1)
	}
	return strings.Join(counts, " or ")
}

// A Primitive is a procedure written in Go. The machine checks Arity before it calls one.
//
// A call uses Fn1, Fn2 or Fn3 if the one for its number of arguments is set, and otherwise
// whichever of Fn, KwFn and AnyKwFn is. The slices that these receive are valid only until they
// return, and must not be changed. A function never returns nil, except as TailCall's result.
type Primitive struct {
	Name  string
	Arity Arity
	Data  any // for the library that made it

	Fn1 func(m *Machine, a Value) Value
	Fn2 func(m *Machine, a, b Value) Value
	Fn3 func(m *Machine, a, b, c Value) Value
	Fn  func(m *Machine, args []Value) Value

	// Steps, if set, is the definition that a driver uses. It calls procedures only by TailCall,
	// with Then, and so may be part of a captured continuation; see steps.go.
	Steps func(m *Machine, args []Value) Value
	// Captures says that Steps needs the frames of the procedures that called it.
	Captures bool

	test func(Value) bool // Fn1 of a predicate, for a call whose truth alone matters

	// KwFn finds the value of Keywords[i] in kw[i], which is nil if the call did not give it.
	Keywords []KeywordParam
	KwFn     func(m *Machine, args, kw []Value) Value

	// AnyKwFn accepts every keyword.
	AnyKwFn func(m *Machine, args []Value, kw []KeywordArg) Value
}

// A KeywordParam is a keyword that a procedure accepts.
type KeywordParam struct {
	Keyword  *term.Keyword
	Required bool
}

// A KeywordArg is a keyword argument of a call.
type KeywordArg struct {
	Keyword *term.Keyword
	Value   Value
}

// Fn0 returns a primitive of no arguments.
func Fn0(name string, f func(m *Machine) Value) *Primitive {
	return Fn(name, 0, 0, func(m *Machine, _ []Value) Value { return f(m) })
}

// Fn1 returns a primitive of one argument.
func Fn1(name string, f func(m *Machine, a Value) Value) *Primitive {
	return &Primitive{Name: name, Arity: 1 << 1, Fn1: f}
}

func predicate(name string, test func(Value) bool) *Primitive {
	p := Fn1(name, func(_ *Machine, v Value) Value { return test(v) })
	p.test = test
	return p
}

// Fn2 returns a primitive of two arguments.
func Fn2(name string, f func(m *Machine, a, b Value) Value) *Primitive {
	return &Primitive{Name: name, Arity: 1 << 2, Fn2: f}
}

// Fn3 returns a primitive of three arguments.
func Fn3(name string, f func(m *Machine, a, b, c Value) Value) *Primitive {
	return &Primitive{Name: name, Arity: 1 << 3, Fn3: f}
}

// Fn returns a primitive that takes from least to most arguments; most may be Many.
func Fn(name string, least, most int, f func(m *Machine, args []Value) Value) *Primitive {
	return &Primitive{Name: name, Arity: Between(least, most), Fn: f}
}

// KwFn is Fn with keyword arguments, listed as in "key cache-keys?". A name that starts with
// "!" is required.
func KwFn(name string, least, most int, keywords string, f func(m *Machine, args, kw []Value) Value) *Primitive {
	p := &Primitive{Name: name, Arity: Between(least, most), KwFn: f}
	for word := range strings.FieldsSeq(keywords) {
		word, required := strings.CutPrefix(word, "!")
		p.Keywords = append(p.Keywords, KeywordParam{term.InternKeyword(word), required})
	}
	return p
}

// A Closure is a procedure written in the host language.
type Closure struct {
	code *lambda
	free []Value // copies of the variables it uses; one that may change is a *cell
}

// A lambda is the compiled form of a procedure. Its frame starts with the positional
// parameters, the rest list, and the keyword parameters.
type lambda struct {
	argc  int // the number of parameters if all are required and positional, or else -1
	frame int
	body  code

	name     string
	owner    string // name, or that of the nearest enclosing procedure that has one
	at       source.Span
	position atomic.Pointer[string] // what printedName made of at
	tree     core.Expr

	arity                Arity
	required, positional int
	rest                 bool
	keywords             []KeywordParam
	cases                []*lambda // of a case-lambda, which has no body

	// The resumable form, and what compiling it needs to know of the variables around the procedure.
	twin     atomic.Pointer[lambda]
	captures *captures
	early    map[*core.Var]bool
}

func (l *lambda) signature() Signature {
	return Signature{Name: l.printedName(), Arity: l.arity, Keywords: l.keywords}
}

// printedName names a procedure that has no name after its position, as Racket does. One that
// eval or a built-in macro made has only the position of that call or macro, and stays unnamed.
func (l *lambda) printedName() string {
	if l.name != "" || !l.at.Known() {
		return l.name
	} else if known := l.position.Load(); known != nil {
		return *known
	}
	name := ""
	if text := l.at.File.Text[l.at.Start:l.at.End]; writesProcedure(text) {
		path, _ := filepath.Abs(l.at.File.Name)
		if len(path) >= 20 {
			path = "..." + strings.ToValidUTF8(path[len(path)-19:], "")
		}
		line, column := l.at.Position()
		name = fmt.Sprintf("%s:%d:%d", path, line, column)
	}
	l.position.Store(&name)
	return name
}

func writesProcedure(text string) bool {
	head := strings.TrimLeft(text, "([{")
	return slices.ContainsFunc([]string{"lambda", "λ", "case-lambda", "match-lambda", "thunk"},
		func(form string) bool { return strings.HasPrefix(head, form) })
}

// Span returns where the procedure was written.
func (c *Closure) Span() source.Span { return c.code.at }

// Tree returns the *core.Lambda or *core.CaseLambda that c was made from, and whether c uses
// local variables from around it.
func (c *Closure) Tree() (tree core.Expr, captures bool) { return c.code.tree, len(c.free) > 0 }

// Applicable is implemented by values of other packages that can be called.
type Applicable interface {
	// Procedure returns what to call instead, with the same arguments.
	Procedure() Value
}

// A Signature describes a procedure.
type Signature struct {
	Name       string // empty if it has none
	Arity      Arity
	Keywords   []KeywordParam
	AnyKeyword bool
}

// SignatureOf describes f, and reports whether it is a procedure at all.
func SignatureOf(f Value) (Signature, bool) {
	switch f := f.(type) {
	case *Closure:
		return f.code.signature(), true
	case *Primitive:
		return Signature{f.Name, f.Arity, f.Keywords, f.AnyKwFn != nil}, true
	case *Parameter:
		return Signature{Name: f.Name, Arity: Between(0, 1)}, true
	case *Struct:
		target, withSelf := f.procedure()
		if target == nil {
			break
		}
		signature, _ := SignatureOf(target)
		if withSelf {
			signature.Name, signature.Arity = f.Type.Name, signature.Arity>>1
		}
		return signature, true
	case Applicable:
		return SignatureOf(f.Procedure())
	}
	return Signature{}, false
}

// IsProcedure is procedure?.
func IsProcedure(v Value) bool {
	if Is[*Closure](v) {
		return true
	}
	_, ok := SignatureOf(v)
	return ok
}

// Accepts reports whether f is a procedure that takes n positional arguments.
func Accepts(f Value, n int) bool {
	if c, ok := f.(*Closure); ok {
		return c.code.arity.Accepts(n)
	}
	signature, _ := SignatureOf(f)
	return signature.Arity.Accepts(n)
}
