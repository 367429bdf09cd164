package coq

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

var classes = [...]string{
	model.Any: "Any", model.Number: "Number", model.Real: "Real", model.Integer: "Integer", model.Natural: "Natural",
	model.String: "Text", model.Boolean: "Boolean", model.Variable: "Symbol", model.VariableNotOtherwiseMentioned: "SymbolNotMentioned",
}

// pattern translates a part of a pattern that stands under depth of its ellipses.
func (s *scope) pattern(p model.Pattern, depth int) ir.Pattern {
	switch p := p.(type) {
	case *model.Literal:
		return ir.PLit{Value: p.Value}
	case *model.Builtin:
		return ir.PClass{Class: classes[p.Class]}
	case *model.VariableExcept:
		return ir.PClass{Class: "(SymbolExcept " + ir.Strings(symbolNames(p.Names)) + ")", Except: symbolNames(p.Names)}
	case *model.VariablePrefix:
		return ir.PClass{Class: "(SymbolPrefix " + ir.Quote(p.Prefix) + ")", Prefix: p.Prefix}
	case *model.Hole:
		return ir.PHole{}
	case *model.Name:
		name := ir.PBind{Binder: s.binder(p.Var, depth), Pattern: s.pattern(p.Pattern, depth)}
		if !s.splitting && slices.Contains(s.plugged, p.Var) && s.language.storesContexts() &&
			s.language.holdsHole(p.Pattern) && s.language.hasOneHole(p.Pattern, map[any]bool{}) {
			// A stored context can hold others, and only its pattern knows which hole is its own.
			return ir.PInHole{Outer: name, Inner: ir.PHole{}}
		}
		return name
	case *model.Mismatch:
		return ir.PBind{Binder: ir.Binder{Name: p.Group.Name(), Mismatch: true}, Pattern: s.pattern(p.Pattern, depth)}
	case *model.InHole:
		return ir.PInHole{Outer: s.patternWhile(true, p.Context, depth), Inner: s.pattern(p.Inner, depth)}
	case *model.HideHole:
		return ir.PHide{Pattern: s.patternWhile(false, p.Pattern, depth)}
	case *model.SideCondition:
		return ir.PSide{Pattern: s.pattern(p.Pattern, depth), Condition: s.escape(p.Test, ir.Condition)}
	case *model.View:
		return ir.PSide{Pattern: s.pattern(p.Pattern, depth), Condition: s.view(p)}
	case *model.List:
		return s.items(p.Items, depth)
	case *model.Unordered:
		var bag ir.PUnordered
		for _, item := range p.Items {
			if item.Repeats() {
				bag.Count, bag.Repeat = s.count(item.Ellipsis, depth), s.pattern(item.Pattern, depth+1)
			} else {
				bag.Items = append(bag.Items, s.pattern(item.Pattern, depth))
			}
		}
		return bag
	}
	return ir.PNt{Nonterminal: s.nonterminal(s.language, p)}
}

func (s *scope) patternWhile(splitting bool, p model.Pattern, depth int) ir.Pattern {
	defer func(before bool) { s.splitting = before }(s.splitting)
	s.splitting = splitting
	return s.pattern(p, depth)
}

func (s *scope) items(items []model.Item, depth int) ir.Pattern {
	switch {
	case len(items) == 0:
		return ir.PLit{Value: term.Null}
	case items[0].Repeats():
		return ir.PRepeat{Count: s.count(items[0].Ellipsis, depth), Item: s.pattern(items[0].Pattern, depth+1), Tail: s.items(items[1:], depth)}
	}
	return ir.PCons{Head: s.pattern(items[0].Pattern, depth), Tail: s.items(items[1:], depth)}
}

func (s *scope) count(e *model.Ellipsis, depth int) *ir.Binder {
	switch {
	case e.Length != nil:
		return new(s.binder(e.Length, depth))
	case e.Group != nil:
		return &ir.Binder{Name: e.Group.Name(), Mismatch: true}
	}
	return nil
}

