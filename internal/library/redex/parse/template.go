package parse

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Term is a template in host code. The host evaluates its unquotes, which makes them variables.
type Term struct {
	Template model.Template
	Vars     []*model.Var
	Values   []core.Expr // of Vars

	places map[*Place]*model.Var
}

func (t *Term) add(name *term.Symbol, depth int, value core.Expr) *model.Var {
	v := &model.Var{Name: name, Depth: depth, At: value.Span()}
	t.Vars, t.Values = append(t.Vars, v), append(t.Values, value)
	return v
}

// Term parses a template in host code. lang may be nil.
func (u *Unit) Term(lang *LanguageName, form *syntax.Syntax) *Term {
	p := templateParser{Scope: u.Scope(lang), host: &Term{}}
	p.host.Template, _ = p.parse(form)
	return p.host
}

// Terms is Term for the list of some templates.
func (u *Unit) Terms(lang *LanguageName, forms []*syntax.Syntax, at *syntax.Syntax) *Term {
	p := templateParser{Scope: u.Scope(lang), host: &Term{}}
	p.host.Template, _ = p.sequence(forms, at)
	return p.host
}

// Template parses a template in a rule.
func (s *Scope) Template(form *syntax.Syntax) model.Template {
	t, _ := (&templateParser{Scope: s}).parse(form)
	return t
}

// A templateParser's methods return, beside a template, how many more ellipses its variables can drive.
type templateParser struct {
	*Scope
	host    *Term // nil in a rule
	depth   int   // ellipses around the part being parsed
	nesting limit.Depth
	quoted  bool // inside (... template), where ellipses are plain symbols
	lax     bool // any name may come before an underscore
}

func (p *templateParser) parse(form *syntax.Syntax) (model.Template, int) {
	if form.IsID() {
		return p.identifier(form)
	}
	if p.nesting.Full() {
		nesting := p.nesting
		p.nesting = 0
		var drives int
		t := limit.OnNewStack(func() (t model.Template) { t, drives = p.parse(form); return t })
		p.nesting = nesting
		return t, drives
	}
	p.nesting++
	t, drives := p.compound(form)
	p.nesting--
	return t, drives
}

func (p *templateParser) compound(form *syntax.Syntax) (model.Template, int) {
	items, tail := form.Split()
	switch {
	case len(items) == 0 && tail != nil:
		return &model.Const{Value: form.Datum(), At: form.At}, 0
	case tail != nil:
		sequence, drives := p.sequence(items, form)
		var last int
		sequence.Tail, last = p.parse(tail)
		return sequence, max(drives, last)
	case len(items) > 0 && items[0].IsID() && p.lookup(items[0]) == nil:
		if t, drives := p.special(form, items[0], items[1:]); t != nil {
			return t, drives
		}
	}
	return p.sequence(items, form)
}

// special parses a list whose head means something, and returns nil for a plain list.
func (p *templateParser) special(form, head *syntax.Syntax, args []*syntax.Syntax) (model.Template, int) {
	switch name := head.Name(); {
	case name == "unquote" && len(args) == 1:
		return p.unquote(args[0]), 0
	case name == "unquote":
		panic(p.Errorf(form, "malformed unquote"))
	case name == "unquote-splicing":
		panic(p.Errorf(form, "unquote-splicing takes one expression, and must stand inside a sequence"))
	case name == "..." && len(args) == 1 && !p.quoted:
		p.quoted = true
		defer func() { p.quoted = false }()
		return p.parse(args[0])
	}
	switch meaning := p.Value(head).(type) {
	case *MetafunctionName:
		list, drives := p.sequence(args, form)
		return &model.Call{Function: p.Metafunction(head), Args: list, At: form.At}, drives
	case *JudgmentName:
		if meaning.Model.Kind == model.Modeless || slices.Contains(meaning.Model.Modes, model.Out) {
			panic(p.Errorf(form, "only a judgment whose positions are all inputs can be used in a term; use judgment-holds for %s",
				head.Name()))
		}
		list, drives := p.sequence(args, form)
		return &model.Ask{Judgment: p.Judgment(head).Model, Args: list, At: form.At}, drives
	case Keyword:
		return p.keywordForm(form, meaning, args)
	}
	return nil, 0
}

