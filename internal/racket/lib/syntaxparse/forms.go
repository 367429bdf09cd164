package syntaxparse

// The patterns that start with a keyword such as ~and.

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

const patternForms = "~var ~literal ~datum ~and ~or ~or* ~alt ~not ~seq ~optional ~once ~between ~describe " +
	"~commit ~delimit-cut ~post ~peek ~peek-not ~bind ~fail ~parse ~do ~undo ~eh-var"

func (pc *compiler) form(s stx) (p pattern, ok bool) {
	c := pc.c
	var first, second stx
	var rest []stx
	switch name := c.BuiltinName(s.Head()); name {
	case "~var":
		if c.Parse(s, "(_ name:id option ...)", &first, &rest); len(rest)%2 == 1 {
			second, rest = rest[0], rest[1:]
		}
		p = pc.annotated(first, second, rest)
	case "~literal":
		c.Parse(s, "(_ name:id option ...)", &first, &rest)
		p = pc.literalTest(first)
	case "~datum":
		c.Parse(s, "(_ datum)", &first)
		p = datumTest(first)
	case "~and":
		p = conjunction(pc.patterns(c.List(s)[1:], pc.pattern))
	case "~or", "~or*":
		p = disjunction(pc.patterns(c.List(s)[1:], pc.enclosed))
	case "~seq":
		p = pc.sequence(c.List(s)[1:])
	case "~optional":
		c.Parse(s, "(_ pattern option ...)", &first, &rest)
		present, absent := pattern{head: pc.enclosed(first).asHead()}, pattern{action: accept}
		if defaults := keywordValue(rest, "defaults"); defaults != nil {
			absent.action = pc.bindings(c.List(defaults))
		}
		p = disjunction([]pattern{present, absent})
	case "~not", "~peek", "~peek-not":
		c.Parse(s, "(_ pattern)", &first)
		p = lookahead(name, pc.enclosed(first))
	case "~describe":
		c.Parse(s, "(_ option ... description pattern)", &rest, &first, &second)
		p = pc.describe(first, rest, second)
	case "~commit", "~delimit-cut":
		c.Parse(s, "(_ pattern)", &first)
		p = delimit(name == "~commit", pc.enclosed(first))
	case "~post":
		c.Parse(s, "(_ pattern)", &first)
		p = pc.pattern(first).stepped(path{kind: afterPattern})
	case "~bind":
		p.action = pc.bindings(c.List(s)[1:])
	case "~fail":
		p.action = pc.failure(s)
	case "~parse":
		c.Parse(s, "(_ pattern value)", &first, &second)
		p.action = pc.with(first, second)
	case "~do":
		p.action = pc.do(c.List(s)[1:])
	case "~undo":
		p.action = pc.undo(c.List(s)[1:])
	case "~alt", "~once", "~between", "~eh-var":
		panic(c.Errorf(s, "%s is allowed only before an ellipsis", name))
	default:
		return p, false
	}
	return p, true
}

func (pc *compiler) patterns(items []stx, compile func(stx) pattern) []pattern {
	patterns := make([]pattern, len(items))
	for i, item := range items {
		patterns[i] = compile(item)
	}
	return patterns
}

func isHead(p pattern) bool { return p.head != nil }

func (p pattern) stepped(step path) pattern {
	switch inner := p.head; {
	case p.single != nil:
		p.single = p.single.stepped(step)
	case p.action != nil:
		p.action = p.action.stepped(step)
	default:
		p.head = func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
			start := c
			c.path = &path{step.kind, step.n, step.group, c.path}
			return inner(p, c, st, func(next cursor, st state) bool {
				next.path = start.path
				for range len(start.items) - len(next.items) {
					next.path = next.path.next()
				}
				return k(next, st)
			})
		}
	}
	return p
}

