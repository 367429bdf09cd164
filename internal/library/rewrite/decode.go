package rewrite

import (
	"strconv"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// A decoder turns normal forms back into a model's terms. A binder keeps its name unless that
// would capture. A variable that is bound outside the term gets a fresh name.
type decoder struct {
	*instance
	scope  []*term.Symbol
	inUse  map[*term.Symbol]int // by free occurrences and by enclosing binders
	locals map[*lambda.Term]*term.Symbol
}

func (in *instance) newDecoder() *decoder {
	return &decoder{instance: in, inUse: map[*term.Symbol]int{}, locals: map[*lambda.Term]*term.Symbol{}}
}

func (d *decoder) value(v *rewrite.Value) term.Value { return d.term(d.Normal(v)) }

// local undoes the naming of a variable, or returns nil.
func (d *decoder) local(name *term.Symbol) *lambda.Term {
	for t, given := range d.locals {
		if given == name {
			return t
		}
	}
	return nil
}

func (d *decoder) term(t *lambda.Term) term.Value {
	for sub := range lambda.Subterms(t) {
		if name := d.freeName(sub); name != nil {
			d.inUse[name]++
		}
	}
	return d.decode(t, 0)
}

func (d *decoder) freeName(t *lambda.Term) (name *term.Symbol) {
	switch t.Kind {
	case lambda.Const:
		name, _ = d.meanings[t.Index].(*term.Symbol)
	case lambda.Local:
		if name = d.locals[t]; name == nil {
			name = term.Fresh(term.Intern(t.Name))
			d.locals[t] = name
		}
	}
	return name
}

func (d *decoder) decode(t *lambda.Term, depth limit.Depth) term.Value {
	if depth.Full() {
		return limit.OnNewStack(func() term.Value { return d.decode(t, 0) })
	}
	switch {
	case t.Kind == lambda.Const:
		return d.meanings[t.Index]
	case t.Kind == lambda.Local:
		return d.locals[t]
	case t.Kind == lambda.Var:
		return d.scope[len(d.scope)-1-int(t.Index)]
	case t.Kind == lambda.Lam:
		name := d.nameFor(t)
		d.scope = append(d.scope, name)
		d.inUse[name]++
		body := d.decode(t.Body(), depth+1)
		d.inUse[name]--
		d.scope = d.scope[:len(d.scope)-1]
		return body
	case t.Head == d.bind:
		return d.decode(t.Args[0], depth+1)
	}
	var list term.Builder
	operator, isSum := d.meanings[t.Head.Index].(*term.Symbol)
	if isSum {
		list.Add(operator)
	}
	flatten := isSum && d.grammar.variadic[operator]
	for todo := []*lambda.Term{t}; len(todo) > 0; {
		next := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; next != t && (!flatten || next.Head != t.Head) {
			list.Add(d.decode(next, depth+1))
			continue
		}
		for i := range next.Args {
			todo = append(todo, next.Args[len(next.Args)-1-i])
		}
	}
	return list.List()
}

func (d *decoder) nameFor(binder *lambda.Term) *term.Symbol {
	name := term.Intern(binder.Name)
	if d.inUse[name] == 0 || !d.occursIn(binder, name) {
		return name
	}
	for n := 1; d.inUse[name] > 0 || d.source.lang.Mentions(name); n++ {
		name = term.Intern(binder.Name + strconv.Itoa(n))
	}
	return name
}

func (d *decoder) occursIn(t *lambda.Term, name *term.Symbol) bool {
	for sub, binders := range lambda.Subterms(t) {
		outer := int(sub.Index) - binders
		if d.freeName(sub) == name || sub.Kind == lambda.Var && outer >= 0 && d.scope[len(d.scope)-1-outer] == name {
			return true
		}
	}
	return false
}
