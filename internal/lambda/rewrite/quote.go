package rewrite

// The ways back from values to terms: with full evaluation, with none, and just far enough to
// bind a free variable.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
)

// Normal returns the normal form of v.
func (s *System) Normal(v *Value) *lambda.Term {
	return (&normaliser{System: s}).term(v)
}

type normaliser struct {
	*System
	scope []*lambda.Term // the variables of the enclosing binders; each has its place as Index
}

func (n *normaliser) term(v *Value) *lambda.Term {
	return descend(n.System, func() *lambda.Term {
		v := n.Force(v)
		head := v.term
		if v.state == closure {
			var domain *lambda.Term
			if head.Domain() != nil {
				domain = n.term(n.Domain(v))
			}
			variable := lambda.NewAtom(lambda.Local, len(n.scope), head.Name)
			n.scope = append(n.scope, variable)
			body := n.term(n.Body(v, &Value{state: rigid, term: variable}))
			n.scope = n.scope[:len(n.scope)-1]
			return lambda.NewBinder(head.Kind, head.Name, domain, body)
		}
		if level := int(head.Index); head.Kind == lambda.Local && level < len(n.scope) && n.scope[level] == head {
			head = lambda.NewVar(len(n.scope) - 1 - level)
		}
		args := make([]*lambda.Term, len(v.args))
		for i, arg := range v.args {
			args[i] = n.term(arg)
		}
		return lambda.Apply(head, args...)
	})
}

// Quote returns v as a term, evaluated as far as it happens to be.
func (s *System) Quote(v *Value) *lambda.Term { return s.quote(v, map[*Value]*lambda.Term{}) }

func (s *System) quote(v *Value, done map[*Value]*lambda.Term) *lambda.Term {
	if v = v.written(); done[v] == nil {
		done[v] = descend(s, func() *lambda.Term {
			return rebuild(v, func(part *Value, _ int) *lambda.Term { return s.quote(part, done) })
		})
	}
	return done[v]
}

// rebuild returns the top of a written value as a term. part gives the terms for the values
// below, and is told under how many binders each will stand.
func rebuild(v *Value, part func(v *Value, binders int) *lambda.Term) *lambda.Term {
	if v.state != rigid {
		return lambda.Substitute(v.term, func(index, binders int) *lambda.Term { return part(v.env.At(index), binders) })
	}
	args := make([]*lambda.Term, len(v.args))
	for i, arg := range v.args {
		args[i] = part(arg, 0)
	}
	return lambda.Apply(v.term, args...)
}

// A finder looks for some Fresh variables in values as they stand.
type finder struct {
	*System
	variables map[*lambda.Term]int // their places, from 1
	seen      map[*Value]bool
}

func (s *System) newFinder(variables []*Value) *finder {
	f := &finder{s, map[*lambda.Term]int{}, map[*Value]bool{}}
	for i, variable := range variables {
		f.variables[variable.term] = i + 1
	}
	return f
}

func (f *finder) wanted(t *lambda.Term) bool { return t.Kind == lambda.Local && f.variables[t] > 0 }

func (f *finder) in(v *Value) bool {
	if v = v.written(); len(v.term.Args) == 0 && (v.state != rigid || len(v.args) == 0) {
		return f.wanted(v.term)
	}
	found, ok := f.seen[v]
	if !ok {
		found = descend(f.System, func() bool { return f.below(v) })
		f.seen[v] = found
	}
	return found
}

func (f *finder) below(v *Value) bool {
	if v.state == rigid {
		return f.wanted(v.term) || slices.ContainsFunc(v.args, f.in)
	}
	for t, binders := range lambda.Subterms(v.term) {
		if f.Poll(); t.Kind == lambda.Var && int(t.Index) >= binders && f.in(v.env.At(int(t.Index)-binders)) || f.wanted(t) {
			return true
		}
	}
	return false
}

// Without returns a value convertible to v in which none of some Fresh variables occurs, or nil
// if even the normal form of v has one.
func (s *System) Without(v *Value, variables []*Value) *Value {
	if len(variables) == 0 || !s.newFinder(variables).in(v) {
		return v
	}
	if v = s.Delay(s.Normal(v), nil); s.newFinder(variables).in(v) {
		return nil
	}
	return v
}

// Abstract returns the nested Lams or Pis that bind some Fresh variables in body. Each of the
// domains, which may be nil, may mention the variables before its own. Whatever mentions no
// variable goes into the result's environment, and so stays shared.
func (s *System) Abstract(kind lambda.Kind, variables, domains []*Value, body *Value) *Value {
	if len(variables) == 0 {
		return body
	}
	a := &abstractor{finder: s.newFinder(variables), env: &Env{}, done: map[placed]*lambda.Term{}}
	t := a.term(body, len(variables))
	for i, variable := range slices.Backward(variables) {
		var domain *lambda.Term
		if domains != nil {
			domain = a.term(domains[i], i)
		}
		t = lambda.NewBinder(kind, variable.term.Name, domain, t)
	}
	return &Value{state: closure, term: t, env: a.env}
}

type abstractor struct {
	*finder
	env  *Env
	done map[placed]*lambda.Term
}

// A placed value stands under some binders.
type placed struct {
	value   *Value
	binders int
}

func (a *abstractor) capture(v *Value, binders int) *lambda.Term {
	a.env.values = append(a.env.values, v)
	return lambda.NewVar(binders + len(a.env.values) - 1)
}

func (a *abstractor) term(v *Value, binders int) *lambda.Term {
	key := placed{v.written(), binders}
	if a.done[key] == nil {
		a.done[key] = descend(a.System, func() *lambda.Term { return a.convert(key.value, binders) })
	}
	return a.done[key]
}

func (a *abstractor) convert(v *Value, binders int) *lambda.Term {
	if !a.in(v) {
		return a.capture(v, binders)
	}
	if v.state == rigid {
		head, args := rebuild(v, func(arg *Value, _ int) *lambda.Term { return a.term(arg, binders) }).Spine()
		if a.wanted(head) {
			head = lambda.NewVar(binders - a.variables[head])
		}
		return lambda.Apply(head, args...)
	}
	return lambda.Replace(v.term, func(t *lambda.Term, inner int) *lambda.Term {
		switch a.Poll(); {
		case t.Kind == lambda.Var && int(t.Index) >= inner:
			return a.term(v.env.At(int(t.Index)-inner), binders+inner)
		case a.wanted(t):
			return lambda.NewVar(binders + inner - a.variables[t])
		}
		return nil
	})
}
