package rewrite

// A sum under an associative and commutative symbol is stored as an ordinary binary tree, and
// read as the multiset of its leaves. Matching such a pattern is NP-complete, so it is a
// backtracking search, which runs only after the decision tree has matched the rest of the rule.
//
// A rule headed by the symbol applies to any part of a sum: x + x --> x takes a + b + a to a + b.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
)

// operands returns the evaluated leaves of the sum of some values, without units. It does not
// rewrite the partial sums on the way.
func (s *System) operands(sym *symbol, values ...*Value) []*Value {
	var leaves []*Value
	todo := slices.Clone(values)
	for slices.Reverse(todo); len(todo) > 0; {
		s.Poll()
		v := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if v.state == thunk && sym.heads(v.term) {
			left, right := s.Delay(v.term.Args[0], v.env), s.Delay(v.term.Args[1], v.env)
			v.term, v.env = sym.sum, NewEnv([]*Value{left, right}) // so that v shares their values
			todo = append(todo, right, left)
		} else if v = s.Force(v); lambda.SameAtom(v.term, sym.term) && len(v.args) == 2 {
			todo = append(todo, v.args[1], v.args[0])
		} else if sym.unit == nil || !s.Convertible(v, s.Delay(sym.unit, nil)) {
			leaves = append(leaves, v)
		}
	}
	return leaves
}

// heads reports whether t is sym applied to two arguments.
func (sym *symbol) heads(t *lambda.Term) bool {
	return t.Kind == lambda.App && lambda.SameAtom(t.Head, sym.term) && len(t.Args) == 2
}

// flatten nests the sum of sym's two waiting arguments to the right. If it has fewer than two
// operands, flatten takes the arguments away and returns its value.
//
// The partial sums are marked as evaluated. They are kept only if no rule applies to the whole,
// and then none applies to a part.
func (s *System) flatten(sym *symbol) *Value {
	top := len(s.args) - 1
	operands := s.operands(sym, s.args[top], s.args[top-1])
	if len(operands) < 2 {
		s.args = s.args[:top-1]
		return s.sum(sym, operands)
	}
	rest := operands[len(operands)-1]
	for _, v := range slices.Backward(operands[1 : len(operands)-1]) {
		rest = &Value{state: rigid, term: sym.term, args: []*Value{v, rest}}
	}
	s.args[top], s.args[top-1] = operands[0], rest
	return nil
}

// sum returns the sum of some operands, to which rules may still apply.
func (s *System) sum(sym *symbol, operands []*Value) *Value {
	if len(operands) == 0 {
		return s.Delay(sym.unit, nil)
	}
	total := operands[len(operands)-1]
	for _, v := range slices.Backward(operands[:len(operands)-1]) {
		total = s.Delay(sym.sum, NewEnv([]*Value{v, total}))
	}
	return total
}

// subtract returns the operands that are left of from without those of part, if it has them all.
func (s *System) subtract(from, part []*Value) ([]*Value, bool) {
	from = slices.Clone(from)
	for _, v := range part {
		i := slices.IndexFunc(from, func(w *Value) bool { return s.Convertible(v, w) })
		if i < 0 {
			return nil, false
		}
		from = slices.Delete(from, i, i+1)
	}
	return from, true
}

func (s *System) sameOperands(a, b []*Value) bool {
	if len(a) != len(b) {
		return false
	}
	_, ok := s.subtract(a, b)
	return ok
}

// summands returns the leaves of a sum in a rule.
func summands(sym *symbol, t *lambda.Term) (leaves []*lambda.Term) {
	for todo := []*lambda.Term{t}; len(todo) > 0; {
		t, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if sym.heads(t) {
			todo = append(todo, t.Args[1], t.Args[0])
		} else if sym.unit == nil || !lambda.Equal(t, sym.unit) {
			leaves = append(leaves, t)
		}
	}
	return leaves
}

// A searcher matches one rule. Each method calls next for each way in which its part matches,
// until next is true; if none is, it leaves the bindings as it found them.
type searcher struct {
	*System
	bound  []binding // by variable
	simple []int
}

// A binding that is a sum keeps its operands, since evaluating it might rewrite them.
type binding struct {
	value    *Value
	sum      *symbol
	operands []*Value
}

