package contracts

// The forms that spell contracts: arrows and recursion.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// An arrowForm is the operands of make-arrow.
type arrowForm struct{ required, optional, rest, results, pre, post []stx }

func (a arrowForm) expression(c *expand.Context) stx {
	return c.Quasi("(make-arrow (list $1) (list $2) (list $3) (list $4) (list $5) (list $6))",
		domain(c, a.required), domain(c, a.optional), a.rest, a.results, a.pre, a.post)
}

func domain(c *expand.Context, items []stx) []stx {
	marked := slices.Clone(items)
	for i, item := range items {
		if keyword := item.Keyword(); keyword != nil {
			if i+1 == len(items) || items[i+1].Keyword() != nil {
				panic(c.Errorf(item, "expected a contract after the keyword"))
			}
			marked[i] = syntax.Quoted(mark{keyword})
		} else if item.IsID() && item.Symbol() == ellipsis {
			marked[i] = syntax.Quoted(mark{ellipsis})
		}
	}
	return marked
}

func results(c *expand.Context, s stx) []stx {
	several := []stx{s}
	if c.Is(s, "any") {
		return nil
	} else if s.IsPair() && c.Is(s.Head(), "values") {
		several = c.List(s)[1:]
	}
	return []stx{c.Quasi("(list $1)", several)}
}

func isKeyword(s stx, name string) bool { return s.Keyword() != nil && s.Keyword().Name() == name }

func hasKeyword(items []stx, name string) bool {
	return slices.ContainsFunc(items, func(s stx) bool { return isKeyword(s, name) })
}

func plainArrow(c *expand.Context, form stx) stx {
	items := c.List(form)
	if len(items) < 2 {
		panic(c.Errorf(form, "expected a range"))
	}
	a := arrowForm{required: items[1 : len(items)-1], results: results(c, items[len(items)-1])}
	if n := len(a.required) - 2; n >= 0 && isKeyword(a.required[n], "rest") {
		a.required, a.rest = a.required[:n], a.required[n+1:]
	}
	return a.expression(c)
}

func starredArrow(c *expand.Context, form stx) stx {
	var a arrowForm
	var items, unmarked []stx
	c.Parse(form, "(_ (required ...) item ...+)", &a.required, &items)
	for ; len(items) > 0; items = items[1:] {
		keyword := items[0]
		if keyword.Keyword() == nil || len(items) == 1 {
			unmarked = append(unmarked, keyword)
			continue
		}
		switch items = items[1:]; keyword.Keyword().Name() {
		case "rest":
			a.rest = items[:1]
		case "pre", "pre/desc":
			a.pre = []stx{c.Quasi("$1", keyword.Keyword().Name()), c.Quasi("(lambda () $1)", items[0])}
		case "post", "post/desc":
			a.post = []stx{c.Quasi("$1", keyword.Keyword().Name()), c.Quasi("(lambda () $1)", items[0])}
		default:
			panic(c.Errorf(keyword, "unknown keyword"))
		}
	}
	if len(unmarked) == 2 {
		a.optional, unmarked = c.List(unmarked[0]), unmarked[1:]
	}
	if len(unmarked) != 1 {
		panic(c.Errorf(form, "expected one range"))
	}
	a.results = results(c, unmarked[0])
	return c.Quasi("(arrow-contract $1)", a.expression(c))
}

func installNotation(t expand.Table) {
	t.Literals("any")
	t.ExprMacro("->", func(c *expand.Context, form stx) stx { return c.Quasi("(arrow-contract $1)", plainArrow(c, form)) })
	t.ExprMacro("->*", starredArrow)
	t.ExprMacro("case->", func(c *expand.Context, form stx) stx {
		var arrows []stx
		for _, clause := range c.List(form)[1:] {
			arrows = append(arrows, plainArrow(c, clause))
		}
		return c.Quasi("(cases-contract $1)", arrows)
	})
	t.ExprMacro("recursive-contract", func(c *expand.Context, form stx) stx {
		var body stx
		var options []stx
		c.Parse(form, "(_ contract option ...)", &body, &options)
		quoted := make([]stx, len(options))
		for i, option := range options {
			quoted[i] = c.Quasi("'$1", option)
		}
		return c.Quasi("(delayed-contract '$1 (lambda () $2) $3)", form, body, quoted)
	})
}
