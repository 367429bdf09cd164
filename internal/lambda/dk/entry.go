package dk

import (
	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
	"github.com/reduct-lang/reduct/internal/source"
)

// entry reads and checks a declaration, a definition, a group of rules or a command.
func (p *parser) entry() {
	switch {
	case p.text == "[" || p.text == "{":
		p.rules()
	case p.kind == command || (p.text == "require" || p.text == "assert") && !p.before(':', ':'):
		p.locating(p.command)
	default:
		p.locating(p.declaration)
	}
	p.expect(".")
}

// locating runs read, which reads and checks something. If that ends in a fault, it runs it again
// with spans, to report the fault at its term. So read must change nothing until it has checked.
func (p *parser) locating(read func()) {
	start := p.scanner
	attempt := func() *fault {
		p.system.Reset()
		p.system.KeepTerms, p.system.Solutions, p.system.Assumed = true, nil, nil
		defer p.unbind(0)
		return catch(read)
	}
	if attempt() == nil {
		return
	}
	p.scanner, p.spans = start, map[*lambda.Term]source.Span{}
	f := attempt()
	at, ok := p.spans[f.term]
	if !ok {
		at = start.span()
	}
	panic(&source.Diagnostic{At: at, Message: f.message(p.show)})
}

func (p *parser) declaration() {
	c := &constant{module: p.module, private: p.accept("private")}
	form := ""
	if p.kind == keyword && p.text != "Type" && p.text != "_" && p.text != "private" {
		form = p.text
		p.advance()
	}
	c.at = p.take(identifier, "a declaration, a rule or a command")
	if old := p.module.constants[c.at.Text()]; old != nil {
		panic(source.Errorf(c.at, "%s is already declared", c.at.Text()).Notef(old.at, "the first declaration"))
	}
	switch form {
	case "defac", "defacu":
		p.declareAC(c, form == "defacu")
		return
	case "def":
		c.role = definable
	case "injective":
		c.role = injective
	}
	var body *lambda.Term
	domains := p.parameters()
	if form != "def" || p.text != ":=" {
		p.expect(":")
		c.typ = p.generalise(lambda.Pi, domains, p.term())
	}
	if form == "thm" || form == "def" && p.text == ":=" {
		p.expect(":=")
		body = p.generalise(lambda.Lam, domains, p.term())
	}
	p.atEnd()
	check := p.checker()
	if c.typ == nil {
		c.typ = p.system.Quote(check.inferProper(body, context{}))
	} else if check.sort(c.typ, context{}); body != nil {
		check.check(body, context{}, p.system.Delay(c.typ, nil))
	}
	p.add(c, p.system.Declare(c.at.Text(), c.at))
	if form == "def" && body != nil {
		p.system.Add(p.system.Prepare(rewrite.Rule{Left: c.term, Right: body, At: p.since(int(c.at.Start))}))
	}
}

// atEnd reports a missing full stop before the type error that it would cause.
func (p *parser) atEnd() {
	if p.text != "." {
		p.unexpected(`"."`)
	}
}

// declareAC reads [T] or [T, unit].
func (p *parser) declareAC(c *constant, hasUnit bool) {
	p.expect("[")
	carrier, check := p.term(), p.checker()
	check.check(carrier, context{}, p.typeSort)
	var unit *lambda.Term
	if hasUnit {
		p.expect(",")
		unit = p.term()
		check.check(unit, context{}, p.system.Delay(carrier, nil))
	}
	p.expect("]")
	c.role = definable
	c.typ = lambda.NewBinder(lambda.Pi, "", carrier, lambda.NewBinder(lambda.Pi, "", carrier, carrier))
	p.add(c, p.system.DeclareAC(c.at.Text(), unit, c.at))
}

func (p *parser) add(c *constant, term *lambda.Term) {
	c.term = term
	p.constants, p.module.constants[term.Name] = append(p.constants, c), c
}
