package rewrite

// A model's terms become lambda terms as follows.
//
//	an atom or a free name     a constant of its own
//	(f a b)                    list3 f a b
//	(+ a b c), if + is AC      + a (+ b c)
//	(λ (x T) e)                bind (x => shell3 λ (shell2 x T) e)
//
// A binding form binds all its names at the top, and keeps each in its place as an occurrence.
// The form's scoping is applied on the way in, so the way back needs no knowledge of it. Its
// lists are shells, which no rule about ordinary lists can match.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An instance is a system, compiled for the engine.
type instance struct {
	*rewrite.System
	source   *system
	machine  *vm.Machine
	outliner *binding.Outliner
	grammar  *grammar

	meanings []term.Value // by constant: an atom, an operator's name, or nil
	atoms    map[uint32][]*lambda.Term
	lists    map[listKind]*lambda.Term
	sums     map[*term.Symbol]*lambda.Term
	bind     *lambda.Term
}

type listKind struct {
	length int
	shell  bool
}

func (s *system) instantiate(m *vm.Machine) *instance {
	in := &instance{
		System: rewrite.NewSystem(m.Runtime.Guard), source: s, machine: m,
		outliner: binding.NewOutliner(s.lang), grammar: newGrammar(s.lang),
		atoms: map[uint32][]*lambda.Term{}, lists: map[listKind]*lambda.Term{}, sums: map[*term.Symbol]*lambda.Term{},
	}
	if in.outliner == nil {
		panic(s.errorf(m, s.at, "binding forms with #:exports are not supported in a rewrite system"))
	}
	in.bind = in.constant(nil)
	for _, op := range s.operators {
		var unit *lambda.Term
		if op.unit != nil {
			unit = in.newEncoder(nil).term(op.unit, 0)
		}
		in.sums[op.name] = in.note(in.DeclareAC(s.name, unit, s.at), op.name)
	}
	for _, r := range s.rules {
		in.addRule(r)
	}
	return in
}

// constant declares a constant. All bear the system's name, for a limit to report.
func (in *instance) constant(meaning term.Value) *lambda.Term {
	return in.note(in.Declare(in.source.name, in.source.at), meaning)
}

func (in *instance) note(constant *lambda.Term, meaning term.Value) *lambda.Term {
	in.meanings = append(in.meanings, meaning)
	return constant
}

func (in *instance) atom(v term.Value) *lambda.Term {
	hash := term.Hash(v)
	for _, c := range in.atoms[hash] {
		if term.Equal(in.meanings[c.Index], v) {
			return c
		}
	}
	c := in.constant(v)
	in.atoms[hash] = append(in.atoms[hash], c)
	return c
}

func (in *instance) list(shell bool, items ...*lambda.Term) *lambda.Term {
	kind := listKind{len(items), shell}
	if in.lists[kind] == nil {
		in.lists[kind] = in.constant(nil)
	}
	return lambda.Apply(in.lists[kind], items...)
}

type encoder struct {
	*instance
	levels  map[*term.Symbol]int // of the names in scope; the outermost binder has level 1
	binders int
	free    func(*term.Symbol) *lambda.Term // may be nil, and may return nil
	binding func(name *term.Symbol)         // if not nil, is told of each binder
}

func (in *instance) newEncoder(free func(*term.Symbol) *lambda.Term) *encoder {
	return &encoder{instance: in, levels: map[*term.Symbol]int{}, free: free}
}

func (e *encoder) term(v term.Value, depth limit.Depth) *lambda.Term {
	if e.Poll(); depth.Full() {
		return limit.OnNewStack(func() *lambda.Term { return e.term(v, 0) })
	}
	if name, ok := v.(*term.Symbol); ok {
		if level := e.levels[name]; level > 0 {
			return lambda.NewVar(e.binders - level)
		}
		if e.free != nil {
			if t := e.free(name); t != nil {
				return t
			}
		}
	}
	items, proper := term.Slice(v)
	if !proper || len(items) == 0 {
		return e.atom(v)
	}
	if outline := e.outliner.Outline(v.(*term.Pair)); outline != nil {
		return e.bindingForm(outline, depth)
	}
	args := make([]*lambda.Term, len(items))
	for i, item := range items {
		args[i] = e.term(item, depth+1)
	}
	head, _ := items[0].(*term.Symbol)
	if sum := e.sums[head]; sum != nil && len(items) > 2 {
		total := args[len(args)-1]
		for _, arg := range slices.Backward(args[1 : len(args)-1]) {
			total = lambda.Apply(sum, arg, total)
		}
		return total
	}
	return e.list(false, args...)
}

func (e *encoder) bindingForm(outline *binding.Outline, depth limit.Depth) *lambda.Term {
	outer := e.binders
	e.binders += len(outline.Binders)
	t := e.skeleton(outline.Skeleton, outline, outer, depth)
	e.binders = outer
	for _, binder := range slices.Backward(outline.Binders) {
		name := binder.Term.(*term.Symbol)
		if t = lambda.NewBinder(lambda.Lam, name.Name(), nil, t); e.binding != nil {
			e.binding(name)
		}
	}
	return lambda.Apply(e.bind, t)
}

func (e *encoder) skeleton(v term.Value, outline *binding.Outline, outer int, depth limit.Depth) *lambda.Term {
	switch v := v.(type) {
	case *term.Pair:
		var items []*lambda.Term
		for item := range term.Elements(v) {
			items = append(items, e.skeleton(item, outline, outer, depth))
		}
		return e.list(true, items...)
	case *binding.Part:
		if v.Binder >= 0 {
			return lambda.NewVar(e.binders - (outer + 1 + v.Binder))
		}
		for _, i := range slices.Backward(v.Scope) {
			defer e.enter(outline.Binders[i].Term.(*term.Symbol), outer+1+i)()
		}
		return e.term(v.Term, depth+1)
	}
	return e.atom(v)
}

// enter brings a name into scope until leave is called.
func (e *encoder) enter(name *term.Symbol, level int) (leave func()) {
	shadowed := e.levels[name]
	e.levels[name] = level
	return func() { e.levels[name] = shadowed }
}

// under returns what body encodes, as a function of some names.
func (e *encoder) under(names []*term.Symbol, body func() *lambda.Term) *lambda.Term {
	if len(names) == 0 {
		return body()
	}
	e.binders++
	defer e.enter(names[0], e.binders)()
	t := e.under(names[1:], body)
	e.binders--
	return lambda.NewBinder(lambda.Lam, names[0].Name(), nil, t)
}
