package engine

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/match"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
)

// A body is what reduction rules, clauses and inference rules have in common.
type body struct {
	owner     string // the definition's name, which starts its errors
	running   string // names it when a limit is reached
	label     string // in a profile
	at        source.Span
	lang      *model.Language
	patterns  []model.Pattern  // the subject's first, then those of the premises
	templates []model.Template // those of the premises, and the results
	premises  []model.Premise
	usesFresh bool
	showsAll  bool // its variables go to the host
}

func newBody(owner, running string, at source.Span, lang *model.Language, subject model.Pattern,
	premises []model.Premise, results ...model.Template) *body {
	b := &body{owner: owner, running: running, at: at, lang: lang, patterns: []model.Pattern{subject}}
	for _, premise := range premises {
		b.add(premise)
	}
	b.addTemplates(results...)
	return b
}

func (b *body) addTemplates(templates ...model.Template) {
	for _, t := range templates {
		if t != nil {
			b.templates = append(b.templates, t)
		}
	}
}

func (b *body) add(premise model.Premise) {
	if each, ok := premise.(*model.Each); ok {
		premise = spread(each)
	}
	b.premises = append(b.premises, premise)
	b.note(premise)
}

func (b *body) note(premise model.Premise) {
	switch p := premise.(type) {
	case *model.Where:
		b.patterns = append(b.patterns, p.Pattern)
		b.addTemplates(p.Template)
	case *model.Test:
		b.addTemplates(p.Template)
	case *model.Holds:
		b.patterns = append(b.patterns, p.Outputs)
		if p.Inputs != nil {
			b.addTemplates(p.Inputs)
		}
	case *model.Each:
		b.note(p.Premise)
	case *model.Fresh:
		b.usesFresh = true
		b.addTemplates(p.Length, p.Like)
	}
}

// spread turns a repeated premise into one about lists. That works for a where.
func spread(each *model.Each) model.Premise {
	if p, ok := each.Premise.(*model.Where); ok {
		spread := *p
		spread.Pattern, spread.Template = repeatedPattern(p.Pattern), repeatedTemplate(p.Template, each.At)
		return &spread
	}
	return each
}

func repeatedPattern(p model.Pattern) *model.List {
	return &model.List{Items: []model.Item{{Pattern: p, Ellipsis: &model.Ellipsis{}}}}
}

func repeatedTemplate(t model.Template, at source.Span) *model.Sequence {
	return &model.Sequence{Elements: []model.Element{{Template: t, Ellipses: 1}}, At: at}
}

// escapes returns the host expressions in the body.
func (b *body) escapes() []*model.Escape {
	var escapes []*model.Escape
	for _, p := range b.patterns {
		for sub := range model.Subpatterns(p) {
			if escape := model.EscapeOf(sub); escape != nil {
				escapes = append(escapes, escape)
			}
		}
	}
	for _, t := range b.templates {
		for sub := range model.Subtemplates(t) {
			if unquote, ok := sub.(*model.Unquote); ok {
				escapes = append(escapes, unquote.Escape)
			}
		}
	}
	return escapes
}

// matchRule says what the pattern compiler must know of the body.
func (e *Engine) matchRule(b *body) match.Rule {
	rule := match.Rule{Language: b.lang, Name: b.running, At: b.at, Patterns: b.patterns}
	for _, t := range b.templates {
		rule.Reads = append(rule.Reads, model.TemplateVars(t)...)
	}
	for _, escape := range b.escapes() {
		rule.Reads = append(rule.Reads, escape.Uses...)
	}
	if b.usesFresh { // a fresh name avoids whatever the premises have bound
		for _, p := range b.patterns[1:] {
			rule.Reads = append(rule.Reads, model.Vars(p)...)
		}
	}
	rule.Opens = func(p *model.List) match.Opening { return e.opening(b, p) }
	return rule
}

// A ruleCompiler makes the code of a body's premises and templates.
type ruleCompiler struct {
	*match.Compiler
	engine *Engine
	body   *body

	deriving bool
	subs     []match.Slot // when deriving, where each judgment premise leaves its derivations
	avoid    []*model.Var // what the premises so far have bound

	levels  map[level]match.Location
	hoisted map[*model.Unquote]match.Slot
}

// compileSet indexes the bodies of one definition, and has compile make the code of each.
func (e *Engine) compileSet(cost *Cost, bodies []*body, adjust func(int, *match.Rule),
	compile func(int, *ruleCompiler) match.Step) (*match.Set, []match.Step) {
	rules := make([]match.Rule, len(bodies))
	for i, b := range bodies {
		rules[i] = e.matchRule(b)
		// Redex runs the body for every match, which only effects can show.
		rules[i].Counting = !e.worker && slices.ContainsFunc(b.patterns, match.Ambiguous) && b.hasEffects(e.Pure)
		if adjust != nil {
			adjust(i, &rules[i])
		}
	}
	set, steps := e.machine.NewSet(rules), make([]match.Step, len(bodies))
	for i, b := range bodies {
		steps[i] = compile(i, &ruleCompiler{Compiler: set.Compiler(i), engine: e, body: b})
		if cost != nil {
			steps[i] = e.Profile.timed(cost, i, b, steps[i])
		}
	}
	if !e.worker {
		for _, b := range bodies {
			e.uncompiled = append(e.uncompiled, b.callees()...)
		}
	}
	return set, steps
}

// compileCallees compiles what the definitions just compiled can reach. Left to their first calls,
// each would add to the grammar in mid-run, and cost the automaton all its states.
func (e *Engine) compileCallees() {
	for len(e.uncompiled) > 0 {
		last := len(e.uncompiled) - 1
		callee := e.uncompiled[last]
		switch e.uncompiled = e.uncompiled[:last]; d := callee.(type) {
		case *model.Metafunction:
			if fn := e.function(d); fn.set == nil && d.Language != nil {
				fn.compile(d.At)
			}
		case *model.Judgment:
			if j := e.judgment(d, false); j.set == nil && d.Language != nil && d.Kind != model.Modeless {
				j.compile(d.At)
			}
		}
	}
}

// compileAlone starts the code of a body that belongs to no set.
func (e *Engine) compileAlone(pool *match.Pool, b *body, adjust func(*match.Rule)) *ruleCompiler {
	rule := e.matchRule(b)
	adjust(&rule)
	return &ruleCompiler{Compiler: e.machine.NewCompiler(pool, rule), engine: e, body: b}
}

// yield is the last step of a rule that adds what result builds to the frame's results.
func yield(result operand) match.Step {
	return func(f *match.Frame) bool {
		t := result.get(f)
		f.Results = append(f.Results, t)
		return false
	}
}

func stop(*match.Frame) bool { return true }