func (s *scope) binder(v *model.Var, depth int) ir.Binder {
	if slices.Contains(s.bound, v) {
		return ir.Binder{Name: s.step(v, max(0, v.Depth-depth))}
	}
	s.gathered = include(s.gathered, s.name(v))
	return ir.Binder{Name: s.name(v)}
}

func (s *scope) lhs(p model.Pattern) ir.LHS {
	return ir.LHS{Plan: planner{language: s.language}.plan(p), Pattern: s.pattern(p, 0)}
}

func (s *scope) template(t model.Template) ir.Template {
	switch t := t.(type) {
	case *model.Const:
		return s.constant(t.Value, source.Span{})
	case *model.Defined:
		return s.constant(t.Definition.Value, t.Definition.At)
	case *model.Ref:
		return ir.TVar{Name: s.step(t.Var, t.Var.Depth)}
	case *model.Plug:
		return ir.TPlug{Outer: s.template(t.Context), Inner: s.template(t.Inner)}
	case *model.Call:
		return ir.TCall{Metafunction: s.mention(t.Function), Args: s.template(t.Args)}
	case *model.Ask:
		return ir.TAsk{Judgment: s.mention(t.Judgment), Args: s.template(t.Args)}
	case *model.Substitute:
		l := s.language
		if t.Language != nil {
			l = s.exporter.language(t.Language)
			s.user.use(&l.node)
		}
		return ir.TSubstitute{Language: l.Language, Args: s.template(t.Args)}
	case *model.Unquote:
		escape := ir.TEscape{Uses: s.names(t.Escape.Uses), Code: s.escape(t.Escape, ir.Escape).Ident}
		if len(s.ellipses) > 0 {
			return ir.TVar{Name: s.hoist("escape", escape)}
		}
		return escape
	}
	sequence, earlier := t.(*model.Sequence), len(s.aliases)
	list := s.elements(sequence.Elements, sequence.Tail)
	if len(s.ellipses) == 0 {
		for _, a := range s.aliases[earlier:] {
			list = ir.TLet{Name: a.name, Definition: a.definition, Body: list}
		}
		s.aliases = s.aliases[:earlier]
	}
	return list
}

func (s *scope) constant(v term.Value, at source.Span) ir.Template {
	c := s.classify(v)
	if s.user.opaque = s.user.opaque || c.foreign != nil; c.size > maxTestSize {
		return ir.TEscape{Code: s.largeConstant(s.user, v, at)}
	}
	return ir.TLit{Value: v}
}

func (s *scope) mention(m model.Definition) *ir.Definition {
	if s.redirect != nil {
		m = s.redirect(m)
	}
	d := s.definition(m)
	s.user.use(&d.node)
	return d.Definition
}

var emptyList = ir.TLit{Value: term.Null}

func (s *scope) elements(elements []model.Element, tail model.Template) ir.Template {
	if len(elements) == 0 {
		if tail == nil {
			return emptyList
		}
		return s.template(tail)
	}
	first := elements[0]
	var steps []string
	var item ir.Template
	if first.Ellipses == 0 {
		item = s.template(first.Template)
	} else {
		steps, item = s.repetition(first)
	}
	rest := s.elements(elements[1:], tail)
	switch {
	case first.Ellipses == 0 && first.Splice:
		return ir.TSplice{Items: item, Tail: rest}
	case first.Ellipses == 0:
		return ir.TCons{Head: item, Tail: rest}
	case first.Ellipses == 1 && !first.Splice:
		return ir.TRepeat{Steps: steps, Item: item, Tail: rest}
	}
	return ir.TSplice{Items: ir.TFlatten{Lists: ir.TRepeat{Steps: steps, Item: item, Tail: emptyList}}, Tail: rest}
}

// repetition translates what the last ellipsis of an element repeats. That is a list to
// splice, unless the element is a plain one with a single ellipsis.
func (s *scope) repetition(e model.Element) (steps []string, item ir.Template) {
	e.Ellipses--
	steps = s.repeated(func() {
		if e.Ellipses == 0 {
			item = s.template(e.Template)
		} else {
			item = s.elements([]model.Element{e}, nil)
		}
	})
	return steps, item
}

