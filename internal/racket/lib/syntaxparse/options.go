package syntaxparse

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/term"
)

// options are the keywords of syntax-parse and define-syntax-class.
type options struct {
	literals                                            []literal
	conventions                                         []stx // rules such as [#rx"^x" id]
	noColons, opaque, commits, cutsOutside, keepsNested bool
	context                                             stx
	description                                         stx
	attributes                                          stx
}

type literal struct {
	name, meaning stx
	byName        bool
}

// A literalSet is the compile-time value of a define-literal-set.
type literalSet struct{ literals []literal }

// conventions is the compile-time value of a define-conventions.
type conventions struct{ rules []stx }

// conventionFor returns the class that the conventions give a name, or nil.
func (o *options) conventionFor(c *expand.Context, id stx) stx {
	for _, rule := range o.conventions {
		var name, class stx
		c.Parse(rule, "[name class]", &name, &class)
		if name.Symbol() == id.Symbol() || !name.IsID() &&
			term.IsTrue(c.Machine.Call2(c.Machine.Builtin("regexp-match?"), name.Datum(), term.NewString(id.Name()))) {
			return class
		}
	}
	return nil
}

func parseOptions(c *expand.Context, rest []stx) (*options, []stx) {
	o := &options{}
	for len(rest) > 0 && rest[0].Keyword() != nil {
		keyword := rest[0]
		rest = rest[1:]
		flags := map[string]*bool{
			"disable-colon-notation": &o.noColons, "opaque": &o.opaque, "commit": &o.commits, "no-delimit-cut": &o.cutsOutside,
			"auto-nested-attributes": &o.keepsNested, "track-literals": new(bool), "transparent": new(bool),
		}
		if flag := flags[keyword.Keyword().Name()]; flag != nil {
			*flag = true
			continue
		}
		if len(rest) == 0 {
			panic(c.Errorf(keyword, "missing a value after the keyword"))
		}
		o.set(c, keyword, rest[0])
		rest = rest[1:]
	}
	return o, rest
}

func (o *options) set(c *expand.Context, keyword, value stx) {
	switch name := keyword.Keyword().Name(); name {
	case "context":
		o.context = value
	case "description":
		o.description = value
	case "attributes":
		o.attributes = value
	case "literals", "datum-literals":
		o.literals = append(o.literals, parseLiterals(c, value, name != "literals")...)
	case "local-conventions":
		o.conventions = append(o.conventions, c.List(value)...)
	case "conventions":
		for _, use := range c.List(value) {
			defined, ok := c.Value(use).(*conventions)
			if !ok {
				panic(c.Errorf(use, "expected an identifier defined as conventions"))
			}
			o.conventions = append(o.conventions, defined.rules...)
		}
	case "literal-sets":
		for _, use := range c.List(value) {
			if use.IsPair() {
				use = use.Head()
			}
			set, ok := c.Value(use).(*literalSet)
			if !ok {
				panic(c.Errorf(use, "expected an identifier defined as a literal set"))
			}
			o.literals = append(o.literals, set.literals...)
		}
	default:
		panic(c.Errorf(keyword, "the option #:%s is not supported by reduct", name))
	}
}

func parseLiterals(c *expand.Context, list stx, byName bool) (literals []literal) {
	for _, item := range c.List(list) {
		l := literal{item, item, byName}
		if !item.IsID() {
			c.Parse(item, "(name:id meaning . _)", &l.name, &l.meaning)
		}
		literals = append(literals, l)
	}
	return literals
}
