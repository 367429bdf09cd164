package match

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
)

// A rule mostly puts back what it took apart, as it does with the entries before and after the
// one that it changes in
//
//	((x_1 v_1) ... (x v) (x_2 v_2) ...)
//
// So the compiler remembers where each list and each run of elements is, and a template that
// rebuilds one gets it as it stands, with all that its pairs cache. The lists for x_1 and v_1 are
// then never needed. They are collected only when some code is about to read one, which also
// keeps that work out of the divisions of the list that fail.

// A piece is a list, or with an ellipsis a run of elements, that an item has matched.
type piece struct {
	model.Item
	at Location
}

// Intact returns where the match has what e builds, if it has.
func (c *Compiler) Intact(e model.Element) (Location, bool) {
	i := slices.IndexFunc(c.pieces, func(p piece) bool { return e.Rebuilds(p.Item) })
	if i < 0 {
		return Location{}, false
	}
	p := c.pieces[i]
	if p.Repeats() {
		return c.settled(p.Pattern, p.at), true
	}
	return p.at, true
}

// remember notes a piece that is about to be matched, unless its variables will differ from its
// parts: by hidden holes, by fresh names, or by being bound to an alpha-equivalent term elsewhere.
func (c *Compiler) remember(item model.Item, at Location) {
	if c.mentionsHole(item.Pattern) && (!item.Repeats() || c.chooses(item.Pattern)) || !c.binders.None() && !c.bindsAnew(item.Pattern) {
		return
	}
	for sub := range model.Subpatterns(item.Pattern) {
		if opened := sub == item.Pattern && !item.Repeats(); !opened && c.opens(sub) {
			return
		}
	}
	c.pieces = append(c.pieces, piece{item, at})
}

// bindsAnew reports whether every name in p is met there for the first time.
func (c *Compiler) bindsAnew(p model.Pattern) bool {
	var seen []*model.Var
	for sub := range model.Subpatterns(p) {
		if name, ok := sub.(*model.Name); ok {
			if _, bound := c.bound[name.Var]; bound || c.postponed[name.Var] != nil || slices.Contains(seen, name.Var) {
				return false
			}
			seen = append(seen, name.Var)
		}
	}
	return true
}

func (c *Compiler) opens(p model.Pattern) bool {
	list, ok := p.(*model.List)
	return ok && c.needs(list) && c.opening(list) != Never
}

// postpone puts off a repetition of p until one of vars is read. It declines one that could fail,
// choose or be noticed.
func (c *Compiler) postpone(p model.Pattern, run Location, vars []*model.Var) bool {
	if !c.bindsAnew(p) || c.chooses(p) {
		return false
	}
	for sub := range model.Subpatterns(p) {
		switch sub.(type) {
		case *model.Mismatch, *model.SideCondition, *model.InHole, *model.Unordered, *model.View:
			return false
		}
		if c.opens(sub) || slices.ContainsFunc(model.Items(sub), c.needsLength) {
			return false
		}
	}
	collect := func() {
		for _, v := range vars {
			delete(c.postponed, v)
		}
		opens := c.rule.Opens
		c.rule.Opens = nil
		c.collect(p, run, vars, false)
		c.rule.Opens = opens
	}
	for _, v := range vars {
		c.postponed[v] = collect
	}
	return true
}

// catchUp collects the postponed variables that p reads, before the code for p goes into a loop.
func (c *Compiler) catchUp(p model.Pattern) {
	vars := model.Vars(p)
	for sub := range model.Subpatterns(p) {
		if escape := model.EscapeOf(sub); escape != nil {
			vars = append(vars, escape.Uses...)
		}
	}
	for _, v := range vars {
		c.Locate(v)
	}
}
