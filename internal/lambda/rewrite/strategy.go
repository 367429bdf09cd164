package rewrite

import "github.com/reduct-lang/reduct/internal/lambda"

// An Order says when arguments are reduced.
type Order uint8

// The orders of reduction.
const (
	ByName        Order = iota // when a rule looks at them
	ByValue                    // to weak head normal form, before the function
	ByStrongValue              // likewise, and under binders too
)

// A Strategy says how Reduce goes about its work. The zero Strategy finds the normal form.
type Strategy struct {
	WeakHead bool
	Order    Order
	Bounded  bool
	Steps    int // if Bounded; a step is a beta reduction, or a rewrite with all that its match evaluates
}

// Reduce reduces a term without loose indices.
func (s *System) Reduce(t *lambda.Term, how Strategy) *lambda.Term {
	switch {
	case how.Bounded || how.Order != ByName:
		return (&stepper{s, how}).reduce(t, !how.WeakHead)
	case how.WeakHead:
		return s.Quote(s.Force(s.Delay(t, nil)))
	}
	return s.Normal(s.Delay(t, nil))
}

// A stepper reduces by substitution, so that it has a term to show after any step.
type stepper struct {
	*System
	Strategy
}

func (s *stepper) spent() bool { return s.Bounded && s.Steps <= 0 }

func (s *stepper) reduce(t *lambda.Term, fully bool) *lambda.Term {
	return descend(s.System, func() *lambda.Term {
		for !s.spent() {
			if s.Poll(); s.Order != ByName && t.Kind == lambda.App {
				t = s.inside(t, false)
			}
			next := s.contract(t)
			if next == nil {
				break
			}
			t = next
		}
		if fully || s.Order == ByStrongValue && t.IsBinder() {
			return s.inside(t, fully)
		}
		return t
	})
}

// inside reduces the arguments of an application, or the parts of a binder.
func (s *stepper) inside(t *lambda.Term, fully bool) *lambda.Term {
	if s.spent() {
		return t
	}
	if t.IsBinder() {
		domain, variable := t.Domain(), Fresh(t.Name).term
		if domain != nil {
			domain = s.reduce(domain, fully)
		}
		body := s.reduce(lambda.Instantiate(t.Body(), variable), fully)
		for range lambda.Subterms(body) {
			s.Poll() // shared subterms can make it too large for Abstract, which cannot be stopped
		}
		return lambda.NewBinder(t.Kind, t.Name, domain, lambda.Abstract(body, variable))
	}
	head, args := t.Spine()
	reduced := make([]*lambda.Term, len(args))
	for i, arg := range args {
		reduced[i] = s.reduce(arg, fully)
	}
	return lambda.Apply(head, reduced...)
}

// contract makes one step at the head of t, or returns nil.
func (s *stepper) contract(t *lambda.Term) *lambda.Term {
	head, args := t.Spine()
	if s.spent() {
		return nil
	}
	if head.Kind == lambda.Lam && len(args) > 0 {
		s.Steps--
		s.betaSteps++
		return lambda.Apply(lambda.Instantiate(head.Body(), args[0]), args[1:]...)
	}
	if head.Kind != lambda.Const {
		return nil
	}
	sym, base := s.symbols[head.Index], len(s.args)
	for i := len(args) - 1; i >= 0; i-- {
		s.args = append(s.args, s.Delay(args[i], nil))
	}
	var result *Value
	if sym.ac && len(args) >= 2 {
		result = s.flatten(sym)
	}
	if result == nil {
		if right, env := s.match(sym, len(args)); right != nil {
			s.Steps--
			result = s.Delay(right, env)
		}
	}
	if unused := len(s.popArgs(base)); result != nil {
		return lambda.Apply(s.Quote(result), args[len(args)-unused:]...)
	}
	return nil
}
