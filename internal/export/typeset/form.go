package typeset

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Form is a term as it is written, or as a rewriter has left it.
type Form struct {
	Kind   FormKind
	Symbol string
	Text   Formula
	Items  []*Form
	Host   bool // it is part of an escape to the host language
}

// A FormKind says which fields of a Form count.
type FormKind uint8

// The kinds of form.
const (
	Symbol   FormKind = iota
	Text              // already set, such as a number or a rewriter's string
	List              // Items in parentheses
	Sequence          // Items side by side
	Escape            // one item, on the other side of an unquote or a term
)

func symbol(name string) *Form  { return &Form{Kind: Symbol, Symbol: name} }
func text(f Formula) *Form      { return &Form{Kind: Text, Text: f} }
func list(items ...*Form) *Form { return &Form{Kind: List, Items: items} }

func call(head string, args ...*Form) *Form { return list(append([]*Form{symbol(head)}, args...)...) }

// Head returns the symbol that a list starts with, or "".
func (f *Form) Head() string {
	if f.Kind != List || len(f.Items) == 0 {
		return ""
	}
	return f.Items[0].Symbol
}

func (f *Form) isEllipsis() bool { return strings.HasPrefix(f.Symbol, "...") }

// FormOf returns the form of a datum that stands inside term.
func FormOf(v term.Value) *Form { return datum(v, false) }

func datum(v term.Value, host bool) *Form {
	f := &Form{Kind: Text, Host: host}
	switch v := v.(type) {
	case *term.Symbol:
		f.Kind, f.Symbol = Symbol, v.Name()
	case term.Hole:
		f.Kind, f.Symbol = Symbol, "hole"
	case *term.String:
		f.Text = concat(roman("“"), Words(Literal, v.String()), roman("”"))
	case *term.Pair, term.Empty:
		f.Kind = List
		for p, ok := v.(*term.Pair); ok; p, ok = v.(*term.Pair) {
			f.Items, v = append(f.Items, datum(p.Car, host)), p.Cdr
			if inner, crosses := crossing(p, host); crosses && len(f.Items) == 1 {
				return &Form{Kind: Escape, Items: []*Form{datum(inner, !host)}, Host: host}
			}
		}
		if !term.IsNull(v) {
			f.Items = append(f.Items, text(roman(".")), datum(v, host))
		}
	default:
		if written := term.Write(v); term.IsNumber(v) {
			f.Text = roman(strings.ReplaceAll(written, "-", "−"))
		} else {
			f.Text = Words(Literal, written)
		}
	}
	return f
}

// crossing returns the operand of a form that leads from terms to the host language or back.
func crossing(p *term.Pair, host bool) (operand term.Value, crosses bool) {
	head, _ := p.Car.(*term.Symbol)
	rest, _ := p.Cdr.(*term.Pair)
	if head == nil || rest == nil || !term.IsNull(rest.Cdr) {
		return nil, false
	}
	switch head.Name() {
	case "unquote", "unquote-splicing":
		return rest.Car, !host
	case "term", "quote", "quasiquote", "judgment-holds":
		return rest.Car, host
	}
	return nil, false
}

func (s *setter) escape(e *model.Escape) *Form {
	inner := &Form{Kind: Symbol, Symbol: "…", Host: true}
	if source := s.Source(e); source != nil {
		inner = datum(source, true)
	}
	return &Form{Kind: Escape, Items: []*Form{inner}}
}

// variable returns the form of a pattern variable, and notes that it is one.
func (s *setter) variable(v *model.Var) *Form {
	if context := s.contexts[v]; context != nil {
		return context
	}
	s.variables[v.Name.Name()] = true
	return symbol(v.Name.Name())
}

// pattern returns the form of p, and adds to s.conditions what that form does not show.
func (s *setter) pattern(p model.Pattern) *Form {
	switch p := p.(type) {
	case *model.Builtin:
		if p.Class == model.Any && !s.inGrammar {
			return symbol("_")
		}
	case *model.Cross:
		return text(Words(Variable, "C").Scripts(s.set(symbol(p.At.Name())), nil))
	case *model.Name:
		return s.named(p)
	case *model.InHole:
		s.noteClosure(p)
		return call("in-hole", s.pattern(p.Context), s.pattern(p.Inner))
	case *model.HideHole:
		return s.pattern(p.Pattern)
	case *model.SideCondition:
		form := s.pattern(p.Pattern)
		s.conditions = append(s.conditions, condition{"if", s.set(s.escape(p.Test))})
		return form
	case *model.View:
		return call("view", s.escape(p.Split), s.pattern(p.Pattern))
	case *model.Unordered:
		return text(concat(roman("{"), s.arguments(s.items(p.Items)), roman("}")))
	case *model.List:
		return list(s.items(p.Items)...)
	}
	return FormOf(model.PatternDatum(p))
}

func (s *setter) named(p *model.Name) *Form {
	form := s.variable(p.Var)
	if class, ok := p.Pattern.(*model.Builtin); ok && class.Class == model.Any || s.contexts[p.Var] != nil {
		return form
	}
	if _, plain := model.PatternDatum(p).(*term.Symbol); !plain {
		s.conditions = append(s.conditions, condition{"where", infix(s.set(form), "=", s.set(s.pattern(p.Pattern)))})
	}
	return form
}

// noteClosure lets the context that a closure put around a rule go by the name of its pattern.
func (s *setter) noteClosure(p *model.InHole) {
	if name, ok := p.Context.(*model.Name); ok && model.IsClosureContext(name.Var) {
		s.contexts[name.Var] = s.pattern(name.Pattern)
	}
}

func (s *setter) items(items []model.Item) (forms []*Form) {
	for _, item := range items {
		forms = append(forms, s.pattern(item.Pattern))
		switch e := item.Ellipsis; {
		case e == nil:
		case e.Length != nil:
			forms = append(forms, symbol(e.Length.Name.Name()))
		case e.Group != nil:
			forms = append(forms, symbol(e.Group.Name()))
		default:
			forms = append(forms, symbol("..."))
		}
	}
	return forms
}

func (s *setter) template(t model.Template) *Form {
	switch t := t.(type) {
	case *model.Ref:
		return s.variable(t.Var)
	case *model.Plug:
		return call("in-hole", s.template(t.Context), s.template(t.Inner))
	case *model.Call:
		return s.use(t.Function, s.elements(t.Args))
	case *model.Ask:
		return s.use(t.Judgment, s.elements(t.Args))
	case *model.Substitute:
		return call("substitute", s.elements(t.Args)...)
	case *model.Unquote:
		return s.escape(t.Escape)
	case *model.Sequence:
		return list(s.elements(t)...)
	}
	return FormOf(model.TemplateDatum(t))
}

func (s *setter) elements(t *model.Sequence) (forms []*Form) {
	if t == nil {
		return nil
	}
	for _, e := range t.Elements {
		if form := s.template(e.Template); e.Splice && form.Kind == List {
			forms = append(forms, form.Items...)
		} else {
			forms = append(forms, form)
		}
		for range e.Ellipses {
			forms = append(forms, symbol("..."))
		}
	}
	if t.Tail != nil {
		forms = append(forms, text(roman(".")), s.template(t.Tail))
	}
	return forms
}

// use returns the form that applies a metafunction or a judgment.
func (s *setter) use(d model.Definition, args []*Form) *Form {
	name, _ := d.Describe()
	s.defined[name] = d
	return call(name, args...)
}
