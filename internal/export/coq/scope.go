package coq

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
)

// A scope translates the parts of one rule, or of anything else that has variables of its own.
//
// In Coq an ellipsis lists the variables that it steps through, and rebinds them for each
// repetition. In Redex the innermost ellipses around a variable step through it, so that
// ((x x ...) ...) uses x in two ways at once. The second way gets an alias, which is bound
// outside all the ellipses. So is an escape, which runs once however often it is repeated.
type scope struct {
	*exporter
	user     *node
	owner    string // what to name escapes after
	language *language
	self     *model.Metafunction // whose clause this is
	// redirect, if not nil, gives the definition that a mention inside an escape stands for.
	redirect func(model.Definition) model.Definition

	spelled   ir.Namespace
	varNames  map[*model.Var]string
	plugged   []*model.Var // the variables that templates use as contexts
	splitting bool         // the present pattern is on the way to the hole of an in-hole
	bound     []*model.Var
	premises  []ir.Premise

	ellipses []*ellipsis        // around the present place, outermost first
	stepped  map[*model.Var]int // from which of them on a variable goes by its own name
	aliases  []alias            // to bind outside them
	gathered []string           // the variables that the present premise binds
}

type ellipsis struct{ steps []string }

type alias struct {
	name       string
	definition ir.Template
}

func (x *exporter) scope(user *node, owner string, l *language) *scope {
	user.use(&l.node)
	return &scope{exporter: x, user: user, owner: owner, language: l, varNames: map[*model.Var]string{}}
}

func (s *scope) name(v *model.Var) string {
	if _, ok := s.varNames[v]; !ok {
		s.varNames[v] = s.spelled.Unique(v.Name.Name())
	}
	return s.varNames[v]
}

func (s *scope) names(vars []*model.Var) []string {
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = s.name(v)
	}
	return names
}

func (s *scope) bind(p model.Pattern) {
	for _, v := range model.Vars(p) {
		s.bound = include(s.bound, v)
	}
}

func include[T comparable](set []T, item T) []T {
	if slices.Contains(set, item) {
		return set
	}
	return append(set, item)
}

// repeated runs translate under one more ellipsis, and returns what that steps through.
func (s *scope) repeated(translate func()) []string {
	if len(s.ellipses) == 0 {
		s.stepped = map[*model.Var]int{}
	}
	e := &ellipsis{}
	s.ellipses = append(s.ellipses, e)
	translate()
	s.ellipses = s.ellipses[:len(s.ellipses)-1]
	return e.steps
}

// step has the innermost ellipses step through v, and returns the name that it then goes by.
func (s *scope) step(v *model.Var, levels int) string {
	name, first := s.name(v), max(0, len(s.ellipses)-levels)
	if len(s.ellipses) == 0 {
		return name
	}
	if known, ok := s.stepped[v]; !ok {
		s.stepped[v] = first
	} else if known != first {
		name = s.hoist(name+"'", ir.TVar{Name: name})
	}
	for _, e := range s.ellipses[first:] {
		e.steps = include(e.steps, name)
	}
	return name
}

func (s *scope) hoist(like string, definition ir.Template) string {
	name := s.spelled.Unique(like)
	s.aliases = append(s.aliases, alias{name, definition})
	return name
}
