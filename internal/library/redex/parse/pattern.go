package parse

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A PatternParser parses one whole pattern.
type PatternParser struct {
	*Scope
	bareNamesBind bool // false in grammars and contracts, where e binds nothing but e_1 does
	repeated      bool // the pattern belongs to a premise that an ellipsis follows
	depth         int  // ellipses around the part being parsed
	nesting       limit.Depth

	earlier     int          // how many variables of the scope were bound before this pattern
	seen        []*variable  // every occurrence so far
	placeholder *term.Symbol // a name that binds any term, as on the left of a shortcut
}

func (s *Scope) parser(bareNamesBind bool) *PatternParser {
	return &PatternParser{Scope: s, bareNamesBind: bareNamesBind, earlier: len(s.vars)}
}

// Pattern parses a pattern and adds its variables to the scope.
func (s *Scope) Pattern(form *syntax.Syntax) model.Pattern { return s.parser(true).Parse(form) }

// Constraint is Pattern as grammars and contracts read it: only a name with a suffix binds.
func (s *Scope) Constraint(form *syntax.Syntax) model.Pattern { return s.parser(false).Parse(form) }

// Surroundings parses the context of context-closure. No rule reads its names, so they are kept
// only if one of them is repeated, and thereby constrains it.
func (s *Scope) Surroundings(form *syntax.Syntax) model.Pattern {
	names := Skim(s.Context).Scope(s.lang).parser(true)
	names.Parse(form)
	return s.parser(len(names.seen) > len(names.vars)).Parse(form)
}

// Parse parses a part of the pattern.
func (p *PatternParser) Parse(form *syntax.Syntax) model.Pattern {
	if form.IsID() {
		return p.identifier(form)
	}
	items, tail := form.Split()
	switch {
	case tail == form:
		return &model.Literal{Value: form.Datum()}
	case tail != nil:
		panic(p.Errorf(form, "dotted pairs are not supported in patterns"))
	case len(items) > 0 && items[0].IsID():
		if special := p.special(form, items[0], items[1:]); special != nil {
			return special
		}
	}
	if p.nesting++; p.nesting.Full() {
		panic(p.Errorf(form, "the pattern is nested too deeply"))
	}
	list := p.List(items)
	p.nesting--
	return list
}

// isEllipsis reports whether s is ..., ..._n or ..._!_n.
func isEllipsis(s *syntax.Syntax) bool { return strings.HasPrefix(s.Name(), "...") }

// List parses the elements of a list pattern.
func (p *PatternParser) List(forms []*syntax.Syntax) *model.List {
	items := make([]model.Item, 0, len(forms))
	for i := 0; i < len(forms); i++ {
		switch {
		case isEllipsis(forms[i]) && i == 0:
			panic(p.Errorf(forms[i], "an ellipsis cannot start a sequence"))
		case isEllipsis(forms[i]):
			panic(p.Errorf(forms[i], "two ellipses cannot follow each other in a pattern"))
		case i+1 < len(forms) && isEllipsis(forms[i+1]):
			ellipsis := p.ellipsis(forms[i+1])
			p.depth++
			items = append(items, model.Item{Pattern: p.Parse(forms[i]), Ellipsis: ellipsis})
			p.depth--
			i++
		default:
			items = append(items, model.Item{Pattern: p.Parse(forms[i])})
		}
	}
	return &model.List{Items: items}
}

func (p *PatternParser) ellipsis(id *syntax.Syntax) *model.Ellipsis {
	switch {
	case strings.HasPrefix(id.Name(), "..._!_"):
		return &model.Ellipsis{Group: id.Symbol()}
	case strings.HasPrefix(id.Name(), "..._"):
		return &model.Ellipsis{Length: p.bind(id)}
	}
	return &model.Ellipsis{}
}

// patternKeywords lists the pattern forms with how each is written.
var patternKeywords = [...][2]string{
	{"side-condition", "(side-condition pattern expression)"},
	{"variable-except", "(variable-except name ...)"},
	{"variable-prefix", "(variable-prefix name)"},
	{"name", "(name identifier pattern)"},
	{"in-hole", "(in-hole context pattern)"},
	{"hide-hole", "(hide-hole pattern)"},
	{"cross", "(cross non-terminal)"},
	{"compatible-closure-context", "(compatible-closure-context non-terminal [#:wrt non-terminal])"},
}

func usageOf(name string) string {
	for _, keyword := range patternKeywords {
		if keyword[0] == name {
			return keyword[1]
		}
	}
	return ""
}

// keyword returns the pattern form that id names, or "". Most are not bound by Redex, so a
// model that defines one of them, name say, turns it into a literal.
func (p *PatternParser) keyword(id *syntax.Syntax) string {
	switch {
	case p.isKeyword(id, "in-hole"):
		return "in-hole"
	case usageOf(id.Name()) != "" && !p.Bound(id):
		return id.Name()
	}
	return ""
}

