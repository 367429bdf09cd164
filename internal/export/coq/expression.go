package coq

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A function translates the body of one Gallina definition. Its variables all get different
// names, so that nested lets can be flattened into one block.
type function struct {
	*exporter
	setting
	owner    *procedure
	locals   ir.Namespace
	values   map[*core.Var]string
	labels   map[*core.Var]*label
	reading  map[*core.Var]bool // whose definitions are being translated in place
	anyOrder bool               // the present expression is about to be sorted or counted
}

// A label is a local function that is not recursive. It is a Gallina let if anything calls it.
type label struct {
	name   string
	called bool
}

// A block is the lets before an expression.
type block struct{ lines []string }

// A code is Gallina text: a term that is fit to be an argument if plain, and else a comp term.
type code struct {
	text  string
	plain bool
}

func (x *exporter) function(owner *procedure, c setting) *function {
	return &function{exporter: x, setting: c, owner: owner,
		values: map[*core.Var]string{}, labels: map[*core.Var]*label{}, reading: map[*core.Var]bool{}}
}

func (f *function) parameters(vars []*core.Var) []string {
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = f.locals.Ident(v.Name.Name())
		f.values[v] = names[i]
	}
	return names
}

// body finishes a block with an expression.
func (f *function) body(e core.Expr, b *block) string {
	result := f.expr(e, b)
	if result.plain {
		result.text = "Return " + result.text
	}
	lines := slices.DeleteFunc(b.lines, func(line string) bool { return line == "" })
	return strings.Join(append(lines, result.text), "\n")
}

func (b *block) let(name string, c code) {
	keyword := "let*"
	if c.plain {
		keyword = "let"
	}
	b.lines = append(b.lines, fmt.Sprintf("%s %s :=%s in", keyword, name, hanging(c.text)))
}

// hanging puts text after what is on the line, or below it if it has several lines.
func hanging(text string) string {
	if strings.Contains(text, "\n") {
		return ir.Indent("\n" + text)
	}
	return " " + text
}

// value returns a Gallina term for the result of e.
func (f *function) value(e core.Expr, b *block) string {
	c := f.expr(e, b)
	if c.plain {
		return c.text
	}
	name := f.locals.Ident("v")
	b.let(name, c)
	return name
}

func (f *function) arguments(args []core.Expr, b *block) string {
	values := make([]string, len(args))
	for i, arg := range args {
		values[i] = f.value(arg, b)
	}
	return termList(values)
}

func (f *function) expr(e core.Expr, b *block) code {
	switch e := e.(type) {
	case *core.Const:
		return f.constant(e, e.Value, "")
	case *core.Builtin:
		return f.constant(e, e.Value, e.Name)
	case *core.Ref:
		return f.variable(e, b)
	case *core.Lambda:
		return f.closure(e, e.Name)
	case *core.CaseLambda:
		return f.closure(e, e.Name)
	case *core.If:
		test := f.value(e.Test, b)
		return code{text: fmt.Sprintf("if truthy %s then%s\nelse%s", test, hanging(f.body(e.Then, &block{})), hanging(f.body(e.Else, &block{})))}
	case *core.Begin:
		last := len(e.Body) - 1
		for _, step := range e.Body[:last] {
			f.bind(nil, step, b)
		}
		return f.expr(e.Body[last], b)
	case *core.Let:
		return f.let(e, b)
	case *core.App:
		return f.application(e, b)
	case *core.Set:
		panic(refuse(e, "it assigns to %s", e.Var.Name.Name()))
	case *core.Unsupported:
		panic(refuse(e, "it uses %s, which reduct does not have", e.Name))
	}
	panic(refuse(e, "it has a definition where an expression should be"))
}

func (f *function) closure(e core.Expr, name string) code {
	return code{"(closure " + f.lift(e, name) + ")", true}
}

func (f *function) constant(e core.Expr, v term.Value, name string) code {
	if vm.IsProcedure(v) {
		return f.closure(e, name)
	}
	if relation := f.relationOf(v); relation != nil {
		return code{"(relation_value " + ir.Quote(f.site().mention(relation).Name) + ")", true}
	}
	if c := f.classify(v); c.foreign != nil {
		panic(refuse(e, "it uses the value %s, which has no Coq form", term.Abridge(c.foreign, term.PrintMode, 40)))
	} else if c.size > maxTestSize {
		return code{text: ir.Unwrap(f.largeConstant(&f.owner.node, v, e.Span())) + " []"}
	}
	return code{ir.Term(v), true}
}

