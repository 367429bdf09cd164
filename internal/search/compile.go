package search

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Program holds the definitions that searches have met, compiled. It is not safe for concurrent
// use, but one search may be suspended while another runs.
type Program struct {
	runner *decide.Runner
	guard  *limit.Guard

	definitions          map[model.Definition]*definition
	sorts                map[sortKey]*sort
	overlaps, inclusions map[sortPair]bool
	noLanguage           model.Language
}

// NewProgram returns a program that gives what is wholly known to runner. An error that the model
// raises there only ends a line of search.
func NewProgram(runner *decide.Runner, guard *limit.Guard) *Program {
	return &Program{
		runner: runner, guard: guard, definitions: map[model.Definition]*definition{},
		sorts: map[sortKey]*sort{}, overlaps: map[sortPair]bool{}, inclusions: map[sortPair]bool{},
	}
}

// A definition is a judgment or a metafunction.
type definition struct {
	model        model.Definition
	modes        []model.Mode
	lang         *model.Language // nil until it is compiled
	rules        []*rule
	takes, gives *sort // by its contract, or nil
	reaches      map[*definition]bool
}

func (p *Program) definition(d model.Definition) *definition {
	if p.definitions[d] == nil {
		p.definitions[d] = &definition{model: d}
		if j, ok := d.(*model.Judgment); ok && j.Kind == model.Moded {
			p.definitions[d].modes = j.Modes
		}
	}
	return p.definitions[d]
}

// prepare compiles d and all that it uses, and finds which uses are recursive.
func (d *definition) prepare(p *Program) {
	if d.reaches != nil && d.lang != nil {
		return
	}
	d.reaches = d.closure(p)
	for _, r := range d.rules {
		for _, callee := range r.callees {
			if callee == d || callee.closure(p)[d] {
				r.subgoals++
			}
		}
	}
}

func (d *definition) closure(p *Program) map[*definition]bool {
	reached := map[*definition]bool{}
	for todo := []*definition{d}; len(todo) > 0; todo = todo[1:] {
		todo[0].compile(p)
		for _, r := range todo[0].rules {
			for _, callee := range r.callees {
				if !reached[callee] {
					reached[callee], todo = true, append(todo, callee)
				}
			}
		}
	}
	return reached
}

func (d *definition) compile(p *Program) {
	if d.lang != nil {
		return
	}
	add := func(written any, name string, at source.Span, inputs *model.List, premises []model.Premise, outputs model.Template) {
		c := p.newCompiler(d.lang, d, written)
		r := c.rule
		r.name, r.at, r.inputs = name, at, c.pattern(inputs)
		for _, premise := range premises {
			r.premises = append(r.premises, c.premise(premise))
		}
		r.outputs, r.plain = c.template(outputs), len(premises) == 0 && plain(r.inputs)
		d.rules = append(d.rules, r)
	}
	switch m := d.model.(type) {
	case *model.Judgment:
		d.lang = m.Language
		for _, r := range m.Rules {
			add(r, r.Name, r.At, r.Inputs, r.Premises, r.Outputs)
		}
		if len(m.Contracts) == 1 && (d.modes == nil || len(m.Contracts[0].Items) == len(d.modes)) {
			in, out := model.Separate(d.modes, m.Contracts[0].Items)
			d.takes, d.gives = p.sort(d.lang, &model.List{Items: in}), p.sort(d.lang, &model.List{Items: out})
		}
	case *model.Metafunction:
		d.lang = m.Language
		for _, clause := range m.Clauses {
			add(clause, clause.Name, clause.At, clause.Args, clause.Premises, clause.Result)
		}
		if m.Contract != nil {
			if d.takes = p.sort(d.lang, m.Contract.Domain); len(m.Contract.Range) == 1 {
				d.gives = p.sort(d.lang, m.Contract.Range[0])
			}
		}
	}
}

// A compiler turns the parts of one rule into shapes.
type compiler struct {
	*Program
	rule   *rule
	vars   map[*model.Var]slot
	groups map[*term.Symbol]slot
	around []*repetition // outermost first
}

func (p *Program) newCompiler(lang *model.Language, owner *definition, written any) *compiler {
	return &compiler{
		Program: p, rule: &rule{owner: owner, written: written, lang: lang},
		vars: map[*model.Var]slot{}, groups: map[*term.Symbol]slot{},
	}
}