// special parses a list that starts with a keyword, and returns nil for any other.
func (p *PatternParser) special(form, head *syntax.Syntax, args []*syntax.Syntax) model.Pattern {
	keyword := p.keyword(head)
	switch n := len(args); {
	case keyword == "" && head.Name() == "unquote":
		panic(p.Errorf(form, "unquote is not allowed in patterns"))
	case keyword == "":
		if extension, ok := p.Value(head).(PatternForm); ok {
			return extension.ParsePattern(p, form)
		}
		return nil
	case keyword == "side-condition" && n == 2:
		return p.sideCondition(args[0], args[1])
	case keyword == "variable-except":
		names := make([]*term.Symbol, n)
		for i, arg := range args {
			names[i] = p.symbol(arg)
		}
		return &model.VariableExcept{Names: names}
	case keyword == "variable-prefix" && n == 1:
		return &model.VariablePrefix{Prefix: p.symbol(args[0]).Name()}
	case keyword == "name" && n == 2:
		p.symbol(args[0])
		inner := p.Parse(args[1])
		return &model.Name{Var: p.bind(args[0]), Pattern: inner}
	case keyword == "in-hole" && n == 2:
		context := p.Parse(args[0])
		if !p.lang.canHoldHole(context) {
			panic(p.Errorf(args[0], "the first part of in-hole must match a context, but %s has no hole", show(args[0])))
		}
		return &model.InHole{Context: context, Inner: p.Parse(args[1])}
	case keyword == "hide-hole" && n == 1:
		return &model.HideHole{Pattern: p.Parse(args[0])}
	case (keyword == "cross" || keyword == "compatible-closure-context") && n == 1:
		return p.Cross(args[0])
	case keyword == "compatible-closure-context" && n == 3 && args[1].Keyword() == term.InternKeyword("wrt"):
		return &model.Cross{Of: p.nonterminal(args[0]), At: p.nonterminal(args[2])}
	}
	panic(p.Errorf(form, "malformed %s pattern\n  expected: %s", keyword, usageOf(keyword)))
}

// Cross returns the pattern (cross id).
func (s *Scope) Cross(id *syntax.Syntax) model.Pattern {
	name := s.nonterminal(id)
	return &model.Cross{Of: name, At: name}
}

func (s *Scope) nonterminal(id *syntax.Syntax) *term.Symbol {
	nt := s.lang.Grammar.Lookup(s.symbol(id))
	if nt == nil {
		panic(s.Errorf(id, "%s is not a non-terminal of %s", id.Name(), s.lang.Model.Name))
	}
	return nt.Names[0]
}

func (u *Unit) symbol(id *syntax.Syntax) *term.Symbol {
	if !id.IsID() {
		panic(u.Errorf(id, "expected an identifier, found %s", show(id)))
	}
	return id.Symbol()
}

func (p *PatternParser) sideCondition(pattern, test *syntax.Syntax) model.Pattern {
	first := len(p.seen)
	inner := p.Parse(pattern)
	views := whole(p.vars[:p.earlier])
	for _, v := range p.seen[first:] {
		views = slices.DeleteFunc(views, func(other view) bool { return other.variable == v })
		views = append(views, view{v, max(v.Depth-p.depth, 0)})
	}
	return &model.SideCondition{Pattern: inner, Test: p.escape(test, views, nil)}
}

// Split parses the escape of a model.View. body is given an expression for the term to take
// apart, and returns the expression that does so. That sees the variables of earlier patterns.
func (p *PatternParser) Split(body func(subject *syntax.Syntax) *syntax.Syntax) *model.Escape {
	subject := &core.Var{Name: term.Intern("subject")}
	split := p.escape(body(expand.Expanded(&core.Ref{Var: subject})), whole(p.vars), []*core.Var{subject})
	for _, v := range p.vars[p.earlier:] {
		if slices.Contains(split.Uses, v.Var) {
			panic(p.Errorf(v.binders[0], "a matcher cannot use %s, which the pattern around it binds; move the match to a where clause", v.Name))
		}
	}
	return split
}

func (p *PatternParser) identifier(id *syntax.Syntax) model.Pattern {
	stem, suffix, suffixed := strings.Cut(id.Name(), "_")
	class := p.lang.class(stem)
	switch {
	case id.Name() == "_":
		return &model.Builtin{Class: model.Any}
	case id.Name() == "..." || stem == "...":
		panic(p.Errorf(id, "found an ellipsis outside of a sequence"))
	case id.Symbol() == p.placeholder:
		return &model.Name{Var: p.bind(id), Pattern: &model.Builtin{Class: model.Any}}
	case class != nil && strings.HasPrefix(suffix, "!_"):
		return &model.Mismatch{Group: id.Symbol(), Pattern: class}
	case class != nil && (suffixed || p.bareNamesBind):
		return &model.Name{Var: p.bind(id), Pattern: class}
	case class != nil:
		return class
	case suffixed:
		panic(p.unknownStem(id, stem))
	case p.isKeyword(id, "hole"):
		return &model.Hole{}
	case p.keyword(id) != "":
		panic(p.Errorf(id, "%s is a keyword of patterns, and needs arguments\n  expected: %s", stem, usageOf(p.keyword(id))))
	}
	return &model.Literal{Value: id.Symbol()}
}

