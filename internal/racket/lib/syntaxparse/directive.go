package syntaxparse

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/macros"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A hook is an expression inside a pattern. It becomes a procedure of the vector of attributes.
// The hook of a ~do returns the hooks in its reach, so that they see its definitions.
type hook struct {
	body       []stx
	attributes []attribute // as they are at that point
	isDo       bool
	end        int // of the reach of a ~do; 0 if that is the rest of the variant
}

func (pc *compiler) hook(body ...stx) int {
	pc.hooks = append(pc.hooks, hook{body: body, attributes: slices.Clone(pc.attributes)})
	return len(pc.hooks) - 1
}

// none stands for an absent hook.
const none = -1

func (pc *compiler) optionHook(options []stx, keyword string) int {
	if value := keywordValue(options, keyword); value != nil {
		return pc.hook(value)
	}
	return none
}

// enclosed compiles a pattern that may be passed over, so that the reach of any ~do ends with it.
func (pc *compiler) enclosed(s stx) pattern {
	start := len(pc.hooks)
	p := pc.pattern(s)
	for i := start; i < len(pc.hooks); i++ {
		pc.hooks[i].end = cmp.Or(pc.hooks[i].end, len(pc.hooks))
	}
	return p
}

// hookVector returns an expression for a vector of the procedures, with #f for those that a ~do makes.
func hookVector(c *expand.Context, hooks []hook) stx { return hookRange(c, hooks, 0, len(hooks)) }

func hookRange(c *expand.Context, hooks []hook, start, end int) stx {
	var procedures []stx
	for i := start; i < end; i++ {
		h := hooks[i]
		if !h.isDo {
			procedures = append(procedures, h.procedure(c, h.body))
			continue
		}
		reach := cmp.Or(h.end, end)
		procedures = append(procedures, h.procedure(c, append(slices.Clone(h.body), hookRange(c, hooks, i+1, reach))))
		procedures, i = append(procedures, slices.Repeat([]stx{c.Quasi("#f")}, reach-i-1)...), reach-1
	}
	return c.Quasi("(vector $1)", procedures)
}

func (h hook) procedure(c *expand.Context, body []stx) stx {
	var ids []stx
	for _, a := range h.attributes[1:] {
		ids = append(ids, a.id)
	}
	vector := c.Temp("attributes")
	scoped := c.Later(c.Quasi("($1 ($2) $3)", vector, ids, body), func(c *expand.Context, scoped stx) stx {
		parts := c.List(scoped)
		vector := expand.Expanded(c.Expand(parts[0]))
		values := make([]any, len(ids))
		for i, a := range h.attributes[1:] {
			values[i] = &macros.Variable{Value: c.Quasi("(vector-ref $1 $2)", vector, i+1), Depth: a.depth}
		}
		this := expand.ExprMacro(func(c *expand.Context, _ stx) stx { return c.Quasi("(vector-ref $1 0)", vector) })
		return c.LetValues(c.List(parts[1]), values, c.Quasi("(syntax-parameterize ([this-syntax '$1]) $2)", this, parts[2:]))
	})
	return c.Quasi("(lambda ($1) $2)", vector, scoped)
}

func (pc *compiler) do(body []stx) action {
	index := pc.hook(body...)
	pc.hooks[index].isDo = true
	return func(p *parse, _ site, st state, k func(state) bool) bool {
		return p.unwinding(func() bool {
			made := p.call(st, index).(*term.Vector).Items
			st.hooks = slices.Clone(st.hooks)
			copy(st.hooks[index+1:], made)
			return k(st)
		})
	}
}

func (pc *compiler) undo(body []stx) action {
	index := pc.hook(append(slices.Clone(body), pc.c.Quasi("(void)"))...)
	return func(p *parse, _ site, st state, k func(state) bool) bool {
		matched := k(st)
		if !matched {
			p.call(st, index)
		}
		return matched
	}
}

// bindings compiles clauses such as [name value] and [(name depth) value].
func (pc *compiler) bindings(clauses []stx) action {
	all := action(accept)
	for _, clause := range clauses {
		var declaration, value stx
		pc.c.Parse(clause, "[attribute value]", &declaration, &value)
		index := pc.hook(value)
		a := parseAttribute(pc.c, declaration)
		slot := pc.slot(a.id, a.depth, false)
		all = all.and(func(p *parse, _ site, st state, k func(state) bool) bool { return k(st.with(slot, p.call(st, index))) })
	}
	return all
}

func parseAttribute(c *expand.Context, s stx) attribute {
	if s.IsID() {
		return attribute{id: s}
	}
	var id, depth stx
	c.Parse(s, "(name:id depth)", &id, &depth)
	n, ok := depth.E().(int)
	if !ok || n < 0 {
		panic(c.Errorf(depth, "expected an ellipsis depth"))
	}
	return attribute{id: id, depth: n}
}