func isLambda(e core.Expr) bool { return vm.Is[*core.Lambda](e) || vm.Is[*core.CaseLambda](e) }

// meaning returns an expression for a variable that is not a parameter or let of this function.
func (f *function) meaning(e *core.Ref) core.Expr {
	v := e.Var
	if v.Mutated {
		panic(refuse(e, "it reads %s, which is assigned", v.Name.Name()))
	}
	// A contract can only raise an error, and is not checked.
	if guarded, ok := v.Def.(*core.App); ok {
		if attach, ok := guarded.Fn.(*core.Builtin); ok && attach.Name == "attach-contract" {
			return guarded.Args[1]
		}
	}
	if known := f.libraryFunction(v); known != nil {
		return known
	}
	if p, ok := v.Value.(*vm.Parameter); ok && !f.survey.notOnlyCalled[v] && v.Def != nil && makesParameter(v.Def) {
		return f.reader(e, p)
	}
	if f.mayChange(v.Value) {
		panic(refuse(e, "it reads %s, which may be changed", v.Name.Name()))
	}
	if v.Global && v.Value != nil && !isLambda(v.Def) {
		if closure, ok := v.Value.(*vm.Closure); ok {
			if tree, captures := closure.Tree(); !captures && tree != nil {
				return tree
			}
		} else if v.Def == nil || f.denotes(v.Value) != nil || f.classify(v.Value).foreign == nil {
			return &core.Const{Node: e.Node, Value: v.Value}
		}
	}
	if v.Def == nil || f.reading[v] {
		panic(refuse(e, "it reads %s, whose value is only known when the model runs", v.Name.Name()))
	}
	return v.Def
}

func makesParameter(e core.Expr) bool { return builtinCalled(e) == "make-parameter" }

// reader returns a procedure for a parameter that nothing sets.
func (f *function) reader(e *core.Ref, p *vm.Parameter) core.Expr {
	return &core.Lambda{Node: e.Node, Body: &core.Const{Node: e.Node, Value: p.Default}}
}

func (f *function) variable(e *core.Ref, b *block) code {
	if name := f.values[e.Var]; name != "" && !e.Var.Mutated {
		return code{name, true}
	}
	meaning := f.meaning(e)
	if isLambda(meaning) {
		return f.closure(meaning, e.Var.Name.Name())
	}
	f.reading[e.Var] = true
	defer delete(f.reading, e.Var)
	return f.expr(meaning, b)
}

func (f *function) let(e *core.Let, b *block) code {
	var finish []func()
	for _, binding := range e.Bindings {
		if len(binding.Vars) != 1 || !isLambda(binding.Value) || binding.Vars[0].Def == nil {
			f.bind(binding.Vars, binding.Value, b)
		} else if !e.Rec {
			l, line := &label{name: f.locals.Ident(binding.Vars[0].Name.Name())}, len(b.lines)
			f.labels[binding.Vars[0]], b.lines = l, append(b.lines, "")
			finish = append(finish, func() {
				if l.called {
					b.lines[line] = fmt.Sprintf("let %s := %s in", l.name, ir.Unwrap(f.procedure(binding.Value, nil)))
				}
			})
		}
	}
	result := f.expr(e.Body, b)
	for _, define := range finish {
		define()
	}
	return result
}

func (f *function) bind(vars []*core.Var, e core.Expr, b *block) {
	if len(vars) > 1 {
		values := f.value(e, b)
		for i, name := range f.parameters(vars) {
			b.let(name, code{fmt.Sprintf("nth_value %d %s", i, values), true})
		}
		return
	}
	switch c := f.expr(e, b); {
	case len(vars) == 1 && c.plain && !strings.Contains(c.text, " "):
		f.values[vars[0]] = c.text
	case len(vars) == 1:
		b.let(f.parameters(vars)[0], c)
	case !c.plain:
		b.let("_", c)
	}
}

