package dk

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
	"github.com/reduct-lang/reduct/internal/source"
)

// A ruleText is a rule as it was read. Its variables are numbered as its terms' loose indices:
// those of the context from the last to the first, and then one for each _ and each bracket.
type ruleText struct {
	left, right *lambda.Term
	variables   []patternVariable
	declared    int // how many of them the context has
	at          source.Span
}

type patternVariable struct {
	name       string
	annotation *lambda.Term // or nil
	bracket    *lambda.Term // the term in {}, if this variable stands for one
	at         source.Span  // of the bracket
	occurs     bool
	arity      int
}

// rules reads a group of rules, which are all checked before any of them is used.
func (p *parser) rules() {
	var group []*rewrite.Prepared
	for p.text == "[" || p.text == "{" {
		p.locating(func() {
			r := p.rule()
			p.checker().rule(r)
			group = append(group, p.system.Prepare(rewrite.Rule{Left: r.left, Right: r.right, Conditions: p.guards(r), At: r.at}))
		})
	}
	for _, r := range group {
		p.system.Add(r)
	}
}

// guards returns the checks for r's brackets. A bracket claims that typing leaves no other term
// possible in its place, so a term that differs is an error and not a failure to match.
func (p *parser) guards(r *ruleText) (guards []rewrite.Condition) {
	for i, v := range r.variables {
		if v.bracket == nil {
			continue
		}
		holds := func(sides []*rewrite.Value) bool {
			if !p.system.Convertible(sides[0], sides[1]) {
				f := newFault(nil, "the rule matched, but not this bracket").with("found", sides[0]).with("expected", sides[1])
				panic(&source.Diagnostic{At: v.at, Message: f.message(p.show)})
			}
			return true
		}
		guards = append(guards, rewrite.Condition{Terms: []*lambda.Term{lambda.NewVar(i), v.bracket}, Holds: holds, At: v.at})
	}
	return guards
}

func (p *parser) rule() *ruleText {
	if p.accept("{") {
		if p.kind != identifier && p.kind != qualified {
			p.unexpected("the name of the rule")
		}
		p.advance()
		p.expect("}")
	}
	r := p.ruleContext()
	start := p.start
	r.left = p.pattern(r)
	head, _ := r.left.Spine()
	if head.Kind != lambda.Const {
		panic(source.Errorf(p.since(start), "the left-hand side of a rule must start with a symbol"))
	}
	if c := p.constants[head.Index]; c.role == static {
		panic(source.Errorf(p.since(start), "%s is static, so it cannot have rules: declare it with def", head.Name).
			Notef(c.at, "its declaration"))
	}
	if p.system.IsAC(head) && len(r.left.Args) != 2 {
		panic(source.Errorf(p.since(start), "%s is associative and commutative, so its rules must have two arguments", head.Name))
	}
	p.expect("-->")
	r.right = p.term()
	r.at = p.since(start)
	if p.text != "[" && p.text != "{" {
		p.atEnd()
	}
	r.checkUses(r.right)
	for _, v := range r.variables {
		r.checkUses(v.bracket)
	}
	return r
}

func (p *parser) ruleContext() *ruleText {
	r := &ruleText{}
	p.expect("[")
	for more := p.text != "]"; more; more = p.accept(",") {
		v := patternVariable{name: p.take(identifier, "a variable").Text()}
		if p.accept(":") {
			v.annotation = p.term()
		}
		p.bind(v.name)
		r.variables = append(r.variables, v)
	}
	p.expect("]")
	slices.Reverse(r.variables)
	r.declared = len(r.variables)
	return r
}

// checkUses makes sure that a match gives t's variables their values.
func (r *ruleText) checkUses(t *lambda.Term) {
	var applied *lambda.Term // the head of the application just seen
	for sub, binders := range lambda.Subterms(t) {
		head, args := sub.Spine()
		if sub == applied {
			applied = nil
			continue
		}
		if applied = sub.Head; head.Kind != lambda.Var || int(head.Index) < binders {
			continue
		}
		if v := r.variables[int(head.Index)-binders]; !v.occurs {
			panic(newFault(head, "the variable %s does not occur in the left-hand side", v.name))
		} else if len(args) < v.arity {
			panic(newFault(sub, "the variable %s needs at least as many arguments as in the left-hand side, where it has %d", v.name, v.arity))
		}
	}
}

func (p *parser) pattern(r *ruleText) *lambda.Term {
	start := p.start
	if p.atBinderName() && p.before(':', '=') {
		name := p.binderName()
		if p.text == ":" {
			panic(source.Errorf(p.span(), "an abstraction in a pattern takes no type: write %s => ...", name))
		}
		p.expect("=>")
		p.bind(name)
		body := p.nested(func() *lambda.Term { return p.pattern(r) })
		p.unbind(len(p.scope) - 1)
		return p.placed(lambda.NewBinder(lambda.Lam, name, nil, body), start)
	}
	if p.kind != identifier && p.kind != qualified {
		return p.patternOperand(r)
	}
	head, mark := p.name("a pattern"), len(p.pending)
	for p.atOperand() || p.text == "{" {
		arg := p.patternOperand(r)
		p.pending = append(p.pending, arg)
	}
	return p.noteVariable(r, p.applyPending(head, mark, start))
}

func (p *parser) patternOperand(r *ruleText) *lambda.Term {
	start, bound := p.start, len(p.scope)-r.declared
	switch {
	case p.accept("("):
		t := p.nested(func() *lambda.Term { return p.pattern(r) })
		p.expect(")")
		return t
	case p.accept("_"):
		args := make([]*lambda.Term, bound)
		for i := range args {
			args[i] = p.variable(bound - 1 - i)
		}
		r.variables = append(r.variables, patternVariable{name: "_", occurs: true, arity: bound})
		return p.placed(lambda.Apply(p.variable(bound+len(r.variables)-1), args...), start)
	case p.accept("{"):
		t := p.term()
		p.expect("}")
		for index := range lambda.LooseIndices(t) {
			if index < bound {
				panic(source.Errorf(p.since(start), "a bracket cannot use a variable that the pattern's abstractions bind"))
			}
			if v := r.variables[index-bound]; !v.occurs {
				panic(source.Errorf(p.since(start), "the variable %s must occur in the pattern before this bracket", v.name))
			}
		}
		r.variables = append(r.variables, patternVariable{name: "_", occurs: true, bracket: lambda.Shift(t, -bound), at: p.since(start)})
		return p.placed(p.variable(bound+len(r.variables)-1), start)
	}
	return p.noteVariable(r, p.name("a pattern"))
}

// noteVariable records t if it is an occurrence of a pattern variable, which must be in Miller's
// fragment.
func (p *parser) noteVariable(r *ruleText, t *lambda.Term) *lambda.Term {
	head, args := t.Spine()
	bound := int32(len(p.scope) - r.declared)
	if head.Kind != lambda.Var || head.Index < bound {
		return t
	}
	v := &r.variables[head.Index-bound]
	for i, arg := range args {
		repeated := slices.ContainsFunc(args[:i], func(other *lambda.Term) bool { return other.Index == arg.Index })
		if arg.Kind != lambda.Var || arg.Index >= bound || repeated {
			panic(newFault(arg, "in a pattern, the variable %s can be applied only to distinct bound variables", v.name))
		}
	}
	if v.occurs && v.arity != len(args) {
		panic(newFault(t, "the variable %s occurs with %d and with %d arguments", v.name, v.arity, len(args)))
	}
	v.occurs, v.arity = true, len(args)
	return t
}