func (c *compiler) query() *Query { return &Query{c.Program, c.rule, c.vars} }

func (c *compiler) newSlot() slot {
	c.rule.slots++
	return slot(c.rule.slots - 1)
}

// hold returns a shape that also keeps its term in a new slot.
func (c *compiler) hold(sh shape) *named { return &named{c.newSlot(), sh} }

// variable returns the slot of v when the innermost steps repetitions step through it.
func (c *compiler) variable(v *model.Var, steps int) slot {
	at, known := c.vars[v]
	if !known {
		at = c.newSlot()
		c.vars[v] = at
	}
	outside := len(c.around) - min(steps, len(c.around))
	for _, r := range c.around[:outside] {
		r.shared = addNew(r.shared, []slot{at})
	}
	for _, r := range c.around[outside:] {
		i := slices.IndexFunc(r.drivers, func(d driver) bool { return d.list == at })
		if i < 0 {
			i, r.drivers = len(r.drivers), append(r.drivers, driver{at, c.newSlot()})
		}
		at = r.drivers[i].element
	}
	return at
}

func (c *compiler) group(name *term.Symbol) slot {
	if _, known := c.groups[name]; !known {
		c.groups[name] = c.newSlot()
		c.rule.groups = append(c.rule.groups, c.groups[name])
	}
	return c.groups[name]
}

// repeat makes a repetition, and calls body inside it.
func (c *compiler) repeat(rest shape, body func(r *repetition)) *repetition {
	r := &repetition{tail: c.newSlot(), rest: rest, length: noSlot, group: noSlot}
	c.around = append(c.around, r)
	body(r)
	c.around = c.around[:len(c.around)-1]
	return r
}

func (c *compiler) callee(d model.Definition) *definition {
	callee := c.definition(d)
	for range min(len(c.around)+1, 2) {
		c.rule.callees = append(c.rule.callees, callee)
	}
	return callee
}

func (c *compiler) pattern(p model.Pattern) shape {
	switch p := p.(type) {
	case *model.Literal:
		return &constant{p.Value}
	case *model.Hole:
		return &constant{term.OpenHole}
	case *model.Name:
		return &named{c.variable(p.Var, p.Var.Depth), c.pattern(p.Pattern)}
	case *model.Mismatch:
		return &both{c.pattern(p.Pattern), &distinct{c.group(p.Group)}}
	case *model.HideHole:
		if len(model.Vars(p)) > 0 {
			return c.pattern(p.Pattern)
		}
	case *model.InHole:
		return &plugged{c.pattern(p.Context), c.pattern(p.Inner)}
	case *model.SideCondition:
		return &guarded{c.pattern(p.Pattern), &test{c.escape(p.Test, model.Vars(p.Pattern))}}
	case *model.View:
		whole := c.newSlot()
		return &guarded{whole, &equation{&selected{c.pattern(p.Pattern), c.newSlot()}, c.escape(p.Split, nil, whole)}}
	case *model.List:
		return c.items(p.Items)
	case *model.Unordered:
		repeated := slices.DeleteFunc(slices.Clone(p.Items), func(item model.Item) bool { return item.Ellipsis == nil })
		rest := c.items(repeated)
		for _, item := range slices.Backward(p.Items) {
			if item.Ellipsis == nil {
				rest = &selected{c.pattern(item.Pattern), rest}
			}
		}
		return rest
	}
	return &sorted{c.sort(c.rule.lang, p)}
}

func (c *compiler) items(items []model.Item) shape {
	if len(items) == 0 {
		return null
	}
	item, rest := items[0], c.items(items[1:])
	if item.Ellipsis == nil {
		return &pair{c.pattern(item.Pattern), rest}
	}
	// A last e ... needs no goal: e is the rest of the list.
	if name, isName := item.Pattern.(*model.Name); len(items) == 1 && *item.Ellipsis == (model.Ellipsis{}) {
		all := &sorted{c.sort(c.rule.lang, &model.List{Items: items})}
		if isName && name.Var.Depth > 0 && len(model.Children(name.Pattern)) == 0 {
			return &named{c.variable(name.Var, name.Var.Depth-1), all}
		}
		if len(model.Children(item.Pattern)) == 0 {
			return all
		}
	}
	r := c.repeat(rest, func(r *repetition) { r.body = &pair{c.pattern(item.Pattern), r.tail} })
	if v := item.Ellipsis.Length; v != nil {
		r.length = c.variable(v, v.Depth)
	}
	if item.Ellipsis.Group != nil {
		r.group = c.group(item.Ellipsis.Group)
	}
	return r
}

