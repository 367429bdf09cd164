package model

import "slices"

// VarOf returns the variable that t is, or nil.
func VarOf(t Template) *Var {
	if ref, ok := t.(*Ref); ok {
		return ref.Var
	}
	return nil
}

// Rebuilds reports whether t puts back together just what p took apart.
func Rebuilds(t Template, p Pattern) bool {
	switch p := p.(type) {
	case *Name:
		return VarOf(t) == p.Var
	case *Literal:
		c, ok := t.(*Const)
		return ok && c.Value == p.Value
	case *List:
		s, ok := t.(*Sequence)
		return ok && s.Tail == nil && slices.EqualFunc(s.Elements, p.Items, Element.Rebuilds)
	}
	return false
}

// Rebuilds reports whether e gives back just the elements that the item matched.
func (e Element) Rebuilds(item Item) bool {
	return !e.Splice && e.Ellipses <= 1 && (e.Ellipses == 1) == item.Repeats() && Rebuilds(e.Template, item.Pattern)
}
