package match

import "slices"

// A Step runs the rest of a rule once for each way in which it can go on. It returns true to stop
// the search for more.
type Step func(*Frame) (stop bool)

// Code is a rule under construction: a sequence of operations.
type Code struct{ ops []op }

// An op has either a test, which goes on at most once, or a choice.
type op struct {
	test   func(*Frame) bool
	choice func(next Step) Step
}

// Do appends an operation that goes on if it returns true.
func (c *Code) Do(test func(*Frame) bool) { c.ops = append(c.ops, op{test: test}) }

// Choose appends an operation that may go on several times.
func (c *Code) Choose(choice func(next Step) Step) { c.ops = append(c.ops, op{choice: choice}) }

// Deterministic reports whether the code has no choice.
func (c *Code) Deterministic() bool {
	return !slices.ContainsFunc(c.ops, func(o op) bool { return o.choice != nil })
}

// Link returns the code followed by last.
func (c *Code) Link(last Step) Step {
	next := last
	for end := len(c.ops); end > 0; {
		if choice := c.ops[end-1].choice; choice != nil {
			next, end = choice(next), end-1
			continue
		}
		start := end - 1
		for start > 0 && c.ops[start-1].choice == nil {
			start--
		}
		next, end = sequence(c.ops[start:end], next), start
	}
	return next
}

// Test returns deterministic code as one function, which reports whether it reached the end.
func (c *Code) Test() func(*Frame) bool {
	if len(c.ops) == 1 {
		return c.ops[0].test
	}
	return c.Link(func(*Frame) bool { return true })
}

// sequence spells out the short cases, since each call then has a branch prediction of its own.
func sequence(ops []op, next Step) Step {
	a := ops[0].test
	switch len(ops) {
	case 1:
		return func(f *Frame) bool { return a(f) && next(f) }
	case 2:
		b := ops[1].test
		return func(f *Frame) bool { return a(f) && b(f) && next(f) }
	}
	b, c := ops[1].test, ops[2].test
	if len(ops) > 3 {
		next = sequence(ops[3:], next)
	}
	return func(f *Frame) bool { return a(f) && b(f) && c(f) && next(f) }
}