func (p *templateParser) keywordForm(form *syntax.Syntax, keyword Keyword, args []*syntax.Syntax) (model.Template, int) {
	switch {
	case keyword == Hole:
		return nil, 0
	case keyword == Substitute:
		list, drives := p.sequence(args, form)
		return &model.Substitute{Language: p.home(), Args: list, At: form.At}, drives
	case keyword == InHole && len(args) == 2:
		context, outer := p.parse(args[0])
		inner, drives := p.parse(args[1])
		return &model.Plug{Context: context, Inner: inner}, max(outer, drives)
	case keyword == Apply && len(args) > 0:
		if p.Value(args[0]) != Substitute {
			p.Metafunction(args[0])
		}
		return p.special(form, args[0], args[1:])
	}
	panic(p.Errorf(form, "malformed %s", keyword))
}

func (p *templateParser) sequence(forms []*syntax.Syntax, at *syntax.Syntax) (*model.Sequence, int) {
	sequence := &model.Sequence{Elements: make([]model.Element, 0, len(forms)), At: at.At}
	most := 0
	for i := 0; i < len(forms); i++ {
		form, count := forms[i], 0
		if i+1 < len(forms) && strings.HasPrefix(forms[i+1].Name(), "..._") {
			i, count = i+1, 1
			if _, bound := p.depthOf(forms[i]); bound && p.repeats(form) == 0 {
				sequence.Elements = append(sequence.Elements, p.copies(form, forms[i]))
				continue
			}
		}
		for !p.quoted && i+1 < len(forms) && forms[i+1].Name() == "..." {
			i, count = i+1, count+1
		}
		p.depth += count
		element, drives := p.element(form)
		p.depth -= count
		if drives < count {
			panic(p.Errorf(forms[i], "nothing to repeat: no pattern variable in %s is bound under %s", show(form), ellipses(count)))
		}
		element.Ellipses, most = count, max(most, drives-count)
		sequence.Elements = append(sequence.Elements, element)
	}
	return sequence, most
}

// copies parses form ..._n, which repeats form as often as the pattern's ellipsis of that name did.
func (p *templateParser) copies(form, count *syntax.Syntax) model.Element {
	return model.Element{Template: p.unquote(p.QuasiAt(form, "(make-list (term $1) (term $2))", count, form)), Splice: true}
}

// depthOf returns the ellipsis depth of the pattern variable that id names, if it names one.
func (p *templateParser) depthOf(id *syntax.Syntax) (depth int, bound bool) {
	if v := p.lookup(id); v != nil {
		return v.Depth, true
	}
	if outer, ok := p.Value(id).(*TermVariable); ok {
		return outer.Depth, true
	}
	return 0, false
}

// repeats returns how many ellipses must follow form, without parsing it.
func (p *templateParser) repeats(form *syntax.Syntax) (most int) {
	if form.IsID() {
		most, _ = p.depthOf(form)
		return most
	}
	if strings.HasPrefix(headName(form), "unquote") {
		return 0
	}
	items, _ := form.Split()
	following := 0
	for _, item := range slices.Backward(items) {
		if isEllipsis(item) {
			following++
		} else {
			most, following = max(most, p.repeats(item)-following), 0
		}
	}
	return most
}

func (p *templateParser) element(form *syntax.Syntax) (model.Element, int) {
	if name := headName(form); name == "unquote-splicing" || name == "~@" {
		switch items, proper := form.List(); {
		case proper && name == "~@":
			sequence, drives := p.sequence(items[1:], form)
			return model.Element{Template: sequence, Splice: true}, drives
		case proper && len(items) == 2:
			return model.Element{Template: p.unquote(items[1]), Splice: true}, 0
		}
	}
	t, drives := p.parse(form)
	return model.Element{Template: t}, drives
}

// home returns the language that a rule's template keeps in an extension. Conditions keep none.
func (p *templateParser) home() *model.Language {
	if p.host != nil || p.lax || p.lang == nil {
		return nil
	}
	return p.lang.Model
}

