package loops

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An iteration is the parts of one loop, gathered from parallel clauses. They are those of :do-in.
type iteration struct {
	outer     []stx // [(id ...) expr], bound once
	checks    []stx
	positions []stx // [id init], the loop's variables
	more      []stx // whether there is an element
	elements  []stx // [(id ...) expr], bound for each one
	before    []stx // whether to use it
	after     []stx // whether to go on after it
	steps     []stx // the next positions
	custom    bool  // some parts were written by the user
}

// maxRewrites bounds how often sequence syntax may rewrite one clause.
const maxRewrites = 10_000

func (it *iteration) add(c *expand.Context, clause stx) {
	for range maxRewrites {
		var name, sequence stx
		var names []stx
		if c.Match(clause, "[name:id sequence:expr]", &name, &sequence) {
			names = []stx{name}
		} else if !c.Match(clause, "[(name:id ...) sequence:expr]", &names, &sequence) {
			panic(c.Errorf(clause, "bad sequence binding clause\n  expected: [name sequence] or [(name ...) sequence]"))
		}
		rewritten := rewrite(c, names, sequence)
		if rewritten == nil {
			clauseBuilder{c, it, sequence}.add(names)
			return
		}
		clause = rewritten
	}
	panic(c.Errorf(clause, "the sequence syntax does not stop expanding"))
}

// A clauseBuilder adds one clause to an iteration.
type clauseBuilder struct {
	*expand.Context
	it       *iteration
	sequence stx
}

func (b clauseBuilder) quasi(template string, args ...any) stx {
	return b.QuasiAt(b.sequence, template, args...)
}

// once returns something that stands for the value of e throughout the loop.
func (b clauseBuilder) once(e stx) stx {
	if number.IsReal(e.E()) {
		return e
	}
	id := b.Temp("operand")
	b.it.outer = append(b.it.outer, b.quasi("[($1) $2]", id, e))
	return id
}

// walk adds a position. In the templates it is $1, and the operands follow.
func (b clauseBuilder) walk(names []stx, start stx, more, element, step string, operands ...any) {
	position, it := b.Temp("position"), b.it
	operands = append([]any{position}, operands...)
	it.positions = append(it.positions, b.quasi("[$1 $2]", position, start))
	if more != "" {
		it.more = append(it.more, b.quasi(more, operands...))
	}
	it.elements = append(it.elements, b.quasi("[($1) $2]", names, b.quasi(element, operands...)))
	it.steps = append(it.steps, b.quasi(step, operands...))
}

func (b clauseBuilder) add(names []stx) {
	parts, _ := b.sequence.List()
	name := ""
	if len(parts) > 0 {
		name = b.BuiltinName(parts[0])
	}
	if name == ":do-in" {
		b.doIn()
		return
	}
	if n, ok := b.sequence.E().(int); ok && n >= 0 && len(names) == 1 {
		b.numbers(names, "in-range", []stx{b.sequence})
		return
	}
	if name != "" && len(names) == 1 && b.direct(names, name, parts[1:]) {
		return
	}
	start := b.quasi("(sequence-start $1 '($2))", b.once(b.sequence), names)
	b.walk(names, start, "(sequence-more? $1)", "(sequence-first $1)", "(sequence-rest $1)")
}

// direct adds a call of a built-in sequence constructor that needs no sequence object, if it is one.
func (b clauseBuilder) direct(names []stx, constructor string, operands []stx) bool {
	checked := func() stx {
		v := b.once(operands[0])
		b.it.checks = append(b.it.checks, b.quasi("(check-sequence '$1 $2)", term.Intern(constructor), v))
		return v
	}
	switch n := len(operands); {
	case constructor == "in-list" && n == 1:
		b.walk(names, checked(), "(pair? $1)", "(car $1)", "(cdr $1)")
	case constructor == "in-vector" && n == 1:
		b.walk(names, b.quasi("0"), "(< $1 (vector-length $2))", "(vector-ref $2 $1)", "(+ $1 1)", checked())
	case constructor == "in-string" && n == 1:
		b.walk(names, b.quasi("0"), "(< $1 (string-length $2))", "(string-ref $2 $1)", "(+ $1 1)", checked())
	case constructor == "in-naturals" && n == 0:
		b.walk(names, b.quasi("0"), "", "$1", "(+ $1 1)")
	case constructor == "in-naturals" && n == 1:
		b.walk(names, checked(), "", "$1", "(+ $1 1)")
	case constructor == "in-value" && n == 1:
		b.walk(names, b.quasi("#t"), "$1", "$2", "#f", b.once(operands[0]))
	case constructor == "in-range" && 1 <= n && n <= 3, constructor == "in-inclusive-range" && 2 <= n && n <= 3:
		b.numbers(names, constructor, operands)
	default:
		return false
	}
	return true
}