func (s *Scope) unknownStem(id *syntax.Syntax, stem string) *syntax.Error {
	err := s.Errorf(id, "before an underscore must come a non-terminal of %s or a built-in pattern, found %s in %s",
		s.lang.Model.Name, stem, id.Name())
	var known []string
	for _, nt := range s.lang.Grammar.Nonterminals {
		for _, name := range nt.Names {
			known = append(known, name.Name())
		}
	}
	for class := range model.VariableNotOtherwiseMentioned + 1 {
		known = append(known, class.String())
	}
	if nearest := source.Nearest(stem, slices.Values(known)); nearest != "" {
		err.Message += "; did you mean " + nearest + "?"
	}
	return err
}

// bind returns the variable for an occurrence of a name at the current depth.
func (p *PatternParser) bind(id *syntax.Syntax) *model.Var {
	for i, v := range slices.Backward(p.vars) {
		if v.Name != id.Symbol() {
			continue
		}
		if v.loose {
			break
		}
		if v.Depth != p.depth && (!p.repeated || i >= p.earlier || v.Depth != p.depth-1) {
			err := p.Errorf(id, "%s is under %s here, but under %s where it is first bound",
				id.Name(), ellipses(p.depth), ellipses(v.Depth))
			err.Notef(v.At, "%s is first bound here", id.Name())
			panic(err)
		}
		if !slices.ContainsFunc(v.binders, func(binder *syntax.Syntax) bool { return syntax.SameBinder(binder, id) }) {
			v.binders = append(v.binders, id)
		}
		p.seen = append(p.seen, v)
		return v.Var
	}
	v := p.declare(id, p.depth)
	p.seen = append(p.seen, v)
	return v.Var
}

// class returns the pattern for a non-terminal or a built-in class, and nil for any other name.
func (n *LanguageName) class(name string) model.Pattern {
	if class, ok := model.ClassNamed(name); ok {
		return &model.Builtin{Class: class}
	}
	if symbol := term.Intern(name); n.Grammar.Lookup(symbol) != nil {
		return &model.Nonterm{Name: symbol}
	}
	return nil
}

// canHoldHole reports whether some term of p has a hole at which a decomposition can split.
func (n *LanguageName) canHoldHole(p model.Pattern) bool {
	if n.partial {
		return true
	}
	if n.contexts == nil {
		n.contexts = map[*model.Nonterminal]bool{}
		holds := func(production model.Production) bool { return n.canHoldHole(production.Pattern) }
		for grew := true; grew; {
			grew = false
			for _, nt := range n.Grammar.Nonterminals {
				if !n.contexts[nt] && slices.ContainsFunc(nt.Productions, holds) {
					n.contexts[nt], grew = true, true
				}
			}
		}
	}
	switch p := p.(type) {
	case *model.Hole, *model.Cross:
		return true
	case *model.HideHole:
		return false
	case *model.InHole:
		return n.canHoldHole(p.Inner)
	case *model.Nonterm:
		return n.contexts[n.Grammar.Lookup(p.Name)]
	}
	return slices.ContainsFunc(model.Children(p), n.canHoldHole)
}

// Shape parses the left side of a term-let, in which every name binds any term. The tail of a
// dotted list counts as its last element.
func (s *Scope) Shape(form *syntax.Syntax) model.Pattern { return s.parser(true).shape(form) }

func (p *PatternParser) shape(form *syntax.Syntax) model.Pattern {
	forms, tail := form.Split()
	switch {
	case form.Name() == "...":
		panic(p.Errorf(form, "misplaced ellipsis"))
	case form.Name() == "_":
		return &model.Builtin{Class: model.Any}
	case form.IsID():
		return &model.Name{Var: p.bind(form), Pattern: &model.Builtin{Class: model.Any}}
	case tail == form:
		return &model.Literal{Value: form.Datum()}
	case tail != nil:
		forms = append(forms, tail)
	}
	list, repeats := &model.List{}, false
	for i := 0; i < len(forms); i++ {
		if i+1 == len(forms) || forms[i+1].Name() != "..." {
			list.Items = append(list.Items, model.Item{Pattern: p.shape(forms[i])})
			continue
		}
		if repeats {
			panic(p.Errorf(forms[i+1], "only one ellipsis is allowed in each sequence"))
		}
		p.depth++
		list.Items = append(list.Items, model.Item{Pattern: p.shape(forms[i]), Ellipsis: &model.Ellipsis{}})
		p.depth--
		i, repeats = i+1, true
	}
	return list
}
