package parsertools

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type parser struct {
	grammar
	numbers       map[value]symbol // by name
	ends          []symbol
	withPositions bool
	moves         [][]move // nil until it first runs
}

// procedures returns the parsing procedure, or a list of them if there are several start symbols.
func (p *parser) procedures(name string, onError value, actions []value) value {
	parsers := make([]value, len(p.goals))
	for start := range parsers {
		parsers[start] = vm.Fn1(name, func(m *vm.Machine, nextToken value) value {
			if p.moves == nil {
				p.moves = p.tables(m.Poll)
			}
			run := &parse{p, call{Machine: m, Who: "parser"}, nextToken, onError, actions, []frame{{state: int32(start), content: false}}}
			return run.run()
		})
	}
	if len(parsers) == 1 {
		return parsers[0]
	}
	return term.List(parsers...)
}

// A frame is a token or a phrase, and the state that it led to.
type frame struct {
	state               int32
	content, start, end value
}

type lookahead struct {
	frame
	name   value
	symbol symbol
}

// A parse is one run of a parser.
type parse struct {
	*parser
	call
	nextToken, onError value
	actions            []value
	stack              []frame
}

func (p *parse) move(s symbol) move { return p.moves[p.stack[len(p.stack)-1].state][s] }

func (p *parse) push(f frame, to move) {
	f.state = to.target
	p.stack = append(p.stack, f)
}

func (p *parse) run() value {
	for token := p.read(); ; {
		switch next := p.move(token.symbol); next.kind {
		case shift:
			p.push(token.frame, next)
			token = p.read()
		case reduce:
			p.reduce(int(next.target), token)
		case accept:
			return p.stack[len(p.stack)-1].content
		default:
			p.report(token, true)
			p.resynchronise(token)
			token = p.read()
		}
	}
}

func (p *parse) read() (token lookahead) {
	v := p.Call(p.nextToken)
	if p.withPositions {
		placed := positionTokenType.Instance(v)
		if placed == nil {
			panic(p.Expected("position-token?", v))
		}
		v, token.start, token.end = placed.Fields[0], placed.Fields[1], placed.Fields[2]
	}
	token.name, token.content = tokenParts(p.call, v)
	s, known := p.numbers[token.name]
	if token.symbol = s; !known || int(s) >= p.terminals {
		p.report(token, false)
		panic(p.FailAs(vm.ExnRead, "got token of unknown type "+term.Display(token.name)))
	}
	return token
}

func (p *parse) reduce(index int, next lookahead) {
	rule := p.productions[index]
	below := len(p.stack) - len(rule.body)
	phrase, args := frame{start: next.start, end: next.end}, make([]value, 0, 24)
	for i, part := range p.stack[below:] {
		if args = append(args, part.content); p.withPositions {
			args = append(args, part.start, part.end)
		}
		if phrase.end = part.end; i == 0 {
			phrase.start = part.start
		}
	}
	phrase.content, p.stack = p.Call(p.actions[index], args...), p.stack[:below]
	p.push(phrase, p.move(rule.head))
}

// report calls the error procedure, with the stack if it takes that keyword.
func (p *parse) report(token lookahead, known bool) {
	args := []value{known, token.name, token.content}
	if p.withPositions {
		args = append(args, token.start, token.end)
	}
	var keywords []vm.KeywordArg
	signature, _ := vm.SignatureOf(p.onError)
	for _, parameter := range signature.Keywords {
		if parameter.Keyword.Name() == "stack" {
			stack := term.Null
			for _, f := range p.stack {
				stack = term.Cons(term.Cons(int(f.state), f.content), stack)
			}
			keywords = append(keywords, vm.KeywordArg{Keyword: parameter.Keyword, Value: stack})
		}
	}
	p.CallKw(p.onError, args, keywords)
}

// resynchronise drops states until one can shift the error token, and then input until a token
// can follow that, and shifts both.
func (p *parse) resynchronise(token lookahead) {
	const hopeless = "Cannot continue after error"
	for p.move(p.numbers[errorToken]).kind != shift {
		if p.stack = p.stack[:len(p.stack)-1]; len(p.stack) == 0 {
			panic(p.FailAs(vm.ExnRead, hopeless))
		}
	}
	p.push(frame{content: false, start: token.start, end: token.end}, p.move(p.numbers[errorToken]))
	for ; !slices.Contains(p.ends, token.symbol); token = p.read() {
		if next := p.move(token.symbol); next.kind == shift {
			p.push(token.frame, next)
			return
		}
	}
	panic(p.FailAs(vm.ExnRead, hopeless))
}