func (b clauseBuilder) numbers(names []stx, constructor string, operands []stx) {
	if len(operands) == 1 {
		operands = []stx{b.quasi("0"), operands[0]}
	}
	bounds := []stx{nil, nil, b.quasi("1")}
	for i, operand := range operands {
		if bounds[i] = b.once(operand); bounds[i] != operand {
			b.it.checks = append(b.it.checks, b.quasi("(check-sequence '$1 $2)", term.Intern(constructor), bounds[i]))
		}
	}
	up, down := "(< $1 $2)", "(> $1 $2)"
	if constructor == "in-inclusive-range" {
		up, down = "(<= $1 $2)", "(>= $1 $2)"
	}
	more := up
	if step := bounds[2]; step.IsID() {
		more = "(if (< $3 0) " + down + " " + up + ")"
	} else if number.Sign(step.E()) < 0 {
		more = down
	}
	b.walk(names, bounds[0], more, "$1", "(+ $1 $3)", bounds[1], bounds[2])
}

func (b clauseBuilder) doIn() {
	var outer, positions, elements, steps []stx
	var check, more, before, after stx
	b.Parse(b.sequence, "(_ (outer ...) check (position ...) more (inner ...) before after (step ...))",
		&outer, &check, &positions, &more, &elements, &before, &after, &steps)
	it := b.it
	it.outer, it.checks = append(it.outer, outer...), append(it.checks, check)
	it.positions, it.more = append(it.positions, positions...), append(it.more, more)
	it.elements, it.before = append(it.elements, elements...), append(it.before, before)
	it.after, it.steps = append(it.after, after), append(it.steps, steps...)
	it.custom = true
}

// A sequenceSyntax is the compile-time value of define-sequence-syntax.
type sequenceSyntax struct{ inExpression, inClause value }

func (s *sequenceSyntax) Transform(c *expand.Context, form stx) stx {
	if !vm.Accepts(s.inExpression, 0) {
		return c.Apply(s.inExpression, form)
	}
	return c.Apply(vm.Fn1("sequence-syntax", func(m *vm.Machine, v value) value {
		return derived.Rehead(v.(stx), vm.Arg[stx](m, "define-sequence-syntax", "syntax?", m.Call(s.inExpression)))
	}), form)
}

// rewrite returns the clause that sequence syntax turns one into, or nil.
func rewrite(c *expand.Context, names []stx, sequence stx) stx {
	if !sequence.IsPair() || !sequence.Head().IsID() {
		return nil
	}
	custom, ok := c.Value(sequence.Head()).(*sequenceSyntax)
	if !ok {
		return nil
	}
	declined := false
	clause := c.Apply(vm.Fn1("sequence-syntax", func(m *vm.Machine, clause value) value {
		result := m.Call1(custom.inClause, clause)
		if declined = result == false; declined {
			return clause
		}
		return result
	}), c.QuasiAt(sequence, "[($1) $2]", names, sequence))
	if declined {
		return nil
	}
	return clause
}

func installClauses(t expand.Table) {
	t.Literals(":do-in")
	t.Fn2("make-sequence-syntax", func(_ *vm.Machine, inExpression, inClause value) value {
		return &sequenceSyntax{inExpression, inClause}
	})
	t.Fn1("make-splicing-clause", func(_ *vm.Machine, transformer value) value { return &splicingClause{transformer} })
	t.Macro("define-splicing-for-clause-syntax",
		derived.HeadAndBody("(_ name:id transformer ...+)", "(define-syntaxes ($1) (make-splicing-clause $2))"))
	t.Macro("define-sequence-syntax", func(c *expand.Context, form stx) stx {
		var name, inExpression, inClause stx
		c.Parse(form, "(_ name:id expression clause)", &name, &inExpression, &inClause)
		return c.Quasi("(define-syntaxes ($1) (make-sequence-syntax $2 $3))", name, inExpression, inClause)
	})
}