// escape returns the shape of a host expression, which sees one repetition of the stepped variables.
func (c *compiler) escape(e *model.Escape, stepped []*model.Var, leading ...shape) shape {
	args := leading
	for _, v := range e.Uses {
		steps := 0
		if slices.Contains(stepped, v) {
			steps = v.Depth
		}
		args = append(args, c.variable(v, steps))
	}
	var list shape = null
	for _, arg := range slices.Backward(args) {
		list = &pair{arg, list}
	}
	return &computed{args: list, at: e.At, compute: func(args term.Value) term.Value {
		values, _ := term.Slice(args)
		return e.Call(c.runner.Engine.Thread(), values)
	}}
}

func (c *compiler) template(t model.Template) shape {
	e := c.runner.Engine
	switch t := t.(type) {
	case *model.Const:
		return &constant{t.Value}
	case *model.Defined:
		return &defined{t.Definition}
	case *model.Ref:
		return c.variable(t.Var, t.Var.Depth)
	case *model.Plug:
		return &plugged{c.template(t.Context), c.template(t.Inner)}
	case *model.Call:
		return &application{c.callee(t.Function), c.template(t.Args)}
	case *model.Unquote:
		return c.escape(t.Escape, nil)
	case *model.Ask:
		return &computed{c.template(t.Args), func(args term.Value) term.Value {
			return len(e.Judge(t.Judgment, args)) > 0
		}, c.callee(t.Judgment), t.At}
	case *model.Substitute:
		all := &model.Var{Name: term.Intern("arguments"), Depth: 1}
		args := decide.Repeated(&model.Ref{Var: all}, 1).(*model.Sequence)
		built := e.Template(&model.Substitute{Language: t.Language, Args: args, At: t.At}, []*model.Var{all})
		return &computed{args: c.template(t.Args), at: t.At, compute: func(args term.Value) term.Value {
			return built.Build([]term.Value{args})
		}}
	}
	var list shape = null
	sequence := t.(*model.Sequence)
	if sequence == nil {
		return list
	}
	if sequence.Tail != nil {
		list = c.template(sequence.Tail)
	}
	for _, element := range slices.Backward(sequence.Elements) {
		list = c.element(element, list)
	}
	return list
}

// element returns the shape of an element's terms in front of the rest.
func (c *compiler) element(e model.Element, rest shape) shape {
	ref, isRef := e.Template.(*model.Ref)
	switch {
	case e.Ellipses == 1 && rest == shape(null) && !e.Splice && isRef && ref.Var.Depth > 0:
		return c.variable(ref.Var, ref.Var.Depth-1)
	case e.Ellipses > 0:
		e.Ellipses--
		return c.repeat(rest, func(r *repetition) { r.body = c.element(e, r.tail) })
	case !e.Splice:
		return &pair{c.template(e.Template), rest}
	case rest == shape(null):
		return c.template(e.Template)
	}
	spliced := driver{c.newSlot(), c.newSlot()}
	list := c.template(e.Template)
	copied := c.repeat(rest, func(r *repetition) { r.drivers, r.body = []driver{spliced}, &pair{spliced.element, r.tail} })
	return &both{&guarded{c.newSlot(), &equation{spliced.list, list}}, &patient{copied}}
}

func (c *compiler) premise(p model.Premise) premise {
	switch p := p.(type) {
	case *model.Where:
		return &equation{template: c.template(p.Template), pattern: c.pattern(p.Pattern)}
	case *model.Test:
		if _, asks := p.Template.(*model.Ask); asks {
			return &equation{&constant{true}, c.template(p.Template)}
		}
		return &test{c.template(p.Template)}
	case *model.Holds:
		if p.Inputs == nil {
			return &use{c.callee(p.Judgment), c.pattern(p.Outputs)}
		}
		return &modedUse{c.callee(p.Judgment), c.template(p.Inputs), c.pattern(p.Outputs)}
	case *model.Each:
		return c.repeat(nil, func(r *repetition) { r.premise = c.premise(p.Premise) })
	}
	panic(source.Errorf(p.(*model.Fresh).At, "fresh is not supported in the search for a derivation"))
}
