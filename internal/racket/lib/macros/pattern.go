package macros

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A pattern is a compiled pattern of syntax-case or syntax-rules. A variable under n ellipses
// matches lists of syntax nested n deep.
type pattern struct {
	root      matcher
	variables []patternBinder
}

type patternBinder struct {
	id    *syntax.Syntax
	depth int
}

type matcher func(st *matchState, s *syntax.Syntax) bool

type matchState struct {
	same   func(input, literal *syntax.Syntax) bool
	values []vm.Value
}

// match returns the values of the variables, and whether s matches.
func (p *pattern) match(s *syntax.Syntax, same func(input, literal *syntax.Syntax) bool) ([]vm.Value, bool) {
	st := &matchState{same, make([]vm.Value, len(p.variables))}
	return st.values, p.root(st, s)
}

type patternCompiler struct {
	c        *expand.Context
	literals []*syntax.Syntax
	escaped  bool // inside (... pattern), where an ellipsis is an ordinary name
	pattern
}

func compilePattern(c *expand.Context, s *syntax.Syntax, literals []*syntax.Syntax) *pattern {
	pc := &patternCompiler{c: c, literals: literals}
	pc.root = pc.compile(s, 0)
	return &pc.pattern
}

func (pc *patternCompiler) isLiteral(id *syntax.Syntax) bool {
	return slices.ContainsFunc(pc.literals, func(literal *syntax.Syntax) bool { return syntax.SameBinder(literal, id) })
}

func (pc *patternCompiler) isEllipsis(s *syntax.Syntax) bool {
	return !pc.escaped && isEllipsis(pc.c, s)
}

// isEllipsis goes by spelling too, since ... is only ever bound in order to be an ellipsis.
func isEllipsis(c *expand.Context, s *syntax.Syntax) bool {
	return s.Name() == "..." && c.Var(s) == nil && !vm.Is[*Variable](c.Value(s))
}

func (pc *patternCompiler) compile(s *syntax.Syntax, depth int) matcher {
	switch datum := s.E().(type) {
	case *term.Symbol:
		return pc.identifier(s, depth)
	case *term.Pair, term.Empty:
		return pc.list(s, depth)
	case *term.Vector:
		elements := pc.list(s.Like(term.List(datum.Items...)), depth)
		return func(st *matchState, s *syntax.Syntax) bool {
			v, ok := s.E().(*term.Vector)
			return ok && elements(st, s.Like(term.List(v.Items...)))
		}
	case *term.Box:
		content := pc.compile(datum.Value.(*syntax.Syntax), depth)
		return func(st *matchState, s *syntax.Syntax) bool {
			b, ok := s.E().(*term.Box)
			return ok && content(st, b.Value.(*syntax.Syntax))
		}
	case *vm.Struct:
		fields := pc.list(s.Like(term.List(datum.Fields...)), depth)
		return func(st *matchState, s *syntax.Syntax) bool {
			v, ok := s.E().(*vm.Struct)
			return ok && v.Type.Prefab && v.Type.Name == datum.Type.Name && fields(st, s.Like(term.List(v.Fields...)))
		}
	}
	datum := s.Datum()
	return func(_ *matchState, s *syntax.Syntax) bool { return !s.IsPair() && term.Equal(s.Datum(), datum) }
}

func (pc *patternCompiler) identifier(id *syntax.Syntax, depth int) matcher {
	switch {
	case pc.isEllipsis(id): // even among the literals, which count only where it is escaped
		panic(pc.c.Errorf(id, "misplaced ellipsis in pattern"))
	case pc.isLiteral(id):
		literal := pc.c.Prune(id)
		return func(st *matchState, s *syntax.Syntax) bool { return s.IsID() && st.same(s, literal) }
	case id.Name() == "_" && (pc.c.Is(id, "_") || pc.binds(id)): // mzscheme does not bind it, so there it is a variable
		return func(*matchState, *syntax.Syntax) bool { return true }
	}
	if pc.binds(id) {
		panic(pc.c.Errorf(id, "variable used twice in pattern"))
	}
	index := len(pc.variables)
	pc.variables = append(pc.variables, patternBinder{id, depth})
	return func(st *matchState, s *syntax.Syntax) bool {
		st.values[index] = s
		return true
	}
}

func (pc *patternCompiler) binds(id *syntax.Syntax) bool {
	return slices.ContainsFunc(pc.variables, func(earlier patternBinder) bool { return syntax.SameBinder(earlier.id, id) })
}

func (pc *patternCompiler) list(s *syntax.Syntax, depth int) matcher {
	items, tail := s.Split()
	if len(items) == 2 && tail == nil && pc.isEllipsis(items[0]) {
		pc.escaped = true
		defer func() { pc.escaped = false }()
		return pc.compile(items[1], depth)
	}
	l := &listPattern{}
	for i := 0; i < len(items); i++ {
		switch {
		case l.repeated != nil:
			l.after = append(l.after, pc.compile(items[i], depth))
		case i+1 < len(items) && pc.isEllipsis(items[i+1]):
			l.first = len(pc.variables)
			l.repeated = pc.compile(items[i], depth+1)
			l.end = len(pc.variables)
			i++
		default:
			l.before = append(l.before, pc.compile(items[i], depth))
		}
	}
	if tail != nil {
		l.tail = pc.compile(tail, depth)
	}
	return l.match
}

// A listPattern is (before ... repeated <ellipsis> after ... . tail). repeated and tail may be nil.
type listPattern struct {
	before, after  []matcher
	repeated, tail matcher
	first, end     int // the variables of repeated
}

func (l *listPattern) match(st *matchState, s *syntax.Syntax) bool {
	items, tail := s.Split()
	spare := len(items) - len(l.before) - len(l.after)
	if spare < 0 || l.tail == nil && (tail != nil || l.repeated == nil && spare > 0) || !matchEach(st, l.before, items) {
		return false
	}
	items = items[len(l.before):]
	if l.repeated != nil {
		if !l.matchRepeated(st, items[:spare]) || !matchEach(st, l.after, items[spare:]) {
			return false
		}
		items = nil
	}
	return l.tail == nil || l.tail(st, s.Rebuild(items, tail))
}

func matchEach(st *matchState, matchers []matcher, items []*syntax.Syntax) bool {
	for i, m := range matchers {
		if !m(st, items[i]) {
			return false
		}
	}
	return true
}

func (l *listPattern) matchRepeated(st *matchState, items []*syntax.Syntax) bool {
	values := st.values[l.first:l.end]
	lists := make([]term.Builder, len(values))
	for _, item := range items {
		if !l.repeated(st, item) {
			return false
		}
		for i, v := range values {
			lists[i].Add(v)
		}
	}
	for i := range values {
		values[i] = lists[i].List()
	}
	return true
}
