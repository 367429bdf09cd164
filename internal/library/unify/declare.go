package unify

import (
	"errors"
	"slices"

	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func defineNotation(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var name, language, abstraction, application *syntax.Syntax
	parts := func(c *expand.Context, form *syntax.Syntax) {
		if !c.Match(form, "(_ name:id language:id #:application production #:abstraction production)", &name, &language, &application, &abstraction) {
			c.Parse(form, "(_ name:id language:id #:abstraction production #:application production)", &name, &language, &abstraction, &application)
		}
	}
	parts(c, form)
	return c.Quasi("(define-values ($1) $2)", name, c.Later(form, func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		parts(c, form)
		u := parse.NewUnit(c)
		draft := u.Language(language).Model
		return redex.Form(u, func(m *vm.Machine, l *bridge.Linker, _ []vm.Value) vm.Value {
			check := func(at *syntax.Syntax, err error) {
				if err != nil {
					raised := m.Errorf(bridge.ExnRedex, "define-lambda-notation: %v", err)
					raised.At = at.At
					panic(raised)
				}
			}
			n, err := newNotation(name.Name(), redex.LanguageFor(m, l, draft))
			check(language, err)
			check(abstraction, n.declareAbstraction(abstraction.Datum()))
			check(application, n.declareApplication(application.Datum()))
			return n
		})
	}))
}

func newNotation(name string, lang *model.Language) (*languageNotation, error) {
	n := &languageNotation{name: name, lang: lang, outliner: binding.NewOutliner(lang)}
	if n.outliner == nil {
		return nil, errors.New("binding forms with #:exports are not supported")
	}
	for _, nt := range lang.Nonterminals {
		for _, production := range nt.Productions {
			if s := shapeOf(production.Pattern); s.isList() {
				n.productions = append(n.productions, s)
			}
		}
	}
	return n, nil
}

func (n *languageNotation) production(written term.Value) (*shape, error) {
	for _, s := range n.productions {
		if s.spells(n.lang, written) {
			return s, nil
		}
	}
	return nil, errors.New(term.Abridge(written, term.WriteMode, shownWidth) + " is not among the list productions of " + n.lang.Name)
}

// declareAbstraction takes the first slot for variables as the binder, and the last slot that may
// hold an abstraction as the body.
func (n *languageNotation) declareAbstraction(written term.Value) error {
	s, err := n.production(written)
	if err != nil {
		return err
	}
	a := &n.abstraction
	a.shape = s
	for _, slot := range s.slots() {
		choices := alternatives(n.lang, slot.slot)
		if a.binder == nil && len(choices) > 0 && !slices.ContainsFunc(choices, func(s *shape) bool { return !s.isVariable() }) {
			a.binder, a.stem = slot, "x"
			if prefix, ok := choices[0].slot.(*model.VariablePrefix); ok {
				a.stem = prefix.Prefix
			}
		} else if slices.ContainsFunc(choices, func(s *shape) bool { return s.spells(n.lang, written) }) {
			a.body = slot
		}
	}
	if a.binder == nil || a.body == nil {
		return errors.New("an abstraction needs a variable, and a body that may be an abstraction too")
	}
	a.annotations = slices.DeleteFunc(s.slots(), func(slot *shape) bool { return slot == a.binder || slot == a.body })
	parameter := slices.DeleteFunc(s.slots(), func(slot *shape) bool { return slot == a.body })
	if repeated := s.repeated(); len(repeated) > 1 || len(repeated) == 1 && !slices.Equal(repeated[0].slots(), parameter) {
		return errors.New("an abstraction may have one ellipsis, around its variable and annotations")
	}
	return nil
}

func (n *languageNotation) declareApplication(written term.Value) error {
	s, err := n.production(written)
	if err != nil {
		return err
	}
	slots, repeated := s.slots(), s.repeated()
	if len(slots) != 2 || len(repeated) > 1 || len(repeated) == 1 && !slices.Equal(repeated[0].slots(), slots[1:]) {
		return errors.New("an application needs a function and then an argument, which may have an ellipsis")
	}
	n.application = application{shape: s, function: slots[0], argument: slots[1], variadic: len(repeated) > 0}
	for _, choice := range alternatives(n.lang, slots[0].slot) {
		if name, ok := choice.literal.(*term.Symbol); ok {
			n.application.operators = append(n.application.operators, name)
		}
	}
	return nil
}
