package engine

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Redex builds a term in stages. It makes the calls first, inner ones before outer ones, and each
// for all the repetitions of the ellipses around it. An escape waits for the call that it is an
// argument of, or for the end. A model that numbers things with a counter can tell, so a template
// with several effects is staged like that. Any other is built in one pass.

// staged compiles a whole template of a rule. It may append code, which is to run just before.
func (c *ruleCompiler) staged(t model.Template) operand {
	if !c.engine.worker && c.engine.needsStages(t) {
		t = c.stage(t, 0)
	}
	return c.template(t)
}

func (e *Engine) needsStages(t model.Template) bool {
	var sites []model.Template
	differs := false // without escapes and ellipses, one pass has the same order
	for sub := range model.Subtemplates(t) {
		switch sub := sub.(type) {
		case *model.Unquote:
			sites, differs = append(sites, sub), true
		case *model.Call, *model.Ask:
			sites = append(sites, sub)
		case *model.Sequence:
			differs = differs || slices.ContainsFunc(sub.Elements, func(e model.Element) bool { return e.Ellipses > 0 })
		}
	}
	return differs && len(sites) > 1 && len(slices.DeleteFunc(sites, e.pureSite)) > 1
}

// pureSite reports whether a call or an escape is pure, its arguments aside.
func (e *Engine) pureSite(t model.Template) bool {
	switch t := t.(type) {
	case *model.Call:
		return e.Pure(t.Function)
	case *model.Ask:
		return e.Pure(t.Judgment)
	}
	return !(&body{templates: []model.Template{t}}).hasEffects(e.Pure)
}

// stage appends code for the calls in t, which stands under depth ellipses, and returns t with
// their results in their places.
func (c *ruleCompiler) stage(t model.Template, depth int) model.Template {
	switch t := t.(type) {
	case *model.Sequence:
		rest := &model.Sequence{Elements: slices.Clone(t.Elements), At: t.At}
		for i, element := range t.Elements {
			rest.Elements[i].Template = c.stage(element.Template, depth+element.Ellipses)
		}
		rest.Tail = c.stage(t.Tail, depth)
		return rest
	case *model.Call:
		return c.result(&model.Call{Function: t.Function, Args: c.stage(t.Args, depth).(*model.Sequence), At: t.At}, depth, t.At)
	case *model.Ask:
		return c.result(&model.Ask{Judgment: t.Judgment, Args: c.stage(t.Args, depth).(*model.Sequence), At: t.At}, depth, t.At)
	case *model.Substitute:
		return c.result(&model.Substitute{Language: t.Language, Args: c.stage(t.Args, depth).(*model.Sequence), At: t.At}, depth, t.At)
	case *model.Plug:
		// It counts as a call, but only its escapes can tell when it is made.
		plug := &model.Plug{Context: c.stage(t.Context, depth)}
		plug.Inner = c.stage(t.Inner, depth)
		escapes := c.hoist(plug)
		c.Do(func(f *match.Frame) bool { escapes(f); return true })
		return plug
	}
	return t
}

// result appends code that makes a call for each repetition that it depends on.
func (c *ruleCompiler) result(call model.Template, depth int, at source.Span) model.Template {
	v, all := &model.Var{Name: term.Intern("result"), At: at}, call
	for ; v.Depth < depth && len(drivenLevels(nil, call, v.Depth)) > 0; v.Depth++ {
		all = repeatedTemplate(all, at)
	}
	c.Define(v, c.keep(c.template(all)))
	return &model.Ref{Var: v, At: at}
}
