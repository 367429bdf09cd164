package dk

// Terms are read straight into lambda terms, with names resolved and no positions: a library
// has millions of nodes, and at most one is ever reported. To place an error, the entry is read
// and checked once more with spans switched on.

import (
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// A parser reads one module.
type parser struct {
	scanner
	*Session
	module  *module
	scope   []binder
	levels  map[string]int // one more than the place in scope of the innermost binder of a name
	vars    []*lambda.Term // by index, to share them
	pending []*lambda.Term // the arguments of the applications being read
	depth   limit.Depth
	spans   map[*lambda.Term]source.Span // nil unless an error is being placed
}

type binder struct {
	name     string
	shadowed int // the level that the name had before
}

func (p *parser) bind(name string) {
	p.scope = append(p.scope, binder{name, p.levels[name]})
	p.levels[name] = len(p.scope)
}

// unbind drops binders until size are left.
func (p *parser) unbind(size int) {
	for ; len(p.scope) > size; p.scope = p.scope[:len(p.scope)-1] {
		if b := p.scope[len(p.scope)-1]; b.shadowed > 0 {
			p.levels[b.name] = b.shadowed
		} else {
			delete(p.levels, b.name)
		}
	}
}

// placed records that t was read from start on. An atom is shared, so it is copied first.
func (p *parser) placed(t *lambda.Term, start int) *lambda.Term {
	if p.spans == nil {
		return t
	}
	if len(t.Args) == 0 {
		unshared := *t
		t = &unshared
	}
	p.spans[t] = p.since(start)
	return t
}

func (p *parser) variable(index int) *lambda.Term {
	for len(p.vars) <= index {
		p.vars = append(p.vars, lambda.NewVar(len(p.vars)))
	}
	return p.vars[index]
}

func (p *parser) atBinderName() bool { return p.kind == identifier || p.text == "_" }

func (p *parser) binderName() string {
	if !p.atBinderName() {
		p.unexpected("a name")
	}
	name := p.text
	p.advance()
	return name
}

// nested runs read one level deeper.
func (p *parser) nested(read func() *lambda.Term) *lambda.Term {
	depth := p.depth
	var t *lambda.Term
	if p.depth++; depth.Full() {
		p.system.Poll()
		p.depth = 0
		t = limit.OnNewStack(read)
	} else {
		t = read()
	}
	p.depth = depth
	return t
}

// before reports whether the text after the token starts with one of two marks, without scanning.
func (p *parser) before(a, b byte) bool {
	i := p.skipSpace(p.end)
	return i < len(p.file.Text) && (p.file.Text[i] == a || p.file.Text[i] == b)
}

func (p *parser) term() *lambda.Term {
	start := p.start
	if p.atBinderName() && p.before(':', '=') {
		if next := p.peek(); next.text == ":" || next.text == "=>" {
			name := p.binderName()
			if p.accept(":") {
				return p.binder(name, p.application(nil, p.start), start)
			}
			return p.binder(name, nil, start)
		}
	}
	var first *lambda.Term
	if p.accept("(") {
		if !p.atBinderName() || !p.before(':', ':') {
			first = p.closeParenthesis()
		} else {
			inner, name := p.start, p.binderName()
			p.expect(":")
			domain := p.application(nil, p.start)
			if p.accept(")") {
				return p.binder(name, domain, start)
			}
			if p.accept(":=") {
				return p.let(name, domain, start)
			}
			first = p.binder(name, domain, inner)
			p.expect(")")
		}
	}
	t := p.application(first, start)
	if p.text == "->" {
		return p.binder("", t, start)
	}
	return t
}

// binder reads from the arrow on.
func (p *parser) binder(name string, domain *lambda.Term, start int) *lambda.Term {
	kind := lambda.Lam
	if p.accept("->") {
		kind = lambda.Pi
	} else if !p.accept("=>") {
		p.unexpected(`"->" or "=>"`)
	}
	if kind == lambda.Pi && name == "_" {
		name = ""
	}
	p.bind(name)
	body := p.nested(p.term)
	p.unbind(len(p.scope) - 1)
	return p.placed(lambda.NewBinder(kind, name, domain, body), start)
}

// let reads the rest of (x : A := t) => u, which stands for (x : A => u) t.
func (p *parser) let(name string, domain *lambda.Term, start int) *lambda.Term {
	value := p.closeParenthesis()
	if p.text != "=>" {
		p.unexpected(`"=>"`)
	}
	return p.placed(lambda.Apply(p.binder(name, domain, start), value), start)
}

func (p *parser) closeParenthesis() *lambda.Term {
	t := p.nested(p.term)
	p.expect(")")
	return t
}

func (p *parser) atOperand() bool {
	return p.kind == identifier || p.kind == qualified || p.text == "(" || p.text == "Type" || p.text == "_"
}

// application reads operands, of which the first may have been read already.
func (p *parser) application(head *lambda.Term, start int) *lambda.Term {
	if head == nil {
		head = p.operand()
	}
	mark := len(p.pending)
	for p.atOperand() {
		arg := p.operand()
		p.pending = append(p.pending, arg)
	}
	return p.applyPending(head, mark, start)
}

func (p *parser) applyPending(head *lambda.Term, mark, start int) *lambda.Term {
	if mark == len(p.pending) {
		return head
	}
	args := make([]*lambda.Term, len(p.pending)-mark)
	copy(args, p.pending[mark:])
	p.pending = p.pending[:mark]
	return p.placed(lambda.Apply(head, args...), start)
}

func (p *parser) operand() *lambda.Term {
	start := p.start
	switch {
	case p.accept("("):
		return p.closeParenthesis()
	case p.accept("Type"):
		return p.placed(p.typeSort.Head(), start)
	case p.text == "_":
		panic(source.Errorf(p.span(), "_ may stand only in the left-hand side of a rule"))
	}
	return p.name("a term")
}

// name reads a variable or a constant.
func (p *parser) name(what string) *lambda.Term {
	var t *lambda.Term
	if p.kind != identifier && p.kind != qualified {
		p.unexpected(what)
	} else if level := p.level(); level > 0 {
		t = p.variable(len(p.scope) - level)
	} else {
		t = p.resolve().term
	}
	start := p.start
	p.advance()
	return p.placed(t, start)
}

func (p *parser) level() int {
	if p.kind == qualified {
		return 0
	}
	return p.levels[p.text]
}

// parameters reads any number of (x : A), and leaves them bound.
func (p *parser) parameters() (domains []*lambda.Term) {
	for p.accept("(") {
		name := p.binderName()
		p.expect(":")
		domains = append(domains, p.closeParenthesis())
		p.bind(name)
	}
	return domains
}

// generalise binds the parameters, which are all that is in scope, around t.
func (p *parser) generalise(kind lambda.Kind, domains []*lambda.Term, t *lambda.Term) *lambda.Term {
	for i := len(domains) - 1; i >= 0; i-- {
		t = lambda.NewBinder(kind, p.scope[i].name, domains[i], t)
	}
	return t
}
