package parsertools

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// actionNames are the parameters of every action, in order.
var actionNames = [...]string{"lexeme", "start-pos", "end-pos", "input-port", "return-without-pos"}

// enclosingAction has the parameters of the action that a runtime is expanding, if any.
type enclosingAction struct{ parameters []form }

func enclosingActionOf(c *expand.Context) *enclosingAction {
	return vm.Extension(c.Machine.Runtime, func(*vm.Runtime) *enclosingAction { return new(enclosingAction) })
}

func installLexer(t expand.Table) {
	t.ExprMacro("lexer", func(c *expand.Context, f form) form { return lexerMacro(c, f, false) })
	t.ExprMacro("lexer-src-pos", func(c *expand.Context, f form) form { return lexerMacro(c, f, true) })
	t.Parameter(&vm.Parameter{Name: "file-path", Default: false})
	for i, name := range actionNames {
		t.ExprMacro(name, func(c *expand.Context, f form) form {
			parameters := enclosingActionOf(c).parameters
			if parameters == nil {
				panic(c.Errorf(f, "use of a lexer keyword is not in an appropriate lexer action"))
			} else if f.IsID() {
				return parameters[i].WithSpan(f.At)
			}
			return c.Quasi("($1 $2)", parameters[i], c.List(f)[1:])
		})
	}
}

// action returns a procedure in whose body the actionNames mean its parameters.
func action(c *expand.Context, body form) form {
	var parameters []form
	for _, name := range actionNames {
		parameters = append(parameters, c.Temp(name))
	}
	return c.QuasiAt(body, "(lambda ($1) $2)", parameters, c.Later(c.Quasi("($1 $2)", body, parameters), func(c *expand.Context, f form) form {
		items, enclosing := c.List(f), enclosingActionOf(c)
		defer func(outer []form) { enclosing.parameters = outer }(enclosing.parameters)
		enclosing.parameters = items[1:]
		return expand.Expanded(c.Expand(items[0]))
	}))
}

type lexer struct {
	automaton
	start         *state
	withPositions bool
}

func lexerMacro(c *expand.Context, f form, withPositions bool) form {
	var triggers, bodies, actions []form
	c.Parse(f, "(_ (trigger action) ...+)", &triggers, &bodies)
	r := &reader{algebra: newAlgebra(), c: c, named: map[*abbreviation]*regex{}}
	var rules []*regex
	var atEnd form
	for i, trigger := range triggers {
		var special form
		switch c.Match(trigger, "(name:id)", &special); {
		case special == nil || !slices.Contains([]string{"eof", "special", "special-comment"}, special.Name()):
			rules, actions = append(rules, r.read(trigger)), append(actions, action(c, bodies[i]))
		case special.Name() == "eof" && atEnd == nil: // ports have no special values, so those rules never apply
			atEnd = bodies[i]
		}
	}
	if atEnd == nil {
		atEnd = c.Quasi("'eof")
	}
	l := &lexer{automaton: automaton{r.algebra, map[string]*state{}}, withPositions: withPositions}
	l.start = l.state(rules)
	name := c.Name
	build := vm.Fn("lexer", 1, vm.Many, func(_ *vm.Machine, args []value) value {
		actions := slices.Clone(args)
		return vm.Fn1(name, func(m *vm.Machine, port value) value { return l.next(call{Machine: m, Who: "lexer"}, port, actions) })
	})
	return c.Quasi("($1 $2 $3)", build, actions, action(c, atEnd))
}

func positionOf(c call, in *ports.Input) value {
	line, column, offset := in.Location(c)
	return positionType.New(offset, line, column)
}

// next runs the action of the first rule with the longest match. The last action is for the end of input.
func (l *lexer) next(c call, port value, actions []value) value {
	in := ports.InputArg(c, []value{port}, 0)
	start := positionOf(c, in)
	var lexeme value = term.EOF{}
	rule := len(actions) - 1
	if _, size := in.PeekRune(c, 0); size > 0 {
		rule, lexeme = l.scan(c, in)
	}
	if rule < 0 {
		panic(c.Errorf(vm.ExnRead, "lexer: No match found in input starting with: %s", lexeme))
	}
	end := positionOf(c, in)
	return c.Escape(func(escape *vm.Primitive) value {
		token := c.Call(actions[rule], lexeme, start, end, in, escape)
		if l.withPositions {
			return positionTokenType.New(token, start, end)
		}
		return token
	})
}

// scan consumes the longest match, or with rule -1 all that it looked at.
func (l *lexer) scan(c call, in *ports.Input) (rule int, lexeme *term.String) {
	var seen []rune
	var length, chars int // of the match
	rule = l.start.accepts
	for s, offset := l.start, 0; !s.dead; c.Poll() {
		r, size := in.PeekRune(c, offset)
		if size == 0 {
			break
		}
		if s, seen, offset = l.step(s, r), append(seen, r), offset+size; s.accepts >= 0 {
			rule = s.accepts
		}
		if s.accepts >= 0 || rule < 0 {
			length, chars = offset, len(seen)
		}
	}
	in.Skip(c, length)
	return rule, &term.String{Runes: seen[:chars]}
}
