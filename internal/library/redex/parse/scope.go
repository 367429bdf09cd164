package parse

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// A Scope holds the pattern variables of one rule while its parts are parsed from left to right.
//
// As in Redex, two patterns share a variable if they spell it alike, while a template or an
// escape sees it only by the rules of hygiene.
type Scope struct {
	*Unit
	lang *LanguageName // nil for a term in no language
	vars []*variable   // oldest first

	// An ellipsis can step only through a variable of the rule, so a sequence that host code
	// bound around the rule gets one. These premises bind them.
	imports []model.Premise
	// strict makes a name that looks like a variable but is unbound an error, as in judgments.
	strict bool
}

type variable struct {
	*model.Var
	binders []*syntax.Syntax
	loose   bool // a later pattern binds the name anew and is not constrained by it
}

// Scope starts a rule of a language.
func (u *Unit) Scope(lang *LanguageName) *Scope { return &Scope{Unit: u, lang: lang} }

// Language returns the language of the rule.
func (s *Scope) Language() *LanguageName { return s.lang }

func (s *Scope) declare(id *syntax.Syntax, depth int) *variable {
	v := &variable{Var: &model.Var{Name: id.Symbol(), Depth: depth, At: id.At}, binders: []*syntax.Syntax{id}}
	s.vars = append(s.vars, v)
	return v
}

// lookup returns the variable that id refers to, or nil.
func (s *Scope) lookup(id *syntax.Syntax) *variable {
	for _, v := range slices.Backward(s.vars) {
		if v.Name != id.Symbol() {
			continue
		}
		for _, binder := range v.binders {
			if binder.Scopes().SubsetOf(id.Scopes()) {
				return v
			}
		}
	}
	return nil
}

// A view is a variable as a piece of host code sees it. A side condition under an ellipsis sees
// one repetition at a time, so depth may be less than the variable's own.
type view struct {
	*variable
	depth int
}

func whole(vars []*variable) []view {
	views := make([]view, len(vars))
	for i, v := range vars {
		views[i] = view{v, v.Depth}
	}
	return views
}

// An environment is the compile-time bindings to be put around a piece of host code.
type environment struct {
	ids    []*syntax.Syntax
	values []any
}

// add binds id, unless it is bound already: inner bindings must come first.
func (env *environment) add(id *syntax.Syntax, value any) {
	if !slices.ContainsFunc(env.ids, func(other *syntax.Syntax) bool { return syntax.SameBinder(id, other) }) {
		env.ids, env.values = append(env.ids, id), append(env.values, value)
	}
}

// expose makes each view a term variable, and returns the host variables behind them.
func (env *environment) expose(views []view) []*Place {
	places := make([]*Place, len(views))
	for i, v := range slices.Backward(views) {
		places[i] = &Place{Var: &core.Var{Name: v.Name, At: v.At}}
		for _, id := range v.binders {
			env.add(id, &TermVariable{Place: places[i], Depth: v.depth, hides: id})
		}
	}
	return places
}

func (env *environment) around(c *expand.Context, body *syntax.Syntax) *syntax.Syntax {
	if len(env.ids) == 0 {
		return body
	}
	return c.LetValues(env.ids, env.values, body)
}

func (s *Scope) variableOf(v *model.Var) *variable {
	return s.vars[slices.IndexFunc(s.vars, func(w *variable) bool { return w.Var == v })]
}

// Expose returns body with some variables of the scope visible to term, and a new host variable
// for each, which the caller must bind around it.
func (s *Scope) Expose(vars []*model.Var, body *syntax.Syntax) (*syntax.Syntax, []*core.Var) {
	views := make([]view, len(vars))
	for i, v := range vars {
		views[i] = view{s.variableOf(v), v.Depth}
	}
	var env environment
	hosts := make([]*core.Var, len(vars))
	for i, place := range env.expose(views) {
		hosts[i] = place.Var
	}
	return env.around(s.Context, body), hosts
}

// Lambda returns an expression for a procedure of vars, in whose body term can see them.
func (s *Scope) Lambda(vars []*model.Var, body *syntax.Syntax) *syntax.Syntax {
	inner, params := s.Expose(vars, body)
	return expand.Expanded(lambda(params, s.Expand(inner), body))
}

// Binders returns the identifiers that bind a variable of the scope.
func (s *Scope) Binders(v *model.Var) []*syntax.Syntax { return s.variableOf(v).binders }

func lambda(vars []*core.Var, body core.Expr, at *syntax.Syntax) *core.Lambda {
	params := make([]core.Param, len(vars))
	for i, v := range vars {
		params[i].Var = v
	}
	return &core.Lambda{Node: core.Node{At: at.At}, Params: params, Body: body}
}

// Escape parses a host expression that sees the variables bound so far.
func (s *Scope) Escape(e *syntax.Syntax) *model.Escape { return s.escape(e, whole(s.vars), nil) }

// escape makes e a procedure of the leading parameters and of those variables that it turns out
// to use. If it calls the metafunction being defined, the operand takes that function first,
// since an extension that inherits the clause puts itself there.
func (s *Scope) escape(e *syntax.Syntax, views []view, leading []*core.Var) *model.Escape {
	escape := &model.Escape{At: e.At}
	if s.skimming {
		return escape
	}
	var env environment
	places := env.expose(views)
	var self MetafunctionName
	if s.selfID != nil {
		self.Model = s.Value(s.selfID).(*MetafunctionName).Model
		self.Var = &core.Var{Name: s.selfID.Symbol(), At: s.selfID.At}
		env.add(s.selfID, &self)
	}
	body, params := s.Expand(env.around(s.Context, e)), leading
	for i, place := range places {
		if place.used {
			escape.Uses, params = append(escape.Uses, views[i].Var), append(params, place.Var)
		}
	}
	operand := lambda(params, body, e)
	escape.Expr = operand
	if self.used {
		escape.Self, operand = self.Model, lambda([]*core.Var{self.Var}, operand, e)
	}
	s.Slots, s.Operands = append(s.Slots, escape), append(s.Operands, expand.Expanded(operand))
	return escape
}