// search matches r against the waiting arguments, and returns what they rewrite to, or nil.
func (s *System) search(sym *symbol, r *Prepared) (right *lambda.Term, env *Env) {
	m := &searcher{s, make([]binding, r.Left.Loose()), r.Simple}
	args := slices.Clone(s.args[len(s.args)-r.arity:])
	slices.Reverse(args)
	accept := func() bool {
		env = newFrame(len(m.bound))
		for i, b := range m.bound {
			env.values[i] = b.value
		}
		return !slices.ContainsFunc(r.Conditions, func(c Condition) bool { return !s.holds(c, env) })
	}
	if !sym.ac {
		if !m.all(r.Left.Args, args, nil, accept) {
			return nil, nil
		}
		return r.Right, env
	}
	operands := s.operands(sym, args...)
	m.share(sym, summands(sym, r.Left), operands, nil, true, func(rest []*Value) bool {
		if len(rest) == len(operands) || m.changesNothing(sym, r) || !accept() {
			return false
		}
		if right = r.Right; len(rest) > 0 {
			right = lambda.Apply(sym.term, right, lambda.NewVar(len(env.values)))
			env.values = append(env.values, s.sum(sym, rest))
		}
		return true
	})
	return right, env
}

// changesNothing recognises a match such as that of x + x + y --> x + y with the unit for x.
func (m *searcher) changesNothing(sym *symbol, r *Prepared) bool {
	side := func(t *lambda.Term) []*lambda.Term {
		return slices.DeleteFunc(summands(sym, t), func(t *lambda.Term) bool {
			return t.Kind == lambda.Var && m.bound[t.Index].sum == sym && len(m.bound[t.Index].operands) == 0
		})
	}
	left := side(r.Left)
	for _, t := range side(r.Right) {
		i := slices.IndexFunc(left, func(u *lambda.Term) bool { return lambda.Equal(t, u) })
		if i < 0 {
			return false
		}
		left = slices.Delete(left, i, i+1)
	}
	return len(left) == 0
}

// variableOf returns the pattern variable at the head of p, or -1.
func variableOf(p *lambda.Term, scope []*Value) int {
	if head, _ := p.Spine(); head.Kind == lambda.Var && int(head.Index) >= len(scope) {
		return int(head.Index) - len(scope)
	}
	return -1
}

func (m *searcher) all(patterns []*lambda.Term, values, scope []*Value, next func() bool) bool {
	if len(patterns) == 0 {
		return next()
	}
	return descend(m.System, func() bool {
		return m.one(patterns[0], values[0], scope, func() bool { return m.all(patterns[1:], values[1:], scope, next) })
	})
}

// one matches p. scope holds the variables of the pattern's abstractions, innermost last.
func (m *searcher) one(p *lambda.Term, v *Value, scope []*Value, next func() bool) bool {
	if variableOf(p, scope) >= 0 {
		return m.bind(p, binding{value: v}, scope, next)
	}
	head, args := p.Spine()
	if head.Kind == lambda.Const && len(args) == 2 && m.IsAC(head) {
		sym := m.symbols[head.Index]
		return m.share(sym, summands(sym, p), m.operands(sym, m.Force(v)), scope, false, func([]*Value) bool { return next() })
	}
	if v = m.Force(v); p.Kind == lambda.Lam {
		if v.term.Kind != lambda.Lam {
			return false
		}
		variable := Fresh(v.term.Name)
		return m.all(p.Args[1:], []*Value{m.Body(v, variable)}, append(slices.Clip(scope), variable), next)
	}
	if head.Kind == lambda.Var {
		head = scope[len(scope)-1-int(head.Index)].term
	}
	return lambda.SameAtom(v.term, head) && len(v.args) == len(args) && m.all(args, v.args, scope, next)
}

