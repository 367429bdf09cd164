// Package rec reads and runs specifications in the format of the Rewrite Engines Competition:
// first-order, many-sorted, conditional rules, evaluated innermost first.
package rec

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/dtree"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// A Spec is a well-sorted specification together with all that it includes.
type Spec struct {
	symbols []*symbol
	byName  map[string]*symbol
	goals   []*lambda.Term
}

type symbol struct {
	term     *lambda.Term
	at       source.Span
	params   []string // sorts
	result   string
	rules    []rule
	patterns []*dtree.Pattern // by rule
}

type rule struct {
	rhs        *lambda.Term
	conditions []condition
	at         source.Span // without the conditions
}

type condition struct {
	left, right *lambda.Term
	equal       bool
	at          source.Span
}

// Read reads a specification. Those that it includes are looked for beside it and then in the
// folders of include. The error is a *source.Diagnostic.
func Read(file *source.File, include []string) (spec *Spec, err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *source.Diagnostic:
			spec, err = nil, p
		default:
			panic(p)
		}
	}()
	r := &reader{
		Spec:      &Spec{byName: map[string]*symbol{}},
		include:   include,
		seen:      map[string]bool{filepath.Clean(file.Name): true},
		sorts:     map[string]bool{},
		variables: map[string]string{},
	}
	// A file may use what a later one declares, so all declarations are read before any rule.
	r.declarations(file)
	for _, sort := range r.sortUses {
		if !r.sorts[sort.Text()] {
			panic(undeclared("sort", sort, slices.Collect(maps.Keys(r.sorts))))
		}
	}
	for _, part := range r.parts {
		r.scanner = part.rest
		maps.Copy(r.variables, part.variables)
		r.rulesAndGoals()
	}
	return r.Spec, nil
}

type reader struct {
	*Spec
	*scanner
	include   []string
	seen      map[string]bool // paths
	parts     []part          // each after those that it includes
	sorts     map[string]bool
	sortUses  []source.Span
	variables map[string]string // their sorts
	bound     map[string]*lambda.Term
	side      side
}

// A part is a file that has been read up to its rules.
type part struct {
	rest      *scanner
	variables map[string]string
}

// A side says what a variable means in the term being read.
type side uint8

const (
	binding side = iota
	using
	ground
)

func undeclared(what string, name source.Span, known []string) *source.Diagnostic {
	d := source.Errorf(name, "the %s %s is not declared", what, name.Text())
	if near := source.Nearest(name.Text(), slices.Values(known)); near != "" {
		d.Message += "; did you mean " + near + "?"
	}
	return d
}

func (r *reader) declarations(file *source.File) {
	s := &scanner{file: file}
	s.advance()
	s.expect("REC-SPEC")
	s.name("the name of the specification")
	if s.accept(":") {
		for _, name := range s.names() {
			r.includeSpec(name)
		}
	}
	if s.accept("SORTS") {
		for _, sort := range s.names() {
			r.sorts[sort.Text()] = true
		}
	}
	for _, section := range []string{"CONS", "OPNS"} {
		if s.accept(section) {
			for s.atName() {
				r.declareSymbols(s)
			}
		}
	}
	variables := map[string]string{}
	if s.accept("VARS") {
		for s.atName() {
			names := s.names()
			s.expect(":")
			sort := r.useSort(s)
			for _, name := range names {
				variables[name.Text()] = sort
			}
		}
	}
	r.parts = append(r.parts, part{s, variables})
}

func (r *reader) includeSpec(name source.Span) {
	lower := strings.ToLower(name.Text()) + ".rec"
	for _, folder := range append([]string{filepath.Dir(name.File.Name)}, r.include...) {
		for _, base := range []string{lower, name.Text() + ".rec"} {
			path := filepath.Join(folder, base)
			if r.seen[path] {
				return
			}
			if file, err := source.ReadFile(path); err == nil {
				r.seen[path] = true
				r.declarations(file)
				return
			}
		}
	}
	panic(source.Errorf(name, "cannot include %s: no readable %s is beside this file or in a folder given by -I",
		name.Text(), lower))
}

func (r *reader) useSort(s *scanner) string {
	sort := s.name("a sort")
	r.sortUses = append(r.sortUses, sort)
	return sort.Text()
}

func (r *reader) declareSymbols(s *scanner) {
	names := s.names()
	s.expect(":")
	var params []string
	for s.atName() {
		params = append(params, r.useSort(s))
	}
	s.expect("->")
	result := r.useSort(s)
	for _, name := range names {
		if old := r.byName[name.Text()]; old == nil {
			term := lambda.NewAtom(lambda.Const, len(r.symbols), name.Text())
			sym := &symbol{term: term, at: name, params: params, result: result}
			r.symbols, r.byName[name.Text()] = append(r.symbols, sym), sym
		} else if old.result != result || !slices.Equal(old.params, params) {
			panic(source.Errorf(name, "%s is declared again with other sorts", name.Text()).
				Notef(old.at, "the first declaration"))
		}
	}
}

