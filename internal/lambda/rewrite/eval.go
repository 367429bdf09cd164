package rewrite

import (
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/dtree"
)

// Force returns the weak head normal form of v.
func (s *System) Force(v *Value) *Value {
	if v.state <= closure {
		return v
	}
	return s.force(v)
}

func (s *System) force(v *Value) *Value {
	if v.state == forward {
		return v.args[0]
	}
	if s.depth.Full() {
		return onNewStack(s, func() *Value { return s.force(v) })
	}
	s.depth++
	if v.state == thunk && !s.KeepTerms {
		env := v.env
		v.env = nil // so that what the evaluation has finished with can be collected
		s.evaluate(v.term, env, v)
		s.depth--
		return v
	}
	if v.state == defined {
		s.evaluated = append(s.evaluated, s.symbols[v.term.Index])
	}
	result := new(struct {
		Value
		self [1]*Value
	})
	result.self[0] = &result.Value
	s.evaluate(v.term, v.env, &result.Value)
	v.state, v.args = forward, result.self[:]
	s.depth--
	return &result.Value
}

// evaluate sets out to the weak head normal form of t in env. It is Krivine's machine: arguments
// wait on a stack until an abstraction or a rule takes them.
func (s *System) evaluate(t *lambda.Term, env *Env, out *Value) {
	base := len(s.args)
	var toOut []*Value
	for {
		var v *Value // if the term turns out to be a value that already exists
		switch t.Kind {
		case lambda.App:
			for i := len(t.Args) - 1; i >= 0; i-- {
				if arg := t.Args[i]; arg.Kind == lambda.Var {
					s.args = append(s.args, env.At(int(arg.Index)))
				} else {
					s.args = append(s.args, s.Delay(arg, env))
				}
			}
			t = t.Head
			continue
		case lambda.Lam, lambda.Pi:
			top := len(s.args) - 1
			if top < base {
				out.state, out.term, out.env, out.args = closure, t, env, nil
				return
			}
			if t.Kind == lambda.Lam {
				s.Poll()
				s.betaSteps++
				t, env, s.args = t.Body(), env.Bind(s.args[top]), s.args[:top]
				continue
			}
			t = Fresh("…").term // an applied product is ill typed: stuck, and equal to nothing
		case lambda.Var:
			v = env.At(int(t.Index))
		case lambda.Unknown:
			if int(t.Index) < len(s.Solutions) && s.Solutions[t.Index] != nil {
				t, env = s.Solutions[t.Index], nil
				continue
			}
		case lambda.Const:
			sym, given := s.symbols[t.Index], len(s.args)-base
			if sym.ac && given >= 2 {
				if v = s.flatten(sym); v != nil {
					break
				}
			}
			if given == 0 && sym.value != nil && sym.value.state == forward {
				v = sym.value
			} else if len(sym.rules) > 0 {
				if right, bindings := s.match(sym, given); right != nil {
					t, env = right, bindings
					continue
				}
			} else if sym.compute != nil && given > 0 {
				v = sym.compute(s.popArgs(len(s.args) - 1)[0])
			}
		}
		if v == nil {
			out.state, out.term, out.env, out.args = rigid, t, nil, s.popArgs(base)
			return
		}
		if v.state == thunk && len(s.args) == base {
			// A tail call: v will have the value of out, so a loop needs no stack.
			if toOut == nil {
				toOut = []*Value{out}
			}
			t, env, v.state, v.args = v.term, v.env, forward, toOut
			if !s.KeepTerms {
				v.term, v.env = nil, nil
			}
			continue
		}
		if v = s.Force(v); len(s.args) == base {
			*out = *v
			return
		}
		for i := len(v.args) - 1; i >= 0; i-- {
			s.args = append(s.args, v.args[i])
		}
		t, env = v.term, v.env
	}
}

func (s *System) popArgs(base int) []*Value {
	waiting := s.args[base:]
	if len(waiting) == 0 {
		return nil
	}
	args := make([]*Value, len(waiting))
	for i, arg := range waiting {
		args[len(args)-1-i] = arg
	}
	s.args = s.args[:base]
	return args
}

// treeFor returns the tree of the rules that so many arguments are enough for, or nil.
func (sym *symbol) treeFor(given int) *dtree.Tree {
	for i := len(sym.arities) - 1; i >= 0; i-- {
		if sym.arities[i] <= given {
			if sym.trees[i] == nil {
				sym.trees[i] = dtree.New(sym.patterns, sym.arities[i])
			}
			return sym.trees[i]
		}
	}
	return nil
}

