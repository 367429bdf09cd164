package model

import (
	"iter"
	"slices"
)

// Children returns the immediate sub-patterns of p, from left to right.
func Children(p Pattern) []Pattern {
	var children []Pattern
	MapChildren(p, func(child Pattern) Pattern {
		children = append(children, child)
		return child
	})
	return children
}

// MapChildren returns p with f applied to each immediate sub-pattern, from left to right.
func MapChildren(p Pattern, f func(Pattern) Pattern) Pattern {
	switch p := p.(type) {
	case *Name:
		return &Name{p.Var, f(p.Pattern)}
	case *Mismatch:
		return &Mismatch{p.Group, f(p.Pattern)}
	case *InHole:
		context := f(p.Context)
		return &InHole{context, f(p.Inner)}
	case *HideHole:
		return &HideHole{f(p.Pattern)}
	case *SideCondition:
		return &SideCondition{f(p.Pattern), p.Test}
	case *View:
		return &View{p.Split, f(p.Pattern)}
	case *List:
		return &List{mapItems(p.Items, f)}
	case *Unordered:
		return &Unordered{mapItems(p.Items, f)}
	}
	return p
}

func mapItems(items []Item, f func(Pattern) Pattern) []Item {
	mapped := make([]Item, len(items))
	for i, item := range items {
		mapped[i] = Item{f(item.Pattern), item.Ellipsis}
	}
	return mapped
}

// Items returns the items of a List or an Unordered, and nil for any other pattern.
func Items(p Pattern) []Item {
	switch p := p.(type) {
	case *List:
		return p.Items
	case *Unordered:
		return p.Items
	}
	return nil
}

// Subpatterns iterates over p and every pattern inside it, parents first.
// It does not enter the productions of non-terminals.
func Subpatterns(p Pattern) iter.Seq[Pattern] {
	return func(yield func(Pattern) bool) { walkPattern(p, yield) }
}

func walkPattern(p Pattern, yield func(Pattern) bool) bool {
	if !yield(p) {
		return false
	}
	if items := Items(p); items != nil {
		return !slices.ContainsFunc(items, func(item Item) bool { return !walkPattern(item.Pattern, yield) })
	}
	return !slices.ContainsFunc(Children(p), func(child Pattern) bool { return !walkPattern(child, yield) })
}

// Vars returns the variables that p binds or constrains, each once, ellipsis lengths included.
func Vars(p Pattern) []*Var {
	var vars []*Var
	for sub := range Subpatterns(p) {
		if name, ok := sub.(*Name); ok {
			vars = addVar(vars, name.Var)
		}
		for _, item := range Items(sub) {
			if item.Ellipsis != nil && item.Ellipsis.Length != nil {
				vars = addVar(vars, item.Ellipsis.Length)
			}
		}
	}
	return vars
}

func addVar(vars []*Var, v *Var) []*Var {
	if slices.Contains(vars, v) {
		return vars
	}
	return append(vars, v)
}

// Subtemplates iterates over t and every template inside it, parents first.
func Subtemplates(t Template) iter.Seq[Template] {
	return func(yield func(Template) bool) { walkTemplate(t, yield) }
}

func walkTemplate(t Template, yield func(Template) bool) bool {
	if !yield(t) {
		return false
	}
	switch t := t.(type) {
	case *Sequence:
		for _, element := range t.Elements {
			if !walkTemplate(element.Template, yield) {
				return false
			}
		}
		return t.Tail == nil || walkTemplate(t.Tail, yield)
	case *Plug:
		return walkTemplate(t.Context, yield) && walkTemplate(t.Inner, yield)
	case *Call:
		return walkTemplate(t.Args, yield)
	case *Ask:
		return walkTemplate(t.Args, yield)
	case *Substitute:
		return walkTemplate(t.Args, yield)
	}
	return true
}

// TemplateVars returns the variables that t mentions outside its escapes, each once.
func TemplateVars(t Template) []*Var {
	var vars []*Var
	for sub := range Subtemplates(t) {
		if ref, ok := sub.(*Ref); ok {
			vars = addVar(vars, ref.Var)
		}
	}
	return vars
}

// EscapeOf returns the host expression of a SideCondition or a View, and nil for any other pattern.
func EscapeOf(p Pattern) *Escape {
	switch p := p.(type) {
	case *SideCondition:
		return p.Test
	case *View:
		return p.Split
	}
	return nil
}

// Skeleton returns p without its names and conditions: a pattern that matches at least the terms
// that p does, and runs no escape of its own.
func Skeleton(p Pattern) Pattern {
	switch p := p.(type) {
	case *Name, *Mismatch, *SideCondition:
		return Skeleton(Children(p)[0])
	case *View:
		return &Builtin{Any}
	}
	p = MapChildren(p, Skeleton)
	items := Items(p)
	for i := range items {
		if items[i].Ellipsis != nil {
			items[i].Ellipsis = &Ellipsis{}
		}
	}
	return p
}