// conjunction lets the first head pattern choose the terms, which the others must then match.
func conjunction(parts []pattern) pattern {
	leader, group := slices.IndexFunc(parts, isHead), new(int)
	before, after, onlyActions, first := action(accept), single(accept), true, ""
	for i, part := range parts {
		first = cmp.Or(first, part.first)
		if i == leader {
			continue
		}
		one := part.asSingle().stepped(path{kind: inOrder, n: i, group: group})
		if onlyActions = onlyActions && part.action != nil; onlyActions && i < leader {
			before = before.and(one)
		} else {
			after = after.and(one)
		}
	}
	switch {
	case leader >= 0:
		return pattern{first: first, head: before.inPlace().then(func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
			return parts[leader].head(p, c, st, func(next cursor, st state) bool {
				return after(p, site{path: c.path, term: c.upTo(next), context: c.context}, st, func(st state) bool { return k(next, st) })
			})
		})}
	case onlyActions && len(parts) > 0:
		return pattern{action: after}
	}
	return pattern{single: after, first: first}
}

func disjunction(parts []pattern) pattern {
	if !slices.ContainsFunc(parts, isHead) {
		return pattern{single: func(p *parse, at site, st state, k func(state) bool) bool {
			for _, part := range parts {
				if matched := part.asSingle()(p, at, st, k); matched || p.cut {
					return matched
				}
			}
			return false
		}}
	}
	choices := make([]head, len(parts))
	for i, part := range parts {
		choices[i] = part.asHead()
	}
	return pattern{head: func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
		for _, choice := range choices {
			if matched := choice(p, c, st, k); matched || p.cut {
				return matched
			}
		}
		return false
	}}
}

func lookahead(form string, inner pattern) pattern {
	if form == "~not" {
		one := inner.asSingle()
		return pattern{single: func(p *parse, at site, st state, k func(state) bool) bool {
			if one(&parse{m: p.m}, at, st, func(state) bool { return true }) {
				return p.fail(at, unexplained, "")
			}
			return k(st)
		}}
	}
	match := inner.asHead()
	return pattern{head: func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
		if form == "~peek" {
			return match(p, c, st, func(_ cursor, st state) bool { return k(c, st) })
		}
		if match(&parse{m: p.m}, c, st, func(cursor, state) bool { return true }) {
			return p.fail(c.site(), unexplained, "")
		}
		return k(c, st)
	}}
}

// withRole returns a description together with what the term is for.
func withRole(description, role string) string {
	if description == "" || role == "" {
		return description
	}
	return description + " for " + role
}

// describing runs a head pattern under a description, which ends with it.
func describing(c cursor, description string, opaque bool, match func(c cursor, leave func(cursor) cursor) bool) bool {
	outer := c.context
	c.context = c.site().describing(description, opaque).context
	return match(c, func(next cursor) cursor {
		next.context = outer
		return next
	})
}

func (pc *compiler) describe(description stx, options []stx, s stx) pattern {
	opaque := slices.ContainsFunc(options, func(s stx) bool { return s.Keyword() == term.InternKeyword("opaque") })
	text, role := pc.hook(description), pc.optionHook(options, "role")
	inner, described := pc.enclosed(s), pattern{first: constantText(description)}
	if inner.head == nil {
		one := inner.asSingle()
		described.single = func(p *parse, at site, st state, k func(state) bool) bool {
			return one(p, at.describing(withRole(p.text(st, text), p.text(st, role)), opaque), st, k)
		}
		return described
	}
	described.head = func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
		return describing(c, withRole(p.text(st, text), p.text(st, role)), opaque, func(c cursor, leave func(cursor) cursor) bool {
			return inner.head(p, c, st, func(next cursor, st state) bool { return k(leave(next), st) })
		})
	}
	return described
}

// constantText returns the string that an expression is, or "".
func constantText(e stx) string {
	if text, ok := e.E().(*term.String); ok {
		return text.String()
	}
	return ""
}

// delimit compiles ~commit and ~delimit-cut.
func delimit(commits bool, inner pattern) pattern {
	if inner.head == nil {
		one := inner.asSingle()
		return pattern{first: inner.first, single: func(p *parse, at site, st state, k func(state) bool) bool {
			return delimited(p, commits, func(found func(func() bool) bool) bool {
				return one(p, at, st, func(st state) bool { return found(func() bool { return k(st) }) })
			})
		}}
	}
	return pattern{first: inner.first, head: func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
		return delimited(p, commits, func(found func(func() bool) bool) bool {
			return inner.head(p, c, st, func(c cursor, st state) bool { return found(func() bool { return k(c, st) }) })
		})
	}}
}