// match runs sym's tree on the given waiting arguments. If a rule fires, it takes that rule's
// arguments away, and returns the right side with an environment that lasts until the next match.
func (s *System) match(sym *symbol, given int) (*lambda.Term, *Env) {
	tree := sym.treeFor(given)
	if tree == nil {
		return nil, nil
	}
	// Forcing may move s.slots, so the frame is known by its offset.
	frame := s.frames
	if s.frames += tree.Width; s.frames > len(s.slots) {
		s.slots = append(s.slots, make([]*Value, s.frames)...)
	}
	for i := range tree.Arity {
		s.slots[frame+i] = s.args[len(s.args)-1-i]
	}
	s.running = sym
	s.Poll()
	n := tree.Root.Node()
	for {
		switch n.Kind {
		case dtree.Switch:
			v := s.Force(s.slots[frame+int(n.Slot)])
			if v.term.Kind != lambda.Const {
				n = s.switchOnBinding(n, v, frame).Node()
			} else if edge := n.Find(dtree.Head(v.term.Index), len(v.args)); edge != nil {
				for i, arg := range v.args {
					s.slots[frame+int(n.Store)+i] = arg
				}
				n = edge.Node()
			} else {
				n = n.Else.Node()
			}
		case dtree.Fail:
			s.frames = frame
			return nil, nil
		case dtree.Leaf:
			r := sym.rules[n.Rule]
			env := s.bindings(r, tree.Bindings[n.Rule], frame, r.flat)
			s.fire(sym, r, frame)
			return r.Right, env
		case dtree.Search:
			r := sym.rules[n.Rule]
			if right, env := s.search(sym, r); right != nil {
				s.fire(sym, r, frame)
				return right, env
			}
			n = n.Else.Node()
		default:
			if s.test(n, sym.rules[n.Rule], tree, frame) {
				n = n.Then.Node()
			} else {
				n = n.Else.Node()
			}
		}
	}
}

func (s *System) fire(sym *symbol, r *Prepared, frame int) {
	sym.rewrites++
	s.frames, s.args = frame, s.args[:len(s.args)-r.arity]
}

// switchOnBinding takes the branch for an abstraction or for a variable that one has bound.
func (s *System) switchOnBinding(n *dtree.Node, v *Value, frame int) *dtree.Edge {
	store := s.slots[frame+int(n.Store):]
	for _, c := range n.Cases {
		if c.Head > dtree.Abstraction {
			break
		}
		if slot, ok := c.Head.Variable(); ok {
			if v.term == s.slots[frame+int(slot)].term && len(v.args) == int(c.Arity) {
				copy(store, v.args)
				return c.Edge
			}
		} else if v.term.Kind == lambda.Lam {
			store[1] = Fresh(v.term.Name)
			store[0] = s.Body(v, store[1])
			return c.Edge
		}
	}
	return &n.Else
}

func (s *System) test(n *dtree.Node, r *Prepared, tree *dtree.Tree, frame int) bool {
	switch n.Kind {
	case dtree.Closed:
		v := s.Without(s.slots[frame+int(n.A.Slot)], s.variables(n.A, frame))
		if v != nil {
			s.slots[frame+int(n.A.Slot)] = v
		}
		return v != nil
	case dtree.Convertible:
		return s.Convertible(s.occurrence(n.A, frame), s.occurrence(n.B, frame))
	}
	return s.holds(r.Conditions[n.Condition], s.bindings(r, tree.Bindings[n.Rule], frame, false))
}

func (s *System) holds(c Condition, env *Env) bool {
	instances := make([]*Value, len(c.Terms))
	for i, t := range c.Terms {
		instances[i] = s.Delay(t, env)
	}
	return c.Holds(instances)
}

func (s *System) bindings(r *Prepared, where []dtree.Occurrence, frame int, transient bool) *Env {
	if len(r.used) == 0 {
		return nil
	}
	env, size := &s.scratch, r.used[len(r.used)-1]+1
	if !transient {
		env = newFrame(size)
	} else if len(env.values) < size {
		env.values = make([]*Value, size)
	}
	for _, i := range r.used {
		if o := &where[i]; len(o.Bound) == 0 {
			env.values[i] = s.slots[frame+int(o.Slot)]
		} else {
			env.values[i] = s.occurrence(*o, frame)
		}
	}
	return env
}

func (s *System) variables(o dtree.Occurrence, frame int) (variables []*Value) {
	for _, slot := range o.Bound {
		variables = append(variables, s.slots[frame+int(slot)])
	}
	return variables
}

func (s *System) occurrence(o dtree.Occurrence, frame int) *Value {
	return s.Abstract(lambda.Lam, s.variables(o, frame), nil, s.slots[frame+int(o.Slot)])
}
