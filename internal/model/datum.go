package model

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/term"
)

// PatternDatum returns p as it is written in a model, for messages.
func PatternDatum(p Pattern) term.Value {
	switch p := p.(type) {
	case *Literal:
		return p.Value
	case *Builtin:
		return term.Intern(p.Class.String())
	case *VariableExcept:
		names := make([]term.Value, len(p.Names))
		for i, name := range p.Names {
			names[i] = name
		}
		return form("variable-except", names...)
	case *VariablePrefix:
		return form("variable-prefix", term.Intern(p.Prefix))
	case *Hole:
		return term.Intern("hole")
	case *Nonterm:
		return p.Name
	case *Cross:
		if p.Of == p.At {
			return form("cross", p.Of)
		}
		return form("compatible-closure-context", p.Of, term.InternKeyword("wrt"), p.At)
	case *Name:
		inner := PatternDatum(p.Pattern)
		if stem, _, _ := strings.Cut(p.Var.Name.Name(), "_"); inner == term.Value(term.Intern(stem)) {
			return p.Var.Name
		}
		return form("name", p.Var.Name, inner)
	case *Mismatch:
		return p.Group
	case *InHole:
		return form("in-hole", PatternDatum(p.Context), PatternDatum(p.Inner))
	case *HideHole:
		return form("hide-hole", PatternDatum(p.Pattern))
	case *SideCondition:
		return form("side-condition", PatternDatum(p.Pattern), escapeDatum(p.Test))
	case *View:
		return form("matching", escapeDatum(p.Split), PatternDatum(p.Pattern))
	case *Unordered:
		return form("unordered", itemData(p.Items)...)
	}
	return term.List(itemData(p.(*List).Items)...)
}

func itemData(items []Item) []term.Value {
	var data []term.Value
	for _, item := range items {
		data = append(data, PatternDatum(item.Pattern))
		switch e := item.Ellipsis; {
		case e == nil:
		case e.Length != nil:
			data = append(data, e.Length.Name)
		case e.Group != nil:
			data = append(data, e.Group)
		default:
			data = append(data, term.Intern("..."))
		}
	}
	return data
}

// TemplateDatum returns t as it is written in a model, for messages.
func TemplateDatum(t Template) term.Value {
	switch t := t.(type) {
	case *Const:
		return t.Value
	case *Ref:
		return t.Var.Name
	case *Plug:
		return form("in-hole", TemplateDatum(t.Context), TemplateDatum(t.Inner))
	case *Call:
		return term.Cons(term.Intern(t.Function.Name), TemplateDatum(t.Args))
	case *Ask:
		return term.Cons(term.Intern(t.Judgment.Name), TemplateDatum(t.Args))
	case *Substitute:
		return term.Cons(term.Intern("substitute"), TemplateDatum(t.Args))
	case *Unquote:
		return form("unquote", escapeDatum(t.Escape))
	case *Defined:
		return term.Intern(t.Definition.Name)
	}
	sequence := t.(*Sequence)
	var list term.Builder
	for _, element := range sequence.Elements {
		list.Add(elementDatum(element))
		for range element.Ellipses {
			list.Add(term.Intern("..."))
		}
	}
	if sequence.Tail != nil {
		return list.Onto(TemplateDatum(sequence.Tail))
	}
	return list.List()
}

func elementDatum(e Element) term.Value {
	if !e.Splice {
		return TemplateDatum(e.Template)
	}
	if unquote, ok := e.Template.(*Unquote); ok {
		return form("unquote-splicing", escapeDatum(unquote.Escape))
	}
	return term.Cons(term.Intern("~@"), TemplateDatum(e.Template))
}

// escapeDatum stands for a host expression, which only the source text can show.
func escapeDatum(*Escape) term.Value { return term.Intern("…") }

func form(head string, parts ...term.Value) term.Value {
	return term.Cons(term.Intern(head), term.List(parts...))
}
