package rewrite

import "github.com/reduct-lang/reduct/internal/lambda"

// A Value is a term that is evaluated at most once. It has no loose indices.
type Value struct {
	state state
	term  *lambda.Term
	env   *Env
	args  []*Value
}

type state uint8

const (
	rigid   state = iota // the atom term applied to args, which no rule rewrites
	closure              // the binder term in env
	thunk                // term in env, not yet evaluated
	defined              // the constant term, which has a rule without arguments, not yet evaluated
	forward              // evaluated to args[0]; it came from term in env, unless term is nil
)

// An Env gives values to loose indices: the first few are in values, and the rest in next.
// The nil Env is empty.
type Env struct {
	values []*Value
	next   *Env
}

// Bind returns the environment in which index 0 is v and the others are those of e.
func (e *Env) Bind(v *Value) *Env {
	frame := &struct {
		Env
		storage [1]*Value
	}{Env{next: e}, [1]*Value{v}}
	frame.values = frame.storage[:]
	return &frame.Env
}

// NewEnv returns the environment in which each index i is values[i].
func NewEnv(values []*Value) *Env { return &Env{values: values} }

// newFrame returns an environment with room for n values, in one allocation if n is small.
func newFrame(n int) *Env {
	switch {
	case n <= 2:
		frame := new(struct {
			Env
			storage [2]*Value
		})
		frame.values = frame.storage[:n]
		return &frame.Env
	case n <= 4:
		frame := new(struct {
			Env
			storage [4]*Value
		})
		frame.values = frame.storage[:n]
		return &frame.Env
	}
	return NewEnv(make([]*Value, n))
}

// At returns the value of an index.
func (e *Env) At(index int) *Value {
	for index >= len(e.values) {
		index, e = index-len(e.values), e.next
	}
	return e.values[index]
}

// Delay returns the value of t in env, without evaluating anything.
func (s *System) Delay(t *lambda.Term, env *Env) *Value {
	switch {
	case t.Kind == lambda.Var:
		return env.At(int(t.Index))
	case t.Kind == lambda.Const && s.symbols[t.Index].value != nil:
		return s.symbols[t.Index].value
	case t.Loose() == 0:
		env = nil
	}
	if t.IsBinder() {
		return &Value{state: closure, term: t, env: env}
	}
	return &Value{state: thunk, term: t, env: env}
}

// Fresh returns a new free variable.
func Fresh(name string) *Value {
	return &Value{state: rigid, term: lambda.NewAtom(lambda.Local, 0, name)}
}

// Head returns the binder or the atom at the top of a value that Force returned.
func (v *Value) Head() *lambda.Term { return v.term }

// Args returns what Head is applied to.
func (v *Value) Args() []*Value { return v.args }

// SameHead reports whether two forced values are one atom with equally many arguments.
func (v *Value) SameHead(w *Value) bool {
	return v.state == rigid && lambda.SameAtom(v.term, w.term) && len(v.args) == len(w.args)
}

// Domain returns the domain of a forced Pi, or of a Lam that has one.
func (s *System) Domain(binder *Value) *Value { return s.Delay(binder.term.Domain(), binder.env) }

// Body returns the body of a forced binder, with arg for its variable.
func (s *System) Body(binder, arg *Value) *Value {
	body := binder.term.Body()
	if body.Loose() == 0 {
		return s.Delay(body, nil)
	}
	return s.Delay(body, binder.env.Bind(arg))
}

// IsConstant reports whether the body of a forced binder is closed, so that Body needs no arg.
func (v *Value) IsConstant() bool { return v.term.Body().Loose() == 0 }

// written returns v in the form that keeps most of the user's text: a rigid value, or one with a
// term and an environment.
func (v *Value) written() *Value {
	for v.term == nil {
		v = v.args[0]
	}
	return v
}