func (r *reader) rulesAndGoals() {
	if r.accept("RULES") {
		for r.atName() {
			r.rule()
		}
	}
	if r.side = ground; r.accept("EVAL") {
		for r.atName() {
			goal, _ := r.term("", 0)
			r.goals = append(r.goals, goal)
		}
	}
	r.atName() // refuses a META block here too
	if r.expect("END-SPEC"); r.token() != "" {
		r.unexpected("nothing after END-SPEC")
	}
}

func (r *reader) rule() {
	start := r.span()
	r.side, r.bound = binding, map[string]*lambda.Term{}
	lhs, sort := r.term("", 0)
	head, _ := lhs.Spine()
	if head.Kind != lambda.Const {
		panic(source.Errorf(start, "the left-hand side of a rule cannot be a variable"))
	}
	r.expect("->")
	r.side = using
	rhs, _ := r.term(sort, 0)
	rule := rule{rhs: rhs, at: r.file.Span(int(start.Start), r.previous)}
	for keyword := "if"; r.accept(keyword); keyword = "and-if" {
		var c condition
		from := r.start
		c.left, sort = r.term("", 0)
		if c.equal = r.accept("="); !c.equal && !r.accept("<>") {
			r.unexpected("= or <>")
		}
		c.right, _ = r.term(sort, 0)
		c.at = r.file.Span(from, r.previous)
		rule.conditions = append(rule.conditions, c)
	}
	sym := r.symbols[head.Index]
	sym.rules = append(sym.rules, rule)
	sym.patterns = append(sym.patterns, dtree.NewPattern(lhs, len(rule.conditions), nil))
}

// term reads a term of the wanted sort, or of any sort if that is "".
func (r *reader) term(wanted string, depth limit.Depth) (t *lambda.Term, sort string) {
	name := r.name("a term")
	sym := r.byName[name.Text()]
	sort, isVariable := r.variables[name.Text()]
	switch {
	case isVariable && (sym == nil || r.side != ground && r.token() != "("):
		t = r.variable(name)
	case sym == nil:
		panic(undeclared("name", name, slices.AppendSeq(slices.Collect(maps.Keys(r.byName)), maps.Keys(r.variables))))
	case depth.Full():
		t, sort = limit.OnNewStack(func() *lambda.Term { return r.application(sym, name, 0) }), sym.result
	default:
		t, sort = r.application(sym, name, depth), sym.result
	}
	if wanted != "" && sort != wanted {
		panic(source.Errorf(r.file.Span(int(name.Start), r.previous),
			"this term has the sort %s, but %s is expected", sort, wanted))
	}
	return t, sort
}

func (r *reader) variable(name source.Span) *lambda.Term {
	switch {
	case r.side == ground:
		panic(source.Errorf(name, "a term to evaluate cannot hold the variable %s", name.Text()))
	case r.token() == "(":
		panic(source.Errorf(name, "the variable %s cannot take arguments", name.Text()))
	case r.bound[name.Text()] != nil:
	case r.side == using:
		panic(source.Errorf(name, "the variable %s does not occur in the left-hand side", name.Text()))
	default:
		r.bound[name.Text()] = lambda.NewVar(len(r.bound))
	}
	return r.bound[name.Text()]
}

func (r *reader) application(sym *symbol, name source.Span, depth limit.Depth) *lambda.Term {
	args := make([]*lambda.Term, 0, len(sym.params))
	if r.accept("(") && !r.accept(")") {
		for more := true; more; more = r.accept(",") || r.accept(";") {
			wanted := ""
			if len(args) < len(sym.params) {
				wanted = sym.params[len(args)]
			}
			arg, _ := r.term(wanted, depth+1)
			args = append(args, arg)
		}
		r.expect(")")
	}
	if len(args) != len(sym.params) {
		panic(source.Errorf(name, "%s has arity %d, but is applied to %d", name.Text(), len(sym.params), len(args)).
			Notef(sym.at, "its declaration"))
	}
	return lambda.Apply(sym.term, args...)
}

// Draw returns the decision tree of a symbol, or nil if there is no such symbol.
func (s *Spec) Draw(name string) *dtree.Picture {
	sym := s.byName[name]
	if sym == nil {
		return nil
	}
	return dtree.Draw(name, sym.patterns, dtree.Labels{
		Const:     func(h dtree.Head) string { return s.symbols[h].term.Name },
		Rule:      func(rule int) string { return sym.rules[rule].at.Text() },
		Condition: func(rule, i int) string { return sym.rules[rule].conditions[i].at.Text() },
	})
}

// Names returns the names of the symbols.
func (s *Spec) Names() []string { return slices.Collect(maps.Keys(s.byName)) }
