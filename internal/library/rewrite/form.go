package rewrite

import (
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// The conditions that may follow a rule.
const (
	sideCondition  = "side-condition"
	notFree        = "not-free"
	convertible    = "convertible"
	notConvertible = "not-convertible"
)

func defineSystem(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var name *syntax.Syntax
	c.Parse(form, "(_ name:id language:id rule ...)", &name, new(*syntax.Syntax), new([]*syntax.Syntax))
	return c.Quasi("(define-values ($1) $2)", name, c.Later(form, func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		u := parse.NewUnit(c)
		draft := parseSystem(u, c.List(form)[1:])
		return redex.Form(u, func(m *vm.Machine, l *bridge.Linker, _ []vm.Value) vm.Value {
			s := draft.link(l)
			if s.lang.Nonterminals == nil {
				panic(s.errorf(m, s.at, "cannot use the language %s before its definition", s.lang.Name))
			}
			s.idle = append(s.idle, s.instantiate(m)) // reports faulty rules now
			return s
		})
	}))
}

func parseSystem(u *parse.Unit, parts []*syntax.Syntax) *system {
	lang := u.Language(parts[1])
	s := &system{name: parts[0].Name(), at: u.Form.At, lang: lang.Model}
	for parts = parts[2:]; len(parts) > 0; parts = parts[1:] {
		if parts[0].Keyword() == nil {
			s.rules = append(s.rules, parseRule(u.Scope(lang), parts[0]))
			continue
		}
		if !u.Match(parts[0], "#:ac") || len(parts) == 1 {
			panic(u.Errorf(parts[0], "expected #:ac operator, #:ac (operator unit) or a rule"))
		}
		parts = parts[1:]
		op, name := operator{}, parts[0]
		if !name.IsID() {
			var unit *syntax.Syntax
			u.Parse(parts[0], "(operator:id unit)", &name, &unit)
			op.unit = unit.Datum()
		}
		if op.name = name.Symbol(); !lang.Grammar.Mentions(op.name) {
			panic(u.Errorf(name, "%s is not a literal of the language %s", name.Name(), lang.Model.Name))
		}
		s.operators = append(s.operators, op)
	}
	return s
}

func parseRule(scope *parse.Scope, form *syntax.Syntax) rule {
	var left, right *syntax.Syntax
	var extras []*syntax.Syntax
	scope.Parse(form, "('--> left right condition ...)", &left, &right, &extras)
	r := rule{left: scope.Pattern(left), at: form.At}
	r.right = scope.Template(right)
	for _, extra := range extras {
		var kind, a, b *syntax.Syntax
		switch {
		case scope.Match(extra, "name:str", &a):
		case scope.Match(extra, "(kind:id test)", &kind, &a) && kind.Name() == sideCondition:
			r.conditions = append(r.conditions, condition{sideCondition, []model.Template{&model.Unquote{Escape: scope.Escape(a)}}, extra.At})
		case scope.Match(extra, "(kind:id a b)", &kind, &a, &b) &&
			(kind.Name() == notFree || kind.Name() == convertible || kind.Name() == notConvertible):
			r.conditions = append(r.conditions, condition{kind.Name(), []model.Template{scope.Template(a), scope.Template(b)}, extra.At})
		default:
			panic(scope.Errorf(extra, "expected the rule's name as a string, (side-condition expression), "+
				"(not-free binder variable), (convertible term term) or (not-convertible term term)"))
		}
	}
	return r
}

// link returns the system with its escapes and definitions filled in.
func (s *system) link(l *bridge.Linker) *system {
	linked := &system{name: s.name, at: s.at, lang: l.Language(s.lang), operators: s.operators}
	for _, draft := range s.rules {
		r := rule{left: l.Pattern(draft.left), right: l.Template(draft.right), at: draft.at}
		for _, c := range draft.conditions {
			operands := make([]model.Template, len(c.operands))
			for i, operand := range c.operands {
				operands[i] = l.Template(operand)
			}
			r.conditions = append(r.conditions, condition{c.kind, operands, c.at})
		}
		linked.rules = append(linked.rules, r)
	}
	return linked
}
