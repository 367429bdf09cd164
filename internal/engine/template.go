package engine

import (
	"cmp"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/binding"
	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// An operand is compiled code for a term. Constants and variables, which most are, need no call.
type operand struct {
	build    func(*match.Frame) term.Value
	constant term.Value
	slot     match.Slot
}

func constant(t term.Value) operand                        { return operand{constant: t} }
func computed(build func(*match.Frame) term.Value) operand { return operand{build: build} }

func (o *operand) inSlot() bool { return o.build == nil && o.constant == nil }

func (o *operand) get(f *match.Frame) term.Value {
	if o.build != nil {
		return o.build(f)
	}
	if o.constant != nil {
		return o.constant
	}
	return f.Values[o.slot]
}

func located(at match.Location) operand {
	if slot, ok := at.Slot(); ok {
		return operand{slot: slot}
	}
	return computed(at.Getter())
}

func (c *ruleCompiler) template(t model.Template) operand {
	e := c.engine
	switch t := t.(type) {
	case *model.Const:
		return constant(t.Value)
	case *model.Ref:
		if at, ok := c.locate(t.Var, 0); ok {
			return located(at)
		}
		return computed(func(*match.Frame) term.Value {
			e.failf(t.At, "term: %s is not bound here, or lacks an ellipsis", t.Var.Name)
			return nil
		})
	case *model.Sequence:
		return c.sequence(t)
	case *model.Plug:
		return c.plug(t)
	case *model.Call:
		args, callee := c.sequence(t.Args), e.function(t.Function)
		return computed(func(f *match.Frame) term.Value { return callee.call(args.get(f), t.At) })
	case *model.Ask:
		return c.ask(t)
	case *model.Substitute:
		return computed(c.inLanguage(t.Language, c.substitute(t)))
	case *model.Unquote:
		if at, ok := c.hoisted[t]; ok {
			return operand{slot: at}
		}
		return computed(c.unquote(t))
	}
	definition := t.(*model.Defined).Definition
	if definition.Value != nil {
		return constant(definition.Value)
	}
	return computed(func(*match.Frame) term.Value {
		if definition.Value == nil {
			e.failf(definition.At, "%s: the term is used before its definition", definition.Name)
		}
		return definition.Value
	})
}

func (c *ruleCompiler) plug(t *model.Plug) operand {
	if at, ok := c.path(t.Context); ok {
		plug, inner := at.Plugger(c.hasHole(t.Inner)), c.template(t.Inner)
		return computed(func(f *match.Frame) term.Value { return plug(f, inner.get(f)) })
	}
	context, inner := c.template(t.Context), c.template(t.Inner)
	return computed(func(f *match.Frame) term.Value { return automaton.Plug(context.get(f), inner.get(f)) })
}

// path returns the location of t if it is a context that is held as a path.
func (c *ruleCompiler) path(t model.Template) (match.Location, bool) {
	ref, ok := t.(*model.Ref)
	if !ok {
		return match.Location{}, false
	}
	at, ok := c.locate(ref.Var, 0)
	return at, ok && at.IsContext()
}

// hasHole reports whether t plainly builds a context.
func (c *ruleCompiler) hasHole(t model.Template) bool {
	switch t := t.(type) {
	case *model.Const:
		_, isHole := t.Value.(term.Hole)
		return isHole
	case *model.Plug:
		return c.hasHole(t.Inner)
	case *model.Sequence:
		for _, element := range t.Elements {
			if c.hasHole(element.Template) {
				return true
			}
		}
	}
	_, isPath := c.path(t)
	return isPath
}

func (c *ruleCompiler) unquote(t *model.Unquote) func(*match.Frame) term.Value {
	return c.inLanguage(t.Language, c.Escape(t.Escape))
}

// inLanguage makes lang, unless it is nil, the default language while some code runs.
func (c *ruleCompiler) inLanguage(lang *model.Language, run func(*match.Frame) term.Value) func(*match.Frame) term.Value {
	e := c.engine
	if lang == nil || lang == c.body.lang {
		return run
	}
	return func(f *match.Frame) term.Value {
		outer := e.DefaultLanguage // after an error, leaving the definition puts it back
		e.DefaultLanguage = lang
		t := run(f)
		e.DefaultLanguage = outer
		return t
	}
}

func (c *ruleCompiler) substitute(t *model.Substitute) func(*match.Frame) term.Value {
	e, lang := c.engine, cmp.Or(t.Language, c.body.lang)
	if elements := t.Args.Elements; len(elements) == 3 && singles(elements) == 3 && t.Args.Tail == nil {
		binders := e.machine.Binders(lang)
		body, name, value := c.template(elements[0].Template), c.template(elements[1].Template), c.template(elements[2].Template)
		return func(f *match.Frame) term.Value {
			body, name, value := body.get(f), name.get(f), value.get(f)
			if s, ok := name.(*term.Symbol); ok && e.DefaultLanguage == lang {
				return binders.Substitute(binders.Mark(body), []binding.Mapping{{Name: s, Value: value}})
			}
			return e.substituteArgs(t, term.List(body, name, value))
		}
	}
	args := c.sequence(t.Args)
	return func(f *match.Frame) term.Value { return e.substituteArgs(t, args.get(f)) }
}

func (e *Engine) substituteArgs(call *model.Substitute, list term.Value) term.Value {
	if e.DefaultLanguage == nil {
		e.failf(call.At, "substitute: there is no default language; give term one with #:lang")
	}
	args, _ := term.Slice(list)
	if len(args) == 3 {
		if name, ok := args[1].(*term.Symbol); ok {
			return e.Substitute(e.DefaultLanguage, args[0], []*term.Symbol{name}, args[2:])
		}
	}
	var names []*term.Symbol
	var values []term.Value
	for i := 1; i < len(args); i++ {
		if mapping, _ := term.Slice(args[i]); len(mapping) == 2 {
			if name, ok := mapping[0].(*term.Symbol); ok {
				names, values = append(names, name), append(values, mapping[1])
			}
		}
	}
	if len(names) != len(args)-1 {
		e.failf(call.At, "substitute: expected a term, and then a variable and a term or (variable term) pairs\n  given: %s",
			showCall("substitute", list))
	}
	return e.Substitute(e.DefaultLanguage, args[0], names, values)
}

// A Template is a compiled term form in host code.
type Template struct {
	pool  match.Pool
	first match.Slot
	value operand
}

// Template compiles t, whose variables are vars.
func (e *Engine) Template(t model.Template, vars []*model.Var) *Template {
	compiled := &Template{}
	b := &body{owner: "term", running: "term", lang: e.noLanguage, templates: []model.Template{t}}
	c := e.compileAlone(&compiled.pool, b, func(*match.Rule) {})
	compiled.first = c.NewSlots(len(vars))
	for i, v := range vars {
		if _, again := c.Locate(v); !again {
			c.Define(v, compiled.first+match.Slot(i))
		}
	}
	compiled.value = c.template(t)
	return compiled
}

// Build returns the term for the values of the variables. It does not keep the slice.
func (t *Template) Build(values []term.Value) term.Value {
	f := t.pool.Get(nil)
	for i, value := range values {
		f.Values[int(t.first)+i] = value
	}
	result := t.value.get(f)
	t.pool.Put(f)
	return result
}