// procedure returns a Gallina procedure that is fit to be an argument. The block may be nil if
// e is written as a procedure.
func (f *function) procedure(e core.Expr, b *block) string {
	switch e := e.(type) {
	case *core.Lambda:
		return f.lambda(e)
	case *core.CaseLambda:
		return "(by_arity " + ir.List(e.Cases, func(l *core.Lambda) string {
			return fmt.Sprintf("(%d, %t, %s)", len(l.Params), l.Rest != nil, f.lambda(l))
		}) + ")"
	case *core.Builtin:
		return f.primitiveValue(e, e.Name)
	case *core.Const:
		if primitive, ok := e.Value.(*vm.Primitive); ok {
			return f.primitiveValue(e, primitive.Name)
		}
		panic(refuse(e, "it calls %s, which has no Coq form", term.Abridge(e.Value, term.PrintMode, 40)))
	case *core.App:
		if site, args := siteOf(e); site != nil && makesProcedure(site, args) {
			return f.matcher(site, args, b)
		}
	case *core.Ref:
		if known := f.namedProcedure(e); known != "" {
			return known
		}
	}
	return "(call_value " + f.value(e, b) + ")"
}

func (f *function) namedProcedure(e *core.Ref) string {
	if l := f.labels[e.Var]; l != nil && !e.Var.Mutated {
		l.called = true
		return l.name
	}
	if f.values[e.Var] != "" {
		return ""
	}
	switch meaning := f.meaning(e); {
	case isLambda(meaning):
		return "(call_function " + f.lift(meaning, e.Var.Name.Name()) + ")"
	case vm.Is[*core.Builtin](meaning):
		return f.procedure(meaning, nil)
	}
	return ""
}

func (f *function) lambda(e *core.Lambda) string {
	var names []string
	var remaining, keywords string
	b, optional := &block{}, 0
	for _, p := range e.Params {
		otherwise := "bad_arguments"
		if p.Default != nil {
			otherwise = "(" + f.body(p.Default, &block{}) + ")"
		}
		switch name := f.parameters([]*core.Var{p.Var})[0]; {
		case p.Keyword != nil:
			if keywords == "" {
				keywords = f.locals.Ident("given")
			}
			b.let(name, code{text: fmt.Sprintf("keyword %s %s %s", keywords, ir.Quote(p.Keyword.Name()), otherwise)})
		case p.Default != nil:
			if remaining == "" {
				remaining = f.locals.Ident("remaining")
			}
			b.let(name, code{text: fmt.Sprintf("optional %s %d %s", remaining, optional, otherwise)})
			optional++
		default:
			names = append(names, name)
		}
	}
	form, required := "takes_at_least", len(names)
	switch {
	case optional > 0 && e.Rest != nil:
		names = append(names, remaining)
		b.let(f.parameters([]*core.Var{e.Rest})[0], code{fmt.Sprintf("after_optional %s %d", remaining, optional), true})
	case optional > 0:
		names = append(names, remaining)
	case e.Rest != nil:
		names = append(names, f.parameters([]*core.Var{e.Rest})...)
	default:
		form = "takes"
	}
	body := hanging(f.body(e.Body, b))
	text := fmt.Sprintf("%s %d (fun %s =>%s)", form, required, strings.Join(names, " "), body)
	if len(names) == 0 {
		text = "takes 0 (" + strings.TrimPrefix(body, " ") + ")"
	}
	if keywords != "" {
		text = fmt.Sprintf("takes_keywords (fun %s => %s)", keywords, text)
	}
	return "(" + text + ")"
}

func (f *function) application(e *core.App, b *block) code {
	if site, args := siteOf(e); site != nil {
		return f.redexForm(e, site, args, b)
	}
	if name := builtinCalled(e); name != "" {
		if c, ok := f.primitiveCall(e, name, b); ok {
			return c
		}
	}
	return f.call(e, e.Fn, b)
}

func (f *function) call(e *core.App, fn core.Expr, b *block) code {
	callee := f.procedure(fn, b)
	var positional, named []string
	for i, arg := range e.Args {
		if value := f.value(arg, b); e.Keywords != nil && e.Keywords[i] != nil {
			named = append(named, fmt.Sprintf("((%s, %s))", ir.Quote(e.Keywords[i].Name()), value))
		} else {
			positional = append(positional, value)
		}
	}
	if named != nil {
		positional = slices.Insert(positional, 0, "keywords "+termList(named))
	}
	return code{text: ir.Unwrap(callee) + " " + termList(positional)}
}
