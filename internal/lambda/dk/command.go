package dk

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
	"github.com/reduct-lang/reduct/internal/source"
)

// lineWidth is where Dedukti breaks the terms that it prints.
const lineWidth = 100

func (p *parser) printer() lambda.Printer {
	return lambda.Printer{Width: lineWidth, ConstName: p.nameIn(p.module), Poll: p.system.Poll}
}

func (p *parser) prints() bool { return p.out != nil && p.module == p.main }

func (p *parser) print(line string) {
	if !p.prints() {
		return
	}
	if _, err := io.WriteString(p.out, line+"\n"); err != nil {
		panic(writeError{err})
	}
}

func (p *parser) command() {
	name := p.span()
	p.advance()
	switch name.Text() {
	case "#NAME":
		if alias := p.take(identifier, "a module name").Text(); p.modules[alias] == nil {
			p.modules[alias] = p.module
		}
	case "#REQUIRE", "require":
		at := p.take(identifier, "a module name")
		p.require(at.Text(), at)
	case "#PRINT":
		text := p.take(quotation, "a string").Text()
		p.print(strings.NewReplacer(`\"`, `"`, `\\`, `\`).Replace(text[1 : len(text)-1]))
	case "#EVAL", "#INFER":
		p.evaluate(name.Text() == "#INFER")
	case "#CHECK", "#CHECKNOT":
		if holds := p.claim() == nil; holds == (name.Text() == "#CHECK") {
			p.print("YES")
		} else {
			p.print("NO")
		}
	case "#ASSERT", "assert":
		if f := p.claim(); f != nil {
			f.text = "the assertion fails: " + f.text
			panic(f)
		}
	case "#ASSERTNOT":
		if p.claim() == nil {
			panic(source.Errorf(p.since(int(name.Start)), "the assertion fails: what it denies holds"))
		}
	case "#GDT":
		if symbol := p.name("a symbol"); p.prints() {
			p.print(strings.TrimSpace(string(p.system.Draw(symbol, p.nameIn(p.module)).DOT())))
		}
	default:
		known := strings.Fields("#NAME #REQUIRE #PRINT #EVAL #INFER #CHECK #CHECKNOT #ASSERT #ASSERTNOT #GDT")
		d := source.Errorf(name, "the command %s is not supported", name.Text())
		if near := source.Nearest(name.Text(), slices.Values(known)); near != "" {
			d.Message += "; did you mean " + near + "?"
		}
		panic(d)
	}
}

func (p *parser) evaluate(itsType bool) {
	how, t := p.strategy(), p.term()
	p.atEnd()
	typ := p.checker().infer(t, context{})
	if !p.prints() {
		return
	}
	if itsType {
		t = p.system.Quote(typ)
	}
	p.system.Reset()
	p.system.KeepTerms = false
	p.print(p.printer().Sprint(p.system.Reduce(t, how)))
}

func (p *parser) strategy() (how rewrite.Strategy) {
	if !p.accept("[") {
		return how
	}
	for more := true; more; more = p.accept(",") {
		switch p.text {
		case "SNF", "WHNF":
			how.WeakHead = p.text == "WHNF"
		case "CBN":
			how.Order = rewrite.ByName
		case "CBV":
			how.Order = rewrite.ByValue
		case "CBSV":
			how.Order = rewrite.ByStrongValue
		default:
			steps, err := strconv.Atoi(p.text)
			if err != nil {
				p.unexpected("SNF, WHNF, CBN, CBV, CBSV or a number of steps")
			}
			how.Bounded, how.Steps = true, steps
		}
		p.advance()
	}
	p.expect("]")
	return how
}

// claim reads t : A or t == u, and returns the reason why it is false, if it is.
func (p *parser) claim() *fault {
	start := p.start
	left := p.application(nil, start)
	if p.text == "->" {
		left = p.binder("", left, start)
	}
	hasType := p.accept(":")
	if !hasType && !p.accept("==") && !p.accept("=") {
		p.unexpected(`":" or "=="`)
	}
	right, check := p.term(), p.checker()
	p.atEnd()
	if hasType {
		return catch(func() {
			check.sort(right, context{})
			check.check(left, context{}, p.system.Delay(right, nil))
		})
	}
	leftType, rightType := check.infer(left, context{}), check.infer(right, context{})
	if !p.system.Convertible(leftType, rightType) {
		return newFault(right, "the two sides have different types").with("left", leftType).with("right", rightType)
	}
	if a, b := p.system.Delay(left, nil), p.system.Delay(right, nil); !p.system.Convertible(a, b) {
		return newFault(left, "the two sides are not convertible").with("left", a).with("right", b)
	}
	return nil
}
