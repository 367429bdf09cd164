package egison

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Shape is a primitive-pattern pattern, which is matched against a pattern.
type Shape struct {
	Kind ShapeKind
	Name *term.Symbol // of a constructor
	Args []Shape
}

// A ShapeKind says which patterns fit a Shape.
type ShapeKind uint8

// The kinds of shape.
const (
	Hole             ShapeKind = iota // $ takes any pattern
	ValueShape                        // ,$y takes a value pattern
	ConstructorShape                  // takes that constructor, if its arguments fit
)

// fit reports whether p has the shape, and collects what its holes and values stand for.
func (shape *Shape) fit(p Pattern, holes *[]Pattern, values *[]*Value) bool {
	switch shape.Kind {
	case Hole:
		*holes = append(*holes, p)
		return true
	case ValueShape:
		v, ok := p.(*Value)
		*values = append(*values, v)
		return ok
	}
	c, ok := p.(*Constructor)
	if !ok || c.Name != shape.Name || len(c.Args) != len(shape.Args) {
		return false
	}
	for i := range shape.Args {
		if !shape.Args[i].fit(c.Args[i], holes, values) {
			return false
		}
	}
	return true
}

// A Clause of a user's matcher handles the patterns of one shape.
type Clause struct {
	Shape Shape
	// Matchers is a procedure of no arguments, so that a matcher may mention itself. It returns a
	// list with a matcher for each hole.
	Matchers term.Value
	// Targets is a procedure of the target and the shape's values. It returns NoFit, or a
	// collection with a tuple of targets for each way to take the target apart. The tuple for a
	// single hole is the target itself.
	Targets term.Value
	At      source.Span
}

// NoFit says that none of a clause's data patterns fits the target.
type NoFit struct{}

// A UserMatcher is the value of a matcher expression.
type UserMatcher struct {
	Clauses []Clause
	At      source.Span
}

func (*UserMatcher) String() string { return "#<matcher>" }

// step commits to the first clause that fits the pattern.
func (m *UserMatcher) step(s *Search, from state) {
	var holes []Pattern
	var values []*Value
	for i := range m.Clauses {
		holes, values = holes[:0], values[:0]
		if clause := &m.Clauses[i]; clause.Shape.fit(from.top.pattern, &holes, &values) {
			clause.apply(s, from, holes, values)
			return
		}
	}
	err := source.Errorf(from.top.pattern.Span(), "no clause of the matcher fits this pattern")
	err.Notef(m.At, "the matcher is defined here")
	panic(err)
}

func (c *Clause) apply(s *Search, from state, holes []Pattern, values []*Value) {
	a := from.top
	args := append(make([]term.Value, 0, 1+len(values)), concrete(s.host, a.target))
	for _, p := range values {
		args = append(args, s.value(p, from))
	}
	result := s.host.Call(c.Targets, args...)
	if _, unfit := result.(NoFit); unfit {
		if s.Lenient {
			return
		}
		panic(c.errorf(a, "no data pattern of the clause fits the target\n  target: %s", s.show(a.target)))
	}
	ways, ok := open(s.host, result)
	if !ok {
		panic(c.errorf(a, "the clause must give a list or stream of next targets\n  given: %s", s.show(result)))
	}
	matchers := make([]Matcher, 0, len(holes))
	for v := range term.Elements(s.host.Call(c.Matchers)) {
		m := AsMatcher(v)
		if m == nil {
			panic(c.errorf(a, "expected a next matcher\n  given: %s", s.show(v)))
		}
		matchers = append(matchers, m)
	}
	s.several(from, lazily(func(s *Search) (*atom, outcome) {
		way := ways.next(s.host)
		switch {
		case way == nil:
			return nil, exhausted
		case len(holes) == 1:
			return a.with(holes[0], matchers[0], way, a.next), found
		}
		targets, proper := term.Slice(way)
		if !proper || len(targets) != len(holes) {
			panic(c.errorf(a, "the clause has %s, so each of its next targets must be a list of %s\n  given: %s",
				source.Count(len(holes), "hole"), source.Count(len(holes), "element"), s.show(way)))
		}
		return a.replace(holes, func(i int) Matcher { return matchers[i] }, targets), found
	}))
}

func (c *Clause) errorf(a *atom, format string, args ...any) *source.Diagnostic {
	err := source.Errorf(c.At, "matcher: "+format, args...)
	if at := a.pattern.Span(); at.Known() {
		err.Notef(at, "while matching this pattern")
	}
	return err
}
