package syntaxparse

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/macros"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A hook is an expression inside a pattern. It becomes a procedure of the vector of attributes.
// The hook of a ~do returns the hooks after it, so that they see its definitions.
type hook struct {
	body       []stx
	attributes []attribute // as they are at that point
	isDo       bool
}

func (pc *compiler) hook(body ...stx) int {
	pc.hooks = append(pc.hooks, hook{body: body, attributes: slices.Clone(pc.attributes)})
	return len(pc.hooks) - 1
}

// hookVector returns an expression for a vector of the procedures.
func hookVector(c *expand.Context, hooks []hook) stx {
	var procedures []stx
	for i, h := range hooks {
		if h.isDo {
			procedures = append(procedures, h.procedure(c, append(slices.Clone(h.body), hookVector(c, hooks[i+1:]))))
			break
		}
		procedures = append(procedures, h.procedure(c, h.body))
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
	return func(p *parse, st state, k func(state) bool) bool {
		st.hooks = slices.Concat(st.hooks[:min(index+1, len(st.hooks))], p.call(st, index).(*term.Vector).Items)
		return k(st)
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
		all = all.then(func(p *parse, st state, k func(state) bool) bool { return k(st.with(slot, p.call(st, index))) })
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
	return func(p *parse, st state, k func(state) bool) bool { return match(p, p.call(st, index).(stx), st, k) }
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

func (pc *compiler) failWhen(condition, message stx) action {
	index := pc.hook(pc.c.Quasi("(let ([culprit $1]) (and culprit (cons culprit $2)))", condition, message))
	return func(p *parse, st state, k func(state) bool) bool {
		failure, ok := p.call(st, index).(*term.Pair)
		if !ok {
			return k(st)
		}
		culprit, ok := failure.Car.(stx)
		if !ok {
			culprit = st.attributes[0].(stx)
		}
		text := "bad syntax"
		if term.IsTrue(failure.Cdr) {
			text = term.Display(failure.Cdr)
		}
		st.progress += afterPattern
		return p.fail(st, culprit, text)
	}
}

// directiveOperands gives the number of operands of each directive.
func directiveOperands(keyword *term.Keyword) (n int, ok bool) {
	switch keyword.Name() {
	case "cut":
		return 0, true
	case "when", "do", "and", "post", "role":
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
	pc.attributes, pc.declared = []attribute{{}}, map[*term.Symbol]stx{}
	for len(rest) > 0 && rest[0].Keyword() != nil {
		n, ok := directiveOperands(rest[0].Keyword())
		if !ok || len(rest) <= n {
			panic(c.Errorf(rest[0], "expected a pattern directive such as #:with or #:when, with its operands"))
		}
		if rest[0].Keyword().Name() == "declare" {
			pc.declared[rest[1].Symbol()] = rest[2]
		}
		directives, rest = append(directives, rest[:n+1]), rest[n+1:]
	}
	var match head
	if splicing {
		match = pc.pattern(lhs).asHead()
	} else {
		match = pc.single(lhs).asHead()
	}
	conditions := action(accept)
	for _, d := range directives {
		conditions = conditions.then(pc.directive(d[0].Keyword().Name(), d[1:]))
	}
	return &variant{slots: len(pc.attributes), match: func(p *parse, at cursor, st state, k func(cursor, state) bool) bool {
		return match(p, at, st, func(next cursor, st state) bool {
			if splicing {
				st = st.with(0, at.upTo(next))
			}
			return conditions(p, st, func(st state) bool { return k(next, st) })
		})
	}}, rest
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
	case "and", "post":
		if a := pc.pattern(operands[0]).action; a != nil {
			return a
		}
		panic(c.Errorf(operands[0], "expected an action pattern"))
	}
	return accept
}

// options are the keywords of syntax-parse and define-syntax-class.
type options struct {
	literals    []literal
	conventions []stx // rules such as [#rx"^x" id]
	noColons    bool
	context     stx
	description stx
	attributes  stx
}

type literal struct {
	name, meaning stx
	byName        bool
}

// A literalSet is the compile-time value of a define-literal-set.
type literalSet struct{ literals []literal }

// conventions is the compile-time value of a define-conventions.
type conventions struct{ rules []stx }

// conventionFor returns the class that the conventions give a name, or nil.
func (o *options) conventionFor(c *expand.Context, id stx) stx {
	for _, rule := range o.conventions {
		var name, class stx
		c.Parse(rule, "[name class]", &name, &class)
		if name.Symbol() == id.Symbol() || !name.IsID() &&
			term.IsTrue(c.Machine.Call2(c.Machine.Builtin("regexp-match?"), name.Datum(), term.NewString(id.Name()))) {
			return class
		}
	}
	return nil
}

func parseOptions(c *expand.Context, rest []stx) (*options, []stx) {
	o := &options{}
	for len(rest) > 0 && rest[0].Keyword() != nil {
		keyword := rest[0]
		rest = rest[1:]
		switch keyword.Keyword().Name() {
		case "disable-colon-notation":
			o.noColons = true
			continue
		case "opaque", "commit", "no-delimit-cut", "track-literals", "auto-nested-attributes":
			continue
		}
		if len(rest) == 0 {
			panic(c.Errorf(keyword, "missing a value after the keyword"))
		}
		o.set(c, keyword, rest[0])
		rest = rest[1:]
	}
	return o, rest
}

func (o *options) set(c *expand.Context, keyword, value stx) {
	switch name := keyword.Keyword().Name(); name {
	case "context":
		o.context = value
	case "description":
		o.description = value
	case "attributes":
		o.attributes = value
	case "literals", "datum-literals":
		o.literals = append(o.literals, parseLiterals(c, value, name != "literals")...)
	case "local-conventions":
		o.conventions = append(o.conventions, c.List(value)...)
	case "conventions":
		for _, use := range c.List(value) {
			defined, ok := c.Value(use).(*conventions)
			if !ok {
				panic(c.Errorf(use, "expected an identifier defined as conventions"))
			}
			o.conventions = append(o.conventions, defined.rules...)
		}
	case "literal-sets":
		for _, use := range c.List(value) {
			if use.IsPair() {
				use = use.Head()
			}
			set, ok := c.Value(use).(*literalSet)
			if !ok {
				panic(c.Errorf(use, "expected an identifier defined as a literal set"))
			}
			o.literals = append(o.literals, set.literals...)
		}
	default:
		panic(c.Errorf(keyword, "the option #:%s is not supported by reduct", name))
	}
}

func parseLiterals(c *expand.Context, list stx, byName bool) (literals []literal) {
	for _, item := range c.List(list) {
		l := literal{item, item, byName}
		if !item.IsID() {
			c.Parse(item, "(name:id meaning . _)", &l.name, &l.meaning)
		}
		literals = append(literals, l)
	}
	return literals
}

// hooksOf returns the procedures in the vectors that hookVector's expressions made.
func hooksOf(vectors []vm.Value) [][]vm.Value {
	hooks := make([][]vm.Value, len(vectors))
	for i, vector := range vectors {
		hooks[i] = vector.(*term.Vector).Items
	}
	return hooks
}