func (pc *compiler) with(lhs, value stx) action {
	index := pc.hook(macros.Coerced(pc.c, value))
	match := pc.single(lhs)
	return func(p *parse, at site, st state, k func(state) bool) bool {
		made := p.call(st, index).(stx)
		return match(p, site{path: &path{kind: intoTerm, group: made, outer: at.path}, term: made, context: at.context}, st, k)
	}
}

// failure compiles (~fail #:when condition message), in which every part is optional.
func (pc *compiler) failure(s stx) action {
	rest, condition := pc.c.List(s)[1:], pc.c.Quasi("#t")
	if when := keywordValue(rest, "when"); when != nil {
		rest, condition = rest[2:], when
	} else if unless := keywordValue(rest, "unless"); unless != nil {
		rest, condition = rest[2:], pc.c.Quasi("(not $1)", unless)
	}
	return pc.failWhen(condition, append(rest, pc.c.Quasi("#f"))[0])
}

func (pc *compiler) failWhen(condition, text stx) action {
	index := pc.hook(pc.c.Quasi("(let ([culprit $1]) (and culprit (cons culprit $2)))", condition, text))
	return func(p *parse, at site, st state, k func(state) bool) bool {
		failure, ok := p.call(st, index).(*term.Pair)
		if !ok {
			return k(st)
		}
		if culprit, ok := failure.Car.(stx); ok {
			at = site{path: &path{kind: intoTerm, group: culprit, outer: at.path}, term: culprit, context: at.context}
		}
		if failure.Cdr == false {
			return p.fail(at, unexplained, "")
		}
		return p.fail(at, message, term.Display(failure.Cdr))
	}
}

// directiveOperands gives the number of operands of each directive.
func directiveOperands(keyword *term.Keyword) (n int, ok bool) {
	switch keyword.Name() {
	case "cut":
		return 0, true
	case "when", "do", "undo", "and", "post":
		return 1, true
	case "declare", "with", "attr", "fail-when", "fail-unless":
		return 2, true
	}
	return 0, false
}

// variant compiles a pattern with the directives after it, and returns the forms after those.
func (pc *compiler) variant(lhs stx, rest []stx, splicing bool) (v *variant, body []stx) {
	c := pc.c
	var directives [][]stx
	pc.attributes, pc.declared = []attribute{{}}, map[*term.Symbol][]stx{}
	for len(rest) > 0 && rest[0].Keyword() != nil {
		n, ok := directiveOperands(rest[0].Keyword())
		if !ok || len(rest) <= n {
			panic(c.Errorf(rest[0], "expected a pattern directive such as #:with or #:when, with its operands"))
		}
		if rest[0].Keyword().Name() == "declare" {
			if len(rest) > 4 && keywordValue(rest[3:5], "role") != nil {
				n += 2
			}
			pc.declared[rest[1].Symbol()] = rest[2 : n+1]
		}
		directives, rest = append(directives, rest[:n+1]), rest[n+1:]
	}
	v = &variant{}
	if splicing {
		v.head = pc.pattern(lhs).asHead()
	} else {
		v.single = pc.single(lhs)
	}
	conditions := action(accept)
	for i, d := range directives {
		condition := pc.directive(d[0].Keyword().Name(), d[1:])
		if d[0].Keyword().Name() != "and" {
			condition = condition.stepped(path{kind: inOrder, n: i, group: v}).stepped(path{kind: afterPattern})
		}
		conditions = conditions.and(condition)
	}
	if v.slots = len(pc.attributes); !splicing {
		v.single = v.single.and(conditions)
		return v, rest
	}
	match := v.head
	v.head = func(p *parse, c cursor, st state, k func(cursor, state) bool) bool {
		return match(p, c, st, func(next cursor, st state) bool {
			return conditions(p, c.site(), st, func(st state) bool { return k(next, st) })
		})
	}
	return v, rest
}

func (pc *compiler) directive(name string, operands []stx) action {
	c := pc.c
	switch name {
	case "cut":
		return cut
	case "when":
		return pc.failWhen(c.Quasi("(not $1)", operands[0]), c.Quasi("#f"))
	case "fail-when":
		return pc.failWhen(operands[0], operands[1])
	case "fail-unless":
		return pc.failWhen(c.Quasi("(not $1)", operands[0]), operands[1])
	case "with":
		return pc.with(operands[0], operands[1])
	case "attr":
		return pc.bindings([]stx{c.Quasi("[$1]", operands)})
	case "do":
		return pc.do(c.List(operands[0]))
	case "undo":
		return pc.undo(c.List(operands[0]))
	case "and", "post":
		if a := pc.pattern(operands[0]).action; a != nil {
			return a
		}
		panic(c.Errorf(operands[0], "expected an action pattern"))
	}
	return accept
}

// hooksOf returns the procedures in the vectors that hookVector's expressions made.
func hooksOf(vectors []vm.Value) [][]vm.Value {
	hooks := make([][]vm.Value, len(vectors))
	for i, vector := range vectors {
		hooks[i] = vector.(*term.Vector).Items
	}
	return hooks
}