func named(name string) ir.LHS {
	return ir.LHS{Plan: ir.Keep, Pattern: ir.PBind{Binder: ir.Binder{Name: name}, Pattern: ir.PClass{Class: "Any"}}}
}

// withModes splits a premise on a judgment with modes, in a rule without them, where all the
// positions are patterns. The first part guesses the inputs, and is a Holds of no judgment.
// Both results are nil for any other premise.
func withModes(p model.Premise, depth int) (guess, judge model.Premise) {
	switch p := p.(type) {
	case *model.Each:
		if guess, judge = withModes(p.Premise, depth+1); guess != nil {
			return &model.Each{Premise: guess}, &model.Each{Premise: judge}
		}
	case *model.Holds:
		if p.Inputs != nil || p.Judgment.Kind == model.Modeless {
			break
		}
		guessed, inputs, outputs := &model.List{}, &model.Sequence{}, &model.List{}
		for i, item := range p.Outputs.Items {
			if i < len(p.Judgment.Modes) && p.Judgment.Modes[i] == model.Out {
				outputs.Items = append(outputs.Items, item)
				continue
			}
			var element model.Element
			if item.Repeats() {
				element.Ellipses = 1
			}
			input := &model.Var{Name: term.Intern("input"), Depth: depth + element.Ellipses}
			element.Template, item.Pattern = &model.Ref{Var: input}, &model.Name{Var: input, Pattern: item.Pattern}
			guessed.Items, inputs.Elements = append(guessed.Items, item), append(inputs.Elements, element)
		}
		return &model.Holds{Outputs: guessed}, &model.Holds{Judgment: p.Judgment, Inputs: inputs, Outputs: outputs}
	}
	return nil, nil
}

func (s *scope) addPremise(p model.Premise) {
	if guess, judge := withModes(p, 0); guess != nil {
		s.addPlainPremise(guess)
		p = judge
	}
	s.addPlainPremise(p)
}

func (s *scope) addPlainPremise(p model.Premise) {
	s.aliases, s.gathered = nil, nil
	premise := s.premise(p)
	for _, a := range s.aliases {
		s.premises = append(s.premises, ir.Where{LHS: named(a.name), Template: a.definition})
	}
	s.premises = append(s.premises, premise)
}

func (s *scope) premise(p model.Premise) ir.Premise {
	switch p := p.(type) {
	case *model.Where:
		defer s.bind(p.Pattern)
		return ir.Where{Template: s.template(p.Template), LHS: s.lhs(p.Pattern), Strict: p.Strict}
	case *model.Test:
		return ir.Provided{Template: s.template(p.Template)}
	case *model.Holds:
		var inputs ir.Template = emptyList
		if p.Inputs != nil {
			inputs = s.template(p.Inputs)
		}
		// The list of outputs is not a term of the model, and so not a binding form.
		outputs := cmp.Or(p.Outputs, &model.List{})
		lhs := ir.LHS{Plan: planner{language: s.language}.planItems(outputs.Items), Pattern: s.pattern(outputs, 0)}
		if s.bind(outputs); p.Judgment == nil {
			return ir.Guess{LHS: lhs}
		}
		return ir.Judge{Judgment: s.mention(p.Judgment), Inputs: inputs, Outputs: lhs}
	case *model.Each:
		var each ir.Each
		each.Steps = s.repeated(func() { each.Premise = s.premise(p.Premise) })
		each.Gathered = s.gathered
		return each
	}
	return s.fresh(p.(*model.Fresh))
}

func (s *scope) fresh(p *model.Fresh) ir.Premise {
	name, avoided := s.name(p.Var), s.names(s.bound)
	s.bound = include(s.bound, p.Var)
	if p.Like != nil {
		like := s.spelled.Unique("like")
		choose := ir.TEscape{Uses: append([]string{like}, avoided...), Code: "fresh_like"}
		return ir.Where{LHS: named(name), Template: ir.TLet{Name: like, Definition: s.template(p.Like), Body: choose}}
	}
	fresh := ir.Fresh{Name: name, Like: p.Var.Name.Name()}
	if p.Length != nil {
		fresh.AsLongAs = s.template(p.Length)
	}
	return fresh
}