func (p *templateParser) unquote(e *syntax.Syntax) model.Template {
	if p.host == nil {
		return &model.Unquote{Escape: p.Escape(e), Language: p.home()}
	}
	return &model.Ref{Var: p.host.add(term.Intern("unquoted"), 0, p.Expand(e)), At: e.At}
}

func (p *templateParser) identifier(id *syntax.Syntax) (model.Template, int) {
	if v := p.lookup(id); v != nil {
		return p.ref(v.Var, id)
	}
	switch meaning := p.Value(id).(type) {
	case *TermVariable:
		return p.outerVariable(meaning, id)
	case *TermName:
		return &model.Defined{Definition: meaning.Model}, 0
	case *MetafunctionName:
		panic(p.Errorf(id, "the metafunction %s must be applied", id.Name()))
	case Keyword:
		if meaning == Hole {
			return &model.Const{Value: term.OpenHole, At: id.At}, 0
		}
	}
	p.checkLiteral(id)
	return &model.Const{Value: id.Symbol(), At: id.At}, 0
}

func (p *templateParser) checkLiteral(id *syntax.Syntax) {
	stem, _, suffixed := strings.Cut(id.Name(), "_")
	switch {
	case stem == "..." && !p.quoted:
		panic(p.Errorf(id, "misplaced ellipsis"))
	case p.lang == nil || id.Name() == "_":
	case p.strict && (suffixed || p.lang.isPrimary(id.Symbol())):
		panic(p.Errorf(id, "%s is not bound by an input of the conclusion or by an earlier premise", id.Name()))
	case suffixed && !p.lax && p.lang.class(stem) == nil && usageOf(stem) == "" && stem != "hole" && stem != "symbol":
		panic(p.unknownStem(id, stem))
	}
}

// isPrimary reports whether a name is a built-in class or the first name of a non-terminal.
func (n *LanguageName) isPrimary(name *term.Symbol) bool {
	_, builtin := model.ClassNamed(name.Name())
	nt := n.Grammar.Lookup(name)
	return builtin || nt != nil && nt.Names[0] == name
}

func (p *templateParser) ref(v *model.Var, id *syntax.Syntax) (model.Template, int) {
	if v.Depth > p.depth {
		err := p.Errorf(id, "%s is bound under %s, but used under %s", id.Name(), ellipses(v.Depth), ellipses(p.depth))
		if v.At != id.At {
			err.Notef(v.At, "%s is bound here", id.Name())
		}
		panic(err)
	}
	return &model.Ref{Var: v, At: id.At}, v.Depth
}

// outerVariable parses a use of a variable that host code bound around the template.
func (p *templateParser) outerVariable(outer *TermVariable, id *syntax.Syntax) (model.Template, int) {
	if p.host != nil {
		v := p.host.places[outer.Place]
		if v == nil {
			v = p.host.add(id.Symbol(), outer.Depth, outer.ref(id))
			v.At = outer.Var.At
			if p.host.places == nil {
				p.host.places = map[*Place]*model.Var{}
			}
			p.host.places[outer.Place] = v
		}
		return p.ref(v, id)
	}
	value := &model.Unquote{Escape: p.escape(expand.Expanded(outer.ref(id)), nil, nil)}
	if outer.Depth == 0 {
		return value, 0
	}
	v := &model.Var{Name: id.Symbol(), Depth: outer.Depth, At: outer.Var.At}
	var pattern model.Pattern = &model.Name{Var: v, Pattern: &model.Builtin{Class: model.Any}}
	for range v.Depth {
		pattern = &model.List{Items: []model.Item{{Pattern: pattern, Ellipsis: &model.Ellipsis{}}}}
	}
	p.imports = append(p.imports, &model.Where{Pattern: pattern, Template: value, Hidden: true, At: id.At})
	return p.ref(v, id)
}

func ellipses(n int) string {
	switch n {
	case 0:
		return "no ellipsis"
	case 1:
		return "1 ellipsis"
	}
	return fmt.Sprintf("%d ellipses", n)
}
