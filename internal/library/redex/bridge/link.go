package bridge

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Linker copies the parts of a draft, with each slot replaced by its value at run time.
// The copies share the draft's variables.
type Linker struct {
	s      *Session
	linked map[any]any // from a part of the draft to its copy
}

// Link returns a linker for the slots of a parse.Unit, given the values of its operands.
func (s *Session) Link(m *vm.Machine, slots []any, operands []vm.Value) *Linker {
	return s.link(m, slots, operands, nil, nil)
}

// link also sends the references to a definition that is being made to its new instance.
func (s *Session) link(m *vm.Machine, slots []any, operands []vm.Value, self, instance model.Definition) *Linker {
	l := &Linker{s, make(map[any]any, len(slots)+1)}
	if self != instance {
		l.linked[self] = instance
	}
	for i, slot := range slots {
		draft, ok := slot.(*model.Escape)
		if !ok {
			l.linkDefinition(slot.(model.Definition), operands[i])
			continue
		}
		closure := operands[i]
		if draft.Self != nil {
			closure = m.Call1(closure, instance)
		}
		escape := l.linkEscape(draft)
		escape.Call = func(thread model.Thread, args []term.Value) term.Value {
			return thread.(*Session).callEscape(closure, args, &draft.At)
		}
	}
	return l
}

func (l *Linker) linkEscape(draft *model.Escape) *model.Escape {
	escape := *draft
	escape.Pure = func() bool { return l.s.effectsOf(draft).pure }
	escape.Calls = func() []model.Definition {
		var calls []model.Definition
		for _, d := range l.s.effectsOf(draft).calls {
			calls = append(calls, resolve(l, d))
		}
		return calls
	}
	l.linked[draft] = &escape
	return &escape
}

func (l *Linker) linkDefinition(slot model.Definition, operand vm.Value) {
	switch v := operand.(type) {
	case *Language:
		l.linked[slot] = (*model.Language)(v)
	case *Judgment:
		l.linked[slot] = (*model.Judgment)(v)
	case *model.Metafunction:
		l.linked[slot] = v
	default:
		l.linked[slot] = l.s.promise(slot)
	}
}

// promise returns the instance that a local definition will fill in when it next runs. Rules
// that name it before then hold that instance.
func (s *Session) promise(d model.Definition) model.Definition {
	if s.promised[d] == nil {
		switch d := d.(type) {
		case *model.Metafunction:
			s.promised[d] = new(*d)
		case *model.Judgment:
			s.promised[d] = new(*d)
		}
	}
	return s.promised[d]
}

func resolve[T any](l *Linker, part T) T {
	if linked, ok := l.linked[part]; ok {
		return linked.(T)
	}
	return part
}

// Language links a reference to a language.
func (l *Linker) Language(lang *model.Language) *model.Language { return resolve(l, lang) }

// Metafunction links a reference to a metafunction.
func (l *Linker) Metafunction(f *model.Metafunction) *model.Metafunction { return resolve(l, f) }

// Judgment links a reference to a judgment.
func (l *Linker) Judgment(j *model.Judgment) *model.Judgment { return resolve(l, j) }

// Pattern links a pattern, which may be nil.
func (l *Linker) Pattern(p model.Pattern) model.Pattern {
	if len(l.linked) == 0 {
		return p
	}
	if linked, ok := l.linked[p]; ok {
		return linked.(model.Pattern)
	}
	p = model.MapChildren(p, l.Pattern)
	switch p := p.(type) {
	case *model.SideCondition:
		p.Test = resolve(l, p.Test)
	case *model.View:
		p.Split = resolve(l, p.Split)
	}
	return p
}

func (l *Linker) list(p *model.List) *model.List { return l.Pattern(p).(*model.List) }

// Template links a template, which may be nil.
func (l *Linker) Template(t model.Template) model.Template {
	switch t := t.(type) {
	case *model.Sequence:
		return l.sequence(t)
	case *model.Plug:
		return &model.Plug{Context: l.Template(t.Context), Inner: l.Template(t.Inner)}
	case *model.Call:
		return &model.Call{Function: resolve(l, t.Function), Args: l.sequence(t.Args), At: t.At}
	case *model.Ask:
		return &model.Ask{Judgment: resolve(l, t.Judgment), Args: l.sequence(t.Args), At: t.At}
	case *model.Substitute:
		return &model.Substitute{Language: l.Language(t.Language), Args: l.sequence(t.Args), At: t.At}
	case *model.Unquote:
		return &model.Unquote{Escape: resolve(l, t.Escape), Language: l.Language(t.Language)}
	}
	return t
}

func (l *Linker) sequence(t *model.Sequence) *model.Sequence {
	if t == nil || len(l.linked) == 0 {
		return t
	}
	return &model.Sequence{Tail: l.Template(t.Tail), At: t.At, Elements: each(t.Elements, func(e model.Element) model.Element {
		e.Template = l.Template(e.Template)
		return e
	})}
}

// Premise links a premise.
func (l *Linker) Premise(p model.Premise) model.Premise {
	switch p := p.(type) {
	case *model.Where:
		where := *p
		where.Pattern, where.Template = l.Pattern(p.Pattern), l.Template(p.Template)
		return &where
	case *model.Test:
		return &model.Test{Template: l.Template(p.Template), Hidden: p.Hidden, At: p.At}
	case *model.Holds:
		return &model.Holds{Judgment: resolve(l, p.Judgment), Inputs: l.sequence(p.Inputs), Outputs: l.list(p.Outputs), At: p.At}
	case *model.Each:
		return &model.Each{Premise: l.Premise(p.Premise), At: p.At}
	}
	fresh := *p.(*model.Fresh)
	fresh.Length, fresh.Like = l.Template(fresh.Length), l.Template(fresh.Like)
	return &fresh
}

// Relation links a relation.
func (l *Linker) Relation(draft *model.Relation) *model.Relation {
	r := *draft
	r.Language, r.Rules = l.Language(r.Language), each(r.Rules, l.rule)
	r.Domain, r.Codomain = l.Pattern(r.Domain), l.Pattern(r.Codomain)
	r.Shortcuts = each(r.Shortcuts, func(s *model.Shortcut) *model.Shortcut {
		return &model.Shortcut{Arrow: s.Arrow, From: s.From, To: s.To, Rule: l.rule(s.Rule)}
	})
	return &r
}

func (l *Linker) rule(draft *model.Rule) *model.Rule {
	if _, done := l.linked[draft]; done || draft == nil || len(l.linked) == 0 {
		return resolve(l, draft)
	}
	r := *draft
	r.Language, r.Written = l.Language(r.Language), l.rule(r.Written)
	r.Left, r.Premises = l.Pattern(r.Left), each(r.Premises, l.Premise)
	r.Right, r.ComputedName = l.Template(r.Right), l.Template(r.ComputedName)
	l.linked[draft], l.linked[draft.Left] = &r, r.Left // which a shortcut's rule has as a part, and the engine looks for there
	return &r
}

func each[T any](items []T, f func(T) T) []T {
	if items == nil {
		return nil
	}
	mapped := make([]T, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}