func (m *searcher) bind(p *lambda.Term, b binding, scope []*Value, next func() bool) bool {
	if len(scope) > 0 {
		var allowed []*Value
		for _, arg := range p.Args {
			allowed = append(allowed, scope[len(scope)-1-int(arg.Index)])
		}
		v := m.Without(b.value, slices.DeleteFunc(slices.Clone(scope), func(v *Value) bool { return slices.Contains(allowed, v) }))
		if v == nil {
			return false
		}
		b = binding{value: m.Abstract(lambda.Lam, allowed, nil, v)}
	}
	slot := &m.bound[variableOf(p, scope)]
	if slot.value != nil {
		return m.Convertible(slot.value, b.value) && next()
	}
	if *slot = b; next() {
		return true
	}
	*slot = binding{}
	return false
}

// share deals the operands out to the patterns. If partial, some may be left over for next.
func (m *searcher) share(sym *symbol, patterns []*lambda.Term, operands, scope []*Value, partial bool, next func(rest []*Value) bool) bool {
	if len(patterns) == 0 {
		return (partial || len(operands) == 0) && next(operands)
	}
	// The most constrained pattern goes first: one that takes a single operand, then one with a value.
	single := func(p *lambda.Term) bool {
		variable := variableOf(p, scope)
		return variable < 0 && !m.mayCollapse(p) || slices.Contains(m.simple, variable)
	}
	i := slices.IndexFunc(patterns, single)
	if i < 0 {
		i = max(0, slices.IndexFunc(patterns, func(p *lambda.Term) bool {
			variable := variableOf(p, scope)
			return variable < 0 || m.bound[variable].value != nil
		}))
	}
	p, others := patterns[i], slices.Delete(slices.Clone(patterns), i, i+1)
	proceed := func(rest []*Value) bool {
		return descend(m.System, func() bool { return m.share(sym, others, rest, scope, partial, next) })
	}
	variable := variableOf(p, scope)
	if single(p) {
		for j, v := range operands {
			if m.one(p, v, scope, func() bool { return proceed(slices.Delete(slices.Clone(operands), j, j+1)) }) {
				return true
			}
		}
		return false
	}
	if p.Kind == lambda.Var && m.bound[variable].value != nil {
		b := m.bound[variable]
		if b.sum != sym {
			b.operands = m.operands(sym, m.Force(b.value))
		}
		rest, ok := m.subtract(operands, b.operands)
		return ok && proceed(rest)
	}
	copies := 1
	if p.Kind == lambda.Var {
		others = slices.DeleteFunc(others, func(q *lambda.Term) bool { return lambda.Equal(p, q) })
		copies = len(patterns) - len(others)
	}
	return m.parts(m.classes(operands), copies, len(others) == 0 && !partial, nil, nil, func(part, rest []*Value) bool {
		if len(part) == 0 && sym.unit == nil {
			return false
		}
		b, then := binding{m.sum(sym, part), sym, part}, func() bool { return proceed(rest) }
		if variable < 0 {
			return m.one(p, b.value, scope, then)
		}
		return m.bind(p, b, scope, then)
	})
}

// mayCollapse reports whether p is a sum with a unit, and so can match a term with another head.
func (m *searcher) mayCollapse(p *lambda.Term) bool {
	return p.Kind == lambda.App && len(p.Args) == 2 && p.Head.Kind == lambda.Const && m.symbols[p.Head.Index].unit != nil
}

// classes groups operands that are convertible.
func (m *searcher) classes(operands []*Value) (classes [][]*Value) {
	for _, v := range operands {
		if i := slices.IndexFunc(classes, func(c []*Value) bool { return m.Convertible(c[0], v) }); i >= 0 {
			classes[i] = append(classes[i], v)
		} else {
			classes = append(classes, []*Value{v})
		}
	}
	return classes
}

// parts tries each multiset of which the classes hold so many copies, greediest first. If exact,
// nothing may be left.
func (m *searcher) parts(classes [][]*Value, copies int, exact bool, part, rest []*Value, try func(part, rest []*Value) bool) bool {
	if len(classes) == 0 {
		return try(slices.Clone(part), slices.Clone(rest))
	}
	return descend(m.System, func() bool {
		class := classes[0]
		for n := len(class) / copies; n >= 0 && (!exact || n*copies == len(class)); n-- {
			if m.parts(classes[1:], copies, exact, append(part, class[:n]...), append(rest, class[n*copies:]...), try) {
				return true
			}
		}
		return false
	})
}
