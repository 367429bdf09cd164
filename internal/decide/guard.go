package decide

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/decide/regular"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

type guardKey struct {
	what        string
	fingerprint string        // of a closed guard
	open        model.Pattern // of any other
}

// guarded returns the terms of bound that truly match p, which is not regular. Equal patterns
// share a guard where it depends on the term alone, so what is known of one is known of the other.
func (g *grammar) guarded(what string, at source.Span, p model.Pattern, bound *regular.Node, isTerm bool) *regular.Node {
	key := guardKey{what: what, open: p}
	if isTerm && IsClosed(p) {
		key = guardKey{what: what, fingerprint: g.fingerprint(p)}
	}
	if g.guards[key] == nil {
		g.guards[key] = &regular.Guard{What: what, At: at, Closed: key.open == nil}
	}
	return g.Guarded(g.guards[key], bound)
}

// ConstraintIn names the first thing in p that ties two of its parts together, or returns "".
func ConstraintIn(p model.Pattern) string {
	seen := map[*model.Var]bool{}
	var found []string
	var walk func(p model.Pattern, depth int)
	walk = func(p model.Pattern, depth int) {
		switch p := p.(type) {
		case *model.Name:
			if seen[p.Var] || depth > p.Var.Depth {
				found = append(found, "the repeated name "+p.Var.Name.Name())
			}
			seen[p.Var] = true
		case *model.Mismatch:
			found = append(found, "the mismatch name "+p.Group.Name())
		}
		items := model.Items(p)
		for i, child := range model.Children(p) {
			if items == nil || items[i].Ellipsis == nil {
				walk(child, depth)
				continue
			}
			switch e := items[i].Ellipsis; {
			case e.Group != nil:
				found = append(found, "the mismatch ellipsis "+e.Group.Name())
			case e.Length != nil && (seen[e.Length] || depth > 0):
				found = append(found, "the named ellipsis "+e.Length.Name.Name())
			case e.Length != nil:
				seen[e.Length] = true
			}
			walk(child, depth+1)
		}
	}
	if walk(p, 0); found == nil {
		return ""
	}
	return found[0]
}

// IsClosed reports whether the escapes in p read only variables that are bound within their own part.
func IsClosed(p model.Pattern) bool {
	for sub := range model.Subpatterns(p) {
		if escape := escapeOf(sub); escape != nil {
			own := model.Vars(sub)
			if slices.ContainsFunc(escape.Uses, func(v *model.Var) bool { return !slices.Contains(own, v) }) {
				return false
			}
		}
	}
	return true
}

func escapeOf(p model.Pattern) *model.Escape {
	switch p := p.(type) {
	case *model.SideCondition:
		return p.Test
	case *model.View:
		return p.Split
	}
	return nil
}

// fingerprint is the same for two patterns only if they match the same terms.
func (g *grammar) fingerprint(p model.Pattern) string {
	var out strings.Builder
	vars := model.Vars(p)
	for sub := range model.Subpatterns(p) {
		fmt.Fprintf(&out, "%T %p ", sub, escapeOf(sub))
		switch sub := sub.(type) {
		case *model.Name:
			fmt.Fprint(&out, slices.Index(vars, sub.Var), sub.Var.Depth)
		case *model.Mismatch:
			fmt.Fprintf(&out, "%p", sub.Group)
		case *model.Literal, *model.Builtin:
			fmt.Fprintf(&out, "%p", g.term(sub, reading{}))
		case *model.VariableExcept, *model.VariablePrefix, *model.Nonterm, *model.Cross:
			out.WriteString(term.Write(model.PatternDatum(sub)))
		}
		for _, item := range model.Items(sub) {
			if e := item.Ellipsis; e != nil {
				fmt.Fprintf(&out, "[%d %p]", slices.Index(vars, e.Length), e.Group)
			} else {
				out.WriteString("[]")
			}
		}
		out.WriteByte(';')
	}
	return out.String()
}
