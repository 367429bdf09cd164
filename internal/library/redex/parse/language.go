package parse

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

// Grammar parses the non-terminals and binding forms of define-language, or of
// define-extended-language if parent is not nil. name is the language's model data.
func (u *Unit) Grammar(name *model.Language, parent *LanguageName, body []*syntax.Syntax) *model.Extension {
	u.forward = true
	var binders []*syntax.Syntax
	if i := slices.IndexFunc(body, func(s *syntax.Syntax) bool { return isKeywordDatum(s, "binding-forms") }); i >= 0 {
		body, binders = body[:i], body[i+1:]
	}
	base := &model.Language{}
	if parent != nil {
		base = parent.Grammar
	}

	// The names come first, since a production may mention any of them.
	extension := &model.Extension{Clauses: make([]model.ExtensionClause, len(body))}
	productions := make([][]*syntax.Syntax, len(body))
	defined := map[*term.Symbol]*syntax.Syntax{}
	for i, form := range body {
		var names []*syntax.Syntax
		names, productions[i] = u.nonterminalForm(form)
		extension.Clauses[i].At = form.At
		extension.Clauses[i].Names = u.nonterminalNames(names, base, defined)
	}
	lang := &LanguageName{Model: name, Grammar: &model.Language{}, partial: true}
	extension.Apply(lang.Grammar, base)

	for i, forms := range productions {
		clause := &extension.Clauses[i]
		for _, form := range forms {
			switch {
			case form.Name() != "....":
				production := model.Production{Pattern: u.Scope(lang).Constraint(form), At: form.At}
				clause.Productions = append(clause.Productions, production)
			case base.Lookup(clause.Names[0]) == nil:
				panic(u.Errorf(form, "there is no earlier definition of %s for .... to extend", clause.Names[0]))
			default:
				clause.Keep = true
			}
		}
	}
	extension.BindingForms = u.bindingForms(lang, binders)
	return extension
}

func isKeywordDatum(s *syntax.Syntax, name string) bool {
	return s.Keyword() != nil && s.Keyword().Name() == name
}

// nonterminalForm takes apart (name ... ::= production ...), ((name ...) production ...) or
// (name production ...).
func (u *Unit) nonterminalForm(form *syntax.Syntax) (names, productions []*syntax.Syntax) {
	items, ok := form.List()
	if !ok || len(items) == 0 {
		panic(u.Errorf(form, "expected the definition of a non-terminal, found %s", show(form)))
	}
	isDelimiter := func(s *syntax.Syntax) bool { return u.isKeyword(s, "::=") }
	if i := slices.IndexFunc(items, isDelimiter); i >= 0 {
		names, productions = items[:i], items[i+1:]
	} else if names, ok = items[0].List(); ok {
		productions = items[1:]
	} else {
		names, productions = items[:1], items[1:]
	}
	switch second := slices.IndexFunc(productions, isDelimiter); {
	case len(names) == 0:
		panic(u.Errorf(form, "expected the name of a non-terminal"))
	case len(productions) == 0:
		panic(u.Errorf(form, "expected at least one production"))
	case second >= 0:
		panic(u.Errorf(productions[second], "expected a production, found a second ::="))
	}
	return names, productions
}

// nonterminalNames checks the names of one clause. It enters them in defined, along with their
// aliases in the base language.
func (u *Unit) nonterminalNames(ids []*syntax.Syntax, base *model.Language, defined map[*term.Symbol]*syntax.Syntax) []*term.Symbol {
	names := make([]*term.Symbol, len(ids))
	for i, id := range ids {
		names[i] = u.symbol(id)
		_, builtin := model.ClassNamed(id.Name())
		switch old := base.Lookup(names[i]); {
		case builtin || id.Name() == "name" || id.Name() == "...":
			panic(u.Errorf(id, "%s is a keyword of patterns, and cannot name a non-terminal", id.Name()))
		case strings.Contains(id.Name(), "_"):
			panic(u.Errorf(id, "the name of a non-terminal cannot contain an underscore"))
		case old != nil && old != base.Lookup(names[0]):
			panic(u.Errorf(id, "%s is not an alias of %s in the language that this one extends", id.Name(), names[0]))
		case defined[names[i]] != nil:
			err := u.Errorf(id, "the non-terminal %s is defined twice", id.Name())
			err.Notef(defined[names[i]].At, "it is first defined here")
			panic(err)
		}
		defined[names[i]] = id
	}
	if old := base.Lookup(names[0]); old != nil {
		for _, alias := range old.Names {
			defined[alias] = ids[0]
		}
	}
	return names
}

// Union parses the languages of define-union-language, and returns them with their prefixes.
func (u *Unit) Union(forms []*syntax.Syntax) (parts []*LanguageName, prefixes []string) {
	for _, form := range forms {
		prefix, id := "", form
		if !form.IsID() {
			var prefixID *syntax.Syntax
			u.Parse(form, "(prefix:id language:id)", &prefixID, &id)
			prefix = prefixID.Name()
		}
		parts, prefixes = append(parts, u.Language(id)), append(prefixes, prefix)
	}
	return parts, prefixes
}
