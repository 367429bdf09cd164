package parsertools

// The syntax of the parser form.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var errorToken = term.Intern("error")

const clauseNames = "grammar tokens start end error precs src-pos suppress debug yacc-output expected-SR-conflicts expected-RR-conflicts"

type parserReader struct {
	*parser
	c       *expand.Context
	clauses map[string][]form
}

func parserMacro(c *expand.Context, f form) form {
	r := &parserReader{&parser{numbers: map[value]symbol{}}, c, map[string][]form{}}
	for _, clause := range c.List(f)[1:] {
		var name form
		var parts []form
		c.Parse(clause, "(name:id part ...)", &name, &parts)
		if _, repeated := r.clauses[name.Name()]; repeated || !slices.Contains(strings.Fields(clauseNames), name.Name()) {
			panic(c.Errorf(clause, "expected at most one each of the clauses %s", clauseNames))
		}
		r.clauses[name.Name()] = parts
	}
	for _, required := range strings.Fields(clauseNames)[:5] {
		if len(r.clauses[required]) == 0 {
			panic(c.Errorf(f, "missing %s declaration", required))
		}
	}
	_, r.withPositions = r.clauses["src-pos"]
	r.readTokens()
	r.readPrecedences()
	actions := r.readProductions()
	r.readGoals()
	p, name := r.parser, c.Name
	return c.Quasi("($1 $2 $3)", vm.Fn("parser", 1, vm.Many, func(_ *vm.Machine, args []value) value {
		return p.procedures(name, args[0], slices.Clone(args[1:]))
	}), r.clauses["error"][0], actions)
}

func (r *parserReader) declare(name *term.Symbol) {
	if _, known := r.numbers[name]; !known {
		r.numbers[name] = symbol(r.symbols)
		r.symbols++
	}
}

func (r *parserReader) symbol(id form) symbol {
	s, ok := r.numbers[id.Datum()]
	if !ok {
		panic(r.c.Errorf(id, "%s is not declared as a terminal or non-terminal", term.Write(id.Datum())))
	}
	return s
}

func (r *parserReader) terminal(id form) symbol {
	if int(r.symbol(id)) >= r.terminals {
		panic(r.c.Errorf(id, "%s is not a token", id.Name()))
	}
	return r.symbol(id)
}

func (r *parserReader) readTokens() {
	r.declare(errorToken)
	for _, id := range r.clauses["tokens"] {
		group, ok := r.c.Value(id).(*tokenGroup)
		if !ok {
			panic(r.c.Errorf(id, "undefined token group"))
		}
		for _, name := range group.names {
			r.declare(name)
		}
	}
	r.terminals = r.symbols
}

func (r *parserReader) readPrecedences() {
	r.precedences = make([]precedence, r.terminals)
	for i, clause := range r.clauses["precs"] {
		var side form
		var tokens []form
		r.c.Parse(clause, "(associativity:id token:id ...)", &side, &tokens)
		kind := slices.Index([]string{"nonassoc", "left", "right"}, side.Name())
		if kind < 0 {
			panic(r.c.Errorf(side, "associativity must be left, right or nonassoc"))
		}
		for _, token := range tokens {
			r.precedences[r.terminal(token)] = precedence{i + 1, associativity(kind)}
		}
	}
}

// readProductions returns their actions.
func (r *parserReader) readProductions() (actions []form) {
	var head form
	var alternatives []form
	for _, rule := range r.clauses["grammar"] {
		r.c.Parse(rule, "(non-terminal:id production ...+)", &head, &alternatives)
		if _, taken := r.numbers[head.Symbol()]; taken {
			panic(r.c.Errorf(head, "%s is already a token or a non-terminal", head.Name()))
		}
		r.declare(head.Symbol())
	}
	for _, rule := range r.clauses["grammar"] {
		items := r.c.List(rule)
		for _, alternative := range items[1:] {
			actions = append(actions, r.readProduction(r.symbol(items[0]), alternative))
		}
	}
	return actions
}

func (r *parserReader) readProduction(head symbol, f form) (action form) {
	var body, parameters []form
	var marker, token form
	if !r.c.Match(f, "((symbol:id ...) (prec:id token:id) action)", &body, &marker, &token, &action) || marker.Name() != "prec" {
		r.c.Parse(f, "((symbol:id ...) action)", &body, &action)
	}
	p := production{head: head}
	for i, id := range body {
		s, name := r.symbol(id), "$"+strconv.Itoa(i+1)
		if p.body = append(p.body, s); int(s) < r.terminals {
			p.precedence = r.precedences[s]
		}
		if parameters = append(parameters, id.Renamed(name)); r.withPositions {
			parameters = append(parameters, id.Renamed(name+"-start-pos"), id.Renamed(name+"-end-pos"))
		}
	}
	if token != nil {
		p.precedence = r.precedences[r.terminal(token)]
	}
	r.productions = append(r.productions, p)
	if r.withPositions && len(body) > 0 {
		last := body[len(body)-1]
		action = r.c.Quasi("(let ([$1 $2] [$3 $4]) $5)", last.Renamed("$n-start-pos"), parameters[len(parameters)-2],
			last.Renamed("$n-end-pos"), parameters[len(parameters)-1], action)
	}
	return r.c.QuasiAt(f, "(lambda ($1) $2)", parameters, action)
}

func (r *parserReader) readGoals() {
	for _, id := range r.clauses["end"] {
		r.ends = append(r.ends, r.terminal(id))
	}
	for _, start := range r.clauses["start"] {
		if int(r.symbol(start)) < r.terminals {
			panic(r.c.Errorf(start, "start symbol %s is not a non-terminal", start.Name()))
		}
		var goals []int
		for _, end := range r.ends {
			goals = append(goals, len(r.productions))
			r.productions = append(r.productions, production{head: noSymbol, body: []symbol{r.symbol(start), end}})
		}
		r.goals = append(r.goals, goals)
	}
}
